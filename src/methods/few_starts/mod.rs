//! Problems in the plane that a grid's search covers whole: their starts are few up to similarity, and the
//! adversary has no point to choose.

mod mapping;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::examination::Examination;
use super::{Approach, Check, Conclusion, Entrant, Finding, Scope, Turn, WorkLimit, grid};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::evidence::holds::has_few_starts;
use crate::model::{Grid, Model, Property};
use crate::search::Search;
use crate::text::counted;
use mapping::BySimilarity;

const WORK_LIMIT: WorkLimit = WorkLimit { full: 1 << 20, brief: 1 << 16 };

/// One of the grid's searches.
struct FewStarts {
    model: Model,
    approach: Approach,
    check: Box<dyn Check>,
    /// That of all the searches, which have one limit between them.
    joint_work: Arc<AtomicU64>,
    discards_proofs: bool,
}

pub(super) fn entrants(model: &Model, property: &Property, approach: Approach) -> Vec<Entrant> {
    if !has_few_starts(model) {
        return Vec::new();
    }
    let (model, joint_work) = (Model { grid: Grid { width: 2, height: 1 }, ..model.clone() }, Arc::default());
    let adapted = |Entrant { share, check, .. }| {
        let (model, joint_work) = (model.clone(), Arc::clone(&joint_work));
        Entrant::new(share, Box::new(FewStarts { model, approach, check, joint_work, discards_proofs: false }))
    };
    grid::entrants(&model, property, approach).into_iter().map(adapted).collect()
}

/// What to tell of a search that a limit stopped.
fn told_of_limit(conclusion: Conclusion) -> Conclusion {
    match conclusion.limit() {
        Some(Limit::Time | Limit::Interrupted | Limit::Memory) => conclusion,
        // More states or digits would not help, since such a graph is mostly infinite.
        _ => given_up(),
    }
}

fn given_up() -> Conclusion {
    Conclusion::stopped(Limit::Unproved, Scope::Exact)
}

impl FewStarts {
    /// What the grid's answer says of the plane. If that is nothing, no other search of the grid would say more.
    fn in_the_plane(&self, answer: Conclusion, budget: &Budget) -> Result<Turn> {
        let doubts = if let Finding::Holds = answer.finding { self.model.doubts() } else { Vec::new() };
        let conclusion = match answer.finding {
            Finding::Inconclusive(_) => told_of_limit(answer),
            Finding::Holds if !doubts.is_empty() => Conclusion::unproved(&doubts.join(" ")),
            Finding::Holds if self.discards_proofs => return Ok(Turn::TrackClosed),
            Finding::Holds => proved(answer, budget)?,
            Finding::Violated(_) if self.approach.refutes() => answer,
            Finding::Violated(_) => Conclusion::unproved("The complete search of its few starts meets a violation."),
        };
        Ok(if conclusion.limit().is_some() { Turn::Abandoned(conclusion) } else { Turn::Answered(conclusion) })
    }
}

fn proved(Conclusion { effort, search, .. }: Conclusion, budget: &Budget) -> Result<Conclusion> {
    let proof = format!("The proof is a complete search of {}, up to similarity.", counted(effort.states, "state"));
    let explorer = search.ok_or_else(|| Error::internal("a proof has no search"))?.explorer;
    Conclusion::proved(effort, proof, Examination::of(&explorer).run(&BySimilarity(&*explorer.space), budget))
}

impl Check for FewStarts {
    fn work(&self) -> u64 {
        self.check.work()
    }

    fn search(&self) -> Option<&Search> {
        self.check.search()
    }

    fn discard_proofs(&mut self) {
        self.discards_proofs = true;
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let work_before = self.work();
        let turn = self.check.take_turn(budget)?;
        self.joint_work.fetch_add(self.work().saturating_sub(work_before), Relaxed);
        let is_spent = self.approach.is_spent(self.joint_work.load(Relaxed), WORK_LIMIT, budget);
        Ok(match turn {
            Err(limit) => Turn::Abandoned(told_of_limit(Conclusion::stopped(limit, Scope::Exact))),
            Ok(Turn::Answered(answer)) => self.in_the_plane(answer, budget)?,
            Ok(_) if is_spent => Turn::Abandoned(given_up()),
            Ok(Turn::Undecided(stopped)) if stopped.is_past_precision() => Turn::Abandoned(given_up()),
            Ok(Turn::Undecided(stopped)) => Turn::Undecided(told_of_limit(stopped)),
            Ok(turn) => turn,
        })
    }
}
