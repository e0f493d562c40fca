//! Guards, `taken` functions and markers, on both engines.

use luif::Scopes;
use luif_gen::{Engine, Grammar, LexerState, Notation, Options, Source};

const BLOCKS: &str = r"
    Program ::= Statement*
    Statement ::= 'type' NewType ';' | Declaration | Call | Open Statement* Close | With NewType Statement End
      | Call '!' | Maybe NewType '?' | Maybe Variable '!'
    Declaration ::= Type '(' Word ')' ';'
    Call ::= Variable '(' Word ')' ';'
    Word ~ [a-z]+, keywords = reserved
    Type ~ Word, keywords = reserved, guard = is_type
    Variable ~ Word, keywords = reserved, guard = is_not_type
    NewType ~ Word, keywords = reserved, taken = declare
    Open ~ '{', taken = enter
    With ~ 'with', taken = enter
    Maybe ~ 'maybe'
    Close ~ '}', taken = leave
    End ~ '', taken = leave
    :discard ~ [ \n]+
";

#[derive(Clone, Default, PartialEq)]
struct Types(Scopes<()>);

impl LexerState for Types {
    fn guard(&self, token: &str, text: &str) -> bool {
        self.0.get(text).is_some() == (token == "Type")
    }

    fn taken(&mut self, token: &str, text: &str) {
        match token {
            "NewType" => self.0.declare(text, ()),
            "Open" | "With" => self.0.enter(),
            _ => self.0.leave(),
        }
    }
}

fn grammars(edition: u32) -> [Grammar; 2] {
    let load = |engine| {
        Grammar::load(Source::new("blocks", BLOCKS, Notation::Luif), &Options::new().edition(edition).engine(engine))
    };
    [Engine::Auto, Engine::Earley].map(|engine| load(engine).unwrap())
}

/// A letter for each declaration and call, or else the error.
fn outline(grammars: &[Grammar; 2], input: &str) -> String {
    let [fast, earley] = grammars.each_ref().map(|grammar| {
        match grammar.parser().unwrap().with_lexer_state(Types::default()).parse(input) {
            Ok(tree) => tree.to_string(),
            Err(error) => format!("{error}; {}", error.help().unwrap_or_default()),
        }
    });
    assert_eq!(fast, earley);
    if !fast.starts_with('(') {
        return fast;
    }
    fast.split('(')
        .filter(|part| part.starts_with("Declaration") || part.starts_with("Call"))
        .map(|it| &it[..1])
        .collect()
}

#[test]
fn a_guard_sees_what_is_declared_in_scope_in_either_edition() {
    for grammars in [grammars(1), grammars(2)] {
        assert_eq!(outline(&grammars, "t(x); type t; t(x); u(x);"), "CDC");
        assert_eq!(outline(&grammars, "{ type t; { t(x); } t(x); } t(x);"), "DDC");
        assert_eq!(outline(&grammars, "with t t(x); t(x);"), "DC");
        assert_eq!(outline(&grammars, "with t with u { t(x); u(x); } u(x); t(x);"), "DDCC");
        assert_eq!(outline(&grammars, "with t u(x);! t(x); with t t(x);"), "CCD");
    }
}

#[test]
fn a_reading_that_loses_declares_nothing() {
    let grammars = grammars(2);
    assert_eq!(outline(&grammars, "maybe t? t(x);"), "D");
    assert_eq!(outline(&grammars, "maybe t! t(x);"), "C");
}

#[test]
fn any_number_of_scopes_can_end_at_one_place() {
    let input = "with t ".repeat(300) + "t(x); t(x);";
    assert_eq!(outline(&grammars(2), &input), "DC");
}

#[test]
fn a_marker_is_in_no_tree_and_no_span() {
    for grammar in grammars(2) {
        let parser = grammar.parser().unwrap().with_lexer_state(Types::default());
        let input = "with t t(x);  \n t(x);";
        let tree = parser.parse(input).unwrap();
        let first = tree.root().children().next().unwrap();
        assert_eq!((first.text(), first.children().len()), ("with t t(x);", 3));
        assert_eq!(parser.parse_lossless(input).tree.unwrap().to_text(), input);
        assert_eq!(parser.count(input).unwrap().to_u64(), Some(1));
    }
}

#[test]
fn an_error_says_that_a_guard_refused_and_names_no_marker() {
    let grammars = grammars(1);
    assert!(!outline(&grammars, "with t u(x); )").contains("End"));
    let text = "S ::= Type  Type ~ [a-z]+, guard = is_type, display = 'a type'";
    let grammar = Grammar::load(Source::new("g", text, Notation::Luif), &Options::new()).unwrap();
    let error = grammar.parser().unwrap().with_lexer_state(Types::default()).parse("size").unwrap_err();
    assert_eq!(error.help().unwrap(), "the text before does not make `size` a type");
}

#[test]
fn scopes_stay_balanced_through_a_repair() {
    for grammar in grammars(2) {
        let parser = grammar.parser().unwrap().with_lexer_state(Types::default());
        let recovered = parser.parse_recovering("with t t(x t(y); { type u; u(x) } u(x);");
        let tree = recovered.tree.unwrap().to_string();
        assert_eq!((recovered.errors.len(), tree.matches("(Declaration").count()), (2, 2), "{tree}");
    }
}

#[test]
fn a_marker_that_can_repeat_for_ever_does_not() {
    for engine in [Engine::Auto, Engine::Earley] {
        let text = ":edition 2  S ::= 'a' End* 'b'  End ~ '', taken = leave";
        let grammar = Grammar::load(Source::new("g", text, Notation::Luif), &Options::new().engine(engine)).unwrap();
        let parser = grammar.parser().unwrap().with_lexer_state(Types::default());
        assert!(parser.parse("ab").is_ok());
        assert_eq!(parser.parse("ac").unwrap_err().to_string(), "1:2: expected `b`, found `c`");
    }
}
