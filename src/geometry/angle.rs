//! Angles of any size, which add and compare exactly.

use std::cmp::Ordering;
use std::fmt;

use super::{Number, Point};
use crate::error::Result;

/// Whole turns, and then the angle from the x axis to `direction`, counter-clockwise.
#[derive(Clone, Debug)]
pub(crate) struct Angle {
    turns: Number,
    direction: Point,
}

impl Angle {
    /// From 0 up to a full turn. `direction` must not be zero.
    pub fn of(direction: Point) -> Self {
        Self { turns: Number::ZERO, direction }
    }

    pub fn of_degrees(degrees: &Number) -> Result<Self> {
        let turns = (degrees / Number::integer(360)).floor();
        let rest = degrees / Number::integer(180) - &turns - &turns;
        let direction = if rest.is_zero() { Point::new(1, 0) } else { Point::on_unit_circle(&rest)? };
        Ok(Self { turns, direction })
    }

    /// Of any length.
    pub fn direction(&self) -> &Point {
        &self.direction
    }

    pub fn turns(&self) -> &Number {
        &self.turns
    }

    fn is_in_second_half(&self) -> bool {
        let Point { x, y } = &self.direction;
        !if y.is_zero() { x.is_positive() } else { y.is_positive() }
    }

    fn compare_directions(&self, other: &Self) -> Ordering {
        let halves = self.is_in_second_half().cmp(&other.is_in_second_half());
        halves.then_with(|| other.direction.cross(&self.direction).cmp(&Number::ZERO))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let rest = Self::of(self.direction.times(&other.direction));
        let carry = Number::integer(rest.compare_directions(self).is_lt().into());
        Self { turns: &self.turns + &other.turns + carry, ..rest }
    }

    pub fn negated(&self) -> Self {
        let is_whole = self.direction.y.is_zero() && self.direction.x.is_positive();
        Self { turns: -&self.turns - Number::integer((!is_whole).into()), direction: self.direction.conjugate() }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.turns.cmp(&other.turns).then_with(|| self.compare_directions(other))
    }

    pub fn to_degrees(&self) -> f64 {
        let Point { x, y } = &self.direction;
        let size = x.abs() + y.abs();
        (y / &size).to_f64().atan2((x / &size).to_f64()).to_degrees().rem_euclid(360.0) + 360.0 * self.turns.to_f64()
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "≈{:.2}°", self.to_degrees())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn angles_add_and_compare_as_their_degrees_do(a in -50..50i64, b in -50..50i64) {
            let angle = |steps: i64| Angle::of_degrees(&(15 * steps).into()).unwrap();
            prop_assert_eq!(angle(a).compare(&angle(b)), a.cmp(&b));
            prop_assert!(angle(a).plus(&angle(b)).compare(&angle(a + b)).is_eq());
            prop_assert!(angle(a).negated().compare(&angle(-a)).is_eq());
        }
    }
}
