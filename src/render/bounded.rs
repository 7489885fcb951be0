//! Keeps the writing of large evidence within the budget, and within what `replay` reads.

use super::{FigureOptions, Rendering, TraceFormat};
use crate::budget::{Budget, Limit};
use crate::check::Proofs;
use crate::error::{Error, Result};
use crate::evidence::holds::Proved;
use crate::evidence::trace::Counterexample;
use crate::files::MAX_SAVED_BYTES;
use crate::problem::Problem;
use crate::synthesis::Certificate;

/// Evidence with fewer moves takes milliseconds, so it is written whatever the budget says.
const FREE_MOVES: usize = 2_000;
/// No move takes less in JSON.
const LEAST_BYTES_PER_MOVE: u64 = 50;

/// An error is always one with a limit.
fn within<T>(moves: usize, budget: &Budget, write: impl FnOnce() -> T) -> Result<T> {
    if moves < FREE_MOVES { Ok(write()) } else { budget.for_saving().enforce(|| Ok(write())) }
}

fn check_size(bytes: u64) -> Result<()> {
    if bytes <= MAX_SAVED_BYTES {
        return Ok(());
    }
    let cause = format!("it is past the limit of {} MiB for a saved file", MAX_SAVED_BYTES >> 20);
    Err(Error::new(cause).fix("try fewer robots, or save a picture").with_limit(Some(Limit::Memory)))
}

/// The JSON that `write` makes of evidence with this many moves.
pub(super) fn json_within(moves: usize, budget: &Budget, write: impl FnOnce() -> String) -> Result<String> {
    check_size(moves as u64 * LEAST_BYTES_PER_MOVE)?;
    let text = within(moves, budget, write)?;
    check_size(text.len() as u64).map(|()| text)
}

impl TraceFormat {
    /// An error is always one with a limit.
    pub(crate) fn render_within(
        self,
        problem: &Problem,
        found: &Counterexample,
        options: &FigureOptions,
        budget: &Budget,
    ) -> Result<Rendering> {
        match self {
            Self::Json => json_within(found.move_count(), budget, || found.to_json(problem)).map(Rendering::from),
            _ => within(found.move_count(), budget, || self.render_with(problem, found, options)),
        }
    }
}

impl Proofs {
    /// An error is always one with a limit.
    pub(crate) fn to_json_within(&self, budget: &Budget) -> Result<String> {
        json_within(self.proved().iter().map(Proved::states).sum(), budget, || self.to_json())
    }
}

impl Certificate {
    /// An error is always one with a limit.
    pub(crate) fn to_json_within(&self, problem: &Problem, budget: &Budget) -> Result<String> {
        json_within(self.move_count(), budget, || self.to_json(problem))
    }

    /// An error is always one with a limit.
    pub(crate) fn strategies_as_dot_within(&self, problem: &Problem, budget: &Budget) -> Result<Vec<String>> {
        let nodes = self.proof.iter().flat_map(|proof| &proof.cases).flat_map(|case| &case.nodes);
        within(nodes.map(|node| node.edges.len()).sum(), budget, || self.strategies_as_dot(problem))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::{Options, check};

    #[test]
    fn evidence_that_is_too_large_to_write_leaves_the_verdict_standing() {
        let keys = json!({
            "algorithm": "blink.rhai", "script": include_str!("../../tests/faults/blink.rhai"), "colors": 2, "robots": 10,
            "grid": "2x1", "scheduler": "fsync", "properties": ["convergence"],
        });
        let problem = Problem::from_json(&keys.to_string()).unwrap();
        let report = check(&problem, &Options::default()).unwrap();
        let (found, figure) = (report.counterexample().unwrap(), FigureOptions::default());
        let ample = Budget::new(&Options::default());
        let tight = Budget::new(&Options { max_memory: Some(1), ..Options::default() });
        let saved = |budget| TraceFormat::Json.render_within(&problem, found, &figure, budget).map(|_| ());
        assert!(saved(&ample).is_ok());
        assert_eq!(saved(&tight).unwrap_err().limit(), Some(Limit::Memory));

        let brief: Value = serde_json::from_str(&report.to_json_within(&tight)).unwrap();
        let result = &brief["results"][0];
        assert!(result["verdict"] == "violated" && result["trace"].is_object() && result["strategy"].is_null());
        assert!(result["strategy_left_out"].as_str().unwrap().contains("memory"));
        assert!(crate::replay(&brief.to_string()).unwrap_err().cause().contains("left out the strategy"));
    }

    #[test]
    fn a_certificate_that_is_too_large_to_write_leaves_the_outcome_standing() {
        let keys = "class = 'rendezvous'\ncolors = 8\nlights = 'internal'\nscheduler = 'fair'\ngrid = '2x1'";
        let problem = Problem::from_toml(keys).unwrap();
        let synthesis = crate::synthesize(&problem, &Options::default()).unwrap();
        let certificate = synthesis.certificate.as_ref().unwrap();
        let ample = Budget::new(&Options::default());
        let tight = Budget::new(&Options { max_memory: Some(1), ..Options::default() });
        let saved = |budget| certificate.to_json_within(&problem, budget).map(|_| ());
        assert!(saved(&ample).is_ok());
        assert_eq!(saved(&tight).unwrap_err().limit(), Some(Limit::Memory));

        let brief: Value = serde_json::from_str(&synthesis.to_json_within(&tight)).unwrap();
        assert!(brief["outcome"] == "impossible" && brief["certificate"].is_null());
        assert!(brief["certificate_left_out"].as_str().unwrap().contains("memory"));
    }
}
