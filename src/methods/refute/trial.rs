//! One exhaustive search against a weak adversary, which goes on until its allowance of work is spent.

use std::sync::Arc;

use fxhash::FxHashSet;

use super::adversary::Adversary;
use super::cost::{Counts, Prices};
use super::ledger::Ledger;
use super::{Outcome, Task};
use crate::budget::{Budget, Halt, Limit};
use crate::evidence::trace::{Counterexample, Trace};
use crate::methods::does_not_replay;
use crate::methods::grid::space_for;
use crate::model::{Configuration, Grid, Model, Movement, Role, Starts};
use crate::search::analysis::{bad_components_in, cyclic_components};
use crate::search::explore::Explorer;
use crate::search::space::Rules;
use crate::search::witness::{Witness, fair_loop, offending_step};

/// The moves of one configuration that any trial lists.
const MIN_BRANCHING: u64 = 1 << 10;
/// A trial that may list this many is not tried again for want of more.
const WIDE_BRANCHING: usize = 1 << 20;
/// The loops that may turn out to be no counterexamples before a trial gives up.
const MAX_REJECTED: usize = 24;

pub struct Trial {
    explorer: Explorer,
    adversary: Arc<Adversary>,
    /// How the robots came to the trial's start, if that is not one of the problem's.
    prefix: Option<Trace>,
    /// Whether all its executions are the problem's, so that its loops must replay and its errors are real.
    is_exact: bool,
    pub allowance: u64,
    spent: u64,
    ran_short: bool,
    next_look: u64,
    /// The first states of the components whose loops did not replay.
    rejected: FxHashSet<u32>,
}

impl Trial {
    /// A search from one configuration, up to similarity.
    pub fn from_start(
        task: &Task,
        start: &Configuration,
        prefix: Option<Trace>,
        adversary: Arc<Adversary>,
        allowance: u64,
        budget: &Budget,
    ) -> Self {
        let scheduler = task.model.scheduler;
        let model = Model {
            in_plane: false,
            grid: Grid { width: 1, height: 1 },
            movement: Movement::Rigid,
            pauses: task.model.pauses.free_of_scale(),
            scheduler: scheduler.centralized().filter(|_| adversary.is_centralized).unwrap_or(scheduler),
            starts: Starts::Given { configuration: start.clone(), colored: true },
            ..task.model.clone()
        };
        let mut rules = Rules::about(model, &task.property, !budget.options.no_reduction);
        rules.reductions.ignore_grid = true;
        rules.starts = Some([start.clone()].into());
        rules.probes = adversary.adds_points().then(|| adversary.clone() as _);
        let branching = (allowance / Prices::of(start.points()).form()).max(MIN_BRANCHING);
        rules.max_branching = rules.max_branching.min(branching as usize);
        let keeps_bound = prefix.is_none() || scheduler.bound.is_none();
        let is_exact = keeps_bound && !adversary.cuts_moves() && task.model.ignores_scale();
        Self { adversary, prefix, is_exact, ..Self::new(rules, allowance) }
    }

    /// A search against the whole adversary of a model with a grid.
    pub fn on_grid(task: &Task, model: Model, allowance: u64, budget: &Budget) -> Self {
        let mut rules = Rules::about(model, &task.property, !budget.options.no_reduction);
        rules.max_branching = rules.max_branching.min((allowance / 64).max(MIN_BRANCHING) as usize);
        Self::new(rules, allowance)
    }

    fn new(rules: Rules, allowance: u64) -> Self {
        Self {
            explorer: Explorer::with_space(space_for(rules)),
            adversary: Arc::default(),
            prefix: None,
            is_exact: true,
            allowance,
            spent: 0,
            ran_short: false,
            next_look: 0,
            rejected: FxHashSet::default(),
        }
    }

    /// Explores one more batch. It is [`Outcome::Ended`] with whether it covered everything.
    pub fn advance(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt> {
        let spent_before = self.spent;
        let outcome = match self.explore_and_look(task, budget) {
            Err(Halt::Outgrown) => {
                let mut rules = self.explorer.space.rules().clone();
                rules.reductions.small = false;
                (self.explorer, self.next_look) = (Explorer::with_space(space_for(rules)), 0);
                Ok(Outcome::Going)
            }
            // The algorithm need not work on a view that the problem's adversary cannot bring about.
            Err(Halt::Failed(_)) if !self.is_exact => Ok(Outcome::Ended { is_complete: false }),
            Err(Halt::Limit(Limit::Numbers)) => Ok(Outcome::Ended { is_complete: false }),
            outcome => outcome,
        };
        ledger.work += (self.spent - spent_before).max(64);
        if !matches!(outcome, Ok(Outcome::Going)) {
            self.enter_in(ledger);
            ledger.complete_searches += u64::from(matches!(outcome, Ok(Outcome::Ended { is_complete: true })));
        }
        outcome
    }

    /// Whether a larger allowance would take it further.
    pub fn wants_more(&self) -> bool {
        let (graph, rules) = (&self.explorer.graph, self.explorer.space.rules());
        let is_narrowed = graph.findings.obstacle == Some(Limit::Branching) && rules.max_branching < WIDE_BRANCHING;
        self.ran_short || is_narrowed
    }

    pub fn enter_in(&self, ledger: &mut Ledger) {
        ledger.searches += 1;
        ledger.states += self.explorer.graph.states.len() as u64;
        ledger.transitions += self.explorer.graph.transitions;
        ledger.note_adversary(&self.adversary);
    }

    fn explore_and_look(&mut self, task: &Task, budget: &Budget) -> Result<Outcome, Halt> {
        let before = Counts::of(&self.explorer);
        let is_full = match self.explorer.advance(budget) {
            Err(Halt::Limit(Limit::States)) => true,
            explored => explored.map(|()| false)?,
        };
        let cost = self.cost_since(before);
        self.spent += cost;
        if let Some(offender) = self.explorer.graph.findings.offender {
            let budget = budget.for_last_look();
            let witness = budget.enforce(|| offending_step(&self.explorer, offender, &budget))?;
            return Ok(self.confirmed(task, witness)?.map_or(Outcome::Ended { is_complete: false }, Outcome::found));
        }
        let (is_exhausted, is_drained) = (self.explorer.is_exhausted(), self.explorer.is_drained());
        // The next batch is likely to be larger than this one.
        let is_hopeless = is_full || self.rejected.len() >= MAX_REJECTED;
        self.ran_short = !is_exhausted && !is_hopeless && self.spent + cost >= self.allowance;
        let is_spent = is_hopeless || self.ran_short;
        if is_exhausted || is_drained || is_spent || self.spent >= self.next_look {
            self.next_look = self.next_look.max(3 * self.spent);
            if let Some(found) = self.look(task, budget)? {
                return Ok(Outcome::found(found));
            }
        }
        if is_drained {
            self.explorer.graph.edges.seal();
        }
        let is_complete = is_exhausted && self.explorer.graph.findings.obstacle.is_none() && self.rejected.is_empty();
        Ok(if is_exhausted || is_spent { Outcome::Ended { is_complete } } else { Outcome::Going })
    }

    /// The cost of a batch, at the prices of its last state.
    fn cost_since(&self, before: Counts) -> u64 {
        let Explorer { graph, space, .. } = &self.explorer;
        let (batch, Rules { model, question, .. }) = (Counts::of(&self.explorer).since(before), space.rules());
        if graph.states.len() == 0 {
            return batch.work;
        }
        let sample = space.example(self.explorer.key(graph.expanded.max(1) as u32 - 1));
        let is_final = question.ends_at_goal() && model.is_goal(&sample).unwrap_or(true);
        let decider =
            sample.with_role(Role::Correct).iter().find(|&robot| !is_final && sample.pending(robot).is_none());
        let trail = decider.and_then(|robot| model.decide_with_trail(&sample, robot).ok()).map(|(_, trail)| trail);
        let (prices, valence) = (Prices::of(sample.points_and_stops()), sample.towers().valence());
        let decisions = valence as u64 * prices.decision(&trail.unwrap_or_default());
        let shape = decisions + prices.arithmetic(self.adversary.operations(valence));
        let invents_points = self.adversary.adds_points() || graph.findings.invents_points || model.scale().is_some();
        prices.batch(batch, shape, invents_points, space.rules())
    }

    fn look(&mut self, task: &Task, budget: &Budget) -> Result<Option<Counterexample>, Halt> {
        let (budget, graph) = (budget.for_analysis(), &self.explorer.graph);
        let degree = graph.transitions / graph.expanded.max(1) as u64 + 1;
        self.spent += graph.edges.len() as u64 * degree / 8;
        for states in cyclic_components(&graph.edges, &budget)? {
            self.spent += 3 * states.len() as u64 * degree;
            for component in bad_components_in(&self.explorer, &states, &budget)? {
                if self.rejected.len() < MAX_REJECTED && self.rejected.insert(component.nodes[0].state) {
                    let budget = budget.for_last_look();
                    let witness = budget.enforce(|| fair_loop(&self.explorer, &component, &budget))?;
                    if let Some(found) = self.confirmed(task, witness)? {
                        return Ok(Some(found));
                    }
                }
            }
        }
        Ok(None)
    }

    fn confirmed(&mut self, task: &Task, mut witness: Witness) -> Result<Option<Counterexample>, Halt> {
        if let Some(prefix) = &self.prefix {
            let Trace { steps, loop_from, .. } = witness.trace;
            let loop_from = loop_from.map(|from| prefix.steps.len() + from);
            witness.trace =
                Trace { start: prefix.start.clone(), steps: [&prefix.steps[..], &steps].concat(), loop_from };
        }
        self.spent += super::replay::cost(&witness.trace);
        match task.replayed(witness) {
            Err(error) if self.is_exact || error.limit().is_some() => Err(does_not_replay(error).into()),
            replayed => Ok(replayed.ok()),
        }
    }
}
