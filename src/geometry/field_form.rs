//! Canonical forms in the numbers' own field: for irrational points, on the triangular lattice, and under an
//! agreement.
//!
//! A pattern that its group can make rational is passed on to the integer method, so both agree.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::diameter::diameters;
use super::encoding::{Layout, encode_number};
use super::integer::Bytes;
use super::{
    Agreement, Canonical, Group, Lattice, MAX_POINTS, Number, Order, Pattern, Point, Similarity, Symmetries, extreme_by,
};

/// A symmetry of a lattice that fixes the origin: the lattice coordinates of the images of (1, 0) and (0, 1).
type Axes = [(i64, i64); 2];

const SQUARE_NEIGHBOURS: [(i64, i64); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
const TRIANGULAR_NEIGHBOURS: [(i64, i64); 6] = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];

impl Pattern<'_> {
    pub(super) fn solve_in_field(self, kept: Symmetries, placements: &mut Option<Vec<Similarity>>) -> Canonical {
        let Symmetries { group, agreement } = kept;
        let (lattice, patch) = match group {
            Group::Similarities if agreement >= Agreement::Axis => return self.solve_upright(agreement, placements),
            Group::Similarities => return self.solve_up_to_similarity(agreement, placements),
            Group::Identity => (Lattice::Square, None),
            Group::Lattice(lattice) => (lattice, None),
            Group::Patch(lattice, width, height) => (lattice, Some((width, height))),
        };
        let (cell, scale) =
            if self.cell.is_zero() { (Number::ZERO, Number::ONE) } else { (Number::ONE, Number::ONE / self.cell) };
        let cells: Vec<Point> = self.points.iter().map(|point| lattice.coordinates(point) * &scale).collect();
        if lattice == Lattice::Square && agreement == Agreement::None && cells.iter().all(Point::is_rational) {
            return self.solve_image(&Similarity::linear(Point::new(scale, 0), false), &cell, group, placements);
        }

        let mut least = Least::new(self.labels);
        for (axes, mirrored) in symmetries(lattice).take(if group == Group::Identity { 1 } else { usize::MAX }) {
            let linear = || Similarity::linear(lattice.point(axes[0].0, axes[0].1), mirrored);
            if agreement != Agreement::None && !agreement.is_kept_by(&linear()) {
                continue;
            }
            let mut image: Vec<Point> = cells.iter().map(|point| turn(axes, point)).collect();
            let origin = match patch {
                _ if group == Group::Identity => Some(Point::ORIGIN),
                Some(size) => patch_origin(axes, size),
                None => Some(lowest_cell(&image)),
            };
            let Some(origin) = origin else { continue };
            image.iter_mut().for_each(|point| *point = Layout::of(lattice).store(&*point - &origin));
            least.offer(image, (axes[0], mirrored, origin));
        }
        if let Some(placements) = placements {
            placements.extend(least.motions.drain(..).map(|((i, j), mirrored, origin)| Similarity {
                mirrored,
                factor: lattice.point(i, j) * &scale,
                shift: lattice.point(-origin.x, -origin.y),
            }));
        }
        least.encode(Layout::of(lattice), &cell)
    }

    /// Puts the corner of the bounding box at the origin, and makes its longer side 1.
    fn solve_upright(self, agreement: Agreement, placements: &mut Option<Vec<Similarity>>) -> Canonical {
        let ends = |of: fn(&Point) -> &Number| {
            let values = || self.points.iter().map(|point| of(point).clone());
            [values().min(), values().max()].map(|end| end.unwrap_or(Number::ZERO))
        };
        let ([left, right], [bottom, top]) = (ends(|point| &point.x), ends(|point| &point.y));
        let side = Some((&right - &left).max(top - &bottom)).filter(Number::is_positive).unwrap_or(Number::ONE);
        let mut least = Least::new(self.labels);
        for (sign, x) in [(1, left), (-1, right)] {
            let linear = Similarity::linear(Point::new(sign, 0) / &side, sign < 0);
            if agreement.is_kept_by(&linear) {
                let motion = linear.taking(&Point::new(x, bottom.clone()), &Point::ORIGIN);
                least.offer(self.points.iter().map(|point| motion.apply(point)).collect(), motion);
            }
        }
        placements.iter_mut().for_each(|placements| placements.append(&mut least.motions));
        least.encode(Layout::Cartesian, &Number::ZERO)
    }

    /// Lays a diameter from (0, 0) to (1, 0), with the centre of mass furthest right and then highest.
    fn solve_up_to_similarity(self, agreement: Agreement, placements: &mut Option<Vec<Similarity>>) -> Canonical {
        let points = self.points;
        let diameters = diameters(points);
        let onto_origin = |factor, mirrored, from| Similarity::linear(factor, mirrored).taking(from, &Point::ORIGIN);
        let Some(&(a, b)) = diameters.first() else {
            let shift = onto_origin(Point::new(1, 0), false, points[0]);
            return self.solve_image(&shift, &Number::ZERO, Group::Similarities, placements);
        };

        // Every motion has the same scale, so only the winner needs the one division.
        let scale = Number::ONE / a.distance_squared(b);
        let sum = points.iter().fold(Point::ORIGIN, |sum, &point| sum + point);
        let motions = diameters.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).flat_map(|(from, to)| {
            let along = to - from;
            let moment = (&sum - from * Number::integer(points.len() as i64)).times(&along.conjugate());
            [(moment.conjugate(), along.clone(), true, from), (moment, along.conjugate(), false, from)]
        });
        let motions = motions.filter(|&(_, _, mirrored, _)| !mirrored || agreement == Agreement::None);
        let mut least = Least::new(self.labels);
        for (_, factor, mirrored, from) in extreme_by(motions, Ordering::Greater, |motion| motion.0.clone()) {
            let motion = onto_origin(factor, mirrored, from);
            least.offer(points.iter().map(|point| motion.apply(point)).collect(), motion);
        }
        least.sorted.iter_mut().for_each(|(point, _)| *point = &*point * &scale);
        let scaling = Similarity::linear(Point::new(scale, 0), false);
        if agreement == Agreement::None && least.sorted.iter().all(|(point, _)| point.is_rational()) {
            return self.solve_image(&least.motions[0].then(&scaling), &Number::ZERO, Group::Similarities, placements);
        }
        if let Some(placements) = placements {
            placements.extend(least.motions.iter().map(|motion| motion.then(&scaling)));
        }
        least.encode(Layout::Cartesian, &Number::ZERO)
    }

    /// The form of the image under `map`, which must be rational.
    fn solve_image(
        self,
        map: &Similarity,
        cell: &Number,
        group: Group,
        placements: &mut Option<Vec<Similarity>>,
    ) -> Canonical {
        let image: Vec<Point> = self.points.iter().map(|point| map.apply(point)).collect();
        let canonical =
            Pattern { points: &image.iter().collect::<Vec<_>>(), cell, ..self }.solve(group.into(), placements);
        placements.iter_mut().flatten().for_each(|placement| *placement = map.then(placement));
        canonical
    }
}

/// Each symmetry, from the identity on, and whether it is a reflection.
fn symmetries(lattice: Lattice) -> impl Iterator<Item = (Axes, bool)> {
    let around: &[_] = if lattice == Lattice::Square { &SQUARE_NEIGHBOURS } else { &TRIANGULAR_NEIGHBOURS };
    (0..around.len()).flat_map(move |first| {
        [(1, false), (around.len() - 1, true)]
            .map(|(step, mirrored)| ([around[first], around[(first + step) % around.len()]], mirrored))
    })
}

fn turn([first, second]: Axes, point: &Point) -> Point {
    let times = |value: &Number, sign: i64| match sign {
        0 => Number::ZERO,
        1 => value.clone(),
        _ => -value,
    };
    let mix = |a, b| times(&point.x, a) + times(&point.y, b);
    Point::new(mix(first.0, second.0), mix(first.1, second.1))
}

/// The lattice point at or just below the least of each coordinate.
fn lowest_cell(points: &[Point]) -> Point {
    let least = |of: fn(&Point) -> &Number| points.iter().map(of).min().map_or(Number::ZERO, Number::floor);
    Point::new(least(|point| &point.x), least(|point| &point.y))
}

/// Where the turned patch begins, if a translation takes it back onto itself.
fn patch_origin(axes: Axes, (width, height): (i64, i64)) -> Option<Point> {
    let corners = [(0, 0), (width, 0), (0, height), (width, height)].map(|(i, j)| Point::new(i, j));
    let turned = corners.each_ref().map(|corner| turn(axes, corner));
    let origin = lowest_cell(&turned);
    turned.iter().all(|corner| corners.contains(&(corner - &origin))).then_some(origin)
}

/// The least of the images offered so far, and the motions that gave it.
struct Least<'a, M> {
    labels: &'a [u8],
    sorted: Vec<(Point, u8)>,
    orders: SmallVec<[Order; 2]>,
    motions: Vec<M>,
}

impl<'a, M> Least<'a, M> {
    fn new(labels: &'a [u8]) -> Self {
        Self { labels, sorted: Vec::new(), orders: smallvec![], motions: Vec::new() }
    }

    fn offer(&mut self, image: Vec<Point>, motion: M) {
        let mut indices: SmallVec<[usize; MAX_POINTS]> = (0..image.len()).collect();
        indices.sort_by_key(|&index| (&image[index], self.labels[index]));
        let sorted = indices.iter().map(|&index| (&image[index], self.labels[index]));
        let comparison = sorted.clone().cmp(self.sorted.iter().map(|(point, label)| (point, *label)));
        if self.motions.is_empty() || comparison == Ordering::Less {
            self.sorted = sorted.map(|(point, label)| (point.clone(), label)).collect();
            self.orders.clear();
            self.motions.clear();
        } else if comparison == Ordering::Greater {
            return;
        }
        let order = Order::from_sources(indices);
        if !self.orders.contains(&order) {
            self.orders.push(order);
        }
        self.motions.push(motion);
    }

    fn encode(self, layout: Layout, cell: &Number) -> Canonical {
        let mut bytes = Bytes::new();
        layout.encode(&mut bytes);
        let coordinates = self.sorted.iter().flat_map(|(point, _)| [&point.x, &point.y]);
        std::iter::once(cell).chain(coordinates).for_each(|number| encode_number(number, &mut bytes));
        if self.sorted.iter().any(|&(_, label)| label != 0) {
            bytes.extend(self.sorted.iter().map(|&(_, label)| label));
        }
        let differences = self.sorted.windows(2).map(|pair| pair[0] != pair[1]);
        let run_starts = differences.zip(1..).fold(1, |starts, (differs, at)| starts | u16::from(differs) << at);
        Canonical { bytes, orders: self.orders, run_starts }
    }
}
