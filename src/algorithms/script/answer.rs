//! Reads what `decide` returns: a point, a list to pick from, a lottery, or one with a colour.

use rhai::{Array, Dynamic, Engine, Map};

use super::Fallible;
use super::numbers::rational;
use crate::geometry::{Point, Rational};
use crate::model::{Color, Decision};

/// The most targets in one answer.
const MAX_TARGETS: usize = 1024;

pub(super) fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Decision>("decision")
        .register_fn("lottery", lottery)
        .register_fn("with_color", with_color);
}

pub(super) fn kind_of(value: &Dynamic) -> &'static str {
    match () {
        () if value.is_unit() => "nothing (is a branch or a value missing?)",
        () if value.is_int() || value.is::<Rational>() => "a number",
        () if value.is::<Point>() => "a point",
        () if value.is_array() => "a list",
        () if value.is_bool() => "true or false",
        () if value.is_string() => "a text",
        () => "another kind of value",
    }
}

pub(super) fn is_plain_data(value: &Dynamic) -> bool {
    let in_list = value.read_lock::<Array>().is_none_or(|list| list.iter().all(is_plain_data));
    !value.is_fnptr() && in_list && value.read_lock::<Map>().is_none_or(|map| map.values().all(is_plain_data))
}

pub(super) fn decision(value: Dynamic) -> Fallible<Decision> {
    let value = value.flatten();
    if value.is::<Point>() {
        return Ok(Decision::go(value.cast()));
    }
    if value.is::<Decision>() {
        return Ok(value.cast());
    }
    let refusal = |value: Dynamic| format!("expected a point, a list of points or a lottery, not {}", kind_of(&value));
    let list = value.try_cast_result::<Array>().map_err(refusal)?;
    if list.iter().all(Dynamic::is::<Point>) {
        return Ok(Decision::any_of(list.into_iter().map(Dynamic::cast)));
    }
    let options = list.into_iter().map(decision).collect::<Fallible<Vec<_>>>()?;
    if options.iter().any(Decision::tosses_coins) {
        return Err("a list of targets cannot hold a lottery; put the lists inside the lottery".into());
    }
    sized(Decision::either(options))
}

fn sized(decision: Decision) -> Fallible<Decision> {
    if decision.targets().count() > MAX_TARGETS {
        Err(format!("an answer is past the limit of {MAX_TARGETS} targets").into())
    } else {
        Ok(decision)
    }
}

fn lottery(tickets: Array) -> Fallible<Decision> {
    let ticket = |ticket: Dynamic| {
        let pair = ticket.try_cast::<Array>().and_then(|pair| <[Dynamic; 2]>::try_from(pair).ok());
        let [probability, answer] = pair.ok_or("a lottery is a list of [probability, target] pairs")?;
        Ok((rational(&probability)?, decision(answer)?))
    };
    let lottery = sized(Decision::lottery(tickets.into_iter().map(ticket).collect::<Fallible<Vec<_>>>()?))?;
    lottery.validate(u8::MAX).map_err(|error| error.cause().to_owned())?;
    Ok(lottery)
}

fn with_color(answer: Dynamic, color: i64) -> Fallible<Decision> {
    let color = u8::try_from(color).map_err(|_| format!("{color} is not a colour"))?;
    Ok(decision(answer)?.with_color(Color(color)))
}
