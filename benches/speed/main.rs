//! The benchmarks behind `docs/performance.md`.
//!
//! `cargo bench --bench speed` compares with SPIN and Storm, and fails if an answer differs.
//! Add `-- engine`, `-- scripts`, `-- certificates`, `-- pairs`, `-- frontier`, `-- threads` or `-- largest` for the
//! other tables, or `-- peers NAME` for one comparison. `-- hard PATH` and `-- steady PATH` compare with another build.

mod certificates;
mod engine;
mod measure;
mod pairs;
mod peers;
mod release;
mod scripts;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let only = words.get(1).map(String::as_str);
    let outcome = match words.first().map_or("peers", String::as_str) {
        "peers" => peers::compare(only),
        "engine" => engine::details(),
        "scripts" => scripts::twins(),
        "certificates" => certificates::beside_the_search(),
        "pairs" => pairs::compare(),
        "frontier" => pairs::frontier(only),
        "hard" => release::hard(only),
        "steady" => release::steady(only),
        "threads" => engine::threads(),
        "largest" => engine::largest(only),
        other => Err(format!(
            "unknown benchmark `{other}`; use peers, engine, scripts, certificates, pairs, frontier, hard, steady, \
             threads or largest"
        )
        .into()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
