//! Charges for large and irrational numbers, and refuses those that are past a limit.

use super::Watch;
use crate::error::Error;
use crate::geometry::{Number, Point, Real, Size};
use crate::script::stop::{Fallible, MAX_BITS, Stop};

/// In all the terms of a sum of roots. It bounds the precision that a sign can need in practice.
const MAX_BITS_OF_ROOTS: u64 = 4 * MAX_BITS;

/// An operation of a script, with all its bookkeeping, may hide this much arithmetic.
const UNITS_IN_AN_OPERATION: u64 = 64;

/// The further operations that one on numbers of this size counts as.
pub(super) fn work_on(bits: u64, degree: u32) -> usize {
    (Size::new(bits.min(MAX_BITS), degree).product().in_units() / UNITS_IN_AN_OPERATION) as usize
}

fn too_long() -> Stop {
    Stop::limit("a number", MAX_BITS, "bits", "look for a loop that keeps multiplying it")
}

#[inline]
pub(super) fn admit(value: &Number, watch: &mut Watch) -> Fallible<()> {
    if value.parts().is_some() { Ok(()) } else { admit_large(value, watch) }
}

fn admit_large(value: &Number, watch: &mut Watch) -> Fallible<()> {
    Number::check_one_field([value]).map_err(Stop::unheld)?;
    match value.bits() {
        bits @ ..=MAX_BITS => watch.spend(work_on(bits, Number::degree([value]))),
        _ => Err(too_long()),
    }
}

#[inline]
pub(crate) fn admit_point(at: &Point, watch: &mut Watch) -> Fallible<()> {
    admit(&at.x, watch)?;
    admit(&at.y, watch)?;
    one_field([at])
}

#[inline]
pub(super) fn admit_real(value: &Real, watch: &mut Watch) -> Fallible<()> {
    match value {
        Real::Plain(value) => admit(value, watch),
        Real::Roots(_) => {
            let (terms, bits) = (value.root_count(), value.bits());
            if bits > MAX_BITS || bits * terms as u64 > MAX_BITS_OF_ROOTS {
                return Err(too_long());
            }
            watch.spend(terms * (1 + work_on(bits, value.degree())))
        }
        Real::TooLarge => Err(Stop::unheld(
            Error::new("this mixes too many different square roots to be exact, and nothing is rounded")
                .fix("compare sums of lengths directly, without multiplying or dividing by long ones"),
        )),
    }
}

#[inline]
pub(super) fn one_field<'a>(points: impl IntoIterator<Item = &'a Point, IntoIter: Clone>) -> Fallible<()> {
    let points = points.into_iter();
    if points.clone().all(Point::is_rational) { Ok(()) } else { Point::check_one_field(points).map_err(Stop::unheld) }
}

/// For a value with square roots that no coordinate can have.
#[cold]
pub(super) fn unheld(what: String) -> Stop {
    let what = if what.len() > 200 { "this value".into() } else { what };
    Stop::unheld(
        Error::new(format!("exact numbers cannot hold {what}, and nothing is rounded"))
            .fix("lengths can always be added and compared; for a target, use a stand-in without their square roots"),
    )
}
