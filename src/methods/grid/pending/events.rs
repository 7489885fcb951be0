//! The events of one state: looks, shows, advances, jumps and crashes.

use std::sync::Arc;

use smallvec::SmallVec;

use super::PendingMoves;
use super::site::{Course, Look, Site};
use super::slots::{PlaceId, Slot, Slots, with_role};
use crate::budget::{Budget, Halt, Limit, Work, charge};
use crate::model::{Color, Ending, MAX_ROBOTS, RobotSet, Role, Toss};
use crate::search::space::combinations::Combinations;
use crate::search::space::{Branch, Exit, active_sets};
use crate::search::store::Findings;

type Colors = SmallVec<[Color; MAX_ROBOTS]>;

/// One robot's look, with how its coins fell and what the adversary picked.
pub struct Decided<'a> {
    pub slot: usize,
    pub saw: &'a [Color],
    pub toss: &'a Toss<Course>,
    pub course: Course,
}

pub enum Event<'a> {
    Looks(&'a [Decided<'a>]),
    Show(usize),
    Advance(usize, PlaceId),
    Jump(usize, PlaceId, Color),
    Crash(usize),
}

/// Gets each event with the robots after it.
type Visitor<'a> = &'a mut dyn FnMut(&mut Site, Branch, &Event<'_>, &[Slot]) -> Result<(), Exit>;

pub struct Events<'a> {
    space: &'a PendingMoves,
    site: &'a mut Site,
    before: &'a [Slot],
    budget: &'a Budget,
    visit: Visitor<'a>,
    after: Slots,
    branch: Branch,
    /// Whether the events so far invent points, cut moves or pause robots.
    pub findings: Findings,
}

impl<'a> Events<'a> {
    pub fn new(
        space: &'a PendingMoves,
        site: &'a mut Site,
        before: &'a [Slot],
        budget: &'a Budget,
        visit: Visitor<'a>,
    ) -> Self {
        let (branch, findings) = (Branch::default(), Findings::default());
        Self { space, site, before, budget, visit, after: before.into(), branch, findings }
    }

    /// Visits every event of the first of each group of `twins`, crashes last.
    pub fn for_each(&mut self, twins: RobotSet) -> Result<(), Exit> {
        let (model, before) = (&self.space.rules.model, self.before);
        let (correct, all) = (with_role(before, Role::Correct), RobotSet::first(before.len()));
        for slot in (all - twins).iter() {
            let robot = before[slot];
            match (robot.role, robot.unshown) {
                (Role::Crashed, _) => {}
                (Role::Byzantine, _) => {
                    for to in self.site.jumps(self.space, before, self.budget)? {
                        for color in (0..model.sensing.colors).map(Color) {
                            let after = Slot { at: to, stop: to, color, ..robot };
                            self.certain(&Event::Jump(slot, to, color), slot, after)?;
                        }
                    }
                }
                (_, Some(color)) => self.certain(&Event::Show(slot), slot, Slot { color, unshown: None, ..robot })?,
                _ if robot.at != robot.stop => {
                    let pauses = self.site.pauses(self.space, before, slot, self.budget)?;
                    self.findings.pauses_robots |= !pauses.is_empty();
                    for &at in [robot.stop].iter().chain(&pauses[..]) {
                        self.certain(&Event::Advance(slot, at), slot, Slot { at, ..robot })?;
                    }
                }
                _ if model.scheduler.shows_on_look() => {}
                _ => self.look_alone(slot)?,
            }
        }
        if model.scheduler.shows_on_look() {
            let idle: RobotSet = correct.iter().filter(|&slot| before[slot].is_idle()).collect();
            let colors: Colors = before.iter().map(|robot| robot.color).collect();
            // Without lights, a look changes nothing that another can see. But if robots look together, each one's
            // tie can depend on another's coin.
            let mut one_at_a_time = !model.has_lights() && self.space.rules.reductions.merge_events;
            for slot in (idle - twins).iter().filter(|_| idle.len() > 1) {
                let look = self.site.look(self.space, before, slot, &colors, self.budget)?;
                one_at_a_time &= look.lotteries.iter().all(|lottery| lottery.len() == 1);
            }
            if one_at_a_time {
                (idle - twins).iter().try_for_each(|slot| self.look(RobotSet::only(slot), &colors))?;
            } else {
                active_sets(idle, twins).try_for_each(|active| self.look(active, &colors))?;
            }
        }
        if with_role(before, Role::Crashed).len() < model.crashes {
            for (slot, robot) in (correct - twins).iter().map(|slot| (slot, before[slot])) {
                let after = Slot { role: Role::Crashed, stop: robot.at, unshown: None, ..robot };
                self.certain(&Event::Crash(slot), slot, after)?;
            }
        }
        Ok(())
    }

    /// An action is listed whole or not at all, since part of one would hide some falls of its coins.
    fn admit(&self, transitions: usize) -> Result<(), Halt> {
        charge(Work::units(4))?;
        let total = transitions.saturating_add(self.branch.ordinal as usize);
        if total > self.space.rules.max_branching { Err(Halt::Limit(Limit::Branching)) } else { Ok(()) }
    }

    /// An event without coins, after which `slot` holds `robot`.
    fn certain(&mut self, event: &Event<'_>, slot: usize, robot: Slot) -> Result<(), Exit> {
        self.admit(1)?;
        self.after[slot] = robot;
        (self.visit)(self.site, Branch { probability: 1.0, ..self.branch }, event, &self.after)?;
        self.after[slot] = self.before[slot];
        let Branch { action, outcome, ordinal, .. } = &mut self.branch;
        (*action, *outcome, *ordinal) = (*action + 1, *outcome + 1, *ordinal + 1);
        Ok(())
    }

    /// A look for each way to read the lights that are changing.
    fn look_alone(&mut self, slot: usize) -> Result<(), Exit> {
        let (model, before) = (&self.space.rules.model, self.before);
        let readable = |other: usize| {
            let new = before[other].unshown.unwrap_or(before[other].color);
            model.scheduler.readable_colors(before[other].color, new, model.sensing.colors)
        };
        let changing: RobotSet = (0..before.len()).filter(|&other| before[other].unshown.is_some()).collect();
        let mut colors: Colors = before.iter().map(|robot| robot.color).collect();
        Combinations::new(changing, RobotSet::EMPTY, |other| 0..readable(other).count() as u32).try_for_each(|picks| {
            changing
                .iter()
                .for_each(|other| colors[other] = readable(other).nth(picks[other] as usize).unwrap_or_default());
            self.look(RobotSet::only(slot), &colors)
        })
    }

    fn look(&mut self, active: RobotSet, saw: &[Color]) -> Result<(), Exit> {
        let mut looks: SmallVec<[Arc<Look>; 2]> = SmallVec::new();
        for slot in active.iter() {
            looks.push(self.site.look(self.space, self.before, slot, saw, self.budget)?);
        }
        self.findings.invents_points |= looks.iter().any(|look| look.invents_points);
        let lotteries = |slot: usize| &looks[(active & RobotSet::first(slot)).len()].lotteries;
        let each = |count: &dyn Fn(usize) -> usize| {
            let counts: [u32; MAX_ROBOTS] =
                std::array::from_fn(|slot| if active.contains(slot) { count(slot) as u32 } else { 0 });
            Combinations::new(active, RobotSet::EMPTY, move |slot| 0..counts[slot])
        };
        each(&|slot| lotteries(slot).len()).try_for_each(|plans| {
            let lottery = |slot: usize| &lotteries(slot)[plans[slot] as usize];
            let endings = |slot: usize| lottery(slot).iter().map(|toss| toss.picks.len()).sum::<usize>();
            self.admit(active.iter().map(endings).fold(1, usize::saturating_mul))?;
            each(&|slot| lottery(slot).len()).try_for_each(|tosses| {
                let toss = |slot: usize| &lottery(slot)[tosses[slot] as usize];
                self.branch.probability = active.iter().map(|slot| toss(slot).probability.to_f64()).product();
                each(&|slot| toss(slot).picks.len()).try_for_each(|picks| {
                    let decide = |slot: usize| Decided {
                        slot,
                        saw,
                        toss: toss(slot),
                        course: toss(slot).picks[picks[slot] as usize],
                    };
                    self.decide(&active.iter().map(decide).collect::<SmallVec<[Decided<'_>; 2]>>())
                })?;
                self.branch.outcome += 1;
                Ok::<_, Exit>(())
            })?;
            self.branch.action += 1;
            Ok(())
        })
    }

    fn decide(&mut self, looks: &[Decided<'_>]) -> Result<(), Exit> {
        for &Decided { slot, course: Course { target, ending: Ending { stop, color } }, .. } in looks {
            self.findings.cuts_moves |= stop != target;
            let robot = self.before[slot];
            self.after[slot] = match self.space.leaves_unshown(robot.color, color) {
                true => Slot { stop, unshown: Some(color), ..robot },
                false => Slot { stop, color, ..robot },
            };
        }
        charge(Work::items(looks.len())).map_err(Halt::from)?;
        (self.visit)(self.site, self.branch, &Event::Looks(looks), &self.after)?;
        looks.iter().for_each(|look| self.after[look.slot] = self.before[look.slot]);
        self.branch.ordinal += 1;
        Ok(())
    }
}
