//! From a violation in a sample to a replayed counterexample.

use num_integer::Integer;

use crate::budget::{Budget, Halt};
use crate::evidence::trace::{Counterexample, PlacedRobot, Step, Trace};
use crate::geometry::{Agreement, Number, Point, Similarity};
use crate::methods::does_not_replay;
use crate::model::{Model, Movement, Property, Sensing, Starts};
use crate::search::witness::Witness;
use crate::search::{End, Search};

/// The most that a trace is enlarged only to rid it of fractions.
const MAX_DENOMINATOR: i64 = 256;

/// `None` if the search found no violation, or one that an agreement on axes keeps from being replayed.
pub(super) fn counterexample(
    model: &Model,
    property: &Property,
    search: &Search,
    end: &End,
    budget: &Budget,
) -> Result<Option<Counterexample>, Halt> {
    let Some(mut witness) = search.witness(end, budget)? else { return Ok(None) };
    if model.in_plane && matches!(model.starts, Starts::Class(_)) {
        witness = witness.transformed(&Similarity::linear(Point::new(enlargement(model, &witness), 0), false));
    }
    match witness.clone().replayed(model, property) {
        Ok(replayed) => Ok(Some(replayed)),
        Err(error) if error.limit().is_none() && model.sensing.agreement != Agreement::None => {
            let doubled = twice_round(model, property, witness.trace);
            Ok(doubled.and_then(|trace| Counterexample::replay(model, property, trace, witness.strategy).ok()))
        }
        Err(error) => Err(does_not_replay(error).into()),
    }
}

/// A loop that exchanges the ends of the line may break an agreement. Twice round, it does not.
fn twice_round(model: &Model, property: &Property, mut trace: Trace) -> Option<Trace> {
    let disoriented = Model { sensing: Sensing { agreement: Agreement::None, ..model.sensing }, ..model.clone() };
    let closing = Counterexample::replay(&disoriented, property, trace.clone(), None).ok()?.closing?;
    let again: Vec<Step> = trace.steps[trace.loop_from?..].iter().map(|step| step.transformed(&closing)).collect();
    trace.steps.extend(again);
    Some(trace)
}

/// A factor after which every cut comes after `delta`, and the coordinates are whole if that takes little.
/// The trace lies on the x axis.
fn enlargement(model: &Model, witness: &Witness) -> Number {
    let (trace, mut denominator) = (&witness.trace, 1i64);
    let mut moment = PlacedRobot::moment(&trace.start);
    for step in &trace.steps {
        step.apply(model, &mut moment);
        for point in moment.points_and_stops().chain(step.moves().iter().map(|moved| &moved.target)) {
            let with_point =
                point.x.parts().filter(|(_, own)| *own <= MAX_DENOMINATOR).map(|(_, own)| denominator.lcm(&own));
            denominator = with_point.filter(|&common| common <= MAX_DENOMINATOR).unwrap_or(denominator);
        }
    }
    let factor = Number::from(denominator);
    match (&model.movement, witness.cuts(model).iter().map(|way| way.x.abs()).min()) {
        (Movement::NonRigid { delta, .. }, Some(shortest)) => -(-(delta / (shortest * &factor))).floor() * factor,
        _ => factor,
    }
}
