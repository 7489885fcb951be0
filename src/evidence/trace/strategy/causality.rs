//! Puts the robots of a semi-synchronous action in an order in which they can look one at a time.
//!
//! Nothing here needs to be trusted, since the result is verified as any other strategy is.

use super::StrategyAction;
use super::coins::looks_in_turn;
use super::falls::Branch;
use crate::error::Result;
use crate::evidence::trace::execution::passes;
use crate::evidence::trace::legality::Referee;
use crate::model::Moment;

impl StrategyAction {
    /// Reorders the moves so that no pick depends on a later coin, if some order does that.
    pub(in crate::evidence::trace) fn order_looks(&mut self, referee: &mut Referee<'_>, before: &Moment) -> Result<()> {
        if !looks_in_turn(referee.model) || passes(self.check_coins(referee, before))? {
            return Ok(());
        }
        let Some(order) = self.causal_order(referee, before)? else { return Ok(()) };
        let jumps: Vec<usize> =
            (0..self.outcomes[0].moves.len()).filter(|position| !order.contains(position)).collect();
        for outcome in &mut self.outcomes {
            outcome.moves = order.iter().chain(&jumps).map(|&position| outcome.moves[position].clone()).collect();
        }
        Ok(())
    }

    /// A look only adds to what the adversary knows, so any robot that can look next may as well.
    fn causal_order(&self, referee: &mut Referee<'_>, before: &Moment) -> Result<Option<Vec<usize>>> {
        let (mut order, mut waiting, mut branches) = (Vec::new(), self.tossers(before), vec![self.all_outcomes()?]);
        'looks: while !waiting.is_empty() {
            for &next in &waiting {
                let others: Vec<usize> = waiting.iter().copied().filter(|&position| position != next).collect();
                if let Some(after) = after_look(referee, before, &branches, next, &others)? {
                    order.push(next);
                    (waiting, branches) = (others, after);
                    continue 'looks;
                }
            }
            return Ok(None);
        }
        Ok(Some(order))
    }
}

/// The branches after the robot at position `next` has looked, unless its picks foresee the coins of the `others`.
fn after_look<'a>(
    referee: &mut Referee<'_>,
    before: &Moment,
    branches: &[Branch<'a>],
    next: usize,
    others: &[usize],
) -> Result<Option<Vec<Branch<'a>>>> {
    let mut after = Vec::new();
    for branch in branches {
        for part in branch.split_by_move(next)? {
            if !part.answers_all_at_once(referee, before, others)? {
                return Ok(None);
            }
            after.push(part);
        }
    }
    Ok(Some(after))
}
