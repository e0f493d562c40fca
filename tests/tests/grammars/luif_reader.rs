//! What each form of the LUIF notation means.

use luif_gen::{Grammar, Notation, Options};

use crate::{assert_language, load, tree};

/// Loads a grammar, which the notation's own grammar must accept too.
#[track_caller]
fn luif(text: &str) -> Grammar {
    let grammar = load(Notation::Luif, text, &Options::new()).unwrap();
    assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
    assert_eq!(luif_generated::luif::parse(text).err().map(|error| error.to_string()), None, "specs/luif.luif");
    grammar
}

#[test]
fn escapes() {
    for (literal, text) in [
        (r#"'\a\b\f\n\r\t\v\\\"\''"#, "\x07\x08\x0c\n\r\t\x0b\\\"'"),
        (r"'\65\0651\0'", "AA1\0"),
        (r"'\x41\xC3\xA9\195\169'", "Aéé"),
        (r#""\u{1F600}""#, "😀"),
        ("'a\\z  \n  b'", "ab"),
        ("'a\\\nb'", "a\nb"),
        ("'a\\\r\nb'", "a\nb"),
    ] {
        assert_language(&luif(&format!("A ::= {literal}")), &[text], &["", literal]);
    }
}

#[test]
fn literals_in_any_case() {
    assert_language(&luif("A ::= 'Sélect'i 'x'"), &["sélectx", "SÉLECTx"], &["selectx", "sélectX"]);
}

#[test]
fn classes() {
    for (class, members, strangers) in [
        ("[%a]", "azAZ", "0_é"),
        ("[%c]", "\0\x1f\x7f", " a\u{80}"),
        ("[%d]", "09", "a٣"),
        ("[%g]", "!~a", " \x7fé"),
        ("[%l]", "az", "Aé"),
        ("[%p]", "!/:@[`{~_", "a0 "),
        ("[%s]", " \t\n\x0b\x0c\r", "a\u{a0}"),
        ("[%u]", "AZ", "aÉ"),
        ("[%w]", "aZ0", "_é"),
        ("[%x]", "09afAF", "gG"),
        ("[%z]", "\0", "z"),
        ("[%A]", "0é", "a"),
        (r"[\d\s]", "0 ", "a٣\u{a0}"),
        (r"[\w]", "a0_", "-é"),
        (r"[\W]", "-é", "a_"),
        (r"[\p{L}]", "aé名", "0 "),
        (r"[\P{L}]", "0 ", "aé"),
        (r"[^\p{Lu}%d]", "a😀", "É0"),
        (r"[\u{1F600}-\u{1F602}\x41\n]", "😁A\n", "😃n"),
        (r"[%]%%\]\\%-]", "]%\\-", "[a"),
        ("[a-]", "a-", "b"),
        ("[-a^]", "a-^", "b"),
        ("[]a]", "]a", "["),
        ("['\"]", "'\"", "a"),
    ] {
        let each = |text: &'static str| text.split_inclusive(|_| true).collect::<Vec<_>>();
        assert_language(&luif(&format!("A ::= B  B ~ {class}")), &each(members), &each(strangers));
    }
}

#[test]
fn regexes_and_exceptions() {
    assert_language(&luif(r##"A ::= r"\d{2,3}" r#""[^"]*""#"##), &["1٣\"a\"", "123\"\""], &["1\"\"", "1234\"\""]);
    assert_language(&luif(r#"A ::= Line+  Line ~ [a-z]+ r"\n|$""#), &["a\nb", "a\n"], &["a\n\n"]);
    let comment = luif("A ::= Comment+  Comment ~ '<' (Any* - (Any* '--' Any*)) '-->'  Any ~ [^%z]");
    assert_language(&comment, &["<a-b-->", "<--><a-->"], &["<a--b-->", "<a->"]);
}

#[test]
fn a_bracket_is_a_class_or_a_hidden_group() {
    for (bracket, input, expected) in [
        ("[B]", "b", "(A)"),
        ("[B B]", "bb", "(A)"),
        ("['x' B]", "xb", "(A)"),
        ("[<B>]", "b", "(A)"),
        ("[(B | 'x')+]", "xb", "(A)"),
        ("[ [x] ]", "x", "(A)"),
        ("[B-D]", "C", r#"(A "C")"#),
        ("[xyz]", "y", r#"(A "y")"#),
        (r"[ \t]", "\t", r#"(A "\t")"#),
        ("[']", "'", r#"(A "'")"#),
    ] {
        let grammar = load(Notation::Luif, &format!("A ::= {bracket} | '!' B\nB ::= 'b'"), &Options::new()).unwrap();
        assert_eq!(tree(&grammar, input), expected, "for {bracket}");
    }
    assert_language(&luif("A ::= T B  T ~ [B]  B ~ 'b'"), &["Bb"], &["bb"]);
}

#[test]
fn names_and_statements() {
    let grammar = luif("<a  b> ::= c-d <c-d>; <a b> ::= ; c-d ::= <größe> größe ~ 'x'");
    assert_eq!(tree(&grammar, "xx"), r#"(<a b> (c-d "x") (c-d "x"))"#);
    assert_eq!(tree(&grammar, ""), "(<a b>)");
}

#[test]
fn comments() {
    let grammar = luif("--[[ A ::= 'x'\n]] A ::= 'a' -- 'b'\n --[==[ ]] 'c' ]==] '--' --[ 'd'\r 'e' --");
    assert_language(&grammar, &["a--e"], &["x", "a--"]);
}

#[test]
fn lua_functions_are_passed_over() {
    let grammar = luif(
        "A ::= 'a', action = function (a, ...)
             if a then for i = 1, 2 do print('end') end elseif b then while c do end end -- end
             repeat local f = function() return [[ end ]] end until ending
           end
         | 'b', completed = function () end, predicted = note",
    );
    assert_language(&grammar, &["a", "b"], &["end"]);
}

#[test]
fn rust_code_is_passed_over() {
    let grammar = luif(
        r##"A -> Box<dyn Fn(u8) -> [u8; 2] + 'static> ::= 'a', action = || { let _ = ('}', "\"}", r#""}"#); /* } */ // }
             'outer: loop { break 'outer make::<'static>() } }
           | 'b', action = Vec::<u8>::new"##,
    );
    assert_language(&grammar, &["a", "b"], &["}"]);
}

#[test]
fn text_from_a_web_page_or_a_windows_editor() {
    let grammar = load(Notation::Luif, "\u{feff}A\u{a0}::=\u{a0}‘a’ “b”\r\n  | '’'\r\n", &Options::new()).unwrap();
    assert_language(&grammar, &["ab", "’", "\u{feff}ab"], &["‘a’"]);
}

#[test]
fn large_bounds() {
    let grammar = luif("A ::= 'a' ** 1000..5000 %- ','");
    let items = |count| vec!["a"; count].join(",");
    assert_language(&grammar, &[&items(1000), &items(4097), &items(5000)], &[&items(999), &items(5001)]);
}

#[test]
fn keywords() {
    let rules = "S ::= 'if' Name | 'async' Name | Name '=' Name  :discard ~ ' '+  Name ~ [%a]+";
    assert_language(&luif(rules), &["x = if", "if if"], &["if = x"]);
    assert_language(&luif(&format!("{rules}, keywords = soft")), &["x = if", "iffy = x"], &["ifx"]);
    let reserved = luif(&format!("{rules}, keywords = reserved  :soft ~ 'async'  :reserved ~ 'goto'"));
    assert_language(&reserved, &["x = async", "x = iffy", "x = gotos"], &["x = if", "x = goto"]);

    let rules = "S ::= [0-9] 'or' Name  :discard ~ ' '  Name ~ [%a]+";
    assert_language(&luif(rules), &["1orfoo"], &[]);
    assert_language(&luif(&format!("{rules}, keywords = soft")), &["1or foo"], &["1orfoo"]);
}

#[test]
fn an_exception_with_one_spelling_left_is_a_fixed_word() {
    let grammar = luif("S ::= Name '?' | Word '!'  Name ~ [a-z]+  Word ~ ('if' | 'do') - 'do'");
    assert_language(&grammar, &["if!", "do?"], &["if?"]);
}

#[test]
fn further_rules_join_the_loosest_level() {
    let grammar = luif("E ::= 'n' || E '*' E || E '+' E  E ::= 'if' E");
    assert_eq!(tree(&grammar, "ifn*n"), r#"(E "if" (E (E "n") "*" (E "n")))"#);
    assert_language(&grammar, &[], &["n*ifn"]);
}
