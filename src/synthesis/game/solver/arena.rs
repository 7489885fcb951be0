//! The graph of the game against one adversary. It serves every set of rules, and grows on demand.

use std::ops::Range;

use fxhash::FxHashMap;

use super::game::{Adversary, Game};
use super::rules::{Motions, RulePairs};
use super::state::State;
use super::steps::Choice;
use crate::budget::{Budget, Halt, Limit, Work, charge_or_unwind};

const MAX_SUCCESSORS: usize = 1 << 21;
/// Numbers are 32 bits wide.
const MAX_ITEMS: usize = u32::MAX as usize / 2;
const WORK_BETWEEN_CHECKS: u32 = 1 << 12;

pub(super) type StateId = u32;

pub(super) struct Node {
    pub state: State,
    pub is_goal: bool,
    pub views: Option<[u8; 2]>,
    /// Empty until the state is expanded.
    actions: Range<u32>,
}

/// The adversary's actions, in the order of [`Adversary::each_action`].
pub(super) struct ActionNode {
    pub ends_epoch: bool,
    draws: Range<u32>,
}

/// One way for the coins to fall, under the rules that permit its motions.
pub(super) struct DrawNode {
    motions: [Motions; 2],
    replies: Range<u32>,
}

impl DrawNode {
    pub fn rules(&self) -> RulePairs {
        RulePairs::permitting(self.motions)
    }
}

pub(super) struct Arena<'a> {
    pub game: &'a Game<'a>,
    pub adversary: Adversary,
    pub budget: &'a Budget,
    /// In the order of the game's starts.
    pub starts: Vec<StateId>,
    nodes: Vec<Node>,
    ids: FxHashMap<State, StateId>,
    actions: Vec<ActionNode>,
    draws: Vec<DrawNode>,
    replies: Vec<StateId>,
    /// The replies to choices that are costly to list.
    known_choices: FxHashMap<Choice, Range<u32>>,
    work: u32,
}

fn slice<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

impl<'a> Arena<'a> {
    pub fn new(game: &'a Game<'a>, adversary: Adversary, budget: &'a Budget) -> Result<Self, Halt> {
        let (starts, nodes, ids, actions, draws, replies, known_choices) = Default::default();
        let mut arena =
            Self { game, adversary, budget, starts, nodes, ids, actions, draws, replies, known_choices, work: 0 };
        for mut start in game.starts.iter().cloned() {
            adversary.begin_epoch(&mut start);
            let id = arena.id_of(State::of(start))?;
            arena.starts.push(id);
        }
        Ok(arena)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: StateId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn actions(&self, id: StateId) -> &[ActionNode] {
        slice(&self.actions, &self.node(id).actions)
    }

    /// The draws that some of these rules permit.
    pub fn draws(&self, action: &ActionNode, rules: RulePairs) -> impl Iterator<Item = &DrawNode> {
        charge_or_unwind(Work::items(action.draws.len()));
        slice(&self.draws, &action.draws).iter().filter(move |draw| draw.rules().meets(rules))
    }

    pub fn replies(&self, draw: &DrawNode) -> &[StateId] {
        charge_or_unwind(Work::items(draw.replies.len() / 4));
        slice(&self.replies, &draw.replies)
    }

    pub fn expand(&mut self, id: StateId) -> Result<(), Halt> {
        if !self.actions(id).is_empty() {
            return Ok(());
        }
        let (game, adversary, state) = (self.game, self.adversary, self.node(id).state.clone());
        let (first_action, first_draw) = (self.actions.len() as u32, self.draws.len());
        adversary.each_action(game, &state, &mut |action| {
            let first = self.draws.len() as u32;
            action.each_draw(game, state.valence(), &mut |(motions, choice)| {
                self.tick(self.draws.len() - first_draw)?;
                let replies = self.replies_to(choice)?;
                push(&mut self.draws, DrawNode { motions, replies }, self.budget)
            })?;
            let draws = first..self.draws.len() as u32;
            push(&mut self.actions, ActionNode { ends_epoch: action.ends_epoch, draws }, self.budget)
        })?;
        self.nodes[id as usize].actions = first_action..self.actions.len() as u32;
        Ok(())
    }

    fn replies_to(&mut self, choice: Choice) -> Result<Range<u32>, Halt> {
        let is_costly = choice.moving.valence() > 1;
        if let Some(known) = is_costly.then(|| self.known_choices.get(&choice)).flatten() {
            return Ok(known.clone());
        }
        let states = choice.replies(&mut |listed| self.tick(listed))?;
        let mut ids = states.into_iter().map(|state| self.id_of(state)).collect::<Result<Vec<_>, _>>()?;
        ids.sort_unstable();
        ids.dedup();
        let first = self.replies.len() as u32;
        ids.into_iter().try_for_each(|id| push(&mut self.replies, id, self.budget))?;
        let replies = first..self.replies.len() as u32;
        if is_costly {
            self.budget.make_room(&mut self.known_choices)?;
            self.known_choices.insert(choice, replies.clone());
        }
        Ok(replies)
    }

    fn id_of(&mut self, state: State) -> Result<StateId, Halt> {
        if let Some(&id) = self.ids.get(&state) {
            return Ok(id);
        }
        if self.budget.options.max_states.is_some_and(|most| self.len() as u64 >= most) {
            return Err(Halt::Limit(Limit::States));
        }
        self.tick(0)?;
        let id = self.len() as StateId;
        self.budget.make_room(&mut self.ids)?;
        self.ids.insert(state.clone(), id);
        let node = Node { is_goal: self.game.is_goal(&state), views: self.game.views_in(&state), state, actions: 0..0 };
        push(&mut self.nodes, node, self.budget).map(|()| id)
    }

    /// Looks at the limits now and then. `successors` of one state have been listed so far.
    fn tick(&mut self, successors: usize) -> Result<(), Halt> {
        if successors > MAX_SUCCESSORS {
            return Err(Halt::Limit(Limit::Branching));
        }
        self.work = self.work.wrapping_add(1);
        if !self.work.is_multiple_of(WORK_BETWEEN_CHECKS) {
            return Ok(());
        }
        self.budget.report("game", self.len());
        // A list of replies and its set may both double before the next look.
        self.budget.check(4 * successors * size_of::<State>())
    }
}

fn push<T>(items: &mut Vec<T>, item: T, budget: &Budget) -> Result<(), Halt> {
    if items.len() > MAX_ITEMS { Err(Halt::Limit(Limit::Memory)) } else { budget.push(items, item) }
}
