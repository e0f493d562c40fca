//! A hash map from pairs of indexes to an index, which empties in constant time.
//!
//! The chart empties it for every token, and `alloc` has no hash map.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Packed;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: (u32, u32),
    value: u32,
    /// The slot is in use if this is the map's own.
    epoch: u32,
}

/// The types only keep indexes of different things apart: the code is that of one `RawMap`.
pub(crate) struct PairMap<First, Second, Value>(RawMap, PhantomData<(First, Second, Value)>);

impl<First, Second, Value> Default for PairMap<First, Second, Value> {
    fn default() -> Self {
        Self(RawMap::new(), PhantomData)
    }
}

impl<First: Packed, Second: Packed, Value: Packed> PairMap<First, Second, Value> {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(crate) fn get(&self, (first, second): (First, Second)) -> Option<Value> {
        self.0.get((first.pack(), second.pack())).map(Value::unpack)
    }

    /// Adds a key that the map does not hold.
    #[inline]
    pub(crate) fn insert(&mut self, (first, second): (First, Second), value: Value) {
        self.0.insert((first.pack(), second.pack()), value.pack());
    }

    pub(crate) fn len(&self) -> usize {
        self.0.length
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.0.slots.as_slice())
    }
}

impl<First: Packed, Second: Packed> PairMap<First, Second, ()> {
    /// Uses the map as a set: adds `key`, and says whether it is new.
    #[inline]
    pub(crate) fn mark(&mut self, key: (First, Second)) -> bool {
        let is_new = self.get(key).is_none();
        if is_new {
            self.insert(key, ());
        }
        is_new
    }
}

struct RawMap {
    slots: Vec<Slot>,
    length: usize,
    epoch: u32,
}

impl RawMap {
    fn new() -> Self {
        Self { slots: Vec::new(), length: 0, epoch: 1 }
    }

    #[inline]
    fn clear(&mut self) {
        if self.length > 0 {
            self.length = 0;
            self.epoch = self.epoch.wrapping_add(1);
            if self.epoch == 0 {
                *self = Self::new();
            }
        }
    }

    /// The slot that holds `key`, or the free one where it belongs.
    #[inline]
    fn find(&self, key: (u32, u32)) -> usize {
        // Neighbouring sets get neighbouring slots, so a long chart does not miss the cache for each.
        let hash = (u64::from(key.0 / 8) << 32 | u64::from(key.1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut place = (hash >> (64 - self.slots.len().trailing_zeros())) as usize ^ (key.0 as usize % 8);
        while self.slots[place].epoch == self.epoch && self.slots[place].key != key {
            place = (place + 1) & (self.slots.len() - 1);
        }
        place
    }

    #[inline]
    fn get(&self, key: (u32, u32)) -> Option<u32> {
        if self.length == 0 {
            return None;
        }
        let slot = self.slots[self.find(key)];
        (slot.epoch == self.epoch).then_some(slot.value)
    }

    fn insert(&mut self, key: (u32, u32), value: u32) {
        if self.length * 2 >= self.slots.len() {
            let larger = vec![Slot::default(); (self.slots.len() * 2).max(16)];
            for slot in core::mem::replace(&mut self.slots, larger) {
                if slot.epoch == self.epoch {
                    let place = self.find(slot.key);
                    self.slots[place] = slot;
                }
            }
        }
        let place = self.find(key);
        self.slots[place] = Slot { key, value, epoch: self.epoch };
        self.length += 1;
    }
}
