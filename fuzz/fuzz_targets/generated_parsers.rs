#![no_main]

use std::sync::LazyLock;

use luif::ErrorKind;
use luif_fuzz::{check_lossless, parse_options, summary};
use luif_gen::{Engine, Grammar, Notation, Options, Source};
use luif_generated::{calculator, json, lexicomb, luif as notation};

/// Holds a generated module to the Earley engine on the same grammar.
macro_rules! compare {
    ($input:expr, $file:literal, $options:expr, $module:ident::{$parse:ident, $recovering:ident, $lossless:ident, $complete:ident}) => {{
        static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
            let source = Source::new($file, include_str!(concat!("../../specs/", $file)), Notation::of_path($file));
            Grammar::load(source, &$options.engine(Engine::Earley)).unwrap()
        });
        let (input, options) = ($input, parse_options());
        let earley = GRAMMAR.parser().unwrap().with_options(options.clone());
        let (typed, reference) = ($module::$parse(input, &options), earley.parse(input));
        match (&typed, &reference) {
            (Err(error), _) | (_, Err(error)) if error.kind() == ErrorKind::Limit => return,
            (Ok(tree), Ok(_)) => {
                assert_eq!(format!("{:?}", tree.clone()), format!("{tree:?}"));
                assert!($module::$complete(input, &options).unwrap().is_complete);
            }
            (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::Action),
            (Err(error), Err(expected)) => assert_eq!(summary(error), summary(expected)),
            (Ok(_), Err(error)) => panic!("only Earley rejects it: {error}"),
        }
        assert_eq!($module::$recovering(input, &options).errors.is_empty(), typed.is_ok());
        let (lossless, expected) = ($module::$lossless(input, &options), earley.parse_lossless(input));
        check_lossless(&lossless, input);
        assert_eq!(format!("{:?}", lossless.tree), format!("{:?}", expected.tree));
    }};
}

// The first character chooses the grammar.
libfuzzer_sys::fuzz_target!(|text: &str| match text.split_at_checked(1) {
    Some(("j", input)) =>
        compare!(input, "json.luif", Options::new(), json::{parse_with, parse_recovering, parse_lossless, complete}),
    Some(("c", input)) =>
        compare!(input, "calculator.luif", Options::new(), calculator::{parse_with, parse_recovering, parse_lossless, complete}),
    Some(("l", input)) =>
        compare!(input, "luif.luif", Options::new(), notation::{parse_with, parse_recovering, parse_lossless, complete}),
    Some(("s", input)) => compare!(
        input, "lexicomb.ebnf", Options::new().start("script").start("stream_line"),
        lexicomb::{parse_script_with, parse_script_recovering, parse_script_lossless, complete_script}
    ),
    _ => {}
});
