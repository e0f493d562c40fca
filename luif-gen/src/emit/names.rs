//! Rust names for whatever a grammar calls things. No name in a grammar can make an invalid one.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

/// A generated type must not hide these from actions, or from the generated code itself.
pub(super) const RESERVED_TYPES: [&str; 40] = [
    "AsMut",
    "AsRef",
    "Box",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Drop",
    "Eq",
    "Err",
    "Extend",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "Into",
    "IntoIterator",
    "Iterator",
    "LuifActions",
    "LuifScanner",
    "LuifState",
    "LuifValues",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "Self",
    "Send",
    "Sized",
    "Some",
    "String",
    "Sync",
    "ToOwned",
    "ToString",
    "TokenKind",
    "Vec",
    "Visitor",
];

/// Names that are in use side by side.
#[derive(Default)]
pub(super) struct Scope(HashSet<String>);

impl Scope {
    pub(super) fn with(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    /// Takes `name` if it is free.
    pub(super) fn try_claim(&mut self, name: &str) -> Option<Ident> {
        self.0.insert(name.to_owned()).then(|| identifier(name))
    }

    /// Takes `name`, with the lowest number that makes it free.
    pub(super) fn claim(&mut self, name: &str) -> Ident {
        let joint = if name.starts_with(char::is_uppercase) { "" } else { "_" };
        let numbered = (2..).map(|number| format!("{}{joint}{number}", name.trim_end_matches('_')));
        [name.to_owned()]
            .into_iter()
            .chain(numbered)
            .find_map(|name| self.try_claim(&name))
            .expect("the numbers never end")
    }
}

fn identifier(name: &str) -> Ident {
    // `gen` is a keyword only from the 2024 edition on, and a module may be compiled in any.
    if name != "gen" && syn::parse_str::<Ident>(name).is_ok() {
        Ident::new(name, Span::call_site())
    } else {
        Ident::new_raw(name, Span::call_site())
    }
}

/// Raised, joined, wide and mathematical forms of letters, which rustc warns of in a name.
fn is_presentation_form(character: char) -> bool {
    matches!(
        u32::from(character),
        0xAA..=0xBA | 0x1C4..=0x1CC | 0x1F1..=0x1F3 | 0x2B0..=0x2FF | 0x1D00..=0x1DBF | 0x2070..=0x218F
            | 0xF900..=0xFFEF | 0x1D400..=0x1D7FF
    )
}

/// `name` as words of letters and digits that rustc accepts without a warning.
fn words(name: &str) -> String {
    // rustc takes a lone foreign letter for a Latin one in disguise. Two ideographs are a word.
    let weight = |letter: char| usize::from(!letter.is_ascii()) + usize::from(letter >= '\u{3040}');
    let keeps_script = name.chars().map(weight).sum::<usize>() > 2;
    let mut words = String::new();
    for character in name.chars() {
        let is_latin = matches!(character, 'À'..='ſ') && character.is_alphabetic() && !"ĲĳĿŀŉſıİ".contains(character);
        let is_letter = character.is_alphabetic()
            && !is_presentation_form(character)
            && syn::parse_str::<Ident>(&character.to_string()).is_ok();
        match character {
            _ if character.is_ascii_alphanumeric() || is_latin || keeps_script && is_letter => words.push(character),
            _ if character.is_ascii() => words.push(' '),
            _ => words += &format!(" u{:x} ", u32::from(character)),
        }
    }
    match words.trim().chars().next() {
        None => "unnamed".to_owned(),
        Some(first) if first.is_ascii_digit() => format!("n{}", words.trim()),
        Some(_) => words,
    }
}

pub(super) fn camel(name: &str) -> String {
    words(name).to_upper_camel_case()
}

/// A name for a variant.
pub(super) fn variant(name: &str) -> String {
    let name = camel(name);
    if name == "Self" { "SelfValue".to_owned() } else { name }
}

pub(super) fn snake(name: &str) -> String {
    words(name).to_snake_case()
}

/// A name for a field or a variable. The keywords that cannot be raw identifiers get a `_`.
pub(super) fn field(name: &str) -> String {
    let name = snake(name);
    if matches!(name.as_str(), "self" | "super" | "crate" | "span") { name + "_" } else { name }
}

pub(super) fn plural(name: &str) -> String {
    let name = name.trim_end_matches('_');
    match name.as_bytes() {
        [.., b's', b's'] | [.., b'x' | b'z'] | [.., b'c' | b's', b'h'] => format!("{name}es"),
        [.., b's'] | [_] => format!("{name}_list"),
        [.., before, b'y'] if !b"aeiou".contains(before) => format!("{}ies", &name[..name.len() - 1]),
        _ => format!("{name}s"),
    }
}

/// A literal in words: `+=` is `plus equals`.
pub(super) fn spoken(literal: &str) -> String {
    const SIGNS: [(char, &str); 36] = [
        ('!', "bang"),
        ('"', "double quote"),
        ('#', "hash"),
        ('$', "dollar"),
        ('%', "percent"),
        ('&', "ampersand"),
        ('\'', "quote"),
        ('(', "left paren"),
        (')', "right paren"),
        ('*', "star"),
        ('+', "plus"),
        (',', "comma"),
        ('-', "minus"),
        ('.', "dot"),
        ('/', "slash"),
        (':', "colon"),
        (';', "semicolon"),
        ('<', "less"),
        ('=', "equals"),
        ('>', "greater"),
        ('?', "question"),
        ('@', "at"),
        ('[', "left bracket"),
        ('\\', "backslash"),
        (']', "right bracket"),
        ('^', "caret"),
        ('_', "underscore"),
        ('`', "backquote"),
        ('{', "left brace"),
        ('|', "bar"),
        ('}', "right brace"),
        ('~', "tilde"),
        (' ', "space"),
        ('\n', "newline"),
        ('\r', "carriage return"),
        ('\t', "tab"),
    ];
    const LONGEST: usize = 24;
    let literal: String = literal.chars().take(LONGEST).collect();
    if literal.contains(char::is_alphabetic) {
        return literal;
    }
    let word = |character: char| match SIGNS.iter().find(|&&(sign, _)| sign == character) {
        Some((_, word)) => format!(" {word} "),
        None if character.is_ascii_control() => format!(" u{:x} ", u32::from(character)),
        None => character.to_string(),
    };
    literal.chars().map(word).collect()
}
