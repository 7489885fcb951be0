//! Counts, and lists, the tables that work.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::partial::{Partial, Tables};
use super::refuted::Refuted;
use super::{Examiner, rule_set};
use crate::algorithms::{Rendezvous, Rule};
use crate::budget::{Budget, Halt, Limit, lifted};
use crate::synthesis::rulings::Family;
use crate::synthesis::{Refutation, Trial};

/// The most tables that are listed.
pub const MAX_LISTED: u64 = 1_000_000;
/// The search is split into at least this many parts, whatever the threads.
const TASKS: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub working: u64,
    /// The tables that work, in order, if they were to be listed and are not past the limit.
    pub listed: Option<Vec<Rendezvous>>,
    pub is_too_long_to_list: bool,
    /// The tables that have neither a proof nor a counterexample, and the first of them.
    pub undecided: u64,
    pub first_undecided: Option<Rendezvous>,
}

impl Tally {
    fn add(&mut self, later: Self) -> Result<(), Halt> {
        let sum = |a: u64, b: u64| a.checked_add(b).ok_or(Halt::Limit(Limit::Precision));
        (self.working, self.undecided) = (sum(self.working, later.working)?, sum(self.undecided, later.undecided)?);
        self.first_undecided = self.first_undecided.take().or(later.first_undecided);
        self.listed = self.listed.take().zip(later.listed).map(|(mut listed, later)| {
            listed.extend(later);
            listed
        });
        Ok(())
    }
}

struct Counter<'a> {
    tables: &'a Tables,
    budget: &'a Budget,
    lists: bool,
    examined: AtomicU64,
    /// In all tasks together.
    working: AtomicU64,
}

pub fn count(family: Family<'_>, known: &[Refutation], lists: bool, budget: &Budget) -> Result<Tally, Halt> {
    let (tables, quiet) = (family.tables(budget), budget.without_progress());
    let counter = Counter { tables: &tables, budget, lists, examined: AtomicU64::new(0), working: AtomicU64::new(0) };
    let mut examiner = Examiner::new(family, &quiet);
    // A judge sees most of what these rule out sooner than they can be matched.
    let known = known.iter().filter(|_| !budget.options.no_reduction && !examiner.has_judge());
    let mut refuted = Refuted::of(&tables, known.map(|refutation| rule_set(family, &refutation.rulings)));
    let (mut tally, mut open) = (counter.nothing(), vec![tables.with(&[])]);
    while (1..TASKS).contains(&open.len()) {
        for partial in std::mem::take(&mut open) {
            open.extend(counter.settle(&partial, &mut examiner, &mut refuted, &mut tally)?);
        }
    }
    let finish = |examiner: &mut Examiner<'_>, partial: Partial| {
        let (mut tally, mut open, mut refuted) = (counter.nothing(), vec![partial], refuted.clone());
        while let Some(partial) = open.pop() {
            open.extend(counter.settle(&partial, examiner, &mut refuted, &mut tally)?.into_iter().rev());
        }
        Ok(tally)
    };
    let task = |examiner: &mut Examiner<'_>, partial| budget.enforce(|| finish(examiner, partial));
    let parts: Result<Vec<Tally>, Halt> =
        lifted(|| open.into_par_iter().with_max_len(1).map_init(|| examiner.clone(), task).collect());
    parts?.into_iter().try_for_each(|part| tally.add(part))?;
    tally.listed.iter_mut().for_each(|listed| listed.sort_unstable_by(|a, b| a.table.cmp(&b.table)));
    Ok(Tally { is_too_long_to_list: lists && tally.listed.is_none(), ..tally })
}

impl Counter<'_> {
    fn nothing(&self) -> Tally {
        Tally { listed: self.lists.then(Vec::new), ..Tally::default() }
    }

    /// Tallies the family if it can be settled as a whole, and otherwise returns its parts.
    fn settle(
        &self,
        partial: &Partial,
        examiner: &mut Examiner<'_>,
        refuted: &mut Refuted<'_>,
        tally: &mut Tally,
    ) -> Result<Vec<Partial>, Halt> {
        if refuted.includes(partial) {
            return Ok(Vec::new());
        }
        super::admit_candidate(self.examined.fetch_add(1, Relaxed), "tables", self.budget)?;
        let size = || self.tables.size_of(partial).ok_or(Halt::Limit(Limit::Precision));
        let written = |table: Vec<Rule>| Rendezvous { sensing: self.tables.sensing, table };
        match examiner.examine(&partial.entries, false)? {
            None => return Ok(self.tables.split(partial)),
            Some(Trial::Passed) => {
                let working = size()?;
                let fits = self.lists
                    && working <= MAX_LISTED
                    && self.working.fetch_add(working, Relaxed) + working <= MAX_LISTED;
                if fits {
                    // Listing holds each table twice, and each has a vector of its own.
                    self.budget
                        .admit(2 * working as usize * (size_of::<Rendezvous>() + size_of_val(&partial.entries[..])))?;
                }
                let listed = fits.then(|| self.tables.members(partial).into_iter().map(written).collect());
                tally.add(Tally { working, listed, ..Tally::default() })?;
            }
            Some(Trial::Refuted(Some(refutation))) if !self.budget.options.no_reduction => {
                refuted.add(rule_set(examiner.family, &refutation.rulings));
            }
            Some(Trial::Refuted(_)) => {}
            Some(Trial::Stopped(Limit::Unproved)) => {
                let first_undecided = Some(written(partial.entries.iter().flatten().copied().collect()));
                tally.add(Tally { undecided: size()?, first_undecided, ..self.nothing() })?;
            }
            Some(Trial::Stopped(limit)) => return Err(Halt::Limit(limit)),
        }
        Ok(Vec::new())
    }
}
