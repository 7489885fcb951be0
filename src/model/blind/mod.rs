//! Everything that an algorithm may answer when the geometry of its view is forgotten.
//!
//! The algorithm itself runs, on a stand-in view whose other locations all lie at one distance from
//! the robot. It runs once for each order of the locations, and for each answer that its questions to
//! the [`Ruler`] could have. `docs/arguments/tower-patterns.md` argues that every real answer is among the results.

mod course;
mod guesses;
mod judges;
mod learnt;
mod lotteries;
mod recipe;
mod ruler;
mod stand_in;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use course::{Aim, Course, Shared};
pub use guesses::Guesses;
pub(crate) use judges::verdict as blind_verdict;
pub(crate) use lotteries::{BlindLottery, Courses};
pub(crate) use recipe::{Mix, Recipe};
pub(crate) use ruler::{Ruler, Unguessable};

use super::{Algorithm, Decision, Lottery, Outcome, RobotSet, Target, View};
use crate::error::{Error, Result};
use lotteries::{images, with_like_coins_joined, with_like_locations_swapped};
use stand_in::{Kinds, stand_in};

/// Locations of a view, by index, held like a set of robots.
pub(crate) type LocationSet = RobotSet;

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
    /// Its decision, with all geometry asked of the ruler. An error is a sentence on what else it reads.
    fn decide_with(&self, view: &View, ruler: &mut Ruler<'_>) -> Result<Decision>;
}

impl<A: Frameless> Insight for A {
    fn decide_blind(&self, view: &View, guesses: &mut Guesses) -> Result<Decision> {
        self.decide_with(view, &mut Ruler(Some(guesses)))
    }

    fn doubts(&self) -> Vec<String> {
        Vec::new()
    }

    fn reads_order(&self) -> bool {
        false
    }
}

/// What a proof needs to know of each move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// The location at which it ends. Any other target is an error.
    Ends,
    Courses,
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
    /// An error is a sentence that says what prevents a proof.
    pub fn to(view: &View, algorithm: &dyn Algorithm, detail: Detail) -> Result<Self> {
        let unwatched = || Error::new("An algorithm written in Rust cannot be watched as it runs.");
        let (algorithm, kinds) = (algorithm.insight().ok_or_else(unwatched)?, Kinds::of(view));
        let (mut found, mut runs, mut has_ties) = (BTreeSet::new(), 0, false);
        for order in kinds.clone().into_orders() {
            let stand_in = stand_in(view, &order);
            let mut guesses = Guesses::about(stand_in.points().cloned().collect());
            loop {
                runs += 1;
                let decision = algorithm.decide_blind(&stand_in, &mut guesses);
                if !guesses.is_impossible() {
                    let course = |target: &Target| {
                        let course = guesses.course_in(detail, &stand_in, target)?;
                        Some(Arc::new(course.renamed(&|position| order[position])))
                    };
                    found.extend(blind_lotteries(decision?, course)?);
                }
                if runs > MAX_RUNS {
                    return Err(too_many());
                }
                if !guesses.advance() {
                    break;
                }
            }
            has_ties |= guesses.has_ties;
            if !algorithm.reads_order() {
                break;
            }
        }
        let is_symmetric = |lottery: &BlindLottery| images(lottery, &kinds).all(|image| image == *lottery);
        let is_exact = !has_ties && found.len() == 1 && found.iter().all(is_symmetric);
        if detail == Detail::Courses {
            found = with_like_coins_joined(found, view.own);
        }
        Ok(Self { lotteries: with_like_locations_swapped(found, &kinds)?, is_exact, runs })
    }
}

fn blind_lotteries(decision: Decision, course: impl Fn(&Target) -> Option<Arc<Course>>) -> Result<Vec<BlindLottery>> {
    let outcome = |Outcome { probability, targets }: &Outcome| {
        Some((probability.clone(), targets.iter().map(&course).collect::<Option<_>>()?))
    };
    let lottery = |lottery: &Lottery| {
        let mut outcomes: BlindLottery = lottery.iter().map(outcome).collect::<Option<_>>()?;
        outcomes.sort();
        Some(outcomes)
    };
    let lotteries: Option<_> = Decision::either([decision]).lotteries.iter().map(lottery).collect();
    lotteries.ok_or_else(|| Error::new("The algorithm goes to a point that tower patterns cannot follow."))
}
