//! Proofs for the plane, and what reports say when there is none.

mod method;
mod progress;

use crate::Desk;

const PLANE: &str =
    "check --grid plane --robots 4 --scheduler fair-centralized --multiplicity strong --property convergence";
/// The search for a counterexample would go on for long.
const BRIEFLY: &str = "--method proof";

#[test]
fn a_script_gets_the_proof_of_its_built_in_twin() {
    let result = |algorithm: &str| {
        Desk::new().run(&format!("{PLANE} --crashes 3 --algorithm {algorithm} --json")).exits(0).json()["results"][0]
            .clone()
    };
    let (built_in, script) = (result("castle-naive"), result("@/examples/castle-naive.rhai"));
    assert_eq!((&built_in["verdict"], &built_in["scope"]), (&"holds".into(), &"plane".into()));
    assert_eq!(built_in["covered"], script["covered"]);
}

#[test]
fn the_report_names_the_line_that_prevents_a_proof() {
    let script = |test: &str| {
        format!(
            "fn decide(view) {{
                let tops = view.tops.filter(|top| top != view.me);
                if tops.is_empty() {{ return view.me; }}
                if {test} {{ return nearest(view.me, tops); }}
                nearest(view.me, tops)
            }}"
        )
    };
    for test in ["distance2(view.me, tops[0]) > 1000000", "collinear(view.locations)"] {
        let desk = Desk::new();
        desk.write("a.rhai", script(test));
        let output = desk.run(&format!("{PLANE} --algorithm a.rhai {BRIEFLY}"));
        output.exits(3).says("convergence: inconclusive").says("No proof:").says("ine 4");
    }
}

#[test]
fn a_failure_with_distances_forgotten_is_no_violation() {
    // A real robot's farthest location is never also its one nearest, among three others.
    let script = "fn decide(view) {
        let near = nearest(view.me, view.others);
        if view.valence == 4 && near.len() == 1 && near == farthest(view.me, view.others) { return view.me; }
        let tops = view.tops.filter(|top| top != view.me);
        if tops.is_empty() { view.me } else { nearest(view.me, tops) }
    }";
    let desk = Desk::new();
    desk.write("a.rhai", script);
    desk.run(&format!("{PLANE} --algorithm a.rhai {BRIEFLY}")).exits(3).says("Real robots need not follow it");
}

#[test]
fn coins_are_proved_for_every_bound_only_where_no_bound_fails() {
    let check = |flags: &str| {
        Desk::new().run(&format!("check --algorithm random-location --grid plane --property convergence {flags}"))
    };
    check("--robots 6 --scheduler bounded --bound 2").exits(0).says("proved for the plane").says("covers every bound");
    check("--robots 3 --scheduler fair-centralized").exits(1);
    check("--robots 4 --scheduler bounded-centralized --bound 2 --crashes 2 --goal strong").exits(1);
}

#[test]
fn a_complete_search_is_a_proof_only_where_the_adversary_picks_no_point() {
    // It reads a length, so tower patterns cannot follow it.
    let desk = Desk::new();
    desk.write(
        "a.rhai",
        "fn decide(view) { if distance2(view.me, view.barycenter) == 0 { view.me } else { view.barycenter } }",
    );
    let check = "check --algorithm a.rhai --scheduler fsync --grid plane --property convergence \
                 --start [{at=[0,0]},{at=[4,0]},{at=[1,3]}]";
    desk.run(check).exits(0).says("proved for the plane").says("up to similarity");
    desk.run(&format!("{check} --movement non-rigid {BRIEFLY}")).exits(3).says("tower patterns cannot guess");
}

#[test]
fn closure_is_proved_for_any_moves_when_gathered_robots_stay() {
    let output = Desk::new().run(
        "check --algorithm castle --robots 5 --grid plane --scheduler async --movement non-rigid --property closure",
    );
    output.exits(0).says("proved for the plane").says("No robot of a gathered configuration leaves it");
}
