//! Functions of lists that take no closure.

use super::{Builtin, Fallible, Run, changes, gives, takes};
use crate::script::value::Kind::{Any, List, Number, Range};
use crate::script::value::Reads::Nothing;
use crate::script::value::parts::{amount, extract, span};
use crate::script::value::{self, Value, find};

pub(super) static ALL: &[Builtin] = &[
    gives("len", &[List], Nothing, |_, a| Ok(length(&a[0])?.into())),
    gives("is_empty", &[List], Nothing, |_, a| Ok((length(&a[0])? == 0).into())),
    gives("contains", &[List, Any], Nothing, |run, a| {
        Ok(find(&a[1], a[0].list()?.unordered(), &mut run.watch)?.is_some().into())
    }),
    gives("without", &[List, Any], Nothing, without),
    gives("get", &[List, Number], Nothing, |run, a| {
        let offset = value::List::offset(length(&a[0])?, a[1].whole(&mut run.watch)?);
        let items = a[0].list()?.items(&mut run.watch);
        Ok(offset.map(|offset| items[offset].clone()).unwrap_or_default())
    }),
    changes("set", &[List, Number, Any], Nothing, |run, a| {
        let (offset, item) = (value::List::offset_or_fail(length(&a[0])?, a[1].whole(&mut run.watch)?)?, a[2].clone());
        edit(run, a, |items| items[offset] = item)
    }),
    changes("push", &[List, Any], Nothing, |run, a| {
        let item = std::mem::take(&mut a[1]);
        edit(run, a, |items| items.push(item))
    }),
    changes("append", &[List, List], Nothing, |run, a| {
        let more = a[1].list()?.items(&mut run.watch).to_vec();
        edit(run, a, |items| items.extend(more))
    }),
    changes("insert", &[List, Number, Any], Nothing, |run, a| {
        let (at, item) = (span(length(&a[0])?, &a[1..2], &mut run.watch)?.start, a[2].clone());
        edit(run, a, |items| items.insert(at, item))
    }),
    changes("pad", &[List, Number, Any], Nothing, |run, a| {
        let (wanted, item) = (amount(&a[1], &mut run.watch)?, a[2].clone());
        run.watch.spend(wanted / 16)?;
        edit(run, a, |items| items.resize(wanted.max(items.len()), item))
    }),
    takes("pop", &[List], Nothing, |run, a| edit(run, a, |items| items.pop().unwrap_or_default())),
    takes("shift", &[List], Nothing, |run, a| remove(run, a, 0)),
    takes("remove", &[List, Number], Nothing, |run, a| {
        a[1].whole(&mut run.watch).and_then(|index| remove(run, a, index))
    }),
    changes("clear", &[List], Nothing, |run, a| edit(run, a, Vec::clear)),
    changes("reverse", &[List], Nothing, |run, a| edit(run, a, |items| items.reverse())),
    changes("truncate", &[List, Number], Nothing, |run, a| {
        let kept = amount(&a[1], &mut run.watch)?;
        edit(run, a, |items| items.truncate(kept))
    }),
    changes("chop", &[List, Number], Nothing, |run, a| {
        let kept = amount(&a[1], &mut run.watch)?;
        edit(run, a, |items| drop(items.drain(..items.len().saturating_sub(kept))))
    }),
    changes("splice", &[List, Range, List], Nothing, splice),
    changes("splice", &[List, Number, Number, List], Nothing, splice),
    gives("extract", &[List, Range], Nothing, |run, a| extract(&a[0], &a[1..], &mut run.watch)),
    gives("extract", &[List, Number, Number], Nothing, |run, a| extract(&a[0], &a[1..], &mut run.watch)).optional(1),
    takes("split", &[List, Number], Nothing, drain),
    takes("drain", &[List, Range], Nothing, drain),
    takes("drain", &[List, Number, Number], Nothing, drain),
    takes("retain", &[List, Range], Nothing, retain),
    takes("retain", &[List, Number, Number], Nothing, retain),
];

fn length(list: &Value) -> Fallible<usize> {
    Ok(list.list()?.unordered().len())
}

fn edit<T: Into<Value>>(
    run: &mut Run<'_>,
    a: &mut [Value],
    edit: impl FnOnce(&mut Vec<Value>) -> T,
) -> Fallible<Value> {
    a[0].edit_list(&mut run.watch, edit).map(T::into)
}

fn without(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let list = a[0].list()?;
    value::clash(&a[1], list.unordered())?;
    run.watch.spend(list.unordered().len() / 16)?;
    let mut kept = Vec::with_capacity(list.unordered().len());
    for item in list.unordered() {
        if !item.is_same_as(&a[1], &mut run.watch)? {
            kept.push(item.clone());
        }
    }
    list.part(kept, &mut run.watch)
}

fn remove(run: &mut Run<'_>, a: &mut [Value], index: i64) -> Fallible<Value> {
    edit(run, a, |items| value::List::offset(items.len(), index).map(|at| items.remove(at)).unwrap_or_default())
}

fn splice(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let last = a.len() - 1;
    let (span, new) =
        (span(length(&a[0])?, &a[1..last], &mut run.watch)?, a[last].list()?.items(&mut run.watch).to_vec());
    edit(run, a, |items| drop(items.splice(span, new)))
}

fn drain(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let span = span(length(&a[0])?, &a[1..], &mut run.watch)?;
    let drained = a[0].edit_list(&mut run.watch, |items| items.drain(span).collect())?;
    value::List::value(drained, &mut run.watch)
}

fn retain(run: &mut Run<'_>, a: &mut [Value]) -> Fallible<Value> {
    let kept = drain(run, a)?;
    Ok(std::mem::replace(&mut a[0], kept))
}
