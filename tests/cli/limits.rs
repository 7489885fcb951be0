//! Every command keeps to its time and memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use gathercheck::{Algorithm, Decision, Error, Limit, Options, Problem, Rational, Result, Verdict, View, check};
use serde_json::json;

use crate::Desk;

/// Does minutes of arithmetic in one decision, and knows nothing of limits.
struct Grinder {
    /// It sets this as it begins.
    has_begun: Arc<AtomicBool>,
}

impl Algorithm for Grinder {
    fn decide(&self, _: &View) -> Result<Decision> {
        self.has_begun.store(true, Ordering::Relaxed);
        let dense: Rational = "1e76*cos(pi/61)+sin(pi*7/61)".parse()?;
        for _ in 0..1000 {
            std::hint::black_box(Rational::ONE / &dense);
        }
        Err(Error::new("nothing stopped the decision"))
    }
}

fn assert_grinder_stops(has_begun: Arc<AtomicBool>, keys: &str, options: &Options, limit: Limit) {
    let keys = format!("robots = 3\nproperties = ['convergence']\n{keys}");
    let problem = Problem::for_algorithm(Grinder { has_begun }, &keys).unwrap();
    let result = check(&problem, options).unwrap().results.remove(0);
    assert_eq!((result.verdict, result.limit), (Verdict::Inconclusive, Some(limit)), "{keys}");
}

#[test]
fn an_interruption_reaches_into_a_decision_on_every_thread() {
    for keys in ["grid = '3x3'", "grid = '3x3'\nscheduler = 'async'", "grid = 'plane'"] {
        let mut options = Options::default();
        options.threads = Some(2);
        assert_grinder_stops(options.interrupt.clone(), keys, &options, Limit::Interrupted);
    }
}

#[test]
fn a_timeout_reaches_into_a_decision() {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(50));
    assert_grinder_stops(Arc::default(), "grid = '3x3'", &options, Limit::Time);
}

#[test]
fn a_script_that_is_slow_in_thousands_of_frames_ends_at_the_timeout() {
    let report = Desk::new().run("check @/tests/faults/slow-script.toml --timeout 200ms --json").exits(3).json();
    let convergence = &report["results"][0];
    assert_eq!((&convergence["verdict"], &convergence["limit"]), (&json!("inconclusive"), &json!("time")));
}

#[test]
fn a_long_irrational_start_is_decided() {
    Desk::new().run("check @/tests/faults/big-irrational.toml --property convergence").exits(1).says("violated");
}

#[test]
fn a_limit_is_no_error_in_any_kind_of_search() {
    let desk = Desk::new();
    for command in [
        "check --algorithm random-location --robots 9 --grid 5x5 --no-reduction --worst-steps --worst-epochs",
        "check --algorithm circle-target --robots 16 --grid plane --crashes 15 --movement non-rigid",
        "check --algorithm castle --robots 16 --grid 1000x1000 --byzantine 5 --scheduler async",
        "synthesize --class randomized --robots 16 --byzantine 7 --multiplicity strong",
        "synthesize --class rendezvous --colors 16 --scheduler async-safe --count",
    ] {
        desk.run(&format!("{command} --timeout 1ns")).exits(3).says("time limit");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn one_wide_step_does_not_abort_under_an_address_space_cap() {
    let desk = Desk::new();
    for arguments in [
        "--algorithm stay --robots 3 --grid 1000x1000 --byzantine 1 --scheduler round-robin",
        "--algorithm stay --robots 3 --grid 1000x1000 --byzantine 1 --scheduler async",
    ] {
        let check = format!("check {arguments} --no-reduction --property closure --initial distinct");
        desk.run_capped(150_000, &check).exits(3).says("memory limit");
    }
}

/// Where no thread fits, one that started all the same would abort at a few values that depend on the build.
/// So this counts the threads of a search, and then stops it.
#[cfg(target_os = "linux")]
#[test]
fn only_the_threads_that_fit_start_and_ctrl_c_needs_none() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    for (kilobytes, threads) in [(300_000, 1), (900_000, 3)] {
        let endless = "check --algorithm cohen-peleg --robots 3 --goal close --epsilon 1/10 --property convergence";
        let mut command = desk.capped(kilobytes, &format!("{endless} --threads 8 --timeout 60s"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The first line of progress shows that the search is under way.
        let mut progress = BufReader::new(child.stderr.take().unwrap());
        progress.read_line(&mut String::new()).unwrap();
        let running = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count();
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
        progress.read_to_end(&mut Vec::new()).unwrap();
        crate::Output::from(child.wait_with_output().unwrap()).exits(3).says("the search was interrupted");
        assert_eq!(running, threads, "under {kilobytes} KiB");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn no_command_aborts_however_tight_the_address_space() {
    let desk = Desk::new();
    desk.write("p/a.toml", "algorithm = 'nearest'\nrobots = 2")
        .write("p/b.toml", "class = 'deterministic'\nrobots = 2");
    let caps = (16_000..100_000).step_by(7_000).chain((100_000..900_000).step_by(130_000));
    let mut loading = caps.skip_while(|&cap| ![0, 3].contains(&desk.run_capped(cap, "--version").status)).peekable();
    desk.run_capped(*loading.peek().unwrap(), "list").exits(3).says("raise `ulimit -v`");
    for kilobytes in loading {
        for command in [
            "check p/a.toml --graph g.dot",
            "suite p --threads 8",
            "suite p --threads 8 --timeout 60s",
            "synthesize p/b.toml",
            "replay @/tests/saved/format-1/strategy.json",
        ] {
            let crate::Output { status, stderr, .. } = desk.run_capped(kilobytes, command);
            assert!([0, 1, 3].contains(&status), "{command} under {kilobytes} KiB: {stderr}");
        }
    }
}
