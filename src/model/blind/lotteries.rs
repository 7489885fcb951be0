//! Lotteries over the locations of a view, whatever their places.

use std::collections::BTreeSet;

use super::stand_in::Kinds;
use super::too_many;
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::Number;
use crate::model::{Color, Decision, Outcome, Target, View};

/// The most lotteries that one view may leave.
const MAX_LOTTERIES: usize = 1 << 10;

/// A location of the view, by index, and the colour that the robot takes.
pub(crate) type BlindTarget = (usize, Option<Color>);
/// Each fall of the coins: its probability, and the targets that the adversary then picks from.
pub(crate) type BlindLottery = Vec<(Number, BTreeSet<BlindTarget>)>;

pub fn by_index(decision: &Decision, view: &View) -> Result<Vec<BlindLottery>> {
    let target = |target: &Target| Some((view.points().position(|place| *place == target.at)?, target.color));
    let outcome = |outcome: &Outcome| {
        Some((outcome.probability.clone(), outcome.targets.iter().map(target).collect::<Option<_>>()?))
    };
    let lotteries = decision.lotteries.iter().map(|lottery| lottery.iter().map(outcome).collect());
    lotteries.collect::<Option<_>>().ok_or_else(|| Error::new("The algorithm goes to points that no robot occupies."))
}

pub fn renamed(lottery: &BlindLottery, new: impl Fn(usize) -> usize) -> BlindLottery {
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
        budget::charge(Work::items((kept.len() + kinds.0.len()) * lottery.len().pow(2)))?;
        if kept.iter().any(|wide| includes(wide, &lottery)) {
            continue;
        }
        join_if_certain(&mut lottery, &kept);
        waiting.extend(images(&lottery, kinds));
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
    if let ([(_, targets)], Some(certain)) = (&mut lottery[..], kept.iter().find(|other| other.len() == 1)) {
        targets.extend(&certain[0].1);
    }
}
