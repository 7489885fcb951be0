//! The checker of certificates against the engine, on random problems and on edited files.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::WIDENING;
use super::problems::{asynchronous, from_a_start, merged, on_a_grid, read, with_other_symmetries};
use crate::budget::Budget;
use crate::certify::certify;
use crate::evidence::holds::{Basis, Claim, ProofKind};
use crate::keyword::Keyword;
use crate::model::{Property, SchedulerKind, StepProperty};
use crate::testing::seeded;
use crate::{Method, Options, Problem, Proofs, Report, Steps, Verdict, check, replay};

fn limited() -> Options {
    Options { max_states: Some(400), ..Options::default() }
}

fn certified(report: &Report) -> Proofs {
    let proofs = report.certify(&Options::default()).unwrap_or_else(|error| panic!("{error}\n{:?}", report.problem));
    assert!(proofs.left_out().is_empty(), "{:?}", proofs.left_out());
    proofs
}

/// Whether any method's steps lead to a certificate that the checker accepts.
fn can_be_certified(problem: &Problem, property: &Property) -> bool {
    let methods = [
        ProofKind::Configurations,
        ProofKind::TowerPatterns,
        ProofKind::TowerDistances,
        ProofKind::Pair,
        ProofKind::GatheredRobotsStay,
    ];
    let budget = Budget::new(&limited());
    methods.into_iter().flat_map(|method| [(method, false), (method, true)]).any(|(method, without_counters)| {
        let basis = Basis { method, without_counters, small_doublings: None };
        let saved = certify(&problem.afresh().model, &Claim::Holds(property.clone()), basis, &budget);
        saved.is_ok_and(|saved| crate::check::verify(problem, &saved, &budget).is_ok())
    })
}

/// What holds gets a certificate, what is violated can get none, and a bound is just above the worst case.
fn agrees_with_the_engine(keys: &Value) {
    let problem = read(keys).unwrap();
    let (worst_steps, worst_epochs) = (problem.measures(true, false).is_ok(), problem.measures(false, true).is_ok());
    let report = check(&problem, &Options { worst_steps, worst_epochs, ..limited() }).unwrap();
    let proofs = certified(&report);
    for result in &report.results {
        let is_proved = proofs.proved().iter().any(|proved| proved.property() == Some(&result.property));
        assert_eq!(is_proved, result.verdict == Verdict::Holds, "{}", result.property);
        assert!(
            result.verdict != Verdict::Violated || !can_be_certified(&problem, &result.property),
            "{}",
            result.property
        );
    }
    let finite = report.worst_cases().filter_map(|(_, worst)| match worst.steps {
        Steps::Finite { lower, upper, .. } => Some(lower..=upper * (1.0 + 1e-5)),
        _ => None,
    });
    let bounds = proofs.proved().iter().filter_map(|proved| proved.upper_bound());
    for (range, bound) in itertools::zip_eq(finite, bounds) {
        assert!(range.contains(&bound.to_f64()), "{bound} is outside {range:?}");
    }
}

/// The proofs alone, against the refuter's short search.
fn agrees_in_the_plane(keys: &Value) {
    let Some(problem) = read(&merged([keys.clone(), json!({ "grid": "plane" })])) else { return };
    let report = check(&problem, &Options { method: Some(Method::Proof), ..limited() }).unwrap();
    let holding = report.results.iter().filter(|result| result.verdict == Verdict::Holds);
    assert_eq!(certified(&report).proved().len(), holding.count());
    let on_grid = check(&read(keys).unwrap(), &limited()).unwrap();
    for result in on_grid.results.iter().filter(|result| result.verdict == Verdict::Violated) {
        assert!(!can_be_certified(&problem, &result.property), "{}", result.property);
    }
}

/// Tables that work, or nearly do, since a random one fails at once.
fn pairs() -> impl Strategy<Value = Value> {
    let tables = select(vec![
        (3, "full", "H1 O0 S0 S1 S2 O1 O2 S2 S0"),
        (2, "full", "H1 O0 S1 S0"),
        (2, "full", "S1 S0 O1 H0"),
        (4, "external", "H1 S2 O3 S0"),
        (3, "external", "H1 S2 O0"),
        (1, "full", "H0"),
        (1, "full", "O0"),
    ]);
    let change = prop::option::weighted(0.3, (0..9usize, select(vec!["S0", "O0", "H0"])));
    let start = prop::option::weighted(0.4, select(vec!["1", "3/2", "5/2", "4", "100"]));
    let adversary =
        (select(SchedulerKind::ALL), any::<bool>(), prop::bool::weighted(0.2), select(vec!["any", "equal"]));
    (tables, change, start, adversary, select(StepProperty::words()))
        .prop_map(|((colors, lights, rules), change, start, (kind, cut, crash, initial_colors), step)| {
            let mut rules: Vec<&str> = rules.split(' ').collect();
            if let Some((position, rule)) = change {
                let count = rules.len();
                rules[position % count] = rule;
            }
            json!({
                "algorithm": "rendezvous", "colors": colors, "lights": lights, "rules": rules.join(" "), "grid": "plane",
                "scheduler": kind, "bound": kind.needs_bound().then_some(2), "crashes": u8::from(crash),
                "movement": if cut { "non-rigid" } else { "rigid" }, "initial-colors": initial_colors,
                "start": start.map(|distance| json!([{ "at": [0, 0] }, { "at": [distance, 0] }])),
                "properties": ["convergence", "closure", step, "cautious"],
            })
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn on_grids(keys in on_a_grid()) {
        agrees_with_the_engine(&keys);
        agrees_in_the_plane(&keys);
    }

    #[test]
    fn from_given_starts(start in from_a_start(true)) {
        agrees_with_the_engine(&start.to_keys());
        agrees_in_the_plane(&start.to_keys());
    }

    #[test]
    fn with_fewer_symmetries(keys in with_other_symmetries(on_a_grid())) {
        agrees_with_the_engine(&keys);
    }

    #[test]
    fn among_asynchronous_robots(keys in prop_oneof![asynchronous(on_a_grid()), with_other_symmetries(asynchronous(on_a_grid()))]) {
        agrees_with_the_engine(&keys);
    }

    #[test]
    fn for_two_robots_in_the_plane(keys in pairs()) {
        let problem = read(&keys).unwrap();
        let report = check(&problem, &Options { method: Some(Method::Proof), ..Options::default() }).unwrap();
        certified(&report);
        for result in report.results.iter().filter(|result| result.verdict != Verdict::Holds) {
            // The checker's abstraction may be the finer one, so only a real violation counts against it.
            if can_be_certified(&problem, &result.property) {
                let only = Problem { properties: vec![result.property.clone()], ..problem.clone() };
                prop_assert_ne!(check(&only, &Options::default()).unwrap().results[0].verdict, Verdict::Violated);
            }
        }
    }
}

#[test]
fn small_configurations_may_widen() {
    for script in WIDENING {
        agrees_with_the_engine(&json!({
            "algorithm": "wide.rhai", "script": script, "colors": 2, "robots": 2, "grid": "2x1", "delta": 4,
            "movement": "non-rigid", "scheduler": "fair-centralized",
        }));
    }
}

/// A problem for each kind of proof, and keys that make it fail.
fn edited_problems() -> [(Value, Value); 10] {
    let viglietta = "H1 O0 S0 S1 S2 O1 O2 S2 S0";
    [
        (
            json!({ "algorithm": "castle", "robots": 3, "grid": "3x2", "scheduler": "fair-centralized", "movement": "non-rigid", "crashes": 1 }),
            json!({ "goal": "strong" }),
        ),
        (
            json!({ "algorithm": "castle-naive", "robots": 4, "grid": "plane", "scheduler": "fair-centralized", "crashes": 2 }),
            json!({ "scheduler": "fair" }),
        ),
        (
            json!({ "algorithm": "castle", "robots": 5, "grid": "plane", "scheduler": "fair-centralized", "movement": "non-rigid", "crashes": 2 }),
            json!({ "algorithm": "castle-closed" }),
        ),
        (
            json!({ "algorithm": "random-location", "robots": 3, "grid": "plane", "scheduler": "bounded", "bound": 2, "movement": "non-rigid" }),
            json!({ "scheduler": "fair", "bound": null }),
        ),
        (
            json!({ "algorithm": "castle-naive", "robots": 4, "grid": "plane", "scheduler": "async", "movement": "non-rigid", "initial": "1-bivalent" }),
            json!({ "initial": "bivalent" }),
        ),
        (
            json!({ "algorithm": "castle-random", "robots": 3, "grid": "3x1", "properties": ["stabilization"] }),
            json!({ "scheduler": "async" }),
        ),
        (
            json!({ "algorithm": "random-location", "robots": 3, "grid": "plane", "scheduler": "bounded", "bound": 2 }),
            json!({ "scheduler": "fair", "bound": null }),
        ),
        (
            json!({ "algorithm": "barycenter", "robots": 3, "grid": "plane", "scheduler": "fsync", "initial": "bivalent" }),
            json!({ "algorithm": "farthest" }),
        ),
        (
            json!({ "algorithm": "rendezvous", "colors": 3, "rules": viglietta, "grid": "plane", "movement": "non-rigid" }),
            json!({ "rules": viglietta.replace("H1", "O1") }),
        ),
        (
            json!({ "algorithm": "rendezvous", "colors": 3, "rules": viglietta, "grid": "2x1", "scheduler": "async-move-atomic" }),
            json!({ "rules": viglietta.replace("H1", "S1") }),
        ),
    ]
}

#[test]
fn every_seeded_edit_is_rejected() {
    let mut dice = fastrand::Rng::with_seed(2026);
    for (keys, failing) in edited_problems() {
        let keys = merged([json!({ "properties": ["convergence"] }), keys]);
        let saved = certified(&check(&read(&keys).unwrap(), &Options::default()).unwrap()).to_json();
        assert!(replay(&saved).is_ok(), "{keys}");
        let saved: Value = serde_json::from_str(&saved).unwrap();
        let is_rejected = |edit: &dyn Fn(&mut Value)| {
            let mut edited = saved.clone();
            edit(&mut edited);
            replay(&edited.to_string()).is_err_and(|error| error.limit().is_none())
        };

        let states = saved["proofs"][0]["states"].as_array().unwrap();
        for _ in 0..12 {
            let state = dice.usize(..states.len());
            assert!(
                is_rejected(&|file| _ = file["proofs"][0]["states"].as_array_mut().unwrap().remove(state)),
                "{keys}: {state}"
            );
            let old = states[state]["rank"].as_u64().unwrap();
            for new in [old + 1, old.saturating_sub(1), dice.u64(..20)].into_iter().filter(|&new| new != old) {
                assert!(
                    is_rejected(&|file| file["proofs"][0]["states"][state]["rank"] = json!(new)),
                    "{keys}: {state} at {new}"
                );
            }
        }
        let failing = read(&merged([keys.clone(), failing])).unwrap();
        assert_eq!(check(&failing, &Options::default()).unwrap().results[0].verdict, Verdict::Violated, "{failing:?}");
        assert!(is_rejected(&|file| file["problem"] = failing.to_json()), "{keys}");
    }
}

#[test]
fn a_lowered_value_is_rejected() {
    let keys = json!({ "algorithm": "random-location", "robots": 3, "grid": "3x1", "scheduler": "round-robin", "properties": ["closure"] });
    let options = Options { worst_steps: true, worst_epochs: true, ..Options::default() };
    let saved: Value =
        serde_json::from_str(&certified(&check(&read(&keys).unwrap(), &options).unwrap()).to_json()).unwrap();
    for proof in [1, 2] {
        let values =
            saved["proofs"][proof]["states"].as_array().unwrap().iter().map(|state| state["value"].as_u64().unwrap());
        for (state, value) in values.enumerate().filter(|&(_, value)| value > 0) {
            let mut edited = saved.clone();
            edited["proofs"][proof]["states"][state]["value"] = json!(value - value / 1000);
            assert!(replay(&edited.to_string()).unwrap_err().cause().contains("needs more than its value"));
        }
    }
}
