//! `sweep`: tables, resuming, shards and the Slurm script.

mod standing;

use std::process::Stdio;

use crate::{Desk, Output};

const SWEEP: &str = "algorithm = 'castle'\nrobots = '2..5'\ngrid = '4x3'\ncrashes = [0, 2]\nbound = [1, 2]\nproperties = ['convergence']\n\
    movement = 'non-rigid'\nscheduler = ['fully-synchronous', 'bounded-centralized']";

fn tables(desk: &Desk, folder: &str) -> [String; 3] {
    ["csv", "md", "tex"].map(|format| desk.read(&format!("{folder}/table.{format}")))
}

fn saved_cells(desk: &Desk, folder: &str) -> usize {
    let entries = std::fs::read_dir(desk.path(folder).join("cells")).into_iter().flatten().flatten();
    entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(".cell.json")).count()
}

fn after_a_plain_run() -> Desk {
    let desk = Desk::new();
    desk.write("s.toml", SWEEP).run("sweep s.toml").exits(0).says("computed 21 cells").says("n/a: crashes = 2");
    desk
}

#[test]
fn the_table_links_to_traces_that_replay() {
    let desk = after_a_plain_run();
    let [csv, markdown, latex] = tables(&desk, "s.sweep");
    assert!(
        csv.starts_with(
            "robots,scheduler,bound,crashes,convergence,convergence file,convergence scope\n2,fully-synchronous,,0,violated,cells/"
        ),
        "{csv}"
    );
    let trace = csv.lines().nth(1).unwrap().rsplit(',').nth(1).unwrap();
    assert!(
        markdown.contains(&format!("[violated]({trace})")) && latex.contains(&format!("\\href{{{trace}}}{{violated}}"))
    );
    desk.run(&format!("replay s.sweep/{trace}")).exits(0);
}

#[test]
fn a_killed_sweep_resumes_with_nothing_lost_or_done_twice() {
    let desk = after_a_plain_run();
    let mut child =
        desk.command("sweep s.toml --out killed").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while saved_cells(&desk, "killed") < 3 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let saved = saved_cells(&desk, "killed");
    desk.run("sweep s.toml --out killed")
        .exits(0)
        .says(&format!("computed {} cell", 21 - saved))
        .says(&format!("found {saved} already saved"));
    assert_eq!(tables(&desk, "killed"), tables(&desk, "s.sweep"));
}

#[test]
fn shards_merge_into_the_plain_table_and_missing_cells_are_named() {
    let desk = after_a_plain_run();
    desk.run("sweep s.toml --out parts --shard 1/3").exits(0);
    desk.run("sweep s.toml --out parts --shard 3/3").exits(0);
    desk.run("sweep s.toml --out parts --merge")
        .exits(3)
        .says("missing: cell 2, robots=2 scheduler=bounded-centralized bound=1 crashes=0")
        .says("7 cells missing");
    assert!(!desk.path("parts/table.csv").exists());
    desk.run("sweep s.toml --out parts --shard 2/3").exits(0);
    desk.run("sweep s.toml --out parts --merge").exits(0);
    assert_eq!(tables(&desk, "parts"), tables(&desk, "s.sweep"));
}

#[cfg(unix)]
#[test]
fn the_job_script_runs_its_shards_and_keeps_arguments_as_text() {
    let desk = after_a_plain_run();
    desk.run("sweep s.toml --out 'my jobs' --slurm 2 --name '$(touch pwned); `touch pwned`' --timeout 90s")
        .exits(0)
        .says("sbatch 'my jobs/job.sh'");
    assert!(desk.read("my jobs/job.sh").contains("#SBATCH --array=1-2\n"));
    for (task, argument) in [("1", ""), ("2", ""), ("", "merge")] {
        let mut shell = std::process::Command::new("sh");
        Output::from(
            shell.arg(desk.path("my jobs/job.sh")).arg(argument).env("SLURM_ARRAY_TASK_ID", task).output().unwrap(),
        )
        .exits(0);
    }
    assert_eq!(tables(&desk, "my jobs"), tables(&desk, "s.sweep"));
    assert!(!desk.path("pwned").exists());
}

#[test]
fn a_changed_script_or_limit_is_noticed() {
    let desk = Desk::new();
    let sweep = "sweep --algorithm '=a.rhai,stay' --robots 2 --scheduler round-robin --property convergence";
    desk.write("=a.rhai", "fn decide(view) { view.me }").run(sweep).exits(0).says("=a.rhai violated");
    desk.write("=a.rhai", "fn decide(view) { if view.valence == 1 { view.me } else { view.others } }");
    desk.run(sweep).says("has changed: 1 cell").says("computed 1 cell, and found 1").says("=a.rhai holds");
    assert!(desk.read("gathercheck.sweep/table.csv").contains("\n'=a.rhai,holds"));

    let limited =
        "sweep --algorithm castle --robots 3,4 --grid 3x3 --scheduler round-robin --property convergence --out limited";
    desk.run(&format!("{limited} --max-states 2")).exits(3);
    desk.run(&format!("{limited} --max-states 2")).exits(3).says("computed 0 cells");
    desk.run(limited).exits(0).says("computed 2 cells");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cell_that_ran_out_of_memory_is_tried_again_with_more() {
    let desk = Desk::new();
    let sweep = |kilobytes: u32| {
        let keys = "--algorithm castle-naive --robots 7 --grid 100x100 --movement non-rigid --scheduler sequential --crashes 2";
        desk.run_capped(kilobytes, &format!("sweep {keys} --property convergence"))
    };
    sweep(80_000).exits(3).says("computed 1 cell");
    sweep(80_000).exits(3).says("computed 0 cells");
    sweep(90_000).exits(3).says("computed 1 cell");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cell_whose_trace_did_not_fit_is_tried_again_with_more_memory() {
    let desk = Desk::new();
    let sweep = "sweep --algorithm @/tests/faults/blink.rhai --colors 2 --robots 10 --grid 2x1 --scheduler fsync \
        --property convergence";
    desk.run_capped(95_000, sweep).exits(0).says("violated").says("too large to save");
    desk.run_capped(95_000, sweep).says("computed 0 cells");
    let roomy = desk.run_capped(300_000, sweep).says("computed 1 cell");
    assert!(!roomy.stdout.contains("too large"), "{}", roomy.stdout);
}

#[test]
fn a_job_array_is_no_longer_than_slurm_allows_by_default() {
    let desk = Desk::new();
    desk.run("sweep --algorithm stay --robots 2 --movement non-rigid --delta 1..1300 --slurm 1200 --out s").exits(0);
    let job = desk.read("s/job.sh");
    assert!(job.contains("--array=1-1000\n") && job.contains("$SLURM_ARRAY_TASK_ID/1000"), "{job}");
}

#[test]
fn the_least_failing_bound_is_found_for_algorithms_and_classes() {
    let desk = Desk::new();
    let flags =
        "--robots 4 --grid 2x1 --multiplicity strong --byzantine 0..2 --scheduler bounded-centralized --least-bound";
    desk.run(&format!("sweep --algorithm castle {flags}"))
        .exits(0)
        .says("0 none, tested on the 2x1 grid 1 2, tested on the 2x1 grid gathercheck.sweep")
        .says(".json 2 1 gathercheck.sweep");
    desk.run(&format!("sweep --class locations {flags} --bound 3 --out class"))
        .exits(0)
        .says("0 none up to 3, tested on the 2x1 grid 1 2, tested on the 2x1 grid class/cells")
        .says("certificate.json 2 1, for this class only");
    desk.run("sweep --algorithm castle --robots 3 --least-bound").refuses("no bound to vary");
}

#[test]
fn a_mistake_in_a_list_is_refused_before_any_work() {
    let desk = Desk::new();
    desk.run("sweep --algorithm castle --robots 3 --scheduler fair,unfiar").refuses("did you mean `unfair`?");
    desk.run("sweep --algorithm castle --robots 5..3").refuses("is empty");
    desk.run("sweep --algorithm castle --robots 1..999999999").refuses("limit of 100,000 cells");
    assert!(!desk.path("gathercheck.sweep").exists());
}
