//! x
mod algorithms;
mod check;
mod error;
mod files;
mod geometry;
mod keyword;
mod model;
mod problem;
mod search;
#[cfg(test)]
mod testing;
mod text;
mod trace;

pub use check::{PropertyResult, Report, Status, check};
pub use error::{Error, Result};
pub use geometry::{Point, Rational};
pub use model::{Algorithm, Color, Decision, Location, Property, Role, View};
pub use problem::{Outcome, Problem, Verdict};
pub use search::{Limit, Options, Progress, Steps, WorstSteps};
pub use trace::{Counterexample, Move, PlacedRobot, RobotNumber, Step, Strategy, StrategyAction, StrategyOutcome, StrategyState, Trace};
