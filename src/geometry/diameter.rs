//! The pairs of points that are farthest apart.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{MAX_POINTS, Number, Point, extreme_by};

/// Every farthest pair of locations, once each. A single location has none.
pub(super) fn diameters<'a>(points: &[&'a Point]) -> SmallVec<[(&'a Point, &'a Point); 8]> {
    let places: SmallVec<[&Point; MAX_POINTS]> =
        (0..points.len()).filter(|&index| !points[..index].contains(&points[index])).map(|at| points[at]).collect();
    let mut pairs: Vec<(usize, usize)> = (0..places.len()).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
    if let Some((floats, error)) = float_points(&places) {
        let length = |&(i, j): &(usize, usize)| {
            let [x, y] = [0, 1].map(|axis| floats[i][axis] - floats[j][axis]);
            (x * x + y * y).sqrt()
        };
        // A length is off by under 3 errors from its ends, and by under 8 from its own roundings.
        let least = pairs.iter().map(length).fold(0.0, f64::max) - 32.0 * error;
        pairs.retain(|pair| length(pair) >= least);
    }
    let pairs = pairs.into_iter().map(|(i, j)| (places[i], places[j]));
    extreme_by(pairs, Ordering::Greater, |(a, b)| a.distance_squared(b))
}

/// The points, and a bound on both a coordinate's error and ε times its size. `None` if squares
/// could overflow, or lose more than that to underflow.
fn float_points(points: &[&Point]) -> Option<(Vec<[f64; 2]>, f64)> {
    let mut error = 1e-100f64;
    let mut float = |value: &Number| {
        let (low, high) = value.to_cyclotomic().float_bounds()?;
        error = error.max(high - low).max(low.abs() * f64::EPSILON);
        Some(low)
    };
    let floats = points.iter().map(|point| Some([float(&point.x)?, float(&point.y)?])).collect::<Option<_>>()?;
    (error < 1e100).then_some((floats, error))
}
