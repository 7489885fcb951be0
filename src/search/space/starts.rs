//! The starts, one at a time, smallest bounding box first, and mostly once for each symmetry class.

use std::sync::Arc;

use super::Rules;
use super::combinations::Combinations;
use crate::budget::{Work, charge_or_unwind};
use crate::geometry::{Agreement, Lattice};
use crate::model::{Color, Configuration, Grid, Initial, InitialColors, MAX_ROBOTS, Robot, RobotSet, Role, Starts};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Cell {
    x: u16,
    y: u16,
}

type Cells = [Cell; MAX_ROBOTS];

/// A start, small enough to list cheaply.
#[derive(Clone, Copy, Default)]
pub struct Start {
    cells: Cells,
    byzantine: RobotSet,
    colors: [u8; MAX_ROBOTS],
    /// Its index, if the rules list their starts.
    listed: u32,
}

impl Start {
    pub fn configuration(&self, Rules { model, starts, .. }: &Rules) -> Configuration {
        if let Some(listed) = starts {
            return listed[self.listed as usize].clone();
        }
        let robot = |index: usize| {
            let (color, Cell { x, y }) = (Color(self.colors[index]), self.cells[index]);
            let robot = match &model.starts {
                Starts::Given { configuration, colored: true } => configuration[index].clone(),
                Starts::Given { configuration, .. } => Robot { color, ..configuration[index].clone() },
                Starts::Class(_) => {
                    Robot { at: model.lattice.point(i64::from(x), i64::from(y)), role: Role::Correct, color }
                }
            };
            if self.byzantine.contains(index) { Robot { role: Role::Byzantine, ..robot } } else { robot }
        };
        (0..model.robots).map(robot).collect()
    }

    /// The robots that nothing yet tells from the one before.
    fn twins(&self, robots: usize) -> RobotSet {
        let look = |robot: usize| (self.cells[robot], self.byzantine.contains(robot));
        (1..robots).filter(|&robot| look(robot) == look(robot - 1)).collect()
    }

    /// The robots in `alike` take the colour of the first.
    fn colorings(self, robots: usize, twins: RobotSet, alike: RobotSet, colors: u8) -> impl Iterator<Item = Self> {
        let free = (RobotSet::first(robots) - alike) | RobotSet::only(0);
        let combinations = Combinations::new(free, twins, move |_| 0..colors.into()).all().map(move |mut picks| {
            alike.iter().for_each(|robot| picks[robot] = picks[0]);
            picks
        });
        std::iter::repeat(self)
            .zip(combinations)
            .map(|(start, picks)| Self { colors: picks.map(|color| color as u8), ..start })
    }

    fn with_byzantine(self, among: RobotSet, twins: RobotSet, most: usize) -> impl Iterator<Item = Self> {
        let combinations = Combinations::new(if most > 0 { among } else { RobotSet::EMPTY }, twins, |_| 0..2).all();
        let sets = combinations.map(move |picks| {
            charge_or_unwind(Work::units(2));
            among.iter().filter(|&robot| picks[robot] == 1).collect::<RobotSet>()
        });
        std::iter::repeat(self)
            .zip(sets.filter(move |set| set.len() <= most))
            .map(|(start, byzantine)| Self { byzantine, ..start })
    }
}

pub type StartStream = Box<dyn Iterator<Item = Start> + Send + Sync>;

pub fn starts(rules: &Rules) -> StartStream {
    let (model, reductions) = (&rules.model, rules.reductions);
    let tied_to_grid = !reductions.symmetry || (model.unmarked_byzantine() > 0 && !reductions.ignore_grid);
    // Other lattices, and agreements, keep only some of the square's symmetries.
    let flips = reductions.symmetry && model.lattice == Lattice::Square && model.sensing.agreement == Agreement::None;
    let skipped = Skipped {
        flips,
        transposition: flips && (!tied_to_grid || model.grid.width == model.grid.height),
        translations: !tied_to_grid,
    };
    with_roles_and_colors(rules, |initial| placements(model.grid, model.robots, initial, skipped))
}

/// One placement for each list of tower heights that fits the grid, or the plane.
pub fn tower_starts(rules: &Rules) -> StartStream {
    let (model, robots) = (&rules.model, rules.model.robots);
    let grid = if model.in_plane { Grid { width: robots as u32, height: 1 } } else { model.grid };
    let cell =
        |tower: u8| Cell { x: (u32::from(tower) % grid.width) as u16, y: (u32::from(tower) / grid.width) as u16 };
    let is_tallest_first =
        |towers: &&Stacking| towers[..robots].chunk_by(|a, b| a == b).is_sorted_by(|a, b| a.len() >= b.len());
    with_roles_and_colors(rules, |initial| {
        let by_valence = stackings(robots, initial);
        let fitting = by_valence.iter().take(grid.cells() + 1).flat_map(|stackings| stackings.iter());
        let start = |towers: &Stacking| Start { cells: towers.map(cell), ..Start::default() };
        Box::new(fitting.filter(is_tallest_first).map(start).collect::<Vec<_>>().into_iter())
    })
}

fn with_roles_and_colors(rules: &Rules, placements: impl FnOnce(Initial) -> StartStream) -> StartStream {
    if let Some(listed) = &rules.starts {
        return Box::new((0..listed.len() as u32).map(|listed| Start { listed, ..Start::default() }));
    }
    let model = &rules.model;
    let all_alike =
        if model.initial_colors == InitialColors::Equal { RobotSet::first(model.robots) } else { RobotSet::EMPTY };
    let (robots, colors, byzantine) = (model.robots, model.sensing.colors, model.unmarked_byzantine());
    let initial = match &model.starts {
        Starts::Given { configuration, colored } => {
            let colors = if *colored { 1 } else { colors };
            let roles =
                Start::default().with_byzantine(configuration.with_role(Role::Correct), RobotSet::EMPTY, byzantine);
            return Box::new(roles.flat_map(move |start| start.colorings(robots, RobotSet::EMPTY, all_alike, colors)));
        }
        Starts::Class(initial) => *initial,
    };
    let mut stream = placements(initial);
    if byzantine > 0 {
        stream = Box::new(
            stream.flat_map(move |start| start.with_byzantine(RobotSet::first(robots), start.twins(robots), byzantine)),
        );
    }
    if colors > 1 {
        stream =
            Box::new(stream.flat_map(move |start| start.colorings(robots, start.twins(robots), all_alike, colors)));
    }
    stream
}

/// The symmetries whose images of a placement need not be listed.
#[derive(Clone, Copy)]
struct Skipped {
    flips: bool,
    transposition: bool,
    translations: bool,
}

fn placements(grid: Grid, robots: usize, initial: Initial, skipped: Skipped) -> StartStream {
    let stackings = stackings(robots, initial);
    let in_box = move |bounds: Grid| {
        let stackings = stackings.clone();
        initial.valences(robots).flat_map(move |valence| {
            let stackings = stackings[valence].clone();
            LocationSets::new(bounds, valence).flat_map(move |locations| {
                let stackings = stackings.clone();
                let stacked =
                    (0..stackings.len()).map(move |index| stackings[index].map(|tower| locations[usize::from(tower)]));
                stacked.filter(move |cells| is_upright(&cells[..robots], bounds, skipped))
            })
        })
    };
    let start = |cells: Cells| Start { cells, ..Start::default() };
    let boxes = boxes(grid, skipped.transposition);
    if skipped.translations {
        return Box::new(boxes.flat_map(in_box).map(start));
    }
    Box::new(boxes.flat_map(move |bounds| {
        in_box(bounds).flat_map(move |cells| {
            let shifts = (0..=grid.width - bounds.width)
                .flat_map(move |x| (0..=grid.height - bounds.height).map(move |y| (x as u16, y as u16)));
            shifts.map(move |(x, y)| start(cells.map(|cell| Cell { x: cell.x + x, y: cell.y + y })))
        })
    }))
}

/// Each robot's tower.
type Stacking = [u8; MAX_ROBOTS];

/// For each valence, the ways to stack the robots on that many locations that the class admits.
fn stackings(robots: usize, initial: Initial) -> Arc<[Arc<[Stacking]>]> {
    let mut by_valence = vec![Vec::new(); robots + 1];
    for cuts in 0..1u32 << (robots - 1) {
        let towers: Stacking = std::array::from_fn(|robot| (cuts & ((1 << robot) - 1)).count_ones() as u8);
        let heights: Vec<usize> = towers[..robots].chunk_by(|a, b| a == b).map(<[u8]>::len).collect();
        if initial.admits(&heights) {
            by_valence[heights.len()].push(towers);
        }
    }
    by_valence.into_iter().map(Arc::from).collect()
}

/// The bounding boxes that fit the grid, by their longer side.
fn boxes(grid: Grid, transposition: bool) -> impl Iterator<Item = Grid> {
    let fits = move |bounds: &Grid| bounds.width <= grid.width && bounds.height <= grid.height;
    let sides = (1..=grid.width.max(grid.height))
        .flat_map(move |long| (1..=long.min(grid.width.min(grid.height))).map(move |short| (long, short)));
    sides.flat_map(move |(long, short)| {
        let lying = Some(Grid { width: long, height: short }).filter(fits);
        let standing = Some(Grid { width: short, height: long }).filter(fits);
        lying.into_iter().chain(standing.filter(|_| long != short && !(transposition && lying.is_some())))
    })
}

/// Whether the centre of mass is in the one sector of the box that the symmetries can bring it to.
fn is_upright(cells: &[Cell], bounds: Grid, skipped: Skipped) -> bool {
    charge_or_unwind(Work::units(2));
    let lean = |coordinate: fn(&Cell) -> u16, size: u32| {
        cells.iter().map(|cell| i64::from(size) - 1 - 2 * i64::from(coordinate(cell))).sum::<i64>()
    };
    let (left, down) = (lean(|cell| cell.x, bounds.width), lean(|cell| cell.y, bounds.height));
    let transposable = skipped.transposition && bounds.width == bounds.height;
    !skipped.flips || (left >= 0 && down >= 0 && (!transposable || down >= left))
}

/// The sets of `size` cells of a box that touch all four of its sides, by backtracking. Cells are
/// numbered column by column.
struct LocationSets {
    bounds: Grid,
    size: usize,
    chosen: [u32; MAX_ROBOTS],
    started: bool,
}

impl LocationSets {
    fn new(bounds: Grid, size: usize) -> Self {
        Self { bounds, size, chosen: [0; MAX_ROBOTS], started: false }
    }

    /// The first cell from `cell` on that leaves the later ones able to touch the remaining sides.
    fn next_cell(&self, level: usize, mut cell: u32) -> Option<u32> {
        let (height, cells, later) = (self.bounds.height, self.bounds.cells() as u32, self.size - 1 - level);
        let end = cells.checked_sub(later as u32)?.min(if level == 0 { height } else { cells });
        if later == 0 {
            cell = cell.max(cells - height);
        }
        let sides = |cell: u32| u8::from(cell.is_multiple_of(height)) | u8::from(cell % height == height - 1) << 1;
        let touched = self.chosen[..level].iter().fold(0, |touched, &cell| touched | sides(cell));
        while cell < end {
            if (3 & !(touched | sides(cell))).count_ones() as usize <= later {
                return Some(cell);
            }
            cell += (height - 1 - cell % height).max(1);
        }
        None
    }
}

impl Iterator for LocationSets {
    type Item = Cells;

    fn next(&mut self) -> Option<Cells> {
        let resumed = std::mem::replace(&mut self.started, true);
        let (mut level, mut from) = if resumed { (self.size - 1, self.chosen[self.size - 1] + 1) } else { (0, 0) };
        while level < self.size {
            if let Some(cell) = self.next_cell(level, from) {
                self.chosen[level] = cell;
                (level, from) = (level + 1, cell + 1);
            } else {
                level = level.checked_sub(1)?;
                from = self.chosen[level] + 1;
            }
        }
        let mut cells = Cells::default();
        for (cell, number) in cells.iter_mut().zip(&self.chosen[..self.size]) {
            *cell = Cell { x: (number / self.bounds.height) as u16, y: (number % self.bounds.height) as u16 };
        }
        Some(cells)
    }
}
