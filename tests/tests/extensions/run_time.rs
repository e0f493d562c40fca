//! Grammars that are assembled, extended and evaluated at run time.

use luif::{ActionError, Context, ErrorKind, Token};
use luif_gen::builder::{Associativity, Builder, Item, Punctuation, Rule};
use luif_gen::{Grammar, Notation, Options, Semantics, Source};

use crate::{load, messages, on_both_engines, outcome};

fn build(builder: Builder) -> Grammar {
    Grammar::load(builder.to_source().unwrap(), &Options::new()).unwrap()
}

#[test]
fn text_given_to_the_builder_stays_text() {
    for text in ["'", "\\", "a' | 'b", "\n; S ::= 'x'", "\u{0}1", "’", "--", "]]", "é\r"] {
        let rule = Rule::structural("function end", [Item::literal(text), Item::class(text.chars().map(|it| it..=it))]);
        let grammar = build(Builder::new().rule(rule.display(text)));
        let input = format!("{text}{}", text.chars().next().unwrap());
        assert!(grammar.parser().unwrap().parse(&input).is_ok(), "{text:?}");
        assert!(grammar.parser().unwrap().parse("x").is_err());
    }
    let grammar = build(Builder::new().rule(Rule::structural("S", [Item::regex("\"#+\"")])));
    assert_eq!(outcome(&grammar, "\"##\""), r###"(S "\"##\"")"###);
    for name in ["", "a> ::= <b", " a", "-"] {
        let report = Builder::new().rule(Rule::structural("S", [Item::symbol(name).hidden()])).to_source().unwrap_err();
        assert_eq!(messages(&report), [format!("{name:?} cannot be a name in a grammar")]);
    }
}

#[test]
fn the_builder_has_the_notations_constructs() {
    let (power, letters) = (|| Item::symbol("Power"), Item::class(['a'..='z']).repeat(1, None));
    let arguments = power().repeat_with(0, Some(2), Item::literal(",").or(Item::literal(";")), Punctuation::Liberal);
    let call = [
        Item::literal_ignoring_case("f"),
        Item::literal("(").hidden(),
        arguments.labelled("arguments"),
        Item::literal(")"),
    ];
    let rule =
        Rule::structural("Power", [Item::symbol("Name")]).or(call).looser([power(), Item::literal("^"), power()]);
    let name = Rule::lexical("Name", [letters.except(Item::literal("no"))]).keywords(true).priority(1);
    let grammar = build(
        Builder::new().rule(name).rule(rule.assoc(Associativity::Right)).start("Power").discard(Item::literal(" ")),
    );
    assert_eq!(
        outcome(&grammar, "a ^ b ^ F(c;)"),
        r#"(Power (Power "a") "^" (Power (Power "b") "^" (Power "F" (Power "c") ")")))"#
    );
    assert!(["no", "f(a,b,c)", "f"].iter().all(|input| grammar.parser().unwrap().parse(input).is_err()));
}

#[test]
fn an_extension_can_go_first_and_add_start_rules() {
    let extend = |grammar: &Grammar, text: &str| grammar.extend(Source::new("more", text, Notation::Luif));
    let base = load("S ::= Old  Old ::= 'x'");
    let after = extend(&base, "S ::= Last  Last ::= 'x'").unwrap();
    let before =
        extend(&after, "S ::= [Old] First, priority = 1 | First, priority = 1  First ::= 'x'  :start ::= First")
            .unwrap();
    assert_eq!(
        [&base, &after, &before].map(|it| outcome(it, "x")),
        [r#"(S (Old "x"))"#, r#"(S (Old "x"))"#, r#"(S (First "x"))"#]
    );
    assert_eq!(before.parser().unwrap().count("x").unwrap().to_u64(), Some(3));
    assert_eq!(outcome(&before, "xx"), r#"(S (First "x"))"#);
    assert_eq!(before.parser_from("First").unwrap().parse("x").unwrap().to_string(), r#"(First "x")"#);
    assert_eq!(messages(&before.parser_from("Old").unwrap_err()), ["`Old` is not a start rule"]);
    let report = extend(&base, "\nS ::= Gone").unwrap_err();
    assert_eq!(
        (report.position(&report.diagnostics()[0]).unwrap().file, messages(&report)[0].as_str()),
        ("more", "2:7: `Gone` is not defined")
    );
}

#[test]
fn a_grammar_of_characters_stays_one_when_it_is_extended() {
    let base =
        Grammar::load(Source::new("base", "s ::= word 'b'  word ::= 'a'", Notation::Ebnf), &Options::new()).unwrap();
    let more = Builder::new().rule(Rule::structural("word", [Item::literal("ab")]));
    let grammar = base.extend(more.to_source().unwrap()).unwrap();
    assert!(["ab", "abb"].iter().all(|input| grammar.parser().unwrap().parse(input).is_ok()));
}

#[test]
fn a_prefix_is_the_longest_valid_one() {
    for grammar in on_both_engines("S ::= 'a'+ % ','  :discard ~ ' '") {
        let prefix = |input, offset| {
            let tree = grammar.parser().unwrap().starting_at(offset).parse_prefix(input);
            tree.map(|tree| tree.root().span().range()).map_err(|error| (error.kind(), error.column()))
        };
        assert_eq!([prefix("a, a, b", 0), prefix("a, a", 0), prefix("é a a", 2)], [Ok(0..4), Ok(0..4), Ok(3..4)]);
        assert_eq!(
            [prefix("a b", 1), prefix("é", 1)],
            [Err((ErrorKind::UnexpectedText, 3)), Err((ErrorKind::Misuse, 1))]
        );
        assert_eq!(grammar.parser().unwrap().starting_at(2).parse("b a,").unwrap_err().column(), 5);
    }
}

/// Writes down every call.
#[derive(Default)]
pub struct Recorder(pub Vec<String>);

impl Semantics<'_> for Recorder {
    type Value = String;

    fn token(&mut self, token: Token<'_>) -> Result<String, ActionError> {
        if token == "!" { Err("no".into()) } else { Ok(token.to_string()) }
    }

    fn list(&mut self, values: Vec<String>) -> Result<String, ActionError> {
        Ok(format!("[{}]", values.join(" ")))
    }

    fn rule(&mut self, context: Context<'_>, values: Vec<String>) -> Result<String, ActionError> {
        Ok(format!("{}({})", context.name(), values.join(" ")))
    }

    fn completed(&mut self, context: Context<'_>) -> Result<(), ActionError> {
        self.0.push(context.literal().to_owned());
        Ok(())
    }
}

#[test]
fn semantics_get_the_values_that_actions_would() {
    let tokens = "A ::= [a-z]  N ~ [0-9!]  Typed -> u8 ~ '#', action = f  Lua ~ '$', action = g";
    for (rule, input, expected) in [
        ("'(' A N ')'", "(a1)", "S(A(a) 1)"),
        ("A* % ',' N+", "a,b12", "S([A(a) A(b)] [1 2])"),
        ("A? N? '-'? '+'?", "1+", "S([] [1] [] [+])"),
        ("(A N)+ [ A+ ] ('+' | '-')", "a1b2cd-", "S([[A(a) 1] [A(b) 2]] -)"),
        ("(A | N N)+ sign:'+' '.'*", "a12+..", "S([A(a) [1 2]] + [. .])"),
        ("(A+ %$ ';') ** 2..3 % N", "a;b;1c;", "S([[A(a) A(b)] [A(c)]])"),
        ("N? %% ',' [A]* Typed+ Lua", "1,ab##$", "S([1] [Typed(#) Typed(#)] Lua($))"),
        ("A N", "a!", "1:1: no"),
    ] {
        for grammar in on_both_engines(&format!("S ::= {rule}  {tokens}")) {
            let value = grammar.parser().unwrap().evaluate(input, &mut Recorder::default());
            assert_eq!(value.unwrap_or_else(|error| error.to_string()), expected, "of {rule}");
        }
    }
}

#[test]
fn semantics_hear_events() {
    let word = Rule::structural("Word", [Item::class(['a'..='z']).repeat(1, None)]).completed();
    let (grammar, mut recorder) = (build(Builder::new().rule(word)), Recorder::default());
    assert_eq!(grammar.parser().unwrap().evaluate("abc", &mut recorder).unwrap(), "Word([a b c])");
    assert_eq!(recorder.0, ["a", "ab", "abc"]);
}

#[test]
fn a_limit_names_the_rule_that_is_read_in_too_many_ways() {
    let text = "F ::= Name+ Decl* '{' '}'  Decl ::= Name+ ';'  Name ~ [a-z]+  :discard ~ ' '+";
    let source = luif_gen::Source::new("g", text, luif_gen::Notation::Luif);
    let grammar = luif_gen::Grammar::load(source, &luif_gen::Options::new()).unwrap();
    let parser = grammar.parser().unwrap().with_options(luif::Options::new().max_memory(1 << 20));
    let error = parser.parse(&("a ".repeat(2000) + "; {}")).unwrap_err();
    assert!(error.message().ends_with("limit of 1048576 bytes, mostly for `Decl`"), "{error}");
}
