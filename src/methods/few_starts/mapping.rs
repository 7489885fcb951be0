//! The states of the complete search that stand for real robots, for the cross-examination.
//!
//! A state does if a similarity that keeps the agreement takes its robots to the real ones. No canonical form is used.

use crate::evidence::trace::Step;
use crate::geometry::{Order, Point, Similarity};
use crate::methods::examination::{Mapping, unshown_color};
use crate::methods::refute::Prices;
use crate::model::{Moment, RobotSet};
use crate::search::space::Space;

pub struct BySimilarity<'a>(pub &'a dyn Space);

impl BySimilarity<'_> {
    /// The robot for each of these slots, which are in true coordinates. Robots that fit one slot are alike, so the
    /// first will do.
    fn seated(&self, slots: &Moment, real: &Moment, candidates: &[RobotSet]) -> Option<Order> {
        let model = &self.0.rules().model;
        let (mut seats, mut free) = (Vec::new(), RobotSet::first(real.len()));
        for (slot, &candidates) in candidates.iter().enumerate() {
            let is_alike = |&robot: &usize| {
                (&slots[slot], slots.stop(slot)) == (&real[robot], real.stop(robot))
                    && unshown_color(model, slots, slot) == unshown_color(model, real, robot)
            };
            let robot = (candidates & free).iter().find(is_alike)?;
            free = free - RobotSet::only(robot);
            seats.push(robot);
        }
        Some(Order::from_sources(seats))
    }
}

impl Mapping for BySimilarity<'_> {
    type Image = ();

    fn of_start(&self, _: &Moment) {}

    fn after(&self, (): &(), _: &Moment, _: &Step, _: &Moment) -> Vec<()> {
        vec![()]
    }

    fn seats(&self, state: &[u64], (): &(), real: &Moment, candidates: &[RobotSet]) -> Option<Order> {
        let (example, robots) = (self.0.example(state), real.len());
        if example.towers().valence() != real.towers().valence() {
            return None;
        }
        // Two different points and their images settle a similarity, but for its mirror image.
        let from: Vec<&Point> = example.points_and_stops().collect();
        let to: Vec<&Point> = real.points_and_stops().collect();
        let second = from.iter().position(|point| *point != from[0]).unwrap_or(0);
        let images = |index: usize| {
            let offset = index - index % robots;
            let mut images: Vec<&Point> = candidates[index % robots].iter().map(|robot| to[offset + robot]).collect();
            images.sort();
            images.dedup();
            images
        };
        let (anchors, agreement, seconds) =
            ([from[0], from[second]], self.0.rules().model.sensing.agreement, images(second));
        let mut pairs = images(0).into_iter().flat_map(|first| seconds.iter().map(move |&second| [first, second]));
        pairs.find_map(|images| {
            let mut maps = Similarity::between(&anchors, &images).filter(|map| agreement.is_kept_by(map));
            maps.find_map(|map| self.seated(&example.transformed(&map), real, candidates))
        })
    }

    fn cost_of_seats(&self, prices: Prices) -> u64 {
        16 + 4 * prices.form()
    }
}
