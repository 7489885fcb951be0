//! Follows real executions through the steps of a survey, for the cross-examination.

use itertools::Itertools;

use super::claims::RealStep;
use super::readings::After;
use super::seating::Real;
use super::wording::Seated;
use crate::certify::distances::Survey;
use crate::evidence::holds::{Action, Successor};
use crate::geometry::{Order, Point};
use crate::methods::examination::{Break, Casting, Fall, Follow, Mismatch, Turn};
use crate::methods::refute::Prices;
use crate::model::{Moment, RobotSet};

/// A state that stands for the real robots.
struct Fit {
    state: u32,
    /// The robot in each slot.
    seats: Order,
    /// The real point of each place.
    points: Vec<Point>,
}

/// A state has all the steps of any robots that it stands for, so it is enough to follow one.
pub(super) struct Follower<'a> {
    survey: &'a Survey,
    fit: Fit,
    /// By robot, that of its last look.
    targets: Vec<Point>,
    /// What the checker would wrongly conclude of a step that was matched.
    misreading: Option<String>,
    work: u64,
}

impl<'a> Follower<'a> {
    pub fn new(survey: &'a Survey) -> Self {
        Self {
            survey,
            fit: Fit { state: 0, seats: Order::IDENTITY, points: Vec::new() },
            targets: Vec::new(),
            misreading: None,
            work: 0,
        }
    }

    fn fit(&self, state: u32, seats: Order, loose: RobotSet, real: &Real<'_>) -> Option<Fit> {
        let pattern = &self.survey.states[state as usize];
        let seats = if loose.is_empty() { seats } else { real.reseated(pattern, seats, loose)? };
        Some(Fit { state, seats, points: real.points(pattern, seats)? })
    }

    fn targets_after(&self, fall: &Fall) -> Vec<Point> {
        let mut targets = self.targets.clone();
        fall.step.moves().iter().for_each(|moved| targets[moved.robot.index()] = moved.target.clone());
        targets
    }

    /// The first of the successors that is this real fall.
    fn successor(&mut self, among: &[Successor], seats: Order, before: &Moment, fall: &Fall) -> Option<Fit> {
        let (survey, targets, valence) = (self.survey, self.targets_after(fall), fall.after.towers().valence());
        let real = Real { moment: &fall.after, targets: &targets };
        let step =
            RealStep { model: &survey.system.model, before, moves: fall.step.moves(), seats, points: &self.fit.points };
        let (prices, mut work) = (Prices::of(fall.after.points()), 0);
        let has_valence = |next: &&Successor| {
            survey.states[next.state as usize].robots.last().is_some_and(|last| usize::from(last.at) + 1 == valence)
        };
        let fit = among.iter().filter(has_valence).find_map(|next| {
            let shift = next.shift.as_deref()?;
            let loose = shift.loose.iter().map(|slot| seats.source(slot)).collect();
            work += before.len() as u64;
            let fit = self.fit(next.state, seats.then(next.order, before.len()), loose, &real)?;
            work += prices.form() * (1 + step.moves.len() as u64);
            step.bears_out(shift, &fit.points).then_some((fit, shift))
        });
        let misreading = fit.as_ref().and_then(|(fit, shift)| {
            work += 8 * prices.form();
            step.misreading(
                shift,
                &survey.states[self.fit.state as usize],
                &After { moment: &fall.after, points: &fit.points },
            )
        });
        self.misreading = self.misreading.take().or(misreading);
        self.work += work + among.len() as u64 / 16;
        fit.map(|(fit, _)| fit)
    }

    /// Where the action leads on the first fall, if it is the real turn. Each real fall must be among its outcomes. A
    /// proof counts on lucky outcomes, so each must also be one that real coins give.
    fn matched(&mut self, action: &Action, seats: Order, before: &Moment, turn: &Turn) -> Option<Fit> {
        let (mut is_real, mut first) = (vec![!turn.has_every_fall; action.outcomes.len()], None);
        for fall in &turn.falls {
            let fits = action
                .outcomes
                .iter()
                .map(|outcome| self.successor(&outcome.successors, seats, before, fall))
                .collect_vec();
            is_real.iter_mut().zip(&fits).for_each(|(is_real, fit)| *is_real |= fit.is_some());
            let fit = fits.into_iter().flatten().next()?;
            first.get_or_insert(fit);
        }
        first.filter(|_| is_real.iter().all(|&is_real| is_real))
    }

    fn arrive(&mut self, fit: Fit, real: &Moment) -> Result<(), Break> {
        self.fit = fit;
        let model = &self.survey.system.model;
        self.work += Prices::of(real.points()).goal(&model.goal);
        if self.survey.steps[self.fit.state as usize].is_goal && !model.is_goal(real)? {
            return Err(self.mismatch("the search takes for the goal what is none"));
        }
        Ok(())
    }

    fn mismatch(&self, cause: &str) -> Break {
        let is_asynchronous = self.survey.system.model.scheduler.is_asynchronous();
        let seated =
            Seated { state: &self.survey.states[self.fit.state as usize], seats: self.fit.seats, is_asynchronous };
        Break::Mismatch(Mismatch::new(cause).note(format!("the search's state: the towers {}", seated.towers())))
    }
}

impl Follow for Follower<'_> {
    fn begin(&mut self, start: &Moment) -> Result<(), Break> {
        self.targets = start.points().cloned().collect();
        let (real, everyone) = (Real { moment: start, targets: &self.targets }, RobotSet::first(start.len()));
        let fit = (0..self.survey.starts as u32).find_map(|state| self.fit(state, Order::IDENTITY, everyone, &real));
        self.work += self.survey.starts as u64;
        self.arrive(fit.ok_or_else(|| Break::Mismatch(Mismatch::new("a real start is no start of the search")))?, start)
    }

    fn follow(&mut self, before: &Moment, turn: &Turn) -> Result<(), Break> {
        let (system, steps) = (&self.survey.system, &self.survey.steps[self.fit.state as usize]);
        let fall @ Fall { step, after, .. } = &turn.falls[0];
        if let Some(property) = system.claim.safety() {
            self.work += Prices::of(before.points()).test(property, &system.model.goal);
            if property.is_broken_by(&system.model, before, after)? {
                return Err(self.mismatch(&format!("a real step breaks {property}")));
            }
        }
        let casting = Casting::new(step, self.fit.seats, steps.twins, before.len());
        let mut actions = steps.actions.iter().filter(|action| action.served == casting.active);
        let fit = actions.find_map(|action| self.matched(action, casting.seats, before, turn));
        if let Some(what) = self.misreading.take() {
            return Err(self.mismatch(&format!("a real step does not do to {what} what the search takes it to")));
        }
        self.targets = self.targets_after(fall);
        self.arrive(fit.ok_or_else(|| self.mismatch("a real step is no transition of the search"))?, after)
    }

    fn has_ended(&self) -> bool {
        self.survey.steps[self.fit.state as usize].is_goal && self.survey.system.claim.ends_at_goal()
    }

    fn work(&self) -> u64 {
        self.work
    }
}
