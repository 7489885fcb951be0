//! The oracle's asynchronous events, with named robots and true coordinates.

use super::oracle::{Draw, product};
use crate::geometry::Point;
use crate::model::{Color, Model, Moment, Pending, RobotSet, Role, Target};

/// The robots that an action serves, and the moments that each fall of its coins can lead to.
pub type Event = (RobotSet, Draw<Moment>);

fn certain(active: RobotSet, before: &Moment, change: impl FnOnce(&mut Moment)) -> Event {
    let mut after = before.clone();
    change(&mut after);
    (active, vec![(1.0, vec![after])])
}

/// A draw for each reading of the lights and each lottery.
fn draws(model: &Model, before: &Moment, robot: usize) -> Vec<Draw<Pending>> {
    let endings = |target: &Target| {
        let color = model.has_lights().then(|| target.color.unwrap_or(before[robot].color));
        let stops = model.movement.cuts(&before[robot].at, &target.at, before).chain([target.at.clone()]);
        stops.map(|stop| Pending { stop, color }).collect::<Vec<_>>()
    };
    let lotteries = model.readings(before).flat_map(|seen| model.decide(&seen, robot).unwrap().lotteries);
    let outcome = |outcome: &crate::model::Outcome| {
        (outcome.probability.to_f64(), outcome.targets.iter().flat_map(endings).collect())
    };
    lotteries.map(|lottery| lottery.iter().map(outcome).collect()).collect()
}

/// Every event but the crashes.
pub fn events(model: &Model, before: &Moment) -> Vec<Event> {
    let mut events = Vec::new();
    for robot in before.with_role(Role::Byzantine).iter() {
        for at in model.grid_points().chain(before.points().cloned()) {
            for color in (0..model.sensing.colors).map(Color) {
                events.push(certain(RobotSet::only(robot), before, |after| {
                    (after[robot].at, after[robot].color) = (at.clone(), color)
                }));
            }
        }
    }
    for (robot, Pending { stop, color }) in before.all_pending() {
        if color.is_some() {
            events.push(certain(RobotSet::EMPTY, before, |after| after.show(robot)));
        } else {
            let points: Vec<Point> = model.pauses.all(&before[robot].at, stop, before).chain([stop.clone()]).collect();
            events.extend(
                points.into_iter().map(|to| certain(RobotSet::EMPTY, before, |after| after.advance(robot, to))),
            );
        }
    }
    let idle: RobotSet =
        before.with_role(Role::Correct).iter().filter(|&robot| before.pending(robot).is_none()).collect();
    for active in (1..1 << model.robots).map(RobotSet).filter(|&active| model.scheduler.allows(active, idle)) {
        let after = |decided: Vec<Pending>| {
            let mut after = before.clone();
            for (robot, pending) in active.iter().zip(decided) {
                after.set_pending(robot, Some(pending));
                if model.scheduler.shows_on_look() {
                    after.show(robot);
                }
            }
            after
        };
        let outcome = |coins: Vec<(f64, Vec<Pending>)>| {
            let (probabilities, endings): (Vec<f64>, Vec<Vec<Pending>>) = coins.into_iter().unzip();
            (probabilities.iter().product(), product(&endings).into_iter().map(after).collect())
        };
        for plan in product(&active.iter().map(|robot| draws(model, before, robot)).collect::<Vec<_>>()) {
            events.push((active, product(&plan).into_iter().map(outcome).collect()));
        }
    }
    events
}
