//! Tells before any search that a grid's certificate would be too large.

use crate::error::{Error, Result};
use crate::evidence::holds::{MAX_STATES, check_starts, choose, objection_to_towers, stackings};
use crate::geometry::{Lattice, Number};
use crate::model::{Condition, Goal, Initial, InitialColors, Model, Property, Starts};
use crate::text::grouped;

/// Whether only the grid's own configurations can show this. Closure may follow from the gathered ones alone.
pub(crate) fn needs_configurations(model: &Model, property: &Property) -> bool {
    !matches!(property.0, Condition::Closure) && objection_to_towers(model, property).is_some()
}

/// Refuses a certificate of the grid's configurations, if its starts alone are too many.
pub(crate) fn check_configurations(model: &Model) -> Result<()> {
    check_starts(model)?;
    let fewest = fewest_start_states(model);
    if fewest <= MAX_STATES as u64 {
        return Ok(());
    }
    let (robots, grid, fewest, limit) = (model.robots, model.grid, grouped(fewest), grouped(MAX_STATES as u64));
    let cause = format!(
        "{robots} robots on the {grid} grid have at least {fewest} starts up to symmetry, \
         past a certificate's limit of {limit} states"
    );
    Err(Error::new(cause).fix("use a smaller grid, or fewer robots or colours"))
}

/// A lower bound: the starts that differ by more than a translation, over the symmetries that could merge them.
///
/// The placements must be within their limit, so that floats count them exactly.
fn fewest_start_states(model: &Model) -> u64 {
    let (Starts::Class(initial), false) = (&model.starts, model.in_plane) else { return 0 };
    let (width, height) = (model.grid.width as usize, model.grid.height as usize);
    let crews = crews_by_valence(model, *initial);
    let on = |width: usize, height: usize| -> f64 {
        crews.iter().map(|&(valence, crews)| choose(width * height, valence) * crews).sum()
    };
    // Those that touch the first row and the first column.
    let up_to_translation = |width: usize, height: usize| {
        on(width, height) - on(width - 1, height) - on(width, height - 1) + on(width - 1, height - 1)
    };
    let distinct = match smallest_length(model) {
        // A Byzantine robot ties a start to its place on the grid.
        _ if model.byzantine > 0 => on(width, height),
        Some(length) => {
            // Small starts may be merged by similarity. Points that are n rows or columns apart are n √3/2 apart or more.
            let may_be_small = |&n: &i64| Number::new(3 * n * n, 4) <= length * length;
            let side = (0..width.max(height) as i64).take_while(may_be_small).count().max(1);
            up_to_translation(width, height) - up_to_translation(width.min(side), height.min(side))
        }
        // All starts are merged by similarity, and how many are left is not known.
        None => 0.0,
    };
    let symmetries = if model.lattice == Lattice::Triangular { 12.0 } else { 8.0 };
    (distinct / symmetries) as u64
}

/// The lesser of `delta` and `epsilon`, where they matter.
fn smallest_length(model: &Model) -> Option<&Number> {
    let epsilon = if let Goal::Close { epsilon } = &model.goal { Some(epsilon) } else { None };
    model.scale().map(|(delta, _)| delta).into_iter().chain(epsilon).min()
}

/// For each number of places, the ways to stack the robots on them in towers of one colour each.
fn crews_by_valence(model: &Model, initial: Initial) -> Vec<(usize, f64)> {
    let crews = |valence: usize| {
        let stackings = stackings(model.robots, valence, initial).count();
        let free_colors = if model.initial_colors == InitialColors::Any { valence } else { 1 };
        (valence, stackings as f64 * f64::from(model.sensing.colors).powi(free_colors as i32))
    };
    initial.valences(model.robots).map(crews).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use fxhash::FxHashSet;
    use itertools::Itertools;

    use super::*;
    use crate::budget::{Budget, Options};
    use crate::evidence::holds::{Basis, Claim, ProofKind, State, System};
    use crate::problem::Problem;

    fn start_states(model: &Model) -> u64 {
        let basis = Basis { method: ProofKind::Configurations, without_counters: false, small_doublings: Some(0) };
        let system = System::new(model, Claim::Holds(Property::CONVERGENCE), basis).unwrap();
        let found = Mutex::new(FxHashSet::default());
        let enter = |state: &State| {
            found.lock().unwrap().insert(state.clone());
            Ok(0)
        };
        system.starts(&enter, &Budget::new(&Options::default())).unwrap();
        found.into_inner().unwrap().len() as u64
    }

    #[test]
    fn the_bound_is_never_above_the_starts_that_the_checker_lists() {
        let cut = "movement = 'non-rigid'";
        let settings = [
            cut.into(),
            format!("{cut}\ndelta = 3"),
            format!("{cut}\ndelta = 20"),
            format!("{cut}\ninitial = 'distinct'"),
            format!("{cut}\ncolors = 2"),
            "goal = 'close'\nepsilon = 2".into(),
            "byzantine = 1".into(),
            String::new(),
        ];
        let mut closest = 0.0f64;
        for setting in settings {
            for (lattice, grid) in ["square", "triangular"].into_iter().cartesian_product(["5x5", "6x2", "9x1"]) {
                let text = format!("algorithm = 'stay'\nrobots = 3\ngrid = '{grid}'\nlattice = '{lattice}'\n{setting}");
                let model = Problem::from_toml(&text).unwrap().model;
                let (bound, real) = (fewest_start_states(&model), start_states(&model));
                assert!(bound <= real, "{bound} > {real} for {text}");
                closest = closest.max(bound as f64 / real as f64);
            }
        }
        assert!(closest > 0.7, "{closest}");
    }
}
