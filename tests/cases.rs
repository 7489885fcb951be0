//! The reference cases. Their answers come from a separate brute-force implementation of the model.

use gathercheck::{
    Evidence, Method, Options, Outcome, Problem, Report, Status, Steps, Verdict, check, replay, synthesize,
};
use serde_json::{Value, json};

const PAPER: &str = include_str!("cases/paper.jsonl");
const MIXED: &str = include_str!("cases/mixed.jsonl");
const LIGHTS: &str = include_str!("cases/lights.jsonl");
const SYNTHESIS: &str = include_str!("cases/synthesis.jsonl");

fn cases(file: &str) -> impl Iterator<Item = Value> {
    file.lines().map(|line| serde_json::from_str(line).unwrap())
}

fn read(case: &Value) -> Problem {
    Problem::from_json(&case.to_string()).unwrap_or_else(|error| panic!("{case}: {error}"))
}

/// Checks the case against its own `expect`, and replays each counterexample from its saved form.
fn pass(case: &Value) -> Report {
    let problem = read(case);
    let report = check(&problem, &Options::default()).unwrap_or_else(|error| panic!("{case}: {error}"));
    for (name, expected) in case["expect"].as_object().unwrap() {
        if name.starts_with("worst-") {
            let worst = if name == "worst-steps" { &report.worst_steps } else { &report.worst_epochs };
            let Steps::Finite { value, lower, upper, .. } = worst.as_ref().unwrap().steps else { panic!("{case}") };
            assert!((value - expected.as_f64().unwrap()).abs() <= 1e-6 * value, "{case}: {value}");
            assert!(lower <= value && value <= upper && upper - lower <= 1e-6 * value, "{case}: {lower} to {upper}");
            continue;
        }
        let result = report.results.iter().find(|result| result.property.name() == name).unwrap();
        assert_eq!(json!(result.verdict), *expected, "{case}: {name}");
        assert_eq!(result.counterexample.is_some(), result.verdict == Verdict::Violated);
        if let Some(counterexample) = &result.counterexample {
            let replayed = replay(&counterexample.to_json(&problem)).unwrap_or_else(|error| panic!("{case}: {error}"));
            assert_eq!(replayed.evidence.counterexamples()[0].trace(), counterexample.trace());
        }
    }
    assert_eq!(report.status(), Status::Success, "{case}");
    report
}

fn pass_all(file: &str, count: usize) {
    assert_eq!(cases(file).count(), count);
    for case in cases(file) {
        pass(&case);
    }
}

#[test]
fn the_papers_claims() {
    pass_all(PAPER, 57);
}

#[test]
fn random_problems_across_all_options() {
    pass_all(MIXED, 160);
}

#[test]
fn random_problems_under_asynchrony() {
    pass_all(include_str!("cases/async.jsonl"), 144);
}

#[test]
fn proofs_for_the_plane() {
    pass_all(include_str!("cases/plane-proofs.jsonl"), 2);
}

#[test]
fn proofs_with_cut_moves_new_points_and_asynchrony() {
    let all = include_str!("cases/proofs.jsonl");
    assert_eq!(cases(all).count(), 15);
    for case in cases(all) {
        let saved = pass(&case).certify(&Options::default()).unwrap().to_json();
        let Evidence::Proofs(proved) = replay(&saved).unwrap().evidence else { panic!("{case}") };
        assert!(proved.len() == 1 && proved[0].is_for_the_plane(), "{case}");
    }
}

#[test]
fn the_proofs_alone_prove_no_violated_case() {
    let mut options = Options::default();
    (options.method, options.max_states) = (Some(Method::Proof), Some(5000));
    let mut tried = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
        for mut case in cases(&std::fs::read_to_string(file.unwrap().path()).unwrap()) {
            let expected = case["expect"].as_object().unwrap().iter();
            let violated: Vec<_> =
                expected.filter(|(_, verdict)| *verdict == "violated").map(|(name, _)| name).collect();
            if violated.is_empty() {
                continue;
            }
            case["properties"] = json!(violated);
            (case["grid"], case["expect"]) = (json!("plane"), Value::Null);
            (case["lattice"], case["subdivision"]) = (Value::Null, Value::Null);
            for result in check(&read(&case), &options).unwrap_or_else(|error| panic!("{case}: {error}")).results {
                assert_eq!(result.verdict, Verdict::Inconclusive, "{case}: {}", result.property);
                tried += 1;
            }
        }
    }
    assert!(tried > 400, "{tried}");
}

#[test]
fn coming_close() {
    pass_all(include_str!("cases/close.jsonl"), 13);
}

#[test]
fn shared_axes() {
    pass_all(include_str!("cases/agreement.jsonl"), 6);
}

#[test]
fn worst_epochs() {
    pass_all(include_str!("cases/epochs.jsonl"), 15);
}

#[test]
fn two_robots_with_lights() {
    pass_all(LIGHTS, 21);
}

#[test]
fn a_randomised_loop_always_comes_with_a_strategy() {
    let randomised = cases(MIXED).filter(|case| case["algorithm"].as_str().unwrap().contains("random"));
    let counterexamples = randomised.flat_map(|case| pass(&case).results).filter_map(|result| result.counterexample);
    let loops: Vec<_> = counterexamples.filter(|found| found.trace().loop_from.is_some()).collect();
    assert!(loops.len() > 20 && loops.iter().all(|found| found.strategy().is_some()));
}

#[test]
fn script_twins_match_their_built_ins() {
    for (name, multiplicity) in [
        ("nearest", "none"),
        ("castle", "strong"),
        ("castle-naive", "strong"),
        ("random-location", "none"),
        ("circle-target", "strong"),
    ] {
        let mut compared = 0;
        for case in cases(PAPER).chain(cases(MIXED)).filter(|case| case["algorithm"] == name) {
            let mut twin = case.clone();
            twin["algorithm"] = json!(format!("examples/{name}.rhai"));
            twin["multiplicity"] = case.get("multiplicity").cloned().unwrap_or(json!(multiplicity));
            let (built_in, script) = (pass(&case), pass(&twin));
            let graph = |report: &Report| {
                report.results.iter().map(|result| (result.states, result.transitions)).collect::<Vec<_>>()
            };
            assert_eq!(graph(&built_in), graph(&script), "{case}");
            assert!(!script.depended_on_frame, "{case}");
            compared += 1;
        }
        assert!(compared >= 3, "{name}");
    }
}

#[test]
fn whole_classes() {
    for case in cases(SYNTHESIS) {
        let problem = read(&case);
        let synthesis = synthesize(&problem, &Options::default()).unwrap();
        assert_eq!(json!(synthesis.outcome), case["expect"]["outcome"], "{case}");
        assert_eq!(json!(synthesis.count), case["expect"]["count"], "{case}");
        if synthesis.outcome == Outcome::Found {
            let saved = Problem::from_toml(&synthesis.algorithm.unwrap().to_toml()).unwrap();
            assert!(
                check(&saved, &Options::default())
                    .unwrap()
                    .results
                    .iter()
                    .all(|result| result.verdict == Verdict::Holds),
                "{case}"
            );
        } else {
            replay(&synthesis.certificate.unwrap().to_json(&problem)).unwrap_or_else(|error| panic!("{case}: {error}"));
        }
    }
}

#[test]
fn counting_agrees_with_checking_every_table() {
    let variants = [
        json!({ "lights": "external", "colors": 3, "scheduler": "fair" }),
        json!({ "lights": "internal", "colors": 3, "scheduler": "round-robin", "crashes": 1 }),
        json!({ "lights": "full", "colors": 2, "scheduler": "bounded", "bound": 2, "movement": "non-rigid", "grid": "3x1" }),
        json!({ "lights": "external", "colors": 2, "scheduler": "fair-centralized", "start": [{ "at": [0, 0], "color": 0 }, { "at": [1, 0], "color": 0 }] }),
    ];
    for mut keys in variants {
        let colors = keys["colors"].as_u64().unwrap();
        let rules: Vec<String> = ["S", "O", "H"]
            .iter()
            .flat_map(|motion| (0..colors).map(move |color| format!("{motion}{color} ")))
            .collect();
        let extend = |tables: Vec<String>, _| {
            tables.iter().flat_map(|table| rules.iter().map(move |rule| format!("{table}{rule}"))).collect()
        };
        let tables: Vec<String> =
            (0..colors.pow(if keys["lights"] == "full" { 2 } else { 1 })).fold(vec![String::new()], extend);
        let works = |rules: &&String| {
            let mut keys = keys.clone();
            (keys["algorithm"], keys["rules"]) = (json!("rendezvous"), json!(rules));
            check(&read(&keys), &Options::default()).unwrap().status() == Status::Success
        };
        let working = tables.iter().filter(works).count() as u64;
        assert!(working > 0, "{keys}");
        (keys["class"], keys["expect"]) = (json!("rendezvous"), json!({ "count": working }));
        assert_eq!(synthesize(&read(&keys), &Options::default()).unwrap().count, Some(working), "{keys}");
    }
}
