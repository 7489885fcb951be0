//! Algorithms, goals and step properties written in Rhai.

mod answer;
mod judge;
mod numbers;
mod sandbox;
mod vocabulary;

use std::sync::Arc;

use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, Module, Position, Scope};

use crate::error::{Error, Place, Result};
use crate::keyword::normalise;
use crate::model::{Algorithm, Decision, Judge, View};
use judge::ScriptJudge;
use vocabulary::Seen;

type Fallible<T> = std::result::Result<T, Box<EvalAltResult>>;

const DECIDE: &str = "decide";

/// A compiled script.
pub(crate) struct Script {
    /// As the problem gives it.
    pub path: String,
    pub source: String,
    engine: Engine,
    ast: AST,
    constants_read_frame: bool,
}

/// What a call returned, and whether anything that it did could tell one frame from another.
struct Returned {
    value: Dynamic,
    read_frame: bool,
}

impl Script {
    pub fn compile(path: &str, source: String) -> Result<Self> {
        let mut engine = sandbox::engine();
        numbers::register(&mut engine);
        vocabulary::register(&mut engine);
        answer::register(&mut engine);
        #[allow(deprecated, reason = "Rhai marks `on_var` as volatile, not as going away")]
        engine.on_var(|name, _, context| {
            sandbox::check_operations()?;
            Ok(context.scope().get(name).and_then(vocabulary::copy_if_captured))
        });
        let mut script = Self { path: path.into(), source, engine, ast: AST::empty(), constants_read_frame: false };
        script.ast = script.engine.compile(&script.source).map_err(|error| script.explain(error.into(), None))?;
        if !script.ast.iter_functions().any(|function| function.name == DECIDE && function.params.len() == 1) {
            return Err(Error::new("the script has no `fn decide(view)`")
                .at(&Place::Named(path.into()))
                .fix("define it to return the robot's target, as in `fn decide(view) { view.me }`"));
        }
        script.publish_constants()?;
        Ok(script)
    }

    /// Runs the top level once, and lets every function read what it defines.
    fn publish_constants(&mut self) -> Result<()> {
        let mut scope = Scope::new();
        let (outcome, read_frame) = sandbox::watch(|| self.engine.run_ast_with_scope(&mut scope, &self.ast));
        outcome.map_err(|error| self.explain(*error, None))?;
        let mut constants = Module::new();
        for (name, is_constant, value) in scope.iter() {
            // A closure could carry state from one activation to the next.
            if !is_constant || !answer::is_plain_data(&value) {
                return Err(Error::new(format!(
                    "`{name}` is a variable or closure at the top level, but robots remember nothing"
                ))
                .at(&self.place_of(&format!(" {name}")))
                .fix("write `const` for a fixed value, and `fn` for a function"));
            }
            constants.set_var(name, value.into_read_only());
        }
        self.engine.register_global_module(constants.into());
        self.constants_read_frame = read_frame;
        Ok(())
    }

    /// The script's `fn goal_NAME(swarm)`.
    pub fn goals(self: &Arc<Self>) -> Vec<Arc<dyn Judge>> {
        self.judges("goal_", 1)
    }

    /// The script's `fn step_NAME(before, after)`.
    pub fn step_properties(self: &Arc<Self>) -> Vec<Arc<dyn Judge>> {
        self.judges("step_", 2)
    }

    fn judges(self: &Arc<Self>, prefix: &str, arity: usize) -> Vec<Arc<dyn Judge>> {
        let functions = self.ast.iter_functions().filter(|function| function.params.len() == arity);
        let mut names: Vec<&str> =
            functions.map(|function| function.name).filter(|name| name.starts_with(prefix)).collect();
        names.sort_unstable();
        let judge = |function: &str| ScriptJudge::new(self.clone(), function, normalise(&function[prefix.len()..]));
        names.into_iter().map(|function| Arc::new(judge(function)) as Arc<dyn Judge>).collect()
    }

    fn call(&self, function: &str, arguments: impl rhai::FuncArgs) -> Result<Returned> {
        let options = CallFnOptions::new().eval_ast(false);
        let (value, read_frame) = sandbox::watch(|| {
            self.engine.call_fn_with_options(options, &mut Scope::new(), &self.ast, function, arguments)
        });
        let value = value.map_err(|error| self.explain(*error, Some(function)))?;
        Ok(Returned { value, read_frame: read_frame || self.constants_read_frame })
    }

    /// The first line of code that has this text.
    fn place_of(&self, text: &str) -> Place {
        let find = |(index, line): (usize, &str)| Some((index + 1, line.split("//").next()?.find(text)? + 1));
        match self.source.lines().enumerate().find_map(find) {
            Some((line, column)) => Place::line(&self.path, &self.source, line, column),
            None => Place::Named(self.path.clone()),
        }
    }

    /// Where to point when an answer turns out to make no sense.
    pub fn place_of_decide(&self) -> Place {
        self.place_of_function(DECIDE)
    }

    fn place_of_function(&self, function: &str) -> Place {
        self.place_of(&format!("fn {function}"))
    }

    fn explain(&self, mut error: EvalAltResult, function: Option<&str>) -> Error {
        let mut position = Position::NONE;
        loop {
            position = error.take_position().or_else(position);
            match error {
                EvalAltResult::ErrorInFunctionCall(.., inner, _) => error = *inner,
                _ => break,
            }
        }
        let place = match (position.line(), function) {
            (Some(line), _) => Place::line(&self.path, &self.source, line, position.position().unwrap_or(1)),
            (None, Some(function)) => self.place_of_function(function),
            (None, None) => Place::Named(self.path.clone()),
        };
        sandbox::describe(&error, &place).at(&place)
    }
}

impl Algorithm for Script {
    fn decide(&self, view: &View) -> Result<Decision> {
        let returned = self.call(DECIDE, (Seen::new(view.clone()),))?;
        let mut decision = answer::decision(returned.value).map_err(|error| self.explain(*error, Some(DECIDE)))?;
        decision.frame_free = !returned.read_frame;
        Ok(decision)
    }
}
