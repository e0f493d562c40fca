//! The parts of an alternative: what becomes a field of its node, or an argument of its action.
//!
//! Mostly that is each informative child. In edition 2, a value beside a sequence of the same is a *run*, and one part:
//!
//! ```text
//! 'throws' Name (',' Name)* ';'        names: List<Name>
//! (Label ':')* Label Body              labels: List<Label>, body: Body
//! Key '=' Name (',' Key '=' Name)*     items: List<Item>, where the group is the item
//! Name '=' Name*                       two parts, since the sequence does not repeat the `=`
//! ```

use std::ops::Range;

use super::children::innermost;
use super::{Owner, Schema};
use crate::lower::{Child, GroupId, Shape, Style, Value};

#[derive(Clone)]
pub(in crate::emit) struct Part {
    pub(in crate::emit) source: Source,
    /// The child that it would be, had the grammar said it in one.
    pub(in crate::emit) child: Child,
}

/// Where a part's value is among the children of a reduction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::emit) enum Source {
    Child(usize),
    /// An optional child that is known to be there.
    Present(usize),
    /// A single item of `length` children, and the sequence that it comes before or after.
    Run {
        single: usize,
        length: usize,
        sequence: usize,
    },
    /// The items that a rule which is a list has gathered.
    Items,
}

/// One round of a sequence: its values, and the literals around them.
pub(super) struct Round<'grammar> {
    pub(super) before: &'grammar [Child],
    pub(super) body: Vec<Child>,
    pub(super) after: &'grammar [Child],
}

impl Source {
    /// The same, once the first `count` children are left out.
    pub(in crate::emit) fn moved_back(self, count: usize) -> Self {
        match self {
            Self::Child(index) => Self::Child(index - count),
            Self::Present(index) => Self::Present(index - count),
            Self::Run { single, length, sequence } => {
                Self::Run { single: single - count, length, sequence: sequence - count }
            }
            Self::Items => self,
        }
    }
}

/// Whether a child is neither a part nor on a stack.
pub(super) fn is_silent(child: &Child) -> bool {
    !child.is_informative() && !child.value.is_stacked()
}

impl<'grammar> Schema<'grammar> {
    /// A part for each informative child.
    pub(in crate::emit) fn separate_parts(&self, children: &[Child]) -> Vec<Part> {
        let informative = children.iter().enumerate().filter(|(_, child)| child.is_informative());
        informative.map(|(index, child)| Part { source: Source::Child(index), child: child.clone() }).collect()
    }

    pub(in crate::emit) fn parts(&self, children: &[Child]) -> Vec<Part> {
        let mut parts = self.separate_parts(children);
        for sequence in (0..children.len()).filter(|_| self.is_second_edition()) {
            let Some((single, run)) = self.run(children, sequence) else { continue };
            let is_taken = |part: &Part| matches!(part.source, Source::Child(index) if index == sequence || single.contains(&index));
            // A child can be in only one run.
            let wanted = 1 + children[single.clone()].iter().filter(|child| child.is_informative()).count();
            if let Some(place) = parts.iter().position(is_taken)
                && parts.iter().filter(|part| is_taken(part)).count() == wanted
            {
                parts.splice(place..place + wanted, [run]);
            }
        }
        parts
    }

    /// The run that the child at `sequence` makes with its neighbours, and which those are.
    fn run(&self, children: &[Child], sequence: usize) -> Option<(Range<usize>, Part)> {
        let Round { before, body, after } =
            self.round(&children[sequence]).filter(|_| children[sequence].is_informative())?;
        let matches_at = |start: usize| {
            let own = children.get(start..start + body.len())?;
            let is_same = |(own, repeated): (&Child, &Child)| match body.len() {
                1 => self.is_same_value(own, repeated),
                _ => own == repeated || own.label == repeated.label && self.is_same_value(own, repeated),
            };
            own.iter().zip(&body).all(is_same).then_some(start..start + body.len())
        };
        let earlier = || {
            let end = sequence.checked_sub(after.len()).filter(|&end| children[end..sequence] == *after)?;
            matches_at(end.checked_sub(body.len())?).filter(|_| before.is_empty() || after.is_empty())
        };
        let single = earlier().or_else(|| matches_at(sequence + 1).filter(|_| before.is_empty()))?;
        // With two labels, the author has asked for two fields.
        let label = match (children[single.start].label.as_ref().filter(|_| body.len() == 1), &children[sequence].label)
        {
            (Some(one), Some(other)) if one != other => return None,
            (one, other) => other.as_ref().or(one).cloned(),
        };
        let source = Source::Run { single: single.start, length: body.len(), sequence };
        Some((single, Part { source, child: Child { label, ..children[sequence].clone() } }))
    }

    /// What a child repeats, if it is a sequence without separators.
    pub(super) fn round(&self, child: &Child) -> Option<Round<'grammar>> {
        let Value::List { item, separated: false } = &child.value else { return None };
        let plain =
            || Round { before: &[], body: vec![Child { value: (**item).clone(), ..child.clone() }], after: &[] };
        let Value::Group(group) = **item else { return Some(plain()) };
        let [Shape { children, name: None, .. }] = self.shapes(Owner::Group(group)) else { return Some(plain()) };
        let (first, last) =
            (children.iter().position(|it| !is_silent(it))?, children.iter().rposition(|it| !is_silent(it))?);
        let body = &children[first..=last];
        let is_plain = match body {
            [only] => only.is_informative() && only.label.is_none(),
            // The single item is then built as the group's node is.
            _ => self.is_node(group) && body.iter().all(|it| it.is_informative() || is_silent(it)),
        };
        is_plain.then(|| Round { before: &children[..first], body: body.to_vec(), after: &children[last + 1..] })
    }

    fn is_same_value(&self, own: &Child, repeated: &Child) -> bool {
        match (&own.value, &repeated.value) {
            _ if !own.is_informative() => false,
            (Value::Rule(own), Value::Rule(repeated)) => self.top(*own) == self.top(*repeated),
            (Value::Text(Some(_)) | Value::Group(_), _) => own.value == repeated.value,
            _ => own.value == repeated.value && own.symbol == repeated.symbol,
        }
    }

    /// The part of a group that has just one, whether or not that spares the group a type.
    pub(super) fn only_part(&self, group: GroupId) -> Option<Child> {
        let [shape @ Shape { name: None, .. }] = self.shapes(Owner::Group(group)) else { return None };
        let [Part { child, .. }] = <[Part; 1]>::try_from(self.parts(&shape.children)).ok()?;
        let is_unlabelled = child.label.as_deref().is_none_or(|label| label == Child::UNNAMED);
        (is_unlabelled || self.grammar.bnf.groups[group.index()].style == Style::Action).then_some(child)
    }

    /// The part of a group that has just one, and so needs no type of its own.
    pub(in crate::emit) fn only_value(&self, group: GroupId) -> Option<Child> {
        self.only_part(group).filter(|_| !self.kept_groups.contains(&group))
    }

    /// `('(' Arguments? ')')?` would be an `Option<Option<_>>`. Its group gets a struct, which tells `f` from `f()`.
    /// Nothing tells the two absences of `(A?)?` apart, so that is just one `Option`.
    pub(super) fn keep_optional_groups(&mut self) {
        let bnf = &self.grammar.bnf;
        let shapes = bnf.rules.values().flatten().chain(bnf.groups.iter().flat_map(|group| &group.shapes));
        let optional = shapes.flat_map(|shape| &shape.children).filter(|it| matches!(it.value, Value::Optional(_)));
        let group_of =
            |child: &Child| if let Value::Group(group) = innermost(&child.value) { Some(*group) } else { None };
        let mut groups: Vec<GroupId> = optional.filter_map(group_of).collect();
        // An inner group has the lower number, and keeping it spares the outer.
        groups.sort_unstable();
        for group in groups {
            if self.shapes(Owner::Group(group))[0].children.len() > 1 && self.is_option(&Value::Group(group)) {
                self.kept_groups.insert(group);
            }
        }
    }

    fn is_option(&self, value: &Value) -> bool {
        match value {
            Value::Optional(item) => !matches!(**item, Value::Literal(_)),
            Value::Group(group) => self.only_value(*group).is_some_and(|only| self.is_option(&only.value)),
            _ => false,
        }
    }

    /// `Atom ::= (Name | Number)` means what it would without the parentheses.
    pub(super) fn find_choices(&mut self) {
        for rule in self.tree_rules() {
            if let [Shape { children, name: None, .. }] = self.shapes(Owner::Rule(rule))
                && let [Child { value: Value::Group(group), label: None, hidden: false, .. }] = children.as_slice()
                && self.shapes(Owner::Group(*group)).len() > 1
                && self.facts.is_used_once(*group)
            {
                self.choices.insert(rule, *group);
            }
        }
    }
}
