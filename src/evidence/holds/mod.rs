//! Certificates of `holds`, and their checker. `docs/arguments/certificates.md` has the argument.
//!
//! A certificate lists states. The checker works out the starts, and the steps of each state, from the model and the
//! algorithm alone, and finds every result in the list. Ranks then show that no fair execution stays out of the goal.
//!
//! In the order in which to read them:
//!
//! - `format`, `state`: what a file holds
//! - `coverage`: the problems that each method can prove
//! - `scene`: what a kind of geometry must tell; `points`, `towers` and `line` are the three kinds
//! - `system`, `starts`, `step_list`, `steps`, `coins`, `events`: the starts and the steps, whatever the geometry
//! - `ranks`, `verify`: what the numbers beside the states must satisfy
//! - `distances`: the further steps and rules of proofs that follow distances

mod coins;
mod coverage;
mod distances;
mod events;
mod format;
mod line;
mod points;
mod ranks;
mod scene;
mod starts;
mod state;
mod step_list;
mod steps;
mod system;
mod towers;
mod verify;

pub(crate) use coverage::{about_meeting, has_few_starts, objection_to_distances, objection_to_towers};
pub(crate) use distances::{Gauge, Leg, Pair, PairFooting, PairRanks, Shift, Stage, Trend};
pub(crate) use format::{Basis, Claim, Entry, Extent, Heading, MAX_STATES, ProofKind, SavedProof};
pub(crate) use ranks::{Excuse, Footing};
pub(crate) use scene::Layout;
pub(crate) use starts::{check_starts, choose, stackings};
pub(crate) use state::{RobotState, State};
pub(crate) use step_list::{Action, Outcome, StepList, Successor};
pub(crate) use system::System;
pub use verify::Proved;
