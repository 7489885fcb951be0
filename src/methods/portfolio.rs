//! The one scheduler. It deals turns to a flat list of checks until one of them has the answer.

use super::share::{Share, Standings, TRIAL_WORK, Track, is_side_track_due};
use super::{Approach, Conclusion, Entrant, Finding, Scope, Turn, entrants};
use crate::budget::{Budget, Halt, Limit};
use crate::error::{Error, Result};
use crate::model::{Model, Property};

/// The checks of one question. It can be paused, so that quick answers never wait for slow ones.
pub struct Portfolio<Answer = Conclusion> {
    /// The question's name, for reports of progress.
    task: String,
    entrants: Vec<Entrant<Answer>>,
    /// By track.
    records: [Record; 2],
    /// On a grid, the furthest lead speaks for all undecided checks. In the plane a lead is one attempt among others.
    lead_speaks_for_all: bool,
}

/// The answer, or else what there is to tell.
type Outcome<Answer> = Result<Answer, Conclusion>;

/// What the checks on one track have done, the ended ones included.
#[derive(Default)]
struct Record {
    work: u64,
    /// The part of it that was done by leads and by those that follow them.
    work_with_lead: u64,
    /// The lead that examined the most states before a limit stopped it, and its work.
    furthest_lead: Option<(Conclusion, u64)>,
    /// What all the other undecided checks had to tell.
    undecided: Option<Conclusion>,
    looks_infinite: bool,
}

impl Record {
    fn add_undecided(&mut self, conclusion: Conclusion) {
        self.undecided = self.undecided.take().into_iter().chain([conclusion]).reduce(Conclusion::followed_by);
    }
}

impl<Answer> Portfolio<Answer> {
    pub(super) fn of(task: &str, entrants: Vec<Entrant<Answer>>) -> Self {
        Self { task: task.into(), entrants, records: Default::default(), lead_speaks_for_all: true }
    }

    fn record(&self, track: Track) -> &Record {
        &self.records[track as usize]
    }

    fn work(&self) -> u64 {
        self.records.iter().map(|record| record.work).sum()
    }

    /// The entrants on a track, with their places in the list.
    fn on(&self, track: Track) -> impl Iterator<Item = (usize, &Entrant<Answer>)> {
        self.entrants.iter().enumerate().filter(move |(_, entrant)| entrant.track == track)
    }

    fn first_with(&self, track: Track, share: Share) -> Option<usize> {
        self.on(track).find(|(_, entrant)| entrant.share == share).map(|(index, _)| index)
    }

    /// Whose turn it is on a track: the first entrant that is behind its share.
    fn next_turn(&self, track: Track) -> Option<usize> {
        let (record, standings) = (self.record(track), self.standings(track));
        let first_due = |goes_with_lead: bool| {
            let mut rivals = self.on(track).filter(|(_, entrant)| entrant.share.goes_with_lead() == goes_with_lead);
            rivals.find(|(_, entrant)| entrant.share.is_due(entrant.check.work(), &standings)).map(|(index, _)| index)
        };
        let of_the_lead = first_due(true).or(self.first_with(track, Share::Lead));
        let other = first_due(false);
        let was_too_wide =
            record.furthest_lead.as_ref().is_some_and(|(lead, _)| lead.limit() == Some(Limit::Branching));
        match (of_the_lead, other) {
            // The lead and its followers count as one check with an equal share.
            (Some(first), Some(second)) if self.entrants[second].share == Share::Equal => {
                Some((record.work_with_lead, first).min((standings.least_equal, second)).1)
            }
            _ => other.or(of_the_lead).or(self.first_with(track, Share::Fourfold).filter(|_| was_too_wide)),
        }
    }

    fn standings(&self, track: Track) -> Standings {
        let equals = self.on(track).filter(|(_, entrant)| entrant.share == Share::Equal);
        let lead = self.first_with(track, Share::Lead).map(|index| &self.entrants[index].check);
        let furthest = self.record(track).furthest_lead.as_ref().map_or(0, |(_, work)| *work);
        Standings {
            total_work: if track == Track::Main { self.work() } else { self.record(track).work },
            least_equal: equals.map(|(_, entrant)| entrant.check.work()).min().unwrap_or(0),
            lead_work: lead.map_or(furthest, |lead| lead.work()),
            lead: lead.map(|lead| lead.search().map(|search| search.explorer.graph.findings).unwrap_or_default()),
        }
    }

    /// Deals one turn. Only the last has an outcome.
    pub(super) fn advance(&mut self, budget: &Budget) -> Result<Option<Outcome<Answer>>> {
        let is_side_due = self.on(Track::Side).next().is_some()
            && is_side_track_due(self.record(Track::Side).work, self.record(Track::Main).work);
        let track = if is_side_due { Track::Side } else { Track::Main };
        match (self.next_turn(track), track) {
            (Some(index), _) => self.give_turn(index, budget),
            (None, Track::Main) => Ok(Some(Err(self.shortfall(budget)?))),
            (None, Track::Side) => {
                self.close(track);
                Ok(None)
            }
        }
    }

    fn give_turn(&mut self, index: usize, budget: &Budget) -> Result<Option<Outcome<Answer>>> {
        let Entrant { track, share, ref mut check } = self.entrants[index];
        let work_before = check.work();
        let turn = match check.take_turn(budget)? {
            Ok(turn) => turn,
            Err(limit) => return Ok(Some(Err(Conclusion::stopped(limit, Scope::Exact)))),
        };
        // A search that begins again counts from zero.
        let (work, record) = (check.work().saturating_sub(work_before), &mut self.records[track as usize]);
        record.work += work;
        record.work_with_lead += if share.goes_with_lead() { work } else { 0 };
        match turn {
            Turn::Going => self.report_progress(index, budget),
            Turn::Answered(answer) => return Ok(Some(Ok(answer))),
            Turn::Undecided(conclusion) => self.set_aside(index, conclusion),
            Turn::Abandoned(conclusion) => {
                record.add_undecided(conclusion);
                self.entrants.remove(index);
                self.entrants.retain(|entrant| entrant.track != track || !entrant.share.goes_with_lead());
            }
            Turn::Withdrawn => drop(self.entrants.remove(index)),
            Turn::TrackClosed => self.close(track),
        }
        Ok(None)
    }

    fn close(&mut self, track: Track) {
        self.entrants.retain(|entrant| entrant.track != track);
    }

    /// Only the first search of a track is reported on, so that the figures do not jump about.
    fn report_progress(&mut self, index: usize, budget: &Budget) {
        let Entrant { track, ref check, .. } = self.entrants[index];
        let Some(search) = check.search() else { return };
        self.records[track as usize].looks_infinite |= search.looks_infinite();
        let first = self.on(track).find(|(_, entrant)| entrant.check.search().is_some());
        if first.is_some_and(|(first, _)| first == index) && search.explorer.work > TRIAL_WORK {
            budget.report_search(&self.task, search.explorer.graph.states.len(), self.record(track).looks_infinite);
        }
    }

    fn set_aside(&mut self, index: usize, conclusion: Conclusion) {
        let Entrant { track, share, check } = self.entrants.remove(index);
        let record = &mut self.records[track as usize];
        if share != Share::Lead || !self.lead_speaks_for_all {
            return record.add_undecided(conclusion);
        }
        record.looks_infinite |= conclusion.effort.looks_infinite;
        if conclusion.is_past_precision() {
            self.entrants.retain(|entrant| (entrant.track, entrant.share) != (track, Share::Lead));
        }
        if record.furthest_lead.as_ref().is_none_or(|(best, _)| conclusion.effort.examined > best.effort.examined) {
            record.furthest_lead = Some((conclusion, check.work()));
        }
    }

    /// What there is to tell when no check is left that could answer.
    fn shortfall(&mut self, budget: &Budget) -> Result<Conclusion> {
        let record = &mut self.records[Track::Main as usize];
        let Some((mut conclusion, _)) = record.furthest_lead.take() else {
            return record.undecided.take().ok_or_else(|| Error::internal("every check ended without a result"));
        };
        conclusion.effort.looks_infinite = record.looks_infinite;
        // An interruption may have stopped another search that would have settled the question.
        if let Err(Halt::Limit(Limit::Interrupted)) = budget.check_time() {
            conclusion.finding = Finding::Inconclusive(Limit::Interrupted);
        }
        Ok(conclusion)
    }
}

impl Portfolio {
    /// The check of one property by every method that the approach allows.
    pub fn new(model: &Model, property: &Property, approach: Approach, budget: &Budget) -> Self {
        let mut portfolio = Self { lead_speaks_for_all: !model.in_plane, ..Self::of(property.name(), Vec::new()) };
        // Setting a method up takes arithmetic too.
        match budget.for_last_look().enforce(|| Ok(entrants(model, property, approach, !budget.options.no_reduction))) {
            Ok(entrants) => portfolio.entrants = entrants,
            Err(limit) => {
                portfolio.records[Track::Main as usize].add_undecided(Conclusion::stopped(limit, Scope::Exact))
            }
        }
        portfolio
    }

    /// Runs until the verdict, or until about `work` transitions have been generated in all.
    pub fn run_for(&mut self, work: u64, budget: &Budget) -> Result<Option<Conclusion>> {
        while self.work() < work {
            if let Some(Ok(conclusion) | Err(conclusion)) = self.advance(budget)? {
                self.entrants.clear();
                return Ok(Some(conclusion));
            }
        }
        Ok(None)
    }

    pub fn run(mut self, budget: &Budget) -> Result<Conclusion> {
        self.run_for(u64::MAX, budget)?.ok_or_else(|| Error::internal("a search ran out of work"))
    }
}
