//! Exact plane geometry. Nothing here rounds.

mod agreement;
mod angle;
mod big;
mod canonical;
mod circle;
mod cost;
mod cyclotomic;
mod diameter;
mod encoding;
mod expression;
mod field_form;
mod hull;
mod integer;
mod irrational;
mod lattice;
mod long;
mod motions;
mod number;
mod order;
mod point;
mod real;
mod segment;
mod similarity;
mod symmetry;
#[cfg(test)]
mod tests;

pub(crate) use agreement::{Agreement, Symmetries};
pub(crate) use angle::Angle;
pub(crate) use canonical::{Canonical, Group, Pattern};
pub(crate) use circle::Circle;
pub(crate) use cost::Size;
pub(crate) use cyclotomic::MAX_DEGREE;
pub(crate) use hull::{convex_hull, in_convex_hull};
pub(crate) use lattice::Lattice;
pub use number::Number;
pub(crate) use number::power_by_squaring;
pub(crate) use order::{MAX_POINTS, Order};
pub use point::Point;
pub(crate) use point::{extreme_by, mean, nearest_to, squared_diameter, squared_gaps};
pub(crate) use real::Real;
pub(crate) use segment::lattice_points_between;
pub(crate) use similarity::Similarity;
pub(crate) use symmetry::Figure;
