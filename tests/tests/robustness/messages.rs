//! Syntax errors, as users read them.

use luif::{ErrorKind, Options};
use luif_gen::{Engine, Grammar, Notation, Source};
use luif_generated::json;

use crate::{STATEMENTS, load};

const MISTAKES: [&str; 13] = [
    "let x = ;",
    "let x = 1 2;",
    "let 5 = 1;",
    "while x {\n  f(1, (2 + 3),\n",
    "while x {\n  f(a[1);\n}",
    "let x = (1 + 2;",
    "}",
    "let s = \"abc;\nlet t = 1;",
    "let s = \"a\\qb\";",
    "let s = \"abc",
    "x /* the rest",
    "/* the rest",
    "let x = 1 @ 2;",
];

#[test]
fn read_like_those_of_rustc() {
    let grammar = load(STATEMENTS);
    let parser = grammar.parser().unwrap();
    let shown = MISTAKES.map(|input| grammar.explain("input", input, &parser.parse(input).unwrap_err()).to_string());
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn are_the_same_on_both_engines() {
    let earley = luif_gen::Options::new().engine(Engine::Earley);
    let grammars =
        [load(STATEMENTS), Grammar::load(Source::new("test.luif", STATEMENTS, Notation::Luif), &earley).unwrap()];
    for input in MISTAKES {
        let [hybrid, earley] = grammars
            .each_ref()
            .map(|grammar| grammar.parser().unwrap().parse(input).unwrap_err().render("input", input));
        assert_eq!(hybrid, earley);
    }
}

#[test]
fn are_drawn_by_the_runtime_alone() {
    let long = format!("[{}1 2{}]", "0, ".repeat(100), ", 0".repeat(100));
    let inputs = ["{\r\n\t\"a\": [1,\r\n", "\u{feff}[\"é\" \u{1b}]", &long];
    let shown = inputs.map(|input| json::parse_recovering(input, &Options::new()).errors[0].render("data.json", input));
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn a_short_message_keeps_the_full_list_of_tokens() {
    let error = json::parse("[1,]").unwrap_err();
    assert_eq!(error.message(), "expected a value, found `]`");
    assert_eq!(error.expected(), ["a string", "a number", "`true`", "`false`", "`null`", "`{`", "`[`"]);
}

#[test]
fn a_rule_can_say_what_to_call_it() {
    let grammar = load("Pair ::= Side ',' Side\nSide ::= 'x' | 'y', display = 'a coordinate'");
    assert_eq!(
        grammar.parser().unwrap().parse("x,").unwrap_err().message(),
        "expected a coordinate, found end of input"
    );
}

#[test]
fn a_long_list_is_cut_short() {
    let grammar = load("S ::= '.' ('a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i')");
    let error = grammar.parser().unwrap().parse(".z").unwrap_err();
    assert_eq!(error.message(), "expected `a`, `b`, `c`, `d`, `e`, `f`, or one of 3 other tokens, found `z`");
}

#[test]
fn strictness_names_the_span_and_the_alternatives() {
    let grammar = load("S ::= '<' If '>'\nIf ::= 'i' If | 'i' If 'e' If | 'x'");
    let error = grammar.parser().unwrap().with_options(Options::new().strict(true)).parse("<iixex>").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 1..6));
    assert_eq!(error.message(), "`iixex` is ambiguous: alternatives 1 and 2 of `If` both match it");
}

#[test]
fn an_error_converts_to_a_boxed_one_that_other_threads_can_have() {
    let boxed: Box<dyn std::error::Error + Send + Sync + 'static> = json::parse("[").unwrap_err().into();
    let error = boxed.downcast_ref::<luif::Error>().unwrap();
    assert_eq!(std::ops::Range::from(error.labels()[0].0), 0..1);
}
