//! The same problems in SPIN and Storm, in the same run. A peer's time is its search alone.

use std::path::Path;

use crate::measure::{Fallible, Ours, grouped, print_header, run};

const BASELINES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baselines");

/// Convergence of `castle-naive` under non-rigid movement and a centralized scheduler.
struct Benchmark {
    name: &'static str,
    robots: u8,
    width: u8,
    height: u8,
    /// 0 for fair.
    bound: u8,
    crashes: u8,
}

const BENCHMARKS: [Benchmark; 4] = [
    Benchmark { name: "plane", robots: 5, width: 5, height: 5, bound: 0, crashes: 2 },
    Benchmark { name: "bounded", robots: 5, width: 3, height: 3, bound: 2, crashes: 1 },
    Benchmark { name: "round-robin", robots: 6, width: 4, height: 3, bound: 1, crashes: 1 },
    Benchmark { name: "line", robots: 6, width: 8, height: 1, bound: 0, crashes: 5 },
];

struct Peer {
    name: &'static str,
    seconds: f64,
    megabytes: f64,
    states: f64,
}

/// The number that is `offset` words from `landmark`.
fn number_near(text: &str, landmark: &str, offset: isize) -> Fallible<f64> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let word =
        words.iter().position(|word| *word == landmark).and_then(|index| words.get(index.checked_add_signed(offset)?));
    word.and_then(|word| word.parse().ok()).ok_or_else(|| format!("no number by `{landmark}` in:\n{text}").into())
}

impl Benchmark {
    fn arguments(&self) -> String {
        let Self { robots, width, height, bound, crashes, .. } = self;
        let scheduler =
            if *bound == 0 { "fair-centralized".into() } else { format!("bounded-centralized --bound {bound}") };
        format!(
            "check --algorithm castle-naive --movement non-rigid --property convergence --robots {robots} --grid {width}x{height} --crashes {crashes} --scheduler {scheduler}"
        )
    }

    /// SPIN's figures and verdict.
    fn spin(&self, folder: &Path) -> Fallible<(Peer, &'static str)> {
        let Self { robots, width, height, bound, crashes, .. } = self;
        std::fs::copy(Path::new(BASELINES).join("gathering.pml"), folder.join("gathering.pml"))?;
        run(
            "spin",
            &format!(
                "-DN={robots} -DW={width} -DH={height} -DK={bound} -DF={crashes} -DCASTLE=1 -DRIGID=0 -DDISTINCT=0 -a gathering.pml"
            ),
            folder,
        )?;
        run("gcc", "-O2 -w -DNOREDUCE -DNOFAIR -DNOSTUTTER -DMEMLIM=16000 -o pan pan.c", folder)?;
        let pan = run("./pan", "-a -E -n -m1000000 -w26", folder)?;
        let holds = number_near(&pan.stdout, "errors:", 1)? == 0.0;
        if holds && (pan.stdout.contains("not completed") || pan.stdout.contains("too small")) {
            return Err(format!("SPIN did not finish:\n{}", pan.stdout).into());
        }
        let (seconds, states) = (number_near(&pan.stdout, "elapsed", 2)?, number_near(&pan.stdout, "states,", -1)?);
        Ok((Peer { name: "SPIN", seconds, megabytes: pan.megabytes, states }, if holds { "holds" } else { "violated" }))
    }
}

fn print_row(name: &str, peer: &Peer, ours: &Ours, bare: Option<&Ours>) {
    let bare = bare.map_or(" | | ".into(), |bare| {
        let rate = (bare.states() / bare.seconds) / (peer.states / peer.seconds);
        format!("{:.2} | {} | {rate:.1}×", bare.seconds, grouped(bare.states()))
    });
    let theirs =
        format!("{} | {:.1} | {} | {}", peer.name, peer.seconds, grouped(peer.megabytes), grouped(peer.states));
    let ratio = grouped(peer.seconds / ours.seconds);
    println!(
        "| {name} | {theirs} | {:.3} | {:.0} | {} | **{ratio}×** | {bare} |",
        ours.seconds,
        ours.megabytes,
        grouped(ours.states())
    );
}

fn expected_steps() -> Fallible<()> {
    let storm = run("python3", "storm.py 4 3", Path::new(BASELINES))?;
    let ours = Ours::median_of(
        5,
        "check --algorithm random-location --robots 4 --grid 4x1 --scheduler bounded-centralized --bound 3 --property convergence --worst-steps",
    )?;
    let (value, theirs) =
        (ours.report["worst_steps"].as_f64().unwrap_or_default(), number_near(&storm.stdout, "steps", 1)?);
    // Each tool promises a relative error of 1e-6.
    if (value - theirs).abs() > 2e-6 * theirs {
        return Err(format!("gathercheck computes {value} steps, and Storm {theirs}").into());
    }
    let (seconds, states) = (number_near(&storm.stdout, "seconds", 1)?, number_near(&storm.stdout, "states", 1)?);
    print_row("expected", &Peer { name: "Storm", seconds, megabytes: storm.megabytes, states }, &ours, None);
    Ok(())
}

pub fn compare(only: Option<&str>) -> Fallible<()> {
    let is_wanted = |name: &str| only.is_none_or(|only| only == name);
    if !BENCHMARKS.iter().map(|benchmark| benchmark.name).chain(["expected"]).any(is_wanted) {
        return Err("unknown benchmark; use plane, bounded, round-robin, line or expected".into());
    }
    print_header(&[
        "Benchmark",
        "Peer",
        "s",
        "MB",
        "States",
        "Ours, s",
        "MB",
        "States",
        "Speed-up",
        "Bare, s",
        "States",
        "States a second",
    ]);
    let folder = tempfile::tempdir()?;
    for benchmark in BENCHMARKS.iter().filter(|benchmark| is_wanted(benchmark.name)) {
        let (peer, verdict) = benchmark.spin(folder.path())?;
        let ours = Ours::median_of(5, &benchmark.arguments())?.expecting(verdict)?;
        let bare = Ours::median_of(3, &format!("{} --no-reduction", benchmark.arguments()))?.expecting(verdict)?;
        print_row(benchmark.name, &peer, &ours, Some(&bare));
    }
    if is_wanted("expected") { expected_steps() } else { Ok(()) }
}
