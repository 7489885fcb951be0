//! Exact arithmetic for scripts. A number is a Rhai integer whenever it is whole and fits, so it
//! can index a list; otherwise it is a [`Rational`]. The operators take both.

use std::any::TypeId;

use rhai::{Dynamic, Engine};

use super::Fallible;
use crate::geometry::{Point, Rational};

const MAX_BITS: u64 = 8192;

pub(super) trait Number: Into<Rational> + Clone + Send + Sync + 'static {}
impl Number for i64 {}
impl Number for Rational {}

pub(super) fn number(value: Rational) -> Fallible<Dynamic> {
    let value = sized(value)?;
    Ok(value.to_i64().map_or_else(|| Dynamic::from(value), Dynamic::from))
}

pub(super) fn rational(value: &Dynamic) -> Fallible<Rational> {
    let read = value.as_int().ok().map(Rational::from).or_else(|| value.clone().try_cast());
    read.ok_or_else(|| format!("expected a number, not {}", super::answer::kind_of(value)).into())
}

fn sized(value: Rational) -> Fallible<Rational> {
    if value.bits() > MAX_BITS {
        Err(format!("a number is past the limit of {MAX_BITS} bits").into())
    } else {
        Ok(value)
    }
}

pub(super) fn sized_point(point: Point) -> Fallible<Point> {
    Ok(Point { x: sized(point.x)?, y: sized(point.y)? })
}

fn divisor(value: Rational) -> Fallible<Rational> {
    if value.is_zero() { Err("division by zero".into()) } else { Ok(value) }
}

fn power(base: Rational, exponent: Rational) -> Fallible<Rational> {
    let exponent = exponent.to_i64().filter(|exponent| exponent.unsigned_abs() <= MAX_BITS);
    let exponent = exponent.ok_or_else(|| format!("an exponent must be an integer from -{MAX_BITS} to {MAX_BITS}"))?;
    let base = if exponent < 0 { Rational::ONE / divisor(base)? } else { base };
    (0..exponent.abs()).try_fold(Rational::ONE, |product, _| sized(product * &base))
}

type Operation = fn(Rational, Rational) -> Fallible<Rational>;

const OPERATORS: [(&str, Operation); 6] = [
    ("+", |a, b| Ok(a + b)),
    ("-", |a, b| Ok(a - b)),
    ("*", |a, b| Ok(a * b)),
    ("/", |a, b| Ok(a / divisor(b)?)),
    ("%", |a, b| Ok(&a - (&a / divisor(b.clone())?).floor() * b)),
    ("**", power),
];

pub(super) fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Rational>("number")
        .register_fn("to_string", |value: Rational| value.to_string())
        .register_fn("to_debug", |value: Rational| value.to_string());
    register_single::<i64>(engine);
    register_single::<Rational>(engine);
    register_pair::<i64, i64>(engine);
    register_pair::<i64, Rational>(engine);
    register_pair::<Rational, i64>(engine);
    register_pair::<Rational, Rational>(engine);
    // Rhai's own `/=` on integers truncates. The raw form lets the variable change its type.
    for (symbol, operation) in OPERATORS {
        engine.register_raw_fn(format!("{symbol}="), [TypeId::of::<i64>(); 2], move |_, arguments| {
            *arguments[0] = number(operation(rational(arguments[0])?, rational(arguments[1])?)?)?;
            Ok(())
        });
    }
}

fn register_single<A: Number>(engine: &mut Engine) {
    engine
        .register_fn("-", |a: A| number(-a.into()))
        .register_fn("abs", |a: A| number(a.into().abs()))
        .register_fn("floor", |a: A| number(a.into().floor()))
        .register_fn("*", |point: Point, a: A| sized_point(point * a.into()))
        .register_fn("*", |a: A, point: Point| sized_point(point * a.into()))
        .register_fn("/", |point: Point, a: A| sized_point(point / divisor(a.into())?));
}

fn register_pair<A: Number, B: Number>(engine: &mut Engine) {
    for (symbol, operation) in OPERATORS {
        engine.register_fn(symbol, move |a: A, b: B| number(operation(a.into(), b.into())?));
    }
    type Comparison = fn(&Rational, &Rational) -> bool;
    let comparisons: [(&str, Comparison); 6] = [
        ("==", Rational::eq),
        ("!=", Rational::ne),
        ("<", Rational::lt),
        ("<=", Rational::le),
        (">", Rational::gt),
        (">=", Rational::ge),
    ];
    for (symbol, compare) in comparisons {
        engine.register_fn(symbol, move |a: A, b: B| compare(&a.into(), &b.into()));
    }
    engine
        .register_fn("min", |a: A, b: B| number(a.into().min(b.into())))
        .register_fn("max", |a: A, b: B| number(a.into().max(b.into())))
        .register_fn("point", |x: A, y: B| super::sandbox::of_the_frame(Point::new(x, y)));
}
