//! Reports that say no more than was shown, and what a `holds` never tried.

mod look;
mod reasons;

use serde_json::json;

use crate::Desk;

#[test]
fn the_adversary_picks_byzantine_robots_that_a_start_leaves_unmarked() {
    let desk = Desk::new();
    let check = |start: &str, byzantine: usize| {
        let keys = "--algorithm nearest --scheduler round-robin --goal strong --property closure --trace t.json";
        desk.run(&format!("check {keys} --start '[{start}]' --byzantine {byzantine}"))
    };
    check("{at=[0,0]},{at=[2,0]}", 0).exits(0);
    check("{at=[0,0]},{at=[2,0]}", 1).exits(1);
    assert!(desk.read("t.json").contains("\"role\": \"byzantine\""));
    desk.run("replay t.json").exits(0);
    desk.write("fewer.json", desk.read("t.json").replace("\"byzantine\": 1", "\"byzantine\": 0"));
    desk.run("replay fewer.json").refuses("more robots are Byzantine");
    check("{at=[0,0],role=\"crashed\"},{at=[0,0]},{at=[0,0]}", 1).exits(1);
}

#[test]
fn an_expectation_is_checked_unless_a_flag_narrows_the_files() {
    let desk = Desk::new();
    let stay = "check --algorithm stay --robots 3";
    desk.run(&format!("{stay} --property closure --expect convergence=holds")).exits(1).says("but expected holds");
    desk.run(&format!("{stay} --expect convergence=holds --expect closure=holds")).exits(1);
    desk.write(
        "p.toml",
        "algorithm = 'stay'\nrobots = 3\nproperties = ['closure']\nexpect = { convergence = 'holds' }",
    );
    desk.run("check p.toml").exits(1).says("but expected holds");
    desk.run("check p.toml --expect valence-step=violated").exits(1).says("closure: holds");
    let narrowed = desk.run("check p.toml --property closure --json").exits(0).json();
    desk.write("again.json", narrowed["problem"].to_string()).run("check again.json").exits(0);
}

#[test]
fn a_limit_never_clears_the_states_of_a_loop() {
    for limit in ["--timeout 1ms", "--timeout 300ms", "--max-states 1000"] {
        let result =
            &Desk::new().run(&format!("check @/tests/faults/long-loop.toml {limit} --json")).json()["results"][0];
        let covered = result["covered"].as_str().unwrap_or_default();
        assert!(result["verdict"] == "violated" || !covered.contains("999 states"), "{limit}: {covered}");
    }
}

#[test]
fn a_holds_that_asked_nothing_says_so() {
    let desk = Desk::new();
    let note = |keys: &str| desk.run(&format!("check {keys} --json")).exits(0).json()["results"][0]["note"].clone();
    let gathered = "--algorithm stay --robots 2 --initial not-balanced-bivalent --property";
    desk.run(&format!("check {gathered} convergence closest-pair"))
        .exits(0)
        .says("note: Every start is already at the goal")
        .says("note: No step met the premise");
    assert!(note(&format!("{gathered} stabilization")).is_string());
    let apart = "--algorithm stay --robots 3 --initial distinct --crashes 1 --property";
    for property in ["unique-castle", "castle-count", "one-bivalent-last", "closure"] {
        assert!(note(&format!("{apart} {property}")).is_string(), "{property}");
    }
    let busy = "--algorithm castle --robots 3 --grid 3x3 --scheduler round-robin --property";
    for property in ["convergence", "closure", "closest-pair", "unique-castle", "castle-count", "one-bivalent-last"] {
        assert_eq!(note(&format!("{busy} {property}")), json!(null), "{property}");
    }
}

#[test]
fn a_shrinking_loop_is_not_taken_for_robots_that_stay_apart() {
    let desk = Desk::new();
    let words = "the robots come ever closer and never meet";
    desk.run("check --algorithm barycenter --robots 2 --scheduler round-robin --trace t.svg t.dot t.tex t.html t.json")
        .exits(1)
        .says(&format!("convergence: violated: {words}"));
    ["svg", "dot", "tex", "html"].iter().for_each(|format| assert!(desk.read(&format!("t.{format}")).contains(words)));
    desk.run("replay t.json").says(&format!("confirmed by replay: {words}"));
    assert!(!desk.run("check --algorithm stay --robots 2").stdout.contains("closer"));
}

#[test]
fn an_infinite_graph_is_named_in_the_log_and_in_the_report() {
    let keys = "--algorithm barycenter --robots 3 --multiplicity strong --scheduler round-robin --property convergence";
    let output = Desk::new().run(&format!("check {keys} --max-states 60000")).exits(3);
    assert!(output.stderr.contains(" states, ") && output.stderr.contains("looks infinite"), "{}", output.stderr);
    assert!(output.stdout.contains("looks infinite"));
    let finite = "--algorithm castle --robots 5 --grid 5x5 --scheduler fair-centralized --movement non-rigid";
    assert!(!Desk::new().run(&format!("check {finite}")).exits(0).stderr.contains("infinite"));
}

#[test]
fn robots_that_only_wait_do_so_in_one_step() {
    for keys in ["--algorithm stay --robots 6 --grid 2x1", "--algorithm stay --robots 9 --initial distinct"] {
        let report = Desk::new().run(&format!("check {keys} --property convergence --json")).exits(1).json();
        assert_eq!(report["results"][0]["trace"]["steps"].as_array().unwrap().len(), 1, "{keys}");
    }
}
