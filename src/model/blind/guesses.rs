//! The answers that `nearest` and `farthest` could give, tried in turn.

use std::cmp::Ordering;

use crate::geometry::Point;
use crate::model::{RobotSet, View};

/// Which location, and which of a set of them, are asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Query {
    wanted: Ordering,
    from: usize,
    among: RobotSet,
}

/// The answers that one run gets to its questions about distances.
#[derive(Default)]
pub struct Guesses {
    /// The stand-in's locations. Sets of them are held like sets of robots.
    places: Vec<Point>,
    /// Each question so far, with its answer. Those past `asked` are planned for this run.
    answers: Vec<(Query, RobotSet)>,
    asked: usize,
    pub(super) has_guessed: bool,
}

impl Guesses {
    pub(super) fn about(stand_in: &View) -> Self {
        Self { places: stand_in.points().cloned().collect(), ..Self::default() }
    }

    /// One or two locations have only one shape, so the stand-in is the real view.
    pub(crate) fn is_real(&self) -> bool {
        self.places.len() <= 2
    }

    /// For an algorithm that leaves the adversary all its nearest, or farthest, candidates. On the
    /// stand-in they all tie, which includes every other answer.
    pub(crate) fn note_ties(&mut self) {
        self.has_guessed = true;
    }

    /// The candidates at the least, or the greatest, distance. `None` if a point is not a location.
    pub(crate) fn extremes<'a>(
        &mut self,
        wanted: Ordering,
        from: &Point,
        candidates: &[&'a Point],
    ) -> Option<Vec<&'a Point>> {
        let index = |point: &Point| self.places.iter().position(|place| place == point);
        let (from, all) = (index(from)?, candidates.iter().map(|point| index(point)).collect::<Option<RobotSet>>()?);
        let others = all - RobotSet::only(from);
        let among =
            if others.is_empty() || (wanted == Ordering::Less && all.contains(from)) { all - others } else { others };
        let query = Query { wanted, from, among };
        let known = self.answers[..self.asked].iter().find(|(earlier, _)| *earlier == query);
        let answer = match known {
            _ if among.len() <= 1 => among,
            Some(&(_, answer)) => answer,
            None => {
                self.answers.extend((self.asked == self.answers.len()).then_some((query, among)));
                (self.asked, self.has_guessed) = (self.asked + 1, true);
                self.answers[self.asked - 1].1
            }
        };
        let is_chosen = |point: &&Point| answer.iter().any(|index| self.places[index] == **point);
        Some(candidates.iter().copied().filter(is_chosen).collect())
    }

    /// Plans the next run, if some answers have not been tried: the last question gets its next subset.
    pub(super) fn advance(&mut self) -> bool {
        self.asked = 0;
        while let Some((query, answer)) = self.answers.pop() {
            let smaller = RobotSet(answer.0 - 1) & query.among;
            if !smaller.is_empty() {
                self.answers.push((query, smaller));
                return true;
            }
        }
        false
    }
}
