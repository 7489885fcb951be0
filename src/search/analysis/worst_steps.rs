//! The largest (expected) number of activation steps before the goal.
//!
//! It is infinite exactly when some end component, fair or not, avoids the goal. Otherwise it is
//! solved one strongly connected component at a time, last first. Every activation costs 1, so
//! if one more update would change no value by more than r, the true values lie between
//! value / (1 + r) and value / (1 - r). That bound holds however the values were found.

use ordered_float::OrderedFloat;

use super::components::for_each_component;
use super::mdp::{Action, Mdp};
use super::value_iteration::{Equations, larger};
use crate::budget::{Budget, Halt, Limit, charge_or_unwind};
use crate::search::explore::Explorer;
use crate::search::store::ABSENT;

/// The relative error aimed for, and the most that is accepted.
pub const AIMED_ERROR: f64 = 1e-9;
const GUARANTEED_ERROR: f64 = 4e-7;

/// A number of steps, or of epochs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Steps {
    /// Finite, and proved to lie between `lower` and `upper`.
    #[non_exhaustive]
    Finite {
        /// Within a relative 1e-6 of the true value.
        value: f64,
        /// A lower bound.
        lower: f64,
        /// An upper bound.
        upper: f64,
    },
    /// The adversary can put the goal off for as long as it likes.
    Infinite,
    /// A limit was reached first.
    Unknown(Limit),
}

pub fn whole_graph(explorer: &Explorer, budget: &Budget) -> Result<Mdp, Halt> {
    let mut numbers = 0..;
    Mdp::of(explorer, &budget.filled(explorer.graph.states.len(), || numbers.next().unwrap_or_default())?, budget)
}

/// The most steps from any start, and that start's state. No end component may avoid the goal.
pub fn most_steps(explorer: &Explorer, budget: &Budget) -> Result<(Steps, u32), Halt> {
    let values = budget.enforce(|| Values::of(&whole_graph(explorer, budget)?, Action::cost, AIMED_ERROR, budget))?;
    // A crash costs nothing, so it can hide one more such change.
    values.at_worst_start(explorer, |_| values.residual * (1 + explorer.space.rules().crashes) as f64)
}

/// The largest expected cost from each node of a process that has no end component.
pub struct Values {
    values: Vec<f64>,
    /// The most that one more exact update could change a value. Zero without coins.
    pub residual: f64,
}

impl Values {
    pub fn of(mdp: &Mdp, cost: fn(Action) -> f64, aimed_residual: f64, budget: &Budget) -> Result<Self, Halt> {
        let count = mdp.nodes.len();
        let (values, local) = (budget.filled(count, || 0.0)?, budget.filled(count, || ABSENT)?);
        let (mut solver, mut residual) = (Solver { mdp, cost, aimed_residual, values, local }, 0.0f64);
        let solve =
            |members: &mut [u32]| solver.solve_component(members, budget).map(|change| residual = residual.max(change));
        for_each_component(count, 0..count as u32, |node| mdp.successors(node), budget, solve)?;
        let terms = (0..mdp.actions.len()).map(|action| mdp.outcomes_of(action).len()).max().unwrap_or(0);
        let rounding = rounding(solver.values.iter().copied().fold(0.0, larger), terms);
        Ok(Self { values: solver.values, residual: if mdp.has_coins() { residual + rounding } else { 0.0 } })
    }

    pub fn at(&self, node: u32) -> f64 {
        self.values[node as usize]
    }

    /// Above every true value, if every action costs 1.
    pub fn upper_bound(&self) -> f64 {
        self.values.iter().copied().fold(0.0, larger) / (1.0 - self.residual).max(0.0)
    }

    /// The highest value of a start, and its state. `relative_error` gets that value.
    pub fn at_worst_start(
        &self,
        explorer: &Explorer,
        relative_error: impl Fn(f64) -> f64,
    ) -> Result<(Steps, u32), Halt> {
        let mut roots = (0..explorer.graph.states.len()).filter(|&state| explorer.graph.is_start(state));
        let highest = roots.clone().map(|state| OrderedFloat(self.values[state])).max().unwrap_or_default().0;
        let error = relative_error(highest);
        if error > GUARANTEED_ERROR {
            return Err(Halt::Limit(Limit::Precision));
        }
        // Starts that tie within the error are alike; the first is the smallest.
        let root = roots.find(|&state| self.values[state] >= highest * (1.0 - 2.0 * error)).unwrap_or(0);
        let value = if error == 0.0 { highest } else { format!("{highest:.7e}").parse().unwrap_or(highest) };
        let (lower, upper) = ((highest * (1.0 - error)).min(value), (highest / (1.0 - error)).max(value));
        Ok((Steps::Finite { value, lower, upper }, root as u32))
    }
}

/// The most that rounding adds to the error of one update: a sum of `terms` products, each
/// probability itself a rounded product of at most 16 rounded quotients.
fn rounding(value: f64, terms: usize) -> f64 {
    (value + 1.0) * (terms + 64) as f64 * f64::EPSILON / 2.0
}

struct Solver<'a> {
    mdp: &'a Mdp,
    cost: fn(Action) -> f64,
    aimed_residual: f64,
    values: Vec<f64>,
    /// Each node's index in the component that is being solved, or [`ABSENT`].
    local: Vec<u32>,
}

impl Solver<'_> {
    /// The value of the best action, given the present values.
    #[inline]
    fn updated(&self, node: u32) -> f64 {
        let mdp = self.mdp;
        charge_or_unwind(mdp.work_at(node as usize));
        let best_edge = |outcome: usize| {
            mdp.edges[mdp.edges_of(outcome)].iter().map(|edge| self.values[edge.to as usize]).fold(0.0, larger)
        };
        let worth = |action: usize| {
            let cost = (self.cost)(mdp.actions[action]);
            mdp.outcomes_of(action)
                .fold(cost, |sum, outcome| sum + mdp.outcomes[outcome].probability * best_edge(outcome))
        };
        mdp.actions_of(node as usize).map(worth).fold(0.0, larger)
    }

    /// Returns the largest change that one more update would make.
    fn solve_component(&mut self, members: &mut [u32], budget: &Budget) -> Result<f64, Halt> {
        if let [only] = *members
            && self.mdp.successors(only).all(|next| next != only)
        {
            self.values[only as usize] = self.updated(only);
            return Ok(0.0);
        }
        // The search met these in depth-first order, so backwards a node mostly follows its successors.
        members.reverse();
        members.iter().zip(0..).for_each(|(&node, index)| self.local[node as usize] = index);
        let equations = Equations::of(self.mdp, self.cost, members, &self.local, &self.values, budget)?;
        let guess = equations.solve(|largest| self.aimed_residual.max(rounding(largest, 0)), budget)?;
        for (&node, value) in members.iter().zip(guess) {
            (self.values[node as usize], self.local[node as usize]) = (value, ABSENT);
        }
        Ok(members.iter().map(|&node| (self.updated(node) - self.values[node as usize]).abs()).fold(0.0, larger))
    }
}
