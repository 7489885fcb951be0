//! What a method puts on the scheduler's list, and what it can say after a turn.

use super::Conclusion;
use super::share::{Share, Track};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::search::Search;

/// A way to answer one question, a turn at a time.
pub trait Check<Answer = Conclusion>: Send {
    /// The work so far, in transitions.
    fn work(&self) -> u64;

    fn advance(&mut self, budget: &Budget) -> Result<Turn<Answer>>;

    /// Its search, if it is a single one. Progress is reported on that, and others can follow its lead.
    fn search(&self) -> Option<&Search> {
        None
    }

    /// Says that no proof of it will be told. It may then answer [`Turn::TrackClosed`] for one, with no examination.
    fn discard_proofs(&mut self) {}

    /// A turn with the budget in force, or the limit that broke it off.
    fn take_turn(&mut self, budget: &Budget) -> Result<Result<Turn<Answer>, Limit>> {
        // Searches stop at a limit by themselves. The grace after it is for confirming what they found.
        match budget.for_last_look().enforce(|| self.advance(budget)) {
            Ok(turn) => Ok(Ok(turn)),
            Err(error) => error.limit().map(Err).ok_or(error),
        }
    }
}

/// What one turn came to. A check gets no further turn unless it is still going.
pub enum Turn<Answer = Conclusion> {
    Going,
    /// This ends all the checks.
    Answered(Answer),
    /// It has no answer, and this is what to tell if no other has one.
    Undecided(Conclusion),
    /// The same, and the leads of its track end with it, as do all that follow them.
    Abandoned(Conclusion),
    /// It has no answer, and nothing to tell.
    Withdrawn,
    /// Nothing is to be had from its track, so all the checks on it end.
    TrackClosed,
}

impl From<Conclusion> for Turn {
    fn from(conclusion: Conclusion) -> Self {
        if conclusion.limit().is_some() { Self::Undecided(conclusion) } else { Self::Answered(conclusion) }
    }
}

#[cfg(test)]
impl Turn {
    pub fn conclusion(self) -> Option<Conclusion> {
        match self {
            Self::Answered(conclusion) | Self::Undecided(conclusion) | Self::Abandoned(conclusion) => Some(conclusion),
            Self::Going | Self::Withdrawn | Self::TrackClosed => None,
        }
    }
}

pub struct Entrant<Answer = Conclusion> {
    pub track: Track,
    pub share: Share,
    pub check: Box<dyn Check<Answer>>,
}

impl<Answer> Entrant<Answer> {
    pub fn new(share: Share, check: Box<dyn Check<Answer>>) -> Self {
        Self { track: Track::Main, share, check }
    }
}
