//! An asynchronous adversary cannot use a coin that has not fallen yet.

use crate::Desk;

/// Each robot's tie must match the other's coin, which takes seeing both coins first.
const GUESSING: &str = "check @/tests/faults/async-foresight.toml";

#[test]
fn a_fair_strategy_that_needs_later_coins_is_not_carried_over() {
    let desk = Desk::new();
    desk.run(&format!("{GUESSING} --scheduler fair")).exits(1);
    for scheduler in ["async", "async-move-atomic"] {
        desk.run(&format!("{GUESSING} --scheduler {scheduler}")).exits(0).says("holds");
    }
}

#[test]
fn robots_that_look_together_show_the_adversary_all_their_coins() {
    let desk = Desk::new();
    desk.run(&format!("{GUESSING} --scheduler async-lc-atomic --trace t.json")).exits(1);
    desk.run("replay t.json").exits(0);
}

#[test]
fn robots_with_coins_look_together_even_without_lights() {
    let desk = Desk::new();
    desk.run("check @/tests/faults/joint-look.toml --trace t.json").exits(1);
    desk.run("replay t.json").exits(0);
    desk.run("check @/tests/faults/joint-look.toml --scheduler async").exits(0);
}

#[test]
fn worst_epochs_give_the_adversary_no_foresight() {
    let worst = |scheduler: &str| {
        let report = Desk::new().run(&format!("{GUESSING} --scheduler {scheduler} --worst-epochs --json")).json();
        report["worst_epochs"].clone()
    };
    assert!((worst("async").as_f64().unwrap() - 2.0).abs() < 1e-5);
    assert_eq!(worst("async-lc-atomic"), "infinite");
}

#[test]
fn a_saved_strategy_with_foresight_is_rejected_under_each_scheduler() {
    let desk = Desk::new();
    let saved = std::fs::read_to_string(crate::project_file("tests/faults/async-foresight.json")).unwrap();
    for scheduler in ["async", "async-move-atomic", "async-regular", "async-safe"] {
        desk.write("t.json", saved.replace("\"async\"", &format!("\"{scheduler}\"")));
        desk.run("replay t.json").refuses("the look of robot 1 foresee the coins of robot 2, which looks later");
    }
}

#[test]
fn a_fair_strategy_that_ignores_later_coins_is_carried_over() {
    let desk = Desk::new();
    let keys = "--colors 2 --robots 3 --grid 2x1 --scheduler async --property convergence";
    desk.run(&format!("check --algorithm @/tests/faults/blink.rhai {keys} --trace t.json"))
        .exits(1)
        .says("It already fails under the `fair` scheduler");
    desk.run("replay t.json").exits(0);
}
