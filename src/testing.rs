//! Seeded generators, and a problem, that the unit tests share.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Problem;
use crate::geometry::{Number, Point, Similarity};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override the defaults, for longer runs.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    proptest::test_runner::contextualize_config(config)
}

/// Nine blinking robots, whose counterexample takes much memory to write.
pub(crate) fn with_a_large_strategy() -> Problem {
    let keys = serde_json::json!({
        "algorithm": "blink.rhai", "script": include_str!("../tests/faults/blink.rhai"), "colors": 2, "robots": 9,
        "grid": "2x1", "scheduler": "fsync", "properties": ["convergence"],
    });
    Problem::from_json(&keys.to_string()).unwrap()
}

/// Points within 3 of the origin, many of them whole, so that ties and collinear triples are common.
pub(crate) fn points(count: Range<usize>) -> impl Strategy<Value = Vec<Point>> {
    let coordinate =
        || (-3..=3i64, prop::sample::select(vec![1, 1, 1, 2, 3])).prop_map(|(top, bottom)| Number::new(top, bottom));
    prop::collection::vec((coordinate(), coordinate()).prop_map(|(x, y)| Point::new(x, y)), count)
}

pub(crate) fn similarity() -> impl Strategy<Value = Similarity> {
    (points(2..3), any::<bool>())
        .prop_filter("the factor must not be zero", |(points, _)| points[0] != Point::ORIGIN)
        .prop_map(|(points, mirrored)| Similarity { mirrored, factor: points[0].clone(), shift: points[1].clone() })
}

pub(crate) fn lattice_isometry() -> impl Strategy<Value = Similarity> {
    (prop::sample::select(vec![(1, 0), (0, 1), (-1, 0), (0, -1)]), any::<bool>(), -5..5i64, -5..5i64)
        .prop_map(|((a, b), mirrored, x, y)| Similarity { mirrored, factor: Point::new(a, b), shift: Point::new(x, y) })
}
