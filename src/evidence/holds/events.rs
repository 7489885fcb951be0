//! The steps besides activations: asynchronous events, crashes, and the passing from one phase to the next.

use itertools::Itertools;
use smallvec::smallvec;

use super::coins::Fall;
use super::state::{Counters, RobotState, Robots};
use super::step_list::{Action, Outcome};
use super::steps::{Event, Origin, Stepper};
use crate::budget::Halt;
use crate::geometry::Number;
use crate::model::{Pauses, RobotSet, Role};

impl Stepper<'_> {
    pub fn add_events(&mut self, origin: &mut Origin<'_>) -> Result<(), Halt> {
        let (model, robots) = (&self.system.model, &origin.state.robots);
        for index in (origin.steps.live - origin.steps.twins).iter() {
            let robot = robots[index];
            if robot.role == Role::Byzantine {
                let jumps = self.jumps(robots, false)?;
                let jumped = jumps[0][0].picks.iter().map(|to| RobotState { at: to.stop, color: to.color, ..robot });
                self.add_change(origin, Event::Activation(RobotSet::only(index)), index, jumped, None)?;
            } else if let Some(color) = robot.unshown {
                self.add_change(
                    origin,
                    Event::ShowOrAdvance,
                    index,
                    [RobotState { color, unshown: None, ..robot }],
                    None,
                )?;
            } else if let Some(stop) = robot.stop {
                let on_the_way = self.scene.pauses(robots, index, stop)?;
                let ends = if robot.is_cut { on_the_way.clone() } else { vec![stop] };
                let paused = on_the_way
                    .into_iter()
                    .filter(|_| model.pauses != Pauses::Nowhere)
                    .map(|at| RobotState { at, ..robot });
                let advanced =
                    paused.chain(ends.into_iter().map(|at| RobotState { at, stop: None, is_cut: false, ..robot }));
                self.add_change(origin, Event::ShowOrAdvance, index, advanced, None)?;
            }
        }
        let idle = origin.steps.correct.iter().filter(|&robot| robots[robot].is_idle()).collect();
        let (active_sets, moment) = (self.active_sets(idle, &origin.steps), origin.moment.clone());
        for reading in model.readings(&moment).take_while(|_| !active_sets.is_empty()) {
            let seen: Robots = robots
                .iter()
                .zip(reading.iter())
                .map(|(robot, read)| RobotState { color: read.color, ..*robot })
                .collect();
            active_sets.iter().try_for_each(|&active| self.add_activation(origin, &seen, active))?;
        }
        Ok(())
    }

    pub fn add_crashes(&mut self, origin: &mut Origin<'_>) -> Result<(), Halt> {
        let robots = &origin.state.robots;
        if robots.len() - origin.steps.live.len() >= self.system.model.crashes {
            return Ok(());
        }
        for index in (origin.steps.correct - origin.steps.twins).iter() {
            let RobotState { at, color, .. } = robots[index];
            let mut waits = origin.counters.waits.clone();
            waits.iter_mut().for_each(|waits| waits.forget(index));
            let crashed = RobotState { at, color, role: Role::Crashed, ..RobotState::default() };
            self.add_change(origin, Event::Crash, index, [crashed], Some(&Counters::new(waits, robots.len())))?;
        }
        Ok(())
    }

    /// Where an execution stays only for a time, no loop counts as fair.
    pub fn add_ways_on(&mut self, origin: &mut Origin<'_>) -> Result<(), Halt> {
        let robots = &origin.state.robots;
        let Some(forms) = self.scene.ways_on(robots) else { return Ok(()) };
        origin.steps.actions.iter_mut().for_each(|action| action.served = RobotSet::EMPTY);
        let successors = forms.iter().map(|form| self.successor(robots, &origin.counters, form, None)).try_collect()?;
        let outcomes = smallvec![Outcome { probability: Number::ONE, successors }];
        origin.steps.actions.push(Action { served: RobotSet::EMPTY, takes_time: false, outcomes });
        Ok(())
    }

    /// An action without coins, in which the adversary picks what becomes of one robot.
    fn add_change(
        &mut self,
        origin: &mut Origin<'_>,
        event: Event,
        robot: usize,
        results: impl IntoIterator<Item = RobotState>,
        counters: Option<&Counters>,
    ) -> Result<(), Halt> {
        let changed = |result| {
            let mut robots = Robots::from_slice(&origin.state.robots);
            robots[robot] = result;
            robots
        };
        let fall =
            Fall { probability: Number::ONE, endings: results.into_iter().map(changed).collect(), shifts: Vec::new() };
        self.add_action(origin, event, &[fall], counters)
    }
}
