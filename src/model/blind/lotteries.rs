//! Lotteries over the locations of a view, whatever their places.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::stand_in::Kinds;
use super::{Course, too_many};
use crate::budget::{self, Work};
use crate::error::Result;
use crate::geometry::Number;

/// The most lotteries that one view may leave.
const MAX_LOTTERIES: usize = 1 << 10;

/// What the adversary picks from.
pub(crate) type Courses = BTreeSet<Arc<Course>>;
/// Each fall of the coins: its probability, and the courses that it leaves.
pub(crate) type BlindLottery = Vec<(Number, Courses)>;

fn renamed(lottery: &BlindLottery, new: impl Fn(usize) -> usize) -> BlindLottery {
    let outcome = |(chance, courses): &(Number, Courses)| {
        (chance.clone(), courses.iter().map(|course| Arc::new(course.renamed(&new))).collect())
    };
    let mut renamed: BlindLottery = lottery.iter().map(outcome).collect();
    renamed.sort();
    renamed
}

fn is_covered(course: &Course, by: &Courses) -> bool {
    by.contains(course) || by.iter().any(|wide| wide.covers(course))
}

/// Whether `wide` leaves the adversary all that `narrow` does.
fn includes(wide: &BlindLottery, narrow: &BlindLottery) -> bool {
    let mut unmatched: Vec<_> = wide.iter().collect();
    let has_each_fall = narrow.iter().all(|(chance, courses)| {
        let has_all = |offered| courses.iter().all(|course| is_covered(course, offered));
        let matching = unmatched.iter().position(|(odds, offered)| odds == chance && has_all(offered));
        matching.map(|index| unmatched.swap_remove(index)).is_some()
    });
    has_each_fall && unmatched.is_empty()
}

/// The lottery with each location in turn swapped with the first of its kind. Repeated, such swaps give every order.
pub fn images(lottery: &BlindLottery, kinds: &Kinds) -> impl Iterator<Item = BlindLottery> {
    let swaps = kinds.0.iter().copied().enumerate().filter(|(later, first)| later != first);
    swaps.map(|(later, first)| {
        renamed(lottery, |index| match index {
            _ if index == later => first,
            _ if index == first => later,
            _ => index,
        })
    })
}

/// Closes the lotteries under swaps of locations of one kind, and keeps those that no other includes.
pub fn with_like_locations_swapped(found: BTreeSet<BlindLottery>, kinds: &Kinds) -> Result<Vec<BlindLottery>> {
    // The widest are taken first, since they include the most.
    let mut waiting = Vec::from_iter(found);
    waiting.sort_by_key(|lottery| lottery.iter().map(|(_, targets)| targets.len()).sum::<usize>());
    let mut kept: Vec<BlindLottery> = Vec::new();
    while let Some(mut lottery) = waiting.pop() {
        let courses: usize = kept.iter().flatten().map(|(_, courses)| courses.len()).sum();
        budget::charge(Work::items((courses + kinds.0.len()) * lottery.len().pow(2)))?;
        if kept.iter().any(|wide| includes(wide, &lottery)) {
            continue;
        }
        waiting.extend(images(&lottery, kinds));
        join_if_certain(&mut lottery, &kept);
        kept.retain(|narrow| !includes(&lottery, narrow));
        kept.push(lottery);
        if kept.len() > MAX_LOTTERIES {
            return Err(too_many());
        }
    }
    kept.sort();
    Ok(kept)
}

/// Without coins, picking before them and after them is the same. So one lottery takes the targets of all such.
fn join_if_certain(lottery: &mut BlindLottery, kept: &[BlindLottery]) {
    if let ([(_, courses)], Some(certain)) = (&mut lottery[..], kept.iter().find(|other| other.len() == 1)) {
        unite(courses, &certain[0].1);
    }
}

fn unite(courses: &mut Courses, others: &Courses) {
    courses.retain(|course| !is_covered(course, others));
    let still_needed: Courses = others.iter().filter(|other| !is_covered(other, courses)).cloned().collect();
    courses.extend(still_needed);
}

/// Joins the lotteries that only toss a coin on whether to move, where the odds are equal. The adversary then picks
/// the geometry after that coin and not before, which gives it more, and leaves fewer actions.
pub fn with_like_coins_joined(found: BTreeSet<BlindLottery>, own: usize) -> BTreeSet<BlindLottery> {
    let stays = |(_, courses): &(Number, Courses)| courses.iter().all(|course| course.location() == Some(own));
    let (mut joined, mut others) = (BTreeMap::<Number, BlindLottery>::new(), BTreeSet::new());
    for mut lottery in found {
        if lottery.len() != 2 || stays(&lottery[0]) == stays(&lottery[1]) {
            others.insert(lottery);
            continue;
        }
        lottery.sort_by_key(stays);
        let known = joined.entry(lottery[0].0.clone()).or_insert_with(|| lottery.clone());
        budget::charge_or_unwind(Work::items(known[0].1.len() * lottery[0].1.len()));
        known.iter_mut().zip(&lottery).for_each(|((_, courses), (_, more))| unite(courses, more));
    }
    others.into_iter().chain(joined.into_values()).collect()
}
