//! Searches from each start in turn against each of some adversaries, and goes back to the first ones with more work.

use std::collections::VecDeque;
use std::sync::Arc;

use super::adversary::Adversary;
use super::ledger::Ledger;
use super::starts::StartSeries;
use super::trial::Trial;
use super::{Outcome, Strand, Task};
use crate::budget::{Budget, Halt};
use crate::model::Configuration;

/// The work of a search at the first level. Each level allows eight times that of the one before.
const FIRST_ALLOWANCE: u64 = 1 << 14;
const MAX_LEVEL: usize = 12;
/// The searches that wait at one level. The plainest come first, so later ones can be dropped.
const MAX_WAITING: usize = 1 << 10;

type Question = (Configuration, Arc<Adversary>);

#[derive(Default)]
struct Level {
    waiting: VecDeque<Question>,
    spent: u64,
}

pub struct Deepening {
    starts: StartSeries,
    adversaries: Vec<Arc<Adversary>>,
    levels: [Level; MAX_LEVEL],
    running: Option<(usize, Question, Trial)>,
}

impl Deepening {
    pub fn new(task: &Task, adversaries: Vec<Adversary>, seed: u64) -> Self {
        let adversaries = Adversary::with_centralized(&task.model, adversaries).into_iter().map(Arc::new).collect();
        Self { starts: StartSeries::new(&task.model, seed), adversaries, levels: Default::default(), running: None }
    }
}

fn allowance(level: usize) -> u64 {
    FIRST_ALLOWANCE << (3 * level)
}

impl Strand for Deepening {
    fn advance(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt> {
        let Some((level, question, trial)) = &mut self.running else {
            // The levels share the work equally.
            let has_work =
                |&level: &usize| !self.levels[level].waiting.is_empty() || (level == 0 && !self.starts.has_ended());
            let behind =
                (0..MAX_LEVEL).filter(has_work).min_by_key(|&level| self.levels[level].spent + allowance(level));
            let Some(level) = behind else { return Ok(Outcome::Ended { is_complete: false }) };
            if let Some((start, adversary)) = self.levels[level].waiting.pop_front() {
                let trial = Trial::from_start(task, &start, None, adversary.clone(), allowance(level), budget);
                self.running = Some((level, (start, adversary), trial));
            } else if let Some(start) = self.starts.next(task, &mut ledger.work) {
                let questions = self.adversaries.iter().map(|adversary| (start.robots.clone(), adversary.clone()));
                self.levels[0].waiting.extend(questions);
            }
            return Ok(Outcome::Going);
        };
        let work_before = ledger.work;
        let outcome = trial.advance(task, ledger, budget)?;
        self.levels[*level].spent += ledger.work - work_before;
        let Outcome::Ended { .. } = outcome else { return Ok(outcome) };
        let next =
            self.levels.get_mut(*level + 1).filter(|next| trial.wants_more() && next.waiting.len() < MAX_WAITING);
        next.into_iter().for_each(|next| next.waiting.push_back(question.clone()));
        self.running = None;
        Ok(Outcome::Going)
    }

    fn running(&self) -> Option<&Trial> {
        self.running.as_ref().map(|(.., trial)| trial)
    }
}
