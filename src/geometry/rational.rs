//! Rational numbers of any size, on machine integers while they fit.

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::error::Error;

/// The most digits, and the largest exponent, of a number in text.
const MAX_DIGITS: usize = 4000;
const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

/// An exact rational number. Arithmetic never wraps or rounds; division by zero panics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Always in lowest terms, and `Small` whenever it fits, so that equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self::integer(0);
    /// The number 1.
    pub const ONE: Self = Self::integer(1);

    /// `numerator / denominator`. Panics if the denominator is zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::reduced(numerator.into(), denominator.into())
    }

    pub(crate) const fn integer(value: i64) -> Self {
        Self(Repr::Small(value, ONE))
    }

    pub(crate) fn reduced(numerator: i128, denominator: i128) -> Self {
        assert!(denominator != 0, "division by zero");
        let narrow = |value: i128| i64::try_from(value).ok().filter(|&value| value != i64::MIN);
        let small = |top: i64, bottom: i64| NonZeroI64::new(bottom).map(|bottom| Self(Repr::Small(top, bottom)));
        let fitted = if let (Some(top), Some(bottom)) = (narrow(numerator), narrow(denominator)) {
            let divisor = top.gcd(&bottom) * bottom.signum();
            small(top / divisor, bottom / divisor)
        } else {
            let divisor = numerator.gcd(&denominator) * denominator.signum();
            narrow(numerator / divisor).zip(narrow(denominator / divisor)).and_then(|(top, bottom)| small(top, bottom))
        };
        fitted.unwrap_or_else(|| Self::from_big(BigRational::new(numerator.into(), denominator.into())))
    }

    pub(crate) fn from_big(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64().and_then(NonZeroI64::new)) {
            (Some(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self(Repr::Big(Arc::new(value))),
        }
    }

    pub(crate) fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(numerator, denominator) => BigRational::new_raw((*numerator).into(), denominator.get().into()),
            Repr::Big(value) => BigRational::clone(value),
        }
    }

    /// The numerator and denominator, if both fit a machine integer.
    #[inline]
    pub(crate) fn parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value, ONE) => Some(value),
            _ => None,
        }
    }

    /// The nearest float, for drawing and for probabilities.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Repr::Big(value) => value.to_f64().unwrap_or(f64::MAX),
        }
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == ONE,
            Repr::Big(value) => value.is_integer(),
        }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether this is above 0.
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Repr::Small(numerator, _) => *numerator > 0,
            Repr::Big(value) => value.is_positive(),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_positive() { self.clone() } else { -self }
    }

    /// The largest integer that is not above this number.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => Self::integer(numerator.div_euclid(denominator.get())),
            Repr::Big(value) => Self::from_big(value.floor()),
        }
    }

    /// An upper bound on the bits of the numerator and of the denominator.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(..) => 64,
            Repr::Big(value) => value.numer().bits().max(value.denom().bits()),
        }
    }

    /// Applies `small` to the parts of two small numbers, else `big` to the big ones.
    #[inline(never)]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i128, i128, i128, i128) -> (i128, i128),
        big: impl Fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => {
                let (numerator, denominator) = small(a.into(), b.into(), c.into(), d.into());
                Self::reduced(numerator, denominator)
            }
            _ => Self::from_big(big(self.to_big(), other.to_big())),
        }
    }
}

/// Derives the by-value forms of an operator from its by-reference form.
macro_rules! forward_by_value {
    ($operator:ident, $method:ident, $left:ty, $right:ty) => {
        forward_by_value!(@one $operator, $method, $left, $right, $left, $right);
        forward_by_value!(@one $operator, $method, $left, $right, $left, &$right);
        forward_by_value!(@one $operator, $method, $left, $right, &$left, $right);
    };
    (@one $operator:ident, $method:ident, $left:ty, $right:ty, $receiver:ty, $argument:ty) => {
        impl $operator<$argument> for $receiver {
            type Output = $left;

            #[inline]
            fn $method(self, other: $argument) -> $left {
                <&$left as $operator<&$right>>::$method(&self, &other)
            }
        }
    };
}
pub(super) use forward_by_value;

macro_rules! arithmetic {
    ($operator:ident, $method:ident, $on_integers:expr, $on_parts:expr) => {
        impl $operator<&Rational> for &Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: &Rational) -> Rational {
                match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| $on_integers(a, b)) {
                    Some(value) => Rational::integer(value),
                    None => self.combine(other, $on_parts, BigRational::$method),
                }
            }
        }
        forward_by_value!($operator, $method, Rational, Rational);
    };
}

fn exact_quotient(a: i64, b: i64) -> Option<i64> {
    if b == 1 { Some(a) } else { (a.checked_rem(b)? == 0).then(|| a / b) }
}

arithmetic!(Add, add, i64::checked_add, |a, b, c, d| (a * d + c * b, b * d));
arithmetic!(Sub, sub, i64::checked_sub, |a, b, c, d| (a * d - c * b, b * d));
arithmetic!(Mul, mul, i64::checked_mul, |a, b, c, d| (a * c, b * d));
arithmetic!(Div, div, exact_quotient, |a, b, c, d| (a * d, b * c));

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        Rational::ZERO - self
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        #[cold]
        fn compare_big(left: &Rational, right: &Rational) -> Ordering {
            let (left, right) = (left.to_big(), right.to_big());
            (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
        }
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => compare_big(self, other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::integer(value)
    }
}

impl std::iter::Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(value, ONE) => write!(f, "{value}"),
            Repr::Small(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Repr::Big(value) => write!(f, "{value}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `3`, `-3/2`, `1.25` or `5e-1`, exactly as written.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_DIGITS {
            return Err(
                Error::new(format!("a number is past the limit of {MAX_DIGITS} digits")).fix("use a shorter one")
            );
        }
        let value = match text.split_once('/') {
            Some((top, bottom)) => {
                decimal(top).zip(decimal(bottom).filter(|bottom| !bottom.is_zero())).map(|(top, bottom)| top / bottom)
            }
            None => decimal(text),
        };
        value.map(Self::from_big).ok_or_else(|| {
            Error::new(format!("`{text}` is not a rational number"))
                .fix("write an integer, a decimal such as 1.5, or a fraction such as \"3/2\"")
        })
    }
}

fn decimal(text: &str) -> Option<BigRational> {
    let text = text.trim();
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|power| power.unsigned_abs() as usize <= MAX_DIGITS)?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mantissa: BigInt = format!("{whole}{fraction}").parse().ok()?;
    Some(BigRational::from(mantissa) * BigRational::from(BigInt::from(10)).pow(exponent - fraction.len() as i32))
}

impl serde::Serialize for Rational {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Rational {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "expected an exact number, such as \"3/2\"")]
        enum Written {
            Integer(i64),
            Text(String),
        }
        match Written::deserialize(deserializer)? {
            Written::Integer(value) => Ok(value.into()),
            Written::Text(text) => {
                text.parse().map_err(|_| serde::de::Error::custom(format!("`{text}` is not a rational number")))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn rational() -> impl Strategy<Value = Rational> {
        let part = || prop_oneof![-9..9i64, any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
        (part(), part()).prop_map(|(top, bottom)| Rational::new(top, if bottom == 0 { 1 } else { bottom }))
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn machine_arithmetic_agrees_with_big_arithmetic(a in rational(), b in rational()) {
            let (x, y) = (a.to_big(), b.to_big());
            prop_assert_eq!(&a + &b, Rational::from_big(&x + &y));
            prop_assert_eq!(&a - &b, Rational::from_big(&x - &y));
            prop_assert_eq!(&a * &b, Rational::from_big(&x * &y));
            prop_assert_eq!(a.cmp(&b), x.cmp(&y));
            prop_assert_eq!(a.floor(), Rational::from_big(x.floor()));
            if !b.is_zero() {
                prop_assert_eq!(&a * &b / &b, a.clone());
            }
            prop_assert_eq!(a.to_string().parse::<Rational>().unwrap(), a);
        }
    }

    #[test]
    fn decimals_are_read_as_written() {
        assert_eq!("0.1".parse::<Rational>().unwrap(), Rational::new(1, 10));
        assert_eq!("-2.5e-1".parse::<Rational>().unwrap(), Rational::new(-1, 4));
        for bad in ["", "1/0", "1,5", ".-5", "inf", "1e999999999", "1/2/3"] {
            assert!(bad.parse::<Rational>().is_err(), "{bad}");
        }
    }
}
