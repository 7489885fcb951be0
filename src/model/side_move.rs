//! The side move of Algorithms 2 and 3.
//!
//! The paper trisects an angle, which leaves the rationals. Here the robot aims at
//! q + (p - q)(1 + ist)/2, for the largest t of 1/2, 1/4, ... that meets the same requirements.

use crate::geometry::{Number, Point, nearest_to};
use crate::model::View;

/// The targets on the two sides of the way to the top `q`.
pub(super) fn side_moves(view: &View, q: &Point) -> [Point; 2] {
    [1, -1].map(|side| {
        let mut slope = Number::new(side, 2);
        // Both conditions hold once the slope is small enough, so this ends.
        while !(sector_is_empty(view, q, &slope) && stays_in_cell(view, q, &slope)) {
            slope = slope / Number::integer(2);
        }
        aim(view.me(), q, &slope)
    })
}

fn aim(x: &Point, q: &Point, slope: &Number) -> Point {
    q + (x - q).times(&Point::new(1, slope.clone())) / Number::integer(2)
}

/// Seen from `q`, no location is within three times the move's angle, on its side.
fn sector_is_empty(view: &View, q: &Point, slope: &Number) -> bool {
    let turn = Point::new(1, slope.clone());
    let ray = view.me() - q;
    let edge = ray.times(&turn).times(&turn).times(&turn);
    let turns_to_side = |from: &Point, to: &Point| (from.cross(to) * slope).is_positive();
    !view.points().map(|point| point - q).any(|seen| turns_to_side(&ray, &seen) && !turns_to_side(&edge, &seen))
}

/// Every location on the ray that could head for `q` would keep `q` as its one nearest top.
fn stays_in_cell(view: &View, q: &Point, slope: &Number) -> bool {
    let ray = view.me() - q;
    let on_ray = |x: &&Point| ray.cross(&(*x - q)).is_zero() && ray.dot(&(*x - q)).is_positive();
    view.points().filter(on_ray).all(|x| {
        let other_tops = view.tops().filter(|&top| top != x);
        !nearest_to(x, other_tops.clone()).contains(&q) || nearest_to(&aim(x, q, slope), other_tops)[..] == [q]
    })
}
