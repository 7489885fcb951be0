//! What a caller can ask of a search, and what it hears back meanwhile.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::memory;
use crate::keyword::keywords;

keywords! {
    /// One of the two ways to decide the plane. Run alone, neither can hide a fault of the other.
    pub enum Method {
        /// only the proofs for the plane, so the verdict is never `violated`
        Proof = "proof",
        /// only the search for a counterexample, so nothing is proved for the plane
        Refutation = "refutation",
    }
}

/// A running search's figures.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being searched for, such as a property's name.
    pub task: &'a str,
    /// States stored.
    pub states: u64,
    /// The process's resident memory, in bytes.
    pub memory: u64,
    /// Whether coordinates keep getting longer, so that the search will probably never end.
    pub looks_infinite: bool,
}

type Observer = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// How to search. Start from [`Options::default`] and set what you need.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Also compute the worst (expected) number of steps.
    pub worst_steps: bool,
    /// Also compute the worst (expected) number of epochs.
    pub worst_epochs: bool,
    /// Check by this method alone. A problem that names no grid is then about the plane.
    pub method: Option<Method>,
    /// If the problem names no grid and no start, follow each `holds` with about a second's work in the plane.
    pub looks_at_plane: bool,
    /// Turn off symmetry and every shortcut.
    pub no_reduction: bool,
    /// Worker threads; by default the current rayon pool. Results do not depend on it.
    ///
    /// Fewer start under a tight `ulimit -v`. If none fits, the calling thread becomes a rayon pool of one for good.
    pub threads: Option<usize>,
    /// The most states that one search may store.
    pub max_states: Option<u64>,
    /// The most resident memory of the process, in bytes; by default what is available.
    pub max_memory: Option<u64>,
    /// The most time for the whole call.
    pub timeout: Option<Duration>,
    /// The most algorithms that synthesis may try.
    pub max_candidates: Option<u64>,
    /// Set this from another thread to stop and report what is known.
    pub interrupt: Arc<AtomicBool>,
    /// Called now and then during a long search.
    pub progress: Option<Observer>,
}

impl Options {
    /// The bytes that the process may use, by these options and by the machine.
    pub(crate) fn usable_memory(&self) -> u64 {
        self.max_memory.unwrap_or_else(memory::default_limit).min(memory::address_space_limit().unwrap_or(u64::MAX))
    }
}
