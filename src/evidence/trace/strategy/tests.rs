//! What the adversary may know when it picks, under each scheduler.

use serde_json::{Value, json};

use super::{Strategy, StrategyAction};
use crate::error::Result;
use crate::evidence::trace::execution::Execution;
use crate::evidence::trace::legality::Referee;
use crate::evidence::trace::{PlacedRobot, Trace};
use crate::model::{Model, Starts};
use crate::problem::Problem;

const IN_TURN: [&str; 4] = ["async", "async-move-atomic", "async-regular", "async-safe"];
const TOGETHER: [&str; 2] = ["fair", "async-lc-atomic"];
const FORESEES: &str = "foresee the coins of robot 2";
const UNANSWERED: &str = "not the ways that the coins can fall";

/// Colour 0 or 1 by a coin, and the adversary's pick between staying and going to another robot.
const COIN_AND_TIE: &str = "lottery([0, 1].map(|c| [1/2, [with_color(v.me, c), with_color(v.others[0], c)]]))";
const COIN_AND_MOVE: &str = "lottery([0, 1].map(|c| [1/2, with_color(v.others[0], c)]))";
/// Colours 0 and 1 in some frames, and 2 and 3 in others.
const COIN_BY_FRAME: &str = "let base = if v.others[0].x > v.me.x { 0 } else { 2 };
    lottery([0, 1].map(|c| [1/2, with_color(v.me, base + c)]))";
/// Colours 2 and 3 if the other's light is seen off, and else 0 and 1.
const COIN_BY_LIGHT: &str = "let base = if v.colors(v.others[0])[0] == 0 { 2 } else { 0 };
    lottery([0, 1].map(|c| [1/2, with_color(v.me, base + c)]))";

/// Robot 1 is at (0, 0), and robot 2 at (4, 0).
fn model(decide: &str, scheduler: &str, keys: &str, second_role: &str) -> Model {
    let start = format!("[{{ at = [0, 0], color = 0 }}, {{ at = [4, 0], color = 0, role = '{second_role}' }}]");
    let script = format!("algorithm = 'a.rhai'\nscript = '''fn decide(v) {{ {decide} }}'''");
    let problem = format!("{script}\nscheduler = '{scheduler}'\ncolors = 4\nstart = {start}\n{keys}");
    Problem::from_toml(&problem).unwrap().model
}

fn pair(decide: &str, scheduler: &str) -> Model {
    model(decide, scheduler, "movement = 'non-rigid'", "correct")
}

fn moved(robot: u8, target: u8, stop: u8, color: u8) -> Value {
    json!({ "robot": robot, "target": [target, 0], "stop": [stop, 0], "color": color })
}

fn action_of(outcomes: impl IntoIterator<Item = (&'static str, Value)>) -> StrategyAction {
    let outcome =
        |(probability, moves)| json!({ "probability": probability, "moves": moves, "next": 0, "renaming": [1, 2] });
    serde_json::from_value(json!({ "outcomes": outcomes.into_iter().map(outcome).collect::<Vec<_>>() })).unwrap()
}

/// An outcome for each fall of two fair coins.
fn for_two_coins(moves: impl Fn(u8, u8) -> [Value; 2]) -> StrategyAction {
    action_of([(0, 0), (0, 1), (1, 0), (1, 1)].map(|(first, second)| ("1/4", json!(moves(first, second)))))
}

fn start(model: &Model) -> Trace {
    let Starts::Given { configuration, .. } = &model.starts else { panic!("the start is given") };
    Trace::starting(configuration, true)
}

/// Panics unless every outcome is legal by itself, so that only what the adversary knows is at stake.
fn check(model: &Model, action: &StrategyAction) -> Result<()> {
    let before = PlacedRobot::moment(&start(model).start);
    for outcome in &action.outcomes {
        Execution::of(model, &Trace { steps: outcome.steps(model, &before), ..start(model) }).unwrap();
    }
    action.check_coins(&mut Referee::new(model), &before)
}

#[track_caller]
fn assert_rejected(model: &Model, action: &StrategyAction, cause: &str) {
    let error = check(model, action).unwrap_err();
    assert!(error.cause().contains(cause), "{}: {error}", model.scheduler.kind);
}

#[test]
fn a_tie_or_a_stop_can_follow_earlier_coins_and_not_later_ones() {
    let tie_by_later = for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(2, 4, 4, b)]);
    let tie_by_earlier = for_two_coins(|a, b| [moved(1, 4 * a, 4 * a, a), moved(2, 4 * (a ^ b), 4 * (a ^ b), b)]);
    let stop_by_later = for_two_coins(|a, b| [moved(1, 4, 1 + b, a), moved(2, 0, 0, b)]);
    let stop_by_earlier = for_two_coins(|a, b| [moved(1, 4, 1 + a, a), moved(2, 0, a + b, b)]);
    for (decide, by_later, by_earlier) in
        [(COIN_AND_TIE, tie_by_later, tie_by_earlier), (COIN_AND_MOVE, stop_by_later, stop_by_earlier)]
    {
        for scheduler in IN_TURN {
            assert_rejected(&pair(decide, scheduler), &by_later, FORESEES);
            check(&pair(decide, scheduler), &by_earlier).unwrap();
        }
        for scheduler in TOGETHER {
            check(&pair(decide, scheduler), &by_later).unwrap();
        }
    }
}

#[test]
fn a_frame_is_picked_before_the_coins_of_its_look() {
    let stay = |colors: [u8; 2]| [moved(1, 0, 0, colors[0]), moved(2, 4, 4, colors[1])];
    let fixed = for_two_coins(|a, b| stay([a, 2 + b]));
    let by_earlier = for_two_coins(|a, b| stay([a, 2 * a + b]));
    let by_own = for_two_coins(|a, b| stay([3 * a, b]));
    let by_later = for_two_coins(|a, b| stay([2 * b + a, b]));
    for scheduler in IN_TURN.into_iter().chain(TOGETHER) {
        let model = pair(COIN_BY_FRAME, scheduler);
        check(&model, &fixed).unwrap();
        assert_rejected(&model, &by_own, UNANSWERED);
        assert_rejected(&model, &by_later, UNANSWERED);
        assert_eq!(check(&model, &by_earlier).is_ok(), IN_TURN.contains(&scheduler), "{scheduler}");
    }
}

#[test]
fn a_light_is_misread_before_the_coins_of_that_look() {
    // Robot 1 takes colour 2 or 3, and robot 2 sees that or the old 0.
    let with_reading = |is_misread: fn(u8, u8) -> bool, says_so: bool| {
        for_two_coins(|a, b| {
            let mut second = moved(2, 4, 4, if is_misread(a, b) { b } else { 2 + b });
            if says_so && is_misread(a, b) {
                second["saw"] = json!([2 + a, 0]);
            }
            [moved(1, 0, 0, 2 + a), second]
        })
    };
    for scheduler in ["async-regular", "async-safe"] {
        let model = pair(COIN_BY_LIGHT, scheduler);
        for says_so in [true, false] {
            check(&model, &with_reading(|a, _| a == 1, says_so)).unwrap();
        }
        assert_rejected(&model, &with_reading(|_, b| b == 1, true), "the colours that robot 2 sees depend on coins");
        assert_rejected(&model, &with_reading(|_, b| b == 1, false), FORESEES);
    }
}

#[test]
fn a_byzantine_move_and_the_active_robots_belong_to_the_action() {
    let against_coin = |jump: fn(u8) -> Value| action_of([0, 1].map(|a| ("1/2", json!([jump(a), moved(1, 0, 0, a)]))));
    for scheduler in IN_TURN.into_iter().chain(TOGETHER) {
        let with_byzantine = model(COIN_AND_TIE, scheduler, "", "byzantine");
        check(&with_byzantine, &against_coin(|_| moved(2, 1, 1, 0))).unwrap();
        assert_rejected(&with_byzantine, &against_coin(|a| moved(2, 1 + a, 1 + a, 0)), "depend on the coins");
        assert_rejected(&with_byzantine, &against_coin(|a| moved(2, 1, 1, a)), "depend on the coins");
        let looker_by_coin = action_of([("1/2", json!([moved(1, 0, 0, 0)])), ("1/2", json!([moved(2, 4, 4, 1)]))]);
        assert_rejected(&pair(COIN_AND_TIE, scheduler), &looker_by_coin, "depend on the coins");
    }
}

#[test]
fn coins_are_independent_and_keep_their_odds() {
    let stay = |a, b| json!([moved(1, 0, 0, a), moved(2, 4, 4, b)]);
    let alike = action_of([("1/2", stay(0, 0)), ("1/2", stay(1, 1))]);
    let skewed = action_of([("1/8", stay(0, 0)), ("3/8", stay(0, 1)), ("3/8", stay(1, 0)), ("1/8", stay(1, 1))]);
    let mut with_impossible = for_two_coins(|a, b| [moved(1, 0, 0, a), moved(2, 4, 4, b)]);
    with_impossible.outcomes.extend(action_of([("0", json!([moved(1, 0, 0, 0), moved(2, 0, 0, 0)]))]).outcomes);
    for scheduler in ["fair", "async"] {
        for action in [&alike, &skewed, &with_impossible] {
            assert_rejected(&pair(COIN_AND_TIE, scheduler), action, "not the ways that");
        }
    }
}

/// The lotteries split four colours in different ways, and each robot's own moves fit both.
#[test]
fn lotteries_that_only_the_joint_falls_tell_apart_are_found() {
    let decide = "let halves = if v.others[0].x > v.me.x { [[0, 1], [2, 3]] } else { [[0, 2], [1, 3]] };
        lottery(halves.map(|half| [1/2, half.map(|c| with_color(v.me, c))]))";
    let model = pair(decide, "fair");
    let stay = |first, second| [moved(1, 0, 0, first), moved(2, 4, 4, second)];
    check(&model, &for_two_coins(|a, b| stay(2 * a + b, 2 * a + b))).unwrap();
    check(&model, &for_two_coins(|a, b| stay(2 * b + a, 3 * b))).unwrap();
    check(&model, &for_two_coins(|a, b| stay(2 * a + b, 3 * b))).unwrap();
    assert_rejected(&model, &for_two_coins(|a, _| stay(3 * a, 3 * a)), UNANSWERED);
}

#[test]
fn looks_are_put_in_a_causal_order_if_there_is_one() {
    let model = pair(COIN_AND_TIE, "async");
    let ordered = |mut action: StrategyAction| {
        action.order_looks(&mut Referee::new(&model), &PlacedRobot::moment(&start(&model).start)).unwrap();
        action
    };
    let one_way = ordered(for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(2, 4, 4, b)]));
    assert_eq!(one_way.outcomes[0].moves[0].robot.0, 2);
    check(&model, &one_way).unwrap();
    let both_ways = ordered(for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(2, 4 * a, 4 * a, b)]));
    assert_rejected(&model, &both_ways, FORESEES);
}

/// Every way to pick two ties from two coins, against the definition.
#[test]
fn exactly_the_picks_that_ignore_later_coins_pass() {
    let (in_turn, together) = (pair(COIN_AND_TIE, "async"), pair(COIN_AND_TIE, "fair"));
    for tables in 0..=u8::MAX {
        let pick = |robot: u8, a: u8, b: u8| 4 * (tables >> (4 * robot + 2 * a + b) & 1);
        let go = |robot: u8, a, b, color| moved(robot + 1, pick(robot, a, b), pick(robot, a, b), color);
        let action = for_two_coins(|a, b| [go(0, a, b, a), go(1, a, b, b)]);
        let is_causal = (0..2).all(|a| pick(0, a, 0) == pick(0, a, 1));
        assert_eq!(check(&in_turn, &action).is_ok(), is_causal, "{tables:08b}");
        check(&together, &action).unwrap();
    }
}

#[test]
fn the_first_robot_to_look_is_picked_before_any_coin() {
    // Whichever robot will toss 0 looks first. Each outcome is legal, and no tie is picked at all.
    let by_coin = for_two_coins(|a, b| {
        let [first, second] = [moved(1, 0, 0, a), moved(2, 4, 4, b)];
        if a == 0 { [first, second] } else { [second, first] }
    });
    for scheduler in IN_TURN {
        assert_rejected(&pair(COIN_AND_TIE, scheduler), &by_coin, "whether robot 1 looks next depends on coins");
    }
    for scheduler in TOGETHER {
        assert_rejected(&pair(COIN_AND_TIE, scheduler), &by_coin, "depend on the coins");
    }
}

#[test]
fn saved_looks_are_ordered_in_each_state_and_nothing_else_is_touched() {
    let one_way = for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(2, 4, 4, b)]);
    let turned_round = for_two_coins(|a, b| [moved(2, 4, 4, b), moved(1, 4 * b, 4 * b, a)]);
    let both_ways = for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(2, 4 * a, 4 * a, b)]);
    let no_such_robot = for_two_coins(|a, b| [moved(1, 4 * b, 4 * b, a), moved(9, 4, 4, b)]);
    let model = pair(COIN_AND_TIE, "async");
    let strategy = |second: &StrategyAction, third: &StrategyAction| -> Strategy {
        let state = |actions: &[&StrategyAction]| json!({ "robots": start(&model).start, "actions": actions });
        let robotless = json!({ "robots": [], "actions": [one_way] });
        let states = [state(&[&no_such_robot]), robotless, state(&[&both_ways, second]), state(&[third])];
        serde_json::from_value(json!({ "states": states })).unwrap()
    };
    let ordered = |scheduler| {
        let mut saved = strategy(&one_way, &one_way);
        saved.order_saved_looks(&pair(COIN_AND_TIE, scheduler)).unwrap();
        saved
    };
    for scheduler in IN_TURN {
        assert_eq!(ordered(scheduler), strategy(&turned_round, &turned_round), "{scheduler}");
    }
    for scheduler in TOGETHER {
        assert_eq!(ordered(scheduler), strategy(&one_way, &one_way), "{scheduler}");
    }
}
