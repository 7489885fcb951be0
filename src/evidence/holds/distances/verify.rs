//! Checks the stages and the pairs of one state of a certificate.

use itertools::Itertools;

use super::{Gauge, Pair, PairFooting, PairRanks};
use crate::error::{Error, Result};
use crate::evidence::holds::verify::rejected;
use crate::evidence::holds::{Entry, Excuse, StepList, Successor, System};

impl System {
    /// Leaves the steps that no stage rules out. All entries must have equally many stages.
    pub(in crate::evidence::holds) fn pass_stages(
        &self,
        entries: &[Entry],
        state: usize,
        steps: &mut StepList,
    ) -> Result<()> {
        let entry = &entries[state];
        for (index, stage) in entry.stages.iter().enumerate() {
            let stage_of = |next: u32| entries[next as usize].stages[index];
            let blame = |error: Error| rejected(format!("in stage {}, {}", index + 1, error.cause()));
            steps.keep_within(stage.part, |next| stage_of(next).part).map_err(blame)?;
            steps.keep_level(stage.gauge, |next| stage_of(next).gauge, &entry.state, &self.model).map_err(blame)?;
        }
        let is_ranked_alike =
            |next: &Successor| entries[next.state as usize].pairs.is_empty() == entry.pairs.is_empty();
        if steps.successors().all(is_ranked_alike) {
            Ok(())
        } else {
            Err(rejected("only one end of a step from it has pairs"))
        }
    }

    pub(in crate::evidence::holds) fn check_pairs(
        &self,
        entries: &[Entry],
        state: usize,
        rank: u32,
        steps: &StepList,
    ) -> Result<()> {
        let entry = &entries[state];
        let is_of_towers = |Pair([_, last])| entry.state.robots.iter().any(|robot| robot.at == u16::from(last));
        let towers = || entry.pairs.iter().map(|pair| pair.towers);
        if self.model.scheduler.is_asynchronous() || !towers().all_unique() || !towers().flatten().all(is_of_towers) {
            return Err(rejected("a pair is listed twice, is not of its towers, or is of asynchronous robots"));
        }
        let passes = |rank: u32, pair: &PairFooting| {
            let ranks = Supposing { entries, state: state as u32, rank, pair };
            self.accepts(Excuse { waiting: pair.waiting, keeps_goal: false }, steps)
                && pair.waiting.is_subset(self.waiting_left(steps, rank, pair, entry.has_bounded_distances(), &ranks))
        };
        let all_pass_at = |rank: u32| entry.pairs.iter().all(|pair| passes(rank, pair));
        let is_too_high =
            |pair: &PairFooting| pair.rank > 0 && passes(rank, &PairFooting { rank: pair.rank - 1, ..*pair });
        if !all_pass_at(rank) {
            Err(rejected("a step from it neither brings one of its pairs forward nor keeps that pair's excuse"))
        } else if entry.pairs.iter().any(is_too_high) || (rank > 0 && all_pass_at(rank - 1)) {
            Err(rejected("one of its ranks is higher than its steps need"))
        } else {
            Ok(())
        }
    }
}

impl Entry {
    /// Whether distances are bounded along the steps that its stages leave.
    pub fn has_bounded_distances(&self) -> bool {
        self.stages.last().is_some_and(|stage| stage.gauge == Some(Gauge::Radius))
    }
}

/// The ranks of a certificate, with those of one state and one of its pairs replaced.
struct Supposing<'a> {
    entries: &'a [Entry],
    state: u32,
    rank: u32,
    pair: &'a PairFooting,
}

impl PairRanks for Supposing<'_> {
    fn rank(&self, state: u32) -> u32 {
        if state == self.state { self.rank } else { self.entries[state as usize].rank.unwrap_or(u32::MAX) }
    }

    fn pair(&self, state: u32, towers: Option<Pair>) -> Option<&PairFooting> {
        let replaced = Some(self.pair).filter(|_| state == self.state);
        replaced.into_iter().chain(&self.entries[state as usize].pairs).find(|pair| pair.towers == towers)
    }
}
