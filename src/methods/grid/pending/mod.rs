//! Configurations of asynchronous robots, with their pending moves.
//!
//! A state is a set of *places* in canonical form, and a tag for each robot that says which of them
//! are its position and its stop. Many states share their places, so each worker remembers their
//! geometry. Places are numbered in whatever order threads meet them; no result depends on that.

mod events;
mod places;
mod site;
mod slots;

use std::sync::{Mutex, MutexGuard, PoisonError};

use fxhash::FxHashMap;

use super::anchor::Anchor;
use crate::budget::{Budget, Halt, Limit};
use crate::evidence::trace::{Advance, Move, RobotNumber, Step};
use crate::geometry::{Number, Order, Point, Similarity};
use crate::model::{Color, Condition, Configuration, Moment, Property, RobotSet, Role};
use crate::search::space::{Branch, Exit, Question, Rules, Space, StateFacts, Taken, Transition, Visitor, lost};
use crate::search::store::{Findings, Keys, Store};
use events::{Decided, Event, Events};
use places::Places;
use site::{Course, Site};
use slots::{PlaceId, Slot, SlotLayout, Slots, with_role};

/// What all workers together remember before they start afresh: see [`Site::entries`].
const MAX_ENTRIES: usize = 1 << 21;

#[derive(Default)]
#[repr(align(128))]
struct Worker {
    sites: FxHashMap<u32, Box<Site>>,
    entries: usize,
    next: Vec<u64>,
}

pub struct PendingMoves {
    rules: Rules,
    layout: SlotLayout,
    places: Mutex<Store>,
    workers: Vec<Mutex<Worker>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl PendingMoves {
    pub fn new(rules: Rules) -> Self {
        Self {
            layout: SlotLayout::new(&rules),
            rules,
            places: Mutex::new(Store::new(Keys::of_any_width())),
            workers: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect(),
        }
    }

    fn number_of(&self, places: &[u64], budget: &Budget) -> Result<u32, Halt> {
        locked(&self.places).number_of(places, budget)
    }

    /// Whether the state after a look has a colour still to show.
    fn leaves_unshown(&self, old: Color, new: Color) -> bool {
        let Rules { model, reductions, .. } = &self.rules;
        match reductions.merge_events {
            true => !model.scheduler.shows_at_once(old, new, model.sensing.colors),
            false => model.has_shows(),
        }
    }

    /// Runs `work` on the state's robots, with this thread's memory of their places and a spare key.
    fn at_site<R>(&self, key: &[u64], work: impl FnOnce(&mut Site, &[Slot], &mut Vec<u64>) -> R) -> R {
        let (shape, slots) = self.layout.unpack(key);
        let worker = &mut *locked(&self.workers[rayon::current_thread_index().unwrap_or(0) % self.workers.len()]);
        if worker.entries > MAX_ENTRIES / self.workers.len() {
            *worker = Worker::default();
        }
        let mut known = None;
        let site = worker.sites.entry(shape).and_modify(|site| known = Some(site.entries())).or_insert_with(|| {
            let key = locked(&self.places).key(shape).to_vec();
            Box::new(Site::new(Places::unpack(&key)))
        });
        let result = work(site, &slots, &mut worker.next);
        worker.entries += site.entries() - known.unwrap_or(0);
        result
    }

    fn facts(&self, site: &Site, slots: &[Slot]) -> Result<StateFacts, Halt> {
        let is_settled = slots.iter().all(|slot| slot.at == slot.stop);
        let is_goal = is_settled && site.places.is_goal(&site.moment(slots), &self.rules.model)?;
        Ok(StateFacts {
            live: RobotSet::first(slots.len()) - with_role(slots, Role::Crashed),
            correct: with_role(slots, Role::Correct),
            twins: (1..slots.len()).filter(|&slot| slots[slot] == slots[slot - 1]).collect(),
            busy: (0..slots.len()).filter(|&slot| !slots[slot].is_idle()).collect(),
            is_goal,
            meets_premise: match &self.rules.question {
                Question::Safety(Property(Condition::Step(property))) => property.premise().is_none(),
                question => question.asks_of_state(is_goal),
            },
            ..StateFacts::default()
        })
    }

    /// The events that `event` stands for, in the coordinates that `map` leads to.
    fn steps(&self, site: &Site, before: &[Slot], event: &Event<'_>, map: &Similarity) -> Taken {
        let (model, point) = (&self.rules.model, |id: PlaceId| map.apply(site.point(id)));
        let lit = |color: Color| model.has_lights().then_some(color);
        let step = match *event {
            Event::Crash(slot) => Step::Crash(RobotNumber::of(slot)),
            Event::Show(slot) => Step::Show(RobotNumber::of(slot)),
            Event::Advance(slot, to) => Step::Advance(Advance { robot: RobotNumber::of(slot), to: point(to) }),
            Event::Jump(slot, to, color) => Step::Activation(vec![Move::new(slot, point(to), point(to), lit(color))]),
            Event::Looks(looks) => {
                let moved = |&Decided { slot, saw, course: Course { target, ending }, .. }: &Decided<'_>| {
                    let is_misread = !before.iter().map(|robot| &robot.color).eq(saw);
                    let saw = if is_misread { saw.to_vec() } else { Vec::new() };
                    Move { saw, ..Move::new(slot, point(target), point(ending.stop), lit(ending.color)) }
                };
                let merged = looks.iter().filter(|look| {
                    model.has_shows() && !self.leaves_unshown(before[look.slot].color, look.course.ending.color)
                });
                let shows = merged.map(|look| Step::Show(RobotNumber::of(look.slot)));
                return Taken {
                    steps: [Step::Looks(looks.iter().map(moved).collect())].into_iter().chain(shows).collect(),
                    probability: looks.iter().fold(Number::ONE, |product, look| product * &look.toss.probability),
                };
            }
        };
        Taken { steps: vec![step], probability: Number::ONE }
    }
}

impl Space for PendingMoves {
    fn rules(&self) -> &Rules {
        &self.rules
    }

    fn key_words(&self) -> usize {
        self.layout.packing.key_words()
    }

    fn locate(&self, start: Configuration, key: &mut Vec<u64>, budget: &Budget) -> Result<Order, Halt> {
        let Rules { model, reductions, .. } = &self.rules;
        let points: Vec<&Point> = start.towers().locations().collect();
        let in_plane =
            Places { anchor: Anchor::of_start(model, *reductions, &start), cell: model.cell(), points: Vec::new() };
        let packed = in_plane.pack(&points, model, *reductions);
        let slot = |(index, robot): (usize, &crate::model::Robot)| {
            let at = points.iter().take_while(|&&point| *point != robot.at).count() as PlaceId;
            let name = if reductions.symmetry { 0 } else { index as u8 };
            Slot { at, stop: at, role: robot.role, color: robot.color, unshown: None, name }
        };
        let slots: Slots = start.iter().enumerate().map(slot).collect();
        Ok(self.layout.pack(&slots, self.number_of(&packed.key, budget)?, &packed.renumberings, |id| id as usize, key))
    }

    fn transitions(&self, state: &[u64], budget: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit> {
        self.at_site(state, |site, before, next| {
            let mut facts = self.facts(site, before)?;
            if self.rules.question.ends_at_goal() && facts.is_goal {
                return Ok(facts);
            }
            if site.is_too_precise {
                return Ok(StateFacts { obstacle: Some(Limit::Precision), ..facts });
            }
            let (twins, is_goal) = (facts.twins, facts.is_goal);
            let accepts_shrinking =
                site.places.anchor == Anchor::Small && !self.rules.model.ignores_scale() && !self.rules.counts_time;
            let mut take = |site: &mut Site, branch, event: &Event<'_>, after: &[Slot]| {
                let (model, is_move) = (&self.rules.model, matches!(event, Event::Advance(..) | Event::Jump(..)));
                let offends = match self.rules.question.step_test() {
                    Some(Property(Condition::Closure)) => {
                        is_goal && !site.places.is_goal(&site.moment(after), model).map_err(Halt::from)?
                    }
                    Some(property) if is_move => {
                        let (before, after) = (site.moment(before), site.moment(after));
                        if let Condition::Step(step) = property.0 {
                            facts.meets_premise =
                                facts.meets_premise || step.applies(&before.towers(), &after.towers());
                        }
                        property.is_broken_by(model, &before, &after).map_err(Halt::from)?
                    }
                    _ => false,
                };
                let active = match *event {
                    Event::Looks(looks) => looks.iter().map(|look| look.slot).collect(),
                    Event::Jump(slot, ..) => RobotSet::only(slot),
                    _ => RobotSet::EMPTY,
                };
                next.clear();
                let (order, is_crash) = (site.pack(self, after, next, budget)?, matches!(event, Event::Crash(_)));
                let comes_closer = accepts_shrinking && site.squared_span(after) < site.squared_span(before);
                let is_idle = after == before;
                visit(&Transition { branch, next, order, active, is_crash, is_idle, offends, comes_closer })
            };
            let mut events = Events::new(self, site, before, budget, &mut take);
            let listed = events.for_each(twins);
            let Findings { invents_points, cuts_moves, pauses_robots, .. } = events.findings;
            match listed {
                Err(Exit::Halt(Halt::Limit(limit @ (Limit::Branching | Limit::Numbers)))) => {
                    facts.obstacle = Some(limit)
                }
                listed => listed?,
            }
            Ok(StateFacts { invents_points, cuts_moves, pauses_robots, ..facts })
        })
    }

    fn lift(&self, state: &[u64], ordinal: u32, real: &Moment, budget: &Budget) -> Result<Taken, Halt> {
        self.at_site(state, |site, before, _| {
            let ids = || before.iter().map(|slot| slot.at).chain(before.iter().map(|slot| slot.stop));
            let real_point = |id: PlaceId| ids().zip(real.points_and_stops()).find(|&(other, _)| other == id);
            let points: Vec<&Point> = (0..).map_while(real_point).map(|(_, point)| point).collect();
            let map = site.places.map_to(&points, &self.rules.model).ok_or_else(|| lost("the coordinates"))?;
            let (twins, mut taken) = (self.facts(site, before)?.twins, None);
            let mut take = |site: &mut Site, branch: Branch, event: &Event<'_>, _: &[Slot]| {
                taken = (branch.ordinal == ordinal).then(|| self.steps(site, before, event, &map));
                if taken.is_some() { Err(Exit::Found) } else { Ok(()) }
            };
            if let Err(Exit::Halt(halt)) = Events::new(self, site, before, budget, &mut take).for_each(twins) {
                return Err(halt);
            }
            taken.ok_or_else(|| lost("a step"))
        })
    }

    fn example(&self, state: &[u64]) -> Moment {
        self.at_site(state, |site, slots, _| {
            super::anchor::in_true_units(&site.moment(slots), &site.places.cell, &self.rules.model)
        })
    }

    fn drop_caches(&mut self) {
        self.workers.iter_mut().for_each(|worker| *worker = Mutex::default());
    }
}
