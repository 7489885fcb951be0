//! Searches the tables of rules by filling one gap at a time, so that each answer settles a whole family.

mod count;
mod partial;
mod refuted;
#[cfg(test)]
mod tests;

pub(super) use count::count;
pub(crate) use count::{MAX_LISTED, Tally};
pub(super) use partial::Tables;
pub(super) use refuted::Refuted;

use super::rulings::{Family, Ruling, Rulings, Situation};
use super::{ClassEnd, Refutation, Trial, try_candidate};
use crate::algorithms::Rule;
use crate::budget::{Budget, Halt, Limit};
use crate::methods::pair::{Judgement, TableJudge};
use refuted::RuleSet;

/// Decides tables: by the abstraction of a pair where that can, and otherwise as `check` would.
#[derive(Clone)]
pub(super) struct Examiner<'a> {
    family: Family<'a>,
    judge: Option<TableJudge>,
    budget: &'a Budget,
}

impl<'a> Examiner<'a> {
    pub fn new(family: Family<'a>, budget: &'a Budget) -> Self {
        let problem = family.problem;
        let has_judge = family.is_rendezvous() && !budget.options.no_reduction;
        Self {
            family,
            judge: has_judge.then(|| TableJudge::new(&problem.model, &problem.properties)).flatten(),
            budget,
        }
    }

    fn has_judge(&self) -> bool {
        self.judge.is_some()
    }

    /// Decides one algorithm of any class.
    pub fn try_whole(&mut self, candidate: &Rulings) -> Result<Trial, Halt> {
        if self.has_judge() {
            let table: Vec<Option<Rule>> = self.family.rules(candidate).table.into_iter().map(Some).collect();
            if let Some(trial) = self.examine(&table, true)? {
                return Ok(trial);
            }
        }
        Ok(try_candidate(self.family, candidate, self.budget)?)
    }

    /// `None` if that depends on what fills the table's gaps.
    fn examine(&mut self, table: &[Option<Rule>], needs_trace: bool) -> Result<Option<Trial>, Halt> {
        match self.judge.as_mut().map(|judge| (judge.judge(table), &*judge)) {
            Some((Judgement::Passes, judge)) => {
                // Only a count does without traces, and only a count samples.
                if needs_trace || TableJudge::is_sampled(table) {
                    judge.cross_examine(table, &self.family.model(&rulings(self.family, table))?, self.budget)?;
                }
                return Ok(Some(Trial::Passed));
            }
            Some((Judgement::Fails(_), _)) if !needs_trace => return Ok(Some(Trial::Refuted(None))),
            Some((Judgement::Fails(sample), judge)) => {
                let candidate = rulings(self.family, table);
                let model = self.family.model(&candidate)?;
                if let Some(found) = judge.counterexample(table, sample, &model, self.budget)? {
                    let refutation = |counterexample| Refutation {
                        rulings: self.family.relied_on(&counterexample, &candidate),
                        counterexample,
                    };
                    // Shortening can move a look to where the table has a gap.
                    let shortened = Some(refutation(found.clone().shortened(&model)));
                    let shortened = shortened
                        .filter(|short| short.rulings.iter().all(|ruling| candidate.contains_key(&ruling.situation)));
                    return Ok(Some(Trial::Refuted(Some(Box::new(shortened.unwrap_or_else(|| refutation(found)))))));
                }
            }
            Some((Judgement::Open, _)) | None => {}
        }
        if table.contains(&None) {
            return Ok(None);
        }
        Ok(Some(try_candidate(self.family, &rulings(self.family, table), self.budget)?))
    }
}

fn rulings(family: Family<'_>, table: &[Option<Rule>]) -> Rulings {
    let ruling = |(position, rule): (usize, &Option<Rule>)| {
        Some((Situation::Colors(position), (*rule)?.index(family.sensing.colors)))
    };
    table.iter().enumerate().filter_map(ruling).collect()
}

pub(super) fn rule_set(family: Family<'_>, rulings: &[Ruling]) -> RuleSet {
    let entry = |ruling: &Ruling| match ruling.situation {
        Situation::Colors(position) => Some((position, Rule::all(family.sensing.colors).nth(ruling.answer)?)),
        Situation::Sight(_) => None,
    };
    rulings.iter().filter_map(entry).collect()
}

/// Call before one more candidate, when `tried` have been.
pub(super) fn admit_candidate(tried: u64, task: &str, budget: &Budget) -> Result<(), Halt> {
    if budget.options.max_candidates.is_some_and(|most| tried >= most) {
        return Err(Halt::Limit(Limit::Candidates));
    }
    if tried % 1024 == 63 {
        budget.report(task, tried as usize);
        budget.check(0)?;
    }
    budget.check_time()
}

/// Looks for a table that works, and adds to `refutations` what it learns on the way.
pub(super) fn search(
    family: Family<'_>,
    refutations: &mut Vec<Refutation>,
    candidates: &mut u64,
    budget: &Budget,
) -> Result<ClassEnd, Halt> {
    let (tables, quiet) = (family.tables(budget), budget.without_progress());
    let (mut examiner, mut refuted) = (Examiner::new(family, &quiet), Refuted::of(&tables, []));
    let (mut open, mut ending) = (
        vec![tables.with(&[])],
        Ok(ClassEnd::Exhausted { renames_colors: tables.is_symmetric && family.sensing.colors > 1 }),
    );
    while let Some(partial) = open.pop() {
        if refuted.includes(&partial) {
            budget.check_time()?;
            continue;
        }
        admit_candidate(*candidates, "candidates", budget)?;
        let trial = examiner.examine(&partial.entries, true)?;
        *candidates += u64::from(trial.is_some());
        match trial {
            None => open.extend(tables.split(&partial).into_iter().rev()),
            Some(Trial::Passed) => return Ok(ClassEnd::Found(rulings(family, &partial.entries))),
            Some(Trial::Refuted(refutation)) => {
                refutation.iter().for_each(|refutation| refuted.add(rule_set(family, &refutation.rulings)));
                refutation.into_iter().try_for_each(|refutation| budget.push(refutations, *refutation))?;
            }
            // Another table may still be proved to work.
            Some(Trial::Stopped(Limit::Unproved)) => ending = Err(Halt::Limit(Limit::Unproved)),
            Some(Trial::Stopped(limit)) => return Err(Halt::Limit(limit)),
        }
    }
    ending
}
