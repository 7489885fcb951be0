//! Tower patterns and their steps in words, with robots that keep their names.

use itertools::Itertools;

use crate::evidence::holds::{Leg, RobotState, State, Successor};
use crate::geometry::Order;
use crate::model::{Aim, Color, RobotSet, Role};
use crate::text::joined;

/// A state, and the robot in each of its slots.
#[derive(Clone, Copy)]
pub(super) struct Seated<'a> {
    pub state: &'a State,
    pub seats: Order,
    pub is_asynchronous: bool,
}

impl Seated<'_> {
    fn name(&self, slot: usize) -> usize {
        self.seats.source(slot) + 1
    }

    fn slots_at(&self, place: usize) -> impl Iterator<Item = usize> {
        let robots = &self.state.robots;
        (0..robots.len())
            .filter(move |&slot| usize::from(robots[slot].at) == place)
            .sorted_by_key(|&slot| self.name(slot))
    }

    /// A place goes by the first robot there.
    fn place(&self, place: usize) -> String {
        self.slots_at(place).next().map_or("a free point".into(), |slot| format!("robot {}", self.name(slot)))
    }

    /// Such as `[1, 2 crashed] [3]`.
    pub fn towers(&self) -> String {
        let member = |slot: usize| {
            let RobotState { role, color, unshown, stop, .. } = self.state.robots[slot];
            let words = [
                Some(self.name(slot).to_string()),
                (role != Role::Correct).then(|| role.to_string()),
                (color != Color(0)).then(|| format!("in colour {color}")),
                unshown.map(|color| format!("about to show {color}")),
                stop.map(|stop| format!("(heading for {})", self.place(stop.into()))),
            ];
            joined(words.into_iter().flatten(), " ")
        };
        let places = self.state.robots.iter().map(|robot| usize::from(robot.at)).dedup();
        let places = places.sorted_by_key(|&place| self.slots_at(place).next().map(|slot| self.name(slot)));
        joined(places.map(|place| format!("[{}]", joined(self.slots_at(place).map(member), ", "))), " ")
    }

    /// What happens on the way to `next`, which is the state `after`.
    pub fn step(&self, next: &Successor, after: &State) -> String {
        let legs = next.shift.as_ref().map_or(&[][..], |shift| &shift.legs[..]);
        if legs.is_empty() {
            return self.event(next, after);
        }
        let active: RobotSet = legs.iter().map(|leg| leg.robot).collect();
        let deed = |slot: usize| match legs.iter().filter(|leg| leg.robot == slot).exactly_one() {
            Ok(leg) => format!("robot {} {}", self.name(slot), self.leg(leg, next)),
            Err(_) => format!("robot {} may move", self.name(slot)),
        };
        let is_cut_somewhere =
            next.shift.as_ref().is_some_and(|shift| shift.has_cut) && legs.iter().all(|leg| !leg.is_cut);
        let deeds = active.iter().sorted_by_key(|&slot| self.name(slot)).map(deed);
        joined(deeds.chain(is_cut_somewhere.then(|| "some are cut short".into())), "; ")
    }

    fn leg(&self, leg: &Leg, next: &Successor) -> String {
        let toward = leg.course.toward.map(|to| self.place(to));
        let way = match (&leg.course.aim, toward) {
            _ if leg.stays() => return "stays".into(),
            (Aim::Anywhere, _) => return "jumps".into(),
            (Aim::Location(_), Some(to)) => format!("heads for {to}"),
            (Aim::Aside(_), Some(to)) => format!("makes a side move towards {to}"),
            (_, Some(to)) => format!("heads for a point on the way to {to}"),
            (_, None) => "heads for a free point".into(),
        };
        let is_end =
            |&place: &usize| leg.end.is_some() && next.shift.as_ref().is_some_and(|shift| shift.kept(place) == leg.end);
        match leg.course.way.iter().find(is_end) {
            _ if self.is_asynchronous && leg.is_cut => format!("looks, {way} and will stop short"),
            _ if self.is_asynchronous => format!("looks and {way}"),
            _ if !leg.is_cut => way,
            Some(place) => format!("{way} and is cut short at {}", self.place(place)),
            None => format!("{way} and is cut short"),
        }
    }

    /// A step in which no robot decides.
    fn event(&self, next: &Successor, after: &State) -> String {
        let robots = &self.state.robots;
        let later = |slot: usize| after.robots[next.order.destination(slot)];
        let kept = |place: u16| next.shift.as_ref().and_then(|shift| shift.kept(place.into()));
        let deed = |slot: usize| {
            let (old, new) = (robots[slot], later(slot));
            let deed = match () {
                () if old.role != new.role => "crashes",
                () if old.unshown != new.unshown => "shows its colour",
                () if old.role == Role::Byzantine && kept(old.at) != Some(new.at.into()) => "jumps",
                () if old.stop.is_some() && new.stop.is_none() => "ends its move",
                () if kept(old.at) != Some(new.at.into()) => "goes on and pauses",
                () => return None,
            };
            Some(format!("robot {} {deed}", self.name(slot)))
        };
        (0..robots.len()).find_map(deed).unwrap_or_else(|| "a Byzantine robot stays".into())
    }
}
