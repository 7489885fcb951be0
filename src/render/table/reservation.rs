//! The ways in which a positive result can cover less than it seems to.

use crate::algorithms::Caveat;
use crate::check::PropertyResult;
use crate::keyword::keywords;
use crate::methods::{Effort, Scope, WorstSteps};
use crate::model::{Model, Movement, Pauses};
use crate::problem::Verdict;
use crate::search::Steps;
use crate::text::joined;

keywords! {
    /// Each summary is the words for it in a cell.
    pub(crate) enum Reservation {
        /// vacuously
        Vacuous = "vacuous",
        /// with no move cut
        NoCut = "no-cut",
        /// with no robot seen on its way
        NoPause = "no-pause",
        /// with a caveat
        Caveat = "caveat",
    }
}

impl Reservation {
    pub fn of_result(model: &Model, result: &PropertyResult) -> Vec<Self> {
        if result.verdict != Verdict::Holds {
            return Vec::new();
        }
        let had_moves_on_a_grid = Self::is_test_of_moves(model, result) && !result.is_vacuous();
        let mut all = if had_moves_on_a_grid { Self::unused_freedoms(model, result.effort) } else { Vec::new() };
        all.extend(result.is_vacuous().then_some(Self::Vacuous));
        all.extend(caveats_of_holds(result).next().map(|_| Self::Caveat));
        all
    }

    /// Whether it rests on the stops of a grid. A search that a limit ended may have had its first cut still to come.
    pub fn is_test_of_moves(model: &Model, result: &PropertyResult) -> bool {
        result.verdict == Verdict::Holds && !model.in_plane && result.effort.scope != Scope::FromGoal
    }

    pub fn of_worst_case(model: &Model, worst: &WorstSteps) -> Vec<Self> {
        let had_moves = matches!(worst.steps, Steps::Finite { value, .. } if value > 0.0);
        if had_moves { Self::unused_freedoms(model, worst.effort) } else { Vec::new() }
    }

    pub fn unused_freedoms(model: &Model, effort: Effort) -> Vec<Self> {
        let no_cut = model.movement != Movement::Rigid && !effort.findings.cuts_moves;
        let no_pause = model.pauses != Pauses::Nowhere && !effort.findings.pauses_robots;
        [no_cut.then_some(Self::NoCut), no_pause.then_some(Self::NoPause)].into_iter().flatten().collect()
    }

    /// Whether a proof for the plane removes it.
    pub fn is_of_the_grid(self) -> bool {
        matches!(self, Self::NoCut | Self::NoPause)
    }

    /// For a legend.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Vacuous => "Vacuously: every start was at the goal, or no step met the property's premise.",
            Self::NoCut => {
                "With no move cut: the grid had no point to stop a robot at, so only rigid moves were tested."
            }
            Self::NoPause => {
                "With no robot seen on its way: the grid had no point to pause at, so only atomic moves were tested."
            }
            Self::Caveat => "With a caveat: the script does something that the result does not cover.",
        }
    }
}

/// Those of a `holds`, and of its proof by a look at the plane.
pub(crate) fn caveats_of_holds(result: &PropertyResult) -> impl Iterator<Item = &Caveat> {
    let both = std::iter::once(result).chain(result.plane.as_deref());
    both.filter(|result| result.verdict == Verdict::Holds).flat_map(|result| &result.caveats)
}

/// Such as `with a caveat at line 3`.
pub(crate) fn with_caveats(are_several: bool, lines: &[usize]) -> String {
    let caveats = if are_several { "with caveats" } else { "with a caveat" };
    match lines {
        [] => caveats.into(),
        [line] => format!("{caveats} at line {line}"),
        _ => format!("{caveats} at lines {}", joined(lines, ", ")),
    }
}
