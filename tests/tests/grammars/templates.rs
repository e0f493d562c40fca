//! Rules with parameters.

use luif_gen::builder::{Builder, Item, Rule};
use luif_gen::{Grammar, Notation, Options, Source};
use luif_macros::luif;

use crate::{assert_language, load, on_both_engines, tree};

#[track_caller]
fn luif(text: &str) -> Grammar {
    assert_eq!(luif_generated::luif::parse(text).err().map(|error| error.to_string()), None, "specs/luif.luif");
    let [grammar, _] = on_both_engines(Notation::Luif, text);
    grammar
}

#[test]
fn arguments_are_symbols_literals_and_other_uses() {
    let grammar = luif("List(Item, Comma) ::= Item+ % Comma\nS ::= List(List(D, ','), ';')\nD ~ [0-9]");
    assert_eq!(tree(&grammar, "1,2;3"), r#"(S (List (List "1" "2") (List "3")))"#);
}

#[test]
fn a_bracket_after_any_other_rule_opens_a_group() {
    let grammar = luif("S ::= A(B)* T (B)\nT(X) ::= X(B)?\nA ::= 'a'\nB ::= 'b'");
    assert_language(&grammar, &["ab", "abbb"], &["ababb", "a"]);
}

#[test]
fn a_parameter_hides_a_rule_of_its_name() {
    let grammar = luif("S ::= T('x') Item\nT(Item) ::= [Item] Item\nT(Other) ::= '!' Other Item\nItem ::= 'i'");
    assert_eq!(tree(&grammar, "xxi"), r#"(S (T "x") (Item "i"))"#);
    assert_language(&grammar, &["!xii"], &["iii"]);
}

#[test]
fn each_instance_has_its_own_exceptions_and_levels() {
    let grammar = luif(
        "S ::= Not('a') Not('b') Quoted('!') Quoted('?') E('n')
         Not(X) ::= [a-c] - X
         Quoted(Q) ~ Q ([!?] - Q)* Q
         E(Atom) ::= Atom || E(Atom) '*' E(Atom) || E(Atom) '+' E(Atom)",
    );
    assert_language(&grammar, &["ba!?!?!?n"], &["aa!!??n", "bb!!??n", "ba!!???n"]);
    assert!(tree(&grammar, "cc!!??n+n*n").ends_with(r#"(E (E "n") "+" (E (E "n") "*" (E "n"))))"#));
}

#[test]
fn an_extension_reaches_the_instances_that_there_are() {
    let base = luif("S ::= Boxed('a')\nBoxed(X) ::= '[' X ']'");
    let more = base.extend(Source::new("more", "Boxed(Y) ::= '<' Y '>'\nS ::= Boxed('b')", Notation::Luif)).unwrap();
    assert_language(&more, &["[a]", "<a>", "[b]", "<b>"], &["<c>"]);
}

#[test]
fn templates_are_imported_and_messages_point_into_both_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lists.luif"), "Many(X) ::= Some(X)?\nSome(X) ::= X+\nIdle(X) ::= X").unwrap();
    let load = |text: &str| {
        Grammar::load(Source::new("main", text, Notation::Luif).with_folder(folder.path()), &Options::new())
    };
    let grammar = load(":import 'lists.luif' Many\nS ::= Many(Some)\nSome ::= 's'").unwrap();
    assert!(grammar.warnings().diagnostics().is_empty(), "{}", grammar.warnings());
    assert_eq!(tree(&grammar, "s"), r#"(S (Many (Some (Some "s"))))"#);

    let report = load(":import 'lists.luif'\nS ::= Some(Blank)\nBlank ::=").unwrap_err().to_string();
    assert!(report.contains("lists.luif:2:13") && report.contains("used here as `Some(Blank)`"), "{report}");
}

#[test]
fn a_type_can_name_a_parameter() {
    luif!(mod lists = r#"
        Both -> (Vec<u8>, Vec<&'input str>) ::= List(Digit) List(Letter), action = |digits, letters| { (digits, letters) }
        List(Item) -> Vec<Item> ::= '[' Item* % ',' ']', action = |items| { items.into_iter().rev().collect() }
        Digit -> u8 ~ [0-9], try_action = str::parse
        Letter ~ [a-z]
    "#);
    assert_eq!(lists::parse("[1,2][a,b]").unwrap(), (vec![2, 1], vec!["b", "a"]));
}

#[test]
fn the_builder_has_them() {
    let pair = Rule::template("Pair", ["A", "B"], [Item::symbol("A"), Item::symbol("B")]);
    let start = Rule::structural("S", [Item::instance("Pair", [Item::literal("x"), Item::literal("y")])]);
    let grammar = Grammar::load(Builder::new().rule(pair).rule(start).to_source().unwrap(), &Options::new()).unwrap();
    assert_eq!(tree(&grammar, "xy"), r#"(S (Pair "x" "y"))"#);
}

#[test]
fn growth_that_ends_but_is_exponential_is_an_error() {
    let rules: String = (0..40).map(|rule| format!("R{rule}(X) ::= R{0}(A(X)) R{0}(B(X))\n", rule + 1)).collect();
    let text = format!("S ::= R0('s')\n{rules}R40(X) ::= X\nA(X) ::= X\nB(X) ::= X");
    let report = load(Notation::Luif, &text, &Options::new()).unwrap_err();
    assert!(report.to_string().contains("too many different arguments"), "{report}");
}
