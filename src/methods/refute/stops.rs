//! Where a move is cut, or a robot is seen, as a fraction of its way.

use super::draw::Draw;
use super::is_in_small_field;
use crate::geometry::{Number, Point};

/// Stops that depend on three locations are worked out for this many.
const MAX_LOCATIONS: usize = 7;
/// A prime, so that its fractions are on no small lattice.
const OFF_LATTICE: i64 = 1009;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stops {
    /// At every multiple of one over this.
    Parts(i64),
    /// This much after the beginning.
    Early(Number),
    /// This much before the end.
    Late(Number),
    At(Number),
    /// Equally far from two locations.
    Ties,
    /// On a location, in line with two, or at a right angle to them.
    Lines,
    /// As far from a location as two others are from each other, or on a circle through locations.
    Circles,
    /// This much before and after a tie or a line.
    Beside(Number),
}

impl Stops {
    /// One of each kind, for exhaustive searches.
    pub fn series() -> Vec<Self> {
        let tiny = |digits| Number::new(1, 10i64.pow(digits));
        let mut series = vec![Self::Parts(2), Self::Parts(3), Self::Ties, Self::Lines];
        series.extend([2, 4, 7].into_iter().flat_map(|digits| [Self::Early(tiny(digits)), Self::Late(tiny(digits))]));
        series.extend([Self::Parts(4), Self::Circles, Self::Parts(5), Self::Beside(tiny(4))]);
        series.extend([137, 419, 761].map(|part| Self::At(Number::new(part, OFF_LATTICE))));
        series
    }

    pub fn drawn(draw: &mut Draw) -> Self {
        match draw.below(16) {
            0..=3 => Self::Parts(2 + draw.mostly_small(15) as i64),
            4 | 5 => Self::Early(draw.tiny()),
            6 | 7 => Self::Late(draw.tiny()),
            8 if draw.one_in(4) => {
                let roots = ["sqrt(2)/2", "1-sqrt(2)/2", "sqrt(2)-1", "sqrt(3)/3", "(sqrt(5)-1)/2", "(3-sqrt(5))/2"];
                Self::At(draw.among(&roots).parse().expect("a number"))
            }
            8 | 9 => Self::At(Number::new(draw.between(1, OFF_LATTICE - 1), OFF_LATTICE)),
            10 | 11 => Self::Ties,
            12 | 13 => Self::Lines,
            14 => Self::Circles,
            _ => Self::Beside(draw.tiny()),
        }
    }

    /// With its place in a list of them.
    pub fn description(&self) -> (u8, &'static str) {
        match self {
            Self::Parts(_) => (0, "at simple fractions of the way"),
            Self::Early(_) => (1, "very early"),
            Self::Late(_) => (2, "very late"),
            Self::At(_) => (3, "off the lattices"),
            Self::Ties | Self::Circles => (4, "at ties"),
            Self::Lines => (5, "in line with other robots"),
            Self::Beside(_) => (6, "just beside a tie or a line"),
        }
    }

    /// About how many arithmetic operations [`on`](Self::on) takes.
    pub fn operations(&self, valence: usize) -> u64 {
        let valence = valence as u64;
        match self {
            Self::Parts(parts) => 8 * *parts as u64,
            Self::Early(_) | Self::Late(_) | Self::At(_) => 8,
            Self::Ties | Self::Lines | Self::Beside(_) => 24 * valence * valence,
            Self::Circles => 24 * valence.min(MAX_LOCATIONS as u64).pow(3),
        }
    }

    /// The stops strictly between `from` and `to`.
    pub fn on(&self, from: &Point, to: &Point, occupied: &[&Point]) -> Vec<Point> {
        if from == to {
            return Vec::new();
        }
        let way = to - from;
        let relative = || occupied.iter().map(|&point| point - from).collect::<Vec<_>>();
        let mut fractions = match self {
            Self::Parts(parts) => (1..*parts).map(|part| Number::new(part, *parts)).collect(),
            Self::Early(fraction) | Self::At(fraction) => vec![fraction.clone()],
            Self::Late(fraction) => vec![Number::ONE - fraction],
            Self::Ties => ties(&way, &relative()),
            Self::Lines => lines(&way, &relative()),
            Self::Circles => circles(&way, &relative()),
            Self::Beside(gap) => {
                let exact = [ties(&way, &relative()), lines(&way, &relative())].concat();
                exact.iter().flat_map(|fraction| [fraction - gap, fraction + gap]).collect()
            }
        };
        fractions.retain(|fraction| fraction.is_positive() && *fraction < Number::ONE);
        fractions.sort();
        fractions.dedup();
        let is_usable = |fraction: &&Number| {
            let as_point = || Point::new((*fraction).clone(), 0);
            fraction.is_rational() || is_in_small_field(occupied.iter().copied().chain([to, &as_point()]))
        };
        fractions.iter().filter(is_usable).map(|fraction| from + &way * fraction).collect()
    }
}

pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, b)| items[..index].iter().map(move |a| (a, b)))
}

/// The centre of the circle through three points, unless they are in line.
pub fn circumcenter(a: &Point, b: &Point, c: &Point) -> Option<Point> {
    let (middle, bisector) = (a.midpoint(b), perpendicular(&(b - a)));
    let along = crossing(&bisector, &(a.midpoint(c) - &middle), &(c - a))?;
    Some(middle + bisector * along)
}

fn perpendicular(direction: &Point) -> Point {
    Point::new(-&direction.y, direction.x.clone())
}

/// The multiple of `way` that is on the line through `point` with this `normal`.
fn crossing(way: &Point, point: &Point, normal: &Point) -> Option<Number> {
    let speed = way.dot(normal);
    (!speed.is_zero()).then(|| point.dot(normal) / speed)
}

fn ties(way: &Point, locations: &[Point]) -> Vec<Number> {
    pairs(locations).filter_map(|(a, b)| crossing(way, &a.midpoint(b), &(b - a))).collect()
}

fn lines(way: &Point, locations: &[Point]) -> Vec<Number> {
    let of_pair = |(a, b): (&Point, &Point)| {
        let side = b - a;
        [crossing(way, a, &perpendicular(&side)), crossing(way, a, &side), crossing(way, b, &side)]
    };
    pairs(locations)
        .flat_map(of_pair)
        .chain(locations.iter().map(|point| crossing(way, point, way)))
        .flatten()
        .collect()
}

fn circles(way: &Point, locations: &[Point]) -> Vec<Number> {
    let (locations, length) = (&locations[..locations.len().min(MAX_LOCATIONS)], way.dot(way));
    let mut circles = Vec::new();
    for (a, b) in pairs(locations) {
        let gap = a.distance_squared(b);
        circles.extend(locations.iter().map(|center| (center.clone(), gap.clone())));
        let centers = locations.iter().take_while(|c| *c != a).filter_map(|c| circumcenter(a, b, c));
        circles.extend(centers.chain([a.midpoint(b)]).map(|center| (center.clone(), center.distance_squared(a))));
    }
    let crossings = |(center, radius_squared): (Point, Number)| {
        let nearest = center.dot(way) / &length;
        let square = &nearest * &nearest - (center.dot(&center) - radius_squared) / &length;
        // Other roots are slow to find, and seldom in a small field.
        let (top, bottom) = square.parts().filter(|&(top, _)| top > 0)?;
        let product = top.checked_mul(bottom)?;
        let is_square = |whole: i64| whole.isqrt().pow(2) == whole;
        [1, 2, 3, 5, 6, 7, 10, 13, 15].iter().find(|&free| product % free == 0 && is_square(product / free))?;
        square.sqrt().map(|root| [&nearest - &root, &nearest + root])
    };
    circles.into_iter().filter_map(crossings).flatten().collect()
}
