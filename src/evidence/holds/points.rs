//! Real points in exact numbers, up to the symmetries that keep every choice of the adversary.

use fxhash::{FxBuildHasher, FxHashMap};
use indexmap::IndexSet;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use smallvec::smallvec;

use super::scene::{Form, Forms, Layout, Listings, Lotteries, Scene};
use super::state::{Counters, Place, Places, RobotState, places_in_use, with_role};
use super::system::System;
use crate::budget::{Halt, Limit};
use crate::error::Result;
use crate::geometry::{Canonical, Group, MAX_POINTS, Number, Order, Pattern, Point, Symmetries, squared_diameter};
use crate::json::list;
use crate::model::{Ending, Goal, Model, Moment, Outcome, Role, Toss};

/// More than in any state that the search expands.
const MAX_COORDINATE_BITS: u64 = 4096;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PointLayout {
    #[serde(deserialize_with = "list")]
    pub(super) places: Vec<Point>,
    /// If set, it stands for every similar layout whose squared diameter could double this often and still be within
    /// `delta` and `epsilon`. Every move then completes, and the robots are close.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) small: Option<u8>,
}

pub(super) struct PointScene<'a> {
    system: &'a System,
    points: IndexSet<Point, FxBuildHasher>,
    /// In a small layout, a squared length that is surely within `delta` and `epsilon`.
    small_length: Option<Number>,
    /// By the places in use, and by whether some robot is Byzantine.
    known_forms: FxHashMap<(Places, bool), Form>,
}

fn doubled(length: &Number, times: u8) -> Number {
    (0..times).fold(length.clone(), |length, _| &length + &length)
}

impl<'a> PointScene<'a> {
    pub fn new(system: &'a System, layout: &PointLayout) -> Self {
        let small_length =
            layout.small.map(|times| doubled(&squared_diameter(&layout.places.iter().collect_vec()), times));
        Self {
            system,
            points: layout.places.iter().cloned().collect(),
            small_length,
            known_forms: FxHashMap::default(),
        }
    }

    fn places(&mut self, points: impl Iterator<Item = Point>) -> Result<Vec<Place>, Halt> {
        let place = |point| Place::try_from(self.points.insert_full(point).0).map_err(|_| Limit::Branching.into());
        points.map(place).collect()
    }

    fn toss(&mut self, robots: &Moment, robot: usize, outcome: &Outcome) -> Result<Toss<Ending<Place>>, Halt> {
        let (from, mut arrivals) = (&robots[robot].at, Vec::new());
        for target in &outcome.targets {
            let mut stops = self.places(std::iter::once(target.at.clone()))?;
            match &self.small_length {
                Some(length) if from.distance_squared(&target.at) > *length => return Err(Halt::Outgrown),
                Some(_) => {}
                None => stops.extend(self.places(self.system.model.movement.cuts(from, &target.at, robots))?),
            }
            let color = target.color.unwrap_or(robots[robot].color);
            arrivals.extend(stops.into_iter().map(|stop| Ending { stop, color }));
        }
        Ok(Toss { probability: outcome.probability.clone(), picks: arrivals })
    }

    /// How small these points are, if they count as small. Those of a small layout must.
    fn smallness(&self, points: &[&Point]) -> Result<Option<u8>, Halt> {
        let model = &self.system.model;
        let epsilon = if let Goal::Close { epsilon } = &model.goal { Some(epsilon) } else { None };
        let limit = model.scale().map(|(delta, _)| delta).into_iter().chain(epsilon).min();
        let (Some(most), Some(limit)) = (self.system.basis.small_doublings, limit) else { return Ok(None) };
        let diameter = squared_diameter(points);
        match &self.small_length {
            None => Ok((doubled(&diameter, most) <= limit * limit).then_some(most)),
            Some(length) => {
                let times = (0..=most).rev().find(|&times| doubled(&diameter, times) <= *length);
                times.map(Some).ok_or(Halt::Outgrown)
            }
        }
    }

    fn form(&self, places: &Places, has_byzantine: bool) -> Result<Form, Halt> {
        let model = &self.system.model;
        let points = places.iter().map(|&place| &self.points[usize::from(place)]).collect_vec();
        if points.iter().any(|point| point.x.bits().max(point.y.bits()) > MAX_COORDINATE_BITS) {
            return Err(Limit::Precision.into());
        }
        let small = if has_byzantine { None } else { self.smallness(&points)? };
        let group = match () {
            () if has_byzantine => group_of_the_grid(model),
            () if small.is_some() || (model.scale().is_none() && model.ignores_scale()) => Group::Similarities,
            () => model.lattice.group(),
        };
        let (images, listings) = if places.len() <= MAX_POINTS {
            canonical_images(model, &points, group, places)
        } else {
            // Asynchronous robots can have more places than a canonical form holds. They then stay where they are.
            let (images, listing) = points.iter().copied().cloned().zip(places.iter().copied()).sorted().unzip();
            (images, smallvec![listing])
        };
        let never_widens = self.system.basis.small_doublings == Some(0);
        let is_narrower = |length: &Number| squared_diameter(&points) < *length;
        Ok(Form {
            layout: self.system.number_of(Layout::Points(PointLayout { places: images, small })),
            listings,
            shrinks: !model.ignores_scale() && never_widens && self.small_length.as_ref().is_some_and(is_narrower),
        })
    }
}

/// The points in canonical form, and each way to list their `places` in that order.
fn canonical_images(model: &Model, points: &[&Point], group: Group, places: &Places) -> (Vec<Point>, Listings) {
    let pattern = Pattern { points, labels: &[0; MAX_POINTS][..points.len()], cell: &model.cell() };
    let canonical = pattern.canonical(Symmetries { group, agreement: model.sensing.agreement });

    // The canonical form is scaled to whole numbers. Where the scale matters, it comes with a lattice cell.
    let mut images = Vec::with_capacity(points.len());
    let cell = Canonical::decode(&canonical.bytes, points.len(), |point, _| images.push(point));
    if !cell.is_zero() && cell != model.cell() {
        let unit = model.cell() / cell;
        images = images.into_iter().map(|point| point * &unit).collect();
    }
    let listing = |order: &Order| (0..places.len()).map(|index| places[order.source(index)]).collect();
    (images, canonical.orders.iter().map(listing).collect())
}

/// A Byzantine robot can go to the grid's points, so only the grid's own symmetries keep its choices.
fn group_of_the_grid(model: &Model) -> Group {
    let subdivision = model.cell().parts().map_or(1, |(_, denominator)| denominator);
    let cells = |points: u32| (i64::from(points) - 1) * subdivision;
    model.lattice.patch_group(cells(model.grid.width), cells(model.grid.height))
}

impl Scene for PointScene<'_> {
    fn point(&self, place: Place) -> Point {
        self.points[usize::from(place)].clone()
    }

    fn lotteries(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt> {
        let robots = self.moment(seen);
        let decision = self.system.model.decide(&robots, robot)?;
        let lotteries = decision.lotteries.iter();
        lotteries.map(|lottery| lottery.iter().map(|outcome| self.toss(&robots, robot, outcome)).collect()).collect()
    }

    fn jumps(&mut self, robots: &[RobotState]) -> Result<Vec<Place>, Halt> {
        let mut places = self.places(self.system.model.grid_points())?;
        places.extend(robots.iter().map(|robot| robot.at));
        Ok(places)
    }

    fn pauses(&mut self, robots: &[RobotState], robot: usize, stop: Place) -> Result<Vec<Place>, Halt> {
        let (pauses, robots, stop) = (&self.system.model.pauses, self.moment(robots), self.point(stop));
        let pauses = if self.small_length.is_some() { &pauses.free_of_scale() } else { pauses };
        self.places(pauses.all(&robots[robot].at, &stop, &robots))
    }

    fn forms(&mut self, _: &[RobotState], after: &[RobotState], _: &Counters) -> Result<Forms, Halt> {
        let key = (places_in_use(after), !with_role(after, Role::Byzantine).is_empty());
        if let Some(known) = self.known_forms.get(&key) {
            return Ok(smallvec![known.clone()]);
        }
        let form = self.form(&key.0, key.1)?;
        self.known_forms.insert(key, form.clone());
        Ok(smallvec![form])
    }

    fn is_goal(&self, model: &Model, moment: &Moment) -> Result<bool> {
        let is_close = !model.ignores_scale() && self.small_length.is_some();
        // A step that would leave the small layouts is refused, so robots stay close after it too.
        if is_close { Ok(moment.is_settled()) } else { model.is_goal(moment) }
    }
}
