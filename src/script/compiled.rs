//! A script that is ready to be called.

use std::sync::Arc;

use itertools::Itertools;

use super::coverage::{self, Coverage, Footprint, Lack, UnreachedBranch};
use super::frames::{Reading, Spot};
use super::library;
use super::run::{Constant, Run, Vocabulary};
use super::stop::{Fallible, HANDLE_IT, Stop};
use super::syntax::{self, FunctionId, Program};
use super::unheld::Unheld;
use super::value::{Scene, Value};
use crate::budget::Limit;
use crate::error::{Error, Place, Result};
use crate::geometry::Agreement;
use crate::model::{Decision, Guesses, Sensing, View};

/// The prefix of its name, and its number of parameters.
pub(super) type Role = (&'static str, usize);
pub(super) const GOAL: Role = ("goal_", 1);
pub(super) const STEP_PROPERTY: Role = ("step_", 2);

/// A compiled script.
pub(crate) struct Script {
    /// As the problem gives it.
    pub path: String,
    pub source: String,
    pub(super) program: Program,
    vocabulary: Vocabulary,
    /// By name.
    constants: Vec<Option<Constant>>,
    pub(super) decide: FunctionId,
    /// The branches that goals and step properties took.
    pub(super) judged: Coverage,
    /// What they needed and the numbers could not hold.
    pub(crate) unheld: Unheld,
}

impl Script {
    pub fn compile(path: &str, source: String) -> Result<Self> {
        let program = syntax::parse(path, &source)?;
        let named_decide = || program.ids().filter(|&id| program[id].name == "decide");
        let Some(decide) = named_decide().find(|&id| program[id].parameters == 1) else {
            let place = named_decide().next().map(|id| program.place(path, program[id].at));
            return Err(Error::new("the script has no `fn decide(view)`")
                .at(&place.unwrap_or_else(|| Place::Named(path.into())))
                .fix("define it to return the robot's target, as in `fn decide(view) { view.me }`"));
        };
        let mut script = Self {
            path: path.into(),
            source,
            vocabulary: Vocabulary::new(library::builtins().collect(), &program),
            constants: vec![None; program.names.len()],
            decide,
            judged: Coverage::none(&program),
            unheld: Unheld::default(),
            program,
        };
        let mut run = Run::new(&script.program, &script.vocabulary, &script.constants);
        run.enter(Program::TOP_LEVEL, []).map_err(|stop| {
            // No search can go round a constant that the numbers cannot hold.
            let error = script.explain(stop, &run);
            let limit = error.limit().filter(|&limit| limit != Limit::Numbers);
            error.with_limit(limit)
        })?;
        script.constants = run.into_constants();
        Ok(script)
    }

    pub(super) fn functions_in(&self, (prefix, parameters): Role) -> impl Iterator<Item = FunctionId> {
        let program = &self.program;
        program.ids().filter(move |&id| program[id].name.starts_with(prefix) && program[id].parameters == parameters)
    }

    /// One call of `decide`, in the frame of `view`. `check` refuses an answer that makes no sense.
    pub(crate) fn decide(
        &self,
        view: &View,
        sensing: Sensing,
        check: impl FnOnce(&Decision) -> Result<()>,
    ) -> Result<((Decision, Footprint), Reading)> {
        self.call(self.decide, [Scene::of_view(view.clone(), sensing)], |value, run| {
            let decision = library::decision(&value, &mut run.watch)?;
            check(&decision).map_err(Stop::Failure)?;
            Ok(decision)
        })
    }

    /// One call of `decide` on a stand-in view. An error is a sentence on the line that prevents a proof.
    pub(crate) fn decide_blind(
        &self,
        view: &View,
        sensing: Sensing,
        guesses: &mut Guesses,
        check: impl FnOnce(&Decision) -> Result<()>,
    ) -> Result<(Decision, Footprint)> {
        self.call_blind(self.decide, [Scene::of_view(view.clone(), sensing)], guesses, |value, run| {
            let decision = library::decision(&value, &mut run.watch)?;
            check(&decision).map_err(Stop::Failure)?;
            Ok(decision)
        })
    }

    pub(super) fn call_blind<T>(
        &self,
        function: FunctionId,
        scenes: impl IntoIterator<Item = Scene>,
        guesses: &mut Guesses,
        interpret: impl FnOnce(Value, &mut Run<'_>) -> Fallible<T>,
    ) -> Result<(T, Footprint)> {
        let mut run = Run::new(&self.program, &self.vocabulary, &self.constants);
        run.watch.guesses = Some(std::mem::take(guesses));
        let arguments = scenes.into_iter().map(|scene| Value::Scene(Arc::new(scene)));
        let answer = run.enter(function, arguments).and_then(|value| interpret(value, &mut run));
        *guesses = run.watch.guesses.take().unwrap_or_default();
        let line = run.watch.at.line;
        let obstacle = match (run.watch.reading.reads.first().copied(), answer) {
            (_, Err(Stop::Mistake(error))) if error.limit().is_some_and(|limit| limit != Limit::Numbers) => {
                return Err(error);
            }
            (Some(read), _) => format!("Line {} depends on {}", read.at.line, read.aspects),
            (_, Err(Stop::Geometry)) => format!("Line {line} uses geometry that tower patterns cannot guess"),
            (_, Ok(answer)) => return Ok((answer, run.footprint)),
            (_, Err(stop)) => {
                format!("Line {line} fails once geometry is forgotten ({})", self.explain(stop, &run).cause())
            }
        };
        Err(Error::new(format!("{obstacle}.")))
    }

    pub(super) fn call<T>(
        &self,
        function: FunctionId,
        scenes: impl IntoIterator<Item = Scene>,
        interpret: impl FnOnce(Value, &mut Run<'_>) -> Fallible<T>,
    ) -> Result<((T, Footprint), Reading)> {
        let mut run = Run::new(&self.program, &self.vocabulary, &self.constants);
        let mut scenes = scenes.into_iter().peekable();
        run.watch.agreement = scenes.peek().map_or(Agreement::None, |scene| scene.sensing.agreement);
        let arguments = scenes.map(|scene| Value::Scene(Arc::new(scene)));
        let answer = run.enter(function, arguments).and_then(|value| interpret(value, &mut run));
        let answer = answer.map_err(|stop| self.explain(stop, &run))?;
        Ok(((answer, Footprint { operations: run.watch.operations, ..run.footprint }), run.watch.reading))
    }

    pub(super) fn place(&self, at: Spot) -> Place {
        self.program.place(&self.path, at)
    }

    fn explain(&self, stop: Stop, run: &Run<'_>) -> Error {
        let place = self.place(run.watch.at);
        let failure = match stop {
            Stop::Mistake(error) => return error.at(&place),
            Stop::Failure(error) => error,
            _ => Error::new(run.thrown()).fix(HANDLE_IT),
        };
        let blame = |error: Error, (lack, line): &(Lack, u32)| {
            error.note(format!("line {line} {}", lack.cause())).fix(format!("{}, or {HANDLE_IT}", lack.fix()))
        };
        run.footprint.lacks.iter().fold(failure, blame).at(&place)
    }

    pub(crate) fn coverage(&self) -> Coverage {
        Coverage::none(&self.program)
    }

    /// The branches that were never taken, given those that `decide` took, in the order of the text. Code that
    /// only serves the constants, or a goal or step property that was never asked, does not count.
    pub(crate) fn unreached(&self, decided: &Coverage) -> Vec<UnreachedBranch> {
        let program = &self.program;
        let judges = || self.functions_in(GOAL).chain(self.functions_in(STEP_PROPERTY));
        let of_decide = coverage::reachable(program, [self.decide]);
        let of_asked = coverage::reachable(program, judges().filter(|&id| self.judged.has(program[id].entry)));
        let of_others = coverage::reachable(program, judges().chain([Program::TOP_LEVEL]));
        let unreached = program.branches.iter().filter(|branch| match branch.function.0 {
            function if of_decide[function] => !decided.has(branch.id),
            function if of_asked[function] => !self.judged.has(branch.id),
            function => !of_others[function] && !decided.has(branch.id) && !self.judged.has(branch.id),
        });
        let unreached = unreached.map(|branch| UnreachedBranch::of(branch, program));
        unreached.sorted_by_key(|branch| (branch.line, branch.column)).collect()
    }
}
