//! The problems that each method can prove, and the problem that it then plays in place of the real one.
//!
//! An error is a sentence that says what prevents a proof.

use super::format::{Basis, Claim, ProofKind};
use crate::geometry::Agreement;
use crate::model::{
    Condition, Fairness, Goal, GoalKind, Grid, Initial, MAX_ROBOTS, Measure, Model, Movement, Pauses, Property,
    Scheduler, SchedulerKind, Starts, StepProperty,
};

/// A model of which the claim is true only if it is true of `model`.
pub(super) fn as_played(model: &Model, claim: &Claim, basis: Basis) -> Result<Model, &'static str> {
    let property = match claim {
        Claim::Holds(property) if property.is_about_failure() => return Err("No certificate shows that property."),
        Claim::Holds(property) => property,
        Claim::UpperBound(_) if model.in_plane || basis.without_counters => {
            return Err("An upper bound needs a grid, and its scheduler's counters.");
        }
        Claim::UpperBound(Measure::Epochs) if model.scheduler.fairness() == Fairness::SomeCorrectRobot => {
            return Err("Under an unfair scheduler an epoch need never end.");
        }
        Claim::UpperBound(_) => &Property::CONVERGENCE,
    };
    let mut played = match basis.method {
        ProofKind::Configurations if !model.in_plane => model.clone(),
        ProofKind::Configurations if has_few_starts(model) => {
            Model { grid: Grid { width: 2, height: 1 }, ..model.clone() }
        }
        ProofKind::Configurations => return Err("Its starts are not few, or the adversary can pick points."),
        ProofKind::TowerPatterns => on_towers(model, objection_to_towers(model, property))?,
        ProofKind::TowerDistances if !model.in_plane => return Err("A proof that follows distances is for the plane."),
        ProofKind::TowerDistances => on_towers(model, objection_to_distances(model, property))?,
        ProofKind::Pair if !model.in_plane || basis.without_counters => {
            return Err("The proof for two robots is for the plane, and keeps its scheduler's counters.");
        }
        ProofKind::Pair => about_meeting(model, property)?,
        ProofKind::GatheredRobotsStay => from_the_goal(model, property)?,
    };
    if basis.without_counters {
        played.scheduler = played.scheduler.unbounded().ok_or("The scheduler has no counters to leave out.")?;
    }
    Ok(played)
}

/// Whether the starts in the plane are few up to similarity, and the adversary has no point to pick.
pub(crate) fn has_few_starts(model: &Model) -> bool {
    let are_few = match model.starts {
        Starts::Given { .. } => true,
        Starts::Class(initial) => {
            let are_similar = model.ignores_scale() && model.sensing.agreement == Agreement::None;
            are_similar && *initial.valences(model.robots).end() <= 2
        }
    };
    are_few && model.movement == Movement::Rigid && model.pauses == Pauses::Nowhere && model.byzantine == 0
}

fn on_towers(model: &Model, objection: Option<&'static str>) -> Result<Model, &'static str> {
    if let Some(objection) = objection {
        return Err(objection);
    }
    // Robots at one location are close at any scale.
    let goal = if model.ignores_scale() { model.goal.clone() } else { Goal::Together };
    Ok(Model { goal, ..model.clone() })
}

/// Why bare tower patterns say nothing of this problem, whatever its algorithm.
pub(crate) fn objection_to_towers(model: &Model, property: &Property) -> Option<&'static str> {
    use StepProperty::{ClosestPair, ConvexHull, EnclosingRadius};
    Some(match (&property.0, &model.goal) {
        _ if model.scheduler.is_asynchronous() => "Tower patterns do not cover asynchronous robots.",
        _ if model.movement != Movement::Rigid => "Tower patterns cover rigid moves only.",
        (Condition::NoFailure { .. }, _) => "Tower patterns do not know which views are real.",
        (Condition::OwnStep(_), _) => "Tower patterns cannot judge a script's own step property.",
        (Condition::Step(ClosestPair | ConvexHull | EnclosingRadius), _) if model.byzantine > 0 => {
            "Tower patterns do not know how far a Byzantine robot goes."
        }
        (Condition::Step(_) | Condition::Cautious, _) | (_, Goal::BuiltIn(_) | Goal::Together) => return None,
        (_, Goal::Own(_)) => "Tower patterns cannot judge a script's own goal.",
        (Condition::Closure, Goal::Close { .. }) => "Tower patterns do not know which robots are close.",
        (_, Goal::Close { .. }) => return None,
    })
}

/// The same for tower patterns whose steps say what becomes of distances.
pub(crate) fn objection_to_distances(model: &Model, property: &Property) -> Option<&'static str> {
    use StepProperty::{ClosestPair, ConvexHull, EnclosingRadius};
    let is_asynchronous = model.scheduler.is_asynchronous();
    Some(match (&property.0, &model.goal) {
        // Each robot may have a place and a target.
        _ if is_asynchronous && 2 * model.robots > MAX_ROBOTS => "Tower patterns cover up to 8 asynchronous robots.",
        (Condition::NoFailure { .. }, _) => "Tower patterns do not know which views are real.",
        (Condition::Step(ClosestPair | ConvexHull | EnclosingRadius) | Condition::Cautious, _) if is_asynchronous => {
            "Tower patterns do not know where an asynchronous robot's target lies among the others."
        }
        (Condition::Cautious, _) if model.crashes + model.byzantine > 0 => {
            "Tower patterns do not know the hull of the correct robots."
        }
        (Condition::Closure, Goal::Close { .. }) => "Tower patterns do not know which robots are close.",
        _ => return None,
    })
}

/// A problem about two robots on a line whose goal is to meet, and whose `holds` is that of `model`.
pub(crate) fn about_meeting(model: &Model, property: &Property) -> Result<Model, &'static str> {
    let meeting = Model { goal: Goal::BuiltIn(GoalKind::Strong), ..model.clone() };
    match (&property.0, &model.goal) {
        _ if model.robots != 2 => Err("The proof for two robots covers no other number."),
        _ if model.byzantine > 0 => Err("The proof for two robots needs both to follow the algorithm."),
        (Condition::NoFailure { .. }, _) => Err("The proof for two robots does not know which views are real."),
        (Condition::OwnStep(_), _) => Err("The proof for two robots cannot judge a script's own step property."),
        (_, Goal::BuiltIn(_)) => Ok(model.clone()),
        _ if model.goal_is_one_location() => Ok(model.clone()),
        (Condition::Step(_) | Condition::Cautious, _) => Ok(meeting),
        (_, Goal::Own(_)) => Err("The proof for two robots cannot judge a script's own goal."),
        (Condition::Closure, Goal::Close { .. }) => Err("The proof for two robots does not know when they are close."),
        (_, Goal::Close { .. }) => Ok(meeting),
        // What is left is `together` with a crash. The robot that survives one is at that goal whenever it is at rest.
        _ if model.crashes_on_the_way() == 0 => Err("The proof for two robots needs both to start correct."),
        (Condition::Closure | Condition::Stabilization, _) if model.scheduler.is_asynchronous() => {
            Err("The proof for two robots cannot tell if one rests after the other's crash.")
        }
        _ => Ok(Model { crashes: 0, ..meeting }),
    }
}

/// All robots at one point, each of which may be activated alone. Closure holds there only if none moves, and then
/// it holds under every scheduler and movement.
fn from_the_goal(model: &Model, property: &Property) -> Result<Model, &'static str> {
    let is_covered = model.goal_is_one_location() && model.byzantine == 0 && !model.has_lights();
    if !is_covered || !matches!(property.0, Condition::Closure) {
        return Err("Gathered robots that stay show only closure of one location, with no lights or Byzantine robots.");
    }
    Ok(Model {
        starts: Starts::Class(Initial::Univalent),
        grid: Grid { width: 1, height: 1 },
        scheduler: Scheduler { kind: SchedulerKind::Fair, bound: None },
        movement: Movement::Rigid,
        pauses: Pauses::Nowhere,
        crashes: 0,
        ..model.clone()
    })
}
