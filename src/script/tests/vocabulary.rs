//! Lengths, angles, intersections and medians against floats and plain searches, on small whole points.

use itertools::Itertools;
use proptest::prelude::*;

use super::evaluate;
use crate::geometry::{Number, Point};
use crate::testing::seeded;
use crate::text::joined;

type Pair = (i64, i64);

/// Less than any difference that is not zero, on points this small.
const TOLERANCE: f64 = 1e-9;

fn pairs<const N: usize>() -> impl Strategy<Value = [Pair; N]> {
    prop::array::uniform((-2..3i64, -2..3i64))
}

/// With the points called `a`, `b`, `c` and so on.
fn value(points: &[Pair], expression: &str) -> String {
    let names = points.iter().zip('a'..).map(|((x, y), name)| format!("let {name} = point({x}, {y});"));
    evaluate(&format!("{} {expression}", joined(names, " "))).unwrap()
}

fn listed(points: impl IntoIterator<Item = Pair>) -> String {
    format!("[{}]", joined(points.into_iter().map(|(x, y)| Point::new(x, y)), ", "))
}

fn length(a: Pair, b: Pair) -> f64 {
    ((a.0 - b.0) as f64).hypot((a.1 - b.1) as f64)
}

fn counterclockwise(from: Pair, corner: Pair, to: Pair) -> f64 {
    let heading = |p: Pair| ((p.1 - corner.1) as f64).atan2((p.0 - corner.0) as f64).to_degrees();
    (heading(to) - heading(from) + TOLERANCE / 2.0).rem_euclid(360.0)
}

fn relations(difference: f64) -> String {
    format!("[{}, {}]", difference < -2.0 * TOLERANCE, difference.abs() <= 2.0 * TOLERANCE)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sums_of_distances_compare_as_floats_do(p @ [a, b, c, d] in pairs()) {
        let test = "let l = distance(a, b) + distance(b, c); let r = distance(a, c) + distance(c, d) / 2; [l < r, l == r]";
        prop_assert_eq!(value(&p, test), relations(length(a, b) + length(b, c) - length(a, c) - length(c, d) / 2.0));
    }

    #[test]
    fn angles_compare_as_floats_do(p @ [a, b, c, d] in pairs(), steps in -4..28i64) {
        prop_assume!(a != b && c != b && d != b);
        let (turn, other) = (counterclockwise(a, b, c), counterclockwise(a, b, d));
        let compared = |left: &str, right: &str| value(&p, &format!("[{left} < {right}, {left} == {right}]"));
        let degrees = 15 * steps;
        prop_assert_eq!(compared("counterclockwise_angle(a, b, c)", &degrees.to_string()), relations(turn - degrees as f64));
        prop_assert_eq!(
            compared("2 * angle(a, b, c) - 90", "clockwise_angle(d, b, a)"),
            relations(2.0 * turn.min(360.0 - turn) - 90.0 - other)
        );
    }

    #[test]
    fn a_multiple_of_an_angle_divides_again(p @ [a, b, c] in pairs(), parts in 2..8i64, turns in -2..3i64) {
        prop_assume!(a != b && c != b);
        let turn = format!("let turn = clockwise_angle(a, b, c) + 360 * {turns};");
        prop_assert_eq!(value(&p, &format!("{turn} (turn * {parts}) / {parts} == turn && (turn * 4) * (-3/4) == turn * -3")), "true");
    }

    #[test]
    fn half_an_angle_is_that_of_floats(p @ [a, b, c] in pairs()) {
        prop_assume!(a != b && c != b);
        let (sin, cos) = (counterclockwise(a, b, c) / 2.0).to_radians().sin_cos();
        let test = "let q = rotate(point(1, 0), point(0, 0), counterclockwise_angle(a, b, c) / 2); [floor(q.x * 1000 + 1/2), floor(q.y * 1000 + 1/2)]";
        // Most halves need a nested root, which is refused and never rounded.
        let names = p.iter().zip('a'..).map(|((x, y), name)| format!("let {name} = point({x}, {y});"));
        match evaluate(&format!("{} {test}", joined(names, " "))) {
            Ok(found) => prop_assert_eq!(found, format!("{:?}", [cos, sin].map(|value| (value * 1000.0).round() as i64))),
            Err(error) => prop_assert!(error.cause().contains("cannot hold") && counterclockwise(a, b, c) % 45.0 > 1e-6),
        }
    }

    #[test]
    fn order_by_angle_is_that_of_floats(p @ [center, start, ..] in pairs::<6>()) {
        prop_assume!(center != start);
        for (name, is_clockwise) in [("counterclockwise", false), ("clockwise", true)] {
            let mut expected = p[2..].to_vec();
            expected.sort_by_key(|&q| {
                let (from, to) = if is_clockwise { (q, start) } else { (start, q) };
                let turn = if q == center { 0.0 } else { counterclockwise(from, center, to) };
                [turn, length(center, q)].map(|key| (key * 1e6).round() as i64)
            });
            prop_assert_eq!(value(&p, &format!("{name}([c, d, e, f], a, b)")), listed(expected));
        }
    }

    #[test]
    fn rotation_is_that_of_floats(p @ [a, b] in pairs(), degrees in prop::sample::select(vec![-90, 30, 45, 72, 180, 400])) {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let x: Number = value(&p, &format!("rotate(a, b, {degrees}).x")).parse().unwrap();
        prop_assert!((x.to_f64() - (b.0 as f64 + (a.0 - b.0) as f64 * cos - (a.1 - b.1) as f64 * sin)).abs() < TOLERANCE);
    }

    #[test]
    fn rotation_by_a_measured_angle_reaches_its_ray(p @ [a, b, c] in pairs()) {
        prop_assume!(a != b && c != b);
        let test = "let q = rotate(a, b, counterclockwise_angle(a, b, c)); [distance(q, b) == distance(a, b), angle(q, b, c) == 0]";
        prop_assert_eq!(value(&p, test), "[true, true]");
    }

    #[test]
    fn segments_meet_where_a_search_finds(p in prop::array::uniform4((0..3i64, 0..3i64))) {
        let [a, b, c, d] = p.map(|(x, y)| Point::new(x, y));
        // A crossing cuts a segment at a fraction whose denominator is at most 8.
        let cuts = (1..=8).flat_map(|bottom| (0..=bottom).map(move |top| Number::new(top, bottom)));
        let common: Vec<Point> = cuts.map(|cut| &a + (&b - &a) * cut).filter(|at| at.is_on_segment(&c, &d)).collect();
        let mut ends: Vec<&Point> = common.iter().min().into_iter().chain(common.iter().max()).collect();
        ends.dedup();
        let found = value(&p, "intersection(segment(a, b), segment(c, d)).order(|p, q| p.x < q.x || (p.x == q.x && p.y < q.y))");
        prop_assert_eq!(found, format!("[{}]", joined(ends, ", ")));
    }

    #[test]
    fn lines_meet_on_both_unless_parallel(p @ [a, b, c, d] in pairs()) {
        let is_parallel = (b.0 - a.0) * (d.1 - c.1) == (b.1 - a.1) * (d.0 - c.0);
        prop_assume!(a != b && c != d && value(&p, "line(a, b) == line(c, d)") == "false");
        let test = "intersection(line(a, b), line(c, d)).map(|q| cross(b - a, q - a) == 0 && line(c, d).contains(q))";
        prop_assert_eq!(value(&p, test), if is_parallel { "[]" } else { "[true]" });
    }

    #[test]
    fn medians_have_at_most_half_on_each_side(steps in prop::collection::vec(-3..4i64, 1..8)) {
        let is_median = |step: &&i64| {
            let side = |wanted| steps.iter().filter(|other| other.cmp(step) == wanted).count();
            2 * side(std::cmp::Ordering::Less).max(side(std::cmp::Ordering::Greater)) <= steps.len()
        };
        let medians: Vec<i64> = steps.iter().filter(is_median).copied().unique().collect();
        let found = value(&[], &format!("medians({steps:?}.map(|n| point(2 * n, 1 - n)))"));
        prop_assert_eq!(found, listed(medians.iter().map(|n| (2 * n, 1 - n))));
        let mean = Number::new(medians.iter().sum(), medians.len() as i64);
        prop_assert_eq!(value(&[], &format!("median({steps:?})")), mean.to_string());
    }
}
