//! What work costs. The unit is about that of a transition between stored shapes.
//! The weights depend on the numbers and the script alone, never on a clock or a cache.

use crate::geometry::{Point, Size};
use crate::model::{Condition, Goal, Property, Trail};
use crate::search::explore::Explorer;
use crate::search::space::{GEOMETRY_COST, Question, Rules};

/// The operations that a call of a script's own goal or step property is taken to have.
const JUDGE_OPERATIONS: u64 = 256;

/// What an explorer has done, in its own counts, which know nothing of slow numbers or scripts.
#[derive(Clone, Copy)]
pub struct Counts {
    pub work: u64,
    transitions: u64,
    states: u64,
}

impl Counts {
    pub fn of(Explorer { work, graph, .. }: &Explorer) -> Self {
        Self { work: *work, transitions: graph.transitions, states: graph.expanded as u64 }
    }

    pub fn since(self, before: Self) -> Self {
        let (work, transitions) = (self.work - before.work, self.transitions - before.transitions);
        Self { work, transitions, states: self.states - before.states }
    }
}

/// The price of geometry on one set of points.
#[derive(Clone, Copy)]
pub struct Prices {
    points: u64,
    /// How many times slower their arithmetic is than that of small integers.
    slowness: u64,
}

impl Prices {
    pub fn of<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Self {
        let numbers = points.clone().flat_map(|point| [&point.x, &point.y]);
        let slowness = Size::of(numbers).mean_operation().in_units();
        Self { points: points.count() as u64, slowness }
    }

    pub fn arithmetic(self, operations: u64) -> u64 {
        operations * self.slowness / 4
    }

    /// A canonical form.
    pub fn form(self) -> u64 {
        (2 + self.points) * self.slowness
    }

    /// A robot's decision, which left this trail.
    pub fn decision(self, trail: &Trail) -> u64 {
        2 * self.form() + self.script(trail.operations)
    }

    fn script(self, operations: u64) -> u64 {
        operations * (4 + self.slowness) / 8
    }

    /// Asking whether one configuration is at the goal.
    pub fn goal(self, goal: &Goal) -> u64 {
        match goal {
            Goal::BuiltIn(_) => 0,
            Goal::Own(_) => self.form() + self.script(JUDGE_OPERATIONS),
            _ => self.form(),
        }
    }

    /// Asking whether one step breaks the property.
    pub fn test(self, property: &Property, goal: &Goal) -> u64 {
        match property.0 {
            Condition::Convergence | Condition::Stabilization | Condition::NoFailure { .. } => 0,
            Condition::Closure => self.goal(goal),
            Condition::OwnStep(_) => 2 * self.form() + self.script(JUDGE_OPERATIONS),
            _ => 2 * self.form(),
        }
    }

    /// A batch of a search, if listing the choices of all robots in one `shape` costs that much.
    pub fn batch(self, batch: Counts, shape: u64, invents_points: bool, Rules { model, question, .. }: &Rules) -> u64 {
        let test = if let Question::Safety(property) = question { self.test(property, &model.goal) } else { 0 };
        let judging = batch.transitions * test + batch.states * self.goal(&model.goal);
        if model.scheduler.is_asynchronous() {
            // Many states share their geometry, and most of all where no new points come up.
            let sharing = if invents_points { 2 } else { 8 };
            return 3 * batch.work + (batch.work * self.form() + batch.states * shape / 2) / sharing + judging;
        }
        let moves = batch.work.saturating_sub(batch.transitions + batch.states) / GEOMETRY_COST;
        batch.work + moves * self.form() + batch.states.min(moves / 2 + 1) * shape + judging
    }
}
