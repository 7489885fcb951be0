//! Functions of lists that call a closure or compare items. An error in either is passed on.

use smallvec::smallvec;

use super::{Builtin, Fallible, Run, Stop, changes, gives, lends, takes};
use crate::script::value::Kind::{Any, Function, List, Number};
use crate::script::value::Reads::Nothing;
use crate::script::value::parts::span;
use crate::script::value::{self, Callee, Value, equal, find, order};

pub(super) static ALL: &[Builtin] = &[
    gives("map", &[List, Function], Nothing, |run, a| {
        let items = a[0].list()?.items(&mut run.watch).iter().enumerate();
        let images = items.map(|(index, item)| run.call_on_item(&a[1], None, item, index)).collect::<Fallible<_>>()?;
        value::List::value(images, &mut run.watch)
    }),
    gives("filter", &[List, Function], Nothing, |run, a| value::List::value(chosen(run, a, |_| ())?, &mut run.watch)),
    takes("drain", &[List, Function], Nothing, |run, a| partition(run, a, false)),
    takes("retain", &[List, Function], Nothing, |run, a| partition(run, a, true)),
    gives("some", &[List, Function], Nothing, |run, a| Ok(first(run, a, true)?.is_some().into())),
    gives("all", &[List, Function], Nothing, |run, a| Ok(first(run, a, false)?.is_none().into())),
    gives("find", &[List, Function, Number], Nothing, |run, a| {
        let items = a[0].list()?.items(&mut run.watch);
        Ok(first(run, a, true)?.map(|index| items[index].clone()).unwrap_or_default())
    })
    .optional(1),
    gives("find_map", &[List, Function, Number], Nothing, |run, a| {
        for (index, item) in a[0].list()?.items(&mut run.watch).iter().enumerate().skip(start(run, a)?) {
            match run.call_on_item(&a[1], None, item, index)? {
                Value::Unit => {}
                found => return Ok(found),
            }
        }
        Ok(Value::Unit)
    })
    .optional(1),
    gives("index_of", &[List, Any, Number], Nothing, |run, a| {
        if a[1].kind() == Function {
            return Ok(Value::position(first(run, a, true)?));
        }
        let (start, items) = (start(run, a)?, a[0].list()?.items(&mut run.watch));
        Ok(Value::position(find(&a[1], &items[start..], &mut run.watch)?.map(|index| start + index)))
    })
    .optional(1),
    gives("reduce", &[List, Function, Any], Nothing, |run, a| reduce(run, a, false)).optional(1),
    gives("reduce_rev", &[List, Function, Any], Nothing, |run, a| reduce(run, a, true)).optional(1),
    gives("zip", &[List, List, Function], Nothing, |run, a| {
        let takes_index = run.has_parameters(&a[2], 3);
        let pairs = a[0].list()?.items(&mut run.watch).iter().zip(a[1].list()?.items(&mut run.watch)).enumerate();
        let images = pairs.map(|(index, (left, right))| {
            let arguments = [left.clone(), right.clone()].into_iter().chain(takes_index.then(|| index.into()));
            run.call_value(&a[2], None, arguments.collect())
        });
        value::List::value(images.collect::<Fallible<_>>()?, &mut run.watch)
    }),
    lends("for_each", &[List, Function], Nothing, for_each),
    changes("dedup", &[List, Function], Nothing, dedup).optional(1),
    changes("sort", &[List, Function], Nothing, |run, a| sort(run, a, false)).optional(1),
    changes("sort_by", &[List, Function], Nothing, |run, a| sort(run, a, false)),
    changes("sort_desc", &[List], Nothing, |run, a| sort(run, a, true)),
    gives("order", &[List, Function], Nothing, |run, a| sorted(run, a, false)).optional(1),
    gives("order_by", &[List, Function], Nothing, |run, a| sorted(run, a, false)),
    gives("order_desc", &[List], Nothing, |run, a| sorted(run, a, true)),
];

/// Where a search starts, by its optional third argument.
fn start(run: &mut Run<'_>, a: &[Value]) -> Fallible<usize> {
    if a.len() < 3 { Ok(0) } else { Ok(span(a[0].list()?.unordered().len(), &a[2..], &mut run.watch)?.start) }
}

/// The first item for which the closure says `wanted`.
fn first(run: &mut Run<'_>, a: &[Value], wanted: bool) -> Fallible<Option<usize>> {
    for (index, item) in a[0].list()?.items(&mut run.watch).iter().enumerate().skip(start(run, a)?) {
        if run.call_on_item(&a[1], None, item, index)?.truth()? == wanted {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The items that pass the test. The others go to `reject`.
fn chosen(run: &mut Run<'_>, a: &[Value], mut reject: impl FnMut(&Value)) -> Fallible<Vec<Value>> {
    let mut chosen = Vec::new();
    for (index, item) in a[0].list()?.items(&mut run.watch).iter().enumerate() {
        if run.call_on_item(&a[1], None, item, index)?.truth()? { chosen.push(item.clone()) } else { reject(item) }
    }
    Ok(chosen)
}

/// Keeps one side of the test, and returns the other.
fn partition(run: &mut Run<'_>, a: &mut [Value], keeps_passed: bool) -> Fallible<Value> {
    let mut failed = Vec::new();
    let passed = chosen(run, a, |item| failed.push(item.clone()))?;
    let (kept, removed) = if keeps_passed { (passed, failed) } else { (failed, passed) };
    a[0] = value::List::value(kept, &mut run.watch)?;
    value::List::value(removed, &mut run.watch)
}

fn reduce(run: &mut Run<'_>, a: &[Value], is_reversed: bool) -> Fallible<Value> {
    let items = a[0].list()?.items(&mut run.watch);
    (0..items.len()).try_fold(a.get(2).cloned().unwrap_or_default(), |result, step| {
        let index = if is_reversed { items.len() - 1 - step } else { step };
        run.call_on_item(&a[1], Some(result), &items[index], index)
    })
}

fn for_each(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let takes_index = run.has_parameters(&a[1], 1);
    if let Value::Function(closure) = &a[1]
        && matches!(closure.callee, Callee::Anonymous(id, _) if takes_index && !run.program[id].uses_this)
    {
        let cause = "`for_each` gives its closure the index, and the item as `this`";
        return Err(Stop::mistake(cause, "write `for item in list { … }`, or `for (item, index) in list { … }`"));
    }
    let mut items = a[0].list()?.items(&mut run.watch).to_vec();
    for (index, item) in items.iter_mut().enumerate() {
        run.call_value(&a[1], Some(item), takes_index.then(|| index.into()).into_iter().collect())?;
    }
    a[0] = value::List::value(items, &mut run.watch)?;
    Ok(Value::Unit)
}

fn dedup(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let mut kept: Vec<Value> = Vec::new();
    for item in a[0].list()?.items(&mut run.watch) {
        let repeats = match (kept.last(), a.get(1)) {
            (None, _) => false,
            (Some(last), None) => equal(last, item, &mut run.watch)?,
            (Some(last), Some(test)) => run.call_value(test, None, smallvec![last.clone(), item.clone()])?.truth()?,
        };
        if !repeats {
            kept.push(item.clone());
        }
    }
    run.watch.spend(a[0].list()?.unordered().len() / 16)?;
    a[0] = value::List::value(kept, &mut run.watch)?;
    Ok(Value::Unit)
}

fn sort(run: &mut Run<'_>, a: &mut [Value], is_descending: bool) -> Fallible<Value> {
    a[0] = sorted(run, a, is_descending)?;
    Ok(Value::Unit)
}

fn sorted(run: &mut Run<'_>, a: &[Value], is_descending: bool) -> Fallible<Value> {
    let items = a[0].list()?.items(&mut run.watch);
    if a.len() > 1 && run.has_parameters(&a[1], 1) && !run.has_parameters(&a[1], 2) {
        return Err(Stop::mistake("sorting takes a comparison, not a key", "write `|a, b| key(a) - key(b)`"));
    }
    run.watch.spend(items.len() / 2)?;
    let mut precedes = |left: &Value, right: &Value| match a.get(1) {
        None if is_descending => Ok(order(left, right, &mut run.watch)?.is_gt()),
        None => Ok(order(left, right, &mut run.watch)?.is_lt()),
        Some(comparison) => match run.call_value(comparison, None, smallvec![left.clone(), right.clone()])? {
            Value::Bool(precedes) => Ok(precedes),
            Value::Number(number) => Ok(number.sign(&mut run.watch).is_lt()),
            other => Err(Stop::mistake(
                format!("a comparison must give a number, not {}", other.kind()),
                "give a negative number if `a` comes first, as in `|a, b| key(a) - key(b)`",
            )),
        },
    };
    let items = merge_sort(items, &mut precedes)?;
    value::List::value(items, &mut run.watch)
}

/// Stable. The standard sort cannot pass an error on, and may panic on a comparison that is no order.
pub(super) fn merge_sort<T: Clone>(
    items: &[T],
    precedes: &mut dyn FnMut(&T, &T) -> Fallible<bool>,
) -> Fallible<Vec<T>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut left = merge_sort(left, precedes)?.into_iter().peekable();
    let mut right = merge_sort(right, precedes)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(earlier), Some(later)) = (left.peek(), right.peek()) {
        merged.extend(if precedes(later, earlier)? { right.next() } else { left.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}
