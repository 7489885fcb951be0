//! Stages rule out steps that no fair execution takes for ever. Each works on what the earlier ones have left.

use serde::{Deserialize, Serialize};

use super::{Gauge, Trend};
use crate::error::{Error, Result};
use crate::evidence::holds::state::State;
use crate::evidence::holds::step_list::{Action, StepList, Successor};
use crate::model::Model;

/// What one stage says of one state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stage {
    /// Its place in an ordering of components.
    pub part: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gauge: Option<Gauge>,
}

impl StepList {
    /// With probability 1 an execution settles in one part. This keeps the steps that it can then go on taking.
    pub fn keep_within(&mut self, part: u32, part_of: impl Fn(u32) -> u32) -> Result<()> {
        let is_lower = |next: &Successor| part_of(next.state) < part;
        let may_leave = |action: &Action| action.outcomes.iter().any(|outcome| outcome.successors.iter().all(is_lower));
        self.actions.retain(|action| !may_leave(action));
        if self.successors().any(|next| part_of(next.state) > part) {
            return Err(Error::new(format!("a step from it can rise above its part of {part}")));
        }
        self.drop_successors(is_lower);
        Ok(())
    }

    /// No step may raise the gauge. This drops those that lower it.
    pub fn keep_level(
        &mut self,
        gauge: Option<Gauge>,
        gauge_of: impl Fn(u32) -> Option<Gauge>,
        state: &State,
        model: &Model,
    ) -> Result<()> {
        let trend = |next: &Successor| match (gauge, gauge_of(next.state), &next.shift) {
            (None, None, _) => Trend::DoesNotRise,
            (Some(gauge), Some(later), Some(shift)) => gauge.trend(later, shift, state, model),
            _ => Trend::Unknown,
        };
        if self.successors().any(|next| trend(next) == Trend::Unknown) {
            return Err(Error::new("a step from it may raise its gauge"));
        }
        self.drop_successors(|next| trend(next) == Trend::Falls);
        Ok(())
    }

    fn drop_successors(&mut self, is_dropped: impl Fn(&Successor) -> bool) {
        let outcomes = self.actions.iter_mut().flat_map(|action| &mut action.outcomes);
        outcomes.for_each(|outcome| outcome.successors.retain(|next| !is_dropped(next)));
    }
}
