//! The lemmas of `docs/arguments/progress.md`, each on its own and in exact numbers.

use std::cmp::Ordering;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::geometry::{
    Agreement, Circle, Number, Point, convex_hull, extreme_by, in_convex_hull, mean, nearest_to, squared_diameter,
};
use crate::model::{Color, Configuration, Lights, Multiplicity, Robot, Role, Ruler, Sensing, View};
use crate::testing::{points, seeded};

const SENSING: Sensing =
    Sensing { multiplicity: Multiplicity::Strong, lights: Lights::Full, colors: 1, agreement: Agreement::None };

/// Robots on a few rays through the origin, so that towers, ties and robots in the way are common.
fn robots() -> impl Strategy<Value = Vec<Point>> {
    (points(3..4), prop::collection::vec((0..3usize, -1..4i64), 3..9))
        .prop_map(|(rays, robots)| robots.into_iter().map(|(ray, far)| &rays[ray] * Number::integer(far)).collect())
}

/// How much of its way a robot goes.
fn part() -> impl Strategy<Value = Number> {
    (1..=12i64).prop_map(|twelfths| Number::new(twelfths, 12))
}

fn view(robots: &[Point], robot: usize) -> View {
    let placed = |at: &Point| Robot { at: at.clone(), role: Role::Correct, color: Color(0) };
    SENSING.view(&robots.iter().map(placed).collect::<Configuration>(), robot)
}

fn along(from: &Point, target: &Point, part: &Number) -> Point {
    from + (target - from) * part
}

fn side_moves(robots: &[Point], robot: usize, to: &Point) -> [Point; 2] {
    Ruler(None).side_moves(&view(robots, robot), to).ok().unwrap()
}

fn nearest_tops(robots: &[Point], robot: usize) -> Vec<Point> {
    let view = view(robots, robot);
    view.nearest(view.tops().filter(|&top| top != view.me())).cloned().collect()
}

/// Whether the two segments share a point, other than where either begins or at `except`.
fn cross([p, p_end]: [&Point; 2], [q, q_end]: [&Point; 2], except: &Point) -> bool {
    let (along_p, along_q) = (p_end - p, q_end - q);
    let slant = along_p.cross(&along_q);
    let candidates = match slant.is_zero() {
        true => vec![p_end.clone(), q_end.clone(), p.midpoint(except), q.midpoint(except)],
        false => vec![p + &along_p * ((q - p).cross(&along_q) / slant)],
    };
    candidates.iter().any(|x| x.is_on_segment(p, p_end) && x.is_on_segment(q, q_end) && ![p, q, except].contains(&x))
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 1 << 20, ..seeded(300) })]

    #[test]
    fn a_move_to_a_nearest_candidate_leaves_the_others_farther(all in points(3..7), part in part()) {
        let (p, candidates) = (&all[0], all[1..].iter().filter(|&other| *other != all[0]).unique().collect_vec());
        for q in nearest_to(p, candidates.iter().copied()) {
            let stop = along(p, q, &part);
            prop_assert_eq!(&nearest_to(&stop, candidates.iter().copied())[..], [q]);
            prop_assert!(!candidates.iter().any(|other| other.is_strictly_between(p, q)));
        }
    }

    #[test]
    fn moves_to_one_target_meet_only_if_one_began_on_the_way_of_the_other(all in robots()) {
        for [p, other, q] in all.iter().unique().permutations(3).map(|three| [three[0], three[1], three[2]]) {
            let is_on_a_way = p.is_strictly_between(other, q) || other.is_strictly_between(p, q);
            prop_assert!(is_on_a_way || !cross([p, q], [other, q], q));
        }
    }

    #[test]
    fn a_side_move_passes_no_robot_and_gains_three_fifths_of_its_length(all in robots(), to: Index, part in part()) {
        let (p, q) = (&all[0], to.get(&all));
        prop_assume!(p != q);
        for target in side_moves(&all, 0, q) {
            let stop = along(p, &target, &part);
            prop_assert!(all.iter().all(|robot| robot == p || !robot.is_on_segment(p, &target)));
            // With lengths a, b and c: a - b >= 3c/5, squared twice.
            let (old, new, gain) = (p.distance_squared(q), stop.distance_squared(q), p.distance_squared(&stop) * Number::new(9, 25));
            let rest = &old - &new - &gain;
            prop_assert!(rest.is_positive() && &rest * &rest >= Number::integer(4) * gain * new);
            prop_assert!(Circle::enclosing([p, q]).contains(&stop));
        }
    }

    #[test]
    fn a_side_move_to_a_nearest_top_leaves_it_the_only_nearest(all in robots(), part in part()) {
        let seen = view(&all, 0);
        for q in nearest_tops(&all, 0) {
            for stop in side_moves(&all, 0, &q).map(|target| along(&all[0], &target, &part)) {
                prop_assert_eq!(&nearest_to(&stop, seen.tops().filter(|&top| *top != all[0]))[..], [&q]);
            }
        }
    }

    #[test]
    fn a_side_move_meets_no_other_move_towards_the_same_location(all in robots(), to: Index) {
        let (p, q) = (&all[0], to.get(&all));
        prop_assume!(p != q);
        for (other, target) in (0..all.len()).filter(|&other| all[other] != *q).cartesian_product(side_moves(&all, 0, q)) {
            prop_assert!(!cross([p, &target], [&all[other], q], q));
            let theirs = side_moves(&all, other, q);
            prop_assert!(all[other] == *p || theirs.iter().all(|end| !cross([p, &target], [&all[other], end], q)));
        }
    }

    #[test]
    fn whole_side_moves_of_blocked_robots_leave_fewer_blocked(all in robots(), picks in prop::collection::vec(any::<(bool, bool, Index)>(), 9)) {
        let tops = view(&all, 0).tops().cloned().collect_vec();
        let blocked_from = |robots: &[Point], at: &Point| -> Vec<Point> {
            let is_blocked = |top: &&Point| robots.iter().any(|other| other.is_strictly_between(at, top));
            nearest_to(at, &tops).into_iter().filter(is_blocked).cloned().collect()
        };
        let moved = |(robot, (moves, side, top)): (usize, &(bool, bool, Index))| match &blocked_from(&all, &all[robot])[..] {
            tops @ [_, ..] if *moves => side_moves(&all, robot, top.get(tops))[usize::from(*side)].clone(),
            _ => all[robot].clone(),
        };
        let after = picks[..all.len()].iter().enumerate().map(moved).collect_vec();
        prop_assume!(after != all);
        let count = |robots: &[Point]| robots.iter().filter(|at| !blocked_from(robots, at).is_empty()).count();
        prop_assert!(count(&after) < count(&all));
    }

    #[test]
    fn the_tower_nearest_to_some_places_has_a_clear_way(all in robots(), count in 1..3usize) {
        let (places, others) = (&all[..count], all.iter().filter(|at| !all[..count].contains(at)));
        let ways = others.cartesian_product(places);
        for (p, q) in extreme_by(ways, Ordering::Less, |(p, q)| p.distance_squared(q)) {
            prop_assert!(!all.iter().any(|other| other.is_strictly_between(p, q)));
        }
    }

    #[test]
    fn moves_to_one_point_of_the_hull_lower_the_diameter(all in robots(), of in 1..9usize, parts in prop::collection::vec(part(), 9)) {
        let some = &all[..of.min(all.len())];
        for common in [mean(some).unwrap(), Circle::enclosing(some).center] {
            prop_assert!(in_convex_hull(&common, &convex_hull(&all)));
            let after = all.iter().zip(&parts).map(|(from, part)| along(from, &common, part)).collect_vec();
            // The largest `delta` that allows these cuts.
            let cut = all.iter().zip(&after).filter(|(_, stop)| **stop != common);
            let Some(delta_squared) = cut.map(|(from, stop)| from.distance_squared(stop)).min() else { continue };
            let diameter = |robots: &[Point]| squared_diameter(&robots.iter().collect_vec());
            prop_assert!(diameter(&after) + delta_squared <= diameter(&all));
        }
    }

    #[test]
    fn moves_to_the_barycenter_lower_the_spread(all in robots(), movers in 1..9usize, part in part()) {
        let spread = |robots: &[Point]| robots.iter().map(|at| at.distance_squared(&mean(robots).unwrap())).sum::<Number>();
        let moved = |(robot, from): (usize, &Point)| if robot < movers { along(from, &mean(&all).unwrap(), &part) } else { from.clone() };
        let after = all.iter().enumerate().map(moved).collect_vec();
        prop_assert!(spread(&after) + all[0].distance_squared(&after[0]) <= spread(&all));
    }
}
