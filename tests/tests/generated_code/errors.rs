//! What `luif::Error` tells.

use luif::{Error, ErrorKind, Options, Span};
use luif_generated::json;

#[test]
fn unexpected_text_is_placed_and_named() {
    let error = json::parse("{\r\n  \"é\": [1 true]\n}").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedText, Span::new(14, 18)));
    assert_eq!((error.line(), error.column(), error.found()), (2, 11, Some("true")));
    assert_eq!(error.expected(), ["`,`", "`]`"]);
    assert_eq!(error.message(), "expected `,` or `]`, found `true`");
    assert_eq!(error.to_string(), "2:11: expected `,` or `]`, found `true`");
    assert!(error.action_error().is_none());
}

#[test]
fn an_early_end_has_an_empty_span() {
    let error = json::parse("[1,").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.found()), (ErrorKind::UnexpectedEnd, Span::new(3, 3), None));
    assert_eq!(error.expected(), ["a string", "a number", "`true`", "`false`", "`null`", "`{`", "`[`"]);
}

#[test]
fn found_text_is_shown_short_and_on_one_line() {
    assert!(json::parse("1 \u{7}").unwrap_err().to_string().ends_with("found `\\u{7}`"));
    let error = json::parse(&format!("1 \"{}\"", "a".repeat(100))).unwrap_err();
    assert_eq!((error.found().map(str::len), error.message().ends_with("aaa...`")), (Some(102), true));
}

#[test]
fn each_limit_names_itself() {
    luif_macros::luif!(mod grammar = "S ::= S S | 'a'");
    let input = "a".repeat(300);
    for (options, name) in [
        (Options::new().max_input(299), "`max_input`"),
        (Options::new().max_work(1000), "`max_work`"),
        (Options::new().max_memory(1000), "`max_memory`"),
    ] {
        let error = grammar::parse_with(&input, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(name), "{error}");
    }
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    let error: Box<dyn std::error::Error + Send + Sync> = json::parse(&String::from("?")).unwrap_err().into();
    assert_eq!(error.downcast_ref::<Error>().and_then(Error::found), Some("?"));
}
