//! What can follow a prefix.

use luif::{Completion, ErrorKind, Options};
use luif_generated::json;

use crate::{STATEMENTS, load};

fn shown(completion: Completion) -> (bool, String) {
    let suggestions = completion
        .suggestions
        .iter()
        .map(|next| format!("{}@{}", next.text.as_ref().unwrap_or(&next.token), next.start));
    (completion.is_complete, suggestions.collect::<Vec<_>>().join(" "))
}

#[test]
fn tells_complete_from_unfinished_from_wrong() {
    let complete = |prefix| json::complete(prefix, &Options::new()).map(shown).map_err(|error| error.kind());
    assert_eq!(complete("[1] "), Ok((true, String::new())));
    assert_eq!(complete("{\"a\": 1 "), Ok((false, ",@8 }@8".to_owned())));
    assert_eq!(complete("[1 2"), Err(ErrorKind::UnexpectedText));
}

#[test]
fn a_prefix_can_stop_inside_a_token() {
    let complete = |prefix| shown(json::complete(prefix, &Options::new()).unwrap());
    assert_eq!(complete("[tr"), (false, "true@1".to_owned()));
    assert_eq!(complete("[\"ab"), (false, "a string@1".to_owned()));
    assert_eq!(complete("1."), (false, "a number@0".to_owned()));
    assert_eq!(complete("1"), (true, "a number@0".to_owned()));
}

#[test]
fn a_word_may_yet_be_a_keyword() {
    let grammar = load(STATEMENTS);
    let (_, suggestions) = shown(grammar.parser().unwrap().complete("x; wh").unwrap());
    assert!(suggestions.starts_with("a name@3 while@3 "), "{suggestions}");
}

#[test]
fn an_open_comment_is_unfinished() {
    let nested = load("S ::= 'a'+\nC ~ '(*' (C | [a-z ])* '*)'\n:discard ~ C | ' '");
    assert!(!nested.parser().unwrap().complete("a (* b (* c *)").unwrap().is_complete);
    assert!(!load(STATEMENTS).parser().unwrap().complete("x; /* more").unwrap().is_complete);
}

#[test]
fn every_prefix_of_a_valid_input_can_be_completed() {
    let (grammar, input) = (load(STATEMENTS), "while f(x) { let s = \"a\\n\" /* c */ / -10; }");
    for end in 0..=input.len() {
        assert!(grammar.parser().unwrap().complete(&input[..end]).is_ok(), "{:?}", &input[..end]);
    }
}
