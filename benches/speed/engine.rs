//! The engine against itself: threads, scale, scripts, start-up, and the largest grids in a minute.

use ordered_float::OrderedFloat;

use crate::measure::{Fallible, Ours, grouped, print_header};

const NAIVE: &str =
    "check --algorithm castle-naive --movement non-rigid --property convergence --scheduler fair-centralized";
const MINUTE: f64 = 60.0;

pub fn details() -> Fallible<()> {
    small_problems()?;
    scale()
}

fn small_problems() -> Fallible<()> {
    print_header(&["Measure", "Figure"]);
    let small = Ours::median_of(21, "check properties/fault-free/round-robin-cycle.toml")?.expecting("violated")?;
    println!("| A small problem, start-up included | {:.1} ms |", small.seconds * 1e3);

    let plane = format!("{NAIVE} --robots 5 --grid 5x5 --crashes 2 --multiplicity strong");
    let built_in = Ours::median_of(21, &plane)?.expecting("holds")?;
    let script = Ours::median_of(21, &format!("{plane} --algorithm examples/castle-naive.rhai"))?.expecting("holds")?;
    println!(
        "| `plane` with the script twin | {:.3} s, {:.1}× the built-in |",
        script.seconds,
        script.seconds / built_in.seconds
    );

    for (label, flags) in [("rigid, 2x1", "--grid 2x1"), ("non-rigid, 6x1", "--grid 6x1 --movement non-rigid")] {
        let count = Ours::median_of(
            11,
            &format!(
                "synthesize --class rendezvous --colors 2 --scheduler fair-centralized --property stabilization --count {flags}"
            ),
        )?;
        println!("| Counting 1,296 two-colour tables, {label} | {} a second |", grouped(1296.0 / count.seconds));
    }
    Ok(())
}

pub fn threads() -> Fallible<()> {
    print_header(&["Problem", "One thread, s", "Two, s", "Median ratio", "Range"]);
    let problems = [
        ("`plane`, bare", "--robots 5 --grid 5x5 --crashes 2 --no-reduction"),
        ("6 robots, 6x6, 2 crashes", "--robots 6 --grid 6x6 --crashes 2"),
        ("6 robots, 7x6, no crash", "--robots 6 --grid 7x6"),
    ];
    for (label, flags) in problems {
        let seconds = |threads: u8| -> Fallible<f64> {
            Ok(Ours::median_of(1, &format!("{NAIVE} {flags} --threads {threads}"))?.expecting("holds")?.seconds)
        };
        // Runs alternate, because a shared machine's speed drifts.
        let mut pairs = (0..5).map(|_| Ok([seconds(1)?, seconds(2)?])).collect::<Fallible<Vec<[f64; 2]>>>()?;
        pairs.sort_by_key(|[one, two]| OrderedFloat(one / two));
        let ([least, _, median, _, most], [one, two]) =
            (std::array::from_fn(|index| pairs[index][0] / pairs[index][1]), pairs[2]);
        println!("| {label} | {one:.1} | {two:.1} | {median:.2}× | {least:.2} to {most:.2} |");
    }
    Ok(())
}

fn scale() -> Fallible<()> {
    print_header(&["Problem", "States", "s", "GB", "ns a state", "Bytes a state"]);
    for (grid, crashes) in [("6x6", 4), ("8x8", 3)] {
        let run =
            Ours::median_of(1, &format!("{NAIVE} --robots 6 --crashes {crashes} --grid {grid}"))?.expecting("holds")?;
        let (nanoseconds, bytes) = (run.seconds * 1e9 / run.states(), run.megabytes * 1e6 / run.states());
        println!(
            "| 6 robots, {grid}, {crashes} crashes | {} | {:.1} | {:.2} | {nanoseconds:.0} | {bytes:.0} |",
            grouped(run.states()),
            run.seconds,
            run.megabytes / 1e3
        );
    }
    Ok(())
}

/// Every problem here holds, so each is a complete search. Closure stands in where convergence fails.
pub fn largest(only: Option<&str>) -> Fallible<()> {
    print_header(&["Scheduler", "Problem", "Largest grid", "States", "s", "GB"]);
    let ladders = [
        ("unfair", "castle-naive", 4, 1, "closure"),
        ("unfair-centralized", "castle-naive", 6, 1, "closure"),
        ("fair", "castle-naive", 4, 1, "closure"),
        ("fair-centralized", "castle-naive", 6, 1, "convergence"),
        ("bounded --bound 3", "castle-naive", 4, 1, "closure"),
        ("bounded-centralized --bound 3", "castle-naive", 6, 1, "convergence"),
        ("round-robin", "castle-naive", 6, 1, "convergence"),
        ("fully-synchronous", "castle-naive", 4, 1, "closure"),
        ("fair-centralized", "castle", 6, 0, "convergence"),
        ("fair", "castle-random", 4, 0, "convergence"),
    ];
    for (scheduler, algorithm, robots, crashes, property) in
        ladders.into_iter().filter(|(_, algorithm, ..)| only.is_none_or(|only| only == *algorithm))
    {
        let arguments = format!(
            "check --algorithm {algorithm} --robots {robots} --crashes {crashes} --scheduler {scheduler} --property {property} --movement non-rigid --timeout {MINUTE}"
        );
        let (side, run) = climb(&arguments, 2 * robots - 3)?;
        let problem =
            format!("`{algorithm}`, {robots} robots{}, {property}", if crashes > 0 { ", 1 crash" } else { "" });
        println!(
            "| {} | {problem} | {side}x{side} | {} | {:.0} | {:.1} |",
            scheduler.replace(" --bound", ", bound"),
            grouped(run.states()),
            run.seconds,
            run.megabytes / 1e3
        );
    }
    Ok(())
}

/// Grows a square grid until the next would take over a minute, if time goes as side^`exponent`.
fn climb(arguments: &str, exponent: i32) -> Fallible<(u32, Ours)> {
    let attempt = |side: u32| Ours::median_of(1, &format!("{arguments} --grid {side}x{side}"));
    let mut best = (5, attempt(5)?.expecting("holds")?);
    loop {
        let reach = f64::from(best.0) * (0.9 * MINUTE / best.1.seconds).powf(1.0 / f64::from(exponent));
        let side = (reach as u32).min(best.0 * 3 / 2);
        if side <= best.0 {
            return Ok(best);
        }
        for side in (best.0 + 1..=side).rev() {
            let run = attempt(side)?;
            if run.verdict() != "inconclusive" {
                best = (side, run.expecting("holds")?);
                break;
            }
            if side == best.0 + 1 {
                return Ok(best);
            }
        }
    }
}
