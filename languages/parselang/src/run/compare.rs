//! Equality and order.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::decimal::Decimal;
use super::value::{Heap, Value};
use crate::error::Fault;

impl Heap {
    pub(super) fn compare(&mut self, left: &Value, sign: &Value, right: &Value) -> Result<bool, Fault> {
        let holds = match if let Value::Text(sign) = sign { &**sign } else { "" } {
            "==" => return self.are_equal(left, right),
            "!=" => return self.are_equal(left, right).map(|equal| !equal),
            "<" => Ordering::is_lt,
            "<=" => Ordering::is_le,
            ">" => Ordering::is_gt,
            ">=" => Ordering::is_ge,
            _ => {
                let found = sign.as_wrong_sign();
                return Err(Fault::new(format!(
                    "a comparator must be `==`, `!=`, `<`, `<=`, `>` or `>=`, not {found}"
                )));
            }
        };
        self.order(left, right).map(holds)
    }

    fn order(&mut self, left: &Value, right: &Value) -> Result<Ordering, Fault> {
        if let (Value::Text(left), Value::Text(right)) = (left, right) {
            self.budget.spend_on_bytes(left.len().min(right.len()))?;
            return Ok(left.cmp(right));
        }
        let Some((left, right)) = left.number().zip(right.number()) else {
            let (left, right) = (left.type_name(), right.type_name());
            return Err(Fault::new(format!("ordering needs two numbers or two strings, not {left} and {right}")));
        };
        self.spend_on_aligning(left, right)?;
        Ok(left.compare(right))
    }

    pub(super) fn spend_on_aligning(&mut self, left: &Decimal, right: &Decimal) -> Result<(), Fault> {
        self.budget.spend_on_product(left.digits().max(right.digits()), left.scale.abs_diff(right.scale))
    }

    /// A pair of containers is looked into only once, so those that contain themselves can be compared.
    fn are_equal(&mut self, left: &Value, right: &Value) -> Result<bool, Fault> {
        let mut pending = vec![(left.clone(), right.clone())];
        let (mut seen_lists, mut seen_maps) = (HashSet::new(), HashSet::new());
        while let Some((left, right)) = pending.pop() {
            let is_alike = match (&left, &right) {
                (Value::Null, Value::Null) => true,
                (Value::Boolean(left), Value::Boolean(right)) => left == right,
                (Value::Integer(_), Value::Integer(_))
                | (Value::Float(_), Value::Float(_))
                | (Value::Text(_), Value::Text(_)) => self.order(&left, &right)?.is_eq(),
                (&Value::List(left), &Value::List(right)) if !seen_lists.insert((left, right)) => true,
                (&Value::Map(left), &Value::Map(right)) if !seen_maps.insert((left, right)) => true,
                (Value::List(left), Value::List(right)) => {
                    let (left, right) = (&self.lists[left.0], &self.lists[right.0]);
                    self.budget.spend(2 * left.len())?;
                    pending.extend(left.iter().cloned().zip(right.iter().cloned()));
                    left.len() == right.len()
                }
                (Value::Map(left), Value::Map(right)) => {
                    let (left, right) = (&self.maps[left.0], &self.maps[right.0]);
                    for (key, (_, item)) in left {
                        self.budget.spend_on_bytes(key.len() + size_of::<(Value, Value)>())?;
                        let Some((_, other)) = right.get(key) else { return Ok(false) };
                        pending.push((item.clone(), other.clone()));
                    }
                    left.len() == right.len()
                }
                _ => false,
            };
            if !is_alike {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
