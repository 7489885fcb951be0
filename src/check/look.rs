//! What the plane has to say of a `holds` on a grid.

use super::{PropertyResult, Report, on_threads};
use crate::budget::{Budget, Limit, Method, Options};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::methods::{Approach, Conclusion, Finding, Portfolio, Scope};
use crate::problem::{Problem, Verdict};

/// Whether the result is a test of a class of starts that has not been looked at in the plane.
pub(super) fn is_due(problem: &Problem, result: &PropertyResult) -> bool {
    result.verdict == Verdict::Holds && !result.in_plane && result.plane.is_none() && !problem.model.has_given_start()
}

/// Gives the result its short look at the plane. Nothing but an internal error there takes the grid's verdict away.
pub(super) fn follow_up(problem: &Problem, result: &mut PropertyResult, budget: &Budget) -> Result<()> {
    // What the report observes of a script stays that of the grid.
    let (plane, property) = (&problem.afresh().in_the_plane(), &result.property);
    let approach = Approach { method: None, is_brief: true };
    let found = |conclusion| PropertyResult::new(plane, &plane.model, property, approach, conclusion);
    let budget = &budget.without_progress();
    let look = match Portfolio::new(&plane.model, property, approach, budget).run(budget) {
        Ok(conclusion) => found(conclusion),
        Err(error) if error.is_internal() => return Err(error),
        Err(error) => {
            let undecided = Conclusion::stopped(Limit::Unproved, Scope::PartOfPlane);
            PropertyResult { failure: Some(error), ..found(undecided) }
        }
    };
    result.plane = Some(Box::new(look));
    Ok(())
}

/// What the look at the plane found against a property that holds on its grid.
pub(crate) fn off_the_grid(result: &PropertyResult) -> Option<&Counterexample> {
    result.plane.as_ref()?.counterexample.as_ref()
}

impl Report {
    /// Follows each `holds` on a grid, whether or not it was named, with the short look at the plane.
    pub(crate) fn look_at_the_plane(&mut self, options: &Options) -> Result<()> {
        let (Self { problem, results, .. }, budget) = (self, Budget::new(options));
        on_threads(options, || {
            let mut due = results.iter_mut().filter(|result| is_due(problem, result));
            due.try_for_each(|result| follow_up(problem, result, &budget))
        })
    }

    /// A proof for every start of the class in the plane, for each property that holds here. Empty unless all have one.
    pub(crate) fn proofs_for_the_plane(&self, options: &Options) -> Result<Vec<PropertyResult>> {
        let (plane, budget, mut proofs) = (self.problem.afresh().in_the_plane(), Budget::new(options), Vec::new());
        // It looks for no counterexample, so it ends soon.
        let approach = Approach { method: Some(Method::Proof), is_brief: false };
        let holding = self.results.iter().filter(|result| result.verdict == Verdict::Holds);
        for PropertyResult { property, .. } in holding.filter(|_| !plane.model.has_given_start()) {
            let conclusion = Portfolio::new(&plane.model, property, approach, &budget).run(&budget)?;
            if !matches!(conclusion.finding, Finding::Holds) {
                return Ok(Vec::new());
            }
            proofs.push(PropertyResult::new(&plane, &plane.model, property, approach, conclusion));
        }
        Ok(proofs)
    }

    /// The first counterexample that a look at the plane found.
    pub(crate) fn counterexample_in_the_plane(&self) -> Option<&Counterexample> {
        self.results.iter().find_map(off_the_grid)
    }
}
