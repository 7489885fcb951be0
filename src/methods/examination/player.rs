//! A seeded adversary with the whole plane. It knows the model, and nothing of any abstraction.

use super::Break;
use super::look::{answer, draw_frame};
use super::start::{Families, draw_start, families};
use crate::evidence::trace::{Advance, Move, RobotNumber, Step};
use crate::geometry::{Number, Point, Similarity};
use crate::methods::refute::{Draw, Prices};
use crate::model::{Color, Configuration, Model, Moment, Movement, Pauses, RobotSet, Role, Waits};

const MAX_STEPS: usize = 40;
/// The coins of one step are followed in all the ways that they can fall, if there are no more than this.
const MAX_FALLS: usize = 32;
const SAMPLED_FALLS: usize = 4;
/// How much of its way a robot goes before a cut or a pause.
const PARTS: [(i64, i64); 8] = [(1, 2), (1, 4), (3, 4), (1, 3), (2, 3), (1, 64), (31, 32), (63, 64)];
/// The work of drawing a start and a step, beside their geometry.
const START_COST: u64 = 64;
const STEP_COST: u64 = 32;

/// One way for all the coins of a step to fall, with the adversary's picks after it.
pub struct Fall {
    pub step: Step,
    pub after: Moment,
    pub probability: f64,
}

/// One action of the adversary. The execution goes on with the first fall.
pub struct Turn {
    pub falls: Vec<Fall>,
    pub has_every_fall: bool,
}

/// The execution so far, for the message of a mismatch.
#[derive(Default)]
pub struct Record {
    pub start: Configuration,
    pub steps: Vec<Step>,
    /// The step that is being examined, once it is drawn, and the frame of each robot that looks in it.
    pub current: Option<Step>,
    pub frames: Vec<(usize, Similarity)>,
}

/// What a robot does if its coins fall one way.
struct Choice {
    moved: Move,
    probability: f64,
}

pub struct Player<'a> {
    model: &'a Model,
    draw: Draw,
    families: Families,
    pub now: Moment,
    waits: Waits,
    /// One move in so many is cut, and one advance in so many is a pause. Each execution has its own odds.
    odds_of_stopping: usize,
    /// The steps in a row that have changed nothing.
    idle_steps: usize,
    pub record: Record,
    pub work: u64,
}

impl<'a> Player<'a> {
    pub fn new(model: &'a Model, draw: Draw) -> Self {
        let (now, waits, record) = (Configuration::default().into(), Waits::default(), Record::default());
        Self { model, draw, families: families(), now, waits, odds_of_stopping: 1, idle_steps: 0, record, work: 0 }
    }

    pub fn begin(&mut self) -> Result<(), Break> {
        self.work += START_COST;
        let start = draw_start(self.model, &mut self.families, &mut self.draw).ok_or(Break::OutOfReach)?;
        self.work += 4 * Prices::of(start.points()).form();
        Point::check_one_field(start.points()).map_err(|_| Break::OutOfReach)?;
        (self.now, self.waits, self.idle_steps) = (start.clone().into(), Waits::default(), 0);
        self.odds_of_stopping = *self.draw.among(&[1, 2, 4]);
        self.record = Record { start, ..Record::default() };
        Ok(())
    }

    pub fn has_played_enough(&self) -> bool {
        self.record.steps.len() >= MAX_STEPS || self.idle_steps > 2 * self.model.robots
    }

    pub fn next_turn(&mut self) -> Result<Turn, Break> {
        self.work += STEP_COST;
        let may_crash = self.now.with_role(Role::Crashed).len() < self.model.crashes;
        let turn = if may_crash && self.draw.one_in(8) {
            let robot = self.one_of(self.now.with_role(Role::Correct));
            self.certain(Step::Crash(RobotNumber::of(robot)))
        } else if self.model.scheduler.is_asynchronous() {
            self.event()?
        } else {
            let active = self.active_set();
            self.activate(active, Step::Activation)?
        };
        self.record.current = Some(turn.falls[0].step.clone());
        Ok(turn)
    }

    pub fn take(&mut self, mut turn: Turn) {
        let Fall { step, after, .. } = turn.falls.swap_remove(0);
        self.idle_steps = if after == self.now { self.idle_steps + 1 } else { 0 };
        self.now = after;
        self.record.steps.push(step);
        self.record.current = None;
        self.record.frames.clear();
    }

    fn one_of(&mut self, robots: RobotSet) -> usize {
        *self.draw.among(&robots.iter().collect::<Vec<_>>())
    }

    /// Some of these robots, `first` among them.
    fn some_of(&mut self, robots: RobotSet, first: usize) -> RobotSet {
        let odds = *self.draw.among(&[1, 2, 2, self.model.robots]);
        robots.iter().filter(|&robot| robot == first || self.draw.one_in(odds)).collect()
    }

    /// A set that the scheduler allows, which is entered in the waits. The robot that has waited longest never
    /// breaks a bound, and nor do all robots together, so one is soon found.
    fn active_set(&mut self) -> RobotSet {
        let (scheduler, live) = (self.model.scheduler, self.now.live());
        loop {
            let first = self.one_of(live);
            let active = if scheduler.is_centralized() { RobotSet::only(first) } else { self.some_of(live, first) };
            let mut waits = self.waits.clone();
            if scheduler.allows(active, live) && waits.record(scheduler, active, live).is_ok() {
                self.waits = waits;
                return active;
            }
        }
    }

    /// The next event of some asynchronous robot.
    fn event(&mut self) -> Result<Turn, Break> {
        let robot = self.one_of(self.now.live());
        let number = RobotNumber::of(robot);
        match self.now.pending(robot).cloned() {
            Some(pending) if pending.color.is_some() => Ok(self.certain(Step::Show(number))),
            Some(pending) => {
                let pauses = self.model.pauses != Pauses::Nowhere && self.draw.one_in(1 + self.odds_of_stopping);
                let to = if pauses { self.on_the_way(robot, &pending.stop) } else { pending.stop };
                Ok(self.certain(Step::Advance(Advance { robot: number, to })))
            }
            None if self.now[robot].role == Role::Byzantine => self.activate(RobotSet::only(robot), Step::Activation),
            None if self.model.scheduler.shows_on_look() => {
                let idle = self.now.with_role(Role::Correct).iter().filter(|&other| self.now.pending(other).is_none());
                let active = self.some_of(idle.collect(), robot);
                self.activate(active, Step::Looks)
            }
            None => self.activate(RobotSet::only(robot), Step::Looks),
        }
    }

    fn certain(&mut self, step: Step) -> Turn {
        Turn { falls: vec![self.fall(step, 1.0)], has_every_fall: true }
    }

    fn fall(&mut self, step: Step, probability: f64) -> Fall {
        self.work += 4 * self.model.robots as u64;
        let mut after = self.now.clone();
        step.apply(self.model, &mut after);
        Fall { step, after, probability }
    }

    fn activate(&mut self, active: RobotSet, step_of: fn(Vec<Move>) -> Step) -> Result<Turn, Break> {
        let mut choices: Vec<Vec<Choice>> = Vec::new();
        for robot in active.iter() {
            let stops: Vec<&Point> = choices.iter().flatten().map(|choice| &choice.moved.stop).collect();
            choices.push(match self.now[robot].role {
                Role::Byzantine => vec![Choice { moved: self.jump(robot, &stops), probability: 1.0 }],
                _ => self.look(robot, &stops)?,
            });
        }
        let count = choices.iter().fold(1usize, |count, choices| count.saturating_mul(choices.len()));
        let (has_every_fall, first) = (count <= MAX_FALLS, self.draw.below(count.min(MAX_FALLS)));
        let fall = |index: usize| {
            // The digits of a fall's number say how each robot's coins fall.
            let mut number = (first + index) % count;
            let chosen = choices.iter().map(|choices| {
                let digit = if has_every_fall { number % choices.len() } else { self.draw.below(choices.len()) };
                number /= choices.len();
                (choices[digit].moved.clone(), choices[digit].probability)
            });
            let (moves, probabilities): (Vec<Move>, Vec<f64>) = chosen.unzip();
            self.fall(step_of(moves), probabilities.into_iter().product())
        };
        let falls = (0..if has_every_fall { count } else { SAMPLED_FALLS }).map(fall).collect();
        Ok(Turn { falls, has_every_fall })
    }

    /// To a robot, to one of the `stops` of the others in this step, or to a new point.
    fn jump(&mut self, robot: usize, stops: &[&Point]) -> Move {
        let (draw, model) = (&mut self.draw, self.model);
        let (near, other) = (&draw.among(&self.now).at, &draw.among(&self.now).at);
        let to = match draw.below(5) {
            0 if !stops.is_empty() => (*draw.among(stops)).clone(),
            0 | 1 => near + draw.point(4),
            2 => near.midpoint(other),
            _ => near.clone(),
        };
        let color = model.has_lights().then(|| Color(draw.below(model.sensing.colors.into()) as u8));
        Move::new(robot, to.clone(), to, color)
    }

    /// A correct robot's move for each way that its coins can fall. `stops` are those of the others in this step.
    fn look(&mut self, robot: usize, stops: &[&Point]) -> Result<Vec<Choice>, Break> {
        let (model, own) = (self.model, self.now[robot].color);
        let read = |other: usize| *self.draw.among(&model.readable_colors(&self.now, other));
        let colors: Vec<Color> = (0..model.robots).map(read).collect();
        let seen = self.now.recolored(&colors);
        let saw = if seen == self.now.configuration { Vec::new() } else { colors };

        let frame = draw_frame(model.sensing.agreement, &seen[robot].at, &mut self.draw);
        self.record.frames.push((robot, frame.clone()));
        let prices = Prices::of(seen.points());
        self.work += STEP_COST + 4 * prices.form();
        let (lottery, trail) = answer(model, &seen, robot, &frame, &mut self.draw)?;
        self.work += prices.decision(&trail);

        let targets = lottery.iter().flat_map(|outcome| &outcome.targets).map(|target| &target.at);
        let points = self.now.points_and_stops().chain(stops.iter().copied()).chain(targets);
        Point::check_one_field(points).map_err(|_| Break::OutOfReach)?;
        let choices = lottery.iter().map(|outcome| {
            let target = self.draw.among(&outcome.targets);
            let color = model.has_lights().then(|| target.color.unwrap_or(own));
            let moved = Move::new(robot, target.at.clone(), self.stop(robot, &target.at), color);
            Choice { moved: Move { saw: saw.clone(), ..moved }, probability: outcome.probability.to_f64() }
        });
        Ok(choices.collect())
    }

    fn stop(&mut self, robot: usize, target: &Point) -> Point {
        let movement = &self.model.movement;
        if *movement != Movement::Rigid && self.draw.one_in(self.odds_of_stopping) {
            // The first point that is drawn may come before `delta`.
            for _ in 0..3 {
                let cut = self.on_the_way(robot, target);
                if movement.allows_in_plane(&self.now[robot].at, target, &cut) {
                    return cut;
                }
            }
        }
        target.clone()
    }

    /// A point between a robot and `end`. It is often another's place or stop, or halfway to one of those.
    fn on_the_way(&mut self, robot: usize, end: &Point) -> Point {
        let from = &self.now[robot].at;
        self.work += 4 * Prices::of(self.now.points()).form();
        if self.draw.one_in(3) {
            let landmarks = self.now.points_and_stops().flat_map(|point| [point.clone(), point.midpoint(from)]);
            let landmarks: Vec<Point> = landmarks.filter(|point| point.is_strictly_between(from, end)).collect();
            if !landmarks.is_empty() {
                return self.draw.among(&landmarks).clone();
            }
        }
        let &(top, bottom) = self.draw.among(&PARTS);
        from + (end - from) * Number::new(top, bottom)
    }
}
