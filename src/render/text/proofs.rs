//! What a verified certificate of `holds` has shown.

use super::result::notes;
use super::{confirmation, paragraph, remark};
use crate::evidence::holds::{Basis, Claim, ProofKind, Proved};
use crate::geometry::Number;
use crate::model::{Condition, Property, Starts};
use crate::problem::Problem;
use crate::render::narrate;
use crate::render::table::Ground;
use crate::render::trace_table::towers;
use crate::text::{counted, joined};

/// Upper bounds are rounded up to this many decimals.
const DECIMALS: usize = 6;

pub(crate) fn confirmed_proofs(problem: &Problem, all: &[Proved]) -> String {
    let mut text = String::new();
    if let Starts::Given { configuration, colored } = &problem.model.starts {
        text += &paragraph(&format!("from {}", towers(configuration, *colored)));
    }
    text.extend(all.iter().map(|proved| confirmed(problem, proved)));
    for caveat in problem.subject.observations().caveats {
        text += &remark(&format!("caveat: {}", caveat.text));
    }
    let is_unproved = |property: &&_| all.iter().all(|proved| proved.property() != Some(*property));
    let unproved = joined(problem.properties.iter().filter(is_unproved), ", ");
    if !unproved.is_empty() {
        text += &remark(&format!("note: the certificate says nothing of {unproved}"));
    }
    text
}

fn confirmed(problem: &Problem, proved: &Proved) -> String {
    let model = if proved.is_for_the_plane() { &problem.model.in_the_plane() } else { &problem.model };
    let ground = match (model.in_plane, model.has_given_start()) {
        (true, false) => Ground::Plane.to_string(),
        (true, true) => Ground::PlaneFromStart.to_string(),
        (false, _) => format!("on {}", narrate::ground(model)),
    };
    let claim = match &proved.claim {
        // The reader of a certificate did not write its script, and a name can resemble a built-in one in many ways.
        Claim::Holds(own @ Property(Condition::OwnStep(_))) => format!("the script's own {own}: holds: {ground}"),
        Claim::Holds(property) => format!("{property}: holds: {ground}"),
        Claim::UpperBound(measure) => {
            format!("worst {measure}: at most {} {ground}", joined(proved.upper_bound().map(rounded_up), ""))
        }
    };
    let line = confirmation(&format!("{claim}, confirmed by its certificate"));
    let standing = if model.in_plane { "" } else { " This is evidence about the plane, not a proof." };
    let body = paragraph(&format!("It covers {}. {}{standing}", narrate::adversary(model), contents(proved)));
    let vacuity = proved.property().filter(|_| proved.is_vacuous).and_then(narrate::why_vacuous);
    [line, body, notes(vacuity)].concat()
}

fn contents(proved: &Proved) -> String {
    let Basis { method, without_counters, .. } = proved.basis;
    let states = match method {
        ProofKind::GatheredRobotsStay => return "No robot of a gathered configuration leaves it.".into(),
        ProofKind::Configurations => format!("{} up to symmetry", counted(proved.states(), "state")),
        ProofKind::TowerPatterns | ProofKind::TowerDistances => counted(proved.states(), "tower pattern"),
        ProofKind::Pair => format!("{} of two robots on a line", counted(proved.states(), "state")),
    };
    let shown = match &proved.claim {
        Claim::UpperBound(_) => "their values bound the time that is left",
        claim if claim.safety().is_some() => "none of those steps breaks the property",
        Claim::Holds(_) if proved.has_coins => {
            "their ranks show that a fair execution stays out of the goal with probability 0"
        }
        Claim::Holds(_) => "their ranks let no fair execution stay out of the goal",
    };
    let bound = if without_counters { " That is so for every bound." } else { "" };
    format!("It lists {states}. No step leads out of the list, and {shown}.{bound}")
}

fn rounded_up(bound: &Number) -> String {
    let scale = Number::integer(10i64.pow(DECIMALS as u32));
    let scaled = format!("{:0>width$}", (-(-(bound * scale)).floor()).to_string(), width = DECIMALS + 1);
    let (whole, decimals) = scaled.split_at(scaled.len() - DECIMALS);
    format!("{whole}.{decimals}").trim_end_matches('0').trim_end_matches('.').into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_never_rounded_down() {
        let shown = |numerator, denominator| rounded_up(&Number::new(numerator, denominator));
        assert_eq!(
            [shown(0, 1), shown(40, 1), shown(1, 3), shown(40_000_000_001, 10_000_000_000)],
            ["0", "40", "0.333334", "4.000001"]
        );
    }
}
