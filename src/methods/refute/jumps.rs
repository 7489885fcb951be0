//! Where a Byzantine robot goes, besides the occupied locations.

use super::draw::Draw;
use super::is_in_small_field;
use super::shapes::polygon;
use super::stops::circumcenter;
use crate::geometry::{Circle, Number, Point, mean};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Jumps {
    /// In line with two locations: between them at the multiples of one over this, or as far beyond.
    InLine(i64),
    /// To a corner of the regular polygon that has two locations as a side, a diagonal, or its centre and a corner.
    Polygon(usize),
    /// To the fourth corner of a parallelogram or an isosceles trapezium, which also continues any regular polygon.
    FourthCorner,
    Centers,
    /// This share of the distance between two locations away from one of them.
    Near(Number),
    /// As far from two locations as they are apart, over this.
    Far(Number),
    /// To this point, or its mirror image, when two locations are at (0, 0) and (1, 0).
    At(Point),
    /// This much off the corner of an equilateral triangle or a square, or off a midpoint.
    Beside(Number),
}

impl Jumps {
    /// One of each kind, for exhaustive searches.
    pub fn series() -> Vec<Self> {
        let tiny = |digits| Number::new(1, 10i64.pow(digits));
        let mut series = vec![Self::InLine(2), Self::Polygon(3), Self::FourthCorner, Self::Polygon(4), Self::Centers];
        series.extend([2, 7].into_iter().flat_map(|digits| [Self::Near(tiny(digits)), Self::Far(tiny(digits))]));
        series.extend([Self::InLine(3), Self::At(Point::new(3, 5) / Number::integer(11)), Self::Beside(tiny(4))]);
        series.extend([Self::Polygon(6), Self::Polygon(5)]);
        series
    }

    pub fn drawn(draw: &mut Draw) -> Self {
        match draw.below(14) {
            0 | 1 => Self::InLine(2 + draw.mostly_small(8) as i64),
            2..=4 => Self::Polygon(3 + draw.mostly_small(10)),
            5..=7 => Self::FourthCorner,
            8 => Self::Centers,
            9 => Self::Near(draw.tiny()),
            10 => Self::Far(draw.tiny()),
            11 | 12 => Self::At(draw.point(30) / Number::integer(draw.between(4, 23))),
            _ => Self::Beside(draw.tiny()),
        }
    }

    /// With its place in a list of them.
    pub fn description(&self) -> (u8, &'static str) {
        match self {
            Self::InLine(_) => (0, "in line with other robots"),
            Self::Polygon(_) | Self::FourthCorner => (1, "to corners of regular polygons and parallelograms"),
            Self::Centers => (2, "to centres"),
            Self::Beside(_) => (3, "just beside symmetric points"),
            Self::Near(_) => (4, "very near"),
            Self::Far(_) => (5, "very far"),
            Self::At(_) => (6, "to general positions"),
        }
    }

    /// Every destination among these locations. One location alone has no unit, so any will do.
    pub fn among(&self, occupied: &[&Point]) -> Vec<Point> {
        if let [only] = occupied {
            return vec![*only + Point::new(1, 0)];
        }
        let (mut all, thirds) =
            (Vec::new(), if matches!(self, Self::FourthCorner | Self::Centers) { occupied.len() } else { 1 });
        for (a, b) in occupied.iter().flat_map(|a| occupied.iter().filter(move |b| a != *b).map(move |b| (a, b))) {
            all.extend(occupied[..thirds].iter().flat_map(|c| self.from([a, b, c], occupied)));
        }
        all.sort();
        all.dedup();
        all
    }

    /// The destinations that three of the locations give. The first two differ.
    pub fn from(&self, [a, b, c]: [&Point; 3], occupied: &[&Point]) -> Vec<Point> {
        let (side, one) = (b - a, Point::new(1, 0));
        let relative = match self {
            Self::InLine(parts) => (1..*parts)
                .flat_map(|part| [Number::new(part, *parts), Number::new(*parts, part)])
                .map(|along| Point::new(along, 0))
                .collect(),
            Self::Polygon(corners) => {
                let polygon = polygon(*corners);
                if !is_in_small_field(occupied.iter().copied().chain(polygon)) {
                    return Vec::new();
                }
                let next_corner = &one + &polygon[1];
                let mut relative = vec![polygon[1].clone(), one.over(&next_corner), next_corner];
                relative.sort();
                relative.dedup();
                relative
            }
            Self::FourthCorner => return vec![b + c - a, b - (c - a).over(&side).conjugate().times(&side)],
            Self::Centers => {
                let others = || occupied.iter().copied().filter(|&point| point != c);
                let centers = [mean([a, b, c]), circumcenter(a, b, c), mean(others())];
                return centers.into_iter().flatten().chain([Circle::enclosing(others()).center]).collect();
            }
            Self::Near(gap) => vec![&one * gap, Point::new(-1, 2) * gap],
            Self::Far(gap) => vec![&one / gap, Point::new(-1, 2) / gap],
            Self::At(point) => vec![point.clone()],
            Self::Beside(gap) => {
                let (half, height) = (Number::new(1, 2), (&polygon(3)[1].y / gap).floor() * gap);
                vec![Point::new(half.clone(), height), Point::new(half, gap.clone()), Point::new(0, Number::ONE + gap)]
            }
        };
        relative
            .iter()
            .flat_map(|point| [point.clone(), point.conjugate()])
            .map(|point| a + side.times(&point))
            .collect()
    }
}
