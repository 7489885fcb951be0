//! Values as text.

use super::containers::too_many_items;
use super::{Callee, Scalar, Text, Value, Vector, Watch};
use crate::script::frames::Aspects;
use crate::script::stop::{Fallible, MAX_ITEMS};

/// A text in the making, and what it depends on.
#[derive(Default)]
pub(crate) struct Shown {
    pub text: String,
    aspects: Aspects,
}

impl Shown {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a Value>) -> Fallible<Self> {
        let mut shown = Self::default();
        values.into_iter().try_for_each(|value| shown.push(value))?;
        Ok(shown)
    }

    /// With quotes around a text, as inside a list.
    pub fn quoted(value: &Value) -> Fallible<Self> {
        let mut shown = Self::default();
        shown.push_quoted(value)?;
        Ok(shown)
    }

    pub fn into_value(self, watch: &mut Watch) -> Fallible<Value> {
        watch.spend(self.text.len() / 32)?;
        Ok(Value::Text(Text { text: self.text.into(), aspects: self.aspects }))
    }

    fn write(&mut self, text: &str) -> Fallible<()> {
        self.text += text;
        if self.text.len() > MAX_ITEMS { Err(too_many_items()) } else { Ok(()) }
    }

    fn push_number(&mut self, number: &Scalar) -> Fallible<()> {
        self.aspects |= number.aspects();
        // One sum of roots has many spellings, and the lengths that it was made from pick one.
        if number.here().plain().is_none() {
            self.aspects |= Aspects::UNIT;
        }
        self.write(&number.here().to_string())
    }

    fn push_point(&mut self, point: &Vector) -> Fallible<()> {
        let (x, y) = (point.x(), point.y());
        self.aspects |= x.aspects() | y.aspects();
        self.write(&format!("({}, {})", x.here(), y.here()))
    }

    fn push_quoted(&mut self, value: &Value) -> Fallible<()> {
        match value {
            Value::Unit => self.write("()"),
            Value::Text(text) => {
                self.aspects |= text.aspects;
                self.write(&format!("{:?}", text.text))
            }
            _ => self.push(value),
        }
    }

    pub fn push(&mut self, value: &Value) -> Fallible<()> {
        match value {
            Value::Unit => Ok(()),
            Value::Bool(truth) => self.write(&truth.to_string()),
            Value::Number(number) => self.push_number(number),
            Value::Point(point) => self.push_point(point),
            Value::Text(text) => {
                self.aspects |= text.aspects;
                self.write(&text.text)
            }
            Value::List(list) => {
                self.aspects |= list.order_aspects();
                self.write("[")?;
                for (index, item) in list.unordered().iter().enumerate() {
                    self.write(if index > 0 { ", " } else { "" })?;
                    self.push_quoted(item)?;
                }
                self.write("]")
            }
            Value::Map(map) => {
                self.write("#{")?;
                for (index, (key, item)) in map.entries().iter().enumerate() {
                    self.write(&format!("{}{key:?}: ", if index > 0 { ", " } else { "" }))?;
                    self.push_quoted(item)?;
                }
                self.write("}")
            }
            Value::Range(range) => {
                self.write(&format!("{}..{}{}", range.start, if range.is_inclusive { "=" } else { "" }, range.end))
            }
            Value::Function(closure) => match &closure.callee {
                Callee::Named(name) => self.write(&format!("Fn({name})")),
                Callee::Anonymous(..) => self.write("closure"),
            },
            Value::Scene(scene) if scene.swarm.is_none() => {
                self.aspects = Aspects::all();
                self.write(&scene.view.to_string())
            }
            Value::Angle(angle) => self.write(&angle.to_string()),
            Value::Scene(_) | Value::Segment(_) | Value::Line(_) | Value::Circle(_) | Value::Decision(_) => {
                self.write(value.kind().word())
            }
        }
    }
}
