//! Follows a real execution through the stored states of a search.
//!
//! Several states may stand for the same robots, so it keeps all that do. Only when none is left is there a mismatch.

use std::rc::Rc;

use fxhash::FxHashMap;

use super::mismatch::Mismatch;
use super::offers::{Casting, Offer, Offers};
use super::player::{Fall, Turn};
use super::{Break, Examination, Follow, Hearing, Mapping};
use crate::budget::{Budget, Halt};
use crate::evidence::trace::Step;
use crate::geometry::Order;
use crate::methods::refute::Prices;
use crate::model::{Condition, Goal, Model, Moment, Property, RobotSet};
use crate::search::explore::Explorer;
use crate::search::space::{Excerpt, Question};

/// Probabilities are compared as floats.
const ROUNDING: f64 = 1e-9;
/// The work of listing a transition, and one that is tested for a safety property too.
const TRANSITION_COST: u64 = 4;
const TESTED_TRANSITION_COST: u64 = 8;
/// One tower pattern can have most of a search's transitions. A step may list one for each so much of the allowance.
const WORK_FOR_A_LISTED_TRANSITION: u64 = 64;

/// A stored state that stands for the real robots, and the robot in each of its slots.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    state: u32,
    seats: Order,
}

/// One way in which the argument goes on, and the states that it can have come to.
#[derive(PartialEq)]
struct Strand<I> {
    image: I,
    fits: Vec<Fit>,
}

/// A real turn, with the images after each fall of its coins.
struct Mapped<'a, I> {
    turn: &'a Turn,
    images: Vec<Vec<I>>,
}

pub struct Follower<'a, M: Mapping> {
    explorer: &'a Explorer,
    model: &'a Model,
    is_complete: bool,
    allowance: u64,
    mapping: &'a M,
    budget: &'a Budget,
    listed: FxHashMap<(u32, Option<Excerpt>), Option<Rc<Offers>>>,
    strands: Vec<Strand<M::Image>>,
    /// What the mapping takes for one state, at the present robots.
    cost_of_seats: u64,
    has_ended: bool,
    work: u64,
}

impl<'a, M: Mapping> Follower<'a, M> {
    pub fn new(examination: &Examination<'a>, mapping: &'a M, budget: &'a Budget) -> Self {
        let &Examination { explorer, is_complete, hearing: Hearing { model, allowance, .. } } = examination;
        let (listed, strands) = (FxHashMap::default(), Vec::new());
        Self {
            explorer,
            model,
            is_complete,
            allowance,
            mapping,
            budget,
            listed,
            strands,
            cost_of_seats: 1,
            has_ended: false,
            work: 0,
        }
    }

    fn question(&self) -> &'a Question {
        &self.explorer.space.rules().question
    }

    /// Goes on with these strands, less the states that are wrong to call the `real` robots a goal.
    fn arrive(&mut self, mut strands: Vec<Strand<M::Image>>, real: &Moment) -> Result<(), Break> {
        let question = self.question();
        let reads_goal = matches!(question, Question::Liveness { .. } | Question::Safety(Property(Condition::Closure)));
        self.has_ended = false;
        for strand in &mut strands {
            let mut kept = Vec::new();
            for &fit in &strand.fits {
                let offers = self.offers(fit.state, &strand.image, 0)?;
                let is_goal = reads_goal && offers.is_some_and(|offers| offers.facts.is_goal);
                self.work += Prices::of(real.points()).goal(&self.model.goal);
                if !is_goal || self.model.is_goal(real)? {
                    self.has_ended |= is_goal && question.ends_at_goal();
                    kept.push(fit);
                }
            }
            if kept.is_empty() {
                let mismatch = Mismatch::new("the search takes for the goal what is none");
                return Err(Break::Mismatch(mismatch.note(format!("its state: {}", self.describe(strand.fits[0])))));
            }
            strand.fits = kept;
        }
        self.strands = strands;
        Ok(())
    }

    /// The transitions of a state of this image, among them all that activate so many `robots`.
    /// `None` if they are too many to list, and the execution can go on without them.
    fn offers(&mut self, state: u32, image: &M::Image, robots: usize) -> Result<Option<Rc<Offers>>, Break> {
        let most = (self.allowance / WORK_FOR_A_LISTED_TRANSITION) as usize;
        let excerpt = self.mapping.only_state(image).map(|_| Excerpt { robots, most });
        if let Some(known) = self.listed.get(&(state, excerpt)) {
            return Ok(known.clone());
        }
        if state as usize >= self.explorer.graph.expanded && !self.is_complete {
            return Err(Break::OutOfReach);
        }
        let offers = match Offers::of(self.explorer, state, excerpt, self.budget) {
            // A search need not ask a script's goal about every state, so the goal may fail on some.
            Err(Halt::Failed(_)) if matches!(self.model.goal, Goal::Own(_)) => return Err(Break::OutOfReach),
            listed => listed?.map(Rc::new),
        };
        let cost = if self.question().step_test().is_some() { TESTED_TRANSITION_COST } else { TRANSITION_COST };
        self.work += cost * (1 + offers.as_ref().map_or(most, |offers| offers.len()) as u64);
        Ok(self.listed.entry((state, excerpt)).or_insert(offers).clone())
    }

    /// Goes past a step whose transitions were not listed. All that is checked is that it leads to a stored state.
    fn past_unlisted(&mut self, image: M::Image, real: &Moment) -> Result<Strand<M::Image>, Break> {
        let state = self.mapping.only_state(&image).and_then(|key| self.explorer.graph.states.find(key));
        let anyone = vec![RobotSet::first(real.len()); real.len()];
        match state.and_then(|state| self.fit(state, &image, real, &anyone)) {
            Some(fit) => Ok(Strand { image, fits: vec![fit] }),
            None => Err(Break::Mismatch(Mismatch::new("a real step leads to no state of the search"))),
        }
    }

    /// A strand for each image after the first fall.
    fn continued(
        &mut self,
        strand: &Strand<M::Image>,
        before: &Moment,
        turn: &Turn,
    ) -> Result<Vec<Strand<M::Image>>, Break> {
        let Fall { step, after, .. } = &turn.falls[0];
        let images = turn.falls.iter().map(|fall| self.mapping.after(&strand.image, before, &fall.step, &fall.after));
        let mut mapped = Mapped { turn, images: images.collect() };
        let mut reached: Vec<Vec<Fit>> = vec![Vec::new(); mapped.images[0].len()];
        if reached.is_empty() {
            return Ok(Vec::new());
        }
        // A search may take a show that changes no light together with its look.
        let may_be_merged = matches!(step, Step::Show(_)) && before.configuration == after.configuration;
        for &fit in &strand.fits {
            let Some(offers) = self.offers(fit.state, &strand.image, step.moves().len())? else {
                let images = mapped.images.swap_remove(0).into_iter();
                return images.map(|image| self.past_unlisted(image, after)).collect();
            };
            let casting = Casting::new(step, fit.seats, offers.facts.twins, after.len());
            self.work += 1 + offers.len() as u64 / 16;
            for action in offers.actions(&casting, self.mapping.names_active_robots(&strand.image)) {
                self.budget.check_time()?;
                if (action.len() * turn.falls.len()) as u64 * self.cost_of_seats > self.allowance {
                    return Err(Break::OutOfReach);
                }
                let fits = self.matched(action, &casting, &mapped).unwrap_or_default();
                reached.iter_mut().zip(fits).for_each(|(reached, fits)| reached.extend(fits));
            }
            for (reached, image) in reached.iter_mut().zip(&mapped.images[0]).filter(|_| may_be_merged) {
                reached.extend(self.fit(fit.state, image, after, &casting.candidates(Order::IDENTITY)));
            }
        }
        if reached.iter().any(Vec::is_empty) {
            return Err(Break::Mismatch(self.no_transition(strand, turn)?));
        }
        let strand = |(image, mut fits): (M::Image, Vec<Fit>)| {
            fits.sort_unstable();
            fits.dedup();
            Strand { image, fits }
        };
        Ok(mapped.images.swap_remove(0).into_iter().zip(reached).map(strand).collect())
    }

    /// For each image after the first fall, where the action leads. `None` unless it is the real turn: each real fall
    /// must be among its outcomes, and no outcome may be likelier than the real falls that it has. A proof with
    /// probability 1 counts on every outcome, so one that real coins never give is as wrong as one that is missing.
    fn matched(&mut self, action: &[Offer], casting: &Casting, real: &Mapped<'_, M::Image>) -> Option<Vec<Vec<Fit>>> {
        let Mapped { turn, images } = real;
        let knows_every_fall = turn.has_every_fall && images.iter().all(|images| !images.is_empty());
        let (mut is_found, mut reached) = (vec![false; images.len()], vec![Vec::new(); images[0].len()]);
        for outcome in action.chunk_by(|a, b| a.branch.outcome == b.branch.outcome) {
            let mut real_probability = None;
            for (index, fall) in turn.falls.iter().enumerate() {
                let fits = images[index].iter().map(|image| self.fits(outcome, casting, image, &fall.after));
                let fits: Vec<Vec<Fit>> = fits.collect();
                if fits.iter().any(Vec::is_empty) {
                    continue;
                }
                is_found[index] = true;
                *real_probability.get_or_insert(0.0) += fall.probability;
                if index == 0 {
                    reached.iter_mut().zip(fits).for_each(|(reached, fits)| reached.extend(fits));
                }
            }
            if knows_every_fall && real_probability.is_none_or(|real| real + ROUNDING < outcome[0].branch.probability) {
                return None;
            }
        }
        is_found.into_iter().all(|is_found| is_found).then_some(reached)
    }

    fn fits(&mut self, outcome: &[Offer], casting: &Casting, image: &M::Image, real: &Moment) -> Vec<Fit> {
        outcome
            .iter()
            .filter_map(|offer| self.fit(offer.next?, image, real, &casting.candidates(offer.order)))
            .collect()
    }

    fn fit(&mut self, state: u32, image: &M::Image, real: &Moment, candidates: &[RobotSet]) -> Option<Fit> {
        self.work += self.cost_of_seats;
        Some(Fit { state, seats: self.mapping.seats(self.explorer.key(state), image, real, candidates)? })
    }

    fn describe(&self, Fit { state, seats }: Fit) -> String {
        let key = self.explorer.key(state);
        let example = self.explorer.space.example(key);
        self.mapping.describe(key, &example.reordered((0..example.len()).map(|robot| seats.destination(robot))))
    }

    fn no_transition(&mut self, strand: &Strand<M::Image>, turn: &Turn) -> Result<Mismatch, Break> {
        let (fit, Fall { step, after, .. }) = (strand.fits[0], &turn.falls[0]);
        let offers = self.offers(fit.state, &strand.image, step.moves().len())?.ok_or(Break::OutOfReach)?;
        let casting = Casting::new(step, fit.seats, offers.facts.twins, after.len());
        let describe = |offer: &Offer| match offer.next {
            Some(state) => self.describe(Fit { state, seats: casting.seats.then(offer.order, after.len()) }),
            None => "a state that was never stored".into(),
        };
        let actions = offers.actions(&casting, self.mapping.names_active_robots(&strand.image));
        Ok(Mismatch::of_step(turn, self.describe(fit), actions, describe))
    }
}

impl<M: Mapping> Follow for Follower<'_, M> {
    fn begin(&mut self, start: &Moment) -> Result<(), Break> {
        let (graph, image, mut key) = (&self.explorer.graph, self.mapping.of_start(start), Vec::new());
        let anyone = vec![RobotSet::first(start.len()); start.len()];
        self.cost_of_seats = self.mapping.cost_of_seats(Prices::of(start.points()));
        self.explorer.space.locate(start.configuration.clone(), &mut key, self.budget)?;
        // A space need only locate the starts that it lists. It may have this one with its robots in another order.
        let others = (0..graph.states.len() as u32).take_while(|_| self.is_complete);
        let mut starts =
            graph.states.find(&key).into_iter().chain(others).filter(|&state| graph.is_start(state as usize));
        let (mapping, mut tried) = (self.mapping, 0);
        let fit = starts.find_map(|state| {
            tried += 1;
            Some(Fit { state, seats: mapping.seats(graph.states.key(state), &image, start, &anyone)? })
        });
        self.work += tried * self.cost_of_seats;
        match fit {
            Some(fit) => self.arrive(vec![Strand { image, fits: vec![fit] }], start),
            None if self.is_complete => Err(Break::Mismatch(Mismatch::new("a real start is no start of the search"))),
            None => Err(Break::OutOfReach),
        }
    }

    fn follow(&mut self, before: &Moment, turn: &Turn) -> Result<(), Break> {
        let prices = Prices::of(before.points());
        self.cost_of_seats = self.mapping.cost_of_seats(prices);
        let mut strands = Vec::new();
        for strand in std::mem::take(&mut self.strands) {
            self.work += turn.falls.len() as u64 * 4 * prices.form();
            for next in self.continued(&strand, before, turn)? {
                if !strands.contains(&next) {
                    strands.push(next);
                }
            }
        }
        let Fall { after, .. } = &turn.falls[0];
        if let Some(property) = self.question().step_test() {
            self.work += prices.test(property, &self.model.goal);
            if property.is_broken_by(self.model, before, after)? {
                return Err(Break::Mismatch(Mismatch::new(format!("a real step breaks {property}"))));
            }
        }
        self.arrive(strands, after)
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn work(&self) -> u64 {
        self.work
    }
}
