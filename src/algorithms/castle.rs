//! The paper's Algorithms 2 and 3: go to the nearest castle, around whoever is in the way.

use smallvec::{SmallVec, smallvec};

use super::side_move::side_moves;
use crate::geometry::{Number, Point};
use crate::model::{Decision, View};

/// The readings of the test that decides between a straight move and a side move.
#[derive(Clone, Copy)]
pub(super) enum Blocking {
    Never,
    /// The closed segment is full, and someone is strictly inside it.
    Crowded,
    ClosedSegment,
    OpenSegment,
}

/// Algorithm 2.
pub(super) fn deterministic(view: &View, blocking: Blocking) -> Decision {
    let p = view.me();
    if view.tops().all(|top| top == p) {
        return Decision::stay(view);
    }
    let way_to = |q: &Point| -> SmallVec<[Point; 2]> {
        if is_blocked(view, q, blocking) { side_moves(view, q).into() } else { smallvec![q.clone()] }
    };
    Decision::any_of(view.nearest(view.tops().filter(|&top| top != p)).flat_map(way_to))
}

/// Algorithm 3.
pub(super) fn randomised(view: &View) -> Decision {
    let go = deterministic(view, Blocking::Crowded);
    if view.tops().count() == 1 || view.tops().all(|top| top != view.me()) {
        return go;
    }
    let alpha = Number::new(1, view.max_count().max(2) as i64);
    Decision::lottery([(Number::ONE - &alpha, Decision::stay(view)), (alpha, go)])
}

/// Whether the counts alone show that the robot makes no side move, wherever the others are.
pub(super) fn is_never_blocked(view: &View) -> bool {
    view.tops().all(|top| top == view.me()) || view.count_where(|_| true) < 2 * view.max_count()
}

fn is_blocked(view: &View, q: &Point, blocking: Blocking) -> bool {
    let p = view.me();
    let full = 2 * view.max_count();
    let on_closed_segment = || view.count_where(|point| point.is_on_segment(p, q));
    let on_open_segment = || view.count_where(|point| point.is_strictly_between(p, q));
    match blocking {
        Blocking::Never => false,
        Blocking::Crowded => on_open_segment() > 0 && on_closed_segment() >= full,
        Blocking::ClosedSegment => on_closed_segment() >= full,
        Blocking::OpenSegment => on_open_segment() >= full,
    }
}
