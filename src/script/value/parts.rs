//! The parts of lists, maps and texts, by index, key or range. Positions in a text count characters.

use std::ops::Range;

use super::{List, Map, Scalar, Text, Value, Watch, misfit};
use crate::geometry::Number;
use crate::script::stop::{Fallible, MAX_ITEMS, Stop};
use crate::text::joined;

/// A length, which may be just past the limit.
pub fn amount(value: &Value, watch: &mut Watch) -> Fallible<usize> {
    Ok(value.whole(watch)?.clamp(0, MAX_ITEMS as i64 + 1) as usize)
}

/// The positions that a range gives, or a start and perhaps a count. A negative start counts from
/// the end, and what lies outside is left out.
pub fn span(length: usize, bounds: &[Value], watch: &mut Watch) -> Fallible<Range<usize>> {
    let inside = |position: i64| position.clamp(0, length as i64) as usize;
    if let [Value::Range(range)] = bounds {
        if range.step != Number::ONE {
            return Err(Stop::mistake("a range with a step is only for loops", "write a..b"));
        }
        let mut whole = |bound: &Number| Scalar::from(bound.clone()).read_whole(watch);
        let (start, end) = (whole(&range.start)?, whole(&range.end)?.saturating_add(range.is_inclusive.into()));
        return Ok(inside(start)..inside(end.max(start)));
    }
    let start = bounds[0].whole(watch)?;
    let start = inside(if start < 0 { start + length as i64 } else { start });
    let count = bounds.get(1).map_or(Ok(length), |count| amount(count, watch))?;
    Ok(start..length.min(start + count))
}

/// `of[index]`.
pub fn item(of: &Value, index: &Value, watch: &mut Watch) -> Fallible<Value> {
    match (of, index) {
        (Value::List(_), Value::Range(_)) => extract(of, std::slice::from_ref(index), watch),
        (Value::List(list), _) => {
            let offset = List::offset_or_fail(list.unordered().len(), index.whole(watch)?)?;
            Ok(list.items(watch)[offset].clone())
        }
        (Value::Map(map), _) => entry(map, index.text(watch)?).cloned(),
        (Value::Text(_), Value::Range(_)) => sub_string(of, std::slice::from_ref(index), watch),
        (Value::Text(text), _) => {
            let characters: Vec<char> = text.read(watch)?.chars().collect();
            let offset = List::offset_or_fail(characters.len(), index.whole(watch)?)?;
            Ok(Text::literal(&characters[offset].to_string()))
        }
        _ => {
            let fix = match of {
                Value::Point(_) => "this is one point, not a list; its coordinates are `p.x` and `p.y`",
                Value::Number(_) => "this is one number, not a list; for a bit, write `n.get_bit(i)`",
                _ => "index a list, such as `view.locations`",
            };
            Err(misfit(&[of], format!("cannot index {}", of.kind()), fix))
        }
    }
}

pub fn extract(list: &Value, bounds: &[Value], watch: &mut Watch) -> Fallible<Value> {
    let items = list.list()?.items(watch);
    List::value(items[span(items.len(), bounds, watch)?].to_vec(), watch)
}

pub fn entry<'a>(map: &'a Map, key: &str) -> Fallible<&'a Value> {
    map.entries().get(key).ok_or_else(|| match joined(map.entries().keys().take(12), ", ") {
        keys if keys.is_empty() => Stop::failure(format!("the map has no `{key}`; it is empty")),
        keys => Stop::failure(format!("the map has no `{key}`; it has {keys}")),
    })
}

pub fn sub_string(text: &Value, bounds: &[Value], watch: &mut Watch) -> Fallible<Value> {
    let all: Vec<char> = text.text(watch)?.chars().collect();
    Text::value(&String::from_iter(&all[span(all.len(), bounds, watch)?]), watch)
}

pub fn set_character(text: &mut Value, index: &Value, character: &Value, watch: &mut Watch) -> Fallible<Value> {
    let mut all: Vec<char> = text.text(watch)?.chars().collect();
    let offset = List::offset_or_fail(all.len(), index.whole(watch)?)?;
    all.splice(offset..=offset, character.text(watch)?.chars());
    *text = Text::value(&String::from_iter(all), watch)?;
    Ok(Value::Unit)
}
