//! Replays a trace that was found with no regard to `delta`, at a scale at which its cuts are legal.

use super::Task;
use super::cost::Prices;
use crate::error::Result;
use crate::evidence::trace::{Counterexample, Move, PlacedRobot, Step, Trace};
use crate::geometry::{Number, Point, Similarity};
use crate::model::{Model, Moment, Movement};
use crate::search::witness::Witness;

impl Task {
    pub fn replayed(&self, witness: Witness) -> Result<Counterexample> {
        let replay = |Witness { trace, strategy }| Counterexample::replay(&self.model, &self.property, trace, strategy);
        if !self.can_scale() {
            return replay(witness);
        }
        let scaled = |factor| transformed(&witness, &Similarity::linear(Point::new(factor, 0), false));
        let factor = least_factor(&self.model, &witness);
        // Robots that never meet may yet have come close, which a larger scale mends.
        let larger = (1..=9).filter(|_| !self.model.ignores_scale()).map(|digits| Number::integer(10i64.pow(digits)));
        let first = replay(scaled(factor.clone()));
        larger.fold(first, |replayed, larger| replayed.or_else(|_| replay(scaled(&factor * larger))))
    }
}

pub fn cost(trace: &Trace) -> u64 {
    let moves: usize = trace.steps.iter().map(|step| 1 + step.moves().len()).sum();
    let stops = trace.steps.iter().flat_map(Step::moves).map(|moved| &moved.stop).rev().take(trace.start.len());
    8 * moves as u64 * Prices::of(trace.start.iter().map(|robot| &robot.at).chain(stops)).form()
}

/// The least of 1, 2, 5, 10, 20 and so on that makes every cut move at least `delta` long.
fn least_factor(model: &Model, Witness { trace, strategy }: &Witness) -> Number {
    let Movement::NonRigid { delta, .. } = &model.movement else { return Number::ONE };
    let mut lengths = Vec::new();
    let mut measure = |before: &Moment, moves: &[Move]| {
        let cuts = moves.iter().filter(|moved| !moved.is_complete());
        lengths.extend(cuts.map(|cut| before[cut.robot.index()].at.distance_squared(&cut.stop)));
    };
    let mut now = PlacedRobot::moment(&trace.start);
    for step in &trace.steps {
        measure(&now, step.moves());
        step.apply(model, &mut now);
    }
    for state in strategy.iter().flat_map(|strategy| &strategy.states) {
        let (before, outcomes) =
            (PlacedRobot::moment(&state.robots), state.actions.iter().flat_map(|one| &one.outcomes));
        outcomes.for_each(|outcome| measure(&before, &outcome.moves));
    }
    let Some(shortest) = lengths.into_iter().filter(Number::is_positive).min() else { return Number::ONE };
    let (needed, mut factor) = (delta * delta / shortest, Number::ONE);
    for growth in [Number::integer(2), Number::new(5, 2), Number::integer(2)].iter().cycle() {
        if &factor * &factor >= needed {
            break;
        }
        factor = factor * growth;
    }
    factor
}

pub fn transformed(Witness { trace, strategy }: &Witness, map: &Similarity) -> Witness {
    let place = |robots: &mut Vec<PlacedRobot>| {
        for robot in robots {
            robot.at = map.apply(&robot.at);
            robot.pending.iter_mut().for_each(|pending| pending.stop = map.apply(&pending.stop));
        }
    };
    let carry = |steps: &mut Vec<Step>| steps.iter_mut().for_each(|step| *step = step.transformed(map));
    let (mut trace, mut strategy) = (trace.clone(), strategy.clone());
    place(&mut trace.start);
    carry(&mut trace.steps);
    for state in strategy.iter_mut().flat_map(|strategy| &mut strategy.states) {
        place(&mut state.robots);
        for outcome in state.actions.iter_mut().flat_map(|action| &mut action.outcomes) {
            outcome.moves = Step::Activation(std::mem::take(&mut outcome.moves)).transformed(map).moves().to_vec();
            carry(&mut outcome.then);
        }
    }
    Witness { trace, strategy }
}
