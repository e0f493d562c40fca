//! Each action runs once, after its children's, and only for the chosen tree.

use std::fmt::{self, Debug};

use luif::syntax::Node;
use luif::{Error, Span};

use super::{Sample, WITH_ACTIONS, details};

type Parse = fn(&str, &mut Log) -> Result<Receipt, Error>;

pub struct Specimen {
    pub sample: Sample,
    /// One for each engine.
    pub parsers: [Parse; 2],
}

/// The place of a call in the log.
#[derive(Clone, PartialEq)]
pub struct Receipt(usize);

/// No input has a `#`, so receipts can be picked out of the `Debug` text of values of any shape.
impl Debug for Receipt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}#", self.0)
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Log(Vec<Call>);

#[derive(Debug, PartialEq)]
struct Call {
    rule: &'static str,
    span: Span,
    values: String,
}

impl Log {
    pub fn add(&mut self, rule: &'static str, span: Span, values: &dyn Debug) -> Receipt {
        self.0.push(Call { rule, span, values: format!("{values:?}") });
        Receipt(self.0.len() - 1)
    }

    /// Checks that a call and those that fed it are `node`, and lists them, children first.
    fn follow(&self, index: usize, node: Node<'_>, order: &mut Vec<usize>, case: &str) {
        let call = &self.0[index];
        let received: Vec<usize> = call.values.split('#').skip(1).step_by(2).map(|it| it.parse().unwrap()).collect();
        let children: Vec<Node<'_>> = node.children().filter(|child| child.rule().is_some()).collect();
        assert_eq!((Some(call.rule), call.span, received.len()), (node.rule(), node.span(), children.len()), "{case}");
        received.into_iter().zip(children).for_each(|(index, child)| self.follow(index, child, order, case));
        order.push(index);
    }
}

#[test]
fn actions_run_once_and_children_first_for_the_chosen_tree() {
    let mut ambiguous = 0;
    for Specimen { sample, parsers } in WITH_ACTIONS {
        // The actions of hidden symbols and separators run too, though no tree shows them.
        let hides =
            sample.grammar.lines().any(|line| line.contains("::=") && (line.contains("[ ") || line.contains('%')));
        sample.for_each_input(|parser, input, case| {
            let expected = parser.parse(input);
            let [hybrid, earley] = parsers.map(|parse| {
                let mut log = Log::default();
                let outcome = parse(input, &mut log);
                assert_eq!(outcome.as_ref().err().map(details), expected.as_ref().err().map(details), "{case}");
                outcome.ok().map(|root| (root, log))
            });
            assert_eq!(hybrid, earley, "the engines' calls differ {case}");
            let (Some((Receipt(root), log)), Ok(tree)) = (hybrid, expected) else { return };
            let mut order = Vec::new();
            log.follow(root, tree.root(), &mut order, case);
            assert!(order.is_sorted_by(|earlier, later| earlier < later), "the order is {order:?} {case}");
            assert!(root + 1 == log.0.len() && (hides || order.len() == log.0.len()), "{log:?} has extra calls {case}");
            ambiguous += usize::from(parser.count(input).unwrap().to_string() != "1");
        });
    }
    assert!(ambiguous >= 10, "only {ambiguous} inputs had a tree that was not chosen");
}
