//! Proofs on tower patterns, and for every bound at once, against the oracle.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::oracle::Oracle;
use super::problems::{from_a_start, merged, on_a_grid, read};
use super::{agrees_with_the_oracle, are_close, last_turn, number};
use crate::Options;
use crate::budget::Budget;
use crate::methods::grid::worst_steps::{on_towers, solved};
use crate::methods::{Approach, Conclusion, Finding, Turn, towers};
use crate::model::{Measure, Model, Property};
use crate::testing::seeded;

const BY_COUNTS: &[&str] = &["view.me", "view.others", "view.tops", "view.locations"];
const BY_DISTANCE: &[&str] = &[
    "nearest(view.me, view.tops)",
    "farthest(view.me, view.others)",
    "nearest(view.me, view.others)",
    "view.others[0]",
];

/// Scripts that go to occupied locations, by counts, lights and coins.
fn blind_script(targets: Vec<&'static str>) -> impl Strategy<Value = Value> {
    let target = || select(targets.clone());
    let coin = (target(), target()).prop_map(|(a, b)| format!("lottery([[1/3, {a}], [2/3, {b}]])"));
    let answer = || prop_oneof![target().prop_map(str::to_owned), coin.clone()];
    let test = select(vec!["view.valence == 2", "view.count(view.me) == 1", "view.tops.len() > 1", "view.color == 1"]);
    (test, answer(), answer(), any::<bool>()).prop_map(|(test, then, otherwise, is_settling)| {
        let is_lit = test.contains("color");
        let otherwise = if is_lit { "with_color(view.me, 1)".into() } else { otherwise };
        let settled = if is_settling { "view.tops.len() == 1" } else { "view.valence == 1" };
        let body = format!("if {settled} {{ view.tops }} else if {test} {{ {then} }} else {{ {otherwise} }}");
        json!({
            "algorithm": "blind.rhai", "script": format!("fn decide(view) {{ {body} }}"), "multiplicity": "strong",
            "rules": null, "lights": "full", "colors": 1 + u8::from(is_lit),
        })
    })
}

fn rigid(problems: impl Strategy<Value = Value>, targets: Vec<&'static str>) -> impl Strategy<Value = Value> {
    let built_in = select(vec!["random-location", "random-other-location", "castle-naive", "castle-random", "nearest"]);
    let built_in = built_in.prop_map(|name| json!({ "algorithm": name, "script": null, "rules": null, "colors": 1 }));
    (problems, prop_oneof![1 => built_in, 3 => blind_script(targets)])
        .prop_map(|(keys, algorithm)| {
            merged([keys, algorithm, json!({ "movement": "rigid", "delta": 1, "subdivision": 1 })])
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

fn any_start() -> impl Strategy<Value = Value> {
    prop_oneof![3 => on_a_grid(), 1 => from_a_start(true).prop_map(|start| start.to_keys())]
}

fn budget() -> Budget {
    Budget::new(&Options { max_states: Some(3000), ..Options::default() })
}

/// Whether tower patterns alone prove the property.
fn is_proved(model: &Model, property: &Property, budget: &Budget) -> bool {
    let mut proof = towers::check(model, property, Approach { is_brief: true, ..Approach::default() }).unwrap();
    matches!(last_turn(&mut *proof, budget), Turn::Answered(Conclusion { finding: Finding::Holds, .. }))
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 1 << 20, max_local_rejects: 1 << 24, max_shrink_iters: 200, ..seeded(60) })]

    #[test]
    fn nothing_proved_for_the_plane_fails_on_a_grid(
        keys in rigid(any_start(), [BY_COUNTS, BY_DISTANCE].concat()), lattice in select(vec!["square", "triangular"]),
    ) {
        let plane = read(&merged([keys.clone(), json!({ "grid": "plane" })])).unwrap();
        let proved: Vec<_> = plane.properties.iter().filter(|property| is_proved(&plane.model, property, &budget())).collect();
        prop_assume!(proved.iter().any(|property| property.is_liveness()));
        let grid = read(&merged([keys, json!({ "lattice": lattice })])).unwrap();
        let oracle = Oracle::explore(&grid.model, 1200);
        let oracle = oracle.ok_or(TestCaseError::reject("the graph is too large"))?;
        for property in proved {
            prop_assert!(oracle.holds(property), "{}", property);
        }
    }

    #[test]
    fn without_geometry_tower_patterns_give_the_grids_verdicts_and_values(keys in rigid(any_start(), BY_COUNTS.to_vec())) {
        let problem = read(&keys).unwrap();
        let worst = |measure| match last_turn(&mut *on_towers(&problem.model, measure)?, &budget()) {
            Turn::Answered(finished) => Some(solved(&finished, &problem.model, measure, &budget()).unwrap()),
            _ => None,
        };
        let steps = worst(Measure::Steps).and_then(|worst| number(worst.steps));
        let oracle = steps.and_then(|_| Oracle::explore(&problem.model, 600));
        let oracle = oracle.ok_or(TestCaseError::reject("the graph is too large, or depends on geometry"))?;
        prop_assert!(steps.is_some_and(|steps| are_close(steps, oracle.worst_steps())), "{steps:?}");
        if problem.measures(false, true).is_ok() && steps.is_some_and(f64::is_finite) {
            let epochs = worst(Measure::Epochs).and_then(|worst| number(worst.steps));
            prop_assert!(epochs.is_some_and(|epochs| are_close(epochs, oracle.worst_epochs())), "{epochs:?}");
        }
        for property in &problem.properties {
            prop_assert_eq!(is_proved(&problem.model, property, &budget()), oracle.holds(property), "{}", property);
        }
    }

    #[test]
    fn coins_under_a_bound_agree_with_the_oracle(
        keys in rigid(on_a_grid(), [BY_COUNTS, BY_DISTANCE].concat()),
        scheduler in select(vec!["bounded", "bounded-centralized"]), bound in 1..4u8,
    ) {
        prop_assume!(keys.to_string().contains("lottery") || keys.to_string().contains("random"));
        agrees_with_the_oracle(&merged([keys, json!({ "scheduler": scheduler, "bound": bound })]))?;
    }
}
