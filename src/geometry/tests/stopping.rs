//! Each slow operation is left, with no value, once a limit is reached.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::*;
use crate::budget::{Budget, Limit, Options};
use crate::geometry::{Circle, Group, Pattern, Real, lattice_points_between};

#[track_caller]
fn assert_stops<T>(operation: impl FnOnce() -> T) {
    let budget = Budget::new(&Options { interrupt: Arc::new(AtomicBool::new(true)), ..Options::default() });
    let mut has_value = false;
    let outcome = budget.enforce(|| {
        operation();
        has_value = true;
        Ok(())
    });
    assert_eq!((outcome, has_value), (Err(Limit::Interrupted), false));
}

fn squared(number: Number, times: usize) -> Number {
    (0..times).fold(number, |power, _| &power * &power)
}

#[test]
fn slow_arithmetic_stops() {
    let dense = number("1e76*cos(pi/61)+sin(pi*7/61)");
    assert_stops(|| Number::ONE / &dense);

    let square = &dense * &dense;
    assert_stops(|| square.sqrt());

    let (long, other) = (squared(3.into(), 16), squared(5.into(), 16));
    assert_stops(|| &long / &other);

    // Its terms have 20,000 bits, and cancel to 2⁻²⁰⁰⁰⁰.
    let tiny = squared(number("sqrt(2)-1"), 14);
    assert_stops(|| tiny.is_positive());

    let length = Real::root_of(&(squared(long, 2) + Number::ONE));
    assert_stops(|| length.floor());
}

#[test]
fn slow_geometry_stops() {
    let long = squared(3.into(), 12);
    let points: Vec<Point> = (1..=16).map(|x| Point::new(Number::ONE / (&long + Number::from(x)), x)).collect();
    let points: Vec<&Point> = points.iter().collect();
    assert_stops(|| Pattern { points: &points, labels: &[0; 16], cell: &Number::ONE }.canonical(Group::Similarities));

    let parabola: Vec<Point> = (0..512).map(|x| Point::new(x, x * x)).collect();
    assert_stops(|| Circle::enclosing(&parabola));

    assert_stops(|| lattice_points_between(&Point::ORIGIN, &Point::new(1_000_000, 0), &Number::ONE).count());
}
