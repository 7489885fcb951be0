//! A seeded start of the problem's class, on a shape from the refuter's families.

use std::array;
use std::iter::Cycle;

use crate::geometry::{Number, Point, Similarity};
use crate::methods::refute::{Draw, Family};
use crate::model::{Color, Configuration, Goal, Initial, InitialColors, Model, Robot, Role, Starts};

/// How many shapes of each family are drawn from.
const SHAPES: usize = 256;
/// A class may admit few of the ways to stack the robots, so they are drawn up to this often.
const MAX_DRAWS: usize = 1024;
/// What a shape's unit becomes, in halves of `epsilon` or `delta`.
const SIZES: [i64; 8] = [1, 2, 3, 4, 6, 8, 24, 2000];

/// The families take turns, so that a few starts are enough to meet them all.
pub type Families = Cycle<array::IntoIter<Family, { Family::ALL.len() }>>;

pub fn families() -> Families {
    Family::ALL.into_iter().cycle()
}

/// `None` if this draw gave no start of the class.
pub fn draw_start(model: &Model, families: &mut Families, draw: &mut Draw) -> Option<Configuration> {
    let (mut start, is_colored) = match &model.starts {
        Starts::Given { configuration, colored } => (configuration.clone(), *colored),
        Starts::Class(initial) => (placement(model, *initial, families, draw)?, false),
    };
    if !is_colored {
        let colors = usize::from(model.sensing.colors);
        let shared = (model.initial_colors == InitialColors::Equal || draw.one_in(4)).then(|| draw.below(colors));
        start.iter_mut().for_each(|robot| robot.color = Color(shared.unwrap_or_else(|| draw.below(colors)) as u8));
    }
    let (mut correct, most): (Vec<usize>, _) =
        (start.with_role(Role::Correct).iter().collect(), model.unmarked_byzantine());
    draw.shuffle(&mut correct);
    correct[..most - draw.mostly_small(most + 1)].iter().for_each(|&robot| start[robot].role = Role::Byzantine);
    Some(start)
}

fn placement(model: &Model, initial: Initial, families: &mut Families, draw: &mut Draw) -> Option<Configuration> {
    // A proof for a grid begins only with as many towers as fit on it.
    let fits = |valence: &usize| model.in_plane || *valence <= model.grid.cells();
    let valences: Vec<usize> = initial.valences(model.robots).filter(fits).collect();
    // The larger of two draws, since executions come to few locations by themselves.
    let valence = (!valences.is_empty()).then(|| *draw.among(&valences).max(draw.among(&valences)))?;
    let heights =
        (0..MAX_DRAWS).map(|_| heights(model.robots, valence, draw)).find(|heights| initial.admits(heights))?;
    let family = if valence < 3 { Family::Lines } else { families.next()? };
    let shape = family.shape(draw.below(SHAPES), &(valence..=valence), draw)?.locations;

    let pose = pose(model, shape.iter().all(Point::is_rational), draw);
    let towers = shape.iter().zip(heights).flat_map(|(at, height)| std::iter::repeat_n(pose.apply(at), height));
    let mut robots: Configuration = towers.map(|at| Robot { at, role: Role::Correct, color: Color(0) }).collect();
    draw.shuffle(&mut robots);
    Some(robots)
}

/// Every way to stack the robots is as likely as the next.
fn heights(robots: usize, towers: usize, draw: &mut Draw) -> Vec<usize> {
    let mut ends: Vec<usize> = (1..robots).collect();
    draw.shuffle(&mut ends);
    ends.truncate(towers - 1);
    ends.extend([0, robots]);
    ends.sort_unstable();
    ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// Most poses keep whole lengths in simple ratios to `delta`, so that moves of just that length come up.
fn pose(model: &Model, is_rational: bool, draw: &mut Draw) -> Similarity {
    let turn = match draw.below(16) {
        0 if is_rational => Point::on_unit_circle(&Number::new(1, 3)).unwrap_or(Point::new(1, 0)),
        0..4 => Point::new(draw.between(-2, 2), 1),
        4..8 => Point::new(-3, 4) / Number::integer(5),
        _ => Point::new(1, 0),
    };
    let length = match (&model.goal, model.scale()) {
        (Goal::Close { epsilon }, _) => epsilon.clone(),
        (_, scale) => scale.map_or(Number::ONE, |(delta, _)| delta.clone()),
    };
    let factor = turn * (length * Number::new(*draw.among(&SIZES), 2));
    Similarity { mirrored: draw.one_in(2), factor, shift: draw.point(3) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    #[test]
    fn a_narrow_class_of_starts_is_still_drawn_from() {
        let model = Problem::from_toml("algorithm = 'stay'\nrobots = 16\ninitial = '1-bivalent'\ngrid = 'plane'")
            .unwrap()
            .model;
        let (mut families, mut draw) = (families(), Draw::new(1));
        let starts: Vec<Configuration> = (0..20).filter_map(|_| draw_start(&model, &mut families, &mut draw)).collect();
        assert!(starts.len() >= 10 && starts.iter().all(|start| model.objection_to_start(start).is_none()));
    }
}
