//! The evaluator against Rhai's own, against plain Rust, and against real changes of frame.

mod agreement;
mod arithmetic;
mod frames;
mod language;
mod proofs;
mod random_scripts;
mod vocabulary;

use super::Script;
use super::value::Shown;
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Color, Configuration, Robot, Role};

/// The value of `fn main()`, as text.
fn evaluate_main(source: &str) -> Result<String> {
    let script = Script::compile("test.rhai", format!("{source}\nfn decide(view) {{ view.me }}"))?;
    let main = script.program.ids().find(|&id| script.program[id].name == "main").expect("there is a main");
    Ok(script.call(main, [], |value, _| Ok(Shown::quoted(&value)?.text))?.0.0)
}

fn evaluate(body: &str) -> Result<String> {
    evaluate_main(&format!("fn main() {{ {body} }}"))
}

fn swarm(points: &[Point]) -> Configuration {
    points.iter().map(|at| Robot { at: at.clone(), role: Role::Correct, color: Color(0) }).collect()
}
