//! The names of types, variants and fields, on which users' code depends.

use luif_gen::{Grammar, Notation, Options, Source};
use luif_macros::luif;

fn generate(grammar: &str) -> String {
    Grammar::load(Source::new("names.luif", grammar, Notation::Luif), &Options::new()).unwrap().generate().unwrap()
}

/// The first word of a value's `Debug` text.
fn variant(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(|part| part.is_alphanumeric()).collect()
}

#[test]
fn variants_are_named_after_what_sets_them_apart() {
    luif!(mod grammar = "
        E ::= Number | '(' E ')' | '[' E ']' | '{' E '}' | 'if' E ':' | 'if' E 'else' | '-' E | E '+' E
          | '#' Name | '?' | E E | '<' E '>', name = Quoted
        Maybe ::= | '!'
        :start ::= E | Maybe
        Number ~ [0-9]
        Name ~ [A-Z]
    ");
    let inputs = ["1", "(1)", "[1]", "{1}", "if1:", "if1else", "-1", "1+1", "#A", "?", "11", "<1>"];
    let names = inputs.map(|input| variant(grammar::parse(input).unwrap())).join(" ");
    assert_eq!(names, "Number Parenthesized Bracketed Braced If IfElse UnaryMinus Plus Name Question Apply Quoted");
    assert_eq!(variant(grammar::parse_maybe("").unwrap()), "Empty");
}

#[test]
fn fields_are_named_after_their_symbols() {
    luif!(mod grammar = "
        all ::= two-of-one three HTTPHeader entry* ';' match
        two-of-one ::= Digit Sign Digit
        three ::= Digit Digit Digit
        HTTPHeader ::= (Digit Sign, name = Signed)
        entry ::= Sign
        match ::= span:Digit self:Digit type:Digit gen:Digit
        Digit ~ [0-9]
        Sign ~ [+-]
    ");
    use grammar::{All, HttpHeader, Match, Signed, Three, TwoOfOne};
    let All { two_of_one, three, http_header, entries, r#match, span: _ } = grammar::parse("1+23456-++;7890").unwrap();
    let TwoOfOne { left, sign: _, right, span: _ } = two_of_one;
    let Three { digit_1, digit_2, digit_3, span: _ } = three;
    let HttpHeader { signed: Signed { digit, .. }, span: _ } = http_header;
    let Match { span_, self_, r#type, r#gen, span: _ } = r#match;
    let digits = [left, right, digit_1, digit_2, digit_3, digit, span_, self_, r#type, r#gen];
    assert_eq!((digits.map(|digit| digit.text()).concat().as_str(), entries.len()), ("1234567890", 2));
}

#[test]
fn no_name_of_a_rule_breaks_a_module() {
    luif!(mod grammar = file "emitted/grammars/names.luif");
    let tree: grammar::Type = grammar::parse("1 a 2 b c d e f g h i j k l m").unwrap();
    let _: (&grammar::SelfNode, &grammar::OptionNode, &grammar::BoxNode) = (&tree.self_, &tree.r#type, &tree.r#box);
    let (error, token, visitor): (grammar::Error, grammar::Token, grammar::VisitorNode) =
        (tree.error, tree.token, tree.visitor);
    // The rule that is already spelled as a type keeps its name.
    let (snake, camel): (grammar::FooBar2, grammar::FooBar) = (tree.foo_bar_1, tree.foo_bar_2);
    let (latin, han, digits): (grammar::Größe, grammar::名前, grammar::N2ndTry) =
        (tree.größe, tree.名前, tree.n2nd_try);
    let letters = [
        error.letter,
        token.letter,
        visitor.letter,
        snake.letter,
        camel.letter,
        latin.letter,
        han.letter,
        digits.letter,
    ];
    assert_eq!(letters.map(|letter| letter.text()).concat(), "efghijkl");
}

#[test]
fn no_literal_or_comment_breaks_a_module() {
    luif!(mod grammar = file "emitted/grammars/comments.luif");
    assert_eq!(grammar::parse("*/ ``` \r \u{202e} x").unwrap().span().range(), 0..14);
}

#[test]
fn comments_and_rules_document_the_types() {
    let module =
        generate("--- A list.\nList ::=\n  --- Nothing at all.\n  '.'\n  --- One more.\n  | Word List\nWord ~ [a-z]");
    assert!(
        module.contains("/// A list.\n///\n/// ```text\n/// List ::=\n///   '.'\n///   | Word List\n/// ```\n"),
        "{module}"
    );
    assert!(module.contains("    /// Nothing at all.\n    ///\n    /// `'.'`\n    Dot {"), "{module}");
    assert!(module.contains("    /// One more.\n    ///\n    /// `Word List`\n    Word {"), "{module}");
}

#[test]
fn a_code_block_in_a_comment_is_not_a_doctest() {
    for (comment, documentation) in [
        ("```|a b|```", "```text|a b|```"),
        ("~~~|a b", "~~~text|a b|~~~"),
        ("```rust|f();|```", "```rust|f();|```"),
        ("Like this:||    a b", "Like this:||```text|    a b|```"),
        ("Not a block:|    a b", "Not a block:|    a b"),
    ] {
        let lines = |text: &str, prefix: &str| -> String {
            text.split('|').map(|line| format!("{prefix} {line}").trim_end().to_owned() + "\n").collect()
        };
        let module = generate(&format!("{}A ::= 'a'", lines(comment, "---")));
        assert!(module.contains(&format!("\n\n{}///\n", lines(documentation, "///"))), "{module}");
    }
}
