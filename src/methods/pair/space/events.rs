//! The states of a pair, and what the scheduler lets happen in each.

use std::sync::Arc;

use super::line::{Edge, Line, Node, Powers};
use super::placement::Phase;
use crate::algorithms::{Motion, Rule};
use crate::model::{Color, Configuration, Model, RobotSet, Role, Scheduler};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Member {
    pub color: Color,
    pub unshown: Option<Color>,
    pub has_crashed: bool,
    /// Under a bound, its activations since the other's last.
    lead: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State {
    /// The placement's number in the line.
    pub node: u32,
    pub robots: [Member; 2],
}

impl State {
    pub fn of_start(start: &Configuration) -> Self {
        let member = |robot: usize| Member {
            color: start[robot].color,
            has_crashed: start[robot].role == Role::Crashed,
            ..Member::default()
        };
        Self { node: u32::from(start[0].at == start[1].at), robots: [0, 1].map(member) }
    }

    #[inline]
    pub fn pack(&self) -> u64 {
        let bits = |Member { color, unshown, has_crashed, lead }: Member| {
            let unshown = unshown.map_or(0, |color| 16 | u64::from(color.0));
            u64::from(color.0) | unshown << 4 | u64::from(has_crashed) << 9 | u64::from(lead) << 10
        };
        bits(self.robots[0]) | bits(self.robots[1]) << 16 | u64::from(self.node) << 32
    }

    #[inline]
    pub fn unpack(key: u64) -> Self {
        let member = |bits: u64| Member {
            color: Color(bits as u8 & 15),
            unshown: (bits >> 8 & 1 == 1).then_some(Color((bits >> 4) as u8 & 15)),
            has_crashed: bits >> 9 & 1 == 1,
            lead: (bits >> 10) as u8 & 15,
        };
        Self { node: (key >> 32) as u32, robots: [member(key), member(key >> 16)] }
    }

    #[inline]
    pub fn live(&self) -> RobotSet {
        RobotSet(u16::from(!self.robots[0].has_crashed) | u16::from(!self.robots[1].has_crashed) << 1)
    }
}

/// These robots are activated, or look, and each sees the other in the colour that `saw` has for it.
#[derive(Clone, Copy)]
pub struct Look {
    pub active: RobotSet,
    pub saw: [Color; 2],
}

#[derive(Clone, Copy)]
pub enum Event {
    Show(usize),
    Advance(usize, Edge),
    Crash(usize),
}

/// The scheduler, on one line.
#[derive(Clone)]
pub struct Adversary {
    line: Arc<Line>,
    pub scheduler: Scheduler,
    colors: u8,
    can_crash: bool,
    /// The sets that one step may activate while both robots are live.
    active_sets: Vec<RobotSet>,
}

impl Adversary {
    pub fn new(model: &Model, powers: Powers) -> Self {
        let (scheduler, both) = (model.scheduler, RobotSet::first(2));
        let sets = [RobotSet::only(0), RobotSet::only(1), both];
        Self {
            line: Line::shared(powers),
            scheduler,
            colors: model.sensing.colors,
            can_crash: model.crashes > 0,
            active_sets: sets.into_iter().filter(|&active| scheduler.allows(active, both)).collect(),
        }
    }

    #[inline]
    pub fn node(&self, state: &State) -> &Node {
        &self.line.nodes[state.node as usize]
    }

    /// Both goals ask this of two robots that are not Byzantine. No step leaves it.
    #[inline]
    pub fn is_goal(&self, state: &State) -> bool {
        let placement = &self.node(state).placement;
        placement.is_together() && placement.at == placement.stop
    }

    /// The robots that a look serves, as fairness counts. The opening is finite, so no loop in it is fair.
    #[inline]
    pub fn served(&self, state: &State, look: &Look) -> RobotSet {
        if self.node(state).placement.phase == Phase::Opening { RobotSet::EMPTY } else { look.active }
    }

    #[inline]
    pub fn each_look(&self, state: &State, mut visit: impl FnMut(Look)) {
        let (robots, live, placement) = (&state.robots, state.live(), &self.node(state).placement);
        let is_idle = |robot: usize| robots[robot].unshown.is_none() && !placement.is_moving(robot);
        for &active in if live.len() == 2 { &self.active_sets[..] } else { std::slice::from_ref(&live) } {
            let first = usize::from(!active.contains(0));
            let has_led_enough = active != live && self.scheduler.bound == Some(robots[first].lead);
            if has_led_enough || !active.iter().all(is_idle) {
                continue;
            }
            let Member { color, unshown, .. } = robots[1 - first];
            match unshown {
                None => visit(Look { active, saw: [robots[1].color, robots[0].color] }),
                Some(new) => (self.scheduler.readable_colors(color, new, self.colors))
                    .for_each(|seen| visit(Look { active, saw: [seen; 2] })),
            }
        }
    }

    /// Visits the states after a look in which the active robots follow their `rules`.
    #[inline]
    pub fn after_look(&self, state: &State, active: RobotSet, rules: [Rule; 2], mut visit: impl FnMut(State, &Edge)) {
        let (mut robots, mut motions) = (state.robots, [Motion::Stay; 2]);
        let leads = self.scheduler.bound.is_some() && active != state.live();
        for (index, robot) in robots.iter_mut().enumerate() {
            robot.lead = if leads && active.contains(index) { robot.lead + 1 } else { 0 };
            if active.contains(index) {
                let Rule { motion, color } = rules[index];
                motions[index] = motion;
                if self.scheduler.shows_at_once(robot.color, color, self.colors) {
                    robot.color = color
                } else {
                    robot.unshown = Some(color)
                }
            }
        }
        for edge in &self.node(state).looks[motions[0] as usize][motions[1] as usize] {
            visit(State { node: edge.to, robots }, edge);
        }
    }

    /// Visits the events that need no decision, crashes last, each with the state after it.
    #[inline]
    pub fn each_event(&self, state: &State, mut visit: impl FnMut(Event, State)) {
        let node = self.node(state);
        for (index, robot) in state.robots.iter().enumerate() {
            if let Some(color) = robot.unshown {
                let mut after = *state;
                after.robots[index] = Member { color, unshown: None, ..*robot };
                visit(Event::Show(index), after);
            } else {
                for edge in &node.advances[index] {
                    visit(Event::Advance(index, *edge), State { node: edge.to, ..*state });
                }
            }
        }
        for index in (0..2).filter(|_| self.can_crash && state.live().len() == 2) {
            let Some(node) = node.crashes[index] else { continue };
            let mut robots = state.robots.map(|robot| Member { lead: 0, ..robot });
            robots[index] = Member { has_crashed: true, unshown: None, ..robots[index] };
            visit(Event::Crash(index), State { node, robots });
        }
    }
}
