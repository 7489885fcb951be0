//! A script's own goal or step property.
//!
//! It sees robots in canonical form, so its answer cannot change under the search's symmetries.
//! If it looks at its frame, it is asked in every frame, and must give one answer.

use std::sync::Arc;

use super::Script;
use super::answer::kind_of;
use super::vocabulary::Swarm;
use crate::algorithms::disoriented::{frames, to_unit};
use crate::algorithms::memo::Memo;
use crate::error::{Error, Result};
use crate::geometry::{Group, Pattern, Point, Rational, Similarity};
use crate::model::{Configuration, Judge, Robot};
use crate::text::joined;

pub(super) struct ScriptJudge {
    script: Arc<Script>,
    function: String,
    name: String,
    answers: Memo<Vec<Configuration>, bool>,
}

impl ScriptJudge {
    pub fn new(script: Arc<Script>, function: &str, name: String) -> Self {
        Self { script, function: function.into(), name, answers: Memo::new() }
    }

    /// The answer, and whether it could differ in another frame.
    fn ask(&self, scene: &[Configuration]) -> Result<(bool, bool)> {
        let answer = self
            .script
            .call(&self.function, scene.iter().cloned().map(Swarm::new).collect::<Vec<_>>())
            .and_then(|returned| {
                let not_a_truth = |_| {
                    Error::new(format!("expected true or false, not {}", kind_of(&returned.value)))
                        .fix("end the function with a condition")
                };
                Ok((returned.value.as_bool().map_err(not_a_truth)?, returned.read_frame))
            });
        answer.map_err(|error| self.located(error, scene))
    }

    fn ask_in_every_frame(&self, scene: &[Configuration]) -> Result<bool> {
        let scene = transformed(scene, &to_unit(scene.iter().flat_map(Configuration::points)));
        let (answer, read_frame) = self.ask(&scene)?;
        for frame in frames().iter().skip(1).filter(|_| read_frame) {
            if self.ask(&transformed(&scene, frame))?.0 != answer {
                let error = Error::new(format!(
                    "`{}` changes its answer when the robots are turned, mirrored or scaled",
                    self.function
                ));
                return Err(self.located(
                    error.fix("compare distances with one another, not with fixed numbers or directions"),
                    &scene,
                ));
            }
        }
        Ok(answer)
    }

    fn located(&self, error: Error, scene: &[Configuration]) -> Error {
        let robots = joined(scene.iter().map(|configuration| joined(configuration.points(), " ")), ", then ");
        error.at(&self.script.place_of_function(&self.function)).note(format!("the robots: {robots}"))
    }
}

impl Judge for ScriptJudge {
    fn name(&self) -> &str {
        &self.name
    }

    fn accepts(&self, configurations: &[&Configuration]) -> Result<bool> {
        let scene = canonical(configurations);
        self.answers.get_or_try(&scene, || self.ask_in_every_frame(&scene))
    }
}

fn transformed(scene: &[Configuration], map: &Similarity) -> Vec<Configuration> {
    scene.iter().map(|configuration| configuration.transformed(map)).collect()
}

/// The least image of the configurations, with their robots sorted alike, over the ways to put
/// one of them in canonical form. That one must have two locations, to fix a scale, if any does.
fn canonical(configurations: &[&Configuration]) -> Vec<Configuration> {
    let anchor =
        configurations.iter().find(|configuration| configuration.towers().valence() > 1).unwrap_or(&configurations[0]);
    let (points, labels): (Vec<&Point>, Vec<u8>) = anchor.iter().map(|robot| (&robot.at, robot.label())).unzip();
    let placements = Pattern { points: &points, labels: &labels, cell: &Rational::ZERO }.placed(Group::Similarities).1;
    let histories = |map: &Similarity| {
        let history = |robot: usize| {
            configurations.iter().map(|all| Robot { at: map.apply(&all[robot].at), ..all[robot] }).collect()
        };
        let mut histories: Vec<Vec<Robot>> = (0..anchor.len()).map(history).collect();
        histories.sort();
        histories
    };
    let least = placements.iter().map(histories).min().unwrap_or_default();
    (0..configurations.len()).map(|moment| least.iter().map(|history| history[moment].clone()).collect()).collect()
}
