//! Where two robots and their stops are on the line that they never leave.

use crate::algorithms::Motion;

/// Lengths that are compared with `delta` are counted in this many parts of it.
pub const DELTA: i32 = 12;

/// Which moves can still be cut. Only the last two phases can go on for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// Any move, but only finitely many.
    Opening,
    /// None.
    Complete,
    /// Any move, for as long as the hull keeps its length, or nearly.
    Steady,
}

/// Points of the line, as whole numbers. The *hull* is the least segment with both robots and both stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    pub at: [i32; 2],
    pub stop: [i32; 2],
    /// Further points that a [`Geometry`] keeps track of.
    pub marks: [i32; 3],
    pub phase: Phase,
    /// A cap on the hull's length, if a given start limits it.
    pub cap: Option<i32>,
}

impl Placement {
    pub fn is_together(&self) -> bool {
        self.at[0] == self.at[1]
    }

    pub fn is_moving(&self, robot: usize) -> bool {
        self.at[robot] != self.stop[robot]
    }

    pub fn hull(&self) -> (i32, i32) {
        let ([a, b], [c, d]) = (self.at, self.stop);
        (a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub fn mapped(&self, map: impl Fn(i32) -> i32) -> Self {
        Self { at: self.at.map(&map), stop: self.stop.map(&map), marks: self.marks.map(&map), ..*self }
    }

    /// Whether `point` is outside the segment between the robots.
    pub fn is_beyond_robots(&self, point: i32) -> bool {
        !(self.at[0].min(self.at[1])..=self.at[0].max(self.at[1])).contains(&point)
    }
}

/// How much of its way a robot goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub numerator: u8,
    pub denominator: u8,
}

impl Part {
    pub const WHOLE: Self = Self { numerator: 1, denominator: 1 };
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };
}

/// The result of one robot's look or advance.
#[derive(Clone, Copy)]
pub struct Change {
    pub after: Placement,
    pub part: Part,
    pub leaves_segment: bool,
    pub widens_gap: bool,
}

impl Change {
    /// One that moves nobody.
    pub fn decided(after: Placement, part: Part) -> Self {
        Self { after, part, leaves_segment: false, widens_gap: false }
    }
}

/// A way to make placements finite. Every result is in normal form, and whole moves come first.
pub trait Geometry {
    /// Idle robots.
    fn start(&self, together: bool, phase: Phase, cap: Option<i32>) -> Placement;

    fn normal_form(&self, placement: Placement) -> Placement;

    /// The stops of an idle robot that is apart from the other, and does not stay.
    fn looks(&self, before: &Placement, robot: usize, motion: Motion) -> Vec<Change>;

    /// A moving robot's arrival, and its pauses if it can make any.
    fn advances(&self, before: &Placement, robot: usize, can_pause: bool) -> Vec<Change>;

    /// The longest that the hull is after a whole semi-synchronous step, if its events one by one do not tell.
    fn cap_after_step(&self, _cap: i32, _moves: [(Motion, Part); 2]) -> Option<i32> {
        None
    }
}
