//! Replays a trace that was found with no regard to `delta`, at a scale at which its cuts are legal.

use super::Task;
use super::cost::Prices;
use crate::error::Result;
use crate::evidence::trace::{Counterexample, Step, Trace};
use crate::geometry::{Number, Point, Similarity};
use crate::model::{Model, Movement};
use crate::search::witness::Witness;

impl Task {
    pub fn replayed(&self, witness: Witness) -> Result<Counterexample> {
        let replay = |witness: Witness| witness.replayed(&self.model, &self.property);
        if !self.can_scale() {
            return replay(witness);
        }
        let scaled = |factor| witness.transformed(&Similarity::linear(Point::new(factor, 0), false));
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
fn least_factor(model: &Model, witness: &Witness) -> Number {
    let Movement::NonRigid { delta, .. } = &model.movement else { return Number::ONE };
    let lengths = witness.cuts(model).into_iter().map(|way| way.dot(&way));
    let Some(shortest) = lengths.filter(Number::is_positive).min() else { return Number::ONE };
    let (needed, mut factor) = (delta * delta / shortest, Number::ONE);
    for growth in [Number::integer(2), Number::new(5, 2), Number::integer(2)].iter().cycle() {
        if &factor * &factor >= needed {
            break;
        }
        factor = factor * growth;
    }
    factor
}
