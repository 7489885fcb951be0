//! The values of scripts. They are immutable and shared; a change copies a value that another variable holds.

/// Declares an enum whose variants are each written as a word or a sign.
macro_rules! spelt {
    ($(#[$meta:meta])* enum $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($(#[$doc])* $variant,)+
        }

        impl $name {
            pub const SPELLINGS: &[(&str, Self)] = &[$(($word, Self::$variant)),+];

            pub fn word(self) -> &'static str {
                Self::SPELLINGS[self as usize].0
            }
        }
    };
}

mod angles;
mod compare;
mod containers;
mod kind;
mod operators;
pub(super) mod parts;
mod reads;
mod show;

use std::sync::Arc;

pub(super) use compare::{clash, equal, find, order};
pub(super) use containers::{Entries, List, Map, Range, Size, Text};
pub(super) use kind::Kind;
pub(super) use operators::{Operator, negated};
pub(super) use reads::Reads;
pub(super) use show::Shown;

use super::stop::{Fallible, Stop};
use super::tracked::{Scalar, Vector, Watch};
use crate::geometry::{Agreement, Angle, Number, Point};
use crate::model::{Configuration, Decision, Lights, MAX_COLORS, Multiplicity, Sensing, View};

#[derive(Clone, Default)]
pub(crate) enum Value {
    #[default]
    Unit,
    Bool(bool),
    Number(Scalar),
    Point(Vector),
    /// A character is a text of length 1.
    Text(Text),
    List(Arc<List>),
    Map(Arc<Map>),
    Range(Arc<Range>),
    Function(Arc<Closure>),
    Scene(Arc<Scene>),
    Segment(Arc<[Vector; 2]>),
    /// Through two different points.
    Line(Arc<[Vector; 2]>),
    /// It is the same in every frame that agrees on what has been read.
    Angle(Arc<Angle>),
    Circle(Arc<Circle>),
    Decision(Arc<Decision>),
}

pub(crate) struct Circle {
    pub center: Vector,
    pub radius_squared: Scalar,
}

#[derive(Clone)]
pub(crate) struct Closure {
    pub callee: Callee,
    /// The first arguments, from `curry`.
    pub curried: Vec<Value>,
    pub size: Size,
}

/// A function of the script, by its position among them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FunctionId(pub usize);

#[derive(Clone)]
pub(crate) enum Callee {
    Named(Arc<str>),
    /// With the cell of each variable that it captures.
    Anonymous(FunctionId, smallvec::SmallVec<[usize; 4]>),
}

/// The `view` of `decide`, or a swarm: a whole configuration, with true counts, roles and colours.
pub(crate) struct Scene {
    pub view: View,
    pub sensing: Sensing,
    pub swarm: Option<Configuration>,
}

impl Scene {
    pub fn of_view(view: View, sensing: Sensing) -> Self {
        Self { view, sensing, swarm: None }
    }

    pub fn of_swarm(configuration: Configuration, agreement: Agreement) -> Self {
        let sensing =
            Sensing { multiplicity: Multiplicity::Strong, lights: Lights::Full, colors: MAX_COLORS as u8, agreement };
        Self { view: sensing.view(&configuration, 0), sensing, swarm: Some(configuration) }
    }
}

/// Values of the wrong kinds. With nothing among them, that may be a case which the script means to catch.
#[cold]
pub(crate) fn misfit(values: &[&Value], cause: String, fix: impl Into<String>) -> Stop {
    if values.iter().any(|value| value.kind() == Kind::Unit) { Stop::failure(cause) } else { Stop::mistake(cause, fix) }
}

macro_rules! accessors {
    ($($name:ident: $kind:ident -> $type:ty;)*) => {$(
        #[inline]
        pub fn $name(&self) -> Fallible<&$type> {
            match self {
                Self::$kind(inner) => Ok(inner),
                _ => Err(self.is_not(Kind::$kind)),
            }
        }
    )*};
}

impl Value {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Unit => Kind::Unit,
            Self::Bool(_) => Kind::Bool,
            Self::Number(_) => Kind::Number,
            Self::Point(_) => Kind::Point,
            Self::Text(_) => Kind::Text,
            Self::List(_) => Kind::List,
            Self::Map(_) => Kind::Map,
            Self::Range(_) => Kind::Range,
            Self::Function(_) => Kind::Function,
            Self::Scene(scene) if scene.swarm.is_some() => Kind::Swarm,
            Self::Scene(_) => Kind::View,
            Self::Segment(_) => Kind::Segment,
            Self::Line(_) => Kind::Line,
            Self::Angle(_) => Kind::Angle,
            Self::Circle(_) => Kind::Circle,
            Self::Decision(_) => Kind::Decision,
        }
    }

    /// As Rhai's `type_of` spells it.
    pub fn type_name(&self, watch: &mut Watch) -> &'static str {
        match self {
            Self::Number(number) if number.read(watch).to_i64().is_some() => "i64",
            Self::Bool(_) => "bool",
            Self::Text(_) => "string",
            Self::List(_) => "array",
            Self::Function(_) => "Fn",
            _ => self.kind().word(),
        }
    }

    #[cold]
    pub fn is_not(&self, wanted: Kind) -> Stop {
        let fix = match (wanted, self.kind()) {
            (Kind::Bool, Kind::Number) => "compare it, as in `n != 0`".into(),
            (Kind::Bool, Kind::List) => "write `!list.is_empty()`".into(),
            (Kind::Point | Kind::Number, Kind::List) => "take one item of the list, as in `list[0]`".into(),
            _ => format!("give {wanted} here"),
        };
        let cause = format!("expected {wanted}, not {}", self.kind());
        if wanted == Kind::Bool { Stop::mistake(cause, fix) } else { misfit(&[self], cause, fix) }
    }

    accessors! {
        number: Number -> Scalar;
        point: Point -> Vector;
        list: List -> List;
        map: Map -> Map;
        range: Range -> Range;
        closure: Function -> Closure;
        scene: Scene -> Scene;
        segment: Segment -> [Vector; 2];
        circle: Circle -> Circle;
    }

    #[inline]
    pub fn truth(&self) -> Fallible<bool> {
        match self {
            Self::Bool(truth) => Ok(*truth),
            _ => Err(self.is_not(Kind::Bool)),
        }
    }

    pub fn whole(&self, watch: &mut Watch) -> Fallible<i64> {
        self.number()?.read_whole(watch)
    }

    /// An angle, or the one of so many degrees.
    pub fn to_angle(&self, watch: &mut Watch) -> Fallible<Angle> {
        match self {
            Self::Angle(angle) => Ok(Angle::clone(angle)),
            Self::Number(number) => {
                let degrees = number.read_held(watch)?;
                let angle = Angle::of_degrees(&degrees).map_err(|_| {
                    let cause = format!("exact numbers cannot hold the cosine and sine of {degrees} degrees");
                    Stop::mistake(cause, "use whole degrees, or 180 * a / b with b up to 66")
                })?;
                super::tracked::admit_point(angle.direction(), watch).map(|()| angle)
            }
            _ => Err(self.is_not(Kind::Angle)),
        }
    }

    pub fn text(&self, watch: &mut Watch) -> Fallible<&Arc<str>> {
        match self {
            Self::Text(text) => text.read(watch),
            _ => Err(self.is_not(Kind::Text)),
        }
    }

    #[inline]
    pub fn location(at: &Point) -> Self {
        Self::Point(Vector::location(at))
    }

    pub fn function_named(name: Arc<str>) -> Self {
        Self::Function(Arc::new(Closure { callee: Callee::Named(name), curried: Vec::new(), size: Size::default() }))
    }

    /// The position, or -1.
    pub fn position(index: Option<usize>) -> Self {
        index.map_or(Self::from(-1i64), Self::from)
    }

    pub fn holds_function(&self) -> bool {
        match self {
            Self::List(list) => list.unordered().iter().any(Self::holds_function),
            Self::Map(map) => map.entries().values().any(Self::holds_function),
            _ => self.kind() == Kind::Function,
        }
    }
}

macro_rules! conversions {
    ($($type:ty: |$inner:pat_param| $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($inner: $type) -> Self {
                $value
            }
        }
    )*};
}

conversions! {
    (): |()| Self::Unit;
    bool: |truth| Self::Bool(truth);
    Scalar: |number| Self::Number(number);
    Number: |number| Self::Number(number.into());
    i64: |number| Self::Number(number.into());
    usize: |number| Self::Number((number as i64).into());
    Angle: |angle| Self::Angle(Arc::new(angle));
    Vector: |point| Self::Point(point);
}
