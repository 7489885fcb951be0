//! What stays fixed during a search.

use std::sync::Arc;

use crate::geometry::Point;
use crate::model::{Condition, Configuration, Fairness, Model, Property};

#[derive(Clone)]
pub enum Question {
    /// Is there a fair end component with a state off the goal? With `ends_at_goal`, goal states
    /// have no successors.
    Liveness { ends_at_goal: bool, fairness: Fairness },
    /// Does a reachable step break the property?
    Safety(Property),
}

impl Question {
    pub fn about(property: &Property, model: &Model) -> Self {
        if property.is_liveness() {
            Self::Liveness { ends_at_goal: property.ends_at_goal(), fairness: model.scheduler.fairness() }
        } else {
            Self::Safety(property.clone())
        }
    }

    pub fn fairness(&self) -> Option<Fairness> {
        match self {
            Self::Liveness { fairness, .. } => Some(*fairness),
            Self::Safety(_) => None,
        }
    }

    pub fn ends_at_goal(&self) -> bool {
        match self {
            Self::Liveness { ends_at_goal, .. } => *ends_at_goal,
            Self::Safety(property) => property.ends_at_goal(),
        }
    }

    /// Whether it asks anything of a state. A step property may yet ask something of the state's steps.
    pub fn asks_of_state(&self, is_goal: bool) -> bool {
        match self {
            Self::Liveness { .. } => !is_goal,
            Self::Safety(Property(Condition::Closure)) => is_goal,
            Self::Safety(Property(condition)) => !matches!(condition, Condition::Step(_)),
        }
    }

    /// Whether a state offends if the script fails on it.
    pub fn seeks_failure(&self) -> bool {
        matches!(self, Self::Safety(property) if property.is_about_failure())
    }

    /// The property that each step is tested for.
    pub fn step_test(&self) -> Option<&Property> {
        match self {
            Self::Safety(property) if !property.is_about_failure() => Some(property),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reductions {
    /// Rename robots and move configurations.
    pub symmetry: bool,
    /// Forget the lattice in configurations no wider than `delta`.
    pub small: bool,
    /// How often a configuration's squared diameter must be able to double before it counts as small.
    pub doublings: u8,
    /// Byzantine robots only stay or go to occupied locations. This loses executions.
    pub ignore_grid: bool,
    /// Take asynchronous events together, or apart, where no robot can tell. This changes their number.
    pub merge_events: bool,
}

impl Reductions {
    pub fn sound(enabled: bool) -> Self {
        Self { symmetry: enabled, small: enabled, doublings: 0, ignore_grid: false, merge_events: enabled }
    }
}

/// Points that a search in the plane tries, beside those that its model gives the adversary. They must
/// commute with similarities and depend on the set of `occupied` locations alone, not on its order.
pub trait Probes: Send + Sync {
    /// Where a move can be cut, strictly between its ends.
    fn cuts(&self, from: &Point, target: &Point, occupied: &[&Point]) -> Vec<Point>;

    /// Where an asynchronous robot can pause, strictly before its stop.
    fn pauses(&self, from: &Point, stop: &Point, occupied: &[&Point]) -> Vec<Point>;

    /// Where a Byzantine robot can go.
    fn jumps(&self, occupied: &[&Point]) -> Vec<Point>;
}

#[derive(Clone)]
pub struct Rules {
    pub model: Model,
    pub question: Question,
    pub reductions: Reductions,
    /// The crashes that can come on the way.
    pub crashes: usize,
    /// In place of the model's starts, each with its roles and colours.
    pub starts: Option<Arc<[Configuration]>>,
    pub probes: Option<Arc<dyn Probes>>,
    /// A state with more moves than this is passed over.
    pub max_branching: usize,
    /// Whether the fair scheduler stands in for a bounded one, which cannot wait for the coins that it likes.
    pub stands_for_bounded: bool,
    /// Whether the search is for a worst time, in which every loop counts, even one that shrinks.
    pub counts_time: bool,
}

impl Rules {
    pub fn new(model: Model, question: Question, mut reductions: Reductions) -> Self {
        // Only the worst number of steps asks about asynchronous loops that need not be fair.
        reductions.merge_events &= question.fairness() != Some(Fairness::Free);
        let (crashes, max_branching) = (model.crashes_on_the_way(), super::MAX_BRANCHING);
        Self {
            crashes,
            model,
            question,
            reductions,
            starts: None,
            probes: None,
            max_branching,
            stands_for_bounded: false,
            counts_time: false,
        }
    }

    /// Those of the exact search for a property.
    pub fn about(model: Model, property: &Property, reduces: bool) -> Self {
        let question = Question::about(property, &model);
        Self::new(model, question, Reductions::sound(reduces))
    }

    /// The rules to try after a small configuration has widened too much: first with a margin, then with none small.
    pub fn after_outgrowing(mut self) -> Self {
        const DOUBLINGS: u8 = 2;
        self.reductions.small = self.reductions.doublings < DOUBLINGS && !self.model.scheduler.is_asynchronous();
        self.reductions.doublings = DOUBLINGS;
        self
    }

    /// The points that the probes add among these robots, if there are probes.
    pub fn probed(&self, robots: &Configuration, ask: impl FnOnce(&dyn Probes, &[&Point]) -> Vec<Point>) -> Vec<Point> {
        let ask = |probes: &Arc<dyn Probes>| ask(&**probes, &robots.towers().locations().collect::<Vec<_>>());
        self.probes.as_ref().map(ask).unwrap_or_default()
    }
}
