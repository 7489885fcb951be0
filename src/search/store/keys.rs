//! Numbers packed keys in order of first appearance.

use std::hash::Hasher;
use std::ops::Range;

use fxhash::FxHasher64;

use super::prefetch::prefetch;
use crate::budget::{Budget, Halt, Limit};

/// The number of a key that is not stored.
pub const ABSENT: u32 = u32::MAX;
/// How many keys ahead their memory is fetched, so that cache misses overlap.
const LOOKAHEAD: usize = 16;
const SLOTS_BETWEEN_CHECKS: usize = 1 << 20;

/// A list of keys, each a run of words.
pub struct Keys {
    words: Vec<u64>,
    /// The words in every key, or 0 if keys vary, and `ends` tells them apart.
    width: usize,
    ends: Vec<usize>,
    len: usize,
}

impl Keys {
    pub fn of_width(width: usize) -> Self {
        Self { words: Vec::new(), width, ends: Vec::new(), len: 0 }
    }

    pub fn of_any_width() -> Self {
        Self::of_width(0)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn span(&self, index: usize) -> Range<usize> {
        match self.width {
            0 => index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index],
            width => index * width..(index + 1) * width,
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u64] {
        &self.words[self.span(index)]
    }

    /// These keys end to end, in a list of one width.
    pub fn words(&self, indices: Range<usize>) -> &[u64] {
        &self.words[indices.start * self.width..indices.end * self.width]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut [u64] {
        let span = self.span(index);
        &mut self.words[span]
    }

    #[inline]
    pub fn push(&mut self, key: &[u64]) {
        self.push_with(|words| key.iter().for_each(|&word| words.push(word)));
    }

    /// Call between keys whose number and length have no small bound, so that no push doubles a large list.
    #[inline]
    pub fn keep_room(&mut self, budget: &Budget) -> Result<(), Halt> {
        let (words, ends) = (self.words.len() / 16, self.ends.len() / 16);
        budget.reserve(&mut self.words, words)?;
        budget.reserve(&mut self.ends, ends)
    }

    /// Adds the key that `write` appends.
    #[inline]
    pub fn push_with(&mut self, write: impl FnOnce(&mut Vec<u64>)) {
        write(&mut self.words);
        if self.width == 0 {
            self.ends.push(self.words.len());
        }
        self.len += 1;
    }
}

/// A set of keys with open addressing. A slot holds 32 bits of hash and the key's number plus
/// one. Whole keys are always compared, so a collision never merges two.
pub struct Store {
    keys: Keys,
    slots: Vec<u64>,
}

/// What a read-only pass found out about a batch of keys. Threads make these side by side; one
/// thread then stores what is new, in order, so that numbers do not depend on timing.
pub struct Lookup {
    /// Each key's number, or [`ABSENT`].
    pub numbers: Vec<u32>,
    absent: Keys,
    /// The position in `numbers` and the hash of each absent key.
    wanted: Vec<(u32, u32)>,
}

#[inline]
fn hash(key: &[u64]) -> u32 {
    let mut hasher = FxHasher64::default();
    // Fx only carries bits upwards, so each word's high half is folded into its low half first.
    key.iter().for_each(|&word| hasher.write_u64(word ^ word >> 29));
    let mixed = hasher.finish();
    (fxhash::hash64(&(mixed ^ mixed >> 32)) >> 32) as u32
}

/// Slots are in order of hash, so growing the table is one sequential pass.
#[inline]
fn home_among(slots: usize, hash: u32) -> usize {
    ((u64::from(hash) * slots as u64) >> 32) as usize
}

impl Store {
    pub fn new(keys: Keys) -> Self {
        Self { keys, slots: vec![0; 64] }
    }

    pub fn len(&self) -> usize {
        self.keys.len
    }

    #[inline]
    pub fn key(&self, number: u32) -> &[u64] {
        self.keys.get(number as usize)
    }

    /// The keys with these numbers, from a store of one width.
    pub fn copy_of(&self, numbers: Range<usize>) -> Keys {
        let words = self.keys.words(numbers.clone()).to_vec();
        Keys { words, len: numbers.len(), ..self.empty_batch() }
    }

    pub fn empty_batch(&self) -> Keys {
        Keys::of_width(self.keys.width)
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        home_among(self.slots.len(), hash)
    }

    /// The key's number, or the free slot where it belongs.
    #[inline(always)]
    fn probe(&self, key: &[u64], hash: u32) -> Result<u32, usize> {
        let mut index = self.home(hash);
        loop {
            let slot = self.slots[index];
            if slot == 0 {
                return Err(index);
            }
            if (slot >> 32) as u32 == hash && self.key(slot as u32 - 1).iter().eq(key) {
                return Ok(slot as u32 - 1);
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    pub fn find(&self, key: &[u64]) -> Option<u32> {
        self.probe(key, hash(key)).ok()
    }

    /// The key's number, which it gets now if it is new.
    pub fn number_of(&mut self, key: &[u64], budget: &Budget) -> Result<u32, Halt> {
        if let Some(number) = self.find(key) {
            return Ok(number);
        }
        let mut batch = self.empty_batch();
        batch.push(key);
        let mut lookup = Lookup { numbers: vec![ABSENT], absent: batch, wanted: vec![(0, hash(key))] };
        self.complete_all(&mut lookup, budget).map(|()| lookup.numbers[0])
    }

    /// [`complete`](Self::complete), with no limit but the width of a number.
    pub fn complete_all(&mut self, lookup: &mut Lookup, budget: &Budget) -> Result<(), Halt> {
        if self.complete(lookup, 3 << 30, budget, |_| {})? { Ok(()) } else { Err(Halt::Limit(Limit::States)) }
    }

    #[inline]
    fn prefetch_slots(&self, hash: u32) {
        prefetch(self.slots.get(self.home(hash)));
        prefetch(self.slots.get(self.home(hash) + 4));
    }

    /// The number of the first key with this hash, or [`ABSENT`].
    #[inline]
    fn candidate(&self, hash: u32) -> u32 {
        let mut index = self.home(hash);
        while self.slots[index] != 0 && (self.slots[index] >> 32) as u32 != hash {
            index = (index + 1) & (self.slots.len() - 1);
        }
        (self.slots[index] as u32).wrapping_sub(1)
    }

    /// [`look_up`](Self::look_up), if there is memory for it even when every key is absent.
    pub fn look_up_within(&self, batch: &Keys, budget: &Budget) -> Result<Lookup, Halt> {
        // A growing vector may have room for twice its items.
        let copy = size_of_val(&batch.words[..]) + size_of_val(&batch.ends[..]);
        budget.admit(2 * copy + batch.len * (2 * size_of::<u32>() + 2 * size_of::<(u32, u32)>()))?;
        Ok(self.look_up(batch))
    }

    /// Two passes, each fetching ahead: the first reads slots, the second compares keys.
    pub fn look_up(&self, batch: &Keys) -> Lookup {
        let hashes: Vec<u32> = (0..batch.len).map(|index| hash(batch.get(index))).collect();
        let candidate = |(index, &hash): (usize, &u32)| {
            hashes.get(index + LOOKAHEAD).into_iter().for_each(|&ahead| self.prefetch_slots(ahead));
            let number = self.candidate(hash);
            match self.keys.width {
                0 => prefetch(self.keys.ends.get(number as usize)),
                width => prefetch(self.keys.words.get(number as usize * width)),
            }
            number
        };
        let mut lookup = Lookup {
            numbers: hashes.iter().enumerate().map(candidate).collect(),
            absent: self.empty_batch(),
            wanted: Vec::new(),
        };
        for (position, &hash) in hashes.iter().enumerate() {
            if self.keys.width == 0 {
                let end =
                    lookup.numbers.get(position + LOOKAHEAD).and_then(|&ahead| self.keys.ends.get(ahead as usize));
                prefetch(end.and_then(|end| self.keys.words.get(end - 1)));
            }
            let (key, number) = (batch.get(position), &mut lookup.numbers[position]);
            if *number != ABSENT && !self.key(*number).iter().eq(key) {
                *number = self.probe(key, hash).unwrap_or(ABSENT);
            }
            if *number == ABSENT {
                lookup.absent.push(key);
                lookup.wanted.push((position as u32, hash));
            }
        }
        lookup
    }

    /// Stores the absent keys while there are fewer than `capacity`, and fills in their numbers.
    /// Calls `on_new` with the position of each new key. Returns whether all found room.
    pub fn complete(
        &mut self,
        lookup: &mut Lookup,
        capacity: usize,
        budget: &Budget,
        mut on_new: impl FnMut(usize),
    ) -> Result<bool, Halt> {
        self.reserve(&lookup.absent, budget)?;
        let mut all_stored = true;
        lookup.wanted.iter().take(LOOKAHEAD).for_each(|&(_, hash)| self.prefetch_slots(hash));
        for (index, &(position, hash)) in lookup.wanted.iter().enumerate() {
            lookup.wanted.get(index + LOOKAHEAD).into_iter().for_each(|&(_, ahead)| self.prefetch_slots(ahead));
            let key = lookup.absent.get(index);
            lookup.numbers[position as usize] = match self.probe(key, hash) {
                Ok(number) => number,
                Err(_) if self.len() >= capacity => {
                    all_stored = false;
                    ABSENT
                }
                Err(free) => {
                    self.keys.push(key);
                    self.slots[free] = u64::from(hash) << 32 | self.len() as u64;
                    on_new(position as usize);
                    self.len() as u32 - 1
                }
            };
        }
        Ok(all_stored)
    }

    fn reserve(&mut self, more: &Keys, budget: &Budget) -> Result<(), Halt> {
        budget.reserve(&mut self.keys.words, more.words.len())?;
        budget.reserve(&mut self.keys.ends, more.ends.len())?;
        let needed = (self.len() + more.len) / 3 * 4 + 8;
        if needed <= self.slots.len() {
            return Ok(());
        }
        // The old table stays until the new one is whole, since a last look may need it.
        let mut slots = budget.filled(needed.next_power_of_two(), || 0)?;
        for block in self.slots.chunks(SLOTS_BETWEEN_CHECKS) {
            if block.len() == SLOTS_BETWEEN_CHECKS {
                budget.check_time()?;
            }
            for &slot in block.iter().filter(|&&slot| slot != 0) {
                let mut index = home_among(slots.len(), (slot >> 32) as u32);
                while slots[index] != 0 {
                    index = (index + 1) & (slots.len() - 1);
                }
                slots[index] = slot;
            }
        }
        self.slots = slots;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Options;

    /// Among this many keys, dozens of pairs share all 32 bits of hash.
    #[test]
    fn colliding_keys_stay_apart() {
        let mut batch = Keys::of_width(2);
        (0..600_000u64).for_each(|number| batch.push(&[number * number, number << 40]));
        let hashes: fxhash::FxHashSet<u32> = (0..batch.len()).map(|index| hash(batch.get(index))).collect();
        assert!(hashes.len() < batch.len());

        let mut store = Store::new(Keys::of_width(2));
        let mut lookup = store.look_up(&batch);
        assert!(store.complete(&mut lookup, usize::MAX, &Budget::new(&Options::default()), |_| {}).unwrap());
        assert!(lookup.numbers.iter().copied().eq(0..600_000));
        assert_eq!(store.look_up(&batch).numbers, lookup.numbers);
    }
}
