//! Algorithms that head for one landmark.

use std::cmp::Ordering;

use crate::geometry::{Circle, extreme_by, nearest_to};
use crate::model::{Decision, View};

pub(super) fn nearest(view: &View) -> Decision {
    Decision::any_or_stay(view, view.nearest(view.others()))
}

pub(super) fn farthest(view: &View) -> Decision {
    Decision::any_or_stay(view, extreme_by(view.others(), Ordering::Greater, |other| other.distance_squared(view.me())))
}

pub(super) fn near_barycenter(view: &View) -> Decision {
    Decision::any_or_stay(view, nearest_to(&view.barycenter(), view.others()))
}

pub(super) fn enclosing_center(view: &View) -> Decision {
    Decision::go(Circle::enclosing(view.points()).center)
}
