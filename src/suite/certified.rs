//! Has the checker verify a certificate of each proof for the plane that a run reports.

use std::fmt;

use super::Run;
use crate::answer::Answer;
use crate::budget::Budget;
use crate::check::{Proofs, PropertyResult, check_with, on_threads};
use crate::error::Result;
use crate::problem::Problem;
use crate::text::counted;

#[derive(Clone, Copy, Default)]
pub(crate) struct Certified {
    pub verified: usize,
    /// The proofs whose certificates a limit cut short.
    pub left_out: usize,
}

impl Certified {
    /// `None` if certificates were not asked for.
    pub fn of_all(runs: &[Run]) -> Option<Self> {
        let add = |a: Self, b: Self| Self { verified: a.verified + b.verified, left_out: a.left_out + b.left_out };
        runs.iter().filter_map(|run| run.certified).reduce(add)
    }

    fn add<'a>(
        &mut self,
        problem: &Problem,
        results: impl IntoIterator<Item = &'a PropertyResult>,
        budget: &Budget,
    ) -> Result<()> {
        for result in
            results.into_iter().map(|result| result.plane.as_deref().unwrap_or(result)).filter(|result| result.in_plane)
        {
            let mut proofs = Proofs::of(problem);
            proofs.add_result(result, budget)?;
            self.verified += proofs.proved().len();
            self.left_out += proofs.left_out().len();
        }
        Ok(())
    }
}

impl fmt::Display for Certified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "The checker has confirmed {} for the plane, each by its certificate.",
            counted(self.verified, "proof")
        )?;
        if self.left_out > 0 {
            write!(f, " A limit left {} without one.", counted(self.left_out, "other proof"))?;
        }
        Ok(())
    }
}

impl Run {
    /// It fails if the checker refuses a proof.
    pub(super) fn certify(&mut self) -> Result<()> {
        let mut certified = Certified::default();
        let (answer, passed, further_proofs) = (&self.answer, self.passed.as_deref(), &self.further_proofs);
        let mut certify_all = |budget: &Budget| {
            let report = match answer {
                Answer::Check(report) => &**report,
                // A table that was found for the plane is proved like any other algorithm.
                Answer::Synthesis(synthesis) => match synthesis.algorithm.as_ref().filter(|found| found.model.in_plane)
                {
                    Some(found) => &check_with(found, budget, &|_| Ok(()))?,
                    None => return Ok(()),
                },
            };
            certified.add(&report.problem, report.results.iter().chain(further_proofs), budget)?;
            passed.map_or(Ok(()), |passed| certified.add(&passed.problem, &passed.results, budget))
        };
        self.allowance.spend(|budget| on_threads(&budget.options, || certify_all(&budget.for_last_look())))?;
        self.certified = Some(certified);
        Ok(())
    }
}
