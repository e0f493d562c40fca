//! The precedence of edition 1, as in Marpa's SLIF: a symbol for each level, each of which includes the tighter one.
//!
//! ```text
//! E ::= Name || E '^' E, assoc = right || E '+' E
//!
//! E0 -> Name        E1 -> E0 | E0 '^' E1        E -> E1 | E '+' E1
//! ```

use super::{Bnf, Child, Effect, Input, Lowering, NonterminalId, Production, Symbol};
use crate::check::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Associativity, Definition, Expression, Form, RuleId};
use crate::source::Place;

impl Lowering<'_> {
    /// Lowers a definition whose loosest level is `symbol`, the rule's own.
    pub(super) fn precedenced(&mut self, definition: &Definition, symbol: NonterminalId) {
        let loosest = definition.alternatives.last().map_or(0, |last| last.level);
        let mut levels: Vec<NonterminalId> = (0..loosest).map(|_| self.nonterminal(true)).collect();
        levels.push(symbol);
        // One tighter than the tightest level: its alternatives with no operand at either end.
        let atoms = self.nonterminal(true);
        let rank = self.ranks[self.bnf.rules.get(&self.rule).map_or(0, Vec::len)];
        for pair in levels.windows(2) {
            let children = vec![Child::plain(Symbol::Nonterminal(pair[0]))];
            self.add(pair[1], Production { children, effect: Effect::Pass, rank });
        }
        for alternative in &definition.alternatives {
            let own = levels[alternative.level];
            let tighter = alternative.level.checked_sub(1).map_or(atoms, |level| levels[level]);
            let operands = Operands::of(self.rule, alternative, self.input.nullable);
            let stays = match alternative.associativity().unwrap_or(Associativity::Left) {
                Associativity::Left => operands.places.first(),
                Associativity::Right => operands.places.last(),
                Associativity::Group | Associativity::None => None,
            };
            if let Some(stays) = stays {
                self.operands
                    .extend(operands.places.iter().map(|place| (*place, if place == stays { own } else { tighter })));
            }
            let production = self.alternative(alternative);
            if alternative.level == 0 && !operands.at_an_end {
                self.add(atoms, production.clone());
            }
            self.add(own, production);
        }
        self.operands.clear();
    }
}

/// The occurrences of a rule's own symbol in one alternative, but for those that are whole
/// expressions by standing in a sequence or group with tokens on both sides.
struct Operands<'model> {
    rule: RuleId,
    nullable: &'model Nullable,
    places: Vec<Place>,
    /// Whether one of them has no token between it and the alternative's start or end.
    at_an_end: bool,
}

impl<'model> Operands<'model> {
    fn of(rule: RuleId, alternative: &Alternative, nullable: &'model Nullable) -> Self {
        let mut operands = Self { rule, nullable, places: Vec::new(), at_an_end: false };
        operands.in_items(&alternative.items, false, (false, false));
        operands
    }

    /// `fenced` says whether a token is sure to come before these items, and after them.
    fn in_items(&mut self, items: &[Expression], nested: bool, fenced: (bool, bool)) {
        let fences: Vec<bool> = items.iter().map(|item| self.is_fence(item)).collect();
        for (index, item) in items.iter().enumerate() {
            let fenced = (fenced.0 || fences[..index].contains(&true), fenced.1 || fences[index + 1..].contains(&true));
            match &item.form {
                Form::Symbol(rule) if *rule == self.rule && !(nested && fenced == (true, true)) => {
                    self.places.push(item.place);
                    self.at_an_end |= fenced != (true, true);
                }
                Form::Group { alternatives, .. } => {
                    alternatives.iter().for_each(|it| self.in_items(&it.items, true, fenced))
                }
                Form::Sequence(sequence) => {
                    let separator = sequence.separator.iter().map(|(separator, _)| separator);
                    for part in [&sequence.item].into_iter().chain(separator) {
                        self.in_items(std::slice::from_ref(part), true, fenced);
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether an expression always matches some text that is not an operand's.
    fn is_fence(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Group { alternatives, .. } => {
                alternatives.iter().all(|it| it.items.iter().any(|item| self.is_fence(item)))
            }
            Form::Sequence(sequence) => sequence.bounds.least > 0 && self.is_fence(&sequence.item),
            _ => expression.symbol() != Some(self.rule) && !self.nullable.expression(expression),
        }
    }
}

/// The model's check cannot see that precedence leaves an operand nothing to match.
pub(super) fn check_productive(bnf: &Bnf, input: Input<'_>) -> Result<(), Diagnostic> {
    let productive = bnf.productive();
    let is_dead_level = |symbol: usize| bnf.nonterminals[symbol].is_rule && !productive[symbol];
    for (left, production) in bnf.productions() {
        if let Effect::Alternative(rule, index) = production.effect
            && let Some(shapes) = bnf.rules.get(&rule)
            && production.premises().into_iter().any(|child| {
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
