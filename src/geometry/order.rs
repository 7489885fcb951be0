//! Permutations small enough for one machine word.

/// The most points in a pattern, and so the most robots.
pub(crate) const MAX_POINTS: usize = 16;

/// A rearrangement of up to [`MAX_POINTS`] items: for each new position, the old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Order(u64);

impl Order {
    pub const IDENTITY: Self = Self(0xfedc_ba98_7654_3210);

    #[inline]
    pub fn from_sources(sources: impl IntoIterator<Item = usize>) -> Self {
        Self::of_pairs(sources.into_iter().enumerate())
    }

    #[inline]
    pub fn from_destinations(destinations: impl IntoIterator<Item = usize>) -> Self {
        Self::of_pairs(destinations.into_iter().zip(0..))
    }

    #[inline]
    fn of_pairs(pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        Self(pairs.fold(0, |packed, (position, source)| packed | (source as u64) << (4 * position)))
    }

    /// Where the item now at `position` was.
    #[inline]
    pub fn source(self, position: usize) -> usize {
        (self.0 >> (4 * position) & 15) as usize
    }

    /// Where the item that was at `source` is now.
    pub fn destination(self, source: usize) -> usize {
        (0..MAX_POINTS).take_while(|&position| self.source(position) != source).count()
    }

    #[inline]
    pub fn swapped(self, a: usize, b: usize) -> Self {
        let difference = (self.source(a) ^ self.source(b)) as u64;
        Self(self.0 ^ difference << (4 * a) ^ difference << (4 * b))
    }

    /// This rearrangement of `len` items followed by `next`.
    pub fn then(self, next: Self, len: usize) -> Self {
        Self::from_sources((0..len).map(|position| self.source(next.source(position))))
    }
}
