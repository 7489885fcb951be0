//! Reads and validates the adversary: scheduler, movement, starts and faults.

mod start;

use super::{Class, Key, Settings, Subject, Value};
use crate::error::Result;
use crate::geometry::{Lattice, Number, Point};
use crate::keyword::{Keyword, keywords, normalise};
use crate::model::{
    Goal, Grid, Initial, InitialColors, MAX_BOUND, MAX_ROBOTS, Model, Movement, Pauses, Role, Scheduler, SchedulerKind,
    Sensing, Starts,
};
use crate::text::characters::{fix_for_disguised, is_blank};
use crate::text::counted;

/// The value of `grid` that lifts the discretisation.
pub(super) const PLANE: &str = "plane";
const MAX_GRID_SIDE: u32 = 1000;
const MAX_SUBDIVISION: usize = 1000;
/// What can stand between a grid's sides. In double quotes, `\times` has become a tab and `imes`.
const GRID_SIGNS: [&str; 9] = ["x", "X", "×", "✕", "⨯", "*", "by", "\\times", "\times"];

keywords! {
    pub(crate) enum MovementKind {
        /// a robot reaches its target
        Rigid = "rigid",
        /// the adversary can stop a robot once it has gone `delta`
        NonRigid = "non-rigid",
    }
}

pub(super) fn read(settings: &Settings, subject: &Subject, sensing: Sensing, goal: Goal) -> Result<Model> {
    let in_plane = settings.text(Key::Grid)?.is_some_and(|grid| normalise(&grid) == PLANE);
    let grid = match settings.get(Key::Grid) {
        // Neither has a grid, and this one has room for every class of starts.
        _ if in_plane || subject.is_every_algorithm() => Grid::FOR_THE_PLANE,
        Some(value) => read_grid(value)?,
        None => Grid { width: 3, height: 3 },
    };
    let is_rendezvous = subject.class() == Some(Class::Rendezvous);
    let given =
        settings.unless_replaced(Key::Start, Key::Robots).and(settings.unless_replaced(Key::Start, Key::Initial));
    let (robots, starts) = match given {
        Some(start) => read_start(settings, start, sensing)?,
        None => read_class_of_starts(settings, grid, is_rendezvous.then_some(2))?,
    };
    if let Some(value) = given.or(settings.get(Key::Robots)).filter(|_| is_rendezvous && robots != 2) {
        return Err(
            value.error(format!("rendezvous is for two robots, not {robots}"), "use two, or write a script for more")
        );
    }

    let faults = |key: Key, role: Role| {
        let marked = match &starts {
            Starts::Given { configuration, .. } => configuration.with_role(role).len(),
            Starts::Class(_) => 0,
        };
        match settings.get(key).zip(settings.whole(key, 0, MAX_ROBOTS - 1)?) {
            Some((value, most)) if most < marked => Err(value.error(
                format!("{key} = {most}, but `start` marks {} as {role}", counted(marked, "robot")),
                format!("raise it to {marked}, or remove it"),
            )),
            given => Ok(given.map_or(marked, |(_, most)| most)),
        }
    };
    let (crashes, byzantine) = (faults(Key::Crashes, Role::Crashed)?, faults(Key::Byzantine, Role::Byzantine)?);
    let blamed = settings.get(Key::Crashes).filter(|_| crashes > 0).or(settings.get(Key::Byzantine)).or(given);
    if let Some(value) = blamed.filter(|_| crashes + byzantine >= robots) {
        let cause = format!("crashes = {crashes} and byzantine = {byzantine} leave no correct robot among {robots}");
        return Err(value.error(cause, "keep crashes + byzantine below robots"));
    }
    let scheduler = read_scheduler(settings)?;
    let mut lattice = settings.keyword(Key::Lattice, Lattice::Square)?;
    if lattice != Lattice::Square && (in_plane || subject.is_every_algorithm()) {
        let governor = if in_plane { Key::Grid } else { Key::Class };
        settings.refuse_unused(Key::Lattice, governor, "in the whole plane", "use a grid")?;
        lattice = Lattice::Square;
    }
    let (movement, pauses) = read_movement(settings, scheduler, lattice, in_plane)?;
    if let (Some(start), Starts::Given { configuration, .. }) = (given, &starts) {
        start.locate(Point::check_one_field(configuration.points().chain([&lattice.point(0, 1)])))?;
    }
    Ok(Model {
        algorithm: subject.algorithm(),
        robots,
        sensing,
        scheduler,
        movement,
        pauses,
        grid,
        lattice,
        in_plane,
        initial_colors: read_initial_colors(settings, &starts, sensing)?,
        starts,
        crashes,
        byzantine,
        goal,
    })
}

fn read_initial_colors(settings: &Settings, starts: &Starts, sensing: Sensing) -> Result<InitialColors> {
    let (governor, why, fix) = match settings.keyword(Key::InitialColors, InitialColors::Any)? {
        InitialColors::Equal if sensing.colors == 1 => (Key::Colors, "without lights", "raise `colors`"),
        InitialColors::Equal if matches!(starts, Starts::Given { colored: true, .. }) => {
            (Key::Start, "where `start` gives the colours", "remove those")
        }
        colors => return Ok(colors),
    };
    settings.refuse_unused(Key::InitialColors, governor, why, fix).map(|()| InitialColors::Any)
}

fn read_scheduler(settings: &Settings) -> Result<Scheduler> {
    let kind = settings.keyword(Key::Scheduler, SchedulerKind::Fair)?;
    let given = settings.whole(Key::Bound, 1, MAX_BOUND.into())?.map(|bound| bound as u8);
    if kind.needs_bound() {
        let missing = || settings.missing(Key::Bound, "2").note(format!("the {kind} scheduler needs one"));
        return Ok(Scheduler { kind, bound: Some(given.ok_or_else(missing)?) });
    }
    let bound = (kind == SchedulerKind::RoundRobin).then_some(1);
    if given != bound {
        let why = format!("under the {kind} scheduler{}", if bound.is_some() { ", whose bound is 1" } else { "" });
        settings.refuse_unused(Key::Bound, Key::Scheduler, &why, "use the bounded or bounded-centralized scheduler")?;
    }
    Ok(Scheduler { kind, bound })
}

fn read_movement(
    settings: &Settings,
    scheduler: Scheduler,
    lattice: Lattice,
    in_plane: bool,
) -> Result<(Movement, Pauses)> {
    let delta = settings.get(Key::Delta).map_or(Ok(Number::ONE), Value::rational)?;
    if let Some(value) = settings.get(Key::Delta).filter(|_| !delta.is_positive()) {
        return Err(value
            .error(format!("delta = {delta} would let a robot be stopped before it moves"), "give a positive length"));
    }
    let mut spacing = Number::new(1, settings.whole(Key::Subdivision, 1, MAX_SUBDIVISION)?.unwrap_or(1) as i64);
    if in_plane && spacing != Number::ONE {
        let why = "in the plane, where a move can stop anywhere";
        settings.refuse_unused(Key::Subdivision, Key::Grid, why, "use a grid")?;
        spacing = Number::ONE;
    }
    let pauses = match scheduler.is_asynchronous() && scheduler.kind != SchedulerKind::AsyncMoveAtomic {
        true => Pauses::OnLattice { delta: delta.clone(), spacing: spacing.clone(), lattice },
        false => Pauses::Nowhere,
    };
    if settings.keyword(Key::Movement, MovementKind::Rigid)? == MovementKind::NonRigid {
        return Ok((Movement::NonRigid { delta, spacing, lattice }, pauses));
    }
    if scheduler.is_asynchronous() {
        return Ok((Movement::Rigid, pauses));
    }
    for (key, _) in
        [(Key::Delta, delta), (Key::Subdivision, spacing)].into_iter().filter(|(_, value)| *value != Number::ONE)
    {
        // A file may have meant the key for the scheduler, or for the movement, that a flag replaced.
        let refuse =
            |governor| settings.refuse_unused(key, governor, "under rigid movement", "set movement = \"non-rigid\"");
        refuse(Key::Scheduler).or_else(|_| refuse(Key::Movement))?;
    }
    Ok((Movement::Rigid, pauses))
}

fn read_grid(value: &Value) -> Result<Grid> {
    let text = value.text()?;
    let side = |side: &str| {
        Some(side.trim_matches(|character| is_blank(character) || character == '$'))
            .filter(|side| !side.is_empty() && side.bytes().all(|byte| byte.is_ascii_digit()))
            .map(|side| side.parse().unwrap_or(u32::MAX))
    };
    let sides = |sign: &&str| text.split_once(sign).and_then(|(width, height)| side(width).zip(side(height)));
    match GRID_SIGNS.iter().find_map(sides) {
        Some((width, height)) if width.max(height) > MAX_GRID_SIDE => Err(value.error(
            format!("grid = {text} is past the grid limit of {MAX_GRID_SIDE}x{MAX_GRID_SIDE}"),
            "use a smaller grid",
        )),
        Some((width, height)) if width.min(height) > 0 => Ok(Grid { width, height }),
        _ => Err(value.error(
            format!("`{text}` is not a grid"),
            fix_for_disguised(text)
                .unwrap_or_else(|| "write its width and height, each at least 1, like \"4x3\", or \"plane\"".into()),
        )),
    }
}

fn read_class_of_starts(settings: &Settings, grid: Grid, default_robots: Option<usize>) -> Result<(usize, Starts)> {
    let robots = settings.whole(Key::Robots, 1, MAX_ROBOTS)?.or(default_robots);
    let robots = robots.ok_or_else(|| settings.missing(Key::Robots, "3"))?;
    let initial = settings.keyword(Key::Initial, Initial::Any)?;
    let needed = *initial.valences(robots).start();
    if let Some(value) = settings.get(Key::Initial).filter(|_| needed > grid.cells().min(robots)) {
        let cause = format!(
            "there is no `{initial}` start: it needs {needed} locations, with {} on a {grid} grid",
            counted(robots, "robot")
        );
        return Err(value.error(cause, if needed > robots { "use more robots" } else { "use a larger grid" }));
    }
    Ok((robots, Starts::Class(initial)))
}

fn read_start(settings: &Settings, start: &Value, sensing: Sensing) -> Result<(usize, Starts)> {
    let start::Start { configuration, colored } = start::read(start, sensing.colors)?;
    let robots = configuration.len();
    if let Some(value) = settings.unless_replaced(Key::Robots, Key::Start)
        && value.whole(Key::Robots.word(), 1, MAX_ROBOTS)? != robots
    {
        return Err(value.error(
            format!("`start` has {}, not {}", counted(robots, "robot"), value.text()?),
            "remove `robots`; `start` replaces it",
        ));
    }
    if settings.keyword(Key::Initial, Initial::Any)? != Initial::Any {
        settings.refuse_unused(Key::Initial, Key::Start, "beside `start`, which replaces it", "remove `start`")?;
    }
    Ok((robots, Starts::Given { configuration, colored }))
}
