//! Proofs that follow distances, against real executions and against the refuter.

mod lemmas;
mod problems;

use std::sync::Arc;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::DistanceProof;
use super::follower::Follower;
use crate::budget::{Budget, Halt};
use crate::certify::distances::Survey;
use crate::evidence::holds::{Shift, Successor};
use crate::methods::examination::Hearing;
use crate::methods::tests::problems::read;
use crate::methods::{Approach, Finding, Portfolio, Scope};
use crate::model::{Course, LocationSet};
use crate::testing::seeded;
use crate::{Method, Options, Problem};

/// A survey that takes more work than this is left out.
const MOST_WORK: u64 = 1 << 18;

fn budget() -> Budget {
    Budget::new(&Options::default())
}

/// `None` if the patterns cannot follow the problem, or are many.
fn surveyed(problem: &Problem) -> Option<DistanceProof> {
    let mut proof = DistanceProof::new(&problem.model, &problem.properties[0], Scope::Distances, &budget()).ok()?;
    while !proof.survey.is_complete() {
        proof.survey.advance(&budget()).ok().filter(|()| proof.work() < MOST_WORK)?;
    }
    Some(proof)
}

/// The mismatch that real executions show, if any.
fn mismatch(survey: &Survey, seed: u64, allowance: u64) -> Option<String> {
    let hearing = Hearing { model: &survey.system.model, seed, allowance };
    match hearing.run(&mut Follower::new(survey), &budget()) {
        Err(Halt::Failed(error)) => Some(error.to_string()),
        _ => None,
    }
}

fn many(cases: u32) -> ProptestConfig {
    ProptestConfig { max_global_rejects: 1 << 20, max_local_rejects: 1 << 24, max_shrink_iters: 0, ..seeded(cases) }
}

proptest! {
    #![proptest_config(many(60))]

    /// It tests each lemma on the moves of real algorithms, whether or not they are right.
    #[test]
    fn every_real_step_is_a_transition_of_which_all_is_true(keys in problems::in_the_plane(), seed: u64) {
        let proof = surveyed(&read(&keys).unwrap()).filter(|proof| proof.survey.offence().is_none());
        prop_assume!(proof.is_some());
        prop_assert_eq!(mismatch(&proof.unwrap().survey, seed, 1 << 16), None);
    }
}

proptest! {
    #![proptest_config(many(10))]

    #[test]
    fn the_refuter_refutes_nothing_that_is_proved(keys in problems::in_the_plane()) {
        prop_assume!(keys["robots"] != 5);
        let (problem, brief) = (read(&keys).unwrap(), Approach { method: Some(Method::Refutation), is_brief: true });
        let concluded = surveyed(&problem).map(|mut proof| proof.advance(brief, &budget()));
        prop_assert!(!matches!(&concluded, Some(Err(Halt::Failed(_)))), "{:?}", concluded.map(|end| end.err()));
        prop_assume!(matches!(concluded, Some(Ok(Some(conclusion))) if conclusion.limit().is_none()));
        let mut refuter = Portfolio::new(&problem.model, &problem.properties[0], brief, &budget());
        let found = refuter.run_for(1 << 16, &budget()).unwrap();
        prop_assert!(!found.is_some_and(|found| matches!(found.finding, Finding::Violated(_))));
    }
}

/// The mismatch in Theorem 18's patterns, once each step has been falsified so.
fn mismatch_after(falsify: impl Fn(&mut Shift) -> bool) -> Option<String> {
    let keys: Value = json!({
        "algorithm": "castle", "robots": 5, "grid": "plane", "scheduler": "fair-centralized", "movement": "non-rigid",
    });
    let mut survey = surveyed(&read(&keys).unwrap()).unwrap().survey;
    let is_kept = |next: &mut Successor| next.shift.as_mut().is_none_or(|shift| falsify(Arc::make_mut(shift)));
    let outcomes = survey.steps.iter_mut().flat_map(|steps| &mut steps.actions).flat_map(|action| &mut action.outcomes);
    outcomes.for_each(|outcome| outcome.successors.retain(is_kept));
    mismatch(&survey, 2026, 1 << 20)
}

#[test]
fn the_examination_catches_missing_steps_and_false_claims() {
    assert_eq!(mismatch_after(|_| true), None);
    assert!(mismatch_after(|shift| !shift.has_cut).is_some());
    assert!(mismatch_after(|shift| shift.moves().all(|leg| leg.course.is_in_hull())).is_some());
    let with_every_rival = |shift: &mut Shift| {
        for leg in shift.legs.iter_mut().filter(|leg| !leg.stays()) {
            let ends: LocationSet = leg.course.toward.into_iter().chain([leg.from]).collect();
            leg.course =
                Arc::new(Course { rivals: LocationSet::first(shift.places_before) - ends, ..(*leg.course).clone() });
        }
        true
    };
    assert!(mismatch_after(with_every_rival).is_some());
}
