//! The commonest counterexample: robots that can be kept where they are for ever. It takes no search.

use super::walk::Walk;
use crate::error::Result;
use crate::evidence::trace::{Counterexample, Move, RobotNumber, Step};
use crate::model::{Fairness, Lottery, RobotSet, Role};
use crate::search::witness::Witness;

impl Walk<'_> {
    /// The robots that have decided, and that can be activated to no effect whatever their coins.
    fn resting(&self, minds_colors: bool) -> RobotSet {
        let can_rest = |&robot: &usize| {
            let (at, color) = (&self.now[robot].at, self.now[robot].color);
            let keeps = |new: Option<_>| !minds_colors || new.is_none_or(|new| new == color);
            let rests = |lottery: &Lottery| {
                lottery.iter().all(|toss| toss.targets.iter().any(|target| target.at == *at && keeps(target.color)))
            };
            self.decisions[robot].as_ref().is_some_and(|decision| decision.lotteries.iter().any(rests))
        };
        self.now.with_role(Role::Correct).iter().filter(can_rest).collect()
    }

    /// The robots to crash so that a fair loop can activate only `resting` ones, if there are crashes enough.
    fn to_crash(&self, resting: RobotSet) -> Option<RobotSet> {
        let is_unfair = self.task.model.scheduler.fairness() == Fairness::SomeCorrectRobot;
        let restless = if is_unfair { RobotSet::EMPTY } else { self.now.with_role(Role::Correct) - resting };
        let applies = self.task.property.is_liveness() && self.now.is_idle() && !resting.is_empty();
        (applies && restless.len() <= self.crashes_left()).then_some(restless)
    }

    /// The walk with the crashes after which no robot need move, if that is off the goal.
    pub fn stalled(&self) -> Result<Option<Self>> {
        let Some(crashing) = self.to_crash(self.resting(true)).or_else(|| self.to_crash(self.resting(false))) else {
            return Ok(None);
        };
        let mut after = self.now.clone();
        crashing.iter().for_each(|robot| after.crash(robot));
        if self.task.model.is_goal(&after)? {
            return Ok(None);
        }
        let mut walk = self.clone();
        crashing.iter().for_each(|robot| walk.take(Step::Crash(RobotNumber::of(robot))));
        Ok(Some(walk))
    }

    /// This walk followed by a loop in which nothing changes, if that replays. Lights that keep changing
    /// need a search, and so does the strategy that goes with coins.
    pub fn standstill(&self) -> Option<Counterexample> {
        let (model, mut trace) = (&self.task.model, self.trace.clone());
        let resting = self.resting(true);
        self.to_crash(resting).filter(|crashing| crashing.is_empty() && !model.algorithm.is_randomised())?;
        let active = resting | self.now.with_role(Role::Byzantine);
        let stay = |robot: usize| {
            let (at, color) = (&self.now[robot].at, self.now[robot].color);
            Move::new(robot, at.clone(), at.clone(), model.has_lights().then_some(color))
        };
        trace.loop_from = Some(trace.steps.len());
        if model.scheduler.is_centralized() || model.scheduler.is_asynchronous() {
            for &robot in self.queue.iter().filter(|&&robot| active.contains(robot)) {
                let looks = model.scheduler.is_asynchronous() && resting.contains(robot);
                let kind = if looks { Step::Looks } else { Step::Activation };
                trace.steps.push(kind(vec![stay(robot)]));
                trace.steps.extend((looks && model.has_shows()).then_some(Step::Show(RobotNumber::of(robot))));
            }
        } else {
            trace.steps.push(Step::Activation(active.iter().map(stay).collect()));
        }
        self.task.replayed(Witness { trace, strategy: None }).ok()
    }
}
