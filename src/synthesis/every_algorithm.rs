//! Puts a problem to the game for every algorithm, which is semi-synchronous.
//!
//! Asynchronous robots get the game for `fair`, whose steps their adversary can play as events.
//! `docs/arguments/every-algorithm.md` argues when a proof then carries over.

use super::{Certificate, Synthesis};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::evidence::game::{Case, Node, Play, Proof};
use crate::model::{Property, Role};
use crate::problem::{Outcome, Problem};
use crate::synthesis::game;

/// The problem that the game decides in place of this one.
fn as_played(problem: &Problem) -> Problem {
    let model = problem.model.semi_synchronous().unwrap_or_else(|| problem.model.clone());
    Problem { model, ..problem.clone() }
}

/// Fills in the outcome.
pub(super) fn play(mut synthesis: Synthesis, budget: &Budget) -> Result<Synthesis> {
    match game::decide(&as_played(&synthesis.problem), budget, &mut synthesis.candidates)? {
        game::GameEnd::Impossible(cases, proof) if carries_over(&synthesis.problem, &proof) => {
            synthesis.outcome = Outcome::Impossible;
            synthesis.certificate = Some(Certificate::of_game(cases, proof));
        }
        game::GameEnd::Impossible(..) => synthesis.outcome = Outcome::Open,
        game::GameEnd::Open(survivor) => {
            synthesis.outcome = Outcome::Open;
            synthesis.survivor = Some(survivor);
        }
        game::GameEnd::Stopped(limit) => synthesis.limit = Some(limit),
    }
    Ok(synthesis)
}

/// Checks saved cases, and that they prove this problem and not only the one that was played.
pub(super) fn verify(problem: &Problem, cases: &[Case], budget: &Budget) -> Result<Proof> {
    let proof = Proof::verify(&as_played(problem), cases, budget)?;
    if !carries_over(problem, &proof) {
        let error = Error::new("the strategies win under `fair`, but need not win against asynchronous robots");
        return Err(error
            .note("Byzantine robots jump one at a time there, and the goal may be reached in between")
            .fix("save the certificate again from a new run"));
    }
    Ok(proof)
}

/// Passing through the goal saves only convergence. Closure and stabilization fail when it is left again.
fn carries_over(problem: &Problem, proof: &Proof) -> bool {
    let is_saved_by_a_visit = problem.properties == [Property::CONVERGENCE];
    let mut nodes = proof.cases.iter().flat_map(|case| &case.nodes);
    !(problem.model.scheduler.is_asynchronous() && is_saved_by_a_visit && nodes.any(may_pass_through_the_goal))
}

/// Only between two jumps are all correct robots at their stops in a configuration that the game skips.
fn may_pass_through_the_goal(node: &Node) -> bool {
    let correct = node.company.with_role(Role::Correct);
    let are_together = node.company.towers().into_iter().any(|tower| correct.is_subset(tower));
    are_together && matches!(&node.play, Play::Activate { jumps, .. } if jumps.len() > 1)
}
