//! Collects like roots: two are alike when their product is in the field of all the numbers in hand.

use std::sync::Arc;

use num_integer::Integer;

use super::Real;
use crate::budget::{Work, charge_or_unwind};
use crate::geometry::Number;
use crate::geometry::cyclotomic::MAX_DEGREE;

/// Enough to compare two sums over all pairs of 16 robots.
const MAX_TERMS: usize = 256;
const MAX_PRODUCTS: usize = 1024;
/// An inverse can have a term for each subset of them.
const MAX_INDEPENDENT_DIVISOR_ROOTS: usize = 5;

/// `factor` · √`radicand`, with a positive radicand.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub factor: Number,
    pub radicand: Number,
}

impl Root {
    pub fn numbers(&self) -> [&Number; 2] {
        [&self.factor, &self.radicand]
    }

    pub fn negated(&self) -> Self {
        Self { factor: -&self.factor, radicand: self.radicand.clone() }
    }

    fn times(&self, other: &Self) -> Self {
        // Taking the common part out keeps radicands small.
        let common = match self.radicand.to_i64().zip(other.radicand.to_i64()) {
            Some((a, b)) => a.gcd(&b).into(),
            None if self.radicand == other.radicand => self.radicand.clone(),
            None => Number::ONE,
        };
        let radicand = (&self.radicand / &common) * (&other.radicand / &common);
        Self { factor: &self.factor * &other.factor * common, radicand }
    }
}

/// Terms of which no two are alike. The first is the plain one.
pub(super) struct Sum {
    /// They span the field.
    irrationals: Vec<Number>,
    degree: u32,
    terms: Vec<Root>,
}

impl Sum {
    /// The sum 0, unless the terms' field is past the limit.
    pub fn in_field_of<'a>(terms: impl IntoIterator<Item = &'a Root>) -> Option<Self> {
        let numbers = terms.into_iter().flat_map(Root::numbers);
        let irrationals: Vec<Number> = numbers.filter(|number| !number.is_rational()).cloned().collect();
        let degree = Number::degree(&irrationals);
        let zero = Root { factor: Number::ZERO, radicand: Number::ONE };
        (degree <= MAX_DEGREE).then(|| Self { irrationals, degree, terms: vec![zero] })
    }

    /// √(a / b), if it is in the field.
    fn ratio(&self, a: &Number, b: &Number) -> Option<Number> {
        if a == b {
            return Some(Number::ONE);
        }
        let product = a * b;
        let root = match self.degree {
            1 => product.rational_sqrt(),
            _ => product.sqrt().filter(|root| Number::degree(self.irrationals.iter().chain([root])) == self.degree),
        };
        root.map(|root| root / b)
    }

    fn add(&mut self, term: Root) {
        charge_or_unwind(Work::items(self.terms.len()) * 4);
        let mut known = self.terms.iter().enumerate();
        match known.find_map(|(index, known)| Some((index, self.ratio(&term.radicand, &known.radicand)?))) {
            Some((index, ratio)) => self.terms[index].factor = &self.terms[index].factor + term.factor * ratio,
            None => self.terms.push(term),
        }
    }

    /// With these terms added.
    pub fn of(mut self, terms: impl IntoIterator<Item = Root>) -> Real {
        for term in terms.into_iter().filter(|term| !term.factor.is_zero()) {
            self.add(term);
        }
        if self.terms[1..].iter().all(|term| term.factor.is_zero()) {
            return Real::Plain(self.terms.swap_remove(0).factor);
        }
        self.terms.retain(|term| !term.factor.is_zero());
        if self.terms.len() > MAX_TERMS { Real::TooLarge } else { Real::Roots(Arc::new(self.terms)) }
    }
}

pub(super) fn add(left: &[Root], right: &[Root]) -> Option<Real> {
    let mut sum = Sum::in_field_of(left.iter().chain(right))?;
    if Number::degree(left.iter().flat_map(Root::numbers)) < sum.degree {
        return Some(sum.of(left.iter().chain(right).cloned()));
    }
    // In their own field, the left terms are known to be unlike.
    let (plain, roots): (Vec<&Root>, Vec<&Root>) = left.iter().partition(|term| term.radicand == Number::ONE);
    sum.terms.extend(roots.into_iter().cloned());
    Some(sum.of(plain.into_iter().chain(right).cloned()))
}

pub(super) fn multiply(left: &[Root], right: &[Root]) -> Option<Real> {
    let sum = Sum::in_field_of(left.iter().chain(right)).filter(|_| left.len() * right.len() <= MAX_PRODUCTS)?;
    Some(sum.of(left.iter().flat_map(|a| right.iter().map(|b| a.times(b)))))
}

/// The image under an automorphism that negates one of the roots that generate the terms, and fixes the others.
pub(super) fn conjugate(terms: &[Root]) -> Option<Vec<Root>> {
    let sum = Sum::in_field_of(terms)?;
    // The products of the subsets of the generators, each at the index whose bits are its subset.
    let mut products = vec![Number::ONE];
    let mut image = Vec::new();
    for term in terms {
        let known = products.iter().position(|product| sum.ratio(&term.radicand, product).is_some());
        let subset = known.unwrap_or(products.len());
        if known.is_none() {
            if products.len() == 1 << MAX_INDEPENDENT_DIVISOR_ROOTS {
                return None;
            }
            products.extend(products.clone().iter().map(|product| product * &term.radicand));
        }
        image.push(if subset % 2 == 1 { term.negated() } else { term.clone() });
    }
    Some(image)
}
