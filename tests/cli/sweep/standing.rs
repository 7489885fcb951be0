//! Every table of a sweep tells a test from a proof.

use serde_json::{Value, json};

use super::tables;
use crate::{Desk, project_file};

const TIMID: &str = "sweep --algorithm @/tests/faults/timid.rhai --multiplicity strong --robots 3 --property convergence \
                     --scheduler sequential,round-robin";
const PAIR: &str = "sweep --algorithm nearest --robots 2 --property convergence";

/// The terminal's table, the Markdown and the TeX, each as one line.
fn for_readers(desk: &Desk, sweep: &str) -> [String; 3] {
    let terminal = desk.run(&format!("{sweep} --out s")).exits(0).stdout;
    let [_, markdown, latex] = tables(desk, "s");
    [terminal, markdown, latex].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn all_say(desk: &Desk, sweep: &str, phrases: &[&str]) {
    for table in for_readers(desk, sweep) {
        phrases.iter().for_each(|phrase| assert!(table.contains(phrase), "no {phrase:?} in {table}"));
    }
}

/// Rewrites each saved cell as the earlier releases saved it.
fn make_old(desk: &Desk, change: impl Fn(&mut Value)) {
    for file in std::fs::read_dir(desk.path("s/cells")).unwrap().map(|entry| entry.unwrap().path()) {
        if file.to_string_lossy().ends_with(".cell.json") {
            let mut cell: Value = serde_json::from_str(&std::fs::read_to_string(&file).unwrap()).unwrap();
            cell.as_object_mut().unwrap().remove("looked_at_plane").unwrap();
            change(&mut cell);
            std::fs::write(file, cell.to_string()).unwrap();
        }
    }
}

#[test]
fn a_sweep_that_names_no_grid_shows_what_fails_in_the_plane() {
    let desk = Desk::new();
    all_say(&desk, TIMID, &["holds on the 3x3 grid, but violated in the plane", "the grid is only a test"]);
    let csv = desk.read("s/table.csv");
    let [header, first, _] = csv.lines().collect::<Vec<_>>()[..] else { panic!("{csv}") };
    assert_eq!(
        header,
        "scheduler,convergence,convergence in the plane,convergence in the plane file,convergence scope"
    );
    let ["fair-centralized", "holds", "violated", trace, "grid"] = first.split(',').collect::<Vec<_>>()[..] else {
        panic!("{csv}")
    };
    desk.run(&format!("replay s/{trace}")).exits(0).says("violated, confirmed");

    // The same cells serve a sweep that names this grid.
    let named = desk.run(&format!("{TIMID} --grid 3x3 --out s")).says("computed 0 cells");
    assert!(!named.says("holds, tested on the 3x3 grid").says("a test, not a proof").stdout.contains("violated"));
}

#[test]
fn a_cell_of_a_named_grid_gets_its_look_when_the_grid_is_left_out() {
    let desk = Desk::new();
    desk.run(&format!("{PAIR} --scheduler round-robin --grid 3x3")).says("holds, tested on the 3x3 grid");
    desk.run(&format!("{PAIR} --scheduler round-robin")).says("computed 1 cell").says("holds, proved for the plane");
}

#[test]
fn proofs_tests_and_violations_read_differently() {
    let desk = Desk::new();
    let phrases = ["holds, tested on the 2x1 grid", "holds, proved for the plane", "a test, not a proof", "a theorem"];
    all_say(&desk, &format!("{PAIR} --scheduler round-robin,fair --grid 2x1,plane"), &phrases);
    let scopes: Vec<String> =
        desk.read("s/table.csv").lines().map(|row| row.rsplit(',').next().unwrap().into()).collect();
    assert_eq!(scopes, ["convergence scope", "grid", "plane", "plane", "plane"]);
}

#[test]
fn numbers_say_on_which_grid_they_were_found() {
    let worst = format!("{PAIR} --scheduler round-robin --grid 2x1 --worst-steps --worst-epochs");
    for table in for_readers(&Desk::new(), &worst) {
        assert_eq!(table.matches("1, tested on the 2x1 grid").count(), 2, "{table}");
    }
    let count = "sweep --class rendezvous --colors 1,2 --grid 2x1 --property stabilization --count";
    let phrases = ["found, tested on the 2x1 grid", "20, tested on the 2x1 grid", "impossible, for this class only"];
    all_say(&Desk::new(), count, &phrases);
    all_say(&Desk::new(), "sweep --class deterministic --robots 2", &["impossible, if frames can change"]);
}

#[test]
fn a_least_bound_is_refuted_in_the_plane_too() {
    let sweep = TIMID.replace("sequential,round-robin", "bounded-centralized --least-bound");
    all_say(&Desk::new(), &sweep, &["on the 3x3 grid, but violated in the plane at bound"]);
}

#[test]
fn reservations_stay_with_their_cell() {
    let desk = Desk::new();
    all_say(&desk, "sweep --algorithm stay --robots 1 --grid 2x1", &["holds vacuously, tested on", "Vacuously: every"]);
    assert!(desk.read("s/table.csv").contains(",vacuous,"));
    all_say(
        &desk,
        "sweep @/tests/faults/epochs-no-cut.toml --worst-epochs",
        &["with no move cut", "With no move cut: the grid"],
    );
    desk.write(
        "a.rhai",
        "fn decide(view) { if view.max_count > 1 || view.valence == 1 { view.me } else { view.others } }",
    );
    all_say(&desk, "sweep --algorithm a.rhai --robots 2 --scheduler round-robin --grid 2x1", &["grid, with a caveat"]);
}

#[test]
fn cells_of_the_first_release_are_labelled_as_tests() {
    let desk = Desk::new();
    for cell in std::fs::read_dir(project_file("tests/saved/format-1/sweep/cells")).unwrap().map(Result::unwrap) {
        desk.write(&format!("s/cells/{}", cell.file_name().display()), std::fs::read(cell.path()).unwrap());
    }
    let sweep = "sweep --algorithm nearest --robots 2..3 --scheduler round-robin --merge";
    all_say(&desk, sweep, &["holds, tested on the 3x3 grid", "saved by an earlier release"]);
    let old = std::fs::read_to_string(project_file("tests/saved/format-1/sweep/table.csv")).unwrap();
    let added = [",convergence scope,closure scope", ",grid,grid", ",plane,grid"];
    let extended: String = old.lines().zip(added).map(|(row, added)| format!("{row}{added}\n")).collect();
    assert_eq!(desk.read("s/table.csv"), extended);
}

#[test]
fn what_an_earlier_release_could_get_wrong_is_unconfirmed_until_it_is_computed_again() {
    let constant = "const O = point(0, 0);";
    for (grid, cause) in [("plane", constant), ("2x1", constant), ("2x1", "fn goal_weak(swarm) { false }")] {
        let desk = Desk::new();
        let sweep = format!("sweep --algorithm a.rhai --robots 2 --grid {grid} --property convergence --out s");
        desk.write("a.rhai", format!("{cause} fn decide(view) {{ view.me }}")).run(&sweep).exits(0);
        make_old(&desk, |cell| cell["entries"] = json!([{ "column": "convergence", "value": "holds", "file": null }]));
        desk.run(&format!("{sweep} --merge")).exits(3).says("holds, unconfirmed");
        desk.run(&sweep).exits(0).says("computed 1 cell").says("violated");
    }

    let desk = Desk::new();
    let sweep = format!("{PAIR} --scheduler async --grid 2x1 --out s");
    desk.run(&sweep).exits(0);
    make_old(&desk, |_| {});
    desk.run(&sweep).exits(0).says("computed 0 cells");
    let trace = desk.read("s/table.csv").lines().nth(1).unwrap().split(',').nth(1).unwrap().to_owned();
    desk.write(&format!("s/{trace}"), include_str!("../../faults/async-foresight.json"));
    desk.run(&format!("{sweep} --merge")).exits(3).says("violated, unconfirmed");
}

#[test]
fn an_old_cell_is_computed_again_if_its_robots_with_coins_could_not_look_together() {
    for (algorithm, scheduler, computed) in [
        ("random-location", "async-lc-atomic", "computed 1 cell"),
        ("coin.rhai", "async-lc-atomic", "computed 1 cell"),
        ("nearest", "async-lc-atomic", "computed 0 cells"),
        ("random-location", "async", "computed 0 cells"),
    ] {
        let desk = Desk::new();
        desk.write("coin.rhai", "fn decide(view) { lottery([[1, view.me]]) }");
        let problem = format!("--algorithm {algorithm} --scheduler {scheduler} --robots 2 --grid 2x1");
        let sweep = format!("sweep {problem} --property closure --out s");
        desk.run(&sweep).exits(0).says("holds");
        make_old(&desk, |_| {});
        desk.run(&sweep).exits(0).says(computed);
    }
}

#[test]
fn a_scripts_own_property_is_not_taken_for_the_built_in_one() {
    let desk = Desk::new();
    desk.write("mine.rhai", "fn decide(view) { view.me }\nfn step_cautious(before, after) { true }");
    let sweep = "sweep --robots 2 --grid 2x1 --property cautious --algorithm mine.rhai";
    all_say(&desk, sweep, &["s own cautious"]);
    assert!(desk.read("s/table.csv").starts_with("cautious,"));
    for table in for_readers(&desk, &format!("{sweep},stay")) {
        assert!(table.matches("s own").count() == 1 && table.contains("s own: holds"), "{table}");
    }
}
