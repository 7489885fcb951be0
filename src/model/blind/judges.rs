//! What a script's own goal or step property says of robots of which only the towers are known.

use itertools::Itertools;

use super::stand_in::Kinds;
use super::{Guesses, MAX_RUNS};
use crate::error::{Error, Result};
use crate::geometry::{MAX_POINTS, Point};
use crate::model::{Configuration, Judge, Robot, RobotSet};

/// The answer, if it is the same wherever the points of these configurations really are, and the runs it took.
///
/// A judge gets the robots sorted by their true coordinates, so it runs in each order that those could give.
pub(crate) fn verdict(judge: &dyn Judge, scene: &[&Configuration]) -> Result<(Option<bool>, usize)> {
    let points: Vec<Point> = scene.iter().flat_map(|robots| robots.points()).unique().cloned().collect();
    let too_many = || Error::new(format!("`{}` has too many ways to see one tower pattern.", judge.name()));
    if points.len() > MAX_POINTS {
        return Err(too_many());
    }
    let (mut first, mut runs) = (None, 0);
    for order in orders(scene) {
        let reordered = |robots: &&Configuration| order.iter().map(|&robot| robots[robot].clone()).collect();
        let scene: Vec<Configuration> = scene.iter().map(reordered).collect();
        let mut guesses = Guesses::about(points.clone());
        loop {
            runs += 1;
            let answer = judge.accepts_blind(&scene, &mut guesses);
            if !guesses.is_impossible() && answer.map(|answer| *first.get_or_insert(answer) != answer)? {
                return Ok((None, runs));
            } else if runs > MAX_RUNS {
                return Err(too_many());
            } else if !guesses.advance() {
                break;
            }
        }
    }
    Ok((first, runs))
}

/// The towers of the first configuration come in any order. In each, robots are sorted by role and colour, and then
/// by where they go.
fn orders(scene: &[&Configuration]) -> impl Iterator<Item = Vec<usize>> {
    let history = |robot: usize| scene.iter().map(|robots| robots[robot].clone()).collect::<Vec<Robot>>();
    let by_label = |robots: RobotSet| robots.iter().sorted_by_key(|&robot| scene[0][robot].label());
    let towers: Vec<Vec<usize>> = scene[0].towers().iter().map(|tower| by_label(tower.robots).collect()).collect();

    // Two towers are alike if no robot comes to them or leaves them, and their robots have the same labels.
    let look = |index: usize| {
        let (members, at) = (&towers[index], &scene[0][towers[index][0]].at);
        let is_untouched =
            |robots: &&Configuration| (0..robots.len()).all(|i| (robots[i].at == *at) == members.contains(&i));
        let labels = members.iter().map(|&robot| history(robot).iter().map(Robot::label).collect_vec()).sorted();
        if scene.iter().all(is_untouched) { Ok(labels.collect_vec()) } else { Err(index) }
    };
    let tower_orders = Kinds::by(&(0..towers.len()).map(look).collect_vec()).into_orders();

    let ways_within = |members: &Vec<usize>| -> Vec<Vec<usize>> {
        let groups = members.chunk_by(|&a, &b| scene[0][a] == scene[0][b]).map(|group| {
            let orders = Kinds::by(&group.iter().map(|&robot| history(robot)).collect_vec()).into_orders();
            orders.take(MAX_RUNS + 1).map(|order| order.iter().map(|&index| group[index]).collect_vec()).collect_vec()
        });
        groups.multi_cartesian_product().take(MAX_RUNS + 1).map(|groups| groups.concat()).collect()
    };
    let within: Vec<Vec<Vec<usize>>> = towers.iter().map(ways_within).collect();
    tower_orders.flat_map(move |order| {
        order.iter().map(|&tower| within[tower].clone()).multi_cartesian_product().map(|towers| towers.concat())
    })
}
