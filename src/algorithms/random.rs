//! The paper's Algorithm 1: with some probability, go to a location drawn at random.

use crate::geometry::Number;
use crate::model::{Decision, View};

/// As printed: the draw can fall on the robot's own location.
pub(super) fn any_location(view: &View) -> Decision {
    draw_among(view, view.valence())
}

/// As its lemma analyses it: the draw is among the other locations.
pub(super) fn other_location(view: &View) -> Decision {
    draw_among(view, view.valence() - 1)
}

fn draw_among(view: &View, candidates: usize) -> Decision {
    let each = Number::new(1, (view.valence() * candidates) as i64);
    let stay = Number::ONE - &each * Number::integer(view.valence() as i64 - 1);
    let moves = view.others().map(|other| (each.clone(), Decision::go(other.clone())));
    Decision::lottery(std::iter::once((stay, Decision::stay(view))).chain(moves))
}
