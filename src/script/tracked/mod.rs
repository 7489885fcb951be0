//! Numbers and points that know their value in every other frame.
//!
//! Arithmetic carries that knowledge along, and tells nothing about the frame. Only a comparison,
//! or a use of the bare value, can: each tells the [`Watch`] what it depended on.

mod limits;
mod point;
mod polynomial;
mod quotient;
mod scalar;

pub(super) use limits::admit_point;
pub(super) use point::{Anchor, Vector};
pub(super) use scalar::Scalar;

use super::stop::{Fallible, MAX_OPERATIONS, Stop};
use crate::budget::{self, Work};
use crate::geometry::{Agreement, Point};
use crate::model::{Guesses, Ruler};
use crate::script::frames::{Aspects, Read, Reading, Spot};

/// More different ones than this could not all be tried.
const MAX_TURNS: usize = 4096;

/// Counts a call's work, and records what it reads of its frame.
pub(crate) struct Watch {
    /// The operation in hand.
    pub at: Spot,
    /// What it grants is not recorded.
    pub agreement: Agreement,
    pub reading: Reading,
    pub operations: u64,
    /// In a run on a stand-in view, the answers to its questions about the geometry.
    pub guesses: Option<Guesses>,
}

impl Default for Watch {
    fn default() -> Self {
        let (at, reading) = Default::default();
        Self { at, agreement: Agreement::None, reading, operations: 0, guesses: None }
    }
}

impl Watch {
    /// Counts operations against the limit of one call, and against the budget in force.
    #[inline]
    pub fn spend(&mut self, operations: usize) -> Fallible<()> {
        self.operations += operations as u64;
        if self.operations > MAX_OPERATIONS {
            return Err(Stop::limit(
                "the script",
                MAX_OPERATIONS,
                "operations a call",
                "look for a loop that never ends, or for long or irrational numbers, whose operations count as many",
            ));
        }
        budget::charge(Work::items(operations)).map_err(Stop::Mistake)
    }

    /// Whether the points are stand-ins that say nothing of the real ones.
    #[inline]
    pub fn is_blind(&self) -> bool {
        self.guesses.as_ref().is_some_and(|guesses| !guesses.is_real())
    }

    pub fn ruler(&mut self) -> Ruler<'_> {
        Ruler(self.guesses.as_mut())
    }

    /// Records a use that any change of these aspects may affect.
    #[inline]
    pub fn read(&mut self, aspects: Aspects) {
        if !aspects.is_empty() {
            self.read_needing(aspects.needs(), aspects);
        }
    }

    /// As [`read`](Self::read), for a use that this agreement would grant.
    pub fn read_needing(&mut self, needs: Agreement, aspects: Aspects) {
        self.record(needs, aspects, aspects.has(Aspects::AXES));
    }

    fn record(&mut self, needs: Agreement, aspects: Aspects, is_opaque: bool) {
        let aspects = aspects - Aspects::granted_by(self.agreement);
        // A shared y axis leaves two ways to lay the axes, and both are tried.
        let is_opaque = is_opaque && self.agreement < Agreement::Axis;
        self.reading.add(Read { at: self.at, aspects, needs, is_opaque });
    }

    /// Records a use that the axes affect only as they pass one of these turns.
    pub fn read_axes(&mut self, needs: Agreement, turns: impl IntoIterator<Item = Point>) {
        let known = &mut self.reading.turns;
        known.extend(turns);
        let mut is_opaque = false;
        if known.len() > 2 * MAX_TURNS {
            known.sort();
            known.dedup();
            is_opaque = known.len() > MAX_TURNS;
            known.truncate(MAX_TURNS);
        }
        self.record(needs, Aspects::AXES, is_opaque);
    }
}
