//! Matches the ways that coins can fall with the outcomes that answer them.
//!
//! A file does not say which lottery each robot drew from, or which fall an outcome stands for. Both are found here.

use std::collections::BTreeMap;

use super::StrategyOutcome;
use crate::budget::{self, Work};
use crate::error::Result;
use crate::evidence::trace::legality::heads_for;
use crate::evidence::trace::numbers::check_probability;
use crate::geometry::Number;
use crate::model::{Decision, Lottery, Moment};

/// The outcomes of one action that are still possible after the picks so far. At first that is all of them.
pub(super) struct Branch<'a> {
    /// A *position* in their moves names one robot. Where robots look in turn, that is checked look by look.
    pub outcomes: Vec<&'a StrategyOutcome>,
    pub probability: Number,
}

/// The ways that some robots' coins can fall, each with its probability.
///
/// A fall is known by the indices, in a [`Branch`], of the outcomes that fit it. Falls with the same ones are merged.
#[derive(PartialEq)]
pub(super) struct Falls(BTreeMap<Vec<usize>, Number>);

impl<'a> Branch<'a> {
    pub fn of(outcomes: Vec<&'a StrategyOutcome>) -> Result<Self> {
        Ok(Self { probability: total_probability(outcomes.iter().copied())?, outcomes })
    }

    /// The falls of each lottery of `decision` that the moves at `position` answer.
    pub fn answered_lotteries(&self, before: &Moment, position: usize, decision: &Decision) -> Result<Vec<Falls>> {
        let mut answered = Vec::new();
        for lottery in &decision.lotteries {
            match self.falls_of(before, position, lottery)? {
                // Every outcome fits every fall, so no other lottery can ask less of the outcomes.
                Some(falls) if falls.0.len() == 1 => return Ok(vec![falls]),
                Some(falls) if !answered.contains(&falls) => answered.push(falls),
                _ => {}
            }
        }
        Ok(answered)
    }

    /// `None` unless every outcome fits some fall, and every fall is answered.
    fn falls_of(&self, before: &Moment, position: usize, lottery: &Lottery) -> Result<Option<Falls>> {
        let (mut falls, mut fits_some_fall) = (Falls(BTreeMap::new()), vec![false; self.outcomes.len()]);
        for toss in lottery {
            budget::charge(Work::items(self.outcomes.len() * toss.targets.len()))?;
            let fits = |&index: &usize| {
                toss.targets.iter().any(|target| heads_for(&self.outcomes[index].moves[position], target, before))
            };
            let fitting: Vec<usize> = (0..self.outcomes.len()).filter(fits).collect();
            fitting.iter().for_each(|&index| fits_some_fall[index] = true);
            falls.add(fitting, toss.probability.clone())?;
        }
        Ok((!fits_some_fall.contains(&false) && self.answers(&falls)?).then_some(falls))
    }

    /// Whether the outcomes that fit each fall are together at least as likely as it is. So each has one.
    fn answers(&self, falls: &Falls) -> Result<bool> {
        for (fitting, probability) in &falls.0 {
            if total_probability(fitting.iter().map(|&index| self.outcomes[index]))? < probability * &self.probability {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each robot has a lottery, among those listed for it, such that every fall of them all is answered.
    ///
    /// A robot nearly always has just one listed, and then this takes one pass over the outcomes for each robot.
    pub fn answers_together(&self, robots: &[Vec<Falls>]) -> Result<bool> {
        let before_any_coin = Falls(BTreeMap::from([((0..self.outcomes.len()).collect(), Number::ONE)]));
        Ok(!robots.iter().any(Vec::is_empty) && self.answers_after(&before_any_coin, robots)?)
    }

    fn answers_after(&self, earlier: &Falls, robots: &[Vec<Falls>]) -> Result<bool> {
        let Some((lotteries, later_robots)) = robots.split_first() else { return Ok(true) };
        for lottery in lotteries {
            // An action has an outcome for each fall, so more falls than that cannot be its own.
            if let Some(falls) = earlier.joined_with(lottery, self.outcomes.len())?
                && self.answers(&falls)?
                && self.answers_after(&falls, later_robots)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Falls {
    fn add(&mut self, fitting: Vec<usize>, probability: Number) -> Result<()> {
        budget::admit(size_of_val(&fitting[..]))?;
        let merged = self.0.entry(fitting).or_insert(Number::ZERO);
        *merged = &*merged + probability;
        Ok(())
    }

    /// Each of these falls with each of `other`, whose coins are independent. `None` if that makes over `most`.
    fn joined_with(&self, other: &Self, most: usize) -> Result<Option<Self>> {
        let mut joined = Self(BTreeMap::new());
        for (fitting, probability) in &self.0 {
            for (other_fitting, other_probability) in &other.0 {
                budget::charge(Work::items(8 + 2 * fitting.len()))?;
                let fits_both = fitting.iter().copied().filter(|index| other_fitting.binary_search(index).is_ok());
                joined.add(fits_both.collect(), probability * other_probability)?;
            }
            if joined.0.len() > most {
                return Ok(None);
            }
        }
        Ok(Some(joined))
    }
}

fn total_probability<'a>(outcomes: impl Iterator<Item = &'a StrategyOutcome>) -> Result<Number> {
    let mut total = Number::ZERO;
    for outcome in outcomes {
        budget::charge(Work::units(4))?;
        total = total + &outcome.probability;
        // Denominators that have nothing in common would make the sum ever longer.
        check_probability(&total)?;
    }
    Ok(total)
}
