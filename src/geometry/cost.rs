//! The one model of what arithmetic costs, by the length of the numbers and the degree of their field.

use super::Number;
use crate::budget::Work;

/// One operation in so many is taken to need a full reduction to lowest terms.
const OPERATIONS_PER_REDUCTION: u64 = 8;
/// An irrational result is built on the heap, however short it is.
const IRRATIONAL_OVERHEAD: u64 = 8;

/// All that the cost of arithmetic on some numbers depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    /// The most in a denominator, a numerator or one of its coefficients.
    bits: u64,
    degree: u64,
}

impl Size {
    pub fn new(bits: u64, degree: u32) -> Self {
        Self { bits, degree: degree.into() }
    }

    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Number, IntoIter: Clone>) -> Self {
        let bits = |number: &Number| match number.parts() {
            Some((top, bottom)) => u64::from((top.unsigned_abs() | bottom.unsigned_abs()).ilog2()),
            None => number.bits(),
        };
        let numbers = numbers.into_iter();
        Self::new(numbers.clone().map(bits).max().unwrap_or(0), Number::degree(numbers))
    }

    /// A sum costs no more. Longer operations are charged for each of the products that they take.
    pub fn product(self) -> Work {
        self.lowest_terms() + self.product_of_coefficients() * self.degree * self.degree
    }

    /// The mean operation in a canonical form or a decision, by the same prices as a product.
    pub fn mean_operation(self) -> Work {
        // Numbers grow as they are combined: twofold in a product, and by the degree in an inverse.
        let grown = Self { bits: self.bits.saturating_mul(self.degree.max(2)), ..self };
        let lowest_terms = Work::units(grown.lowest_terms().in_units() / OPERATIONS_PER_REDUCTION);
        // Folding the high powers back into the field takes nearly as many products again.
        let products = grown.product_of_coefficients() * self.degree * (2 * self.degree - 1);
        lowest_terms + products + Work::units(if self.degree > 1 { IRRATIONAL_OVERHEAD } else { 0 })
    }

    fn product_of_coefficients(self) -> Work {
        if self.bits < 56 { Work::units(1) } else { integer_product(self.bits, self.bits) }
    }

    /// A greatest common divisor, which takes some passes over both numbers for each word.
    fn lowest_terms(self) -> Work {
        if self.bits < 32 {
            Work::units(0)
        } else {
            (Work::units(32) + integer_product(self.bits, 64) * 4) * words(self.bits)
        }
    }
}

fn words(bits: u64) -> u64 {
    1 + bits / 64
}

/// This and the next two are for integers of so many bits that are not in machine words.
pub(super) fn integer_sum(bits: u64, other_bits: u64) -> Work {
    Work::units(2 + words(bits.max(other_bits)) / 16)
}

pub(super) fn integer_product(bits: u64, other_bits: u64) -> Work {
    Work::units(2 + words(bits).saturating_mul(words(other_bits)) / 16)
}

pub(super) fn integer_quotient(bits: u64, divisor_bits: u64) -> Work {
    integer_sum(bits, 0) + integer_product(bits.saturating_sub(divisor_bits), divisor_bits) * 2
}
