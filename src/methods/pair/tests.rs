//! What the check says where it has no proof. The general searches that would follow take long.

use serde_json::json;

use crate::budget::{Budget, Limit, Options};
use crate::methods::tests::last_turn;
use crate::methods::{Approach, Finding, Turn};
use crate::{Problem, Property};

fn account_of(body: &str) -> String {
    let script = format!(
        "fn decide(view) {{\nif view.valence == 1 {{ return view.me; }}\nlet other = view.others[0];\n{body}\n}}"
    );
    let keys = json!({ "algorithm": "own.rhai", "script": script, "robots": 2, "grid": "plane", "scheduler": "fsync" });
    let model = Problem::from_json(&keys.to_string()).unwrap().model;
    let mut check = super::check(&model, &Property::CONVERGENCE, Approach::default()).unwrap();
    let budget = Budget::new(&Options::default());
    let conclusion = last_turn(&mut *check, &budget).conclusion().unwrap();
    assert!(matches!(conclusion.finding, Finding::Inconclusive(Limit::Unproved)));
    conclusion.account.join(" ")
}

#[test]
fn a_script_that_reads_its_unit_is_not_proved() {
    let account = account_of(
        "let d = distance2(view.me, other);\nif d * d * d - d == 12345 { view.me } else { (view.me + other) / 2 }",
    );
    assert!(account.contains("Line 5 depends on the unit"), "{account}");
}

#[test]
fn a_script_that_goes_elsewhere_is_not_proved() {
    assert!(account_of("(view.me * 2 + other) / 3").contains("goes elsewhere"));
}

#[test]
fn a_proof_that_nobody_is_told_only_closes_its_track() {
    let text = "algorithm = 'nearest'\nrobots = 2\nscheduler = 'round-robin'\ngrid = 'plane'";
    let model = crate::Problem::from_toml(text).unwrap().model;
    let mut check = super::check(&model, &Property::CONVERGENCE, Approach::default()).unwrap();
    check.discard_proofs();
    assert!(matches!(last_turn(&mut *check, &Budget::new(&Options::default())), Turn::TrackClosed));
}
