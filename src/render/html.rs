//! One self-contained page that plays a trace. Every frame is drawn here; the script only shows them.

use super::escape::xml;
use super::narrate::{self, Deed};
use super::stage::Stage;
use super::{strip, svg};
use crate::model::Role;
use crate::problem::Problem;
use crate::text::joined;
use crate::trace::{Counterexample, Step};

pub(super) fn page(problem: &Problem, counterexample: &Counterexample) -> String {
    let trace = &counterexample.trace;
    let stage = Stage::new(counterexample, problem.model.has_lights());
    let frames = joined((0..=trace.steps.len()).map(|index| frame(problem, counterexample, &stage, index)), "");
    let bad_from = trace.bad_from();
    let tick = |index: usize| {
        format!(
            "<button type=\"button\" class=\"tick\">{}</button>",
            if index < trace.steps.len() { (index + 1).to_string() } else { "end".into() }
        )
    };
    let ticks = |indices: std::ops::Range<usize>| joined(indices.map(tick), "");
    let marked = if trace.loop_from.is_some() { "loop" } else { "offending step" };
    let timeline = format!(
        "{}<span class=\"marked\"><b>{marked}</b>{}</span>{}",
        ticks(0..bad_from),
        ticks(bad_from..trace.steps.len()),
        tick(trace.steps.len())
    );
    format!(
        include_str!("player.html"),
        title = xml(&narrate::title(problem, counterexample)),
        setting = xml(&narrate::setting(problem)),
        reason = xml(&narrate::reason(problem, counterexample)),
        loop_from = trace.loop_from.map(|from| from.to_string()).unwrap_or_default(),
        key = svg::inline(&strip::key(problem, counterexample), "Key"),
        style = include_str!("player.css"),
        script = include_str!("player.js"),
        frames = frames,
        timeline = timeline,
    )
}

fn frame(problem: &Problem, counterexample: &Counterexample, stage: &Stage, index: usize) -> String {
    let (configuration, step) =
        (&counterexample.execution.configurations[index], counterexample.trace.steps.get(index));
    let beat = index..index + usize::from(step.is_some());
    let (heading, lines) = strip::caption(problem, counterexample, &beat, Deed::full);
    let observers = step
        .map(Step::moves)
        .unwrap_or_default()
        .iter()
        .filter(|moved| configuration[moved.robot.index()].role == Role::Correct);
    let sights = observers.map(|moved| {
        let view = problem.model.sensing.view(configuration, moved.robot.index());
        let own = view
            .color()
            .filter(|_| problem.model.has_lights())
            .map(|color| format!(", with its own colour {color}"))
            .unwrap_or_default();
        format!(
            "<figure class=\"sight\"><figcaption>What robot {} saw{own}</figcaption>{}</figure>",
            moved.robot,
            svg::inline(&stage.sight(&view), &view.to_string())
        )
    });
    format!(
        "<section class=\"frame\"><div class=\"scene\">{}</div><div class=\"story\"><h2>{}</h2><ul>{}</ul>{}</div></section>\n",
        svg::inline(&stage.panel(configuration, &counterexample.trace.steps[beat]), &heading),
        xml(&heading),
        joined(lines.iter().map(|line| format!("<li>{}</li>", xml(line))), ""),
        joined(sights, ""),
    )
}
