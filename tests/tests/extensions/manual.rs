//! One test for each row of the table in `docs/luif-manual.md`, named after the row's first words.

use luif::{Context, Options};
use luif_gen::builder::{Builder, Item, Rule};
use luif_macros::luif;

use crate::{errors, load, outcome};

#[test]
fn every_row_has_a_test() {
    let page = std::fs::read_to_string(luif_tests::repository_path("docs/luif-manual.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| ")?.split_once(" |")).skip(1);
    let names: Vec<String> =
        rows.map(|(feature, _)| feature.replace('`', "").replace([' ', '-'], "_").to_lowercase()).collect();
    assert!(names.len() > 15);
    for name in names {
        assert!(include_str!("manual.rs").contains(&format!("#[test]\nfn {name}()")), "no test is called `{name}`");
    }
}

#[test]
fn structural_rules() {
    luif!(mod grammar = "Pair ::= Side Side  Side ::= 'l' | 'r' |");
    assert!(matches!(
        grammar::parse("r").unwrap(),
        grammar::Pair { left: grammar::Side::R { .. }, right: grammar::Side::Empty { .. }, .. }
    ));
}

#[test]
fn lexical_rules() {
    luif!(mod grammar = "S ::= Word  Word ~ Letter+  Letter ~ [a-z]");
    let word: luif::Token<'_> = grammar::parse("abc").unwrap().word;
    assert_eq!((word.text(), grammar::tokens("abc").next().unwrap().unwrap().0), ("abc", grammar::TokenKind::Word));
}

#[test]
fn named_grammars() {
    luif!(mod grammar = "S ::= 'a'  S :other:= 'b', lexer = l0");
    assert!(grammar::parse("a").is_ok() && grammar::other::parse("b").is_ok() && grammar::other::parse("a").is_err());
}

#[test]
fn lexer_and_lexeme() {
    luif!(mod grammar = "S ::= Word, lexer = words  Word :words:= Part Part, lexeme  Part :words:= [a-z]");
    assert_eq!(grammar::parse("ab").unwrap().word, "ab");
    assert_eq!(errors("S ::= Word Part  Word ~ Part Part, lexeme  Part ~ [a-z]").len(), 1);
}

#[test]
fn precedenced_rules() {
    luif!(mod grammar = "E ::= [0-9] || E '*' E || E '+' E");
    let grammar::E::Plus { right, .. } = grammar::parse("1+2*3").unwrap() else { panic!() };
    assert!(matches!(*right, grammar::E::Star { .. }));
}

#[test]
fn assoc() {
    let grammar = load("E ::= [0-9] | '(' E ')', assoc = group || E '^' E, assoc = right || E '-' E, assoc = left");
    let top_split =
        |input| grammar.parser().unwrap().parse(input).unwrap().root().children().nth(1).unwrap().span().start();
    assert_eq!(["1^2^3", "1-2-3", "(1-2)^3"].map(top_split), [1, 3, 5]);
}

#[test]
fn sequences() {
    luif!(mod grammar = "S ::= some:[a] ** 2..3 maybe:[b]? any:[c]*");
    let tree = grammar::parse("aacc").unwrap();
    assert_eq!((tree.some.len(), tree.maybe, tree.any.len()), (2, None, 2));
    assert!(grammar::parse("a").is_err() && grammar::parse("aaaa").is_err());
}

#[test]
fn separators() {
    for (operator, accepted) in
        [("%", [true, false]), ("%-", [true, false]), ("%%", [true, true]), ("%$", [false, true])]
    {
        let grammar = load(&format!("S ::= 'a'+ {operator} ','"));
        assert_eq!(["a,a", "a,a,"].map(|input| outcome(&grammar, input) == r#"(S "a" "a")"#), accepted);
    }
}

#[test]
fn grouping() {
    luif!(mod grammar = "S ::= entries:(key:[a-z] value:[0-9])+");
    assert_eq!(grammar::parse("a1b2").unwrap().entries[1].value, "2");
}

#[test]
fn hiding() {
    luif!(mod grammar = "S ::= [ Word ':' ] Word  Word ~ [a-z]");
    let grammar::S { word, span: _ } = grammar::parse("a:b").unwrap();
    assert_eq!(word, "b");
}

#[test]
fn symbol_names() {
    luif!(mod grammar = "<whole text> ::= first-part  first-part ~ 'a'");
    let grammar::WholeText { first_part, .. } = grammar::parse("a").unwrap();
    assert_eq!(first_part, "a");
}

#[test]
fn literals() {
    luif!(mod grammar = r#"S ::= '\65\n' kept:"'""#);
    let grammar::S { kept, span: _ } = grammar::parse("A\n'").unwrap();
    assert_eq!(kept, "'");
}

#[test]
fn character_classes() {
    luif!(mod grammar = "S ::= sign:[%p] [^%d]");
    assert_eq!(grammar::parse("!é").unwrap().sign, "!");
    assert!(grammar::parse("!1").is_err());
}

#[test]
fn comments() {
    let module = load("--[==[ long ]] ]==] -- short\n--- Kept.\nS ::= 'a'").generate().unwrap();
    assert!(module.contains("/// Kept.") && !module.contains("short") && !module.contains("long ]]"));
}

#[test]
fn discard() {
    assert_eq!(outcome(&load("S ::= 'a'+  :discard ~ space  space ~ [%s]+"), " a\na "), r#"(S "a" "a")"#);
}

#[test]
fn action() {
    luif!(mod grammar = "S -> usize ::= [a-z]+ '+' Length, action = |letters, length| { letters.len() + length }
        Length -> usize ~ [0-9]+, action = str::len");
    assert_eq!(grammar::parse("ab+123").unwrap(), 5);
}

#[test]
fn completed() {
    luif!(mod grammar = ":state -> Vec<usize>;  S ::= 'a'+, completed = |state, context| { state.push(context.length()) }");
    let mut lengths = Vec::new();
    grammar::parse("aaa", &mut lengths).unwrap();
    assert_eq!(lengths, [1, 2, 3]);
}

#[test]
fn predicted() {
    luif!(mod grammar = ":state -> Vec<usize>;  S ::= A*  A ::= 'aa', predicted = |state, context| { state.push(context.pos()) }");
    let mut places = Vec::new();
    grammar::parse("aaaa", &mut places).unwrap();
    assert_eq!(places, [0, 2, 4]);
}

fn describe(it: Context<'_>) -> String {
    let numbers = (it.lhs(), it.rule(), it.alternative(), it.precedence());
    format!(
        "{} {:?} {numbers:?} {:?} {} {} {}",
        it.name(),
        it.variant(),
        it.span(),
        it.pos(),
        it.length(),
        it.literal()
    )
}

#[test]
fn context_accessors() {
    luif!(mod grammar = "
        S -> String ::= E
        E -> String ::= Word
          || '-' E, name = Minus, action = |context, _inner| { describe(context) }
          || E '!', action = |context, _inner| { describe(context) }
        E ::= '?', action = |context| { describe(context) }
        Word -> String ~ [a-z]+ | '_', action = |context, _text| { describe(context) }
        :discard ~ ' '");
    assert_eq!(grammar::parse(" - a ").unwrap(), r#"E Some("Minus") (2, 2, 2, Some(1)) 1..4 1 3 - a"#);
    assert_eq!(grammar::parse("a!").unwrap(), "E None (2, 2, 3, Some(0)) 0..2 0 2 a!");
    assert_eq!(grammar::parse("?").unwrap(), "E None (2, 3, 1, None) 0..1 0 1 ?");
    assert_eq!(grammar::parse("ab").unwrap(), "Word None (3, 4, 2, None) 0..2 0 2 ab");
}

#[test]
fn lua_statements() {
    let text = "local function double(it) return it .. it end\nS ::= [a-z], action = double";
    assert_eq!(outcome(&load(text), "a"), r#"(S "a")"#);
    assert_eq!(errors(text)[0], "1:1: generated Rust cannot hold a Lua statement");
}

#[test]
fn post_processing() {
    let ir: serde_json::Value = serde_json::from_str(&load("S ::= 'a'\n  | 'b'+").ir()).unwrap();
    let productions = ir["grammars"][0]["productions"].as_array().unwrap();
    let second = productions.iter().find(|production| production["origin"]["alternative"] == 2).unwrap();
    assert_eq!((&second["origin"]["line"], &second["origin"]["text"]), (&2.into(), &"'b'+".into()));
}

#[test]
fn programmatic_construction() {
    let source = Builder::new().rule(Rule::structural("S", [Item::literal("a")])).to_source().unwrap();
    assert_eq!(outcome(&luif_gen::Grammar::load(source, &luif_gen::Options::new()).unwrap(), "a"), r#"(S "a")"#);
}

#[test]
fn ambiguous_input() {
    luif!(mod grammar = "S ::= S S | 'a'");
    assert_eq!(grammar::parse_forest("aaaa", &Options::new()).unwrap().trees().count(), 5);
}

#[test]
fn locale_support() {
    let accepts = |class: &str| load(&format!("S ::= {class}")).parser().unwrap().recognize("é").is_ok();
    assert_eq!(["[%a]", r"[\w]", r"[\p{L}]"].map(accepts), [false, false, true]);
}
