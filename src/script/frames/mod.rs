//! The frames in which a user's algorithm or goal is asked.
//!
//! A frame is a similarity that fixes the origin, applied to the scene before the call. Only those
//! that keep the agreement are tried.

mod description;
mod reading;

use std::collections::BTreeSet;
use std::ops::Bound::Excluded;
use std::sync::OnceLock;

pub(crate) use description::Frame;
pub(crate) use reading::{Aspects, Read, Reading, Spot, joint};

use crate::error::Result;
use crate::geometry::{Agreement, Number, Point, Similarity};

/// Enough for a comparison of the coordinates of every two of 16 robots.
const MAX_DIRECTIONS: usize = 1024;
const MAX_SCALES: usize = 32;

/// They take the point (1, 0) to each of these places, with and without a reflection.
fn standard_frames() -> &'static [Similarity] {
    static FRAMES: OnceLock<Vec<Similarity>> = OnceLock::new();
    FRAMES.get_or_init(|| {
        let tiny = Point::new(-12, -5) / Number::integer(13_000);
        let places = [(1, 0), (0, 1), (-1, 0), (0, -1), (600, 800)].map(|(x, y)| Point::new(x, y));
        let both_hands = |place: Point| [false, true].map(|mirrored| Similarity::linear(place.clone(), mirrored));
        places.into_iter().chain([tiny]).flat_map(both_hands).collect()
    })
}

/// The two frames of this scale in which y points the true way.
fn upright_frames(scale: &Number) -> [Similarity; 2] {
    [(scale.clone(), false), (-scale, true)].map(|(x, mirrored)| Similarity::linear(Point::new(x, 0), mirrored))
}

pub(crate) struct Trial<T> {
    pub frame: Similarity,
    pub answer: T,
    pub reading: Reading,
}

impl<T> Trial<T> {
    /// Whether the call would go the same way in that frame.
    fn covers(&self, frame: &Similarity) -> bool {
        let read = |aspect| self.reading.aspects.has(aspect);
        let (own, other) = (&self.frame.factor, &frame.factor);
        let has_same_axes =
            || frame.mirrored == self.frame.mirrored && own.cross(other).is_zero() && own.dot(other).is_positive();
        *frame == self.frame
            || !((read(Aspects::AXES) && !has_same_axes())
                || (read(Aspects::HANDEDNESS) && frame.mirrored != self.frame.mirrored)
                || (read(Aspects::UNIT) && frame.scale_squared() != self.frame.scale_squared()))
    }
}

/// The calls on one scene.
pub(crate) struct Trials<'a, T> {
    ask: &'a dyn Fn(&Similarity) -> Result<(T, Reading)>,
    agreement: Agreement,
    pub done: Vec<Trial<T>>,
}

impl<'a, T> Trials<'a, T> {
    pub fn new(ask: &'a dyn Fn(&Similarity) -> Result<(T, Reading)>, agreement: Agreement) -> Self {
        Self { ask, agreement, done: Vec::new() }
    }

    pub fn aspects(&self) -> Aspects {
        self.done.iter().map(|trial| trial.reading.aspects).collect()
    }

    pub fn reads(&self) -> impl Iterator<Item = &Read> {
        self.done.iter().flat_map(|trial| &trial.reading.reads)
    }

    fn try_frame(&mut self, frame: Similarity) -> Result<()> {
        if self.agreement.is_kept_by(&frame) && !self.done.iter().any(|trial| trial.covers(&frame)) {
            let (answer, reading) = (self.ask)(&frame)?;
            self.done.push(Trial { frame, answer, reading });
        }
        Ok(())
    }

    pub fn try_standard_frames(&mut self) -> Result<()> {
        if self.agreement >= Agreement::Axis {
            let scales = [Number::ONE, Number::integer(1000), Number::new(1, 1000)];
            return scales.iter().flat_map(upright_frames).try_for_each(|frame| self.try_frame(frame));
        }
        standard_frames().iter().cloned().try_for_each(|frame| self.try_frame(frame))
    }

    /// Tries each direction at which a comparison ties, and one between every two, in both mirror
    /// images. Returns whether that covered every way to lay the axes.
    pub fn try_every_direction(&mut self) -> Result<bool> {
        if self.agreement >= Agreement::Axis {
            return upright_frames(&Number::ONE).into_iter().try_for_each(|frame| self.try_frame(frame)).map(|()| true);
        }
        for mirrored in [false, true] {
            if mirrored && self.agreement == Agreement::Chirality {
                break;
            }
            let (mut ties, mut tried) = (BTreeSet::from([Number::ZERO]), BTreeSet::new());
            let mut seen = 0;
            loop {
                for trial in self.done[seen..].iter().filter(|trial| trial.frame.mirrored == mirrored) {
                    tried.insert(angle_of(&trial.frame.factor));
                    let turned = trial.reading.turns.iter().map(|turn| turn.times(&trial.frame.factor));
                    ties.extend(turned.flat_map(|tie| [angle_of(&tie), angle_of(&(Point::ORIGIN - tie))]));
                }
                seen = self.done.len();
                let middles = gaps(&ties, &tried, &FULL_TURN).map(|(low, high)| (low + high) / Number::integer(2));
                let untried: Vec<Number> = ties.difference(&tried).cloned().chain(middles).collect();
                if untried.is_empty() {
                    break;
                }
                if tried.len() + untried.len() > MAX_DIRECTIONS || self.reads().any(|read| read.is_opaque) {
                    return Ok(false);
                }
                for angle in untried {
                    self.try_frame(Similarity::linear(direction_at(&angle), mirrored))?;
                    tried.insert(angle);
                }
            }
        }
        Ok(!self.reads().any(|read| read.is_opaque))
    }

    /// Tries the scales at which a comparison ties, where a rational frame has them, and one between
    /// every two. A call that fails at such a scale gives no answer.
    pub fn try_telling_scales(&mut self) {
        let (mut ties, mut tried) = (BTreeSet::from([Number::ZERO]), BTreeSet::from([Number::ZERO]));
        let mut budget = MAX_SCALES;
        while budget > 0 {
            for trial in &self.done {
                let scale = trial.frame.scale_squared();
                ties.extend(trial.reading.scalings.iter().map(|scaling| scaling * &scale));
                tried.insert(scale);
            }
            let beyond = ties.last().into_iter().chain(tried.last()).cloned().sum::<Number>() * Number::integer(4);
            let between = gaps(&ties, &tried, &beyond).filter_map(|(low, high)| square_between(low, high));
            let untried: Vec<Number> = ties.difference(&tried).cloned().chain(between).take(budget).collect();
            budget = if untried.is_empty() { 0 } else { budget - untried.len() };
            for scale in untried {
                let frames = vector_of_squared_length(&scale).map(|factor| match self.agreement {
                    Agreement::Axis if factor.y.is_zero() => upright_frames(&factor.x),
                    _ => [false, true].map(|mirrored| Similarity::linear(factor.clone(), mirrored)),
                });
                for frame in frames.into_iter().flatten() {
                    self.try_frame(frame).ok();
                }
                tried.insert(scale);
            }
        }
    }
}

/// The open intervals between the ties, and from the last to `end`, in which nothing was tried.
fn gaps<'a>(
    ties: &'a BTreeSet<Number>,
    tried: &'a BTreeSet<Number>,
    end: &'a Number,
) -> impl Iterator<Item = (&'a Number, &'a Number)> {
    let intervals = ties.iter().zip(ties.iter().skip(1).chain([end]));
    intervals.filter(|&(low, high)| tried.range((Excluded(low), Excluded(high))).next().is_none())
}

/// Angles are measured along the square |x| + |y| = 1, one for each side, which keeps them rational.
static FULL_TURN: Number = Number::integer(4);

fn angle_of(direction: &Point) -> Number {
    let (mut direction, mut sides) = (direction.clone(), 0);
    while sides < 3 && !(direction.x.is_positive() && direction.y >= Number::ZERO) {
        (direction, sides) = (direction.times(&Point::new(0, -1)), sides + 1);
    }
    Number::integer(sides) + &direction.y / (&direction.x + &direction.y)
}

fn direction_at(angle: &Number) -> Point {
    let along = angle - angle.floor();
    let first_side = Point::new(Number::ONE - &along, along);
    (0..angle.floor().to_i64().unwrap_or(0)).fold(first_side, |direction, _| direction.times(&Point::new(0, 1)))
}

/// The square of a plain number, strictly between the two.
fn square_between(low: &Number, high: &Number) -> Option<Number> {
    let (mut below, mut above, two) = (Number::ZERO, None::<Number>, Number::integer(2));
    for _ in 0..256 {
        let root = above.as_ref().map_or_else(|| (&below * &two).max(Number::ONE), |above| (&below + above) / &two);
        match &root * &root {
            square if square <= *low => below = root,
            square if square >= *high => above = Some(root),
            square => return Some(square),
        }
    }
    None
}

fn vector_of_squared_length(squared: &Number) -> Option<Point> {
    // The root of an irrational could leave the view's field.
    let big = Some(squared).filter(|squared| squared.is_rational())?.to_big();
    let (whole, bottom) = (big.numer() * big.denom(), Number::from_big(big.denom().clone().into()));
    (0..=1024i64).take_while(|y| whole >= (2 * y * y).into()).find_map(|y| {
        let x = Number::from_big((&whole - y * y).into()).rational_sqrt()?;
        Some(Point::new(x, y) / &bottom)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{points, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn an_angle_gives_its_direction_back(points in points(1..2)) {
            prop_assume!(points[0] != Point::ORIGIN);
            let direction = direction_at(&angle_of(&points[0]));
            prop_assert!(direction.cross(&points[0]).is_zero() && direction.dot(&points[0]).is_positive());
        }

        #[test]
        fn a_squared_length_gives_a_vector_back(points in points(1..2)) {
            let squared = points[0].dot(&points[0]);
            prop_assert_eq!(vector_of_squared_length(&squared).map(|vector| vector.dot(&vector)), Some(squared));
        }
    }
}
