//! What a word or a value reads of the robots, which decides whether it may meet a stand-in view.
//!
//! Nothing here has a default: a new word or a new kind of value does not compile until it says.

use super::{Fallible, Stop, Value, Vector};

/// Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reads {
    /// Nothing of its own. It may store, compare and show its arguments, by their own operations.
    Nothing,
    /// Which locations there are, with their counts and lights, but not where they are.
    Towers,
    /// Geometry that it asks of the ruler, which guesses on a stand-in view.
    Ruler,
    /// Anything else about points, even about fixed ones.
    Geometry,
}

impl Reads {
    /// Ends a run on a stand-in view, unless that view can answer for every real one.
    pub fn allow_blind(self) -> Fallible<()> {
        match self {
            Self::Nothing | Self::Towers | Self::Ruler => Ok(()),
            Self::Geometry => Err(Stop::Geometry),
        }
    }

    fn of_all<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        values.into_iter().map(Value::reads).max().unwrap_or(Self::Nothing)
    }
}

impl Value {
    /// What a script could learn from this value, beyond what was recorded when it was made.
    pub fn reads(&self) -> Reads {
        match self {
            Self::Unit | Self::Bool(_) | Self::Range(_) => Reads::Nothing,
            // It may show a coordinate, but tells the watch so as soon as a script looks at it.
            Self::Text(_) => Reads::Nothing,
            Self::Number(number) if number.constant().is_some() => Reads::Nothing,
            Self::Point(point) if point.is_sum_of_locations() => Reads::Towers,
            Self::Segment(ends) if ends.iter().all(Vector::moves_with_the_robots) => Reads::Towers,
            // Only the words that give its radius read that, and they declare it.
            Self::Circle(circle) if circle.center.moves_with_the_robots() => Reads::Towers,
            // Only words open a scene, and each declares what it reads. No word opens a decision.
            Self::Scene(_) | Self::Decision(_) => Reads::Towers,
            Self::List(list) => Reads::of_all(list.unordered()),
            Self::Map(map) => Reads::of_all(map.entries().values()),
            // What a closure has captured are variables of the same run.
            Self::Function(closure) => Reads::of_all(&closure.curried),
            Self::Number(_) | Self::Point(_) | Self::Segment(_) | Self::Line(_) | Self::Angle(_) | Self::Circle(_) => {
                Reads::Geometry
            }
        }
    }
}
