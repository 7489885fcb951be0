//! Searches ever larger grids, square and triangular, with the whole adversary of each. Their lattices keep
//! cuts from shrinking a loop, so they find the loops that go on cutting.

use std::collections::VecDeque;

use super::ledger::Ledger;
use super::trial::Trial;
use super::{Outcome, Strand, Task, is_in_small_field};
use crate::budget::{Budget, Halt};
use crate::geometry::{Lattice, Number, Point};
use crate::model::{Grid, Model, Starts};

const FIRST_ALLOWANCE: u64 = 1 << 19;
const MAX_SIDE: u32 = 64;
/// A given start that is wider has too many lattice points on its ways.
const MAX_WAY: i64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patch {
    pub lattice: Lattice,
    pub side: u32,
    pub subdivision: i64,
}

impl Patch {
    fn model(self, model: &Model) -> Model {
        let grid = Grid { width: self.side, height: self.side };
        Model { in_plane: false, grid, ..model.on_lattice(self.lattice, Number::new(1, self.subdivision)) }
    }

    /// What to search once this patch is done.
    fn larger(self, model: &Model) -> Option<Self> {
        let has_points = matches!(model.starts, Starts::Class(_)) || model.byzantine > 0;
        let subdivides = model.scale().is_some() && (!has_points || i64::from(self.side) > 2 * self.subdivision);
        let larger = match subdivides {
            true => Self { subdivision: self.subdivision + 1, ..self },
            false => Self { side: self.side + 1, ..self },
        };
        Some(larger).filter(|_| (has_points || subdivides) && larger.side.max(larger.subdivision as u32) <= MAX_SIDE)
    }
}

pub struct Grids {
    /// Each with its allowance.
    waiting: VecDeque<(Patch, u64)>,
    running: Option<(Patch, Trial)>,
}

impl Grids {
    pub fn new(model: &Model) -> Self {
        let first = |lattice, allowance| (Patch { lattice, side: 2, subdivision: 1 }, allowance);
        let mut waiting =
            VecDeque::from([first(Lattice::Square, 4 * FIRST_ALLOWANCE), first(Lattice::Triangular, FIRST_ALLOWANCE)]);
        if let Starts::Given { configuration, .. } = &model.starts {
            let is_near =
                |point: &Point| point.distance_squared(&configuration[0].at) <= Number::integer(MAX_WAY.pow(2));
            let suits = |lattice: Lattice| is_in_small_field(configuration.points().chain([&lattice.point(0, 1)]));
            waiting.retain(|(patch, _)| suits(patch.lattice) && configuration.points().all(is_near));
        }
        Self { waiting, running: None }
    }
}

impl Strand for Grids {
    fn advance(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt> {
        let begin = |(patch, work): (Patch, u64)| (patch, Trial::on_grid(task, patch.model(&task.model), work, budget));
        let Some((patch, mut trial)) = self.running.take().or_else(|| self.waiting.pop_front().map(begin)) else {
            return Ok(Outcome::Ended { is_complete: false });
        };
        match trial.advance(task, ledger, budget)? {
            Outcome::Going => self.running = Some((patch, trial)),
            Outcome::Ended { is_complete } => {
                ledger.note_patch(patch, is_complete);
                // An infinite graph on the first grid must not keep the search from the second, the default one.
                let next = match () {
                    () if is_complete || patch.side == 2 => patch.larger(&task.model),
                    () => trial.wants_more().then_some(patch),
                };
                let allowance = trial.allowance.saturating_mul(if is_complete { 2 } else { 4 });
                self.waiting.extend(next.map(|next| (next, allowance)));
            }
            found => return Ok(found),
        }
        Ok(Outcome::Going)
    }

    fn running(&self) -> Option<&Trial> {
        self.running.as_ref().map(|(.., trial)| trial)
    }
}
