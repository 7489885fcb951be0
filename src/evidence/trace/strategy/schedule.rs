//! Checks that a strategy keeps to its scheduler. Its outcomes must have been found legal.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;

use super::Strategy;
use crate::budget::{self, Work};
use crate::error::Result;
use crate::evidence::trace::execution::{illegal, record, within};
use crate::evidence::trace::{Move, PlacedRobot};
use crate::model::{Model, Moment, RobotSet, Role, Waits};

impl Strategy {
    /// Follows each robot through the renamings; it must come to a part that is activated.
    ///
    /// The states all lead to one another and renamings are permutations, so a robot can come back from any part
    /// that it can go on to. The parts that it will play are thus a class of the union.
    pub(super) fn check_fairness(&self, model: &Model, first: &Moment) -> Result<()> {
        let part = |state: usize, robot: usize| state * model.robots + robot;
        let activated = self.states.len() * model.robots;
        budget::admit(2 * activated * size_of::<usize>())?;
        let mut parts = UnionFind::<usize>::new(activated + 1);
        for (state, outcome) in self.outcomes() {
            budget::charge(Work::items(2 * model.robots))?;
            for robot in Move::robots(&outcome.moves).iter() {
                parts.union(part(state, robot), activated);
            }
            for (robot, renamed) in outcome.renaming.iter().enumerate() {
                parts.union(part(state, robot), part(outcome.next, renamed.index()));
            }
        }
        let served: RobotSet = (0..model.robots).filter(|&robot| parts.equiv(part(0, robot), activated)).collect();
        let is_fair = model.scheduler.fairness().is_met(served, first.live(), first.with_role(Role::Correct));
        if is_fair { Ok(()) } else { Err(illegal("it is unfair: some robot is never activated")) }
    }

    /// Checks that every path keeps the bound, from the counts `at_entry`.
    ///
    /// Each pair of robots has a count that depends on no other, and a higher one stays higher. So it is enough to
    /// know each pair's highest count in each state, and a state is played again only when one of those has risen.
    pub(super) fn check_bound(&self, model: &Model, at_entry: &Waits) -> Result<()> {
        if model.scheduler.bound.is_none() {
            return Ok(());
        }
        budget::admit(self.states.len() * size_of::<Waits>())?;
        let mut highest = vec![Waits::default(); self.states.len()];
        highest[0] = at_entry.clone();
        let mut unplayed: BTreeSet<usize> = (0..self.states.len()).collect();
        while let Some(state) = unplayed.pop_first() {
            let live = PlacedRobot::configuration(&self.states[state].robots).live();
            for outcome in self.outcomes_of(state) {
                let mut waits = highest[state].clone();
                record(model, &mut waits, &outcome.moves, live)
                    .map_err(|error| within(format_args!("in state {state}"), error))?;
                if highest[outcome.next].raise_to(&waits.renamed(&outcome.renamed_indices())) {
                    unplayed.insert(outcome.next);
                }
            }
        }
        Ok(())
    }
}
