//! Values as text.

use std::collections::HashSet;

use super::value::{Heap, ListId, MapId, Value};
use crate::error::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Plain,
    /// Two values are spelled alike only if they are equal.
    Key,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Container {
    List(ListId),
    Map(MapId),
}

enum Task {
    Value(Value),
    Sign(&'static str),
    /// The items of a container from this place on.
    Rest(Container, usize),
}

impl Heap {
    /// The printed forms of `values`, one after the other.
    pub(super) fn join<'value>(&mut self, values: impl IntoIterator<Item = &'value Value>) -> Result<String, Fault> {
        let mut text = String::new();
        values.into_iter().try_for_each(|value| self.write(&mut text, value, Style::Plain))?;
        Ok(text)
    }

    /// What a map files `key` under. A container counts as it is now, whatever is done to it later.
    pub(super) fn spell_key(&mut self, key: &Value) -> Result<String, Fault> {
        let mut text = String::new();
        self.write(&mut text, key, Style::Key)?;
        Ok(text)
    }

    fn write(&mut self, text: &mut String, value: &Value, style: Style) -> Result<(), Fault> {
        let (mut tasks, mut open) = (vec![Task::Value(value.clone())], HashSet::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Sign(sign) => self.budget.append(text, sign)?,
                Task::Value(value) => {
                    let Some(container) = self.write_start(text, &value, style)? else { continue };
                    if !open.insert(container) {
                        return Err(Fault::new(format!("{} that contains itself has no text", value.type_name())));
                    }
                    tasks.push(Task::Rest(container, 0));
                }
                Task::Rest(container, place) => {
                    let Some((key, item)) = self.item(container, place) else {
                        open.remove(&container);
                        tasks.push(Task::Sign(if matches!(container, Container::List(_)) { "]" } else { "}" }));
                        continue;
                    };
                    tasks.extend([Task::Rest(container, place + 1), Task::Value(item)]);
                    tasks.extend(key.into_iter().flat_map(|key| [Task::Sign(" : "), Task::Value(key)]));
                    tasks.extend((place > 0).then_some(Task::Sign(", ")));
                }
            }
        }
        Ok(())
    }

    /// The item at `place`, with its key if it is in a map.
    fn item(&self, container: Container, place: usize) -> Option<(Option<Value>, Value)> {
        match container {
            Container::List(list) => self.lists[list.0].get(place).map(|item| (None, item.clone())),
            Container::Map(map) => {
                self.maps[map.0].get_index(place).map(|(_, (key, item))| (Some(key.clone()), item.clone()))
            }
        }
    }

    /// Writes all of a plain value, or the opening bracket of a container, which it then returns.
    fn write_start(&mut self, text: &mut String, value: &Value, style: Style) -> Result<Option<Container>, Fault> {
        let budget = &mut self.budget;
        match value {
            Value::List(list) => return budget.append(text, "[").map(|()| Some(Container::List(*list))),
            Value::Map(map) => return budget.append(text, "{").map(|()| Some(Container::Map(*map))),
            Value::Null => budget.append(text, "null")?,
            Value::Boolean(truth) => budget.append(text, if *truth { "true" } else { "false" })?,
            Value::Text(string) => {
                if style == Style::Key {
                    budget.append(text, &format!("'{}'", string.len()))?;
                }
                budget.append(text, string)?;
            }
            Value::Integer(number) | Value::Float(number) => {
                budget.spend_on_product(number.digits(), number.digits())?;
                let mut digits = number.to_string();
                if style == Style::Key && matches!(value, Value::Float(_)) {
                    digits.extend((number.scale == 0).then_some('.'));
                    digits.truncate(digits.trim_end_matches('0').len());
                }
                budget.append(text, &digits)?;
            }
        }
        Ok(None)
    }
}
