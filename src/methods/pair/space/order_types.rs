//! The abstraction: only the order of the points is kept, so every real step has an image.
//!
//! The marks are the robots' midpoint and, in the steady phase, two fixed points just inside the ends of the
//! hull. `docs/arguments/two-robots.md` has the argument.

use smallvec::{SmallVec, smallvec};

use super::placement::{Change, DELTA, Geometry, Part, Phase, Placement};
use crate::algorithms::Motion;

const MIDPOINT: usize = 0;
const LOW_END: usize = 1;
const HIGH_END: usize = 2;
/// Neighbouring points are this far apart, so that two new ones fit between them in any order.
const GAP: i32 = 4;

pub struct OrderTypes;

type Places = SmallVec<[i32; 16]>;

/// Every place strictly between two points: at a point that is there, or in a gap.
fn places_between(placement: &Placement, from: i32, to: i32) -> Places {
    let (from, to) = (from.min(to), from.max(to));
    let mut points: Places = points(placement).filter(|point| (from..=to).contains(point)).collect();
    points.extend([from, to]);
    points.sort_unstable();
    points.dedup();
    let places = points.windows(2).flat_map(|pair| [(pair[0] + pair[1]) / 2, pair[1]]);
    // A point on the border of an end counts as inside that end.
    let is_border = |place: &i32| placement.phase == Phase::Steady && placement.marks[LOW_END..].contains(place);
    places.filter(|place| *place != to && !is_border(place)).collect()
}

fn points(placement: &Placement) -> impl Iterator<Item = i32> {
    let marks = if placement.phase == Phase::Steady { 3 } else { 1 };
    placement.at.into_iter().chain(placement.stop).chain(placement.marks.into_iter().take(marks))
}

/// -1 or 1 for a point in the low or the high end of a steady hull, and otherwise 0.
fn end_of(placement: &Placement, point: i32) -> i32 {
    i32::from(point > placement.marks[HIGH_END]) - i32::from(point < placement.marks[LOW_END])
}

/// A steady hull reaches into both ends, and these are too short to hold a midpoint with a robot in the other.
fn is_possible(placement: &Placement) -> bool {
    let ((low, high), end) = (placement.hull(), |point| end_of(placement, point));
    let midpoint_fits = |&at: &i32| end(at) * end(placement.marks[MIDPOINT]) >= 0;
    placement.phase != Phase::Steady || (end(low) < 0 && end(high) > 0 && placement.at.iter().all(midpoint_fits))
}

/// Whether a segment lies between one robot and the midpoint.
fn is_in_one_half(placement: &Placement, (low, high): (i32, i32)) -> bool {
    let midpoint = placement.marks[MIDPOINT];
    placement.at.iter().any(|&at| at.min(midpoint) <= low && high <= at.max(midpoint))
}

/// Every way to lay the borders of the two ends.
fn steady_forms(placement: Placement) -> impl Iterator<Item = Placement> {
    let (low, high) = placement.hull();
    let gaps = move || (low..high).step_by(GAP as usize);
    let borders = gaps().flat_map(move |low| gaps().filter(move |&high| high >= low).map(move |high| (low, high)));
    borders.map(move |(low, high)| Placement {
        marks: [placement.marks[MIDPOINT], low + 1, high + 2],
        phase: Phase::Steady,
        ..placement
    })
}

impl Geometry for OrderTypes {
    fn start(&self, together: bool, phase: Phase, cap: Option<i32>) -> Placement {
        let at = [0, if together { 0 } else { 2 }];
        self.normal_form(Placement { at, stop: at, marks: [at[1] / 2, 0, 0], phase, cap })
    }

    fn normal_form(&self, placement: Placement) -> Placement {
        let mut sorted: Places = points(&placement).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let ranked = placement.mapped(|point| GAP * sorted.partition_point(|&other| other < point) as i32);
        let mut mirrored = ranked.mapped(|point| GAP * (sorted.len() as i32 - 1) - point);
        mirrored.marks.swap(LOW_END, HIGH_END);
        let mut form = std::cmp::min_by_key(ranked, mirrored, |form| (form.at, form.stop, form.marks));
        if form.phase != Phase::Steady {
            form.marks[LOW_END..].fill(0);
        }
        form
    }

    fn looks(&self, before: &Placement, robot: usize, motion: Motion) -> Vec<Change> {
        let (from, halves) = (before.at[robot], motion.halves());
        let target = if motion == Motion::Halfway { before.marks[MIDPOINT] } else { before.at[1 - robot] };
        let stopping_at = |stop: i32| {
            let mut after = *before;
            after.stop[robot] = stop;
            self.normal_form(after)
        };
        let can_cut = before.phase != Phase::Complete && before.cap.is_none_or(|cap| cap * halves > 2 * DELTA);
        let mut cuts: Vec<Placement> =
            places_between(before, from, target).into_iter().filter(|_| can_cut).map(stopping_at).collect();
        if before.phase == Phase::Opening {
            cuts.extend(cuts.clone().into_iter().flat_map(steady_forms).map(|form| self.normal_form(form)));
        }
        // A cut move is longer than an end.
        let stays_in_end = |cut: &Placement| end_of(cut, cut.at[robot]) * end_of(cut, cut.stop[robot]) > 0;
        cuts.retain(|cut| is_possible(cut) && !(cut.phase == Phase::Steady && stays_in_end(cut)));
        let cuts = cuts.into_iter().map(|cut| Change::decided(cut, Part::HALF));
        [Change::decided(stopping_at(target), Part::WHOLE)].into_iter().chain(cuts).collect()
    }

    fn advances(&self, before: &Placement, robot: usize, can_pause: bool) -> Vec<Change> {
        let (from, stop, other) = (before.at[robot], before.stop[robot], before.at[1 - robot]);
        let pauses = places_between(before, from, stop).into_iter().filter(|_| can_pause);
        let mut changes = Vec::new();
        for to in [stop].into_iter().chain(pauses) {
            let mut after = *before;
            after.at[robot] = to;
            after.cap = before.cap.map(|cap| if is_in_one_half(before, after.hull()) { (cap + 1) / 2 } else { cap });
            // The midpoint stays between the robots, and moves the way that this one does.
            let mut midpoints = if to == other { smallvec![to] } else { places_between(&after, to, other) };
            midpoints.retain(|midpoint| (*midpoint - before.marks[MIDPOINT]) * (to - from) > 0);
            let (part, leaves_segment) =
                (if to == stop { Part::WHOLE } else { Part::HALF }, before.is_beyond_robots(to));
            for midpoint in midpoints {
                after.marks[MIDPOINT] = midpoint;
                if is_possible(&after) {
                    changes.push(Change {
                        after: self.normal_form(after),
                        part,
                        leaves_segment,
                        widens_gap: leaves_segment,
                    });
                }
            }
        }
        changes
    }

    /// The robots end short of each other by what is left of the distance, or past each other by at most what
    /// their targets overlap.
    fn cap_after_step(&self, cap: i32, moves: [(Motion, Part); 2]) -> Option<i32> {
        let whole = moves.iter().filter(|(_, part)| *part == Part::WHOLE);
        let halves_left = 2 - whole.clone().map(|(motion, _)| motion.halves()).sum::<i32>();
        let short = (halves_left * cap + 1) / 2 - DELTA * (2 - whole.count() as i32);
        let past = ((moves[0].0.halves() + moves[1].0.halves() - 2) * cap + 1) / 2;
        Some(short.max(past).max(0))
    }
}
