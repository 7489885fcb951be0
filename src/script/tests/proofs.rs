//! Random scripts never get more from a proof than they earn.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use super::super::Script;
use super::random_scripts::{SENSING, VOCABULARY, view_of};
use crate::algorithms::Disoriented;
use crate::algorithms::canonical_view::CanonicalView;
use crate::geometry::{Point, Similarity};
use crate::model::{Aim, Algorithm, BlindAnswer, Course, Decision, Detail, Lottery, Outcome, Recipe, Target, View};
use crate::testing::{points, seeded, similarity};
use crate::{Method, Options, Problem, Verdict, check};

fn scripts() -> impl Strategy<Value = String> {
    any::<u64>().prop_map(|seed| VOCABULARY.script(seed)).no_shrink()
}

/// Of two to four robots, in the order in which a script sees them.
fn views() -> impl Strategy<Value = View> {
    let robots = (points(3..4), prop::collection::vec((0..3usize, 0..2u8), 0..2), 2..4usize);
    robots.prop_map(|(points, more, apart)| {
        let robots = (0..apart).map(|index| (index, 0)).chain(more);
        let robots: Vec<(Point, u8)> = robots.map(|(index, color)| (points[index].clone(), color)).collect();
        CanonicalView::of(&view_of(&robots)).view
    })
}

/// What the script answers in this frame, with no abstraction between, in the coordinates of the view.
fn real_answer(script: &Script, view: &View, frame: &Similarity) -> Option<Lottery> {
    let ((mut decision, _), _) = script.decide(&view.transformed(frame), SENSING, |_| Ok(())).ok()?;
    decision.targets_mut().for_each(|target| target.at = frame.inverse().apply(&target.at));
    Decision::either([decision]).lotteries.pop()
}

/// Whether each fall of the real coins has a fall of its own in `offered`, with its odds and its targets.
fn is_covered<T>(real: &Lottery, offered: &[T], covers: impl Fn(&T, &Outcome) -> bool) -> bool {
    real.len() == offered.len() && real.iter().all(|outcome| offered.iter().any(|fall| covers(fall, outcome)))
}

/// The first of the views on which the runs on a stand-in miss the real answer.
fn missed_blind<'a>(script: &Arc<Script>, views: &'a [(View, Similarity)]) -> Option<&'a View> {
    let algorithm = Disoriented::of_script(script.clone(), SENSING);
    let is_missed = |(view, frame): &&(View, Similarity)| {
        let Ok(blind) = BlindAnswer::to(view, &algorithm, Detail::Courses) else { return false };
        let Some(real) = real_answer(script, view, frame) else { return true };
        let is_aimed_at = |at: &Point, course: &Course| match (&course.aim, view.points().position(|point| point == at))
        {
            (Aim::Location(index), location) => location == Some(*index),
            (Aim::Made(Recipe::Mix(mix)), None) => {
                *at == mix.terms().fold(Point::ORIGIN, |sum, (index, factor)| sum + &view.locations[index].at * factor)
            }
            (_, location) => location.is_none(),
        };
        !blind.lotteries.iter().any(|lottery| {
            is_covered(&real, lottery, |(odds, courses), outcome| {
                let is_offered = |target: &Target| {
                    courses.iter().any(|course| course.color == target.color && is_aimed_at(&target.at, course))
                };
                *odds == outcome.probability && outcome.targets.iter().all(is_offered)
            })
        })
    };
    views.iter().find(is_missed).map(|(view, _)| view)
}

/// The first of the views on which the frames that are tried miss the real answer, and leave no doubt.
fn missed_without_doubt<'a>(script: &Arc<Script>, views: &'a [(View, Similarity)]) -> Option<&'a View> {
    let algorithm = Disoriented::of_script(script.clone(), SENSING);
    let is_missed = |(view, frame): &&(View, Similarity)| {
        let (Ok(tried), Some(real)) = (algorithm.decide(view), real_answer(script, view, frame)) else { return false };
        let is_offered = tried.lotteries.iter().any(|lottery| {
            is_covered(&real, lottery, |fall, outcome| {
                fall.probability == outcome.probability
                    && outcome.targets.iter().all(|target| fall.targets.contains(target))
            })
        });
        !is_offered && algorithm.doubts().is_empty()
    };
    views.iter().take_while(|_| algorithm.doubts().is_empty()).find(is_missed).map(|(view, _)| view)
}

#[test]
fn no_term_hides_what_it_reads() {
    let shapes = [[(1, 0), (3, 0)], [(4, 1), (-1, 2)], [(1, 0), (-1, 0)]];
    let frame = Similarity { mirrored: true, factor: Point::new(2, 3), shift: Point::new(1, -4) };
    let views = shapes.map(|[a, b]| {
        let robots = [(0, 0), a, b].map(|(x, y)| (Point::new(x, y), 0));
        (CanonicalView::of(&view_of(&robots)).view, frame.clone())
    });
    for source in VOCABULARY.scripts_of_one_term() {
        let script = Arc::new(Script::compile("random.rhai", source).unwrap());
        assert_eq!(missed_blind(&script, &views), None, "{}", script.source);
        assert_eq!(missed_without_doubt(&script, &views), None, "{}", script.source);
    }
}

fn many(cases: u32) -> ProptestConfig {
    ProptestConfig { max_global_rejects: 1 << 20, max_shrink_iters: 100, ..seeded(cases) }
}

proptest! {
    #![proptest_config(many(600))]

    #[test]
    fn no_abstraction_misses_a_real_answer(
        source in scripts(), views in prop::collection::vec((views(), similarity()), 6),
    ) {
        let script = Arc::new(Script::compile("random.rhai", source).unwrap());
        prop_assert_eq!(missed_blind(&script, &views), None);
        prop_assert_eq!(missed_without_doubt(&script, &views[..1]), None);
    }
}

proptest! {
    #![proptest_config(many(300))]

    #[test]
    fn the_proofs_alone_never_prove_what_a_grid_refutes(
        source in scripts(),
        robots in select(vec![2, 3, 3]),
        scheduler in select(vec!["round-robin", "fair-centralized"]),
        lattice in select(vec!["square", "triangular"]),
    ) {
        let verdict = |grid: &str, method| {
            let keys = json!({
                "algorithm": "random.rhai", "script": source, "robots": robots, "scheduler": scheduler, "grid": grid,
                "lattice": lattice, "multiplicity": "strong", "properties": ["convergence"],
            });
            let options = Options { method: Some(method), max_states: Some(300), ..Options::default() };
            check(&Problem::from_json(&keys.to_string())?, &options).map(|report| report.results[0].verdict)
        };
        let proof = verdict("plane", Method::Proof);
        prop_assert!(!proof.as_ref().is_err_and(crate::Error::is_internal), "{}", proof.unwrap_err());
        prop_assume!(proof.is_ok_and(|verdict| verdict == Verdict::Holds));
        prop_assert_eq!(verdict("3x2", Method::Refutation).map_err(|error| error.to_string()), Ok(Verdict::Holds));
    }
}
