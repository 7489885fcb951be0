//! The engine that scripts run in: no files, processes or network, and limits on time and size.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rhai::packages::{Package, StandardPackage};
use rhai::{Dynamic, Engine, EvalAltResult, Position};

use super::Fallible;
use crate::error::{Error, Place};
use crate::text::printable;

const MAX_OPERATIONS: u64 = 1_000_000;
/// For the few operations that are slow, such as those on huge numbers.
const MAX_TIME: Duration = Duration::from_secs(2);
const MAX_CALL_DEPTH: usize = 32;
const MAX_ITEMS: usize = 4096;
const MAX_PRINTED_LINES: usize = 100;

thread_local! {
    static READ_FRAME: Cell<bool> = const { Cell::new(false) };
    static OVER_LIMIT: Cell<bool> = const { Cell::new(false) };
    /// Set once a call has run long enough to be worth timing.
    static TIMED_FROM: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The crate is built without Rhai's modules, clock and floats, and these packages do no I/O.
pub(super) fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    StandardPackage::new().register_into_engine(&mut engine);
    engine
        .set_max_operations(MAX_OPERATIONS + 1000)
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_expr_depths(64, 48)
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS)
        .set_max_string_size(MAX_ITEMS)
        .set_fail_on_invalid_map_property(true)
        // Otherwise `/` on two integers would bypass the exact operator.
        .set_fast_operators(false)
        .disable_symbol("eval")
        .register_fn("sleep", |_: i64| -> Fallible<()> { Err("a robot cannot sleep".into()) })
        .on_progress(|operations| is_overdue(operations).then(Default::default))
        .on_print(show)
        .on_debug(|text, _, _| show(text));
    engine
}

fn is_overdue(operations: u64) -> bool {
    if !operations.is_multiple_of(64) {
        return false;
    }
    OVER_LIMIT.set(operations >= MAX_OPERATIONS);
    let from = TIMED_FROM.get().unwrap_or_else(Instant::now);
    TIMED_FROM.set(Some(from));
    from.elapsed() > MAX_TIME
}

/// Rhai's own limit on operations loses the line. So just before it, the next use of a variable
/// fails instead.
pub(super) fn check_operations() -> Fallible<()> {
    if OVER_LIMIT.get() { Err(EvalAltResult::ErrorRuntime(Dynamic::UNIT, Position::NONE).into()) } else { Ok(()) }
}

fn show(text: &str) {
    use std::io::Write;
    static PRINTED: AtomicUsize = AtomicUsize::new(0);
    let line = match PRINTED.fetch_add(1, Ordering::Relaxed).cmp(&MAX_PRINTED_LINES) {
        std::cmp::Ordering::Less => printable(text),
        std::cmp::Ordering::Equal => format!("(only the first {MAX_PRINTED_LINES} lines are shown)"),
        std::cmp::Ordering::Greater => return,
    };
    let _ = writeln!(std::io::stderr(), "script: {line}");
}

/// Runs one call of a script, and returns whether it read its frame.
pub(super) fn watch<T>(call: impl FnOnce() -> T) -> (T, bool) {
    READ_FRAME.set(false);
    OVER_LIMIT.set(false);
    TIMED_FROM.set(None);
    (call(), READ_FRAME.get())
}

/// Wraps every value that does not turn, mirror and scale along with the view: a coordinate, a
/// length, an orientation, a point given by numbers.
pub(super) fn of_the_frame<T>(value: T) -> T {
    READ_FRAME.set(true);
    value
}

pub(super) fn describe(error: &EvalAltResult, place: &Place) -> Error {
    let has_decimal = matches!(place, Place::Line { excerpt, .. }
        if excerpt.as_bytes().windows(3).any(|text| text[0].is_ascii_digit() && text[1] == b'.' && text[2].is_ascii_digit()));
    let is_over_limit = OVER_LIMIT.take();
    let (cause, fix) = match error {
        EvalAltResult::ErrorParsing(..) if has_decimal => {
            ("scripts have no decimal numbers".into(), "write a fraction, such as 1/2 for 0.5")
        }
        EvalAltResult::ErrorParsing(..) => {
            (error.to_string(), "check the brackets, quotes and semicolons up to this point")
        }
        _ if is_over_limit => (
            format!("the script is past its limit of {MAX_OPERATIONS} operations a call"),
            "look for a loop that never ends",
        ),
        EvalAltResult::ErrorTerminated(..) => (
            format!("the script is past its limit of {} seconds a call", MAX_TIME.as_secs()),
            "look for a loop that never ends",
        ),
        EvalAltResult::ErrorStackOverflow(_) => (
            format!("the script is past its limit of {MAX_CALL_DEPTH} nested calls"),
            "look for a recursion that never ends",
        ),
        EvalAltResult::ErrorDataTooLarge(..) => (
            format!("a list, map or text is past the limit of {MAX_ITEMS} items"),
            "look for a loop that keeps adding to it",
        ),
        EvalAltResult::ErrorFunctionNotFound(..) | EvalAltResult::ErrorDotExpr(..) => {
            (error.to_string(), "check the spelling and the arguments; `gathercheck list` shows the vocabulary")
        }
        EvalAltResult::ErrorDataRace(..) => (
            "a closure uses the list that it is called on".into(),
            "call it on a copy: let copy = list; copy.filter(...)",
        ),
        EvalAltResult::ErrorRuntime(message, _) => {
            (message.to_string(), "change the script so that it handles this case")
        }
        _ => (error.to_string(), "change the script so that it handles this case"),
    };
    Error::new(cause).fix(fix)
}
