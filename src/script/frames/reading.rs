//! What one call of an algorithm or a goal has learnt about its frame.

use std::fmt;

use crate::geometry::{Agreement, Number, Point};
use crate::text::listed;

/// The least agreement that grants all that either does.
pub(crate) fn joint(a: Agreement, b: Agreement) -> Agreement {
    match (a.min(b), a.max(b)) {
        (Agreement::Chirality, Agreement::Axis) => Agreement::Compass,
        (_, greater) => greater,
    }
}

bitflags::bitflags! {
    /// A set of the four things that a frame fixes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Aspects: u8 {
        const UNIT = 1;
        const HANDEDNESS = 2;
        const AXES = 4;
        const ORIGIN = 8;
    }
}

impl Aspects {
    pub const NONE: Self = Self::empty();

    /// Those that are the same in every frame that keeps the agreement.
    pub fn granted_by(agreement: Agreement) -> Self {
        match agreement {
            Agreement::None | Agreement::Axis => Self::NONE,
            Agreement::Chirality => Self::HANDEDNESS,
            Agreement::Compass => Self::HANDEDNESS | Self::AXES,
        }
    }

    /// The least agreement that grants the axes and the handedness, where they are in the set.
    pub fn needs(self) -> Agreement {
        match (self.has(Self::AXES), self.has(Self::HANDEDNESS)) {
            (true, _) => Agreement::Compass,
            (false, true) => Agreement::Chirality,
            (false, false) => Agreement::None,
        }
    }

    /// Whether any of `others` is in the set.
    pub fn has(self, others: Self) -> bool {
        self.intersects(others)
    }
}

impl fmt::Display for Aspects {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = [
            (Self::UNIT, "the unit of length"),
            (Self::AXES, "the axes"),
            (Self::HANDEDNESS, "the handedness"),
            (Self::ORIGIN, "the origin"),
        ];
        let names = all.iter().filter(|(aspect, _)| self.has(*aspect)).map(|(_, name)| name);
        f.write_str(&if self.is_empty() { "nothing".into() } else { listed(names, "and") })
    }
}

/// A line and column of a script, from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spot {
    pub line: u32,
    pub column: u32,
}

/// A place where the frame had a say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Read {
    pub at: Spot,
    pub aspects: Aspects,
    /// Under this agreement, no turn or mirror would matter there.
    pub needs: Agreement,
    /// Whether the axes matter there in a way that [`Reading::turns`] does not describe.
    pub is_opaque: bool,
}

/// The call takes the same path, to the same answer, in every frame that agrees with its own on `aspects`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub aspects: Aspects,
    /// One for each line, in order of time.
    pub reads: Vec<Read>,
    /// A comparison ties when squared lengths are multiplied by one of these.
    pub scalings: Vec<Number>,
    /// A comparison ties when the view is turned by the angle of one of these, or by a half turn more.
    pub turns: Vec<Point>,
}

impl Reading {
    /// Of code that cannot be watched.
    pub fn unknown() -> Self {
        Self { aspects: Aspects::all(), ..Self::default() }
    }

    pub fn add(&mut self, read: Read) {
        if read.aspects.is_empty() {
            return;
        }
        self.aspects |= read.aspects;
        match self.reads.iter_mut().find(|known| known.at.line == read.at.line) {
            Some(known) => {
                known.aspects |= read.aspects;
                known.needs = joint(known.needs, read.needs);
                known.is_opaque |= read.is_opaque;
            }
            None => self.reads.push(read),
        }
    }
}
