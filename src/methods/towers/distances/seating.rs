//! Whether a tower pattern stands for some real robots, and which robot is then in which slot.

use itertools::Itertools;

use crate::evidence::holds::State;
use crate::geometry::{Order, Point};
use crate::model::{Moment, Robot, RobotSet};

/// The real robots, with the target of each one's last look.
pub(super) struct Real<'a> {
    pub moment: &'a Moment,
    pub targets: &'a [Point],
}

impl Real<'_> {
    /// The `loose` robots are seated anew among their slots, in towers of the right make-up.
    pub fn reseated(&self, state: &State, seats: Order, loose: RobotSet) -> Option<Order> {
        let (robots, moment) = (&state.robots, self.moment);
        let labels = |members: RobotSet| members.iter().map(|robot| moment[robot].label()).sorted().collect_vec();
        let label = |slot: usize| Robot::label_of(robots[slot].role, robots[slot].color);
        let mut seated = (0..robots.len()).map(|slot| seats.source(slot)).collect_vec();
        let mut unused = moment.towers().iter().map(|tower| tower.robots).collect_vec();
        for slots in (0..robots.len()).collect_vec().chunk_by(|&a, &b| robots[a].at == robots[b].at) {
            let fixed = slots.iter().map(|&slot| seats.source(slot)).collect::<RobotSet>() - loose;
            let open = slots
                .iter()
                .copied()
                .filter(|&slot| loose.contains(seats.source(slot)))
                .sorted_by_key(|&slot| label(slot));
            let wanted = open.clone().map(label).collect_vec();
            let index = unused.iter().position(|&tower| tower - loose == fixed && labels(tower & loose) == wanted)?;
            let members = (unused.swap_remove(index) & loose).iter().sorted_by_key(|&robot| moment[robot].label());
            open.zip(members).for_each(|(slot, robot)| seated[slot] = robot);
        }
        Some(Order::from_sources(seated))
    }

    /// The real point of each place, if the state stands for the robots so seated.
    pub fn points(&self, state: &State, seats: Order) -> Option<Vec<Point>> {
        let (moment, mut places) = (self.moment, Vec::new());
        for (slot, wanted) in state.robots.iter().enumerate() {
            let robot = seats.source(slot);
            let (Robot { at, role, color }, stop, target) = (&moment[robot], moment.stop(robot), &self.targets[robot]);
            let unshown = moment.pending(robot).and_then(|pending| pending.color);
            let looks = (*role, *color, unshown, stop != at, stop != at && stop != target);
            (looks == (wanted.role, wanted.color, wanted.unshown, wanted.stop.is_some(), wanted.is_cut))
                .then_some(())?;
            places.push((wanted.at, at));
            places.extend(wanted.stop.map(|place| (place, target)));
        }
        let correspond = places.iter().array_combinations().all(|[(a, p), (b, q)]| (a == b) == (p == q));
        let by_place = places.into_iter().sorted_by_key(|&(place, _)| place).dedup_by(|(a, _), (b, _)| a == b);
        correspond.then(|| by_place.map(|(_, point)| point.clone()).collect())
    }
}
