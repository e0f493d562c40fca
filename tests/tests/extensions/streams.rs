//! Parsing the tokens of another lexer.

use luif::{ErrorKind, Options};
use luif_macros::luif;

luif!(mod calls = "
    Program ::= (Statement [End])*
    Statement ::= 'if' Name | Call '!' | Names '?'
    Call ::= Name+
    Names ::= Name Name*
    Name ~ [a-z]+
    End ~ :external, display = 'a line end'
");
use calls::TokenKind::{self, End, If, Name};

const OPTIONS: Options = Options::new();

fn words(input: &str) -> Vec<(Option<TokenKind>, std::ops::Range<usize>)> {
    let token = |(start, word): (usize, &str)| match word {
        "$" => (Some(End), start..start),
        " " => (None, 0..0),
        _ => (calls::tokens(word).next().unwrap().ok().map(|(kind, _)| kind), start..start + word.len()),
    };
    input.match_indices(|_| true).map(token).filter(|token| *token != (None, 0..0)).collect()
}

#[test]
fn tokens_are_the_kinds_that_they_say() {
    let tree = calls::parse_tokens("if if", [(If, 0..2), (Name, 3..5), (End, 5..5)], &OPTIONS).unwrap();
    assert!(matches!(tree.statements[0], calls::Statement::If { .. }));
    let error = calls::parse_tokens("if if", [(If, 0..2), (If, 3..5)], &OPTIONS).unwrap_err();
    assert_eq!(error.to_string(), "1:4: expected Name, found `if`");
}

#[test]
fn conflicts_look_ahead_in_the_stream() {
    let input = "a b c ? $ d e ! $";
    let tree = calls::parse_tokens(input, words(input), &OPTIONS).unwrap();
    assert!(matches!(tree.statements.as_slice(), [calls::Statement::Names { .. }, calls::Statement::Call { .. }]));
    assert_eq!(tree.span.range(), 0..15);
}

#[test]
fn errors_and_repairs_are_those_of_text() {
    let error = |input| calls::parse_tokens(input, words(input), &OPTIONS).unwrap_err().to_string();
    assert_eq!(error("a $"), "1:2: expected Name, `!`, or `?`, found a line end");
    assert_eq!(error("a % !"), "1:3: expected Name, `!`, or `?`, found `%`");
    assert_eq!(error("a !  "), "1:6: expected a line end, found end of input");
    let input = "a % ! $ b ! $ c ! d ! $";
    let recovered = calls::parse_tokens_recovering(input, words(input), &OPTIONS);
    assert_eq!((recovered.errors.len(), recovered.tree.unwrap().statements.len()), (2, 4));
}

#[test]
fn a_long_run_of_stray_tokens_is_one_error() {
    let input = "a ! % % % % % % % % $ b ! $ c ! $";
    let recovered = calls::parse_tokens_recovering(input, words(input), &OPTIONS);
    assert_eq!(
        Vec::from_iter(recovered.errors.iter().map(luif::Error::help)),
        [Some("delete `% % % % % % % %`".to_owned())]
    );
}

#[test]
fn ambiguity_is_found_among_tokens_with_no_spelling() {
    let report = crate::load("E ::= E '+' E | Number  Number ~ :external").analyze();
    let expected = r#"the grammar is ambiguous in `E`: "Number + Number + Number" has more than one tree"#;
    assert_eq!(report.diagnostics()[0].message(), expected);
}

#[test]
fn a_range_that_is_no_token_is_the_callers_fault() {
    for range in [0..1, 3..9, 3..4] {
        let error = calls::parse_tokens("ab é", [(Name, 0..2), (Name, range)], &OPTIONS).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Misuse, "{error}");
    }
}

#[test]
fn the_lexers_own_tokens_give_the_same_tree() {
    use luif_generated::json;
    let input = r#"{"a": [1, true, {}], "b": null}"#;
    let tokens = json::tokens(input).map(|token| token.map(|(kind, token)| (kind, token.span().range())).unwrap());
    assert_eq!(json::parse_tokens(input, tokens, &OPTIONS).unwrap(), json::parse(input).unwrap());
}
