//! Recovery: that it is local, gives one error for one mistake, and is the same on both engines.

mod cascades;
mod engines;
mod locality;
mod words;

use luif::Error;
use luif_gen::{Engine, Grammar, Notation, Options, Source};

const FUNCTIONS: &str = "
    Program ::= Function*
    Function ::= 'fn' Name '(' Name* % ',' ')' Block
    Block ::= '{' Statement* '}'
    Statement ::= 'let' Name '=' Expression ';' | Expression ';' | 'if' Expression Block ('else' Block)? | Block
    Expression ::= Name | Number | 'true' | '(' Expression ')', assoc = group | '[' Expression* % ',' ']'
      || Expression '(' Expression* % ',' ')' || Expression '*' Expression || Expression '+' Expression
    Name ~ [a-z]+, keywords = reserved
    Number ~ [0-9]+
    :discard ~ [%s]+
";

const SOUND_FUNCTION: &str = "fn g(a) {\n  let b = a + 1;\n  if b {\n    h(b, [2]);\n  }\n}\n";

/// Declarations can stand between a function's head and its body, and in the body, as in C.
const DECLARATIONS: &str = "
    Unit ::= (Definition | Declaration)*
    Definition ::= 'int' Declarator Declaration* '{' (Declaration | Name ';')* '}'
    Declaration ::= 'int' Declarator ';'
    Declarator ::= Name | Name '(' ')'
    Name ~ [a-z]+, keywords = reserved
    :discard ~ [%s]+
";

#[track_caller]
fn load_with(text: &str, options: &Options) -> Grammar {
    Grammar::load(Source::new("test.luif", text, Notation::Luif), options).unwrap()
}

#[track_caller]
fn load(text: &str) -> Grammar {
    load_with(text, &Options::new())
}

#[track_caller]
fn on_both_engines(text: &str, edition: u32) -> [Grammar; 2] {
    [Engine::Auto, Engine::Earley].map(|engine| load_with(text, &Options::new().edition(edition).engine(engine)))
}

/// Each error's repair, with the line where that starts.
fn repairs(input: &str, errors: &[Error]) -> Vec<String> {
    let line = |error: &Error| luif::Location::of(input, error.repair()[0].span().start()).line;
    errors.iter().map(|error| format!("{}: {}", line(error), error.help().unwrap())).collect()
}
