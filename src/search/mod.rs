//! The engine: it explores the states of any [`Space`](space::Space), and judges the graph that they form.
//!
//! Each folder uses only those listed before it.
//!
//! - `store`: packed states and edges
//! - `space`: the trait for a kind of state, and what the kinds share
//! - `explore`: the one parallel explorer
//! - `analysis`: components, fairness and values, with no geometry
//! - `witness`: from a bad component to a concrete trace or strategy
//! - `attempt`: one whole search, a turn at a time, with `growth` to guess whether it can end

pub(crate) mod analysis;
mod attempt;
pub(crate) mod explore;
mod growth;
pub(crate) mod space;
pub(crate) mod store;
pub(crate) mod witness;

pub use analysis::Steps;
pub(crate) use attempt::{End, Search};
pub(crate) use witness::{Graph, GraphEdge};
