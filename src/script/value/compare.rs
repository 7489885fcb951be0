//! Equality and order. To compare things that can never be equal is a mistake, except with `()`.

use std::cmp::Ordering;

use super::{Fallible, Kind, Size, Stop, Value, Watch};

/// The first two parts that can never be equal.
fn clashing_kinds(left: &Value, right: &Value) -> Option<(Kind, Kind)> {
    match (left, right) {
        (Value::Unit, _) | (_, Value::Unit) => None,
        (Value::Angle(_), Value::Number(_)) | (Value::Number(_), Value::Angle(_)) => None,
        (Value::List(a), Value::List(b)) => {
            a.unordered().iter().zip(b.unordered()).find_map(|(a, b)| clashing_kinds(a, b))
        }
        (Value::Map(a), Value::Map(b)) => {
            a.entries().iter().find_map(|(key, a)| clashing_kinds(a, b.entries().get(key)?))
        }
        _ => Some((left.kind(), right.kind())).filter(|(left, right)| left != right),
    }
}

#[cold]
fn incomparable((left, right): (Kind, Kind)) -> Stop {
    let has = |kind| left == kind || right == kind;
    let fix = if has(Kind::List) {
        "take one item, as in `list[0]`, or write `list.contains(item)` or `list.len()`"
    } else if has(Kind::Text) && has(Kind::Number) {
        "write a number without quotes; colours and counts are numbers, from 0"
    } else if has(Kind::Bool) && has(Kind::Number) {
        "join comparisons with `&&`, as in `a < b && b < c`; true and false are not numbers"
    } else if has(Kind::Point) && has(Kind::Number) {
        "compare a point with a point, or take a number such as `view.count(p)` or `distance2(p, q)`"
    } else {
        "compare two values of one kind"
    };
    Stop::mistake(format!("cannot compare {left} with {right}"), fix)
}

/// The mistake in looking for `wanted` among the candidates, if it can equal none of them.
pub(crate) fn clash<'a>(wanted: &Value, candidates: impl IntoIterator<Item = &'a Value>) -> Fallible<()> {
    let mut first = None;
    for candidate in candidates.into_iter().filter(|candidate| candidate.kind() != Kind::Unit) {
        let Some(kinds) = clashing_kinds(wanted, candidate) else { return Ok(()) };
        first = first.or(Some(kinds));
    }
    first.map_or(Ok(()), |kinds| Err(incomparable(kinds)))
}

#[inline]
pub(crate) fn equal(left: &Value, right: &Value, watch: &mut Watch) -> Fallible<bool> {
    match (left, right) {
        (Value::Number(a), Value::Number(b)) => a.equals(b, watch),
        (Value::Point(a), Value::Point(b)) => a.equals(b, watch),
        _ => clash(left, [right]).and_then(|()| left.is_same_as(right, watch)),
    }
}

/// The first of the items that equals `wanted`. A list of mixed kinds only needs one that could.
pub(crate) fn find(wanted: &Value, items: &[Value], watch: &mut Watch) -> Fallible<Option<usize>> {
    clash(wanted, items)?;
    watch.spend(items.len() / 16)?;
    for (index, item) in items.iter().enumerate() {
        if wanted.is_same_as(item, watch)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

impl Value {
    /// Equality, with values of different kinds unequal.
    pub fn is_same_as(&self, other: &Self, watch: &mut Watch) -> Fallible<bool> {
        Ok(match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.equals(b, watch)?,
            (Self::Point(a), Self::Point(b)) => a.equals(b, watch)?,
            (Self::Unit, Self::Unit) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a.read(watch)? == b.read(watch)?,
            (Self::Range(a), Self::Range(b)) => a == b,
            (Self::List(a), Self::List(b)) => {
                watch.spend(Size::of(self).items / 16)?;
                a.unordered().len() == b.unordered().len()
                    && all_same(a.items(watch).iter().zip(b.items(watch)), watch)?
            }
            (Self::Map(a), Self::Map(b)) => {
                watch.spend(Size::of(self).items / 16)?;
                let (a, b) = (a.entries(), b.entries());
                a.keys().eq(b.keys()) && all_same(a.values().zip(b.values()), watch)?
            }
            (Self::Segment(a), Self::Segment(b)) => {
                (a[0].equals(&b[0], watch)? && a[1].equals(&b[1], watch)?)
                    || (a[0].equals(&b[1], watch)? && a[1].equals(&b[0], watch)?)
            }
            (Self::Line(a), Self::Line(b)) => b[0].is_on_line(a, watch)? && b[1].is_on_line(a, watch)?,
            (Self::Angle(_), Self::Angle(_) | Self::Number(_)) | (Self::Number(_), Self::Angle(_)) => {
                order(self, other, watch)?.is_eq()
            }
            (Self::Circle(_), Self::Circle(_)) if watch.is_blind() => return Err(Stop::Geometry),
            (Self::Circle(a), Self::Circle(b)) => {
                a.center.equals(&b.center, watch)? && a.radius_squared.equals(&b.radius_squared, watch)?
            }
            _ if self.kind() != other.kind() => false,
            _ => {
                let cause = format!("cannot compare {} with another", self.kind());
                return Err(Stop::mistake(cause, "compare their parts, such as points, counts or lists"));
            }
        })
    }
}

fn all_same<'a>(pairs: impl Iterator<Item = (&'a Value, &'a Value)>, watch: &mut Watch) -> Fallible<bool> {
    for (left, right) in pairs {
        if !left.is_same_as(right, watch)? {
            return Ok(false);
        }
    }
    Ok(true)
}

#[inline]
pub(crate) fn order(left: &Value, right: &Value, watch: &mut Watch) -> Fallible<Ordering> {
    match (left, right) {
        (Value::Number(a), Value::Number(b)) => a.compare(b, watch),
        (Value::Text(a), Value::Text(b)) => Ok(a.read(watch)?.cmp(b.read(watch)?)),
        (Value::Bool(a), Value::Bool(b)) => Ok(a.cmp(b)),
        (Value::Angle(_), Value::Angle(_) | Value::Number(_)) | (Value::Number(_), Value::Angle(_)) => {
            Ok(left.to_angle(watch)?.compare(&right.to_angle(watch)?))
        }
        _ => Err(unordered(left.kind(), right.kind())),
    }
}

#[cold]
fn unordered(left: Kind, right: Kind) -> Stop {
    match (left, right) {
        (Kind::Unit, _) | (_, Kind::Unit) => {
            Stop::mistake("`()` is neither less nor greater than anything", "test for it first, with `== ()`")
        }
        (Kind::Point, _) | (_, Kind::Point) => Stop::mistake("points have no order", "compare counts or distances"),
        _ if left != right => incomparable((left, right)),
        _ => Stop::mistake(format!("{}s have no order", left.word()), "compare their lengths, or their parts in turn"),
    }
}
