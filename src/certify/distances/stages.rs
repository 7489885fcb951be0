//! Splits the states into end components, rules steps out by a gauge, and splits again.

use itertools::Itertools;

use super::Survey;
use crate::budget::{self, Budget, Halt, Work};
use crate::certify::ranks::Ranking;
use crate::evidence::holds::{Entry, Gauge, Shift, Stage, StepList, Trend};
use crate::model::LocationSet;
use crate::search::analysis::for_each_component;

pub(super) struct Sieve<'a> {
    survey: &'a Survey,
    entries: &'a mut [Entry],
    /// What the stages so far have left of each state's.
    steps: Vec<StepList>,
    /// It has the states that need no distances from here on.
    ranking: Ranking<'a>,
}

impl<'a> Sieve<'a> {
    pub fn new(survey: &'a Survey, entries: &'a mut [Entry], ranking: Ranking<'a>) -> Self {
        Self { survey, entries, steps: survey.steps.clone(), ranking }
    }

    /// Adds stages for as long as a gauge helps. Returns the parts that plain ranks cannot then take.
    pub fn run(&mut self, budget: &Budget) -> Result<Vec<Vec<u32>>, Halt> {
        loop {
            let parts = self.split(budget)?;
            let (mut gauges, mut knots) = (vec![None; self.steps.len()], Vec::new());
            for states in
                (0..parts.len() as u32).into_group_map_by(|&state| parts[state as usize]).into_values().sorted()
            {
                if !self.ranking.try_to_rank(&states, &self.steps)? {
                    self.choose_gauge(&states, &mut gauges)?;
                    knots.push(states);
                }
            }
            let is_last = gauges.iter().all(Option::is_none);
            for states in knots.iter().filter(|_| is_last) {
                self.try_gauge(states, &|_| Gauge::Radius, Trend::DoesNotRise, &mut gauges)?;
            }
            for (state, steps) in self.steps.iter_mut().enumerate() {
                let (gauge, before) = (gauges[state], &self.survey.states[state]);
                steps.keep_level(gauge, |next| gauges[next as usize], before, &self.survey.system.model)?;
                self.entries[state].stages.push(Stage { part: parts[state], gauge });
            }
            if is_last {
                return Ok(knots);
            }
        }
    }

    /// Enters the plain ranks, and returns the steps that are left.
    pub fn finish(self) -> Vec<StepList> {
        self.ranking.enter(self.entries, self.survey.states.iter());
        self.steps
    }

    /// Keeps only the steps inside end components, and returns each state's place in an ordering that shows this.
    fn split(&mut self, budget: &Budget) -> Result<Vec<u32>, Halt> {
        let count = self.steps.len();
        let size = |steps: &[StepList]| {
            steps.iter().map(|steps| steps.actions.len() + steps.successors().count()).sum::<usize>()
        };
        let mut parts = vec![0; count];
        loop {
            let (mut components, mut found, size_before) = (vec![0; count], 0, size(&self.steps));
            budget::charge(Work::items(size_before))?;
            let successors = |state: u32| self.steps[state as usize].successors().map(|next| next.state);
            for_each_component(count, 0..count as u32, successors, budget, |component| {
                component.iter().for_each(|&state| components[state as usize] = found);
                found += 1;
                Ok(())
            })?;
            // Components are ordered within the parts that they come from.
            let keys = parts.into_iter().zip(components).collect_vec();
            let sorted = keys.iter().sorted().dedup().collect_vec();
            parts = keys.iter().map(|key| sorted.partition_point(|&lower| lower < key) as u32).collect();
            for (steps, &part) in self.steps.iter_mut().zip(&parts) {
                steps.keep_within(part, |next| parts[next as usize])?;
            }
            if size(&self.steps) == size_before {
                return Ok(parts);
            }
        }
    }

    fn choose_gauge(&self, states: &[u32], gauges: &mut [Option<Gauge>]) -> Result<(), Halt> {
        let mut try_gauge = |gauge_of: &dyn Fn(usize) -> Gauge| self.try_gauge(states, gauge_of, Trend::Falls, gauges);
        let targets = self.followed(states, |shift| shift.moves().filter_map(|leg| leg.course.toward).collect());
        if let Some(targets) = targets
            && (try_gauge(&|state| Gauge::Nearness(targets[state]))?
                || try_gauge(&|state| Gauge::Blocked(targets[state]))?)
        {
            return Ok(());
        }
        // Other schedulers also have steps that leave the diameter, so following a pair says more there.
        let is_synchronous = self.survey.system.model.scheduler.is_synchronous();
        if (is_synchronous && try_gauge(&|_| Gauge::Diameter)?) || try_gauge(&|_| Gauge::Spread)? {
            return Ok(());
        }
        let blocked = self.followed(states, |shift| {
            shift.legs.iter().fold(LocationSet::EMPTY, |places, leg| places | leg.course.blocked)
        });
        blocked.map_or(Ok(()), |places| try_gauge(&|state| Gauge::Innermost(places[state])).map(drop))
    }

    /// Gives the states of a part these gauges, if no step may raise them and some step has the trend that is `wanted`.
    fn try_gauge(
        &self,
        states: &[u32],
        gauge_of: &dyn Fn(usize) -> Gauge,
        wanted: Trend,
        gauges: &mut [Option<Gauge>],
    ) -> Result<bool, Halt> {
        let mut helps = false;
        for (state, shift, next) in self.shifts(states) {
            budget::charge(Work::items(1 + shift.legs.len()))?;
            let before = &self.survey.states[state as usize];
            match gauge_of(state as usize).trend(gauge_of(next as usize), shift, before, &self.survey.system.model) {
                Trend::Unknown => return Ok(false),
                trend => helps |= trend == wanted,
            }
        }
        states.iter().filter(|_| helps).for_each(|&state| gauges[state as usize] = Some(gauge_of(state as usize)));
        Ok(helps)
    }

    /// By state, the `seeds` of its steps and all places that earlier seeds have become. `None` if one can be lost.
    fn followed(&self, states: &[u32], seeds: impl Fn(&Shift) -> LocationSet) -> Option<Vec<LocationSet>> {
        let mut places = vec![LocationSet::EMPTY; self.steps.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (state, shift, next) in self.shifts(states) {
                budget::charge_or_unwind(Work::items(1 + shift.legs.len()));
                let own = places[state as usize] | seeds(shift);
                for (state, more) in [(state, own), (next, shift.all_kept(own)?)] {
                    has_grown |= !more.is_subset(places[state as usize]);
                    places[state as usize] = places[state as usize] | more;
                }
            }
        }
        Some(places)
    }

    /// Each step that is left of these states: where it begins, its shift, and where it leads.
    fn shifts<'s>(&'s self, states: &'s [u32]) -> impl Iterator<Item = (u32, &'s Shift, u32)> {
        states.iter().flat_map(|&state| {
            self.steps[state as usize]
                .successors()
                .filter_map(move |next| Some((state, next.shift.as_deref()?, next.state)))
        })
    }
}
