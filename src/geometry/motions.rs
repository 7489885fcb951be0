//! The motions that can bring a pattern into canonical form, on whole coordinates.
//!
//! Candidates are thinned by where they put the centre of mass, which usually leaves one.

use smallvec::SmallVec;

use super::integer::Int;
use super::{Group, Lattice, MAX_POINTS, Number, Pattern, Point, Similarity};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Vector<T> {
    pub x: T,
    pub y: T,
}

impl<T: Int> Vector<T> {
    fn of(x: i64, y: i64) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    fn zip(&self, other: &Self, combine: impl Fn(T, T) -> T) -> Self {
        Self { x: combine(self.x.clone(), other.x.clone()), y: combine(self.y.clone(), other.y.clone()) }
    }

    fn map(&self, change: impl Fn(T) -> T) -> Self {
        Self { x: change(self.x.clone()), y: change(self.y.clone()) }
    }

    fn minus(&self, other: &Self) -> Self {
        self.zip(other, T::sub)
    }

    fn norm(&self) -> T {
        self.x.charge_products();
        let squares = self.zip(self, T::mul);
        squares.x + squares.y
    }

    fn to_point(&self) -> Point {
        Point::new(self.x.to_rational(), self.y.to_rational())
    }
}

/// The map z ↦ `factor` · z - `origin`, after conjugating z if `mirrored`.
pub(super) struct Motion<T> {
    mirrored: bool,
    factor: Vector<T>,
    origin: Vector<T>,
}

impl<T: Int> Motion<T> {
    fn linear(factor: Vector<T>, mirrored: bool) -> Self {
        Self { mirrored, factor, origin: Vector::of(0, 0) }
    }

    #[inline]
    pub fn apply(&self, point: &Vector<T>) -> Vector<T> {
        let (a, b, x) = (&self.factor.x, &self.factor.y, &point.x);
        x.charge_products();
        let y = if self.mirrored { -point.y.clone() } else { point.y.clone() };
        let turned =
            Vector { x: a.clone() * x.clone() - b.clone() * y.clone(), y: a.clone() * y + b.clone() * x.clone() };
        turned.minus(&self.origin)
    }

    pub fn similarity(&self, multiplier: &Number, divisor: &Number) -> Similarity {
        let factor = self.factor.to_point() * (multiplier / divisor);
        Similarity { mirrored: self.mirrored, factor, shift: self.origin.to_point() / -divisor }
    }
}

pub(super) type Vectors<T> = SmallVec<[Vector<T>; MAX_POINTS]>;
pub(super) type Motions<T> = SmallVec<[Motion<T>; 8]>;

/// A pattern times `multiplier`, which makes it whole.
pub(super) struct Cleared<T> {
    pub points: Vectors<T>,
    /// Zero under similarities, which keep no lattice.
    pub cell: T,
    pub multiplier: T,
}

impl<T: Int> Cleared<T> {
    /// `None` if some number is too large for this integer type.
    pub fn fill(&mut self, pattern: Pattern<'_>, group: Group) -> Option<()> {
        let cell = if group == Group::Similarities { &Number::ZERO } else { pattern.cell };
        let mut multiplier = T::split(cell)?.1;
        for value in pattern.points.iter().flat_map(|point| [&point.x, &point.y]).filter(|value| !value.is_integer()) {
            let denominator = T::split(value)?.1;
            let common = multiplier.common_divisor(&denominator);
            multiplier = (multiplier * (denominator / common)).admitted()?;
        }
        let clear = |value: &Number| {
            let (numerator, denominator) = T::split(value)?;
            if multiplier.is_one() {
                Some(numerator)
            } else {
                (numerator * (multiplier.clone() / denominator)).admitted()
            }
        };
        for point in pattern.points {
            self.points.push(Vector { x: clear(&point.x)?, y: clear(&point.y)? });
        }
        self.cell = clear(cell)?;
        self.multiplier = multiplier;
        Some(())
    }

    pub fn list_motions(&self, group: Group, motions: &mut Motions<T>) {
        match group {
            Group::Identity => motions.push(Motion::linear(Vector::of(1, 0), false)),
            Group::Patch(Lattice::Square, width, height) => {
                let corner = Vector::of(width, height).map(|cells: T| cells * self.cell.clone());
                self.list_box_motions(&Vector::of(0, 0), &corner, width == height, motions);
            }
            Group::Lattice(Lattice::Square) => {
                let first = (self.points[0].clone(), self.points[0].clone());
                let widened =
                    |(low, high): (Vector<T>, Vector<T>), point| (low.zip(point, T::min), high.zip(point, T::max));
                let (low, high) = self.points.iter().fold(first, widened);
                self.list_box_motions(&low, &high, true, motions);
            }
            Group::Similarities => self.list_diameter_motions(motions),
            Group::Lattice(_) | Group::Patch(..) => unreachable!("triangular motions are irrational"),
        }
    }

    /// The sum of the points' offsets from `center`, where `center` is given times `scale`.
    fn moment(&self, center: &Vector<T>, scale: i64) -> Vector<T> {
        let sum = self.points.iter().fold(Vector::of(0, 0), |sum, point| sum.zip(point, T::add));
        sum.zip(center, |sum, center| sum * scale.into() - center * (self.points.len() as i64).into())
    }

    /// The square's symmetries, each followed by the lattice translation that takes the box from
    /// `low` to `high` to the first cell.
    fn list_box_motions(&self, low: &Vector<T>, high: &Vector<T>, quarter_turns: bool, motions: &mut Motions<T>) {
        let moment = self.moment(&low.zip(high, T::add), 2);
        let size = moment.map(|value: T| value.abs());
        let upright = if quarter_turns && size.y > size.x { Vector { x: size.y, y: size.x } } else { size };
        for (x, y) in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
            for mirrored in [false, true] {
                let mut motion = Motion::linear(Vector::of(x, y), mirrored);
                if (quarter_turns || y == 0) && motion.apply(&moment) == upright {
                    let corner = motion.apply(low).zip(&motion.apply(high), T::min);
                    motion.origin = if self.cell.is_one() {
                        corner
                    } else {
                        corner.map(|value| value.prev_multiple_of(&self.cell))
                    };
                    motions.push(motion);
                }
            }
        }
    }

    /// The motions that lay a diameter along the x axis from the origin, with the centre of mass
    /// furthest to the right and then highest. All have the same scale.
    fn list_diameter_motions(&self, motions: &mut Motions<T>) {
        let points = &self.points[..];
        let pairs = || (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let length = |(i, j): (usize, usize)| points[i].minus(&points[j]).norm();
        let Some(diameter) = pairs().map(length).max().filter(|diameter| !diameter.is_zero()) else {
            return motions.push(Motion { origin: points[0].clone(), ..Motion::linear(Vector::of(1, 0), false) });
        };
        let is_first_there = |index: usize| !points[..index].contains(&points[index]);
        let mut best: Option<Vector<T>> = None;
        let diameters = pairs().filter(|&(i, j)| length((i, j)) == diameter && is_first_there(i) && is_first_there(j));
        diameters.for_each(|(i, j)| {
            for (from, to) in [(&points[i], &points[j]), (&points[j], &points[i])] {
                let (along, moment) = (to.minus(from), self.moment(from, 1));
                let conjugate = Vector { x: along.x.clone(), y: -along.y.clone() };
                for motion in [Motion::linear(conjugate, false), Motion::linear(along, true)] {
                    let center = Some(motion.apply(&moment));
                    if center > best {
                        motions.clear();
                    }
                    if center >= best {
                        best = center;
                        motions.push(Motion { origin: motion.apply(from), ..motion });
                    }
                }
            }
        });
    }
}
