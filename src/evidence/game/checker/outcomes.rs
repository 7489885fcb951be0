//! What the algorithm can make of an activation.

use fxhash::FxHashSet;

use super::position::{Company, Position};
use crate::budget::{Budget, Halt, Work, charge, charge_or_unwind};
use crate::evidence::game::Motion;
use crate::model::{Model, Multiplicity, RobotSet};

/// The counts that a robot sees at its own location and at the other, when there are two.
pub(super) fn view(model: &Model, height: usize) -> (usize, usize) {
    let rest = model.robots - height;
    match model.sensing.multiplicity {
        Multiplicity::None => (1, 1),
        Multiplicity::Weak => (height.min(2), rest.min(2)),
        Multiplicity::Strong => (height, rest),
        Multiplicity::LocalWeak => (height.min(2), 1),
        Multiplicity::LocalStrong => (height, 1),
    }
}

/// Every list that takes one item from each of `options`.
pub(super) fn product<T: Clone>(options: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    (0..options.iter().map(Vec::len).product()).map(move |mut index: usize| {
        let mut take = |items: &Vec<T>| {
            let item = items[index % items.len()].clone();
            index /= items.len();
            item
        };
        options.iter().map(&mut take).collect()
    })
}

/// The positions in which a step can end, up to swaps of twins.
///
/// `after` has the new counters, and the Byzantine robots at their new places. Each of `groups`
/// moves as one: by its motion if there are `motions`, and otherwise wherever the algorithm likes.
pub(super) fn replies(
    before: &Company,
    after: &Position,
    groups: &[RobotSet],
    motions: &[Motion],
    budget: &Budget,
) -> Result<Vec<Position>, Halt> {
    let (robots, twins) = (before.places.len(), after.twins());
    let first_new = before.places.iter().chain(&after.company.places).max().map_or(0, |last| last + 1);
    let mut occupied = before.places.clone();
    occupied.sort_unstable();
    occupied.dedup();
    let mut placed = groups.iter().fold(RobotSet::first(robots), |rest, &group| rest - group);
    let mut partial = vec![after.company.places.clone()];
    for (index, &group) in groups.iter().enumerate() {
        let is_own = |place: &usize| group.iter().any(|robot| before.places[robot] == *place);
        let new_points = first_new..=first_new + index;
        let targets: Vec<usize> = match motions.get(index) {
            Some(Motion::Stay) => occupied.iter().copied().filter(is_own).collect(),
            Some(Motion::Other) => occupied.iter().copied().filter(|place| !is_own(place)).collect(),
            Some(Motion::Elsewhere) => new_points.collect(),
            None => occupied.iter().copied().chain(new_points).collect(),
        };
        placed = placed | group;
        // Places are alike if later groups can reach both or neither, and they hold twins.
        let kind = |place: usize| match (motions.is_empty(), occupied.contains(&place)) {
            (true, true) => 0,
            _ if place >= first_new => 0,
            _ => place + 1,
        };
        let (mut next, mut seen) = (Vec::new(), FxHashSet::default());
        for (places, &target) in partial.iter().flat_map(|places| targets.iter().map(move |target| (places, target))) {
            charge(Work::items(robots) * 4)?;
            let mut places: Vec<usize> = places.clone();
            group.iter().for_each(|robot| places[robot] = target);
            let mut members: Vec<(usize, usize)> = placed.iter().map(|robot| (places[robot], twins[robot])).collect();
            members.sort_unstable();
            let tower =
                |tower: &[(usize, usize)]| (kind(tower[0].0), tower.iter().map(|member| member.1 as u8).collect());
            let mut towers: Vec<(usize, Vec<u8>)> = members.chunk_by(|a, b| a.0 == b.0).map(tower).collect();
            towers.sort_unstable();
            if seen.insert(towers) {
                next.push(places);
                if next.len().is_multiple_of(1 << 12) {
                    budget.check(next.len() << 9)?;
                }
            }
        }
        partial = next;
    }
    let position = |places| {
        charge_or_unwind(Work::items(robots) * 4);
        let mut position = after.clone();
        position.company.places = places;
        position
    };
    Ok(partial.into_iter().map(position).collect())
}
