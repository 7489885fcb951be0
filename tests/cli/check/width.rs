//! Reports that fit a terminal.

use crate::Desk;

const OPEN: &str = "check --algorithm circle-target --robots 3 --scheduler fair-centralized --grid plane";

#[test]
fn an_open_plane_takes_three_lines_and_the_rest_is_on_request() {
    let check = format!("{OPEN} --property convergence --timeout 300ms");
    let brief = Desk::new().run(&check).exits(3).says("time limit").says("--verbose");
    let result = &brief.stdout[brief.stdout.find("convergence:").unwrap()..];
    assert!(result.lines().count() <= 3, "{result}");
    Desk::new().run(&format!("{check} --verbose")).says("tower patterns cannot guess").says("raise it with --timeout");
}

#[test]
fn no_line_is_over_eighty_columns() {
    let commands = [
        "check --algorithm barycenter --robots 2 --scheduler round-robin --expect convergence=holds --worst-steps",
        "check --algorithm @/tests/faults/coin.rhai --robots 2 --scheduler bounded-centralized --bound 2 --crashes 1",
        "check @/tests/faults/epochs-no-cut.toml --worst-epochs",
    ];
    for command in commands {
        let report = Desk::new().run(command).stdout;
        assert!(report.lines().count() > 8 && report.lines().all(|line| line.chars().count() <= 80), "{report}");
    }
}
