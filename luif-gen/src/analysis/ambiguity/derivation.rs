//! Whole derivations, with the helpers and hidden symbols that a tree leaves out; where two part, and how to show it.

use std::collections::HashSet;
use std::hash::Hash;

use luif::__internal::{ProductionId, Symbol, Tables};
use luif::__v1::{Builder, Frames, Job};
use luif::{ActionError, Error, Forest, Span};

/// Derivations are walked by recursion, and no example is useful past this height.
const HIGHEST: usize = 300;
/// The characters that showing one reading may take.
const WIDEST: usize = 140;

pub(super) struct Derivation {
    pub(super) symbol: Symbol,
    /// A token has none.
    pub(super) production: Option<ProductionId>,
    pub(super) span: Span,
    pub(super) children: Vec<Self>,
    height: usize,
}

struct Collector<'tables> {
    tables: &'tables Tables,
    stack: Vec<Derivation>,
}

impl Builder for Collector<'_> {
    const SEES_TOKENS: bool = true;

    fn shift(&mut self, symbol: Symbol, span: Span) {
        self.stack.push(Derivation { symbol, production: None, span, children: Vec::new(), height: 0 });
    }

    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        let described = &self.tables.productions[production as usize];
        let children = self.stack.split_off(self.stack.len() - described.right.len());
        let height = 1 + children.iter().map(|child| child.height).max().unwrap_or(0);
        if height > HIGHEST {
            return Err("the derivation is too high to show".into());
        }
        let (production, span) = (Some(ProductionId(production)), frames.join(children.len(), false));
        self.stack.push(Derivation { symbol: described.left, production, span, children, height });
        Ok(())
    }
}

pub(super) fn forest<'job>(
    job: Job<'job>,
    tables: &'job Tables,
) -> Result<Forest<'job, Derivation, &'job Tables>, Error> {
    job.forest(tables, |&mut tables, replay| {
        let (mut collector, _) = replay.run(Collector { tables, stack: Vec::new() })?;
        Ok(collector.stack.pop().expect("the start rule is left"))
    })
}

/// Two derivations of one text that part at the top.
pub(super) struct Difference<'tree> {
    /// The span of the symbol, perhaps a helper, where they part.
    pub(super) span: Span,
    /// The nearest nodes of the user's rules.
    pub(super) nodes: [&'tree Derivation; 2],
}

impl Difference<'_> {
    /// What tells it from the other differences of one input, whichever of the two comes first.
    pub(super) fn fingerprint(&self) -> impl Eq + Hash + use<> {
        let ends = |node: &Derivation| node.children.iter().map(|child| child.span.end()).collect::<Vec<_>>();
        let mut tops = self.nodes.map(|node| (node.production, ends(node)));
        tops.sort();
        (self.span, tops)
    }
}

/// Looks at derivations as the user's rules make them.
#[derive(Clone, Copy)]
pub(super) struct View<'tree> {
    pub(super) tables: &'tree Tables,
    pub(super) text: &'tree str,
}

impl<'tree> View<'tree> {
    /// The number of its rule in the tables, if it is a node of one of the user's.
    pub(super) fn rule(self, derivation: &Derivation) -> Option<u32> {
        let production = &self.tables.productions[derivation.production?.index()];
        (production.alternative > 0).then_some(production.rule)
    }

    /// The nodes and tokens just under it.
    pub(super) fn parts(self, derivation: &'tree Derivation) -> Vec<&'tree Derivation> {
        let mut parts = Vec::new();
        for child in &derivation.children {
            if self.rule(child).is_some() || child.production.is_none() {
                parts.push(child);
            } else {
                parts.extend(self.parts(child));
            }
        }
        parts
    }

    /// Its one part, if that is a node.
    pub(super) fn only_node(self, derivation: &'tree Derivation) -> Option<&'tree Derivation> {
        if let [only] = self.parts(derivation)[..] { self.rule(only).map(|_| only) } else { None }
    }

    pub(super) fn descendants(self, derivation: &'tree Derivation) -> Vec<&'tree Derivation> {
        let (mut all, mut pending) = (Vec::new(), vec![derivation]);
        while let Some(next) = pending.pop() {
            all.push(next);
            pending.extend(next.children.iter().rev());
        }
        all
    }

    /// The outermost places where two derivations of one text part. `is_rule` tells rules and levels from helpers.
    pub(super) fn differences(
        self,
        roots: [&'tree Derivation; 2],
        is_rule: impl Fn(Symbol) -> bool,
    ) -> Vec<Difference<'tree>> {
        let (mut differences, mut pending) = (Vec::new(), vec![(roots, roots)]);
        while let Some(([first, second], above)) = pending.pop() {
            let nearest = if first.production.is_some() && is_rule(first.symbol) { [first, second] } else { above };
            let children = first.children.iter().zip(&second.children);
            if first.production == second.production && children.clone().all(|(one, other)| one.span == other.span) {
                pending.extend(children.map(|(one, other)| ([one, other], nearest)));
            } else {
                let node =
                    |it: &'tree Derivation| if self.rule(it).is_some() { it } else { self.only_node(it).unwrap_or(it) };
                differences.push(Difference { span: first.span, nodes: nearest.map(node) });
            }
        }
        differences
    }

    /// One reading as in `sexp`, but a node that the `other` has too holds just its text, and `…` stands
    /// for a long run of nodes with one child.
    pub(super) fn show(self, node: &'tree Derivation, other: &'tree Derivation) -> String {
        let others = self.descendants(other);
        let drawing = Drawing {
            view: self,
            nodes: others[1..].iter().filter_map(|it| Some((self.rule(it)?, it.span))).collect(),
            tokens: others.iter().filter(|it| it.production.is_none()).map(|it| self.token(it)).collect(),
        };
        let mut shown = drawing.node(node, 1);
        for depth in 2..=8 {
            let deeper = drawing.node(node, depth);
            if deeper.chars().count() > WIDEST {
                break;
            }
            shown = deeper;
        }
        shown
    }

    pub(super) fn token(self, token: &Derivation) -> (Symbol, Span) {
        (self.tables.original(token.symbol), token.span)
    }
}

struct Drawing<'tree> {
    view: View<'tree>,
    /// What the other reading has.
    nodes: HashSet<(u32, Span)>,
    tokens: HashSet<(Symbol, Span)>,
}

impl<'tree> Drawing<'tree> {
    fn is_shared(&self, node: &Derivation) -> bool {
        self.view.rule(node).is_some_and(|rule| self.nodes.contains(&(rule, node.span)))
    }

    fn node(&self, node: &'tree Derivation, depth: usize) -> String {
        let View { tables, text } = self.view;
        let text = &text[node.span.range()];
        let Some(production) = node.production.map(|id| &tables.productions[id.index()]) else {
            let terminal = &tables.terminals[node.symbol.index()];
            return match self.tokens.contains(&self.view.token(node)) {
                _ if text.is_empty() => terminal.name.clone(),
                false if terminal.name != text && !tables.is_character_level => format!("{}:{text:?}", terminal.name),
                _ => format!("{text:?}"),
            };
        };
        let mut shown = format!("({}", tables.rules[production.rule as usize].name);
        let below = |it: &&'tree Derivation| self.view.only_node(it).filter(|_| !self.is_shared(it));
        let run: Vec<&Derivation> = std::iter::successors(self.view.only_node(node), below).collect();
        if depth == 0 || production.is_text {
            if !text.is_empty() {
                shown += &format!(" {text:?}");
            }
        } else if let [first, _, _, .., last] = run[..] {
            let name = &tables.rules[self.view.rule(first).unwrap_or(production.rule) as usize].name;
            shown += &format!(" ({name} … {})", self.part(last, depth - 1));
        } else {
            for part in self.view.parts(node) {
                shown += &format!(" {}", self.part(part, depth - 1));
            }
        }
        shown + ")"
    }

    fn part(&self, part: &'tree Derivation, depth: usize) -> String {
        self.node(part, if self.is_shared(part) { 0 } else { depth })
    }
}
