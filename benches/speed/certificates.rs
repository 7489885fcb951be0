//! Making and verifying certificates, beside the search that they confirm.

use crate::measure::{Fallible, GATHERCHECK, Ours, grouped, print_header, run};

const PROBLEMS: [(&str, &str); 10] = [
    ("Tower patterns", "--algorithm castle-naive --robots 16 --scheduler fair-centralized --crashes 15 --grid plane"),
    (
        "The same, with coins, for every bound",
        "--algorithm random-location --robots 8 --scheduler bounded --bound 2 --grid plane",
    ),
    (
        "With cut moves: Theorem 18, 10 robots",
        "--algorithm castle --robots 10 --scheduler fair-centralized --crashes 9 --movement non-rigid --grid plane",
    ),
    (
        "Theorem 19, 5 robots",
        "--algorithm castle-random --robots 5 --scheduler fair --crashes 4 --movement non-rigid --grid plane",
    ),
    (
        "Lemma 11, 6 robots",
        "--algorithm random-location --robots 6 --scheduler bounded --bound 2 --crashes 1 --goal strong --movement non-rigid --grid plane",
    ),
    (
        "Two robots",
        "--algorithm rendezvous --colors 3 --rules 00_01_02_10_11_12_20_21_22__H1_O0_S0_S1_S2_O1_O2_S2_S0 --scheduler async --movement non-rigid --grid plane",
    ),
    ("A grid, with geometry", "--algorithm circle-target --robots 7 --grid 4x4"),
    (
        "A grid, with cuts and crashes",
        "--algorithm castle --robots 6 --grid 4x4 --scheduler fair-centralized --crashes 5 --movement non-rigid",
    ),
    (
        "A grid, asynchronous",
        "--algorithm castle-naive --robots 5 --grid 6x6 --scheduler async --crashes 2 --movement non-rigid --initial bivalent",
    ),
    (
        "Worst steps",
        "--algorithm random-location --robots 5 --grid 5x1 --scheduler bounded-centralized --bound 3 --worst-steps",
    ),
];

pub fn beside_the_search() -> Fallible<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("proof.json");
    print_header(&[
        "Proof",
        "States",
        "MB",
        "Search, s",
        "With a certificate, s",
        "Replay, s",
        "Its memory, MB",
        "Replay ÷ search",
    ]);
    for (label, problem) in PROBLEMS {
        let check = format!("check {problem} --property convergence");
        let search = Ours::median_of(3, &check)?.expecting("holds")?.seconds;
        let making = run(GATHERCHECK, &format!("{check} --certificate proof.json"), folder.path())?.seconds;
        let replay = run(GATHERCHECK, "replay proof.json", folder.path())?;
        let text = std::fs::read_to_string(&file)?;
        let (states, megabytes) = (grouped(text.matches("\"state\"").count() as f64), text.len() as f64 / 1e6);
        let (seconds, memory) = (replay.seconds, replay.megabytes);
        println!(
            "| {label} | {states} | {megabytes:.1} | {search:.2} | {making:.2} | {seconds:.2} | {memory:.0} | {:.1} |",
            seconds / search
        );
        std::fs::remove_file(&file)?;
    }
    Ok(())
}
