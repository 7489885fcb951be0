//! A number as a function of the frame.
//!
//! Another frame shifts the present coordinates by (`x`, `y`), multiplies the second by `mirror`
//! (1 or -1), turns them by an angle, and multiplies them by `scale`. Each coordinate is then a
//! polynomial in those and the angle's `cos` and `sin`. With mirror² = 1 and sin² = 1 - cos², equal
//! functions have equal terms, so what cancels in the mathematics cancels here.

use smallvec::{SmallVec, smallvec};

use super::Watch;
use crate::geometry::{Agreement, Number, Point, Real};
use crate::script::frames::Aspects;
use crate::script::stop::MAX_BITS;

const MAX_TERMS: usize = 128;
pub(super) const MAX_EXPONENT: i32 = 256;

/// The exponent of each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub scale: i32,
    pub cos: u16,
    pub sin: bool,
    pub mirror: bool,
    pub x: u16,
    pub y: u16,
}

impl Monomial {
    pub const ONE: Self = Self { scale: 0, cos: 0, sin: false, mirror: false, x: 0, y: 0 };

    pub fn aspects(self) -> Aspects {
        let all = [
            (self.scale != 0, Aspects::UNIT),
            (self.mirror, Aspects::HANDEDNESS),
            (self.cos > 0 || self.sin, Aspects::AXES),
            (self.x > 0 || self.y > 0, Aspects::ORIGIN),
        ];
        all.into_iter().filter(|(is_used, _)| *is_used).map(|(_, aspect)| aspect).collect()
    }

    /// With these aspects as in the present frame, unless that makes it 0.
    fn pinned(mut self, aspects: Aspects) -> Option<Self> {
        if (aspects.has(Aspects::ORIGIN) && self.x + self.y > 0) || (aspects.has(Aspects::AXES) && self.sin) {
            return None;
        }
        self.scale *= i32::from(!aspects.has(Aspects::UNIT));
        self.cos *= u16::from(!aspects.has(Aspects::AXES));
        self.mirror &= !aspects.has(Aspects::HANDEDNESS);
        Some(self)
    }
}

/// Frames are only made from the rational roots of numbers that fit machine integers.
fn short_root(square: &Number) -> Option<Number> {
    square.parts().and_then(|_| square.rational_sqrt())
}

type Terms = SmallVec<[(Monomial, Real); 4]>;

/// Sorted terms, none of them 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial(Terms);

impl FromIterator<(Monomial, Real)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Real)>>(terms: I) -> Self {
        Self::of(terms.into_iter().collect())
    }
}

impl Polynomial {
    fn of(mut terms: Terms) -> Self {
        terms.sort_unstable_by_key(|(monomial, _)| *monomial);
        terms.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 = kept.1.plus(&later.1);
            }
            is_like
        });
        terms.retain(|(_, factor)| !factor.is_zero());
        Self(terms)
    }

    pub fn term(monomial: Monomial, factor: Real) -> Self {
        Self(if factor.is_zero() { Terms::new() } else { smallvec![(monomial, factor)] })
    }

    pub fn terms(&self) -> &[(Monomial, Real)] {
        &self.0
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(monomial, factor)| (*monomial, factor.negated())).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Terms::with_capacity(self.0.len() * other.0.len());
        for ((a, p), (b, q)) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            let product = Monomial {
                scale: a.scale + b.scale,
                cos: a.cos + b.cos,
                sin: a.sin != b.sin,
                mirror: a.mirror != b.mirror,
                x: a.x + b.x,
                y: a.y + b.y,
            };
            let factor = p.times(q);
            if a.sin && b.sin {
                terms.push((Monomial { cos: product.cos + 2, ..product }, factor.negated()));
            }
            terms.push((product, factor));
        }
        Self::of(terms)
    }

    pub fn bits(&self) -> u64 {
        self.0.iter().map(|(_, factor)| factor.bits()).max().unwrap_or(0)
    }

    pub fn root_count(&self) -> usize {
        self.0.iter().map(|(_, factor)| factor.root_count()).sum()
    }

    pub fn is_unwieldy(&self) -> bool {
        let is_high = |term: &Monomial| term.scale.abs().max(term.cos.max(term.x).max(term.y).into()) > MAX_EXPONENT;
        let plain_factors = self.0.iter().filter_map(|(_, factor)| factor.plain());
        self.0.len() > MAX_TERMS
            || self.bits() > MAX_BITS
            || self.0.iter().any(|(monomial, _)| is_high(monomial))
            || Number::check_one_field(plain_factors).is_err()
    }

    fn aspects(&self) -> Aspects {
        self.0.iter().map(|(monomial, _)| monomial.aspects()).collect()
    }

    fn pinned(&self, aspects: Aspects) -> Self {
        self.0.iter().filter_map(|(monomial, factor)| Some((monomial.pinned(aspects)?, factor.clone()))).collect()
    }

    /// For a function that is 0 in the present frame: few aspects, such that it is 0 wherever they are as here.
    pub fn aspects_that_keep_zero(&self) -> Aspects {
        let mut kept = self.aspects();
        for aspect in [Aspects::ORIGIN, Aspects::AXES, Aspects::UNIT, Aspects::HANDEDNESS] {
            if kept.has(aspect) && self.pinned(kept - aspect).0.is_empty() {
                kept -= aspect;
            }
        }
        kept
    }

    /// The least agreement under which no turn or mirror changes the value.
    fn needs(&self) -> Agreement {
        // To reverse the x axis is to negate both `cos` and `mirror`, with `sin` at 0.
        let follows_x = |term: &Monomial| !term.sin && (term.cos % 2 == 1) != term.mirror;
        match self.aspects().needs() {
            Agreement::Compass if !self.0.iter().any(|(term, _)| follows_x(term)) => Agreement::Axis,
            needs => needs,
        }
    }

    /// Records what the sign depends on.
    pub fn read_sign(&self, watch: &mut Watch) {
        let (mut rest, needs) = (self.clone(), self.needs());
        let upright = (watch.agreement >= Agreement::Axis).then_some(Aspects::AXES);
        for aspect in [Aspects::ORIGIN, Aspects::HANDEDNESS].into_iter().chain(upright) {
            if rest.aspects().has(aspect) {
                watch.read_needing(needs, aspect);
                rest = rest.pinned(aspect);
            }
        }
        let (Some((lowest, first)), Some((highest, last))) = (rest.0.first(), rest.0.last()) else { return };
        if rest.aspects().has(Aspects::AXES) {
            if lowest.scale != highest.scale {
                return watch.read_needing(needs, Aspects::AXES | Aspects::UNIT);
            }
            match rest.zero_turns() {
                Some(turns) => watch.read_axes(needs, turns),
                None => watch.read_needing(needs, Aspects::AXES),
            }
        } else if first.sign().is_none() || rest.0.iter().any(|(_, factor)| factor.sign() != first.sign()) {
            watch.read(Aspects::UNIT);
            let ratio = first.times(&last.inverse()).negated();
            watch.reading.scalings.extend(match (rest.0.len(), highest.scale - lowest.scale) {
                (2, 1) => ratio.times(&ratio).plain().cloned(),
                (2, 2) => ratio.plain().cloned(),
                (2, 4) => ratio.plain().and_then(short_root),
                _ => None,
            });
        }
    }

    /// The directions (cos, sin) at which a linear or quadratic form is 0, if they are rational.
    fn zero_turns(&self) -> Option<Vec<Point>> {
        let has_only = |powers: &[(u16, bool)]| self.0.iter().all(|(term, _)| powers.contains(&(term.cos, term.sin)));
        let factor = |cos, sin| -> Option<Number> {
            let terms = self.0.iter().filter(|(term, _)| (term.cos, term.sin) == (cos, sin));
            terms.map(|(_, factor)| factor.plain().cloned()).sum()
        };
        if has_only(&[(1, false), (0, true)]) {
            return Some(vec![Point::new(factor(0, true)?, -factor(1, false)?)]);
        }
        if !has_only(&[(0, false), (1, true), (2, false)]) {
            return None;
        }
        // As a cos² + b cos sin + c sin².
        let (a, b, c) = (factor(2, false)? + factor(0, false)?, factor(1, true)?, factor(0, false)?);
        if c.is_zero() {
            return Some(vec![Point::new(0, 1), Point::new(b, -a)]);
        }
        let discriminant = &b * &b - Number::integer(4) * a * &c;
        if discriminant < Number::ZERO {
            return Some(Vec::new());
        }
        let root = short_root(&discriminant)?;
        Some([-&root, root].map(|root| Point::new(&c + &c, root - &b)).into())
    }
}
