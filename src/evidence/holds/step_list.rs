//! The steps of one state, as ranks and values see them.

use std::sync::Arc;

use smallvec::SmallVec;

use super::distances::Shift;
use crate::geometry::{Number, Order};
use crate::model::RobotSet;

/// In a step the adversary picks an action, the coins pick one of its outcomes, and the adversary picks a successor.
#[derive(Clone)]
pub(crate) struct StepList {
    pub actions: Vec<Action>,
    pub is_goal: bool,
    pub live: RobotSet,
    pub correct: RobotSet,
    /// The robots that can swap names with the one before. Of such twins only the first ones act.
    pub twins: RobotSet,
}

#[derive(Clone)]
pub(crate) struct Action {
    /// The robots that it activates, as fairness counts.
    pub served: RobotSet,
    /// Whether it adds one to the steps or epochs that the claim is about.
    pub takes_time: bool,
    pub outcomes: SmallVec<[Outcome; 1]>,
}

#[derive(Clone)]
pub(crate) struct Outcome {
    pub probability: Number,
    pub successors: SmallVec<[Successor; 1]>,
}

#[derive(Clone)]
pub(crate) struct Successor {
    pub state: u32,
    /// For each of its robots, which one that was before the step. Activated robots may be mixed up among themselves.
    pub order: Order,
    pub shrinks: bool,
    /// If the proof follows distances.
    pub shift: Option<Arc<Shift>>,
}

impl StepList {
    pub fn has_coins(&self) -> bool {
        self.actions.iter().any(|action| action.outcomes.len() > 1)
    }

    /// A step whose shift says that it may break the claim's safety property.
    pub fn offence(&self) -> Option<&Successor> {
        self.successors().find(|next| next.shift.as_ref().is_some_and(|shift| shift.offends))
    }

    pub fn successors(&self) -> impl Iterator<Item = &Successor> {
        self.actions.iter().flat_map(|action| &action.outcomes).flat_map(|outcome| &outcome.successors)
    }
}
