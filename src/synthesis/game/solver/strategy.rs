//! Picks a small strategy out of the won states, and writes it as a certificate has it.

use fxhash::FxHashSet;

use super::arena::{Arena, StateId};
use super::state::{Placed, Robot};
use super::steps::Action;
use super::winning::Winning;
use crate::budget::Halt;
use crate::error::Error;
use crate::evidence::game::certificate::{Aim, Entry, Jump, Towers};
use crate::model::Role;
use crate::text::joined;

/// How many won starts are compared for the smallest strategy.
const STARTS_COMPARED: usize = 12;

pub(super) struct Strategy {
    /// An index among the game's starts.
    pub start: usize,
    pub moves: Vec<Move>,
}

pub(super) struct Move {
    state: StateId,
    /// An index among the state's actions.
    action: usize,
    aim: Aim,
    rank: u32,
}

impl Strategy {
    /// The smallest that is found, if a start is won.
    pub fn within(winning: &Winning<'_>) -> Option<Self> {
        let won = winning.arena.starts.iter().enumerate().filter(|&(_, &id)| winning.is_won(id));
        won.take(STARTS_COMPARED).fold(None, |best: Option<Self>, (start, &id)| {
            let to_beat = best.as_ref().map_or(usize::MAX, |best| best.moves.len());
            moves_from(winning, id, to_beat).map(|moves| Self { start, moves }).or(best)
        })
    }

    /// For each view, whether the strategy activates a correct robot that has it.
    pub fn views_used(&self, arena: &Arena<'_>) -> Result<Vec<bool>, Halt> {
        let mut is_used = vec![false; arena.game.views.len()];
        for chosen in &self.moves {
            let Some(views) = arena.node(chosen.state).views else { continue };
            let action = chosen.action(arena)?;
            let active = action.active.iter().map(|index| action.robots[index]);
            for placed in active.filter(|placed| placed.robot.role() == Role::Correct) {
                is_used[usize::from(views[usize::from(placed.place)])] = true;
            }
        }
        Ok(is_used)
    }
}

/// Takes in each state the action that adds the fewest states. Gives up at `to_beat` states.
fn moves_from(winning: &Winning<'_>, start: StateId, to_beat: usize) -> Option<Vec<Move>> {
    let (mut moves, mut pending, mut seen) = (Vec::new(), vec![start], FxHashSet::from_iter([start]));
    while let Some(state) = pending.pop() {
        let actions = winning.arena.actions(state).iter().enumerate();
        let good = actions.filter_map(|(index, action)| Some((index, winning.sequels(state, action)?)));
        let (action, sequels) =
            good.min_by_key(|(_, sequels)| sequels.iter().filter(|id| !seen.contains(id)).count())?;
        moves.push(Move { state, action, aim: winning.aim(state), rank: winning.rank(state) });
        pending.extend(sequels.into_iter().filter(|&id| seen.insert(id)));
        if seen.len() >= to_beat {
            return None;
        }
    }
    Some(moves)
}

impl Move {
    fn action(&self, arena: &Arena<'_>) -> Result<Action, Halt> {
        let (mut index, mut found) = (0, None);
        arena.adversary.each_action(arena.game, &arena.node(self.state).state, &mut |action| {
            if index == self.action {
                found = Some(action.clone());
            }
            index += 1;
            Ok(())
        })?;
        found.ok_or_else(|| Error::internal("a strategy takes an action that its state lacks").into())
    }

    pub fn entry(&self, arena: &Arena<'_>) -> Result<Entry, Halt> {
        let (robots, action) = (arena.node(self.state).state.robots(), self.action(arena)?);
        let waits_of = |waiting: &Placed| {
            let count = |hasty: &Placed| hasty.robot.activations_since(waiting.robot.cohort());
            joined(
                robots.iter().map(|hasty| format!("{:x}", if waiting.robot.is_live() { count(hasty) } else { 0 })),
                "",
            )
        };
        let jumpers = action.active.iter().filter(|&index| action.robots[index].place != robots[index].place);
        Ok(Entry {
            state: towers(&robots),
            owed: numbers(&robots, Robot::is_owed),
            waits: arena.adversary.bounds.map(|_| joined(robots.iter().map(waits_of), " ")).unwrap_or_default(),
            aim: self.aim,
            rank: self.rank,
            crash: action.crashed.map(|index| index + 1),
            activate: action.active.iter().map(|index| index + 1).collect(),
            send: jumpers
                .map(|index| Jump { robot: index + 1, to: usize::from(action.robots[index].place) + 1 })
                .collect(),
        })
    }
}

fn numbers(robots: &[Placed], is_wanted: impl Fn(Robot) -> bool) -> Vec<usize> {
    (1..=robots.len()).filter(|number| is_wanted(robots[number - 1].robot)).collect()
}

pub(super) fn towers(robots: &[Placed]) -> Towers {
    let at =
        |place| (1..=robots.len()).filter(|number| usize::from(robots[number - 1].place) == place).collect::<Vec<_>>();
    Towers {
        towers: (0..robots.len()).map(at).filter(|tower| !tower.is_empty()).collect(),
        crashed: numbers(robots, |robot| robot.role() == Role::Crashed),
        byzantine: numbers(robots, |robot| robot.role() == Role::Byzantine),
    }
}
