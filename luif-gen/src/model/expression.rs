//! The items of an alternative.

use std::sync::Arc;

use super::{Alternative, RuleId, Word};
use crate::pattern::{Bounds, Pattern};
use crate::source::Place;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) form: Form,
    pub(crate) place: Place,
    pub(crate) label: Option<Word>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Symbol(RuleId),
    Literal {
        text: String,
        ignore_case: bool,
    },
    /// A class, a regex, or the end of the input.
    Pattern(Arc<Pattern>),
    Group {
        alternatives: Vec<Alternative>,
        hidden: bool,
    },
    Sequence(Box<Sequence>),
    Exception {
        base: Box<Expression>,
        excluded: Box<Expression>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub(crate) item: Expression,
    pub(crate) bounds: Bounds,
    pub(crate) separator: Option<(Expression, Punctuation)>,
}

/// Whether a separator follows the last item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Punctuation {
    /// Never.
    Proper,
    /// Optionally.
    Liberal,
    /// Always.
    Terminator,
}

impl Expression {
    pub(crate) fn new(form: Form, place: Place) -> Self {
        Self { form, place, label: None }
    }

    pub(crate) fn symbol(&self) -> Option<RuleId> {
        if let Form::Symbol(id) = self.form { Some(id) } else { None }
    }

    /// Calls `visit` on this expression and all inside it, parents first. The readers limit the depth.
    pub(crate) fn walk<'model>(&'model self, visit: &mut impl FnMut(&'model Self)) {
        visit(self);
        match &self.form {
            Form::Symbol(_) | Form::Literal { .. } | Form::Pattern(_) => {}
            Form::Group { alternatives, .. } => {
                alternatives.iter().flat_map(|alternative| &alternative.items).for_each(|item| item.walk(visit));
            }
            Form::Sequence(sequence) => {
                sequence.item.walk(visit);
                sequence.separator.iter().for_each(|(separator, _)| separator.walk(visit));
            }
            Form::Exception { base, excluded } => {
                base.walk(visit);
                excluded.walk(visit);
            }
        }
    }

    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        match &mut self.form {
            Form::Symbol(_) | Form::Literal { .. } | Form::Pattern(_) => {}
            Form::Group { alternatives, .. } => {
                alternatives
                    .iter_mut()
                    .flat_map(|alternative| &mut alternative.items)
                    .for_each(|item| item.walk_mut(visit));
            }
            Form::Sequence(sequence) => {
                sequence.item.walk_mut(visit);
                sequence.separator.iter_mut().for_each(|(separator, _)| separator.walk_mut(visit));
            }
            Form::Exception { base, excluded } => {
                base.walk_mut(visit);
                excluded.walk_mut(visit);
            }
        }
    }
}
