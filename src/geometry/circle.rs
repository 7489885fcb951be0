//! The smallest enclosing circle.

use super::{Number, Point};
use crate::budget::{Work, charge_or_unwind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Circle {
    pub center: Point,
    pub radius_squared: Number,
}

impl Circle {
    /// The incremental method: O(n³) at worst. No points give the circle of radius 0 at the origin.
    pub fn enclosing<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let points: Vec<&Point> = points.into_iter().collect();
        let first = points.first().map_or(Point::ORIGIN, |&point| point.clone());
        let mut circle = Self { center: first, radius_squared: Number::ZERO };
        for (i, &a) in points.iter().enumerate() {
            if circle.contains(a) {
                continue;
            }
            charge_or_unwind(Work::items(i) * 16);
            circle = Self::centered(a.clone(), a);
            for (j, &b) in points[..i].iter().enumerate() {
                if circle.contains(b) {
                    continue;
                }
                circle = Self::centered(a.midpoint(b), a);
                charge_or_unwind(Work::items(j) * 16);
                for &c in &points[..j] {
                    if !circle.contains(c) {
                        circle = Self::through(a, b, c);
                    }
                }
            }
        }
        circle
    }

    fn centered(center: Point, through: &Point) -> Self {
        Self { radius_squared: center.distance_squared(through), center }
    }

    /// The points must not be collinear. In `enclosing`, three boundary points never are.
    fn through(a: &Point, b: &Point, c: &Point) -> Self {
        let (u, v) = (b - a, c - a);
        let turned = &u * v.dot(&v) - &v * u.dot(&u);
        let offset = Point::new(-turned.y, turned.x) / (Number::integer(2) * u.cross(&v));
        Self::centered(a + offset, a)
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.center.distance_squared(point) <= self.radius_squared
    }

    pub fn passes_through(&self, point: &Point) -> bool {
        self.center.distance_squared(point) == self.radius_squared
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{convex_hull, in_convex_hull};
    use crate::testing::{points, seeded};

    proptest! {
        #![proptest_config(seeded(500))]

        /// An enclosing circle is the smallest exactly when its boundary points surround its centre.
        #[test]
        fn the_circle_encloses_and_is_smallest(points in points(1..8)) {
            let circle = Circle::enclosing(&points);
            prop_assert!(points.iter().all(|point| circle.contains(point)));
            let boundary = convex_hull(points.iter().filter(|point| circle.passes_through(point)));
            prop_assert!(in_convex_hull(&circle.center, &boundary));
        }
    }
}
