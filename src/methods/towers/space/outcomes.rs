//! Where the active robots of one step end up.
//!
//! They choose one at a time. After each, results that differ only in which of two like robots went
//! where are merged, so outcomes number as multisets do and not as sequences.

use smallvec::{SmallVec, smallvec};

use super::pattern::Arrival;
use crate::budget::{Budget, Halt, Limit};
use crate::geometry::Number;
use crate::model::{MAX_ROBOTS, Plan};

/// An ending for each active robot, in the order in which they chose.
pub type Arrivals = [Arrival; MAX_ROBOTS];

/// One fall of all the coins, and what the adversary can then pick.
pub struct Outcome {
    pub probability: Number,
    pub picks: SmallVec<[Arrivals; 1]>,
}

pub struct Mover<'a> {
    pub plan: &'a Plan<Arrival>,
    /// How many movers just before it will have the same role and counters after the step.
    pub peers: usize,
}

/// `most` limits the picks of all outcomes together.
pub fn outcomes(movers: &[Mover<'_>], most: usize, budget: &Budget) -> Result<Vec<Outcome>, Halt> {
    let mut outcomes = vec![Outcome { probability: Number::ONE, picks: smallvec![Arrivals::default()] }];
    for (turn, mover) in movers.iter().enumerate() {
        let earlier_picks: usize = outcomes.iter().map(|outcome| outcome.picks.len()).sum();
        let picks = earlier_picks * mover.plan.iter().map(|toss| toss.picks.len()).sum::<usize>();
        if picks > most {
            return Err(Halt::Limit(Limit::Branching));
        } else if picks > 1 << 12 {
            budget.check(picks * size_of::<Outcome>())?;
        }
        let mut later = Vec::with_capacity(outcomes.len() * mover.plan.len());
        for (earlier, toss) in outcomes.iter().flat_map(|earlier| mover.plan.iter().map(move |toss| (earlier, toss))) {
            let arrive = |mut arrivals: Arrivals, ending: Arrival| {
                arrivals[turn] = ending;
                arrivals[turn - mover.peers..=turn].sort_unstable();
                arrivals
            };
            let each =
                earlier.picks.iter().flat_map(|&pick| toss.picks.iter().map(move |&ending| arrive(pick, ending)));
            let mut picks: SmallVec<[Arrivals; 1]> = each.collect();
            picks.sort_unstable();
            picks.dedup();
            later.push(Outcome { probability: &earlier.probability * &toss.probability, picks });
        }
        if mover.peers > 0 {
            later.sort_unstable_by(|a, b| a.picks.cmp(&b.picks));
            later.dedup_by(|dropped, kept| {
                let is_same = dropped.picks == kept.picks;
                if is_same {
                    kept.probability = &kept.probability + &dropped.probability;
                }
                is_same
            });
        }
        outcomes = later;
    }
    Ok(outcomes)
}
