//! What an `impossible` claims. Each claim names what it rests on, since it is quoted alone.

use crate::problem::{Class, Problem};
use crate::render::narrate;
use crate::text::{counted, joined, listed};

/// The properties, and the adversary that they are asked against.
pub(super) fn instance(problem: &Problem) -> String {
    let place = if problem.model.in_plane { "in the plane" } else { "on this instance" };
    format!("{} {place}: {}", joined(&problem.properties, " and "), narrate::adversary(&problem.model))
}

/// What must be true of the robots for the claim to be about them.
pub(super) fn assumption(problem: &Problem) -> &'static str {
    if problem.subject.class() == Some(Class::Rendezvous) {
        "a robot picks one of three moves by the colours alone, and reads nothing from its frame"
    } else {
        "a robot's frame can change between activations"
    }
}

pub(super) fn claim(problem: &Problem) -> String {
    let (model, assumption) = (&problem.model, assumption(problem));
    let algorithm = match problem.subject.class() {
        Some(Class::Deterministic) => "deterministic algorithm without lights",
        Some(Class::Randomized) => "algorithm without lights, randomized or not,",
        _ => {
            let class = problem.subject.name();
            return format!("No algorithm of the class `{class}`, in which {assumption}, has {}.", instance(problem));
        }
    };
    let starts = narrate::starts(model);
    format!(
        "No {algorithm} has {} for {} in this setting, from {starts}, wherever in the plane it sends them, \
         if {assumption}.",
        listed(&problem.properties, "and"),
        counted(model.robots, "robot")
    )
}

/// The algorithms that the claim might be taken to cover, and does not.
pub(super) fn exclusions(problem: &Problem) -> &'static str {
    match problem.subject.class() {
        Some(Class::Deterministic | Class::Randomized) => {
            "It says nothing of robots with fixed frames, or with a common axis or unit."
        }
        Some(Class::Locations) => {
            "It says nothing of other algorithms: one that has a fixed frame, steps to an unoccupied point, or tosses \
             coins, may work. The classes `deterministic` and `randomized` have the last two."
        }
        _ => "It says nothing of other algorithms.",
    }
}
