//! Seeded grammars, and what a parser makes of an input.

use std::fmt::{self, Write};

use fastrand::Rng;
use luif::syntax::{Event, Tree};
use luif_gen::{Engine, Grammar, Notation, Options, Source};
use luif_oracle::{Family, Inputs};

pub struct Case {
    seed: u64,
    pub grammar: luif_oracle::Grammar,
    pub inputs: Inputs,
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

pub fn cases(family: Family, count: u64) -> impl Iterator<Item = Case> {
    (setting("LUIF_SEED", 0)..).take((count * setting("LUIF_SCALE", 1)) as usize).map(move |seed| {
        let mut random = Rng::with_seed(seed);
        let grammar = family.grammar(&mut random);
        Case { seed, inputs: Inputs::new(&grammar, random), grammar }
    })
}

impl Case {
    pub fn load(&self, engine: Engine) -> Grammar {
        let notation = if self.grammar.is_ebnf { Notation::Ebnf } else { Notation::Luif };
        let source = Source::new("random", self.grammar.to_string(), notation);
        Grammar::load(source, &Options::new().engine(engine)).unwrap_or_else(|report| panic!("{self}\n{report}"))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "LUIF_SEED={}\n{}", self.seed, self.grammar)
    }
}

/// Says which case was running when the product itself panicked.
impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the case of {self}");
        }
    }
}

/// A tree with its spans, as the oracle writes it.
pub fn outline(tree: &Tree<'_>) -> String {
    let mut text = String::new();
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => write!(text, " ({} {:?}", node.rule().unwrap(), node.span()),
            Event::Token(token) => write!(text, " <{:?}>", token.span()),
            Event::Leave(_) => write!(text, ")"),
        }
        .unwrap();
    }
    text.split_off(1)
}
