//! The search: from a model and a property to a verdict.
//!
//! A *shape* is a configuration in canonical form. All geometry happens once for each shape, and
//! is kept in its move table. A *state* is a shape with a tag for each robot: whether it has
//! crashed, and its scheduler counters. `docs/reductions.md` argues that every shortcut is sound.

mod attempt;
mod budget;
mod cycles;
mod end_components;
mod expansion;
mod explorer;
mod graph;
mod lasso;
mod ledger;
mod mdp;
mod memory;
mod menu;
mod odometer;
mod portfolio;
mod prefetch;
mod race;
mod scope;
mod shape;
mod space;
mod starts;
mod store;
mod strategy;
mod table;
mod tags;
#[cfg(test)]
mod tests;
mod value_iteration;
mod walker;
mod witness;
mod worst_steps;

pub(crate) use attempt::Effort;
pub(crate) use budget::{Budget, Halt};
pub use budget::{Limit, Options, Progress};
pub(crate) use graph::{Graph, GraphEdge, explored_graph};
pub(crate) use memory::threads_that_fit;
pub(crate) use portfolio::{Conclusion, Finding, Portfolio};
pub(crate) use scope::Scope;
pub(crate) use worst_steps::worst_steps;
pub use worst_steps::{Steps, WorstSteps};
