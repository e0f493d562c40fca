//! Generates the grammars of `grammars/`, and a batch of random ones with the code that drives them.

mod decoration;
mod idioms;
mod large;
mod visitor;

use std::path::PathBuf;
use std::{env, fs};

use fastrand::Rng;
use luif_gen::{Engine, Grammar, Notation, Options, Report, Source};
use luif_oracle::{Family, Inputs};
use quote::quote;

const WITH_TREES: [Family; 10] = [
    Family::Sequences,
    Family::Tokens,
    Family::Characters,
    Family::Precedence,
    Family::Islands,
    Family::Sequences,
    Family::Tokens,
    Family::Characters,
    Family::Plain,
    Family::Deterministic,
];
const WITH_ACTIONS: [Family; 4] = [Family::Plain, Family::Sequences, Family::Precedence, Family::Islands];

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    for entry in fs::read_dir("grammars").unwrap() {
        luif_gen::build(entry.unwrap().path());
    }

    let (first_seed, scale) = (setting("LUIF_BATCH_SEED", 0), setting("LUIF_BATCH_SCALE", 1) as usize);
    let mut batch = Batch { folder: env::var_os("OUT_DIR").unwrap().into(), index: String::new() };
    for (name, text) in [
        ("ladder", large::ladder("::core::primitive::u8")),
        ("ladder_with_rc", large::ladder("std::rc::Rc<u8>")),
        ("ladder_with_cell", large::ladder("std::cell::Cell<u8>")),
        ("wide", large::wide()),
    ] {
        let grammar = Grammar::load(Source::new(name, text, Notation::Luif), &Options::new()).unwrap();
        fs::write(batch.folder.join(format!("{name}.rs")), grammar.generate().unwrap()).unwrap();
    }
    let seeded = |families: &'static [Family], count| (first_seed..).zip(families.iter().cycle()).take(count * scale);
    let mut trees: Vec<String> =
        seeded(&WITH_TREES, 24).map(|(seed, &family)| batch.with_tree(family, seed, 1)).collect();
    trees.extend(seeded(&WITH_TREES, 10).map(|(seed, &family)| batch.with_tree(family, seed + (1 << 32), 2)));
    trees.extend(
        seeded(&Family::SECOND_EDITION, 12).map(|(seed, &family)| batch.with_tree(family, seed + (2 << 32), 2)),
    );
    trees.extend((first_seed..).take(12 * scale).map(|seed| batch.with_idioms(seed)));
    let actions: Vec<String> =
        seeded(&WITH_ACTIONS, 12).map(|(seed, &family)| batch.with_actions(family, seed)).collect();
    let index = format!(
        "{}const WITH_TREES: &[trees::Specimen] = &[{}];\nconst WITH_ACTIONS: &[actions::Specimen] = &[{}];\n",
        batch.index,
        trees.join(",\n"),
        actions.join(",\n")
    );
    fs::write(batch.folder.join("batch.rs"), index).unwrap();
}

struct Batch {
    folder: PathBuf,
    index: String,
}

impl Batch {
    /// Returns the expression of a `trees::Specimen`.
    fn with_tree(&mut self, family: Family, seed: u64, edition: u32) -> String {
        let mut random = Rng::with_seed(seed);
        let mut grammar = family.grammar(&mut random);
        if !grammar.is_ebnf && random.bool() {
            decoration::name_literals(&mut grammar);
        }
        decoration::rename(&mut grammar, &mut random);
        let engine = if random.u8(..5) == 0 { Engine::Earley } else { Engine::Auto };
        // Edition 2 refuses two kinds of `assoc` on one level.
        let edition = if load(&grammar, &Options::new().edition(edition)).is_ok() { edition } else { 1 };
        let module = generate(&grammar, &Options::new().engine(engine).edition(edition));
        let name = self.add_module(format!("tree_{seed}"), &format!("{module}{}", visitor::tracer(&module)));
        let (sample, literals) = (sample(&grammar, edition, random), decoration::literals(&grammar));
        format!("trees::Specimen {{ sample: {sample}, literals: &{literals:?}, trace: {name}::trace }}")
    }

    /// The same, for a grammar of edition 2's idioms.
    fn with_idioms(&mut self, seed: u64) -> String {
        let text = idioms::grammar(seed as usize, &mut Rng::with_seed(seed));
        let loaded = Grammar::load(Source::new("random", &text, Notation::Luif), &Options::new());
        let grammar = loaded.unwrap_or_else(|report| panic!("{text}\n{report}"));
        let module = grammar.generate().unwrap_or_else(|report| panic!("{text}\n{report}"));
        let name = self.add_module(format!("idioms_{seed}"), &format!("{module}{}", visitor::tracer(&module)));
        let inputs = [4, 12, 30].into_iter().flat_map(|size| grammar.samples(seed, size).unwrap().take(15).flatten());
        let sample = quote!(Sample { grammar: #text, is_ebnf: false, edition: 2, inputs: &[#(#inputs),*] });
        format!(
            "trees::Specimen {{ sample: {sample}, literals: &{:?}, trace: {name}::trace }}",
            idioms::literals(&text)
        )
    }

    /// Returns the expression of an `actions::Specimen`.
    fn with_actions(&mut self, family: Family, seed: u64) -> String {
        let mut random = Rng::with_seed(seed);
        let mut grammar = family.grammar(&mut random);
        decoration::rename_rules(&mut grammar, &mut random);
        decoration::add_actions(&mut grammar);
        let [hybrid, earley] = [("hybrid", Engine::Auto), ("earley", Engine::Earley)].map(|(name, engine)| {
            self.add_module(format!("{name}_{seed}"), &generate(&grammar, &Options::new().engine(engine)))
        });
        let sample = sample(&grammar, 1, random);
        format!("actions::Specimen {{ sample: {sample}, parsers: [{hybrid}::parse, {earley}::parse] }}")
    }

    fn add_module(&mut self, name: String, text: &str) -> String {
        fs::write(self.folder.join(format!("{name}.rs")), text).unwrap();
        self.index += &format!("luif::include_parser!(mod {name});\n");
        name
    }
}

fn load(grammar: &luif_oracle::Grammar, options: &Options) -> Result<Grammar, Report> {
    let notation = if grammar.is_ebnf { Notation::Ebnf } else { Notation::Luif };
    Grammar::load(Source::new("random", grammar.to_string(), notation), options)
}

fn generate(grammar: &luif_oracle::Grammar, options: &Options) -> String {
    load(grammar, options).and_then(|loaded| loaded.generate()).unwrap_or_else(|report| panic!("{grammar}\n{report}"))
}

fn sample(grammar: &luif_oracle::Grammar, edition: u32, random: Rng) -> String {
    let mut source = Inputs::new(grammar, random);
    let (text, is_ebnf, inputs) =
        (grammar.to_string(), grammar.is_ebnf, [source.short(30, 20), source.long()].concat());
    quote!(Sample { grammar: #text, is_ebnf: #is_ebnf, edition: #edition, inputs: &[#(#inputs),*] }).to_string()
}
