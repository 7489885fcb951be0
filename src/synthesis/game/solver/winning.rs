//! The states from which the adversary defeats a set of tables.
//!
//! In each step the algorithm may take any of the tables, so a win defeats them all. Closure is a
//! positive attractor. Liveness is an almost-sure Büchi game on the ends of epochs.

use fxhash::FxHashSet;

use super::arena::{ActionNode, Arena, DrawNode, StateId};
use super::rules::{RulePairs, RuleSet};
use super::state::State;
use crate::budget::Halt;
use crate::evidence::game::Aim;

const LOST: u32 = u32::MAX;

/// What to leave out of the search. The adversary is taken to lose there.
#[derive(Clone, Copy)]
pub(super) struct Horizon<'a> {
    /// The only patterns from which it might win.
    pub patterns: Option<&'a FxHashSet<State>>,
    pub max_states: usize,
}

pub(super) struct Winning<'a> {
    pub arena: &'a Arena<'a>,
    tables: &'a [RuleSet],
    /// The states that were searched.
    pub region: Vec<StateId>,
    ranks: Vec<u32>,
    /// Up to this rank, the adversary can force a step out of the goal.
    last_closure_rank: u32,
}

impl<'a> Winning<'a> {
    pub fn of<'g: 'a>(arena: &'a mut Arena<'g>, tables: &'a [RuleSet], horizon: Horizon<'_>) -> Result<Self, Halt> {
        let region = explore(arena, tables, horizon)?;
        let (game, ranks) = (arena.game, vec![LOST; arena.len()]);
        let mut winning = Self { arena, tables, region, ranks, last_closure_rank: 0 };
        let mut rest = winning.region.clone();
        if game.closure {
            winning.last_closure_rank = winning.rank_in_layers(&mut rest, 0, |winning, id, rank| {
                winning.arena.actions(id).iter().any(|action| winning.nears_exit(id, action, rank))
            })?;
        }
        if game.convergence || game.stabilization {
            rest.retain(|&id| game.stabilization || !winning.arena.node(id).is_goal);
            winning.avoid_goal(rest)?;
        }
        Ok(winning)
    }

    pub fn rank(&self, id: StateId) -> u32 {
        self.ranks[id as usize]
    }

    pub fn is_won(&self, id: StateId) -> bool {
        self.rank(id) != LOST
    }

    pub fn aim(&self, id: StateId) -> Aim {
        if self.rank(id) <= self.last_closure_rank { Aim::Leave } else { Aim::Avoid }
    }

    pub fn patterns(&self) -> FxHashSet<State> {
        self.region.iter().filter(|&&id| self.is_won(id)).map(|&id| self.arena.node(id).state.pattern()).collect()
    }

    /// If the action keeps a won state won, the states for which a strategy then needs a move.
    pub fn sequels(&self, id: StateId, action: &ActionNode) -> Option<Vec<StateId>> {
        let (arena, rules, rank) = (self.arena, rules_in(self.arena, self.tables, id), self.rank(id));
        if self.aim(id) == Aim::Avoid {
            let wins = is_certain(arena, action, rules, |next| self.is_won(next)) && self.nears_epoch(id, action, rank);
            return wins.then(|| arena.draws(action, rules).flat_map(|draw| arena.replies(draw)).copied().collect());
        }
        let (mut unmet, mut sequels) = (rules, Vec::new());
        for draw in arena.draws(action, rules) {
            let onward = arena.replies(draw).iter().copied().filter(|&next| !leaves_goal(arena, id, next));
            if draw.rules().meets(unmet) && onward.clone().all(|next| self.rank(next) < rank) {
                unmet = unmet.without(draw.rules());
                sequels.extend(onward);
            }
        }
        unmet.is_empty().then_some(sequels)
    }

    fn nears_exit(&self, id: StateId, action: &ActionNode, rank: u32) -> bool {
        let is_nearer = |next| self.rank(next) < rank || leaves_goal(self.arena, id, next);
        is_possible(self.arena, action, rules_in(self.arena, self.tables, id), is_nearer)
    }

    fn nears_epoch(&self, id: StateId, action: &ActionNode, rank: u32) -> bool {
        let forces = if self.arena.adversary.concedes_coins { is_certain } else { is_possible };
        action.ends_epoch
            || forces(self.arena, action, rules_in(self.arena, self.tables, id), |next| self.rank(next) < rank)
    }

    /// Moves states out of `unranked`, a layer at a time. Returns the last rank that it gave.
    fn rank_in_layers(
        &mut self,
        unranked: &mut Vec<StateId>,
        mut last: u32,
        earns: impl Fn(&Self, StateId, u32) -> bool,
    ) -> Result<u32, Halt> {
        loop {
            self.arena.budget.check_time()?;
            let count = unranked.len();
            unranked.retain(|&id| {
                if earns(self, id, last + 1) {
                    self.ranks[id as usize] = last + 1;
                }
                !self.is_won(id)
            });
            if unranked.len() == count {
                return Ok(last);
            }
            last += 1;
        }
    }

    /// Shrinks `candidates` until from each the adversary can stay among them and near an epoch's end.
    fn avoid_goal(&mut self, mut candidates: Vec<StateId>) -> Result<(), Halt> {
        let (arena, tables) = (self.arena, self.tables);
        let mut is_kept: Vec<bool> = self.ranks.iter().map(|&rank| rank != LOST).collect();
        candidates.iter().for_each(|&id| is_kept[id as usize] = true);
        // Losses spread backwards, so the last states to be found are the first to be looked at.
        candidates.reverse();
        let is_safe = |is_kept: &[bool], id, action: &ActionNode| {
            is_certain(arena, action, rules_in(arena, tables, id), |next| is_kept[next as usize])
        };
        loop {
            arena.budget.check_time()?;
            let count = candidates.len();
            candidates.retain(|&id| {
                is_kept[id as usize] &= arena.actions(id).iter().any(|action| is_safe(&is_kept, id, action));
                self.ranks[id as usize] = LOST;
                is_kept[id as usize]
            });
            if candidates.len() < count {
                continue;
            }
            let mut stuck = candidates.clone();
            self.rank_in_layers(&mut stuck, self.last_closure_rank, |winning, id, rank| {
                let wins = |action| winning.nears_epoch(id, action, rank) && is_safe(&is_kept, id, action);
                arena.actions(id).iter().any(wins)
            })?;
            if stuck.is_empty() {
                return Ok(());
            }
            stuck.iter().for_each(|&id| is_kept[id as usize] = false);
        }
    }
}

fn rules_in(arena: &Arena<'_>, tables: &[RuleSet], id: StateId) -> RulePairs {
    arena.node(id).views.map_or(RulePairs::IRRELEVANT, |views| RulePairs::allowed(tables, views))
}

fn leaves_goal(arena: &Arena<'_>, from: StateId, to: StateId) -> bool {
    arena.game.closure && arena.node(from).is_goal && !arena.node(to).is_goal
}

/// Whether the next state is good, whatever the rules, the coins and the reply.
fn is_certain<F: Fn(StateId) -> bool>(arena: &Arena<'_>, action: &ActionNode, rules: RulePairs, is_good: F) -> bool {
    arena.draws(action, rules).all(|draw| arena.replies(draw).iter().all(|&next| is_good(next)))
}

/// Whether, whatever the rules, the coins can fall so that every reply is good.
fn is_possible<F: Fn(StateId) -> bool>(arena: &Arena<'_>, action: &ActionNode, rules: RulePairs, is_good: F) -> bool {
    let meet = |unmet: RulePairs, draw: &DrawNode| {
        let helps = draw.rules().meets(unmet) && arena.replies(draw).iter().all(|&next| is_good(next));
        if helps { unmet.without(draw.rules()) } else { unmet }
    };
    arena.draws(action, rules).fold(rules, meet).is_empty()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Lost,
    Unvisited,
    Visited,
}

/// The states that the adversary can reach by actions that are not lost already, breadth first.
fn explore(arena: &mut Arena<'_>, tables: &[RuleSet], horizon: Horizon<'_>) -> Result<Vec<StateId>, Halt> {
    let (game, mut marks, mut region) = (arena.game, Vec::new(), Vec::new());
    let mark = |arena: &Arena<'_>, marks: &mut Vec<Option<Mark>>, id: StateId| {
        marks.resize(arena.len(), None);
        marks[id as usize].get_or_insert_with(|| {
            let node = arena.node(id);
            let is_over = node.is_goal && !game.closure && !game.stabilization;
            let is_hopeless = || horizon.patterns.is_some_and(|patterns| !patterns.contains(&node.state.pattern()));
            if is_over || is_hopeless() { Mark::Lost } else { Mark::Unvisited }
        });
    };
    let visit = |marks: &mut [Option<Mark>], region: &mut Vec<StateId>, id: StateId| {
        if marks[id as usize] == Some(Mark::Unvisited) && region.len() < horizon.max_states {
            marks[id as usize] = Some(Mark::Visited);
            region.push(id);
        }
    };
    for &start in &arena.starts {
        mark(arena, &mut marks, start);
        visit(&mut marks, &mut region, start);
    }
    let mut done = 0;
    while let Some(&id) = region.get(done) {
        done += 1;
        if done.is_multiple_of(1 << 14) {
            // The analysis needs a few words for each state.
            arena.budget.check(24 * arena.len())?;
        }
        arena.expand(id)?;
        let rules = rules_in(arena, tables, id);
        for action in arena.actions(id) {
            let successors = || arena.draws(action, rules).flat_map(|draw| arena.replies(draw)).copied();
            successors().for_each(|next| mark(arena, &mut marks, next));
            let is_open = |next: StateId| marks[next as usize] != Some(Mark::Lost) || leaves_goal(arena, id, next);
            let forces = if game.closure { is_possible } else { is_certain };
            if forces(arena, action, rules, is_open) {
                let matters = |&next: &StateId| game.stabilization || !leaves_goal(arena, id, next);
                successors().filter(matters).for_each(|next| visit(&mut marks, &mut region, next));
            }
        }
    }
    Ok(region)
}
