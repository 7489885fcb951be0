//! Goals, and the properties that are checked.

use std::fmt;
use std::sync::Arc;

use super::{Configuration, Guesses, Model, Moment, RobotSet, Role, StepProperty, Towers};
use crate::error::Result;
use crate::geometry::{Number, convex_hull, in_convex_hull};
use crate::keyword::{Keyword, keywords};

/// A user's own test of a configuration (a goal) or of two (a step). Its answer must not change
/// under similarities or renaming.
pub(crate) trait Judge: Send + Sync {
    fn name(&self) -> &str;
    fn accepts(&self, configurations: &[&Configuration]) -> Result<bool>;

    /// One run on stand-ins, with the robots in this order. An error is a sentence on what prevents a proof.
    fn accepts_blind(&self, configurations: &[Configuration], guesses: &mut Guesses) -> Result<bool>;
}

keywords! {
    pub(crate) enum GoalKind {
        /// all robots share one location
        Strong = "strong",
        /// one location has the largest multiplicity, and all correct robots are there
        Weak = "weak",
    }
}

keywords! {
    /// A way to count the time to the goal.
    pub(crate) enum Measure {
        /// every step but a crash
        Steps = "steps",
        /// stretches in which every live robot goes through a whole activation
        Epochs = "epochs",
    }
}

impl GoalKind {
    /// The robots at the gathering point, if the locations offer one. The goal is reached when
    /// they include every correct robot.
    pub fn gathered(self, towers: &Towers<'_>) -> RobotSet {
        let mut tops = towers.tops();
        match (tops.next(), tops.next()) {
            (Some(top), None) if self == Self::Weak || towers.valence() == 1 => top.robots,
            _ => RobotSet::EMPTY,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Goal {
    /// A goal whose gathering point does not depend on which robots are faulty.
    BuiltIn(GoalKind),
    /// The correct robots share one location.
    Together,
    /// No two correct robots are farther apart than this.
    Close {
        epsilon: Number,
    },
    Own(Arc<dyn Judge>),
}

impl Goal {
    pub const TOGETHER: &str = "together";
    pub const CLOSE: &str = "close";

    /// The names of the goals that need no script.
    pub fn words() -> Vec<&'static str> {
        [GoalKind::words(), vec![Self::TOGETHER, Self::CLOSE]].concat()
    }

    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(kind) => kind.word(),
            Self::Together => Self::TOGETHER,
            Self::Close { .. } => Self::CLOSE,
            Self::Own(judge) => judge.name(),
        }
    }

    pub fn is_reached(&self, configuration: &Configuration) -> Result<bool> {
        match self {
            Self::BuiltIn(kind) => {
                Ok(configuration.with_role(Role::Correct).is_subset(kind.gathered(&configuration.towers())))
            }
            Self::Together => {
                let mut correct = configuration.correct_points();
                Ok(correct.next().is_none_or(|first| correct.all(|point| point == first)))
            }
            Self::Close { epsilon } => {
                let (correct, most) = (configuration.correct_points(), epsilon * epsilon);
                Ok(correct
                    .clone()
                    .enumerate()
                    .all(|(index, a)| correct.clone().take(index).all(|b| a.distance_squared(b) <= most)))
            }
            Self::Own(judge) => judge.accepts(&[configuration]),
        }
    }
}

/// Something to check: convergence, closure, stabilization or a step property.
/// It displays as its name.
#[derive(Clone)]
pub struct Property(pub(crate) Condition);

#[derive(Clone)]
pub(crate) enum Condition {
    Convergence,
    Closure,
    Stabilization,
    Step(StepProperty),
    /// The one built-in step property that looks at roles.
    Cautious,
    OwnStep(Arc<dyn Judge>),
    /// The script never fails. Nobody asks for this: its counterexample is the way to an error.
    NoFailure {
        ends_at_goal: bool,
    },
}

impl Property {
    pub(crate) const CONVERGENCE: Self = Self(Condition::Convergence);
    pub(crate) const CLOSURE: Self = Self(Condition::Closure);
    pub(crate) const NO_FAILURE: Self = Self(Condition::NoFailure { ends_at_goal: false });
    /// One name for two properties.
    pub(crate) const GATHERING: &str = "gathering";
    pub(crate) const OF_GATHERING: [Self; 2] = [Self::CONVERGENCE, Self::CLOSURE];

    pub(crate) fn built_in() -> impl Iterator<Item = Self> {
        let steps = StepProperty::ALL.iter().copied().map(Condition::Step);
        [Condition::Convergence, Condition::Closure, Condition::Stabilization]
            .into_iter()
            .chain(steps)
            .chain([Condition::Cautious])
            .map(Self)
    }

    /// The name that files, flags and JSON use.
    pub fn name(&self) -> &str {
        match &self.0 {
            Condition::Convergence => "convergence",
            Condition::Closure => "closure",
            Condition::Stabilization => "stabilization",
            Condition::Step(property) => property.word(),
            Condition::Cautious => "cautious",
            Condition::OwnStep(judge) => judge.name(),
            Condition::NoFailure { .. } => "no-failure",
        }
    }

    /// Its name for a reader, who must not take a script's property for a built-in one.
    pub(crate) fn label(&self) -> String {
        let is_taken = self.name() == Self::GATHERING || Self::built_in().any(|built_in| built_in == *self);
        match self.0 {
            Condition::OwnStep(_) if is_taken => format!("the script's own {self}"),
            _ => self.to_string(),
        }
    }

    pub(crate) fn summary(&self) -> &'static str {
        match &self.0 {
            Condition::Convergence => "every execution reaches the goal",
            Condition::Closure => "no step leaves the goal",
            Condition::Stabilization => "every execution is eventually at the goal for good",
            Condition::Step(property) => property.summary(),
            Condition::Cautious => "every step keeps the correct robots in their previous convex hull",
            Condition::OwnStep(_) => "the script accepts every step",
            Condition::NoFailure { .. } => "the script answers every view",
        }
    }

    /// Whether a counterexample is a loop, as opposed to one bad step.
    pub(crate) fn is_liveness(&self) -> bool {
        matches!(self.0, Condition::Convergence | Condition::Stabilization)
    }

    /// Whether what follows the goal is of no concern.
    pub(crate) fn ends_at_goal(&self) -> bool {
        matches!(self.0, Condition::Convergence | Condition::NoFailure { ends_at_goal: true })
    }

    /// Whether a counterexample ends at a configuration on which the script fails, and at no bad step.
    pub(crate) fn is_about_failure(&self) -> bool {
        matches!(self.0, Condition::NoFailure { .. })
    }

    /// Whether this one step is a counterexample.
    pub(crate) fn is_broken_by(&self, model: &Model, before: &Moment, after: &Moment) -> Result<bool> {
        let is_judged = model.judges_step(before, after);
        Ok(match &self.0 {
            Condition::Convergence | Condition::Stabilization | Condition::NoFailure { .. } => false,
            Condition::Closure => model.is_goal(before)? && !model.is_goal(after)?,
            Condition::Step(property) => is_judged && !property.holds(&before.towers(), &after.towers()),
            Condition::Cautious => {
                let hull = convex_hull(before.correct_points());
                is_judged && !after.correct_points().all(|point| in_convex_hull(point, &hull))
            }
            Condition::OwnStep(judge) => is_judged && !judge.accepts(&[before, after])?,
        })
    }
}

impl PartialEq for Property {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
