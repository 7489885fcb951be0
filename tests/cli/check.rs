//! `check`: reports, exit status and limits.

mod goals;
mod width;

use serde_json::json;

use crate::{Desk, Output};

const CYCLE: &str = "check --algorithm nearest --robots 3 --scheduler round-robin";
/// Holds, as far as any search gets.
const ENDLESS: &str = "check --algorithm castle-naive --robots 7 --grid 100x100 --movement non-rigid --scheduler fair-centralized --crashes 2 --property convergence";

#[test]
fn the_exit_status_follows_verdicts_and_expectations() {
    let desk = Desk::new();
    desk.run(CYCLE).exits(1);
    desk.run(&format!("{CYCLE} --property closure")).exits(0);
    desk.run(&format!("{CYCLE} --expect convergence=violated")).exits(0).says("as expected");
    desk.run(&format!("{CYCLE} --expect closure=violated")).exits(1).says("but expected violated");
    desk.run(&format!("{CYCLE} --robots 2 --expect worst-steps=1")).exits(0);
    desk.run(&format!("{CYCLE} --robots 2 --expect worst-steps=1.001")).exits(1);
    desk.run(&format!("{CYCLE} --expect convergence=violated,worst-steps=infinite")).exits(0);
}

#[test]
fn the_json_report_has_every_key_and_a_concrete_trace() {
    let report = Desk::new().run(&format!("{CYCLE} --json --worst-steps")).exits(1).json();
    assert_eq!((&report["format"], &report["worst_steps"]), (&json!(1), &json!("infinite")));
    let defaults = json!({ "multiplicity": "none", "movement": "rigid", "delta": "1", "grid": "3x3", "initial": "any", "crashes": 0, "goal": "weak" });
    defaults.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(report["problem"][key], *value, "{key}"));
    let trace = &report["results"][0]["trace"];
    assert_eq!(trace["start"][0], json!({ "at": ["0", "0"], "role": "correct" }));
    assert_eq!(trace["steps"][0], json!({ "moves": [{ "robot": 1, "target": ["1", "0"], "stop": ["1", "0"] }] }));
    assert_eq!((trace["steps"].as_array().unwrap().len(), &trace["loop_from"]), (3, &json!(0)));
}

#[test]
fn flags_override_the_file_and_drop_what_they_make_meaningless() {
    let desk = Desk::new();
    desk.write("p.toml", "algorithm = 'nearest'\nscheduler = 'bounded'\nbound = 2\nmovement = 'non-rigid'\ndelta = 0.1\nstart = [{ at = [0, 0] }, { at = [0.3, '1/3'] }]");
    let problem = &desk.run("check p.toml --json").json()["problem"];
    assert_eq!((&problem["delta"], &problem["start"][1]["at"]), (&json!("1/10"), &json!(["3/10", "1/3"])));
    let problem = &desk
        .run("check --scheduler FSYNC --movement rigid --robots 4 --json --property closure p.toml")
        .json()["problem"];
    assert_eq!((&problem["scheduler"], &problem["robots"]), (&json!("fully-synchronous"), &json!(4)));
    assert!(problem["bound"].is_null() && problem["start"].is_null());
}

#[test]
fn the_search_finds_the_four_castles_by_itself() {
    let arguments =
        "--algorithm castle-naive --robots 8 --crashes 6 --grid 11x1 --movement non-rigid --scheduler fair-centralized";
    Desk::new()
        .run(&format!("check {arguments} --property convergence"))
        .exits(1)
        .says("crashes")
        .says("cut short of")
        .says("among 2 targets");
}

#[test]
fn short_counterexamples_come_back_from_huge_and_infinite_graphs() {
    let desk = Desk::new();
    desk.run("check --algorithm nearest --robots 16 --grid 1000x1000 --scheduler bounded --bound 15 --max-states 5000")
        .exits(1);
    desk.run("check --algorithm nearest --robots 16 --grid 1000x1000 --scheduler round-robin --max-states 5000")
        .exits(1);
    desk.run("check --algorithm nearest --robots 3 --grid 1000x1000 --byzantine 1 --max-states 5000")
        .says("closure: violated");
    desk.run("check --algorithm barycenter --robots 2 --grid 9x9 --scheduler round-robin --movement non-rigid")
        .exits(1)
        .says("scaled by 1/4");
}

#[test]
fn limits_end_in_inconclusive_and_are_named() {
    let desk = Desk::new();
    let result = &desk.run(&format!("{ENDLESS} --max-states 1000 --json")).exits(3).json()["results"][0];
    assert_eq!(
        (&result["verdict"], &result["limit"], &result["states"]),
        (&json!("inconclusive"), &json!("states"), &json!(1000))
    );
    desk.run(&format!("{ENDLESS} --timeout 200ms")).exits(3).says("time limit").says("most compact starts");
    desk.run(&format!("{ENDLESS} --max-memory 40MB")).exits(3).says("memory limit");
    desk.run("check --algorithm barycenter --robots 2 --grid 2x1 --scheduler round-robin --no-reduction --property convergence").exits(3).says("precision limit");
}

#[cfg(target_os = "linux")]
#[test]
fn an_address_space_cap_ends_in_inconclusive() {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("ulimit -v 120000; exec \"$0\" {ENDLESS}"), env!("CARGO_BIN_EXE_gathercheck")]);
    Output::from(shell.output().unwrap()).exits(3).says("memory limit");
}

#[cfg(unix)]
#[test]
fn ctrl_c_reports_what_is_known() {
    use std::io::Read;
    use std::process::{Command, Stdio};
    let desk = Desk::new();
    let mut child =
        desk.command(&format!("{ENDLESS} --expect convergence=inconclusive")).stdout(Stdio::piped()).spawn().unwrap();
    // The heading is printed once the handler is in place.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    Output::from(child.wait_with_output().unwrap()).exits(3).says("interrupted");
}

#[test]
fn large_searches_report_the_same_on_any_threads() {
    let run = |threads: usize| {
        let arguments = "--algorithm castle --robots 5 --grid 5x4 --scheduler fair-centralized --crashes 2 --movement non-rigid --json";
        Desk::new()
            .run(&format!("check {arguments} --property convergence castle-count convex-hull --threads {threads}"))
            .stdout
    };
    assert_eq!(run(1), run(4));
}

#[test]
fn list_and_completions_name_the_words() {
    Desk::new().run("list").exits(0).says("circle-target").says("round-robin").says("castle-count").says("lottery");
    for shell in ["bash", "zsh", "fish"] {
        Desk::new().run(&format!("completions {shell}")).exits(0).says("synthesize").says("fair-centralized");
    }
}
