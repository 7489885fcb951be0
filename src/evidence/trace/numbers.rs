//! The limits on the numbers of a saved file, which are checked before any arithmetic on them.
//!
//! A quotient in a field of degree d has d times the bits, so the *size* of a number is its bits times that degree.

use fxhash::FxHashSet;

use super::execution::within;
use super::{Move, PlacedRobot, Step, Strategy, Trace};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::{MAX_DEGREE, Number, Point};
use crate::model::Role;

const MAX_BITS: u64 = 1 << 14;
/// For a target of the algorithm. It is only compared, until the algorithm has been seen to compute it.
const MAX_COMPUTED_SIZE: u64 = 1 << 19;
/// For what the adversary picks. A search goes on from no coordinate of over 1,024 bits, in any field.
const MAX_PICKED_SIZE: u64 = 1 << 16;

pub(super) fn check_numbers(trace: &Trace, strategy: Option<&Strategy>) -> Result<()> {
    let states = strategy.map_or(&[][..], |strategy| &strategy.states);
    let outcomes = states.iter().flat_map(|state| &state.actions).flat_map(|action| &action.outcomes);
    let robots = trace.start.iter().chain(states.iter().flat_map(|state| &state.robots));
    let steps = trace.steps.iter().chain(outcomes.clone().flat_map(|outcome| &outcome.then));
    let moves = trace.steps.iter().flat_map(Step::moves).chain(outcomes.flat_map(|outcome| &outcome.moves));
    let ends = moves.flat_map(|moved| [&moved.target, &moved.stop]);
    let mut sizes = Sizes::in_field_of(robots.flat_map(points_of).chain(steps.filter_map(advance_of)).chain(ends));

    sizes.check_robots(&trace.start).map_err(|error| within("the start", error))?;
    for (step, number) in trace.steps.iter().zip(1..) {
        sizes.check_step(step, &trace.start).map_err(|error| within(format_args!("step {number}"), error))?;
    }
    let in_state = |index: usize| move |error| within(format_args!("state {index} of the strategy"), error);
    // The states come first, since they are used before their outcomes have been compared with the algorithm.
    for (index, state) in states.iter().enumerate() {
        sizes.check_robots(&state.robots).map_err(in_state(index))?;
    }
    for (index, state) in states.iter().enumerate() {
        for outcome in state.actions.iter().flat_map(|action| &action.outcomes) {
            check_probability(&outcome.probability).map_err(in_state(index))?;
            sizes.check_moves(&outcome.moves, &state.robots).map_err(in_state(index))?;
            outcome.then.iter().try_for_each(|step| sizes.check_step(step, &state.robots)).map_err(in_state(index))?;
        }
    }
    Ok(())
}

/// For points that are used together, and that nothing vouches for.
pub(crate) fn check_picked_points<'a>(mut points: impl Iterator<Item = &'a Point> + Clone) -> Result<()> {
    Point::check_one_field(points.clone())?;
    let sizes = Sizes::in_field_of(points.clone());
    points.try_for_each(|point| sizes.check_picked(point))
}

pub(super) fn check_probability(probability: &Number) -> Result<()> {
    let degree = if probability.is_rational() { 1 } else { Number::degree([probability]) };
    check_bits("a probability", probability.bits(), degree, MAX_COMPUTED_SIZE)
}

struct Sizes<'a> {
    degree: u32,
    /// The targets so far that are too large to be picked freely. The adversary may still use them.
    computed: FxHashSet<&'a Point>,
}

impl<'a> Sizes<'a> {
    fn in_field_of(points: impl Iterator<Item = &'a Point>) -> Self {
        let degree = Number::degree(points.flat_map(|point| [&point.x, &point.y])).min(MAX_DEGREE);
        Self { degree, computed: FxHashSet::default() }
    }

    fn check_robots(&self, robots: &[PlacedRobot]) -> Result<()> {
        robots.iter().flat_map(points_of).try_for_each(|point| self.check_picked(point))
    }

    fn check_step(&mut self, step: &'a Step, robots: &[PlacedRobot]) -> Result<()> {
        self.check_moves(step.moves(), robots)?;
        advance_of(step).map_or(Ok(()), |to| self.check_picked(to))
    }

    fn check_moves(&mut self, moves: &'a [Move], robots: &[PlacedRobot]) -> Result<()> {
        for Move { robot, target, stop, .. } in moves {
            if robots.get(robot.index()).is_some_and(|robot| robot.role == Role::Correct) {
                check_bits("a target", bits_of(target), self.degree, MAX_COMPUTED_SIZE)?;
                if bits_of(target) > most_bits(self.degree, MAX_PICKED_SIZE) {
                    self.computed.insert(target);
                }
            }
            self.check_picked(target)?;
            self.check_picked(stop)?;
        }
        Ok(())
    }

    fn check_picked(&self, point: &Point) -> Result<()> {
        budget::charge(Work::units(1))?;
        if self.computed.contains(point) {
            return Ok(());
        }
        check_bits("a coordinate", bits_of(point), self.degree, MAX_PICKED_SIZE)
    }
}

fn points_of(robot: &PlacedRobot) -> impl Iterator<Item = &Point> {
    [&robot.at].into_iter().chain(robot.pending.as_ref().map(|pending| &pending.stop))
}

fn advance_of(step: &Step) -> Option<&Point> {
    if let Step::Advance(advance) = step { Some(&advance.to) } else { None }
}

fn bits_of(point: &Point) -> u64 {
    point.x.bits().max(point.y.bits())
}

fn most_bits(degree: u32, max_size: u64) -> u64 {
    MAX_BITS.min(max_size / u64::from(degree))
}

fn check_bits(what: &str, bits: u64, degree: u32, max_size: u64) -> Result<()> {
    let most = most_bits(degree, max_size);
    if bits <= most {
        return Ok(());
    }
    let field = if most < MAX_BITS { format!(" in a number field of degree {degree}") } else { String::new() };
    Err(Error::new(format!("{what} has {bits} bits, which is past the limit of {most} bits{field}"))
        .fix("use shorter numbers, or save the file again from a new run"))
}
