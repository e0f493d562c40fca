//! Random and large inputs.

use ocean::{Location, Scanner, Source};

use crate::{check_error_in, configured, set, texts};

fn random_text(random: &mut fastrand::Rng, pieces: &[&str]) -> String {
    (0..random.usize(1..14)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

/// Tokens are in order and where they say they are, and an error is last and can be shown.
fn check_consistent(scanner: &Scanner, source: &Source<'_>) {
    let (text, mut tokens, mut end) = (source.text(), scanner.scan(source), 0);
    while let Some(token) = tokens.next() {
        match token {
            Ok(token) => {
                assert!(token.span.start() >= end, "on {text:?}");
                end = token.span.end();
                assert_eq!(token.location, Location::of(text, token.span.start()), "on {text:?}");
                assert!(token.text.contains('\n') || text[token.span.range()] == *token.text, "on {text:?}");
            }
            Err(error) => {
                assert!(error.render("random", text).contains('^'), "on {text:?}: {error}");
                assert!(!error.message().starts_with("unexpected"), "on {text:?}: {error}");
                assert!(tokens.next().is_none());
            }
        }
    }
}

#[test]
fn random_text_is_scanned_or_refused() {
    let numbers = ["0", "1", "9", "0x", "0b", "e", "p", "a", "é", "\u{301}", "_", " ", ".", ",", "-"];
    let strings =
        ["'", "`", "'''\n", "\n'''", "\n", "\r", " ", "\t", "\\", "x", "u", "4", "é", "/", "*", "#", "$", "\u{feff}"];
    let markdown =
        ["\n", "\r\n", "\r", "    ", "\t", " ", "> ", "- ", "```\n", "a", "é", "'", "'''\n", "/*", "*/", "\0", "\x0c"];
    let scanner = configured(|it| (it.extra_start, it.extra_continue) = (vec!['$'], vec!['$', '/'])).unwrap();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..20_000 {
        check_consistent(&scanner, &Source::plain(&random_text(&mut random, &numbers)));
        check_consistent(&scanner, &Source::plain(&random_text(&mut random, &strings)));
        check_consistent(&scanner, &Source::literate(&random_text(&mut random, &markdown)));
    }
}

/// Each of these would take far too long if a token made the scanner read much of the input again.
#[test]
fn long_inputs_are_scanned_to_the_end() {
    const COUNT: usize = 100_000;
    let scanner = configured(|it| (it.symbols, it.extra_continue) = (set("'"), vec!['$'])).unwrap();
    for (piece, tokens) in
        [("a ", COUNT + 1), ("a'''\n", 5 * COUNT), ("a$", 2), ("/**/", 0), ("\"\\n\"+", 2 * COUNT + 1)]
    {
        assert_eq!(texts(&scanner, &Source::plain(&piece.repeat(COUNT))).unwrap().len(), tokens, "on {piece:?}");
    }
    assert_eq!(texts(&scanner, &Source::literate(&"```\n/**/a\n```\n".repeat(COUNT))).unwrap().len(), 2 * COUNT);
}

#[test]
fn indents_can_be_deep() {
    let text: String = (0..2000).map(|depth| format!("{}a\n", " ".repeat(depth))).collect();
    let tokens = texts(&Scanner::default(), &Source::plain(&text)).unwrap();
    assert_eq!(tokens.iter().filter(|token| *token == "UNDENT").count(), 1999);
}

#[test]
fn the_input_has_a_limit() {
    let scanner = configured(|it| it.limits.max_input = 3).unwrap();
    assert_eq!(texts(&scanner, &Source::plain("abc")).unwrap(), ["abc", "NEWLINE"]);
    check_error_in(&scanner, &Source::plain("abcd"), "1:1", "`max_input` limit of 3");
}
