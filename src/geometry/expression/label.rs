//! Short forms of numbers for tables and pictures: exact where that is short, and otherwise rounded.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::write::Sum;
use crate::geometry::Number;

/// The most characters of a label with roots or cosines.
const MAX_IRRATIONAL_CHARACTERS: usize = 9;
/// A longer fraction is written as a decimal, if that is exact and shorter.
const MAX_FRACTION_CHARACTERS: usize = 11;
const MAX_CHARACTERS: usize = 20;
/// A number with larger coefficients has no short form with roots, which is slow to look for.
const MAX_SHORT_BITS: u64 = 64;
const SIGNIFICANT_DIGITS: i64 = 4;

/// A number rounded to some decimal places: `units` times ten to the power of minus `places`.
pub(crate) struct Decimal {
    units: BigInt,
    places: i64,
}

fn power_of_ten(exponent: i64) -> Number {
    let power = BigRational::from(num_traits::pow(BigInt::from(10), exponent.unsigned_abs() as usize));
    Number::from_big(if exponent < 0 { power.recip() } else { power })
}

impl Decimal {
    pub fn value(&self) -> Number {
        Number::from_big(self.units.clone().into()) * power_of_ten(-self.places)
    }

    /// Without the zeros at its end.
    pub fn trimmed(mut self) -> Self {
        while !self.units.is_zero() && (&self.units % 10u8).is_zero() {
            (self.units, self.places) = (self.units / 10u8, self.places - 1);
        }
        self
    }

    /// As `0.0123` or `123000`, or as `1.23e-7` if that would take many zeros.
    pub fn text(&self) -> String {
        let (sign, digits) = (if self.units.is_negative() { "-" } else { "" }, self.units.abs().to_string());
        let whole_digits = digits.len() as i64 - self.places;
        let zeros = |count: i64| "0".repeat(count as usize);
        let size = match (whole_digits, self.places) {
            _ if self.units.is_zero() => digits,
            (..-2, _) | (8.., ..0) => {
                let (first, rest) = digits.split_at(1);
                format!("{first}{}{rest}e{}", if rest.is_empty() { "" } else { "." }, whole_digits - 1)
            }
            (..=0, _) => format!("0.{}{digits}", zeros(-whole_digits)),
            (_, ..=0) => digits + zeros(-self.places).as_str(),
            _ => format!("{}.{}", &digits[..whole_digits as usize], &digits[whole_digits as usize..]),
        };
        format!("{sign}{size}")
    }
}

impl Number {
    /// The exponent of the first digit: 0 from 1 up to 10, and -1 from 0.1 up to 1. It is 0 for 0.
    pub(crate) fn magnitude(&self) -> i64 {
        if self.is_zero() {
            return 0;
        }
        // Floats reach only to 1e±308, so the number is brought into their range first.
        const STRIDE: i64 = 250;
        let size = self.abs();
        let fraction = size.is_rational().then(|| size.to_big());
        let bits = fraction.map_or(0, |fraction| fraction.numer().bits() as i64 - fraction.denom().bits() as i64);
        let mut shift = (bits as f64 * std::f64::consts::LOG10_2) as i64;
        let mut exponent = loop {
            match (&size * power_of_ten(-shift)).to_f64() {
                1e300.. => shift += STRIDE,
                ..1e-300 => shift -= STRIDE,
                float => break shift + float.log10().floor() as i64 + 1,
            }
        };
        while size < power_of_ten(exponent) {
            exponent -= 1;
        }
        exponent
    }

    /// The nearest decimal with these places. Halves go away from zero.
    pub(crate) fn rounded(&self, places: i64) -> Decimal {
        let size = (self.abs() * power_of_ten(places) + Self::new(1, 2)).floor().to_big().to_integer();
        Decimal { units: if self.is_positive() { size } else { -size }, places }
    }

    /// The places that show the first four digits, and all before the point unless they are many.
    pub(crate) fn usual_places(&self) -> i64 {
        match self.magnitude() {
            SIGNIFICANT_DIGITS..=6 => 0,
            magnitude => SIGNIFICANT_DIGITS - 1 - magnitude,
        }
    }

    /// A form that reads back as this number, such as `3/2`, `500000.123` or `√3/2`, if there is a short one.
    pub(crate) fn exact_label(&self) -> Option<String> {
        if let Some(number) = self.irrational() {
            let form = (number.bits() <= MAX_SHORT_BITS).then(|| format!("{:#}", Sum::plainest(number)));
            return form.filter(|form| form.chars().count() <= MAX_IRRATIONAL_CHARACTERS);
        }
        let fraction = self.to_string();
        if fraction.len() <= MAX_FRACTION_CHARACTERS {
            return Some(fraction);
        }
        let decimal = self.rounded(MAX_CHARACTERS as i64 - self.magnitude()).trimmed();
        let forms = [Some(fraction), (decimal.value() == *self).then(|| decimal.text())];
        forms.into_iter().flatten().min_by_key(String::len).filter(|form| form.len() <= MAX_CHARACTERS)
    }

    /// For a number that stands alone, such as a scale factor: `√3/2`, or else `≈0.6235`. It never reads as 1
    /// unless it is 1.
    pub(crate) fn label(&self) -> String {
        self.exact_label().unwrap_or_else(|| match (self - Self::ONE).magnitude() {
            -2.. => format!("≈{}", self.rounded(self.usual_places()).text()),
            magnitude @ -8.. => format!("≈{}", self.rounded(1 - magnitude).text()),
            _ => format!("≈{}", self.as_offset_from("1", &Self::ONE, "")),
        })
    }

    /// The [`label`](Self::label) of the square root, such as `3/2` or `√(2)`.
    pub(crate) fn label_of_root(&self) -> String {
        self.rational_sqrt().map_or_else(|| format!("√({})", self.label()), |root| root.label())
    }

    /// Such as `1+2.5e-30`, where `name` stands for `base`. `space` goes around the sign.
    pub(crate) fn as_offset_from(&self, name: &str, base: &Self, space: &str) -> String {
        let (sign, gap) = (if self < base { '-' } else { '+' }, (self - base).abs());
        format!("{name}{space}{sign}{space}{}", gap.rounded(gap.usual_places()).trimmed().text())
    }
}
