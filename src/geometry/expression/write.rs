//! Writes an irrational number plainly: with square roots if they suffice, and else with few cosines.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::{BigRational, Ratio};
use num_traits::{One, Signed};

use crate::geometry::Number;
use crate::geometry::cyclotomic::{Cyclotomic, Monomial};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Root(i64),
    /// Of π times this.
    Cos(Ratio<i64>),
    Sin(Ratio<i64>),
}

/// Products of factors, each with a rational coefficient. `{:#}` writes it with √ and π.
#[derive(Default)]
pub(super) struct Sum(Vec<(Vec<Factor>, BigRational)>);

impl Sum {
    pub fn plainest(number: &Cyclotomic) -> Self {
        let mut sum = Self::of_roots(number).unwrap_or_else(|| Self::of_cosines(number));
        sum.0.sort();
        if let Some(positive) = sum.0.iter().position(|(_, coefficient)| coefficient.is_positive()) {
            sum.0[..=positive].rotate_right(1);
        }
        sum
    }

    /// The last term of a sum of roots belongs to one root alone, so the roots come off in turn.
    fn of_roots(number: &Cyclotomic) -> Option<Self> {
        let (mut sum, mut rest) = (Self::default(), number.clone());
        while let Some(last) = rest.monomials().last().filter(|&last| last != Monomial::ONE) {
            let radicand = i64::try_from(last.radical()).ok()?;
            let root = Number::integer(radicand).sqrt()?.to_cyclotomic().into_owned();
            if root.monomials().last() != Some(last) {
                return None;
            }
            let coefficient;
            (coefficient, rest) = take_off(&rest, &root, last);
            sum.0.push((vec![Factor::Root(radicand)], coefficient));
        }
        Some(sum.with_terms_of(&rest))
    }

    /// Takes off the cosine that leaves the fewest terms, for as long as one saves any.
    fn of_cosines(number: &Cyclotomic) -> Self {
        let (mut sum, mut rest, field) = (Self::default(), number.clone(), number.field());
        let steps = if field.is_within_limit() { field.steps().into() } else { 0 };
        let cosine = |step: i64| {
            let (angle, complement) = (Ratio::new(2 * step, steps), Ratio::new(steps - 4 * step, 2 * steps));
            let factor = if complement.denom() < angle.denom() { Factor::Sin(complement) } else { Factor::Cos(angle) };
            Some((factor, Number::new(2 * step, steps).cos_pi().ok()?.irrational()?.clone()))
        };
        let cosines: Vec<(Factor, Cyclotomic)> = (1..steps / 4).filter_map(cosine).collect();
        // A product of several waves is about as long as a cosine and a constant.
        let length = |number: &Cyclotomic| number.monomials().map(|term| 1 + 2 * term.waves().count()).sum::<usize>();
        loop {
            let is_present = |cosine: &Cyclotomic| {
                cosine.monomials().all(|term| term == Monomial::ONE || rest.monomials().any(|other| other == term))
            };
            let candidates = cosines
                .iter()
                .filter(|(_, cosine)| is_present(cosine))
                .filter_map(|(factor, cosine)| Some((*factor, take_off(&rest, cosine, cosine.monomials().last()?))));
            match candidates.min_by_key(|(_, (_, left))| length(left)) {
                Some((factor, (coefficient, left))) if length(&left) + 3 < length(&rest) => {
                    sum.0.push((vec![factor], coefficient));
                    rest = left;
                }
                _ => return sum.with_terms_of(&rest),
            }
        }
    }

    fn with_terms_of(mut self, number: &Cyclotomic) -> Self {
        for monomial in number.monomials() {
            let (mut factors, mut radicand, mut coefficient) = (Vec::new(), 1, number.coefficient(monomial));
            for wave in monomial.waves() {
                let angle = Ratio::new(2 * i64::from(wave.step), wave.steps.into());
                let acute = angle.min(Ratio::from(1) - angle);
                match angle.denom() {
                    3 => radicand *= 3,
                    4 => radicand *= 2,
                    _ => {
                        factors.push(if wave.sine { Factor::Sin(acute) } else { Factor::Cos(acute) });
                        coefficient *= BigInt::from(if wave.sine || acute == angle { 2 } else { -2 });
                    }
                }
            }
            factors.extend((radicand > 1).then_some(Factor::Root(radicand)));
            factors.sort();
            self.0.push((factors, coefficient));
        }
        self
    }
}

/// The multiple of `part` that has the same term at `monomial` as `number`, and what it leaves.
fn take_off(number: &Cyclotomic, part: &Cyclotomic, monomial: Monomial) -> (BigRational, Cyclotomic) {
    let multiple = number.coefficient(monomial) / part.coefficient(monomial);
    let left = number.sub(&part.mul(&Number::from_big(multiple.clone()).to_cyclotomic()));
    (multiple, left)
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let denominator = self.0.iter().fold(BigInt::one(), |common, (_, coefficient)| common.lcm(coefficient.denom()));
        let is_bracketed = self.0.len() > 1 && !denominator.is_one();
        f.write_str(if is_bracketed { "(" } else { "" })?;
        for (position, (factors, coefficient)) in self.0.iter().enumerate() {
            let size = (coefficient.abs() * &denominator).to_integer();
            let plus = if position == 0 { "" } else { "+" };
            f.write_str(if coefficient.is_negative() { "-" } else { plus })?;
            let size = (factors.is_empty() || !size.is_one()).then(|| size.to_string());
            let parts: Vec<String> =
                size.into_iter().chain(factors.iter().map(|one| one.text(f.alternate()))).collect();
            f.write_str(&parts.join(if f.alternate() { "" } else { "*" }))?;
        }
        f.write_str(if is_bracketed { ")" } else { "" })?;
        if denominator.is_one() { Ok(()) } else { write!(f, "/{denominator}") }
    }
}

impl Factor {
    fn text(self, is_short: bool) -> String {
        let (name, angle) = match self {
            Self::Root(radicand) if is_short => return format!("√{radicand}"),
            Self::Root(radicand) => return format!("sqrt({radicand})"),
            Self::Cos(angle) => ("cos", angle),
            Self::Sin(angle) => ("sin", angle),
        };
        match angle.into_raw() {
            (1, parts) if is_short => format!("{name}(π/{parts})"),
            (count, parts) if is_short => format!("{name}({count}π/{parts})"),
            (count, parts) => format!("{name}(pi*{count}/{parts})"),
        }
    }
}
