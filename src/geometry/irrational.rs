//! Making irrational numbers, and keeping them within the limit.

use num_rational::BigRational;

use super::cyclotomic::{Cyclotomic, Field, MAX_DEGREE};
use super::long::integer_root;
use super::{Number, Point};
use crate::error::{Error, Result};

impl Number {
    /// The cosine of π times this number.
    pub(crate) fn cos_pi(&self) -> Result<Self> {
        Ok(Point::on_unit_circle(self)?.x)
    }

    /// The sine of π times this number.
    pub(crate) fn sin_pi(&self) -> Result<Self> {
        Ok(Point::on_unit_circle(self)?.y)
    }

    /// The square root, exactly when it is real and in a field within the limit.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        self.to_cyclotomic().sqrt().map(Self::from_cyclotomic)
    }

    /// The square root, if it is rational. That is far quicker to decide than [`sqrt`](Self::sqrt).
    pub(crate) fn rational_sqrt(&self) -> Option<Self> {
        if let Some((top, bottom)) = self.parts() {
            let root = |whole: i64| whole.checked_isqrt().filter(|root| root * root == whole);
            return Some(Self::new(root(top)?, root(bottom)?));
        }
        let big = (self.is_rational() && self.is_positive()).then(|| self.to_big())?;
        let root = Self::from_big(BigRational::new_raw(integer_root(big.numer()), integer_root(big.denom())));
        (&root * &root == *self).then_some(root)
    }

    /// The degree of the smallest field of cosines and sines with all these numbers: 1 for rationals.
    pub(crate) fn degree<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> u32 {
        Field::of(numbers.into_iter().filter_map(Self::irrational).flat_map(Cyclotomic::monomials)).degree()
    }

    /// Whether the numbers fit one field within the limit. Arithmetic on them then stays in it.
    /// Past the limit it is still exact, but its time and memory have no useful bound.
    pub(crate) fn check_one_field<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Result<()> {
        if Self::degree(numbers) <= MAX_DEGREE {
            return Ok(());
        }
        Err(past_degree_limit("these roots and angles together need").fix("mix fewer kinds of roots and angles"))
    }

    /// The only rational r for which `self` - r `other` can be rational, or `None` if `other` is rational.
    pub(super) fn cancelling_multiple(&self, other: &Self) -> Option<Self> {
        let other = other.irrational()?;
        let monomial = other.monomials().last()?;
        Some(Self::from_big(self.to_cyclotomic().coefficient(monomial) / other.coefficient(monomial)))
    }
}

impl Point {
    /// The point at the angle of π times `half_turns`, which must be rational and within the limit.
    pub(crate) fn on_unit_circle(half_turns: &Number) -> Result<Self> {
        if !half_turns.is_rational() {
            return Err(Error::new("an angle is not a rational multiple of pi").fix("write it like pi*2/5"));
        }
        let turns = half_turns / Number::integer(2);
        let narrow = |(step, steps): (i64, i64)| u32::try_from(step).ok().zip(u32::try_from(steps).ok());
        let fraction = (&turns - turns.floor()).parts().and_then(narrow);
        let (cos, sin) = fraction.and_then(|(step, steps)| Cyclotomic::cos_and_sin(step, steps)).ok_or_else(|| {
            past_degree_limit("this angle needs").fix("use a simpler angle; pi*A/B works for every B up to 66")
        })?;
        Ok(Self::new(Number::from_cyclotomic(cos), Number::from_cyclotomic(sin)))
    }

    /// Whether both coordinates are rational.
    pub(crate) fn is_rational(&self) -> bool {
        self.x.is_rational() && self.y.is_rational()
    }

    /// [`Number::check_one_field`] for all the coordinates.
    pub(crate) fn check_one_field<'a>(points: impl IntoIterator<Item = &'a Self>) -> Result<()> {
        Number::check_one_field(points.into_iter().flat_map(|point| [&point.x, &point.y]))
    }
}

fn past_degree_limit(subject: &str) -> Error {
    Error::new(format!("{subject} a number field past the degree limit of {MAX_DEGREE}"))
}
