//! The user's programs. Like the crate, they are never changed.

use luif::{ErrorKind, Options, Walk};
use luif_compatibility::{inline, pairs, text};

const RECIPE: &str = "mix 2 * (1 + 2) flour, water,\n  sift { a { fine } one } flour\nSERVE! \"warm\"\n";

macro_rules! program {
    ($($test:ident: $module:ident;)*) => {$(
        #[test]
        fn $test() {
            use luif_compatibility::$module::{self as recipe, Recipe, Step, TokenKind, Visitor};

            let (mut served, options) = (Vec::new(), Options::new().max_input(1000).max_work(100_000).max_memory(1 << 20));
            let tree: Recipe<'_> = recipe::parse(RECIPE, &mut served, 0).unwrap();
            let Step::Simple { verb, amount, things, recipe: Some(parts), span } = &tree.steps[0] else { panic!() };
            assert_eq!((verb.text(), *amount, things.len(), parts.steps.len(), span.start()), ("mix", Some(6), 2, 1, 0));
            assert!(matches!(&tree.steps[1], Step::Serve { note: Some(note), .. } if *note == "\"warm\""));
            assert_eq!((served.as_slice(), tree.clone()), ([62].as_slice(), tree.clone()));

            struct Steps(usize);
            impl<'tree, 'input: 'tree> Visitor<'tree, 'input> for Steps {
                fn enter_step(&mut self, _: &'tree Step<'input>) -> Walk {
                    self.0 += 1;
                    Walk::Children
                }
            }
            let mut steps = Steps(0);
            tree.walk(&mut steps);
            assert_eq!(steps.0, 3);

            let error = recipe::parse_with("mix 2 *", &mut served, 0, &options).unwrap_err();
            assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::UnexpectedEnd, 1, 8));
            assert!(error.expected().contains(&"a number".to_owned()));
            let error = recipe::parse_amount("4294967295 + 1", &mut served, 0).unwrap_err();
            assert_eq!((error.kind(), error.action_error().is_some()), (ErrorKind::Action, true));

            let recovered = recipe::parse_recovering("mix 2 ? flour\nstir it\n", &mut served, 0, &options);
            assert_eq!((recovered.errors.len(), recovered.tree.unwrap().steps.len()), (1, 2));
            assert_eq!(recipe::parse_lossless(RECIPE, 0, &options).tree.unwrap().to_text(), RECIPE);
            assert!(!recipe::complete("mix (", 0, &options).unwrap().is_complete);
            assert_eq!(recipe::tokens("2", 0).next().unwrap().unwrap().0, TokenKind::Number);
            let tokens = [(TokenKind::Timer, 0..4), (TokenKind::Newline, 4..4)];
            assert_eq!(recipe::parse_tokens("1:30", tokens, &mut served, &options).unwrap().span().range(), 0..4);

            let mut forest = recipe::sums::parse_forest("a-b-c", &mut served, &options).unwrap();
            assert_eq!((forest.count().unwrap().to_u64(), forest.trees().count(), forest.ambiguities().len()), (Some(2), 2, 1));
            let strict = recipe::sums::parse_with("a-b-c", &mut served, &options.strict(true));
            assert_eq!(strict.unwrap_err().kind(), ErrorKind::Ambiguous);
            assert!(recipe::sums::parse("nil", &mut served).is_err());
        }
    )*};
}

program! {
    a_stored_module: stored;
    a_build_script: recipe;
    the_macro_with_a_file: from_file;
}

#[test]
fn a_build_script_with_options() {
    assert_eq!(pairs::parse("sky IS *").unwrap().key, "sky");
    assert!(pairs::parse("none is *").is_err());
}

#[test]
fn the_macro_with_tokens_and_with_text() {
    assert_eq!(inline::parse("ab+cde").unwrap(), 5);
    assert_eq!(text::parse("1 23").unwrap().items[1], "23");
}

#[test]
fn a_grammar_at_run_time() {
    use luif_gen::builder::{Builder, Item, Rule};
    use luif_gen::{Grammar, Source};

    let source = Source::read(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/recipe.luif")).unwrap();
    let grammar = Grammar::load(source, &luif_gen::Options::new().grammar("sums")).unwrap();
    let more = Builder::new().rule(Rule::structural("Sum", [Item::literal("?")]));
    let grammar = grammar.extend(more.to_source().unwrap()).unwrap();
    assert_eq!(grammar.parser().unwrap().parse("a-?").unwrap().to_string(), r#"(Sum (Sum "a") "-" (Sum "?"))"#);
}
