use proptest::prelude::*;

use super::draw::Draw;
use super::jumps::Jumps;
use super::shapes::{Family, polygon};
use super::starts::StartSeries;
use super::stops::Stops;
use super::walk::Walk;
use super::*;
use crate::budget::Options;
use crate::geometry::Similarity;
use crate::methods::tests::last_turn;
use crate::problem::Problem;
use crate::search::space::Probes;
use crate::testing::{points, seeded};

fn problem(keys: &str) -> Problem {
    Problem::from_toml(&format!("grid = 'plane'\n{keys}")).unwrap()
}

fn refuted(problem: &Problem, work: u64, options: &Options) -> Conclusion {
    let work_limit = WorkLimit { full: work, brief: work };
    let (mut refutation, budget) = (
        Refutation::new(&problem.model, &Property::CONVERGENCE, Approach::default(), work_limit),
        Budget::new(options),
    );
    let run = || Ok(last_turn(&mut refutation, &budget).conclusion().unwrap());
    crate::check::on_threads(options, run).unwrap()
}

#[test]
fn circle_target_reaches_every_branch_and_is_not_refuted() {
    for keys in ["robots = 3", "robots = 5", "robots = 4\ninitial = 'not-balanced-bivalent'"] {
        for algorithm in ["circle-target", "examples/circle-target.rhai"] {
            let problem = problem(&format!("algorithm = '{algorithm}'\nmultiplicity = 'strong'\n{keys}"));
            let conclusion = refuted(&problem, 1 << 20, &Options::default());
            assert!(matches!(conclusion.finding, Finding::Inconclusive(Limit::Unproved)), "{algorithm} {keys}");
            assert!(conclusion.account[0].contains("on regular polygons"), "{:?}", conclusion.account);
            assert_eq!(problem.subject.observations().unreached, [0; 0], "{keys}");
        }
    }
}

#[test]
fn circle_target_needs_rigid_moves() {
    let start = [0, 0, 10, 10, 600].map(|x| format!("{{ at = [{x}, 0] }}")).join(", ");
    let problem = problem(&format!("algorithm = 'circle-target'\nmovement = 'non-rigid'\nstart = [{start}]"));
    let Finding::Violated(found) = refuted(&problem, 1 << 26, &Options::default()).finding else {
        panic!("not refuted")
    };
    let in_loop = &found.trace.steps[found.trace.loop_from.unwrap()..];
    assert!(in_loop.iter().flat_map(|step| step.moves()).any(|moved| !moved.is_complete()));
}

#[test]
fn threads_change_nothing_that_is_tried() {
    let problem = problem("algorithm = 'circle-target'\nrobots = 3\nscheduler = 'async'\nmovement = 'non-rigid'");
    let on = |threads| {
        let conclusion = refuted(&problem, 1 << 20, &Options { threads: Some(threads), ..Options::default() });
        let trace = if let Finding::Violated(found) = conclusion.finding { Some(found.trace) } else { None };
        (trace, conclusion.account, conclusion.effort.states, conclusion.effort.transitions)
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn only_time_memory_and_interrupts_end_the_series_early() {
    let (problem, plain) = (problem("algorithm = 'circle-target'\nrobots = 5"), Options::default());
    let interrupt = std::sync::Arc::new(true.into());
    for (options, expected) in [
        (Options { max_states: Some(2), ..plain.clone() }, Limit::Unproved),
        (Options { max_memory: Some(1), ..plain.clone() }, Limit::Memory),
        (Options { interrupt, ..plain.clone() }, Limit::Interrupted),
        // With a timeout, the work limit does not apply.
        (Options { timeout: Some(std::time::Duration::from_millis(200)), ..plain.clone() }, Limit::Time),
    ] {
        let finding = refuted(&problem, 1 << 17, &options).finding;
        assert!(matches!(finding, Finding::Inconclusive(limit) if limit == expected), "{expected}");
    }
}

#[test]
fn a_finite_series_ends_by_itself() {
    let problem = problem("algorithm = 'circle-target'\nrobots = 5\ninitial = 'bivalent'");
    let Conclusion { finding, effort, .. } = refuted(&problem, u64::MAX, &Options::default());
    assert!(matches!(finding, Finding::Inconclusive(Limit::Unproved)));
    assert_eq!(effort.starts, 2);
}

#[test]
fn every_family_has_shapes_for_any_number_of_robots() {
    let mut draw = Draw::new(0);
    for (robots, family) in (1..=16).flat_map(|robots| Family::ALL.map(|family| (robots, family))) {
        let count =
            |least| (0..12).filter_map(|index| family.shape(7 * index + 1, &(least..=robots), &mut draw)).count();
        let found = [1, robots].map(count);
        assert!(robots < 4 || found != [0, 0], "{family:?} with {robots}");
    }
}

#[test]
fn walks_are_legal_executions_from_legal_starts() {
    let start = "start = [{ at = [0, 0] }, { at = [5, 0] }, { at = [1, 3] }, { at = [4, 4], role = 'crashed' }]";
    let mut detours = 0;
    for keys in [
        "scheduler = 'bounded'\nbound = 2\ncrashes = 2\nbyzantine = 1",
        "scheduler = 'round-robin'\ncrashes = 2",
        "scheduler = 'fully-synchronous'\nbyzantine = 2",
        "scheduler = 'async-safe'\ncolors = 3\nbyzantine = 1\ncrashes = 2",
        "scheduler = 'async-lc-atomic'\ncolors = 2\ninitial-colors = 'equal'",
    ] {
        let script = "script = 'fn decide(view) { if view.valence == 1 { view.me } else { view.others } }'";
        let Problem { model, .. } =
            problem(&format!("algorithm = 'any.rhai'\n{script}\nmovement = 'non-rigid'\n{keys}\n{start}"));
        let (task, mut draw) = (Task { model, property: Property::CONVERGENCE }, Draw::new(1));
        let mut series = StartSeries::new(&task.model, 1);
        let starts: Vec<_> = (0..40).filter_map(|_| series.next(&task, &mut 0)).collect();
        for start in starts.iter().cycle().take(12) {
            let (stops, mut walk) = (vec![Stops::drawn(&mut draw)], Walk::new(&task, &start.robots));
            let jumps = vec![Jumps::drawn(&mut draw)];
            let adversary = Adversary { cuts: stops.clone(), pauses: stops, jumps, ..Adversary::default() };
            while walk.trace.steps.len() < 12 && !walk.is_too_precise() {
                walk.decide().unwrap();
                let step = walk.draw_step(&adversary, false, &mut draw).unwrap();
                walk.take(step);
            }
            detours += walk.detours.len();
            // A legal trace gets as far as the question of what it shows.
            let refusal = Counterexample::replay(&task.model, &task.property, walk.trace, None).unwrap_err();
            assert!(refusal.to_string().contains("needs a `loop_from`"), "{keys}: {refusal}");
        }
    }
    assert!(detours > 50, "{detours}");
}

#[test]
fn a_byzantine_robot_can_complete_every_regular_polygon() {
    for corners in 4..=12 {
        let (missing, rest) = polygon(corners).split_last().unwrap();
        let (a, b, c) = (&rest[corners - 3], &rest[corners - 2], &rest[corners - 4]);
        assert!(Jumps::FourthCorner.from([a, b, c], &[]).contains(missing), "{corners}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn probes_commute_with_similarities(mut points in points(3..5)) {
        points.sort();
        points.dedup();
        prop_assume!(points.len() > 2);
        let map = Similarity::linear(Point::new(2, -1), true).taking(&points[0], &Point::new(7, 1));
        let moved: Vec<Point> = points.iter().rev().map(|point| map.apply(point)).collect();
        let adversary = Adversary { cuts: Stops::series(), jumps: Jumps::series(), ..Adversary::default() };
        let probed = |all: &[Point], from: &Point, to: &Point| {
            let all: Vec<&Point> = all.iter().collect();
            let cuts = adversary.cuts(from, to, &all);
            assert!(cuts.iter().all(|cut| cut.is_strictly_between(from, to)));
            [cuts, adversary.jumps(&all)].concat().into_iter().collect::<fxhash::FxHashSet<_>>()
        };
        let there = probed(&moved, &map.apply(&points[0]), &map.apply(&points[1]));
        prop_assert!(probed(&points, &points[0], &points[1]).iter().map(|point| map.apply(point)).collect::<fxhash::FxHashSet<_>>() == there);
    }
}
