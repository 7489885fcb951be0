//! One canonical form for all the images of a labelled set of points under a symmetry group.
//!
//! Denominators are cleared first, so the work is on integers. Each candidate motion is applied,
//! the points are sorted, and the least result wins. Candidates are thinned beforehand by where
//! they put the centre of mass, which usually leaves one.

use std::cmp::Ordering;

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::integer::{Bytes, Int, decode};
use super::{MAX_POINTS, Order, Point, Rational, Similarity, extreme_by};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Identity,
    /// The symmetries of the rectangle from the origin to (`width`, `height`), in lattice cells.
    Rectangle {
        width: i64,
        height: i64,
    },
    /// Lattice translations and the square's eight symmetries.
    Lattice,
    Similarities,
}

/// Labelled points, and the side of a lattice cell in the same coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub points: &'a [&'a Point],
    pub labels: &'a [u8],
    pub cell: &'a Rational,
}

pub(crate) struct Canonical {
    /// The cell, then the sorted points with their labels, as coprime integers. Two patterns have
    /// the same bytes exactly when the group takes one to the other.
    pub bytes: Bytes,
    /// Every way to sort the pattern into this form: more than one if it is symmetric.
    pub orders: SmallVec<[Order; 2]>,
    /// Bit i is set where point i of the form differs from point i - 1 in place or label.
    pub run_starts: u16,
}

impl Pattern<'_> {
    pub fn canonical(self, group: Group) -> Canonical {
        self.solve(group, &mut None)
    }

    /// The canonical form, and every similarity of the group that takes the pattern onto it.
    pub fn placed(self, group: Group) -> (Canonical, Vec<Similarity>) {
        let mut placements = Some(Vec::new());
        (self.solve(group, &mut placements), placements.unwrap_or_default())
    }

    fn solve(self, group: Group, placements: &mut Option<Vec<Similarity>>) -> Canonical {
        self.solve_in::<i64>(group, placements)
            .or_else(|| self.solve_in::<i128>(group, placements))
            .or_else(|| self.solve_in::<BigInt>(group, placements))
            .expect("big integers admit every number")
    }

    fn solve_in<T: Int>(self, group: Group, placements: &mut Option<Vec<Similarity>>) -> Option<Canonical> {
        let cleared = Cleared::<T>::new(self, group)?;
        let mut best = Entries::new();
        let mut winners: SmallVec<[(Order, Motion<T>); 2]> = SmallVec::new();
        for motion in cleared.motions(group) {
            let entries = cleared.sorted_under(&motion, self.labels);
            let comparison = if best.is_empty() {
                Ordering::Less
            } else {
                entries.iter().map(Entry::key).cmp(best.iter().map(Entry::key))
            };
            if comparison == Ordering::Less {
                winners.clear();
            }
            if comparison != Ordering::Greater {
                winners.push((Order::from_sources(entries.iter().map(|entry| entry.index.into())), motion));
                best = entries;
            }
        }

        let divisor = common_divisor(&cleared.cell, &best);
        if let Some(placements) = placements {
            let scale = cleared.multiplier.to_rational();
            placements.extend(winners.iter().map(|(_, motion)| motion.similarity(&scale, &divisor.to_rational())));
        }
        let mut orders: SmallVec<[Order; 2]> = winners.iter().map(|(order, _)| *order).collect();
        if orders.len() > 1 {
            orders.sort_unstable();
            orders.dedup();
        }
        let run_starts =
            (1..best.len()).fold(1, |starts, i| starts | u16::from(best[i].key() != best[i - 1].key()) << i);
        Some(Canonical { bytes: encode(&cleared.cell, &best, &divisor), orders, run_starts })
    }
}

impl Canonical {
    /// Reads `count` labelled points back from the bytes of a form, and returns the cell.
    pub fn decode(mut bytes: &[u8], count: usize, mut visit: impl FnMut(Point, u8)) -> Rational {
        let cell = decode(&mut bytes);
        let points: SmallVec<[Point; MAX_POINTS]> =
            (0..count).map(|_| Point { x: decode(&mut bytes), y: decode(&mut bytes) }).collect();
        for (index, point) in points.into_iter().enumerate() {
            visit(point, bytes.get(index).copied().unwrap_or(0));
        }
        cell
    }
}

fn common_divisor<T: Int>(cell: &T, entries: &[Entry<T>]) -> T {
    let mut divisor = cell.clone();
    for entry in entries {
        if divisor.is_one() {
            break;
        }
        divisor = divisor.gcd(&entry.at.x).gcd(&entry.at.y);
    }
    if divisor.is_zero() { T::one() } else { divisor }
}

/// Labels come last, and trailing zero labels are left out, since most patterns have no others.
fn encode<T: Int>(cell: &T, entries: &[Entry<T>], divisor: &T) -> Bytes {
    let mut bytes = Bytes::new();
    let mut put = |value: &T| {
        if divisor.is_one() { value.encode(&mut bytes) } else { (value.clone() / divisor.clone()).encode(&mut bytes) }
    };
    put(cell);
    for entry in entries {
        put(&entry.at.x);
        put(&entry.at.y);
    }
    let labelled = entries.iter().rposition(|entry| entry.label != 0).map_or(0, |last| last + 1);
    bytes.extend(entries[..labelled].iter().map(|entry| entry.label));
    bytes
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Vector<T> {
    x: T,
    y: T,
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
        let squares = self.zip(self, T::mul);
        squares.x + squares.y
    }

    fn to_point(&self) -> Point {
        Point::new(self.x.to_rational(), self.y.to_rational())
    }
}

/// The map z ↦ `factor` · z - `origin`, after conjugating z if `mirrored`.
struct Motion<T> {
    mirrored: bool,
    factor: Vector<T>,
    origin: Vector<T>,
}

impl<T: Int> Motion<T> {
    fn linear(factor: Vector<T>, mirrored: bool) -> Self {
        Self { mirrored, factor, origin: Vector::of(0, 0) }
    }

    #[inline]
    fn apply(&self, point: &Vector<T>) -> Vector<T> {
        let (a, b, x) = (&self.factor.x, &self.factor.y, &point.x);
        let y = if self.mirrored { -point.y.clone() } else { point.y.clone() };
        let turned =
            Vector { x: a.clone() * x.clone() - b.clone() * y.clone(), y: a.clone() * y + b.clone() * x.clone() };
        turned.minus(&self.origin)
    }

    fn similarity(&self, multiplier: &Rational, divisor: &Rational) -> Similarity {
        let factor = self.factor.to_point() * (multiplier / divisor);
        Similarity { mirrored: self.mirrored, factor, shift: self.origin.to_point() / -divisor }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry<T> {
    at: Vector<T>,
    label: u8,
    index: u8,
}

type Entries<T> = SmallVec<[Entry<T>; 8]>;
type Motions<T> = SmallVec<[Motion<T>; 8]>;

impl<T> Entry<T> {
    fn key(&self) -> (&Vector<T>, u8) {
        (&self.at, self.label)
    }
}

/// A pattern times `multiplier`, which makes it whole.
struct Cleared<T> {
    points: SmallVec<[Vector<T>; MAX_POINTS]>,
    /// Zero under similarities, which keep no lattice.
    cell: T,
    multiplier: T,
}

impl<T: Int> Cleared<T> {
    fn new(pattern: Pattern<'_>, group: Group) -> Option<Self> {
        let cell = if group == Group::Similarities { &Rational::ZERO } else { pattern.cell };
        let mut multiplier = T::split(cell)?.1;
        for value in pattern.points.iter().flat_map(|point| [&point.x, &point.y]).filter(|value| !value.is_integer()) {
            multiplier = multiplier.lcm(&T::split(value)?.1).admitted()?;
        }
        let clear = |value: &Rational| {
            let (numerator, denominator) = T::split(value)?;
            if multiplier.is_one() {
                Some(numerator)
            } else {
                (numerator * (multiplier.clone() / denominator)).admitted()
            }
        };
        let mut points = SmallVec::new();
        for point in pattern.points {
            points.push(Vector { x: clear(&point.x)?, y: clear(&point.y)? });
        }
        Some(Self { points, cell: clear(cell)?, multiplier })
    }

    fn sorted_under(&self, motion: &Motion<T>, labels: &[u8]) -> Entries<T> {
        let moved = self.points.iter().zip(labels).zip(0..);
        let mut entries: Entries<T> =
            moved.map(|((point, &label), index)| Entry { at: motion.apply(point), label, index }).collect();
        entries.sort_unstable();
        entries
    }

    fn motions(&self, group: Group) -> Motions<T> {
        match group {
            Group::Identity => [Motion::linear(Vector::of(1, 0), false)].into_iter().collect(),
            Group::Rectangle { width, height } => {
                let corner = Vector::of(width, height).map(|cells: T| cells * self.cell.clone());
                self.box_motions(&Vector::of(0, 0), &corner, width == height)
            }
            Group::Lattice => {
                let bound = |pick: fn(T, T) -> T| {
                    self.points.iter().fold(self.points[0].clone(), |bound, point| bound.zip(point, pick))
                };
                self.box_motions(&bound(T::min), &bound(T::max), true)
            }
            Group::Similarities => self.diameter_motions(),
        }
    }

    /// The sum of the points' offsets from `center`, where `center` is given times `scale`.
    fn moment(&self, center: &Vector<T>, scale: i64) -> Vector<T> {
        let sum = self.points.iter().fold(Vector::of(0, 0), |sum, point| sum.zip(point, T::add));
        sum.zip(center, |sum, center| sum * scale.into() - center * (self.points.len() as i64).into())
    }

    /// The square's symmetries, each followed by the lattice translation that takes the box from
    /// `low` to `high` to the first cell.
    fn box_motions(&self, low: &Vector<T>, high: &Vector<T>, quarter_turns: bool) -> Motions<T> {
        let turns = [(1, 0), (-1, 0), (0, 1), (0, -1)].into_iter().take(if quarter_turns { 4 } else { 2 });
        let all = turns.flat_map(|(x, y)| [false, true].map(|mirrored| Motion::linear(Vector::of(x, y), mirrored)));
        let moment = self.moment(&low.zip(high, T::add), 2);
        let mut motions = extreme_by(all, Ordering::Greater, |motion| motion.apply(&moment));
        for motion in &mut motions {
            let corner = motion.apply(low).zip(&motion.apply(high), T::min);
            motion.origin =
                if self.cell.is_one() { corner } else { corner.map(|value| value.prev_multiple_of(&self.cell)) };
        }
        motions
    }

    /// The motions that lay a diameter along the x axis from the origin. All have the same scale.
    fn diameter_motions(&self) -> Motions<T> {
        let firsts = self.points.iter().enumerate().filter(|&(i, point)| !self.points[..i].contains(point));
        let distinct: SmallVec<[&Vector<T>; MAX_POINTS]> = firsts.map(|(_, point)| point).collect();
        if let [only] = distinct[..] {
            return [Motion { origin: only.clone(), ..Motion::linear(Vector::of(1, 0), false) }].into_iter().collect();
        }
        let pairs = (0..distinct.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let diameters = extreme_by(pairs, Ordering::Greater, |&(i, j)| distinct[i].minus(distinct[j]).norm());
        let anchored = diameters.into_iter().flat_map(|(i, j)| [(i, j), (j, i)]).flat_map(|(i, j)| {
            let (from, along) = (distinct[i], distinct[j].minus(distinct[i]));
            let conjugate = Vector { x: along.x.clone(), y: -along.y.clone() };
            [(from, Motion::linear(conjugate, false)), (from, Motion::linear(along, true))]
        });
        let chosen = extreme_by(anchored, Ordering::Greater, |(from, motion)| motion.apply(&self.moment(from, 1)));
        chosen.into_iter().map(|(from, motion)| Motion { origin: motion.apply(from), ..motion }).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{lattice_isometry, points, seeded, similarity};

    /// The bytes of the form, after checking that every placement really takes the points onto it.
    fn form(points: &[Point], group: Group) -> Bytes {
        let references: Vec<&Point> = points.iter().collect();
        let pattern = Pattern { points: &references, labels: &[0; MAX_POINTS], cell: &Rational::ONE };
        let (canonical, placements) = pattern.placed(group);
        let mut decoded = Vec::new();
        Canonical::decode(&canonical.bytes, points.len(), |point, _| decoded.push(point));
        assert!(!placements.is_empty());
        for placement in placements {
            let mut moved: Vec<Point> = points.iter().map(|point| placement.apply(point)).collect();
            moved.sort();
            assert_eq!(moved, decoded);
        }
        canonical.bytes
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn similar_patterns_share_a_form_in_every_integer_width(
            points in points(1..7), map in similarity(), growth in 0..4usize,
        ) {
            let scale = (0..growth).fold(Rational::ONE, |scale, _| scale * Rational::new(1 << 30, 3));
            let image: Vec<Point> = points.iter().rev().map(|point| map.apply(point) * &scale).collect();
            prop_assert_eq!(form(&points, Group::Similarities), form(&image, Group::Similarities));
        }

        #[test]
        fn lattice_images_share_a_form_but_half_cell_shifts_do_not(points in points(1..7), map in lattice_isometry()) {
            let image: Vec<Point> = points.iter().rev().map(|point| map.apply(point)).collect();
            prop_assert_eq!(form(&points, Group::Lattice), form(&image, Group::Lattice));
            let shifted: Vec<Point> = points.iter().map(|point| point + Point::new(Rational::new(1, 7), 0)).collect();
            prop_assert_ne!(form(&points, Group::Lattice), form(&shifted, Group::Lattice));
        }
    }

    #[test]
    fn a_rectangle_keeps_only_its_own_symmetries() {
        let group = Group::Rectangle { width: 2, height: 1 };
        let single = |x: i64, y: i64| form(&[Point::new(x, y)], group);
        assert_eq!(single(0, 0), single(2, 1));
        assert_ne!(single(0, 0), single(1, 0));
        assert_ne!(single(0, 1), single(1, 0));
    }
}
