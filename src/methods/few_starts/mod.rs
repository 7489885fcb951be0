//! Problems in the plane that a grid's search covers whole: their starts are few up to similarity, and the
//! adversary has no point to choose.

mod mapping;

use super::examination::Examination;
use super::{Approach, Check, Conclusion, Finding, Portfolio, Scope, Turn, WorkLimit, grid};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::evidence::holds::has_few_starts;
use crate::model::{Grid, Model, Property};
use crate::text::counted;
use mapping::BySimilarity;

const WORK_LIMIT: WorkLimit = WorkLimit { full: 1 << 20, brief: 1 << 16 };

struct FewStarts {
    model: Model,
    approach: Approach,
    searches: Portfolio,
}

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    has_few_starts(model).then(|| {
        let model = Model { grid: Grid { width: 2, height: 1 }, ..model.clone() };
        let searches = Portfolio::of(property.name(), grid::entrants(&model, property, approach));
        Box::new(FewStarts { searches, model, approach }) as Box<dyn Check>
    })
}

impl Check for FewStarts {
    fn work(&self) -> u64 {
        self.searches.work
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let given_up = || Conclusion::stopped(Limit::Unproved, Scope::Exact);
        let Some(conclusion) = self.searches.advance(budget)?.conclusion() else {
            let is_spent = self.approach.is_spent(self.work(), WORK_LIMIT, budget);
            return Ok(if is_spent { given_up().into() } else { Turn::Going });
        };
        Ok(Turn::from(match conclusion.finding {
            Finding::Inconclusive(Limit::Time | Limit::Interrupted | Limit::Memory) => conclusion,
            // More states or digits would not help, since such a graph is mostly infinite.
            Finding::Inconclusive(_) => given_up(),
            Finding::Holds if self.model.doubts().is_empty() => {
                let states = counted(conclusion.effort.states, "state");
                let proof = format!("The proof is a complete search of {states}, up to similarity.");
                let explorer = conclusion.search.ok_or_else(|| Error::internal("a proof has no search"))?.explorer;
                let examination = Examination::of(&explorer).run(&BySimilarity(&*explorer.space), budget);
                Conclusion::proved(conclusion.effort, proof, examination)?
            }
            Finding::Holds => Conclusion::unproved(&self.model.doubts().join(" ")),
            Finding::Violated(_) if self.approach.refutes() => conclusion,
            Finding::Violated(_) => Conclusion::unproved("The complete search of its few starts meets a violation."),
        }))
    }
}
