//! Exact numbers, with their dependence on the frame.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Watch;
use super::limits::{admit, admit_real, unheld, work_on};
use super::polynomial::{MAX_EXPONENT, Monomial, Polynomial};
use super::quotient::Quotient;
use crate::geometry::{Number, Real, power_by_squaring};
use crate::script::frames::Aspects;
use crate::script::stop::{Fallible, MAX_BITS, Stop};

#[derive(Clone, Debug)]
pub(crate) struct Scalar {
    /// In the present frame. It is within the limits.
    value: Real,
    law: Law,
}

#[derive(Clone, Debug, PartialEq)]
enum Law {
    /// Grows with this power of the scale, and changes sign in a mirror if it `flips`. Counts have
    /// degree 0, and squared lengths degree 2. Zero is always [`Law::CONSTANT`].
    Scales {
        degree: i32,
        flips: bool,
    },
    General(Arc<Quotient>),
}

impl Law {
    const CONSTANT: Self = Self::Scales { degree: 0, flips: false };
}

impl<T: Into<Real>> From<T> for Scalar {
    fn from(value: T) -> Self {
        Self { value: value.into(), law: Law::CONSTANT }
    }
}

impl Scalar {
    #[inline]
    pub fn scaling(value: Real, degree: i32, flips: bool) -> Self {
        Self { law: if value.is_zero() { Law::CONSTANT } else { Law::Scales { degree, flips } }, value }
    }

    /// `value` must be that of the polynomial in the present frame.
    pub(super) fn of_polynomial(value: Real, top: Polynomial) -> Self {
        Self::of_quotient(value, Quotient { top, bottom: None })
    }

    fn of_quotient(value: Real, quotient: Quotient) -> Self {
        match (quotient.top.terms(), &quotient.bottom) {
            ([], _) => value.into(),
            ([(term, _)], None) if !term.aspects().has(Aspects::AXES | Aspects::ORIGIN) => {
                Self::scaling(value, term.scale, term.mirror)
            }
            _ => Self { value, law: Law::General(Arc::new(quotient)) },
        }
    }

    fn quotient(&self) -> std::borrow::Cow<'_, Quotient> {
        match self.law {
            Law::General(ref quotient) => std::borrow::Cow::Borrowed(quotient),
            Law::Scales { degree, flips } => {
                let top =
                    Polynomial::term(Monomial { scale: degree, mirror: flips, ..Monomial::ONE }, self.value.clone());
                std::borrow::Cow::Owned(Quotient { top, bottom: None })
            }
        }
    }

    pub fn admit(&self, watch: &mut Watch) -> Fallible<()> {
        admit_real(&self.value, watch)
    }

    /// The value in the present frame. What is made of it must carry its dependence on.
    pub fn here(&self) -> &Real {
        &self.value
    }

    /// The value, if it is the same in every frame.
    #[inline]
    pub fn constant(&self) -> Option<&Real> {
        matches!(self.law, Law::Scales { degree: 0, flips: false }).then_some(&self.value)
    }

    pub(super) fn polynomial(&self) -> Option<&Polynomial> {
        match &self.law {
            Law::General(quotient) if quotient.bottom.is_none() => Some(&quotient.top),
            _ => None,
        }
    }

    /// What must stay as it is for this to equal `other`, as it does in the present frame.
    pub(super) fn aspects_that_keep(&self, other: &Self) -> Aspects {
        self.quotient().plus(&other.negated().quotient()).top.aspects_that_keep_zero()
    }

    /// What the value depends on.
    pub fn aspects(&self) -> Aspects {
        if self.constant().is_some() { Aspects::NONE } else { self.aspects_that_keep(&self.value.clone().into()) }
    }

    /// The bare value.
    #[inline]
    pub fn read(&self, watch: &mut Watch) -> &Real {
        watch.read(self.aspects());
        &self.value
    }

    /// The bare value, where a sum of any square roots will not do.
    pub fn read_held(&self, watch: &mut Watch) -> Fallible<Number> {
        let value = self.read(watch).held().ok_or_else(|| unheld(format!("the number {}", self.value)))?;
        admit(&value, watch).map(|()| value)
    }

    /// The bare value, where only a whole number will do.
    pub fn read_whole(&self, watch: &mut Watch) -> Fallible<i64> {
        self.read(watch).to_i64().ok_or_else(|| {
            if self.value.plain().is_some_and(Number::is_integer) {
                return Stop::mistake("a number is too large for this use", "keep it below 2 ** 63");
            }
            Stop::mistake(
                format!("expected a whole number, not {}", self.value),
                "`/` is exact; to round down, write floor(a / b)",
            )
        })
    }

    #[inline(never)]
    fn combined(
        &self,
        other: &Self,
        value: Real,
        operation: fn(&Quotient, &Quotient) -> Quotient,
        watch: &mut Watch,
    ) -> Fallible<Self> {
        let quotient = operation(&self.quotient(), &other.quotient());
        let work = |part: &Polynomial| {
            let terms = part.terms().len() + part.root_count();
            terms.pow(2) / 64 + terms * work_on(part.bits(), 1)
        };
        watch.spend(quotient.parts().map(work).sum())?;
        let is_unwieldy = quotient.parts().any(Polynomial::is_unwieldy);
        let number = Self::of_quotient(value, quotient);
        Ok(if is_unwieldy { number.read(watch).clone().into() } else { number })
    }

    pub fn negated(&self) -> Self {
        let law = match &self.law {
            Law::General(quotient) => {
                Law::General(Arc::new(Quotient { top: quotient.top.negated(), bottom: quotient.bottom.clone() }))
            }
            scales => scales.clone(),
        };
        Self { value: self.value.negated(), law }
    }

    /// The degree and flip that both have. Zero has them all.
    #[inline]
    fn common_scaling(&self, other: &Self) -> Option<(i32, bool)> {
        match (&self.law, &other.law) {
            (Law::General(_), _) | (_, Law::General(_)) => None,
            (&Law::Scales { degree, flips }, law) if *law == self.law || other.value.is_zero() => Some((degree, flips)),
            (_, &Law::Scales { degree, flips }) => self.value.is_zero().then_some((degree, flips)),
        }
    }

    pub fn plus(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        let value = self.value.plus(&other.value);
        admit_real(&value, watch)?;
        match self.common_scaling(other) {
            Some((degree, flips)) => Ok(Self::scaling(value, degree, flips)),
            None => self.combined(other, value, Quotient::plus, watch),
        }
    }

    pub fn minus(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        self.plus(&other.negated(), watch)
    }

    pub fn times(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        watch.spend(self.value.root_count() * other.value.root_count())?;
        let value = self.value.times(&other.value);
        admit_real(&value, watch)?;
        match (&self.law, &other.law) {
            (Law::Scales { degree: a, flips: p }, Law::Scales { degree: b, flips: q })
                if (a + b).abs() <= MAX_EXPONENT =>
            {
                Ok(Self::scaling(value, a + b, p != q))
            }
            _ => self.combined(other, value, Quotient::times, watch),
        }
    }

    pub fn inverse(&self, watch: &mut Watch) -> Fallible<Self> {
        if self.is_zero(watch) {
            return Err(Stop::failure("division by zero"));
        }
        if !self.value.plain().is_some_and(Number::is_rational) {
            watch.spend(self.value.root_count().pow(3) + work_on(self.value.bits(), self.value.degree()))?;
        }
        let value = self.value.inverse();
        admit_real(&value, watch)?;
        Ok(match &self.law {
            Law::Scales { degree, flips } => Self::scaling(value, -degree, *flips),
            Law::General(quotient) => {
                let top = quotient.bottom.clone().unwrap_or_else(|| Polynomial::term(Monomial::ONE, Real::ONE));
                Self::of_quotient(value, Quotient { top, bottom: Some(quotient.top.clone()) })
            }
        })
    }

    pub fn over(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        self.times(&other.inverse(watch)?, watch)
    }

    /// It has the sign of the divisor, as in Python.
    pub fn remainder(&self, divisor: &Self, watch: &mut Watch) -> Fallible<Self> {
        self.minus(&self.over(divisor, watch)?.floor(watch).times(divisor, watch)?, watch)
    }

    pub fn power(&self, exponent: &Self, watch: &mut Watch) -> Fallible<Self> {
        let Some(exponent) = exponent.read(watch).to_i64().filter(|power| power.unsigned_abs() <= MAX_BITS) else {
            let cause = format!("an exponent must be an integer from -{MAX_BITS} to {MAX_BITS}");
            return Err(Stop::mistake(cause, "for a square root, write sqrt(x) or distance(a, b)"));
        };
        let base = if exponent < 0 { self.inverse(watch)? } else { self.clone() };
        power_by_squaring(1.into(), &base, exponent.unsigned_abs(), |a, b| a.times(b, watch))
    }

    /// Of a squared length, a length.
    pub fn square_root(&self, watch: &mut Watch) -> Fallible<Self> {
        if self.sign(watch).is_lt() {
            return Err(Stop::failure("a negative number has no square root"));
        }
        let degree = match self.law {
            Law::Scales { degree, flips: false } if degree % 2 == 0 => degree / 2,
            _ => {
                self.times(&Self::scaling(Real::ONE, -2, false), watch)?.read(watch);
                1
            }
        };
        let square = self.value.held().ok_or_else(|| unheld(format!("the square root of {}", self.value)))?;
        let root = Self::scaling(Real::root_of(&square), degree, false);
        root.admit(watch).map(|()| root)
    }

    pub fn floor(&self, watch: &mut Watch) -> Self {
        self.read(watch).floor().into()
    }

    pub fn abs(&self, watch: &mut Watch) -> Self {
        match self.law {
            Law::Scales { degree, .. } => {
                let size = if self.sign_here().is_lt() { self.value.negated() } else { self.value.clone() };
                Self::scaling(size, degree, false)
            }
            Law::General(_) if self.sign(watch).is_lt() => self.negated(),
            Law::General(_) => self.clone(),
        }
    }

    pub fn sign(&self, watch: &mut Watch) -> Ordering {
        match &self.law {
            Law::Scales { flips: false, .. } => {}
            Law::Scales { flips: true, .. } => watch.read(Aspects::HANDEDNESS),
            Law::General(quotient) => quotient.top.read_sign(watch),
        }
        self.sign_here()
    }

    fn sign_here(&self) -> Ordering {
        self.value.sign().expect("a number past the limits is refused when it is made")
    }

    pub fn is_zero(&self, watch: &mut Watch) -> bool {
        if matches!(self.law, Law::Scales { .. }) { self.value.is_zero() } else { self.sign(watch).is_eq() }
    }

    #[inline]
    pub fn compare(&self, other: &Self, watch: &mut Watch) -> Fallible<Ordering> {
        match (self.common_scaling(other), &self.value, &other.value) {
            (Some((_, false)), Real::Plain(a), Real::Plain(b)) => Ok(a.cmp(b)),
            _ => Ok(self.minus(other, watch)?.sign(watch)),
        }
    }

    #[inline]
    pub fn equals(&self, other: &Self, watch: &mut Watch) -> Fallible<bool> {
        match (self.common_scaling(other), &self.value, &other.value) {
            (Some(_), Real::Plain(a), Real::Plain(b)) => Ok(a == b),
            _ => Ok(self.minus(other, watch)?.is_zero(watch)),
        }
    }
}
