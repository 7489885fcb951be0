//! All the geometry of one set of places, asked of the model once and then remembered.

use std::sync::Arc;

use fxhash::FxHashMap;
use smallvec::SmallVec;

use super::PendingMoves;
use super::places::{Places, Renumbering};
use super::slots::{PlaceId, Slot};
use crate::budget::{Budget, Halt, Limit, Work, charge};
use crate::geometry::{Number, Order, Point, squared_diameter, squared_gaps};
use crate::methods::grid::anchor::Anchor;
use crate::model::{Color, Configuration, Ending, MAX_ROBOTS, Moment, Pending, Plan, Robot, Target, Toss};
use crate::search::space::{MAX_BRANCHING, charged_order, is_too_precise};

/// What a look can leave a robot to do.
#[derive(Clone, Copy)]
pub struct Course {
    pub target: PlaceId,
    pub ending: Ending<PlaceId>,
}

/// A robot's decision on one view: the lotteries that the adversary picks from before the coins fall.
pub struct Look {
    pub lotteries: Vec<Plan<Course>>,
    pub invents_points: bool,
}

/// Each robot's place and colour, sorted, and those of the robot that looks.
type ViewKey = ([u16; MAX_ROBOTS], u16);

/// The places that are kept, as bits, and the points that are added to them.
type Change = (u32, SmallVec<[PlaceId; 2]>);

struct Changed {
    shape: u32,
    renumberings: SmallVec<[Renumbering; 1]>,
}

pub struct Site {
    pub places: Places,
    pub is_too_precise: bool,
    /// The points past the places, in the order in which this worker met them.
    others: Vec<Point>,
    ids: FxHashMap<Point, PlaceId>,
    looks: FxHashMap<ViewKey, Arc<Look>>,
    /// By the way's two ends, and the occupied places as bits.
    pauses: FxHashMap<(PlaceId, PlaceId, u32), Arc<[PlaceId]>>,
    grid: Option<Arc<[PlaceId]>>,
    changes: FxHashMap<Change, Changed>,
}

fn occupied(slots: &[Slot]) -> u32 {
    slots.iter().fold(0, |bits, slot| bits | 1 << slot.at)
}

impl Site {
    pub fn new(places: Places) -> Self {
        Self {
            is_too_precise: places.points.iter().any(is_too_precise),
            places,
            others: Vec::new(),
            ids: FxHashMap::default(),
            looks: FxHashMap::default(),
            pauses: FxHashMap::default(),
            grid: None,
            changes: FxHashMap::default(),
        }
    }

    /// How many things it remembers, each of a hundred bytes or two.
    pub fn entries(&self) -> usize {
        4 + self.others.len() + 2 * self.looks.len() + self.pauses.len() + self.changes.len()
    }

    pub fn point(&self, id: PlaceId) -> &Point {
        let places = &self.places.points;
        places.get(id as usize).unwrap_or_else(|| &self.others[id as usize - places.len()])
    }

    fn id(&mut self, point: Point, budget: &Budget) -> Result<PlaceId, Halt> {
        if let Some(index) = self.places.points.iter().position(|place| *place == point) {
            return Ok(index as PlaceId);
        }
        charge(Work::units(4))?;
        budget.reserve(&mut self.others, 1)?;
        budget.make_room(&mut self.ids)?;
        Ok(*self.ids.entry(point).or_insert_with_key(|point| {
            self.others.push(point.clone());
            (self.places.points.len() + self.others.len() - 1) as PlaceId
        }))
    }

    /// The ids of these points in order of place, each once.
    fn ids(&mut self, points: impl Iterator<Item = Point>, budget: &Budget) -> Result<Arc<[PlaceId]>, Halt> {
        let mut all = Vec::new();
        for point in points {
            charge(Work::units(4))?;
            budget.push(&mut all, point)?;
            if all.len() > MAX_BRANCHING {
                return Err(Halt::Limit(Limit::Branching));
            }
        }
        all.sort_unstable_by(charged_order);
        all.dedup();
        all.into_iter().map(|point| self.id(point, budget)).collect()
    }

    pub fn moment(&self, slots: &[Slot]) -> Moment {
        let robot = |slot: &Slot| {
            let pending = Pending { stop: self.point(slot.stop).clone(), color: slot.unshown };
            (Robot { at: self.point(slot.at).clone(), role: slot.role, color: slot.color }, Some(pending))
        };
        slots.iter().map(robot).collect()
    }

    /// The decision of the robot in `slot`, if it sees the robots in these `colors`.
    pub fn look(
        &mut self,
        space: &PendingMoves,
        slots: &[Slot],
        slot: usize,
        colors: &[Color],
        budget: &Budget,
    ) -> Result<Arc<Look>, Halt> {
        let seen = |slot: usize| (slots[slot].at as u16) << 4 | u16::from(colors[slot].0);
        let mut key: ViewKey = ([0; MAX_ROBOTS], seen(slot));
        key.0[..slots.len()].iter_mut().enumerate().for_each(|(slot, word)| *word = seen(slot));
        key.0[..slots.len()].sort_unstable();
        if let Some(look) = self.looks.get(&key) {
            return Ok(look.clone());
        }
        let (model, robots) = (&space.rules.model, self.moment(slots).recolored(colors));
        let decision = model.decide(&robots, slot)?;
        let mut lotteries = Vec::new();
        for lottery in &decision.lotteries {
            let toss = |outcome: &crate::model::Outcome| {
                let picks = self.courses(space, &robots, slot, &outcome.targets, budget)?;
                Ok(Toss { probability: outcome.probability.clone(), picks })
            };
            lotteries.push(lottery.iter().map(toss).collect::<Result<_, Halt>>()?);
        }
        let invents_points = decision.targets().any(|target| !robots.is_occupied(&target.at));
        budget.make_room(&mut self.looks)?;
        Ok(self.looks.entry(key).or_insert(Arc::new(Look { lotteries, invents_points })).clone())
    }

    /// Complete moves come first, and stand for any cut move with the same end.
    fn courses(
        &mut self,
        space: &PendingMoves,
        robots: &Configuration,
        slot: usize,
        targets: &[Target],
        budget: &Budget,
    ) -> Result<Vec<Course>, Halt> {
        let (movement, robot) = (self.places.anchor.movement(&self.places.cell, &space.rules.model), &robots[slot]);
        let (mut complete, mut cut) = (Vec::new(), Vec::new());
        for Target { at, color } in targets {
            let (target, color) = (self.id(at.clone(), budget)?, color.unwrap_or(robot.color));
            complete.push(Course { target, ending: Ending { stop: target, color } });
            let probed = space.rules.probed(robots, |probes, all| probes.cuts(&robot.at, at, all));
            let stops = self.ids(movement.cuts(&robot.at, at, robots).chain(probed), budget)?;
            budget.reserve(&mut cut, stops.len())?;
            cut.extend(stops.iter().map(|&stop| Course { target, ending: Ending { stop, color } }));
        }
        budget.admit(4 * size_of_val(&cut[..]))?;
        let mut met = fxhash::FxHashSet::default();
        Ok(complete.into_iter().chain(cut).filter(|course| met.insert(course.ending)).collect())
    }

    /// Where the robot in `slot` can pause on its way.
    pub fn pauses(
        &mut self,
        space: &PendingMoves,
        slots: &[Slot],
        slot: usize,
        budget: &Budget,
    ) -> Result<Arc<[PlaceId]>, Halt> {
        let key = (slots[slot].at, slots[slot].stop, occupied(slots));
        if let Some(pauses) = self.pauses.get(&key) {
            return Ok(pauses.clone());
        }
        let (rule, moment) = (self.places.anchor.pauses(&self.places.cell, &space.rules.model), self.moment(slots));
        let (from, stop) = (&moment[slot].at, moment.stop(slot));
        let probed = space.rules.probed(&moment, |probes, all| probes.pauses(from, stop, all));
        let pauses = self.ids(rule.all(from, stop, &moment).chain(probed), budget)?;
        Ok(self.pauses.entry(key).or_insert(pauses).clone())
    }

    /// Where a Byzantine robot can go.
    pub fn jumps(&mut self, space: &PendingMoves, slots: &[Slot], budget: &Budget) -> Result<Vec<PlaceId>, Halt> {
        let model = &space.rules.model;
        if self.grid.is_none() && self.places.anchor != Anchor::Free {
            let unit = &self.places.cell / model.cell();
            self.grid = Some(self.ids(model.grid_points().map(|point| point * &unit), budget)?);
        }
        let probed = space.rules.probed(&self.moment(slots), |probes, all| probes.jumps(all));
        let (probed, is_occupied) =
            (self.ids(probed.into_iter(), budget)?, |id| slots.iter().any(|slot| slot.at == id));
        let vacant =
            self.grid.iter().chain([&probed]).flat_map(|ids| ids.iter().copied()).filter(|&id| !is_occupied(id));
        Ok((0..self.places.points.len() as PlaceId).filter(|&id| is_occupied(id)).chain(vacant).collect())
    }

    /// Appends the key of these robots, and returns for each of its slots the one in `slots`.
    #[inline]
    pub fn pack(
        &mut self,
        space: &PendingMoves,
        slots: &[Slot],
        key: &mut Vec<u64>,
        budget: &Budget,
    ) -> Result<Order, Halt> {
        let (count, mut change) = (self.places.points.len(), Change::default());
        for id in slots.iter().flat_map(|slot| [slot.at, slot.stop]) {
            if (id as usize) < count {
                change.0 |= 1 << id;
            } else if !change.1.contains(&id) {
                change.1.push(id);
            }
        }
        let (kept, added) = &change;
        let index_of = |id: PlaceId| match added.iter().position(|&other| other == id) {
            Some(index) => kept.count_ones() as usize + index,
            None => (kept & ((1 << id) - 1)).count_ones() as usize,
        };
        let changed = match self.changes.get(&change) {
            Some(changed) => changed,
            None => {
                let changed = self.changed(space, &change, budget)?;
                budget.make_room(&mut self.changes)?;
                self.changes.entry(change.clone()).or_insert(changed)
            }
        };
        Ok(space.layout.pack(slots, changed.shape, &changed.renumberings, index_of, key))
    }

    /// The squared diameter of these robots' positions and stops.
    pub fn squared_span(&self, slots: &[Slot]) -> Number {
        let points: Vec<&Point> = slots.iter().flat_map(|slot| [self.point(slot.at), self.point(slot.stop)]).collect();
        squared_diameter(&points)
    }

    #[cold]
    fn changed(&self, space: &PendingMoves, (kept, added): &Change, budget: &Budget) -> Result<Changed, Halt> {
        let kept = (0..self.places.points.len() as PlaceId).filter(|id| kept >> id & 1 == 1);
        let points: SmallVec<[&Point; MAX_ROBOTS]> =
            kept.chain(added.iter().copied()).map(|id| self.point(id)).collect();
        if self.places.anchor == Anchor::Small && !added.is_empty() {
            let diameter = squared_diameter(&self.places.points.iter().collect::<Vec<_>>());
            if squared_gaps(&points).any(|gap| gap > diameter) {
                return Err(Halt::Outgrown);
            }
        }
        let packed = self.places.pack(&points, &space.rules.model, space.rules.reductions);
        Ok(Changed { shape: space.number_of(&packed.key, budget)?, renumberings: packed.renumberings })
    }
}
