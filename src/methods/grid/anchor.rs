//! The largest group of symmetries that is sound for a state.

use crate::error::Result;
use crate::geometry::{Group, Number, Point, Similarity, Symmetries};
use crate::model::{Configuration, Goal, Model, Moment, Movement, Pauses, Role};
use crate::search::space::Reductions;

/// What ties a configuration to the plane, and so which symmetries keep its futures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// No reduction.
    Fixed,
    /// A Byzantine robot can go to the grid's points.
    Grid,
    /// Moves can be cut, or seen, on the lattice, or the goal fixes the scale.
    Lattice,
    /// No wider than `delta` and `epsilon`, so every move completes and the robots are close, for as
    /// long as no step widens it.
    Small,
    /// Nothing: moves are rigid and the grid plays no part.
    Free,
}

impl Anchor {
    pub const ALL: [Self; 5] = [Self::Fixed, Self::Grid, Self::Lattice, Self::Small, Self::Free];

    pub fn of_start(model: &Model, reductions: Reductions, start: &Configuration) -> Self {
        match model.scale() {
            _ if !reductions.symmetry => Self::Fixed,
            _ if !reductions.ignore_grid && !start.with_role(Role::Byzantine).is_empty() => Self::Grid,
            None if model.ignores_scale() || reductions.ignore_grid => Self::Free,
            _ => Self::Lattice,
        }
    }

    /// The squared diameter up to which robots with this anchor become [`Small`](Self::Small), in
    /// coordinates where a lattice cell has the side `cell`.
    pub fn small_up_to(self, cell: &Number, model: &Model, reductions: Reductions) -> Option<Number> {
        (reductions.small && self == Self::Lattice).then_some(())?;
        let epsilon = if let Goal::Close { epsilon } = &model.goal { Some(epsilon) } else { None };
        let limit = model.scale().map(|(delta, _)| delta).into_iter().chain(epsilon).min()? * cell / model.cell();
        Some(&limit * &limit)
    }

    /// Whether robots with this anchor are at the goal. Where scale is ignored, only robots that meet are close.
    pub fn is_goal(self, moment: &Moment, cell: &Number, model: &Model) -> Result<bool> {
        let Goal::Close { epsilon } = &model.goal else { return model.is_goal(moment) };
        let close = || Goal::Close { epsilon: epsilon * cell / model.cell() }.is_reached(moment);
        Ok(moment.is_settled() && (self == Self::Small || close()?))
    }

    /// The model's movement, in coordinates where a lattice cell has the side `cell`.
    pub fn movement(self, cell: &Number, model: &Model) -> Movement {
        if matches!(self, Self::Small | Self::Free) { Movement::Rigid } else { model.movement.with_cell(cell) }
    }

    /// Its pauses, likewise.
    pub fn pauses(self, cell: &Number, model: &Model) -> Pauses {
        if matches!(self, Self::Small | Self::Free) {
            model.pauses.free_of_scale()
        } else {
            model.pauses.with_cell(cell)
        }
    }

    pub fn group(self, model: &Model) -> Symmetries {
        let group = match self {
            Self::Fixed => Group::Identity,
            Self::Grid => {
                let subdivision = model.cell().parts().map_or(1, |(_, denominator)| denominator);
                let cells = |points: u32| (i64::from(points) - 1) * subdivision;
                model.lattice.patch_group(cells(model.grid.width), cells(model.grid.height))
            }
            Self::Lattice => model.lattice.group(),
            Self::Small | Self::Free => Group::Similarities,
        };
        Symmetries { group, agreement: model.sensing.agreement }
    }
}

/// Robots from coordinates in which a lattice cell has the side `cell`, or none if that is zero.
pub fn in_true_units(moment: &Moment, cell: &Number, model: &Model) -> Moment {
    let unit = if cell.is_zero() { Number::ONE } else { model.cell() / cell };
    moment.transformed(&Similarity::linear(Point::new(unit, 0), false))
}
