//! What each form of W3C EBNF means.

use luif_gen::{Grammar, Notation, Options};

use crate::{assert_language, load, tree};

#[track_caller]
fn ebnf_with(text: &str, options: &Options) -> Grammar {
    let grammar = load(Notation::Ebnf, text, options).unwrap();
    assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
    grammar
}

#[track_caller]
fn ebnf(text: &str) -> Grammar {
    ebnf_with(text, &Options::new())
}

#[test]
fn production_numbers_and_notes_are_ignored() {
    let grammar = ebnf("[1] a ::= b c [WFC: Some Rule]\n [ vc: Another ]\n[4a] b ::= [01] [NSC: x]\n[28*]\nc ::= [23]");
    assert_language(&grammar, &["02", "13"], &["0", "024"]);
}

#[test]
fn a_class_of_digits_is_not_a_production_number() {
    assert_language(&ebnf("a ::= b\n  [01]\nb ::= [23] c ::= 'c' b ::= c"), &["20", "c1"], &["2"]);
}

#[test]
fn text_and_classes() {
    assert_language(&ebnf(r#"a ::= '\' "'" '\n' #x41 #x1F600"#), &["\\'\\nA😀"], &["\\'\nA😀"]);
    assert_language(&ebnf(r"a ::= [#x30-#x32k-m\n#-]"), &["1", "l", "\\", "n", "#", "-"], &["3", "\n", "x"]);
    assert_language(&ebnf("a ::= [^<&#xD800-#xDFFF]"), &["a", "\n", "\u{10ffff}"], &["<", "&", ""]);
    assert_language(&ebnf("a\u{a0}::=\u{a0}‘x’ “y” ''"), &["xy"], &["x"]);
}

#[test]
fn comments() {
    let grammar = ebnf("/* a ::= 'x' */ a ::= 'a' (* 'b' *) // 'c'\n # 'd'\n #x65 /** 'f' */ '/*' '#'");
    assert_language(&grammar, &["ae/*#"], &["x", "a"]);
}

#[test]
fn characters_have_no_longest_match() {
    assert_language(&ebnf("a ::= word 'z' ('x'? 'y'*)*  word ::= [a-z]+"), &["azz", "zzxyx"], &["z", "a z"]);
}

#[test]
fn an_exception_takes_any_regular_operands() {
    let grammar =
        ebnf("a ::= (name - (('X' | 'x') 'ml')) '?' (any* - (any* '?>' any*)) name ::= [a-zX]+ any ::= [#x20-#x7E]");
    assert_language(&grammar, &["xm?", "xmls?a?b>"], &["xml?", "Xml?", "a?b?>c"]);
}

#[test]
fn each_way_to_declare_tokens_gives_the_same_parser() {
    let (rules, token) = ("list ::= NAME+ '.'", "NAME ::= letter+  letter ::= [a-z]");
    for grammar in [
        ebnf(&format!("{rules} <?TOKENS?> {token} space ::= #x20+ /* ws: definition */")),
        ebnf(&format!("{rules}\n@terminals\n{token}\n@pass #x20*")),
        ebnf(&format!("/* luif: tokens = \"[A-Z]+\", skip = ' +' */ {rules} {token}")),
        ebnf_with(&format!("{rules} {token}"), &Options::new().tokens("^[A-Z]+$").skip(" +")),
    ] {
        assert_eq!(tree(&grammar, " ab  c ."), r#"(list "ab" "c" ".")"#);
    }
}

#[test]
fn case_is_ignored_only_in_whole_literals() {
    let grammar = ebnf_with("a ::= 'BASE' 'BASES'", &Options::new().ignore_case("BASE"));
    assert_language(&grammar, &["baseBASES"], &["basebases"]);
}

#[test]
fn the_forms_of_rex() {
    let grammar = ebnf(
        "file ::= (Name^outer | Quoted)* EOF
         <?TOKENS?>
         Name ::= [a-z]+
         Quoted ::= '\\' .
         EOF ::= $
         Space ::= ' ' /* ws: definition */",
    );
    assert_language(&grammar, &["", "ab \\\n c "], &["\\", "A"]);
    let same_name = ebnf(
        "value ::= string string ::= string^token '!' <?TOKENS?> string ::= [a-z]+ S ::= ' ' /* ws: definition */",
    );
    assert_language(&same_name, &["ab !"], &["ab"]);
}

#[test]
fn options_in_comments() {
    let grammar = ebnf(
        r#"/* luif: start = block, tokens = "[A-Z]+", skip = " ", reserved = "goto" */
        entry ::= NAME | 'use' NAME | HEX '!'
        block ::= (entry ';' /* luif: hidden */)*
        NAME ::= [a-z]+ /* luif: keywords = reserved, display = "a name" */
        HEX ::= [a-f] [a-f] /* luif: priority = 1, boundary = [a-z] */"#,
    );
    assert_eq!(tree(&grammar, "use x; ab!; abc;"), r#"(block (entry "use" "x") (entry "ab" "!") (entry "abc"))"#);
    assert_language(&grammar, &[], &["ab;", "use use;", "goto;"]);
    assert_eq!(grammar.parser().unwrap().recognize("use").unwrap_err().expected(), ["a name"]);
}
