//! Guesses the expected steps in one strongly connected component, as fast as it can.
//!
//! Nothing here has to be trusted: the caller bounds the error of whatever comes out. The method
//! is Gauss-Seidel iteration on a flat copy of the equations, with Anderson's acceleration.

use super::mdp::{Action, Mdp};
use crate::budget::{Budget, Halt, Work, charge, charge_or_unwind};
use crate::search::store::ABSENT;

/// How many past rounds the acceleration combines.
const MEMORY: usize = 8;
const FIRST_SWEEPS_PER_ROUND: usize = 4;
/// The rounds without a new least residual after which rounds get longer.
const PATIENCE: usize = 10;
/// How many times worse than the least a residual may get.
const MAX_SETBACK: f64 = 1000.0;

#[derive(Clone, Copy)]
struct Term {
    weight: f64,
    unknown: u32,
}

/// `constant` plus the terms up to `terms_end`.
#[derive(Clone, Copy)]
struct Sum {
    constant: f64,
    terms_end: u32,
}

/// `unknown` is the largest of the sums up to `sums_end`.
#[derive(Clone, Copy)]
struct Equation {
    unknown: u32,
    sums_end: u32,
}

/// The first unknowns are the component's nodes. The rest are the adversary's picks after the coins.
#[derive(Default)]
pub struct Equations {
    equations: Vec<Equation>,
    sums: Vec<Sum>,
    terms: Vec<Term>,
    unknowns: usize,
    nodes: usize,
}

impl Equations {
    /// `local` has each member's index in `members`, and [`ABSENT`] for nodes whose `values` are final.
    pub fn of(
        mdp: &Mdp,
        cost: fn(Action) -> f64,
        members: &[u32],
        local: &[u32],
        values: &[f64],
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let mut system = Self { unknowns: members.len(), nodes: members.len(), ..Self::default() };
        let mut picks = Vec::new();
        for (&node, unknown) in members.iter().zip(0..) {
            let (actions, edges) = (mdp.actions_of(node as usize), mdp.successors(node).count());
            charge(Work::items(edges))?;
            budget.reserve(&mut system.terms, 2 * edges)?;
            budget.reserve(&mut system.sums, 2 * edges)?;
            budget.reserve(&mut system.equations, edges + 1)?;
            let add = |system: &mut Self, weight: f64, to: u32| match local[to as usize] {
                ABSENT => weight * values[to as usize],
                unknown => {
                    system.terms.push(Term { weight, unknown });
                    0.0
                }
            };
            for edges in actions
                .clone()
                .flat_map(|action| mdp.outcomes_of(action))
                .map(|outcome| &mdp.edges[mdp.edges_of(outcome)])
                .filter(|edges| edges.len() > 1)
            {
                for edge in edges {
                    let constant = add(&mut system, 1.0, edge.to);
                    system.end_sum(constant);
                }
                picks.push(system.unknowns as u32);
                system.end_equation(system.unknowns as u32);
                system.unknowns += 1;
            }
            let mut picks = picks.drain(..);
            for action in actions {
                let mut constant = cost(mdp.actions[action]);
                for outcome in mdp.outcomes_of(action) {
                    let weight = mdp.outcomes[outcome].probability;
                    match mdp.edges[mdp.edges_of(outcome)] {
                        [only] => constant += add(&mut system, weight, only.to),
                        _ => system.terms.extend(picks.next().map(|unknown| Term { weight, unknown })),
                    }
                }
                system.end_sum(constant);
            }
            system.end_equation(unknown);
        }
        Ok(system)
    }

    fn end_sum(&mut self, constant: f64) {
        self.sums.push(Sum { constant, terms_end: self.terms.len() as u32 });
    }

    fn end_equation(&mut self, unknown: u32) {
        self.equations.push(Equation { unknown, sums_end: self.sums.len() as u32 });
    }

    /// Updates every unknown in turn, and returns the largest change of a node.
    fn sweep(&self, values: &mut [f64]) -> f64 {
        let (mut sums, mut terms, mut change) = (0, 0, 0.0);
        for &Equation { unknown, sums_end } in &self.equations {
            charge_or_unwind(Work::items(sums_end as usize - sums));
            let mut best = 0.0;
            for sum in &self.sums[sums..sums_end as usize] {
                let products = self.terms[terms..sum.terms_end as usize]
                    .iter()
                    .map(|term| term.weight * values[term.unknown as usize]);
                best = larger(best, products.fold(sum.constant, |sum, product| sum + product));
                terms = sum.terms_end as usize;
            }
            sums = sums_end as usize;
            change = larger(change, (best - std::mem::replace(&mut values[unknown as usize], best)).abs());
        }
        change
    }

    /// Iterates until a sweep changes no value by more than `tolerance(largest value)`. Returns
    /// the nodes' values.
    pub fn solve(&self, tolerance: impl Fn(f64) -> f64, budget: &Budget) -> Result<Vec<f64>, Halt> {
        budget.admit(8 * (self.unknowns + (2 * MEMORY + 6) * self.nodes))?;
        let (mut values, mut history) = (vec![0.0; self.unknowns], History::default());
        let mut best = vec![0.0; self.nodes];
        let (mut sweeps, mut least_change, mut stalled) = (FIRST_SWEEPS_PER_ROUND, f64::INFINITY, 0);
        loop {
            let (before, mut change) = (values[..self.nodes].to_vec(), 0.0);
            for _ in 0..sweeps {
                budget.check_time()?;
                change = self.sweep(&mut values);
            }
            if change <= tolerance(values.iter().copied().fold(0.0, larger)) {
                values.truncate(self.nodes);
                return Ok(values);
            }
            // A jump that lands far worse is taken back, and rounds grow. Where acceleration never
            // helps, this becomes plain iteration.
            (least_change, stalled) = if change < least_change { (change, 0) } else { (least_change, stalled + 1) };
            if stalled == PATIENCE || change > MAX_SETBACK * least_change {
                values[..self.nodes].copy_from_slice(&best);
                (sweeps, stalled, history) = (sweeps + sweeps / 2, 0, History::default());
                least_change = f64::INFINITY;
                continue;
            }
            if stalled == 0 {
                best.copy_from_slice(&values[..self.nodes]);
            }
            history.accelerate(&before, &mut values[..self.nodes]);
        }
    }
}

/// `f64::max` without its care for NaN, which costs in these loops and cannot occur.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// What a round gave, and how far that was from what went in.
struct Round {
    result: Vec<f64>,
    step: Vec<f64>,
}

#[derive(Default)]
struct History {
    last: Option<Round>,
    /// Differences between successive rounds, combined so that their steps are orthonormal.
    directions: Vec<Round>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    charge_or_unwind(Work::items(a.len() / 16));
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(from: &mut [f64], factor: f64, other: &[f64]) {
    from.iter_mut().zip(other).for_each(|(from, other)| *from -= factor * other);
}

impl History {
    /// Moves `values` to the combination of recent results whose step would be least.
    fn accelerate(&mut self, before: &[f64], values: &mut [f64]) {
        let round = Round {
            result: values.to_vec(),
            step: values.iter().zip(before).map(|(after, before)| after - before).collect(),
        };
        if let Some(mut new) = self.last.take() {
            subtract(&mut new.result, 1.0, &round.result);
            subtract(&mut new.step, 1.0, &round.step);
            if self.directions.len() == MEMORY {
                self.directions.clear();
            }
            for old in &self.directions {
                let overlap = dot(&new.step, &old.step);
                subtract(&mut new.step, overlap, &old.step);
                subtract(&mut new.result, overlap, &old.result);
            }
            let length = dot(&new.step, &new.step).sqrt();
            // A direction lost in rounding would send the values anywhere.
            if length > 1e-13 * dot(values, values).sqrt() {
                new.step.iter_mut().chain(&mut new.result).for_each(|value| *value /= length);
                self.directions.push(new);
            }
        }
        self.directions
            .iter()
            .for_each(|direction| subtract(values, dot(&round.step, &direction.step), &direction.result));
        values.iter_mut().for_each(|value| *value = larger(*value, 0.0));
        self.last = Some(round);
    }
}
