//! Puts the robots of a semi-synchronous action in an order in which they can look one at a time.
//!
//! Nothing here needs to be trusted, since the result is verified as any other strategy is.

use fxhash::FxHashMap;

use super::StrategyAction;
use super::coins::looks_in_turn;
use super::falls::Branch;
use crate::budget;
use crate::error::Result;
use crate::evidence::trace::Move;
use crate::evidence::trace::execution::passes;
use crate::evidence::trace::legality::Referee;
use crate::model::Moment;

impl StrategyAction {
    /// Reorders the moves so that no pick depends on a later coin, if some order does that.
    /// The order of the later looks may depend on the earlier ones.
    pub(in crate::evidence::trace) fn order_looks(&mut self, referee: &mut Referee<'_>, before: &Moment) -> Result<()> {
        if !looks_in_turn(referee.model) || passes(self.check_coins(referee, before))? {
            return Ok(());
        }
        let tossers = self.tossers(before);
        budget::admit(self.outcomes.len() * (2 * tossers.len() + 16) * size_of::<usize>())?;
        let mut search = OrderSearch { referee, before, orders: FxHashMap::default() };
        if !search.order(&self.all_outcomes()?, &[], &tossers)? {
            return Ok(());
        }
        let orders: Vec<Vec<usize>> =
            self.outcomes.iter().map(|outcome| search.orders[&outcome.moves[..]].clone()).collect();
        for (outcome, order) in self.outcomes.iter_mut().zip(orders) {
            let jumps = (0..outcome.moves.len()).filter(|position| !tossers.contains(position));
            outcome.moves = order.into_iter().chain(jumps).map(|position| outcome.moves[position].clone()).collect();
        }
        Ok(())
    }
}

struct OrderSearch<'a, 'm, 'o> {
    referee: &'a mut Referee<'m>,
    before: &'a Moment,
    /// For the moves of each outcome, the positions of its looks in the order that was found.
    orders: FxHashMap<&'o [Move], Vec<usize>>,
}

impl<'o> OrderSearch<'_, '_, 'o> {
    /// Whether the `waiting` robots can look in some order, in a branch in which others have `looked`.
    ///
    /// A look only adds to what the adversary knows, so any robot that can look next may as well.
    fn order(&mut self, branch: &Branch<'o>, looked: &[usize], waiting: &[usize]) -> Result<bool> {
        if waiting.is_empty() {
            self.orders.extend(branch.outcomes.iter().map(|outcome| (&outcome.moves[..], looked.to_vec())));
            return Ok(true);
        }
        for &next in waiting {
            let others: Vec<usize> = waiting.iter().copied().filter(|&position| position != next).collect();
            let Some(parts) = self.after_look(branch, next, &others)? else { continue };
            let looked = [looked, &[next]].concat();
            for part in &parts {
                if !self.order(part, &looked, &others)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The branches after the robot at position `next` has looked, unless its picks foresee the coins of the `others`.
    fn after_look(&mut self, branch: &Branch<'o>, next: usize, others: &[usize]) -> Result<Option<Vec<Branch<'o>>>> {
        let parts = branch.split_by_move(next)?;
        for part in &parts {
            if !part.answers_all_at_once(self.referee, self.before, others)? {
                return Ok(None);
            }
        }
        Ok(Some(parts))
    }
}
