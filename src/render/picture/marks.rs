//! A drawing as plain marks, which SVG and TikZ both write out. Units are points, and y runs down.

use std::ops::{Add, Mul, Sub};

use super::font::Font;
use crate::model::Color;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Spot {
    pub x: f64,
    pub y: f64,
}

pub(super) fn spot(x: f64, y: f64) -> Spot {
    Spot { x, y }
}

impl Spot {
    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The point `distance` from here in the direction of `other`.
    pub fn towards(self, other: Self, distance: f64) -> Self {
        self + (other - self) * (distance / (other - self).length().max(1e-9))
    }

    pub fn turned_left(self) -> Self {
        spot(self.y, -self.x)
    }
}

impl Add for Spot {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        spot(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Spot {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Spot {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        spot(self.x * factor, self.y * factor)
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub center: Spot,
    pub size: Spot,
}

impl Area {
    pub fn around(spots: impl Iterator<Item = Spot> + Clone) -> Self {
        let corner = |pick: fn(f64, f64) -> f64| {
            spots.clone().reduce(|a, b| spot(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
        };
        let (low, high) = (corner(f64::min), corner(f64::max));
        Self { center: (low + high) * 0.5, size: high - low }
    }

    pub fn corner(self) -> Spot {
        self.center - self.size * 0.5
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { size: self.size + spot(margin, margin) * 2.0, ..self }
    }

    pub fn holds(self, spot: Spot) -> bool {
        self.overlaps(Self { center: spot, size: Spot::default() })
    }

    /// Touching is not overlapping.
    pub fn overlaps(self, other: Self) -> bool {
        let (apart, reach) = (self.center - other.center, (self.size + other.size) * 0.5);
        apart.x.abs() < reach.x - 0.01 && apart.y.abs() < reach.y - 0.01
    }

    /// Moved as little as it takes to lie inside `outer`, if it is small enough.
    pub fn moved_into(self, outer: Self) -> Option<Self> {
        let (play, off) = ((outer.size - self.size) * 0.5, self.center - outer.center);
        let center = || outer.center + spot(off.x.clamp(-play.x, play.x), off.y.clamp(-play.y, play.y));
        (play.x >= 0.0 && play.y >= 0.0).then(|| Self { center: center(), ..self })
    }
}

/// A quadratic Bézier curve.
#[derive(Clone, Copy)]
pub(super) struct Curve {
    pub from: Spot,
    pub control: Spot,
    pub to: Spot,
}

impl Curve {
    pub fn straight(from: Spot, to: Spot) -> Self {
        Self { from, control: (from + to) * 0.5, to }
    }

    fn blend(self, first: f64, second: f64) -> Spot {
        let mix = |a: Spot, b: Spot, share: f64| a + (b - a) * share;
        mix(mix(self.from, self.control, first), mix(self.control, self.to, first), second)
    }

    pub fn at(self, share: f64) -> Spot {
        self.blend(share, share)
    }

    pub fn part(self, start: f64, end: f64) -> Self {
        Self { from: self.at(start), control: self.blend(start, end), to: self.at(end) }
    }

    /// Shares of the way, about a point apart.
    pub fn shares(self) -> impl DoubleEndedIterator<Item = f64> + Clone {
        let count = ((self.control - self.from).length() + (self.to - self.control).length()).clamp(8.0, 600.0) as u32;
        (0..=count).map(move |index| f64::from(index) / f64::from(count))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::render) struct Ink(u32);

impl Ink {
    pub const BLACK: Self = Self(0x111111);
    pub const GREY: Self = Self(0x666666);
    pub const FAINT: Self = Self(0xbbbbbb);
    pub const PALE: Self = Self(0xd9d9d9);
    pub const WHITE: Self = Self(0xffffff);
    /// Okabe and Ito's vermilion. Whatever it marks is also drawn thicker.
    pub const ACCENT: Self = Self(0xd55e00);
    /// Their blue. Whatever it marks is also dashed.
    pub const BLUE: Self = Self(0x0072b2);
    pub const GREEN: Self = Self(0x009e73);
    pub const PALE_BLUE: Self = Self(0xc4e2f7);
    pub const PALE_ORANGE: Self = Self(0xfdeccd);

    pub fn digits(self) -> String {
        format!("{:06X}", self.0)
    }

    pub fn hex(self) -> String {
        format!("#{}", self.digits())
    }
}

/// Tints of Okabe and Ito's colours. A light's number is always written beside it as well.
pub(in crate::render) fn light(color: Color) -> Ink {
    Ink([0xffffff, 0x8fcdf0, 0xf2c14e, 0x7fd1b9, 0xe3b1cd, 0xf5ee8c, 0xeea273, 0x80a8d0][usize::from(color.0) % 8])
}

#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub fill: Option<Ink>,
    pub stroke: Option<Ink>,
    pub width: f64,
    pub dashed: bool,
}

impl Style {
    pub fn line(ink: Ink, width: f64) -> Self {
        Self { stroke: Some(ink), width, ..Self::default() }
    }

    pub fn solid(ink: Ink) -> Self {
        Self::default().filled(ink)
    }

    pub fn filled(self, ink: Ink) -> Self {
        Self { fill: Some(ink), ..self }
    }

    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

#[derive(Clone)]
pub(super) enum Mark {
    Circle {
        center: Spot,
        radius: f64,
        style: Style,
    },
    Border {
        area: Area,
        style: Style,
    },
    Polygon {
        corners: Vec<Spot>,
        style: Style,
    },
    Curve {
        curve: Curve,
        style: Style,
    },
    /// `at` is at the middle of the text's height.
    Text {
        at: Spot,
        text: String,
        font: Font,
    },
    Group {
        shift: Spot,
        marks: Vec<Mark>,
    },
    /// What the player moves as one from frame to frame.
    Robot {
        index: usize,
        center: Spot,
        marks: Vec<Mark>,
    },
}

/// The radius of a frame's corners.
pub(super) const ROUNDING: f64 = 4.0;

impl Mark {
    pub fn text(at: Spot, text: impl ToString, font: Font) -> Self {
        Self::Text { at, text: text.to_string(), font }
    }

    pub fn line(from: Spot, to: Spot, style: Style) -> Self {
        Self::Curve { curve: Curve::straight(from, to), style }
    }

    /// `arms` lead from the centre to the corners.
    pub fn polygon(center: Spot, arms: &[(f64, f64)], style: Style) -> Self {
        Self::Polygon { corners: arms.iter().map(|&(x, y)| center + spot(x, y)).collect(), style }
    }

    pub fn dot(center: Spot, radius: f64, ink: Ink) -> Self {
        Self::Circle { center, radius, style: Style::solid(ink) }
    }
}

pub(super) struct Figure {
    pub size: Spot,
    pub marks: Vec<Mark>,
}

/// A length with one decimal at most, the same on every machine.
pub(super) fn rounded(length: f64) -> f64 {
    (length * 10.0).round() / 10.0 + 0.0
}
