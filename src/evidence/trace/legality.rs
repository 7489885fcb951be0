//! Whether the model allows one step, leaving the scheduler's bound aside.

use std::rc::Rc;

use super::execution::illegal;
use super::{Advance, Move, RobotNumber, Step};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::{Number, Point};
use crate::model::{Color, Configuration, Decision, Model, Moment, Pending, Role, Target};
use crate::text::joined;

/// The most readings of changing lights that are tried for a look that does not say what it `saw`.
const MAX_READINGS: usize = 1 << 16;

/// How a correct robot came by its target.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct MoveFacts {
    /// The targets that the adversary could pick from, if more than one.
    pub tie: Option<usize>,
    /// The probability of its coins falling as they did, if it had no choice but to toss them.
    pub chance: Option<Number>,
    /// The frame that the adversary gave it, if that decided its answer.
    pub frame: Option<String>,
    /// The robots with the colours that it saw, if it misread a light.
    pub misread: Option<Configuration>,
}

/// What a correct robot saw and decided.
pub(super) struct Look {
    /// The robots with the colours that it saw, if those are not the true ones.
    pub misread: Option<Configuration>,
    pub decision: Rc<Decision>,
}

/// Judges steps. It remembers the decisions in the last configuration, which all the outcomes of an action share.
pub(super) struct Referee<'a> {
    pub model: &'a Model,
    last_seen: Configuration,
    /// By robot.
    decisions: Vec<Option<Rc<Decision>>>,
}

impl<'a> Referee<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, last_seen: Configuration::default(), decisions: vec![None; model.robots] }
    }

    /// Returns the facts of each of the step's moves.
    pub fn check_step(&mut self, before: &Moment, step: &Step) -> Result<Vec<MoveFacts>> {
        let model = self.model;
        budget::charge(Work::items(8 * model.robots * (1 + step.moves().len())))?;
        let (kind, is_event) =
            (model.scheduler.kind, matches!(step, Step::Looks(_) | Step::Show(_) | Step::Advance(_)));
        if is_event && !model.scheduler.is_asynchronous() {
            return Err(illegal(format!("under the {kind} scheduler, looking and moving are one step")));
        }
        let pause = if let Step::Advance(advance) = step { Some(&advance.to) } else { None };
        let named = step.moves().iter().flat_map(|moved| [&moved.target, &moved.stop]).chain(pause);
        Point::check_one_field(before.points_and_stops().chain(named))?;
        match step {
            Step::Crash(robot) if live_role(before, *robot)? != Role::Correct => {
                return Err(illegal(format!("robot {robot} is not correct, so it cannot crash")));
            }
            Step::Crash(_) if before.with_role(Role::Crashed).len() >= model.crashes => {
                return Err(illegal(format!("it is one crash more than crashes = {}", model.crashes)));
            }
            Step::Crash(_) => {}
            Step::Show(robot) if pending(before, *robot)?.color.is_none() => {
                return Err(illegal(format!("robot {robot} has no colour to show")));
            }
            Step::Show(_) => {}
            Step::Advance(advance) => check_advance(model, before, advance)?,
            Step::Activation(moves) | Step::Looks(moves) => check_active_set(model, before, moves, is_event)?,
        }
        step.moves().iter().map(|moved| self.check_move(before, moved)).collect()
    }

    fn check_move(&mut self, before: &Moment, moved: &Move) -> Result<MoveFacts> {
        let (Move { robot, target, stop, color, .. }, model) = (moved, self.model);
        let from = &before[robot.index()];
        if color.is_some_and(|color| color.0 >= model.sensing.colors) {
            return Err(illegal(format!(
                "robot {robot} takes a colour that is not below colors = {}",
                model.sensing.colors
            )));
        }
        if from.role == Role::Byzantine {
            if moved.is_complete() && model.allows_byzantine_stop(before, stop) {
                return Ok(MoveFacts::default());
            }
            return Err(illegal(format!(
                "Byzantine robot {robot} must both target and stop at a grid point or an occupied location"
            )));
        }
        let Look { misread, decision } = self.look_behind(before, moved)?;
        budget::charge(Work::items(decision.targets().count()))?;
        let offers = decision.lotteries.iter().flatten().filter_map(|toss| {
            toss.targets.iter().find(|offered| heads_for(moved, offered, before)).map(|offered| (toss, offered))
        });
        let Some((toss, offered)) = offers.max_by_key(|(toss, _)| &toss.probability) else {
            return Err(not_offered(model, moved, &decision));
        };
        if !model.allows_stop(&from.at, target, stop, before) {
            return Err(illegal(format!(
                "robot {robot} cannot stop at {stop} on its way from {} to {target}",
                from.at
            )));
        }
        let frame = decision.frame_behind(offered);
        Ok(MoveFacts {
            tie: Some(toss.targets.len()).filter(|&targets| targets > 1 && frame.is_none()),
            chance: Some(toss.probability.clone()).filter(|chance| *chance != Number::ONE),
            frame,
            misread,
        })
    }

    /// The look behind a correct robot's move. If the move does not say what it saw, that is the first
    /// reading of the lights that explains it, or failing that the true one.
    pub fn look_behind(&mut self, before: &Moment, moved: &Move) -> Result<Look> {
        let (model, robot) = (self.model, moved.robot.index());
        if !moved.saw.is_empty() {
            let is_readable = |(other, color): (usize, &Color)| model.readable_colors(before, other).contains(color);
            if moved.saw.len() != before.len() || !moved.saw.iter().enumerate().all(is_readable) {
                let colors = joined(moved.saw.iter().take(2 * before.len()), ", ");
                return Err(illegal(format!("robot {} cannot see the colours {colors}", moved.robot)));
            }
            let seen = before.recolored(&moved.saw);
            let decision = self.decide(&seen, robot)?;
            return Ok(Look { misread: (seen != before.configuration).then_some(seen), decision });
        }
        let explains = |decision: &Decision| decision.targets().any(|target| heads_for(moved, target, before));
        let on_true_colors = self.decide(before, robot)?;
        if !explains(&on_true_colors) {
            for seen in model.readings(before).take(MAX_READINGS).skip(1) {
                let decision = self.decide(&seen, robot)?;
                if explains(&decision) {
                    return Ok(Look { misread: Some(seen), decision });
                }
            }
        }
        Ok(Look { misread: None, decision: on_true_colors })
    }

    fn decide(&mut self, seen: &Configuration, robot: usize) -> Result<Rc<Decision>> {
        if *seen != self.last_seen {
            self.last_seen.0.clone_from(&seen.0);
            self.decisions.fill(None);
        }
        if let Some(known) = &self.decisions[robot] {
            return Ok(known.clone());
        }
        budget::charge(Work::items(16 * seen.len().pow(2)))?;
        let decision = Rc::new(self.model.decide(seen, robot)?);
        Ok(self.decisions[robot].insert(decision).clone())
    }
}

fn live_role(before: &Moment, robot: RobotNumber) -> Result<Role> {
    match before.get(robot.index()).map(|robot| robot.role) {
        None => Err(illegal(format!("there is no robot {robot}"))),
        Some(Role::Crashed) => Err(illegal(format!("robot {robot} has crashed"))),
        Some(role) => Ok(role),
    }
}

fn pending(before: &Moment, robot: RobotNumber) -> Result<&Pending> {
    live_role(before, robot)?;
    before.pending(robot.index()).ok_or_else(|| illegal(format!("robot {robot} is idle, and must look first")))
}

fn check_advance(model: &Model, before: &Moment, Advance { robot, to }: &Advance) -> Result<()> {
    let Pending { stop, color } = pending(before, *robot)?;
    if color.is_some() {
        return Err(illegal(format!("robot {robot} must show its colour before it moves")));
    }
    let from = &before[robot.index()].at;
    if to == stop || model.allows_pause(from, stop, to, before) {
        return Ok(());
    }
    Err(illegal(format!("robot {robot} cannot pause at {to} on its way from {from} to {stop}")))
}

fn check_active_set(model: &Model, before: &Moment, moves: &[Move], is_look: bool) -> Result<()> {
    let scheduler = model.scheduler;
    for Move { robot, .. } in moves {
        let is_correct = live_role(before, *robot)? == Role::Correct;
        if scheduler.is_asynchronous() && is_correct != is_look {
            return Err(illegal(format!(
                "robot {robot} takes the wrong kind of step: correct robots have `looks`, and Byzantine ones `moves`"
            )));
        }
        if before.pending(robot.index()).is_some() {
            return Err(illegal(format!("robot {robot} looks again before it has finished its cycle")));
        }
    }
    let active = Move::robots(moves);
    let jump_together = scheduler.is_asynchronous() && !is_look && moves.len() > 1;
    if active.len() != moves.len() || jump_together || !scheduler.allows(active, before.live()) {
        let robots = joined(moves.iter().take(2 * model.robots).map(|moved| moved.robot), ", ");
        return Err(illegal(format!("the {} scheduler cannot activate the robots {{{robots}}}", scheduler.kind)));
    }
    Ok(())
}

/// Whether the move heads for this target and takes its colour.
pub(super) fn heads_for(moved: &Move, target: &Target, before: &Configuration) -> bool {
    let color = before[moved.robot.index()].color;
    target.at == moved.target && target.color.unwrap_or(color) == moved.color.unwrap_or(color)
}

fn not_offered(model: &Model, moved: &Move, decision: &Decision) -> Error {
    let shown = |at: &Point, color: Option<Color>| match color.filter(|_| model.has_lights()) {
        Some(color) => format!("{at} with colour {color}"),
        None => at.to_string(),
    };
    let offered = joined(decision.targets().map(|offered| shown(&offered.at, offered.color)), " or ");
    let (robot, target) = (moved.robot, shown(&moved.target, moved.color));
    illegal(format!("robot {robot} heads for {target}, but the algorithm gives {offered}"))
}
