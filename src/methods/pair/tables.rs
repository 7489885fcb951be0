//! Settles tables of rules by the million, for synthesis. A table may have gaps.

use std::sync::Arc;

use super::counterexample::counterexample;
use super::{is_pair, search, starts};
use crate::algorithms::Rule;
use crate::budget::{Budget, Halt};
use crate::error::Error;
use crate::evidence::trace::Counterexample;
use crate::methods::examination::Examination;
use crate::methods::pair::space::{Behaviour, ByOrder, LoopFinder, Loops, Powers};
use crate::model::{Condition, Model, Property};
use crate::search::End;

/// A count cross-examines one in so many of the tables that pass.
const SAMPLING: u64 = 8192;

/// A part of the problem's adversary.
#[derive(Clone)]
struct Refuter {
    /// The problem's, or the semi-synchronous one that it includes.
    model: Model,
    powers: Powers,
    /// Set up when it is first needed, since a large sample takes a while.
    finder: Option<LoopFinder>,
}

impl Refuter {
    fn search(&mut self, table: &[Option<Rule>]) -> Loops {
        let Self { model, powers, finder } = self;
        finder.get_or_insert_with(|| LoopFinder::new(model, *powers, &starts(model))).search(table)
    }
}

/// A sample that has a fair loop off the goal, under every table with certain rules.
#[derive(Clone, Copy)]
pub struct RefutingSample(usize);

pub enum Judgement {
    /// It has every property.
    Passes,
    Fails(RefutingSample),
    Open,
}

/// Its proofs are for the plane, so they hold on every grid. Its loops need nothing that the problem's grid lacks.
#[derive(Clone)]
pub struct TableJudge {
    liveness: Property,
    /// Whether reaching the goal is all that is asked. No step leaves it, so closure asks nothing more.
    is_enough: bool,
    refuters: Vec<Refuter>,
    /// How many of the refuters are tried before the abstraction, and on tables with gaps.
    quick: usize,
    abstraction: LoopFinder,
}

impl TableJudge {
    pub fn new(model: &Model, properties: &[Property]) -> Option<Self> {
        let liveness = properties.iter().find(|property| property.is_liveness()).filter(|_| is_pair(model))?.clone();
        let refuters_for = |model: &Model| -> Vec<Refuter> {
            Powers::samples(model)
                .into_iter()
                .map(|powers| Refuter { model: model.clone(), powers, finder: None })
                .collect()
        };
        let simpler = model.semi_synchronous().and_then(|simpler| refuters_for(&simpler).into_iter().next());
        Some(Self {
            liveness,
            is_enough: properties
                .iter()
                .all(|property| property.is_liveness() || matches!(property.0, Condition::Closure)),
            quick: usize::from(simpler.is_some())
                + Powers::samples(model).iter().filter(|sample| sample.is_small()).count(),
            refuters: simpler.into_iter().chain(refuters_for(model)).collect(),
            abstraction: LoopFinder::new(model, Powers::abstraction(model), &starts(model)),
        })
    }

    /// A table with gaps passes, or fails, only if it does so whatever fills them.
    pub fn judge(&mut self, table: &[Option<Rule>]) -> Judgement {
        let (quick, slow) = self.refuters.split_at_mut(self.quick);
        let mut meets_gap = false;
        for (index, refuter) in quick.iter_mut().enumerate() {
            match refuter.search(table) {
                Loops::Found => return Judgement::Fails(RefutingSample(index)),
                loops => meets_gap |= loops == Loops::Depends,
            }
        }
        match if meets_gap { Loops::Depends } else { self.abstraction.search(table) } {
            Loops::None if self.is_enough => return Judgement::Passes,
            Loops::None | Loops::Depends => return Judgement::Open,
            Loops::Found => {}
        }
        let found = slow.iter_mut().position(|refuter| refuter.search(table) == Loops::Found);
        found.map_or(Judgement::Open, |index| Judgement::Fails(RefutingSample(self.quick + index)))
    }

    /// Whether a count cross-examines this table if it passes. That depends on the table alone, and not on threads.
    pub fn is_sampled(table: &[Option<Rule>]) -> bool {
        fastrand::Rng::with_seed(fxhash::hash64(table)).u64(..SAMPLING) == 0
    }

    /// Cross-examines the table that has just passed, with `model`, whose algorithm has the table's rules.
    /// The judge keeps no transitions, so a full search lists them, and must come to no state that the judge did not.
    pub fn cross_examine(&self, table: &[Option<Rule>], model: &Model, budget: &Budget) -> Result<(), Halt> {
        let behaviour = Arc::new(Behaviour::of_partial(model, table));
        let mut search = search(model, &Property::CONVERGENCE, Powers::abstraction(model), &behaviour);
        let (end, explorer) = (search.run(budget)?, &search.explorer);
        let is_covered = |state: usize| self.abstraction.has_covered(explorer.key(state as u32)[0]);
        match end {
            End::Stopped(limit) => Err(limit.into()),
            End::Complete if (0..explorer.graph.states.len()).all(is_covered) => {
                Examination::of(explorer).run(&ByOrder::new(model), budget).map(drop)
            }
            _ => Err(Error::internal("a table that passes fails the full search of the same abstraction").into()),
        }
    }

    /// The loop behind a failure, replayed against `model`, whose algorithm has the table's rules.
    pub fn counterexample(
        &self,
        table: &[Option<Rule>],
        RefutingSample(index): RefutingSample,
        model: &Model,
        budget: &Budget,
    ) -> Result<Option<Counterexample>, Halt> {
        let refuter = &self.refuters[index];
        let played = Model { algorithm: model.algorithm.clone(), ..refuter.model.clone() };
        let mut search =
            search(&played, &self.liveness, refuter.powers, &Arc::new(Behaviour::of_partial(&played, table)));
        let end = search.run(budget)?;
        if let End::Stopped(limit) = end {
            return Err(Halt::Limit(limit));
        }
        budget.enforce(|| {
            Ok(match counterexample(&played, &self.liveness, &search, &end, budget)? {
                Some(found) if played.scheduler != model.scheduler => Some(found.in_events(model)?),
                found => found,
            })
        })
    }
}
