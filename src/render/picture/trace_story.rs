//! A counterexample as panels.

use super::labeller::Labeller;
use super::scene::{Actor, Label, Leg, Scene};
use super::story::{Panel, Part, Story, Telling};
use crate::evidence::trace::{Counterexample, RobotNumber};
use crate::model::{RobotSet, Role, View};
use crate::problem::Problem;
use crate::render::beats::{self, Beat, Grouping};
use crate::render::deed::{self, Detail, robots_named};
use crate::render::{FigureOptions, narrate};
use crate::text::joined;

pub(in crate::render) struct TraceStory<'a> {
    pub problem: &'a Problem,
    pub counterexample: &'a Counterexample,
    pub options: &'a FigureOptions,
}

impl Telling for TraceStory<'_> {
    fn in_panels(&self, most: usize) -> Story {
        self.story(self.options.beats(Grouping::CrashesMerged, self.counterexample, most), Detail::Brief)
    }

    fn in_frames(&self, most: usize) -> Story {
        self.story(self.options.beats(Grouping::StepByStep, self.counterexample, most), Detail::Full)
    }
}

impl TraceStory<'_> {
    fn story(&self, mut beats: Vec<Beat>, detail: Detail) -> Story {
        let (problem, counterexample, trace) = (self.problem, self.counterexample, &self.counterexample.trace);
        let labeller = Labeller::of(beats::points(counterexample, &beats));
        let abridgement =
            labeller.key().into_iter().chain(beats::abridgement(&beats)).reduce(|a, b| format!("{a} {b}"));
        beats.retain(|beat| !beat.is_left_out || self.options.steps.is_none());
        let end = beats.last().map_or(trace.steps.len(), |beat| beat.steps.end);
        let loop_from = beats.iter().position(|beat| Some(beat.steps.start) == trace.loop_from);
        beats.push(Beat::of(end..end));
        Story {
            title: narrate::title(problem, counterexample),
            setting: narrate::setting(problem),
            reason: narrate::reason(problem, counterexample),
            abridgement,
            panels: beats.iter().map(|beat| self.panel(beat, &labeller, detail)).collect(),
            loop_from: loop_from.filter(|_| end == trace.steps.len()),
            marked: match (trace.loop_from, &counterexample.failure) {
                (Some(_), _) => "loop",
                (None, Some(_)) => "failure",
                (None, None) => "offending step",
            },
        }
    }

    /// The last panel has no steps.
    fn panel(&self, beat: &Beat, labeller: &Labeller, detail: Detail) -> Panel {
        let (counterexample, trace, index) = (self.counterexample, &self.counterexample.trace, beat.steps.start);
        let at_goal = self.problem.model.is_goal(&counterexample.execution.configurations[index]).unwrap_or(false);
        let mut lines: Vec<String> = at_goal.then(|| "at the goal".to_owned()).into_iter().collect();
        let (heading, part) = match trace.loop_from.zip(counterexample.closing.as_ref()) {
            _ if beat.steps.is_empty() && index < trace.steps.len() => (format!("after step {index}"), Part::Plain),
            Some((from, closing)) if beat.steps.is_empty() => {
                let likeness = narrate::likeness(closing).map(|likeness| format!(", {likeness}")).unwrap_or_default();
                lines.push(format!("as before step {}{likeness}", from + 1));
                lines.extend(narrate::shrinking(counterexample).map(String::from));
                ("and again".into(), Part::Repeated)
            }
            None if beat.steps.is_empty() && counterexample.failure.is_some() => {
                ("the script fails".into(), Part::Marked)
            }
            None if beat.steps.is_empty() => ("result".into(), Part::Plain),
            _ if index < counterexample.bad_from() => (beat.heading(), Part::Plain),
            Some(_) => (format!("{} (loop)", beat.heading()), Part::Marked),
            None => (format!("{} (offending)", beat.heading()), Part::Marked),
        };
        lines.extend(beat.lines(counterexample, labeller, detail));
        Panel {
            scene: self.scene(beat, labeller),
            number: if beat.steps.is_empty() { "end".into() } else { beat.numbers() },
            sights: if detail == Detail::Full { self.sights(beat) } else { Vec::new() },
            branches: Vec::new(),
            heading,
            lines,
            part,
        }
    }

    /// The robots before a beat, with what they do in it and what they have yet to do after it.
    fn scene(&self, beat: &Beat, labeller: &Labeller) -> Scene {
        let (moments, deeds) =
            (&self.counterexample.execution.configurations, beat.deeds(self.counterexample, labeller));
        let (before, after) = (&moments[beat.steps.start], &moments[beat.drawn().end]);
        let deed_of = |robot: usize| deeds.iter().find(|deed| deed.robot.index() == robot);
        let mut scene = Scene::default();
        for (index, robot) in before.iter().enumerate() {
            let actor = Actor {
                color: self.problem.model.has_lights().then_some(robot.color),
                unshown: [before, after].into_iter().find_map(|moment| moment.pending(index)?.color),
                ..Actor::new(RobotNumber::of(index), robot.role, deed_of(index).is_some())
            };
            scene.add(actor, &robot.at, Label::Coordinates);
        }
        for robot in 0..before.len() {
            let (now, stop) = (&after[robot].at, after.stop(robot));
            scene.lead(robot, &before[robot].at, now, Leg::Made);
            scene.lead(robot, now, stop, Leg::Pending);
            if let Some(target) = deed_of(robot).and_then(|deed| deed.missed_target.as_ref()) {
                scene.lead(robot, stop, target, Leg::Missed);
            }
        }
        scene.labelled(labeller)
    }

    /// The views that robots act on in a beat, however long ago they looked. Robots that saw the same share one.
    fn sights(&self, beat: &Beat) -> Vec<(String, Scene)> {
        let (trace, execution, model) =
            (&self.counterexample.trace, &self.counterexample.execution, &self.problem.model);
        let (before, drawn) = (&execution.configurations[beat.steps.start], beat.drawn());
        let view_of = |robot: usize| {
            let (index, position) = deed::decision(self.counterexample, robot, &drawn)?;
            Some((robot, ((index < drawn.start).then_some(index), execution.view(model, trace, index, position))))
        };
        let captioned = |((earlier, view), robots): ((Option<usize>, View), RobotSet)| {
            let verb = if robots.len() == 1 { "is" } else { "are" };
            let when = earlier.map(|index| format!(" at step {}, and {verb} still acting on", index + 1));
            let own = view.color().filter(|_| model.has_lights()).map(|color| format!(", with own colour {color}"));
            let remarks = joined(when.into_iter().chain(own), "");
            (format!("What {} saw{remarks}", robots_named(robots)), sight(&view))
        };
        deed::robots_by(before.with_role(Role::Correct).iter().filter_map(view_of)).map(captioned).collect()
    }
}

/// What a robot sees: a count at each location, and no names, roles or coordinates.
fn sight(view: &View) -> Scene {
    let mut scene = Scene::default();
    for location in view.locations() {
        let (is_own, colors) = (location.at() == view.me(), joined(location.colors(), ","));
        let notes =
            is_own.then(|| "me".into()).into_iter().chain((!colors.is_empty()).then(|| format!("lit {colors}")));
        let actor = Actor::new(format!("×{}", location.count()), Role::Correct, is_own);
        scene.add(actor, location.at(), Label::Text(joined::<String>(notes, ", ")));
    }
    scene
}
