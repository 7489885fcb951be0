//! The square and triangular lattices.

use std::sync::LazyLock;

use super::{Group, Number, Point, lattice_points_between};
use crate::keyword::keywords;

/// The distance between two rows of the triangular lattice, and its inverse.
static ROW_HEIGHT: LazyLock<[Number; 2]> = LazyLock::new(|| {
    let height = Number::new(1, 3).sin_pi().expect("√3/2 is within the limit");
    [height.clone(), Number::ONE / height]
});

keywords! {
    pub(crate) enum Lattice {
        /// grid point (i, j) is at (i, j)
        Square = "square",
        /// grid point (i, j) is at (i + j/2, j √3/2)
        Triangular = "triangular",
    }
}

impl Lattice {
    /// The point with these lattice coordinates, which need not be whole.
    pub fn point(self, i: impl Into<Number>, j: impl Into<Number>) -> Point {
        let (i, j) = (i.into(), j.into());
        match self {
            Self::Square => Point::new(i, j),
            Self::Triangular => Point::new(i + &j / Number::integer(2), j * &ROW_HEIGHT[0]),
        }
    }

    /// The inverse of [`point`](Self::point), with i as `x` and j as `y`.
    pub fn coordinates(self, point: &Point) -> Point {
        match self {
            Self::Square => point.clone(),
            Self::Triangular => {
                let j = &point.y * &ROW_HEIGHT[1];
                Point::new(&point.x - &j / Number::integer(2), j)
            }
        }
    }

    /// Whether both lattice coordinates are multiples of `spacing`.
    pub fn contains(self, point: &Point, spacing: &Number) -> bool {
        let cells = self.coordinates(point) / spacing;
        cells.x.is_integer() && cells.y.is_integer()
    }

    /// The points strictly between `from` and `to` that the lattice [`contains`](Self::contains), in order.
    pub fn points_between(self, from: &Point, to: &Point, spacing: &Number) -> impl Iterator<Item = Point> + use<> {
        lattice_points_between(&self.coordinates(from), &self.coordinates(to), spacing)
            .map(move |found| self.point(found.x, found.y))
    }

    pub fn group(self) -> Group {
        Group::Lattice(self)
    }

    pub fn patch_group(self, width: i64, height: i64) -> Group {
        Group::Patch(self, width, height)
    }
}
