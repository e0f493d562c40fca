//! What the fuzz targets check.

use luif::syntax::Tree;
use luif::{Error, Recovered};
use luif_gen::{Engine, Grammar, Notation, Options, Parser, Source};

/// Parts a grammar from an input for it.
const DIVIDER: &str = "\n%%%\n";

/// Limits that keep each run short, so that the fuzzer spends its time on variety.
pub fn parse_options() -> luif::Options {
    luif::Options::new().max_work(200_000).max_memory(16 << 20).max_recovery(2000)
}

/// All that must be the same about an error, whichever engine found it.
pub fn summary(error: &Error) -> String {
    format!("{:?} {:?} {error} {:?}", error.kind(), error.span(), error.expected())
}

/// Any text gives a grammar or messages. A grammar gives valid Rust, and parses alike on both engines.
pub fn check_grammar(text: &str, notation: Notation) {
    let (grammar, input) = text.split_once(DIVIDER).unwrap_or((text, ""));
    let load = |engine| {
        let options = Options::new().max_automaton(1 << 16).max_repetition(2000).engine(engine);
        Grammar::load(Source::new("grammar", grammar, notation), &options)
    };
    let grammar = match load(Engine::Auto) {
        Ok(grammar) => grammar,
        Err(report) => return assert!(report.to_string().contains("error")),
    };
    assert_eq!(grammar.warnings().to_string().is_empty(), grammar.warnings().diagnostics().is_empty());
    if let Err(report) = grammar.generate() {
        assert!(!report.to_string().contains("not valid Rust"), "{report}");
    }
    let earley = load(Engine::Earley).expect("the engine does not change what is an error");
    let (Ok(hybrid), Ok(earley)) = (grammar.parser(), earley.parser()) else { return };
    let [hybrid, earley] = [hybrid, earley].map(|parser| parser.with_options(parse_options()));
    if let (Some(hybrid), Some(earley)) = (outcome(&hybrid, input), outcome(&earley, input)) {
        assert_eq!(hybrid, earley);
    }
    check_lossless(&hybrid.parse_lossless(input), input);
    if let (Ok(tree), Ok(mut forest)) = (hybrid.parse(input), hybrid.parse_forest(input)) {
        assert!(
            forest.trees().next().is_some_and(|first| first.is_err() || first.unwrap().to_string() == tree.to_string())
        );
        assert_eq!(forest.ambiguities().is_empty(), forest.trees().nth(1).is_none());
        assert!(hybrid.complete(input).is_ok_and(|completion| completion.is_complete));
    } else if let Err(error) = hybrid.complete(input) {
        assert!(error.span().end() <= input.len());
    }
    assert!(grammar.tokens(input).count() <= 4 * input.len() + 20);
    // Only some inputs, since the search can take most of a second.
    if input.starts_with('?') {
        assert!(!grammar.analyze().to_string().is_empty());
    }
}

/// The tree or the error, unless a limit was met.
fn outcome(parser: &Parser<'_>, input: &str) -> Option<String> {
    match parser.parse(input) {
        Ok(tree) => Some(tree.to_string()),
        Err(error) => (error.kind() != luif::ErrorKind::Limit).then(|| summary(&error)),
    }
}

/// A lossless tree prints back to its input, and every error can be drawn.
pub fn check_lossless(recovered: &Recovered<Tree<'_>>, input: &str) {
    match &recovered.tree {
        Some(tree) => assert_eq!(tree.to_text(), input),
        None => assert!(recovered.errors.iter().any(|error| error.kind() == luif::ErrorKind::Limit)),
    }
    for error in recovered.errors.iter().take(3) {
        assert!(error.render("input", input).starts_with("error"));
        assert!(luif_gen::Report::of_input("input", input, error).to_string().starts_with("error"));
    }
}
