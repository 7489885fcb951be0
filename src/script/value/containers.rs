//! Lists, maps, texts and ranges, within the limits on size.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Kind, Scalar, Value, Watch};
use crate::geometry::{Agreement, Number, Point};
use crate::script::frames::Aspects;
use crate::script::stop::{Fallible, MAX_ITEMS, MAX_NESTING, Stop};

/// How much a value holds. Bounding it bounds every walk over a value, and the stack that the walk needs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub items: usize,
    pub nesting: usize,
}

impl Size {
    #[inline]
    pub fn of(value: &Value) -> Self {
        match value {
            Value::List(list) => list.size,
            Value::Map(map) => map.size,
            Value::Function(closure) => closure.size,
            _ => Self::default(),
        }
    }

    /// Of something that holds values of these sizes.
    pub fn holding(sizes: impl Iterator<Item = Self>, watch: &mut Watch) -> Fallible<Self> {
        let add =
            |all: Self, one: Self| Self { items: all.items + one.items + 1, nesting: all.nesting.max(one.nesting + 1) };
        let size = sizes.fold(Self { items: 0, nesting: 1 }, add);
        if size.nesting > MAX_NESTING {
            let fix = "look for a loop that keeps wrapping it in another";
            return Err(Stop::limit("a list, map or closure", MAX_NESTING, "levels of nesting", fix));
        }
        if size.items > MAX_ITEMS {
            return Err(too_many_items());
        }
        watch.spend(size.items / 128)?;
        Ok(size)
    }
}

pub(super) fn too_many_items() -> Stop {
    Stop::limit("a list, map, closure or text", MAX_ITEMS, "items", "look for a loop that keeps adding to it")
}

#[derive(Clone)]
pub(crate) struct List {
    items: Vec<Value>,
    size: Size,
    /// Set if the order is that of a convex hull: it changes in a mirror, and at these turns of the axes.
    order_turns: Option<Arc<[Point]>>,
}

impl List {
    pub fn value(items: Vec<Value>, watch: &mut Watch) -> Fallible<Value> {
        Self::in_order_of_axes(items, None, watch)
    }

    pub fn in_order_of_axes(items: Vec<Value>, turns: Option<Arc<[Point]>>, watch: &mut Watch) -> Fallible<Value> {
        watch.spend(items.len() / 16)?;
        let size = Size::holding(items.iter().map(Size::of), watch)?;
        Ok(Value::List(Arc::new(Self { order_turns: turns.filter(|_| items.len() > 1), items, size })))
    }

    /// A list of some of the items, in this one's order.
    pub fn part(&self, items: Vec<Value>, watch: &mut Watch) -> Fallible<Value> {
        Self::in_order_of_axes(items, self.order_turns.clone(), watch)
    }

    /// For a use to which the order makes no difference.
    #[inline]
    pub fn unordered(&self) -> &[Value] {
        &self.items
    }

    #[inline]
    pub fn items(&self, watch: &mut Watch) -> &[Value] {
        if let Some(turns) = &self.order_turns {
            watch.read(Aspects::HANDEDNESS);
            watch.read_axes(Agreement::Compass, turns.iter().cloned());
        }
        &self.items
    }

    pub fn order_aspects(&self) -> Aspects {
        if self.order_turns.is_some() { Aspects::AXES | Aspects::HANDEDNESS } else { Aspects::NONE }
    }

    /// Where `index` points, counting from the end if it is negative.
    pub fn offset(length: usize, index: i64) -> Option<usize> {
        usize::try_from(if index < 0 { index + length as i64 } else { index }).ok().filter(|&offset| offset < length)
    }

    pub fn offset_or_fail(length: usize, index: i64) -> Fallible<usize> {
        Self::offset(length, index).ok_or_else(|| {
            Stop::failure(format!("index {index} is out of bounds for {}", crate::text::counted(length, "item")))
        })
    }
}

pub(crate) type Entries = BTreeMap<Arc<str>, Value>;

#[derive(Clone)]
pub(crate) struct Map {
    entries: Entries,
    size: Size,
}

impl Map {
    pub fn value(entries: Entries, watch: &mut Watch) -> Fallible<Value> {
        watch.spend(entries.len() / 4)?;
        let size = Size::holding(entries.values().map(Size::of), watch)?;
        Ok(Value::Map(Arc::new(Self { entries, size })))
    }

    pub fn entries(&self) -> &Entries {
        &self.entries
    }
}

impl Value {
    pub fn edit_list<T>(&mut self, watch: &mut Watch, edit: impl FnOnce(&mut Vec<Self>) -> T) -> Fallible<T> {
        let Self::List(list) = self else { return Err(self.is_not(Kind::List)) };
        list.items(watch);
        let list = Arc::make_mut(list);
        let result = edit(&mut list.items);
        (list.size, list.order_turns) = (Size::holding(list.items.iter().map(Size::of), watch)?, None);
        Ok(result)
    }

    pub fn edit_map<T>(&mut self, watch: &mut Watch, edit: impl FnOnce(&mut Entries) -> T) -> Fallible<T> {
        let Self::Map(map) = self else { return Err(self.is_not(Kind::Map)) };
        let map = Arc::make_mut(map);
        let result = edit(&mut map.entries);
        map.size = Size::holding(map.entries.values().map(Size::of), watch)?;
        Ok(result)
    }
}

/// Printing a text tells the script nothing, so what it depends on counts only once it is read.
#[derive(Clone)]
pub(crate) struct Text {
    pub(super) text: Arc<str>,
    pub(super) aspects: Aspects,
}

impl Text {
    pub fn value(text: &str, watch: &mut Watch) -> Fallible<Value> {
        if text.len() > MAX_ITEMS {
            return Err(too_many_items());
        }
        watch.spend(text.len() / 64)?;
        Ok(Self::literal(text))
    }

    pub fn literal(text: &str) -> Value {
        Value::Text(Self { text: text.into(), aspects: Aspects::NONE })
    }

    pub fn read(&self, watch: &mut Watch) -> Fallible<&Arc<str>> {
        watch.read(self.aspects);
        watch.spend(self.text.len() / 64)?;
        Ok(&self.text)
    }
}

/// A loop takes its steps; `in` and `switch` take the whole interval.
#[derive(Clone, PartialEq)]
pub(crate) struct Range {
    pub start: Number,
    pub end: Number,
    pub step: Number,
    pub is_inclusive: bool,
}

impl Range {
    pub fn steps(&self) -> impl Iterator<Item = Number> {
        let onward = self.step.cmp(&Number::ZERO);
        let is_inside = move |at: &Number| self.end.cmp(at) == onward || (self.is_inclusive && *at == self.end);
        std::iter::successors(Some(self.start.clone()), |at| Some(at + &self.step)).take_while(is_inside)
    }

    pub fn contains(&self, number: &Scalar, watch: &mut Watch) -> Fallible<bool> {
        if self.step != Number::ONE {
            return Err(Stop::mistake("a range with a step is only for loops", "write a..b, and test the step with %"));
        }
        if number.compare(&self.start.clone().into(), watch)?.is_lt() {
            return Ok(false);
        }
        let side = number.compare(&self.end.clone().into(), watch)?;
        Ok(side.is_lt() || (self.is_inclusive && side.is_eq()))
    }
}
