//! Points, segments, hulls and circles.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Builtin, Run, gives};
use crate::geometry::{self, convex_hull, in_convex_hull};
use crate::script::stop::{Fallible, MAX_POINTS, Stop};
use crate::script::tracked::{Anchor, Scalar, Vector, Watch};
use crate::script::value::Kind::{Circle, List, Number, Point, Segment};
use crate::script::value::Reads::{Geometry, Ruler, Towers};
use crate::script::value::{self, Value, misfit};

pub(super) static ALL: &[Builtin] = &[
    gives("point", &[Number, Number], Towers, |_, a| {
        Ok(Vector::of_coordinates(a[0].number()?.clone(), a[1].number()?.clone()).into())
    }),
    gives("x", &[Point], Geometry, |_, a| Ok(a[0].point()?.x().into())),
    gives("y", &[Point], Geometry, |_, a| Ok(a[0].point()?.y().into())),
    gives("distance2", &[Point, Point], Geometry, |run, a| {
        Ok(a[0].point()?.distance_squared(a[1].point()?, &mut run.watch)?.into())
    }),
    gives("distance", &[Point, Point], Geometry, |run, a| {
        Ok(a[0].point()?.distance_squared(a[1].point()?, &mut run.watch)?.square_root(&mut run.watch)?.into())
    }),
    gives("dot", &[Point, Point], Geometry, |run, a| Ok(a[0].point()?.dot(a[1].point()?, &mut run.watch)?.into())),
    gives("cross", &[Point, Point], Geometry, |run, a| Ok(a[0].point()?.cross(a[1].point()?, &mut run.watch)?.into())),
    gives("midpoint", &[Point, Point], Ruler, |run, a| mean(&[a[0].point()?, a[1].point()?], &mut run.watch)),
    gives("barycenter", &[List], Ruler, |run, a| mean(&some_points(&a[0], &mut run.watch)?, &mut run.watch)),
    gives("nearest", &[Point, List], Ruler, |run, a| at_extreme_distance(run, a, Ordering::Less)),
    gives("farthest", &[Point, List], Ruler, |run, a| at_extreme_distance(run, a, Ordering::Greater)),
    gives("segment", &[Point, Point], Towers, |_, a| {
        Ok(Value::Segment(Arc::new([a[0].point()?.clone(), a[1].point()?.clone()])))
    }),
    gives("contains", &[Segment, Point], Ruler, |run, a| {
        let ([from, to], point) = (a[0].segment()?, a[1].point()?);
        let (_, places) = Anchor::place([point, from, to].into_iter(), &mut run.watch)?;
        Ok(run.watch.ruler().is_on_segment(places[0], places[1], places[2])?.into())
    }),
    gives("convex_hull", &[List], Ruler, hull),
    gives("in_convex_hull", &[Point, List], Geometry, |run, a| {
        let (point, points) = (a[0].point()?, points(&a[1], &mut run.watch)?);
        let (_, places) = Anchor::place(points.iter().copied().chain([point]), &mut run.watch)?;
        Ok(in_convex_hull(point.here()?, &convex_hull(places[..points.len()].iter().copied())).into())
    }),
    gives("enclosing_circle", &[List], Ruler, |run, a| {
        let points = some_points(&a[0], &mut run.watch)?;
        run.watch.spend(points.len().pow(3) / 64)?;
        let (anchor, places) = Anchor::place(points.iter().copied(), &mut run.watch)?;
        refuse_fixed_points(&anchor, &run.watch)?;
        let circle = if run.watch.is_blind() {
            // No word gives the radius of a circle on a stand-in.
            geometry::Circle { center: run.watch.ruler().center(&places)?, radius_squared: geometry::Number::ONE }
        } else {
            geometry::Circle::enclosing(places)
        };
        let (center, radius_squared) = (anchor.point(circle.center), anchor.squared_length(circle.radius_squared));
        radius_squared.admit(&mut run.watch)?;
        center.admit(&mut run.watch)?;
        Ok(Value::Circle(Arc::new(value::Circle { center, radius_squared })))
    }),
    gives("center", &[Circle], Towers, |_, a| Ok(a[0].circle()?.center.clone().into())),
    gives("radius", &[Circle], Geometry, |run, a| {
        Ok(a[0].circle()?.radius_squared.square_root(&mut run.watch)?.into())
    }),
    gives("radius2", &[Circle], Geometry, |_, a| Ok(a[0].circle()?.radius_squared.clone().into())),
    gives("contains", &[Circle, Point], Geometry, |run, a| Ok(side_of_circle(run, a)?.is_le().into())),
    gives("passes_through", &[Circle, Point], Geometry, |run, a| Ok(side_of_circle(run, a)?.is_eq().into())),
];

type Points<'a> = SmallVec<[&'a Vector; 16]>;

/// In no particular order.
pub(super) fn points<'a>(list: &'a Value, watch: &mut Watch) -> Fallible<Points<'a>> {
    let items = list.list()?.unordered();
    if items.len() > MAX_POINTS {
        return Err(Stop::limit("a list", MAX_POINTS, "points", "give a geometric function fewer of them"));
    }
    watch.spend(items.len() / 4)?;
    let mut points = Points::new();
    for item in items {
        let Value::Point(point) = item else {
            let cause = format!("expected a list of points, but it has {}", item.kind());
            return Err(misfit(&[item], cause, "put only points in it; `+` joins two lists"));
        };
        point.admit(watch)?;
        points.push(point);
    }
    Ok(points)
}

pub(super) fn some_points<'a>(list: &'a Value, watch: &mut Watch) -> Fallible<Points<'a>> {
    Some(points(list, watch)?)
        .filter(|points| !points.is_empty())
        .ok_or_else(|| Stop::failure("the list of points is empty"))
}

fn mean(points: &[&Vector], watch: &mut Watch) -> Fallible<Value> {
    if watch.is_blind() {
        if !points.iter().all(|point| point.moves_with_the_robots()) {
            return Err(Stop::Geometry);
        }
        let places = points.iter().map(|point| point.here()).collect::<Fallible<Vec<_>>>()?;
        return Ok(Value::location(&watch.ruler().mean(&places)?));
    }
    let sum = points[1..].iter().try_fold(points[0].clone(), |sum, point| sum.plus(point, watch))?;
    Ok(sum.times(&Scalar::from(points.len() as i64).inverse(watch)?, watch)?.into())
}

/// A fixed point can lie where a stand-in does, and is still no location.
fn refuse_fixed_points(anchor: &Anchor, watch: &Watch) -> Fallible<()> {
    if watch.is_blind() && *anchor != Anchor::Weight(geometry::Number::ONE) { Err(Stop::Geometry) } else { Ok(()) }
}

fn at_extreme_distance(run: &mut Run<'_>, a: &[Value], wanted: Ordering) -> Fallible<Value> {
    let (from, candidates) = (a[0].point()?, points(&a[1], &mut run.watch)?);
    if candidates.len() < 2 {
        return Ok(a[1].clone());
    }
    let (anchor, places) = Anchor::place(candidates.iter().copied().chain([from]), &mut run.watch)?;
    #[cfg(test)]
    let anchor = if run.lacks_the_fixes() { Anchor::Weight(geometry::Number::ONE) } else { anchor };
    refuse_fixed_points(&anchor, &run.watch)?;
    let best = run.watch.ruler().extremes(wanted, from.here()?, &places[..candidates.len()])?;
    a[1].list()?.part(best.into_iter().map(|index| candidates[index].clone().into()).collect(), &mut run.watch)
}

fn hull(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let points = points(&a[0], &mut run.watch)?;
    let (anchor, places) = Anchor::place(points.iter().copied(), &mut run.watch)?;
    if !points.is_empty() {
        refuse_fixed_points(&anchor, &run.watch)?;
    }
    let corners = run.watch.ruler().corners(&places)?;
    // The list starts at the leftmost corner, which changes when a turn makes an edge vertical.
    let edges = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| to - from);
    let turns = (anchor != Anchor::Fixed).then(|| edges.map(|edge| geometry::Point::new(edge.y, edge.x)).collect());
    let corners = corners.into_iter().map(|corner| anchor.point(corner).into()).collect();
    value::List::in_order_of_axes(corners, turns, &mut run.watch)
}

fn side_of_circle(run: &mut Run<'_>, a: &[Value]) -> Fallible<Ordering> {
    let circle = a[0].circle()?;
    circle.center.distance_squared(a[1].point()?, &mut run.watch)?.compare(&circle.radius_squared, &mut run.watch)
}
