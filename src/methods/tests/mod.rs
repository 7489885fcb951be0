//! Every reduction, tested against the unreduced search and against a brute-force oracle.

mod certificates;
mod oracle;
mod oracle_events;
pub(super) mod problems;
mod towers;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::grid::space_for;
use super::{Check, Turn};
use crate::budget::Budget;
use crate::model::{Moment, Property};
use crate::search::space::{Rules, Transition};
use crate::testing::{lattice_isometry, seeded, similarity};
use crate::{Options, Point, Report, Role, Steps, Verdict, check};
use oracle::Oracle;
use problems::{GivenStart, asynchronous, from_a_start, merged, on_a_grid, read, with_other_symmetries};

const MAX_STATES: usize = 2500;
/// A robot steps away from the others as it lights up, which it does once.
const WIDENING: [&str; 2] = [
    "fn decide(view) { if view.color == 0 && view.valence == 2 { with_color(view.me + (view.me - view.others[0]) / 3, 1) } else { with_color(nearest(view.me, view.tops), 1) } }",
    "fn decide(view) { if view.color == 0 && view.valence == 2 { with_color(view.me + (view.me - view.others[0]), 1) } else { with_color(farthest(view.me, view.tops), 1) } }",
];

/// Gives one check every turn until it ends.
pub(super) fn last_turn<Answer>(check: &mut dyn Check<Answer>, budget: &Budget) -> Turn<Answer> {
    std::iter::repeat_with(|| check.advance(budget).unwrap()).find(|turn| !matches!(turn, Turn::Going)).unwrap()
}

fn report(keys: &Value, no_reduction: bool, max_states: usize) -> Report {
    let options =
        Options { worst_steps: true, no_reduction, max_states: Some(max_states as u64), ..Options::default() };
    check(&read(keys).unwrap(), &options).unwrap_or_else(|error| panic!("{error}"))
}

fn steps(report: &Report) -> Option<f64> {
    number(report.worst_steps.as_ref()?.steps)
}

fn number(steps: Steps) -> Option<f64> {
    match steps {
        Steps::Finite { value, .. } => Some(value),
        Steps::Infinite => Some(f64::INFINITY),
        Steps::Unknown(_) => None,
    }
}

fn are_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-6 * a.min(b)
}

fn agrees_with_the_oracle(keys: &Value) -> Result<(), TestCaseError> {
    let problem = read(keys).unwrap();
    let Some(oracle) = Oracle::explore(&problem.model, MAX_STATES) else {
        return Err(TestCaseError::reject("the graph is too large"));
    };
    let expected: Vec<Verdict> = problem
        .properties
        .iter()
        .map(|property| if oracle.holds(property) { Verdict::Holds } else { Verdict::Violated })
        .collect();
    let expected_steps = oracle.worst_steps();
    for no_reduction in [false, true] {
        let report = report(keys, no_reduction, 2 * MAX_STATES);
        prop_assert_eq!(
            &report.results.iter().map(|result| result.verdict).collect::<Vec<_>>(),
            &expected,
            "no_reduction: {}",
            no_reduction
        );
        prop_assert!(
            steps(&report).is_some_and(|steps| are_close(steps, expected_steps)),
            "{:?} is not {expected_steps}",
            steps(&report)
        );
    }
    Ok(())
}

fn epochs_agree_with_the_oracle(keys: &Value) -> Result<(), TestCaseError> {
    let problem = read(&merged([keys.clone(), json!({ "properties": ["convergence"] })])).unwrap();
    prop_assume!(problem.measures(false, true).is_ok());
    let report = |no_reduction| {
        let options =
            Options { worst_epochs: true, no_reduction, max_states: Some(MAX_STATES as u64), ..Options::default() };
        number(check(&problem, &options).unwrap().worst_epochs.unwrap().steps)
    };
    // Most random problems never gather, and those would show little.
    let reduced = report(false).filter(|&epochs| epochs > 0.0 && (epochs.is_finite() || problem.model.robots == 4));
    let oracle = reduced.and_then(|_| Oracle::explore(&problem.model, 600));
    let expected = oracle.ok_or(TestCaseError::reject("the graph is too large, or too dull"))?.worst_epochs();
    for found in [reduced, report(true)] {
        prop_assert!(found.is_some_and(|epochs| are_close(epochs, expected)), "{found:?} is not {expected}");
    }
    Ok(())
}

/// Compares whatever both searches decided; a graph can be finite only under reduction.
fn same_answers(a: &Report, b: &Report) -> Result<(), TestCaseError> {
    let decided: Vec<_> = a.results.iter().zip(&b.results).filter(|(a, b)| a.limit.or(b.limit).is_none()).collect();
    prop_assume!(!decided.is_empty());
    for (a, b) in decided {
        prop_assert_eq!(a.verdict, b.verdict, "{}", a.property);
    }
    prop_assert!(steps(a).zip(steps(b)).is_none_or(|(a, b)| are_close(a, b)));
    Ok(())
}

fn same_from_both_starts(a: &GivenStart, b: &GivenStart) -> Result<(), TestCaseError> {
    same_answers(&report(&a.to_keys(), false, 300), &report(&b.to_keys(), false, 300))
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 1 << 20, max_local_rejects: 1 << 24, max_shrink_iters: 200, ..seeded(100) })]

    #[test]
    fn both_searches_agree_with_the_oracle_on_grids(keys in on_a_grid()) {
        agrees_with_the_oracle(&keys)?;
    }

    #[test]
    fn both_searches_agree_with_the_oracle_from_given_starts(start in from_a_start(true)) {
        agrees_with_the_oracle(&start.to_keys())?;
    }

    #[test]
    fn reduction_changes_no_answer_on_larger_grids(keys in on_a_grid(), grid in prop::sample::select(vec!["3x3", "5x1", "2x4"])) {
        let keys = merged([keys, json!({ "grid": grid })]);
        same_answers(&report(&keys, false, 300), &report(&keys, true, 1500))?;
    }

    #[test]
    fn turning_mirroring_shifting_and_renumbering_a_start_changes_no_answer(
        start in from_a_start(false), map in lattice_isometry(), rotation in 0..4usize,
    ) {
        let mut image = start.moved(&map);
        image.robots.swap(0, 1);
        image.robots.rotate_left(rotation % start.robots.len());
        same_from_both_starts(&start, &image)?;
    }

    #[test]
    fn under_rigid_movement_no_similarity_changes_an_answer(mut start in from_a_start(false), map in similarity()) {
        start.keys = merged([start.keys, json!({ "movement": "rigid", "delta": 1, "subdivision": 1 })]);
        same_answers(&report(&start.to_keys(), false, 300), &report(&start.moved(&map).to_keys(), true, 300))?;
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 1 << 20, max_local_rejects: 1 << 24, max_shrink_iters: 200, ..seeded(50) })]

    #[test]
    fn room_to_widen_changes_no_answer(keys in on_a_grid(), script in prop::sample::select(&WIDENING[..]), delta in 2..9u8) {
        let script = json!({ "algorithm": "test.rhai", "script": script, "rules": null, "colors": 2, "lights": "internal", "goal": "weak" });
        let adversary = json!({ "movement": "non-rigid", "delta": delta, "subdivision": 1, "multiplicity": "strong", "byzantine": 0 });
        let keys = merged([keys, script, adversary, json!({ "properties": ["convergence", "closure", "valence-step"] })]);
        prop_assume!(read(&keys).is_some_and(|problem| (2..=3).contains(&problem.model.robots)));
        agrees_with_the_oracle(&keys)?;
    }

    #[test]
    fn worst_epochs_agree_with_the_oracle(keys in prop_oneof![3 => on_a_grid(), 1 => asynchronous(on_a_grid())]) {
        epochs_agree_with_the_oracle(&keys)?;
    }

    #[test]
    fn lattices_agreements_and_the_goal_close_agree_with_the_oracle(
        keys in with_other_symmetries(prop_oneof![3 => on_a_grid(), 1 => asynchronous(on_a_grid())]),
    ) {
        agrees_with_the_oracle(&keys)?;
    }

    #[test]
    fn asynchronous_searches_agree_with_the_oracle_on_grids(keys in asynchronous(on_a_grid())) {
        agrees_with_the_oracle(&keys)?;
    }

    #[test]
    fn asynchronous_searches_agree_with_the_oracle_from_given_starts(
        keys in asynchronous(from_a_start(true).prop_map(|start| start.to_keys())),
    ) {
        agrees_with_the_oracle(&keys)?;
    }

    #[test]
    fn reduction_changes_no_asynchronous_answer_on_larger_grids(
        keys in asynchronous(on_a_grid()), grid in prop::sample::select(vec!["3x3", "5x1"]),
    ) {
        let keys = merged([keys, json!({ "grid": grid })]);
        same_answers(&report(&keys, false, 800), &report(&keys, true, 3000))?;
    }
}

/// Nine robots that each head for a point of their own have more places than one pattern holds.
#[test]
fn asynchronous_robots_can_have_more_than_sixteen_places() {
    let script = "fn decide(view) { view.me + (view.barycenter - view.me) / 5 }";
    let start: Vec<Value> = (0..9).map(|index| json!({ "at": [index, index * index] })).collect();
    let keys = json!({ "algorithm": "a.rhai", "script": script, "start": start, "scheduler": "async-move-atomic" });
    let problem = read(&keys).unwrap();
    let rules = Rules::about(problem.model.clone(), &Property::CLOSURE, true);
    let (space, budget, mut key) = (space_for(rules), Budget::new(&Options::default()), Vec::new());
    let start = space.starts().next().unwrap().configuration(space.rules());
    let robot_in = space.locate(start.clone(), &mut key, &budget).unwrap();
    let mut real = Moment::from(start).reordered((0..9).map(|slot| robot_in.source(slot)));
    // Every robot looks, and then every robot moves.
    for turn in 0..18 {
        let mut chosen = None;
        let mut choose = |taken: &Transition<'_>| {
            let is_wanted = chosen.is_none() && taken.active.is_empty() == (turn >= 9);
            chosen = chosen.take().or(is_wanted.then(|| (taken.branch.ordinal, taken.order, taken.next.to_vec())));
            Ok(())
        };
        space.each_transition(&key, &budget, &mut choose).unwrap();
        let (ordinal, order, next) = chosen.unwrap();
        space.lift(&key, ordinal, &real, &budget).unwrap().steps[0].apply(&problem.model, &mut real);
        (key, real) = (next, real.reordered((0..9).map(|slot| order.source(slot))));
        assert!(space.example(&key).similarity_to(&real, problem.model.sensing.agreement).is_some(), "{turn}");
        assert_eq!(real.all_pending().count(), if turn < 9 { turn + 1 } else { 17 - turn });
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn reduction_changes_no_answer_under_other_symmetries(keys in with_other_symmetries(on_a_grid())) {
        let keys = merged([keys, json!({ "grid": "3x3" })]);
        same_answers(&report(&keys, false, 300), &report(&keys, true, 1500))?;
    }

    /// A Byzantine robot on a large grid first tries a corner of it.
    #[test]
    fn reduction_changes_no_answer_on_a_grid_with_a_corner(mut start in from_a_start(true)) {
        start.robots = vec![(start.robots[0].0.clone(), Role::Byzantine), (Point::new(1, 0), Role::Correct)];
        let keys = merged([start.to_keys(), json!({ "grid": "101x1", "crashes": 0, "byzantine": 1 })]);
        same_answers(&report(&keys, false, 200), &report(&keys, true, 200))?;
    }

    /// The grid is large enough for batches to be split among threads.
    #[test]
    fn the_thread_count_changes_no_byte_of_the_report(keys in prop_oneof![on_a_grid(), asynchronous(on_a_grid())], threads in 2..6usize) {
        let keys = merged([keys, json!({ "grid": "5x4" })]);
        let json = |threads| {
            let options = Options { worst_steps: true, threads: Some(threads), max_states: Some(6000), ..Options::default() };
            check(&read(&keys).unwrap(), &options).unwrap().to_json()
        };
        prop_assert_eq!(json(1), json(threads));
    }
}
