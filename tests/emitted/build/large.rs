//! Grammars that are large in one way each.

use std::fmt::Write;

/// Forty levels of operators, of which the last leads back to the first, and can hold a value of the type `held`.
pub fn ladder(held: &str) -> String {
    const LEVELS: usize = 40;
    let mut text = String::new();
    for level in 0..LEVELS {
        writeln!(text, "E{level} ::= E{next} ('o{level}' E{next})*", next = level + 1).unwrap();
    }
    writeln!(text, "E{LEVELS} ::= Name | '(' E0 ')' | '[' (Name ':' (E0 '!' Name)?)* ']' | Held").unwrap();
    writeln!(text, "Held -> {held} ::= '#', action = ::core::default::Default::default").unwrap();
    text + "Name ~ [A-Z]\n"
}

/// Hundreds of alternatives in one rule, each with a large node of its own, as a dialect of SQL has.
pub fn wide() -> String {
    const COMMANDS: usize = 150;
    let names: Vec<String> = (0..COMMANDS).map(|number| format!("C{number}")).collect();
    let mut text = format!("Script ::= Command* % ';'\nCommand ::= {}\n", names.join(" | "));
    for number in 0..COMMANDS {
        writeln!(text, "C{number} ::= 'c{number}' Row | 'd{number}' Row | 'e{number}' '(' Script ')'").unwrap();
    }
    text + "Row ::= Four Four Four Four\nFour ::= Name Name Name Name\nName ~ [A-Z]\n"
}
