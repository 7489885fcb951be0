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
        let factor = enlargement(model, &witness);
        enlarge(&mut witness, factor);
    }
    let Witness { trace, strategy } = witness;
    match Counterexample::replay(model, property, trace.clone(), strategy.clone()) {
        Ok(replayed) => Ok(Some(replayed)),
        Err(error) if error.limit().is_none() && model.sensing.agreement != Agreement::None => {
            let doubled = twice_round(model, property, trace);
            Ok(doubled.and_then(|trace| Counterexample::replay(model, property, trace, strategy).ok()))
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
fn enlargement(model: &Model, Witness { trace, strategy }: &Witness) -> Number {
    let (mut cuts, mut denominator) = (Vec::new(), 1i64);
    let mut moment = PlacedRobot::moment(&trace.start);
    for step in &trace.steps {
        let cut = step.moves().iter().filter(|moved| !moved.is_complete());
        cuts.extend(cut.map(|moved| (&moved.stop.x - &moment[moved.robot.index()].at.x).abs()));
        step.apply(model, &mut moment);
        for point in moment.points_and_stops().chain(step.moves().iter().map(|moved| &moved.target)) {
            let with_point =
                point.x.parts().filter(|(_, own)| *own <= MAX_DENOMINATOR).map(|(_, own)| denominator.lcm(&own));
            denominator = with_point.filter(|&common| common <= MAX_DENOMINATOR).unwrap_or(denominator);
        }
    }
    for state in strategy.iter().flat_map(|strategy| &strategy.states) {
        let moves = state.actions.iter().flat_map(|action| &action.outcomes).flat_map(|outcome| &outcome.moves);
        let cut = moves.filter(|moved| !moved.is_complete());
        cuts.extend(cut.map(|moved| (&moved.stop.x - &state.robots[moved.robot.index()].at.x).abs()));
    }
    let factor = Number::from(denominator);
    match (&model.movement, cuts.into_iter().min()) {
        (Movement::NonRigid { delta, .. }, Some(shortest)) => -(-(delta / (shortest * &factor))).floor() * factor,
        _ => factor,
    }
}

fn enlarge(Witness { trace, strategy }: &mut Witness, factor: Number) {
    let map = Similarity::linear(Point::new(factor, 0), false);
    let carry_robots = |robots: &mut [PlacedRobot]| {
        for robot in robots {
            robot.at = map.apply(&robot.at);
            robot.pending.iter_mut().for_each(|pending| pending.stop = map.apply(&pending.stop));
        }
    };
    let carry_steps = |steps: &mut [Step]| steps.iter_mut().for_each(|step| *step = step.transformed(&map));
    carry_robots(&mut trace.start);
    carry_steps(&mut trace.steps);
    for state in strategy.iter_mut().flat_map(|strategy| &mut strategy.states) {
        carry_robots(&mut state.robots);
        for outcome in state.actions.iter_mut().flat_map(|action| &mut action.outcomes) {
            outcome.moves = Step::Activation(std::mem::take(&mut outcome.moves)).transformed(&map).moves().to_vec();
            carry_steps(&mut outcome.then);
        }
    }
}
