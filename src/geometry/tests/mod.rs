//! Seeded tests of exact numbers and of the geometry on them.

mod forms;
mod fractions;
mod lattices;
mod numbers;
mod stopping;
mod text;

use std::ops::Range;

use proptest::prelude::*;

use super::{Number, Point, Similarity};

/// Values of n for the angles 2π/n, with every kind of prime power.
const STEPS: [i64; 16] = [4, 8, 12, 12, 16, 20, 24, 28, 32, 36, 44, 48, 52, 60, 100, 108];
/// Those that keep a test of whole configurations quick.
const FEW_STEPS: [i64; 7] = [4, 8, 12, 12, 20, 24, 28];

pub(super) fn number(text: &str) -> Number {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn corner(step: i64, steps: i64) -> Point {
    Point::on_unit_circle(&Number::new(2 * step, steps)).unwrap()
}

fn polygon(corners: i64) -> Vec<Point> {
    (0..corners).map(|step| corner(step, corners)).collect()
}

/// A recipe for a number or a point in any field: a sum of multiples of roots of unity.
#[derive(Clone, Debug)]
struct Recipe(Vec<(Number, i64)>);

impl Recipe {
    fn point(&self, steps: i64) -> Point {
        self.0.iter().fold(Point::ORIGIN, |sum, (multiple, step)| sum + corner(*step, steps) * multiple)
    }

    fn number(&self, steps: i64) -> Number {
        self.point(steps).x
    }
}

fn recipe_with(numerators: impl Strategy<Value = i64>, terms: Range<usize>) -> impl Strategy<Value = Recipe> {
    let multiple = (numerators, prop::sample::select(vec![1, 1, 2, 3]));
    let term = (multiple.prop_map(|(top, bottom)| Number::new(top, bottom)), 0..600i64);
    prop::collection::vec(term, terms).prop_map(Recipe)
}

fn recipe() -> impl Strategy<Value = Recipe> {
    recipe_with(-3..=3i64, 1..3)
}

/// Some of its coefficients are at the edge of machine integers.
fn wide_recipe() -> impl Strategy<Value = Recipe> {
    recipe_with(prop_oneof![8 => -9..=9i64, 1 => any::<i64>(), 1 => Just(i64::MIN)], 0..5)
}

fn steps(among: &[i64]) -> impl Strategy<Value = i64> + use<> {
    prop::sample::select(among.to_vec())
}

/// Points and a similarity in one field. Many of the points are corners of one polygon, or coincide.
fn scene(count: Range<usize>) -> impl Strategy<Value = (Vec<Point>, Similarity)> {
    let place = prop_oneof![recipe(), recipe_with(Just(1), 1..2)];
    (steps(&FEW_STEPS), prop::collection::vec(place, count), recipe(), recipe(), any::<bool>())
        .prop_map(|(steps, places, factor, shift, mirrored)| {
            let map = Similarity { mirrored, factor: factor.point(steps), shift: shift.point(steps) };
            (places.iter().map(|place| place.point(steps)).collect(), map)
        })
        .prop_filter("the factor must not be zero", |(_, map)| map.factor != Point::ORIGIN)
}
