//! Which robots share a location, and what the algorithm may do there wherever the locations are.

use std::sync::Arc;

use fxhash::FxHashMap;

use crate::error::{Error, Result};
use crate::geometry::{Number, Point};
use crate::model::{
    BlindAnswer, Color, Configuration, Course, Courses, Detail, Ending, Goal, MAX_ROBOTS, Model, Plan, Robot, RobotSet,
    Role, Toss, View, certain,
};

/// A blind run takes about as long as this many transitions.
pub const RUN_COST: u64 = 24;

/// The slots at which a tower begins, and each slot's [`Robot::label`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TowerPattern {
    pub bases: RobotSet,
    pub labels: [u8; MAX_ROBOTS],
}

impl TowerPattern {
    pub fn tower_of(&self, slot: usize) -> usize {
        (self.bases & RobotSet::first(slot + 1)).len() - 1
    }

    pub fn example(&self, robots: usize) -> Configuration {
        (0..robots).map(|slot| Robot::labelled(example_point(self.tower_of(slot)), self.labels[slot])).collect()
    }
}

/// Towers stand on a parabola, where none is in the convex hull of others.
pub fn example_point(tower: usize) -> Point {
    Point::new(tower as i64, (tower * tower) as i64)
}

/// An ending at a tower, by its number. A tower past the last is a new point.
pub type Arrival = Ending<u8>;

/// Their probabilities are zero unless values are asked for, since nothing else reads them and sums of zeros are cheap.
type Plans = Arc<[Plan<Arrival>]>;

/// What all the states of one pattern share.
pub struct Table {
    pub example: Configuration,
    pub live: RobotSet,
    pub correct: RobotSet,
    /// The goal is reached if one of these sets has every correct robot.
    meetings: Vec<RobotSet>,
    /// By slot. Empty until a state of the pattern needs its transitions.
    pub plans: Vec<Plans>,
}

impl Table {
    pub fn new(pattern: &TowerPattern, model: &Model) -> Self {
        let example = pattern.example(model.robots);
        let meetings = match model.goal {
            Goal::BuiltIn(kind) => vec![kind.gathered(&example.towers())],
            Goal::Own(_) => Vec::new(),
            // Robots at one location are close at any scale.
            _ => example.towers().iter().map(|tower| tower.robots).collect(),
        };
        Self { live: example.live(), correct: example.with_role(Role::Correct), meetings, plans: Vec::new(), example }
    }

    pub fn is_goal(&self, correct: RobotSet) -> bool {
        self.meetings.iter().any(|&meeting| correct.is_subset(meeting))
    }
}

/// Puts each view to the algorithm once.
#[derive(Default)]
pub struct Planner {
    /// Whether to refuse an answer that may include more than the real one.
    pub needs_exact: bool,
    answers: FxHashMap<View, BlindAnswer>,
    pub work: u64,
}

impl Planner {
    /// Each slot's plans. The error is a sentence that says what prevents a proof.
    pub fn plans(&mut self, pattern: &TowerPattern, example: &Configuration, model: &Model) -> Result<Vec<Plans>> {
        let mut plans: Vec<Plans> = Vec::new();
        for (slot, robot) in example.iter().enumerate() {
            plans.push(match robot.role {
                _ if slot > 0 && example[slot - 1] == *robot => plans[slot - 1].clone(),
                Role::Correct => self.of_correct_robot(example, slot, model)?,
                Role::Crashed | Role::Byzantine => Arc::new([]),
            });
        }
        let byzantine = example.with_role(Role::Byzantine);
        let towers = 0..(pattern.bases.len() + byzantine.len()) as u8;
        let endings = towers
            .flat_map(|tower| (0..model.sensing.colors).map(move |color| Ending { stop: tower, color: Color(color) }));
        // Without coins, picking before them and after them is the same.
        let anywhere: Plans = if plans.iter().flat_map(|plans| &plans[..]).any(|plan| plan.len() > 1) {
            endings.map(|ending| certain(vec![ending])).collect()
        } else {
            Arc::new([certain(endings.collect())])
        };
        byzantine.iter().for_each(|slot| plans[slot] = anywhere.clone());
        Ok(plans)
    }

    fn of_correct_robot(&mut self, example: &Configuration, slot: usize, model: &Model) -> Result<Plans> {
        let view = model.sensing.view(example, slot);
        if !self.answers.contains_key(&view) {
            let answer = BlindAnswer::to(&view, &*model.algorithm, Detail::Ends)?;
            self.work += answer.runs as u64 * RUN_COST;
            self.answers.insert(view.clone(), answer);
        }
        let answer = &self.answers[&view];
        if self.needs_exact && !answer.is_exact {
            return Err(Error::new("The algorithm's answer depends on distances."));
        }
        let arrival = |course: &Arc<Course>| {
            Some(Ending { stop: course.location()? as u8, color: course.color.unwrap_or(example[slot].color) })
        };
        let toss = |(probability, courses): &(Number, Courses)| Toss {
            probability: if self.needs_exact { probability.clone() } else { Number::ZERO },
            picks: courses.iter().filter_map(arrival).collect(),
        };
        Ok(answer.lotteries.iter().map(|lottery| lottery.iter().map(toss).collect()).collect())
    }
}
