//! Random problems whose algorithms use all the geometry that tower patterns can guess.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::keyword::Keyword;
use crate::methods::tests::problems::{merged, read};
use crate::model::{Initial, Multiplicity, SchedulerKind, StepProperty};

/// Each is a list of other locations that is never empty.
const LANDMARKS: [&str; 8] = [
    "nearest(me, view.others)",
    "farthest(me, view.others)",
    "nearest(me, tops)",
    "nearest(me, tops)",
    "tops",
    "[tops[0]]",
    "nearest(view.barycenter, view.others)",
    "convex_hull(view.locations).without(me)",
];
/// Each is a way to answer, given a landmark `q`.
const WAYS: [&str; 12] = [
    "q",
    "q",
    "midpoint(me, q)",
    "me + (q - me) * 2 / 3",
    "q + (q - me) / 4",
    "side_move(view, q)",
    "if view.between(me, q).is_empty() { q } else { side_move(view, q) }",
    "if view.between(me, q).is_empty() { q } else { side_move(view, q) }",
    "if view.between(me, q).is_empty() { q } else { me }",
    "if view.count(segment(me, q)) > 2 * view.max_count { [me, side_move(view, q)] } else { q }",
    "nearest(me, view.between(me, q) + [q])",
    "if view.others.some(|p| segment(me, p).contains(q) && p != q) { midpoint(q, me) } else { q }",
];
const COMMON_POINTS: [&str; 6] = [
    "view.barycenter",
    "barycenter(view.tops)",
    "enclosing_circle(view.locations).center",
    "barycenter(convex_hull(view.locations))",
    "view.positions.reduce(|sum, p| sum + p / view.positions.len(), point(0, 0))",
    "if view.barycenter in view.locations { view.barycenter } else { enclosing_circle(view.tops).center }",
];
const TESTS: [&str; 6] =
    ["true", "true", "view.valence == 2", "view.count(me) == 1", "view.tops.len() == 1", "me in view.tops"];
const JUDGES: &str = "
    fn goal_most(swarm) { 2 * swarm.max_count > swarm.robots.len() }
    fn goal_first(swarm) { swarm.count(swarm.robots[0].at) > 1 }
    fn step_few_move(before, after) { before.robots.zip(after.robots, |a, b| a.at != b.at).filter(|moved| moved).len() <= 1 }
    fn step_no_new_point(before, after) { after.locations.all(|p| p in before.locations) }
    fn step_last_stays(before, after) { before.robots[-1].at == after.robots[-1].at }";

fn answer() -> impl Strategy<Value = String> {
    let to_landmark = (select(&LANDMARKS), select(&WAYS)).prop_map(|(landmarks, way)| {
        let way = if way.contains("side_move") { way.to_owned() } else { format!("[{way}]") };
        format!("{landmarks}.map(|q| {way})")
    });
    let certain =
        prop_oneof![5 => to_landmark, 1 => select(&COMMON_POINTS).prop_map(str::to_owned), 1 => Just("me".into())];
    (certain, prop::bool::weighted(0.3))
        .prop_map(|(answer, has_coin)| if has_coin { format!("lottery([[1/3, {answer}], [2/3, me]])") } else { answer })
}

fn script() -> impl Strategy<Value = Value> {
    let ending = select(vec!["view.valence == 1", "view.tops == [me]", "view.tops == [me]"]);
    (ending, select(&TESTS), answer(), answer(), prop::bool::weighted(0.1)).prop_map(
        |(ending, test, then, otherwise, is_lit)| {
            let waits = if is_lit { "if view.color == 0 { return with_color(me, 1); }" } else { "" };
            let source = format!(
                "fn decide(view) {{
                let me = view.me;
                if view.valence == 1 || {ending} {{ return me; }}
                {waits}
                let tops = if view.tops == [me] {{ view.others }} else {{ view.tops.without(me) }};
                if {test} {{ {then} }} else {{ {otherwise} }}
            }} {JUDGES}"
            );
            json!({ "algorithm": "guessed.rhai", "script": source, "colors": 1 + u8::from(is_lit) })
        },
    )
}

pub fn in_the_plane() -> impl Strategy<Value = Value> {
    let built_in =
        select(vec!["castle", "castle-random", "castle-closed", "castle-naive", "random-location", "barycenter"]);
    let algorithm = prop_oneof![4 => script(), 1 => built_in.prop_map(|name| json!({ "algorithm": name }))];
    let scheduler = prop_oneof![
        select(SchedulerKind::ALL),
        select(vec![SchedulerKind::FairCentralized, SchedulerKind::FullySynchronous])
    ];
    let faults = select(vec![(0, 0), (0, 0), (0, 0), (1, 0), (2, 0), (0, 1)]);
    let multiplicity = prop_oneof![3 => Just("strong"), 1 => select(Multiplicity::words())];
    let initial = prop_oneof![2 => Just("any"), 1 => select(Initial::words())];
    let goal = select(vec!["weak", "weak", "strong", "together", "most", "first"]);
    let own_step = select(vec!["few-move", "no-new-point", "last-stays", "cautious"]);
    let property = prop_oneof![
        5 => Just("convergence"),
        2 => select(vec!["closure", "stabilization"]),
        1 => select(StepProperty::words()),
        1 => own_step,
    ];
    (algorithm, select(vec![3, 3, 4, 4, 5]), scheduler, faults, multiplicity, initial, goal, property, prop::bool::weighted(0.8))
        .prop_map(|(algorithm, robots, kind, (crashes, byzantine), multiplicity, initial, goal, property, is_cut)| {
            let keys = json!({
                "grid": "plane", "robots": robots, "scheduler": kind, "bound": kind.needs_bound().then_some(2),
                "crashes": crashes, "byzantine": byzantine, "multiplicity": multiplicity, "initial": initial, "goal": goal,
                "properties": [property], "movement": if is_cut { "non-rigid" } else { "rigid" },
            });
            merged([keys, algorithm])
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}
