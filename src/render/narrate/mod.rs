//! The sentences about problems and counterexamples that every format shares.

mod coverage;
mod shortfall;

pub(super) use coverage::{
    coverage, notes, vacuity, way_on, way_on_in_brief, why_vacuous, worst_case, worst_case_note,
};

use crate::algorithms::Cited;
use crate::evidence::trace::{Counterexample, RobotNumber};
use crate::geometry::{Agreement, Lattice, Number, Point, Similarity};
use crate::model::{
    Condition, Failure, Fairness, Goal, Initial, InitialColors, Model, Moment, Movement, Pauses, Role, Sensing, Starts,
};
use crate::problem::{Problem, Subject};
use crate::search::Steps;
use crate::text::{counted, joined};

pub(super) fn title(problem: &Problem, counterexample: &Counterexample) -> String {
    let name = problem.name().unwrap_or(problem.subject.name());
    if counterexample.failure.is_some() {
        return format!("{name}: the script fails");
    }
    format!("{name}: {} is violated{}", counterexample.property, gloss(counterexample))
}

/// Other papers say that robots converge when they come ever closer, so a loop that shrinks says so.
pub(super) fn shrinking(counterexample: &Counterexample) -> Option<&'static str> {
    counterexample.closing.as_ref().filter(|closing| closing.scale_squared() < Number::ONE)?;
    let in_loop = &counterexample.execution.configurations[counterexample.bad_from()..];
    Some(if in_loop.iter().any(|configuration| configuration.towers().valence() == 1) {
        "the robots come ever closer and never stay together"
    } else {
        "the robots come ever closer and never meet"
    })
}

/// What follows the word `violated`.
pub(super) fn gloss(counterexample: &Counterexample) -> String {
    shrinking(counterexample).map(|words| format!(": {words}")).unwrap_or_default()
}

/// The problem in one line.
pub(crate) fn setting(problem: &Problem) -> String {
    let model = &problem.model;
    let subject = match &problem.subject {
        Subject::Class(class) => format!("class {class}"),
        Subject::Rendezvous(rules) => {
            let together = rules.together_text().map(|together| format!(", and \"{together}\" together"));
            format!("rendezvous \"{rules}\"{}", together.unwrap_or_default())
        }
        Subject::Script { script, .. } => script_name(&script.path, &script.source, model.byzantine),
        subject => subject.name().into(),
    };
    let Sensing { multiplicity, lights, colors, agreement } = model.sensing;
    let mut parts =
        vec![subject, counted(model.robots, "robot"), scheduler(model), format!("multiplicity {multiplicity}")];
    parts.extend(model.has_lights().then(|| format!("{lights} lights in {colors} colours")));
    parts.extend((model.movement != Movement::Rigid).then(|| "non-rigid".into()));
    for (most, noun) in [(model.crashes, "crash"), (model.byzantine, "Byzantine robot")] {
        parts.extend((most > 0).then(|| format!("up to {}", counted(most, noun))));
    }
    let goal_matters = model.crashes + model.byzantine > 0 || matches!(model.goal, Goal::Own(_) | Goal::Together);
    parts.extend(match &model.goal {
        Goal::Close { epsilon } => Some(format!("goal within {epsilon}")),
        Goal::Own(judge) if Goal::words().contains(&judge.name()) => {
            Some(format!("the script's own {} goal", judge.name()))
        }
        goal => goal_matters.then(|| format!("{} goal", goal.name())),
    });
    parts.extend((agreement != Agreement::None).then(|| format!("agreement {agreement}")));
    parts.join(", ")
}

/// A file can carry any text under any name.
fn script_name(path: &str, source: &str, byzantine: usize) -> String {
    match Cited::named(path) {
        Some(cited) if !cited.has_source(source, byzantine) => {
            format!("a script that differs from the published {path}")
        }
        // Its paper promises nothing against more faults than it allows for.
        Some(cited) if byzantine > 1 && source != cited.source_for(byzantine) => format!("{path} set for one fault"),
        // Such a name could read as a verdict, or as the rest of the setting.
        None if path.contains([':', ',']) => format!("the script {path:?}"),
        _ => path.into(),
    }
}

fn scheduler(model: &Model) -> String {
    match model.scheduler.bound.filter(|_| model.scheduler.kind.needs_bound()) {
        Some(bound) => format!("{} scheduler with bound {bound}", model.scheduler.kind),
        None => format!("{} scheduler", model.scheduler.kind),
    }
}

/// What a `holds` that is no proof holds on.
pub(super) fn ground(model: &Model) -> String {
    if let Starts::Given { .. } = model.starts { "this start".into() } else { grid(model) }
}

fn grid(model: &Model) -> String {
    format!("the {} {}grid", model.grid, if model.lattice == Lattice::Triangular { "triangular " } else { "" })
}

pub(super) fn starts(model: &Model) -> String {
    match &model.starts {
        Starts::Class(Initial::Any) => "every start".into(),
        Starts::Class(initial) => format!("every {initial} start"),
        Starts::Given { .. } => "the given start".into(),
    }
}

/// The adversary's starts, stops and faults.
pub(super) fn adversary(model: &Model) -> String {
    let colourings = match (&model.starts, model.initial_colors) {
        (Starts::Given { colored: true, .. }, _) => "",
        (_, InitialColors::Equal) => ", with all robots in any one colour",
        _ if model.has_lights() => ", in every colouring",
        _ => "",
    };
    let place = if model.in_plane { "in the plane".into() } else { format!("on {}", grid(model)) };
    let start_place = if model.has_given_start() { String::new() } else { format!(" {place}") };
    let starts = format!("{}{start_place}{colourings}", starts(model));
    let stops = match &model.movement {
        Movement::Rigid => "complete moves".into(),
        Movement::NonRigid { delta, .. } if model.in_plane => format!("moves cut anywhere after {delta}"),
        Movement::NonRigid { delta, spacing, .. } => {
            format!("moves cut after {delta} or more, at occupied points and multiples of {spacing}")
        }
    };
    let mut parts = vec![starts, stops];
    if model.in_plane && model.pauses != Pauses::Nowhere {
        parts.push("robots seen anywhere on their way".into());
    } else if let Pauses::OnLattice { delta, spacing, .. } = &model.pauses {
        parts.push(format!(
            "robots seen on their way at occupied points and, with over {delta} to go, at multiples of {spacing}"
        ));
    }
    parts.extend((model.crashes > 0).then(|| format!("up to {} at any time", counted(model.crashes, "crash"))));
    parts.extend((model.byzantine > 0).then(|| {
        let occupied = if model.in_plane { "" } else { "occupied point or " };
        format!("up to {}, going to any {occupied}point {place}", counted(model.byzantine, "Byzantine robot"))
    }));
    parts.extend((model.crashes + model.byzantine == 0).then(|| "no faults".into()));
    parts.join("; ")
}

pub(crate) fn steps(steps: Steps) -> String {
    match steps {
        Steps::Finite { value, .. } => value.to_string(),
        Steps::Infinite => "infinite".into(),
        Steps::Unknown(_) => "inconclusive".into(),
    }
}

/// Why the trace is a counterexample, and why it misses the goal.
pub(super) fn reason(problem: &Problem, counterexample: &Counterexample) -> String {
    let (model, length, configurations) =
        (&problem.model, counterexample.trace.steps.len(), &counterexample.execution.configurations);
    if let Some(Failure { robot, error }) = &counterexample.failure {
        let when = if length == 0 { "At the start".into() } else { format!("After step {length}") };
        let what = robot.map_or("its goal".into(), |robot| format!("the view of robot {}", RobotNumber::of(robot)));
        return format!("{when}, the script fails on {what}: {}.", error.cause().trim_end_matches('.'));
    }
    let (Some(from), Some(closing)) = (counterexample.trace.loop_from, &counterexample.closing) else {
        let (before, after) = (&configurations[length - 1], &configurations[length]);
        return match &counterexample.property.0 {
            Condition::Step(property) => {
                format!("Step {length} {}.", property.breach(&before.towers(), &after.towers()))
            }
            Condition::Cautious => {
                format!("Step {length} takes a correct robot out of the correct robots' convex hull.")
            }
            Condition::OwnStep(judge) => format!("The script's `{}` rejects step {length}.", judge.name()),
            _ => format!("Step {length} leaves the goal: {}", shortfall::after_step(model, after)),
        };
    };
    let steps =
        if from + 1 == length { format!("Step {length} puts") } else { format!("Steps {} to {length} put", from + 1) };
    let same = likeness(closing)
        .map_or("back where they were".into(), |likeness| format!("back as they were, only {likeness}"));
    let keeps = match model.scheduler.fairness() {
        Fairness::Free => "within the scheduler's rules",
        Fairness::EveryLiveRobot => "with every live robot activated",
        Fairness::SomeCorrectRobot => "with a correct robot activated",
    };
    let outcome = if matches!(counterexample.property.0, Condition::Convergence) {
        "is never reached"
    } else {
        "is never kept for good"
    };
    let closer = shrinking(counterexample).map(|words| format!(" In this loop {words}.")).unwrap_or_default();
    let missed = shortfall::in_loop(model, counterexample);
    let how = match counterexample.strategy.as_ref().map(|strategy| counted(strategy.states.len(), "state")) {
        Some(states) => format!(
            "and the adversary has a strategy of {states} that goes on like this however the coins fall, {keeps}, so"
        ),
        None => format!("{keeps}, so the loop can repeat for ever and"),
    };
    format!("{steps} the robots {same}, {how} the goal {outcome}.{missed}{closer}")
}

/// How a similarity changes a configuration, if it does.
pub(super) fn likeness(map: &Similarity) -> Option<String> {
    let is_turned = !map.factor.y.is_zero() || !map.factor.x.is_positive();
    let turn = (map.mirrored || is_turned).then(|| if map.mirrored { "mirrored" } else { "turned" }.to_owned());
    let square = map.scale_squared();
    let irrational_root = if square.is_rational() { None } else { square.sqrt() };
    let scale = irrational_root.map_or_else(|| square.label_of_root(), |root| root.label());
    match joined(turn.into_iter().chain((square != Number::ONE).then(|| format!("scaled by {scale}"))), " and ") {
        changes if changes.is_empty() => (map.shift != Point::ORIGIN).then(|| "shifted".into()),
        changes => Some(changes),
    }
}

/// What follows a robot's number in text.
pub(super) fn role_mark(role: Role) -> &'static str {
    match role {
        Role::Correct => "",
        Role::Crashed => "†",
        Role::Byzantine => "*",
    }
}

/// Explains each [`role_mark`] that these configurations use.
pub(super) fn role_keys<'a>(configurations: impl Iterator<Item = &'a Moment> + Clone) -> Vec<&'static str> {
    let is_used = |role| configurations.clone().any(|configuration| !configuration.with_role(role).is_empty());
    let keys = [(Role::Crashed, "† crashed"), (Role::Byzantine, "* Byzantine")];
    keys.into_iter().filter(|&(role, _)| is_used(role)).map(|(_, key)| key).collect()
}
