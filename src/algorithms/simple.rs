//! Algorithms that head for one landmark.

use std::cmp::Ordering;

use crate::model::{Decision, Ruler, Unguessable, View};

pub(super) fn nearest(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    Ok(Decision::any_or_stay(view, ruler.any_extreme(Ordering::Less, view.me(), view.others())?))
}

pub(super) fn farthest(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    Ok(Decision::any_or_stay(view, ruler.any_extreme(Ordering::Greater, view.me(), view.others())?))
}

pub(super) fn near_barycenter(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    let barycenter = ruler.barycenter(view)?;
    Ok(Decision::any_or_stay(view, ruler.any_extreme(Ordering::Less, &barycenter, view.others())?))
}

pub(super) fn enclosing_center(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    Ok(Decision::go(ruler.center(&view.points().collect::<Vec<_>>())?))
}
