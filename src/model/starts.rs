//! Where executions begin.

use std::fmt;

use super::Configuration;
use crate::geometry::{Number, Point};
use crate::keyword::keywords;

/// The integer points 0 <= x < `width`, 0 <= y < `height`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub width: u32,
    pub height: u32,
}

impl Grid {
    /// What stands in for the plane where some grid is needed: it has room for every class of starts.
    pub const FOR_THE_PLANE: Self = Self { width: super::MAX_ROBOTS as u32, height: 1 };

    pub fn cells(self) -> usize {
        self.width as usize * self.height as usize
    }

    pub fn contains(self, point: &Point) -> bool {
        let within = |value: &Number, size: u32| value.to_i64().is_some_and(|value| (0..size.into()).contains(&value));
        within(&point.x, self.width) && within(&point.y, self.height)
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        (0..i64::from(self.width)).flat_map(move |x| (0..i64::from(self.height)).map(move |y| Point::new(x, y)))
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

keywords! {
    pub(crate) enum Initial {
        /// every placement
        Any = "any",
        /// no two robots at one location
        Distinct = "distinct",
        /// two locations
        Bivalent = "bivalent",
        /// two locations, one of them with a single robot
        OneBivalent = "1-bivalent",
        /// one location
        Univalent = "univalent",
        /// all but two locations of equal multiplicity
        NotBalancedBivalent = "not-balanced-bivalent",
    }
}

impl Initial {
    /// Whether the class has the placements whose towers have these heights.
    pub fn admits(self, heights: &[usize]) -> bool {
        match self {
            Self::Any => true,
            Self::Distinct => heights.iter().all(|&height| height == 1),
            Self::Bivalent => heights.len() == 2,
            Self::OneBivalent => matches!(heights, [1, _] | [_, 1]),
            Self::Univalent => heights.len() == 1,
            Self::NotBalancedBivalent => !matches!(heights, [a, b] if a == b),
        }
    }

    /// Bounds on the number of locations in a placement of the class.
    pub fn valences(self, robots: usize) -> std::ops::RangeInclusive<usize> {
        match self {
            Self::Distinct => robots..=robots,
            Self::Bivalent | Self::OneBivalent => 2..=robots.min(2),
            Self::Univalent => 1..=1,
            Self::NotBalancedBivalent if robots == 2 => 1..=1,
            Self::Any | Self::NotBalancedBivalent => 1..=robots,
        }
    }
}

keywords! {
    pub(crate) enum InitialColors {
        /// every colouring
        Any = "any",
        /// all robots start in one colour
        Equal = "equal",
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Starts {
    Class(Initial),
    /// One configuration, in every colouring unless it is `colored`.
    Given {
        configuration: Configuration,
        colored: bool,
    },
}
