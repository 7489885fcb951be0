//! Variables, and changes to them and their parts.

use std::mem::take;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Run, Spot};
use crate::script::stop::{Fallible, MAX_CAPTURED_ITEMS, Stop};
use crate::script::syntax::{Expr, FunctionId, NameId, Node, Slot};
use crate::script::value::{Callee, Closure, List, Operator, Size, Value, parts};

pub(super) enum Variable {
    Own(Value),
    /// The position of its cell.
    Captured(usize),
}

/// Where a change goes.
pub(super) struct Target {
    root: Root,
    path: SmallVec<[Key; 1]>,
}

enum Root {
    Local(Slot),
    This,
    Constant(NameId, Value),
    Temporary(Value),
}

enum Key {
    Field(NameId, bool),
    Index(Value, bool),
}

/// Whether a change will be seen afterwards.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keeping {
    Kept,
    /// The value is a result, or a part of a view, a point or a figure.
    Lost,
    Constant(NameId),
}

type Change<'c, 'a> = &'c mut dyn FnMut(&mut Run<'a>, &mut Value, Keeping) -> Fallible<Value>;

impl<'a> Run<'a> {
    #[inline]
    pub(super) fn local(&self, slot: Slot) -> &Value {
        match &self.variables[self.base + slot.0] {
            Variable::Own(value) => value,
            Variable::Captured(cell) => &self.cells[*cell],
        }
    }

    /// Starts a new variable, which no closure shares yet.
    #[inline]
    pub(super) fn bind(&mut self, slot: Slot, value: Value) {
        self.variables[self.base + slot.0] = Variable::Own(value);
    }

    pub(super) fn this(&mut self) -> Fallible<&mut Value> {
        let unbound = || Stop::mistake("`this` has no value here", "call the function as a method, as in `x.name()`");
        self.this.as_mut().ok_or_else(unbound)
    }

    fn store_in_cell(&mut self, cell: usize, value: Value) -> Fallible<()> {
        self.items_in_cells = self.items_in_cells + Size::of(&value).items - Size::of(&self.cells[cell]).items;
        self.cells[cell] = value;
        if self.items_in_cells + self.cells.len() > MAX_CAPTURED_ITEMS {
            let fix = "look for a loop that keeps making closures";
            return Err(Stop::limit("what closures have captured", MAX_CAPTURED_ITEMS, "items", fix));
        }
        Ok(())
    }

    pub(super) fn close_over(&mut self, function: FunctionId) -> Fallible<Value> {
        let mut cells = SmallVec::new();
        for capture in &self.program[function].captures {
            let variable = &mut self.variables[self.base + capture.outer.0];
            cells.push(match variable {
                Variable::Captured(cell) => *cell,
                Variable::Own(value) => {
                    let (value, cell) = (take(value), self.cells.len());
                    *variable = Variable::Captured(cell);
                    self.cells.push(Value::Unit);
                    self.store_in_cell(cell, value)?;
                    cell
                }
            });
        }
        let captured = cells.iter().map(|&cell: &usize| Size { items: 0, ..Size::of(&self.cells[cell]) });
        let size = Size::holding(captured, &mut self.watch)?;
        Ok(Value::Function(Arc::new(Closure { callee: Callee::Anonymous(function, cells), curried: Vec::new(), size })))
    }

    pub(super) fn target(&mut self, expr: &Expr) -> Fallible<Target> {
        let root = match &expr.node {
            Node::Local(slot) => Root::Local(*slot),
            Node::This => Root::This,
            Node::Global(name) | Node::LocalConstant(_, name) => Root::Constant(*name, self.eval(expr)?),
            Node::Field(field) => {
                let mut target = self.target(&field.of)?;
                target.path.push(Key::Field(field.name, field.is_optional));
                return Ok(target);
            }
            Node::Index(subscript) => {
                let mut target = self.target(&subscript.of)?;
                target.path.push(Key::Index(self.eval(&subscript.index)?, subscript.is_optional));
                return Ok(target);
            }
            _ => Root::Temporary(self.eval(expr)?),
        };
        Ok(Target { root, path: SmallVec::new() })
    }

    /// Lets `change` work on the target in place. `may_add` lets the last key of a map be new.
    pub(super) fn change(&mut self, target: Target, may_add: bool, change: Change<'_, 'a>) -> Fallible<Value> {
        let mut descend = |run: &mut Self, value: &mut Value, keeping| {
            run.change_part(value, &target.path, keeping, may_add, &mut *change)
        };
        match target.root {
            Root::Temporary(mut value) => descend(self, &mut value, Keeping::Lost),
            Root::Constant(name, mut value) => descend(self, &mut value, Keeping::Constant(name)),
            Root::This => {
                let (mut value, keeping) = (take(self.this()?), self.this_keeping);
                let outcome = descend(self, &mut value, keeping);
                self.this = Some(value);
                outcome
            }
            Root::Local(slot) => match &mut self.variables[self.base + slot.0] {
                Variable::Own(value) => {
                    let mut value = take(value);
                    let outcome = descend(self, &mut value, Keeping::Kept);
                    self.bind(slot, value);
                    outcome
                }
                // A closure that runs meanwhile still sees the old value.
                &mut Variable::Captured(cell) => {
                    let mut value = self.cells[cell].clone();
                    self.watch.spend(Size::of(&value).items / 32)?;
                    let outcome = descend(self, &mut value, Keeping::Kept);
                    self.store_in_cell(cell, value).and(outcome)
                }
            },
        }
    }

    fn change_part(
        &mut self,
        whole: &mut Value,
        path: &[Key],
        keeping: Keeping,
        may_add: bool,
        change: Change<'_, 'a>,
    ) -> Fallible<Value> {
        let Some((key, rest)) = path.split_first() else { return change(self, whole, keeping) };
        match (&*whole, key) {
            (Value::Unit, Key::Field(_, true) | Key::Index(_, true)) => Ok(Value::Unit),
            (Value::List(list), Key::Index(index @ Value::Number(_), _)) => {
                let offset = List::offset_or_fail(list.unordered().len(), index.whole(&mut self.watch)?)?;
                let mut part = whole.edit_list(&mut self.watch, |items| take(&mut items[offset]))?;
                let outcome = self.change_part(&mut part, rest, keeping, may_add, change);
                whole.edit_list(&mut self.watch, |items| items[offset] = part).and(outcome)
            }
            (Value::Map(map), _) => {
                let key = match key {
                    Key::Field(name, _) => self.program[*name].text.clone(),
                    Key::Index(index, _) => index.text(&mut self.watch)?.clone(),
                };
                if matches!(rest.first(), Some(Key::Field(_, true) | Key::Index(_, true)))
                    && !map.entries().contains_key(&key)
                {
                    return Ok(Value::Unit);
                }
                if !(may_add && rest.is_empty()) {
                    parts::entry(map, &key)?;
                }
                let mut part = whole.edit_map(&mut self.watch, |entries| entries.remove(&key))?.unwrap_or_default();
                let outcome = self.change_part(&mut part, rest, keeping, may_add, change);
                whole.edit_map(&mut self.watch, |entries| entries.insert(key, part)).and(outcome)
            }
            (Value::Text(_), Key::Index(index @ Value::Number(_), _)) if may_add && rest.is_empty() => {
                let mut part = parts::item(whole, index, &mut self.watch)?;
                change(self, &mut part, keeping)?;
                parts::set_character(whole, index, &part, &mut self.watch)
            }
            _ => {
                let mut part = match key {
                    Key::Field(name, _) => self.field(whole.clone(), *name)?,
                    Key::Index(index, _) => parts::item(whole, index, &mut self.watch)?,
                };
                self.change_part(&mut part, rest, Keeping::Lost, may_add, change)
            }
        }
    }

    pub(super) fn assign(
        &mut self,
        operator: Option<Operator>,
        target: &Expr,
        value: &Expr,
        at: Spot,
    ) -> Fallible<Value> {
        let mut value = self.eval(value)?;
        let target = self.target(target)?;
        self.step(at)?;
        self.change(target, operator.is_none(), &mut |run, old, keeping| {
            run.require_kept(keeping, "the assignment")?;
            match operator {
                None => *old = take(&mut value),
                Some(operator) => operator.assign(old, take(&mut value), &mut run.watch)?,
            }
            Ok(Value::Unit)
        })
    }

    pub(super) fn require_kept(&self, keeping: Keeping, what: &str) -> Fallible<()> {
        match keeping {
            Keeping::Kept => Ok(()),
            Keeping::Lost => Err(Stop::mistake(
                format!("{what} changes a copy, which is then lost"),
                "keep a list in a variable first, as in `let list = view.others;`, and make a new point with `point(x, y)`",
            )),
            Keeping::Constant(name) => Err(Stop::mistake(
                format!("{what} changes `{}`, which is a constant", self.program[name].text),
                "copy it into a variable with `let`; robots remember nothing",
            )),
        }
    }
}
