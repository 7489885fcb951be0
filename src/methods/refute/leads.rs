//! Configurations that deserve a search of their own, above all those that reach a script's rare branches.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::adversary::Adversary;
use super::ledger::Ledger;
use super::trial::Trial;
use super::{Outcome, Task};
use crate::budget::{Budget, Halt};
use crate::evidence::trace::Trace;
use crate::model::Configuration;

/// The work of a lead's first search. If that is not enough and its reason is still rare, it gets four times more.
const FIRST_ALLOWANCE: u64 = 1 << 16;
/// A reason is rare the first few times, and while it comes up in less than this share of the configurations.
const FIRST_FEW: u64 = 4;
const RARITY: u64 = 24;
/// The leads that wait for one reason.
const MAX_WAITING: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// No robot need move.
    Stalled,
    Branch(usize),
    /// An algorithm can go wrong without a branch to show it.
    EndOfWalk,
}

pub struct Lead {
    pub start: Configuration,
    pub prefix: Option<Trace>,
    pub adversary: Arc<Adversary>,
}

#[derive(Default)]
struct Record {
    hits: u64,
    spent: u64,
    /// Each with its allowance.
    waiting: VecDeque<(Lead, u64)>,
}

#[derive(Default)]
pub struct Leads {
    records: BTreeMap<Reason, Record>,
    configurations: u64,
    running: Option<(Reason, Lead, Trial)>,
    pub work: u64,
}

impl Leads {
    /// Counts a configuration that takes these branches, and returns the rarest if it wants another lead.
    pub fn count(&mut self, branches: &[usize]) -> Option<Reason> {
        self.configurations += 1;
        let reasons = branches.iter().map(|&branch| Reason::Branch(branch));
        reasons.clone().for_each(|reason| self.records.entry(reason).or_default().hits += 1);
        let wanted = reasons.filter(|&reason| self.is_rare(reason) && self.has_room(reason));
        wanted.min_by_key(|reason| self.records[reason].hits)
    }

    fn is_rare(&self, reason: Reason) -> bool {
        let hits = self.records.get(&reason).map_or(0, |record| record.hits);
        reason != Reason::EndOfWalk && (hits <= FIRST_FEW || hits * RARITY < self.configurations)
    }

    pub fn has_room(&self, reason: Reason) -> bool {
        self.records.get(&reason).is_none_or(|record| record.waiting.len() < MAX_WAITING)
    }

    pub fn add(&mut self, reason: Reason, leads: Vec<Lead>) {
        self.records.entry(reason).or_default().waiting.extend(leads.into_iter().map(|lead| (lead, FIRST_ALLOWANCE)));
    }

    pub fn is_empty(&self) -> bool {
        self.running.is_none() && self.records.values().all(|record| record.waiting.is_empty())
    }

    pub fn running(&self) -> Option<&Trial> {
        self.running.as_ref().map(|(.., trial)| trial)
    }

    /// The rarer a reason, the larger its share of the work.
    fn next(&mut self, task: &Task, budget: &Budget) -> Option<(Reason, Lead, Trial)> {
        let configurations = self.configurations;
        let waiting = self.records.iter_mut().filter(|(_, record)| !record.waiting.is_empty());
        let (&reason, record) = waiting.min_by_key(|(reason, record)| {
            let hits = if **reason == Reason::EndOfWalk { configurations / RARITY } else { record.hits };
            (record.spent + FIRST_ALLOWANCE).saturating_mul((hits + 1).isqrt())
        })?;
        let (lead, allowance) = record.waiting.pop_front()?;
        let trial =
            Trial::from_start(task, &lead.start, lead.prefix.clone(), lead.adversary.clone(), allowance, budget);
        Some((reason, lead, trial))
    }

    /// Takes the most promising lead a little further.
    pub fn follow(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt> {
        let Some((reason, lead, mut trial)) = self.running.take().or_else(|| self.next(task, budget)) else {
            return Ok(Outcome::Going);
        };
        let (work_before, is_rare) = (ledger.work, self.is_rare(reason));
        let outcome = trial.advance(task, ledger, budget)?;
        let record = self.records.entry(reason).or_default();
        record.spent += ledger.work - work_before;
        self.work += ledger.work - work_before;
        match outcome {
            Outcome::Found(_) => return Ok(outcome),
            Outcome::Going => self.running = Some((reason, lead, trial)),
            Outcome::Ended { is_complete: false } if is_rare && trial.wants_more() => {
                record.waiting.push_back((lead, 4 * trial.allowance));
            }
            Outcome::Ended { .. } => {}
        }
        Ok(Outcome::Going)
    }
}
