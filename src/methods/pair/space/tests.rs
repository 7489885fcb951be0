//! Every real event, at any coordinates, has an image in the abstraction.

use proptest::prelude::*;

use super::order_types::OrderTypes;
use super::placement::{Change, DELTA, Geometry, Part, Phase, Placement};
use crate::algorithms::Motion;
use crate::testing::seeded;

/// Robots and stops are at multiples of this, so midpoints are whole and differ from the borders.
const UNIT: i32 = 4;
const LENGTH: i32 = 24 * UNIT;
/// The borders of the two ends of a steady hull. `delta` is longer than an end.
const BORDERS: [i32; 2] = [2 * UNIT + 1, LENGTH - 2 * UNIT - 1];
const LEAST_CUT: i32 = 3 * UNIT;

/// Often in an end, and often equal to another.
fn point() -> impl Strategy<Value = i32> {
    prop_oneof![0..3, 22..25, (0..5).prop_map(|quarter| 6 * quarter), 0..25].prop_map(|point| point * UNIT)
}

fn real(at: [i32; 2], stop: [i32; 2], phase: Phase) -> Option<Placement> {
    let placement = Placement { at, stop, marks: [(at[0] + at[1]) / 2, BORDERS[0], BORDERS[1]], phase, cap: None };
    let (low, high) = placement.hull();
    (phase != Phase::Steady || (low < BORDERS[0] && high > BORDERS[1])).then_some(placement)
}

fn between(from: i32, to: i32) -> impl Iterator<Item = i32> {
    (from.min(to) + 1..from.max(to)).filter(|point| point % UNIT == 0)
}

fn has(changes: &[Change], after: Placement) -> bool {
    changes.iter().any(|change| change.after == OrderTypes.normal_form(after))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_stop_has_an_image(at in [point(), point()], others_stop in point(), halfway: bool) {
        let motion = if halfway { Motion::Halfway } else { Motion::ToOther };
        let target = at[0] + (at[1] - at[0]) * motion.halves() / 2;
        let phases = [Phase::Opening, Phase::Complete, Phase::Steady].map(|phase| (phase, phase));
        for (phase, next_phase) in phases.into_iter().chain([(Phase::Opening, Phase::Steady)]).filter(|_| at[0] != at[1]) {
            let Some(before) = real(at, [at[0], others_stop], phase) else { continue };
            let changes = OrderTypes.looks(&OrderTypes.normal_form(before), 0, motion);
            let cuts = between(at[0], target).filter(|cut| phase != Phase::Complete && (cut - at[0]).abs() >= LEAST_CUT);
            for stop in cuts.chain((phase == next_phase).then_some(target)) {
                let after = real(at, [stop, others_stop], next_phase);
                prop_assert!(after.is_none_or(|after| has(&changes, after)), "{before:?} to {after:?}");
            }
        }
    }

    #[test]
    fn every_advance_has_an_image(at in [point(), point()], stop in [point(), point()]) {
        for phase in [Phase::Complete, Phase::Steady].into_iter().filter(|_| at[0] != stop[0]) {
            let Some(before) = real(at, stop, phase) else { continue };
            let changes = OrderTypes.advances(&OrderTypes.normal_form(before), 0, true);
            for to in between(at[0], stop[0]).chain([stop[0]]) {
                let Some(after) = real([to, at[1]], stop, phase) else { continue };
                let widens = (to - at[1]).abs() > (at[0] - at[1]).abs();
                let fits = |change: &&Change| change.leaves_segment == before.is_beyond_robots(to) && change.widens_gap >= widens;
                prop_assert!(has(&changes.iter().filter(fits).copied().collect::<Vec<_>>(), after), "{before:?} to {after:?}");
            }
        }
    }

    #[test]
    fn the_cap_after_an_advance_is_enough(at in [point(), point()], stop in [point(), point()]) {
        let length = |placement: Placement| placement.hull().1 - placement.hull().0;
        let before = real(at, stop, Phase::Opening).unwrap();
        let bounded = OrderTypes.normal_form(Placement { cap: Some(length(before)), ..before });
        let changes = if at[0] == stop[0] { Vec::new() } else { OrderTypes.advances(&bounded, 0, true) };
        for to in between(at[0], stop[0]).chain([stop[0]]).filter(|&to| to != at[0]) {
            let after = real([to, at[1]], stop, Phase::Opening).unwrap();
            let is_enough = |cap: i32| cap >= length(after) && has(&changes, Placement { cap: Some(cap), ..after });
            prop_assert!(is_enough(length(before)) || is_enough(length(before) / 2), "{before:?} to {after:?}");
        }
    }

    #[test]
    fn the_cap_after_a_step_is_enough(half in 1..60i32, spare in 0..3i32, motions in [0..3usize, 0..3], cuts in [DELTA..120i32, DELTA..120]) {
        let motions: [Motion; 2] = motions.map(|index: usize| Motion::ALL[index]);
        let gone = [0, 1].map(|robot| cuts[robot].min(half * motions[robot].halves()));
        let part = |robot: usize| if gone[robot] < half * motions[robot].halves() { Part::HALF } else { Part::WHOLE };
        let cap = OrderTypes.cap_after_step(2 * half + spare, [0, 1].map(|robot| (motions[robot], part(robot))));
        prop_assert!((2 * half - gone[0] - gone[1]).abs() <= cap.unwrap());
    }
}
