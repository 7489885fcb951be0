//! A sample of real placements: those that fit on a few equally spaced points. Every step is a real one.

use num_integer::Integer;

use super::placement::{Change, DELTA, Geometry, Part, Phase, Placement};
use crate::algorithms::Motion;

pub struct Sample {
    /// The most spaces that a hull may have.
    span: i32,
    /// The cuts and pauses that are tried, simplest first.
    parts: Vec<Part>,
}

fn length(placement: &Placement) -> i32 {
    let (low, high) = placement.hull();
    high - low
}

impl Sample {
    pub fn new(span: u8) -> Self {
        let with_denominator = |denominator: u8| {
            let numerators = (1..denominator).filter(move |numerator| numerator.gcd(&denominator) == 1);
            numerators.map(move |numerator| Part { numerator, denominator })
        };
        Self { span: span.into(), parts: (2..=span).flat_map(with_denominator).collect() }
    }

    /// The whole way, then the parts of it if they are `allowed`. Each comes with the placement, enlarged so that
    /// the point which the robot reaches is a whole number, and with that point.
    fn ways(
        &self,
        before: Placement,
        from: i32,
        to: i32,
        allowed: bool,
    ) -> impl Iterator<Item = (Part, Placement, i32)> {
        [Part::WHOLE].into_iter().chain(self.parts.iter().copied().filter(move |_| allowed)).map(move |part| {
            let (numerator, denominator) = (i32::from(part.numerator), i32::from(part.denominator));
            (part, before.mapped(|point| point * denominator), from * denominator + (to - from) * numerator)
        })
    }

    fn kept(&self, placement: Placement) -> Option<Placement> {
        Some(self.normal_form(placement)).filter(|form| length(form) <= self.span)
    }
}

impl Geometry for Sample {
    fn start(&self, together: bool, phase: Phase, cap: Option<i32>) -> Placement {
        let at = [0, i32::from(!together)];
        Placement { at, stop: at, marks: [0; 3], phase, cap }
    }

    fn normal_form(&self, placement: Placement) -> Placement {
        let (low, high) = placement.hull();
        let space = placement.at.iter().chain(&placement.stop).fold(0, |space, point| space.gcd(&(point - low))).max(1);
        let forms = [placement.mapped(|point| (point - low) / space), placement.mapped(|point| (high - point) / space)];
        Placement { marks: [0; 3], ..std::cmp::min_by_key(forms[0], forms[1], |form| (form.at, form.stop)) }
    }

    fn looks(&self, before: &Placement, robot: usize, motion: Motion) -> Vec<Change> {
        let before = before.mapped(|point| 2 * point);
        let from = before.at[robot];
        let target = from + (before.at[1 - robot] - from) / 2 * motion.halves();
        let mut changes = Vec::new();
        for (part, mut after, stop) in self.ways(before, from, target, before.phase != Phase::Complete) {
            after.stop[robot] = stop;
            let goes_delta = |cap: i32| cap * (stop - after.at[robot]).abs() >= DELTA * length(&after);
            let Some(after) = self.kept(after).filter(|_| part == Part::WHOLE || after.cap.is_none_or(goes_delta))
            else {
                continue;
            };
            changes.push(Change::decided(after, part));
            if part != Part::WHOLE && after.phase == Phase::Opening {
                changes.push(Change::decided(Placement { phase: Phase::Steady, ..after }, part));
            }
        }
        changes
    }

    fn advances(&self, before: &Placement, robot: usize, can_pause: bool) -> Vec<Change> {
        let change = |(part, before, to): (Part, Placement, i32)| {
            let mut after = before;
            after.at[robot] = to;
            (before.phase != Phase::Steady || after.hull() == before.hull()).then_some(())?;
            after.cap = before.cap.map(|cap| cap * length(&after) / length(&before));
            let gap = |placement: &Placement| placement.at[0].abs_diff(placement.at[1]);
            let (leaves_segment, widens_gap) = (before.is_beyond_robots(to), gap(&after) > gap(&before));
            Some(Change { after: self.kept(after)?, part, leaves_segment, widens_gap })
        };
        self.ways(*before, before.at[robot], before.stop[robot], can_pause).filter_map(change).collect()
    }
}
