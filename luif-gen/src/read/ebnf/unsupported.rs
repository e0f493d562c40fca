//! Naming the constructs of other EBNF dialects, so that none is misread or ignored.

use super::Reader;
use crate::diagnostic::Diagnostic;
use crate::read::cursor::is_name_part;
use crate::source::Place;

/// How a construct starts, what it is called, and what to write instead. Longer starts come first.
const CONSTRUCTS: [(&str, &str, &str); 16] = [
    ("<<", "REx's token preference `<<`", "write `/* luif: priority = 1 */` after the token that should win"),
    (">>", "REx's token preference `>>`", "write `/* luif: priority = 1 */` after the token that should win"),
    ("\\\\", "REx's token delimiter `\\\\`", "write `/* luif: boundary = [...] */` after the token"),
    ("==", "REx's character equivalence `==`", "use the `ignore-case` option"),
    ("**", "the list operator `**`", "write `A ** B` as `(A (B A)*)?`"),
    ("++", "the list operator `++`", "write `A ++ B` as `A (B A)*`"),
    ("||", "LUIF's precedence operator `||`", "give each level a production, or write the grammar in a `.luif` file"),
    (":=", "the operator `:=`", "a production is `name ::= ...`"),
    ("=/*", "this garbled comment", "a comment is `/* ... */`"),
    ("/", "ordered choice `/`", "write `|`; of several readings, the earliest alternative is preferred"),
    ("&", "lookahead `&`", "write `/* luif: boundary = [...] */` after a token to restrict what follows it"),
    ("{", "ISO EBNF's repetition `{ }`", "write `( ... )*`, or quote the brace: `'{'`"),
    ("=", "ISO EBNF's operator `=`", "a production is `name ::= ...`"),
    (";", "ISO EBNF's terminator `;`", "a production ends where the next one starts; a literal semicolon is `';'`"),
    (",", "ISO EBNF's concatenation `,`", "write the parts side by side; a literal comma is `','`"),
    ("~", "LUIF's lexical operator `~`", "declare tokens after `@terminals`, or write the grammar in a `.luif` file"),
];

impl Reader<'_, '_> {
    /// An error for what is at the cursor, by its name if it has one.
    pub(super) fn unexpected(&self, expected: &str) -> Diagnostic {
        let (start, rest) = (self.cursor.position, self.cursor.rest());
        let refuse = |length: usize, name: &str| {
            Diagnostic::error(format!("{name} is not supported")).at(Place { start, end: start + length })
        };
        if let Some(&(text, name, help)) = CONSTRUCTS.iter().find(|(text, ..)| rest.starts_with(text)) {
            return refuse(text.len(), name).with_help(help);
        }
        let word =
            |skip: usize| &rest[..rest[skip..].find(|part| !is_name_part(part)).map_or(rest.len(), |end| skip + end)];
        let non_greedy = |length: usize| {
            refuse(length, "REx's non-greedy token `Name? ::=`")
                .with_help("exclude the closing text instead, as in `Char* - (Char* '?>' Char*)`")
        };
        match rest.as_bytes() {
            [b'<', b'?', ..] => refuse(word(2).len(), &format!("the processing instruction `{}?>`", word(2)))
                .with_help("only `<?TOKENS?>` is understood"),
            [b'@', ..] => refuse(word(1).len(), &format!("the directive `{}`", word(1)))
                .with_help("only `@terminals` and `@pass` are understood"),
            [b'?', ..] if rest[1..].trim_start().starts_with("::=") => non_greedy(1),
            [b':', b':', b'=', ..] if self.cursor.text[..self.token_end].ends_with('?') => non_greedy(3),
            [b'?' | b'*' | b'+', ..] => {
                self.cursor.expected(expected).with_help("for a second quantifier, add parentheses")
            }
            _ => self.cursor.expected(expected),
        }
    }
}
