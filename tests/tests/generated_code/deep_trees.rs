//! Nothing that is done to a tree takes stack in proportion to its depth.

use std::fmt::{self, Debug, Write};

use luif::Token;
use luif_macros::luif;

const DEPTH: usize = 1_000_000;

luif!(mod sums = "Sum ::= Digit || Sum '^' Sum, assoc = right || Sum '+' Sum  Digit ~ [0-9]");
luif!(mod lists = "List ::= '[' List* ']' Digit?  Digit ~ [0-9]");
luif!(mod mixed = "
    A ::= Digit | B
    B ::= '(' (A ',' | C)* ')'
    C ::= '!' A?
    Digit ~ [0-9]
", engine = "earley");

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Counts tokens when it visits, and opening braces when it is written to.
#[derive(Default)]
struct Counter(usize);

impl Write for Counter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += usize::from(text.contains('{'));
        Ok(())
    }
}

macro_rules! count_tokens_of {
    ($($module:ident),*) => {$(
        impl<'tree, 'input: 'tree> $module::Visitor<'tree, 'input> for Counter {
            fn token(&mut self, _: &Token<'_>) {
                self.0 += 1;
            }
        }
    )*};
}
count_tokens_of!(sums, lists, mixed);

/// `other` differs from `tree` only at the bottom. Returns how many structs were printed.
fn exercise<Tree: Clone + Debug + PartialEq>(tree: Tree, other: Tree) -> usize {
    assert!(tree != other);
    drop(other);
    assert!(tree.clone() == tree);
    let mut printed = Counter::default();
    write!(printed, "{tree:?}").unwrap();
    printed.0
}

#[test]
fn deep_through_boxes_on_the_left() {
    on_a_small_stack(|| {
        let [input, other] = ["1", "2"].map(|first| first.to_owned() + &"+1".repeat(DEPTH));
        let (tree, mut tokens) = (sums::parse(&input).unwrap(), Counter::default());
        tree.walk(&mut tokens);
        assert_eq!((tokens.0, exercise(tree, sums::parse(&other).unwrap())), (DEPTH + 1, DEPTH));
    });
}

#[test]
fn deep_through_boxes_on_the_right() {
    on_a_small_stack(|| {
        let input = "1^".repeat(DEPTH) + "1";
        let (tree, mut tokens) = (sums::parse(&input).unwrap(), Counter::default());
        tree.walk(&mut tokens);
        assert_eq!(tokens.0, DEPTH + 1);
    });
}

#[test]
fn deep_through_lists() {
    on_a_small_stack(|| {
        let [input, other] = ["1", "2"].map(|digit| "[".repeat(DEPTH) + "]" + digit + &"]".repeat(DEPTH - 1));
        let (tree, mut tokens) = (lists::parse(&input).unwrap(), Counter::default());
        tree.walk(&mut tokens);
        assert_eq!((tokens.0, exercise(tree, lists::parse(&other).unwrap())), (1, DEPTH));
    });
}

#[test]
fn deep_through_several_types_from_the_earley_engine() {
    on_a_small_stack(|| {
        // Each repeat is four nodes deep.
        let repeats = DEPTH / 20;
        let [input, other] = ["1", "2"].map(|digit| "(!".repeat(repeats) + digit + &")".repeat(repeats));
        let (tree, mut tokens) = (mixed::parse(&input).unwrap(), Counter::default());
        tree.walk(&mut tokens);
        assert_eq!((tokens.0, exercise(tree, mixed::parse(&other).unwrap())), (1, 2 * repeats));
    });
}

#[test]
fn a_deep_tree_is_dropped_when_its_input_is_rejected() {
    on_a_small_stack(|| {
        let error = sums::parse(&("1+".repeat(DEPTH) + "?")).unwrap_err();
        assert_eq!(error.span().start(), 2 * DEPTH);
    });
}

#[test]
fn an_untyped_tree_can_be_as_deep() {
    on_a_small_stack(|| {
        let source = luif_gen::Source::new("deep", "List ::= '[' List? ']'", luif_gen::Notation::Luif);
        let grammar = luif_gen::Grammar::load(source, &luif_gen::Options::new()).unwrap();
        let input = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
        let text = grammar.parser().unwrap().parse(&input).unwrap().to_string();
        assert_eq!(text.matches("(List").count(), DEPTH);
    });
}
