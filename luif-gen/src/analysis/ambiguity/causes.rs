//! Why two readings differ, told from their shapes, and the change that leaves only one of them.

use luif::__internal::Symbol;

use super::derivation::{Derivation, Difference, View};
use crate::analysis::Analysis;
use crate::analysis::examples::{Example, QUICKLY};
use crate::model::{Edition, RuleId};

/// A kind of ambiguity. Each is reported once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// Two terminals match the same text.
    Tokens([Symbol; 2]),
    /// The operators of a rule can nest either way. They may be in rules of their own.
    Operators { rule: RuleId, is_indirect: bool },
    /// The ending of a construct can belong to an outer one or an inner one, which is this rule's.
    Dangling(RuleId),
    /// A rule can hold itself at either end, by way of other rules.
    Nesting(RuleId),
    /// One alternative of a rule can divide the text in several ways.
    Division(RuleId, u32),
    /// Two alternatives of a rule match the same text.
    Alternatives(RuleId, [u32; 2]),
}

impl Analysis<'_> {
    pub(super) fn cause<'tree>(&self, view: View<'tree>, difference: &Difference<'tree>) -> Option<Cause> {
        let [first, second] = difference.nodes.map(|node| {
            view.descendants(node).into_iter().filter(|it| it.production.is_none()).map(move |it| view.token(it))
        });
        if !self.tables.is_character_level
            && let Some((one, other)) = first.zip(second).find(|(one, other)| one.0 != other.0 && one.1 == other.1)
        {
            let pair = [one.0.min(other.0), one.0.max(other.0)];
            return (!self.are_parted_by_functions(pair)).then_some(Cause::Tokens(pair));
        }
        let [first, second] = difference.nodes.map(|node| core(view, node));
        for (one, other) in [(first, second), (second, first)] {
            if let Some(cause) = self
                .operators(view, one, other)
                .or_else(|| self.dangling(view, one, other))
                .or_else(|| self.nesting(view, one, other))
            {
                return Some(cause);
            }
        }
        let productions = [difference.nodes[0].production?, difference.nodes[1].production?];
        let (rule, [one, other]) =
            (self.origin(productions[0]).rule, productions.map(|it| self.production(it).alternative));
        Some(if one == other {
            Cause::Division(rule, one)
        } else {
            Cause::Alternatives(rule, [one.min(other), one.max(other)])
        })
    }

    fn rule_of(&self, view: View<'_>, node: &Derivation) -> Option<RuleId> {
        view.rule(node).and(node.production).map(|production| self.origin(production).rule)
    }

    /// `left` is as in `(a + b) * c`, and `right` as in `a + (b * c)`.
    fn operators<'tree>(&self, view: View<'tree>, left: &'tree Derivation, right: &'tree Derivation) -> Option<Cause> {
        let first = |node: &'tree Derivation| view.parts(node).first().copied();
        let last = |node: &'tree Derivation| view.parts(node).last().copied();
        let (left_operand, right_operand) = (first(left)?, last(right)?);
        let rule = self.rule_of(view, left_operand)?;
        let operands = [right_operand, last(core(view, left_operand))?, first(core(view, right_operand))?];
        let owns = |node| {
            self.rule_of(view, node)
                .is_some_and(|own| own == rule || self.grammar.model.owner_of_operators(own) == Some(rule))
        };
        (operands.iter().all(|it| self.rule_of(view, it) == Some(rule)) && owns(left) && owns(right)).then(|| {
            Cause::Operators { rule, is_indirect: [left, right].iter().any(|it| self.rule_of(view, it) != Some(rule)) }
        })
    }

    /// As for operators, where levels could not reach the operands.
    fn nesting<'tree>(&self, view: View<'tree>, left: &'tree Derivation, right: &'tree Derivation) -> Option<Cause> {
        let rule = self.rule_of(view, left).filter(|&rule| self.rule_of(view, right) == Some(rule))?;
        let is_nested = |part: &'tree Derivation| {
            self.rule_of(view, part) != Some(rule) && self.rule_of(view, core(view, part)) == Some(rule)
        };
        (is_nested(view.parts(left).first()?) && is_nested(view.parts(right).last()?)).then_some(Cause::Nesting(rule))
    }

    /// `short` is as in `if a (if b c else d)`, and `long` as in `if a (if b c) else d`.
    fn dangling<'tree>(&self, view: View<'tree>, short: &'tree Derivation, long: &'tree Derivation) -> Option<Cause> {
        let (shorts, longs) = (view.parts(short), view.parts(long));
        let inner = *shorts.last()?;
        let is_start = shorts.len() < longs.len()
            && shorts[0].production.is_none()
            && shorts.iter().zip(&longs).all(|(one, other)| one.span.start() == other.span.start());
        let nests = view.rule(core(view, inner)) == view.rule(long);
        self.rule_of(view, inner).filter(|_| is_start && nests).map(Cause::Dangling)
    }

    pub(super) fn cure(&self, cause: Cause, example: &Example, difference: &Difference<'_>) -> String {
        let (model, edition) = (&self.grammar.model, self.grammar.way_to_second_edition());
        let rule = match cause {
            Cause::Tokens(pair) => {
                let [first, second] = pair.map(|terminal| &self.terminal(terminal).display);
                let cure = "give the rule of one a higher `priority`, or make them disjoint";
                return format!("{first} and {second} match the same text; {cure}");
            }
            Cause::Operators { rule, .. } | Cause::Dangling(rule) | Cause::Nesting(rule) => rule,
            Cause::Division(rule, _) | Cause::Alternatives(rule, _) => rule,
        };
        let (name, has_levels) = (self.name(rule), model.rule(rule).is_precedenced());
        let and_edition = if model.edition == Edition::First { format!(", and {edition}") } else { String::new() };
        match cause {
            _ if has_levels && self.is_settled_by_second_edition(example, difference) => {
                format!("the levels of `{name}` settle this in edition 2; {edition}")
            }
            Cause::Operators { is_indirect, .. } if !has_levels => format!(
                "give `{name}` levels, the tightest first, as in `{name} ::= Atom || {name} '*' {name} || \
                {name} '+' {name}`{}; for a list, write a sequence such as `Item+`",
                if is_indirect { &and_edition } else { "" },
            ),
            Cause::Operators { .. } => "their levels do not tell these operators apart; \
                give each its own sign and level, with no `assoc = group`"
                .to_owned(),
            Cause::Dangling(_) if !has_levels => format!(
                "this is a dangling `else`: require a closing token; or, to bind it to the nearest opening, \
                put `||` before these alternatives of `{name}`{and_edition}"
            ),
            Cause::Dangling(_) => "this is a dangling `else`: require a closing token".to_owned(),
            Cause::Nesting(_) => {
                format!(
                    "`{name}` can nest at either end; end its alternatives with a rule that cannot be just `{name}`"
                )
            }
            Cause::Division(..) => "this alternative can divide the text in several ways; \
                put a token between its parts, or let only one of them match it"
                .to_owned(),
            _ => "remove one of these alternatives, or make them match different text".to_owned(),
        }
    }

    fn is_settled_by_second_edition(&self, example: &Example, difference: &Difference<'_>) -> bool {
        let Some(second) = self.grammar.in_second_edition().filter(|_| example.stream.is_none()) else { return false };
        let forest = second.machine().job(example.start.index(), &example.text, &QUICKLY).untyped_forest();
        forest.is_ok_and(|forest| forest.ambiguities().iter().all(|it| it.span != difference.span))
    }
}

/// The first node from `node` down that is more than another node.
fn core<'tree>(view: View<'tree>, node: &'tree Derivation) -> &'tree Derivation {
    std::iter::successors(Some(node), |it| view.only_node(it)).last().unwrap_or(node)
}
