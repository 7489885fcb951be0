//! Finds room for every tower of a panel. Those that would overlap are set aside from their points.

use itertools::Itertools;

use super::marks::{Area, Spot, spot};
use super::scene::Scene;

/// The room of one robot without a light.
pub(super) const PITCH: f64 = 16.0;
/// A taller tower on a line gets another column.
const MAX_STOREYS: usize = 6;
/// Between a line and the towers that stand on it.
pub(super) const LIFT: f64 = 6.0;

/// How many robots of a tower stand side by side in the plane.
pub(in crate::render) fn across(height: usize) -> usize {
    (height.max(1) - 1).isqrt() + 1
}

/// How the robots of a tower are arranged.
#[derive(Clone, Copy)]
pub(super) struct Stacking {
    /// Everything is on the x-axis, so towers stand upright on it.
    pub is_flat: bool,
    /// The room of one robot.
    pub cell: Spot,
    pub most_across: usize,
}

impl Stacking {
    /// On a line, a robot that arrives gets a seat on top.
    fn seats(self, scene: &Scene, site: usize) -> usize {
        (scene.sites[site].tower.len() + usize::from(self.is_flat && scene.is_arrived_at(site))).max(1)
    }

    fn across(self, seats: usize) -> usize {
        if self.is_flat { seats.div_ceil(MAX_STOREYS) } else { across(seats) }.min(self.most_across)
    }

    pub fn footprint(self, scene: &Scene, site: usize) -> Spot {
        let seats = self.seats(scene, site);
        let outline = if seats > 1 && !self.is_flat { 2.0 } else { 0.0 };
        let (across, storeys) = (self.across(seats), seats.div_ceil(self.across(seats)));
        spot(self.cell.x * across as f64 + outline, self.cell.y * storeys as f64 + outline)
    }

    pub fn seat(self, scene: &Scene, site: usize, area: Area, rank: usize) -> Spot {
        let seats = self.seats(scene, site);
        let (across, storey) = (self.across(seats), rank / self.across(seats));
        let centred = |index: usize, count: usize| index as f64 - (count - 1) as f64 / 2.0;
        let x = centred(rank % across, across.min(seats - storey * across));
        area.center + spot(x * self.cell.x, -centred(storey, seats.div_ceil(across)) * self.cell.y)
    }

    /// The area of each site, given where its point is drawn. `None` if the room is too small.
    pub fn arrange(self, scene: &Scene, points: &[Spot], room: Area) -> Option<Vec<Area>> {
        let area = |(site, &point): (usize, &Spot)| {
            let size = self.footprint(scene, site);
            Area { center: if self.is_flat { point - spot(0.0, LIFT + size.y / 2.0) } else { point }, size }
        };
        let areas: Vec<Area> = points.iter().enumerate().map(area).collect();
        if self.is_flat { spread_along(areas, scene, room) } else { spread_around(&areas, scene, room) }
    }
}

/// Keeps the order from left to right. Each run of touching towers is centred on its points.
fn spread_along(mut areas: Vec<Area>, scene: &Scene, room: Area) -> Option<Vec<Area>> {
    let mut runs: Vec<(Vec<usize>, Area)> = Vec::new();
    let span_of = |run: &[usize]| {
        let (mut width, mut lefts) = (0.0, 0.0);
        for area in run.iter().map(|&site| areas[site]) {
            lefts += area.corner().x - width;
            width += area.size.x;
        }
        Area { center: spot(lefts / run.len() as f64 + width / 2.0, room.center.y), size: spot(width, 1.0) }
            .moved_into(room)
    };
    for site in (0..areas.len()).sorted_by_key(|&site| &scene.sites[site].at.x) {
        let (mut run, mut span) = (vec![site], span_of(&[site])?);
        while let Some((before, _)) = runs.pop_if(|(_, last)| last.corner().x + last.size.x > span.corner().x + 0.01) {
            run = [before, run].concat();
            span = span_of(&run)?;
        }
        runs.push((run, span));
    }
    for (run, span) in runs {
        let mut left = span.corner().x;
        for site in run {
            areas[site].center.x = left + areas[site].size.x / 2.0;
            left += areas[site].size.x;
        }
    }
    Some(areas)
}

/// Each crowded tower takes the nearest free place, away from its neighbours if it can, and leaves
/// the points themselves in sight.
fn spread_around(wanted: &[Area], scene: &Scene, room: Area) -> Option<Vec<Area>> {
    let neighbours =
        |site: usize| (0..wanted.len()).filter(move |&other| other != site && wanted[other].overlaps(wanted[site]));
    let is_inside = |area: Area| area.moved_into(room).is_some_and(|moved| (moved.center - area.center).length() < 0.1);
    let is_crowded = |site: &usize| neighbours(*site).next().is_some() || !is_inside(wanted[*site]);
    let (mut crowded, settled): (Vec<usize>, Vec<usize>) = (0..wanted.len()).partition(is_crowded);
    crowded.sort_by_key(|&site| std::cmp::Reverse(scene.sites[site].tower.len()));
    let points = crowded.iter().map(|&site| Area { size: spot(7.0, 7.0), ..wanted[site] });
    let mut taken: Vec<Area> = settled.iter().map(|&site| wanted[site]).chain(points).collect();
    let mut areas = wanted.to_vec();
    for site in crowded {
        let away = neighbours(site)
            .fold(Spot::default(), |sum, other| sum + scene.sites[site].offset - scene.sites[other].offset);
        let longest = away.x.abs().max(away.y.abs());
        let away = if longest > 1e-300 { spot(away.x / longest, away.y / longest) } else { spot(0.0, -1.0) };
        let rings = (3..(room.size.length() / 4.0) as u32).map(|ring| f64::from(ring) * 4.0);
        let mut places = rings.flat_map(|radius| fan(away).map(move |direction| direction * radius));
        areas[site] = places.find_map(|shift| {
            let area = Area { center: wanted[site].center + shift, ..wanted[site] }.moved_into(room)?;
            taken.iter().all(|other| !other.overlaps(area)).then_some(area)
        })?;
        taken.push(areas[site].grown(3.0));
    }
    Some(areas)
}

/// Sixteen directions, from `first` round both ways to its opposite.
fn fan(first: Spot) -> impl Iterator<Item = Spot> {
    const COS: f64 = 0.923_879_532_511_286_7;
    const SIN: f64 = 0.382_683_432_365_089_8;
    let first = Spot::default().towards(first, 1.0);
    let turns = std::iter::successors(Some([first, first]), |&[left, right]| {
        Some([left * COS + left.turned_left() * SIN, right * COS - right.turned_left() * SIN])
    });
    turns.flatten().skip(1).take(16)
}
