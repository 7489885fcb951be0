//! The operators.

use std::sync::Arc;

use super::{Fallible, Kind, List, Map, Range, Scalar, Shown, Stop, Text, Value, Watch, angles, equal, misfit, order};
use crate::geometry::Number;

spelt! {
    enum Operator {
        Plus = "+",
        Minus = "-",
        Times = "*",
        Over = "/",
        Remainder = "%",
        Power = "**",
        Equal = "==",
        Unequal = "!=",
        Less = "<",
        AtMost = "<=",
        Greater = ">",
        AtLeast = ">=",
        Until = "..",
        Through = "..=",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        BitAnd = "&",
        BitOr = "|",
        Caret = "^",
        /// `x ^ 1`.
        FlipBit = "^",
    }
}

use Operator::*;

impl Operator {
    pub fn written(symbol: &str) -> Option<Self> {
        Self::SPELLINGS.iter().find(|(known, _)| *known == symbol).map(|(_, operator)| *operator)
    }

    pub fn apply(self, left: &Value, right: &Value, watch: &mut Watch) -> Fallible<Value> {
        Ok(match (self, left, right) {
            (Equal, ..) => equal(left, right, watch)?.into(),
            (Unequal, ..) => (!equal(left, right, watch)?).into(),
            (Less, ..) => order(left, right, watch)?.is_lt().into(),
            (AtMost, ..) => order(left, right, watch)?.is_le().into(),
            (Greater, ..) => order(left, right, watch)?.is_gt().into(),
            (AtLeast, ..) => order(left, right, watch)?.is_ge().into(),
            (_, Value::Number(a), Value::Number(b)) => self.on_numbers(a, b, watch)?,
            (Plus, Value::Point(a), Value::Point(b)) => a.plus(b, watch)?.into(),
            (Minus, Value::Point(a), Value::Point(b)) => a.minus(b, watch)?.into(),
            (Times, Value::Point(point), Value::Number(by)) | (Times, Value::Number(by), Value::Point(point)) => {
                point.times(by, watch)?.into()
            }
            (Over, Value::Point(point), Value::Number(by)) => point.times(&by.inverse(watch)?, watch)?.into(),
            (Plus, Value::Text(_), _) | (Plus, _, Value::Text(_)) => Shown::of([left, right])?.into_value(watch)?,
            (Plus, Value::Angle(_), _) | (Plus, _, Value::Angle(_)) => {
                angles::sum(&left.to_angle(watch)?, &right.to_angle(watch)?, watch)?.into()
            }
            (Minus, Value::Angle(_), _) | (Minus, _, Value::Angle(_)) => {
                angles::sum(&left.to_angle(watch)?, &right.to_angle(watch)?.negated(), watch)?.into()
            }
            (Times, Value::Angle(angle), Value::Number(by)) | (Times, Value::Number(by), Value::Angle(angle)) => {
                angles::scaled(angle, by, watch)?.into()
            }
            (Over, Value::Angle(angle), Value::Number(by)) => angles::scaled(angle, &by.inverse(watch)?, watch)?.into(),
            (Minus, Value::Text(a), Value::Text(b)) => {
                let rest = a.read(watch)?.replace(&**b.read(watch)?, "");
                Text::value(&rest, watch)?
            }
            (Plus, Value::List(a), Value::List(b)) => List::value([a.items(watch), b.items(watch)].concat(), watch)?,
            (Plus, Value::Map(a), Value::Map(b)) => {
                Map::value(a.entries().clone().into_iter().chain(b.entries().clone()).collect(), watch)?
            }
            (BitAnd, Value::Bool(a), Value::Bool(b)) => (a & b).into(),
            (BitOr, Value::Bool(a), Value::Bool(b)) => (a | b).into(),
            (Caret, Value::Bool(a), Value::Bool(b)) => (a ^ b).into(),
            _ => return Err(self.refusal(left, right)),
        })
    }

    fn on_numbers(self, a: &Scalar, b: &Scalar, watch: &mut Watch) -> Fallible<Value> {
        Ok(match self {
            Plus => a.plus(b, watch)?.into(),
            Minus => a.minus(b, watch)?.into(),
            Times => a.times(b, watch)?.into(),
            Over => a.over(b, watch)?.into(),
            Remainder => a.remainder(b, watch)?.into(),
            Power => a.power(b, watch)?.into(),
            Until | Through => Value::Range(Arc::new(Range {
                start: a.read_held(watch)?,
                end: b.read_held(watch)?,
                step: Number::ONE,
                is_inclusive: self == Through,
            })),
            ShiftLeft | ShiftRight => {
                let (whole, places) = (Scalar::from(a.read_whole(watch)?), Scalar::from(b.read_whole(watch)?));
                let factor =
                    Scalar::from(2).power(&if self == ShiftLeft { places } else { places.negated() }, watch)?;
                whole.times(&factor, watch)?.floor(watch).into()
            }
            BitAnd => (a.read_whole(watch)? & b.read_whole(watch)?).into(),
            BitOr => (a.read_whole(watch)? | b.read_whole(watch)?).into(),
            FlipBit if matches!(a.read(watch).to_i64(), Some(0 | 1)) => (a.read_whole(watch)? ^ 1).into(),
            _ => return Err(Stop::mistake("`^` is not a power", "write `a ** b`; for exclusive or, write xor(a, b)")),
        })
    }

    /// As in `old += value`.
    pub fn assign(self, old: &mut Value, value: Value, watch: &mut Watch) -> Fallible<()> {
        if self == Plus && old.kind() == Kind::List && value.kind() != Kind::List {
            return old.edit_list(watch, |items| items.push(value));
        }
        *old = self.apply(old, &value, watch)?;
        Ok(())
    }

    #[cold]
    fn refusal(self, left: &Value, right: &Value) -> Stop {
        let has = |kind| left.kind() == kind || right.kind() == kind;
        let fix = match self {
            _ if has(Kind::Bool) => "true and false are not numbers; write `if condition { 1 } else { 0 }`",
            _ if has(Kind::Angle) => "angles add, subtract and compare, and can be multiplied or divided by a number",
            Times if left.kind() == Kind::List => "to repeat an item, write `list.pad(length, item)`",
            Minus if left.kind() == Kind::List => "write `list.without(p)`, or take one item, as in `list[0]`",
            _ if has(Kind::List) => "take one item, as in `list[0]`; to add one, write `list.push(item)`",
            Times | Power | Caret if left.kind() == Kind::Point => "write dot(a, b), cross(a, b) or distance2(a, b)",
            _ if has(Kind::Point) => "a point can be added to a point, and multiplied or divided by a number",
            _ => "give it two numbers",
        };
        misfit(&[left, right], format!("`{}` cannot take {} and {}", self.word(), left.kind(), right.kind()), fix)
    }
}

pub(crate) fn negated(value: &Value, watch: &mut Watch) -> Fallible<Value> {
    match value {
        Value::Point(point) => Ok(point.times(&Scalar::from(-1), watch)?.into()),
        Value::Angle(angle) => Ok(angle.negated().into()),
        _ => Ok(value.number()?.negated().into()),
    }
}
