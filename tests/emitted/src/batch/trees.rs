//! A typed tree has the nodes, tokens and spans of the untyped one.

use std::fmt::Debug;

use luif::syntax::{Event, Tree};
use luif::{Error, Options, Span, Token, Walk};

use super::{Sample, WITH_TREES, details};

pub struct Specimen {
    pub sample: Sample,
    /// In lower case.
    pub literals: &'static [&'static str],
    pub trace: fn(&str, &Options) -> Result<Trace, Error>,
}

#[derive(Clone, Debug, PartialEq)]
enum Step {
    Enter(String, Span),
    Token(String, Span),
    Leave(Span),
}

/// What a visitor saw, but for the nodes of groups.
pub struct Trace {
    /// The rules of each type. In a grammar of characters, the others are tokens.
    rules: &'static [&'static [&'static str]],
    steps: Vec<Step>,
}

impl Trace {
    pub fn new(rules: &'static [&'static [&'static str]]) -> Self {
        Self { rules, steps: Vec::new() }
    }

    pub fn enter(&mut self, rule: &str, span: Span) -> Walk {
        self.steps.push(Step::Enter(rule.to_owned(), span));
        Walk::Children
    }

    pub fn leave(&mut self, span: Span) {
        self.steps.push(Step::Leave(span));
    }

    pub fn add_token(&mut self, token: &Token<'_>) {
        self.steps.push(Step::Token(token.to_string(), token.span()));
    }
}

pub fn check_clone(tree: &(impl Clone + Debug + PartialEq)) {
    let copy = tree.clone();
    assert_eq!(&copy, tree);
    assert_eq!(format!("{copy:?}"), format!("{tree:?}"));
}

/// Each node has the name of the first rule of its type.
fn untyped_steps(tree: &Tree<'_>, rules: &[&[&str]]) -> Vec<Step> {
    let first_of = |rule: &str| rules.iter().find(|rules| rules.contains(&rule)).map(|rules| rules[0].to_owned());
    let step = |event| match event {
        Event::Token(token) => Some(Step::Token(token.text().to_owned(), token.span())),
        Event::Enter(node) | Event::Leave(node) if first_of(node.rule()?).is_none() => None,
        Event::Enter(node) => Some(Step::Enter(first_of(node.rule()?)?, node.span())),
        Event::Leave(node) => Some(Step::Leave(node.span())),
    };
    tree.root().walk().filter_map(step).collect()
}

/// A typed tree may leave a literal out, and may have one token for a group of nothing but literals
/// and hidden symbols. All else must be the same.
fn compare(specimen: &Specimen, typed: &[Step], untyped: &[Step], input: &str, case: &str) {
    let is_literal = |text: &str| {
        // In a grammar of characters, literals side by side are one.
        let is_spelled = || text.chars().all(|part| specimen.literals.iter().any(|literal| literal.contains(part)));
        specimen.literals.contains(&text.to_lowercase().as_str()) || specimen.sample.is_ebnf && is_spelled()
    };
    let is_required = |step: &&Step| !matches!(step, Step::Token(text, _) if is_literal(text));
    let required: Vec<&Step> = untyped.iter().filter(is_required).collect();
    let (mut position, mut kept) = (0, Vec::new());
    for step in typed {
        let Step::Token(text, span) = step else {
            kept.push(step);
            continue;
        };
        assert!(position <= span.start() && *text == input[span.range()], "{step:?} is out of place {case}");
        position = span.end();
        let overlaps = |other: &&Step| matches!(other, Step::Token(_, other) if other.start().max(span.start()) < other.end().min(span.end()));
        kept.extend((required.contains(&step) || required.iter().any(overlaps)).then_some(step));
    }
    assert_eq!(kept, required, "the typed tree (left) differs {case}");
}

/// Edition 2 has no node for a rung or a part of a list inside another of its type, nor for what is only a name.
/// This takes out each node of those kinds that `typed` lacks.
fn without_merged_nodes(untyped: &[Step], typed: &[Step]) -> Vec<Step> {
    let mut nodes = typed.iter().filter(|step| matches!(step, Step::Enter(..))).peekable();
    let (mut kept, mut open) = (Vec::new(), Vec::new());
    for step in untyped {
        let is_kept = match step {
            Step::Token(..) => true,
            Step::Leave(_) => open.pop().is_some_and(|(_, is_kept)| is_kept),
            Step::Enter(rule, span) => {
                let is_inside_own = open.last().is_some_and(|&(parent, _)| parent == rule);
                let is_one_token = untyped.iter().any(|it| matches!(it, Step::Token(_, token) if token == span));
                let is_kept = nodes.next_if_eq(&step).is_some() || !(is_inside_own || is_one_token);
                open.push((rule, is_kept));
                is_kept
            }
        };
        if is_kept {
            kept.push(step.clone());
        }
    }
    kept
}

#[test]
fn generated_parsers_agree_with_the_run_time_parser() {
    let mut outcomes = [0, 0];
    for specimen in WITH_TREES {
        specimen.sample.for_each_input(|parser, input, case| {
            for options in [Options::new(), Options::new().strict(true)] {
                let (typed, untyped) =
                    ((specimen.trace)(input, &options), parser.clone().with_options(options).parse(input));
                assert_eq!(typed.as_ref().err().map(details), untyped.as_ref().err().map(details), "{case}");
                outcomes[usize::from(typed.is_ok())] += 1;
                if let (Ok(typed), Ok(untyped)) = (typed, untyped) {
                    let mut untyped = untyped_steps(&untyped, typed.rules);
                    if specimen.sample.edition == 2 {
                        untyped = without_merged_nodes(&untyped, &typed.steps);
                    }
                    compare(specimen, &typed.steps, &untyped, input, case);
                }
            }
        });
    }
    assert!(outcomes.iter().all(|&inputs| inputs > 200), "the cases are one-sided: {outcomes:?}");
}
