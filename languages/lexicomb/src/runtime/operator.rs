//! The binary operators, other than `&&` and `||`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashSet;

use super::copy;
use super::heap::{Datum, Heap, Object};
use super::meter::Meter;
use super::number::{Number, Numeral};
use crate::error::Error;
use crate::syntax;

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    pub const ALL: [Self; 10] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::AtMost,
        Self::Greater,
        Self::AtLeast,
    ];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    pub(super) fn apply(self, left: &Datum, right: &Datum, heap: &mut Heap) -> Result<Datum, Error> {
        heap.meter.scan(length(left).max(length(right)));
        match self {
            Self::Add if !matches!((left, right), (Datum::Number(_), Datum::Number(_))) => join(left, right, heap),
            Self::Add => self.calculate(left, right, heap, Number::add),
            Self::Subtract => self.calculate(left, right, heap, Number::subtract),
            Self::Multiply => self.calculate(left, right, heap, Number::multiply),
            Self::Divide => self.calculate(left, right, heap, Number::divide),
            Self::Equal => are_equal(left, right, heap).map(Datum::Boolean),
            Self::NotEqual => are_equal(left, right, heap).map(|are_equal| Datum::Boolean(!are_equal)),
            Self::Less => self.order(left, right, heap, Ordering::is_lt),
            Self::AtMost => self.order(left, right, heap, Ordering::is_le),
            Self::Greater => self.order(left, right, heap, Ordering::is_gt),
            Self::AtLeast => self.order(left, right, heap, Ordering::is_ge),
        }
    }

    fn calculate(
        self,
        left: &Datum,
        right: &Datum,
        heap: &mut Heap,
        operation: fn(&Number, &Number, &mut Meter) -> Result<Number, Error>,
    ) -> Result<Datum, Error> {
        match (left, right) {
            (Datum::Number(left), Datum::Number(right)) => operation(left, right, &mut heap.meter).map(Datum::Number),
            _ => Err(self.mismatch("two numbers", left, right, heap)),
        }
    }

    fn order(self, left: &Datum, right: &Datum, heap: &Heap, holds: fn(Ordering) -> bool) -> Result<Datum, Error> {
        match (left, right) {
            (Datum::Number(left), Datum::Number(right)) => Ok(Datum::Boolean(holds(left.compare(right)))),
            (Datum::String(left), Datum::String(right)) => Ok(Datum::Boolean(holds(left.cmp(right)))),
            _ => Err(self.mismatch("two numbers or two strings", left, right, heap)),
        }
    }

    fn mismatch(self, needs: &str, left: &Datum, right: &Datum, heap: &Heap) -> Error {
        let (sign, left, right) = (self.sign(), heap.describe(left), heap.describe(right));
        Error::evaluation(format!("`{sign}` needs {needs}, but has {left} and {right}"))
    }
}

/// The bytes of text or digits that an operator may have to read.
fn length(datum: &Datum) -> usize {
    match datum {
        Datum::String(text) => text.len(),
        Datum::Number(number) => 8 * number.words(),
        _ => 0,
    }
}

fn join(left: &Datum, right: &Datum, heap: &mut Heap) -> Result<Datum, Error> {
    let (left, right) = (text(left, heap)?, text(right, heap)?);
    heap.meter.check_size(left.len() + right.len())?;
    let joined = [left, right].concat();
    let trimmed = joined.trim_matches(' ');
    let unsigned = trimmed.strip_prefix('-').unwrap_or(trimmed);
    // Trimming and lexing go byte by byte, which is far slower than the copy.
    let is_lexed = unsigned.starts_with(|first: char| first.is_ascii_digit());
    heap.meter.spend((if is_lexed { joined.len() } else { joined.len() - trimmed.len() }) / 4);
    if is_lexed && syntax::is_numeral(unsigned) {
        return Numeral::new(trimmed).value(&mut heap.meter).map(Datum::Number);
    }
    Ok(Datum::String(heap.string(&joined)))
}

fn text<'datum>(datum: &'datum Datum, heap: &mut Heap) -> Result<Cow<'datum, str>, Error> {
    Ok(match datum {
        Datum::None => " ".into(),
        Datum::Boolean(true) => "True".into(),
        Datum::Boolean(false) => "False".into(),
        Datum::String(text) => Cow::Borrowed(text),
        Datum::Number(number) => {
            heap.meter.spend(number.text_steps());
            number.to_string().into()
        }
        Datum::Object(_) => {
            let copy = copy::export(heap, datum, &"an operand of `+`")?;
            heap.meter.spend(copy.steps);
            heap.meter.check_steps()?;
            copy.value.to_string().into()
        }
    })
}

/// Compares contents. A pair of objects is compared once, so cycles end and shared parts cost nothing more.
fn are_equal(left: &Datum, right: &Datum, heap: &mut Heap) -> Result<bool, Error> {
    /// Remembering a pair takes time and memory, which the limit on steps has to bound.
    const PAIR_STEPS: usize = 8;

    let (objects, meter) = heap.objects();
    let mut seen = HashSet::new();
    let mut pending = Vec::new();
    let mut pair = (left, right);
    loop {
        let are_alike = match pair {
            (Datum::None, Datum::None) => true,
            (Datum::Boolean(left), Datum::Boolean(right)) => left == right,
            (Datum::Number(left), Datum::Number(right)) => left == right,
            (Datum::String(left), Datum::String(right)) => left == right,
            (Datum::Object(left), Datum::Object(right)) if left == right => true,
            (Datum::Object(left), Datum::Object(right)) if !seen.insert((left.index(), right.index())) => true,
            (Datum::Object(left), Datum::Object(right)) => {
                let (left, right) = (&objects[left.index()], &objects[right.index()]);
                meter.spend(PAIR_STEPS + left.len().min(right.len()));
                pending.extend(left.values().zip(right.values()));
                match (left, right) {
                    (Object::Hash(left), Object::Hash(right)) => {
                        left.len() == right.len() && left.keys().inspect(|key| meter.scan(key.len())).eq(right.keys())
                    }
                    (Object::List(left), Object::List(right)) => left.len() == right.len(),
                    _ => false,
                }
            }
            _ => false,
        };
        match pending.pop() {
            Some(next) if are_alike => pair = next,
            _ => return Ok(are_alike),
        }
        meter.scan(length(pair.0));
        meter.check_steps()?;
    }
}
