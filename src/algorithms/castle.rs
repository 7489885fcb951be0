//! The paper's Algorithms 2 and 3: go to the nearest castle, around whoever is in the way.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::geometry::{Number, Point};
use crate::model::{Decision, Location, Ruler, Unguessable, View};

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
pub(super) fn deterministic(view: &View, blocking: Blocking, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    let p = view.me();
    if view.tops().all(|top| top == p) {
        return Ok(Decision::stay(view));
    }
    let mut targets = SmallVec::<[Point; 2]>::new();
    for q in ruler.any_extreme(Ordering::Less, p, view.tops().filter(|&top| top != p))? {
        if is_blocked(view, q, blocking, ruler)? {
            targets.extend(ruler.side_moves(view, q)?);
        } else {
            targets.push(q.clone());
        }
    }
    Ok(Decision::any_of(targets))
}

/// Algorithm 3.
pub(super) fn randomised(view: &View, ruler: &mut Ruler<'_>) -> Result<Decision, Unguessable> {
    let go = deterministic(view, Blocking::Crowded, ruler)?;
    if view.tops().count() == 1 || view.tops().all(|top| top != view.me()) {
        return Ok(go);
    }
    let alpha = Number::new(1, view.max_count().max(2) as i64);
    Ok(Decision::lottery([(Number::ONE - &alpha, Decision::stay(view)), (alpha, go)]))
}

fn is_blocked(view: &View, q: &Point, blocking: Blocking, ruler: &mut Ruler<'_>) -> Result<bool, Unguessable> {
    let (p, full) = (view.me(), 2 * view.max_count());
    let at_the_ends = view.count_where(|point| point == p || point == q);
    let mut inside = || Ok(ruler.between(view, p, q)?.into_iter().map(Location::count).sum::<usize>());
    match blocking {
        Blocking::Never => Ok(false),
        Blocking::Crowded => inside().map(|inside| inside > 0 && inside + at_the_ends >= full),
        Blocking::ClosedSegment => inside().map(|inside| inside + at_the_ends >= full),
        Blocking::OpenSegment => inside().map(|inside| inside >= full),
    }
}
