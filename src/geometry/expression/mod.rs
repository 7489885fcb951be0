//! Numbers as text.

mod arithmetic;
mod label;
mod mistakes;
mod read;
#[cfg(test)]
mod tests;
mod tokens;
mod write;

use std::fmt;
use std::str::FromStr;

use super::Number;
use crate::error::Error;

/// Writes `3`, `-3/2`, `(1+sqrt(5))/4` or `cos(pi*2/7)`, which read back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.parts(), self.irrational()) {
            (Some((value, 1)), _) => write!(f, "{value}"),
            (Some((numerator, denominator)), _) => write!(f, "{numerator}/{denominator}"),
            (_, Some(number)) => write!(f, "{}", write::Sum::plainest(number)),
            _ => write!(f, "{}", self.to_big()),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `3`, `-3/2`, `1.25` or `5e-1` exactly as written, and expressions with `+ - * / ^`, brackets,
/// `sqrt(N)`, `cos(pi*A/B)` and `sin(pi*A/B)`, also in mathematical signs and in TeX.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        tokens::plain_fraction(text).map_or_else(|| read::evaluate(text), Ok)
    }
}

impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Number {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

/// Refuses a list or a table at its first byte, however long it is.
struct NumberVisitor;

impl serde::de::Visitor<'_> for NumberVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an exact number, such as \"3/2\"")
    }

    fn visit_i64<E: serde::de::Error>(self, value: i64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_u64<E: serde::de::Error>(self, value: u64) -> Result<Number, E> {
        Ok(Number::reduced(value.into(), 1))
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Number, E> {
        text.parse().map_err(|error: Error| E::custom(error.cause()))
    }
}
