//! The families of shapes that starts are made from.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::draw::Draw;
use crate::geometry::{Lattice, Number, Point};
use crate::model::MAX_ROBOTS;

/// Of an inner polygon to the outer one.
const RATIOS: [(i64, i64); 10] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 1), (1, 5), (1, 10), (9, 10), (1, 100)];
/// The powers of ten between two scales.
const MAGNITUDES: [u32; 12] = [2, 3, 6, 1, 4, 7, 9, 5, 12, 8, 10, 15];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Lines,
    SquareLattice,
    TriangularLattice,
    Polygons,
    CenteredPolygons,
    NestedPolygons,
    AlteredPolygons,
    Symmetric,
    NearMisses,
    UnequalScales,
    GeneralPosition,
    /// Robots close to the corners of a symmetric shape, where they may soon make towers.
    SplitTowers,
}

impl Family {
    pub const ALL: [Self; 12] = [
        Self::Lines,
        Self::SquareLattice,
        Self::TriangularLattice,
        Self::Polygons,
        Self::CenteredPolygons,
        Self::NestedPolygons,
        Self::AlteredPolygons,
        Self::Symmetric,
        Self::NearMisses,
        Self::UnequalScales,
        Self::GeneralPosition,
        Self::SplitTowers,
    ];

    pub fn description(self) -> &'static str {
        match self {
            Self::Lines => "on a line",
            Self::SquareLattice => "on the square lattice",
            Self::TriangularLattice => "on the triangular lattice",
            Self::Polygons => "on regular polygons",
            Self::CenteredPolygons => "on polygons with a centre",
            Self::NestedPolygons => "on nested polygons",
            Self::AlteredPolygons => "on polygons with points missing or added",
            Self::Symmetric => "on other symmetric shapes",
            Self::NearMisses => "just off symmetric shapes",
            Self::UnequalScales => "at very unequal scales",
            Self::GeneralPosition => "in general position",
            Self::SplitTowers => "in clusters",
        }
    }

    /// The family's shape number `index`, if it has one of these valences. Later ones are less plain.
    pub fn shape(self, index: usize, valences: &RangeInclusive<usize>, draw: &mut Draw) -> Option<Shape> {
        let mut maker = Maker { index, least: *valences.start(), most: *valences.end(), is_listed: false, draw };
        let mut locations = maker.shape(self)?;
        locations.sort();
        locations.dedup();
        let is_repeated = maker.is_listed && maker.index > 0;
        valences.contains(&locations.len()).then_some(Shape { locations, is_repeated })
    }
}

pub struct Shape {
    pub locations: Vec<Point>,
    /// Whether it is from a short list that has been gone through once, so that there is time for all its towers.
    pub is_repeated: bool,
}

/// The corners of the regular polygon on the unit circle, counter-clockwise from (1, 0).
pub fn polygon(corners: usize) -> &'static [Point] {
    static POLYGONS: LazyLock<Vec<Vec<Point>>> = LazyLock::new(|| {
        let corner = |index, corners| Point::on_unit_circle(&Number::new(2 * index, corners));
        let polygon = |corners| (0..corners).map(|index| corner(index, corners).expect("within the limit")).collect();
        (0..=MAX_ROBOTS as i64).map(polygon).collect()
    });
    &POLYGONS[corners]
}

fn times(shape: &[Point], factor: &Point) -> Vec<Point> {
    shape.iter().map(|point| point.times(factor)).collect()
}

struct Maker<'a> {
    /// What is left of the shape's number. Its digits make the first choices, so that all come up.
    index: usize,
    least: usize,
    most: usize,
    /// Whether the digits made every choice.
    is_listed: bool,
    draw: &'a mut Draw,
}

impl Maker<'_> {
    fn digit(&mut self, choices: RangeInclusive<usize>) -> Option<usize> {
        let count = choices.clone().count();
        let digit = self.index.checked_rem(count)?;
        self.index /= count;
        Some(choices.start() + digit)
    }

    fn valence(&mut self) -> Option<usize> {
        self.digit(self.least.max(3)..=self.most)
    }

    /// How far coordinates may go, which grows slowly with the shape's number.
    fn reach(&mut self) -> i64 {
        self.draw.between(1, 2 + self.index.isqrt() as i64 / 2)
    }

    /// A shape of one of these families, with a valence in the range.
    fn base(&mut self, families: &[Family], least: usize, most: usize) -> Option<Vec<Point>> {
        let attempt = |_| self.draw.among(families).shape(self.draw.mostly_small(256), &(least..=most), self.draw);
        (0..8).find_map(attempt).map(|shape| shape.locations)
    }

    fn symmetric_base(&mut self, least: usize, most: usize) -> Option<Vec<Point>> {
        use Family::*;
        self.base(&[Polygons, Polygons, Polygons, CenteredPolygons, NestedPolygons, Symmetric, Lines], least, most)
    }

    fn shape(&mut self, family: Family) -> Option<Vec<Point>> {
        self.is_listed = matches!(family, Family::Polygons | Family::CenteredPolygons);
        match family {
            Family::Lines => self.line(),
            _ if self.most < 3 => None,
            Family::SquareLattice => self.on_lattice(Lattice::Square),
            Family::TriangularLattice => self.on_lattice(Lattice::Triangular),
            Family::Polygons => Some(polygon(self.valence()?).to_vec()),
            Family::CenteredPolygons => Some([polygon(self.digit(3..=self.most - 1)?), &[Point::ORIGIN]].concat()),
            Family::NestedPolygons => self.nested(),
            Family::AlteredPolygons => self.altered(),
            Family::Symmetric => self.symmetric(),
            Family::NearMisses => self.near_miss(),
            Family::UnequalScales => self.unequal(),
            Family::GeneralPosition => self.general(),
            Family::SplitTowers => self.split_towers(),
        }
    }

    fn line(&mut self) -> Option<Vec<Point>> {
        let (valence, mut x) = (self.digit(self.least..=self.most)?, 0);
        self.is_listed = self.index < 2;
        let widest = if self.is_listed { 1 } else { 1 + self.reach() };
        let mut next = || {
            x += self.draw.between(1, widest);
            Point::new(x, 0)
        };
        Some((0..valence).map(|_| next()).collect())
    }

    fn on_lattice(&mut self, lattice: Lattice) -> Option<Vec<Point>> {
        let valence = self.valence()?;
        let side = (valence - 1).isqrt() as i64 + self.reach();
        let mut cells: Vec<i64> = (0..side * side).collect();
        self.draw.shuffle(&mut cells);
        Some(cells[..valence].iter().map(|cell| lattice.point(cell % side, cell / side)).collect())
    }

    /// In turn, a pair of like polygons, aligned or twisted by half a side, and other ratios, twists and rings.
    fn nested(&mut self) -> Option<Vec<Point>> {
        self.is_listed = self.digit(0..=1)? == 0;
        let corners = self.digit(2..=if self.is_listed { self.most / 2 } else { self.most - 2 })?;
        let half_side = Point::on_unit_circle(&Number::new(1, corners as i64)).ok()?;
        let twists = [Point::new(1, 0), half_side, Point::new(4, 3) / Number::integer(5)];
        let (twist, has_center) = (&twists[self.digit(0..=1)?], self.digit(0..=1)? == 1);
        let (top, bottom) = RATIOS[self.digit(0..=RATIOS.len() - 1)?];
        let mut shape = polygon(corners).to_vec();
        shape.extend(has_center.then_some(Point::ORIGIN));
        if self.is_listed {
            shape.extend(times(polygon(corners), &(twist * Number::new(top, bottom))));
            return Some(shape);
        }
        while shape.len() + 2 <= self.most && (shape.len() < self.least.max(corners + 2) || self.draw.one_in(2)) {
            let room = self.most - shape.len();
            let inner = [corners.min(room), room, 2 + self.draw.below(room - 1)][self.draw.below(3)];
            let bottom = 1 + self.reach() * self.draw.between(1, 4);
            let ratio = Number::new(self.draw.between(1, 2 * bottom), bottom);
            shape.extend(times(polygon(inner), &(self.draw.among(&twists) * ratio)));
        }
        Some(shape).filter(|shape| super::is_in_small_field(shape))
    }

    fn altered(&mut self) -> Option<Vec<Point>> {
        let (valence, corners) = (self.valence()?, self.digit(3..=12)?);
        let mut shape = polygon(corners).to_vec();
        self.draw.shuffle(&mut shape);
        shape.truncate(valence - usize::from(valence > 3 && self.draw.one_in(3)));
        while shape.len() < valence {
            let (a, b) = (self.draw.among(&shape), self.draw.among(&shape));
            shape.push(match self.draw.below(5) {
                0 => Point::ORIGIN,
                1 => a.midpoint(b),
                2 => a * Number::new(self.draw.between(-6, 6), 3),
                3 => a + b,
                _ => self.draw.point(12) / Number::integer(7),
            });
        }
        Some(shape)
    }

    /// The images of a few points under a mirror or a turn: kites, rectangles, rhombi and the like.
    fn symmetric(&mut self) -> Option<Vec<Point>> {
        let groups = [(1, true), (2, true), (2, false), (1, true), (2, true), (3, true), (3, false), (4, false)];
        let valence = self.valence()?;
        let (order, has_mirror) = groups[self.digit(0..=groups.len() - 1)?];
        let (mut shape, reach) = (Vec::new(), 1 + self.reach());
        for _ in 0..4 * valence {
            let Point { x, y } = self.draw.point(reach);
            let seeds = [Point::new(x.clone(), 0), Point::new(0, y.clone()), Point::new(x, y), Point::ORIGIN];
            let mut orbit = times(polygon(order), &seeds[self.draw.below(7) % 4]);
            if has_mirror {
                orbit.extend(orbit.clone().iter().map(Point::conjugate));
            }
            orbit.extend_from_slice(&shape);
            orbit.sort();
            orbit.dedup();
            if orbit.len() <= valence {
                shape = orbit;
            }
        }
        Some(shape)
    }

    fn near_miss(&mut self) -> Option<Vec<Point>> {
        let valence = self.valence()?;
        let (mut shape, error) = (self.symmetric_base(valence, valence)?, self.draw.tiny());
        let signed = &error * Number::integer(*self.draw.among(&[-1, 1]));
        let moved = self.draw.below(valence);
        match self.digit(0..=5)? {
            0 => shape[moved] = &shape[moved] * (Number::ONE + signed),
            1 => shape[moved].y = &shape[moved].y + signed,
            2 => shape[moved] = &shape[moved] + self.draw.point(2) * error,
            3 => shape.iter_mut().for_each(|point| point.y = &point.y * (Number::ONE + &signed)),
            // Along the circle: this factor has length 1.
            4 => shape[moved] = shape[moved].times(&Point::new(1, signed.clone()).over(&Point::new(1, -signed))),
            _ => shape.iter_mut().for_each(|point| {
                *point = Point::new((&point.x / &error).floor(), (&point.y / &error).floor()) + self.draw.point(1);
            }),
        }
        Some(shape)
    }

    fn unequal(&mut self) -> Option<Vec<Point>> {
        use Family::*;
        let (valence, kind) = (self.valence()?, self.digit(0..=3)?);
        let magnitude = MAGNITUDES[self.digit(0..=MAGNITUDES.len() - 1)?];
        let ratio = Number::integer(10i64.pow(magnitude) * if self.index < 3 { 1 } else { self.reach() });
        let families = [Lines, SquareLattice, SquareLattice, Polygons, GeneralPosition];
        if kind == 0 {
            let flat = self.base(&families[1..], valence, valence)?;
            return Some(flat.into_iter().map(|Point { x, y }| Point::new(x * &ratio, y)).collect());
        }
        if kind == 1 && self.index % 2 == 1 {
            // Each location is at a scale of its own.
            let factor = Point::new(1, self.draw.between(0, 1)) * Number::integer(2 + i64::from(magnitude.pow(2)));
            let powers = std::iter::successors(Some(Point::new(1, 0)), |point| Some(point.times(&factor)));
            return Some([Point::ORIGIN].into_iter().chain(powers).take(valence).collect());
        }
        let large = [valence - 1, 2, 2 + self.draw.below(valence - 2)][kind - 1];
        let mut shape = times(&self.base(&families, large, large)?, &Point::new(ratio, 0));
        let small = self.base(&families[..3], valence - large + 1, valence - large + 1)?;
        let turn = Point::new(self.draw.between(-1, 1), self.draw.between(0, 1));
        for point in &small[1..] {
            let host = if kind == 3 { self.draw.below(large) } else { 0 };
            shape.push(&shape[host] + (point - &small[0]).times(&turn));
        }
        Some(shape)
    }

    fn general(&mut self) -> Option<Vec<Point>> {
        let (valence, kind) = (self.valence()?, self.digit(0..=4)?);
        let reach = [10, 50, 1000][self.digit(0..=2)?];
        let mut next = || {
            let point = self.draw.point(reach);
            match kind {
                // On a circle, and near one, which puts the points in convex position.
                3 if point != Point::ORIGIN && reach == 10 => point.over(&point.conjugate()),
                3 if point != Point::ORIGIN => {
                    let Point { x, y } = point.over(&point.conjugate()) * Number::integer(reach);
                    Point::new(x.floor(), y.floor())
                }
                4 => Point::new(point.x, 0),
                _ => point,
            }
        };
        Some((0..valence).map(|_| next()).collect())
    }

    /// Only where the class of starts has no towers of its own.
    fn split_towers(&mut self) -> Option<Vec<Point>> {
        let corners = self.digit(2..=self.least - 1)?;
        let (mut shape, is_balanced) = (self.symmetric_base(corners, corners)?, self.draw.one_in(2));
        for extra in 0..self.least - corners {
            let host = if is_balanced { extra % corners } else { self.draw.mostly_small(corners) };
            shape.push(&shape[host] + self.draw.point(4) / Number::integer(50));
        }
        Some(shape)
    }
}
