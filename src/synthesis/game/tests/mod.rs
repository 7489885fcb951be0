//! The solver against a brute force of the game, and the game against real algorithms.

mod brute_force;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::{GameEnd, decide};
use crate::algorithms::BuiltIn;
use crate::budget::{Budget, Options};
use crate::evidence::game::{Case, Proof};
use crate::keyword::Keyword;
use crate::model::{Initial, Multiplicity};
use crate::testing::seeded;
use crate::{Outcome, Problem, Status, check, synthesize};

const SCHEDULERS: [&str; 8] = [
    "unfair",
    "unfair-centralized",
    "fair",
    "fair-centralized",
    "bounded",
    "bounded-centralized",
    "round-robin",
    "fully-synchronous",
];
const PROPERTIES: [&[&str]; 7] = [
    &["convergence", "closure"],
    &["convergence", "closure"],
    &["convergence"],
    &["convergence"],
    &["closure"],
    &["stabilization"],
    &["stabilization", "closure"],
];

/// Questions that the brute force can answer in a moment.
fn questions() -> impl Strategy<Value = Value> {
    let subject =
        (select(vec!["deterministic", "randomized"]), select(vec![2, 3, 3, 3, 3, 4]), select(Multiplicity::ALL));
    let faults = select(vec![(0, 0), (0, 0), (1, 0), (1, 0), (2, 0), (0, 1), (0, 1), (1, 1), (0, 2)]);
    let start = prop::option::weighted(
        0.15,
        prop::collection::vec((0..3, select(vec!["correct", "correct", "crashed", "byzantine"])), 4),
    );
    let adversary = (select(&SCHEDULERS[..]), 1..=2, faults, select(Initial::ALL), start);
    let aim = (select(vec!["weak", "weak", "strong"]), select(&PROPERTIES[..]));
    (subject, adversary, aim)
        .prop_map(
            |(
                (class, robots, multiplicity),
                (scheduler, bound, (crashes, byzantine), initial, start),
                (goal, properties),
            )| {
                let mut keys = json!({
                    "class": class, "robots": robots, "multiplicity": multiplicity, "scheduler": scheduler,
                    "crashes": crashes, "byzantine": byzantine, "goal": goal, "properties": properties,
                });
                if scheduler.starts_with("bounded") {
                    keys["bound"] = json!(bound);
                }
                match start {
                    Some(start) => {
                        keys["start"] =
                            start[..robots].iter().map(|(x, role)| json!({ "at": [x, 0], "role": role })).collect()
                    }
                    None => keys["initial"] = json!(initial),
                }
                keys
            },
        )
        .prop_filter("it must be a small problem of the game", |keys| {
            Problem::from_json(&keys.to_string()).is_ok_and(|problem| {
                let model = &problem.model;
                let is_light = || {
                    model.scheduler.bound.is_none_or(|bound| bound == 1 && model.scheduler.is_centralized())
                        && model.crashes + model.byzantine < 2
                        && brute_force::tables(&problem).len() < 30
                };
                super::refuse_unsupported(&problem).is_ok() && (model.robots < 4 || is_light())
            })
        })
}

fn read(keys: &Value) -> Problem {
    Problem::from_json(&keys.to_string()).unwrap()
}

fn ending(problem: &Problem, no_reduction: bool) -> GameEnd {
    decide(problem, &Budget::new(&Options { no_reduction, ..Options::default() }), &mut 0).unwrap()
}

fn verifies(problem: &Problem, cases: &[Case]) -> bool {
    Proof::verify(problem, cases, &Budget::new(&Options::default())).is_ok()
}

fn is_impossible(problem: &Problem) -> bool {
    brute_force::tables(problem).iter().all(|table| brute_force::is_defeated(problem, table))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_solver_agrees_with_a_brute_force(keys in questions()) {
        let problem = read(&keys);
        let mut defeats_all = None;
        for no_reduction in [false, true] {
            match ending(&problem, no_reduction) {
                GameEnd::Impossible(..) => prop_assert!(*defeats_all.get_or_insert_with(|| is_impossible(&problem)), "{keys}"),
                GameEnd::Open(survivor) => {
                    let bits = |rules: Vec<crate::evidence::game::Motion>| rules.iter().map(|&motion| 1 << motion as u8).sum();
                    let table = survivor.rules.iter().map(|rule| ((rule.own, rule.other), bits(rule.rules.concat())));
                    prop_assert!(!brute_force::is_defeated(&problem, &table.collect()), "{keys}");
                }
                GameEnd::Stopped(limit) => prop_assert!(false, "{keys}: {limit}"),
            }
        }
    }

    /// A certificate for one question is offered for another, which differs in one key.
    #[test]
    fn the_checker_accepts_nothing_that_is_false(keys in questions(), other in questions()) {
        let GameEnd::Impossible(cases, _) = ending(&read(&keys), false) else { return Ok(()) };
        for (key, value) in other.as_object().unwrap().iter().filter(|&(key, value)| keys[key] != *value) {
            let mut changed = keys.clone();
            changed[key] = value.clone();
            let Ok(problem) = Problem::from_json(&changed.to_string()) else { continue };
            if verifies(&problem, &cases) {
                prop_assert!(matches!(ending(&problem, false), GameEnd::Impossible(..)), "{changed}");
            }
        }
    }

    #[test]
    fn what_the_game_rules_out_no_algorithm_does(keys in questions()) {
        let GameEnd::Impossible(..) = ending(&read(&keys), false) else { return Ok(()) };
        let with = |key: &str, value: &str| {
            let mut keys = keys.clone();
            keys.as_object_mut().unwrap().remove("class");
            (keys[key], keys["grid"]) = (json!(value), json!("3x2"));
            read(&keys)
        };
        let options = Options { max_states: Some(3_000), max_candidates: Some(300), ..Options::default() };
        for name in BuiltIn::words().into_iter().filter(|name| keys["class"] == "randomized" || !name.contains("random")) {
            prop_assert_ne!(check(&with("algorithm", name), &options).unwrap().status(), Status::Success, "{}: {}", name, keys);
        }
        prop_assert_ne!(synthesize(&with("class", "locations"), &options).unwrap().outcome, Outcome::Found, "{}", keys);
    }
}

#[test]
fn the_checker_rejects_a_strategy_that_starves_a_robot() {
    // Activating a robot of the tower for ever avoids the goal, but the loner never gets its turn.
    let entry = |owed: &[usize], robot: usize| json!({ "state": { "towers": [[1, 2], [3]] }, "owed": owed, "aim": "avoid-goal", "rank": owed.len(), "activate": [robot] });
    let case = |scheduler: &str, strategy: Value| {
        let problem =
            read(&json!({ "class": "deterministic", "robots": 3, "scheduler": scheduler, "multiplicity": "strong" }));
        let premises = json!([{ "own": 2, "other": 1, "rules": [["stay"]] }]);
        let case = json!({ "premises": premises, "start": { "towers": [[1, 2], [3]] }, "strategy": strategy });
        let cases = [serde_json::from_value(case).unwrap()];
        Proof::verify(&problem, &cases, &Budget::new(&Options::default())).unwrap_err().to_string()
    };
    let starving = json!([entry(&[1, 2, 3], 1), entry(&[2, 3], 2), entry(&[3], 1)]);
    assert!(case("fair", starving).contains("state 3: its move need not come nearer to the end of an epoch"));
    assert!(case("unfair", json!([entry(&[1, 2, 3], 1)])).contains("do not rule out the whole class"));
}
