//! The evaluator.

mod calls;
mod constants;
mod control;
mod parts;
mod places;
mod refused;
mod words;

use std::borrow::Cow;

use super::coverage::{Footprint, Lack, Taken};
use super::frames::Spot;
use super::stop::{Fallible, Stop};
use super::syntax::{Expr, FunctionId, Node, Program};
use super::tracked::Watch;
use super::value::{List, Map, Shown, Value, negated};
pub(super) use constants::Constant;
use parts::MissingKey;
use places::{Keeping, Variable};
#[cfg(test)]
pub(super) use refused::instead_of;
pub(super) use words::{Builtin, Effect, Vocabulary, changes, gives, lends, takes};

/// With less stack than this left, evaluation moves to a new one. It covers a walk over any value.
const STACK_RESERVE: usize = 128 << 10;
const STACK_GROWTH: usize = 1 << 20;

/// One call from the checker. Nothing in it outlives the call.
pub(crate) struct Run<'a> {
    pub program: &'a Program,
    vocabulary: &'a Vocabulary,
    pub watch: Watch,
    pub footprint: Footprint,
    constants: Cow<'a, [Option<Constant>]>,
    /// The variables of every call in progress. Those of the innermost start at `base`.
    variables: Vec<Variable>,
    base: usize,
    /// The variables that closures have captured. Closures hold positions, so no value holds itself.
    cells: Vec<Value>,
    items_in_cells: usize,
    this: Option<Value>,
    /// Whether `this` may be changed, and likewise the first argument of the call that is being made.
    this_keeping: Keeping,
    receiver_keeping: Keeping,
    depth: usize,
    /// The value of the `break`, `return`, `throw` or `exit` in flight.
    pub carried: Value,
    /// The last statement begun in the innermost call.
    statement: Spot,
}

impl<'a> Run<'a> {
    pub fn new(program: &'a Program, vocabulary: &'a Vocabulary, constants: &'a [Option<Constant>]) -> Self {
        Self {
            program,
            vocabulary,
            watch: Watch::default(),
            footprint: Footprint { taken: Taken::none(program), ..Footprint::default() },
            constants: Cow::Borrowed(constants),
            variables: Vec::with_capacity(12),
            base: 0,
            cells: Vec::new(),
            items_in_cells: 0,
            this: None,
            this_keeping: Keeping::Kept,
            receiver_keeping: Keeping::Kept,
            depth: 0,
            carried: Value::Unit,
            statement: Spot::default(),
        }
    }

    /// Runs a function, and leaves the watch at the statement that gave its value.
    pub fn enter(&mut self, function: FunctionId, arguments: impl IntoIterator<Item = Value>) -> Fallible<Value> {
        match self.run_function(function, &[], arguments) {
            Err(Stop::Exit) => Ok(std::mem::take(&mut self.carried)),
            outcome => outcome.inspect(|_| self.watch.at = self.statement),
        }
    }

    pub fn into_constants(self) -> Vec<Option<Constant>> {
        self.constants.into_owned()
    }

    /// The message of a `throw` that nothing caught.
    pub fn thrown(&self) -> String {
        let text = Shown::of([&self.carried]).map(|shown| shown.text).unwrap_or_default();
        if text.is_empty() { "the script throws".into() } else { text }
    }

    pub fn note_lack(&mut self, lack: Lack) {
        if self.footprint.lacks.iter().all(|(known, _)| *known != lack) {
            self.footprint.lacks.push((lack, self.watch.at.line));
        }
    }

    /// Moves the watch to an operation, and counts it.
    #[inline]
    fn step(&mut self, at: Spot) -> Fallible<()> {
        self.watch.at = at;
        self.watch.spend(1)
    }

    #[inline]
    fn eval(&mut self, expr: &Expr) -> Fallible<Value> {
        match &expr.node {
            Node::Literal(value) => Ok(value.clone()),
            Node::Local(slot) | Node::LocalConstant(slot, _) => Ok(self.local(*slot).clone()),
            _ => self.on_enough_stack(|run| run.eval_node(expr)),
        }
    }

    #[inline(never)]
    fn on_enough_stack(&mut self, eval: impl FnOnce(&mut Self) -> Fallible<Value>) -> Fallible<Value> {
        stacker::maybe_grow(STACK_RESERVE, STACK_GROWTH, || eval(self))
    }

    fn condition(&mut self, expr: &Expr) -> Fallible<bool> {
        let value = self.eval(expr)?;
        self.watch.at = expr.at;
        value.truth()
    }

    fn eval_node(&mut self, expr: &Expr) -> Fallible<Value> {
        let at = expr.at;
        match &expr.node {
            Node::Literal(_) | Node::Local(_) | Node::LocalConstant(..) => self.eval(expr),
            Node::Global(name) => self.global(*name, at),
            Node::This => self.step(at).and_then(|()| self.this().cloned()),
            Node::List(items) => {
                let items = items.iter().map(|item| self.eval(item)).collect::<Fallible<_>>()?;
                self.step(at)?;
                List::value(items, &mut self.watch)
            }
            Node::Map(entries) => {
                let entries = entries.iter().map(|(key, item)| Ok((key.clone(), self.eval(item)?)));
                let entries = entries.collect::<Fallible<_>>()?;
                self.step(at)?;
                Map::value(entries, &mut self.watch)
            }
            Node::Interpolation(parts) => {
                let parts = parts.iter().map(|part| self.eval(part)).collect::<Fallible<Vec<_>>>()?;
                self.step(at)?;
                Shown::of(&parts)?.into_value(&mut self.watch)
            }
            Node::Closure(function) => self.step(at).and_then(|()| self.close_over(*function)),
            Node::Field(field) => self.eval_field(field, at, MissingKey::Fails),
            Node::Index(subscript) => self.eval_subscript(subscript, at, MissingKey::Fails),
            Node::Call(call) => self.call(call, at),
            Node::Not(operand) => Ok((!self.condition(operand)?).into()),
            Node::Negate(operand) => {
                let operand = self.eval(operand)?;
                self.step(at)?;
                negated(&operand, &mut self.watch)
            }
            Node::Binary(operator, operands) => {
                let (left, right) = (self.eval(&operands[0])?, self.eval(&operands[1])?);
                self.step(at)?;
                operator.apply(&left, &right, &mut self.watch)
            }
            Node::And(operands) => Ok((self.condition(&operands[0])? && self.condition(&operands[1])?).into()),
            Node::Or(operands) => Ok((self.condition(&operands[0])? || self.condition(&operands[1])?).into()),
            Node::Coalesce(operands) => self.coalesce(operands, MissingKey::Fails),
            Node::Block(statements) => self.block(statements),
            Node::Branch(branch, body) => {
                self.footprint.taken.add(*branch);
                self.statement = at;
                self.eval(body)
            }
            Node::Let(slot, value) => {
                let value = self.eval(value)?;
                self.bind(*slot, value);
                Ok(Value::Unit)
            }
            Node::Constant(name, value) => self.define(*name, value, at),
            Node::Assign(operator, sides) => self.assign(*operator, &sides[0], &sides[1], at),
            Node::If(parts) => {
                let arm = if self.condition(&parts[0])? { &parts[1] } else { &parts[2] };
                self.eval(arm)
            }
            Node::Switch(subject, arms) => self.switch(subject, arms, at),
            Node::While(body) => self.while_loop(body, at),
            Node::For(body) => self.for_loop(body, at),
            Node::Try(body) => self.try_catch(body),
            Node::Jump(jump, value) => self.jump(*jump, value, at),
        }
    }
}
