//! Copying between the heap and the [`Value`]s of Rust code.

use std::fmt::Display;

use super::heap::{Datum, Heap, NODE_BYTES, Object};
use super::number::Number;
use crate::configuration::DEEPEST_NESTING;
use crate::error::Error;
use crate::{Integer, Limits, Value};

/// A value, and what it took to make.
pub struct Snapshot {
    pub value: Value,
    pub bytes: usize,
    /// Those of making the copy and writing it as text.
    pub steps: usize,
}

struct Exporter<'heap> {
    heap: &'heap Heap,
    /// What messages call the value.
    subject: &'heap dyn Display,
    /// The objects that are being copied, outermost first.
    ancestors: Vec<usize>,
    bytes: usize,
    steps: usize,
}

/// Copies `datum` out of the heap. A hash that it holds in several places is copied for each.
pub fn export(heap: &Heap, datum: &Datum, subject: &dyn Display) -> Result<Snapshot, Error> {
    let mut exporter = Exporter { heap, subject, ancestors: Vec::new(), bytes: 0, steps: 0 };
    let value = exporter.value(datum)?;
    Ok(Snapshot { value, bytes: exporter.bytes, steps: exporter.steps + exporter.bytes / 8 })
}

impl Exporter<'_> {
    fn value(&mut self, datum: &Datum) -> Result<Value, Error> {
        self.grow(size_of::<Value>())?;
        Ok(match datum {
            Datum::None => Value::None,
            Datum::Boolean(boolean) => Value::Boolean(*boolean),
            Datum::Number(Number::Small(small)) => Value::from(*small),
            Datum::Number(Number::Float(float)) => Value::Float(*float),
            Datum::Number(number @ Number::Large(integer)) => {
                self.grow_by_digits(number)?;
                Value::Integer(Integer((**integer).clone()))
            }
            Datum::String(text) => Value::String(self.string(text)?),
            Datum::Object(handle) => {
                self.enter(handle.index())?;
                let value = self.object(self.heap.get(handle))?;
                self.ancestors.pop();
                value
            }
        })
    }

    fn object(&mut self, object: &Object) -> Result<Value, Error> {
        match object {
            Object::Hash(entries) => {
                self.grow(if entries.is_empty() { 0 } else { NODE_BYTES })?;
                let mut copies = Vec::with_capacity(entries.len());
                for (key, value) in entries {
                    self.grow(size_of::<String>())?;
                    copies.push((self.string(key)?, self.value(value)?));
                }
                Ok(Value::Hash(copies.into_iter().collect()))
            }
            Object::List(items) => {
                let mut copies = Vec::with_capacity(items.len());
                for item in items {
                    copies.push(self.value(item)?);
                }
                Ok(Value::List(copies))
            }
        }
    }

    fn enter(&mut self, object: usize) -> Result<(), Error> {
        self.ancestors.push(object);
        // A cycle always ends up too deep or too large, so the search for one waits until then.
        check_nesting(self.ancestors.len(), &self.heap.meter.limits, self.subject).map_err(|error| self.cycle_or(error))
    }

    fn cycle_or(&self, error: Error) -> Error {
        let mut ancestors = self.ancestors.clone();
        ancestors.sort_unstable();
        if ancestors.windows(2).any(|pair| pair[0] == pair[1]) {
            return Error::evaluation(format!(
                "{} has a hash that contains itself, so it cannot be written out",
                self.subject
            ));
        }
        error
    }

    fn string(&mut self, text: &str) -> Result<String, Error> {
        self.grow(text.len())?;
        Ok(text.to_string())
    }

    /// One large integer in many places is cheap to hold, and slow to write out.
    fn grow_by_digits(&mut self, number: &Number) -> Result<(), Error> {
        let limit = self.heap.meter.limits.max_steps;
        self.steps = self.steps.saturating_add(number.text_steps());
        if self.steps as u64 > limit {
            return Err(self.cycle_or(Error::limit(
                &format!("writing out {} takes more than", self.subject),
                "max_steps",
                limit,
            )));
        }
        self.grow(8 * number.words())
    }

    fn grow(&mut self, bytes: usize) -> Result<(), Error> {
        let limit = self.heap.meter.limits.max_memory;
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > limit {
            let what = format!("a copy of {} needs more than", self.subject);
            return Err(self.cycle_or(Error::limit(&what, "max_memory", format_args!("{limit} bytes"))));
        }
        Ok(())
    }
}

/// Copies `value`, which is inside `depth` others, into the heap.
pub fn import(heap: &mut Heap, value: &Value, depth: usize) -> Result<Datum, Error> {
    if matches!(value, Value::Hash(_) | Value::List(_)) {
        check_nesting(depth + 1, &heap.meter.limits, &"the result")?;
    }
    Ok(match value {
        Value::None => Datum::None,
        Value::Boolean(boolean) => Datum::Boolean(*boolean),
        Value::Integer(integer) => Datum::Number(Number::integer(integer.0.clone(), &mut heap.meter)?),
        Value::Float(float) => Datum::Number(Number::float(*float, &mut heap.meter)?),
        Value::String(text) => Datum::String(heap.string(text)),
        Value::Hash(entries) => {
            let mut copies = Vec::with_capacity(entries.len());
            for (key, value) in entries {
                copies.push((key.as_str().into(), import(heap, value, depth + 1)?));
            }
            heap.add(Object::Hash(copies.into_iter().collect()))
        }
        Value::List(items) => {
            let mut copies = Vec::with_capacity(items.len());
            for item in items {
                copies.push(import(heap, item, depth + 1)?);
            }
            heap.add(Object::List(copies.into()))
        }
    })
}

fn check_nesting(depth: usize, limits: &Limits, subject: &dyn Display) -> Result<(), Error> {
    let limit = limits.max_nesting.clamp(1, DEEPEST_NESTING);
    if depth > limit {
        let error = Error::limit(&format!("{subject} nests deeper than"), "max_nesting", limit);
        return Err(if limit == DEEPEST_NESTING { error.with_help(None) } else { error });
    }
    Ok(())
}
