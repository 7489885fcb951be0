//! Functions of numbers and ranges.

use std::cmp::Ordering;
use std::sync::Arc;

use super::callbacks::merge_sort;
use super::{Builtin, Fallible, Run, Scalar, Stop, Watch, changes, gives};
use crate::geometry;
use crate::script::value::Kind::{Bool, List, Number, Range, Text, Turn};
use crate::script::value::Reads::Nothing;
use crate::script::value::{self, Value, order};

pub(super) static ALL: &[Builtin] = &[
    gives("abs", &[Number], Nothing, |run, a| Ok(a[0].number()?.abs(&mut run.watch).into())),
    gives("floor", &[Number], Nothing, |run, a| Ok(a[0].number()?.floor(&mut run.watch).into())),
    gives("sqrt", &[Number], Nothing, |run, a| Ok(a[0].number()?.square_root(&mut run.watch)?.into())),
    gives("sum", &[List], Nothing, |run, a| {
        let add = |sum: Scalar, item: &Value| sum.plus(item.number()?, &mut run.watch);
        Ok(a[0].list()?.unordered().iter().try_fold(0.into(), add)?.into())
    }),
    gives("median", &[List], Nothing, |run, a| median(a[0].list()?.unordered(), &mut run.watch)),
    gives("sign", &[Number], Nothing, |run, a| Ok((a[0].number()?.sign(&mut run.watch) as i64).into())),
    gives("is_zero", &[Number], Nothing, |run, a| Ok(a[0].number()?.is_zero(&mut run.watch).into())),
    gives("is_even", &[Number], Nothing, |run, a| Ok(is_even(&a[0], &mut run.watch)?.into())),
    gives("is_odd", &[Number], Nothing, |run, a| Ok((!is_even(&a[0], &mut run.watch)?).into())),
    gives("min", &[Number, Number], Nothing, |run, a| extreme(run, a, Ordering::Less)),
    gives("max", &[Number, Number], Nothing, |run, a| extreme(run, a, Ordering::Greater)),
    gives("min", &[Turn, Turn], Nothing, |run, a| extreme(run, a, Ordering::Less)),
    gives("max", &[Turn, Turn], Nothing, |run, a| extreme(run, a, Ordering::Greater)),
    gives("min", &[Text, Text], Nothing, |run, a| extreme(run, a, Ordering::Less)),
    gives("max", &[Text, Text], Nothing, |run, a| extreme(run, a, Ordering::Greater)),
    gives("to_int", &[Number], Nothing, |run, a| Ok(a[0].whole(&mut run.watch)?.into())),
    gives("xor", &[Number, Number], Nothing, |run, a| {
        Ok((a[0].whole(&mut run.watch)? ^ a[1].whole(&mut run.watch)?).into())
    }),
    gives("get_bit", &[Number, Number], Nothing, |run, a| {
        Ok((a[0].whole(&mut run.watch)? & bit(run, &a[1])? != 0).into())
    }),
    changes("set_bit", &[Number, Number, Bool], Nothing, |run, a| {
        let (whole, bit) = (a[0].whole(&mut run.watch)?, bit(run, &a[1])?);
        a[0] = if a[2].truth()? { whole | bit } else { whole & !bit }.into();
        Ok(Value::Unit)
    }),
    gives("range", &[Number, Number, Number], Nothing, |run, a| {
        let (start, end) = (a[0].number()?.read_held(&mut run.watch)?, a[1].number()?.read_held(&mut run.watch)?);
        stepped(value::Range { start, end, step: geometry::Number::ONE, is_inclusive: false }, a.get(2), &mut run.watch)
    })
    .optional(1),
    gives("range", &[Range, Number], Nothing, |run, a| stepped(a[0].range()?.clone(), a.get(1), &mut run.watch)),
    gives("start", &[Range], Nothing, |_, a| Ok(a[0].range()?.start.clone().into())),
    gives("end", &[Range], Nothing, |_, a| Ok(a[0].range()?.end.clone().into())),
    gives("is_inclusive", &[Range], Nothing, |_, a| Ok(a[0].range()?.is_inclusive.into())),
    gives("is_exclusive", &[Range], Nothing, |_, a| Ok((!a[0].range()?.is_inclusive).into())),
    gives("is_empty", &[Range], Nothing, |_, a| Ok(a[0].range()?.steps().next().is_none().into())),
    gives("contains", &[Range, Number], Nothing, |run, a| {
        Ok(a[0].range()?.contains(a[1].number()?, &mut run.watch)?.into())
    }),
];

fn extreme(run: &mut Run<'_>, pair: &[Value], wanted: Ordering) -> Fallible<Value> {
    Ok(pair[usize::from(order(&pair[1], &pair[0], &mut run.watch)? == wanted)].clone())
}

/// Of an even number of them, the mean of the middle two.
fn median(items: &[Value], watch: &mut Watch) -> Fallible<Value> {
    if items.is_empty() {
        return Err(Stop::failure("an empty list has no median"));
    }
    if items[0].kind() == value::Kind::Point {
        return Err(Stop::mistake("`median` takes numbers", "for points on a line, write medians(list)"));
    }
    watch.spend(items.len() / 2)?;
    let sorted = merge_sort(items, &mut |a, b| Ok(a.number()?.compare(b.number()?, watch)?.is_lt()))?;
    let [low, high] = [(items.len() - 1) / 2, items.len() / 2].map(|index| sorted[index].number());
    Ok(low?.plus(high?, watch)?.over(&2.into(), watch)?.into())
}

fn is_even(value: &Value, watch: &mut Watch) -> Fallible<bool> {
    let number = value.number()?;
    match number.read(watch).plain().filter(|whole| whole.is_integer()) {
        Some(whole) => Ok((whole / geometry::Number::integer(2)).is_integer()),
        None => Ok(number.read_whole(watch)? % 2 == 0),
    }
}

fn bit(run: &mut Run<'_>, index: &Value) -> Fallible<i64> {
    Ok(1 << value::List::offset_or_fail(64, index.whole(&mut run.watch)?)?)
}

fn stepped(mut range: value::Range, step: Option<&Value>, watch: &mut Watch) -> Fallible<Value> {
    if let Some(step) = step {
        range.step = step.number()?.read_held(watch)?;
    }
    if range.step.is_zero() { Err(Stop::failure("a range has a step of 0")) } else { Ok(Value::Range(Arc::new(range))) }
}
