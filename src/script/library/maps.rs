//! Functions of maps.

use std::sync::Arc;

use super::{Builtin, Fallible, Run, changes, gives, takes};
use crate::script::value::Kind::{Any, Function, Map, Text};
use crate::script::value::Reads::Nothing;
use crate::script::value::{self, Entries, List, Operator, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("len", &[Map], Nothing, |_, a| Ok(a[0].map()?.entries().len().into())),
    gives("is_empty", &[Map], Nothing, |_, a| Ok(a[0].map()?.entries().is_empty().into())),
    gives("contains", &[Map, Text], Nothing, |run, a| {
        Ok(a[0].map()?.entries().contains_key(a[1].text(&mut run.watch)?).into())
    }),
    gives("get", &[Map, Text], Nothing, |run, a| {
        Ok(a[0].map()?.entries().get(a[1].text(&mut run.watch)?).cloned().unwrap_or_default())
    }),
    changes("set", &[Map, Text, Any], Nothing, |run, a| {
        let (key, item) = (a[1].text(&mut run.watch)?.clone(), a[2].clone());
        a[0].edit_map(&mut run.watch, |entries| drop(entries.insert(key, item))).map(Value::from)
    }),
    takes("remove", &[Map, Text], Nothing, |run, a| {
        let key = a[1].text(&mut run.watch)?.clone();
        a[0].edit_map(&mut run.watch, |entries| entries.remove(&key).unwrap_or_default())
    }),
    changes("clear", &[Map], Nothing, |run, a| a[0].edit_map(&mut run.watch, Entries::clear).map(Value::from)),
    changes("mixin", &[Map, Map], Nothing, |run, a| {
        a[0] = Operator::Plus.apply(&a[0], &a[1], &mut run.watch)?;
        Ok(Value::Unit)
    }),
    changes("fill_with", &[Map, Map], Nothing, |run, a| {
        a[0] = Operator::Plus.apply(&a[1], &a[0], &mut run.watch)?;
        Ok(Value::Unit)
    }),
    gives("keys", &[Map], Nothing, |run, a| {
        List::value(a[0].map()?.entries().keys().map(|key| value::Text::literal(key)).collect(), &mut run.watch)
    }),
    gives("values", &[Map], Nothing, |run, a| {
        List::value(a[0].map()?.entries().values().cloned().collect(), &mut run.watch)
    }),
    gives("map", &[Map, Function], Nothing, |run, a| {
        let images = a[0].map()?.entries().iter().map(|(key, item)| Ok((key.clone(), call(run, &a[1], key, item)?)));
        value::Map::value(images.collect::<Fallible<_>>()?, &mut run.watch)
    }),
    gives("filter", &[Map, Function], Nothing, |run, a| partition(run, a).map(|[_, passed]| passed)),
    takes("drain", &[Map, Function], Nothing, |run, a| {
        let [failed, passed] = partition(run, a)?;
        a[0] = failed;
        Ok(passed)
    }),
    takes("retain", &[Map, Function], Nothing, |run, a| {
        let [failed, passed] = partition(run, a)?;
        a[0] = passed;
        Ok(failed)
    }),
];

fn call(run: &mut Run<'_>, function: &Value, key: &Arc<str>, item: &Value) -> Fallible<Value> {
    run.call_on_item(function, Some(value::Text::literal(key)), item, 0)
}

/// The entries that fail the test, and those that pass it.
fn partition(run: &mut Run<'_>, a: &[Value]) -> Fallible<[Value; 2]> {
    let mut sides = [Entries::new(), Entries::new()];
    for (key, item) in a[0].map()?.entries() {
        sides[usize::from(call(run, &a[1], key, item)?.truth()?)].insert(key.clone(), item.clone());
    }
    let [failed, passed] = sides.map(|side| value::Map::value(side, &mut run.watch));
    Ok([failed?, passed?])
}
