//! A forest has as many trees as it counts, all different, and `evaluate` sees the tree that `parse` gives.

use std::collections::HashSet;

use luif::syntax::Event;
use luif::{ActionError, Context, Token};
use luif_gen::{Engine, Semantics};
use luif_oracle::Family;

use crate::cases::{cases, outline};

/// The span of each rule, children first.
struct Spans(Vec<luif::Span>);

impl Semantics<'_> for Spans {
    type Value = ();

    fn token(&mut self, _: Token<'_>) -> Result<(), ActionError> {
        Ok(())
    }

    fn list(&mut self, _: Vec<()>) -> Result<(), ActionError> {
        Ok(())
    }

    fn rule(&mut self, context: Context<'_>, _: Vec<()>) -> Result<(), ActionError> {
        self.0.push(context.span());
        Ok(())
    }
}

fn check(family: Family, count: u64) {
    const MOST: usize = 100;
    let (mut ambiguous, mut all_different) = (0, 0);
    for mut case in cases(family, count) {
        let grammar = case.load(Engine::Auto);
        let parser = grammar.parser().unwrap();
        for input in case.inputs.short(8, 8) {
            let Ok(preferred) = parser.parse(&input) else { continue };
            let mut forest = parser.parse_forest(&input).unwrap();
            let counted = forest.count().unwrap().to_u64().map_or(MOST, |count| count.min(MOST as u64) as usize);
            let trees: Vec<String> = forest.trees().take(MOST).map(|tree| outline(&tree.unwrap())).collect();
            assert_eq!((trees.len(), &trees[0]), (counted, &outline(&preferred)), "on {input:?}");
            assert_eq!(forest.ambiguities().is_empty(), counted == 1, "on {input:?}");
            ambiguous += u64::from(counted > 1);
            all_different += u64::from(counted > 1 && trees.iter().collect::<HashSet<_>>().len() == counted);

            let mut spans = Spans(Vec::new());
            parser.evaluate(&input, &mut spans).unwrap();
            let left = preferred
                .root()
                .walk()
                .filter_map(|it| if let Event::Leave(node) = it { Some(node.span()) } else { None });
            // Hidden rules have values too, though no nodes.
            let mut evaluated = spans.0.into_iter();
            assert!(left.into_iter().all(|span| evaluated.any(|other| other == span)), "on {input:?}");
        }
    }
    // Trees that differ only in an alternative's number, or inside a sequence, print alike.
    assert!(all_different > ambiguous / 10 && ambiguous > count / 10, "{all_different} of {ambiguous}");
}

#[test]
fn plain_bnf() {
    check(Family::Plain, 200);
}

#[test]
fn groups_and_sequences() {
    check(Family::Sequences, 200);
}

#[test]
fn precedence() {
    check(Family::Precedence, 100);
}
