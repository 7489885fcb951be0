//! Solves the game on tower patterns, which decides the classes `deterministic` and `randomized`.
//!
//! It looks for a strategy of the adversary against every set of rules, and has the checker verify what it finds.

mod solver;
#[cfg(test)]
mod tests;

pub(crate) use solver::Survivor;

use crate::budget::{Budget, Halt, Limit};
use crate::error::{Error, Result};
use crate::evidence::game::{Case, Proof, checker, refuse_unsupported};
use crate::problem::Problem;

pub(crate) enum GameEnd {
    Impossible(Vec<Case>, Proof),
    Open(Survivor),
    Stopped(Limit),
}

/// Plays the game against every set of rules. `candidates` counts those that were tried.
pub(crate) fn decide(problem: &Problem, budget: &Budget, candidates: &mut u64) -> Result<GameEnd> {
    refuse_unsupported(problem)?;
    let ending = budget.enforce(|| match solver::solve(problem, budget, candidates)? {
        solver::Answer::Survivor(survivor) => Ok(GameEnd::Open(survivor)),
        solver::Answer::Cases(cases) => match checker::verify(problem, &cases, budget) {
            Ok(verified) => Ok(GameEnd::Impossible(cases, Proof { cases: verified })),
            Err(Halt::Failed(error)) => Err(Error::internal(format!("a certificate does not verify: {error}")).into()),
            Err(halt) => Err(halt),
        },
    });
    ending.or_else(|halt: Halt| halt.into_limit().map(GameEnd::Stopped))
}
