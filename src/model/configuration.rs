//! Robots, configurations and their towers.

use std::fmt;
use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{MAX_ROBOTS, Moment, RobotSet};
use crate::geometry::{Point, Similarity};
use crate::keyword::keywords;

keywords! {
    /// How a robot behaves.
    pub enum Role {
        /// follows the algorithm
        Correct = "correct",
        /// never moves again
        Crashed = "crashed",
        /// moves as the adversary likes
        Byzantine = "byzantine",
    }
}

#[expect(clippy::derivable_impls, reason = "the macro takes no attribute on a variant")]
impl Default for Role {
    fn default() -> Self {
        Self::Correct
    }
}

/// The colour of a robot's light, from 0. Without lights every robot has colour 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Color(pub u8);

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The state of one robot.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Robot {
    pub at: Point,
    pub role: Role,
    pub color: Color,
}

impl Robot {
    /// All that tells this robot from another at the same location, as one byte.
    pub(crate) fn label(&self) -> u8 {
        Self::label_of(self.role, self.color)
    }

    pub(crate) fn label_of(role: Role, color: Color) -> u8 {
        (role as u8) << 4 | color.0
    }

    pub(crate) fn labelled(at: Point, label: u8) -> Self {
        let role = [Role::Correct, Role::Crashed, Role::Byzantine][usize::from(label >> 4)];
        Self { at, role, color: Color(label & 15) }
    }
}

/// Every robot, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Configuration(pub Vec<Robot>);

impl Configuration {
    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.iter().map(|robot| &robot.at)
    }

    pub fn correct_points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.iter().filter(|robot| robot.role == Role::Correct).map(|robot| &robot.at)
    }

    pub fn with_role(&self, role: Role) -> RobotSet {
        (0..self.len()).filter(|&index| self[index].role == role).collect()
    }

    pub fn live(&self) -> RobotSet {
        RobotSet::first(self.len()) - self.with_role(Role::Crashed)
    }

    pub fn towers(&self) -> Towers<'_> {
        Towers::of(self.points())
    }

    pub fn transformed(&self, map: &Similarity) -> Self {
        self.iter().map(|robot| Robot { at: map.apply(&robot.at), ..*robot }).collect()
    }

    pub fn with_crashed(mut self, crashed: RobotSet) -> Moment {
        crashed.iter().for_each(|robot| self[robot].role = Role::Crashed);
        self.into()
    }

    pub fn is_occupied(&self, point: &Point) -> bool {
        self.points().any(|at| at == point)
    }

    pub fn recolored(&self, colors: &[Color]) -> Self {
        self.iter().zip(colors).map(|(robot, &color)| Robot { color, ..robot.clone() }).collect()
    }
}

impl Deref for Configuration {
    type Target = [Robot];

    fn deref(&self) -> &[Robot] {
        &self.0
    }
}

impl DerefMut for Configuration {
    fn deref_mut(&mut self) -> &mut [Robot] {
        &mut self.0
    }
}

impl FromIterator<Robot> for Configuration {
    fn from_iter<I: IntoIterator<Item = Robot>>(robots: I) -> Self {
        Self(robots.into_iter().collect())
    }
}

/// The robots at one location.
pub(crate) struct Tower<'a> {
    pub at: &'a Point,
    pub robots: RobotSet,
}

/// The occupied locations with their true multiplicities, in order of first robot.
pub(crate) struct Towers<'a>(SmallVec<[Tower<'a>; MAX_ROBOTS]>);

impl<'a> Towers<'a> {
    pub fn of(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let mut towers: SmallVec<[Tower<'a>; MAX_ROBOTS]> = SmallVec::new();
        for (index, at) in points.into_iter().enumerate() {
            match towers.iter_mut().find(|tower| tower.at == at) {
                Some(tower) => tower.robots = tower.robots | RobotSet::only(index),
                None => towers.push(Tower { at, robots: RobotSet::only(index) }),
            }
        }
        Self(towers)
    }

    pub fn valence(&self) -> usize {
        self.0.len()
    }

    pub fn locations(&self) -> impl Iterator<Item = &'a Point> + Clone {
        self.0.iter().map(|tower| tower.at)
    }

    pub fn heights(&self) -> SmallVec<[usize; MAX_ROBOTS]> {
        self.0.iter().map(|tower| tower.robots.len()).collect()
    }

    pub fn max_multiplicity(&self) -> usize {
        self.0.iter().map(|tower| tower.robots.len()).max().unwrap_or(0)
    }

    /// The towers of largest multiplicity.
    pub fn tops(&self) -> impl Iterator<Item = &Tower<'a>> {
        let height = self.max_multiplicity();
        self.0.iter().filter(move |tower| tower.robots.len() == height)
    }

    /// How many tops there are, if they hold two robots or more.
    pub fn castles(&self) -> usize {
        if self.max_multiplicity() >= 2 { self.tops().count() } else { 0 }
    }
}

impl<'a> Deref for Towers<'a> {
    type Target = [Tower<'a>];

    fn deref(&self) -> &[Tower<'a>] {
        &self.0
    }
}
