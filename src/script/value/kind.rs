//! The kinds of values, as errors and the library name them.

use std::fmt;

use super::Value;

spelt! {
    /// The kind of a value, or the kinds that a parameter takes.
    enum Kind {
        Unit = "()",
        Bool = "condition",
        Number = "number",
        Point = "point",
        Text = "text",
        List = "list",
        Map = "map",
        Range = "range",
        Function = "function",
        View = "view",
        Swarm = "swarm",
        Segment = "segment",
        Line = "line",
        Angle = "angle",
        Circle = "circle",
        Decision = "decision",
        /// A view or a swarm.
        Scene = "view",
        /// A line or a segment.
        Straight = "line or segment",
        /// An angle, or a number of degrees.
        Turn = "angle",
        Any = "value",
    }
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
