//! Points, which double as vectors and as complex numbers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::number::{Number, forward_by_value};

/// A point of the plane. Points add and subtract, and scale by a [`Number`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "[Number; 2]", into = "[Number; 2]")]
pub struct Point {
    /// The first coordinate.
    pub x: Number,
    /// The second coordinate.
    pub y: Number,
}

impl Point {
    /// The point (0, 0).
    pub const ORIGIN: Self = Self { x: Number::ZERO, y: Number::ZERO };

    /// The point with these coordinates.
    pub fn new(x: impl Into<Number>, y: impl Into<Number>) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    /// The dot product.
    #[inline]
    pub fn dot(&self, other: &Self) -> Number {
        &self.x * &other.x + &self.y * &other.y
    }

    /// The cross product: positive when `other` is counter-clockwise from `self`.
    pub fn cross(&self, other: &Self) -> Number {
        &self.x * &other.y - &self.y * &other.x
    }

    /// The squared distance, which unlike the distance needs no square root.
    #[inline]
    pub fn distance_squared(&self, other: &Self) -> Number {
        let gap = self - other;
        gap.dot(&gap)
    }

    /// The point halfway to `other`.
    pub fn midpoint(&self, other: &Self) -> Self {
        (self + other) / Number::integer(2)
    }

    /// Whether this point is on the closed segment from `a` to `b`.
    pub fn is_on_segment(&self, a: &Self, b: &Self) -> bool {
        let (to_a, to_b) = (a - self, b - self);
        to_a.cross(&to_b).is_zero() && !to_a.dot(&to_b).is_positive()
    }

    /// Whether this point is on the segment from `a` to `b` and is neither end.
    pub fn is_strictly_between(&self, a: &Self, b: &Self) -> bool {
        self != a && self != b && self.is_on_segment(a, b)
    }

    /// The product as complex numbers.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self { x: &self.x * &other.x - &self.y * &other.y, y: &self.x * &other.y + &self.y * &other.x }
    }

    /// The quotient as complex numbers.
    pub(crate) fn over(&self, other: &Self) -> Self {
        self.times(&other.conjugate()) / other.dot(other)
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { x: self.x.clone(), y: -&self.y }
    }
}

macro_rules! coordinatewise {
    ($operator:ident, $method:ident, $right:ty, |$other:ident| ($x:expr, $y:expr)) => {
        impl $operator<&$right> for &Point {
            type Output = Point;

            #[inline]
            fn $method(self, $other: &$right) -> Point {
                Point { x: (&self.x).$method($x), y: (&self.y).$method($y) }
            }
        }
        forward_by_value!($operator, $method, Point, $right);
    };
}

coordinatewise!(Add, add, Point, |other| (&other.x, &other.y));
coordinatewise!(Sub, sub, Point, |other| (&other.x, &other.y));
coordinatewise!(Mul, mul, Number, |factor| (factor, factor));

impl Div<&Number> for &Point {
    type Output = Point;

    #[inline]
    fn div(self, divisor: &Number) -> Point {
        if divisor.is_rational() {
            return Point { x: &self.x / divisor, y: &self.y / divisor };
        }
        // The inverse is most of the work, so both coordinates share it.
        self * (Number::ONE / divisor)
    }
}
forward_by_value!(Div, div, Point, Number);

impl From<[Number; 2]> for Point {
    fn from([x, y]: [Number; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [Number; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Every item whose key is least (`Ordering::Less`) or greatest (`Ordering::Greater`).
pub(crate) fn extreme_by<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    wanted: Ordering,
    key: impl Fn(&T) -> K,
) -> SmallVec<[T; 8]> {
    let (mut best, mut ties) = (None::<K>, SmallVec::new());
    for item in items {
        let key = key(&item);
        let comparison = best.as_ref().map_or(wanted, |best| key.cmp(best));
        if comparison == wanted {
            best = Some(key);
            ties.clear();
        }
        if comparison != wanted.reverse() {
            ties.push(item);
        }
    }
    ties
}

/// Every candidate at the least distance from `point`.
pub(crate) fn nearest_to<'a>(
    point: &Point,
    candidates: impl IntoIterator<Item = &'a Point>,
) -> SmallVec<[&'a Point; 8]> {
    extreme_by(candidates, Ordering::Less, |candidate| candidate.distance_squared(point))
}

/// The mean of the points, or `None` if there are none.
pub(crate) fn mean<'a>(points: impl IntoIterator<Item = &'a Point>) -> Option<Point> {
    let (sum, count) = points.into_iter().fold((Point::ORIGIN, 0), |(sum, count), point| (sum + point, count + 1));
    (count > 0).then(|| sum / Number::integer(count))
}

/// The squared distance of every pair. In sorted points, wide pairs come first.
pub(crate) fn squared_gaps<'a>(points: &'a [&Point]) -> impl Iterator<Item = Number> + 'a {
    (0..points.len()).rev().flat_map(move |i| (0..i).map(move |j| points[i].distance_squared(points[j])))
}

pub(crate) fn squared_diameter(points: &[&Point]) -> Number {
    squared_gaps(points).max().unwrap_or(Number::ZERO)
}
