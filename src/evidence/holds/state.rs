//! A state of a certificate: robots on the numbered places of a layout.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::geometry::Order;
use crate::json::list;
use crate::model::{Color, MAX_ROBOTS, RobotSet, Role, Waits};

/// A position in a layout's list of places. Past its end are the other points that robots can go to.
pub(crate) type Place = u16;
pub(crate) type Places = SmallVec<[Place; MAX_ROBOTS]>;
pub(super) type Robots = SmallVec<[RobotState; 8]>;

/// How far a robot has got in the present epoch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum EpochPart {
    #[default]
    Waiting,
    Begun,
    Done,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RobotState {
    pub at: Place,
    /// Where an asynchronous robot's move will end, unless it is there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stop: Option<Place>,
    /// On tower patterns, whether `stop` is only its target, of which it will stop short.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_cut: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: Role,
    #[serde(default, skip_serializing_if = "is_default")]
    pub color: Color,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unshown: Option<Color>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub progress: EpochPart,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl RobotState {
    pub fn is_idle(&self) -> bool {
        self.stop.is_none() && self.unshown.is_none()
    }
}

pub(super) fn with_role(robots: &[RobotState], role: Role) -> RobotSet {
    (0..robots.len()).filter(|&robot| robots[robot].role == role).collect()
}

/// The places at which some robot is, or will stop, in rising order.
pub(super) fn places_in_use(robots: &[RobotState]) -> Places {
    let mut places: Places = robots.iter().map(|robot| robot.at).collect();
    places.extend(robots.iter().filter_map(|robot| robot.stop));
    places.sort_unstable();
    places.dedup();
    places
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct State {
    pub layout: u32,
    #[serde(deserialize_with = "list")]
    pub robots: Vec<RobotState>,
    /// Under a bound, hexadecimal digit j of word i counts the activations of robot j since the last of robot i.
    #[serde(default, skip_serializing_if = "is_default")]
    waits: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) in_epoch: bool,
}

impl State {
    pub fn live(&self) -> RobotSet {
        RobotSet::first(self.robots.len().min(MAX_ROBOTS)) - self.with_role(Role::Crashed)
    }

    pub(super) fn with_role(&self, role: Role) -> RobotSet {
        with_role(&self.robots[..self.robots.len().min(MAX_ROBOTS)], role)
    }

    pub(super) fn counters(&self) -> Counters {
        let (digits, robots) = (self.waits.as_bytes(), self.robots.len());
        let count = |i: usize, j: usize| char::from(digits[i * (robots + 1) + j]).to_digit(16).unwrap_or(0) as u8;
        Counters::new((!digits.is_empty()).then(|| Waits::from_counts(robots, count)), robots)
    }

    /// Becomes the state of these robots, renumbered by one of the `listings` of their places and then sorted.
    /// Returns for each of its robots which one it was.
    ///
    /// Any listing and any order would be sound. Taking the least only keeps the states few.
    pub(super) fn arrange(&mut self, robots: &[RobotState], counters: &Counters, listings: &[Places]) -> Order {
        let sorted_by = |listing: &Places| {
            let renumbered = |place: Place| listing.iter().take_while(|&&listed| listed != place).count() as Place;
            let moved = |robot: &RobotState| RobotState {
                at: renumbered(robot.at),
                stop: robot.stop.map(renumbered),
                ..*robot
            };
            let mut sorted: SmallVec<[_; 8]> =
                robots.iter().enumerate().map(|(index, robot)| (moved(robot), counters.marks[index], index)).collect();
            sorted.sort_unstable();
            sorted
        };
        let nameless = |&(robot, mark, _): &(RobotState, u64, usize)| (robot, mark);
        let least = listings.iter().map(sorted_by).min_by(|a, b| a.iter().map(nameless).cmp(b.iter().map(nameless)));
        let least = least.expect("a layout lists its places in some way");

        self.robots.clear();
        self.robots.extend(least.iter().map(|&(robot, ..)| robot));
        self.waits.clear();
        if let Some(waits) = &counters.waits {
            for &(.., waiting) in &least {
                let digit =
                    |&(.., hasty): &(_, _, usize)| b"0123456789abcdef"[usize::from(waits.count(waiting, hasty))];
                self.waits.extend(least.iter().map(digit).map(char::from));
                self.waits.push(' ');
            }
            self.waits.pop();
        }
        Order::from_sources(least.iter().map(|&(.., index)| index))
    }
}

/// A bounded scheduler's counters.
pub(super) struct Counters {
    pub waits: Option<Waits>,
    /// For each robot, a summary of its counts that names no robot. It only serves to sort them.
    pub marks: [u64; MAX_ROBOTS],
    robots: usize,
}

impl Counters {
    pub fn new(waits: Option<Waits>, robots: usize) -> Self {
        let mut marks = [0; MAX_ROBOTS];
        if let Some(waits) = &waits {
            for (hasty, mark) in marks[..robots].iter_mut().enumerate() {
                // Hexadecimal digit c is the number of robots that have waited for c of its activations.
                *mark = (0..robots).map(|waiting| 1 << (4 * waits.count(waiting, hasty))).sum();
            }
        }
        Self { waits, marks, robots }
    }

    pub fn treat_alike(&self, a: usize, b: usize) -> bool {
        self.waits.as_ref().is_none_or(|waits| waits.treats_alike(a, b, self.robots))
    }
}
