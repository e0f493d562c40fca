//! Tokens with several readings take polynomial work, though the readings of a whole input double with each.

use luif::ErrorKind;
use luif_gen::{Engine, Grammar, Notation, Options, Source};

/// Checks that `valid` is accepted and `invalid` is not, by both engines, with `steps` of work for each byte.
#[track_caller]
fn check(grammar: &str, valid: &str, invalid: &str, steps: usize) {
    for engine in [Engine::Auto, Engine::Earley] {
        let source = Source::new("test.luif", grammar, Notation::Luif);
        let grammar = Grammar::load(source, &Options::new().edition(2).engine(engine)).unwrap();
        let options = luif::Options::new().max_work((steps * valid.len()) as u64);
        let parser = grammar.parser().unwrap().with_options(options);
        assert_eq!(parser.parse(valid).map(drop).map_err(|error| error.to_string()), Ok(()), "{engine:?}");
        let error = parser.parse(invalid).unwrap_err();
        assert_ne!(error.kind(), ErrorKind::Limit, "{engine:?}");
        assert_eq!(error.span().start(), invalid.find('?').unwrap_or(invalid.len()), "{engine:?}");
    }
}

const LENGTH: usize = 2000;
/// The steps for each byte that stand for linear work.
const LINEAR: usize = 200;

#[test]
fn in_a_sequence() {
    for (grammar, sign) in [("S ::= ('a' | 'aa')* 'b'", "a"), ("S ::= ('+' | '++')* 'b'", "+")] {
        let run = sign.repeat(LENGTH);
        check(grammar, &format!("{run}b"), &format!("{run}?"), LINEAR);
    }
}

#[test]
fn in_right_recursion() {
    for (grammar, sign) in [("S ::= 'a' S | 'aa' S | 'b'", "a"), ("S ::= '+' S | '++' S | 'b'", "+")] {
        let run = sign.repeat(LENGTH);
        check(grammar, &format!("{run}b"), &format!("{run}?"), LINEAR);
    }
}

#[test]
fn between_operands() {
    let grammar = "E ::= 'x' || '&' E || E '&' E || E '&&' E";
    let chain = "x&&".repeat(LENGTH / 3);
    check(grammar, &format!("{chain}x"), &chain, LINEAR);
}

#[test]
fn soft_keywords_that_are_names_only_at_the_end() {
    let grammar = "S ::= ('do' | Name)* ';' | Name* '!'  Name ~ [a-z]+, keywords = soft  :discard ~ ' '";
    let words = "do ".repeat(LENGTH / 3);
    check(grammar, &format!("{words}!"), &format!("{words}?"), LINEAR);
}

/// Only the closing signs tell how the opening ones are read, so no two readings have the same future.
#[test]
fn readings_that_never_come_together() {
    let grammar = "S ::= '<' S '.' | '<<' S ':' | 'x'";
    let (opening, closing) = ("<".repeat(60), ".:".repeat(20));
    check(grammar, &format!("{opening}x{closing}"), &format!("{opening}x{closing}?"), 20_000);
}
