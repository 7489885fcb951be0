//! The series of starts: the families take turns, and each shape gets towers, roles, colours and a pose.

use std::collections::VecDeque;

use fxhash::FxHashSet;

use super::Task;
use super::cost::Prices;
use super::draw::Draw;
use super::shapes::{Family, Shape, polygon};
use crate::geometry::{Agreement, Group, Number, Pattern, Point, Similarity};
use crate::model::{Color, Configuration, Goal, Initial, InitialColors, Model, Robot, Role, Starts};

/// The ways to stack the robots on one shape that are tried at a time.
const FEW_STACKINGS: usize = 3;
const MANY_STACKINGS: usize = 35;
/// A family ends after this many shapes in a row that give no new start.
const PATIENCE: usize = 96;
/// The starts that are remembered, so as not to list them again.
const MAX_REMEMBERED: usize = 1 << 22;

#[derive(Clone)]
pub struct Start {
    pub robots: Configuration,
    /// `None` for the problem's own `start`.
    pub family: Option<Family>,
}

struct Source {
    family: Option<Family>,
    shapes: usize,
    misses: usize,
    /// The last shape's starts that are still to come.
    waiting: VecDeque<Configuration>,
    is_fruitful: bool,
}

pub struct StartSeries {
    sources: VecDeque<Source>,
    listed: FxHashSet<u64>,
    draw: Draw,
}

impl StartSeries {
    pub fn new(model: &Model, seed: u64) -> Self {
        let families = match model.starts {
            Starts::Class(_) => Family::ALL.map(Some).to_vec(),
            Starts::Given { .. } => vec![None],
        };
        let source = |family| Source { family, shapes: 0, misses: 0, waiting: VecDeque::new(), is_fruitful: false };
        Self { sources: families.into_iter().map(source).collect(), listed: Default::default(), draw: Draw::new(seed) }
    }

    pub fn has_ended(&self) -> bool {
        self.sources.is_empty()
    }

    /// Gives one family a short turn, which may come up with nothing new. Adds its cost to `work`.
    pub fn next(&mut self, Task { model, .. }: &Task, work: &mut u64) -> Option<Start> {
        let mut source = self.sources.pop_front()?;
        *work += 16;
        if source.waiting.is_empty() {
            source.misses = if std::mem::take(&mut source.is_fruitful) { 0 } else { source.misses + 1 };
            let placed = self.placements(model, source.family, source.shapes);
            *work += placed.first().map_or(0, |robots| 4 * Prices::of(robots.points()).form());
            source.waiting = placed.iter().flat_map(|robots| self.variants(model, robots)).collect();
            source.shapes += 1;
        }
        let (family, robots) = (source.family, source.waiting.pop_front());
        let start = robots.and_then(|robots| {
            *work += 2 * Prices::of(robots.points()).form();
            self.posed(model, robots, family)
        });
        source.is_fruitful |= start.is_some();
        let is_plain = model.byzantine == 0 && !model.has_lights() && model.sensing.agreement == Agreement::None;
        let patience = match family {
            Some(Family::Polygons | Family::CenteredPolygons) if is_plain => 2 * model.robots,
            _ => PATIENCE,
        };
        if source.misses < patience || source.is_fruitful {
            self.sources.push_back(source);
        }
        start.map(|robots| Start { robots, family })
    }

    fn placements(&mut self, model: &Model, family: Option<Family>, index: usize) -> Vec<Configuration> {
        let (initial, family): (Initial, Family) = match (&model.starts, family) {
            (Starts::Class(initial), Some(family)) => (*initial, family),
            (Starts::Given { configuration, .. }, _) => return vec![configuration.clone()],
            _ => return Vec::new(),
        };
        let Some(Shape { locations: shape, is_repeated }) =
            family.shape(index, &initial.valences(model.robots), &mut self.draw)
        else {
            return Vec::new();
        };
        let most = if is_repeated || shape.len() < 3 { MANY_STACKINGS } else { FEW_STACKINGS };
        let stacked = |heights: Vec<usize>| {
            let towers = shape.iter().zip(heights).flat_map(|(at, height)| std::iter::repeat_n(at.clone(), height));
            towers.map(|at| Robot { at, role: Role::Correct, color: Color(0) }).collect()
        };
        let stackings = stackings(model.robots, shape.len(), most, &mut self.draw);
        stackings.into_iter().filter(|heights| initial.admits(heights)).map(stacked).collect()
    }

    /// These robots with a few choices of Byzantine ones and of colours. Equal colours come first.
    fn variants(&mut self, model: &Model, robots: &Configuration) -> Vec<Configuration> {
        let is_colored = matches!(model.starts, Starts::Given { colored: true, .. });
        let (colors, byzantine) =
            (if is_colored { 1 } else { model.sensing.colors.into() }, model.unmarked_byzantine());
        let uniform: usize = colors.min(3);
        let mixed = if colors > 1 && model.initial_colors == InitialColors::Any { 3 } else { 0 };
        let variant = |index: usize| {
            let (mut robots, draw) = (robots.clone(), &mut self.draw);
            let shared = if colors > uniform { draw.below(colors) } else { index % uniform };
            for robot in robots.iter_mut().filter(|_| !is_colored) {
                robot.color = Color(if index >= uniform && mixed > 0 { draw.below(colors) } else { shared } as u8);
            }
            let mut correct: Vec<usize> = robots.with_role(Role::Correct).iter().collect();
            draw.shuffle(&mut correct);
            let count = byzantine - draw.mostly_small(byzantine + 1);
            correct[..count].iter().for_each(|&robot| robots[robot].role = Role::Byzantine);
            robots
        };
        (0..(uniform + mixed).max(if byzantine > 0 { 3 } else { 1 })).map(variant).collect()
    }

    /// The start in an orientation and at a scale in which it is new, where those matter.
    fn posed(&mut self, model: &Model, robots: Configuration, family: Option<Family>) -> Option<Configuration> {
        if self.listed.len() >= MAX_REMEMBERED {
            self.listed.clear();
        }
        if let Starts::Given { .. } = model.starts {
            return self.listed.insert(fxhash::hash64(&robots)).then_some(robots);
        }
        let (points, labels): (Vec<&Point>, Vec<u8>) = robots.iter().map(|robot| (&robot.at, robot.label())).unzip();
        let form = Pattern { points: &points, labels: &labels, cell: &Number::ONE }.canonical(Group::Similarities);
        let mut pose = Similarity::linear(Point::new(1, 0), false);
        if model.sensing.agreement != Agreement::None {
            let quarter = self.draw.among(polygon(4));
            let slant = [(1, 0), (1, 1), (2, 1), (12, 5), (1000, 1)][self.draw.mostly_small(5)];
            pose = Similarity::linear(quarter.times(&Point::new(slant.0, slant.1)), self.draw.one_in(2));
        }
        let sizes = [Number::integer(1000), Number::ONE, Number::integer(2)];
        let size = if model.ignores_scale() { &sizes[0] } else { self.draw.among(&sizes) };
        // Polygons are listed under their own name even if a lattice had them first.
        let is_polygon = matches!(family, Some(Family::Polygons | Family::CenteredPolygons));
        self.listed
            .insert(fxhash::hash64(&(&form.bytes[..], &pose.factor, pose.mirrored, size, is_polygon)))
            .then_some(())?;
        let robots = robots.transformed(&pose);
        let Goal::Close { epsilon } = &model.goal else { return Some(robots) };
        let factor = epsilon * size / diameter_from_above(&robots);
        Some(robots.transformed(&Similarity::linear(Point::new(factor, 0), false)))
    }
}

/// A positive rational that is about the diameter, rounded up.
fn diameter_from_above(robots: &Configuration) -> Number {
    let gaps = robots.points().flat_map(|a| robots.points().map(move |b| a.distance_squared(b).to_f64()));
    Number::new(((gaps.fold(0.0, f64::max).sqrt() * 16.0).ceil() as i64).max(1), 16)
}

/// Heights of towers: all, if there are at most `most` ways, and else the most and least even and some others.
fn stackings(robots: usize, towers: usize, most: usize, draw: &mut Draw) -> Vec<Vec<usize>> {
    let ways = (1..towers).fold(1, |ways, chosen| ways * (robots - chosen) / chosen);
    let heights = |ends: u32| {
        let ends: Vec<usize> = (0..=robots).filter(|end| (ends << 1 | 1 | 1 << robots) >> end & 1 == 1).collect();
        ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
    };
    if ways <= most {
        let all = (0..1u32 << (robots - 1)).filter(|ends| ends.count_ones() as usize == towers - 1);
        return all.take(ways).map(heights).collect();
    }
    let stacking = |index: usize| {
        let mut heights = vec![1; towers];
        (0..robots - towers).for_each(|extra| heights[[extra % towers, 0, draw.below(towers)][index.min(2)]] += 1);
        draw.shuffle(&mut heights);
        heights
    };
    (0..most).map(stacking).collect()
}
