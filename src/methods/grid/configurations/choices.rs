//! What each robot of a shape can do when it is activated, straight from the model.

use std::ops::Range;

use smallvec::SmallVec;

use super::shape::Shape;
use crate::budget::{Budget, Halt, Limit, Work, charge, charge_or_unwind};
use crate::geometry::Point;
use crate::methods::grid::anchor::Anchor;
use crate::model::{Color, Decision, Ending, Model, Movement, Plan, Role, Target, Toss};
use crate::search::space::{MAX_BRANCHING, Rules, charged_order, is_too_precise};

/// A run of slots whose robots share location, role and colour, and so have the same choices.
pub struct Site {
    pub slots: Range<usize>,
    /// A robot's *pick* is an index into these. Pick 0 is to stay as it is, unless robots are
    /// never idle and an activation always changes something.
    pub endings: SmallVec<[Ending<Point>; 4]>,
    /// 1 if pick 0 is only for idle robots, else 0.
    pub first_active: u32,
    /// `None` for faulty robots.
    pub decision: Option<Decision>,
}

pub struct Choices<'a> {
    pub shape: &'a Shape,
    rules: &'a Rules,
    pub movement: Movement,
    pub sites: Vec<Site>,
}

impl<'a> Choices<'a> {
    pub fn new(shape: &'a Shape, rules: &'a Rules, budget: &Budget) -> Result<Self, Halt> {
        let model = &rules.model;
        if shape.configuration.points().any(is_too_precise) {
            return Err(Halt::Limit(Limit::Precision));
        }
        let movement = shape.anchor.movement(&shape.cell, model);
        let mut choices = Self { shape, rules, movement, sites: Vec::with_capacity(model.robots) };
        let mut first = 0;
        for run in shape.configuration.chunk_by(|a, b| a == b) {
            choices.sites.push(choices.site(first..first + run.len(), model, budget)?);
            first += run.len();
        }
        Ok(choices)
    }

    fn site(&self, slots: Range<usize>, model: &Model, budget: &Budget) -> Result<Site, Halt> {
        let robot = &self.shape.configuration[slots.start];
        let stay = Ending { stop: robot.at.clone(), color: robot.color };
        let mut endings: SmallVec<[Ending<Point>; 4]> = SmallVec::new();
        let mut offer = |ending: Ending<Point>| {
            charge(Work::units(4))?;
            if endings.len() == endings.capacity() {
                budget.admit(2 * size_of_val(&endings[..]))?;
            }
            endings.push(ending);
            if endings.len() > MAX_BRANCHING { Err(Halt::Limit(Limit::Branching)) } else { Ok(()) }
        };
        let decision =
            (robot.role == Role::Correct).then(|| model.decide(&self.shape.configuration, slots.start)).transpose()?;
        match (&decision, robot.role) {
            (Some(decision), _) => {
                decision.targets().flat_map(|target| self.endings_towards(slots.start, target)).try_for_each(offer)?
            }
            (None, Role::Byzantine) => self.byzantine_endings(model).try_for_each(offer)?,
            (None, _) => offer(stay.clone())?,
        }

        let offered = endings.len();
        endings.retain(|ending| *ending != stay);
        let may_stay = endings.len() < offered;
        endings.sort_unstable_by(charged_order);
        endings.dedup();
        let may_idle = !model.scheduler.is_synchronous() || model.crashes_on_the_way() > 0;
        if may_stay || may_idle {
            endings.insert(0, stay);
        }
        Ok(Site { slots, endings, first_active: (may_idle && !may_stay).into(), decision })
    }

    pub fn endings_towards<'b>(&'b self, slot: usize, target: &'b Target) -> impl Iterator<Item = Ending<Point>> + 'b {
        let robot = &self.shape.configuration[slot];
        let cuts = self.movement.cuts(&robot.at, &target.at, &self.shape.configuration);
        std::iter::once(target.at.clone())
            .chain(cuts)
            .chain(self.rules.probed(&self.shape.configuration, |probes, all| probes.cuts(&robot.at, &target.at, all)))
            .map(|stop| Ending { stop, color: target.color.unwrap_or(robot.color) })
    }

    fn byzantine_endings(&self, model: &Model) -> impl Iterator<Item = Ending<Point>> {
        let unit = &self.shape.cell / model.cell();
        let grid = (self.shape.anchor != Anchor::Free).then(|| model.grid_points().map(move |point| point * &unit));
        let stops = self.shape.configuration.points().cloned().chain(grid.into_iter().flatten());
        let stops = stops.chain(self.rules.probed(&self.shape.configuration, |probes, all| probes.jumps(all)));
        let colors = model.sensing.colors;
        stops.flat_map(move |stop| (0..colors).map(move |color| Ending { stop: stop.clone(), color: Color(color) }))
    }

    pub fn site_of(&self, slot: usize) -> &Site {
        &self.sites[self.sites.partition_point(|site| site.slots.end <= slot)]
    }

    pub fn ending(&self, slot: usize, pick: u32) -> &Ending<Point> {
        &self.site_of(slot).endings[pick as usize]
    }

    pub fn tosses_coins(&self) -> bool {
        self.sites.iter().filter_map(|site| site.decision.as_ref()).any(Decision::tosses_coins)
    }

    /// Whether some target is not an occupied location. If none ever is, the graph is finite.
    pub fn invents_points(&self) -> bool {
        let mut targets = self.sites.iter().filter_map(|site| site.decision.as_ref()).flat_map(Decision::targets);
        targets.any(|target| self.shape.configuration.points().all(|point| *point != target.at))
    }

    /// Whether some correct robot can end its move anywhere but at one of its targets.
    pub fn cuts_moves(&self) -> bool {
        let is_cut = |site: &Site, decision: &Decision| {
            charge_or_unwind(Work::items(decision.targets().count().pow(2)));
            let mut endings = site.endings[site.first_active as usize..].iter();
            endings.any(|ending| decision.targets().all(|target| target.at != ending.stop))
        };
        self.movement != Movement::Rigid
            && self.sites.iter().any(|site| site.decision.as_ref().is_some_and(|decision| is_cut(site, decision)))
    }

    /// A correct robot's lotteries. A Byzantine robot has a plan for each ending.
    pub fn plans(&self, site: &Site) -> Vec<Plan<u32, f64>> {
        let Some(decision) = &site.decision else {
            return (0..site.endings.len() as u32)
                .inspect(|_| charge_or_unwind(Work::units(4)))
                .map(|pick| vec![Toss { probability: 1.0, picks: vec![pick] }])
                .collect();
        };
        let pick = |ending: Ending<Point>| site.endings[1..].binary_search(&ending).map_or(0, |index| index as u32 + 1);
        let toss = |targets: &[Target], probability: f64| {
            let mut picks: Vec<u32> =
                targets.iter().flat_map(|target| self.endings_towards(site.slots.start, target)).map(pick).collect();
            picks.sort_unstable();
            picks.dedup();
            Toss { probability, picks }
        };
        let plan = |lottery: &crate::model::Lottery| {
            lottery.iter().map(|outcome| toss(&outcome.targets, outcome.probability.to_f64())).collect()
        };
        decision.lotteries.iter().map(plan).collect()
    }
}
