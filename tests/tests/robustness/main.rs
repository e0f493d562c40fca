//! Bad, broken and hostile input: messages, recovery, completion, analysis and limits.

mod advice;
mod analysis;
mod completion;
mod corruption;
mod doubtful_tokens;
mod limits;
mod messages;
mod recovery;

use luif_gen::{Grammar, Notation, Options, Source};

fn load(text: &str) -> Grammar {
    Grammar::load(Source::new("test.luif", text, Notation::Luif), &Options::new()).unwrap()
}

/// A small language with the usual things that go wrong.
const STATEMENTS: &str = r#"
Program ::= Statement*
Statement ::= 'let' Name '=' Expression ';' | 'while' Expression Block | Expression ';'
Block ::= '{' Statement* '}'
Expression ::= Name | Number | Text | '(' Expression ')', assoc = group
  || Expression '(' Expression* % ',' ')' | Expression '[' (Expression) ']'
  || '-' Expression
  || Expression '*' Expression | Expression '/' Expression
  || Expression '+' Expression | Expression '-' Expression
Name ~ [a-z]+, keywords = reserved, display = 'a name'
Number ~ [0-9]+, display = 'a number'
Text ~ '"' ([^"\\\n] | '\\' [n"\\])* '"', display = 'a string'
Comment ~ '/*' (Any* - (Any* '*/' Any*)) '*/', display = 'a comment'
Any ~ r"(?s)."
:discard ~ [%s]+ | Comment
"#;
