//! `skip = none`.

use luif_gen::builder::{Builder, Item, Rule};
use luif_gen::{Grammar, Notation, Options};

use crate::{assert_language, on_both_engines};

#[track_caller]
fn assert_spacing(rules: &str, accepted: &[&str], rejected: &[&str]) {
    for grammar in on_both_engines(Notation::Luif, &format!("{rules}\n:discard ~ ' '+")) {
        assert_language(&grammar, accepted, rejected);
    }
}

#[test]
fn a_gap_belongs_to_the_lowest_alternative_that_holds_both_its_tokens() {
    assert_spacing(
        "S ::= '<' Tight '>'  Tight ::= 'a' ('b' 'c')* Loose 'z', skip = none  Loose ::= 'x' 'y'",
        &["< abcbcx yz >", "<axyz>"],
        &["<a bcxyz>", "<ab cxyz>", "<abc bcxyz>", "<abc xyz>", "<axy z>"],
    );
}

#[test]
fn empty_symbols_pass_the_gap_on() {
    assert_spacing(
        "S ::= 'a' Tight 'z'  Tight ::= Maybe 'b'? Maybe 'c', skip = none  Maybe ::= 'x'? 'y'?",
        &["a c z", "a bc z", "a x ybx yc z", "a yc z"],
        &["a y cz", "ab cz", "ab ycz", "ax bcz"],
    );
}

#[test]
fn only_the_first_token_of_a_left_recursive_rule_must_touch() {
    assert_spacing(
        "S ::= '$' E, skip = none | '!' E  E ::= 'n' || E '+' E",
        &["$n + n + n", "! n + n"],
        &["$ n", "$ n+n"],
    );
}

#[test]
fn a_group_that_two_alternatives_share_skips_in_just_one() {
    assert_spacing("S ::= 'x' ('a' 'b')+, skip = none | 'y' ('a' 'b')+", &["xabab", "y a b a b"], &["xa b", "xab ab"]);
}

#[test]
fn ebnf_has_it_for_a_rule_or_an_alternative() {
    let text = "s ::= tag | pair
        tag ::= '<' NAME | '</' NAME /* ws: explicit */
        pair ::= NAME ':' NAME /* luif: skip = none */ | NAME '=' NAME
        <?TOKENS?>
        NAME ::= [a-z]+ /* ws: explicit */
        SPACE ::= ' '+ /* ws: definition */";
    for grammar in on_both_engines(Notation::Ebnf, text) {
        assert_language(&grammar, &["<a", "</a", "a:b", "a = b"], &["< a", "</ a", "a :b", "a: b"]);
    }
}

#[test]
fn the_builder_has_it() {
    let rule = Rule::structural("S", [Item::literal("a"), Item::literal("b")]).skip_none();
    let source = Builder::new().rule(rule).discard(Item::literal(" ")).to_source().unwrap();
    assert_language(&Grammar::load(source, &Options::new()).unwrap(), &[" ab "], &["a b"]);
}

#[test]
fn samples_keep_to_it() {
    let [grammar, _] =
        on_both_engines(Notation::Luif, "S ::= Tight+ % ','  Tight ::= [a-z] ** 30, skip = none\n:discard ~ ' '+");
    let samples: Vec<String> = grammar.samples(0, 200).unwrap().take(20).map(Result::unwrap).collect();
    assert!(samples.iter().any(|sample| sample.len() > 60 && sample.contains(' ')), "{samples:?}");
}
