//! A hash map from pairs of indexes to an index, which empties in constant time.
//!
//! The chart empties it for every token, and `alloc` has no hash map.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: (u32, u32),
    value: u32,
    /// The slot is in use if this is the map's own.
    epoch: u32,
}

pub(crate) struct PairMap {
    slots: Vec<Slot>,
    length: usize,
    epoch: u32,
}

impl Default for PairMap {
    fn default() -> Self {
        Self::new()
    }
}

impl PairMap {
    pub(crate) fn new() -> Self {
        Self { slots: Vec::new(), length: 0, epoch: 1 }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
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
    pub(crate) fn get(&self, key: (u32, u32)) -> Option<u32> {
        if self.length == 0 {
            return None;
        }
        let slot = self.slots[self.find(key)];
        (slot.epoch == self.epoch).then_some(slot.value)
    }

    /// Adds a key that the map does not hold.
    pub(crate) fn insert(&mut self, key: (u32, u32), value: u32) {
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

    /// Uses the map as a set: adds `key`, and says whether it is new.
    pub(crate) fn mark(&mut self, key: (u32, u32)) -> bool {
        let is_new = self.get(key).is_none();
        if is_new {
            self.insert(key, 0);
        }
        is_new
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
    }
}
