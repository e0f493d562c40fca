//! Removing the derivations that do not count.
//!
//! Those are the empty items of a sequence, and whatever goes round a cycle, so that a rule would
//! contain itself over the same text. Each symbol is copied as needed into *restrictions* that derive
//! only empty or only non-empty text, and that know which rules already cover that text. The
//! engines then never meet a cycle. What is left unreachable or unproductive is dropped.
//!
//! In `A ::= B | 'a'` and `B ::= A | 'b'`, the `A` under a `B` under an `A` has nothing left to be.
//! With the covering rules in braces:
//!
//! ```text
//! before:  A -> B | 'a'       B -> A | 'b'
//! copied:  A -> B{A} | 'a'    B{A} -> A{A,B} | 'b'    A{A,B} has no production
//! after:   A -> B{A} | 'a'    B{A} -> 'b'
//! ```
//!
//! In `List ::= Item*` and `Item ::= X Y`, where both can be empty, an item is split by its first child
//! that has text. With `+` for non-empty and `0` for empty:
//!
//! ```text
//! before:  Items -> | Items Item     Item -> X Y
//! after:   Items -> | Items Item+    Item+ -> X+ Y | X0 Y+
//! ```

use super::tidy::tidy;
use super::{Bnf, Child, Effect, Input, Nonterminal, NonterminalId, Production, Symbol};
use crate::diagnostic::Diagnostic;
use crate::graph::{Components, Interner};
use crate::model::RuleId;

/// A knot of `n` rules that all derive each other can need 2 to the power `n` restrictions.
const MOST_EXTRA_CHILDREN: usize = 500_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Length {
    Any,
    Empty,
    NonEmpty,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Restriction {
    symbol: NonterminalId,
    length: Length,
    /// The rules above it that cover the same text, in order.
    covering: Vec<RuleId>,
}

struct Rewriter {
    nullable: Vec<bool>,
    /// For each nonterminal, its vertex in `cycles`. The levels of a rule share one.
    vertices: Vec<usize>,
    /// The graph of what can derive what else and nothing more.
    cycles: Components,
    restrictions: Interner<Restriction>,
}

pub(super) fn rewrite(mut bnf: Bnf, input: Input<'_>) -> Result<Bnf, Diagnostic> {
    let mut rewriter = Rewriter::new(&bnf, input.model.rules.len());
    let roots: Vec<Symbol> = bnf.roots.iter().map(|&root| rewriter.restricted(root, Length::Any, Vec::new())).collect();
    let mut allowance = MOST_EXTRA_CHILDREN + 4 * bnf.productions().map(|(_, it)| it.children.len()).sum::<usize>();
    let mut nonterminals = Vec::new();
    while let Some(restriction) = rewriter.restrictions.values.get(nonterminals.len()).cloned() {
        let original = &bnf.nonterminals[restriction.symbol.index()];
        let mut productions = Vec::new();
        original
            .productions
            .iter()
            .for_each(|production| rewriter.restrict(production, &restriction, &mut productions));
        allowance = allowance.checked_sub(productions.iter().map(|it| it.children.len()).sum()).ok_or_else(|| {
            let rule = input.model.rule(original.rule);
            let error = Diagnostic::error(format!("the cycles through `{}` are too entangled to unroll", rule.name));
            error.at(rule.place()).with_help("remove some of the alternatives by which these rules derive each other")
        })?;
        nonterminals.push(Nonterminal { productions, ..*original });
    }
    bnf.nonterminals = nonterminals;
    bnf.roots = roots.into_iter().filter_map(Symbol::nonterminal).collect();
    Ok(tidy(bnf))
}

impl Rewriter {
    fn new(bnf: &Bnf, rule_count: usize) -> Self {
        let count = bnf.nonterminals.len();
        let nullable = bnf.nullable(None);
        let vertex =
            |(id, symbol): (usize, &Nonterminal)| if symbol.is_rule { count + symbol.rule.index() } else { id };
        let vertices = bnf.nonterminals.iter().enumerate().map(vertex).collect();
        let mut rewriter = Self { nullable, vertices, cycles: Components::new(&[]), restrictions: Interner::new() };
        let mut alone = vec![Vec::new(); count + rule_count];
        for (left, production) in bnf.productions().filter(|(_, production)| production.effect != Effect::Pass) {
            let children =
                rewriter.alone(production).filter_map(|index| production.children[index].symbol.nonterminal());
            alone[rewriter.vertices[left.index()]].extend(children.map(|child| rewriter.vertices[child.index()]));
        }
        rewriter.cycles = Components::new(&alone);
        rewriter
    }

    fn is_nullable(&self, child: &Child) -> bool {
        child.is_nullable(&self.nullable)
    }

    /// The places of the children that can cover all of a production's text.
    fn alone(&self, production: &Production) -> std::ops::Range<usize> {
        let mut solid = (0..production.children.len()).filter(|&index| !self.is_nullable(&production.children[index]));
        match (solid.next(), solid.next()) {
            (None, _) => 0..production.children.len(),
            (Some(only), None) => only..only + 1,
            _ => 0..0,
        }
    }

    fn restricted(&mut self, symbol: NonterminalId, mut length: Length, covering: Vec<RuleId>) -> Symbol {
        if length == Length::NonEmpty && !self.nullable[symbol.index()] {
            length = Length::Any;
        }
        Symbol::Nonterminal(NonterminalId::new(self.restrictions.intern(Restriction { symbol, length, covering })))
    }

    /// Adds the productions that stand for `production` in `restriction`.
    fn restrict(&mut self, production: &Production, restriction: &Restriction, output: &mut Vec<Production>) {
        let left = self.vertices[restriction.symbol.index()];
        let mut covering = restriction.covering.clone();
        if let Effect::Alternative(rule, _) = production.effect {
            match covering.binary_search(&rule) {
                Ok(_) => return,
                Err(place) => covering.insert(place, rule),
            }
        }
        let children = &production.children;
        let alone = self.alone(production);
        let closes_cycle = |index: usize| {
            let child = children[index].symbol.nonterminal();
            alone.contains(&index)
                && child.is_some_and(|child| self.cycles.share_cycle(left, self.vertices[child.index()]))
        };
        let closing: Vec<bool> = (0..children.len()).map(closes_cycle).collect();
        let optional = children.iter().take_while(|child| self.is_nullable(child)).count();
        let is_nullable = optional == children.len();

        // Each form gives the lengths of the first children, and says whether those are all of them.
        let mut forms: Vec<(Vec<Length>, bool)> = Vec::new();
        let needs_splitting = closing.contains(&true) || (is_nullable && restriction.length == Length::NonEmpty);
        if is_nullable && (restriction.length == Length::Empty || needs_splitting && restriction.length == Length::Any)
        {
            forms.push((vec![Length::Empty; children.len()], true));
        }
        if restriction.length != Length::Empty && !needs_splitting {
            forms.push((Vec::new(), false));
        } else if restriction.length != Length::Empty {
            for (first, &closes) in closing.iter().enumerate().take(optional + 1) {
                let mut lengths = vec![Length::Empty; first];
                lengths.push(Length::NonEmpty);
                if closes {
                    for _ in first + 1..children.len() {
                        forms.push(([lengths.as_slice(), &[Length::NonEmpty]].concat(), false));
                        lengths.push(Length::Empty);
                    }
                }
                forms.push((lengths, closes));
            }
        }
        for (lengths, is_whole) in forms {
            let is_empty = !lengths.contains(&Length::NonEmpty);
            let length_of = |index: usize, child: &Child| match lengths.get(index) {
                Some(&length) => length,
                None if child.non_empty => Length::NonEmpty,
                None if child.only_empty => Length::Empty,
                None => Length::Any,
            };
            if children.iter().enumerate().any(|(index, it)| it.only_empty && length_of(index, it) != Length::Empty) {
                continue;
            }
            let mut children = children.clone();
            for (index, child) in children.iter_mut().enumerate() {
                let Some(symbol) = child.symbol.nonterminal() else { continue };
                let length = length_of(index, child);
                let covers_all = is_whole && closing[index] && (is_empty || length == Length::NonEmpty);
                child.symbol = self.restricted(symbol, length, if covers_all { covering.clone() } else { Vec::new() });
            }
            output.push(Production { children, ..*production });
        }
    }
}
