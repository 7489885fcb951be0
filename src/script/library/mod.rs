//! Every function that a script can call. A name that is not in these lists does not exist.

mod angle_parts;
mod angles;
mod answers;
mod callbacks;
mod general;
mod geometry;
mod lines;
mod lists;
mod maps;
mod numbers;
mod operators;
mod refused;
mod scenes;
mod symmetry;
mod texts;

pub(super) use answers::decision;
pub(super) use lists::item;
pub(super) use maps::entry;
#[cfg(test)]
pub(super) use operators::SYMBOLS;
pub(super) use operators::{Operator, negated};
#[cfg(test)]
pub(super) use refused::instead_of;
pub(super) use refused::{unknown_call, unknown_field, unknown_variable};
pub(super) use texts::set_character;

use super::run::Run;
use super::stop::Fallible;
use super::value::{Kind, Reads, Value};

type Body = fn(&mut Run<'_>, &mut [Value]) -> Fallible<Value>;

/// `f(a, b)` and `a.f(b)` are the same call, and so are `f(a)` and `a.f` if it changes nothing.
pub(crate) struct Builtin {
    pub name: &'static str,
    pub(super) parameters: &'static [Kind],
    /// The fewest and the most arguments.
    pub(super) counts: (usize, usize),
    pub(super) effect: Effect,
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

const fn gives(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { name, parameters, counts: (parameters.len(), parameters.len()), effect: Effect::Gives, reads, body }
}

const fn changes(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Changes, ..gives(name, parameters, reads, body) }
}

const fn takes(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Takes, ..gives(name, parameters, reads, body) }
}

const fn lends(name: &'static str, parameters: &'static [Kind], reads: Reads, body: Body) -> Builtin {
    Builtin { effect: Effect::Lends, ..gives(name, parameters, reads, body) }
}

impl Builtin {
    /// The last `count` parameters can be left out.
    const fn optional(mut self, count: usize) -> Self {
        self.counts.0 -= count;
        self
    }

    /// Any further arguments can follow.
    const fn variadic(mut self) -> Self {
        self.counts.1 = usize::MAX;
        self
    }

    #[inline]
    pub(super) fn fits(&self, arguments: &[Value]) -> bool {
        (self.counts.0..=self.counts.1).contains(&arguments.len())
            && self.parameters.iter().zip(arguments).all(|(kind, argument)| kind.admits(argument))
    }

    #[inline]
    pub(super) fn call(&self, run: &mut Run<'_>, arguments: &mut [Value]) -> Fallible<Value> {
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

    pub fn changes_receiver(&self) -> bool {
        self.effect != Effect::Gives
    }

    pub fn calls_back(&self) -> bool {
        self.parameters.contains(&Kind::Function) || self.name == "index_of"
    }
}

pub(super) fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let lists = [
        scenes::ALL,
        geometry::ALL,
        lines::ALL,
        angles::ALL,
        symmetry::ALL,
        answers::ALL,
        numbers::ALL,
        lists::ALL,
        callbacks::ALL,
        maps::ALL,
        texts::ALL,
        general::ALL,
    ];
    lists.into_iter().flatten()
}
