//! What a call says that it depends on is all that it depends on.

use std::sync::Arc;

use proptest::prelude::*;

use super::super::Script;
use super::super::value::Scene;
use super::swarm;
use crate::geometry::{Agreement, Point, Similarity};
use crate::model::Configuration;
use crate::script::frames::{Aspects, Reading};
use crate::testing::{points, seeded, similarity};

/// Fills each `N` of a form with a number, and each `P` with a point.
fn expression(forms: &'static [&'static str], depth: u32) -> BoxedStrategy<String> {
    let part = move |letter| match (letter, depth) {
        ('N', 0) => expression(&["0", "1", "2", "a.x", "(b - a).y", "distance2(a, b)", "cross(b - a, c - a)"], 0),
        ('P', 0) => expression(&["a", "b", "c", "(b - a)", "(c - b)", "point(1, 0)"], 0),
        ('N', _) => expression(NUMBERS, depth - 1),
        ('P', _) => expression(POINTS, depth - 1),
        _ => Just(letter.to_string()).boxed(),
    };
    let fill = move |form: &str| form.chars().map(part).collect::<Vec<_>>().prop_map(|parts| parts.concat());
    prop::sample::select(forms).prop_flat_map(fill).boxed()
}

const NUMBERS: &[&str] = &[
    "0",
    "(N + N)",
    "(N - N)",
    "(N * N)",
    "(N / N)",
    "abs(N)",
    "floor(N)",
    "min(N, N)",
    "(N ** 2)",
    "P.x",
    "(P - P).y",
    "dot(P, P)",
    "cross(P, P)",
    "distance2(P, P)",
    "enclosing_circle([P, P, P]).radius2",
    "distance(P, P)",
    "sqrt(abs(N))",
    "median([N, N, N])",
];
const POINTS: &[&str] = &[
    "a",
    "b",
    "(c - a)",
    "(P + P)",
    "(P - P)",
    "(P * N)",
    "point(N, N)",
    "point(-(b - a).y, (b - a).x)",
    "midpoint(P, P)",
    "nearest(P, [P, P])[0]",
    "convex_hull([a, b, c])[0]",
    "enclosing_circle([P, P]).center",
    "rotate(P, P, 60)",
    "rotate(P, P, angle(a, b, c))",
    "intersection(line(P, P), segment(P, P))[0]",
    "clockwise([P, P, P], P, P)[1]",
    "medians([a, b, a + (b - a) * N])[0]",
];
const CONDITIONS: &[&str] = &[
    "N < N",
    "N == N",
    "N > 0",
    "(N > 0) == (N > 0)",
    "P == P",
    "s.count(P) > 0",
    "segment(P, P).contains(P)",
    "in_convex_hull(P, [P, P, P])",
    "enclosing_circle([P, P]).contains(P)",
    "`${N}`.len() > 1",
    "angle(P, P, P) < 90",
    "clockwise_angle(P, P, P) < angle(P, P, P) + 45",
    "collinear([P, P, P])",
];

fn script(condition: &str) -> Arc<Script> {
    let source = format!(
        "fn decide(view) {{ view.me }}
         fn goal_it(s) {{ let a = s.correct[0]; let b = s.correct[1]; let c = s.correct[2]; {condition} }}"
    );
    Arc::new(Script::compile("test.rhai", source).unwrap())
}

fn ask(script: &Script, swarm: Configuration) -> Option<(bool, Reading)> {
    let goal = script.functions_in(super::super::compiled::GOAL).next().unwrap();
    let ((answer, _), reading) =
        script.call(goal, [Scene::of_swarm(swarm, Agreement::None)], |value, _| value.truth()).ok()?;
    Some((answer, reading))
}

/// The frame, made to agree with the present one on `aspects`.
fn agreeing(mut frame: Similarity, aspects: Aspects) -> Similarity {
    frame.factor = match (aspects.has(Aspects::UNIT), aspects.has(Aspects::AXES)) {
        (true, true) => Point::new(1, 0),
        (true, false) => frame.factor.over(&frame.factor.conjugate()),
        (false, true) => Point::new(frame.scale_squared(), 0),
        (false, false) => frame.factor,
    };
    frame.mirrored &= !aspects.has(Aspects::HANDEDNESS);
    Similarity { shift: if aspects.has(Aspects::ORIGIN) { Point::ORIGIN } else { frame.shift.clone() }, ..frame }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn an_answer_stands_in_every_frame_that_agrees_on_what_was_read(
        condition in (0..3u32).prop_flat_map(|depth| expression(CONDITIONS, depth)),
        points in points(3..4),
        frames in prop::collection::vec(similarity(), 6),
    ) {
        let (script, swarm) = (script(&condition), swarm(&points));
        let Some((answer, reading)) = ask(&script, swarm.clone()) else { return Ok(()) };
        for frame in frames {
            let there = ask(&script, swarm.transformed(&agreeing(frame, reading.aspects)));
            prop_assert_eq!(there.map(|(answer, _)| answer), Some(answer), "{} reads {}", condition, reading.aspects);
        }
    }
}

/// Conditions that read the axes or the handedness, and that no order of the robots changes.
const SYMMETRIC: &[&str] =
    &["(b - a).x", "(c - a).y", "cross(b - a, c - a)", "(b - c).x * (b - a).y", "abs((b - c).x) - abs((a - c).y)"];

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn an_accepted_goal_has_its_answer_in_every_frame(
        terms in prop::collection::vec((prop::sample::select(SYMMETRIC), prop::sample::select(vec!["<", "==", ">="])), 3),
        joint in prop::sample::select(vec!["&&", "||"]),
        points in points(3..4),
        frames in prop::collection::vec(similarity(), 8),
    ) {
        let test = crate::text::joined(terms.iter().map(|(term, relation)| format!("{term} {relation} 0")), joint);
        let script = script(&format!(
            "let f = |a, b, c| {test}; [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]].some(|o| f.call(o[0], o[1], o[2]))"
        ));
        if let Ok(answer) = script.goals(Agreement::None)[0].accepts(&[&swarm(&points)]) {
            let along_sides = (0..3).map(|i| (&points[i] - &points[(i + 1) % 3]).conjugate()).filter(|side| *side != Point::ORIGIN);
            for frame in frames.into_iter().chain(along_sides.map(|side| Similarity::linear(side, false))) {
                prop_assert_eq!(ask(&script, swarm(&points).transformed(&frame)).unwrap().0, answer, "{}", test);
            }
        }
    }
}

#[test]
fn a_condition_reads_no_more_than_it_must() {
    let cases = [
        ("distance2(a, b) < 2 * distance2(a, c) && distance2(a, b) > 0 && distance2(a, c) > -1", Aspects::NONE),
        ("dot(a, b - a) < dot(c, b - a) && distance2(a, b) / distance2(a, c) < 4", Aspects::NONE),
        ("cross(b - a, c - a) * cross(c - b, a - b) > 0 && abs(cross(b - a, c - a)) < distance2(a, b)", Aspects::NONE),
        ("a.x * (b.y - c.y) + b.x * (c.y - a.y) + c.x * (a.y - b.y) == 0", Aspects::NONE),
        ("(a.x - b.x) ** 2 + (a.y - b.y) ** 2 == distance2(a, b)", Aspects::NONE),
        ("point((a.x + b.x) / 2, (a.y + b.y) / 2) == (a + b) / 2 && s.count(point(0, 0) + c) == 1", Aspects::NONE),
        ("s.count(a + (b - a) * dot(c - a, b - a) / distance2(a, b)) == 0", Aspects::NONE),
        ("let hull = convex_hull([a, b, c]); hull.len() == 3 && a in hull.without(b)", Aspects::NONE),
        ("let unread = `${a} ${distance2(a, b)}`; true", Aspects::NONE),
        ("distance(a, b) + distance(b, c) > distance(a, c) && angle(a, b, c) < angle(b, a, c)", Aspects::NONE),
        ("s.count(a + (c - a) / distance(a, c) * distance(a, b)) == 0", Aspects::NONE),
        ("s.rank(a) < s.symmetricity || intersection(line(a, b), segment(b, c)) == [b]", Aspects::NONE),
        ("distance(a, c) < 4", Aspects::UNIT),
        ("clockwise_angle(a, b, c) < 180", Aspects::HANDEDNESS),
        ("s.count(rotate(b, a, 60)) == 0", Aspects::HANDEDNESS),
        ("distance2(a, b) < 4", Aspects::UNIT),
        ("floor(distance2(a, b)) > 0", Aspects::UNIT),
        ("cross(b - a, c - a) > 0", Aspects::HANDEDNESS),
        ("s.count(a + point(-(b - a).y, (b - a).x)) == 0", Aspects::HANDEDNESS),
        ("b.x > a.x", Aspects::AXES),
        ("s.count(a + b) == 0", Aspects::ORIGIN),
        ("a == point(0, 0)", Aspects::ORIGIN),
    ];
    let swarm = swarm(&[Point::new(1, 1), Point::new(4, 1), Point::new(2, 3)]);
    for (condition, aspects) in cases {
        assert_eq!(ask(&script(condition), swarm.clone()).unwrap().1.aspects, aspects, "{condition}");
    }
}
