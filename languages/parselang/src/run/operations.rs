//! The operations that take the values of all their operands.

use num_traits::ToPrimitive;

use super::value::{Heap, ListId, Value};
use crate::code::{Operation, Turn};
use crate::error::Fault;

impl Heap {
    pub(super) fn apply(&mut self, operation: Operation, values: Vec<Value>) -> Result<Value, Fault> {
        match operation {
            Operation::List => self.new_list(values),
            Operation::Map => self.new_map(),
            Operation::Data => Ok(Value::Map(Self::DATA)),
            Operation::Concat => {
                let items = if let Value::List(list) = values[0] { self.lists[list.0].clone() } else { values };
                self.apply(Operation::Join, items)
            }
            Operation::Join => Ok(Value::text(&self.join(&values)?)),
            Operation::Number => {
                let last = values.len() - 1;
                self.number(&values[0], &values[1..last], &values[last])
            }
            Operation::Fraction => self.fraction(&values),
            Operation::Arithmetic => self.arithmetic(&values),
            Operation::Index => self.read(&values[0], &values[1]),
            Operation::Assign => self.store(&values[0], &values[1], values[2].clone()).map(|()| values[0].clone()),
        }
    }

    fn read(&mut self, container: &Value, key: &Value) -> Result<Value, Fault> {
        match *container {
            Value::List(list) => Ok(self.lists[list.0][self.place_in(list, key)?].clone()),
            Value::Map(map) => {
                let spelling = self.spell_key(key)?;
                if let Some((_, value)) = self.maps[map.0].get(&spelling) {
                    return Ok(value.clone());
                }
                let value = self.new_map()?;
                self.store(container, key, value.clone())?;
                Ok(value)
            }
            _ => Err(not_a_container(container)),
        }
    }

    fn store(&mut self, container: &Value, key: &Value, value: Value) -> Result<(), Fault> {
        match *container {
            Value::List(list) => {
                let place = self.place_in(list, key)?;
                self.lists[list.0][place] = value;
            }
            Value::Map(map) => {
                // A map's first entry reserves room for several.
                const ROOM: usize = 4 * size_of::<(String, Value, Value)>();
                let spelling = self.spell_key(key)?;
                if self.maps[map.0].insert(spelling, (key.clone(), value)).is_none() {
                    self.budget.spend_on_bytes(ROOM)?;
                }
            }
            _ => return Err(not_a_container(container)),
        }
        Ok(())
    }

    fn place_in(&self, list: ListId, key: &Value) -> Result<usize, Fault> {
        let Value::Integer(index) = key else {
            return Err(Fault::new(format!("the index of a list must be an integer, not {}", key.type_name())));
        };
        let length = self.lists[list.0].len();
        index.units.to_usize().filter(|&place| place < length).ok_or_else(|| {
            let index = index.units.to_i64().map_or_else(|| "this index".to_owned(), |it| format!("the index {it}"));
            Fault::new(format!("{index} is out of range for a list of length {length}"))
        })
    }

    /// The part of a group's value that `path` leads to. A path is no longer than its pattern is deep.
    pub(super) fn part_of(&mut self, value: &Value, path: &[Turn]) -> Result<Value, Fault> {
        self.budget.spend(1)?;
        let (&Value::List(list), [turn, rest @ ..]) = (value, path) else { return Ok(value.clone()) };
        match *turn {
            Turn::Item(place) => self.part_of(&self.lists[list.0][place].clone(), rest),
            Turn::Each => {
                let items = self.lists[list.0].clone();
                let parts = items.iter().map(|item| self.part_of(item, rest)).collect::<Result<_, _>>()?;
                self.new_list(parts)
            }
        }
    }
}

fn not_a_container(value: &Value) -> Fault {
    Fault::new(format!("only a list or a map has an index, not {}", value.type_name()))
}
