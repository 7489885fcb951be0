//! Exact numbers of any size, on machine integers while they fit.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::big::Big;
use super::cost::integer_product;
use super::cyclotomic::{Cyclotomic, Whole};
use crate::budget::charge_or_unwind;

const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

/// An exact real number: a rational, or an irrational that regular polygons need, such as
/// `"sqrt(3)/2"` or `"cos(pi*2/7)"`. Arithmetic and comparisons never wrap or round; division by
/// zero panics.
///
/// Inside a search that has reached a limit, arithmetic on long numbers gives no result. It unwinds
/// to the search, through any [`Algorithm`](crate::Algorithm), without a panic message.
///
/// ```
/// use gathercheck::Number;
///
/// let height: Number = "sqrt(3)/2".parse()?;
/// assert!(!height.is_rational());
/// assert_eq!(&height * &height, Number::new(3, 4));
/// # Ok::<(), gathercheck::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Always in lowest terms, and `Small` whenever it fits, so that equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<Big>),
}

impl Number {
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
            _ => Self(Repr::Big(Arc::new(Big::Fraction(value)))),
        }
    }

    pub(super) fn from_cyclotomic(value: Cyclotomic) -> Self {
        match (value.rational_numerator(), value.denominator()) {
            (None, _) => Self(Repr::Big(Arc::new(Big::Irrational(value)))),
            (Some(&Whole::Small(top)), &Whole::Small(bottom)) => Self::new(top, bottom),
            (Some(top), bottom) => {
                Self::from_big(BigRational::new_raw(top.big().into_owned(), bottom.big().into_owned()))
            }
        }
    }

    pub(super) fn to_cyclotomic(&self) -> Cow<'_, Cyclotomic> {
        let (top, bottom) = match &self.0 {
            Repr::Small(top, bottom) => (Whole::Small(*top), Whole::Small(bottom.get())),
            Repr::Big(big) => match &**big {
                Big::Fraction(value) => (value.numer().clone().into(), value.denom().clone().into()),
                Big::Irrational(value) => return Cow::Borrowed(value),
            },
        };
        Cow::Owned(Cyclotomic::fraction(top, bottom))
    }

    pub(super) fn irrational(&self) -> Option<&Cyclotomic> {
        let Repr::Big(big) = &self.0 else { return None };
        if let Big::Irrational(value) = &**big { Some(value) } else { None }
    }

    /// Whether this is a quotient of integers.
    pub fn is_rational(&self) -> bool {
        self.irrational().is_none()
    }

    /// The number must be [rational](Self::is_rational).
    pub(crate) fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(numerator, denominator) => BigRational::new_raw((*numerator).into(), denominator.get().into()),
            Repr::Big(big) => big.either(BigRational::clone, |_| unreachable!("an irrational number is no fraction")),
        }
    }

    /// The numerator and denominator, if the number is rational and both fit a machine integer.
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

    /// A float that is right to at least 12 digits, for drawing and for probabilities.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Repr::Big(big) => big.either(|value| value.to_f64().unwrap_or(f64::MAX), Cyclotomic::to_f64),
        }
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == ONE,
            Repr::Big(big) => big.either(BigRational::is_integer, |_| false),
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
            Repr::Big(big) => big.either(BigRational::is_positive, |value| value.sign().is_gt()),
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
            Repr::Big(big) => Self::from_big(big.either(BigRational::floor, |value| value.floor().into())),
        }
    }

    /// An upper bound on the bits of the denominator, and of the numerator or each of its coefficients.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(..) => 64,
            Repr::Big(big) => big.either(|value| value.numer().bits().max(value.denom().bits()), Cyclotomic::bits),
        }
    }

    /// Applies `small` to the parts of two small numbers, and `big` to any others.
    #[inline(never)]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i128, i128, i128, i128) -> (i128, i128),
        big: fn(&Cyclotomic, &Cyclotomic) -> Cyclotomic,
    ) -> Self {
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => {
                let (numerator, denominator) = small(a.into(), b.into(), c.into(), d.into());
                Self::reduced(numerator, denominator)
            }
            _ => self.combine_big(other, big),
        }
    }

    #[cold]
    #[inline(never)]
    fn combine_big(&self, other: &Self, big: fn(&Cyclotomic, &Cyclotomic) -> Cyclotomic) -> Self {
        Self::from_cyclotomic(big(&self.to_cyclotomic(), &other.to_cyclotomic()))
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
        impl $operator<&Number> for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: &Number) -> Number {
                match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| $on_integers(a, b)) {
                    Some(value) => Number::integer(value),
                    None => self.combine(other, $on_parts, Cyclotomic::$method),
                }
            }
        }
        forward_by_value!($operator, $method, Number, Number);
    };
}

fn exact_quotient(a: i64, b: i64) -> Option<i64> {
    if b == 1 { Some(a) } else { (a.checked_rem(b)? == 0).then(|| a / b) }
}

arithmetic!(Add, add, i64::checked_add, |a, b, c, d| (a * d + c * b, b * d));
arithmetic!(Sub, sub, i64::checked_sub, |a, b, c, d| (a * d - c * b, b * d));
arithmetic!(Mul, mul, i64::checked_mul, |a, b, c, d| (a * c, b * d));
arithmetic!(Div, div, exact_quotient, |a, b, c, d| (a * d, b * c));

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        Number::ZERO - self
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        #[cold]
        fn compare_big(left: &Number, right: &Number) -> Ordering {
            if !left.is_rational() || !right.is_rational() {
                return left.to_cyclotomic().compare(&right.to_cyclotomic());
            }
            charge_or_unwind(integer_product(left.bits(), right.bits()) * 2);
            let (left, right) = (left.to_big(), right.to_big());
            (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
        }
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => compare_big(self, other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::integer(value)
    }
}

impl std::iter::Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

/// `base` combined with itself `exponent` times, by a product that can fail.
pub(crate) fn power_by_squaring<T, E>(
    one: T,
    base: &T,
    exponent: u64,
    mut times: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
        let square = times(&power, &power)?;
        if exponent >> bit & 1 == 1 { times(&square, base) } else { Ok(square) }
    })
}
