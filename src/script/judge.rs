//! A script's own goal or step property.
//!
//! It sees robots in canonical form, so its answer cannot change under the search's symmetries. It
//! must give that answer in every frame that keeps the agreement, and is refused unless that can be shown.

use std::sync::Arc;

use itertools::Itertools;

use super::compiled::{GOAL, Role, STEP_PROPERTY, Script};
use super::frames::{Aspects, Read, Reading, Trials, joint};
use super::memo::Memo;
use super::stop::{Fallible, Stop};
use super::syntax::FunctionId;
use super::unobserved::is_observed;
use super::value::{Scene, Value};
use crate::error::{Error, Result};
use crate::geometry::{Agreement, Group, Number, Pattern, Point, Similarity, Symmetries};
use crate::keyword::normalise;
use crate::model::{Configuration, Guesses, Judge, Robot};
use crate::text::joined;

impl Script {
    /// The script's `fn goal_NAME(swarm)`.
    pub fn goals(self: &Arc<Self>, agreement: Agreement) -> Vec<Arc<dyn Judge>> {
        self.judges(GOAL, agreement)
    }

    /// The script's `fn step_NAME(before, after)`.
    pub fn step_properties(self: &Arc<Self>, agreement: Agreement) -> Vec<Arc<dyn Judge>> {
        self.judges(STEP_PROPERTY, agreement)
    }

    fn judges(self: &Arc<Self>, role: Role, agreement: Agreement) -> Vec<Arc<dyn Judge>> {
        let judge = |function: FunctionId| -> Arc<dyn Judge> {
            let name = normalise(&self.program[function].name[role.0.len()..]);
            Arc::new(ScriptJudge { script: self.clone(), function, name, agreement, answers: Memo::new() })
        };
        self.functions_in(role).sorted_by_key(|&id| &self.program[id].name).map(judge).collect()
    }
}

struct ScriptJudge {
    script: Arc<Script>,
    function: FunctionId,
    name: String,
    agreement: Agreement,
    answers: Memo<Vec<Configuration>, bool>,
}

impl ScriptJudge {
    fn ask(&self, scene: &[Configuration]) -> Result<(bool, Reading)> {
        let swarms = scene.iter().cloned().map(|configuration| Scene::of_swarm(configuration, self.agreement));
        let answer = self.script.call(self.function, swarms, |value, _| truth(&value));
        let ((answer, footprint), reading) = answer.map_err(|error| {
            let error = with_robots(error, scene);
            if is_observed() {
                self.script.unheld.note(&error);
            }
            // A step property's error shows its whole step already.
            if scene.len() == 1 { error.of_script() } else { error }
        })?;
        if is_observed() {
            self.script.judged.add(&footprint.taken);
        }
        // No finite set of frames stands for every unit or origin.
        match reading.reads.iter().find(|read| read.is_opaque || read.aspects.has(Aspects::UNIT | Aspects::ORIGIN)) {
            Some(read) => Err(self.refusal(read, scene)),
            None => Ok((answer, reading)),
        }
    }

    fn ask_in_every_frame(&self, scene: &[Configuration]) -> Result<bool> {
        let (answer, reading) = self.ask(scene)?;
        let Some(first) = reading.reads.first() else { return Ok(answer) };
        let ask = |frame: &Similarity| self.ask(&transformed(scene, frame));
        let mut trials = Trials::new(&ask, self.agreement);
        let is_complete = trials.try_every_direction()?;
        match trials.done.iter().find(|trial| trial.answer != answer) {
            None if is_complete => Ok(answer),
            dissent => Err(self.refusal(dissent.and_then(|trial| trial.reading.reads.last()).unwrap_or(first), scene)),
        }
    }

    fn refusal(&self, read: &Read, scene: &[Configuration]) -> Error {
        let fix = if read.aspects.has(Aspects::ORIGIN) {
            "use the robots' locations, their means and their differences, not fixed points or bare coordinates"
        } else if read.aspects.has(Aspects::UNIT) {
            "compare a distance with another distance or with 0, not with a fixed number"
        } else if read.aspects.has(Aspects::AXES) {
            "use `distance2`, `dot` and `cross` of the robots' differences, not directions"
        } else {
            "compare the sign of a cross product with that of another, or test it with `== 0`"
        };
        let fix = match joint(self.agreement, read.needs) {
            needed if needed == self.agreement || read.aspects.has(Aspects::ORIGIN | Aspects::UNIT) => fix.into(),
            needed => format!("{fix}; or set `agreement` to \"{needed}\", which would grant it"),
        };
        let error = Error::new(format!(
            "`{}` depends on the frame: this line reads {}",
            self.script.program[self.function].name, read.aspects
        ));
        let rule = "no goal or property can be checked that changes its answer when the robots are turned, \
                    mirrored, moved or scaled, as far as `agreement` allows";
        with_robots(error.at(&self.script.place(read.at)).note(rule).fix(fix), scene)
    }
}

fn truth(answer: &Value) -> Fallible<bool> {
    match answer {
        Value::Bool(truth) => Ok(*truth),
        other => Err(Stop::mistake(
            format!("expected true or false, not {}", other.kind()),
            "end the function with a condition",
        )),
    }
}

fn with_robots(error: Error, scene: &[Configuration]) -> Error {
    let robots = joined(scene.iter().map(|configuration| joined(configuration.points(), " ")), ", then ");
    error.note(format!("the robots: {robots}"))
}

impl Judge for ScriptJudge {
    fn name(&self) -> &str {
        &self.name
    }

    fn accepts(&self, configurations: &[&Configuration]) -> Result<bool> {
        let scene = canonical(configurations, self.agreement);
        if !is_observed() {
            // A remembered answer would hide its branches from the search that asks next.
            return self.ask_in_every_frame(&scene);
        }
        self.answers.get_or_try(&scene, || self.ask_in_every_frame(&scene))
    }

    fn accepts_blind(&self, configurations: &[Configuration], guesses: &mut Guesses) -> Result<bool> {
        let swarms = configurations.iter().map(|robots| Scene::of_swarm(robots.clone(), self.agreement));
        let (answer, footprint) = self.script.call_blind(self.function, swarms, guesses, |value, _| truth(&value))?;
        if is_observed() {
            self.script.judged.add(&footprint.taken);
        }
        Ok(answer)
    }
}

fn transformed(scene: &[Configuration], map: &Similarity) -> Vec<Configuration> {
    scene.iter().map(|configuration| configuration.transformed(map)).collect()
}

/// The least image of the configurations, with their robots sorted alike, over the ways to put
/// one of them in canonical form. That one must have two locations, to fix a scale, if any does.
fn canonical(configurations: &[&Configuration], agreement: Agreement) -> Vec<Configuration> {
    let anchor =
        configurations.iter().find(|configuration| configuration.towers().valence() > 1).unwrap_or(&configurations[0]);
    let (points, labels): (Vec<&Point>, Vec<u8>) = anchor.iter().map(|robot| (&robot.at, robot.label())).unzip();
    let symmetries = Symmetries { group: Group::Similarities, agreement };
    let placements = Pattern { points: &points, labels: &labels, cell: &Number::ZERO }.placed(symmetries).1;
    let histories = |map: &Similarity| {
        let history = |robot: usize| {
            configurations.iter().map(|all| Robot { at: map.apply(&all[robot].at), ..all[robot] }).collect()
        };
        (0..anchor.len()).map(history).sorted().collect::<Vec<Vec<Robot>>>()
    };
    let least = placements.iter().map(histories).min().unwrap_or_default();
    (0..configurations.len()).map(|moment| least.iter().map(|history| history[moment].clone()).collect()).collect()
}
