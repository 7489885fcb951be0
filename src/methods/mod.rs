//! The ways to decide a property, one folder for each, and the list by which they get their turns.
//!
//! To add a method, implement [`Check`] in a new folder, and give it a line in [`entrants`]. One that proves also
//! needs a [`Mapping`](examination::Mapping), by which its proofs are cross-examined.

mod approach;
mod conclusion;
mod entrant;
mod examination;
mod few_starts;
mod grid;
pub mod pair;
mod portfolio;
mod refute;
mod scope;
mod share;
#[cfg(test)]
mod tests;
mod towers;
mod under_fair;

pub use approach::Approach;
pub use conclusion::{Conclusion, Effort, Finding, GapStep};
pub use grid::{WorstSteps, explored_graph, worst_case};
pub use portfolio::Portfolio;
pub use scope::Scope;

use crate::error::Error;
use crate::model::{Model, Property};
use approach::WorkLimit;
use entrant::{Check, Entrant, Turn};
use share::Share;

/// Sets a method up, unless it has nothing to say of this problem.
type SetUp = fn(&Model, &Property, Approach) -> Option<Box<dyn Check>>;
type List = fn(&Model, &Property, Approach) -> Vec<Entrant>;

/// Every method, with when it enters and its share of the work. Of two that are due, the earlier gets the turn.
fn entrants(model: &Model, property: &Property, approach: Approach, reduces: bool) -> Vec<Entrant> {
    let (in_plane, proves, refutes) = (model.in_plane, approach.proves(), approach.refutes());
    let enter = |enters: bool, share: Share, set_up: SetUp| -> Vec<Entrant> {
        let check = if enters { set_up(model, property, approach) } else { None };
        check.into_iter().map(|check| Entrant::new(share, check)).collect()
    };
    // These have several searches, and give each its share.
    let enter_all = |enters: bool, list: List| if enters { list(model, property, approach) } else { Vec::new() };
    let methods = [
        enter_all(refutes && reduces, under_fair::entrants),
        enter(in_plane, Share::AllAfter(0), pair::check),
        enter(in_plane && proves, Share::Equal, towers::check),
        enter_all(in_plane && proves, few_starts::entrants),
        enter(in_plane && refutes, Share::Equal, refute::check),
        enter(!in_plane && proves && reduces, Share::Fourfold, towers::check),
        enter_all(!in_plane, grid::entrants),
    ];
    methods.into_iter().flatten().collect()
}

/// The error for a trace that the search found and its replay refuses. A replay that a limit cut short refuses nothing.
fn does_not_replay(error: Error) -> Error {
    if error.limit().is_some() { error } else { Error::internal(format!("a counterexample does not replay: {error}")) }
}
