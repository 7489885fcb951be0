//! Lists every step from one state, and its activations in particular.

use std::sync::Arc;

use fxhash::FxHashMap;
use itertools::Itertools;
use smallvec::SmallVec;

use super::coins::{Activation, ActiveRobot, Fall};
use super::distances::{Chooser, Listing, Shift};
use super::format::{Claim, ProofKind};
use super::scene::{Form, Layout, Lotteries, Scene};
use super::state::{Counters, EpochPart, Place, RobotState, Robots, State, places_in_use};
use super::step_list::{Action, Outcome, StepList, Successor};
use super::system::{Numbering, System};
use crate::budget::{self, Halt};
use crate::model::{Color, Condition, Ending, Measure, Moment, Property, RobotSet, Role, certain};

type PlacesAndColors = SmallVec<[(Place, Color); 8]>;

/// Lists the steps of the states of one layout.
pub(super) struct Stepper<'a> {
    pub system: &'a System,
    pub scene: Box<dyn Scene + 'a>,
    numbering: Numbering<'a>,
    /// By what is seen, and by the robot that looks.
    decisions: FxHashMap<(PlacesAndColors, usize), Lotteries>,
    next: State,
}

/// The state whose steps are being listed.
pub(super) struct Origin<'a> {
    pub state: &'a State,
    pub counters: Counters,
    pub moment: Moment,
    /// The property that each step must keep, if one from here could break it.
    judged: Option<&'a Property>,
    pub steps: StepList,
    /// If the proof follows distances.
    listing: Option<Listing<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    Activation(RobotSet),
    ShowOrAdvance,
    Crash,
}

impl<'a> Stepper<'a> {
    pub fn new(system: &'a System, layout: &Layout, numbering: Numbering<'a>) -> Self {
        Self { system, scene: system.scene(layout), numbering, decisions: FxHashMap::default(), next: State::default() }
    }

    /// It fails if a step breaks the claim's safety property, unless the step has a shift that says so.
    pub fn steps(&mut self, state: &State) -> Result<StepList, Halt> {
        let System { model, claim, basis, .. } = self.system;
        let (counters, moment) = (state.counters(), self.scene.moment(&state.robots));
        let is_closure = |property: &Property| matches!(property.0, Condition::Closure);
        let is_goal = claim.safety().is_none_or(is_closure) && self.scene.is_goal(model, &moment)?;
        let steps = StepList {
            actions: Vec::new(),
            is_goal,
            live: state.live(),
            correct: state.with_role(Role::Correct),
            twins: self.twins(&state.robots, &counters),
        };
        if is_goal && claim.ends_at_goal() {
            return Ok(steps);
        }
        let judged = claim.safety().filter(|property| is_goal || !is_closure(property));
        // A step property needs to know where each robot ends.
        let may_blur = model.scheduler.bound.is_none()
            && !model.scheduler.is_asynchronous()
            && claim.safety().is_none_or(is_closure);
        let listing = (basis.method == ProofKind::TowerDistances).then(|| Listing::new(model, &state.robots, may_blur));
        let mut origin = Origin { state, counters, moment, judged, steps, listing };
        if model.scheduler.is_asynchronous() {
            self.add_events(&mut origin)?;
        } else {
            for active in self.active_sets(origin.steps.live, &origin.steps) {
                self.add_activation(&mut origin, &state.robots, active)?;
            }
        }
        self.add_crashes(&mut origin)?;
        self.add_ways_on(&mut origin)?;
        Ok(origin.steps)
    }

    fn twins(&self, robots: &[RobotState], counters: &Counters) -> RobotSet {
        let is_alone = |robot: &RobotState| robots.iter().filter(|other| other.at == robot.at).count() == 1;
        let are_alike = |a: &RobotState, b: &RobotState| {
            // Two towers of one robot each can swap places too, since they are nowhere in particular.
            let may_swap_places = self.system.basis.method == ProofKind::TowerPatterns && is_alone(a) && is_alone(b);
            a == b || (may_swap_places && *a == RobotState { at: a.at, ..*b })
        };
        let is_twin =
            |&robot: &usize| are_alike(&robots[robot - 1], &robots[robot]) && counters.treat_alike(robot - 1, robot);
        (1..robots.len()).filter(is_twin).collect()
    }

    /// The sets of these robots that the scheduler can activate, leaving its bound aside.
    pub fn active_sets(&self, among: RobotSet, steps: &StepList) -> Vec<RobotSet> {
        let scheduler = self.system.model.scheduler;
        let mut sets = vec![if scheduler.is_synchronous() { among } else { RobotSet::EMPTY }];
        for robot in among.iter().filter(|_| !scheduler.is_synchronous()) {
            for index in 0..sets.len() {
                let is_in_turn = !steps.twins.contains(robot) || sets[index].contains(robot - 1);
                let larger = sets[index] | RobotSet::only(robot);
                // Apart from full synchrony, a scheduler that allows a set allows its parts.
                sets.extend((is_in_turn && scheduler.allows(larger, steps.live)).then_some(larger));
            }
        }
        sets.retain(|&active| scheduler.allows(active, steps.live));
        sets
    }

    /// The active robots see the others as they are in `seen`.
    pub fn add_activation(
        &mut self,
        origin: &mut Origin<'_>,
        seen: &[RobotState],
        active: RobotSet,
    ) -> Result<(), Halt> {
        let System { model, claim, basis, .. } = self.system;
        let (robots, mut waits) = (&origin.state.robots, origin.counters.waits.clone());
        if waits.as_mut().is_some_and(|waits| waits.record(model.scheduler, active, origin.steps.live).is_err()) {
            return Ok(());
        }
        let counters = Counters::new(waits, robots.len());
        let correct = active & origin.steps.correct;
        if let Some(mut listing) = origin.listing.take() {
            let answers: Vec<_> = correct.iter().map(|robot| self.scene.courses(seen, robot)).try_collect()?;
            let jumps = [Chooser::jumps(model)];
            let choosers =
                correct.iter().zip(&answers).map(|(robot, answer)| Chooser { robot, lotteries: &answer.lotteries });
            let byzantine = (active - correct).iter().map(|robot| Chooser { robot, lotteries: &jumps });
            listing.each_action(&choosers.chain(byzantine).collect_vec(), &mut |falls| {
                self.add_action(origin, Event::Activation(active), falls, Some(&counters))
            })?;
            origin.listing = Some(listing);
            return Ok(());
        }
        let mut decided: SmallVec<[Lotteries; 4]> =
            correct.iter().map(|robot| self.decide(seen, robot)).try_collect()?;
        let has_coins = decided.iter().any(|lotteries| lotteries.iter().any(|lottery| lottery.len() > 1));

        // Some steps are judged by where each robot came from, so their robots keep their names.
        let is_own_step = matches!(claim, Claim::Holds(Property(Condition::OwnStep(_))));
        let keeps_names = model.scheduler.is_asynchronous() || basis.method == ProofKind::Pair || is_own_step;
        let mut activation = Activation { model, movers: SmallVec::new() };
        for robot in active.iter() {
            let is_peer = |earlier: &ActiveRobot| !keeps_names && counters.treat_alike(earlier.robot, robot);
            activation.movers.push(ActiveRobot {
                robot,
                lotteries: if correct.contains(robot) { decided.remove(0) } else { self.jumps(robots, has_coins)? },
                follows_twin: origin.steps.twins.contains(robot) && robots[robot - 1].at == robots[robot].at,
                peer: activation.movers.iter().rposition(is_peer),
            });
        }
        let has_odds = matches!(claim, Claim::UpperBound(_));
        activation.each_action(robots, has_odds, &mut |falls| {
            self.add_action(origin, Event::Activation(active), falls, Some(&counters))
        })
    }

    fn decide(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt> {
        let key = (seen.iter().map(|robot| (robot.at, robot.color)).collect(), robot);
        if let Some(known) = self.decisions.get(&key) {
            return Ok(known.clone());
        }
        let lotteries = self.scene.lotteries(seen, robot)?;
        self.decisions.insert(key, lotteries.clone());
        Ok(lotteries)
    }

    /// A Byzantine robot's jump is picked before the coins fall. Without coins, that is the same as after them.
    pub fn jumps(&mut self, robots: &[RobotState], has_coins: bool) -> Result<Lotteries, Halt> {
        let stops = self.scene.jumps(robots)?.into_iter().sorted_unstable().dedup();
        let arrivals = stops.flat_map(|stop| {
            (0..self.system.model.sensing.colors).map(move |color| Ending { stop, color: Color(color) })
        });
        Ok(if has_coins {
            arrivals.map(|arrival| certain(vec![arrival])).collect()
        } else {
            [certain(arrivals.collect())].into()
        })
    }

    /// `counters` are those after the step, if it changes them.
    pub fn add_action(
        &mut self,
        origin: &mut Origin<'_>,
        event: Event,
        falls: &[Fall],
        counters: Option<&Counters>,
    ) -> Result<(), Halt> {
        let (state, counters) = (origin.state, counters.unwrap_or(&origin.counters));
        let served = if let Event::Activation(active) = event { active } else { RobotSet::EMPTY };
        let counts_epochs = matches!(self.system.claim, Claim::UpperBound(Measure::Epochs));
        let mut outcomes = SmallVec::new();
        for fall in falls {
            let mut successors = SmallVec::new();
            for (index, after) in fall.endings.iter().enumerate() {
                budget::admit(32 * size_of::<Successor>())?;
                if self.system.basis.method != ProofKind::TowerDistances && self.may_break(origin, after, None)? {
                    return Err(self.system.claim.broken().into());
                }
                let mut after = Robots::from_slice(after);
                self.next.in_epoch = counts_epochs && follow_epoch(&mut after, served, state.in_epoch);
                for form in self.scene.forms(&state.robots, &after, counters)? {
                    let shift = self.shift(origin, &after, fall.shifts.get(index), &form)?;
                    successors.push(self.successor(&after, counters, &form, shift)?);
                }
            }
            outcomes.push(Outcome { probability: fall.probability.clone(), successors });
        }
        let takes_time =
            if counts_epochs { !state.in_epoch && !served.is_empty() } else { !matches!(event, Event::Crash) };
        origin.steps.actions.push(Action { served, takes_time, outcomes });
        Ok(())
    }

    fn may_break(&self, origin: &Origin<'_>, after: &[RobotState], shift: Option<&Shift>) -> Result<bool, Halt> {
        let Some(property) = origin.judged else { return Ok(false) };
        let (model, after) = (&self.system.model, self.scene.moment(after));
        Ok(match (&property.0, shift.and_then(|shift| shift.may_break(property, after.len()))) {
            (Condition::Closure, _) => !self.scene.is_goal(model, &after)?,
            (_, Some(may_break)) => may_break,
            (_, None) => self.scene.may_break(property, model, &origin.moment, &after)?,
        })
    }

    /// The step's shift, which says if it offends. Where the proof does not follow distances there is none.
    fn shift(
        &self,
        origin: &Origin<'_>,
        after: &[RobotState],
        moves: Option<&Shift>,
        form: &Form,
    ) -> Result<Option<Arc<Shift>>, Halt> {
        if self.system.basis.method != ProofKind::TowerDistances {
            return Ok(None);
        }
        let places = places_in_use(&origin.state.robots).len();
        let shift = moves.cloned().unwrap_or_default().renumbered(&form.listings[0], places);
        budget::admit(size_of::<Shift>() + size_of_val(&shift.legs[..]))?;
        Ok(Some(Arc::new(Shift { offends: self.may_break(origin, after, Some(&shift))?, ..shift })))
    }

    pub fn successor(
        &mut self,
        robots: &[RobotState],
        counters: &Counters,
        form: &Form,
        shift: Option<Arc<Shift>>,
    ) -> Result<Successor, Halt> {
        self.next.layout = form.layout;
        let order = self.next.arrange(robots, counters, &form.listings);
        Ok(Successor { state: (self.numbering)(&self.next)?, order, shrinks: form.shrinks, shift })
    }
}

/// Notes how far each robot has got after a step, and returns whether an epoch is then under way.
fn follow_epoch(robots: &mut [RobotState], served: RobotSet, was_in_epoch: bool) -> bool {
    for (index, robot) in robots.iter_mut().enumerate() {
        if served.contains(index) {
            robot.progress = robot.progress.max(EpochPart::Begun);
        }
        if robot.progress == EpochPart::Begun && robot.is_idle() {
            robot.progress = EpochPart::Done;
        }
    }
    let is_over = robots.iter().all(|robot| robot.role == Role::Crashed || robot.progress == EpochPart::Done);
    if is_over {
        robots.iter_mut().for_each(|robot| robot.progress = EpochPart::Waiting);
    }
    !is_over && (was_in_epoch || !served.is_empty())
}
