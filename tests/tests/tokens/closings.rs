//! `closed_by`.

use crate::{Both, error};

const LONG: &str = "
    S ::= (Long | '[' | ']' | '-')*
    Long ~ '[' level:'='* '[', closed_by = ']' level ']', display = 'a long string'
    Note ~ '--[' level:'='* '[', closed_by = ']' level ']', display = 'a comment'
    :discard ~ ' '+ | Note
";

#[test]
fn a_token_ends_at_the_first_closing_that_repeats_its_opening() {
    let long = Both::new(LONG);
    assert_eq!(long.read("[==[ ]] ]=] ]===] é]==]] [[]]"), r#"(S "[==[ ]] ]=] ]===] é]==]" "]" "[[]]")"#);
    assert_eq!(long.read("- --[=[ ]] ]=] [ --[[]]"), r#"(S "-" "[")"#);
    let signs = "=".repeat(40);
    long.check(&[&format!("[{signs}[ ]={signs}] ]{signs}]")], &[&format!("[{signs}[ ]={signs}]")]);
}

#[test]
fn an_unterminated_token_is_an_error_whatever_else_matches() {
    let long = Both::new(LONG);
    assert_eq!(long.read("] [[ ]"), "1:3: unterminated long string");
    assert_eq!(long.read("--[["), "1:1: unterminated comment");
}

#[test]
fn a_closing_is_for_its_own_alternative() {
    let strings = Both::new(
        r##"S ::= Text*
        Text ~ '"' [a-z]* '"' | 'b'? 'r' hashes:'#'* '"', closed_by = '"' hashes
          | '"""', closed_by = '"""' | '$' tag:[a-z]* '$', closed_by = '$' tag '$' | Nest
        Nest ~ '(' Nest* ')'"##,
    );
    assert_eq!(strings.read(r###""a"br#"""#"""""###), "1:11: unterminated Text");
    assert_eq!(strings.read(r#"$a$$$b$a$""(())"""a""""#), r#"(S "$a$$$b$a$" "\"\"" "(())" "\"\"\"a\"\"\"")"#);
}

#[test]
fn each_part_of_an_opening_is_as_long_as_the_rest_allows() {
    let swapped = Both::new("S ::= T  T ~ one:[aé]+ two:[aé]+ 'é' ':', closed_by = two '-' one");
    swapped.check(&["aéaéé:é-aéa"], &["aéaéé:éaé-a"]);
}

#[test]
fn lookahead_holds_after_the_closing() {
    let tagged = Both::new("S ::= T [a-z!]  T ~ '<' | '<' tag:[0-9], closed_by = tag, boundary = [a-z]");
    tagged.check(&["<1x1!", "<!"], &["<1x1a", "<a"]);
}

#[test]
fn openings_that_fail_late_end_in_a_limit() {
    let fences = Both::new("S ::= (T | 'a')*  T ~ tag:'a'+ ':', closed_by = tag");
    for grammar in &fences.0 {
        let parser = grammar.parser().unwrap().with_options(luif::Options::new().max_work(1000));
        assert!(parser.recognize(&"a".repeat(20_000)).unwrap_err().to_string().contains("max_work"));
    }
}

#[test]
fn an_opening_is_regular_and_no_word() {
    assert_eq!(
        error("S ::= T  T ~ tag:N, closed_by = tag  N ~ '(' N? ')'"),
        "the opening of a token with `closed_by` must be regular"
    );
    assert_eq!(
        error("S ::= T  T ~ tag:[a-z], closed_by = tag, keywords = soft"),
        "a token with `closed_by` cannot have `keywords`"
    );
}
