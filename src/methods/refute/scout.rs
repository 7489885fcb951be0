//! Looks at very many configurations, briefly: every start in turn, or whatever short walks come to.

use std::sync::Arc;

use super::adversary::{Adversary, Detours};
use super::draw::Draw;
use super::jumps::Jumps;
use super::leads::{Lead, Leads, Reason};
use super::ledger::Ledger;
use super::shapes::Family;
use super::starts::{Start, StartSeries};
use super::stops::Stops;
use super::trial::Trial;
use super::walk::Walk;
use super::{Outcome, Strand, Task};
use crate::budget::{Budget, Halt, Limit};
use crate::evidence::trace::{Counterexample, Trace};
use crate::model::{Configuration, Movement, Pauses};
use crate::search::witness::Witness;

/// The plainest starts are kept, to be walked from again.
const MAX_KEPT: usize = 1 << 10;
/// A decision that the numbers cannot hold leaves no trail to price it by.
const UNHELD_WORK: u64 = 1 << 12;

/// A point of a walk at which no robot had anything pending.
#[derive(Clone)]
struct Rest {
    robots: Configuration,
    steps: usize,
    detours: usize,
}

impl Rest {
    fn of(walk: &Walk<'_>) -> Self {
        Self { robots: walk.now.configuration.clone(), steps: walk.trace.steps.len(), detours: walk.detours.len() }
    }
}

pub struct Scout {
    /// Whether it walks, with all the adversary's freedom. Otherwise it surveys the starts.
    wanders: bool,
    starts: StartSeries,
    kept: Vec<Start>,
    leads: Leads,
    draw: Draw,
}

impl Scout {
    pub fn new(task: &Task, wanders: bool, seed: u64) -> Self {
        let starts = StartSeries::new(&task.model, seed);
        Self { wanders, starts, kept: Vec::new(), leads: Leads::default(), draw: Draw::new(!seed) }
    }

    fn next_start(&mut self, task: &Task, ledger: &mut Ledger) -> Option<Start> {
        if self.wanders && !self.kept.is_empty() && (self.starts.has_ended() || !self.draw.one_in(3)) {
            let index = self.draw.below(self.kept.len());
            return Some(self.kept[if self.draw.one_in(2) { index } else { self.draw.below(index + 1) }].clone());
        }
        let start = self.starts.next(task, &mut ledger.work)?;
        if !self.wanders {
            ledger.note_start(&start);
        } else if self.kept.len() < MAX_KEPT {
            self.kept.push(start.clone());
        }
        Some(start)
    }

    /// A walk keeps to one or two kinds of freedom, since a rare shape tends to need the same kind twice.
    fn draw_adversary(&mut self, Task { model, .. }: &Task) -> Adversary {
        let (mut adversary, draw) = (Adversary::default(), &mut self.draw);
        for _ in 0..if self.wanders { *draw.among(&[0, 1, 1, 1, 1, 1, 2, 2]) } else { 0 } {
            let (can_cut, can_pause) = (model.movement != Movement::Rigid, model.pauses != Pauses::Nowhere);
            adversary.cuts.extend((can_cut && !(can_pause && draw.one_in(2))).then(|| Stops::drawn(draw)));
            adversary.pauses.extend(can_pause.then(|| Stops::drawn(draw)));
            adversary.jumps.extend((model.byzantine > 0).then(|| Jumps::drawn(draw)));
        }
        adversary
    }

    fn draw_length(&mut self, Task { model, property }: &Task, start: &Start) -> usize {
        let steps = match start.family {
            _ if self.wanders => 2 + self.draw.mostly_small(4 * model.robots),
            Some(Family::SplitTowers) => model.robots,
            _ if property.is_liveness() => 0,
            _ => 2,
        };
        if model.scheduler.is_asynchronous() { 3 * steps } else { steps }
    }

    fn walk(
        &mut self,
        walk: &mut Walk<'_>,
        length: usize,
        adversary: &Adversary,
    ) -> Result<Option<Counterexample>, Halt> {
        let (task, origin) = (walk.task, Rest::of(walk));
        let (mut rest, mut unsettled) = (origin.clone(), None);
        loop {
            if task.property.is_about_failure()
                && task.model.failure_at(&walk.now, task.property.ends_at_goal())?.is_some()
            {
                return Ok(task.replayed(Witness { trace: walk.trace.clone(), strategy: None }).ok());
            }
            let ends_here = task.property.ends_at_goal() && task.model.is_goal(&walk.now)?;
            if ends_here || walk.is_too_precise() {
                return Ok(None);
            }
            walk.decide()?;
            if let Some(stalled) = walk.stalled()? {
                if let Some(found) = stalled.standstill() {
                    return Ok(Some(found));
                }
                self.add_leads(Reason::Stalled, &stalled, &origin, &Rest::of(&stalled), adversary);
            }
            let (rare, is_idle) = (self.leads.count(&walk.branches), walk.now.is_idle());
            if is_idle {
                rest = Rest::of(walk);
            }
            // What a robot decided in passing may only tell once all have come to rest.
            for reason in rare.into_iter().chain(unsettled.take_if(|_| is_idle)) {
                self.add_leads(reason, walk, &origin, &rest, adversary);
            }
            unsettled = unsettled.or(rare.filter(|_| !is_idle));
            let is_over = walk.trace.steps.len() >= length;
            if is_over && is_idle {
                if !walk.detours.is_empty() && self.draw.one_in(4) {
                    self.add_leads(Reason::EndOfWalk, walk, &origin, &rest, adversary);
                }
                return Ok(None);
            }
            let (before, step) = (walk.now.clone(), walk.draw_step(adversary, is_over, &mut self.draw)?);
            walk.take(step);
            if task.property.is_broken_by(&task.model, &before, &walk.now)? {
                return Ok(task.replayed(Witness { trace: walk.trace.clone(), strategy: None }).ok());
            }
        }
    }

    /// Searches go on from the last rest. Others begin with the walk and can repeat what it did, which loops
    /// and bounded schedulers may need.
    fn add_leads(&mut self, reason: Reason, walk: &Walk<'_>, origin: &Rest, rest: &Rest, adversary: &Adversary) {
        if !self.leads.has_room(reason) {
            return;
        }
        let repeating =
            |from: &Rest| Adversary { detours: Detours::of(&walk.detours[from.detours..]), ..Adversary::default() };
        let mut plans = vec![(rest, repeating(rest))];
        if reason != Reason::EndOfWalk
            && rest.steps > 0
            && (rest.detours > 0 || walk.task.model.scheduler.bound.is_some())
        {
            plans.push((origin, repeating(origin)));
        }
        if reason != Reason::EndOfWalk && adversary.jumps.len() + adversary.pauses.len() > 0 {
            plans.push((rest, Adversary { cuts: Vec::new(), ..adversary.clone() }));
        }
        for (from, adversary) in plans {
            let prefix = Trace { steps: walk.trace.steps[..from.steps].to_vec(), ..walk.trace.clone() };
            let prefix = Some(prefix).filter(|_| from.steps > 0);
            let lead =
                |adversary| Lead { start: from.robots.clone(), prefix: prefix.clone(), adversary: Arc::new(adversary) };
            let forms = Adversary::with_centralized(&walk.task.model, vec![adversary]);
            self.leads.add(reason, forms.into_iter().map(lead).collect());
        }
    }
}

impl Strand for Scout {
    fn advance(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt> {
        let is_done = !self.wanders && self.starts.has_ended();
        if !self.leads.is_empty() && (is_done || 5 * self.leads.work < 2 * ledger.work) {
            return self.leads.follow(task, ledger, budget);
        }
        if is_done || (self.starts.has_ended() && self.kept.is_empty()) {
            return Ok(Outcome::Ended { is_complete: false });
        }
        let Some(start) = self.next_start(task, ledger) else { return Ok(Outcome::Going) };
        let (adversary, length) = (self.draw_adversary(task), self.draw_length(task, &start));
        let mut walk = Walk::new(task, &start.robots);
        let found = match self.walk(&mut walk, length, &adversary) {
            Err(Halt::Limit(Limit::Numbers)) => {
                walk.work += UNHELD_WORK;
                None
            }
            found => found?,
        };
        ledger.work += walk.work + 32;
        ledger.walks += u64::from(!walk.trace.steps.is_empty());
        ledger.transitions += walk.trace.steps.len() as u64;
        if !walk.detours.is_empty() {
            ledger.note_adversary(&adversary);
        }
        Ok(found.map_or(Outcome::Going, Outcome::found))
    }

    fn running(&self) -> Option<&Trial> {
        self.leads.running()
    }
}
