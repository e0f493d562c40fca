//! A chart that opens near an error gives the same errors, repairs and tree as a chart of the whole input.

use std::fmt::Write;

use fastrand::Rng;
use luif::syntax::{Event, Tree};
use luif::{Match, Recovered, Scopes};
use luif_gen::{Engine, Grammar, LexerState, Notation, Options, Parser, Source};
use luif_oracle::{Family, Inputs};

use crate::{DECLARATIONS, FUNCTIONS, SOUND_FUNCTION, on_both_engines};

fn scale() -> u64 {
    std::env::var("LUIF_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// All that a user can see, a line for each part.
fn describe(recovered: Recovered<Tree<'_>>) -> String {
    let mut text = String::new();
    for error in &recovered.errors {
        writeln!(text, "{error:?} {:?} {:?} {:?}", error.expected(), error.labels(), error.repair()).unwrap();
    }
    for event in recovered.tree.unwrap().root().walk() {
        if let Event::Enter(node) | Event::Token(node) = event {
            writeln!(text, "{:?} {:?} {:?}", node.kind(), node.rule().or(node.token()), node.span()).unwrap();
        }
    }
    text
}

#[track_caller]
fn assert_same([hybrid, earley]: [String; 2], context: &str) {
    let difference = hybrid.lines().zip(earley.lines()).find(|(hybrid, earley)| hybrid != earley);
    assert!(hybrid == earley, "the hybrid and Earley differ: {difference:#?}\n{context}");
}

/// Copies of `sound` that are long enough for the chart to open and settle, with some words moved or lost.
fn corruptions(sound: &str) -> impl Iterator<Item = String> {
    let words: Vec<&str> = sound.split_inclusive([' ', '\n']).collect();
    (0..4 * scale()).map(move |seed| {
        let (mut random, mut text) = (Rng::with_seed(seed), words.repeat(1500 / words.len()));
        for _ in 0..random.usize(1..=4) {
            let start = random.usize(..text.len() - 2);
            let others = Vec::from_iter((0..random.usize(..3)).map(|_| words[random.usize(..words.len())]));
            text.splice(start..start + random.usize(..3), others);
        }
        text.concat()
    })
}

#[track_caller]
fn compare(rules: &str, sound: &str, equip: fn(Parser<'_>) -> Parser<'_>) {
    for edition in [1, 2] {
        let grammars = on_both_engines(rules, edition);
        let parsers = grammars.each_ref().map(|grammar| equip(grammar.parser().unwrap()));
        assert!(edition == 1 || parsers[0].parse(sound).is_ok());
        let mut errors = 0;
        for input in corruptions(sound).filter(|_| parsers[0].parse(sound).is_ok()) {
            let recovered = parsers.each_ref().map(|parser| parser.parse_lossless(&input));
            errors += recovered[0].errors.len();
            assert_same(recovered.map(describe), &input);
        }
        assert!(edition == 1 || errors >= 3);
    }
}

#[test]
fn with_brackets_and_operators() {
    compare(FUNCTIONS, SOUND_FUNCTION, |parser| parser);
    compare(DECLARATIONS, "int a ;\nint b ( ) ;\nint f ( ) {\n  int c ;\n  c ;\n}\n", |parser| parser);
}

#[test]
fn with_layout() {
    let rules = "
        :layout ~ python
        File ::= Statement*
        Statement ::= Sum NEWLINE | 'if' Sum ':' NEWLINE INDENT Statement+ DEDENT
        Sum ::= Name | '(' Sum ')' | Sum '+' Sum
        Name ~ [a-z]+, keywords = reserved
    ";
    compare(rules, "if a + b :\n  ( c +\n d )\n  if e :\n    f + g + h\ni\n", |parser| parser);
}

#[test]
fn with_several_readings_of_a_token() {
    let rules = "
        File ::= (Type Name ';' | Value ';' | 'match' Value '{' '}')*
        Type ::= Name | Name '<' Type '>'
        Value ::= Name | '(' Value ')' || Value '>>' Value || Value '<' Value | Value '>' Value
        Name ~ [a-z]+
        :discard ~ [%s]+
    ";
    compare(rules, "a < b < c >> x ;\n( a < b < c >> x ) ;\nmatch ( a ) { }\nmatch > match ;\n", |parser| parser);
}

#[test]
fn with_custom_tokens_that_keep_a_state() {
    let rules =
        "File ::= (Item* '.' | Item Item '!')*  Item ::= Tag | '(' Item* ')'  Tag ~ '#', matcher = f  :discard ~ [%s]+";
    // Every third tag takes in the blank after it, so a wrong state shows in the spans.
    compare(rules, "# ( # # ) .\n# # !\n", |parser| {
        parser.with_matchers(0, |count, _| {
            *count += 1;
            Match::Through(usize::from(*count % 3 == 0))
        })
    });
}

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

#[test]
fn with_guards_and_markers() {
    let rules = "
        Program ::= Statement*
        Statement ::= 'type' NewType ';' | Type '(' Word ')' ';' | Variable '(' Word ')' ';'
          | Open Statement* Close | With NewType Statement End
        Word ~ [a-z]+, keywords = reserved
        Type ~ Word, keywords = reserved, guard = is_type
        Variable ~ Word, keywords = reserved, guard = is_not_type
        NewType ~ Word, keywords = reserved, taken = declare
        Open ~ '{', taken = enter
        With ~ 'with', taken = enter
        Close ~ '}', taken = leave
        End ~ '', taken = leave
        :discard ~ [%s]+
    ";
    let sound = "{ type t ;\n t ( x ) ;\n with u u ( y ) ;\n u ( z ) ;\n}\nt ( x ) ;\n";
    compare(rules, sound, |parser| parser.with_lexer_state(Types::default()));
}

luif_macros::luif!(mod calls = "
    Program ::= (Call '!' | Names '?')*
    Call ::= Name '(' Name* ')'
    Names ::= Name '(' Name+ ')'
    Name ~ [a-z]+
    :discard ~ [%s]+
");

#[test]
fn a_stream_is_repaired_as_its_text_is() {
    let options = luif::Options::new();
    for input in corruptions("f ( a b ) !\ng ( c ) ?\n") {
        let tokens = calls::tokens(&input).flatten().map(|(kind, token)| (kind, token.span().range()));
        let outcomes =
            [calls::parse_tokens_recovering(&input, tokens, &options), calls::parse_recovering(&input, &options)];
        let show = |it: Recovered<calls::Program<'_>>| {
            format!(
                "{:#?} {:#?}",
                Vec::from_iter(it.errors.iter().map(|error| (error, error.repair()))),
                it.tree.unwrap()
            )
        };
        assert_same(outcomes.map(show), &input);
    }
}

#[test]
fn with_random_grammars() {
    for family in
        [Family::Plain, Family::Sequences, Family::Precedence, Family::Tokens, Family::Characters, Family::Islands]
    {
        for seed in 0..10 * scale() {
            let mut random = Rng::with_seed(seed);
            let rules = family.grammar(&mut random);
            let notation = if rules.is_ebnf { Notation::Ebnf } else { Notation::Luif };
            let load = |engine| {
                Grammar::load(Source::new("random", rules.to_string(), notation), &Options::new().engine(engine))
            };
            let grammars = [Engine::Auto, Engine::Earley].map(|engine| load(engine).unwrap());
            let options = luif::Options::new().max_recovery(2000);
            let parsers = grammars.each_ref().map(|grammar| grammar.parser().unwrap().with_options(options.clone()));
            for input in Inputs::new(&rules, random).short(4, 16) {
                assert_same(
                    parsers.each_ref().map(|it| describe(it.parse_lossless(&input))),
                    &format!("{rules}\n{input:?}"),
                );
            }
        }
    }
}
