//! Sums, multiples and fractions of angles.
//!
//! Floats only suggest a fraction. It counts once its exact multiple is the angle.

use super::{Fallible, Scalar, Stop, Watch};
use crate::error::Error;
use crate::geometry::{Angle, Number, Point, Real, power_by_squaring};
use crate::script::tracked::admit_point;

/// Floats cannot tell fractions with larger terms apart.
const MAX_TERM: f64 = 1e7;

pub(super) fn sum(a: &Angle, b: &Angle, watch: &mut Watch) -> Fallible<Angle> {
    let sum = a.plus(b);
    Scalar::from(sum.turns().clone()).admit(watch)?;
    admit_point(sum.direction(), watch).map(|()| sum)
}

pub(super) fn scaled(angle: &Angle, factor: &Scalar, watch: &mut Watch) -> Fallible<Angle> {
    let factor = factor.read(watch);
    let part = match (factor.to_i64(), factor.plain().and_then(Number::parts)) {
        (Some(times), _) => return multiple(angle, times, watch),
        (None, Some((top, bottom))) => part(&multiple(angle, top, watch)?, bottom, watch)?,
        (None, None) => None,
    };
    part.ok_or_else(|| {
        Stop::unheld(
            Error::new(format!("exact numbers cannot hold {factor} of the angle {angle}, and nothing is rounded"))
                .fix("to compare, multiply the other side: for `a < b / 3`, write `3 * a < b`"),
        )
    })
}

fn multiple(angle: &Angle, times: i64, watch: &mut Watch) -> Fallible<Angle> {
    let zero = Angle::of(Point::new(1, 0));
    let product = power_by_squaring(zero, angle, times.unsigned_abs(), |a, b| sum(a, b, watch))?;
    Ok(if times < 0 { product.negated() } else { product })
}

/// The angle over `parts`, if it is found among the exact numbers.
fn part(angle: &Angle, parts: i64, watch: &mut Watch) -> Fallible<Option<Angle>> {
    if parts == 1 {
        return Ok(Some(angle.clone()));
    }
    let degrees = angle.to_degrees() / parts as f64;
    let in_degrees = || Angle::of_degrees(&plain_fraction(degrees)?).ok();
    let by_slope = || with_slope(&plain_fraction(degrees.to_radians().tan().abs())?, degrees);
    let by_squared_slope =
        || with_slope(&Real::root_of(&plain_fraction(degrees.to_radians().tan().powi(2))?).held()?, degrees);
    for guess in [&in_degrees as &dyn Fn() -> Option<Angle>, &by_slope, &by_squared_slope] {
        // A guess that does not fit one field with the angle is simply wrong.
        if let Some(guess) = guess()
            && Point::check_one_field([guess.direction(), angle.direction()]).is_ok()
            && multiple(&guess, parts, watch)?.compare(angle).is_eq()
        {
            return Ok(Some(guess));
        }
    }
    if parts % 2 != 0 {
        return Ok(None);
    }
    half(angle, watch)?.map_or(Ok(None), |half| part(&half, parts / 2, watch))
}

fn half(angle: &Angle, watch: &mut Watch) -> Fallible<Option<Angle>> {
    let direction = angle.direction();
    let Some(length) = Scalar::from(direction.dot(direction)).square_root(watch)?.here().held() else {
        return Ok(None);
    };
    if Number::check_one_field([&direction.x, &direction.y, &length]).is_err() {
        return Ok(None);
    }
    // A diagonal of the rhombus on the x axis and the direction. Half of a part turn points upwards.
    let diagonal = direction + Point::new(length, 0);
    let upward = match () {
        () if diagonal == Point::ORIGIN => Point::new(0, 1),
        () if diagonal.y < Number::ZERO => Point::ORIGIN - diagonal,
        () => diagonal,
    };
    admit_point(&upward, watch)?;
    let half_turns = Angle::of_degrees(&(angle.turns() * Number::integer(180))).map_err(Stop::Mistake)?;
    sum(&half_turns, &Angle::of(upward), watch).map(Some)
}

/// The angle near so many degrees whose slope has this size.
fn with_slope(size: &Number, degrees: f64) -> Option<Angle> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let direction = Point::new(cos.signum() as i64, size * Number::integer(sin.signum() as i64));
    let whole_turns = Angle::of_degrees(&(Number::integer((degrees / 360.0).floor() as i64) * Number::integer(360)));
    Some(whole_turns.ok()?.plus(&Angle::of(direction)))
}

/// The fraction with small terms that equals the float as nearly as floats can tell, by continued fractions.
fn plain_fraction(float: f64) -> Option<Number> {
    let (mut top, mut bottom, mut earlier_top, mut earlier_bottom) = (1.0, 0.0, 0.0, 1.0);
    let mut rest = float;
    loop {
        let whole = rest.floor();
        (top, earlier_top) = (whole * top + earlier_top, top);
        (bottom, earlier_bottom) = (whole * bottom + earlier_bottom, bottom);
        if !(top.abs() <= MAX_TERM && bottom <= MAX_TERM) {
            return None;
        }
        if (top / bottom - float).abs() <= 1e-13 * float.abs() {
            return Some(Number::new(top as i64, bottom as i64));
        }
        rest = (rest - whole).recip();
    }
}
