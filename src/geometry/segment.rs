//! The lattice points on a segment.

use num_integer::Integer;
use num_rational::BigRational;

use super::long::gcd;
use super::{Number, Point};
use crate::budget::{Work, charge_or_unwind};

/// The points strictly between `from` and `to` whose coordinates are both multiples of `spacing`,
/// in order from `from`. Each costs O(1), however long the segment.
pub(crate) fn lattice_points_between(
    from: &Point,
    to: &Point,
    spacing: &Number,
) -> impl Iterator<Item = Point> + use<> {
    let line = (from != to).then(|| LatticeLine::new(&(from / spacing), &(to / spacing))).flatten();
    let (from, spacing) = (from.clone(), spacing.clone());
    line.into_iter().flat_map(move |line| {
        let (from, stride) = (from.clone(), &line.direction * &spacing);
        std::iter::successors(Some(line.first), |steps| Some(steps + Number::ONE))
            .take_while(move |steps| *steps < line.length)
            .inspect(|_| charge_or_unwind(Work::units(16)))
            .map(move |steps| &from + &stride * steps)
    })
}

/// A segment `from + k * direction`, 0 < k < `length`, that meets Z² at k = `first`, `first` + 1, ...
struct LatticeLine {
    /// A vector of coprime integers, or the whole segment if its slope is irrational.
    direction: Point,
    first: Number,
    length: Number,
}

impl LatticeLine {
    fn new(from: &Point, to: &Point) -> Option<Self> {
        let gap = to - from;
        let length = if gap.is_rational() {
            common_measure(&gap.x, &gap.y)
        } else if gap.x.is_zero() {
            gap.y.abs()
        } else {
            let slope = &gap.y / &gap.x;
            if !slope.is_rational() {
                return Self::with_irrational_slope(from, gap, &slope);
            }
            common_measure(&Number::ONE, &slope) * gap.x.abs()
        };
        let direction = gap / &length;
        if from.x.is_integer() && from.y.is_integer() {
            return Some(Self { direction, first: Number::ONE, length });
        }
        // With dual · direction = 1, a point is in Z² exactly when its cross product with
        // `direction`, constant along the line, and its dot product with `dual` are integers.
        from.cross(&direction).is_integer().then(|| {
            let offset = from.dot(&dual(&direction));
            Self { first: offset.floor() + Number::ONE - offset, direction, length }
        })
    }

    /// Such a line has at most one rational point.
    fn with_irrational_slope(from: &Point, gap: Point, slope: &Number) -> Option<Self> {
        let intercept = &from.y - slope * &from.x;
        let x = Some(-intercept.cancelling_multiple(slope)?).filter(Number::is_integer)?;
        let first = (intercept + slope * &x).is_integer().then(|| (x - &from.x) / &gap.x)?;
        first.is_positive().then_some(Self { direction: gap, first, length: Number::ONE })
    }
}

/// The largest rational of which both are integer multiples.
fn common_measure(a: &Number, b: &Number) -> Number {
    if let (Some(a), Some(b)) = (a.to_i64(), b.to_i64())
        && let Ok(divisor) = i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs()))
    {
        return divisor.into();
    }
    let (a, b) = (a.to_big(), b.to_big());
    let denominator = a.denom() / gcd(a.denom(), b.denom()) * b.denom();
    // A prime in both numerators is in neither denominator, so this is in lowest terms.
    Number::from_big(BigRational::new_raw(gcd(a.numer(), b.numer()), denominator))
}

/// Bézout's coefficients for a vector of coprime integers.
fn dual(direction: &Point) -> Point {
    let bezout = direction.x.to_big().numer().extended_gcd(direction.y.to_big().numer());
    let coefficient = |value| Number::from_big(BigRational::new(value, bezout.gcd.clone()));
    Point::new(coefficient(bezout.x.clone()), coefficient(bezout.y.clone()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{points, seeded};

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn agrees_with_trying_every_lattice_point(ends in points(2..3), subdivision in 1..4i64) {
            let spacing = Number::new(1, subdivision);
            let range = || -4 * subdivision..=4 * subdivision;
            let expected: Vec<Point> = range()
                .flat_map(|x| range().map(move |y| Point::new(x, y)))
                .map(|point| point * &spacing)
                .filter(|point| point.is_strictly_between(&ends[0], &ends[1]))
                .collect();
            let mut found: Vec<Point> = lattice_points_between(&ends[0], &ends[1], &spacing).collect();
            found.sort();
            prop_assert_eq!(found, expected);
        }
    }
}
