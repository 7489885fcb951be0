//! Proofs with cut moves, side moves, new points and a script's own judges.

use serde_json::{Value, json};

use crate::Desk;

const CUT: &str = "check --grid plane --movement non-rigid --multiplicity strong --method proof --property convergence";
const ONE_AT_A_TIME: &str = "--scheduler fair-centralized";

/// Checks a script with this body of `decide`, which can use `me`, and `tops` for the other tops.
fn check_script(body: &str, rest: &str, flags: &str) -> crate::Output {
    let desk = Desk::new();
    let opening = "let me = view.me; let tops = view.tops.without(me); if tops.is_empty() { return me; }";
    desk.write("a.rhai", format!("fn decide(view) {{ {opening} {body} }} {rest}"));
    desk.run(&format!("{flags} --algorithm a.rhai"))
}

#[test]
fn a_script_with_side_moves_gets_the_proof_and_the_reason_of_its_built_in_twin() {
    let covered = |algorithm: &str| {
        let check = format!("{CUT} {ONE_AT_A_TIME} --robots 6 --crashes 5 --algorithm {algorithm} --json");
        Desk::new().run(&check).exits(0).json()["results"][0]["covered"].as_str().unwrap().to_owned()
    };
    assert_eq!(covered("castle"), covered("@/examples/castle.rhai"));
    assert!(covered("castle").contains("the distance from a robot to its nearest castle"));
}

#[test]
fn the_loop_that_is_left_is_shown() {
    let check = format!("{CUT} {ONE_AT_A_TIME} --robots 5 --algorithm castle-naive");
    Desk::new()
        .run(&check)
        .exits(3)
        .says("[1, 2] [3, 4] [5]")
        .says("robot 1 heads for robot 3 and is cut short at robot 5");
    let gap = Desk::new().run(&format!("{check} --json")).json()["results"][0]["not_ruled_out"].clone();
    let steps = gap.as_array().unwrap().iter().filter_map(|line| line["step"].as_str()).collect::<Vec<_>>();
    assert!((1..=5).all(|robot| steps.iter().any(|step| step.starts_with(&format!("robot {robot} ")))), "{gap}");
}

#[test]
fn the_loop_has_no_cuts_if_it_needs_none() {
    let report = Desk::new().run(&format!("{CUT} --robots 4 --algorithm castle")).exits(3).says("[1, 2] [3, 4]").stdout;
    assert!(!report.contains("cut short"), "{report}");
}

#[test]
fn luck_is_named_only_where_it_moves_a_robot() {
    let body = "let t = nearest(me, tops); lottery([[1/2, with_color(t, 0)], [1/2, with_color(t, 1)]])";
    let report = check_script(body, "", &format!("{CUT} {ONE_AT_A_TIME} --robots 3 --colors 2")).exits(0).stdout;
    assert!(!report.contains("lucky"), "{report}");
    Desk::new().run(&format!("{CUT} --robots 3 --algorithm castle-random")).says("lucky").says("with probability 1");
}

#[test]
fn waiting_for_a_clear_way_works_until_a_robot_crashes() {
    let body = "let clear = nearest(me, tops).filter(|q| view.between(me, q).is_empty()); if clear.is_empty() { me } else { clear }";
    check_script(body, "", &format!("{CUT} {ONE_AT_A_TIME} --robots 5")).exits(0).says("has a clear way");
    check_script(body, "", &format!("{CUT} {ONE_AT_A_TIME} --robots 5 --crashes 1")).exits(3);
}

#[test]
fn one_common_point_gathers_under_full_synchrony_alone() {
    for point in [
        "enclosing_circle(view.locations).center",
        "barycenter(convex_hull(view.locations))",
        "view.locations.reduce(|sum, p| sum + p, point(0, 0)) / view.valence",
    ] {
        let check = |flags: &str| {
            let desk = Desk::new();
            desk.write("a.rhai", format!("fn decide(view) {{ {point} }}"));
            desk.run(&format!("{CUT} --algorithm a.rhai --robots 4 {flags}"))
        };
        check("--scheduler fsync").exits(0).says("all robots head for one point");
        check("--scheduler fair").exits(3);
    }
}

#[test]
fn what_fails_only_on_rare_shapes_or_never_arrives_is_not_proved() {
    for body in [
        "if view.valence == 4 && view.barycenter in view.locations { me } else { nearest(me, tops) }",
        "if view.valence == 3 && view.locations.some(|p| p == midpoint(view.locations.without(p)[0], view.locations.without(p)[1])) { me } else { nearest(me, tops) }",
        "if view.valence == 4 && convex_hull(view.locations).len() == 2 { me } else { nearest(me, tops) }",
        "nearest(me, tops).map(|q| side_move(view, q))",
        "nearest(me, tops).map(|q| midpoint(me, q))",
        "farthest(me, tops)",
    ] {
        check_script(body, "", &format!("{CUT} {ONE_AT_A_TIME} --robots 4")).exits(3);
    }
    check_script("nearest(me, tops)", "", &format!("{CUT} {ONE_AT_A_TIME} --robots 4")).exits(0);
}

#[test]
fn a_scripts_own_judges_are_proved_where_they_read_only_towers() {
    let judges = "
        fn goal_most(swarm) { 2 * swarm.max_count > swarm.robots.len() }
        fn goal_flat(swarm) { collinear(swarm.locations) }
        fn goal_first(swarm) { swarm.count(swarm.robots[0].at) > 1 }
        fn step_no_lower(before, after) { after.max_count >= before.max_count }
        fn step_no_new_point(before, after) { after.locations.all(|p| p in before.locations) }";
    let check = |flags: &str| {
        let keys = "check --grid plane --multiplicity strong --method proof --robots 4";
        check_script("nearest(me, tops)", judges, &format!("{keys} {ONE_AT_A_TIME} {flags}"))
    };
    check("--movement non-rigid --goal most --property convergence --property no-lower").exits(0);
    check("--property no-new-point").exits(0);
    check("--property no-new-point --movement non-rigid").exits(3).says("is cut short");
    check("--goal flat --property convergence").exits(3).says("tower patterns cannot guess");
    check("--goal first --property convergence").exits(3).says("depends on more than the towers");
}

#[test]
fn a_side_move_needs_another_location() {
    check_script("side_move(view, me)", "", "check --robots 2 --grid 2x1").exits(2).says("towards another location");
}

#[test]
fn a_certificate_needs_its_gauges_and_its_pairs() {
    let desk = Desk::new();
    desk.run(&format!("{CUT} --algorithm castle-random --robots 4 --crashes 1 --certificate proof.json")).exits(0);
    desk.run("replay proof.json").exits(0).says("confirmed by its certificate").says("with probability 0");
    let saved: Value = serde_json::from_str(&desk.read("proof.json")).unwrap();
    let without = |edit: &dyn Fn(&mut Value)| {
        let mut edited = saved.clone();
        edited["proofs"][0]["states"].as_array_mut().unwrap().iter_mut().for_each(edit);
        assert_ne!(edited, saved);
        desk.write("edited.json", edited.to_string());
        assert_ne!(desk.run("replay edited.json").says("does not prove its problem").status, 0);
    };
    let each_stage = |state: &mut Value, edit: &dyn Fn(&mut Value)| {
        state["stages"].as_array_mut().unwrap().iter_mut().for_each(edit)
    };
    for gauge in ["nearness", "blocked", "radius"] {
        let is_it = |stage: &Value| stage["gauge"] == gauge || !stage["gauge"][gauge].is_null();
        without(&|state| {
            each_stage(state, &|stage| {
                if is_it(stage) {
                    stage["gauge"] = Value::Null
                }
            })
        });
    }
    without(&|state| each_stage(state, &|stage| stage["part"] = json!(0)));
    without(&|state| state["pairs"] = json!([]));
}
