//! Files that format 1 saved. They must keep opening, so they are never regenerated.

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
fn a_sweep_still_finds_its_cells() {
    let desk = Desk::new();
    for cell in std::fs::read_dir(project_file("tests/saved/format-1/sweep/cells")).unwrap().map(Result::unwrap) {
        desk.write(&format!("old/cells/{}", cell.file_name().display()), std::fs::read(cell.path()).unwrap());
    }
    desk.run("sweep --algorithm nearest --robots 2..3 --scheduler round-robin --out old")
        .exits(0)
        .says("computed 0 cells, and found 2");
    assert_eq!(
        desk.read("old/table.csv"),
        std::fs::read_to_string(project_file("tests/saved/format-1/sweep/table.csv")).unwrap()
    );
}
