//! States of the game, with the robots' names taken away.
//!
//! All that sets a robot apart fits one word, so a state is a multiset of multisets of words, and
//! sorting gives its canonical form.

use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use crate::model::{MAX_ROBOTS, RobotSet, Role};

const COUNTS: u64 = (1 << 60) - 1;
const OWED: u64 = 1 << 60;
const CRASHED: u64 = 1 << 61;
const BYZANTINE: u64 = 1 << 62;
/// Marks the first robot of a tower in a [`State`].
const FIRST: u64 = 1 << 63;

/// A role, whether the epoch still owes the robot an activation, and its counters under a bound.
///
/// Live robots whose last activations were in one step form a *cohort*, and cohort 0 has waited
/// longest. Hexadecimal digit c counts this robot's activations since those of cohort c. It is
/// positive exactly for the cohorts before the robot's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Robot(u64);

impl Robot {
    pub fn new(role: Role) -> Self {
        Self(match role {
            Role::Correct => 0,
            Role::Crashed => CRASHED,
            Role::Byzantine => BYZANTINE,
        })
    }

    pub fn role(self) -> Role {
        match self.0 & (CRASHED | BYZANTINE) {
            0 => Role::Correct,
            CRASHED => Role::Crashed,
            _ => Role::Byzantine,
        }
    }

    pub fn is_live(self) -> bool {
        self.0 & CRASHED == 0
    }

    pub fn is_owed(self) -> bool {
        self.0 & OWED != 0
    }

    pub fn set_owed(&mut self, is_owed: bool) {
        self.0 = self.0 & !OWED | if is_owed { OWED } else { 0 };
    }

    pub fn cohort(self) -> u32 {
        (u64::BITS - (self.0 & COUNTS).leading_zeros()).div_ceil(4)
    }

    pub fn activations_since(self, cohort: u32) -> u8 {
        ((self.0 & COUNTS) >> (4 * cohort) & 15) as u8
    }

    /// Drops the counts for cohorts that are not in `kept`.
    fn keep_cohorts(&mut self, kept: RobotSet) {
        let digit = |(new, old): (usize, usize)| u64::from(self.activations_since(old as u32)) << (4 * new);
        self.0 = self.0 & !COUNTS | kept.iter().enumerate().map(digit).sum::<u64>();
    }
}

/// A robot at a numbered place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Placed {
    pub place: u8,
    pub robot: Robot,
}

pub(super) type Robots = SmallVec<[Placed; MAX_ROBOTS]>;

/// Updates the counters for a step. Returns false if a robot would pass the bound for its role.
pub(super) fn count_activations(robots: &mut [Placed], active: RobotSet, bound: impl Fn(Role) -> u8) -> bool {
    let waiting =
        robots.iter().enumerate().filter(|(index, placed)| placed.robot.is_live() && !active.contains(*index));
    let kept: RobotSet = waiting.map(|(_, placed)| placed.robot.cohort() as usize).collect();
    let one_each = 0x0111_1111_1111_1111 & ((1 << (4 * kept.len())) - 1);
    for (index, Placed { robot, .. }) in robots.iter_mut().enumerate() {
        robot.keep_cohorts(kept);
        if active.contains(index) {
            if robot.activations_since(0) >= bound(robot.role()) {
                return false;
            }
            robot.0 += one_each;
        }
    }
    true
}

pub(super) fn crash(robots: &mut [Placed], index: usize) {
    robots[index].robot = Robot::new(Role::Crashed);
    let live = robots.iter().filter(|placed| placed.robot.is_live());
    let kept: RobotSet = live.map(|placed| placed.robot.cohort() as usize).collect();
    robots.iter_mut().for_each(|placed| placed.robot.keep_cohorts(kept));
}

/// Towers of robots in canonical order, the tallest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State(SmallVec<[u64; 8]>);

impl State {
    pub fn of(robots: impl IntoIterator<Item = Placed>) -> Self {
        let mut robots: Robots = robots.into_iter().collect();
        robots.sort_unstable();
        let mut towers: SmallVec<[&[Placed]; MAX_ROBOTS]> = robots.chunk_by(|a, b| a.place == b.place).collect();
        towers.sort_unstable_by(|a, b| b.len().cmp(&a.len()).then_with(|| members(a).cmp(members(b))));
        let mut words = SmallVec::new();
        for tower in towers {
            words.push(tower[0].robot.0 | FIRST);
            words.extend(tower[1..].iter().map(|placed| placed.robot.0));
        }
        Self(words)
    }

    /// The robots in order, at places counted from `first`.
    pub fn placed_from(&self, first: u8) -> impl Iterator<Item = Placed> {
        self.0.iter().scan(first, |next, word| {
            *next += u8::from(word & FIRST != 0);
            Some(Placed { place: *next - 1, robot: Robot(word & !FIRST) })
        })
    }

    pub fn robots(&self) -> Robots {
        self.placed_from(0).collect()
    }

    pub fn valence(&self) -> u8 {
        self.0.iter().filter(|&word| word & FIRST != 0).count() as u8
    }

    /// The towers and roles, without what the scheduler remembers.
    pub fn pattern(&self) -> Self {
        Self::of(self.placed_from(0).map(|placed| Placed { robot: Robot::new(placed.robot.role()), ..placed }))
    }
}

pub(super) fn members(tower: &[Placed]) -> impl Iterator<Item = Robot> {
    tower.iter().map(|placed| placed.robot)
}

impl Hash for State {
    /// Folds high bits down, since the hasher's own low bits would ignore roles and towers.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.iter().fold(1, |hash: u64, word| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        }));
    }
}
