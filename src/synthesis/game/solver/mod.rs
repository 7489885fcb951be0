//! Solves the game for every table of rules.
//!
//! It takes a table that nothing has defeated yet, and solves the game for it. A defeat is then
//! widened to as many rules as one strategy can meet, and becomes a case of the proof.

mod arena;
mod cover;
mod game;
mod rules;
mod state;
mod steps;
mod strategy;
mod winning;

use crate::budget::{Budget, Halt, Limit};
use crate::evidence::game::{Case, Premise};
use crate::problem::Problem;
use arena::Arena;
use game::{Adversary, Game};
use rules::Tables;
use strategy::Strategy;
use winning::{Horizon, Winning};

/// A wider case may search this many states, or a few times as many as the first defeat took.
const WIDENING_STATES: usize = 20_000;
/// After a defeat that took more states than this, a shorter proof is not worth more searches.
const TOO_LARGE_TO_WIDEN: usize = 400_000;

pub(super) enum Answer {
    Cases(Vec<Case>),
    Survivor(Survivor),
}

/// Rules that the adversary cannot defeat.
#[derive(Clone, Debug)]
pub(crate) struct Survivor {
    /// One rule for each view.
    pub rules: Vec<Premise>,
    /// Whether they were shown to survive every bound at once.
    pub survives_every_bound: bool,
}

pub(super) fn solve(problem: &Problem, budget: &Budget, candidates: &mut u64) -> Result<Answer, Halt> {
    let game = &Game::of(problem);
    let survivor = |table: Tables, survives_every_bound| {
        let rules = game.views.iter().zip(table).map(|(view, rule)| view.premise(rule)).collect();
        Answer::Survivor(Survivor { rules, survives_every_bound })
    };
    let reduce = !budget.options.no_reduction;
    let mut unbounded = None;
    if let Some(adversary) = game.unbounded_adversary().filter(|_| reduce) {
        let mut search = Search::new(game, &[adversary], None, budget)?;
        if let Some(table) = search.find_survivor(candidates)? {
            return Ok(survivor(table, true));
        }
        unbounded = search.arenas.pop();
    }
    let adversaries = if reduce { game.adversaries() } else { vec![game.adversary()] };
    let mut search = Search::new(game, &adversaries, unbounded, budget)?;
    match search.find_survivor(candidates)? {
        Some(table) => Ok(survivor(table, false)),
        None => search.needed_cases().map(Answer::Cases),
    }
}

struct Defeat {
    tables: Tables,
    /// The index of the arena that the strategy is in.
    arena: usize,
    strategy: Strategy,
    states_searched: usize,
}

struct Search<'a> {
    game: &'a Game<'a>,
    budget: &'a Budget,
    /// From the weakest adversary to the strongest.
    arenas: Vec<Arena<'a>>,
    /// An adversary that is stronger still. What it loses, the others need not search.
    unbounded: Option<Arena<'a>>,
    defeats: Vec<Defeat>,
}

impl<'a> Search<'a> {
    fn new(
        game: &'a Game<'a>,
        adversaries: &[Adversary],
        unbounded: Option<Arena<'a>>,
        budget: &'a Budget,
    ) -> Result<Self, Halt> {
        let arenas =
            adversaries.iter().map(|&adversary| Arena::new(game, adversary, budget)).collect::<Result<_, _>>()?;
        Ok(Self { game, budget, arenas, unbounded, defeats: Vec::new() })
    }

    fn find_survivor(&mut self, candidates: &mut u64) -> Result<Option<Tables>, Halt> {
        while let Some(table) = self.table_left_without(None)? {
            if self.budget.options.max_candidates.is_some_and(|most| *candidates >= most) {
                return Err(Halt::Limit(Limit::Candidates));
            }
            *candidates += 1;
            self.budget.check(0)?;
            let mut attempts = (0..self.arenas.len()).map(|arena| self.defeat(&table, arena, usize::MAX));
            let Some(defeat) = attempts.find_map(Result::transpose).transpose()? else { return Ok(Some(table)) };
            let defeat = self.widened(defeat)?;
            self.defeats.push(defeat);
        }
        Ok(None)
    }

    /// A table that survives the defeats so far, leaving one of them aside.
    fn table_left_without(&self, spared: Option<usize>) -> Result<Option<Tables>, Halt> {
        let others = self.defeats.iter().enumerate().filter(|&(index, _)| Some(index) != spared);
        cover::uncovered(self.game, &others.map(|(_, defeat)| &defeat.tables).collect::<Vec<_>>(), self.budget)
    }

    /// The defeat covers every rule for the views that its strategy never brings about.
    fn defeat(&mut self, tables: &Tables, arena: usize, max_states: usize) -> Result<Option<Defeat>, Halt> {
        let everywhere = Horizon { patterns: None, max_states: usize::MAX };
        let patterns = match &mut self.unbounded {
            Some(unbounded) => Some(Winning::of(unbounded, tables, everywhere)?.patterns()),
            None => None,
        };
        let winning =
            Winning::of(&mut self.arenas[arena], tables, Horizon { patterns: patterns.as_ref(), max_states })?;
        let Some(strategy) = Strategy::within(&winning) else { return Ok(None) };
        let used = strategy.views_used(winning.arena)?.into_iter().zip(tables);
        let tables = used.map(|(is_used, &rules)| if is_used { rules } else { self.game.all_rules() }).collect();
        Ok(Some(Defeat { tables, arena, strategy, states_searched: winning.region.len() }))
    }

    /// Tries to free each view altogether, and then to add single rules.
    fn widened(&mut self, mut defeat: Defeat) -> Result<Defeat, Halt> {
        if defeat.states_searched > TOO_LARGE_TO_WIDEN {
            return Ok(defeat);
        }
        let (all, views) = (self.game.all_rules(), 0..self.game.views.len());
        let max_states = WIDENING_STATES.max(3 * defeat.states_searched);
        let single_rules = views.clone().flat_map(|view| all.iter().map(move |rule| (view, Some(rule))));
        for (view, rule) in views.map(|view| (view, None)).chain(single_rules) {
            let mut tables = defeat.tables.clone();
            tables[view] = rule.map_or(all, |rule| tables[view].with(rule));
            let has_failed_before = rule.is_some() && tables[view] == all;
            if tables != defeat.tables && !has_failed_before {
                defeat = self.defeat(&tables, defeat.arena, max_states)?.unwrap_or(defeat);
            }
        }
        Ok(defeat)
    }

    /// Drops the cases that the others cover, the longest first, and puts the plainest first.
    fn needed_cases(mut self) -> Result<Vec<Case>, Halt> {
        let all = self.game.all_rules();
        let premises = |defeat: &Defeat| defeat.tables.iter().filter(|&&rules| rules != all).count();
        self.defeats.sort_by_key(|defeat| (premises(defeat), defeat.strategy.moves.len()));
        for index in (0..self.defeats.len()).rev() {
            if self.table_left_without(Some(index))?.is_none() {
                self.defeats.remove(index);
            }
        }
        self.defeats.iter().map(|defeat| self.case(defeat)).collect()
    }

    fn case(&self, Defeat { tables, arena, strategy, .. }: &Defeat) -> Result<Case, Halt> {
        /// An entry, its verified twin and its JSON.
        const BYTES_PER_ENTRY: usize = 4096;
        self.budget.check(BYTES_PER_ENTRY * strategy.moves.len())?;
        let limited = self.game.views.iter().zip(tables).filter(|&(_, &rules)| rules != self.game.all_rules());
        Ok(Case {
            premises: limited.map(|(view, &rules)| view.premise(rules)).collect(),
            start: strategy::towers(&self.game.starts[strategy.start]),
            strategy: strategy
                .moves
                .iter()
                .map(|chosen| chosen.entry(&self.arenas[*arena]))
                .collect::<Result<_, _>>()?,
        })
    }
}
