//! The sign and the floor of a sum of roots. The sum is irrational, so some interval about it decides either.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::sum::Root;
use crate::geometry::Number;
use crate::geometry::long::integer_root;

/// Far above what [`Number::to_f64`] and a few hundred additions can lose.
const FLOAT_ERROR: f64 = 1e-9;

pub(super) fn sign(roots: &[Root]) -> Ordering {
    let float = |number: &Number| Some(number.to_f64()).filter(|float| (1e-100..1e100).contains(&float.abs()));
    let add = |(sum, size): (f64, f64), root: &Root| {
        let term = float(&root.factor)? * float(&root.radicand)?.sqrt();
        Some((sum + term, size + term.abs()))
    };
    match roots.iter().try_fold((0.0, 0.0), add) {
        Some((sum, size)) if sum.abs() > size * FLOAT_ERROR => sum.total_cmp(&0.0),
        _ if floor(roots) < Number::ZERO => Ordering::Less,
        _ => Ordering::Greater,
    }
}

pub(super) fn floor(roots: &[Root]) -> Number {
    let whole = |value: BigInt| Number::from_big(value.into());
    let mut precision = 64u64;
    loop {
        let scale = whole(BigInt::from(1) << (2 * precision));
        // Each term, in units of 2⁻ᵖ, is from this to one more.
        let below = |Root { factor, radicand }: &Root| {
            let size = integer_root((factor * factor * radicand * &scale).floor().to_big().numer());
            if factor.is_positive() { size } else { -size - 1 }
        };
        let low: BigInt = roots.iter().map(below).sum();
        let floor = &low >> precision;
        if floor == (low + roots.len()) >> precision {
            return whole(floor);
        }
        precision *= 2;
    }
}
