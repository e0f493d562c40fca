//! The last step of lowering: removing the derivations that do not count.
//!
//! Those are the empty items of a sequence, and whatever goes round a cycle, so that a rule would
//! contain itself over the same text. Each symbol is copied as needed into *restrictions* that derive
//! only empty or only non-empty text, and that know which rules already cover that text. The
//! engines then never meet a cycle. What is left unreachable or unproductive is dropped.

use super::{Bnf, Child, Effect, Input, Nonterminal, NonterminalId, Production, Symbol, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::graph::{Components, Interner, derivable, reachable};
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
    check_productive(&bnf, input)?;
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

fn premises(production: &Production) -> Vec<usize> {
    production.children.iter().filter_map(|child| child.symbol.nonterminal()).map(NonterminalId::index).collect()
}

fn productive(bnf: &Bnf) -> Vec<bool> {
    derivable(bnf.nonterminals.len(), bnf.productions().map(|(left, production)| (left.index(), premises(production))))
}

/// The model's check cannot see that precedence leaves an operand nothing to match.
fn check_productive(bnf: &Bnf, input: Input<'_>) -> Result<(), Diagnostic> {
    let productive = productive(bnf);
    let is_dead_level = |symbol: usize| bnf.nonterminals[symbol].is_rule && !productive[symbol];
    for (left, production) in bnf.productions() {
        if let Effect::Alternative(rule, index) = production.effect
            && let Some(shapes) = bnf.rules.get(&rule)
            && premises(production).into_iter().any(|child| {
                is_dead_level(child) && bnf.nonterminals[child].rule == bnf.nonterminals[left.index()].rule
            })
        {
            let name = &input.model.rule(rule).name;
            return Err(Diagnostic::error(format!("this alternative of `{name}` can never match any text"))
                .label(shapes[index].place, "unproductive: no alternative is tight enough to be its operand")
                .with_help("levels go from the tightest to the loosest, so numbers and names come first"));
        }
    }
    Ok(())
}

impl Rewriter {
    fn new(bnf: &Bnf, rule_count: usize) -> Self {
        let count = bnf.nonterminals.len();
        let may_be_empty = |child: &Child| !child.non_empty && child.symbol.nonterminal().is_some();
        let candidates = bnf.productions().filter(|(_, production)| production.children.iter().all(may_be_empty));
        let nullable = derivable(count, candidates.map(|(left, production)| (left.index(), premises(production))));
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
        !child.non_empty && child.symbol.nonterminal().is_some_and(|id| self.nullable[id.index()])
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
            let mut children = children.clone();
            for (index, child) in children.iter_mut().enumerate() {
                let Some(symbol) = child.symbol.nonterminal() else { continue };
                let length =
                    lengths.get(index).copied().unwrap_or(if child.non_empty { Length::NonEmpty } else { Length::Any });
                let covers_all = is_whole && closing[index] && (is_empty || length == Length::NonEmpty);
                child.symbol = self.restricted(symbol, length, if covers_all { covering.clone() } else { Vec::new() });
            }
            output.push(Production { children, ..*production });
        }
    }
}

/// Drops what cannot take part in a parse, and puts the terminals in their final order.
fn tidy(mut bnf: Bnf) -> Bnf {
    let productive = productive(&bnf);
    for nonterminal in &mut bnf.nonterminals {
        nonterminal.productions.retain(|production| premises(production).into_iter().all(|child| productive[child]));
    }
    let successors: Vec<Vec<usize>> =
        bnf.nonterminals.iter().map(|it| it.productions.iter().flat_map(premises).collect()).collect();
    let kept = reachable(&successors, bnf.roots.iter().map(|root| root.index()));
    let mut count = 0;
    let numbers: Vec<usize> = kept
        .iter()
        .map(|&kept| {
            count += usize::from(kept);
            count - usize::from(kept)
        })
        .collect();
    let mut is_kept = kept.iter();
    bnf.nonterminals.retain(|_| is_kept.next() == Some(&true));

    let mut order: Vec<usize> = (0..bnf.terminals.len()).collect();
    order[1..].sort_by_key(|&id| (bnf.terminals[id].skipped, bnf.terminals[id].place));
    let mut terminal_numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &id)| terminal_numbers[id] = number);
    bnf.terminals = order.iter().map(|&id| bnf.terminals[id].clone()).collect();

    for child in bnf.nonterminals.iter_mut().flat_map(|it| &mut it.productions).flat_map(|it| &mut it.children) {
        child.symbol = match child.symbol {
            Symbol::Terminal(id) => Symbol::Terminal(TerminalId::new(terminal_numbers[id.index()])),
            Symbol::Nonterminal(id) => Symbol::Nonterminal(NonterminalId::new(numbers[id.index()])),
        };
    }
    bnf.roots.iter_mut().for_each(|root| *root = NonterminalId::new(numbers[root.index()]));
    bnf
}
