//! Packs a number for the geometry, and a tag for each robot, into a few words.

use crate::model::MAX_ROBOTS;

pub type Tags = [u64; MAX_ROBOTS];

/// A shape's number, and a tag for each of its slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State {
    pub shape: u32,
    pub tags: Tags,
}

impl State {
    /// The shape of a packed state.
    #[inline]
    pub fn shape_in(key: &[u64]) -> u32 {
        key[0] as u32
    }

    pub fn set_shape(key: &mut [u64], shape: u32) {
        key[0] = key[0] >> 32 << 32 | u64::from(shape);
    }
}

pub fn bits_for(largest: u64) -> u32 {
    u64::BITS - largest.leading_zeros()
}

#[inline]
pub fn low_bits(count: u32) -> u64 {
    1u64.unbounded_shl(count).wrapping_sub(1)
}

#[derive(Clone, Copy)]
pub struct Packing {
    pub robots: usize,
    /// The bits in a tag.
    pub width: u32,
}

impl Packing {
    pub fn key_words(self) -> usize {
        (32 + self.robots * self.width as usize).div_ceil(64)
    }

    #[inline(always)]
    pub fn pack(&self, state: &State, words: &mut Vec<u64>) {
        if self.robots * self.width as usize <= 32 {
            let tags = state.tags[..self.robots].iter().rev().fold(0, |packed, tag| packed << self.width | tag);
            return words.push(tags << 32 | u64::from(state.shape));
        }
        let (mut word, mut used) = (u64::from(state.shape), 32);
        for &tag in &state.tags[..self.robots] {
            word |= tag.unbounded_shl(used);
            used += self.width;
            if used > 64 {
                words.push(word);
                used -= 64;
                word = tag >> (self.width - used);
            }
        }
        words.push(word);
    }

    #[inline]
    pub fn unpack(self, key: &[u64]) -> State {
        let mut state = State { shape: key[0] as u32, tags: [0; MAX_ROBOTS] };
        for (slot, tag) in state.tags[..self.robots].iter_mut().enumerate() {
            let offset = 32 + slot * self.width as usize;
            let word = |index: usize| u128::from(key.get(index).copied().unwrap_or(0));
            *tag = ((word(offset / 64) | word(offset / 64 + 1) << 64) >> (offset % 64)) as u64 & low_bits(self.width);
        }
        state
    }
}
