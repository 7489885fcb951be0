//! Everything that an algorithm may answer when the geometry of its view is forgotten.
//!
//! The algorithm itself runs, on a stand-in view whose other locations all lie at one distance from
//! the robot. It runs once for each order of the locations, and for each answer that `nearest` and
//! `farthest` could give. `docs/arguments/tower-patterns.md` argues that every real answer is among the results.

mod guesses;
mod lotteries;
mod stand_in;

use std::collections::BTreeSet;

pub use guesses::Guesses;

use super::{Algorithm, Decision, View};
use crate::error::{Error, Result};
use lotteries::{BlindLottery, by_index, images, renamed, with_like_locations_swapped};
use stand_in::{Kinds, stand_in};

/// The most runs for one view.
const MAX_RUNS: usize = 1 << 16;

/// What proofs for the plane need of an algorithm. One written in Rust cannot be watched, and has none.
pub trait Insight {
    /// The decision on a stand-in view. It fails, with a sentence that says why, if the algorithm reads
    /// geometry that `guesses` cannot give.
    fn decide_blind(&self, view: &View, guesses: &mut Guesses) -> Result<Decision>;

    /// Why its answers so far may not be all that their views have, in the frames that the plane allows.
    fn doubts(&self) -> Vec<String>;

    /// Whether it can tell the order in which a view lists its locations.
    fn reads_order(&self) -> bool;

    /// Says that a verdict rests on the blind runs so far, so that what they took counts as explored.
    fn adopt_blind_runs(&self) {}
}

/// An algorithm that reads neither its frame nor the order of its view, and so leaves no doubts.
pub(crate) trait Frameless: Algorithm {
    /// Fails, with a sentence that says why, if it reads more of these three or more locations than a stand-in has.
    fn admit_stand_in(&self, view: &View, guesses: &mut Guesses) -> Result<()>;
}

impl<A: Frameless> Insight for A {
    fn decide_blind(&self, view: &View, guesses: &mut Guesses) -> Result<Decision> {
        if !guesses.is_real() {
            self.admit_stand_in(view, guesses)?;
        }
        self.decide(view)
    }

    fn doubts(&self) -> Vec<String> {
        Vec::new()
    }

    fn reads_order(&self) -> bool {
        false
    }
}

pub(crate) struct BlindAnswer {
    /// The adversary picks one before the coins fall.
    pub lotteries: Vec<BlindLottery>,
    /// Whether it is the real answer, whatever the geometry.
    pub is_exact: bool,
    pub runs: usize,
}

fn too_many() -> Error {
    Error::new("The algorithm has too many ways to answer one view.")
}

impl BlindAnswer {
    pub fn to(view: &View, algorithm: &dyn Insight) -> Result<Self> {
        let kinds = Kinds::of(view);
        let (mut found, mut runs, mut has_guessed) = (BTreeSet::new(), 0, false);
        for order in kinds.orders() {
            let stand_in = stand_in(view, &order);
            let mut guesses = Guesses::about(&stand_in);
            loop {
                runs += 1;
                let decision = Decision::either([algorithm.decide_blind(&stand_in, &mut guesses)?]);
                for lottery in by_index(&decision, &stand_in)? {
                    found.insert(renamed(&lottery, |position| order[position]));
                }
                if runs > MAX_RUNS {
                    return Err(too_many());
                }
                if !guesses.advance() {
                    break;
                }
            }
            has_guessed |= guesses.has_guessed;
            if !algorithm.reads_order() {
                break;
            }
        }
        let is_symmetric = |lottery: &BlindLottery| images(lottery, &kinds).all(|image| image == *lottery);
        let is_exact = !has_guessed && found.len() == 1 && found.iter().all(is_symmetric);
        Ok(Self { lotteries: with_like_locations_swapped(found, &kinds)?, is_exact, runs })
    }
}
