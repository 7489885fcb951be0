//! Random small problems, across every option.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::algorithms::BuiltIn;
use crate::geometry::{Agreement, Lattice, Point, Similarity};
use crate::keyword::Keyword;
use crate::model::{Initial, Multiplicity, Scheduler, SchedulerKind, StepProperty};
use crate::{Problem, Role};

/// Scripts that reach what no built-in does: frames, growth, odds that depend on the frame,
/// lights for three robots, and goals and step properties that look at roles.
const SCRIPTS: [&str; 6] = [
    "fn decide(view) { let best = view.me; for p in view.others { if p.x > best.x { best = p; } } best }",
    "fn decide(view) { if view.valence == 2 && view.count(view.me) == 1 { view.me + (view.me - view.others[0]) } else { nearest(view.me, view.tops) } }",
    "fn decide(view) { if view.valence == 1 { return view.me; } let p = view.others[0]; lottery([[1/3, view.me], [2/3, if p.y > 0 { [p] } else { view.others }]]) }",
    "fn decide(view) { if view.valence == 3 { view.me + (view.others[0] - view.me) * 2 } else { farthest(view.me, view.locations) } }",
    "fn decide(view) { if view.color == 0 { with_color(view.me, 1) } else { with_color(nearest(view.me, view.tops), view.colors(view.tops[0])[0]) } }",
    "fn decide(view) { nearest(view.me, view.tops) }
     fn goal_near(swarm) { swarm.correct.all(|p| p == swarm.correct[0]) || swarm.valence == 3 }
     fn step_cautious(before, after) { after.correct.all(|p| in_convex_hull(p, before.correct)) }",
];

fn algorithm() -> impl Strategy<Value = Value> {
    let rules = prop::collection::vec(select(vec!["S0", "S1", "O0", "O1", "H0", "H1"]), 4);
    prop_oneof![
        10 => select(BuiltIn::words()).prop_map(|name| json!({ "algorithm": name })),
        2 => (rules, select(vec!["full", "external", "internal"])).prop_map(|(rules, lights)| {
            let rules = rules[..if lights == "full" { 4 } else { 2 }].join(" ");
            json!({ "algorithm": "rendezvous", "rules": rules, "lights": lights, "colors": 2, "robots": 2 })
        }),
        3 => select(SCRIPTS.to_vec()).prop_map(|script| {
            let mut keys = json!({ "algorithm": "test.rhai", "script": script, "colors": 1 + u8::from(script.contains("color")) });
            if script.contains("goal_") {
                keys["goal"] = json!("near");
                keys["properties"] = json!(["convergence", "closure", "stabilization", "cautious"]);
            }
            keys
        }),
    ]
}

fn schedulers(asynchronous: bool) -> impl Strategy<Value = SchedulerKind> {
    let is_wanted = |&kind: &SchedulerKind| Scheduler { kind, bound: None }.is_asynchronous() == asynchronous;
    select(SchedulerKind::ALL.iter().copied().filter(is_wanted).collect::<Vec<_>>())
}

/// The same problems under an asynchronous scheduler. Most algorithms fail there at once, so half of
/// these have one that takes longer to.
pub fn asynchronous(problems: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let sturdy = select(vec![
        json!({ "algorithm": "castle-random", "multiplicity": "strong" }),
        json!({ "algorithm": "castle", "multiplicity": "strong", "initial": "1-bivalent" }),
        json!({ "algorithm": "rendezvous", "colors": 2, "rules": "S1 S0 O1 H0", "robots": 2 }),
        json!({ "algorithm": "rendezvous", "colors": 3, "rules": "H1 O0 S0 S1 S2 O1 O2 S2 S0", "robots": 2 }),
    ]);
    let fresh = json!({ "script": null, "rules": null, "colors": 1, "lights": "full" });
    (problems, schedulers(true), prop::option::of(sturdy))
        .prop_map(move |(keys, kind, sturdy)| {
            let algorithm = sturdy.into_iter().flat_map(|sturdy| [fresh.clone(), sturdy]);
            merged([keys, json!({ "scheduler": kind, "bound": null })].into_iter().chain(algorithm))
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

/// The same problems with keys that take symmetries away.
pub fn with_other_symmetries(problems: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let close = prop::option::of(select(vec!["1/2", "1", "3/2"])).prop_map(|epsilon| match epsilon {
        Some(epsilon) => json!({ "goal": "close", "epsilon": epsilon, "properties": ["convergence", "closure", "stabilization", "cautious"] }),
        None => json!({}),
    });
    (problems, close, select(Lattice::words()), select(Agreement::words()))
        .prop_map(|(keys, close, lattice, agreement)| {
            merged([keys, close, json!({ "lattice": lattice, "agreement": agreement })])
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

fn adversary() -> impl Strategy<Value = Value> {
    let scheduler = (schedulers(false), 1..4u8)
        .prop_map(|(kind, bound)| json!({ "scheduler": kind, "bound": kind.needs_bound().then_some(bound) }));
    let movement = select(vec![(false, "1", 1), (false, "1", 1), (true, "1", 1), (true, "3/2", 1), (true, "2", 1), (true, "1/2", 2)])
        .prop_map(|(cut, delta, subdivision)| json!({ "movement": if cut { "non-rigid" } else { "rigid" }, "delta": delta, "subdivision": subdivision }));
    let rest = (select(Multiplicity::words()), any::<bool>(), select(vec!["weak", "strong", "together"]), select(StepProperty::words())).prop_map(|(multiplicity, chosen, goal, step)| {
        json!({ "multiplicity": chosen.then_some(multiplicity), "goal": goal, "properties": ["convergence", "closure", "stabilization", step] })
    });
    (scheduler, movement, rest).prop_map(|(scheduler, movement, rest)| merged([scheduler, movement, rest]))
}

pub fn merged(parts: impl IntoIterator<Item = Value>) -> Value {
    Value::Object(parts.into_iter().flat_map(|part| part.as_object().cloned().unwrap()).collect())
}

pub fn read(keys: &Value) -> Option<Problem> {
    Problem::from_json(&keys.to_string()).ok()
}

pub fn on_a_grid() -> impl Strategy<Value = Value> {
    let sizes = vec![
        (1, "2x1"),
        (2, "4x1"),
        (2, "3x2"),
        (2, "1x3"),
        (3, "2x1"),
        (3, "3x1"),
        (3, "2x2"),
        (3, "2x3"),
        (3, "4x1"),
        (4, "2x1"),
        (4, "3x1"),
        (4, "2x2"),
        (5, "2x1"),
    ];
    let faults = select(vec![(0, 0), (0, 0), (1, 0), (2, 0), (0, 1), (1, 1)]);
    let initial = prop_oneof![Just("any"), select(Initial::words())];
    (select(sizes), faults, initial, adversary(), algorithm())
        .prop_map(|((robots, grid), (crashes, byzantine), initial, adversary, algorithm)| {
            merged([json!({ "robots": robots, "grid": grid, "crashes": crashes, "byzantine": byzantine, "initial": initial }), adversary, algorithm])
        })
        .prop_filter("the keys must make a problem", |keys| read(keys).is_some())
}

#[derive(Clone, Debug)]
pub struct GivenStart {
    pub keys: Value,
    pub robots: Vec<(Point, Role)>,
}

impl GivenStart {
    pub fn moved(&self, map: &Similarity) -> Self {
        Self { keys: self.keys.clone(), robots: self.robots.iter().map(|(at, role)| (map.apply(at), *role)).collect() }
    }

    pub fn to_keys(&self) -> Value {
        let start: Vec<Value> = self.robots.iter().map(|(at, role)| json!({ "at": at, "role": role })).collect();
        merged([self.keys.clone(), json!({ "start": start })])
    }
}

/// With `byzantine`, a robot may be Byzantine, which ties the problem to its grid.
pub fn from_a_start(byzantine: bool) -> impl Strategy<Value = GivenStart> {
    let role = select(vec![
        Role::Correct,
        Role::Correct,
        Role::Correct,
        Role::Crashed,
        if byzantine { Role::Byzantine } else { Role::Correct },
    ]);
    (crate::testing::points(3..4), prop::collection::vec((0..3usize, role), 2..5), 0..5usize, adversary(), algorithm())
        .prop_map(move |(points, robots, more, adversary, algorithm)| {
            let marked = |wanted: Role| robots.iter().filter(|(_, role)| *role == wanted).count();
            let faults = json!({
                "crashes": marked(Role::Crashed) + more % 2,
                "byzantine": marked(Role::Byzantine) + usize::from(byzantine && more == 4),
            });
            let keys = merged([json!({ "grid": "2x1" }), faults, adversary, algorithm]);
            GivenStart { keys, robots: robots.into_iter().map(|(index, role)| (points[index].clone(), role)).collect() }
        })
        .prop_filter("the keys must make a problem", |start| read(&start.to_keys()).is_some())
}
