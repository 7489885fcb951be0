//! Files that earlier releases saved. They must keep opening, so they are never regenerated.

use crate::{Desk, project_file};

#[test]
fn traces_certificates_and_algorithms_still_open() {
    let desk = Desk::new();
    for name in ["trace", "strategy", "lights-script", "report", "certificate", "rules-certificate"] {
        desk.run(&format!("replay @/tests/saved/format-1/{name}.json")).exits(0);
    }
    desk.run("check @/tests/saved/format-1/algorithm.toml").exits(0);
}

#[test]
fn what_release_0_2_saved_is_still_confirmed() {
    let desk = Desk::new();
    for name in
        ["async-lights", "async-strategy", "carried-strategy", "irrational", "script", "game-certificate", "report"]
    {
        desk.run(&format!("replay @/tests/saved/release-0.2/{name}.json")).exits(0).says("confirmed");
    }
}

#[test]
fn the_proofs_that_release_0_3_saved_are_still_confirmed() {
    let desk = Desk::new();
    for name in ["towers", "pair", "grid", "coins"] {
        desk.run(&format!("replay @/tests/saved/release-0.3/{name}-proof.json")).exits(0).says("confirmed");
    }
}

/// In its state 3 no one order of the looks will do: after robot 2 has looked, its pick says who is next.
#[test]
fn a_strategy_of_release_0_2_whose_order_of_looks_follows_the_coins_is_confirmed() {
    let desk = Desk::new();
    desk.run("replay @/tests/saved/release-0.2/adaptive-order.json --trace t.json t.dot").exits(0).says("confirmed");
    desk.run("replay t.json").exits(0).says("confirmed");
}

#[test]
fn a_sweep_still_finds_the_cells_of_release_0_2() {
    let desk = with_cells_of("release-0.2/sweep");
    let keys = "--rules 'S1 S0 O1 H0' --colors 2 --grid 3x1 --scheduler fair,async --property convergence";
    desk.run(&format!("sweep --algorithm rendezvous {keys} --out old")).exits(0).says("computed 0 cells, and found 2");
    desk.run("replay old/cells/8622149601ae00db.convergence.json").exits(0);
}

fn with_cells_of(sweep: &str) -> Desk {
    let desk = Desk::new();
    let cells = std::fs::read_dir(project_file(&format!("tests/saved/{sweep}/cells"))).unwrap();
    for cell in cells.map(Result::unwrap) {
        desk.write(&format!("old/cells/{}", cell.file_name().display()), std::fs::read(cell.path()).unwrap());
    }
    desk
}

#[test]
fn a_cell_whose_result_has_been_corrected_is_computed_again_and_kept() {
    let desk = with_cells_of("format-1/unmarked-byzantine");
    desk.run("sweep @/tests/saved/format-1/unmarked-byzantine/sweep.toml --property closure --out old")
        .says("computed 1 cell, and found 1")
        .says("0 holds, tested on this start 1 violated");
    let is_cell = |entry: &std::fs::DirEntry| entry.file_name().to_string_lossy().ends_with(".cell.json");
    assert_eq!(std::fs::read_dir(desk.path("old/cells")).unwrap().flatten().filter(is_cell).count(), 3);
}

#[test]
fn a_sweep_still_finds_its_cells() {
    let desk = with_cells_of("format-1/sweep");
    desk.run("sweep --algorithm nearest --robots 2..3 --scheduler round-robin --out old")
        .exits(0)
        .says("computed 0 cells, and found 2");
    let (old, new) = (include_str!("../saved/format-1/sweep/table.csv"), desk.read("old/table.csv"));
    assert_eq!(new.lines().count(), old.lines().count());
    assert!(new.lines().zip(old.lines()).all(|(new, old)| new.starts_with(old)), "{new}");
}
