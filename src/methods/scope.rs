//! The adversaries that a search can face in place of the problem's.
//!
//! A search against a stronger adversary can prove a property; one against a weaker adversary can
//! refute it.

use crate::model::{Condition, Grid, Initial, Model, Movement, Property, Starts};
use crate::search::space::{Question, Reductions, Rules};

/// On a grid of more points, Byzantine robots first try a corner of this side.
const LARGE_GRID: usize = 100;
const CORNER_SIDE: u32 = 4;

/// The adversary of one search, beside the problem's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    /// Stronger: starts in every gathered configuration, reachable or not.
    FromGoal,
    /// Stronger: fair, with no bound.
    Unbounded,
    #[default]
    Exact,
    /// Weaker: completes every move and never uses the grid, so that scale does not matter.
    ScaleFree,
    /// Neither: scale-free and with no bound. It only suggests counterexamples.
    ScaleFreeUnbounded,
    /// Weaker: activates one robot at a time.
    Centralized,
    /// Weaker: keeps to a corner of the grid, which cuts down the Byzantine moves.
    Corner,
    /// Weaker: fair and semi-synchronous, in place of asynchronous.
    SemiSynchronous,
    /// Stronger: tower patterns, with the geometry forgotten.
    Towers,
    /// Stronger: tower patterns, and no bound.
    TowersUnbounded,
    /// Stronger: tower patterns whose steps say what becomes of distances.
    Distances,
    /// Stronger: the same, and no bound.
    DistancesUnbounded,
    /// Stronger: the abstraction of two robots in the plane.
    PairAbstraction,
    /// Weaker: some of the real executions in the plane.
    PartOfPlane,
}

impl Scope {
    /// Whether it has every execution of the problem's adversary, so that a complete search shows `holds`.
    pub fn includes_problem(self) -> bool {
        use Scope::*;
        matches!(
            self,
            FromGoal | Unbounded | Exact | Towers | TowersUnbounded | Distances | DistancesUnbounded | PairAbstraction
        )
    }

    /// Whether what it proves is so for every bound.
    pub fn ignores_bound(self) -> bool {
        matches!(self, Self::FromGoal | Self::Unbounded | Self::TowersUnbounded | Self::DistancesUnbounded)
    }

    /// Whether all its executions are the problem's. If not, a counterexample counts only if it replays.
    pub fn is_part_of_problem(self, model: &Model) -> bool {
        use Scope::*;
        match self {
            Exact | Centralized | Corner | SemiSynchronous | PartOfPlane => true,
            ScaleFree => model.ignores_scale(),
            FromGoal | Unbounded | ScaleFreeUnbounded | Towers | TowersUnbounded | PairAbstraction => false,
            Distances | DistancesUnbounded => false,
        }
    }

    /// The rules of this search, if it applies and differs from the exact one.
    pub fn rules(self, model: &Model, question: &Question, reduce: bool) -> Option<Rules> {
        let (mut model, mut question, mut reductions) = (model.clone(), question.clone(), Reductions::sound(reduce));
        match self {
            Self::Exact => {}
            _ if !reduce => return None,
            Self::Towers => {}
            Self::FromGoal => {
                let is_closure = matches!(question, Question::Safety(Property(Condition::Closure)));
                (is_closure && model.goal_is_one_location() && model.byzantine == 0 && !model.has_lights())
                    .then_some(())?;
                (model.starts, model.grid) = (Starts::Class(Initial::Univalent), Grid { width: 1, height: 1 });
                model.scheduler = model.scheduler.unbounded().unwrap_or(model.scheduler);
            }
            Self::Unbounded | Self::TowersUnbounded => {
                model.scheduler = model.scheduler.unbounded()?;
                if let Question::Liveness { fairness, .. } = &mut question {
                    *fairness = model.scheduler.fairness();
                }
                return Some(Rules { stands_for_bounded: true, ..Rules::new(model, question, reductions) });
            }
            Self::ScaleFree => {
                (model.scale().is_some() || model.byzantine > 0 || !model.ignores_scale()).then_some(())?;
                (model.movement, model.pauses) = (Movement::Rigid, model.pauses.free_of_scale());
                reductions.ignore_grid = true;
            }
            Self::ScaleFreeUnbounded => {
                let unbounded = Self::Unbounded.rules(&model, &question, reduce)?;
                let rules = Self::ScaleFree.rules(&unbounded.model, &unbounded.question, reduce)?;
                return Some(Rules { stands_for_bounded: true, ..rules });
            }
            Self::Corner => {
                (model.byzantine > 0 && model.grid.cells() > LARGE_GRID).then_some(())?;
                model.grid =
                    Grid { width: model.grid.width.min(CORNER_SIDE), height: model.grid.height.min(CORNER_SIDE) };
            }
            Self::SemiSynchronous | Self::PairAbstraction | Self::PartOfPlane => return None,
            Self::Distances | Self::DistancesUnbounded => return None,
            Self::Centralized => model.scheduler = model.scheduler.centralized()?,
        }
        Some(Rules::new(model, question, reductions))
    }
}
