//! Printing, and functions of functions and of any value.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Builtin, Fallible, Run, Stop, gives, lends, takes};
use crate::script::unobserved::is_observed;
use crate::script::value::Kind::{Any, Function, Number, Text};
use crate::script::value::Reads::Nothing;
use crate::script::value::{self, Callee, Shown, Size, Value};
use crate::text::printable;

const MAX_PRINTED_LINES: usize = 100;

pub(super) static ALL: &[Builtin] = &[
    gives("print", &[Any], Nothing, |run, a| print(run, Shown::of(&*a)?)).optional(1),
    gives("debug", &[Any], Nothing, |run, a| print(run, a.first().map_or(Ok(Shown::default()), Shown::quoted)?))
        .optional(1),
    gives("to_string", &[Any], Nothing, |run, a| Shown::of(&*a)?.into_value(&mut run.watch)),
    gives("to_debug", &[Any], Nothing, |run, a| Shown::quoted(&a[0])?.into_value(&mut run.watch)),
    gives("type_of", &[Any], Nothing, |run, a| Ok(value::Text::literal(a[0].type_name(&mut run.watch)))),
    takes("take", &[Any], Nothing, |_, a| Ok(std::mem::take(&mut a[0]))),
    gives("exit", &[Any], Nothing, |run, a| {
        run.carried = a.first().cloned().unwrap_or_default();
        Err(Stop::Exit)
    })
    .optional(1),
    gives("Fn", &[Text], Nothing, |run, a| Ok(Value::function_named(a[0].text(&mut run.watch)?.clone()))),
    gives("is_def_fn", &[Text, Number], Nothing, |run, a| {
        let parameters = usize::try_from(a[1].whole(&mut run.watch)?).unwrap_or(usize::MAX);
        let name = a[0].text(&mut run.watch)?;
        Ok(run.is_defined(name, parameters).into())
    }),
    gives("name", &[Function], Nothing, |_, a| match &a[0].closure()?.callee {
        Callee::Named(name) => Ok(value::Text::literal(name)),
        Callee::Anonymous(..) => Ok(value::Text::literal("closure")),
    }),
    gives("is_anonymous", &[Function], Nothing, |_, a| {
        Ok(matches!(a[0].closure()?.callee, Callee::Anonymous(..)).into())
    }),
    gives("curry", &[Function], Nothing, |run, a| {
        let mut closure = a[0].closure()?.clone();
        closure.curried.extend_from_slice(&a[1..]);
        let size = Size::holding(closure.curried.iter().map(Size::of), &mut run.watch)?;
        closure.size = Size { nesting: size.nesting.max(closure.size.nesting), ..size };
        run.watch.spend(closure.curried.len() / 16)?;
        Ok(Value::Function(Arc::new(closure)))
    })
    .variadic(),
    lends("call", &[Function], Nothing, call).variadic(),
    lends("call", &[Any, Function], Nothing, call).variadic(),
];

/// `f.call(a)`, or `x.call(f, a)` with `x` as `this`.
fn call(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    match a {
        [this, function, arguments @ ..] if this.kind() != Function => {
            run.call_value(function, Some(this), arguments.iter().cloned().collect())
        }
        _ => run.call_value(&a[0], None, a[1..].iter().cloned().collect()),
    }
}

fn print(run: &mut Run<'_>, shown: Shown) -> Fallible<Value> {
    static PRINTED: AtomicUsize = AtomicUsize::new(0);
    run.watch.spend(shown.text.len() / 32)?;
    if !is_observed() {
        return Ok(Value::Unit);
    }
    let line = match PRINTED.fetch_add(1, Ordering::Relaxed) {
        ..MAX_PRINTED_LINES => printable(&shown.text),
        MAX_PRINTED_LINES => format!("(only the first {MAX_PRINTED_LINES} lines are shown)"),
        _ => return Ok(Value::Unit),
    };
    let _ = writeln!(std::io::stderr(), "script: {line}");
    Ok(Value::Unit)
}
