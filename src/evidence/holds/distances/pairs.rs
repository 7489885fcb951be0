//! Ranks that follow the distance between two towers.
//!
//! An execution is measured by its state's rank, then by that distance in halves of `delta`, and then by the pair's
//! own rank. After each step the proof picks the pair to go on with. The rule for falling and level actions is the usual one.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::evidence::holds::ranks::{Excuse, Footing};
use crate::evidence::holds::step_list::{StepList, Successor};
use crate::evidence::holds::system::System;
use crate::model::{MAX_ROBOTS, RobotSet};

/// Two different places, the lower first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "[u8; 2]")]
pub(crate) struct Pair(pub [u8; 2]);

impl Pair {
    pub fn of(a: usize, b: usize) -> Option<Self> {
        (a != b).then(|| Self([a.min(b) as u8, a.max(b) as u8]))
    }
}

impl TryFrom<[u8; 2]> for Pair {
    type Error = &'static str;

    fn try_from([a, b]: [u8; 2]) -> Result<Self, Self::Error> {
        if a < b && usize::from(b) < MAX_ROBOTS {
            Ok(Self([a, b]))
        } else {
            Err("a pair is two places from 0 to 15, the lower first")
        }
    }
}

/// One pair that the proof can be following in a state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PairFooting {
    /// Without them the distance counts as 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub towers: Option<Pair>,
    pub rank: u32,
    /// For each of these robots, the proof can pick pairs so that it is not activated until the measure falls.
    pub waiting: RobotSet,
}

/// The rank of each state, and its pairs.
pub(crate) trait PairRanks {
    fn rank(&self, state: u32) -> u32;

    fn pair(&self, state: u32, towers: Option<Pair>) -> Option<&PairFooting>;
}

impl System {
    /// The robots that the steps of a state leave waiting, if it has the rank `own` and follows this pair.
    ///
    /// Unless distances are bounded, bad luck could outweigh any good luck. No fall of the coins may then raise the measure.
    pub fn waiting_left(
        &self,
        steps: &StepList,
        own: u32,
        pair: &PairFooting,
        is_bounded: bool,
        ranks: &impl PairRanks,
    ) -> RobotSet {
        let after = |next: &Successor| match ranks.rank(next.state).cmp(&own) {
            Ordering::Less => Way::Falls,
            Ordering::Greater => Way::Rises,
            Ordering::Equal => best_way(pair, next, ranks),
        };
        if !is_bounded && steps.successors().any(|next| matches!(after(next), Way::Rises)) {
            return RobotSet::EMPTY;
        }
        // The usual rule only compares ranks, so each way is given to it as a rank around 1.
        let footing = |next: &Successor| {
            let (rank, waiting) = match after(next) {
                Way::Falls => (0, RobotSet::EMPTY),
                Way::Level { waiting } => (1, waiting),
                Way::Rises => (2, RobotSet::EMPTY),
            };
            Footing { rank, excuse: Excuse { waiting, keeps_goal: false } }
        };
        self.excuse_left(steps, 1, &footing).waiting
    }
}

enum Way {
    Falls,
    Level { waiting: RobotSet },
    Rises,
}

/// Over the pairs of the next state that are no farther apart.
fn best_way(pair: &PairFooting, next: &Successor, ranks: &impl PairRanks) -> Way {
    let within =
        pair.towers.zip(next.shift.as_ref()).into_iter().flat_map(|(towers, shift)| shift.pairs_within(towers));
    let mut best = Way::Rises;
    for (towers, is_nearer) in within.map(|(towers, is_nearer)| (Some(towers), is_nearer)).chain([(None, false)]) {
        match (ranks.pair(next.state, towers), &best) {
            (Some(later), _) if is_nearer || later.rank < pair.rank => return Way::Falls,
            (Some(later), Way::Level { waiting }) if later.rank == pair.rank => {
                best = Way::Level { waiting: *waiting | later.waiting };
            }
            (Some(later), _) if later.rank == pair.rank => best = Way::Level { waiting: later.waiting },
            _ => {}
        }
    }
    best
}
