//! The examination plays only real executions, raises no false alarm, and changes no report.

use std::sync::atomic::Ordering;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::{problem, proof, unlimited};
use crate::budget::{Budget, Limit};
use crate::evidence::trace::{Execution, Trace};
use crate::methods::examination::Examination;
use crate::methods::examination::player::Player;
use crate::methods::refute::Draw;
use crate::methods::tests::problems::{asynchronous, from_a_start, merged, on_a_grid, read, with_other_symmetries};
use crate::methods::towers::space::{ByTowers, TowerPatterns};
use crate::methods::{Conclusion, Effort, Finding, Scope, towers};
use crate::model::Property;
use crate::search::space::Question;
use crate::testing::seeded;
use crate::{Method, Options, Verdict, check};

fn in_the_plane() -> impl Strategy<Value = Value> {
    let starts = || prop_oneof![on_a_grid(), from_a_start(true).prop_map(|start| start.to_keys())];
    let schedulers = || prop_oneof![2 => starts(), 1 => asynchronous(starts())];
    prop_oneof![schedulers(), with_other_symmetries(schedulers())]
        .prop_map(|keys| merged([keys, json!({ "grid": "plane", "lattice": null, "subdivision": null })]))
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

/// Any table has some step property, so its whole abstraction is examined.
fn pairs() -> impl Strategy<Value = Value> {
    let rules = prop::collection::vec(select(vec!["S0", "S1", "O0", "O1", "H0", "H1"]), 4);
    let schedulers = select(vec![
        "fsync",
        "fair",
        "round-robin",
        "async",
        "async-move-atomic",
        "async-lc-atomic",
        "async-regular",
        "async-safe",
    ]);
    let starts = prop::option::of(select(vec![[2, 0], [3, 4], [1, 2], [0, 70]]));
    (rules, schedulers, starts, 0..2, select(vec!["rigid", "non-rigid", "non-rigid"])).prop_map(
        |(rules, scheduler, other, crashes, movement)| {
            json!({
                "algorithm": "rendezvous", "colors": 2, "robots": 2, "rules": rules.join(" "), "grid": "plane",
                "scheduler": scheduler, "crashes": crashes, "movement": movement,
                "start": other.map(|at| json!([{ "at": [0, 0] }, { "at": at }])),
                "properties": ["valence-step", "convergence"],
            })
        },
    )
}

/// Whether some property of the problem is proved.
fn passes(keys: &Value, no_reduction: bool) -> Result<bool, TestCaseError> {
    let problem = problem(keys);
    let budget = Budget::new(&Options { max_states: Some(20_000), no_reduction, ..Options::default() });
    problem.properties.iter().try_fold(false, |has_proof, property| match proof(&problem.model, property, &budget) {
        Err(error) if error.is_internal() => Err(TestCaseError::fail(format!("{property}: {error}"))),
        result => Ok(has_proof || result.is_ok_and(|conclusion| matches!(conclusion.finding, Finding::Holds))),
    })
}

fn many(cases: u32) -> ProptestConfig {
    ProptestConfig { max_global_rejects: 1 << 20, max_local_rejects: 1 << 24, max_shrink_iters: 20, ..seeded(cases) }
}

proptest! {
    #![proptest_config(many(80))]

    #[test]
    fn every_execution_that_is_played_replays(keys in in_the_plane(), seed: u64) {
        // A real frame can give a script an answer that the frames of a replay do not.
        prop_assume!(!keys["script"].is_string());
        let model = problem(&keys).model;
        let mut player = Player::new(&model, Draw::new(seed));
        prop_assume!(player.begin().is_ok());
        while player.record.steps.len() < 8 && let Ok(turn) = player.next_turn() {
            player.take(turn);
        }
        let trace = Trace { steps: player.record.steps, ..Trace::starting(&player.record.start, model.has_lights()) };
        prop_assert_eq!(Execution::of(&model, &trace).map(drop).map_err(|error| error.to_string()), Ok(()));
    }

    #[test]
    fn right_proofs_pass(keys in in_the_plane(), no_reduction in prop::bool::weighted(0.2)) {
        prop_assume!(passes(&keys, no_reduction)?);
    }
}

proptest! {
    #![proptest_config(many(30))]

    #[test]
    fn right_proofs_for_two_robots_pass(keys in pairs()) {
        prop_assume!(passes(&keys, false)?);
    }
}

#[test]
fn real_runs_leave_no_trace_in_a_report() {
    let script = "fn decide(view) { view.locations.reduce(|sum, p| sum + (p - view.me) / view.valence, view.me) }
        fn goal_met(swarm) { if swarm.valence > 9 { false } else { swarm.valence == 1 } }";
    let keys = json!({
        "algorithm": "own.rhai", "script": script, "grid": "plane", "scheduler": "fsync", "goal": "met",
        "start": [{ "at": [0, 0] }, { "at": [4, 0] }, { "at": [1, 3] }], "properties": ["convex-hull"],
    });
    let report = check(&problem(&keys), &Options { method: Some(Method::Proof), ..Options::default() }).unwrap();
    // Only the examination asks the goal. Were that observed, the goal's first arm would be listed.
    assert_eq!((report.results[0].verdict, &report.unreached[..]), (Verdict::Holds, &[][..]));

    let script = "fn decide(view) { if view.others[0].x > 3 && view.color == 0 { view.me } else { view.others } }";
    let problem = problem(&merged([keys, json!({ "script": script, "goal": "strong" })]));
    let (before, mut player) = (problem.subject.observations(), Player::new(&problem.model, Draw::new(0)));
    assert!(player.begin().is_ok() && player.next_turn().is_ok());
    assert_eq!(format!("{:?}", problem.subject.observations()), format!("{before:?}"));
}

#[test]
fn a_proof_whose_examination_is_cut_short_is_inconclusive() {
    let model =
        problem(&json!({ "algorithm": "nearest", "robots": 2, "scheduler": "round-robin", "grid": "plane" })).model;
    let rules = Scope::Towers.rules(&model, &Question::about(&Property::CONVERGENCE, &model), true).unwrap();
    let (mapping, budget) = (ByTowers::new(&rules), unlimited());
    let mut search = towers::search(TowerPatterns::new(rules));
    search.run(&budget).unwrap();
    let finding = || {
        let examination = Examination::of(&search.explorer).run(&mapping, &budget);
        Conclusion::proved(Effort::none(Scope::Towers), "", examination).unwrap().finding
    };
    assert!(matches!(finding(), Finding::Holds));
    budget.options.interrupt.store(true, Ordering::Relaxed);
    assert!(matches!(finding(), Finding::Inconclusive(Limit::Interrupted)));
}
