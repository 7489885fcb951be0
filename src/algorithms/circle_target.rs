//! The algorithm of Courtieu, Rieg, Tixeuil and Urbain.

use crate::geometry::{Circle, Point};
use crate::model::{Decision, Ruler, Unguessable, View};

pub(super) fn decide(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    if view.tops().count() == 1 {
        return Ok(Decision::any_or_stay(view, view.tops()));
    }
    ruler.put_aside()?;
    let circle = Circle::enclosing(view.points());
    let target = target(view, &circle);
    let clean = view.points().all(|point| point == target || circle.passes_through(point));
    Ok(if !clean && circle.passes_through(view.me()) { Decision::stay(view) } else { Decision::go(target.clone()) })
}

fn target<'a>(view: &'a View, circle: &'a Circle) -> &'a Point {
    let on_circle: Vec<&Point> = view.points().filter(|point| circle.passes_through(point)).collect();
    let [a, b, c] = on_circle[..] else { return &circle.center };
    let mut facing = [(b.distance_squared(c), a), (a.distance_squared(c), b), (a.distance_squared(b), c)];
    facing.sort();
    let [(short, faces_short), (middle, _), (long, faces_long)] = facing;
    match (short == middle, middle == long) {
        (true, true) => &circle.center,
        (false, true) => faces_short,
        (_, false) => faces_long,
    }
}
