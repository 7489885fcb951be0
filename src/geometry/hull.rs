//! The convex hull.

use itertools::Itertools;

use super::Point;

/// The corners, counter-clockwise, by the monotone chain: O(n log n).
pub(crate) fn convex_hull<'a>(points: impl IntoIterator<Item = &'a Point>) -> Vec<Point> {
    let sorted: Vec<&Point> = points.into_iter().sorted().dedup().collect();
    if sorted.len() <= 2 {
        return sorted.into_iter().cloned().collect();
    }
    let mut corners = chain(sorted.iter().copied());
    corners.extend(chain(sorted.iter().rev().copied()));
    corners
}

/// One side of the hull, without its last corner.
fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        while matches!(&corners[..], [.., a, b] if !(b - a).cross(&(point - a)).is_positive()) {
            corners.pop();
        }
        corners.push(point.clone());
    }
    corners.pop();
    corners
}

/// Whether the point is in or on a hull that [`convex_hull`] returned.
pub(crate) fn in_convex_hull(point: &Point, hull: &[Point]) -> bool {
    match hull {
        [] => false,
        [only] => point == only,
        [a, b] => point.is_on_segment(a, b),
        _ => hull.iter().zip(hull.iter().cycle().skip(1)).all(|(a, b)| !(point - a).cross(&(b - a)).is_positive()),
    }
}
