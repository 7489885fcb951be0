//! Exact plane geometry. Nothing here rounds.

mod canonical;
mod circle;
mod hull;
mod integer;
mod lattice;
mod motions;
mod order;
mod point;
mod rational;
mod similarity;

pub(crate) use canonical::{Canonical, Group, Pattern};
pub(crate) use circle::Circle;
pub(crate) use hull::{convex_hull, in_convex_hull};
pub(crate) use lattice::lattice_points_between;
pub(crate) use order::{MAX_POINTS, Order};
pub use point::Point;
pub(crate) use point::{extreme_by, mean, nearest_to};
pub use rational::Rational;
pub(crate) use similarity::Similarity;
