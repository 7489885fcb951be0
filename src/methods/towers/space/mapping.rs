//! The tower pattern of real robots, for the cross-examination. There is exactly one.

use super::keys::{Crowd, KeyLayout};
use crate::evidence::trace::{Move, Step};
use crate::geometry::Order;
use crate::methods::examination::{Mapping, robots_by_tower};
use crate::model::{MAX_ROBOTS, Moment, Robot, RobotSet, Role};
use crate::search::space::Rules;
use crate::search::space::packing::Tags;

pub struct ByTowers(KeyLayout);

#[derive(PartialEq)]
pub struct Packed {
    /// By robot, and not by slot.
    tags: Tags,
    key: Vec<u64>,
    seats: Order,
}

impl ByTowers {
    pub fn new(rules: &Rules) -> Self {
        Self(KeyLayout::new(&rules.model))
    }

    fn packed(&self, real: &Moment, tags: Tags) -> Packed {
        let (mut crowd, mut key) = (Crowd { towers: [0; MAX_ROBOTS], labels: [0; MAX_ROBOTS], tags }, Vec::new());
        let crashed_on_the_way = self.0.tags.crashed(&tags);
        for (tower, number) in real.towers().iter().zip(0..) {
            for robot in tower.robots.iter() {
                let role = if crashed_on_the_way.contains(robot) { Role::Correct } else { real[robot].role };
                (crowd.towers[robot], crowd.labels[robot]) = (number, Robot::label_of(role, real[robot].color));
            }
        }
        let seats = self.0.pack(&crowd, &mut key);
        Packed { tags, key, seats }
    }
}

impl Mapping for ByTowers {
    /// `None` for robots that no pattern stands for: the counters forbid their step, or one is on its way.
    type Image = Option<Packed>;

    fn of_start(&self, start: &Moment) -> Self::Image {
        Some(self.packed(start, self.0.tags.at_start()))
    }

    fn after(&self, image: &Self::Image, before: &Moment, step: &Step, after: &Moment) -> Vec<Self::Image> {
        let (layout, live) = (self.0.tags, before.live());
        let tags = image.as_ref().and_then(|Packed { tags, .. }| {
            let cohorts = layout.cohorts(tags, live);
            match step {
                Step::Crash(robot) => Some(layout.crash(tags, &cohorts, live, robot.index())),
                _ => layout.activate(tags, &cohorts, live, Move::robots(step.moves())),
            }
        });
        vec![tags.filter(|_| after.is_idle()).map(|tags| self.packed(after, tags))]
    }

    fn seats(&self, state: &[u64], image: &Self::Image, _: &Moment, _: &[RobotSet]) -> Option<Order> {
        image.as_ref().filter(|packed| packed.key == state).map(|packed| packed.seats)
    }

    fn only_state<'a>(&self, image: &'a Self::Image) -> Option<&'a [u64]> {
        image.as_ref().map(|packed| &packed.key[..])
    }

    fn describe(&self, _: &[u64], example: &Moment) -> String {
        format!("the towers {}", robots_by_tower(example))
    }
}
