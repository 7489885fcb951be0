//! One robot's look in a real frame.

use super::Break;
use super::mismatch::Mismatch;
use crate::geometry::{Agreement, Number, Point, Similarity};
use crate::methods::refute::Draw;
use crate::model::{Configuration, Decision, Lottery, Model, Trail};

/// Directions of rational length, in which a script can still take the root of a rational distance.
const RATIONAL_TURNS: [(i64, i64); 4] = [(1, 0), (3, 4), (4, 3), (12, 5)];
const UNITS: [(i64, i64); 8] = [(1, 1), (1, 1), (2, 1), (1, 2), (3, 1), (1, 5), (1000, 1), (1, 1000)];

/// A frame that keeps the agreement, as the map into the coordinates of the robot at `me`.
pub fn draw_frame(agreement: Agreement, me: &Point, draw: &mut Draw) -> Similarity {
    let mirrored = matches!(agreement, Agreement::None | Agreement::Axis) && draw.one_in(2);
    let turn = match agreement {
        Agreement::Axis | Agreement::Compass => Point::new(if mirrored { -1 } else { 1 }, 0),
        Agreement::None | Agreement::Chirality => {
            let (x, y) =
                if draw.one_in(2) { *draw.among(&RATIONAL_TURNS) } else { (draw.between(1, 7), draw.between(0, 7)) };
            (0..draw.below(4)).fold(Point::new(x, y), |turn, _| turn.times(&Point::new(0, 1)))
        }
    };
    let &(top, bottom) = draw.among(&UNITS);
    Similarity::linear(turn * Number::new(top, bottom), mirrored).taking(me, &Point::ORIGIN)
}

/// What the algorithm answers when it is run in this frame, in true coordinates.
pub fn answer(
    model: &Model,
    seen: &Configuration,
    robot: usize,
    frame: &Similarity,
    draw: &mut Draw,
) -> Result<(Lottery, Trail), Break> {
    let view = model.sensing.view(seen, robot).transformed(frame);
    let (mut decision, trail) = model.algorithm.decide_in_frame(&view).map_err(|error| match error.limit() {
        Some(_) => error.into(),
        // Whether a run fits the limits on scripts depends on the length of its numbers, which no proof speaks of.
        None if error.is_past_script_limit() => Break::OutOfReach,
        None => Break::Mismatch(Mismatch::of_failure(robot, &view, &error)),
    })?;
    let back = frame.inverse();
    decision.targets_mut().for_each(|target| target.at = back.apply(&target.at));
    let mut lotteries = Decision::either([decision]).lotteries;
    Ok((lotteries.swap_remove(draw.below(lotteries.len())), trail))
}
