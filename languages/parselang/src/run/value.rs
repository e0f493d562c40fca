//! Values, and the heap that holds lists and maps.
//!
//! Containers can hold themselves and nest to any depth. So they refer to each other by index, and are
//! all freed at once when the program ends.

use std::rc::Rc;

use indexmap::IndexMap;

use super::budget::Budget;
use super::decimal::Decimal;
use crate::Limits;
use crate::error::Fault;
use crate::index::index_type;

index_type!(ListId);
index_type!(MapId);

#[derive(Clone)]
pub(crate) enum Value {
    Null,
    Boolean(bool),
    Integer(Rc<Decimal>),
    Float(Rc<Decimal>),
    Text(Rc<str>),
    List(ListId),
    Map(MapId),
}

impl Value {
    pub(crate) fn digit(digit: u8) -> Self {
        Self::Integer(Rc::new(Decimal::whole(digit)))
    }

    pub(crate) fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    pub(super) fn number(&self) -> Option<&Decimal> {
        if let Self::Integer(number) | Self::Float(number) = self { Some(number) } else { None }
    }

    /// Its type, as messages call it.
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::Float(_) => "a float",
            Self::Text(_) => "a string",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
        }
    }

    /// What messages say was found in place of a sign.
    pub(super) fn as_wrong_sign(&self) -> String {
        match self {
            Self::Text(text) if text.len() <= 20 => format!("the string `{}`", text.escape_debug()),
            _ => self.type_name().to_owned(),
        }
    }
}

/// Each key and its value, under a spelling of the key that shows its type.
pub(super) type Entries = IndexMap<String, (Value, Value)>;

pub(super) struct Heap {
    pub(super) lists: Vec<Vec<Value>>,
    pub(super) maps: Vec<Entries>,
    pub(super) budget: Budget,
}

impl Heap {
    /// The map that `~data` stands for.
    pub(super) const DATA: MapId = MapId(0);

    pub(super) fn new(limits: Limits) -> Self {
        Self { lists: Vec::new(), maps: vec![Entries::new()], budget: Budget::new(limits) }
    }

    pub(super) fn new_list(&mut self, items: Vec<Value>) -> Result<Value, Fault> {
        self.budget.spend_on_bytes(size_of_val(&items) + size_of_val(items.as_slice()))?;
        self.lists.push(items);
        Ok(Value::List(ListId(self.lists.len() - 1)))
    }

    pub(super) fn new_map(&mut self) -> Result<Value, Fault> {
        self.budget.spend_on_bytes(size_of::<Entries>())?;
        self.maps.push(Entries::new());
        Ok(Value::Map(MapId(self.maps.len() - 1)))
    }
}
