//! What one robot can do when it is activated, in the terms of any kind of state.

use crate::geometry::Number;
use crate::model::Color;

/// Where a robot stops, and its colour, after an activation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ending<Place> {
    pub stop: Place,
    pub color: Color,
}

/// One way for a robot's coins to fall, and the picks that are then left to the adversary.
#[derive(Clone)]
pub struct Toss<Pick, Probability = Number> {
    pub probability: Probability,
    pub picks: Vec<Pick>,
}

/// What the adversary commits a robot to before the coins fall.
pub type Plan<Pick, Probability = Number> = Vec<Toss<Pick, Probability>>;

/// A plan without coins.
pub fn certain<Pick>(picks: Vec<Pick>) -> Plan<Pick> {
    vec![Toss { probability: Number::ONE, picks }]
}
