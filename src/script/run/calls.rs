//! Calls of the script's functions, of closures and of the library.

use std::mem::{replace, take};

use smallvec::SmallVec;

use super::places::{Keeping, Variable};
use super::{Effect, Run, Spot};
use crate::script::stop::{Fallible, Jump, MAX_CALL_DEPTH, Stop};
use crate::script::syntax::{Call, FunctionId, Name, NameId};
use crate::script::value::{Callee, Value, parts};

type Arguments = SmallVec<[Value; 3]>;

impl<'a> Run<'a> {
    pub(super) fn run_function(
        &mut self,
        id: FunctionId,
        cells: &[usize],
        arguments: impl IntoIterator<Item = Value>,
    ) -> Fallible<Value> {
        let function = &self.program[id];
        if self.depth >= MAX_CALL_DEPTH {
            return Err(Stop::limit(
                "the script",
                MAX_CALL_DEPTH,
                "nested calls",
                "look for a recursion that never ends",
            ));
        }
        self.watch.spend(1 + function.slots / 16)?;
        self.footprint.taken.add(function.entry);
        let caller = replace(&mut self.base, self.variables.len());
        self.variables.extend(arguments.into_iter().map(Variable::Own));
        self.variables.resize_with(self.base + function.slots, || Variable::Own(Value::Unit));
        for (capture, &cell) in function.captures.iter().zip(cells) {
            self.variables[self.base + capture.inner.0] = Variable::Captured(cell);
        }
        (self.depth, self.statement) = (self.depth + 1, function.at);
        let outcome = self.eval(&function.body);
        self.variables.truncate(self.base);
        (self.depth, self.base) = (self.depth - 1, caller);
        match outcome {
            Err(Stop::Jump(Jump::Return)) => Ok(take(&mut self.carried)),
            outcome => outcome,
        }
    }

    /// Runs a function for a caller inside the script. The function may change `this`.
    fn call_function(
        &mut self,
        id: FunctionId,
        cells: &[usize],
        mut this: Option<&mut Value>,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Fallible<Value> {
        let (at, statement) = (self.watch.at, self.statement);
        let outer = replace(&mut self.this, this.as_deref_mut().map(take));
        // A function may change a temporary that it was called on, and return it.
        let keeping = if self.receiver_keeping == Keeping::Lost { Keeping::Kept } else { self.receiver_keeping };
        let outer_keeping = replace(&mut self.this_keeping, keeping);
        let receiver_keeping = replace(&mut self.receiver_keeping, Keeping::Kept);
        let outcome = self.run_function(id, cells, arguments);
        (self.this_keeping, self.receiver_keeping) = (outer_keeping, receiver_keeping);
        if let (Some(changed), Some(this)) = (replace(&mut self.this, outer), this) {
            *this = changed;
        }
        self.statement = statement;
        outcome.inspect(|_| self.watch.at = at)
    }

    pub(super) fn call(&mut self, call: &Call, at: Spot) -> Fallible<Value> {
        let (name, meaning) = (&self.program[call.name], &self.vocabulary.meanings[call.name.0]);
        let mut arguments = Arguments::new();
        let may_change = meaning.may_change && (call.is_method || name.functions.is_empty());
        let Some((receiver, others)) = call.arguments.split_first().filter(|_| may_change) else {
            for argument in &call.arguments {
                arguments.push(self.eval_whole(argument, call.is_optional && arguments.is_empty())?);
                if call.is_optional && matches!(arguments[0], Value::Unit) {
                    return Ok(Value::Unit);
                }
            }
            self.step(at)?;
            return self.dispatch(call, &mut arguments, Keeping::Lost);
        };
        let target = self.target(receiver)?;
        arguments.push(Value::Unit);
        for argument in others {
            arguments.push(self.eval(argument)?);
        }
        self.step(at)?;
        self.change(target, false, &mut |run, receiver, keeping| {
            if call.is_optional && matches!(receiver, Value::Unit) {
                return Ok(Value::Unit);
            }
            arguments[0] = take(receiver);
            run.receiver_keeping = keeping;
            let outcome = run.dispatch(call, &mut arguments, keeping);
            run.receiver_keeping = Keeping::Kept;
            *receiver = take(&mut arguments[0]);
            outcome
        })
    }

    /// Leaves the first argument in place, changed if the callee changes it.
    fn dispatch(&mut self, call: &Call, arguments: &mut [Value], keeping: Keeping) -> Fallible<Value> {
        let name = &self.program[call.name];
        if let (true, [this, others @ ..]) = (call.is_method, &mut *arguments) {
            if let Value::Map(map) = this
                && let Some(function @ Value::Function(_)) = map.entries().get(&name.text).cloned()
            {
                return self.call_value(&function, Some(this), others.iter().cloned().collect());
            }
            if let Some(id) = self.overload(name, Some(this), others.len()) {
                return self.call_function(id, &[], Some(this), others.iter().cloned());
            }
        } else if let Some(id) = self.overload(name, None, arguments.len()) {
            return self.call_function(id, &[], None, arguments.iter().cloned());
        }
        let builtins = &self.vocabulary.meanings[call.name.0].builtins;
        let Some(builtin) = builtins.iter().find(|builtin| builtin.fits(arguments)) else {
            return Err(self.unknown_call(&name.text, arguments, call.is_method));
        };
        if let (Effect::Changes, Keeping::Lost) | (Effect::Changes | Effect::Takes, Keeping::Constant(_)) =
            (builtin.effect, keeping)
        {
            self.require_kept(keeping, &format!("`{}`", builtin.name))?;
        }
        builtin.call(self, arguments)
    }

    #[inline]
    fn overload(&mut self, name: &Name, this: Option<&Value>, arguments: usize) -> Option<FunctionId> {
        name.functions.iter().copied().find(|&id| {
            let function = &self.program[id];
            let fits = |kind: &String| this.is_some_and(|this| this.type_name(&mut self.watch) == kind);
            function.parameters == arguments && function.receiver.as_ref().is_none_or(fits)
        })
    }

    /// `of.name`: an entry of a map, or a function of the library that takes nothing more.
    pub(super) fn field(&mut self, of: Value, name: NameId) -> Fallible<Value> {
        let (builtins, name, mut arguments) = (&self.vocabulary.meanings[name.0].builtins, &self.program[name], [of]);
        if let Value::Map(map) = &arguments[0] {
            return parts::entry(map, &name.text).cloned();
        }
        match builtins.iter().find(|builtin| builtin.effect == Effect::Gives && builtin.fits(&arguments)) {
            Some(builtin) => builtin.call(self, &mut arguments),
            None => Err(self.unknown_field(&name.text, &arguments[0])),
        }
    }

    fn name(&self, text: &str) -> Option<&'a Name> {
        self.program.name_ids.get(text).map(|&id| &self.program[id])
    }

    pub fn is_defined(&mut self, text: &str, parameters: usize) -> bool {
        self.name(text).is_some_and(|name| self.overload(name, None, parameters).is_some())
    }

    /// Calls a closure, or a function by its name.
    pub fn call_value(
        &mut self,
        function: &Value,
        this: Option<&mut Value>,
        mut arguments: Arguments,
    ) -> Fallible<Value> {
        if let Value::Text(name) = function {
            let function = Value::function_named(name.read(&mut self.watch)?.clone());
            return self.call_value(&function, this, arguments);
        }
        let closure = function.closure()?;
        if !closure.curried.is_empty() {
            arguments.insert_many(0, closure.curried.iter().cloned());
        }
        match &closure.callee {
            Callee::Anonymous(id, cells) if self.program[*id].parameters == arguments.len() => {
                self.call_function(*id, cells, this, arguments)
            }
            Callee::Anonymous(id, _) => {
                let (taken, given) = (crate::text::counted(self.program[*id].parameters, "parameter"), arguments.len());
                Err(Stop::mistake(
                    format!("the closure has {taken}, but gets {given}"),
                    "give it one for each argument",
                ))
            }
            Callee::Named(text) => {
                let scripted = self.name(text).and_then(|name| self.overload(name, this.as_deref(), arguments.len()));
                if let Some(id) = scripted {
                    return self.call_function(id, &[], this, arguments);
                }
                // A library function that calls a function by name could otherwise recurse for ever.
                match self.vocabulary.all.iter().find(|builtin| builtin.name == &**text && builtin.fits(&arguments)) {
                    Some(builtin) if !builtin.calls_back() => builtin.call(self, &mut arguments),
                    Some(_) => Err(Stop::mistake(format!("`{text}` cannot be passed by name"), "wrap it in a closure")),
                    None => Err(self.unknown_call(text, &arguments, false)),
                }
            }
        }
    }

    /// Whether the script defines the function with this many parameters, beyond the curried ones.
    pub fn has_parameters(&mut self, function: &Value, count: usize) -> bool {
        match function {
            Value::Function(closure) => match &closure.callee {
                Callee::Anonymous(id, _) => self.program[*id].parameters == count + closure.curried.len(),
                Callee::Named(text) => self.is_defined(text, count + closure.curried.len()),
            },
            _ => function.text(&mut self.watch).is_ok_and(|text| self.is_defined(text, count)),
        }
    }

    /// Calls a function on an item, as Rhai does. After the `leading` arguments it may take the item
    /// and then its index. If it takes neither, the item is `this`.
    pub fn call_on_item(
        &mut self,
        function: &Value,
        leading: Option<Value>,
        item: &Value,
        index: usize,
    ) -> Fallible<Value> {
        let mut arguments: Arguments = leading.into_iter().collect();
        let count = arguments.len();
        if !self.has_parameters(function, count + 1) && self.has_parameters(function, count) {
            return self.call_value(function, Some(&mut item.clone()), arguments);
        }
        arguments.push(item.clone());
        if !self.has_parameters(function, count + 1) && self.has_parameters(function, count + 2) {
            arguments.push(index.into());
        }
        self.call_value(function, None, arguments)
    }
}
