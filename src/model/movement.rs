//! Where a move can end, and where an asynchronous robot can be seen on its way.

use super::Configuration;
use crate::geometry::{Lattice, Number, Point};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Movement {
    Rigid,
    /// A move can be cut after `delta`, at an occupied point or on the lattice of this `spacing`.
    NonRigid {
        delta: Number,
        spacing: Number,
        lattice: Lattice,
    },
}

/// Where a robot can pause before its stop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pauses {
    Nowhere,
    AtOccupiedPoints,
    /// At an occupied point and, while more than `delta` remains, on the lattice of this `spacing`.
    OnLattice {
        delta: Number,
        spacing: Number,
        lattice: Lattice,
    },
}

impl Movement {
    /// The same movement in coordinates where a lattice cell has this side.
    pub fn with_cell(&self, cell: &Number) -> Self {
        match self {
            Self::Rigid => Self::Rigid,
            &Self::NonRigid { ref delta, ref spacing, lattice } => {
                Self::NonRigid { delta: delta * cell / spacing, spacing: cell.clone(), lattice }
            }
        }
    }

    /// Whether, in the real plane, a robot at `from` that heads for `target` may end at `stop`.
    pub fn allows_in_plane(&self, from: &Point, target: &Point, stop: &Point) -> bool {
        let is_cut = |delta| stop.is_strictly_between(from, target) && has_gone(delta, from, stop);
        stop == target || matches!(self, Self::NonRigid { delta, .. } if is_cut(delta))
    }

    /// Whether the discretised adversary may end the move there.
    pub fn allows(&self, from: &Point, target: &Point, stop: &Point, before: &Configuration) -> bool {
        let on_lattice = matches!(self, Self::NonRigid { spacing, lattice, .. } if lattice.contains(stop, spacing));
        self.allows_in_plane(from, target, stop) && (stop == target || on_lattice || before.is_occupied(stop))
    }

    /// Every stop short of the target that [`allows`](Self::allows) accepts, some of them twice.
    pub fn cuts<'a>(
        &'a self,
        from: &'a Point,
        target: &'a Point,
        before: &'a Configuration,
    ) -> impl Iterator<Item = Point> + 'a {
        let rule = match self {
            Self::NonRigid { delta, spacing, lattice } if is_farther(delta, from, target) => {
                Some((delta, spacing, lattice))
            }
            _ => None,
        };
        rule.into_iter().flat_map(move |(delta, spacing, lattice)| {
            lattice
                .points_between(from, target, spacing)
                .chain(occupied_between(from, target, before))
                .filter(move |stop| has_gone(delta, from, stop))
        })
    }
}

impl Pauses {
    /// The same pauses in coordinates where a lattice cell has this side.
    pub fn with_cell(&self, cell: &Number) -> Self {
        match self {
            &Self::OnLattice { ref delta, ref spacing, lattice } => {
                Self::OnLattice { delta: delta * cell / spacing, spacing: cell.clone(), lattice }
            }
            _ => self.clone(),
        }
    }

    /// The pauses that need no lattice.
    pub fn free_of_scale(&self) -> Self {
        if *self == Self::Nowhere { Self::Nowhere } else { Self::AtOccupiedPoints }
    }

    pub fn allows_in_plane(&self, from: &Point, stop: &Point, pause: &Point) -> bool {
        *self != Self::Nowhere && pause.is_strictly_between(from, stop)
    }

    /// Whether the discretised adversary may have a robot at `from` pause there on its way to `stop`.
    pub fn allows(&self, from: &Point, stop: &Point, pause: &Point, now: &Configuration) -> bool {
        let on_lattice =
            self.lattice_between(from, stop).is_some_and(|(lattice, spacing)| lattice.contains(pause, spacing));
        self.allows_in_plane(from, stop, pause) && (on_lattice || now.is_occupied(pause))
    }

    /// Every pause that [`allows`](Self::allows) accepts, some of them twice.
    pub fn all<'a>(
        &'a self,
        from: &'a Point,
        stop: &'a Point,
        now: &'a Configuration,
    ) -> impl Iterator<Item = Point> + 'a {
        let on_lattice =
            self.lattice_between(from, stop).map(|(lattice, spacing)| lattice.points_between(from, stop, spacing));
        let occupied = (*self != Self::Nowhere).then(|| occupied_between(from, stop, now));
        on_lattice.into_iter().flatten().chain(occupied.into_iter().flatten())
    }

    fn lattice_between(&self, from: &Point, stop: &Point) -> Option<(Lattice, &Number)> {
        match self {
            Self::OnLattice { delta, spacing, lattice } if is_farther(delta, from, stop) => Some((*lattice, spacing)),
            _ => None,
        }
    }
}

fn occupied_between<'a>(from: &'a Point, to: &'a Point, robots: &'a Configuration) -> impl Iterator<Item = Point> + 'a {
    robots.points().filter(move |point| point.is_strictly_between(from, to)).cloned()
}

fn has_gone(distance: &Number, from: &Point, to: &Point) -> bool {
    from.distance_squared(to) >= distance * distance
}

fn is_farther(distance: &Number, from: &Point, to: &Point) -> bool {
    from.distance_squared(to) > distance * distance
}
