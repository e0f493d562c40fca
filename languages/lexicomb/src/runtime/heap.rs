//! Values while statements run, and the heap where hashes and lists live.
//!
//! Hashes can form cycles and chains of any length. With reference counts alone the first would leak
//! and the second would overflow the stack when dropped, so they are traced and swept.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use super::meter::Meter;
use super::number::Number;
use crate::Limits;

/// Roughly what an entry of a hash takes beside its value, with its share of a half-full tree node.
const ENTRY_BYTES: usize = 64;

/// The first entry of a hash brings a tree node with room for eleven.
pub const NODE_BYTES: usize = 400;

pub type Entries = BTreeMap<Arc<str>, Datum>;

#[derive(Clone)]
pub enum Datum {
    None,
    Boolean(bool),
    Number(Number),
    String(Arc<str>),
    Object(Handle),
}

/// The index of an object. Its count of clones tells a merge whether anything else can see the object.
#[derive(Clone, PartialEq, Eq)]
pub struct Handle(Arc<usize>);

pub enum Object {
    Hash(Entries),
    List(Box<[Datum]>),
}

pub struct Heap {
    /// A free place holds an empty list, which owns nothing.
    objects: Vec<Object>,
    free: Vec<usize>,
    pub meter: Meter,
}

impl Handle {
    pub fn index(&self) -> usize {
        *self.0
    }
}

impl Datum {
    /// The bytes of this value, with its share of any text or digits that it has in common with others.
    fn size(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::String(text) => share(text),
                Self::Number(Number::Large(integer)) => integer.bits() as usize / 8 / Arc::strong_count(integer),
                _ => 0,
            }
    }
}

fn share(text: &Arc<str>) -> usize {
    text.len() / Arc::strong_count(text)
}

impl Object {
    pub fn len(&self) -> usize {
        match self {
            Self::Hash(entries) => entries.len(),
            Self::List(items) => items.len(),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &Datum> {
        let (entries, items) = match self {
            Self::Hash(entries) => (Some(entries.values()), &[][..]),
            Self::List(items) => (None, &items[..]),
        };
        entries.into_iter().flatten().chain(items)
    }

    fn size(&self) -> usize {
        let structure = match self {
            Self::Hash(entries) if !entries.is_empty() => {
                NODE_BYTES + entries.keys().map(|key| ENTRY_BYTES + share(key)).sum::<usize>()
            }
            _ => 0,
        };
        size_of::<Self>() + structure + self.values().map(Datum::size).sum::<usize>()
    }
}

impl Heap {
    pub fn new(limits: &Limits) -> Self {
        Self { objects: Vec::new(), free: Vec::new(), meter: Meter::new(limits) }
    }

    pub fn get(&self, handle: &Handle) -> &Object {
        &self.objects[handle.index()]
    }

    /// The objects by their index, and the meter to count a walk over them.
    pub fn objects(&mut self) -> (&[Object], &mut Meter) {
        (&self.objects, &mut self.meter)
    }

    pub fn add(&mut self, object: Object) -> Datum {
        self.meter.allocate(object.size());
        let index = self.free.pop().unwrap_or(self.objects.len());
        match self.objects.get_mut(index) {
            Some(place) => *place = object,
            None => self.objects.push(object),
        }
        Datum::Object(Handle(Arc::new(index)))
    }

    pub fn string(&mut self, text: &str) -> Arc<str> {
        self.meter.allocate(text.len());
        text.into()
    }

    /// The handle and the entries, if `datum` is a hash.
    pub fn hash<'datum>(&self, datum: &'datum Datum) -> Option<(&'datum Handle, &Entries)> {
        let Datum::Object(handle) = datum else { return None };
        let Object::Hash(entries) = self.get(handle) else { return None };
        Some((handle, entries))
    }

    /// Adds entries to a hash, in place of any with the same keys.
    pub fn extend(&mut self, hash: &Handle, added: impl IntoIterator<Item = (Arc<str>, Datum)>) {
        let Object::Hash(entries) = &mut self.objects[hash.index()] else { unreachable!("lists are read-only") };
        for (key, value) in added {
            self.meter.spend(1);
            self.meter.scan(key.len());
            if entries.insert(key, value).is_none() {
                self.meter.allocate(ENTRY_BYTES + if entries.len() == 1 { NODE_BYTES } else { 0 });
            }
        }
    }

    /// Enters `result` in a table, merged with the tag's previous result if both are hashes, and returns the entry.
    pub fn record(&mut self, table: &mut Entries, tag: &Arc<str>, result: Datum) -> Datum {
        self.meter.spend(1);
        let Some(entry) = table.get_mut(tag) else {
            self.meter.allocate(ENTRY_BYTES);
            table.insert(Arc::clone(tag), result.clone());
            return result;
        };
        match (self.hash(entry), self.hash(&result)) {
            (Some((old, old_entries)), Some((new, new_entries))) if old != new => {
                let added: Vec<_> = new_entries.iter().map(|(key, value)| (Arc::clone(key), value.clone())).collect();
                // The merge is a new hash. Reusing an old one that nothing else holds keeps a long stream linear.
                if Arc::strong_count(&old.0) == 1 {
                    self.extend(old, added);
                } else {
                    let mut merged = old_entries.clone();
                    merged.extend(added);
                    *entry = self.add(Object::Hash(merged));
                }
            }
            _ => *entry = result,
        }
        entry.clone()
    }

    pub fn is_truthy(&self, datum: &Datum) -> bool {
        match datum {
            Datum::None => false,
            Datum::Boolean(boolean) => *boolean,
            Datum::Number(number) => !number.is_zero(),
            Datum::String(text) => !text.is_empty(),
            Datum::Object(handle) => self.get(handle).len() > 0,
        }
    }

    /// What messages call the type of `datum`.
    pub fn describe(&self, datum: &Datum) -> &'static str {
        match datum {
            Datum::None => "none",
            Datum::Boolean(_) => "a boolean",
            Datum::Number(_) => "a number",
            Datum::String(_) => "a string",
            Datum::Object(_) if self.hash(datum).is_some() => "a hash",
            Datum::Object(_) => "a list",
        }
    }

    /// Frees the objects that `roots` do not reach, and tells the meter what is left, with `overhead` bytes more.
    pub fn collect<'root>(&mut self, roots: impl Iterator<Item = &'root Datum> + Clone, overhead: usize) {
        let mut is_live = vec![false; self.objects.len()];
        let mut pending: Vec<&Datum> = Vec::new();
        for root in roots.clone() {
            pending.push(root);
            while let Some(datum) = pending.pop() {
                if let Datum::Object(handle) = datum
                    && !mem::replace(&mut is_live[handle.index()], true)
                {
                    pending.extend(self.get(handle).values().filter(|value| matches!(value, Datum::Object(_))));
                }
            }
        }

        self.objects.truncate(is_live.iter().rposition(|&is_live| is_live).map_or(0, |last| last + 1));
        self.free.clear();
        for index in (0..self.objects.len()).rev().filter(|&index| !is_live[index]) {
            self.objects[index] = Object::List(Box::default());
            self.free.push(index);
        }
        // Only now do the counts of shared text leave out the garbage.
        let live = self.objects.iter().map(Object::size).chain(roots.map(Datum::size)).sum::<usize>();
        self.meter.collected(live + overhead);
    }
}
