//! Counts through the choices of several robots, once for each choice up to swapping twins.

use std::ops::Range;

use crate::model::{MAX_ROBOTS, RobotSet};

/// One choice for each robot.
pub type Picks = [u32; MAX_ROBOTS];

/// Gives each of `slots` a pick in its `range`, which must not be empty; the others keep 0. A
/// slot in `twins` is interchangeable with the one before it, and never gets a lower pick.
/// The lowest slot turns fastest, so that the combinations come in order of [`multiset_rank`].
pub struct Combinations<R> {
    pub picks: Picks,
    slots: RobotSet,
    twins: RobotSet,
    range: R,
}

impl<R: Fn(usize) -> Range<u32>> Combinations<R> {
    #[inline]
    pub fn new(slots: RobotSet, twins: RobotSet, range: R) -> Self {
        let mut picks = Picks::default();
        slots.iter().for_each(|slot| picks[slot] = range(slot).start);
        Self { picks, slots, twins: twins & slots, range }
    }

    /// Moves to the next combination, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        for slot in self.slots.iter() {
            let range = (self.range)(slot);
            let end = if self.twins.contains(slot + 1) { self.picks[slot + 1] + 1 } else { range.end };
            if self.picks[slot] + 1 < end {
                self.picks[slot] += 1;
                return true;
            }
            self.picks[slot] = range.start;
        }
        false
    }

    #[inline]
    pub fn try_for_each<E>(mut self, mut visit: impl FnMut(&Picks) -> Result<(), E>) -> Result<(), E> {
        loop {
            visit(&self.picks)?;
            if !self.advance() {
                return Ok(());
            }
        }
    }

    pub fn all(mut self) -> impl Iterator<Item = Picks> {
        let mut is_first = true;
        std::iter::from_fn(move || (std::mem::take(&mut is_first) || self.advance()).then_some(self.picks)).fuse()
    }
}

/// The number of multisets of `size` items of `kinds` kinds, saturating far above any limit.
#[inline]
pub fn multisets(kinds: u32, size: usize) -> usize {
    let count = (1..size as u64)
        .fold(u64::from(kinds), |count, taken| count.saturating_mul(u64::from(kinds) + taken) / (taken + 1));
    count.try_into().unwrap_or(usize::MAX)
}

/// The position of rising picks among all such sequences of their length.
#[inline]
pub fn multiset_rank(picks: &[u32]) -> usize {
    picks.iter().enumerate().map(|(position, &pick)| multisets(pick, position + 1)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twins_count_through_multisets_in_order_of_rank() {
        let all = RobotSet::first(4);
        let ranks =
            Combinations::new(all, all - RobotSet::only(0), |_| 0..5).all().map(|picks| multiset_rank(&picks[..4]));
        assert!(ranks.eq(0..multisets(5, 4)));
        assert_eq!(multisets(5, 4), 70);
    }
}
