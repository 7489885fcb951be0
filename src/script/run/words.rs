//! The seam between the evaluator and the library: the evaluator says what a word is, and is given the list of them.

use super::{Fallible, Run, Value};
use crate::script::syntax::{Name, Program};
use crate::script::value::{Kind, Reads};

/// The words that one program can call.
pub(crate) struct Vocabulary {
    pub(super) all: Vec<&'static Builtin>,
    /// For each name in the program.
    pub(super) meanings: Vec<Meaning>,
}

pub(super) struct Meaning {
    pub builtins: Vec<&'static Builtin>,
    /// Whether a call of this name may change its first argument.
    pub may_change: bool,
}

impl Vocabulary {
    pub fn new(all: Vec<&'static Builtin>, program: &Program) -> Self {
        let meaning = |name: &Name| {
            let builtins: Vec<_> = all.iter().copied().filter(|builtin| builtin.name == &*name.text).collect();
            let may_change = name.is_key
                || builtins.iter().any(|builtin| builtin.effect != Effect::Gives)
                || name.functions.iter().any(|&id| program[id].uses_this)
                || (builtins.is_empty() && name.functions.is_empty());
            Meaning { builtins, may_change }
        };
        Self { meanings: program.names.iter().map(meaning).collect(), all }
    }
}

type Body = fn(&mut Run<'_>, &mut [Value]) -> Fallible<Value>;

/// `f(a, b)` and `a.f(b)` are the same call, and so are `f(a)` and `a.f` if it changes nothing.
pub(crate) struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [Kind],
    /// The fewest and the most arguments.
    pub counts: (usize, usize),
    pub effect: Effect,
    reads: Reads,
    body: Body,
}

/// What a function does to its first argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Leaves it as it is, and gives something.
    Gives,
    /// Changes it, and gives nothing.
    Changes,
    /// Changes it, and gives something.
    Takes,
    /// Runs code, which may change it.
    Lends,
}

pub const fn gives(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { name, parameters, counts: (parameters.len(), parameters.len()), effect: Effect::Gives, reads, body }
}

pub const fn changes(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Changes, ..gives(name, parameters, reads, body) }
}

pub const fn takes(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Takes, ..gives(name, parameters, reads, body) }
}

pub const fn lends(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Lends, ..gives(name, parameters, reads, body) }
}

impl Builtin {
    /// The last `count` parameters can be left out.
    pub const fn optional(mut self, count: usize) -> Self {
        self.counts.0 -= count;
        self
    }

    /// Any further arguments can follow.
    pub const fn variadic(mut self) -> Self {
        self.counts.1 = usize::MAX;
        self
    }

    #[inline]
    pub fn fits(&self, arguments: &[Value]) -> bool {
        (self.counts.0..=self.counts.1).contains(&arguments.len())
            && self.parameters.iter().zip(arguments).all(|(kind, argument)| kind.admits(argument))
    }

    #[inline]
    pub fn call(&self, run: &mut Run<'_>, arguments: &mut [Value]) -> Fallible<Value> {
        if run.watch.is_blind() { self.call_blind(run, arguments) } else { (self.body)(run, arguments) }
    }

    /// The result is checked too, so that no geometry gets in by a word that declares too little.
    #[cold]
    fn call_blind(&self, run: &mut Run<'_>, arguments: &mut [Value]) -> Fallible<Value> {
        self.reads.allow_blind()?;
        let result = (self.body)(run, arguments)?;
        #[cfg(test)]
        if run.lacks_the_fixes() {
            return Ok(result);
        }
        result.reads().allow_blind()?;
        Ok(result)
    }

    pub fn calls_back(&self) -> bool {
        self.parameters.contains(&Kind::Function) || self.name == "index_of"
    }
}
