//! The integer widths that canonical forms are computed in, and their packed encoding.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use smallvec::SmallVec;

use super::Number;
use super::cost::integer_product;
use super::long::gcd;
use crate::budget::charge_or_unwind;

pub(super) type Bytes = SmallVec<[u8; 64]>;

/// An integer type wide enough to square and sum any value that it admits.
pub(super) trait Int: Integer + Signed + Clone + From<i64> {
    /// The numerator and denominator, if this type admits both.
    fn split(value: &Number) -> Option<(Self, Self)>;
    fn admitted(self) -> Option<Self>;
    /// The value, if it is below 2²⁴ in size. Big integers need not answer.
    fn narrow(&self) -> Option<i64> {
        None
    }
    fn to_rational(&self) -> Number;
    fn common_divisor(&self, other: &Self) -> Self {
        self.gcd(other)
    }
    /// Call before a few products of numbers as long as this one. Machine integers are charged in bulk instead.
    fn charge_products(&self) {}
    /// Appends the value seven bits a byte, sign lowest. Every width gives the same bytes.
    fn encode(&self, out: &mut Bytes);
}

macro_rules! machine_int {
    ($int:ty, $bits:expr) => {
        impl Int for $int {
            #[inline]
            fn split(value: &Number) -> Option<(Self, Self)> {
                let (numerator, denominator) = value.parts()?;
                Self::from(numerator).admitted().zip(Self::from(denominator).admitted())
            }

            #[inline]
            fn admitted(self) -> Option<Self> {
                (self.unsigned_abs() < 1 << $bits).then_some(self)
            }

            #[inline]
            fn narrow(&self) -> Option<i64> {
                i64::try_from(*self).ok().filter(|value| value.unsigned_abs() < 1 << 24)
            }

            fn to_rational(&self) -> Number {
                Number::reduced((*self).into(), 1)
            }

            #[inline]
            fn encode(&self, out: &mut Bytes) {
                let mut rest = self.unsigned_abs() << 1 | if *self < 0 { 1 } else { 0 };
                while rest >= 0x80 {
                    out.push(rest as u8 | 0x80);
                    rest >>= 7;
                }
                out.push(rest as u8);
            }
        }
    };
}

// A product of two differences, summed over 16 points, needs twice these bits and seven more.
machine_int!(i64, 26);
machine_int!(i128, 58);

impl Int for BigInt {
    fn split(value: &Number) -> Option<(Self, Self)> {
        value.is_rational().then(|| value.to_big().into_raw())
    }

    fn admitted(self) -> Option<Self> {
        Some(self)
    }

    fn to_rational(&self) -> Number {
        Number::from_big(BigRational::from(self.clone()))
    }

    fn common_divisor(&self, other: &Self) -> Self {
        gcd(self, other)
    }

    fn charge_products(&self) {
        charge_or_unwind(integer_product(self.bits(), self.bits()) * 4);
    }

    fn encode(&self, out: &mut Bytes) {
        let digits = (self.magnitude() * 2u8 + u8::from(self.is_negative())).to_radix_le(0x80);
        let last = digits.len() - 1;
        out.extend(digits.iter().enumerate().map(|(index, digit)| if index < last { digit | 0x80 } else { *digit }));
    }
}

/// Takes one encoded integer off the front of `bytes`.
pub(super) fn decode(bytes: &mut &[u8]) -> Number {
    let length = 1 + bytes.iter().take_while(|&&byte| byte >= 0x80).count();
    let (digits, rest) = bytes.split_at(length);
    *bytes = rest;
    let negative = digits[0] & 1 == 1;
    if length <= 9 {
        let magnitude = digits.iter().rev().fold(0, |value, digit| value << 7 | i64::from(digit & 0x7f)) >> 1;
        return Number::integer(if negative { -magnitude } else { magnitude });
    }
    let digits: Vec<u8> = digits.iter().map(|digit| digit & 0x7f).collect();
    let magnitude: BigInt = BigInt::from_radix_le(Sign::Plus, &digits, 0x80).expect("each digit has seven bits") >> 1;
    let value = if negative { -magnitude } else { magnitude };
    value.to_i64().map_or_else(|| Number::from_big(BigRational::new_raw(value, BigInt::one())), Number::integer)
}
