//! What a robot sees.

use std::fmt;

use super::{Color, Configuration, MAX_COLORS, RobotSet};
use crate::geometry::{Agreement, Point, Similarity, mean, nearest_to};
use crate::keyword::keywords;
use crate::text::joined;

keywords! {
    pub(crate) enum Multiplicity {
        /// every count is 1
        None = "none",
        /// counts are capped at 2
        Weak = "weak" | "global-weak",
        /// counts are exact
        Strong = "strong" | "global-strong",
        /// as weak at the robot's own location, 1 elsewhere
        LocalWeak = "local-weak",
        /// as strong at the robot's own location, 1 elsewhere
        LocalStrong = "local-strong",
    }
}

impl Multiplicity {
    fn count(self, robots: usize, own_location: bool) -> usize {
        match (self, own_location) {
            (Self::Strong, _) | (Self::LocalStrong, true) => robots,
            (Self::Weak, _) | (Self::LocalWeak, true) => robots.min(2),
            _ => robots.min(1),
        }
    }
}

keywords! {
    pub(crate) enum Lights {
        /// a robot sees every colour
        Full = "full",
        /// a robot sees only the others' colours
        External = "external",
        /// a robot sees only its own colour
        Internal = "internal",
    }
}

/// For each colour, how many lights of it are seen.
pub(crate) type ColorCounts = [u8; MAX_COLORS];

/// What robots can sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sensing {
    pub multiplicity: Multiplicity,
    pub lights: Lights,
    pub colors: u8,
    pub agreement: Agreement,
}

impl Sensing {
    pub fn view(self, configuration: &Configuration, robot: usize) -> View {
        let lit = match self.lights {
            _ if self.colors == 1 => RobotSet::EMPTY,
            Lights::Full => RobotSet::first(configuration.len()),
            Lights::External => RobotSet::first(configuration.len()) - RobotSet::only(robot),
            Lights::Internal => RobotSet::EMPTY,
        };
        let towers = configuration.towers();
        let locations = towers.iter().map(|tower| {
            let seen = |robots: usize| self.multiplicity.count(robots, tower.robots.contains(robot)) as u8;
            let mut colors = ColorCounts::default();
            for other in (tower.robots & lit).iter() {
                let count = &mut colors[usize::from(configuration[other].color.0)];
                *count = seen(usize::from(*count) + 1);
            }
            Location { at: tower.at.clone(), count: seen(tower.robots.len()), colors }
        });
        View {
            locations: locations.collect(),
            own: towers.iter().take_while(|tower| !tower.robots.contains(robot)).count(),
            color: (self.lights != Lights::External || self.colors == 1).then_some(configuration[robot].color),
        }
    }
}

/// An occupied location, as a robot sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(crate) at: Point,
    pub(crate) count: u8,
    pub(crate) colors: ColorCounts,
}

impl Location {
    /// Where it is.
    pub fn at(&self) -> &Point {
        &self.at
    }

    /// How many robots are there, as far as multiplicity detection tells.
    pub fn count(&self) -> usize {
        self.count.into()
    }

    /// The lights seen there, in rising order. A colour repeats as far as multiplicity detection
    /// tells. Empty without lights.
    pub fn colors(&self) -> impl Iterator<Item = Color> {
        (0..).zip(self.colors).flat_map(|(color, count)| std::iter::repeat_n(Color(color), count.into()))
    }
}

/// What an activated robot sees: the occupied locations, and which is its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct View {
    pub(crate) locations: Vec<Location>,
    pub(crate) own: usize,
    pub(crate) color: Option<Color>,
}

impl View {
    /// The robot's own position.
    pub fn me(&self) -> &Point {
        &self.locations[self.own].at
    }

    /// The robot's own colour, unless lights are `external`.
    pub fn color(&self) -> Option<Color> {
        self.color
    }

    /// Every occupied location, the robot's own included.
    pub fn locations(&self) -> &[Location] {
        &self.locations
    }

    /// The position of every occupied location.
    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.locations.iter().map(Location::at)
    }

    /// The occupied locations other than the robot's own.
    pub fn others(&self) -> impl Iterator<Item = &Point> + Clone {
        self.points().enumerate().filter(|&(index, _)| index != self.own).map(|(_, point)| point)
    }

    /// The number of occupied locations.
    pub fn valence(&self) -> usize {
        self.locations.len()
    }

    /// The largest count in the view.
    pub fn max_count(&self) -> usize {
        self.locations.iter().map(Location::count).max().unwrap_or(1)
    }

    /// The locations with the largest count.
    pub fn tops(&self) -> impl Iterator<Item = &Point> + Clone {
        let max_count = self.max_count();
        self.locations.iter().filter(move |location| location.count() == max_count).map(Location::at)
    }

    /// The candidates that are nearest to the robot.
    pub fn nearest<'a>(&self, candidates: impl IntoIterator<Item = &'a Point>) -> impl Iterator<Item = &'a Point> {
        nearest_to(self.me(), candidates).into_iter()
    }

    /// The mean of the locations, weighted by their counts.
    pub fn barycenter(&self) -> Point {
        mean(self.positions()).unwrap_or_else(|| self.me().clone())
    }

    /// Each location, as often as its count.
    pub(crate) fn positions(&self) -> impl Iterator<Item = &Point> {
        self.locations.iter().flat_map(|location| std::iter::repeat_n(&location.at, location.count()))
    }

    /// The sum of the counts at the locations that pass the test.
    pub(crate) fn count_where(&self, test: impl Fn(&Point) -> bool) -> usize {
        self.locations.iter().filter(|location| test(&location.at)).map(Location::count).sum()
    }

    pub(crate) fn transformed(&self, map: &Similarity) -> Self {
        let moved = self.locations.iter().map(|location| Location { at: map.apply(&location.at), ..*location });
        Self { locations: moved.collect(), ..*self }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.at)?;
        if self.count > 1 {
            write!(f, "×{}", self.count)?;
        }
        match self.colors().next() {
            Some(_) => write!(f, " lit {}", joined(self.colors(), ",")),
            None => Ok(()),
        }
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "me at {}", self.locations[self.own])?;
        let mut others = self.locations.iter().filter(|location| location.at() != self.me()).peekable();
        match others.peek() {
            Some(_) => write!(f, "; others at {}", joined(others, ", ")),
            None => Ok(()),
        }
    }
}
