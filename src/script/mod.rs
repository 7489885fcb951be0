//! Algorithms, goals and step properties written in Rhai.
//!
//! Rhai checks the syntax. The evaluator and the library are ours, so that every number is exact,
//! every value knows how it depends on the frame, and every branch is seen.
//!
//! Each module imports only from those before it:
//!
//! 1. `memo`, `unheld`, `unobserved` and `stop`: a cache, runs that leave no trace, and the ways in which a call can end without an answer.
//! 2. `frames`: what a call can read of its frame, and which frames to try.
//! 3. `tracked`: numbers and points that know their value in every frame.
//! 4. `value`: the values of scripts, with their operators.
//! 5. `syntax`: from the text to a tree, whose literals are values.
//! 6. `coverage`: the branches of the tree that calls took.
//! 7. `run`: the evaluator. It knows words only as a list that it is given.
//! 8. `library`: the words, some of which call the evaluator back.
//! 9. `compiled`: a script with its words and constants, ready to be called.
//! 10. `judge`: its goals and step properties.

mod compiled;
mod coverage;
pub(crate) mod frames;
mod judge;
mod library;
pub(crate) mod memo;
mod run;
mod stop;
mod syntax;
#[cfg(test)]
mod tests;
mod tracked;
mod unheld;
mod unobserved;
mod value;

pub(crate) use compiled::Script;
pub(crate) use coverage::{Coverage, Footprint, Lack, UnreachedBranch};
pub(crate) use unheld::Unheld;
pub(crate) use unobserved::unobserved;
