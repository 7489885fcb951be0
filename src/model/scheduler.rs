//! Who may be activated, and what an infinite execution owes each robot.

use super::{Color, MAX_ROBOTS, RobotSet};
use crate::keyword::keywords;

keywords! {
    pub(crate) enum SchedulerKind {
        /// any non-empty set; correct robots act infinitely often
        Unfair = "unfair",
        /// one robot; correct robots act infinitely often
        UnfairCentralized = "unfair-centralized" | "unfair-centralised",
        /// any non-empty set; every live robot acts infinitely often (also `ssync`, `semi-synchronous`)
        Fair = "fair" | "ssync" | "semi-synchronous" | "semisynchronous",
        /// one robot; every live robot acts infinitely often (also `centralized`, `sequential`)
        FairCentralized = "fair-centralized" | "centralized" | "sequential" | "fair-centralised" | "centralised",
        /// any non-empty set; a robot acts at most `bound` times while another waits
        Bounded = "bounded",
        /// one robot; a robot acts at most `bound` times while another waits
        BoundedCentralized = "bounded-centralized" | "bounded-centralised",
        /// bounded-centralized with bound 1; the adversary picks the order
        RoundRobin = "round-robin",
        /// every live robot (also `fsync`)
        FullySynchronous = "fully-synchronous" | "fsync" | "synchronous",
        /// looking, showing a colour and moving are separate events (also `corda`)
        Async = "async" | "corda" | "asynchronous",
        /// async, but nobody is seen on the way
        AsyncMoveAtomic = "async-move-atomic",
        /// async, but robots can look together, and a new colour shows at once
        AsyncLcAtomic = "async-lc-atomic",
        /// async, and a changing light is seen in its old or its new colour
        AsyncRegular = "async-regular",
        /// async, and a changing light is seen in any colour
        AsyncSafe = "async-safe",
    }
}

impl SchedulerKind {
    pub fn needs_bound(self) -> bool {
        matches!(self, Self::Bounded | Self::BoundedCentralized)
    }
}

/// What a loop must do to be repeated for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fairness {
    /// Nothing more than its steps already do.
    Free,
    SomeCorrectRobot,
    EveryLiveRobot,
}

impl Fairness {
    pub fn is_met(self, activated: RobotSet, live: RobotSet, correct: RobotSet) -> bool {
        match self {
            Self::Free => !activated.is_empty(),
            Self::SomeCorrectRobot => activated.meets(correct),
            Self::EveryLiveRobot => live.is_subset(activated),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scheduler {
    pub kind: SchedulerKind,
    /// Set exactly for the bounded kinds and round-robin.
    pub bound: Option<u8>,
}

impl Scheduler {
    pub fn is_centralized(self) -> bool {
        use SchedulerKind::*;
        matches!(self.kind, UnfairCentralized | FairCentralized | BoundedCentralized | RoundRobin)
    }

    pub fn is_asynchronous(self) -> bool {
        use SchedulerKind::*;
        matches!(self.kind, Async | AsyncMoveAtomic | AsyncLcAtomic | AsyncRegular | AsyncSafe)
    }

    /// Whether asynchronous robots can look together, and show their new colours in that event.
    pub fn shows_on_look(self) -> bool {
        self.kind == SchedulerKind::AsyncLcAtomic
    }

    /// The colours in which a light can be seen while it changes from `old` to `new`, `old` first.
    pub fn readable_colors(self, old: Color, new: Color, colors: u8) -> impl Iterator<Item = Color> {
        let is_readable = move |color: &Color| match self.kind {
            SchedulerKind::AsyncRegular => *color == new,
            kind => kind == SchedulerKind::AsyncSafe,
        };
        std::iter::once(old).chain((0..colors).map(Color).filter(move |color| *color != old).filter(is_readable))
    }

    /// Whether a look can be taken to change a light from `old` to `new` at once. Showing the old colour again
    /// changes nothing that can be seen, unless the light is unreadable until then.
    #[inline]
    pub fn shows_at_once(self, old: Color, new: Color, colors: u8) -> bool {
        let is_unseen = || old == new && self.readable_colors(old, new, colors).nth(1).is_none();
        !self.is_asynchronous() || self.shows_on_look() || is_unseen()
    }

    pub fn is_synchronous(self) -> bool {
        self.kind == SchedulerKind::FullySynchronous
    }

    pub fn fairness(self) -> Fairness {
        use SchedulerKind::*;
        match self.kind {
            Unfair | UnfairCentralized => Fairness::SomeCorrectRobot,
            Fair | FairCentralized => Fairness::EveryLiveRobot,
            Async | AsyncMoveAtomic | AsyncLcAtomic | AsyncRegular | AsyncSafe => Fairness::EveryLiveRobot,
            Bounded | BoundedCentralized | RoundRobin | FullySynchronous => Fairness::Free,
        }
    }

    /// Whether one step may activate this set, leaving the bound aside.
    pub fn allows(self, active: RobotSet, live: RobotSet) -> bool {
        let is_one_at_a_time = self.is_centralized() || (self.is_asynchronous() && !self.shows_on_look());
        let size_fits = if is_one_at_a_time { active.len() == 1 } else { !active.is_empty() };
        size_fits && active.is_subset(live) && (!self.is_synchronous() || active == live)
    }

    /// The fair scheduler that has every execution of this bounded one.
    pub fn unbounded(self) -> Option<Self> {
        let kind = if self.is_centralized() { SchedulerKind::FairCentralized } else { SchedulerKind::Fair };
        self.bound.map(|_| Self { kind, bound: None })
    }

    /// The centralized scheduler whose executions are all among this one's.
    pub fn centralized(self) -> Option<Self> {
        let kind = match self.kind {
            SchedulerKind::Unfair => SchedulerKind::UnfairCentralized,
            SchedulerKind::Fair => SchedulerKind::FairCentralized,
            SchedulerKind::Bounded => SchedulerKind::BoundedCentralized,
            _ => return None,
        };
        Some(Self { kind, ..self })
    }
}

/// `hasty` was activated more often than the bound allows while `waiting` was not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breach {
    pub hasty: usize,
    pub waiting: usize,
}

/// The bound by its definition: for robots i and j, the activations of j since the last of i.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Waits([[u8; MAX_ROBOTS]; MAX_ROBOTS]);

impl Waits {
    pub fn record(&mut self, scheduler: Scheduler, active: RobotSet, live: RobotSet) -> Result<(), Breach> {
        let Some(bound) = scheduler.bound else { return Ok(()) };
        for waiting in (live - active).iter() {
            for hasty in active.iter() {
                self.0[waiting][hasty] += 1;
                if self.0[waiting][hasty] > bound {
                    return Err(Breach { hasty, waiting });
                }
            }
        }
        active.iter().for_each(|robot| self.0[robot] = [0; MAX_ROBOTS]);
        Ok(())
    }

    pub fn from_counts(robots: usize, count: impl Fn(usize, usize) -> u8) -> Self {
        let mut waits = Self::default();
        for waiting in 0..robots {
            (0..robots).for_each(|hasty| waits.0[waiting][hasty] = count(waiting, hasty));
        }
        waits
    }

    /// How often `hasty` has been activated since `waiting` last was.
    pub fn count(&self, waiting: usize, hasty: usize) -> u8 {
        self.0[waiting][hasty]
    }

    /// A robot that has crashed waits for nobody, and nobody waits for it.
    pub fn forget(&mut self, robot: usize) {
        self.0[robot] = [0; MAX_ROBOTS];
        self.0.iter_mut().for_each(|counts| counts[robot] = 0);
    }

    /// Whether swapping two of this many robots leaves every count as it is.
    pub fn treats_alike(&self, a: usize, b: usize, robots: usize) -> bool {
        let is_alike_for = |other: usize| self.0[a][other] == self.0[b][other] && self.0[other][a] == self.0[other][b];
        self.0[a][b] == self.0[b][a] && (0..robots).filter(|&other| other != a && other != b).all(is_alike_for)
    }

    /// Raises each count to that of `other`, and returns whether any rose.
    pub fn raise_to(&mut self, other: &Self) -> bool {
        let before = self.0;
        for (count, other) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *count = (*count).max(*other);
        }
        self.0 != before
    }

    /// The same counts after each robot i has become robot `renaming[i]`.
    pub fn renamed(&self, renaming: &[usize]) -> Self {
        let mut renamed = Self::default();
        for (i, &new_i) in renaming.iter().enumerate() {
            for (j, &new_j) in renaming.iter().enumerate() {
                renamed.0[new_i][new_j] = self.0[i][j];
            }
        }
        renamed
    }
}
