//! Sequences. Unbounded ones are left-recursive. Bounded ones count in blocks of doubling size, so
//! that `** 1..1000` takes a few dozen productions, and stays deterministic and unambiguous.
//!
//! ```text
//! 'a'+ % ','     List -> 'a' | List ',' 'a'
//! 'a' ** 1..4    List -> One | One UpTo3      UpTo3 -> Two | One | Two One      Two -> One One
//! ```

use super::{Child, Effect, Lowering, NonterminalId, Production, Shape, Style, Symbol, Value};
use crate::model::{Alternative, Bounds, Expression, Form, Punctuation, Sequence};
use crate::pattern::Pattern;

/// A helper of a sequence: how many times it matches which children.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The first children, and then the second any number of times.
    Unbounded(Vec<Child>, Vec<Child>),
    /// From 1 up to this many times.
    UpTo(Vec<Child>, u32),
}

impl Lowering<'_> {
    pub(super) fn sequence(&mut self, sequence: &Sequence, whole: &Expression, style: Style) -> Child {
        let mut bounds = sequence.bounds;
        let can_be_empty = self.input.nullable.expression(&sequence.item);
        // Without a separator to show where they are, empty matches are not items.
        if can_be_empty && sequence.separator.is_none() {
            bounds.least = 0;
        }
        if let Some(runs) = self.sequence_with_runs(sequence, bounds, whole, style) {
            return runs;
        }
        let mut item = self.atom(&sequence.item, whole, style);
        let separator = sequence.separator.as_ref().map(|(separator, punctuation)| {
            (
                Child { hidden: true, value: Value::Nothing, ..self.atom(separator, separator, Style::Hidden) },
                *punctuation,
            )
        });
        let is_optional = bounds == Bounds::OPTIONAL;
        let value = match item.value.clone() {
            _ if style == Style::Hidden => Value::Nothing,
            // An optional's text is its span, which a separator would be part of.
            text if is_optional
                && text.is_text()
                && separator.as_ref().is_some_and(|(_, it)| *it != Punctuation::Proper) =>
            {
                let inside = Child { label: Some(Child::UNNAMED.to_owned()), ..item };
                let shape = Shape::of(vec![inside], &Alternative::of(Vec::new(), whole.place));
                item = self.group_of_shapes(vec![shape], None, whole.place, style);
                Value::Optional(Box::new(item.value.clone()))
            }
            item if is_optional => Value::Optional(Box::new(item)),
            item => Value::List { item: Box::new(item), separated: separator.is_some() },
        };
        // A child of these productions has a value only if its text must be stacked as an item.
        if !(matches!(value, Value::List { .. }) && item.value.is_text()) {
            item.value = Value::Nothing;
        }
        let symbol = match separator {
            Some(separator) if can_be_empty => self.repeat_with_empty_items(item, bounds, separator),
            _ => self.repeat(item, bounds, separator),
        };
        Child::new(symbol, value)
    }

    /// An item or separator: one symbol that is not itself a sequence, and has no value if hidden.
    fn atom(&mut self, expression: &Expression, whole: &Expression, style: Style) -> Child {
        let mut child = match &expression.form {
            Form::Group { alternatives, .. } if !self.is_text(expression) => {
                self.group(alternatives, whole.label.as_ref(), expression.place, style)
            }
            _ => self.child(expression, style),
        };
        if style == Style::Hidden && matches!(child.value, Value::Rule(_)) {
            child = Child::plain(self.helper(vec![Production::new(vec![child], Effect::Discard)]));
        }
        Child { hidden: false, ..child }
    }

    /// In a grammar of characters, `([^&] | Reference)*` has one item for each run of characters.
    fn sequence_with_runs(
        &mut self,
        sequence: &Sequence,
        bounds: Bounds,
        whole: &Expression,
        style: Style,
    ) -> Option<Child> {
        let Form::Group { alternatives, hidden: false } = &sequence.item.form else { return None };
        if !self.input.model.character_level || bounds.most.is_some() || style == Style::Hidden {
            return None;
        }
        let spellings = self.input.spellings;
        let is_character =
            |it: &&Alternative| spellings.spells_all(it) && spellings.choice([*it].into_iter()).is_single_character();
        let (characters, others): (Vec<_>, Vec<_>) = alternatives.iter().partition(is_character);
        let first = *characters.first().filter(|_| !others.is_empty())?;
        let run = Pattern::repetition(spellings.choice(characters.into_iter()), Bounds::SOME);
        let mut shapes =
            vec![Shape::of(vec![Child::new(self.spell_as_text(&run, first.place), Value::Text(None))], first)];
        shapes.extend(others.into_iter().map(|other| Shape::of(self.children(&other.items, style), other)));
        let group = self.group_of_shapes(shapes, whole.label.as_ref(), sequence.item.place, style);

        let mut productions = self.bnf.nonterminals[group.symbol.nonterminal()?.index()].productions.clone();
        let item = |symbol| Child {
            non_empty: true,
            ..Child::new(symbol, if group.value.is_text() { group.value.clone() } else { Value::Nothing })
        };
        let other = item(self.helper(productions.split_off(1)));
        let run = item(self.helper(productions));
        // No run follows a run, which keeps the sequence as unambiguous as it was.
        let [after_run, after_other] = [(); 2].map(|()| self.nonterminal(false));
        let [run_ended, other_ended] = [after_run, after_other].map(|id| Child::plain(Symbol::Nonterminal(id)));
        for (left, children) in [
            (after_run, vec![run.clone()]),
            (after_run, vec![other_ended.clone(), run]),
            (after_other, vec![other.clone()]),
            (after_other, vec![other_ended.clone(), other.clone()]),
            (after_other, vec![run_ended.clone(), other]),
        ] {
            self.add(left, Production::new(children, Effect::Items));
        }
        let empty = (bounds.least == 0).then(Vec::new);
        let symbol = self.items([vec![run_ended], vec![other_ended]].into_iter().chain(empty).collect()).symbol;
        Some(Child::new(symbol, Value::List { item: Box::new(group.value), separated: false }))
    }

    /// A symbol for `item` repeated within `bounds`.
    pub(super) fn repeat(&mut self, item: Child, bounds: Bounds, separator: Option<(Child, Punctuation)>) -> Symbol {
        let item = Child { non_empty: true, label: None, ..item };
        if bounds == Bounds::ANY && separator.is_none() {
            return self.unbounded(Vec::new(), vec![item]).symbol;
        }
        let mut forms = self.some_items(item, bounds, separator.as_ref().map(|(separator, _)| separator));
        if let Some((separator, punctuation @ (Punctuation::Liberal | Punctuation::Terminator))) = separator {
            let terminated: Vec<_> =
                forms.iter().map(|form| form.iter().chain([&separator]).cloned().collect()).collect();
            forms.retain(|_| punctuation == Punctuation::Liberal);
            forms.extend(terminated);
        }
        if bounds.least == 0 {
            forms.push(Vec::new());
        }
        self.items(forms).symbol
    }

    /// The forms of one `item` or more, within `bounds`, with no separator after the last.
    pub(super) fn some_items(&mut self, item: Child, bounds: Bounds, separator: Option<&Child>) -> Vec<Vec<Child>> {
        let unit: Vec<Child> = separator.into_iter().cloned().chain([item.clone()]).collect();
        let mut forms: Vec<Vec<Child>> = Vec::new();
        match bounds {
            Bounds { most: Some(0), .. } => {}
            Bounds { most: Some(1), .. } => forms.push(vec![item]),
            Bounds { least: 0 | 1, most: None } => forms.push(vec![self.unbounded(vec![item], unit)]),
            Bounds { least, most } => {
                // Items are stacked as they are reduced, so the first needs its own reduction.
                let mut required = vec![self.items(vec![vec![item]])];
                let more = least.saturating_sub(1);
                required
                    .extend((0..u32::BITS).rev().filter(|bit| more >> bit & 1 == 1).map(|bit| self.block(&unit, bit)));
                match most.map(|most| most - least.max(1)) {
                    None => forms.push(vec![self.unbounded(required, unit)]),
                    Some(0) => forms.push(required),
                    Some(optional) => {
                        let longer = required.iter().cloned().chain([self.up_to(&unit, optional)]).collect();
                        forms.extend([required, longer]);
                    }
                }
            }
        }
        forms
    }

    /// A part of a sequence with these forms.
    pub(super) fn items(&mut self, forms: Vec<Vec<Child>>) -> Child {
        if let [form] = forms.as_slice()
            && let [only] = form.as_slice()
            && self.is_sequence(only.symbol)
        {
            return only.clone();
        }
        Child::plain(self.helper(forms.into_iter().map(|children| Production::new(children, Effect::Items)).collect()))
    }

    fn unbounded(&mut self, first: Vec<Child>, unit: Vec<Child>) -> Child {
        self.remembered(Key::Unbounded(first.clone(), unit.clone()), |_, itself| {
            vec![first, [Child::plain(Symbol::Nonterminal(itself))].into_iter().chain(unit).collect()]
        })
    }

    /// `unit` exactly 2 to the power `exponent` times.
    fn block(&mut self, unit: &[Child], exponent: u32) -> Child {
        let single = self.items(vec![unit.to_vec()]);
        (0..exponent).fold(single, |half, _| self.items(vec![vec![half.clone(), half]]))
    }

    /// `unit` from 1 to `most` times: a block for each bit of the count, largest first.
    fn up_to(&mut self, unit: &[Child], most: u32) -> Child {
        self.remembered(Key::UpTo(unit.to_vec(), most), |lowering, _| {
            let size = 1 << most.ilog2();
            let block = lowering.block(unit, most.ilog2());
            let mut forms = vec![vec![block.clone()]];
            forms.extend((size > 1).then(|| vec![lowering.up_to(unit, size - 1)]));
            forms.extend((most > size).then(|| vec![block, lowering.up_to(unit, most - size)]));
            forms
        })
    }

    fn remembered(&mut self, key: Key, forms: impl FnOnce(&mut Self, NonterminalId) -> Vec<Vec<Child>>) -> Child {
        let id = self.sequences.get(&key).copied().unwrap_or_else(|| {
            let id = self.nonterminal(false);
            self.sequences.insert(key, id);
            forms(self, id).into_iter().for_each(|children| self.add(id, Production::new(children, Effect::Items)));
            id
        });
        Child::plain(Symbol::Nonterminal(id))
    }
}
