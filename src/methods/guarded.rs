//! Keeps the budget in force around a check, so that whatever a limit cuts short ends as `inconclusive`.

use super::grid::GridCheck;
use super::plane::PlaneCheck;
use super::{Approach, Check, Conclusion, Effort, Finding, Scope};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Model, Property};

/// The check of a grid or of the plane. Setting it up takes arithmetic too, so that waits for its first turn.
pub struct Guarded {
    pub model: Model,
    property: Property,
    approach: Approach,
    check: Option<Box<dyn Check>>,
}

impl Guarded {
    pub fn new(model: Model, property: &Property, approach: Approach) -> Self {
        Self { model, property: property.clone(), approach, check: None }
    }
}

impl Check for Guarded {
    fn work(&self) -> u64 {
        self.check.as_ref().map_or(0, |check| check.work())
    }

    fn advance(&mut self, budget: &Budget) -> Result<Option<Conclusion>> {
        let Self { model, property, approach, check } = self;
        let set_up = || -> Box<dyn Check> {
            match model.in_plane {
                true => Box::new(PlaneCheck::new(model, property, *approach)),
                false => Box::new(GridCheck::new(model, property, *approach)),
            }
        };
        // Searches stop at the limit by themselves. The grace after it is for confirming what they found.
        budget.for_last_look().enforce(|| check.get_or_insert_with(set_up).advance(budget)).or_else(|error| {
            let limit = error.limit().ok_or(error)?;
            Ok(Some(Conclusion::new(Finding::Inconclusive(limit), Effort::none(Scope::Exact))))
        })
    }
}
