//! The operations of an expression, each within limits that are checked before it is done.
//!
//! The count here only says which texts are refused, so it is part of the file format and must not follow the prices
//! in `cost`. Those take every number to have all the terms of its field, and would refuse texts that are cheap. The
//! budget is charged by the arithmetic itself.

use super::mistakes::past_limit;
use super::tokens::{self, Function, MAX_EXPONENT};
use crate::error::{Error, Result};
use crate::geometry::cyclotomic::MAX_DEGREE;
use crate::geometry::{Number, power_by_squaring};

/// Roughly, in products of two machine words.
const MAX_WORK: u64 = 1 << 27;
/// What handling one term costs, however small it is.
const WORK_OF_A_TERM: u64 = 64;
/// A little more than the largest literal has.
const MAX_POWER_BITS: u64 = 1 << 14;

/// Counts the work for one number.
#[derive(Default)]
pub(super) struct Calculator {
    work: u64,
}

impl Calculator {
    pub fn literal(&mut self, text: &str) -> Result<Number> {
        let decimal = tokens::decimal(text).ok_or_else(|| Error::internal("a literal is no decimal"))?;
        let number = Number::from_big(decimal);
        self.spend(words(&number).pow(2))?;
        Ok(number)
    }

    /// The cosine or the sine of π times `half_turns`.
    pub fn wave(&mut self, function: Function, half_turns: &Number) -> Result<Number> {
        self.spend(WORK_OF_A_TERM * u64::from(MAX_DEGREE))?;
        if function == Function::Cos { half_turns.cos_pi() } else { half_turns.sin_pi() }
    }

    pub fn root(&mut self, square: &Number) -> Result<Number> {
        self.spend(work_of_inverse(square).saturating_mul(64))?;
        if *square < Number::ZERO {
            return Err(Error::new("a negative number has no square root").fix("check the sign"));
        }
        let cause = format!("the square root is in no field of cosines within the degree limit of {MAX_DEGREE}");
        square
            .sqrt()
            .ok_or_else(|| Error::new(cause).fix("write a decimal near it; sqrt(N) works for every N up to 66"))
    }

    pub fn power(&mut self, base: &Number, exponent: &Number) -> Result<Number> {
        if !exponent.is_integer() {
            return Err(Error::new("an exponent must be a whole number").fix("for a square root, write sqrt(3)"));
        }
        let count = exponent.to_i64().map(i64::unsigned_abs).filter(|&count| count <= MAX_EXPONENT.into());
        let count = count.ok_or_else(|| past_limit(format!("{MAX_EXPONENT} for an exponent")))?;
        if count * base.to_cyclotomic().bits() > MAX_POWER_BITS {
            return Err(past_limit(format!("{MAX_POWER_BITS} bits for a power")));
        }
        let power = power_by_squaring(Number::ONE, base, count, |a, b| self.operate(a, '*', b))?;
        if exponent.is_positive() { Ok(power) } else { self.operate(&Number::ONE, '/', &power) }
    }

    pub fn operate(&mut self, left: &Number, operator: char, right: &Number) -> Result<Number> {
        Number::check_one_field([left, right])?;
        // Lowest terms cost a greatest common divisor, which takes a step for each bit.
        let size = words(left) + words(right);
        let count = if operator == '*' { terms(left) * terms(right) } else { terms(left) + terms(right) };
        self.spend(count * (WORK_OF_A_TERM + words(left) * words(right)) + 16 * size * size)?;
        Ok(match operator {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            _ if right.is_zero() => return Err(Error::new("division by zero").fix("change the divisor")),
            _ => {
                self.spend(work_of_inverse(right))?;
                self.operate(left, '*', &(Number::ONE / right))?
            }
        })
    }

    fn spend(&mut self, work: u64) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(past_limit("work for one number")) } else { Ok(()) }
    }
}

fn words(number: &Number) -> u64 {
    number.bits().div_ceil(64)
}

fn terms(number: &Number) -> u64 {
    number.irrational().map_or(1, |number| number.terms().len() as u64)
}

/// An inverse is a product of conjugates, so its coefficients are longer by a factor of the degree.
fn work_of_inverse(number: &Number) -> u64 {
    let degree = u64::from(Number::degree([number]));
    let size = (degree * number.to_cyclotomic().bits()).div_ceil(64);
    (degree * degree).saturating_mul(4 * WORK_OF_A_TERM + size * size)
}
