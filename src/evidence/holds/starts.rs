//! Every start that the problem allows, with its roles and colours.

use itertools::Itertools;

use super::format::ProofKind;
use super::line::LineLayout;
use super::points::PointLayout;
use super::scene::Layout;
use super::state::{Counters, Place, RobotState, Robots, State, with_role};
use super::system::{Numbering, System, in_parallel};
use crate::budget::{self, Budget, Halt};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Color, Configuration, Initial, InitialColors, Model, Role, Starts, Waits};
use crate::text::grouped;

/// The most ways to put the robots on a grid, if its configurations are to be certified.
const MAX_PLACEMENTS: u64 = 50_000_000;
const LAYOUTS_AT_ONCE: usize = 1 << 13;

/// The binomial coefficient.
pub(crate) fn choose(from: usize, count: usize) -> f64 {
    (0..count).fold(1.0, |ways, i| ways * from.saturating_sub(i) as f64 / (i + 1) as f64)
}

/// The heights of the towers, for each way to stack the robots on this many places that the class admits.
pub(crate) fn stackings(robots: usize, valence: usize, initial: Initial) -> impl Iterator<Item = Vec<usize>> {
    let heights = move |cuts: Vec<usize>| {
        let ends = [0].into_iter().chain(cuts).chain([robots]);
        ends.tuple_windows().map(|(first, end)| end - first).collect_vec()
    };
    (1..robots).combinations(valence - 1).map(heights).filter(move |heights| initial.admits(heights))
}

/// Refuses a grid whose starts are too many to list.
pub(crate) fn check_starts(model: &Model) -> Result<()> {
    let Starts::Class(initial) = model.starts else { return Ok(()) };
    let on_places = |count: usize| choose(model.grid.cells(), count) * choose(model.robots - 1, count - 1);
    if model.in_plane || initial.valences(model.robots).map(on_places).sum::<f64>() <= MAX_PLACEMENTS as f64 {
        return Ok(());
    }
    let (robots, grid, limit) = (model.robots, model.grid, grouped(MAX_PLACEMENTS));
    Err(Error::new(format!("{robots} robots on the {grid} grid are past a certificate's limit of {limit} placements"))
        .fix("use a smaller grid or fewer robots, or ask for a proof with --grid plane"))
}

impl System {
    /// Hands every start to `numbering`, most of them more than once.
    pub fn starts(&self, numbering: Numbering<'_>, budget: &Budget) -> Result<(), Halt> {
        let model = &self.model;
        let valences = match &model.starts {
            Starts::Given { configuration, .. } => configuration.towers().valence()..=configuration.towers().valence(),
            Starts::Class(initial) => initial.valences(model.robots),
        };
        let counters = Counters::new(model.scheduler.bound.map(|_| Waits::default()), model.robots);
        for valence in
            valences.filter(|&valence| model.in_plane || model.has_given_start() || valence <= model.grid.cells())
        {
            let crews = match &model.starts {
                Starts::Given { configuration, colored } => given_crews(model, configuration, *colored)?,
                Starts::Class(initial) => self.class_crews(*initial, valence)?,
            };
            for layouts in &self.start_layouts(valence)?.chunks(LAYOUTS_AT_ONCE) {
                in_parallel(&layouts.collect_vec(), budget, |layouts| {
                    layouts.iter().try_for_each(|layout| self.number_starts(layout, &crews, &counters, numbering))
                })?;
            }
        }
        Ok(())
    }

    fn number_starts(
        &self,
        layout: &Layout,
        crews: &[Robots],
        counters: &Counters,
        numbering: Numbering<'_>,
    ) -> Result<(), Halt> {
        let (mut scene, mut state) = (self.scene(layout), State::default());
        for robots in crews {
            budget::charge(budget::Work::items(4 * robots.len()))?;
            for form in scene.forms(robots, robots, counters)? {
                state.layout = form.layout;
                state.arrange(robots, counters, &form.listings);
                numbering(&state)?;
            }
        }
        Ok(())
    }

    fn start_layouts(&self, valence: usize) -> Result<Box<dyn Iterator<Item = Layout> + '_>> {
        let model = &self.model;
        let of_points = |places: Vec<Point>| Layout::Points(PointLayout { places, small: None });
        let only = match (self.basis.method, &model.starts) {
            (ProofKind::TowerPatterns | ProofKind::TowerDistances, _) => Layout::Towers,
            (ProofKind::Pair, _) => Layout::Line(LineLayout::of_start(model, valence == 2)),
            (_, Starts::Given { configuration, .. }) => {
                of_points(configuration.towers().locations().cloned().collect())
            }
            (_, Starts::Class(_)) => {
                check_starts(model)?;
                return Ok(Box::new(sets_of_grid_points(model, valence).map(of_points)));
            }
        };
        Ok(Box::new(std::iter::once(only)))
    }

    /// The ways to put the robots on this many places, so that the class admits them.
    fn class_crews(&self, initial: Initial, valence: usize) -> Result<Vec<Robots>> {
        let (model, mut crews) = (&self.model, Vec::new());
        for heights in stackings(model.robots, valence, initial) {
            // Towers can be taken in any order, since they are nowhere in particular.
            if !self.basis.method.is_on_towers() || heights.is_sorted() {
                let group = |(place, &height): (usize, &usize)| {
                    (RobotState { at: place as Place, ..RobotState::default() }, height)
                };
                add_crews(&mut crews, model, &heights.iter().enumerate().map(group).collect_vec(), false)?;
            }
        }
        Ok(crews)
    }
}

/// Without a Byzantine robot a translation changes nothing, so only the sets that touch both axes are needed.
fn sets_of_grid_points(model: &Model, size: usize) -> impl Iterator<Item = Vec<Point>> {
    let (height, cells, needs_all) = (model.grid.height as usize, model.grid.cells(), model.byzantine > 0);
    // Cells are numbered column by column.
    let from_first =
        move |first: usize| (first + 1..cells).combinations(size - 1).map(move |rest| [vec![first], rest].concat());
    let sets = (0..if needs_all { cells } else { height }).flat_map(from_first);
    sets.filter(move |set| needs_all || set.iter().any(|cell| cell % height == 0)).map(move |set| {
        set.iter().map(|cell| model.lattice.point((cell / height) as i64, (cell % height) as i64)).collect()
    })
}

fn given_crews(model: &Model, start: &Configuration, is_colored: bool) -> Result<Vec<Robots>> {
    let (towers, mut crews) = (start.towers(), Vec::new());
    let groups = start.iter().map(|robot| {
        let at = towers.locations().take_while(|&at| *at != robot.at).count() as Place;
        (RobotState { at, role: robot.role, color: robot.color, ..RobotState::default() }, 1)
    });
    add_crews(&mut crews, model, &groups.collect_vec(), is_colored)?;
    Ok(crews)
}

/// Adds every way to colour these groups of alike robots, and to make some correct ones Byzantine.
fn add_crews(crews: &mut Vec<Robots>, model: &Model, groups: &[(RobotState, usize)], is_colored: bool) -> Result<()> {
    let colors = (0..model.sensing.colors).map(Color);
    let palettes: Vec<Vec<Option<Color>>> = match model.initial_colors {
        _ if is_colored => vec![vec![None]],
        InitialColors::Equal => colors.map(|color| vec![Some(color)]).collect(),
        InitialColors::Any => vec![colors.map(Some).collect()],
    };
    for palette in palettes {
        let ways_of_group = |&(robot, size): &(RobotState, usize)| {
            let may_turn = robot.role == Role::Correct && model.unmarked_byzantine() > 0;
            let roles = [robot.role].into_iter().chain(may_turn.then_some(Role::Byzantine));
            let kind = move |(role, color): (Role, &Option<Color>)| RobotState {
                role,
                color: color.unwrap_or(robot.color),
                ..robot
            };
            roles.cartesian_product(&palette).map(kind).combinations_with_replacement(size)
        };
        for groups in groups.iter().map(ways_of_group).multi_cartesian_product() {
            let robots: Robots = groups.into_iter().flatten().collect();
            budget::admit(8 * size_of::<Robots>())?;
            if with_role(&robots, Role::Byzantine).len() <= model.byzantine {
                budget::admit(if crews.len() == crews.capacity() { 2 * size_of_val(&crews[..]) } else { 0 })?;
                crews.push(robots);
            }
        }
    }
    Ok(())
}
