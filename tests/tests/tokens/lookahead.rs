//! `shortest`, `followed_by` and `boundary`.

use crate::{Both, error};

#[test]
fn the_shortest_match_holds_inside_skipped_text() {
    let notes = Both::new(
        r#"S ::= [a-z]*  :discard ~ Skip  Skip ~ ' '+ | Note | Line
        Note ~ '/*' r"(?s).*" '*/', shortest  Line ~ '#' r"(?s).*(\n|\z)", shortest"#,
    );
    assert_eq!(notes.read("/*a*/b /**/c#d\ne#f"), r#"(S "b" "c" "e")"#);
}

#[test]
fn the_shortest_match_is_the_first_that_is_followed_rightly() {
    let text = Both::new("S ::= (Text ']>')*  Text ~ [ -~]+, shortest, followed_by = ']>'");
    assert_eq!(text.read("a]]>b]>"), r#"(S "a]" "]>" "b" "]>")"#);
}

#[test]
fn the_end_of_the_input_follows_only_where_it_is_named() {
    Both::new("S ::= A ':'?  A ~ 'a', followed_by = ':'").check(&["a:"], &["a"]);
    Both::new(r#"S ::= A ':'?  A ~ 'a', followed_by = r"\z""#).check(&["a"], &["a:"]);
    Both::new(r#"S ::= A ':'*  A ~ 'a', boundary = ':' r"\z""#).check(&["a", "a::"], &["a:"]);
}

#[test]
fn a_fixed_word_with_lookahead_still_wins_its_ties() {
    let words = Both::new(
        "S ::= (Key | Other | ':')*  Key ::= K  Other ::= Word
        K ~ 'k', followed_by = ' '* ':'  Word ~ [a-z]+  :discard ~ ' '+",
    );
    assert_eq!(words.read("k k :"), r#"(S (Other "k") (Key "k") ":")"#);
}

#[test]
fn a_token_can_look_ahead_for_itself() {
    let words =
        Both::new("S ::= Inner* Last  Inner ~ [a-z], followed_by = ' ' Inner  Last ~ [a-z] '.'  :discard ~ ' '");
    words.check(&["a b c."], &["a  b."]);
}

#[test]
fn a_recursive_token_has_all_three() {
    let nest = |adverbs: &str| Both::new(&format!("S ::= (N | [:;])*  N ~ ('(' N? ')')+, {adverbs}"));
    assert_eq!(nest("shortest").read("(()())()"), r#"(S "(()())" "()")"#);
    nest("boundary = [:]").check(&["(());"], &["(()):"]);
    nest("boundary = '::'").check(&["(()):"], &["(())::"]);
    nest("followed_by = ';'* ':'").check(&["(());;:"], &["(());;", "()"]);
}

#[test]
fn far_lookahead_is_read_once() {
    let letters = Both::new("S ::= (A | 'b' | '!')*  A ~ 'a', followed_by = [ab]* '!'");
    let text = "ab".repeat(50_000);
    letters.accepts_within_budget(&format!("{text}!"));
    letters.check(&[], &[&format!("{text}!{}", &text[..1000])]);
}

#[test]
fn a_token_that_lacks_what_follows_is_not_called_broken() {
    let key = Both::new(r#"S ::= Key ':'  Key ~ '"' [a-z]* '"', followed_by = ':'"#);
    assert!(key.read(r#""a""#).contains("expected Key"), "{}", key.read(r#""a""#));
}

#[test]
fn adverbs_that_could_not_hold_are_errors() {
    assert_eq!(
        error("S ::= T  T ~ 'a', followed_by = 'x' | 'b', followed_by = 'y'"),
        "`T` already has a `followed_by`, which is for all its alternatives"
    );
    assert_eq!(
        error("S ::= T  T ~ '#' N  N ~ '(' N? ')', shortest"),
        "`N` cannot be a part of other text, since it is recursive and has `shortest` or lookahead"
    );
    assert_eq!(error("S ::= T  T ~ 'a', followed_by = 'xy', boundary = 'x'"), "the token `a` can never match any text");
}

#[test]
fn a_part_of_a_custom_opening_can_look_ahead() {
    let custom = Both::new("S ::= (T | [a-z:])*  T ~ Key, matcher = absent  Key ~ [a-z]+, followed_by = '::'");
    custom.check(&["ab:c"], &[]);
    assert!(custom.read("ab::").contains("`T` is a custom token"));
}
