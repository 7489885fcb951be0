//! Looks for a plainer start that fails too. Every candidate is replayed, so a bad guess costs only time.

use std::sync::Arc;

use fxhash::FxHashSet;
use num_integer::Integer;

use super::adversary::Adversary;
use super::jumps::Jumps;
use super::ledger::Ledger;
use super::replay::cost;
use super::stops::{Stops, pairs};
use super::trial::Trial;
use super::walk::Walk;
use super::{Outcome, Task};
use crate::budget::{Budget, Halt};
use crate::evidence::trace::{Counterexample, Step};
use crate::geometry::{Number, Point, Similarity, mean};
use crate::model::{Color, Configuration, Robot, Role};
use crate::search::witness::Witness;

/// The work for all candidates together, and for the search from one.
const TOTAL_WORK: u64 = 1 << 24;
const ALLOWANCE: u64 = 1 << 16;
/// The sizes of the lattices that a start is rounded to.
const LATTICE_SIDES: [i64; 14] = [1, 2, 3, 4, 6, 10, 20, 50, 99, 100, 999, 9999, 99_999, 9_999_999];

/// Less is plainer: shorter to write, then with fewer faults and colours, then with smaller numbers.
fn intricacy(robots: &Configuration) -> (usize, usize, Number) {
    let towers = robots.towers();
    let numbers = || towers.locations().flat_map(|point| [&point.x, &point.y]);
    let marks = robots.iter().map(|robot| usize::from(robot.role != Role::Correct) + usize::from(robot.color.0));
    (numbers().map(|number| number.to_string().len()).sum(), marks.sum(), numbers().map(Number::abs).sum())
}

fn start_of(found: &Counterexample) -> &Configuration {
    &found.execution.configurations[0]
}

/// At a limit, it gives the plainest counterexample that it has by then.
pub fn simplified(task: &Task, found: Counterexample, ledger: &mut Ledger, budget: &Budget) -> Counterexample {
    let mut best = found.shortened(&task.model);
    if !task.can_scale() {
        return best;
    }
    if let Ok(Some(reposed)) = budget.enforce(|| Ok::<_, Halt>(reposed(task, &best, ledger))) {
        best = reposed;
    }
    let (limit, mut tried) = (ledger.work + TOTAL_WORK, FxHashSet::default());
    while let Ok(Some(plainer)) = budget.enforce(|| improved(task, &best, limit, &mut tried, ledger, budget)) {
        best = plainer;
    }
    best
}

/// The first counterexample from a plainer neighbour of the start, if one is found before the work reaches `limit`.
fn improved(
    task: &Task,
    best: &Counterexample,
    limit: u64,
    tried: &mut FxHashSet<Configuration>,
    ledger: &mut Ledger,
    budget: &Budget,
) -> Result<Option<Counterexample>, Halt> {
    let (bar, adversary) = (intricacy(start_of(best)), Arc::new(adversary_of(best)));
    let is_allowed = |start: &Configuration| task.model.objection_to_start(start).is_none();
    let mut candidates: Vec<_> =
        neighbours(start_of(best)).into_iter().filter(is_allowed).map(|start| (intricacy(&start), start)).collect();
    candidates.sort_by(|a, b| a.0.cmp(&b.0));
    ledger.work += 256 * candidates.len() as u64;
    for (_, start) in candidates.into_iter().take_while(|(intricacy, _)| *intricacy < bar) {
        budget.check_time()?;
        if ledger.work >= limit {
            break;
        }
        if tried.insert(start.clone())
            && let Ok(Some(found)) = failure_from(task, &start, &adversary, ledger, budget)
        {
            let found = found.shortened(&task.model);
            let found = reposed(task, &found, ledger).unwrap_or(found);
            if intricacy(start_of(&found)) < bar {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

fn failure_from(
    task: &Task,
    start: &Configuration,
    adversary: &Arc<Adversary>,
    ledger: &mut Ledger,
    budget: &Budget,
) -> Result<Option<Counterexample>, Halt> {
    let mut walk = Walk::new(task, start);
    if task.property.is_liveness() && !task.model.is_goal(&walk.now)? {
        walk.decide()?;
        ledger.work += walk.work;
        if let Some(found) = walk.stalled()?.and_then(|stalled| stalled.standstill()) {
            return Ok(Some(found));
        }
    }
    let mut trial = Trial::from_start(task, start, None, adversary.clone(), ALLOWANCE, budget);
    loop {
        match trial.advance(task, ledger, budget)? {
            Outcome::Going => {}
            Outcome::Found(found) => return Ok(Some(*found)),
            Outcome::Ended { .. } => return Ok(None),
        }
    }
}

/// The adversary that cuts, pauses and jumps in the proportions that this counterexample does.
fn adversary_of(found: &Counterexample) -> Adversary {
    fn add<T: PartialEq>(kinds: &mut Vec<T>, kind: T) {
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    let mut adversary = Adversary::default();
    for (step, before) in found.trace.steps.iter().zip(&found.execution.configurations) {
        let fraction = |robot: usize, stop: &Point, to: &Point| {
            let from = &before[robot].at;
            Stops::At((stop - from).over(&(to - from)).x)
        };
        if let Step::Advance(advance) = step
            && let robot = advance.robot.index()
            && advance.to != *before.stop(robot)
        {
            add(&mut adversary.pauses, fraction(robot, &advance.to, before.stop(robot)));
        }
        for (moved, robot) in step.moves().iter().map(|moved| (moved, moved.robot.index())) {
            if !moved.is_complete() {
                add(&mut adversary.cuts, fraction(robot, &moved.stop, &moved.target));
            } else if before[robot].role == Role::Byzantine && !before.is_occupied(&moved.stop) {
                let a = &before[0].at;
                let side = before.points().find(|&b| b != a).map_or(Point::new(1, 0), |b| b - a);
                add(&mut adversary.jumps, Jumps::At((&moved.stop - a).over(&side)));
            }
        }
    }
    adversary
}

/// Starts that differ a little: rounded, with two locations merged, one number smaller, or one mark fewer.
fn neighbours(start: &Configuration) -> Vec<Configuration> {
    let moved = |place: &dyn Fn(&Point) -> Point| -> Configuration {
        start.iter().map(|robot| Robot { at: place(&robot.at), ..*robot }).collect()
    };
    let (locations, mut all) = (start.towers().locations().collect::<Vec<_>>(), Vec::new());
    let round = |number: Number| (number + Number::new(1, 2)).floor();
    let low = lower_left(start);
    let extent = start.points().map(|point| point - &low).flat_map(|point| [point.x, point.y]).max();
    for extent in extent.iter().filter(|extent| extent.is_positive()) {
        for factor in LATTICE_SIDES.map(|side| Number::integer(side) / extent) {
            all.push(moved(&|at| Point::new(round((&at.x - &low.x) * &factor), round((&at.y - &low.y) * &factor))));
        }
    }
    let smaller = |number: &Number| {
        let shares = [(0, 1), (1, 10), (1, 2), (3, 4), (9, 10), (99, 100)];
        let shares = shares.map(|(top, bottom)| round(number * Number::new(top, bottom)));
        shares.into_iter().chain([number.floor() - Number::ONE]).collect::<Vec<_>>()
    };
    for Point { x, y } in locations.iter().copied() {
        // Moving a whole row or column keeps rectangles and mirror images.
        let swap = |value: &Number, old: &Number, new: &Number| if value == old { new } else { value }.clone();
        all.extend(smaller(x).iter().map(|new| moved(&|at| Point::new(swap(&at.x, x, new), at.y.clone()))));
        all.extend(smaller(y).iter().map(|new| moved(&|at| Point::new(at.x.clone(), swap(&at.y, y, new)))));
    }
    for divisor in [2, 10, 1000].map(Number::integer) {
        // Only large numbers shrink, so that clusters keep their shapes as they come nearer.
        let unit = extent.iter().map(|extent| (extent / Number::integer(1000)).floor()).find(Number::is_positive);
        let nearer = |value: &Number, unit: &Number| {
            let large = round(value / unit) * unit;
            value - &large + round(large / &divisor)
        };
        all.extend(unit.map(|unit| moved(&|at| Point::new(nearer(&at.x, &unit), nearer(&at.y, &unit)))));
    }
    for &location in &locations {
        let xs = smaller(&location.x).into_iter().map(|x| Point::new(x, location.y.clone()));
        let ys = smaller(&location.y).into_iter().map(|y| Point::new(location.x.clone(), y));
        for new in locations.iter().map(|&other| other.clone()).chain(xs).chain(ys) {
            all.push(moved(&|at| if at == location { &new } else { at }.clone()));
        }
    }
    for (index, robot) in start.iter().enumerate() {
        for plain in [Robot { role: Role::Correct, ..robot.clone() }, Robot { color: Color(0), ..robot.clone() }] {
            let mut changed = start.clone();
            changed[index] = plain;
            all.push(changed);
        }
    }
    all.push(start.recolored(&vec![Color(0); start.len()]));
    all
}

fn lower_left(robots: &Configuration) -> Point {
    let least = |coordinate: fn(&Point) -> &Number| robots.points().map(coordinate).min().cloned();
    Point::new(least(|point| &point.x).unwrap_or(Number::ZERO), least(|point| &point.y).unwrap_or(Number::ZERO))
}

/// The same counterexample, turned, scaled and shifted so that its start is plainest, if that makes it plainer.
fn reposed(task: &Task, found: &Counterexample, ledger: &mut Ledger) -> Option<Counterexample> {
    let (start, unit) = (start_of(found), Point::new(1, 0));
    let locations: Vec<&Point> = start.towers().locations().take(8).collect();
    let center = mean(locations.iter().copied()).unwrap_or(Point::ORIGIN);
    let around_center = locations.iter().filter(|&&at| *at != center).take(2).map(|&at| (&center, at));
    let sides = pairs(&locations).flat_map(|(&a, &b)| [(a, b), (b, a)]).chain(around_center);
    let turned = sides.map(|(a, b)| Similarity::linear(unit.over(&(b - a)), false).taking(a, &Point::ORIGIN));
    let upright = Similarity::linear(unit.clone(), false).taking(locations[0], &Point::ORIGIN);
    let moves = found.trace.steps.iter().flat_map(Step::moves);
    let cuts: Vec<&Point> = moves.filter(|moved| !moved.is_complete()).map(|cut| &cut.stop).take(2).collect();
    let mut poses = Vec::new();
    for pose in [upright].into_iter().chain(turned) {
        let flipped = pose.then(&Similarity::linear(unit.clone(), true));
        for pose in [pose, flipped] {
            let points: Vec<Point> = locations.iter().chain(&cuts).map(|point| pose.apply(point)).collect();
            let pose = pose.then(&Similarity::linear(Point::new(whole_making(&points), 0), false));
            let placed = start.transformed(&pose);
            if placed.points().all(Point::is_rational) {
                let shift = Similarity::linear(unit.clone(), false).taking(&lower_left(&placed), &Point::ORIGIN);
                poses.push((intricacy(&placed.transformed(&shift)), pose.then(&shift)));
            }
            poses.push((intricacy(&placed), pose));
        }
    }
    let bar = intricacy(start);
    ledger.work += (4 + poses.len() as u64 / 16) * cost(&found.trace);
    // Under an agreement most turns change the execution, so the upright poses, which come first, get a try too.
    let upright = poses[0].clone();
    poses.sort_by(|a, b| a.0.cmp(&b.0));
    let witness = Witness { trace: found.trace.clone(), strategy: found.strategy.clone() };
    let hopeful = poses.into_iter().take(4).chain([upright]).filter(|(intricacy, _)| *intricacy < bar);
    let mut replayed = hopeful.filter_map(|(_, pose)| task.replayed(witness.transformed(&pose)).ok());
    replayed.find(|replayed| intricacy(start_of(replayed)) < bar)
}

/// The least factor that makes the rational coordinates whole, or 1 if that is too large or some are irrational.
fn whole_making(points: &[Point]) -> Number {
    let mut numbers = points.iter().flat_map(|point| [&point.x, &point.y]);
    let parts = numbers.try_fold((0i64, 1i64), |(divisor, multiple), number| {
        let (top, bottom) = number.parts()?;
        Some((divisor.gcd(&top), (multiple / multiple.gcd(&bottom)).checked_mul(bottom)?))
    });
    parts.map_or(Number::ONE, |(divisor, multiple)| Number::new(multiple, divisor.max(1)))
}
