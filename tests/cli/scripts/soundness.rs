//! Scripts that a proof must not be taken in by.

use super::run_fault;
use crate::{Desk, Output};

fn in_the_plane(script: &str, flags: &str) -> Output {
    Desk::new()
        .write("a.rhai", script)
        .run(&format!("check --algorithm a.rhai --grid plane --property convergence {flags}"))
}

#[test]
fn an_answer_in_a_constant_still_reads_the_frame() {
    let flags = "--robots 2 --scheduler round-robin --grid plane --property convergence";
    run_fault("const-answer", flags).exits(1).says("convergence: violated");
    run_fault("const-answer", &format!("{flags} --method proof")).exits(3);
    for constant in [
        "with_color(point(25, 0), 0)",
        "[lottery([[1, [point(1, 0)]]])]",
        "#{ step: lottery([[1, point(1, 0)]]) }.step",
        "{ let step = lottery([[1, point(1, 0)]]); lottery([[1, step]]) }",
    ] {
        let script = format!(
            "const A = {constant}; const B = A; fn decide(view) {{ if view.valence == 1 {{ view.me }} else {{ B }} }}"
        );
        in_the_plane(&script, "--robots 2 --scheduler round-robin --method proof").exits(3);
    }
}

#[test]
fn a_fixed_point_is_never_taken_for_a_location() {
    let desk = Desk::new();
    let problem = "@/tests/faults/shared-guess/shared-guess.toml";
    desk.run(&format!("check {problem} --grid plane --method proof")).exits(3).says("Line 4 uses geometry");
    desk.run(&format!("check {problem} --grid plane --method refutation")).exits(1);
    let output = desk.run("suite @/tests/faults/shared-guess --out out");
    assert!(!output.stdout.contains("proved") && !desk.read("out/README.md").contains("works, proved"));
}

#[test]
fn constants_without_geometry_leave_the_proof_standing() {
    let script = "const ODDS = [1/2, 1/2]; const UNUSED = point(1, 0);
        fn decide(view) {
            if view.positions.len() != 3 { throw; }
            if view.tops.len() == 1 { view.tops } else { lottery([[ODDS[0], view.me], [ODDS[1], view.others]]) }
        }";
    in_the_plane(script, "--robots 3 --multiplicity strong --method proof").exits(0).says("proved for the plane");
}

#[test]
fn a_goal_with_the_default_name_is_the_default() {
    let desk = Desk::new();
    desk.write("a.rhai", "fn decide(view) { view.me } fn goal_weak(swarm) { swarm.valence <= 2 }");
    for goal in ["", "--goal weak"] {
        let check = format!("check --algorithm a.rhai --grid 3x1 --property convergence {goal}");
        desk.run(&format!("{check} --robots 2")).exits(0).says("the script's own weak goal");
        desk.run(&format!("{check} --robots 3 --trace t.json")).exits(1);
        desk.run("replay t.json").exits(0);
    }
}

#[test]
fn the_cross_examination_prints_nothing() {
    let output = in_the_plane("fn decide(view) { print(1); view.others }", "--robots 2 --scheduler round-robin");
    assert_eq!(output.exits(0).says("proved for the plane").stderr.matches("script:").count(), 1);
}
