//! Blocks, loops, `switch` and `try`.

use std::mem::take;

use super::{Run, Spot};
use crate::budget::{self, Work};
use crate::script::stop::{Fallible, Jump, Stop};
use crate::script::syntax::{Arm, Expr, For, Try, While};
use crate::script::value::{Kind, Map, Text, Value, clash, misfit};

const ERROR_UNITS: usize = 1024;

impl Run<'_> {
    pub(super) fn block(&mut self, statements: &[Expr]) -> Fallible<Value> {
        let mut value = Value::Unit;
        for statement in statements {
            self.statement = statement.at;
            value = self.eval(statement)?;
        }
        // Statements that only move values count too, or a loop over many could run for long.
        self.watch.spend(statements.len() / 2)?;
        Ok(value)
    }

    pub(super) fn jump(&mut self, jump: Jump, value: &Expr, at: Spot) -> Fallible<Value> {
        self.carried = self.eval(value)?;
        self.watch.at = at;
        Err(Stop::Jump(jump))
    }

    pub(super) fn switch(&mut self, subject: &Expr, arms: &[Arm], at: Spot) -> Fallible<Value> {
        let subject = self.eval(subject)?;
        let patterns = arms.iter().flat_map(|arm| &arm.patterns).map(|pattern| self.eval(pattern));
        let patterns = patterns.collect::<Fallible<Vec<_>>>()?;
        self.step(at)?;
        self.watch.spend(patterns.len() / 16)?;
        if subject.kind() != Kind::Number || patterns.iter().all(|pattern| pattern.kind() != Kind::Range) {
            clash(&subject, &patterns)?;
        }
        let mut patterns = patterns.iter();
        for arm in arms {
            let mut matches = arm.patterns.is_empty();
            self.watch.at = at;
            for pattern in patterns.by_ref().take(arm.patterns.len()) {
                matches = matches
                    || match (pattern, &subject) {
                        (Value::Range(range), Value::Number(number)) => range.contains(number, &mut self.watch)?,
                        _ => subject.is_same_as(pattern, &mut self.watch)?,
                    };
            }
            if matches && arm.guard.as_ref().map_or(Ok(true), |guard| self.condition(guard))? {
                return self.eval(&arm.body);
            }
        }
        Ok(Value::Unit)
    }

    /// One round of a loop. Returns the value of a `break`.
    fn round(&mut self, body: &Expr, at: Spot) -> Fallible<Option<Value>> {
        self.step(at)?;
        match self.eval(body) {
            Ok(_) | Err(Stop::Jump(Jump::Continue)) => Ok(None),
            Err(Stop::Jump(Jump::Break)) => Ok(Some(take(&mut self.carried))),
            Err(stop) => Err(stop),
        }
    }

    pub(super) fn while_loop(&mut self, While { condition, body, tests_first }: &While, at: Spot) -> Fallible<Value> {
        let mut skips_test = !tests_first;
        while take(&mut skips_test) || self.condition(condition)? {
            if let Some(value) = self.round(body, at)? {
                return Ok(value);
            }
        }
        Ok(Value::Unit)
    }

    pub(super) fn for_loop(&mut self, each: &For, at: Spot) -> Fallible<Value> {
        let over = self.eval(&each.over)?;
        self.step(at)?;
        match &over {
            Value::List(list) => {
                let items = list.items(&mut self.watch);
                self.rounds(each, items.iter().cloned(), at)
            }
            Value::Range(range) => self.rounds(each, range.steps().map(Value::from), at),
            Value::Text(text) => {
                let characters = text.read(&mut self.watch)?.chars();
                self.rounds(each, characters.map(|character| Text::literal(&character.to_string())), at)
            }
            _ => Err(misfit(
                &[&over],
                format!("cannot loop over {}", over.kind()),
                "loop over a list, such as `view.locations` or `map.keys()`, or over a range, such as `0..n`",
            )),
        }
    }

    fn rounds(&mut self, each: &For, items: impl Iterator<Item = Value>, at: Spot) -> Fallible<Value> {
        for (index, item) in items.enumerate() {
            if let Value::Number(number) = &item {
                number.admit(&mut self.watch)?;
            }
            self.bind(each.item, item);
            if let Some(counter) = each.counter {
                self.bind(counter, index.into());
            }
            if let Some(value) = self.round(&each.body, at)? {
                return Ok(value);
            }
        }
        Ok(Value::Unit)
    }

    pub(super) fn try_catch(&mut self, Try { body, caught, handler }: &Try) -> Fallible<Value> {
        let stop = match self.eval(body) {
            Err(stop @ (Stop::Jump(Jump::Throw) | Stop::Failure(_))) => stop,
            outcome => return outcome,
        };
        // Making an error takes far longer than an operation.
        if matches!(stop, Stop::Failure(_)) {
            budget::charge(Work::items(ERROR_UNITS + self.program.functions.len())).map_err(Stop::Mistake)?;
        }
        let (at, thrown) = (self.watch.at, take(&mut self.carried));
        if let Some(slot) = *caught {
            let value = match &stop {
                Stop::Failure(error) => {
                    let fields = [("message", Text::literal(error.cause())), ("line", i64::from(at.line).into())];
                    Map::value(fields.map(|(key, value)| (key.into(), value)).into(), &mut self.watch)?
                }
                _ => thrown.clone(),
            };
            self.bind(slot, value);
        }
        match self.eval(handler) {
            // A bare `throw` passes on what was caught.
            Err(Stop::Jump(Jump::Throw)) if self.carried.kind() == Kind::Unit => {
                (self.watch.at, self.carried) = (at, thrown);
                Err(stop)
            }
            outcome => outcome,
        }
    }
}
