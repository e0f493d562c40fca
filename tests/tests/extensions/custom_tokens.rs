//! Tokens that the user's functions match.

use luif::{Candidate, ErrorKind, Match, Options};
use luif_macros::luif;

use crate::{errors, load, on_both_engines, outcome};

fn long_bracket(candidate: Candidate<'_>) -> Match {
    let closing = candidate.opening().trim_start_matches('-').replace('[', "]");
    candidate.rest().find(&closing).map_or(Match::Unterminated, |at| Match::Through(at + closing.len()))
}

luif!(mod strings = r"
    Values ::= Value*
    Value ::= Long | Name | '[' Values ']' | Even
    Name ~ [a-z]+
    Long ~ '[' '='* '[', matcher = long_bracket, display = 'a long string'
    Even ~ [0-9]+, matcher = |it| {
        match it.opening() {
            odd if odd.ends_with(['1', '3', '5', '7', '9']) => Match::No,
            _ if it.rest().starts_with('.') => Match::Malformed(1, String::from('!')),
            _ => Match::Through(0),
        }
    }
    Comment ~ '--[' '='* '[', matcher = long_bracket
    :discard ~ ' '+ | Comment
");

#[test]
fn a_function_finds_the_end() {
    let tree = strings::parse("a [=[ ]] ]=] --[[ b ]] [ c ] 12").unwrap();
    let spans: Vec<_> = tree.values.iter().map(|value| value.span().range()).collect();
    assert_eq!(spans, [0..1, 2..12, 23..28, 29..31]);
    let kinds: Vec<_> = strings::tokens("[[]] [ --[[]]").map(|token| token.unwrap().0).collect();
    assert_eq!(kinds, [strings::TokenKind::Long, strings::TokenKind::LeftBracket]);
}

#[test]
fn its_faults_are_syntax_errors() {
    let error = strings::parse("a [[ b ]").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.kind()), ("1:3: unterminated long string", ErrorKind::UnexpectedEnd));
    assert!(!strings::complete("a [[ b ]", &Options::new()).unwrap().is_complete);
    assert_eq!(strings::parse("13").unwrap_err().found(), Some("13"));
    assert_eq!(strings::parse("a 12.x").unwrap_err().to_string(), "1:6: !");
    let input = "a --[[ b ]] ] b c d e [[ c";
    let recovered = strings::parse_lossless(input, &Options::new());
    assert_eq!((recovered.errors.len(), recovered.tree.unwrap().to_text().as_str()), (2, input));
}

/// Each `#` takes in as many more characters as there have been `#`s before it.
#[test]
fn the_state_follows_the_tokens_that_are_taken_however_often_the_text_is_read() {
    let rules = "S ::= A* '.' | B* '!'  A ::= T | Long  B ::= T | Long  T ~ '#', matcher = f  Long ~ '#long'";
    for grammar in on_both_engines(rules) {
        let parser = grammar.parser().unwrap().with_matchers(0, |count, _| {
            *count += 1;
            Match::Through(*count - 1)
        });
        assert_eq!(
            parser.parse("##a#long#bc!").unwrap().to_string(),
            r##"(S (B "#") (B "#a") (B "#long") (B "#bc") "!")"##
        );
        assert_eq!(parser.parse("##a#bc?").unwrap_err().span().start(), 6);
        let recovered = parser.parse_lossless("##a?#bc#def.");
        assert_eq!(
            (recovered.errors.len(), recovered.tree.unwrap().to_string().contains(r##"(A "#def")"##)),
            (1, true)
        );
    }
}

#[test]
fn the_state_can_borrow_a_configuration() {
    luif!(mod signs = "
        :lexer_state -> &'input [&'input str]
        Signs ::= Sign*
        Sign ~ [%p], matcher = |signs, it| {
            let rests = signs.iter().filter_map(|sign| sign.strip_prefix(it.opening()));
            rests.filter(|rest| it.rest().starts_with(rest)).map(str::len).max().map_or(Match::No, Match::Through)
        }
    ");
    assert_eq!(signs::parse("<=<", &["<", "<="]).unwrap().signs.as_slice(), ["<=", "<"]);
    assert!(signs::parse("<=<", &["<"]).is_err());
}

#[test]
fn a_wrong_offset_or_a_missing_function_is_an_error() {
    let grammar = load("S ::= 'a' | T  T ~ '#', matcher = f");
    assert_eq!(outcome(&grammar, "a"), r#"(S "a")"#);
    assert_eq!(outcome(&grammar, "#"), "1:1: `T` is a custom token, and this parser does not have its function");
    for offset in [1, 3, usize::MAX] {
        let parser = grammar.parser().unwrap().with_matchers((), move |(), _| Match::Through(offset));
        assert!(parser.parse("#é").unwrap_err().message().ends_with("where no character starts"));
    }
}

#[test]
fn samples_go_round_them() {
    let grammar = load("S ::= ('a' | T)+  T ~ '#', matcher = f  C ~ '!', matcher = f  :discard ~ C");
    assert!(grammar.samples(1, 20).unwrap().take(20).all(|sample| sample.unwrap().chars().all(|it| it == 'a')));
    assert!(load("S ::= T  T ~ '#', matcher = f").samples(1, 20).is_err());
}

#[test]
fn misuse_is_reported() {
    for (rules, expected) in [
        ("S ::= 'a', matcher = f", "1:12: `matcher` belongs to a token"),
        (
            "S ::= U  U ~ T 'b'  T ~ 'a', matcher = f",
            "1:14: `T` cannot be a part of other text, since a function matches it",
        ),
        (
            "S ::= T  T ~ 'a', matcher = f, boundary = [b]",
            "1:32: `T` is a custom token, so it cannot have this `boundary`",
        ),
        ("S ::= T  T ~ 'a'*, matcher = f", "1:10: the token `T` can be empty"),
        ("S ::= T  T ~ 'a', matcher = |a, b| { b }", "1:29: a matcher takes one parameter, a `luif::Candidate`"),
    ] {
        assert_eq!(errors(rules), [expected]);
    }
}
