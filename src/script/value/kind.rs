//! The kinds of values, as errors and the library name them.

use std::fmt;

use super::Value;

/// The kind of a value, or the kinds that a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Unit,
    Bool,
    Number,
    Point,
    Text,
    List,
    Map,
    Range,
    Function,
    View,
    Swarm,
    Segment,
    Line,
    Angle,
    Circle,
    Decision,
    /// A view or a swarm.
    Scene,
    /// A line or a segment.
    Straight,
    /// An angle, or a number of degrees.
    Turn,
    Any,
}

impl Kind {
    #[inline]
    pub fn admits(self, value: &Value) -> bool {
        match (self, value.kind()) {
            // A text can name a function.
            (Self::Any, _) | (Self::Scene, Self::View | Self::Swarm) | (Self::Function, Self::Text) => true,
            (Self::Straight, Self::Line | Self::Segment) | (Self::Turn, Self::Angle | Self::Number) => true,
            (wanted, kind) => wanted == kind,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Unit => "()",
            Self::Bool => "condition",
            Self::Number => "number",
            Self::Point => "point",
            Self::Text => "text",
            Self::List => "list",
            Self::Map => "map",
            Self::Range => "range",
            Self::Function => "function",
            Self::View | Self::Scene => "view",
            Self::Swarm => "swarm",
            Self::Segment => "segment",
            Self::Line => "line",
            Self::Straight => "line or segment",
            Self::Angle | Self::Turn => "angle",
            Self::Circle => "circle",
            Self::Decision => "decision",
            Self::Any => "value",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => f.write_str("nothing (is a branch or a value missing?)"),
            Self::Bool => f.write_str("true or false"),
            Self::Angle | Self::Turn => f.write_str("an angle"),
            _ => write!(f, "a {}", self.word()),
        }
    }
}
