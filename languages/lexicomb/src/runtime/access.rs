//! Reading and writing variables, and the hashes and lists in them.

use std::sync::Arc;

use luif::Span;

use super::heap::{Datum, Entries, Heap, Object};
use super::number::Number;
use crate::error::{Error, counted, quoted};
use crate::suggest::did_you_mean;
use crate::syntax::{Operand, Origin, Path, Script, Variable};

/// What a running script can see.
pub struct Scope<'scope> {
    pub script: &'scope Script,
    pub variables: &'scope mut [Option<Datum>],
    pub argument_count: usize,
    pub callers_table: &'scope Entries,
    pub own_table: &'scope Entries,
    pub heap: &'scope mut Heap,
}

/// Why a read failed. A test of existence drops it, so no message is made yet.
enum Miss {
    Undefined(Variable, Span),
    /// `container` has nothing at `index`, which stands at the span.
    Absent {
        container: Datum,
        index: Datum,
        span: Span,
    },
    Limit(Error),
}

impl Scope<'_> {
    pub fn variable(&self, variable: Variable) -> Option<&Datum> {
        self.variables[variable.0].as_ref().or_else(|| self.callers_table.get(self.script.name(variable)))
    }

    pub fn read(&mut self, path: &Path) -> Result<Datum, Error> {
        self.follow(path, &path.indexes).map_err(|miss| self.explain(miss))
    }

    pub fn exists(&mut self, path: &Path) -> Result<bool, Error> {
        match self.follow(path, &path.indexes) {
            Err(Miss::Limit(error)) => Err(error),
            found => Ok(found.is_ok()),
        }
    }

    pub fn write(&mut self, path: &Path, value: Datum) -> Result<(), Error> {
        let Some(((last, span), leading)) = path.indexes.split_last() else {
            self.variables[path.variable.0] = Some(value);
            return Ok(());
        };
        let container = self.follow(path, leading).map_err(|miss| self.explain(miss))?;
        let index = self.operand(last, *span).map_err(|miss| self.explain(miss))?;
        let Some((hash, _)) = self.heap.hash(&container) else {
            let found = self.heap.describe(&container);
            return Err(Error::evaluation(format!("only a hash can be written to, and this is {found}")));
        };
        let key = self.key(&index).ok_or_else(|| self.bad_key(&index).at(self.script.source.place(*span)))?;
        self.heap.extend(hash, [(key, value)]);
        Ok(())
    }

    fn follow(&mut self, path: &Path, indexes: &[(Operand, Span)]) -> Result<Datum, Miss> {
        let mut datum = self.variable(path.variable).cloned().ok_or(Miss::Undefined(path.variable, path.name))?;
        for (operand, span) in indexes {
            self.heap.meter.spend(1);
            self.heap.meter.check_steps().map_err(Miss::Limit)?;
            let index = self.operand(operand, *span)?;
            datum = self.element(&datum, &index).ok_or(Miss::Absent { container: datum, index, span: *span })?;
        }
        Ok(datum)
    }

    fn operand(&mut self, operand: &Operand, span: Span) -> Result<Datum, Miss> {
        match operand {
            Operand::Variable(variable) => self.variable(*variable).cloned().ok_or(Miss::Undefined(*variable, span)),
            Operand::Number(numeral) => numeral.value(&mut self.heap.meter).map(Datum::Number).map_err(Miss::Limit),
        }
    }

    fn element(&mut self, container: &Datum, index: &Datum) -> Option<Datum> {
        let Datum::Object(handle) = container else { return None };
        if let Object::List(items) = self.heap.get(handle) {
            let Datum::Number(Number::Small(position)) = index else { return None };
            return items.get(usize::try_from(*position).ok()?).cloned();
        }
        let key = self.key(index)?;
        self.heap.meter.scan(key.len());
        self.heap.hash(container)?.1.get(&key).cloned()
    }

    fn key(&mut self, index: &Datum) -> Option<Arc<str>> {
        match index {
            Datum::String(text) => Some(Arc::clone(text)),
            Datum::Number(number) => {
                self.heap.meter.spend(number.text_steps());
                Some(self.heap.string(&number.to_string()))
            }
            _ => None,
        }
    }

    fn explain(&mut self, miss: Miss) -> Error {
        let (error, span) = match miss {
            Miss::Undefined(variable, span) => (self.undefined(variable), span),
            Miss::Absent { container, index, span } => (self.absent(&container, &index), span),
            Miss::Limit(error) => return error,
        };
        error.at(self.script.source.place(span))
    }

    fn undefined(&self, variable: Variable) -> Error {
        let (name, origin) = &self.script.variables[variable.0];
        let help = if matches!(origin, Origin::Argument(_)) {
            Some(format!("the call has {}, counted from `arg0`", counted(self.argument_count, "argument")))
        } else if self.own_table.contains_key(name) {
            Some(format!("to use the result of a call, assign it: `result := {name} ...;`"))
        } else {
            let locals = self.script.variables.iter().zip(&*self.variables).filter(|(_, value)| value.is_some());
            did_you_mean(name, locals.map(|((name, _), _)| name).chain(self.callers_table.keys()).map(|name| &**name))
        };
        Error::evaluation(format!("{} is not defined", quoted(name))).with_help(help)
    }

    fn absent(&mut self, container: &Datum, index: &Datum) -> Error {
        let Datum::Object(handle) = container else {
            let found = self.heap.describe(container);
            return Error::evaluation(format!("only a hash or a list has elements, and this indexes {found}"));
        };
        let key = self.key(index);
        match (self.heap.get(handle), key) {
            (Object::Hash(entries), Some(key)) => Error::evaluation(format!("the hash has no key {}", quoted(&key)))
                .with_help(did_you_mean(&key, entries.keys().map(|key| &**key))),
            (Object::Hash(_), None) => self.bad_key(index),
            (Object::List(items), key) => {
                let index = key.map_or_else(|| self.heap.describe(index).to_string(), |key| quoted(&key));
                Error::evaluation(format!("the list has {}, and none at {index}", counted(items.len(), "item")))
            }
        }
    }

    fn bad_key(&self, index: &Datum) -> Error {
        Error::evaluation(format!("a key is a string or a number, and this is {}", self.heap.describe(index)))
    }
}
