//! Where a move can end.

use super::Configuration;
use crate::geometry::{Point, Rational, lattice_points_between};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Movement {
    Rigid,
    /// A move can be cut after `delta`, at an occupied point or on the lattice of this `spacing`.
    NonRigid {
        delta: Rational,
        spacing: Rational,
    },
}

impl Movement {
    /// The side of a lattice cell. Rigid movement has only the grid's.
    pub fn cell(&self) -> Rational {
        match self {
            Self::Rigid => Rational::ONE,
            Self::NonRigid { spacing, .. } => spacing.clone(),
        }
    }

    /// The same movement in coordinates where a lattice cell has this side.
    pub fn with_cell(&self, cell: &Rational) -> Self {
        match self {
            Self::Rigid => Self::Rigid,
            Self::NonRigid { delta, spacing } => {
                Self::NonRigid { delta: delta * cell / spacing, spacing: cell.clone() }
            }
        }
    }

    /// Whether a robot at `from` that heads for `target` may end at `stop`.
    pub fn allows(&self, from: &Point, target: &Point, stop: &Point, before: &Configuration) -> bool {
        let Self::NonRigid { delta, spacing } = self else { return stop == target };
        let on_lattice = || (&stop.x / spacing).is_integer() && (&stop.y / spacing).is_integer();
        stop == target
            || (stop.is_strictly_between(from, target)
                && has_gone(delta, from, stop)
                && (on_lattice() || before.points().any(|point| point == stop)))
    }

    /// Every stop short of the target that [`allows`](Self::allows) accepts, some of them twice.
    pub fn cuts<'a>(
        &'a self,
        from: &'a Point,
        target: &'a Point,
        before: &'a Configuration,
    ) -> impl Iterator<Item = Point> + 'a {
        let rule = match self {
            Self::NonRigid { delta, spacing } if from.distance_squared(target) > delta * delta => {
                Some((delta, spacing))
            }
            _ => None,
        };
        rule.into_iter().flat_map(move |(delta, spacing)| {
            let occupied = before.points().filter(move |point| point.is_strictly_between(from, target)).cloned();
            lattice_points_between(from, target, spacing)
                .chain(occupied)
                .filter(move |stop| has_gone(delta, from, stop))
        })
    }
}

fn has_gone(distance: &Rational, from: &Point, to: &Point) -> bool {
    from.distance_squared(to) >= distance * distance
}
