//! One polynomial in the frame over another.

use super::polynomial::Polynomial;

/// The sign of `bottom` has been read, so it is known in every frame that the call stands for.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Quotient {
    pub top: Polynomial,
    pub bottom: Option<Polynomial>,
}

fn times_optional(left: &Polynomial, right: &Option<Polynomial>) -> Polynomial {
    right.as_ref().map_or_else(|| left.clone(), |right| left.times(right))
}

impl Quotient {
    pub fn parts(&self) -> impl Iterator<Item = &Polynomial> {
        [&self.top].into_iter().chain(&self.bottom)
    }

    fn bottom_times(&self, other: &Self) -> Option<Polynomial> {
        self.bottom.as_ref().map(|bottom| times_optional(bottom, &other.bottom)).or_else(|| other.bottom.clone())
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.bottom == other.bottom {
            return Self { top: self.top.plus(&other.top), bottom: self.bottom.clone() };
        }
        let top = times_optional(&self.top, &other.bottom).plus(&times_optional(&other.top, &self.bottom));
        Self { top, bottom: self.bottom_times(other) }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { top: self.top.times(&other.top), bottom: self.bottom_times(other) }
    }
}
