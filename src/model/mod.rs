//! The model: configurations, views, schedulers, faults, movement and goals. It defines the legal
//! steps once; the search packs and caches them, and replay checks traces against them.

mod blind;
mod configuration;
mod decision;
mod failure;
mod moment;
mod movement;
mod plans;
mod property;
mod robot_set;
mod scheduler;
mod side_move;
mod starts;
mod step_property;
mod view;

use std::sync::Arc;

pub(crate) use blind::{
    Aim, BlindAnswer, BlindLottery, Course, Courses, Detail, Frameless, Guesses, Insight, LocationSet, Mix, Recipe,
    Ruler, Shared, Unguessable, blind_verdict,
};
pub use configuration::{Color, Role};
pub(crate) use configuration::{Configuration, Robot, Towers};
pub use decision::{Algorithm, Decision};
pub(crate) use decision::{Lottery, Outcome, Target, Trail};
pub(crate) use failure::Failure;
pub(crate) use moment::Moment;
pub use moment::Pending;
pub(crate) use movement::{Movement, Pauses};
pub(crate) use plans::{Ending, Plan, Toss, certain};
pub use property::Property;
pub(crate) use property::{Condition, Goal, GoalKind, Judge, Measure};
pub(crate) use robot_set::RobotSet;
pub(crate) use scheduler::{Breach, Fairness, Scheduler, SchedulerKind, Waits};
pub(crate) use starts::{Grid, Initial, InitialColors, Starts};
pub(crate) use step_property::StepProperty;
pub(crate) use view::{ColorCounts, Lights, Multiplicity, Sensing};
pub use view::{Location, View};

use crate::error::Result;
use crate::geometry::{Lattice, MAX_POINTS, Number, Point};

pub(crate) const MAX_ROBOTS: usize = MAX_POINTS;
pub(crate) const MAX_COLORS: usize = 16;
pub(crate) const MAX_BOUND: u8 = 15;

/// An algorithm, and the adversary that it runs against.
#[derive(Clone)]
pub(crate) struct Model {
    pub algorithm: Arc<dyn Algorithm>,
    pub robots: usize,
    pub sensing: Sensing,
    pub scheduler: Scheduler,
    pub movement: Movement,
    pub pauses: Pauses,
    pub grid: Grid,
    /// That of the grid's points. Cuts and pauses are on the same one.
    pub lattice: Lattice,
    /// Whether the adversary has the whole plane. The grid and the lattice then limit nothing.
    pub in_plane: bool,
    pub starts: Starts,
    pub initial_colors: InitialColors,
    pub crashes: usize,
    pub byzantine: usize,
    pub goal: Goal,
}

impl Model {
    /// What a correct robot decides when it is activated.
    pub fn decide(&self, configuration: &Configuration, robot: usize) -> Result<Decision> {
        self.algorithm.decide(&self.sensing.view(configuration, robot))
    }

    pub fn has_lights(&self) -> bool {
        self.sensing.colors > 1
    }

    /// Whether a robot shows its new colour in an event of its own, after its look.
    pub fn has_shows(&self) -> bool {
        self.has_lights() && self.scheduler.is_asynchronous() && !self.scheduler.shows_on_look()
    }

    pub fn is_on_grid(&self, point: &Point) -> bool {
        self.grid.contains(&self.lattice.coordinates(point))
    }

    pub fn grid_points(&self) -> impl Iterator<Item = Point> + use<> {
        let lattice = self.lattice;
        self.grid.points().map(move |point| lattice.point(point.x, point.y))
    }

    /// Whether the goal is reached just when all robots share one location.
    pub fn goal_is_one_location(&self) -> bool {
        match self.goal {
            Goal::BuiltIn(GoalKind::Strong) => true,
            Goal::BuiltIn(GoalKind::Weak) | Goal::Together => self.crashes + self.byzantine == 0,
            Goal::Close { .. } | Goal::Own(_) => false,
        }
    }

    /// Whether the goal means the same at every scale.
    pub fn ignores_scale(&self) -> bool {
        !matches!(self.goal, Goal::Close { .. })
    }

    pub fn decide_with_trail(&self, configuration: &Configuration, robot: usize) -> Result<(Decision, Trail)> {
        self.algorithm.decide_with_trail(&self.sensing.view(configuration, robot))
    }

    /// Why the answers that the algorithm has given may not be all those of its views.
    pub fn doubts(&self) -> Vec<String> {
        self.algorithm.doubts()
    }

    pub fn allows_byzantine_stop(&self, configuration: &Configuration, stop: &Point) -> bool {
        self.in_plane || self.is_on_grid(stop) || configuration.is_occupied(stop)
    }

    pub fn allows_stop(&self, from: &Point, target: &Point, stop: &Point, before: &Configuration) -> bool {
        if self.in_plane {
            self.movement.allows_in_plane(from, target, stop)
        } else {
            self.movement.allows(from, target, stop, before)
        }
    }

    pub fn allows_pause(&self, from: &Point, stop: &Point, pause: &Point, now: &Configuration) -> bool {
        if self.in_plane {
            self.pauses.allows_in_plane(from, stop, pause)
        } else {
            self.pauses.allows(from, stop, pause, now)
        }
    }

    /// `delta` and the lattice's spacing, if cuts or pauses depend on them.
    pub fn scale(&self) -> Option<(&Number, &Number)> {
        match (&self.movement, &self.pauses) {
            (Movement::NonRigid { delta, spacing, .. }, _) | (_, Pauses::OnLattice { delta, spacing, .. }) => {
                Some((delta, spacing))
            }
            _ => None,
        }
    }

    /// The side of a lattice cell: the grid's, unless cuts or pauses subdivide it.
    pub fn cell(&self) -> Number {
        self.scale().map_or(Number::ONE, |(_, spacing)| spacing.clone())
    }

    /// The same algorithm and faults under the fair semi-synchronous scheduler, if these robots are asynchronous.
    pub fn semi_synchronous(&self) -> Option<Self> {
        let scheduler = Scheduler { kind: SchedulerKind::Fair, bound: None };
        self.scheduler.is_asynchronous().then(|| Self { scheduler, pauses: Pauses::Nowhere, ..self.clone() })
    }

    /// The same problem as `grid = "plane"` gives it, with no lattice and no subdivision.
    pub fn in_the_plane(&self) -> Self {
        Self { in_plane: true, grid: Grid::FOR_THE_PLANE, ..self.on_lattice(Lattice::Square, Number::ONE) }
    }

    /// The same problem with its points on another lattice, and its cuts and pauses at this spacing.
    pub fn on_lattice(&self, lattice: Lattice, spacing: Number) -> Self {
        let (mut model, rule) = (Self { lattice, ..self.clone() }, (spacing, lattice));
        if let Movement::NonRigid { spacing, lattice, .. } = &mut model.movement {
            (*spacing, *lattice) = rule.clone();
        }
        if let Pauses::OnLattice { spacing, lattice, .. } = &mut model.pauses {
            (*spacing, *lattice) = rule;
        }
        model
    }

    pub fn has_given_start(&self) -> bool {
        matches!(self.starts, Starts::Given { .. })
    }

    pub fn is_goal(&self, moment: &Moment) -> Result<bool> {
        Ok(moment.is_settled() && self.goal.is_reached(moment)?)
    }

    /// Step properties ask nothing of a crash, or of an asynchronous event that moves no robot.
    pub fn judges_step(&self, before: &Moment, after: &Moment) -> bool {
        before.live() == after.live() && !(self.scheduler.is_asynchronous() && before.points().eq(after.points()))
    }

    /// The colours in which others can see this robot's light, its true one first.
    pub fn readable_colors(&self, moment: &Moment, robot: usize) -> Vec<Color> {
        match moment.pending(robot).and_then(|pending| pending.color) {
            Some(new) => self.scheduler.readable_colors(moment[robot].color, new, self.sensing.colors).collect(),
            None => vec![moment[robot].color],
        }
    }

    /// Every way in which an idle robot can see the others' lights, the true one first.
    pub fn readings<'a>(&self, moment: &'a Moment) -> impl Iterator<Item = Configuration> + 'a {
        let lights: Vec<Vec<Color>> = (0..moment.len()).map(|robot| self.readable_colors(moment, robot)).collect();
        let count = lights.iter().fold(1usize, |count, colors| count.saturating_mul(colors.len()));
        (0..count).map(move |mut number| {
            let pick = |colors: &Vec<Color>| {
                let color = colors[number % colors.len()];
                number /= colors.len();
                color
            };
            moment.recolored(&lights.iter().map(pick).collect::<Vec<_>>())
        })
    }

    /// How many robots the adversary can crash besides those that start crashed.
    pub fn crashes_on_the_way(&self) -> usize {
        match &self.starts {
            Starts::Given { configuration, .. } => self.crashes - configuration.with_role(Role::Crashed).len(),
            Starts::Class(_) => self.crashes,
        }
    }

    /// How many robots the adversary can make Byzantine besides those that start so.
    pub fn unmarked_byzantine(&self) -> usize {
        match &self.starts {
            Starts::Given { configuration, .. } => self.byzantine - configuration.with_role(Role::Byzantine).len(),
            Starts::Class(_) => self.byzantine,
        }
    }

    /// Why the problem does not allow this start, if it does not.
    pub fn objection_to_start(&self, start: &Configuration) -> Option<String> {
        if start.len() != self.robots {
            return Some(format!("it has {} robots, and the problem has {}", start.len(), self.robots));
        }
        if start.iter().any(|robot| robot.color.0 >= self.sensing.colors) {
            return Some(format!("a colour is not below colors = {}", self.sensing.colors));
        }
        if self.initial_colors == InitialColors::Equal && start.iter().any(|robot| robot.color != start[0].color) {
            return Some("its colours are not equal".into());
        }
        if start.with_role(Role::Byzantine).len() > self.byzantine {
            return Some(format!("more robots are Byzantine than byzantine = {}", self.byzantine));
        }
        match &self.starts {
            Starts::Given { configuration, colored } => {
                let same = |(given, robot): (&Robot, &Robot)| {
                    let is_chosen = (given.role, robot.role) == (Role::Correct, Role::Byzantine);
                    given.at == robot.at
                        && (given.role == robot.role || is_chosen)
                        && (!colored || given.color == robot.color)
                };
                (!configuration.iter().zip(start.iter()).all(same)).then(|| "it is not the problem's `start`".into())
            }
            Starts::Class(initial) => {
                if let Some(outside) = start.points().find(|point| !self.in_plane && !self.is_on_grid(point)) {
                    Some(format!("{outside} is not on the {} grid", self.grid))
                } else if !initial.admits(&start.towers().heights()) {
                    Some(format!("it is not `{initial}`"))
                } else {
                    let has_crashed = !start.with_role(Role::Crashed).is_empty();
                    has_crashed.then(|| "a robot starts crashed; crashes must be steps".into())
                }
            }
        }
    }
}
