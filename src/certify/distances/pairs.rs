//! Finds the pairs of towers to follow in one part, and their ranks.
//!
//! It is a Büchi game. Each rank of states in turn goes to the largest set in which every state has a pair that can be
//! brought nearer again and again, unless the execution is unfair or comes to a lower rank.

use fxhash::FxHashMap;
use itertools::Itertools;

use super::Survey;
use crate::budget::{self, Halt, Limit, Work};
use crate::evidence::holds::{Entry, Excuse, Pair, PairFooting, PairRanks, StepList};
use crate::model::RobotSet;

/// That of a state which has none yet, and of a pair which may count as nearer but has none yet.
const UNRANKED: u32 = u32::MAX;

type Node = (u32, Option<Pair>);

struct Game<'a> {
    survey: &'a Survey,
    steps: &'a [StepList],
    is_bounded: bool,
    /// Those of the states that have one, or are being tried for one.
    ranks: FxHashMap<u32, u32>,
    pairs: FxHashMap<Node, PairFooting>,
    work_left: &'a mut u64,
}

/// Enters the ranks and pairs of a part, or returns the states that can have none.
pub(super) fn enter_pairs(
    survey: &Survey,
    steps: &[StepList],
    part: &[u32],
    entries: &mut [Entry],
    work_left: &mut u64,
) -> Result<Result<(), Vec<u32>>, Halt> {
    let mut unranked = part.to_vec();
    if survey.system.model.scheduler.is_asynchronous() {
        return Ok(Err(unranked));
    }
    let is_bounded = entries[part[0] as usize].has_bounded_distances();
    let mut game =
        Game { survey, steps, is_bounded, ranks: FxHashMap::default(), pairs: FxHashMap::default(), work_left };
    for rank in 0.. {
        let won = game.give_rank(rank, &unranked)?;
        if won.is_empty() {
            return Ok(Err(unranked));
        }
        for node in won {
            let entry = &mut entries[node.0 as usize];
            entry.rank = Some(rank);
            entry.pairs.push(game.pairs[&node].clone());
        }
        unranked.retain(|state| !game.ranks.contains_key(state));
        if unranked.is_empty() {
            break;
        }
    }
    Ok(Ok(()))
}

impl PairRanks for Game<'_> {
    fn rank(&self, state: u32) -> u32 {
        self.ranks.get(&state).copied().unwrap_or(UNRANKED)
    }

    fn pair(&self, state: u32, towers: Option<Pair>) -> Option<&PairFooting> {
        self.pairs.get(&(state, towers))
    }
}

impl Game<'_> {
    /// Offers the rank to every pair of every candidate, and takes back what cannot be ranked until nothing changes.
    fn give_rank(&mut self, rank: u32, candidates: &[u32]) -> Result<Vec<Node>, Halt> {
        let pairs_of = |&state: &u32| {
            let towers = self.survey.states[state as usize].robots.iter().map(|robot| usize::from(robot.at)).dedup();
            let pairs = towers.collect_vec().into_iter().array_combinations().map(|[a, b]| Pair::of(a, b));
            [None].into_iter().chain(pairs).map(move |pair| (state, pair))
        };
        let mut nodes: Vec<Node> = candidates.iter().flat_map(pairs_of).collect();
        budget::admit(8 * size_of::<(Node, PairFooting)>() * nodes.len())?;
        loop {
            candidates.iter().for_each(|state| _ = self.ranks.remove(state));
            self.ranks.extend(nodes.iter().map(|&(state, _)| (state, rank)));
            let lost = self.rank_pairs(rank, &nodes)?;
            if lost.is_empty() {
                return Ok(nodes);
            }
            lost.iter().for_each(|node| _ = self.pairs.remove(node));
            nodes.retain(|node| self.pairs.contains_key(node));
        }
    }

    /// Gives each node its least rank, if coming nearer to any of them counts as a fall. Returns those that get none.
    fn rank_pairs(&mut self, own: u32, nodes: &[Node]) -> Result<Vec<Node>, Halt> {
        let mut unranked = nodes.to_vec();
        for rank in 0.. {
            let mut candidates = unranked.clone();
            candidates.iter().for_each(|&node| self.set(node, rank, Excuse::ANY.waiting));
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for &node in &candidates {
                    has_changed |= self.narrow(own, node)?;
                }
                candidates.retain(|node| self.pairs[node].rank != UNRANKED);
                candidates.reverse();
            }
            unranked.retain(|node| self.pairs[node].rank == UNRANKED);
            if candidates.is_empty() || unranked.is_empty() {
                break;
            }
        }
        Ok(unranked)
    }

    fn set(&mut self, node: Node, rank: u32, waiting: RobotSet) {
        self.pairs.insert(node, PairFooting { towers: node.1, rank, waiting });
    }

    /// Leaves a node only the excuse that its steps allow, or no rank at all. Returns whether that changed it.
    fn narrow(&mut self, own: u32, node: Node) -> Result<bool, Halt> {
        let (steps, pair, system) = (&self.steps[node.0 as usize], self.pairs[&node].clone(), &self.survey.system);
        let work = Work::items(steps.actions.iter().map(|action| action.outcomes.len()).sum::<usize>() + 1) * 8;
        budget::charge(work)?;
        *self.work_left = self.work_left.checked_sub(work.in_units()).ok_or(Limit::Branching)?;
        let waiting = system.waiting_left(steps, own, &pair, self.is_bounded, self);
        let passes = system.accepts(Excuse { waiting, keeps_goal: false }, steps);
        self.set(node, if passes { pair.rank } else { UNRANKED }, waiting);
        Ok(!passes || waiting != pair.waiting)
    }
}
