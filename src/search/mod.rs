//! The search: from a model and a property to a verdict.
//!
//! Each folder uses only those listed before it. `docs/reductions.md` argues that every shortcut is sound.
//!
//! - `store`: packed states and edges
//! - `spaces`: the kinds of state, behind one trait
//! - `explore`: the one parallel explorer
//! - `analysis`: components, fairness and values, with no geometry
//! - `witness`: from a bad component to a concrete trace or strategy
//! - `portfolio`: which adversaries run, and what each can conclude

mod analysis;
mod explore;
mod portfolio;
mod spaces;
mod store;
#[cfg(test)]
mod tests;
mod witness;

pub use crate::budget::Method;
pub use analysis::Steps;
pub use portfolio::WorstSteps;
pub(crate) use portfolio::pair::{Judgement, TableJudge};
pub(crate) use portfolio::{
    Approach, Conclusion, Effort, Finding, Portfolio, Scope, explored_graph, has_proof, worst_case,
};
pub(crate) use store::{Budget, Halt};
pub use store::{Limit, Options, Progress};
pub(crate) use witness::{Graph, GraphEdge};
