//! Reading `of.name` and `of[index]`.
//!
//! A key that a map lacks is an error, so that a misspelt one shows. Before `??`, `?.` or `?[` the script
//! says that it may be missing, and it is then `()`, as in Rhai.

use super::{Fallible, Run, Spot};
use crate::script::syntax::{Expr, Field, Node, Subscript};
use crate::script::value::{Value, parts};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MissingKey {
    Fails,
    IsNothing,
}

impl Run<'_> {
    #[inline]
    pub(super) fn eval_whole(&mut self, of: &Expr, is_optional: bool) -> Fallible<Value> {
        if is_optional { self.eval_if_present(of) } else { self.eval(of) }
    }

    fn eval_if_present(&mut self, expr: &Expr) -> Fallible<Value> {
        self.on_enough_stack(|run| match &expr.node {
            Node::Field(field) => run.eval_field(field, expr.at, MissingKey::IsNothing),
            Node::Index(subscript) => run.eval_subscript(subscript, expr.at, MissingKey::IsNothing),
            // `a ?? b ?? c` groups to the left, so `b` is before a `??` too.
            Node::Coalesce(operands) => run.coalesce(operands, MissingKey::IsNothing),
            _ => run.eval(expr),
        })
    }

    pub(super) fn coalesce(&mut self, [first, second]: &[Expr; 2], missing: MissingKey) -> Fallible<Value> {
        match self.eval_if_present(first)? {
            Value::Unit => self.eval_whole(second, missing == MissingKey::IsNothing),
            value => Ok(value),
        }
    }

    pub(super) fn eval_field(&mut self, field: &Field, at: Spot, missing: MissingKey) -> Fallible<Value> {
        let of = self.eval_whole(&field.of, field.is_optional)?;
        self.step(at)?;
        match &of {
            Value::Unit if field.is_optional => Ok(Value::Unit),
            Value::Map(map) if missing == MissingKey::IsNothing => {
                Ok(map.entries().get(&self.program[field.name].text).cloned().unwrap_or_default())
            }
            _ => self.field(of, field.name),
        }
    }

    pub(super) fn eval_subscript(&mut self, subscript: &Subscript, at: Spot, missing: MissingKey) -> Fallible<Value> {
        let of = self.eval_whole(&subscript.of, subscript.is_optional)?;
        if subscript.is_optional && matches!(of, Value::Unit) {
            return Ok(Value::Unit);
        }
        let index = self.eval(&subscript.index)?;
        self.step(at)?;
        match &of {
            Value::Map(map) if missing == MissingKey::IsNothing => {
                Ok(map.entries().get(index.text(&mut self.watch)?).cloned().unwrap_or_default())
            }
            _ => parts::item(&of, &index, &mut self.watch),
        }
    }
}
