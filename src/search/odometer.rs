//! Counts through the choices of several robots, once for each choice up to swapping twins.

use std::ops::Range;

use crate::model::{MAX_ROBOTS, RobotSet};

/// One choice for each robot.
pub(super) type Digits = [u32; MAX_ROBOTS];

/// Gives each of `slots` a digit in its `range`, which must not be empty; the others keep 0. A
/// slot in `twins` is interchangeable with the one before it, and never gets a lower digit.
/// The lowest slot turns fastest, so that the readings come in order of [`multiset_rank`].
pub(super) struct Odometer<R> {
    pub digits: Digits,
    slots: RobotSet,
    twins: RobotSet,
    range: R,
}

impl<R: Fn(usize) -> Range<u32>> Odometer<R> {
    #[inline]
    pub fn new(slots: RobotSet, twins: RobotSet, range: R) -> Self {
        let mut digits = Digits::default();
        slots.iter().for_each(|slot| digits[slot] = range(slot).start);
        Self { digits, slots, twins: twins & slots, range }
    }

    /// Moves to the next reading, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        for slot in self.slots.iter() {
            let range = (self.range)(slot);
            let end = if self.twins.contains(slot + 1) { self.digits[slot + 1] + 1 } else { range.end };
            if self.digits[slot] + 1 < end {
                self.digits[slot] += 1;
                return true;
            }
            self.digits[slot] = range.start;
        }
        false
    }

    #[inline]
    pub fn try_for_each<E>(mut self, mut visit: impl FnMut(&Digits) -> Result<(), E>) -> Result<(), E> {
        loop {
            visit(&self.digits)?;
            if !self.advance() {
                return Ok(());
            }
        }
    }

    pub fn readings(mut self) -> impl Iterator<Item = Digits> {
        let mut is_first = true;
        std::iter::from_fn(move || (std::mem::take(&mut is_first) || self.advance()).then_some(self.digits)).fuse()
    }
}

/// The number of multisets of `size` items of `kinds` kinds, saturating far above any limit.
#[inline]
pub(super) fn multisets(kinds: u32, size: usize) -> usize {
    let count = (1..size as u64)
        .fold(u64::from(kinds), |count, taken| count.saturating_mul(u64::from(kinds) + taken) / (taken + 1));
    count.try_into().unwrap_or(usize::MAX)
}

/// The position of rising digits among all such sequences of their length.
#[inline]
pub(super) fn multiset_rank(digits: &[u32]) -> usize {
    digits.iter().enumerate().map(|(position, &digit)| multisets(digit, position + 1)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_count_through_multisets_in_order_of_rank() {
        let all = RobotSet::first(4);
        let ranks =
            Odometer::new(all, all - RobotSet::only(0), |_| 0..5).readings().map(|digits| multiset_rank(&digits[..4]));
        assert!(ranks.eq(0..multisets(5, 4)));
        assert_eq!(multisets(5, 4), 70);
    }
}
