//! What a positive result stands on, in the words that follow it in a cell or a line.

use std::fmt;

use crate::model::Starts;
use crate::problem::Problem;
use crate::render::narrate;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    Plane,
    /// The whole plane, from the problem's one start.
    PlaneFromStart,
    /// Such as `the 3x3 grid` or `this start`.
    Instance(String),
}

impl Ground {
    pub fn of(problem: &Problem) -> Self {
        let model = &problem.model;
        if !model.in_plane && !problem.subject.is_every_algorithm() {
            Self::Instance(narrate::ground(model))
        } else if matches!(model.starts, Starts::Class(_)) {
            Self::Plane
        } else {
            Self::PlaneFromStart
        }
    }

    pub fn is_proof(&self) -> bool {
        !matches!(self, Self::Instance(_))
    }

    /// For JSON and CSV.
    pub fn scope_word(is_for_the_plane: bool) -> &'static str {
        if is_for_the_plane { "plane" } else { "grid" }
    }
}

impl fmt::Display for Ground {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plane => write!(f, "proved for the plane"),
            Self::PlaneFromStart => write!(f, "proved for the plane from this start"),
            Self::Instance(instance) => write!(f, "tested on {instance}"),
        }
    }
}
