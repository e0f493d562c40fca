//! Each limit, and the inputs that bring other parsers down.

use luif::{ErrorKind, Options};
use luif_gen::{Engine, Grammar, Notation, Source};

use crate::load;

fn refusal(grammar: &str, notation: Notation, options: &luif_gen::Options) -> String {
    Grammar::load(Source::new("test", grammar, notation), options).unwrap_err().diagnostics()[0].message().to_owned()
}

fn limit_met(grammar: &str, input: &str, options: Options) -> String {
    let error = load(grammar).parser().unwrap().with_options(options).recognize(input).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    error.message().to_owned()
}

const AMBIGUOUS: &str = "S ::= S S S | S S | 'a'";

#[test]
fn on_a_parse() {
    let input = "a".repeat(20_000);
    assert!(limit_met(AMBIGUOUS, &input, Options::new().max_input(100)).ends_with("`max_input` limit of 100"));
    assert!(limit_met(AMBIGUOUS, &input, Options::new().max_work(1000)).contains("`max_work` limit of 1000 "));
    assert!(limit_met(AMBIGUOUS, &input, Options::new().max_memory(100_000)).contains("`max_memory` limit of 100000 "));
}

#[test]
fn on_a_tree_of_empty_symbols_that_doubles_at_each_level() {
    let rules: String = (0..60).map(|level| format!("N{level} ::= N{0} N{0}\n", level + 1)).collect();
    let grammar = format!("{rules}N60 ::=");
    assert!(limit_met(&grammar, "", Options::new().max_memory(1 << 20)).contains("`max_memory`"));
}

#[test]
fn on_nesting() {
    let (plain, deep) = (luif_gen::Options::new(), 100_000);
    for (opening, closing, notation) in
        [("(", ")", Notation::Luif), ("[ ", " ]", Notation::Luif), ("(", ")", Notation::Ebnf)]
    {
        let grammar = format!("S ::= {}'a'{}", opening.repeat(deep), closing.repeat(deep));
        assert!(refusal(&grammar, notation, &plain).contains("`max_nesting` limit of 100"));
    }
    assert!(
        refusal("S ::= ((('a')))", Notation::Luif, &plain.clone().max_nesting(2)).contains("`max_nesting` limit of 2")
    );
    let chain: String = (0..2000).map(|level| format!("t{level} ~ 'a' t{}?\n", level + 1)).collect();
    assert!(refusal(&format!("S ::= t0\n{chain}t2000 ~ 'b'"), Notation::Luif, &plain).contains("`max_nesting`"));
}

#[test]
fn on_repetition() {
    let few = luif_gen::Options::new().max_repetition(10);
    for grammar in ["S ::= 'a' ** 11", "S ::= r\"a{2,11}\"", "S ::= 'a' ** 99999999999999999999..*"] {
        assert!(refusal(grammar, Notation::Luif, &few).contains("`max_repetition` limit of 10"));
    }
}

#[test]
fn on_an_automaton() {
    let small = luif_gen::Options::new().max_automaton(1 << 20);
    assert!(
        refusal("S ::= t\nt ~ [ab]* 'a' [ab] ** 40", Notation::Luif, &small)
            .contains("`max_automaton` limit of 1048576")
    );
}

/// A chart over the whole body would not fit in this much memory.
#[test]
fn the_chart_closes_after_an_ambiguous_start() {
    let input = format!("##{}", "(x)".repeat(20_000));
    for start in [
        "Marks Body\nMarks ::= '#' | '#' '#' | Marks Marks",
        "'#'* '#'* Body",
        "A Body | B Body\nA ::= '#' '#'\nB ::= '#'+",
    ] {
        let grammar = load(&format!("Document ::= {start}\nBody ::= ('(' 'x' ')')+"));
        let parser = grammar.parser().unwrap().with_options(Options::new().max_memory(50_000));
        assert_eq!(parser.recognize(&input).map_err(|error| error.to_string()), Ok(()), "{start}");
    }
}

/// With no work allowed beyond the part that grows with the input, only a linear parse gets through.
#[test]
fn long_inputs_take_linear_work() {
    let length = 100_000;
    for (grammar, input) in [
        ("E ::= '1' || E '+' E", "1+".repeat(length) + "1"),
        ("S ::= 'a' S | 'a'", "a".repeat(length)),
        ("S ::= 'a' S N | 'a'\nN ::=", "a".repeat(length)),
        ("S ::= A 'x' 'a' S | B 'x' 'b' S |\nA ::= 'c'\nB ::= 'c'", "cxa".repeat(length)),
        ("S ::= Item S | Item\nItem ::= 'a' | 'a'", "a".repeat(length)),
        ("S ::= ('a' | long)+\nlong ~ 'a'+ 'b'", "a".repeat(length)),
        ("S ::= '(' S ')' |", "(".repeat(length) + &")".repeat(length)),
    ] {
        for engine in [Engine::Auto, Engine::Earley] {
            let loaded =
                Grammar::load(Source::new("test", grammar, Notation::Luif), &luif_gen::Options::new().engine(engine))
                    .unwrap();
            let tree = loaded.parser().unwrap().with_options(Options::new().max_work(0)).parse(&input);
            assert_eq!(tree.map(|tree| tree.root().span().len()).ok(), Some(input.len()), "{grammar} on {engine:?}");
        }
    }
}

#[test]
fn a_long_nested_comment_takes_memory_only_for_its_depth() {
    let text = "S ::= 'a'  :discard ~ C  C ~ '(*' (Text | C)* '*'+ ')'  Text ~ [^(*] | '*'+ [^*)] | '(' [^*]";
    let source = luif_gen::Source::new("comments", text, luif_gen::Notation::Luif);
    let grammar = luif_gen::Grammar::load(source, &luif_gen::Options::new()).unwrap();
    let parser = grammar.parser().unwrap().with_options(luif::Options::new().max_memory(10_000));
    assert!(parser.parse(&format!("(* (* {} *) *)a", "a * (b) ".repeat(10_000))).is_ok());
}
