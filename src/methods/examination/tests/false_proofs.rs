//! Faults in what a search knows of the algorithm.

use std::sync::Arc;

use serde_json::{Value, json};

use super::{problem, proof, unlimited};
use crate::error::{Error, Result};
use crate::methods::grid::worst_steps::{on_towers, solved};
use crate::methods::pair::{Judgement, TableJudge};
use crate::methods::tests::last_turn;
use crate::methods::tests::problems::merged;
use crate::methods::{Approach, Finding, Turn, towers};
use crate::model::{Algorithm, Condition, Decision, Insight, Measure, Model, Property, Trail, View};
use crate::suite::Suite;
use crate::{Options, check};

const CONST_ANSWER: &str = include_str!("../../../../tests/faults/const-answer.rhai");
const SHARED_GUESS: &str = include_str!("../../../../tests/faults/shared-guess/shared-guess.rhai");
const SHARED_GUESS_PROBLEM: &str = include_str!("../../../../tests/faults/shared-guess/shared-guess.toml");

fn without_the_fixes(script: &str) -> String {
    format!("{script}\nfn without_the_fixes() {{}}")
}

fn with_script(script: &str, keys: Value) -> Value {
    merged([json!({ "algorithm": "own.rhai", "script": script, "properties": ["convergence"] }), keys])
}

fn two_in_turns(script: &str, grid: Option<&str>) -> Value {
    with_script(script, json!({ "robots": 2, "scheduler": "round-robin", "grid": grid }))
}

fn three_in_the_plane(script: &str) -> Value {
    with_script(script, json!({ "robots": 3, "multiplicity": "strong", "scheduler": "sequential", "grid": "plane" }))
}

#[track_caller]
fn assert_mismatch<T>(result: Result<T, Error>, parts: &[&str]) {
    let error = result.err().expect("a mismatch");
    assert!(error.is_internal() && error.limit().is_none(), "{error}");
    for part in ["a proof fails its cross-examination", "the start: "].iter().chain(parts) {
        assert!(error.to_string().contains(part), "{error}");
    }
}

fn prove(keys: &Value) -> Result<Finding> {
    proof(&problem(keys).model, &Property::CONVERGENCE, &unlimited()).map(|conclusion| conclusion.finding)
}

#[test]
fn an_answer_in_a_constant_is_caught_in_the_abstraction_of_a_pair() {
    assert!(matches!(prove(&two_in_turns(CONST_ANSWER, Some("plane"))), Ok(Finding::Inconclusive(_))));
    let faulty = two_in_turns(&without_the_fixes(CONST_ANSWER), Some("plane"));
    assert_mismatch(prove(&faulty), &["step 1: robot", "the frame of robot", "the search offers: the order"]);
}

#[test]
fn a_shared_guess_is_caught_in_tower_patterns() {
    assert!(matches!(prove(&three_in_the_plane(SHARED_GUESS)), Ok(Finding::Inconclusive(_))));
    let faulty = three_in_the_plane(&without_the_fixes(SHARED_GUESS));
    assert_mismatch(prove(&faulty), &["before it: the towers [1] [2] [3]", "the search offers: the towers"]);
}

#[test]
fn an_answer_in_a_constant_is_caught_in_a_search_of_few_starts() {
    let script = CONST_ANSWER.replace("view.valence == 1", "view.count(view.me) > 1");
    let keys = json!({ "scheduler": "async-move-atomic", "initial": "1-bivalent" });
    let faulty = merged([three_in_the_plane(&without_the_fixes(&script)), keys]);
    assert_mismatch(prove(&faulty), &["on its way to"]);
}

#[test]
fn a_mismatch_ends_the_look_at_the_plane_and_a_suite() {
    let faulty = problem(&two_in_turns(&without_the_fixes(CONST_ANSWER), None));
    assert_mismatch(check(&faulty, &Options { looks_at_plane: true, ..Options::default() }), &[]);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("shared-guess.rhai"), without_the_fixes(SHARED_GUESS)).unwrap();
    std::fs::write(folder.path().join("shared-guess.toml"), SHARED_GUESS_PROBLEM).unwrap();
    assert_mismatch(Suite::run(folder.path(), &Options::default(), false, |_| {}), &["in the problem shared-guess"]);
}

#[test]
fn tower_patterns_are_examined_when_they_decide_a_grid_or_its_worst_case() {
    // This is where a stand-in view has the other robot.
    let script = without_the_fixes(&CONST_ANSWER.replace("point(1, 0)", "point(25, 0)"));
    let (model, budget) = (problem(&two_in_turns(&script, Some("3x3"))).model, unlimited());
    let mut check = towers::check(&model, &Property::CONVERGENCE, Approach::default()).unwrap();
    let mut turns = std::iter::repeat_with(|| check.advance(&budget));
    assert_mismatch(turns.find(|turn| !matches!(turn, Ok(Turn::Going))).unwrap(), &["the towers"]);
    let Turn::Answered(finished) = last_turn(&mut *on_towers(&model, Measure::Steps).unwrap(), &budget) else {
        panic!("the patterns are taken to be exact");
    };
    assert_mismatch(solved(&finished, &model, Measure::Steps, &budget), &["the towers"]);
}

/// The searches see one algorithm, and real robots follow another.
struct Misread {
    believed: Arc<dyn Algorithm>,
    real: Arc<dyn Algorithm>,
}

impl Algorithm for Misread {
    fn decide(&self, view: &View) -> Result<Decision> {
        self.believed.decide(view)
    }

    fn insight(&self) -> Option<&dyn Insight> {
        self.believed.insight()
    }

    fn decide_in_frame(&self, view: &View) -> Result<(Decision, Trail)> {
        self.real.decide_in_frame(view)
    }
}

/// The proof for robots that give one of these answers wherever there are several tops.
fn prove_misread(believed: &str, real: &str, keys: Value) -> Result<Finding> {
    let model = |answer: &str| {
        let script = format!("fn decide(view) {{ if view.tops.len() == 1 {{ view.tops }} else {{ {answer} }} }}");
        problem(&merged([three_in_the_plane(&script), keys.clone()])).model
    };
    let (believed, real) = (model(believed), model(real).algorithm);
    let model = Model { algorithm: Arc::new(Misread { believed: believed.algorithm.clone(), real }), ..believed };
    proof(&model, &Property::CONVERGENCE, &unlimited()).map(|conclusion| conclusion.finding)
}

#[test]
fn real_coins_must_fall_in_every_way_that_the_proof_counts_on() {
    let coin = "lottery([[1/2, view.me], [1/2, view.others]])";
    for robots in [2, 3] {
        let keys = json!({ "robots": robots });
        assert!(matches!(prove_misread(coin, coin, keys.clone()), Ok(Finding::Holds)));
        // Each real step is a transition here, but the adversary makes the choice that the proof leaves to luck.
        assert_mismatch(prove_misread(coin, "view.locations", keys.clone()), &["if the coins fall otherwise"]);
        assert_mismatch(prove_misread("view.others", coin, keys), &["if the coins fall otherwise"]);
    }
    assert_mismatch(prove_misread(coin, "lottery([[1/3, view.me], [2/3, view.others]])", json!({ "robots": 2 })), &[]);
}

#[test]
fn a_failure_on_a_real_view_is_a_mismatch() {
    let failure = prove_misread("view.others", "throw \"no rule\"", json!({}));
    assert_mismatch(failure, &["fails on a real view", "no rule", "the view of robot", "the frame of robot"]);
}

#[test]
fn a_view_that_the_numbers_or_the_limits_on_scripts_cannot_hold_is_skipped() {
    for real in [
        "view.me + (view.others[0] - view.me) * distance(point(0, 0), point(1000, 3))",
        "let n = 3; for i in 0..20 { n = n * n; } view.me",
    ] {
        assert!(matches!(prove_misread("view.others", real, json!({})), Ok(Finding::Holds)), "{real}");
    }
}

#[test]
fn the_examination_comes_to_rare_shapes_and_frames() {
    let distances = "view.others.map(|p| distance2(view.me, p))";
    for is_rare in [
        "cross(view.others[0] - view.me, view.others[1] - view.me) == 0".into(),
        format!("{distances}.all(|d| d == distance2(view.others[0], view.others[1]))"),
        format!("{distances}.all(|d| d > 1000000)"),
        "view.others[0].x > 0 && view.others[0].y < 0".into(),
    ] {
        let real = format!("if {is_rare} {{ view.me }} else {{ view.others }}");
        let result = prove_misread("view.others", &real, json!({ "initial": "distinct" }));
        assert!(result.is_err(), "{is_rare}");
        assert_mismatch(result, &["no transition"]);
    }
}

#[test]
fn a_pattern_with_too_many_transitions_to_list_is_still_examined() {
    let keys = json!({ "robots": 7, "scheduler": "fair", "initial": "distinct" });
    let model = |answer: &str| {
        let script = format!("fn decide(view) {{ if view.valence == 7 {{ {answer} }} else {{ view.me }} }}");
        problem(&merged([three_in_the_plane(&script), keys.clone()])).model
    };
    let cautious = Property(Condition::Cautious);
    let prove = |real: &str| {
        let believed = model("view.others");
        let algorithm = Arc::new(Misread { believed: believed.algorithm.clone(), real: model(real).algorithm });
        proof(&Model { algorithm, ..believed }, &cautious, &unlimited()).map(|conclusion| conclusion.finding)
    };
    assert!(matches!(prove("view.others"), Ok(Finding::Holds)));
    assert_mismatch(prove("view.me"), &["no transition"]);
}

#[test]
fn a_table_that_passes_is_examined_with_its_real_rules() {
    let table = |rules: &str| {
        problem(&json!({ "algorithm": "rendezvous", "robots": 2, "colors": 2, "rules": rules, "grid": "plane" })).model
    };
    let rules = ["S1", "S0", "O1", "H0"].map(|word| Some(crate::algorithms::Rule::parse(word, 2).unwrap()));
    let (right, other) = (table("S1 S0 O1 H0"), table("S1 S0 S1 H0"));
    let mut judge = TableJudge::new(&right, &[Property::CONVERGENCE]).unwrap();
    assert!(matches!(judge.judge(&rules), Judgement::Passes));
    let examine =
        |model| judge.cross_examine(&rules, model, &unlimited()).map_err(|halt| halt.into_limit().unwrap_err());
    examine(&right).unwrap();
    assert_mismatch(examine(&other), &["no transition"]);
}
