//! Angles, order by angle, and rotation.

use std::cmp::Ordering;

use super::callbacks::merge_sort;
use super::geometry::points;
use super::{Builtin, Fallible, Run, Scalar, Stop, Vector, Watch, gives};
use crate::geometry::{self, Angle, Number};
use crate::script::value::Kind::{List, Point, Turn};
use crate::script::value::Reads::Geometry;
use crate::script::value::{self, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("angle", &[Point, Point, Point], Geometry, |run, a| at_corner(run, a, Sense::Shorter)),
    gives("clockwise_angle", &[Point, Point, Point], Geometry, |run, a| at_corner(run, a, Sense::Clockwise)),
    gives("counterclockwise_angle", &[Point, Point, Point], Geometry, |run, a| {
        at_corner(run, a, Sense::Counterclockwise)
    }),
    gives("clockwise", &[List, Point, Point], Geometry, |run, a| around(run, a, Sense::Clockwise)),
    gives("counterclockwise", &[List, Point, Point], Geometry, |run, a| around(run, a, Sense::Counterclockwise)),
    gives("rotate", &[Point, Point, Turn], Geometry, |run, a| {
        let (center, watch) = (a[1].point()?, &mut run.watch);
        let turn = cos_and_sin(&a[2].to_angle(watch)?, watch)?;
        Ok(a[0].point()?.minus(center, watch)?.turned(&turn, watch)?.plus(center, watch)?.into())
    }),
];

#[derive(Clone, Copy)]
enum Sense {
    Shorter,
    Clockwise,
    Counterclockwise,
}

/// From the ray towards `from` to the one towards `to`.
fn measure([from, corner, to]: [&Vector; 3], sense: Sense, watch: &mut Watch) -> Fallible<Angle> {
    let (from, to) = (from.minus(corner, watch)?, to.minus(corner, watch)?);
    let (along, across) = (from.dot(&to, watch)?, from.cross(&to, watch)?);
    let across = match sense {
        Sense::Shorter => across.abs(watch),
        Sense::Clockwise => across.negated(),
        Sense::Counterclockwise => across,
    };
    let unit = |sign: Ordering| Number::integer(sign as i64);
    let direction = match along.sign(watch) {
        Ordering::Equal => geometry::Point::new(0, unit(across.sign(watch))),
        sign => geometry::Point::new(1, across.over(&along, watch)?.read_held(watch)?) * unit(sign),
    };
    if direction == geometry::Point::ORIGIN {
        return Err(Stop::failure("an angle needs two points other than its corner"));
    }
    Ok(Angle::of(direction))
}

fn at_corner(run: &mut Run<'_>, a: &[Value], sense: Sense) -> Fallible<Value> {
    Ok(measure([a[0].point()?, a[1].point()?, a[2].point()?], sense, &mut run.watch)?.into())
}

/// Points at the centre come first, and nearer ones first on each ray.
fn around(run: &mut Run<'_>, a: &[Value], sense: Sense) -> Fallible<Value> {
    let (center, start, watch) = (a[1].point()?, a[2].point()?, &mut run.watch);
    if start.equals(center, watch)? {
        return Err(Stop::failure("an order by angle must start towards a point other than the centre"));
    }
    let mut keyed = Vec::new();
    for point in points(&a[0], watch)? {
        let distance = point.distance_squared(center, watch)?;
        let towards = if distance.is_zero(watch) { start } else { point };
        keyed.push((measure([start, center, towards], sense, watch)?, distance, point));
    }
    watch.spend(4 * keyed.len())?;
    let sorted = merge_sort(&keyed, &mut |(a, near, _), (b, far, _)| match a.compare(b) {
        Ordering::Equal => Ok(near.compare(far, watch)?.is_lt()),
        order => Ok(order.is_lt()),
    })?;
    value::List::value(sorted.into_iter().map(|(.., point)| point.clone().into()).collect(), watch)
}

fn cos_and_sin(angle: &Angle, watch: &mut Watch) -> Fallible<[Scalar; 2]> {
    let direction = angle.direction();
    let length = Scalar::from(direction.dot(direction)).square_root(watch)?;
    Ok([
        Scalar::from(direction.x.clone()).over(&length, watch)?,
        Scalar::from(direction.y.clone()).over(&length, watch)?,
    ])
}
