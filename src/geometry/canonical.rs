//! One canonical form for all the images of a labelled set of points under a symmetry group.
//!
//! Denominators are cleared first, so the work is on integers. Each candidate motion is applied,
//! the points are sorted, and the least result wins. `field_form.rs` takes what is not rational.

use std::cmp::Ordering;

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::encoding::{Layout, decode_number};
use super::integer::{Bytes, Int, decode};
use super::motions::{Cleared, Motion, Motions, Vector, Vectors};
use super::{Agreement, Lattice, MAX_POINTS, Number, Order, Point, Similarity, Symmetries};
use crate::budget::{Work, charge_or_unwind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Identity,
    /// The symmetries of the lattice's patch from the origin to (width, height), in cells.
    Patch(Lattice, i64, i64),
    /// The lattice's translations, turns and reflections.
    Lattice(Lattice),
    Similarities,
}

/// Labelled points, and the side of a lattice cell in the same coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub points: &'a [&'a Point],
    pub labels: &'a [u8],
    pub cell: &'a Number,
}

pub(crate) struct Canonical {
    /// The cell, then the sorted points with their labels, as coprime integers or after a [`Layout`].
    /// Two patterns have the same bytes exactly when the group takes one to the other.
    pub bytes: Bytes,
    /// Every way to sort the pattern into this form: more than one if it is symmetric.
    pub orders: SmallVec<[Order; 2]>,
    /// Bit i is set where point i of the form differs from point i - 1 in place or label.
    pub run_starts: u16,
}

impl Pattern<'_> {
    pub fn canonical(self, symmetries: impl Into<Symmetries>) -> Canonical {
        self.solve(symmetries.into(), &mut None)
    }

    /// The canonical form, and every similarity of the group that takes the pattern onto it.
    pub fn placed(self, symmetries: impl Into<Symmetries>) -> (Canonical, Vec<Similarity>) {
        let mut placements = Some(Vec::new());
        (self.solve(symmetries.into(), &mut placements), placements.unwrap_or_default())
    }

    pub(super) fn solve(self, symmetries: Symmetries, placements: &mut Option<Vec<Similarity>>) -> Canonical {
        charge_or_unwind(Work::items(self.points.len()) * 4);
        let Symmetries { group, agreement } = symmetries;
        let is_triangular =
            matches!(group, Group::Lattice(Lattice::Triangular) | Group::Patch(Lattice::Triangular, ..));
        if agreement != Agreement::None || is_triangular {
            return self.solve_in_field(symmetries, placements);
        }
        self.solve_in::<i64>(group, placements)
            .or_else(|| self.solve_in::<i128>(group, placements))
            .or_else(|| self.solve_in::<BigInt>(group, placements))
            .unwrap_or_else(|| self.solve_in_field(symmetries, placements))
    }

    fn solve_in<T: Int>(self, group: Group, placements: &mut Option<Vec<Similarity>>) -> Option<Canonical> {
        let mut cleared = Cleared { points: Vectors::new(), cell: T::zero(), multiplier: T::one() };
        cleared.fill(self, group)?;
        let mut motions = Motions::new();
        cleared.list_motions(group, &mut motions);

        // Buffers are filled in place: moving them would cost as much as the arithmetic.
        let (mut best, mut rival) = (&mut Image::new(self.labels), &mut Image::new(self.labels));
        let mut orders = SmallVec::<[Order; 2]>::new();
        // A bit for each motion: 16 points have at most 16 diameters, and each gives four motions.
        let mut winners = 0u64;
        for (index, motion) in motions.iter().enumerate() {
            rival.fill(&cleared.points, motion);
            let comparison = if index == 0 { Ordering::Less } else { rival.sorted().cmp(best.sorted()) };
            if comparison == Ordering::Less {
                orders.clear();
                winners = 0;
            }
            if comparison != Ordering::Greater {
                winners |= 1 << index;
                if !orders.contains(&rival.order) {
                    orders.push(rival.order);
                }
                std::mem::swap(&mut best, &mut rival);
            }
        }

        let divisor = best.common_divisor(&cleared.cell);
        if let Some(placements) = placements {
            let (multiplier, divisor) = (cleared.multiplier.to_rational(), divisor.to_rational());
            let winning = (0..motions.len()).filter(|index| winners >> index & 1 == 1);
            placements.extend(winning.map(|index| motions[index].similarity(&multiplier, &divisor)));
        }
        let mut canonical = Canonical { bytes: Bytes::new(), orders, run_starts: best.run_starts() };
        best.encode(&cleared.cell, &divisor, &mut canonical.bytes);
        Some(canonical)
    }
}

impl Canonical {
    /// Reads `count` labelled points back from the bytes of a form, and returns the cell.
    pub fn decode(mut bytes: &[u8], count: usize, mut visit: impl FnMut(Point, u8)) -> Number {
        let mut cell = decode(&mut bytes);
        let points: SmallVec<[Point; MAX_POINTS]> = if let Some(layout) = Layout::named_by(&cell) {
            cell = decode_number(&mut bytes);
            (0..count).map(|_| layout.decode_point(&mut bytes)).collect()
        } else {
            (0..count).map(|_| Point { x: decode(&mut bytes), y: decode(&mut bytes) }).collect()
        };
        for (index, point) in points.into_iter().enumerate() {
            visit(point, bytes.get(index).copied().unwrap_or(0));
        }
        cell
    }
}

/// The points after one motion, and the order that sorts them by place and label.
struct Image<'a, T> {
    points: Vectors<T>,
    labels: &'a [u8],
    order: Order,
}

impl<'a, T: Int> Image<'a, T> {
    fn new(labels: &'a [u8]) -> Self {
        Self { points: Vectors::new(), labels, order: Order::IDENTITY }
    }

    fn fill(&mut self, points: &[Vector<T>], motion: &Motion<T>) {
        self.points.clear();
        self.points.extend(points.iter().map(|point| motion.apply(point)));
        self.order = self.order_by_packed_keys().unwrap_or_else(|| {
            let mut indices: SmallVec<[usize; MAX_POINTS]> = (0..points.len()).collect();
            indices.sort_by_key(|&index| (&self.points[index], self.labels[index]));
            Order::from_sources(indices)
        });
    }

    /// If coordinates are small, each point packs into a word, and counting ranks needs no branch.
    #[inline]
    fn order_by_packed_keys(&self) -> Option<Order> {
        let mut keys = [0i64; MAX_POINTS];
        let keys = &mut keys[..self.points.len()];
        for (index, ((key, point), &label)) in keys.iter_mut().zip(&self.points[..]).zip(self.labels).enumerate() {
            *key = (point.x.narrow()? << 38) + (point.y.narrow()? << 12) + (i64::from(label) << 4) + index as i64;
        }
        Some(Order::from_destinations(keys.iter().map(|key| keys.iter().filter(|&other| other < key).count())))
    }

    #[inline]
    fn sorted(&self) -> impl Iterator<Item = (&Vector<T>, u8)> + Clone {
        let points = &self.points[..];
        (0..points.len())
            .map(|position| self.order.source(position))
            .map(move |index| (&points[index], self.labels[index]))
    }

    fn run_starts(&self) -> u16 {
        let neighbours = self.sorted().zip(self.sorted().skip(1));
        let differences =
            neighbours.map(|((a, a_label), (b, b_label))| (a.x != b.x) | (a.y != b.y) | (a_label != b_label));
        differences.zip(1..).fold(1, |starts, (differs, position)| starts | u16::from(differs) << position)
    }

    fn common_divisor(&self, cell: &T) -> T {
        let mut divisor = cell.clone();
        for point in &self.points {
            if divisor.is_one() {
                break;
            }
            divisor = divisor.common_divisor(&point.x).common_divisor(&point.y);
        }
        if divisor.is_zero() { T::one() } else { divisor }
    }

    /// Labels come last, and only if some are not zero, since most patterns have no others.
    fn encode(&self, cell: &T, divisor: &T, bytes: &mut Bytes) {
        let mut put = |value: &T| {
            if divisor.is_one() { value.encode(bytes) } else { (value.clone() / divisor.clone()).encode(bytes) }
        };
        put(cell);
        for (point, _) in self.sorted() {
            put(&point.x);
            put(&point.y);
        }
        if self.labels.iter().any(|&label| label != 0) {
            bytes.extend(self.sorted().map(|(_, label)| label));
        }
    }
}
