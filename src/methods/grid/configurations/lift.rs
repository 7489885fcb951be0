//! Takes a transition between canonical states back to true coordinates.

use super::Configurations;
use super::choices::Choices;
use super::expansion::{Expansion, Selection};
use crate::budget::{Budget, Halt};
use crate::evidence::trace::{Move, RobotNumber, Step};
use crate::geometry::{Number, Point};
use crate::model::{Configuration, Role};
use crate::search::space::{Exit, Taken, lost};

/// The steps of each of these transitions. Their ordinals must rise.
pub fn lift(
    space: &Configurations,
    key: &[u64],
    ordinals: &[u32],
    real: &Configuration,
    budget: &Budget,
) -> Result<Vec<Taken>, Halt> {
    let (state, mut selections) = (space.layout.unpack(key), Vec::new());
    let table = space.table(state.shape, budget)?;
    let exit = Expansion::new(space, &table, &state).for_each_branch(|branch, coins, taken| {
        if ordinals.get(selections.len()) == Some(&branch.ordinal) {
            selections.push(taken.selection(coins));
        }
        if selections.len() == ordinals.len() { Err(Exit::Found) } else { Ok(()) }
    });
    match exit {
        Err(Exit::Found) => {}
        Err(Exit::Halt(halt)) => return Err(halt),
        Ok(()) => return Err(lost("a step")),
    }

    let (model, shape, mut real) = (&space.rules.model, space.shape(state.shape), real.clone());
    real.iter_mut().zip(shape.configuration.iter()).for_each(|(robot, in_shape)| robot.role = in_shape.role);
    let placement = shape.placements(model, &real).into_iter().find(|map| real.transformed(map) == shape.configuration);
    let to_plane =
        placement.ok_or_else(|| lost("the coordinates"))?.inverse_through(&real.points().collect::<Vec<_>>());
    let choices = Choices::new(&shape, &space.rules, budget)?;
    let lifted = |selection: &Selection| {
        if let Some(slot) = selection.crash {
            return Ok(Taken { steps: vec![Step::Crash(RobotNumber::of(slot))], probability: Number::ONE });
        }
        crate::budget::admit(selection.active.len() * size_of::<Move>())?;
        let (mut moves, mut probability) = (Vec::with_capacity(selection.active.len()), Number::ONE);
        for slot in selection.active.iter() {
            let ending = choices.ending(slot, selection.picks[slot]);
            let (target, chance) = aim(&choices, slot, selection).ok_or_else(|| lost("a target"))?;
            probability = probability * chance;
            let color = model.has_lights().then_some(ending.color);
            moves.push(Move::new(slot, to_plane.apply(&target), to_plane.apply(&ending.stop), color));
        }
        Ok(Taken { steps: vec![Step::Activation(moves)], probability })
    };
    selections.iter().map(lifted).collect()
}

/// The target behind a robot's ending, one that it reaches if there is any, and the probability
/// of its coins.
fn aim(choices: &Choices<'_>, slot: usize, selection: &Selection) -> Option<(Point, Number)> {
    let ending = choices.ending(slot, selection.picks[slot]);
    if choices.shape.configuration[slot].role == Role::Byzantine {
        return Some((ending.stop.clone(), Number::ONE));
    }
    let (plan, toss) = selection.coins.map_or((0, 0), |coins| (coins.plans[slot], coins.tosses[slot]));
    let outcome = &choices.site_of(slot).decision.as_ref()?.lotteries[plan as usize][toss as usize];
    let possible =
        outcome.targets.iter().filter(|target| choices.endings_towards(slot, target).any(|other| other == *ending));
    Some((possible.min_by_key(|target| target.at != ending.stop)?.at.clone(), outcome.probability.clone()))
}
