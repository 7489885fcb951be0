//! The distinct points of a state, its robots' positions and stops, in canonical form.

use smallvec::{SmallVec, smallvec};

use crate::error::Result;
use crate::geometry::{Canonical, Group, MAX_POINTS, Number, Order, Pattern, Point, Similarity, squared_gaps};
use crate::methods::grid::anchor::Anchor;
use crate::model::{MAX_ROBOTS, Model, Moment};
use crate::search::space::Reductions;

pub const MAX_PLACES: usize = 2 * MAX_ROBOTS;
const UNLABELLED: [u8; MAX_POINTS] = [0; MAX_POINTS];

/// For each of the points that were packed, its index in the canonical form.
pub type Renumbering = [u8; MAX_PLACES];

pub struct Places {
    pub anchor: Anchor,
    /// The side of a lattice cell, in the coordinates of `points`.
    pub cell: Number,
    pub points: Vec<Point>,
}

/// The key of a canonical form, and every way onto it: more than one if the points are symmetric.
pub struct Packed {
    pub key: SmallVec<[u64; 4]>,
    pub renumberings: SmallVec<[Renumbering; 1]>,
}

fn pattern<'a>(points: &'a [&'a Point], cell: &'a Number) -> Pattern<'a> {
    let count = points.len().min(MAX_POINTS);
    Pattern { points: &points[..count], labels: &UNLABELLED[..count], cell }
}

impl Places {
    /// Packs other points that are in these coordinates. A pattern holds 16, so any more only follow
    /// the first 16. Their form is then not unique, which costs states and changes no verdict.
    pub fn pack(&self, points: &[&Point], model: &Model, reductions: Reductions) -> Packed {
        let small_up_to = self.anchor.small_up_to(&self.cell, model, reductions);
        let is_small = small_up_to.is_some_and(|limit| squared_gaps(points).all(|gap| gap <= limit));
        let anchor = if is_small { Anchor::Small } else { self.anchor };
        let (first, group) = (pattern(points, &self.cell), anchor.group(model));
        let renumbering = |order: Order, count: usize| {
            let mut renumbering = [0; MAX_PLACES];
            (0..count).for_each(|index| renumbering[order.source(index)] = index as u8);
            renumbering
        };
        let mut bytes = SmallVec::<[u8; 48]>::from_slice(&[anchor as u8, points.len() as u8]);
        let (form, mut renumberings) = (first.canonical(group), SmallVec::<[Renumbering; 1]>::new());
        renumberings.extend(form.orders.iter().map(|&order| renumbering(order, first.points.len())));
        if let Some(rest) = points.get(MAX_POINTS..).filter(|rest| !rest.is_empty()) {
            let placement = first.placed(group).1.swap_remove(0);
            let placed: Vec<Point> = points.iter().map(|point| placement.apply(point)).collect();
            let placed: Vec<&Point> = placed.iter().collect();
            let sorted = |points: &[&Point]| pattern(points, &Number::ONE).canonical(Group::Identity);
            let (head, tail) = (sorted(&placed[..MAX_POINTS]), sorted(&placed[MAX_POINTS..]));
            let (mut whole, later) = (renumbering(head.orders[0], MAX_POINTS), renumbering(tail.orders[0], rest.len()));
            whole[MAX_POINTS..].iter_mut().zip(later).for_each(|(index, later)| *index = MAX_POINTS as u8 + later);
            renumberings = smallvec![whole];
            bytes.extend((tail.bytes.len() as u32).to_le_bytes().into_iter().chain(tail.bytes));
        }
        bytes.extend_from_slice(&form.bytes);
        let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        Packed { key: bytes.chunks(8).map(word).collect(), renumberings }
    }

    pub fn unpack(key: &[u64]) -> Self {
        let bytes: SmallVec<[u8; 64]> = key.iter().flat_map(|word| word.to_le_bytes()).collect();
        let (anchor, count, mut points) = (Anchor::ALL[usize::from(bytes[0])], usize::from(bytes[1]), Vec::new());
        let (mut form, mut rest) = (&bytes[2..], Vec::new());
        if let Some((length, later)) = form.split_first_chunk().filter(|_| count > MAX_POINTS) {
            let tail;
            (tail, form) = later.split_at(u32::from_le_bytes(*length) as usize);
            let unit = Canonical::decode(tail, count - MAX_POINTS, |point, _| rest.push(point));
            rest.iter_mut().for_each(|point| *point = &*point / &unit);
        }
        let cell = Canonical::decode(form, count.min(MAX_POINTS), |point, _| points.push(point));
        points.append(&mut rest);
        Self { anchor, cell, points }
    }

    pub fn is_goal(&self, moment: &Moment, model: &Model) -> Result<bool> {
        self.anchor.is_goal(moment, &self.cell, model)
    }

    /// The similarity of the group that takes each of these points to its counterpart in `real`.
    pub fn map_to(&self, real: &[&Point], model: &Model) -> Option<Similarity> {
        let (own, group): (Vec<&Point>, _) = (self.points.iter().collect(), self.anchor.group(model));
        let to_form = pattern(&own, &self.cell).placed(group).1.swap_remove(0);
        let from_form = pattern(real, &model.cell()).placed(group).1.into_iter().map(|map| map.inverse_through(real));
        from_form
            .map(|back| to_form.then(&back))
            .find(|map| own.iter().zip(real).all(|(&own, &real)| map.apply(own) == *real))
    }
}
