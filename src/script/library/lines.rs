//! Lines, intersections, and points on one line.

use std::sync::Arc;

use itertools::Itertools;

use super::callbacks::merge_sort;
use super::geometry::{points, some_points};
use super::{Builtin, Fallible, Stop, Vector, Watch, gives};
use crate::script::value::Kind::{self, Line, List, Point};
use crate::script::value::Reads::Geometry;
use crate::script::value::{self, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("line", &[Point, Point], Geometry, |run, a| {
        let (from, to) = (a[0].point()?, a[1].point()?);
        if from.equals(to, &mut run.watch)? {
            return Err(Stop::failure("a line needs two different points"));
        }
        Ok(Value::Line(Arc::new([from.clone(), to.clone()])))
    }),
    gives("contains", &[Line, Point], Geometry, |run, a| {
        Ok(Straight::of(&a[0])?.contains(a[1].point()?, &mut run.watch)?.into())
    }),
    gives("intersection", &[Kind::Straight, Kind::Straight], Geometry, |run, a| {
        let common = Straight::of(&a[0])?.intersection(Straight::of(&a[1])?, &mut run.watch)?;
        value::List::value(common.into_iter().map(Value::from).collect(), &mut run.watch)
    }),
    gives("collinear", &[List], Geometry, |run, a| {
        Ok(are_collinear(&points(&a[0], &mut run.watch)?, &mut run.watch)?.into())
    }),
    gives("medians", &[List], Geometry, |run, a| medians(&a[0], &mut run.watch)),
];

/// A line or a closed segment.
#[derive(Clone, Copy)]
struct Straight<'a> {
    through: &'a [Vector; 2],
    has_ends: bool,
}

impl<'a> Straight<'a> {
    fn of(value: &'a Value) -> Fallible<Self> {
        match value {
            Value::Line(through) => Ok(Self { through, has_ends: false }),
            _ => Ok(Self { through: value.segment()?, has_ends: true }),
        }
    }

    /// For a point of its line.
    fn reaches(self, point: &Vector, watch: &mut Watch) -> Fallible<bool> {
        let [from, to] = self.through;
        Ok(!self.has_ends || from.minus(point, watch)?.dot(&to.minus(point, watch)?, watch)?.sign(watch).is_le())
    }

    fn contains(self, point: &Vector, watch: &mut Watch) -> Fallible<bool> {
        Ok(point.is_on_line(self.through, watch)? && self.reaches(point, watch)?)
    }

    /// No point, one, or the two ends of an overlap.
    fn intersection(self, other: Self, watch: &mut Watch) -> Fallible<Vec<Vector>> {
        let ([a, b], [c, d]) = (self.through, other.through);
        let (along, other_along) = (b.minus(a, watch)?, d.minus(c, watch)?);
        let slant = along.cross(&other_along, watch)?;
        if !slant.is_zero(watch) {
            let share = c.minus(a, watch)?.cross(&other_along, watch)?.over(&slant, watch)?;
            let crossing = a.plus(&along.times(&share, watch)?, watch)?;
            let is_on_both = self.reaches(&crossing, watch)? && other.reaches(&crossing, watch)?;
            return Ok(is_on_both.then_some(crossing).into_iter().collect());
        }
        if !self.has_ends && !other.has_ends && self.contains(c, watch)? {
            return Err(Stop::failure("the two lines are the same"));
        }
        let mut common: Vec<Vector> = Vec::new();
        for (own, other) in [(self, other), (other, self)].into_iter().filter(|(own, _)| own.has_ends) {
            for end in own.through {
                if other.contains(end, watch)? && position(end, &common, watch)?.is_none() {
                    common.push(end.clone());
                }
            }
        }
        Ok(common)
    }
}

fn position<'a>(
    point: &Vector,
    among: impl IntoIterator<Item = &'a Vector>,
    watch: &mut Watch,
) -> Fallible<Option<usize>> {
    for (index, other) in among.into_iter().enumerate() {
        if point.equals(other, watch)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The first point and the first that differs from it.
fn two_different(points: &[&Vector], watch: &mut Watch) -> Fallible<Option<[Vector; 2]>> {
    for &point in points {
        if !point.equals(points[0], watch)? {
            return Ok(Some([points[0].clone(), point.clone()]));
        }
    }
    Ok(None)
}

fn are_collinear(points: &[&Vector], watch: &mut Watch) -> Fallible<bool> {
    let Some(line) = two_different(points, watch)? else { return Ok(true) };
    points.iter().try_fold(true, |all, point| Ok(all && point.is_on_line(&line, watch)?))
}

/// The one or two middle points, in the order of the list, since a line has no first end.
fn medians(list: &Value, watch: &mut Watch) -> Fallible<Value> {
    let points = some_points(list, watch)?;
    if !are_collinear(&points, watch)? {
        return Err(Stop::failure("the points are not on one line, so they have no medians"));
    }
    let mut sorted = points.to_vec();
    if let Some([from, to]) = two_different(&points, watch)? {
        let along = to.minus(&from, watch)?;
        watch.spend(4 * points.len())?;
        sorted = merge_sort(&points, &mut |a, b| Ok(a.minus(b, watch)?.dot(&along, watch)?.sign(watch).is_lt()))?;
    }
    let mut indices = Vec::new();
    for middle in [(points.len() - 1) / 2, points.len() / 2] {
        indices.extend(position(sorted[middle], points.iter().copied(), watch)?);
    }
    list.list()?.part(indices.into_iter().sorted().dedup().map(|index| points[index].clone().into()).collect(), watch)
}
