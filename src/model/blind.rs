//! Everything that an algorithm may answer when the geometry of its view is forgotten.
//!
//! The algorithm itself runs, on a stand-in view whose other locations all lie at one distance from
//! the robot. It runs once for each order of the locations, and for each answer that `nearest` and
//! `farthest` could give. `docs/proofs.md` argues that every real answer is among the results.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::{Color, Decision, Location, RobotSet, View};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::{Number, Point};

/// The most runs for one view, and the most lotteries that they may leave.
const MAX_RUNS: usize = 1 << 16;
const MAX_LOTTERIES: usize = 1 << 10;
/// Fifteen points of one circle about the origin.
const RIM: [(i64, i64); 15] = [
    (25, 0),
    (24, 7),
    (20, 15),
    (15, 20),
    (7, 24),
    (0, 25),
    (-7, 24),
    (-15, 20),
    (-20, 15),
    (-24, 7),
    (-25, 0),
    (-24, -7),
    (-20, -15),
    (-15, -20),
    (-7, -24),
];

/// What proofs for the plane need of an algorithm. One written in Rust cannot be watched, and has none.
pub trait Insight {
    /// The decision on a stand-in view. It fails, with a sentence that says why, if the algorithm reads
    /// geometry that `guesses` cannot give.
    fn decide_blind(&self, view: &View, guesses: &mut Guesses) -> Result<Decision>;

    /// Why its answers so far may not be all that their views have, in the frames that the plane allows.
    fn doubts(&self) -> Vec<String>;

    /// Whether it can tell the order in which a view lists its locations.
    fn reads_order(&self) -> bool;

    /// Says that a verdict rests on the blind runs so far, so that what they took counts as explored.
    fn adopt_blind_runs(&self) {}
}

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
    has_guessed: bool,
}

impl Guesses {
    /// One or two locations have only one shape, so the stand-in is the real view.
    pub(crate) fn is_real(&self) -> bool {
        self.places.len() <= 2
    }

    /// For an algorithm that leaves the adversary all its nearest, or farthest, candidates. On the
    /// stand-in they all tie, which includes every other answer.
    pub(crate) fn note_ties(&mut self) {
        self.has_guessed |= !self.is_real();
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
    fn advance(&mut self) -> bool {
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

/// A location of the view, by index, and the colour that the robot takes.
pub(crate) type BlindTarget = (usize, Option<Color>);
/// Each fall of the coins: its probability, and the targets that the adversary then picks from.
pub(crate) type BlindLottery = Vec<(Number, BTreeSet<BlindTarget>)>;

pub(crate) struct BlindAnswer {
    /// The adversary picks one before the coins fall.
    pub lotteries: Vec<BlindLottery>,
    /// Whether it is the real answer, whatever the geometry.
    pub is_exact: bool,
    pub runs: usize,
}

fn renamed(lottery: &BlindLottery, new: impl Fn(usize) -> usize) -> BlindLottery {
    let outcome = |(chance, targets): &(Number, BTreeSet<BlindTarget>)| {
        (chance.clone(), targets.iter().map(|&(index, color)| (new(index), color)).collect())
    };
    let mut renamed: BlindLottery = lottery.iter().map(outcome).collect();
    renamed.sort();
    renamed
}

/// Whether `wide` leaves the adversary all that `narrow` does.
fn includes(wide: &BlindLottery, narrow: &BlindLottery) -> bool {
    let mut unmatched: Vec<_> = wide.iter().collect();
    narrow.iter().all(|(chance, targets)| {
        let matching = unmatched.iter().position(|(odds, offered)| odds == chance && targets.is_subset(offered));
        matching.map(|index| unmatched.swap_remove(index)).is_some()
    })
}

/// The next arrangement in lexicographic order, if there is one.
fn rearrange(kinds: &mut [usize]) -> bool {
    let Some(pivot) = kinds.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = kinds.iter().rposition(|&kind| kind > kinds[pivot]).unwrap_or(pivot);
    kinds.swap(pivot, larger);
    kinds[pivot + 1..].reverse();
    true
}

fn too_many() -> Error {
    Error::new("The algorithm has too many ways to answer one view.")
}

impl BlindAnswer {
    pub fn to(view: &View, algorithm: &dyn Insight) -> Result<Self> {
        let look = |index: usize| (index == view.own, view.locations[index].count, view.locations[index].colors);
        // Locations that look alike are of one kind, named after the first of them.
        let kind = |index: usize| (0..index).find(|&first| look(first) == look(index)).unwrap_or(index);
        let mut kinds: Vec<usize> = (0..view.valence()).map(kind).collect();
        kinds.sort_unstable();
        let (mut found, mut runs, mut has_guessed) = (BTreeSet::new(), 0, false);
        loop {
            let rank = |position: usize| kinds[..position].iter().filter(|&&other| other == kinds[position]).count();
            let of_kind =
                |position: usize| (0..kinds.len()).filter(|&index| kind(index) == kinds[position]).nth(rank(position));
            let order: Vec<usize> = (0..kinds.len()).filter_map(of_kind).collect();
            let stand_in = stand_in(view, &order);
            let mut guesses = Guesses { places: stand_in.points().cloned().collect(), ..Guesses::default() };
            loop {
                runs += 1;
                let decision = Decision::either([algorithm.decide_blind(&stand_in, &mut guesses)?]);
                for lottery in by_index(&decision, &guesses.places)? {
                    found.insert(renamed(&lottery, |position| order[position]));
                }
                if runs > MAX_RUNS {
                    return Err(too_many());
                }
                if !guesses.advance() {
                    break;
                }
            }
            has_guessed |= guesses.has_guessed;
            if !algorithm.reads_order() || !rearrange(&mut kinds) {
                break;
            }
        }
        let answered = found.len();
        let (lotteries, grew) = with_like_locations_swapped(found, view.valence(), kind)?;
        Ok(Self { lotteries, is_exact: !has_guessed && answered == 1 && !grew, runs })
    }
}

/// The view with its locations in this order, the robot at the origin and the others on the rim.
fn stand_in(view: &View, order: &[usize]) -> View {
    let own = order.iter().take_while(|&&index| index != view.own).count();
    let place = |position: usize| match position.cmp(&own) {
        Ordering::Equal => (0, 0),
        before_or_after => RIM[position - usize::from(before_or_after.is_gt())],
    };
    let location = |(position, &index): (usize, &usize)| Location {
        at: Point::new(place(position).0, place(position).1),
        ..view.locations[index]
    };
    View { locations: order.iter().enumerate().map(location).collect(), own, color: view.color }
}

fn by_index(decision: &Decision, places: &[Point]) -> Result<Vec<BlindLottery>> {
    let target = |target: &super::Target| Some((places.iter().position(|place| *place == target.at)?, target.color));
    let outcome = |outcome: &super::Outcome| {
        Some((outcome.probability.clone(), outcome.targets.iter().map(target).collect::<Option<_>>()?))
    };
    let lotteries = decision.lotteries.iter().map(|lottery| lottery.iter().map(outcome).collect());
    lotteries.collect::<Option<_>>().ok_or_else(|| Error::new("The algorithm goes to points that no robot occupies."))
}

/// Closes the lotteries under swaps of locations of one kind, and keeps those that no other includes.
/// Also returns whether a swap changed any.
fn with_like_locations_swapped(
    found: BTreeSet<BlindLottery>,
    valence: usize,
    kind: impl Fn(usize) -> usize,
) -> Result<(Vec<BlindLottery>, bool)> {
    let (mut pending, mut kept, mut grew): (Vec<BlindLottery>, Vec<BlindLottery>, _) =
        (found.into_iter().collect(), Vec::new(), false);
    pending.sort_by_key(|lottery| lottery.iter().map(|(_, targets)| targets.len()).sum::<usize>());
    while let Some(mut lottery) = pending.pop() {
        budget::charge(Work::items((kept.len() + valence) * lottery.len().pow(2)))?;
        if kept.iter().any(|wide| includes(wide, &lottery)) {
            continue;
        }
        // Without coins, picking before them and after them is the same.
        if let ([(_, targets)], Some(certain)) = (&mut lottery[..], kept.iter().find(|other| other.len() == 1)) {
            targets.extend(&certain[0].1);
        }
        for (a, b) in (0..valence).map(|index| (kind(index), index)).filter(|(first, index)| first != index) {
            let swapped = renamed(&lottery, |index| {
                if index == a {
                    b
                } else if index == b {
                    a
                } else {
                    index
                }
            });
            grew |= swapped != lottery;
            pending.push(swapped);
        }
        kept.retain(|narrow| !includes(&lottery, narrow));
        kept.push(lottery);
        if kept.len() > MAX_LOTTERIES {
            return Err(too_many());
        }
    }
    kept.sort();
    Ok((kept, grew))
}
