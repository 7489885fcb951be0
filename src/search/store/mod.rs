//! Packed states, and the edges between them.

mod keys;
mod prefetch;
mod state_graph;

pub use keys::{ABSENT, Keys, Lookup, Store};
pub use prefetch::prefetch;
pub use state_graph::{Edges, Findings, StateGraph, SuccessorEnds, Successors};
