//! Real numbers of cyclotomic fields: rational combinations of cosines of rational multiples of π.
//!
//! All fields share one basis, so a number has one form, which names no field. `docs/arguments/exact-numbers.md`
//! has the argument.

mod angle;
mod basis;
mod estimate;
mod precise;
mod prime_field;
mod product;
mod residues;
mod root;
mod whole;

use std::cmp::Ordering;

use num_rational::BigRational;
use smallvec::{SmallVec, smallvec};

pub(super) use basis::{Field, Monomial};
pub(super) use whole::Whole;

use crate::budget::{Work, charge_or_unwind};

/// The largest degree of a field that numbers may be made in.
pub(crate) const MAX_DEGREE: u32 = 64;

pub(super) type Terms = SmallVec<[(Monomial, Whole); 2]>;

/// A sum of terms over a positive denominator, in lowest terms. The terms are sorted and none is zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cyclotomic {
    terms: Terms,
    denominator: Whole,
}

impl Cyclotomic {
    /// The terms must be sorted, and the denominator positive.
    pub fn new(mut terms: Terms, mut denominator: Whole) -> Self {
        charge_or_unwind(Work::items(4 + terms.len()));
        terms.retain(|(_, coefficient)| *coefficient != Whole::ZERO);
        let mut divisor = denominator.clone();
        for (_, coefficient) in &terms {
            if divisor == Whole::ONE {
                break;
            }
            divisor = divisor.gcd(coefficient);
        }
        if divisor != Whole::ONE {
            terms.iter_mut().for_each(|(_, coefficient)| *coefficient = coefficient.over(&divisor));
            denominator = denominator.over(&divisor);
        }
        Self { terms, denominator }
    }

    /// The fraction must be in lowest terms, with a positive denominator.
    pub fn fraction(numerator: Whole, denominator: Whole) -> Self {
        let terms = if numerator == Whole::ZERO { smallvec![] } else { smallvec![(Monomial::ONE, numerator)] };
        Self { terms, denominator }
    }

    fn integer(value: impl Into<Whole>) -> Self {
        Self::fraction(value.into(), Whole::ONE)
    }

    fn one() -> Self {
        Self::integer(Whole::ONE)
    }

    pub fn terms(&self) -> &[(Monomial, Whole)] {
        &self.terms
    }

    pub fn denominator(&self) -> &Whole {
        &self.denominator
    }

    pub fn monomials(&self) -> impl Iterator<Item = Monomial> {
        self.terms.iter().map(|(monomial, _)| *monomial)
    }

    pub fn coefficient(&self, monomial: Monomial) -> BigRational {
        let term = self.terms.iter().find(|(other, _)| *other == monomial);
        let numerator = term.map_or(&Whole::ZERO, |(_, coefficient)| coefficient);
        let common = numerator.gcd(&self.denominator);
        let reduced = |part: &Whole| part.over(&common).big().into_owned();
        BigRational::new_raw(reduced(numerator), reduced(&self.denominator))
    }

    /// The numerator, if the number is rational.
    pub fn rational_numerator(&self) -> Option<&Whole> {
        match &self.terms[..] {
            [] => Some(&Whole::ZERO),
            [(Monomial::ONE, numerator)] => Some(numerator),
            _ => None,
        }
    }

    pub fn field(&self) -> Field {
        Field::of(self.monomials())
    }

    /// The most bits in a coefficient or in the denominator.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, coefficient)| coefficient.bits()).fold(self.denominator.bits(), u64::max)
    }

    pub fn add(&self, other: &Self) -> Self {
        self.add_multiple(other, 1)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add_multiple(other, -1)
    }

    fn add_multiple(&self, other: &Self, multiple: i64) -> Self {
        let (own_scale, other_scale) = if self.denominator == other.denominator {
            (Whole::ONE, Whole::Small(multiple))
        } else {
            let common = self.denominator.gcd(&other.denominator);
            (other.denominator.over(&common), self.denominator.over(&common).times(&Whole::Small(multiple)))
        };
        let mut terms = Terms::with_capacity(self.terms.len().max(other.terms.len()));
        let (mut left, mut right) = (&self.terms[..], &other.terms[..]);
        while let Some(&(monomial, _)) = left.first().into_iter().chain(right.first()).min_by_key(|term| term.0) {
            let take = |side: &mut &[(Monomial, Whole)], scale: &Whole| match *side {
                [(first, coefficient), rest @ ..] if *first == monomial => {
                    *side = rest;
                    coefficient.times(scale)
                }
                _ => Whole::ZERO,
            };
            terms.push((monomial, take(&mut left, &own_scale).plus(&take(&mut right, &other_scale))));
        }
        Self::new(terms, self.denominator.times(&own_scale))
    }

    /// Panics if `other` is zero.
    pub fn div(&self, other: &Self) -> Self {
        let (norm, cofactor) = other.norm_and_cofactor();
        let numerator = norm.rational_numerator().expect("a number that every automorphism fixes is rational");
        assert!(*numerator != Whole::ZERO, "division by zero");
        let sign = Whole::Small(if numerator.sign() == Ordering::Less { -1 } else { 1 });
        let inverse_norm = Self::fraction(norm.denominator.times(&sign), numerator.times(&sign));
        if cofactor == Self::one() { self.mul(&inverse_norm) } else { self.mul(&cofactor).mul(&inverse_norm) }
    }

    fn map_coefficients(&self, change: impl Fn(&Whole) -> Whole) -> Terms {
        self.terms.iter().map(|(monomial, coefficient)| (*monomial, change(coefficient))).collect()
    }

    /// A rational product of this number and some of its conjugates, and the product of the latter.
    fn norm_and_cofactor(&self) -> (Self, Self) {
        let (mut norm, mut cofactor) = (self.clone(), Self::one());
        if self.rational_numerator().is_some() {
            return (norm, cofactor);
        }
        for automorphism in self.field().automorphisms() {
            let mut conjugate = norm.conjugate(automorphism);
            if conjugate == norm {
                continue;
            }
            let mut others = conjugate.clone();
            for _ in 2..automorphism.order {
                conjugate = conjugate.conjugate(automorphism);
                others = others.mul(&conjugate);
            }
            (norm, cofactor) = (norm.mul(&others), cofactor.mul(&others));
        }
        (norm, cofactor)
    }
}
