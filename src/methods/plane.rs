//! The check in the whole plane: proofs and the search for a counterexample take turns.

use super::towers::TowerProof;
use super::{Approach, Check, Conclusion, Finding, few_starts, pair, refute};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::model::{Model, Property};

pub struct PlaneCheck {
    /// For two robots, the abstraction that nearly always settles the question. It runs first.
    pair: Option<Box<dyn Check>>,
    others: Vec<Box<dyn Check>>,
    /// The work of the checks that have ended undecided, and what they had to say.
    spent: u64,
    undecided: Option<Conclusion>,
}

impl PlaneCheck {
    pub fn new(model: &Model, property: &Property, approach: Approach) -> Self {
        let mut check = Self { pair: None, others: Vec::new(), spent: 0, undecided: None };
        match pair::check(model, property, approach) {
            Ok(pair) => check.pair = pair,
            Err(objection) => check.undecided = Some(Conclusion::unproved(objection)),
        }
        if approach.proves() {
            check.others.push(Box::new(TowerProof::new(model, property, approach)));
            check.others.extend(few_starts::check(model, property, approach));
        }
        if approach.refutes() {
            check.others.push(refute::check(model, property, approach));
        }
        check
    }

    /// Keeps what each check has to say, and the limit that a user could raise, if one was reached.
    fn set_aside(&mut self, mut conclusion: Conclusion) {
        if let Some(mut earlier) = self.undecided.take() {
            earlier.account.append(&mut conclusion.account);
            conclusion.account = earlier.account;
            conclusion.obstacle = earlier.obstacle.or(conclusion.obstacle);
            conclusion.effort.states += earlier.effort.states;
            conclusion.effort.transitions += earlier.effort.transitions;
            conclusion.effort.has_unconfirmed |= earlier.effort.has_unconfirmed;
            if matches!(conclusion.finding, Finding::Inconclusive(Limit::Unproved)) {
                conclusion.finding = earlier.finding;
            }
        }
        self.undecided = Some(conclusion);
    }
}

impl Check for PlaneCheck {
    fn work(&self) -> u64 {
        self.spent + self.pair.iter().chain(&self.others).map(|check| check.work()).sum::<u64>()
    }

    fn advance(&mut self, budget: &Budget) -> Result<Option<Conclusion>> {
        let behind = (0..self.others.len()).min_by_key(|&index| self.others[index].work());
        let check = match (&mut self.pair, behind) {
            (Some(pair), _) => pair,
            (None, Some(index)) => &mut self.others[index],
            (None, None) => return self.undecided.take().map(Some).ok_or_else(|| Error::internal("nothing was tried")),
        };
        match check.advance(budget)? {
            Some(conclusion @ Conclusion { finding: Finding::Inconclusive(_), .. }) => {
                self.spent += check.work();
                if let (None, Some(index)) = (self.pair.take(), behind) {
                    self.others.remove(index);
                }
                self.set_aside(conclusion);
                Ok(None)
            }
            decided => Ok(decided),
        }
    }
}
