//! Sums of square roots, which is what lengths are. `docs/arguments/exact-numbers.md` has the argument.

mod estimate;
mod sum;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::Number;
use sum::{Root, Sum};

/// A sum of multiples of square roots of [`Number`]s. It compares exactly, but may be no coordinate.
#[derive(Clone, Debug)]
pub(crate) enum Real {
    Plain(Number),
    /// Independent over the field of all their numbers, and not just a plain number. So the sum is irrational.
    Roots(Arc<Vec<Root>>),
    /// The result of arithmetic past a limit. It equals nothing, has no sign, and spreads.
    TooLarge,
}

impl<T: Into<Number>> From<T> for Real {
    #[inline]
    fn from(value: T) -> Self {
        Self::Plain(value.into())
    }
}

impl Real {
    pub const ZERO: Self = Self::Plain(Number::ZERO);
    pub const ONE: Self = Self::Plain(Number::ONE);

    /// The number must not be negative.
    pub fn root_of(square: &Number) -> Self {
        if square.is_zero() {
            return Self::ZERO;
        }
        let root = [Root { factor: Number::ONE, radicand: square.clone() }];
        Sum::in_field_of(&root).map_or(Self::TooLarge, |sum| sum.of(root))
    }

    #[inline]
    pub fn plain(&self) -> Option<&Number> {
        if let Self::Plain(value) = self { Some(value) } else { None }
    }

    /// The same number as a coordinate, if its roots fit one field within the limit.
    pub fn held(&self) -> Option<Number> {
        if let Some(value) = self.plain() {
            return Some(value.clone());
        }
        let terms = self.terms()?;
        let roots: Vec<Number> = terms.iter().map(|term| term.radicand.sqrt()).collect::<Option<_>>()?;
        Number::check_one_field(roots.iter().chain(terms.iter().map(|term| &term.factor))).ok()?;
        Some(terms.iter().zip(roots).map(|(term, root)| &term.factor * root).sum())
    }

    fn terms(&self) -> Option<Arc<Vec<Root>>> {
        match self {
            Self::Plain(value) => Some(Arc::new(vec![Root { factor: value.clone(), radicand: Number::ONE }])),
            Self::Roots(roots) => Some(roots.clone()),
            Self::TooLarge => None,
        }
    }

    /// The number of terms, unless it is plain.
    #[inline]
    pub fn root_count(&self) -> usize {
        if let Self::Roots(roots) = self { roots.len() } else { 0 }
    }

    /// As [`Number::bits`], of its largest part.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Plain(value) => value.bits(),
            Self::Roots(roots) => roots.iter().flat_map(Root::numbers).map(Number::bits).max().unwrap_or(0),
            Self::TooLarge => u64::MAX,
        }
    }

    /// As [`Number::degree`], of all its parts.
    pub fn degree(&self) -> u32 {
        self.terms().map_or(u32::MAX, |terms| Number::degree(terms.iter().flat_map(Root::numbers)))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.plain().is_some_and(Number::is_zero)
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.plain()?.to_i64()
    }

    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Plain(value) => Some(value.cmp(&Number::ZERO)),
            Self::Roots(roots) => Some(estimate::sign(roots)),
            Self::TooLarge => None,
        }
    }

    pub fn floor(&self) -> Self {
        match self {
            Self::Plain(value) => value.floor().into(),
            Self::Roots(roots) => estimate::floor(roots).into(),
            Self::TooLarge => Self::TooLarge,
        }
    }

    #[inline]
    pub fn negated(&self) -> Self {
        match self {
            Self::Plain(value) => Self::Plain(-value),
            Self::Roots(roots) => Self::Roots(Arc::new(roots.iter().map(Root::negated).collect())),
            Self::TooLarge => Self::TooLarge,
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Plain(a), Self::Plain(b)) => Self::Plain(a + b),
            _ => self.combined(other, sum::add),
        }
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Plain(a), Self::Plain(b)) => Self::Plain(a * b),
            _ => self.combined(other, sum::multiply),
        }
    }

    #[cold]
    fn combined(&self, other: &Self, operation: fn(&[Root], &[Root]) -> Option<Self>) -> Self {
        self.terms().zip(other.terms()).and_then(|(a, b)| operation(&a, &b)).unwrap_or(Self::TooLarge)
    }

    /// The number must not be zero.
    pub fn inverse(&self) -> Self {
        match self {
            Self::Plain(value) => Self::Plain(Number::ONE / value),
            // The product with a conjugate has one independent root fewer.
            Self::Roots(roots) => sum::conjugate(roots).map_or(Self::TooLarge, |conjugate| {
                let conjugate = Self::Roots(Arc::new(conjugate));
                conjugate.times(&self.times(&conjugate).inverse())
            }),
            Self::TooLarge => Self::TooLarge,
        }
    }
}

impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plain(a), Self::Plain(b)) => a == b,
            _ => self.plus(&other.negated()).is_zero(),
        }
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(terms) = self.terms() else { return f.write_str("a number past the limits") };
        let written = terms.iter().map(|Root { factor, radicand }| match radicand {
            _ if *radicand == Number::ONE => factor.to_string(),
            _ if *factor == Number::ONE => format!("sqrt({radicand})"),
            _ => format!("({factor})*sqrt({radicand})"),
        });
        f.write_str(&crate::text::joined(written, " + "))
    }
}
