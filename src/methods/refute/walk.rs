//! One execution, with the adversary's choices drawn as it goes. It gets far deeper than a search can.

use super::Task;
use super::adversary::{Adversary, Detour, Way};
use super::cost::Prices;
use super::draw::Draw;
use super::stops::Stops;
use crate::error::Result;
use crate::evidence::trace::{Advance, Move, RobotNumber, Step, Trace};
use crate::geometry::{Number, Point};
use crate::model::{Color, Configuration, Decision, Model, Moment, Movement, Pending, RobotSet, Role, Towers, Waits};

/// A walk ends before its numbers get slow.
const MAX_BITS: u64 = 128;

#[derive(Clone)]
pub struct Walk<'a> {
    pub task: &'a Task,
    pub trace: Trace,
    pub now: Moment,
    /// Each with the robots among which it was made.
    pub detours: Vec<(Configuration, Detour)>,
    /// What each correct robot would decide now.
    pub decisions: Vec<Option<Decision>>,
    /// The branches of a script that the newest of those decisions take, in rising order.
    pub branches: Vec<usize>,
    /// The robots, from the one that has waited longest.
    pub queue: Vec<usize>,
    waits: Waits,
    pub work: u64,
}

impl<'a> Walk<'a> {
    pub fn new(task: &'a Task, start: &Configuration) -> Self {
        Self {
            task,
            trace: Trace::starting(start, task.model.has_lights()),
            now: start.clone().into(),
            detours: Vec::new(),
            decisions: Vec::new(),
            branches: Vec::new(),
            queue: (0..start.len()).collect(),
            waits: Waits::default(),
            work: 0,
        }
    }

    fn model(&self) -> &'a Model {
        &self.task.model
    }

    pub fn is_too_precise(&self) -> bool {
        self.now.points_and_stops().any(|point| point.x.bits().max(point.y.bits()) > MAX_BITS)
    }

    /// Asks the idle correct robots that have not decided on what they now see.
    pub fn decide(&mut self) -> Result<()> {
        let prices = Prices::of(self.now.points());
        self.decisions.resize(self.now.len(), None);
        self.branches.clear();
        for robot in self.now.with_role(Role::Correct).iter() {
            if self.now.pending(robot).is_some() || self.decisions[robot].is_some() {
                continue;
            }
            let twin = (0..robot).filter(|&twin| self.now[twin] == self.now[robot]);
            self.decisions[robot] = twin.filter_map(|twin| self.decisions[twin].clone()).next();
            if self.decisions[robot].is_none() {
                let (decision, trail) = self.model().decide_with_trail(&self.now, robot)?;
                self.work += prices.decision(&trail);
                self.decisions[robot] = Some(decision);
                self.branches.extend(trail.branches);
            }
        }
        let goal = &self.model().goal;
        self.work += 8 * self.now.len() as u64 + prices.goal(goal) + prices.test(&self.task.property, goal);
        self.branches.sort_unstable();
        self.branches.dedup();
        Ok(())
    }

    /// The step must be legal, but for `delta`.
    pub fn take(&mut self, step: Step) {
        let (model, active) = (self.model(), Move::robots(step.moves()));
        self.waits.record(model.scheduler, active, self.now.live()).ok();
        self.queue.sort_by_key(|&robot| active.contains(robot));
        let before = self.now.configuration.clone();
        step.apply(model, &mut self.now);
        if !self.now.iter().zip(before.iter()).all(|(now, then)| now.at == then.at && now.color == then.color) {
            self.decisions.clear();
        }
        self.trace.steps.push(step);
    }

    pub fn crashes_left(&self) -> usize {
        self.model().crashes - self.now.with_role(Role::Crashed).len()
    }

    /// A step for robots that have [decided](Self::decide). With `settles`, it finishes pending moves first.
    pub fn draw_step(&mut self, adversary: &Adversary, settles: bool, draw: &mut Draw) -> Result<Step> {
        let (scheduler, live) = (self.model().scheduler, self.now.live());
        let correct: Vec<usize> = self.now.with_role(Role::Correct).iter().collect();
        if self.crashes_left() > 0 && draw.one_in(3 * self.now.len()) {
            return Ok(Step::Crash(RobotNumber::of(*draw.among(&correct))));
        }
        let mut restless: Vec<usize> = match self.now.all_pending().next().filter(|_| settles) {
            Some((robot, _)) => vec![robot],
            None => live.iter().filter(|&robot| self.can_change(robot)).collect(),
        };
        if restless.is_empty() {
            restless = live.iter().collect();
        }
        let byzantine: Vec<usize> = self.now.with_role(Role::Byzantine).iter().collect();
        let jumps = !settles && !byzantine.is_empty() && draw.one_in(3);
        let robot = *draw.among(if jumps { &byzantine } else { &restless });
        if scheduler.is_asynchronous() {
            return self.draw_event(robot, adversary, settles, draw);
        }
        let mut active = match draw.below(8) {
            _ if scheduler.is_synchronous() => live,
            _ if scheduler.is_centralized() => RobotSet::only(robot),
            0 => live,
            1 | 2 => live.iter().filter(|&other| other == robot || draw.one_in(2)).collect(),
            _ => RobotSet::only(robot),
        };
        if self.waits.clone().record(scheduler, active, live).is_err() {
            active = self.queue.iter().copied().filter(|&robot| live.contains(robot)).take(1).collect();
        }
        Ok(Step::Activation(active.iter().map(|robot| self.draw_move(robot, adversary, draw)).collect()))
    }

    fn can_change(&self, robot: usize) -> bool {
        let (at, color) = (&self.now[robot].at, self.now[robot].color);
        let changes = |decision: &Decision| {
            decision.targets().any(|target| target.at != *at || target.color.is_some_and(|new| new != color))
        };
        self.now.pending(robot).is_some() || self.decisions[robot].as_ref().is_none_or(changes)
    }

    fn draw_event(&mut self, robot: usize, adversary: &Adversary, settles: bool, draw: &mut Draw) -> Result<Step> {
        let number = RobotNumber::of(robot);
        match self.now.pending(robot).cloned() {
            Some(Pending { color: Some(_), .. }) => Ok(Step::Show(number)),
            Some(Pending { stop, .. }) => {
                let kinds = if settles { &[] } else { &adversary.pauses[..] };
                let pause = self.draw_stop(robot, &stop, kinds, draw);
                let to = pause.as_ref().map_or(stop, |way| way.stop.clone());
                self.note(pause.map(Detour::Pause));
                Ok(Step::Advance(Advance { robot: number, to }))
            }
            None if self.now[robot].role == Role::Byzantine => {
                Ok(Step::Activation(vec![self.draw_move(robot, adversary, draw)]))
            }
            None => {
                let read = |other| *draw.among(&self.model().readable_colors(&self.now, other));
                let saw: Vec<Color> = (0..self.now.len()).map(read).collect();
                if self.now.iter().map(|robot| &robot.color).eq(&saw) {
                    return Ok(Step::Looks(vec![self.draw_move(robot, adversary, draw)]));
                }
                self.decisions[robot] = Some(self.model().decide(&self.now.recolored(&saw), robot)?);
                let moved = Move { saw, ..self.draw_move(robot, adversary, draw) };
                self.decisions[robot] = None;
                Ok(Step::Looks(vec![moved]))
            }
        }
    }

    fn draw_move(&mut self, robot: usize, adversary: &Adversary, draw: &mut Draw) -> Move {
        let model = self.model();
        let Some(decision) = self.decisions[robot].as_ref().filter(|_| self.now[robot].role == Role::Correct) else {
            let (to, color) = (self.draw_jump(robot, adversary, draw), draw.below(model.sensing.colors.into()));
            return Move::new(robot, to.clone(), to, model.has_lights().then_some(Color(color as u8)));
        };
        let lottery = draw.among(&decision.lotteries);
        let outcome = draw.among(lottery);
        let target = draw.among(&outcome.targets).clone();
        let color = model.has_lights().then(|| target.color.unwrap_or(self.now[robot].color));
        let mut cut = self.draw_stop(robot, &target.at, &adversary.cuts, draw);
        if !self.task.can_scale() {
            let is_legal = |way: &Way| model.movement.allows_in_plane(&way.from, &way.to, &way.stop);
            cut = cut.map(|way| if is_legal(&way) { way } else { earliest(model, way) }).filter(is_legal);
        }
        let stop = cut.as_ref().map_or(&target.at, |way| &way.stop).clone();
        self.note(cut.map(Detour::Cut));
        Move::new(robot, target.at, stop, color)
    }

    fn draw_stop(&mut self, robot: usize, to: &Point, kinds: &[Stops], draw: &mut Draw) -> Option<Way> {
        let from = &self.now[robot].at;
        (!kinds.is_empty() && from != to && !draw.one_in(3)).then_some(())?;
        let (kind, occupied) = (draw.among(kinds), self.now.towers().locations().collect::<Vec<_>>());
        self.work += Prices::of(self.now.points()).arithmetic(kind.operations(occupied.len()));
        let stops = kind.on(from, to, &occupied);
        (!stops.is_empty()).then(|| Way { from: from.clone(), stop: draw.among(&stops).clone(), to: to.clone() })
    }

    fn draw_jump(&mut self, robot: usize, adversary: &Adversary, draw: &mut Draw) -> Point {
        let others = self.now.points().enumerate().filter(|&(other, _)| other != robot).map(|(_, at)| at);
        let mut others: Vec<&Point> = Towers::of(others).locations().collect();
        draw.shuffle(&mut others);
        let jumps = match others[..] {
            _ if adversary.jumps.is_empty() || draw.one_in(5) => Vec::new(),
            [a, b, ..] => draw.among(&adversary.jumps).from([a, b, others[others.len() - 1]], &others),
            _ => draw.among(&adversary.jumps).among(&others),
        };
        self.work += Prices::of(self.now.points()).arithmetic(200);
        if jumps.is_empty() {
            return draw.among(&self.now).at.clone();
        }
        let to = draw.among(&jumps).clone();
        self.note(Some(Detour::Jump(to.clone())));
        to
    }

    fn note(&mut self, detour: Option<Detour>) {
        self.detours.extend(detour.map(|detour| (self.now.configuration.clone(), detour)));
    }
}

/// The same move, cut after exactly `delta` if its length is rational, and otherwise just after.
fn earliest(model: &Model, way: Way) -> Way {
    let Movement::NonRigid { delta, .. } = &model.movement else { return way };
    let square = way.from.distance_squared(&way.to);
    let root = |whole: i64| Some(whole.isqrt()).filter(|root| root * root == whole);
    let exact = square.parts().and_then(|(top, bottom)| Some(Number::new(root(top)?, root(bottom)?)));
    let length = exact.unwrap_or_else(|| Number::new(((square.to_f64().sqrt() * 1000.0) as i64).max(1), 1000));
    Way { stop: &way.from + (&way.to - &way.from) * (delta / length), ..way }
}
