//! The constants of the top level, which are computed once and used in every frame.

use super::{Fallible, Run, Stop};
use crate::script::frames::{Aspects, Spot};
use crate::script::stop::top_level_state;
use crate::script::syntax::{Expr, NameId};
use crate::script::value::{Reads, Value};

/// To use a constant is to read all that its expression would read in that place.
#[derive(Clone)]
pub(crate) struct Constant {
    value: Value,
    reads: Reads,
    /// What computing it read of the frame, as when a fixed point became a target.
    aspects: Aspects,
}

impl Run<'_> {
    pub(super) fn global(&mut self, id: NameId, at: Spot) -> Fallible<Value> {
        self.step(at)?;
        let name = &self.program[id];
        match &self.constants[id.0] {
            #[cfg(test)]
            Some(constant) if self.lacks_the_fixes() => Ok(constant.value.clone()),
            Some(constant) => {
                self.watch.read(constant.aspects);
                if self.watch.is_blind() {
                    constant.reads.allow_blind()?;
                }
                Ok(constant.value.clone())
            }
            None if !name.functions.is_empty() => Ok(Value::function_named(name.text.clone())),
            None => Err(self.unknown_variable(&name.text)),
        }
    }

    /// In tests, a script with this function brings back two false proofs, which the cross-examination must catch.
    #[cfg(test)]
    pub(in crate::script) fn lacks_the_fixes(&self) -> bool {
        self.program.functions.iter().any(|function| function.name == "without_the_fixes")
    }

    pub(super) fn define(&mut self, name: NameId, value: &Expr, at: Spot) -> Fallible<Value> {
        self.watch.reading = Default::default();
        let value = self.eval(value)?;
        self.step(at)?;
        // A closure could carry state from one activation to the next.
        if value.holds_function() {
            return Err(Stop::Mistake(top_level_state(&self.program[name].text)));
        }
        let (reads, aspects) = (value.reads(), self.watch.reading.aspects);
        self.constants.to_mut()[name.0] = Some(Constant { value, reads, aspects });
        Ok(Value::Unit)
    }
}
