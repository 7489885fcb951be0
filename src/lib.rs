//! A model checker for mobile-robot gathering under adversarial schedules.
//!
//! An [`Algorithm`] maps what a robot sees to where it goes. A [`Problem`] sets it against an
//! adversary, with the keys of a problem file. [`check`] explores every execution, and returns a
//! replayed [`Counterexample`] for each property that fails.
//!
//! ```
//! use gathercheck::{Algorithm, Decision, Options, Problem, Result, TraceFormat, Verdict, View, check};
//!
//! /// Go to a nearest other location. The adversary breaks ties.
//! struct Nearest;
//!
//! impl Algorithm for Nearest {
//!     fn decide(&self, view: &View) -> Result<Decision> {
//!         if view.valence() == 1 {
//!             return Ok(Decision::go(view.me().clone()));
//!         }
//!         Ok(Decision::any_of(view.nearest(view.others()).cloned()))
//!     }
//! }
//!
//! // Two robots that take turns always meet.
//! let two = Problem::for_algorithm(Nearest, "robots = 2\nscheduler = 'round-robin'")?;
//! let report = check(&two, &Options::default())?;
//! assert_eq!(report.results[0].verdict, Verdict::Holds);
//!
//! // Three can be led round a loop for ever.
//! let three = Problem::for_algorithm(Nearest, "robots = 3\nscheduler = 'round-robin'")?;
//! let report = check(&three, &Options::default())?;
//! let counterexample = report.counterexample().expect("convergence is violated");
//! assert_eq!(counterexample.trace().steps.len(), 3);
//! println!("{}", TraceFormat::Dot.render(&three, counterexample));
//! # Ok::<(), gathercheck::Error>(())
//! ```
//!
//! A `violated` trace is a real execution in the plane, in exact numbers. On a grid, `holds` means that
//! every execution of the discretised adversary was covered: it is evidence, not a proof. With
//! `grid = "plane"` it is a proof, which built-ins and scripts can get, and algorithms in Rust cannot.
//! [`synthesize`] asks the same of a whole class of algorithms, and [`replay`] verifies what was saved.

mod algorithms;
mod answer;
mod budget;
mod certify;
mod check;
#[doc(hidden)]
pub mod cli;
mod error;
mod evidence;
mod files;
mod geometry;
mod json;
mod keyword;
mod methods;
mod model;
mod problem;
mod render;
mod saved;
mod script;
mod search;
mod suite;
mod sweep;
mod synthesis;
#[cfg(test)]
mod testing;
mod text;

pub use crate::algorithms::Caveat;
pub use crate::budget::{Limit, Method, Options, Progress};
pub use crate::check::{Proofs, PropertyResult, Report, Status, check};
pub use crate::error::{Error, Result};
pub use crate::evidence::holds::Proved;
pub use crate::evidence::trace::{
    Advance, Counterexample, Move, PlacedRobot, RobotNumber, Step, Strategy, StrategyAction, StrategyOutcome,
    StrategyState, Trace,
};
pub use crate::geometry::{Number, Point};
pub use crate::methods::WorstSteps;
pub use crate::model::{Algorithm, Color, Decision, Location, Pending, Property, Role, View};
pub use crate::problem::{Outcome, Problem, Verdict};
pub use crate::render::TraceFormat;
pub use crate::saved::{Evidence, Replayed, replay, replay_with};
pub use crate::search::Steps;
pub use crate::synthesis::{Certificate, Synthesis, synthesize};

/// Another name for [`Number`], which also holds the irrationals that regular polygons need.
pub type Rational = Number;
