//! Right proofs pass their examination, and wrong ones do not.

mod false_proofs;
mod right_proofs;

use serde_json::Value;

use super::{Examination, Mapping};
use crate::Problem;
use crate::budget::{Budget, Halt, Method, Options};
use crate::error::Result;
use crate::geometry::Order;
use crate::methods::{Approach, Conclusion, Portfolio};
use crate::model::{Configuration, Model, Moment, Property};
use crate::search::explore::Explorer;
use crate::search::space::{Exit, Rules, Space, StateFacts, Taken, Transition, Visitor};

fn problem(keys: &Value) -> Problem {
    Problem::from_json(&keys.to_string()).unwrap()
}

fn unlimited() -> Budget {
    Budget::new(&Options::default())
}

fn proof(model: &Model, property: &Property, budget: &Budget) -> Result<Conclusion> {
    let approach = Approach { method: Some(Method::Proof), is_brief: true };
    Portfolio::new(model, property, approach, budget).run(budget)
}

/// Whether a faulty space lacks this transition from this state.
pub type Lacks = Box<dyn Fn(&[u64], &Transition<'_>) -> bool + Send + Sync>;

struct Lacking(Box<dyn Space>, Lacks);

impl Space for Lacking {
    fn rules(&self) -> &Rules {
        self.0.rules()
    }

    fn key_words(&self) -> usize {
        self.0.key_words()
    }

    fn locate(&self, start: Configuration, key: &mut Vec<u64>, budget: &Budget) -> Result<Order, Halt> {
        self.0.locate(start, key, budget)
    }

    fn transitions(&self, state: &[u64], budget: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit> {
        self.0.transitions(state, budget, &mut |taken| if self.1(state, taken) { Ok(()) } else { visit(taken) })
    }

    fn lift(&self, state: &[u64], ordinal: u32, real: &Moment, budget: &Budget) -> Result<Taken, Halt> {
        self.0.lift(state, ordinal, real, budget)
    }

    fn example(&self, state: &[u64]) -> Moment {
        self.0.example(state)
    }
}

/// The mismatch, if any, that an examination with so many `times` its usual work finds in a space that lacks some
/// transitions.
pub fn mismatch_without(space: Box<dyn Space>, lacks: Lacks, mapping: &impl Mapping, times: u64) -> Option<String> {
    let (mut explorer, budget) = (Explorer::with_space(Box::new(Lacking(space, lacks))), unlimited());
    while !explorer.is_exhausted() {
        explorer.advance(&budget).unwrap();
    }
    let mut examination = Examination::of(&explorer);
    examination.hearing.allowance *= times;
    examination.run(mapping, &budget).err().map(|halt| halt.into_limit().unwrap_err().to_string())
}
