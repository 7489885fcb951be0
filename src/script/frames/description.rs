//! The frame that the adversary gave a robot, in words.

use std::fmt;

use crate::geometry::{Angle, Number, Point};
use crate::text::joined;

/// A robot's frame as the trace's coordinates show it, as far as it bears on the robot's answer.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub mirrored: Option<bool>,
    /// Where its x axis points.
    pub x_axis: Option<Point>,
    /// The squared distance to the farthest location, in the robot's units.
    pub reach_squared: Option<Number>,
}

impl Frame {
    pub fn is_turned(&self) -> bool {
        self.x_axis.as_ref().is_some_and(|axis| !(axis.y.is_zero() && axis.x.is_positive()))
    }

    fn turn(&self) -> Option<String> {
        let axis @ Point { x, y } = self.x_axis.as_ref().filter(|_| self.is_turned())?;
        let degrees = Angle::of(axis.clone()).to_degrees();
        let is_exact = x.is_zero() || y.is_zero() || x.abs() == y.abs();
        if is_exact {
            return Some(format!("turned {degrees:.0}°"));
        }
        // A turn that is only near an axis or a diagonal must not read as one.
        let gap = (degrees - 45.0 * (degrees / 45.0).round()).abs();
        let decimals = (0..12).find(|&decimals| gap * 10f64.powi(decimals) > 0.5).unwrap_or(12) as usize;
        Some(format!("turned about {degrees:.decimals$}°"))
    }

    fn unit(&self) -> Option<String> {
        let squared = Number::ONE / self.reach_squared.as_ref()?;
        Some(format!("unit {} × the distance to the farthest robot", squared.label_of_root()))
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hand = match (self.mirrored, &self.x_axis) {
            (Some(true), _) => Some("mirrored"),
            (Some(false), None) => Some("not mirrored"),
            (Some(false), Some(_)) if !self.is_turned() => Some("axes as drawn"),
            _ => None,
        };
        f.write_str(&joined([hand.map(String::from), self.turn(), self.unit()].into_iter().flatten(), ", "))
    }
}
