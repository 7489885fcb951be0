//! The geometry that proofs on tower patterns can follow. Built-ins and scripts ask it alike.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Guesses, LocationSet, Mix, Recipe};
use crate::geometry::{Circle, Number, Point, convex_hull, extreme_by, mean};
use crate::model::side_move::side_moves;
use crate::model::{Location, View};

/// It measures a real view, and guesses on a stand-in.
pub(crate) struct Ruler<'a>(pub Option<&'a mut Guesses>);

/// A question that no guess can answer.
pub(crate) struct Unguessable;

type Measured<T> = Result<T, Unguessable>;

impl Ruler<'_> {
    fn guesses(&mut self) -> Option<&mut Guesses> {
        self.0.as_deref_mut().filter(|guesses| !guesses.is_real())
    }

    /// For an algorithm that goes on to read the coordinates themselves.
    pub fn put_aside(&mut self) -> Measured<()> {
        self.guesses().map_or(Ok(()), |_| Err(Unguessable))
    }

    /// The indices of the candidates at the least, or the greatest, distance.
    pub fn extremes(
        &mut self,
        wanted: Ordering,
        from: &Point,
        candidates: &[&Point],
    ) -> Measured<SmallVec<[usize; 8]>> {
        let indices = 0..candidates.len();
        let Some(guesses) = self.guesses() else {
            return Ok(extreme_by(indices, wanted, |&index| candidates[index].distance_squared(from)));
        };
        let places = places(guesses, candidates)?;
        let chosen = guesses.extremes(wanted, place(guesses, from)?, places.iter().copied().collect(), false);
        Ok(indices.filter(|&index| chosen.contains(places[index])).collect())
    }

    /// As [`extremes`](Self::extremes), in fewer runs. The caller must treat each result on its own, and leave the
    /// adversary to pick among them.
    pub fn any_extreme<'p>(
        &mut self,
        wanted: Ordering,
        from: &Point,
        candidates: impl Iterator<Item = &'p Point>,
    ) -> Measured<SmallVec<[&'p Point; 8]>> {
        let Some(guesses) = self.guesses() else {
            return Ok(extreme_by(candidates, wanted, |candidate| candidate.distance_squared(from)));
        };
        let candidates: Vec<&Point> = candidates.collect();
        let all = places(guesses, &candidates)?.into_iter().collect();
        let chosen = guesses.extremes(wanted, place(guesses, from)?, all, true);
        Ok(candidates.into_iter().filter(|point| guesses.place(point).is_some_and(|at| chosen.contains(at))).collect())
    }

    /// The locations strictly between two points.
    pub fn between<'v>(&mut self, view: &'v View, from: &Point, to: &Point) -> Measured<SmallVec<[&'v Location; 4]>> {
        let locations = view.locations().iter();
        let Some(guesses) = self.guesses() else {
            return Ok(locations.filter(|location| location.at.is_strictly_between(from, to)).collect());
        };
        let answer = guesses.between(place(guesses, from)?, place(guesses, to)?);
        Ok(locations.filter(|location| guesses.location(&location.at).is_some_and(|at| answer.contains(at))).collect())
    }

    /// The counts on the closed segment.
    pub fn count_on_segment(&mut self, view: &View, from: &Point, to: &Point) -> Measured<usize> {
        let inside: usize = self.between(view, from, to)?.into_iter().map(Location::count).sum();
        Ok(inside + view.count_where(|point| point == from || point == to))
    }

    pub fn is_on_segment(&mut self, point: &Point, from: &Point, to: &Point) -> Measured<bool> {
        let Some(guesses) = self.guesses() else { return Ok(point.is_on_segment(from, to)) };
        let (location, ends) = (guesses.location(point).ok_or(Unguessable)?, places(guesses, &[from, to])?);
        Ok(ends.contains(&location) || guesses.between(ends[0], ends[1]).contains(location))
    }

    /// The two targets of a side move towards `to`, which must be another location. They are only for answering with.
    pub fn side_moves(&mut self, view: &View, to: &Point) -> Measured<[Point; 2]> {
        let Some(guesses) = self.0.as_deref_mut() else { return Ok(side_moves(view, to)) };
        let real = guesses.is_real().then(|| side_moves(view, to));
        Ok(guesses.side_moves(guesses.location(to).ok_or(Unguessable)?, real))
    }

    /// The corners of their convex hull. On a stand-in they come in no particular order.
    pub fn corners(&mut self, points: &[&Point]) -> Measured<Vec<Point>> {
        let Some(guesses) = self.guesses() else { return Ok(convex_hull(points.iter().copied())) };
        let corners = guesses.corners(locations(guesses, points)?);
        Ok(corners.iter().map(|corner| guesses.point(corner).clone()).collect())
    }

    /// There must be some points.
    pub fn mean(&mut self, points: &[&Point]) -> Measured<Point> {
        let Some(guesses) = self.guesses() else { return mean(points.iter().copied()).ok_or(Unguessable) };
        let share = Number::new(1, points.len() as i64);
        places(guesses, points)?;
        let terms: Vec<(&Point, Number)> = points.iter().map(|&point| (point, share.clone())).collect();
        guesses.sum(&terms).map(|(point, _)| point).ok_or(Unguessable)
    }

    pub fn barycenter(&mut self, view: &View) -> Measured<Point> {
        if self.guesses().is_none() {
            return Ok(view.barycenter());
        }
        self.mean(&view.positions().collect::<Vec<_>>())
    }

    /// The centre of the smallest circle that encloses these points, of which there must be some.
    pub fn center(&mut self, points: &[&Point]) -> Measured<Point> {
        let Some(guesses) = self.guesses() else { return Ok(Circle::enclosing(points.iter().copied()).center) };
        let recipe = match locations(guesses, points)? {
            few if few.len() <= 2 => Recipe::Mix(Mix::mean(&few.iter().collect::<Vec<_>>())),
            many => Recipe::Center(many),
        };
        guesses.make(recipe).ok_or(Unguessable)
    }
}

fn place(guesses: &Guesses, point: &Point) -> Measured<usize> {
    guesses.place(point).ok_or(Unguessable)
}

fn places(guesses: &Guesses, points: &[&Point]) -> Measured<Vec<usize>> {
    points.iter().map(|point| place(guesses, point)).collect()
}

fn locations(guesses: &Guesses, points: &[&Point]) -> Measured<LocationSet> {
    points.iter().map(|point| guesses.location(point).ok_or(Unguessable)).collect()
}
