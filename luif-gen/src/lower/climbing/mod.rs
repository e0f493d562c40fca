//! The precedence of edition 2: of the trees of a plain rule, the one that yacc would choose.
//!
//! Each tree has a *class* `(first, last)`. `first` is the loosest level among the operators down its left
//! edge that start with an operand, and `last` among those down its right edge that end with one. An atom has
//! `(0, 0)`. Yacc's choice is then two bounds: a left operand's `last`, and a right operand's `first`, are tighter
//! than their operator, or as tight on the side that associates. The other half of the class is free, and passes
//! up to the operator's tree. That is what lets a loose prefix operator start a tight operand.
//!
//! ```text
//! E ::= Name || E '*' E || '-' E || E '+' E
//!
//! E00 -> Name
//! E11 -> E00 | E11 '*' E00
//! E02 -> '-' E11 | '-' E12          -a
//! E12 -> E02 | E11 '*' E02          a * -b, which no `*` can follow
//! E22 -> E11 | E12
//! E33 -> E22 | E33 '+' E22
//! ```
//!
//! Each class passes to exactly one other, so the grammar is unambiguous, and LALR(1) if the operators'
//! tokens tell them apart. `edges` finds where operands stand, in a rule's groups, sequences and other rules;
//! `operators` lists what the rule has; `classes` works out which classes there are; and `narrowing` copies
//! whatever holds an operand, with the symbol of a class in its place.

mod classes;
mod continuations;
mod edges;
mod narrowing;
mod operators;

use std::collections::{BTreeMap, HashMap};

use classes::{Class, Classes, Placement};
use edges::Edges;
use narrowing::{Finish, Narrowing, Request, Run, Start};
use operators::Operator;

use super::{Bnf, Child, Effect, Input, Nonterminal, NonterminalId, Production, Symbol};
use crate::diagnostic::Diagnostic;
use crate::model::RuleId;

/// Each operator is copied for each looser level of prefix operators, times each of postfix ones.
const MOST_PRODUCTIONS: usize = 200_000;

/// Gives each rule that has levels a symbol for each class. So far it is lowered as plain BNF.
pub(super) fn apply(bnf: &mut Bnf, input: Input<'_>) -> Result<(), Diagnostic> {
    let has_levels: Vec<bool> =
        (0..input.model.rules.len()).map(|id| input.model.has_levels(RuleId::new(id))).collect();
    for symbol in (0..bnf.nonterminals.len()).map(NonterminalId::new) {
        let Nonterminal { rule, is_rule, .. } = bnf.nonterminals[symbol.index()];
        if !is_rule || !has_levels[rule.index()] {
            continue;
        }
        let edges = Edges::new(bnf, symbol, &has_levels);
        let operators = operators::of(&edges, input.model, rule);
        if operators.iter().all(Operator::is_atom) {
            continue;
        }
        let (productions, added) = Ladder::build(&edges, &operators, rule).ok_or_else(|| {
            let rule = input.model.rule(rule);
            let message = format!("`{}` has too many levels of prefix and postfix operators", rule.name);
            Diagnostic::error(message).at(rule.place()).with_help("put such operators on fewer levels")
        })?;
        bnf.nonterminals[symbol.index()].productions = productions;
        bnf.nonterminals.extend(added);
    }
    Ok(())
}

/// The symbols of one rule's classes.
struct Ladder<'bnf> {
    rule: RuleId,
    narrowing: Narrowing<'bnf>,
    symbols: BTreeMap<Class, NonterminalId>,
    unions: HashMap<Vec<NonterminalId>, NonterminalId>,
    /// The rank of the earliest alternative in each symbol, which a step up from it takes.
    earliest: HashMap<NonterminalId, u32>,
    /// The copy of each wrapper on the way to some operators, for each symbol that they go to.
    wrappers: HashMap<(NonterminalId, *const Production), NonterminalId>,
}

impl<'bnf> Ladder<'bnf> {
    /// The rule's new productions and the symbols under them, unless they are too many.
    fn build(
        edges: &'bnf Edges<'bnf>,
        operators: &[Operator<'bnf>],
        rule: RuleId,
    ) -> Option<(Vec<Production>, Vec<Nonterminal>)> {
        let classes = Classes::new(operators)?;
        let mut ladder = Self {
            rule,
            narrowing: Narrowing::new(edges),
            symbols: BTreeMap::new(),
            unions: HashMap::new(),
            earliest: HashMap::new(),
            wrappers: HashMap::new(),
        };
        let ranked = ladder.name_classes(&classes, operators);
        for continuations in edges.continuation_sets() {
            let allowed = classes.whole_without(continuations);
            let symbol = ladder.union_of(&allowed);
            ladder.narrowing.add_enclosed(continuations, symbol);
        }
        let runs: Vec<Option<_>> = operators.iter().map(|operator| ladder.run(&classes, operator)).collect();
        for placement in &classes.placements {
            ladder.place(placement, &operators[placement.operator], runs[placement.operator]);
            ladder.narrowing.finish_copies()?;
        }
        for symbol in ranked {
            rank_densely(ladder.narrowing.copies.productions_mut(symbol));
        }
        let mut whole: Vec<Production> =
            classes.whole().iter().map(|class| ladder.step(ladder.symbols[class])).collect();
        rank_densely(&mut whole);
        Some((whole, ladder.narrowing.copies.into_nonterminals()))
    }

    /// Gives each class its symbol, with the steps up to it. Returns those that will have operators too.
    fn name_classes(&mut self, classes: &Classes, operators: &[Operator<'_>]) -> Vec<NonterminalId> {
        let mut own_ranks: BTreeMap<Class, u32> = BTreeMap::new();
        for placement in &classes.placements {
            let rank = operators[placement.operator].rank();
            own_ranks.entry(placement.class).and_modify(|least| *least = rank.min(*least)).or_insert(rank);
        }
        let mut with_operators = Vec::new();
        for (class, included) in classes.tightest_first() {
            let Some(&own_rank) = own_ranks.get(&class) else {
                let symbol = self.union_of(&included);
                self.symbols.insert(class, symbol);
                continue;
            };
            let members: Vec<NonterminalId> = included.iter().map(|class| self.symbols[class]).collect();
            let symbol = self.symbol_over(&members, own_rank);
            self.symbols.insert(class, symbol);
            with_operators.push(symbol);
        }
        with_operators
    }

    fn step(&self, from: NonterminalId) -> Production {
        let children = vec![Child::plain(Symbol::Nonterminal(from))];
        Production { children, effect: Effect::Pass, rank: self.earliest[&from] }
    }

    fn symbol_over(&mut self, members: &[NonterminalId], own_rank: u32) -> NonterminalId {
        let symbol = self.narrowing.copies.fresh(self.rule, true);
        for &member in members {
            let step = self.step(member);
            self.narrowing.copies.add(symbol, step);
        }
        self.earliest.insert(symbol, members.iter().map(|member| self.earliest[member]).fold(own_rank, u32::min));
        symbol
    }

    /// Equal unions are one symbol, which spares the LR automaton from choosing between them.
    fn union_of(&mut self, classes: &[Class]) -> NonterminalId {
        let mut members: Vec<NonterminalId> = classes.iter().map(|class| self.symbols[class]).collect();
        members.sort_unstable();
        if let [only] = members[..] {
            return only;
        }
        self.unions.get(&members).copied().unwrap_or_else(|| {
            let symbol = self.symbol_over(&members, u32::MAX);
            rank_densely(self.narrowing.copies.productions_mut(symbol));
            self.unions.insert(members, symbol);
            symbol
        })
    }

    fn run(&mut self, classes: &Classes, operator: &Operator<'_>) -> Option<narrowing::RunId> {
        let signs = operator.run_signs.clone()?;
        let operand = self.union_of(&classes.inside_run(operator));
        Some(self.narrowing.add_run(Run { signs, operand }))
    }

    /// Adds the productions of an operator with operands of certain classes.
    fn place(&mut self, placement: &Placement, operator: &Operator<'bnf>, run: Option<narrowing::RunId>) {
        let mut left = self.symbols[&placement.class];
        for &(wrapper, inner) in &operator.wrappers {
            left = self.wrapper(left, wrapper, inner);
        }
        if operator.is_ungoverned {
            return self.narrowing.copies.add(left, operator.production.clone());
        }
        let start = placement.left.as_ref().map_or(Start::Token, |classes| Start::Operand(self.union_of(classes)));
        let finish = match &placement.right {
            Some((classes, continuations)) => Finish::Operand(self.union_of(classes), *continuations),
            None => Finish::Token,
        };
        self.narrowing.add_forms(left, operator.production, Request { symbol: operator.symbol, start, finish, run });
    }

    /// Makes `wrapper` a production of `left`, over a new copy of its one child `inner`.
    fn wrapper(&mut self, left: NonterminalId, wrapper: &Production, inner: &Nonterminal) -> NonterminalId {
        *self.wrappers.entry((left, wrapper)).or_insert_with(|| {
            let copy = self.narrowing.copies.fresh(inner.rule, inner.is_rule);
            let children = vec![Child { symbol: Symbol::Nonterminal(copy), ..wrapper.children[0].clone() }];
            self.narrowing.copies.add(left, Production { children, ..*wrapper });
            copy
        })
    }
}

/// Keeps the order of the ranks, and lets only the forms of one alternative share one. Two steps cover
/// the same text, so nothing else could settle a tie between them.
fn rank_densely(productions: &mut [Production]) {
    productions.sort_by_key(|production| (production.rank, production.effect != Effect::Pass));
    let (mut rank, mut previous) = (0, None);
    for production in productions {
        let alternative = (production.effect != Effect::Pass).then_some(production.rank);
        rank += u32::from(alternative.is_none() || alternative != previous);
        (production.rank, previous) = (rank, alternative);
    }
}
