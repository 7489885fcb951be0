//! Two robots that stay, go halfway or go to the other, anywhere in the plane.
//!
//! A state is a node of a finite graph of placements, the `line`, with each robot's colours. One line is an
//! abstraction that has every real execution in it, and proves. The others are samples of real executions, and refute.

mod behaviour;
mod events;
mod line;
mod mapping;
mod order_types;
mod placement;
mod sample;
mod tables;
#[cfg(test)]
mod tests;
mod transitions;

pub use behaviour::Behaviour;
pub use line::Powers;
pub use mapping::ByOrder;
pub use tables::{LoopFinder, Loops};
pub use transitions::Pair;
