//! Points and vectors, with their dependence on the frame.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::limits::{admit, admit_point, one_field, unheld};
use super::polynomial::{Monomial, Polynomial};
use super::{Scalar, Watch};
use crate::geometry::{Number, Point, Real};
use crate::script::frames::Aspects;
use crate::script::stop::{Fallible, Stop};

/// What a script calls a point: a location, a difference of two, or any other pair of numbers.
#[derive(Clone, Debug)]
pub(crate) struct Vector(Law);

#[derive(Clone, Debug)]
enum Law {
    /// A sum of multiples of locations, whose factors add up to this weight. A location has weight 1
    /// and a difference weight 0. `at` is in the present frame.
    Weighted {
        at: Point,
        weight: Number,
    },
    General(Arc<General>),
}

/// Its coordinates can have any square roots, as long as it is only calculated with.
#[derive(Debug)]
struct General {
    coordinates: [Scalar; 2],
    held: OnceLock<Option<Point>>,
}

type Places<'a> = SmallVec<[&'a Point; 16]>;

/// How some points all move with the frame, so that geometry on their bare coordinates holds in every frame.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Anchor {
    Weight(Number),
    /// They are given by constants.
    Fixed,
}

impl Anchor {
    /// The points in the present frame, and how they move.
    pub fn place<'a>(
        points: impl Iterator<Item = &'a Vector> + Clone,
        watch: &mut Watch,
    ) -> Fallible<(Self, Places<'a>)> {
        let places: Places<'a> = points.clone().map(Vector::here).collect::<Fallible<_>>()?;
        one_field(places.iter().copied())?;
        Ok((Self::common(points, watch), places))
    }

    /// Records what must stay as it is for the points to move alike.
    fn common<'a>(points: impl Iterator<Item = &'a Vector> + Clone, watch: &mut Watch) -> Self {
        if points.clone().all(Vector::is_constant) {
            return Self::Fixed;
        }
        let weight = points.clone().find_map(Vector::weight).cloned().unwrap_or(Number::ONE);
        points.for_each(|point| watch.read(point.aspects_that_keep_weight(&weight)));
        Self::Weight(weight)
    }

    pub fn point(&self, at: Point) -> Vector {
        match self {
            Self::Weight(weight) => Vector(Law::Weighted { at, weight: weight.clone() }),
            Self::Fixed => Vector::of_coordinates(at.x.into(), at.y.into()),
        }
    }

    pub fn squared_length(&self, value: Number) -> Scalar {
        Scalar::scaling(value.into(), if *self == Self::Fixed { 0 } else { 2 }, false)
    }
}

const SCALE: Monomial = Monomial { scale: 1, ..Monomial::ONE };

/// The coordinates of a weighted point, before any turn or mirror.
fn unturned(at: &Point, weight: &Number) -> [Polynomial; 2] {
    let shifted =
        |value: &Number, shift| [(SCALE, value.clone().into()), (shift, weight.clone().into())].into_iter().collect();
    [shifted(&at.x, Monomial { x: 1, ..SCALE }), shifted(&at.y, Monomial { y: 1, ..SCALE })]
}

/// A coordinate of the weighted point that is at (`x`, `y`) in the present frame.
fn coordinate([x, y]: [&Real; 2], weight: &Number, is_y: bool) -> Scalar {
    let of_x = Monomial { cos: (!is_y).into(), sin: is_y, ..SCALE };
    let of_y = Monomial { cos: is_y.into(), sin: !is_y, mirror: true, ..SCALE };
    let signed = |value: &Real| if is_y { value.clone() } else { value.negated() };
    let weight = &Real::from(weight.clone());
    let terms = [
        (of_x, x.clone()),
        (Monomial { x: 1, ..of_x }, weight.clone()),
        (of_y, signed(y)),
        (Monomial { y: 1, ..of_y }, signed(weight)),
    ];
    Scalar::of_polynomial(if is_y { y } else { x }.clone(), terms.into_iter().collect())
}

impl Vector {
    #[inline]
    pub fn location(at: &Point) -> Self {
        Self(Law::Weighted { at: at.clone(), weight: Number::ONE })
    }

    pub fn of_coordinates(x: Scalar, y: Scalar) -> Self {
        let general = |x, y| Law::General(Arc::new(General { coordinates: [x, y], held: OnceLock::new() }));
        Self(Self::as_weighted(&x, &y).unwrap_or_else(|| general(x, y)))
    }

    fn as_weighted(x: &Scalar, y: &Scalar) -> Option<Law> {
        let at = Point::new(x.here().plain()?.clone(), y.here().plain()?.clone());
        let shift = Monomial { cos: 1, x: 1, ..SCALE };
        let terms = x.polynomial().map_or(&[][..], Polynomial::terms);
        let weight = terms.iter().find(|(term, _)| *term == shift).map_or(&Real::ZERO, |term| &term.1).plain()?.clone();
        let matches = |number: &Scalar, is_y| {
            let expected = coordinate([x.here(), y.here()], &weight, is_y);
            number.polynomial() == expected.polynomial() && number.constant() == expected.constant()
        };
        (matches(x, false) && matches(y, true)).then_some(Law::Weighted { at, weight })
    }

    fn weighted(at: Point, weight: Number, watch: &mut Watch) -> Fallible<Self> {
        admit(&weight, watch)?;
        admit_point(&at, watch).map(|()| Self(Law::Weighted { at, weight }))
    }

    #[inline]
    pub fn admit(&self, watch: &mut Watch) -> Fallible<()> {
        match &self.0 {
            Law::Weighted { at, .. } => admit_point(at, watch),
            Law::General(general) => general.coordinates.iter().try_for_each(|number| number.admit(watch)),
        }
    }

    /// The coordinates in the present frame. What is made of them needs an [`Anchor`].
    #[inline]
    pub fn here(&self) -> Fallible<&Point> {
        match &self.0 {
            Law::Weighted { at, .. } => Ok(at),
            Law::General(general) => {
                let [x, y] = general.coordinates.each_ref().map(Scalar::here);
                let held = || Some(Point::new(x.held()?, y.held()?)).filter(|at| one_field([at]).is_ok());
                general.held.get_or_init(held).as_ref().ok_or_else(|| unheld(format!("the point ({x}, {y})")))
            }
        }
    }

    fn weight(&self) -> Option<&Number> {
        self.as_pair().map(|(_, weight)| weight)
    }

    /// The place and the weight, if it has one.
    #[inline]
    fn as_pair(&self) -> Option<(&Point, &Number)> {
        match &self.0 {
            Law::Weighted { at, weight } => Some((at, weight)),
            Law::General(_) => None,
        }
    }

    /// Whether it is at the same place among the robots in every frame, as a location is.
    pub fn moves_with_the_robots(&self) -> bool {
        self.weight() == Some(&Number::ONE)
    }

    /// Whether it is a sum of multiples of locations. The empty sum, `point(0, 0)`, is the only fixed point that is.
    pub fn is_sum_of_locations(&self) -> bool {
        self.weight().is_some()
    }

    fn is_constant(&self) -> bool {
        match &self.0 {
            Law::Weighted { at, weight } => weight.is_zero() && *at == Point::ORIGIN,
            Law::General(general) => general.coordinates.iter().all(|number| number.constant().is_some()),
        }
    }

    fn coordinate(&self, is_y: bool) -> Scalar {
        match &self.0 {
            Law::Weighted { at, weight } => coordinate([&at.x.clone().into(), &at.y.clone().into()], weight, is_y),
            Law::General(general) => general.coordinates[usize::from(is_y)].clone(),
        }
    }

    pub fn x(&self) -> Scalar {
        self.coordinate(false)
    }

    pub fn y(&self) -> Scalar {
        self.coordinate(true)
    }

    #[inline]
    fn aspects_that_keep_weight(&self, wanted: &Number) -> Aspects {
        match &self.0 {
            Law::Weighted { weight, .. } if weight == wanted => Aspects::NONE,
            Law::Weighted { .. } => Aspects::ORIGIN,
            Law::General(general) => {
                let [x, y] = &general.coordinates;
                x.aspects_that_keep(&coordinate([x.here(), y.here()], wanted, false))
                    | y.aspects_that_keep(&coordinate([x.here(), y.here()], wanted, true))
            }
        }
    }

    /// As a place among the robots.
    #[inline]
    pub fn read_location(&self, watch: &mut Watch) -> Fallible<&Point> {
        watch.read(self.aspects_that_keep_weight(&Number::ONE));
        self.here()
    }

    /// A sum of multiples of points on a stand-in view, where coordinates are only names.
    #[cold]
    fn blind_sum(terms: &[(&Self, Number)], watch: &mut Watch) -> Fallible<Self> {
        // The empty sum has no name: a stand-in has a location at the origin.
        let terms = terms.iter().filter(|(point, _)| !(point.is_sum_of_locations() && point.is_constant()));
        let named = terms.map(|(point, factor)| Some((point.as_pair()?.0, factor.clone())));
        let sum = named.collect::<Option<Vec<_>>>().and_then(|terms| watch.guesses.as_mut()?.sum(&terms));
        sum.map(|(at, weight)| Self(Law::Weighted { at, weight })).ok_or(Stop::Geometry)
    }

    pub fn plus(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        if watch.is_blind() {
            return Self::blind_sum(&[(self, Number::ONE), (other, Number::ONE)], watch);
        }
        match self.as_pair().zip(other.as_pair()) {
            Some(((p, a), (q, b))) => Self::weighted(p + q, a + b, watch),
            None => Ok(Self::of_coordinates(self.x().plus(&other.x(), watch)?, self.y().plus(&other.y(), watch)?)),
        }
    }

    pub fn minus(&self, other: &Self, watch: &mut Watch) -> Fallible<Self> {
        if watch.is_blind() {
            return Self::blind_sum(&[(self, Number::ONE), (other, Number::integer(-1))], watch);
        }
        match self.as_pair().zip(other.as_pair()) {
            Some(((p, a), (q, b))) => Self::weighted(p - q, a - b, watch),
            None => self.plus(&other.times(&Scalar::from(-1), watch)?, watch),
        }
    }

    pub fn times(&self, factor: &Scalar, watch: &mut Watch) -> Fallible<Self> {
        if watch.is_blind() {
            let factor = factor.constant().and_then(Real::plain).filter(|factor| factor.is_rational());
            return Self::blind_sum(&[(self, factor.ok_or(Stop::Geometry)?.clone())], watch);
        }
        match self.as_pair().zip(factor.constant().and_then(Real::plain)) {
            Some(((at, weight), factor)) => Self::weighted(at * factor, weight * factor, watch),
            None => Ok(Self::of_coordinates(self.x().times(factor, watch)?, self.y().times(factor, watch)?)),
        }
    }

    /// Turned counter-clockwise about the origin, by the angle with this cosine and sine.
    pub fn turned(&self, [cos, sin]: &[Scalar; 2], watch: &mut Watch) -> Fallible<Self> {
        let plain = |number: &Scalar| number.constant()?.plain().cloned();
        if let (Some((at, weight)), Some(cos), Some(sin)) = (self.as_pair(), plain(cos), plain(sin))
            && weight.is_zero()
        {
            if !sin.is_zero() && *at != Point::ORIGIN {
                watch.read(Aspects::HANDEDNESS);
            }
            return Self::weighted(at.times(&Point::new(cos, sin)), Number::ZERO, watch);
        }
        let across = Self::of_coordinates(self.y().negated(), self.x());
        self.times(cos, watch)?.plus(&across.times(sin, watch)?, watch)
    }

    pub fn dot(&self, other: &Self, watch: &mut Watch) -> Fallible<Scalar> {
        let Some(((p, a), (q, b))) = self.as_pair().zip(other.as_pair()) else {
            return self.x().times(&other.x(), watch)?.plus(&self.y().times(&other.y(), watch)?, watch);
        };
        let value = p.dot(q);
        admit(&value, watch)?;
        if a.is_zero() && b.is_zero() {
            return Ok(Scalar::scaling(value.into(), 2, false));
        }
        let ([x, y], [u, v]) = (unturned(p, a), unturned(q, b));
        Ok(Scalar::of_polynomial(value.into(), x.times(&u).plus(&y.times(&v))))
    }

    pub fn cross(&self, other: &Self, watch: &mut Watch) -> Fallible<Scalar> {
        let Some(((p, a), (q, b))) = self.as_pair().zip(other.as_pair()) else {
            return self.x().times(&other.y(), watch)?.minus(&self.y().times(&other.x(), watch)?, watch);
        };
        let value = p.cross(q);
        admit(&value, watch)?;
        if a.is_zero() && b.is_zero() {
            return Ok(Scalar::scaling(value.into(), 2, true));
        }
        let ([x, y], [u, v]) = (unturned(p, a), unturned(q, b));
        let mirror = Polynomial::term(Monomial { mirror: true, ..Monomial::ONE }, Real::ONE);
        Ok(Scalar::of_polynomial(value.into(), x.times(&v).plus(&y.times(&u).negated()).times(&mirror)))
    }

    /// Both places, if they have one weight.
    #[inline]
    fn moving_with<'a>(&'a self, other: &'a Self) -> Option<(&'a Point, &'a Point)> {
        let ((p, a), (q, b)) = self.as_pair().zip(other.as_pair())?;
        (a == b).then_some((p, q))
    }

    pub fn distance_squared(&self, other: &Self, watch: &mut Watch) -> Fallible<Scalar> {
        if let Some((p, q)) = self.moving_with(other) {
            let value = p.distance_squared(q);
            admit(&value, watch)?;
            return Ok(Scalar::scaling(value.into(), 2, false));
        }
        let gap = self.minus(other, watch)?;
        gap.dot(&gap, watch)
    }

    pub fn is_on_line(&self, [from, to]: &[Self; 2], watch: &mut Watch) -> Fallible<bool> {
        Ok(to.minus(from, watch)?.cross(&self.minus(from, watch)?, watch)?.is_zero(watch))
    }

    #[inline]
    pub fn equals(&self, other: &Self, watch: &mut Watch) -> Fallible<bool> {
        if watch.is_blind() && !(self.moves_with_the_robots() && other.moves_with_the_robots()) {
            return Err(Stop::Geometry);
        }
        if let Some((p, q)) = self.moving_with(other) {
            return Ok(p == q);
        }
        Ok(self.distance_squared(other, watch)?.is_zero(watch))
    }
}
