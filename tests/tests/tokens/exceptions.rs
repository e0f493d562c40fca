//! `A - B` in both editions.

use crate::Both;

#[test]
fn an_excepted_word_is_split_only_in_edition_1() {
    let rules = "S ::= Word*  Word ~ [a-z]+ - ('goto' | 'if')  :discard ~ ' '+";
    assert_eq!(Both::new(rules).read("goto"), r#"(S "got" "o")"#);
    Both::new(&format!(":edition 2\n{rules}")).check(&["got o gotos iff i"], &["goto", "a if b"]);
}

#[test]
fn words_that_end_in_several_ways_are_not_split() {
    let words = Both::new(":edition 2\nS ::= Word*  Word ~ '$'? (([a-z]+ '?'?) - ('if' | 'no?'))  :discard ~ ' '+");
    assert_eq!(words.read("if?a $no"), r#"(S "if?" "a" "$no")"#);
    words.check(&[], &["if", "$if", "no?"]);
}

#[test]
fn a_token_with_an_exception_can_have_keywords() {
    let words = Both::new(
        ":edition 2\nS ::= 'if' Name | Name '!'  Name ~ [a-z_]+ - 'go_', keywords = reserved  :discard ~ ' '+",
    );
    words.check(&["if go", "if_!", "go_a!"], &["if_", "if!", "go_!", "if go_"]);
}

#[test]
fn a_part_of_a_token_does_not_end_inside_its_terminator() {
    let rules = r#"S ::= (Text | ']')*  Text ~ '[[' (Any* - (Any* ']]' Any*)) ']]'  Any ~ r"(?s).""#;
    assert_eq!(Both::new(rules).read("[[a]]]"), r#"(S "[[a]]]")"#);
    assert_eq!(Both::new(&format!(":edition 2\n{rules}")).read("[[a]]]"), r#"(S "[[a]]" "]")"#);
}

#[test]
fn a_grammar_of_characters_keeps_its_language() {
    let source = "/* luif: edition = 2 */ S ::= ([a-z]+ - 'go') 'o' | ([A-Z]* - ([A-Z]* 'AB' [A-Z]*)) 'B'";
    let source = luif_gen::Source::new("test.ebnf", source, luif_gen::Notation::Ebnf);
    let grammar = luif_gen::Grammar::load(source, &luif_gen::Options::new()).unwrap();
    assert!(["go", "AB"].iter().all(|input| grammar.parser().unwrap().parse(input).is_ok()));
}

#[test]
fn a_nested_comment_ends_at_its_own_closer_in_linear_time() {
    for inside in ["(Text | Note)*", "Content*", "Text? (Note Text?)*", "(Text | Note)+"] {
        let notes = Both::new(&format!(
            ":edition 2\nS ::= Word*  Word ~ [a-z]+  :discard ~ ' '+ | Note
            Note ~ '{{-' {inside} '-}}'  Content ~ Text | Note
            Text ~ Any+ - (Any* ('{{-' | '-}}') Any*)  Any ~ [ -~]"
        ));
        assert_eq!(notes.read("a {- x --} b {- { {- z -} - -} c"), r#"(S "a" "b" "c")"#);
        notes.check(&[], &["{- {- a -}", "{- a -} -}"]);
        notes.accepts_within_budget(&format!("{{- {} -}} a", "some - {text} {- inside -} ".repeat(400)));
        notes.accepts_within_budget(&format!("{{- {} -}} a", "plain text ".repeat(1000)));
        notes.accepts_within_budget(&"{- a -} b ".repeat(1000));
    }
}
