//! The bytes of canonical forms whose coordinates are not all integers.

use super::cyclotomic::{Cyclotomic, Monomial, Whole};
use super::integer::{Bytes, Int, decode};
use super::{Lattice, Number, Point};

/// How points are stored. It comes first in a form, as a negative number: a form of integers has its cell there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Cartesian = -1,
    /// Triangular (i, j) as (2i + j, j), which is whole on the lattice and sorts as the points do.
    Rows = -2,
}

impl Layout {
    pub fn of(lattice: Lattice) -> Self {
        if lattice == Lattice::Square { Self::Cartesian } else { Self::Rows }
    }

    pub fn encode(self, bytes: &mut Bytes) {
        (self as i64).encode(bytes);
    }

    /// The layout that the first integer of a form names, if any.
    #[inline]
    pub fn named_by(first: &Number) -> Option<Self> {
        [Self::Cartesian, Self::Rows].into_iter().find(|&layout| first.to_i64() == Some(layout as i64))
    }

    /// What is stored for these lattice coordinates.
    pub fn store(self, cells: Point) -> Point {
        match self {
            Self::Cartesian => cells,
            Self::Rows => Point::new(&cells.x + &cells.x + &cells.y, cells.y),
        }
    }

    /// Takes one point off the front of `bytes`.
    pub fn decode_point(self, bytes: &mut &[u8]) -> Point {
        let (x, y) = (decode_number(bytes), decode_number(bytes));
        match self {
            Self::Cartesian => Point { x, y },
            Self::Rows => Lattice::Triangular.point((x - &y) / Number::integer(2), y),
        }
    }
}

/// A machine integer is stored doubled. Any other number is its count of terms, doubled and plus
/// one, then its denominator and its terms.
pub(super) fn encode_number(number: &Number, bytes: &mut Bytes) {
    if let Some(value) = number.to_i64() {
        return (2 * i128::from(value)).encode(bytes);
    }
    let put = |value: &Whole, bytes: &mut Bytes| match value {
        Whole::Small(value) => i128::from(*value).encode(bytes),
        Whole::Big(value) => value.encode(bytes),
    };
    let number = number.to_cyclotomic();
    (2 * number.terms().len() as i64 + 1).encode(bytes);
    put(number.denominator(), bytes);
    for (monomial, coefficient) in number.terms() {
        (monomial.0 as i128).encode(bytes);
        put(coefficient, bytes);
    }
}

pub(super) fn decode_number(bytes: &mut &[u8]) -> Number {
    let half = decode(bytes) / Number::integer(2);
    let Some(count) = half.floor().to_i64().filter(|_| !half.is_integer()) else { return half };
    let mut take = || {
        let value = decode(bytes);
        value.to_i64().map_or_else(|| value.to_big().to_integer().into(), Whole::Small)
    };
    let monomial = |packed: Whole| match packed {
        Whole::Small(packed) => Monomial(packed as u128),
        Whole::Big(packed) => Monomial(u128::try_from(*packed).expect("it was encoded from a monomial")),
    };
    let denominator = take();
    Number::from_cyclotomic(Cyclotomic::new((0..count).map(|_| (monomial(take()), take())).collect(), denominator))
}
