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

impl Report {
    /// Follows each `holds` on a grid, whether or not it was named, with the short look at the plane.
    pub(crate) fn look_at_the_plane(&mut self, options: &Options) -> Result<()> {
        let (Self { problem, results, .. }, budget) = (self, Budget::new(options));
        on_threads(options, || {
            let mut due = results.iter_mut().filter(|result| is_due(problem, result));
            due.try_for_each(|result| follow_up(problem, result, &budget))
        })
    }

    /// Whether every property that holds here also has a proof for every start of the class in the plane.
    pub(crate) fn extends_to_the_plane(&self, options: &Options) -> Result<bool> {
        if self.problem.model.has_given_start() {
            return Ok(false);
        }
        let (model, budget) = (self.problem.afresh().model.in_the_plane(), Budget::new(options));
        let mut holding = self.results.iter().filter(|result| result.verdict == Verdict::Holds).peekable();
        let any_holds = holding.peek().is_some();
        // It looks for no counterexample, so it ends soon.
        let approach = Approach { method: Some(Method::Proof), is_brief: false };
        let proof = |property| Portfolio::new(&model, property, approach, &budget).run(&budget);
        holding.try_fold(any_holds, |all, result| Ok(all && matches!(proof(&result.property)?.finding, Finding::Holds)))
    }

    /// The first counterexample that a look at the plane found.
    pub(crate) fn counterexample_in_the_plane(&self) -> Option<&Counterexample> {
        self.results.iter().find_map(|result| result.plane.as_ref()?.counterexample.as_ref())
    }
}
