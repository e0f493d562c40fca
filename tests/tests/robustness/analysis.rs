//! What `luif check` tells a grammar's author.

use crate::load;

fn analyzed(grammar: &str) -> String {
    load(grammar).analyze().to_string()
}

#[test]
fn shows_a_shortest_ambiguous_sentence_with_both_trees() {
    let grammars = [
        "S ::= 'if' E 'then' S | 'if' E 'then' S 'else' S | Name '=' E\nE ::= E '+' E | Name\nName ~ [a-z]+, keywords = reserved\n:discard ~ ' '",
        "S ::= A* B*\nA ::= 'x'\nB ::= 'x'",
        "S ::= Decimal | Hex\nDecimal ~ [0-9]+\nHex ~ [0-9a-f]+",
        "S ::= A | B\nA ::= '(' 'x'* ')'\nB ::= '(' 'x' 'x' ')'",
    ];
    insta::assert_snapshot!(grammars.map(analyzed).join("\n\n"));
}

#[test]
fn tells_a_proof_from_a_search_that_found_nothing() {
    let grammars = [
        "S ::= '(' S ')' | 'x'",
        "S ::= 'a' S 'a' | 'b' S 'b' |",
        "S ::= A 'x'* '!' | B 'x'* '?'\nA ::= 'a'\nB ::= 'a'",
    ];
    insta::assert_snapshot!(grammars.map(analyzed).join("\n\n"));
}

#[test]
fn warns_of_doubtful_tokens() {
    let grammars = [
        "S ::= Name | Yes\nName ~ [a-z]+, priority = 1\nYes ~ 'yes'",
        "S ::= Name 'x'\nName ~ [a-z]+",
        "S ::= Number 'or' Name\nNumber ~ [0-9]+\nName ~ [a-z]+\n:discard ~ ' '",
    ];
    insta::assert_snapshot!(grammars.map(analyzed).join("\n\n"));
}

#[test]
fn has_no_warning_for_a_sound_grammar() {
    assert!(!analyzed(crate::STATEMENTS).contains("warning"));
}
