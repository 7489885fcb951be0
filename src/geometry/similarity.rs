//! Similarities: rotation, reflection, scale and translation.

use super::{Number, Point};

/// The map z ↦ `factor` · z + `shift` on complex numbers, after conjugating z if `mirrored`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Similarity {
    pub mirrored: bool,
    pub factor: Point,
    pub shift: Point,
}

impl Similarity {
    /// The similarity that fixes the origin. `factor` must not be zero.
    pub fn linear(factor: Point, mirrored: bool) -> Self {
        Self { mirrored, factor, shift: Point::ORIGIN }
    }

    /// This similarity, translated so that it takes `from` to `to`.
    pub fn taking(mut self, from: &Point, to: &Point) -> Self {
        self.shift = &self.shift + to - self.apply(from);
        self
    }

    pub fn apply(&self, point: &Point) -> Point {
        self.factor.times(&reflect(point, self.mirrored)) + &self.shift
    }

    /// This similarity followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        let factor = next.factor.times(&reflect(&self.factor, next.mirrored));
        Self { mirrored: self.mirrored != next.mirrored, factor, shift: next.apply(&self.shift) }
    }

    pub fn inverse(&self) -> Self {
        let factor = reflect(&Point::new(1, 0).over(&self.factor), self.mirrored);
        Self::linear(factor, self.mirrored).taking(&self.shift, &Point::ORIGIN)
    }

    /// The [`inverse`](Self::inverse), found from the images of two of these points. That is far quicker if they
    /// are plain, as in a canonical form, since the factor is then as long as the inverse of an irrational number.
    pub fn inverse_through(&self, points: &[&Point]) -> Self {
        let Some(other) = points.iter().find(|point| **point != points[0]) else { return self.inverse() };
        let (first_image, other_image) = (self.apply(points[0]), self.apply(other));
        let factor = (*other - points[0]).over(&reflect(&(other_image - &first_image), self.mirrored));
        Self::linear(factor, self.mirrored).taking(&first_image, points[0])
    }

    pub fn scale_squared(&self) -> Number {
        self.factor.dot(&self.factor)
    }

    /// The similarities that take each point of `from` to its counterpart in `to`: at most one,
    /// or two if the points are collinear. For a single location, the translation stands for all.
    pub fn between<'a>(from: &'a [&Point], to: &'a [&Point]) -> impl Iterator<Item = Self> + 'a {
        let second = from.iter().position(|point| *point != from[0]);
        let candidate = move |mirrored: bool| {
            let factor = match second {
                Some(second) => (to[second] - to[0]).over(&reflect(&(from[second] - from[0]), mirrored)),
                None if mirrored => return None,
                None => Point::new(1, 0),
            };
            (factor != Point::ORIGIN).then(|| Self::linear(factor, mirrored).taking(from[0], to[0]))
        };
        let fits = move |map: &Self| from.iter().zip(to).all(|(&from, &to)| map.apply(from) == *to);
        [false, true].into_iter().filter_map(candidate).filter(fits)
    }
}

fn reflect(point: &Point, mirrored: bool) -> Point {
    if mirrored { point.conjugate() } else { point.clone() }
}
