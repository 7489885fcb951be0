//! Steps with too many results to list. The robots that may move end anywhere, and it is forgotten which is which.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{Leg, Shift};
use crate::budget::{self, Halt, Work};
use crate::evidence::holds::coins::Fall;
use crate::evidence::holds::state::{Place, RobotState, Robots, places_in_use};
use crate::model::{Color, RobotSet};

/// Adds every pattern that leaves the other robots as they are. `None` if the fall would then have more than `most`.
pub(super) fn blurred(fall: &mut Fall, robots: &[RobotState], shift: &Shift, most: usize) -> Result<Option<()>, Halt> {
    let color_after = |leg: &Leg| leg.course.color.unwrap_or(robots[leg.robot].color);
    let changing = || shift.legs.iter().filter(|leg| !leg.stays() || color_after(leg) != robots[leg.robot].color);
    let loose: RobotSet = changing().map(|leg| leg.robot).collect();
    let colors: BTreeSet<Color> = shift.legs.iter().filter(|leg| loose.contains(leg.robot)).map(color_after).collect();
    // A tower that all its robots may leave is as good as a new point.
    let held = (RobotSet::first(robots.len()) - loose).iter().map(|robot| robots[robot].at).dedup().collect_vec();
    let first_new = places_in_use(robots).len() as Place;

    let mut patterns = vec![Robots::from_slice(robots)];
    for robot in loose.iter() {
        let earlier = loose & RobotSet::first(robot);
        let peer = earlier.iter().filter(|&other| robots[other].role == robots[robot].role).last();
        let mut longer = Vec::new();
        for pattern in &patterns {
            let unused = earlier.iter().map(|other| pattern[other].at + 1).fold(first_new, Place::max);
            // Robots of one role are kept in the order of their places.
            let is_in_order = |at: &Place| peer.is_none_or(|peer| pattern[peer].at <= *at);
            for (at, &color) in
                held.iter().copied().chain(first_new..=unused).filter(is_in_order).cartesian_product(&colors)
            {
                let mut pattern = pattern.clone();
                (pattern[robot].at, pattern[robot].color) = (at, color);
                longer.push(pattern);
            }
            if longer.len() > most {
                return Ok(None);
            }
        }
        budget::charge(Work::items(longer.len()))?;
        patterns = longer;
    }
    let shift = Shift { loose, ..shift.clone() };
    Ok(patterns.into_iter().try_for_each(|after| fall.add(after, shift.clone(), most)))
}
