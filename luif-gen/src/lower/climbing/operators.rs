//! A rule's operators and atoms, each with its level and what else decides its operands.

use std::collections::{BTreeSet, HashSet};

use super::edges::{Edges, Ends, Leaf, Signs};
use crate::lower::{Child, Effect, Nonterminal, NonterminalId, Production, Symbol};
use crate::model::{Associativity, Levels, Model, RuleId};

/// An alternative of the rule, or of a rule of operators that is one.
pub(super) struct Operator<'bnf> {
    /// The productions of one child that lead to it from the rule, each with that child.
    pub(super) wrappers: Vec<(&'bnf Production, &'bnf Nonterminal)>,
    pub(super) symbol: NonterminalId,
    pub(super) production: &'bnf Production,
    /// The tightest is 1, since 0 stands for no operator.
    pub(super) level: usize,
    pub(super) associativity: Associativity,
    pub(super) ends: BTreeSet<Ends>,
    /// Whether it has `assoc = group`, which makes it an atom whose operands are all whole.
    pub(super) is_ungoverned: bool,
    /// If it is a *run*, such as `E ('+' E)+`, what stands between its operands.
    pub(super) run_signs: Option<Signs>,
    /// Whether it is a run that can take in any run of its own kind beside it.
    pub(super) is_flat: bool,
    /// Whether it is operands side by side, as in `E E`.
    pub(super) is_application: bool,
    /// Whether it is a prefix operator that an application leaves to an infix one, so that `f - x` subtracts.
    pub(super) yields_to_infix: bool,
}

impl Operator<'_> {
    pub(super) fn is_atom(&self) -> bool {
        self.ends.iter().all(|&ends| ends == Ends::TOKENS)
    }

    /// That of the rule's alternative.
    pub(super) fn rank(&self) -> u32 {
        self.wrappers.first().map_or(self.production, |&(alternative, _)| alternative).rank
    }

    /// The loosest operators that can end its first operand.
    pub(super) fn left_bound(&self) -> usize {
        self.level - usize::from(self.associativity != Associativity::Left)
    }

    /// The loosest operators that can start its last operand.
    pub(super) fn right_bound(&self) -> usize {
        self.level - usize::from(self.associativity != Associativity::Right)
    }
}

pub(super) fn of<'bnf>(edges: &Edges<'bnf>, model: &Model, rule: RuleId) -> Vec<Operator<'bnf>> {
    let levels = model.levels(rule);
    let mut operators: Vec<Operator<'bnf>> =
        edges.leaves.iter().filter_map(|leaf| operator(edges, model, &levels, leaf)).collect();
    if operators.iter().any(|operator| operator.is_application) {
        let mut infixes = Signs::new();
        for operator in &operators {
            if let [left, sign, right] = &operator.production.children[..]
                && edges.is_operand(left)
                && edges.is_operand(right)
            {
                infixes.extend(single_signs(edges, sign).into_iter().flatten());
            }
        }
        for operator in &mut operators {
            if let [sign, operand] = &operator.production.children[..] {
                operator.yields_to_infix =
                    edges.is_operand(operand) && single_signs(edges, sign).is_some_and(|it| it.is_subset(&infixes));
            }
        }
    }
    operators
}

fn operator<'bnf>(
    edges: &Edges<'bnf>,
    model: &Model,
    levels: &Levels<'_>,
    leaf: &Leaf<'bnf>,
) -> Option<Operator<'bnf>> {
    let Leaf { symbol, production, .. } = *leaf;
    let path = || leaf.wrappers.iter().copied().chain([production]);
    let Effect::Alternative(_, alternative) = path().next()?.effect else { return None };
    let has_group = |step: &Production| match step.effect {
        Effect::Alternative(rule, index) => {
            model.rule(rule).alternatives().nth(index).and_then(|it| it.associativity()) == Some(Associativity::Group)
        }
        _ => false,
    };
    let mut ends = edges.ends_of_production(symbol, production);
    let is_ungoverned = path().any(has_group) && ends.iter().any(|&ends| ends != Ends::TOKENS);
    if is_ungoverned {
        ends.clear();
    }
    if is_ungoverned || production.children.iter().all(|child| edges.is_nullable(child)) {
        ends.insert(Ends::TOKENS);
    }
    // A bare operand would go round a cycle.
    ends.retain(|ends| !ends.is_bare);

    let is_infix = ends.iter().any(|ends| ends.starts_with_operand && ends.last_operand.is_some());
    let signs = if is_infix { edges.signs_after_operand(&production.children) } else { Signs::new() };
    let run_signs = is_infix.then(|| repeated_signs(edges, production)).filter(|it| !it.is_disjoint(&signs));
    let inner = |wrapper: &'bnf Production| {
        Some((wrapper, &edges.bnf.nonterminals[wrapper.children[0].symbol.nonterminal()?.index()]))
    };
    let level = levels.of_alternative[alternative];
    Some(Operator {
        wrappers: leaf.wrappers.iter().copied().filter_map(inner).collect(),
        symbol,
        production,
        level: level + 1,
        associativity: levels.associativity(level),
        ends,
        is_ungoverned,
        is_flat: run_signs.as_ref().is_some_and(|repeated| signs.is_subset(repeated)),
        run_signs: run_signs.map(|repeated| repeated.intersection(&signs).copied().collect()),
        is_application: production.children.len() <= 2 && signs == Signs::from([Symbol::Nonterminal(edges.operand)]),
        yields_to_infix: false,
    })
}

/// What can follow an operand by a turn of one of the production's sequences.
fn repeated_signs(edges: &Edges<'_>, production: &Production) -> Signs {
    let (mut signs, mut entered, mut pending) = (Signs::new(), HashSet::new(), vec![production]);
    while let Some(production) = pending.pop() {
        for child in &production.children {
            let is_own = |&symbol: &NonterminalId| !edges.bnf.nonterminals[symbol.index()].is_rule;
            let Some(symbol) = edges.carrier(child).filter(|it| is_own(it) && entered.insert(*it)) else { continue };
            for turn in edges.turns(symbol) {
                signs.extend(edges.signs_after_operand(turn));
                if edges.can_end_with_operand(child) {
                    signs.extend(edges.first_signs(turn));
                }
            }
            pending.extend(edges.productions(symbol));
        }
    }
    signs
}

/// The terminals of a child that is always one of them.
fn single_signs(edges: &Edges<'_>, child: &Child) -> Option<Signs> {
    let Symbol::Nonterminal(choice) = child.symbol else { return Some(Signs::from([child.symbol])) };
    let sign = |production: &Production| match production.children[..] {
        [Child { symbol: symbol @ Symbol::Terminal(_), .. }] => Some(symbol),
        _ => None,
    };
    edges.productions(choice).iter().map(sign).collect()
}
