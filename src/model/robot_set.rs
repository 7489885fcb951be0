//! Sets of robots, as bits.

use std::ops::{BitAnd, BitOr, Sub};

use serde::{Deserialize, Serialize};

/// A set of robot indices, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "Vec<u8>", try_from = "Vec<u8>")]
pub(crate) struct RobotSet(pub u16);

impl RobotSet {
    pub const EMPTY: Self = Self(0);

    /// The robots 0 to `count` - 1.
    pub fn first(count: usize) -> Self {
        Self(((1u32 << count) - 1) as u16)
    }

    pub fn only(robot: usize) -> Self {
        Self(1 << robot)
    }

    pub fn contains(self, robot: usize) -> bool {
        u32::from(self.0).unbounded_shr(robot as u32) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_subset(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            lowest
        })
    }
}

impl FromIterator<usize> for RobotSet {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(robots: I) -> Self {
        robots.into_iter().fold(Self::EMPTY, |set, robot| set | Self::only(robot))
    }
}

impl From<RobotSet> for Vec<u8> {
    fn from(set: RobotSet) -> Self {
        set.iter().map(|index| index as u8).collect()
    }
}

impl TryFrom<Vec<u8>> for RobotSet {
    type Error = &'static str;

    fn try_from(indices: Vec<u8>) -> Result<Self, Self::Error> {
        let index = |index: u8| (u32::from(index) < u16::BITS).then_some(usize::from(index));
        indices.into_iter().map(index).collect::<Option<_>>().ok_or("a robot or a place is numbered from 0 to 15")
    }
}

impl BitOr for RobotSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for RobotSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for RobotSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
