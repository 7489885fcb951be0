//! What a state adds to a shape: one word for each robot.
//!
//! The bound's counters form a matrix, whose rows and columns would both move under renaming. But
//! robots last activated in the same step have equal rows. So live robots fall into *cohorts*,
//! oldest first, and a robot's tag lists its activations since each cohort's last. That list names
//! no other robot, so sorting tags is enough to rename. Its length is the robot's own cohort.

use std::ops::Deref;

use super::packing::{Packing, Tags, bits_for, low_bits};
use crate::geometry::Order;
use crate::model::{MAX_ROBOTS, Model, RobotSet};

/// The layout of a tag, lowest bits first: the robot's name, if names are kept, then its counters.
#[derive(Clone, Copy)]
pub struct TagLayout {
    packing: Packing,
    name_bits: u32,
    counter_bits: u32,
    bound: u64,
    /// A last counter without a first, which no live robot has.
    crashed: u64,
}

/// Each robot's cohort, and the set of cohorts.
pub struct Cohorts {
    of: [u8; MAX_ROBOTS],
    all: u32,
}

impl TagLayout {
    pub fn new(model: &Model, named: bool) -> Self {
        let bound = u64::from(model.scheduler.bound.unwrap_or(0));
        let name_bits = if named { bits_for(model.robots as u64 - 1) } else { 0 };
        let (counter_bits, counters) = (bits_for(bound), model.robots.max(3) as u32 - 1);
        let width = name_bits + (counter_bits * counters).max((model.crashes_on_the_way() > 0).into());
        Self {
            packing: Packing { robots: model.robots, width },
            name_bits,
            counter_bits,
            bound,
            crashed: 1 << (counter_bits * (counters - 1)),
        }
    }

    pub fn at_start(self) -> Tags {
        std::array::from_fn(|robot| robot as u64 & low_bits(self.name_bits))
    }

    #[inline]
    pub fn crashed(self, tags: &Tags) -> RobotSet {
        (0..self.robots).filter(|&slot| tags[slot] >> self.name_bits == self.crashed).collect()
    }

    #[inline]
    pub fn cohorts(self, tags: &Tags, live: RobotSet) -> Cohorts {
        let mut cohorts = Cohorts { of: [0; MAX_ROBOTS], all: 0 };
        if self.bound > 0 {
            for slot in live.iter() {
                cohorts.of[slot] = bits_for(tags[slot] >> self.name_bits).div_ceil(self.counter_bits) as u8;
                cohorts.all |= 1 << cohorts.of[slot];
            }
        }
        cohorts
    }

    /// The tags after a step, or `None` if it would break the bound.
    #[inline]
    pub fn activate(self, tags: &Tags, cohorts: &Cohorts, live: RobotSet, active: RobotSet) -> Option<Tags> {
        let mut after = *tags;
        if self.bound == 0 {
            return Some(after);
        }
        let waiting = (live - active).iter().fold(0u32, |waiting, slot| waiting | 1 << cohorts.of[slot]);
        // The oldest waiting cohort has the highest counts.
        let since_oldest =
            |slot: usize| (tags[slot] >> self.name_bits).unbounded_shr(waiting.trailing_zeros() * self.counter_bits);
        if active.iter().any(|slot| since_oldest(slot) & low_bits(self.counter_bits) == self.bound) {
            return None;
        }
        let mut emptied = cohorts.all & !waiting;
        while let Some(cohort) = emptied.checked_ilog2() {
            let kept = low_bits(self.name_bits + cohort * self.counter_bits);
            live.iter().for_each(|slot| after[slot] = after[slot] & kept | after[slot] >> self.counter_bits & !kept);
            emptied ^= 1 << cohort;
        }
        let one_each = (0..waiting.count_ones()).fold(0, |ones, _| ones << self.counter_bits | 1) << self.name_bits;
        active.iter().for_each(|slot| after[slot] += one_each);
        Some(after)
    }

    pub fn crash(self, tags: &Tags, cohorts: &Cohorts, live: RobotSet, slot: usize) -> Tags {
        let mut after = self.activate(tags, cohorts, live - RobotSet::only(slot), RobotSet::EMPTY).unwrap_or(*tags);
        after[slot] = after[slot] & low_bits(self.name_bits) | self.crashed << self.name_bits;
        after
    }

    /// Writes the least tags over `first` and `others`, each a way to sort robots into a shape
    /// whose runs of alike slots begin at `run_starts`. Returns the way that gives them.
    #[inline]
    pub fn least(&self, tags: &Tags, first: Order, others: &[Order], run_starts: u16, least: &mut Tags) -> Order {
        self.arrange(tags, first, run_starts, least);
        let mut chosen = first;
        for &order in others {
            let mut candidate = Tags::default();
            self.arrange(tags, order, run_starts, &mut candidate);
            if candidate < *least {
                (*least, chosen) = (candidate, order);
            }
        }
        chosen
    }

    #[inline]
    fn arrange(&self, tags: &Tags, order: Order, run_starts: u16, arranged: &mut Tags) {
        if self.width > 0 {
            arranged[..self.robots].iter_mut().enumerate().for_each(|(slot, tag)| *tag = tags[order.source(slot)]);
            sort_runs(&mut arranged[..self.robots], run_starts);
        }
    }

    /// Where [`least`](Self::least) puts each robot, given the way that it chose.
    pub fn sorting(self, tags: &Tags, order: Order, run_starts: u16) -> Order {
        let mut arranged: [(u64, usize); MAX_ROBOTS] =
            std::array::from_fn(|slot| (tags[order.source(slot)], order.source(slot)));
        sort_runs(&mut arranged[..self.robots], run_starts);
        Order::from_sources(arranged[..self.robots].iter().map(|&(_, source)| source))
    }
}

impl Deref for TagLayout {
    type Target = Packing;
    fn deref(&self) -> &Packing {
        &self.packing
    }
}

/// Insertion sort inside each run, with no branch on the items.
#[inline]
fn sort_runs<T: Ord + Copy>(items: &mut [T], run_starts: u16) {
    for mut slot in (RobotSet::first(items.len()) - RobotSet(run_starts)).iter() {
        while run_starts >> slot & 1 == 0 {
            let (a, b) = (items[slot - 1], items[slot]);
            (items[slot - 1], items[slot]) = (a.min(b), a.max(b));
            slot -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Problem;
    use crate::model::Waits;
    use crate::search::space::packing::State;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn packed_counters_allow_the_steps_that_the_definition_allows(
            robots in prop_oneof![2..6usize, Just(16)],
            bound in prop_oneof![1..4u8, Just(15)],
            named: bool,
            steps in prop::collection::vec((any::<u16>(), any::<u16>(), 0..30), 150),
        ) {
            let keys = format!("algorithm='stay'\nrobots={robots}\nscheduler='bounded'\nbound={bound}\ncrashes=1");
            let model = Problem::from_toml(&keys).unwrap().model;
            let layout = TagLayout::new(&model, named);
            let (mut tags, mut waits, mut live) = (layout.at_start(), Waits::default(), RobotSet::first(robots));
            tags[robots..].fill(0);
            for (a, b, luck) in steps {
                let (active, cohorts) = (RobotSet(a & b) & live, layout.cohorts(&tags, live));
                let Some(first) = active.iter().next() else { continue };
                if luck == 0 {
                    tags = layout.crash(&tags, &cohorts, live, first);
                    live = live - RobotSet::only(first);
                } else {
                    let mut later = waits.clone();
                    let after = layout.activate(&tags, &cohorts, live, active);
                    prop_assert_eq!(after.is_some(), later.record(model.scheduler, active, live).is_ok());
                    if let Some(after) = after {
                        (tags, waits) = (after, later);
                    }
                }
                prop_assert_eq!(layout.crashed(&tags), RobotSet::first(robots) - live);
                let (state, mut key) = (State { shape: 7, tags }, Vec::new());
                layout.pack(&state, &mut key);
                prop_assert_eq!(key.len(), layout.key_words());
                prop_assert!(layout.unpack(&key) == state);
            }
        }
    }
}
