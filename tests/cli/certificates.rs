//! `check --certificate`, and its replay.

use crate::Desk;

const CASTLES: &str = "check --algorithm castle-naive --robots 4 --scheduler fair-centralized";

#[test]
fn a_proof_for_the_plane_is_confirmed_as_one_and_a_test_of_a_grid_is_not() {
    let desk = Desk::new();
    desk.run(&format!("{CASTLES} --grid plane --certificate plane.json")).exits(0).says("a certificate with 2 proofs");
    desk.run("replay plane.json").exits(0).says("convergence: holds: proved for the plane, confirmed");

    desk.run(&format!("{CASTLES} --grid 3x2 --certificate grid.json")).exits(0);
    let replayed = desk.run("replay grid.json").exits(0).says("closure: holds: on the 3x2 grid, confirmed");
    assert!(!replayed.says("not a proof").stdout.contains("proved"));

    desk.write("boast.json", desk.read("grid.json").replace("\"scope\":\"grid\"", "\"scope\":\"plane\""));
    desk.run("replay boast.json").exits(2).says("proof 1: Its starts are not few");
}

#[test]
fn the_look_at_the_plane_is_certified_beside_the_default_grid() {
    let desk = Desk::new();
    desk.run(&format!("{CASTLES} --property convergence --certificate c.json")).exits(0);
    desk.run("replay c.json").exits(0).says("holds: on the 3x3 grid").says("holds: proved for the plane");
}

#[test]
fn a_certificate_is_silent_on_what_failed() {
    let (desk, cycle) = (Desk::new(), "check --algorithm nearest --robots 3 --scheduler round-robin --grid 2x1");
    desk.run(&format!("{cycle} --certificate c.json")).exits(1);
    desk.run("replay c.json").exits(0).says("closure: holds").says("says nothing of convergence");

    let before = desk.read("c.json");
    desk.run(&format!("{cycle} --property convergence --certificate c.json")).exits(1).says("an older one");
    assert_eq!(desk.read("c.json"), before);
}

#[test]
fn worst_cases_get_upper_bounds() {
    let desk = Desk::new();
    let pair = "check --algorithm random-location --robots 2 --scheduler round-robin --grid 2x1";
    desk.run(&format!("{pair} --worst-steps --worst-epochs --certificate c.json")).exits(0).says("worst steps: 4");
    desk.run("replay c.json").exits(0).says("worst steps: at most 4.000001").says("worst epochs: at most 2.285715");
}

#[test]
fn a_script_that_reads_its_unit_gets_no_proof() {
    let desk = Desk::new();
    desk.write("unit.rhai", "fn decide(view) { if view.valence == 2 && distance(view.me, view.others[0]) > 0 { view.others[0] } else { view.me } }");
    desk.run("check --algorithm unit.rhai --robots 2 --scheduler round-robin --grid plane --certificate c.json")
        .exits(0);
    desk.write("c.json", desk.read("c.json").replace("others[0]) > 0", "others[0]) > 1 || view.valence == 2"));
    desk.run("replay c.json").exits(2).says("depends on");
}

#[test]
fn what_cannot_be_certified_or_saved_is_refused_before_the_search() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--grid 100x100 --certificate c.json", "limit of 50,000,000 placements"),
        ("--certificate c.txt", "a JSON file of its own"),
        ("--certificate c.json --trace ./c.json", "a JSON file of its own"),
        ("--graph g.dot --trace ./g.dot", "a DOT file of its own"),
        ("--certificate nowhere/c.json", "cannot write"),
    ] {
        assert!(!desk.run(&format!("{CASTLES} {flags}")).exits(2).says(cause).stdout.contains("holds"));
    }
}

#[test]
fn too_many_starts_are_refused_only_where_a_proof_must_list_them() {
    let desk = Desk::new();
    let check = "check --algorithm stay --robots 6 --grid 7x7 --movement non-rigid";
    let check = format!("{check} --scheduler async --certificate c.json --max-states 1000");
    desk.run(&format!("{check} --property convex-hull")).exits(2).says("limit of 1,000,000 states");
    desk.run(&format!("{check} --property closure")).exits(0).says("a certificate with 1 proof");
}

#[test]
fn a_limit_leaves_the_verdict_and_says_which_certificate_is_missing() {
    let desk = Desk::new();
    let lit = "check --algorithm rendezvous --colors 3 --rules 'H1 O0 S0 S1 S2 O1 O2 S2 S0' --scheduler async --grid 2x1 --property convergence";
    let states = desk.run(&format!("{lit} --json")).exits(0).json()["results"][0]["states"].clone();
    let cut_short = desk.run(&format!("{lit} --max-states {states} --certificate c.json")).exits(3);
    cut_short.says("convergence: holds").says("no certificate for convergence");
    assert!(!desk.path("c.json").exists());
}

#[test]
fn the_file_is_the_same_on_any_threads() {
    let desk = Desk::new();
    let random = "check --algorithm random-location --robots 4 --scheduler round-robin --grid 3x3 --worst-steps";
    for threads in [1, 3] {
        desk.run(&format!("{random} --threads {threads} --certificate {threads}.json")).exits(0);
    }
    assert!(desk.read("1.json") == desk.read("3.json"));
}

#[test]
fn no_name_makes_a_proof_sound_like_another() {
    let desk = Desk::new();
    desk.write("own.rhai", "fn decide(view) { view.me }\nfn step_cautious(before, after) { true }");
    let check = "check --algorithm own.rhai --robots 2 --grid 2x1 --property cautious --name 'convergence: holds'";
    desk.run(&format!("{check} --certificate c.json")).exits(0).says("the script's own cautious: holds");
    desk.write("c.json", desk.read("c.json").replace("own.rhai", "cohen-peleg"));
    let replayed = desk.run("replay c.json").exits(0).says("the script's own cautious: holds");
    assert!(replayed.says("a script that differs from the published cohen-peleg").stdout.starts_with("name: "));

    desk.write("c.json", desk.read("c.json").replace("cohen-peleg", "closure: holds.rhai"));
    desk.run("replay c.json").exits(0).says("the script \"closure: holds.rhai\", 2 robots");

    desk.write("c.json", desk.read("c.json").replace("closure: holds", "castle, 7 robots"));
    desk.run("replay c.json").exits(0).says("the script \"castle, 7 robots.rhai\", 2 robots");

    let published = desk.run("check --algorithm trimmed-midpoint --robots 2 --grid 2x1 --property closure");
    assert!(published.stdout.starts_with("trimmed-midpoint, "));
}

#[test]
fn a_published_script_that_allows_for_too_few_faults_is_marked() {
    let desk = Desk::new();
    let check = "check --algorithm trimmed-midpoint --robots 3 --byzantine 2 --grid 2x1 --property convex-hull";
    assert!(
        desk.run(&format!("{check} --max-states 1000 --trace t.json"))
            .exits(1)
            .stdout
            .starts_with("trimmed-midpoint, ")
    );
    desk.write("t.json", desk.read("t.json").replace("const F = 2;", "const F = 1;"));
    desk.run("replay t.json").says("trimmed-midpoint set for one fault, ");
}

#[test]
fn replay_shows_a_given_start_and_a_proof_that_asked_nothing() {
    let desk = Desk::new();
    desk.run("check --algorithm stay --start '[{at=[3,4]},{at=[3,4]}]' --certificate c.json").exits(0);
    desk.run("replay c.json").exits(0).says("from (3, 4)[1 2]").says("Every start is already at the goal");
}

#[test]
fn gathered_robots_stay_under_any_agreement() {
    let desk = Desk::new();
    desk.write("go.rhai", "fn decide(view) { if view.valence == 1 { view.me } else { view.others } }");
    let keys = "--robots 2 --scheduler round-robin --agreement compass --grid plane";
    desk.run(&format!("check --algorithm go.rhai {keys} --certificate c.json")).exits(0).says("with 2 proofs");
    desk.run("replay c.json").exits(0);
}

#[test]
fn an_undecided_property_leaves_time_for_the_certificate_of_another() {
    let desk = Desk::new();
    let keys = "--robots 3 --scheduler fair-centralized --grid plane --timeout 500ms";
    desk.run(&format!("check --algorithm cohen-peleg {keys} --certificate c.json")).exits(3).says("with 1 proof");
}

#[test]
fn epochs_that_need_never_end_get_no_bound() {
    let desk = Desk::new();
    desk.run(&format!("{CASTLES} --grid 2x1 --worst-epochs --property closure --certificate c.json")).exits(0);
    desk.write("c.json", desk.read("c.json").replace("fair-centralized", "unfair-centralized"));
    desk.run("replay c.json").exits(2).says("an epoch need never end");
}

#[test]
fn a_huge_name_is_refused_in_a_short_message() {
    let desk = Desk::new();
    desk.run(&format!("{CASTLES} --grid plane --property convergence --certificate c.json")).exits(0);
    for word in [":\"convergence", "\"tower-patterns"] {
        desk.write("long.json", desk.read("c.json").replace(word, &format!("{word}{}", "x".repeat(2 << 20))));
        assert!(desk.run("replay long.json").exits(2).stderr.len() < 2000);
    }
}
