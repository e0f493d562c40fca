//! Ladders: rules that are levels of precedence, written the long way. All the *rungs* of one share an enum.
//!
//! A rule *steps* to another that it can be with nothing added: `Or ::= And | ...`, or `Or ::= And ('||' And)*`.
//! That alone makes no ladder, or every choice of rules would be flattened. There are two kinds of evidence.
//!
//! ```text
//! Argument ::= Expression | Name '=' Expression        no rung: the parentheses hold `Expression`
//! Expression ::= Lambda | Or                           a rung, on the loop
//! Or ::= Sum | Or '||' Sum                             an operator rule
//! Sum ::= Atom ('+' Atom)*                             another
//! Atom ::= Literal | Call | '(' Expression ')'         the loop closes
//! ```
//!
//! 1. A *loop*: steps lead from a rule, through an operator rule, to one that has the first in parentheses.
//!    All the rules on the way are rungs.
//! 2. An operator rule *claims* the rule of its operands, if that has operators too, or is a choice that nothing else uses.
//!
//! A rule that repeats with `,`, `;`, `.` or no separator is a list and no operator rule.

use std::collections::{BTreeMap, BTreeSet};

use super::children::innermost;
use super::{Owner, Part, Schema, Source};
use crate::emit::names;
use crate::graph::reachable;
use crate::lower::{Child, Shape, Value};
use crate::model::RuleId;

/// How plainly an alternative is an operator's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// It only adds something to the next rule: `Atom Trailer*`.
    Suffix,
    /// It joins two of the next rule: `Sum '<' Sum`.
    Pair,
    /// It ends with its own rule: `'-' Unary`.
    Prefix,
    /// It starts with its own rule, or repeats: `Sum '+' Term`, `Term ('+' Term)*`.
    Chain,
}

/// The facts of each rule, by its index.
struct Survey {
    steps: Vec<Vec<usize>>,
    /// The steps to the rules of its operands.
    nexts: Vec<Vec<usize>>,
    evidence: Vec<Evidence>,
    /// Whether it is a list with no operator between its items.
    is_listing: Vec<bool>,
    users: Vec<BTreeSet<usize>>,
}

/// The ladders so far: for each rule, one that stands for its ladder.
struct Ladders(Vec<usize>);

impl Ladders {
    fn join(&mut self, upper: usize, lower: usize) {
        let (kept, merged) = (self.0[upper], self.0[lower]);
        for ladder in self.0.iter_mut().filter(|ladder| **ladder == merged) {
            *ladder = kept;
        }
    }

    fn rungs(&self, rule: usize) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |&other| self.0[other] == self.0[rule])
    }
}

fn is_punctuation(child: &Child) -> bool {
    match &child.value {
        Value::Literal(text) => matches!(text.as_str(), "," | ";" | "." | "newline") || text.trim().is_empty(),
        _ => child.hidden,
    }
}

fn rule_in(child: &Child) -> Option<RuleId> {
    if let (Value::Rule(rule), false) = (&child.value, child.hidden) { Some(*rule) } else { None }
}

impl Schema<'_> {
    /// The child that an alternative can be with nothing added.
    pub(super) fn bare_child(&self, shape: &Shape) -> Option<usize> {
        let mut solid = shape.children.iter().enumerate().filter(|(_, child)| !self.facts.can_be_absent(child));
        let (index, child) = solid.next().filter(|_| solid.next().is_none())?;
        let is_named = shape.children.len() == 1 && (shape.name.is_some() || child.label.is_some());
        (!is_named && !child.hidden && matches!(child.value, Value::Rule(_) | Value::Text(Some(_)))).then_some(index)
    }

    pub(super) fn find_ladders(&mut self) {
        let survey = self.survey();
        let mut ladders = Ladders((0..survey.steps.len()).collect());
        self.join_loops(&survey, &mut ladders);
        self.join_claims(&survey, &mut ladders);
        let place = |&rule: &usize| self.grammar.model.rules[rule].place();
        let mut tops = BTreeMap::new();
        for ladder in ladders.0.iter().copied().collect::<BTreeSet<usize>>() {
            let rungs: Vec<usize> = ladders.rungs(ladder).collect();
            let is_below = |rung: &usize| rungs.iter().any(|&other| survey.steps[other].contains(rung));
            if let Some(&top) =
                rungs.iter().min_by_key(|rung| (is_below(rung), place(rung))).filter(|_| rungs.len() > 1)
            {
                tops.extend(rungs.iter().map(|&rung| (RuleId::new(rung), RuleId::new(top))));
            }
        }
        self.lists.retain(|rule, _| !tops.contains_key(rule));
        self.tops = tops;
    }

    fn survey(&self) -> Survey {
        let count = self.grammar.model.rules.len();
        let mut survey = Survey {
            steps: vec![Vec::new(); count],
            nexts: vec![Vec::new(); count],
            evidence: vec![Evidence::None; count],
            is_listing: vec![false; count],
            users: vec![BTreeSet::new(); count],
        };
        for (user, mentioned) in self.grammar.model.mentions().into_iter().enumerate() {
            for rule in mentioned {
                survey.users[rule].insert(user);
            }
        }
        for rule in self.tree_rules() {
            let shapes: Vec<&Shape> = self.alternatives(rule).map(|(_, shape)| shape).collect();
            let bare: Vec<&Child> = shapes.iter().filter_map(|it| Some(&it.children[self.bare_child(it)?])).collect();
            let is_step = |next: &RuleId| *next != rule && !self.code.types.contains_key(next);
            let steps: BTreeSet<RuleId> = bare.iter().copied().filter_map(rule_in).filter(is_step).collect();
            let is_operand = |next: RuleId| {
                shapes
                    .iter()
                    .any(|it| it.children.len() > 1 && it.children.iter().any(|it| self.holds(&it.value, next)))
            };
            let nexts = steps.iter().filter(|&&next| steps.len() == 1 || is_operand(next));
            let evidence: Vec<Option<Evidence>> = shapes.iter().map(|it| self.evidence(rule, it, &bare)).collect();
            let is_plain_list = self.lists.get(&rule).is_some_and(|list| list.separator.iter().all(is_punctuation));
            let strongest =
                evidence.iter().flatten().copied().max().filter(|_| !is_plain_list).unwrap_or(Evidence::None);
            survey.is_listing[rule.index()] = is_plain_list || strongest < Evidence::Pair && evidence.contains(&None);
            survey.evidence[rule.index()] = strongest;
            survey.nexts[rule.index()] = nexts.map(|next| next.index()).collect();
            survey.steps[rule.index()] = steps.into_iter().map(RuleId::index).collect();
        }
        survey
    }

    /// `None` if the alternative only lists. `bare` is what the rule can be with nothing added.
    fn evidence(&self, rule: RuleId, shape: &Shape, bare: &[&Child]) -> Option<Evidence> {
        let [first, .., last] = shape.children.as_slice() else { return Some(Evidence::None) };
        let is_own = |child: &Child| rule_in(child) == Some(rule);
        let is_next = |child: &Child| bare.iter().any(|it| it.value == child.value);
        if is_own(first) || is_own(last) {
            let others: Vec<&Child> = shape.children.iter().filter(|it| !is_own(it) && !is_punctuation(it)).collect();
            let owns = shape.children.iter().filter(|it| is_own(it)).count();
            return match others.as_slice() {
                [] if owns == 1 => None,
                [only] if owns == 1 && is_next(only) => None,
                _ if is_own(first) || is_next(first) => Some(Evidence::Chain),
                _ if others.iter().any(|it| is_next(it)) => Some(Evidence::None),
                _ => Some(Evidence::Prefix),
            };
        }
        let otherwise = if self.bare_child(shape).is_some() { Evidence::Suffix } else { Evidence::None };
        if is_next(last)
            && self.round(first).is_some_and(|it| {
                matches!(&it.body[..], [only] if is_next(only)) && it.after.iter().all(is_punctuation)
            })
        {
            return None;
        }
        if !is_next(first) {
            return Some(otherwise);
        }
        let second = &shape.children[1];
        let Value::Group(group) = innermost(&second.value) else {
            return match is_next(last) && shape.children.len() > 2 {
                _ if second.value != first.value && *innermost(&second.value) == first.value => None,
                true => Some(Evidence::Pair),
                false => Some(otherwise),
            };
        };
        let mut strongest = if is_next(last) { Evidence::Pair } else { otherwise };
        for tail in self.shapes(Owner::Group(*group)) {
            let [operator @ .., operand] = tail.children.as_slice() else { continue };
            let repeats = is_own(operand) || matches!(second.value, Value::List { .. });
            if is_own(operand) || is_next(operand) {
                if repeats && operator.iter().all(is_punctuation) {
                    return None;
                }
                strongest = strongest.max(if repeats { Evidence::Chain } else { Evidence::Pair });
            }
        }
        Some(strongest)
    }

    fn join_loops(&self, survey: &Survey, ladders: &mut Ladders) {
        let mut uppers = vec![Vec::new(); survey.steps.len()];
        for (upper, steps) in survey.steps.iter().enumerate() {
            for &lower in steps {
                uppers[lower].push(upper);
            }
        }
        for bottom in self.tree_rules() {
            for mut top in self.alternatives(bottom).filter_map(|(_, shape)| self.parenthesized(shape)) {
                // In C, `expression ::= expression ',' assignment-expression` is an operator. `Arguments` is not.
                if let (true, &[item]) = (survey.is_listing[top], survey.steps[top].as_slice())
                    && !self.end_alike(top, item)
                    && self.alternatives(RuleId::new(top)).all(|(_, shape)| shape.name.is_none())
                {
                    top = item;
                }
                let (below, above) = (reachable(&survey.steps, [top]), reachable(&uppers, [bottom.index()]));
                let way: Vec<usize> = (0..below.len()).filter(|&rule| below[rule] && above[rule]).collect();
                // A rule that is only the parentheses keeps its struct.
                let is_struct = self.alternatives(bottom).count() == 1;
                if way.iter().any(|&rule| survey.evidence[rule] >= Evidence::Pair) {
                    for &rung in way.iter().filter(|&&rule| !(is_struct && rule == bottom.index())) {
                        ladders.join(top, rung);
                    }
                }
            }
        }
    }

    /// The rule in the parentheses that an alternative starts with.
    fn parenthesized(&self, shape: &Shape) -> Option<usize> {
        let [opening, inside, closing, ..] = shape.children.as_slice() else { return None };
        let is = |child: &Child, sign: &str| matches!(&child.value, Value::Literal(text) if text == sign);
        let inside = if let Value::Optional(item) = &inside.value { item } else { &inside.value };
        match inside {
            Value::Rule(rule) if is(opening, "(") && is(closing, ")") => Some(rule.index()),
            _ => None,
        }
    }

    /// Whether the names of two rules end with the same word.
    fn end_alike(&self, first: usize, second: usize) -> bool {
        let [first, second] = [first, second].map(|rule| names::snake(&self.grammar.model.rules[rule].name));
        first.rsplit('_').next() == second.rsplit('_').next()
    }

    fn is_one_list(&self, rule: RuleId) -> bool {
        let is_run =
            |shape: &Shape| matches!(self.parts(&shape.children)[..], [Part { source: Source::Run { .. }, .. }]);
        self.lists.contains_key(&rule) || self.alternatives(rule).map(|(_, shape)| is_run(shape)).eq([true])
    }

    fn join_claims(&self, survey: &Survey, ladders: &mut Ladders) {
        let count = survey.steps.len();
        let is_looped: Vec<bool> = (0..count).map(|rule| ladders.rungs(rule).nth(1).is_some()).collect();
        let has_operators = |rule: usize| {
            let below = reachable(&survey.nexts, [rule]);
            (0..count).any(|rule| below[rule] && survey.evidence[rule] >= Evidence::Pair)
        };
        let is_only_for = |lower: usize, upper: usize| {
            let below = reachable(&survey.steps, [upper]);
            survey.users[lower].iter().all(|&user| below[user])
        };
        let is_strong = |rule: usize| survey.evidence[rule] >= Evidence::Prefix;
        let is_synonym = |rule: usize| self.alternatives(RuleId::new(rule)).map(|(_, it)| it.children.len()).eq([1]);
        let mut pending: Vec<usize> = (0..count).filter(|&rule| !survey.nexts[rule].is_empty()).collect();
        let mut is_claimed = vec![false; count];
        while let Some(upper) = pending.pop() {
            let evidence = survey.evidence[upper];
            for &lower in &survey.nexts[upper] {
                let is_top = !ladders.rungs(lower).any(|rung| survey.steps[rung].contains(&lower));
                if !is_top || survey.is_listing[lower] || survey.is_listing[upper] {
                    continue;
                }
                let has_rival = (0..count).any(|it| it != upper && is_strong(it) && survey.nexts[it].contains(&lower));
                let is_operator =
                    is_strong(upper) || evidence > Evidence::None && (is_claimed[upper] || is_looped[upper]);
                let is_choice = || self.alternatives(RuleId::new(lower)).count() > 1 || !survey.nexts[lower].is_empty();
                let claims = match has_operators(lower) {
                    _ if has_rival => false,
                    _ if is_looped[lower] => evidence == Evidence::Chain,
                    true if is_operator || is_claimed[upper] => true,
                    true => (evidence == Evidence::Pair || is_synonym(upper)) && is_only_for(lower, upper),
                    // With nothing above or below, `Path ::= Step ('/' Step)*` is just a list.
                    false if !is_claimed[upper] && !is_looped[upper] && self.is_one_list(RuleId::new(upper)) => false,
                    false => is_operator && is_choice() && is_only_for(lower, upper),
                };
                if claims {
                    ladders.join(upper, lower);
                    is_claimed[lower] = true;
                    pending.push(lower);
                }
            }
        }
    }
}
