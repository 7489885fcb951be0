//! Seeded choices, which are the same on every run and machine.

use crate::geometry::{Number, Point};

pub struct Draw(fastrand::Rng);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.u32(..bound as u32) as usize
    }

    /// Both ends are included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0.i64(low..=high)
    }

    /// Each order of magnitude is as likely as the next.
    pub fn mostly_small(&mut self, bound: usize) -> usize {
        let magnitude = self.below(bound.ilog2() as usize + 2);
        self.below(bound.min(1 << magnitude))
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn among<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }

    /// A point with whole coordinates of at most this size.
    pub fn point(&mut self, reach: i64) -> Point {
        Point::new(self.between(-reach, reach), self.between(-reach, reach))
    }

    /// From 1/10 to 1/5,000,000,000,000.
    pub fn tiny(&mut self) -> Number {
        let digits = if self.one_in(4) { self.below(12) } else { self.below(4) };
        Number::new(1, self.among(&[1, 2, 5]) * 10i64.pow(1 + digits as u32))
    }
}
