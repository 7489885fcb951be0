//! All that stays fixed while one proof is made or checked.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{PoisonError, RwLock};

use fxhash::FxBuildHasher;
use indexmap::IndexSet;

use super::coverage::as_played;
use super::format::{Basis, Claim};
use super::line::LineScene;
use super::points::PointScene;
use super::scene::{Layout, Scene};
use super::state::State;
use super::step_list::StepList;
use super::steps::Stepper;
use super::towers::{BlindAnswers, TowerScene};
use crate::budget::{Budget, Halt, map_slices};
use crate::error::{Error, Result};
use crate::model::Model;

/// The most states that one thread takes at a time.
const STATES_PER_TASK: usize = 512;

/// Gives a state its number, or fails if it has none.
pub(crate) type Numbering<'a> = &'a (dyn Fn(&State) -> Result<u32, Halt> + Sync);

pub(crate) struct System {
    /// The model as the method plays it.
    pub model: Model,
    pub claim: Claim,
    pub basis: Basis,
    layouts: RwLock<IndexSet<Layout, FxBuildHasher>>,
    pub(super) blind_answers: BlindAnswers,
}

impl System {
    /// It fails if the method does not cover the problem.
    pub fn new(model: &Model, claim: Claim, basis: Basis) -> Result<Self> {
        let model = as_played(model, &claim, basis).map_err(Error::new)?;
        Ok(Self { model, claim, basis, layouts: RwLock::default(), blind_answers: BlindAnswers::default() })
    }

    /// Layouts are numbered in the order in which they first come up.
    pub fn number_of(&self, layout: Layout) -> u32 {
        let known = self.layouts.read().unwrap_or_else(PoisonError::into_inner).get_index_of(&layout);
        let add = || self.layouts.write().unwrap_or_else(PoisonError::into_inner).insert_full(layout).0;
        known.unwrap_or_else(add) as u32
    }

    /// How often a script or a built-in has run on a stand-in so far.
    pub fn blind_runs(&self) -> u64 {
        self.blind_answers.runs.load(Relaxed)
    }

    pub fn layout(&self, number: u32) -> Layout {
        self.layouts.read().unwrap_or_else(PoisonError::into_inner)[number as usize].clone()
    }

    pub(super) fn scene(&self, layout: &Layout) -> Box<dyn Scene + '_> {
        match layout {
            Layout::Points(layout) => Box::new(PointScene::new(self, layout)),
            Layout::Towers => Box::new(TowerScene::new(self)),
            Layout::Line(layout) => Box::new(LineScene::new(self, layout)),
        }
    }

    /// What `judge` makes of the steps of each state, in order. It gets the state's position in `states`.
    ///
    /// The states must have come from [`starts`](Self::starts) or from here. Those of one layout share their geometry
    /// if they are next to each other.
    pub fn map_steps<T: Send>(
        &self,
        states: &[&State],
        numbering: Numbering<'_>,
        budget: &Budget,
        judge: impl Fn(usize, Result<StepList, Halt>) -> Result<T, Halt> + Sync,
    ) -> Result<Vec<T>, Halt> {
        let indices: Vec<usize> = (0..states.len()).collect();
        let parts = in_parallel(&indices, budget, |part| {
            let mut judged = Vec::with_capacity(part.len());
            for run in part.chunk_by(|&a, &b| states[a].layout == states[b].layout) {
                let mut stepper = Stepper::new(self, &self.layout(states[run[0]].layout), numbering);
                for &index in run {
                    judged.push(judge(index, stepper.steps(states[index]))?);
                }
            }
            Ok(judged)
        })?;
        Ok(parts.into_iter().flatten().collect())
    }
}

/// Runs `task` on slices of `items` within the budget, in slices that leave work for every thread.
pub(super) fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    budget: &Budget,
    task: impl Fn(&[I]) -> Result<T, Halt> + Send + Sync,
) -> Result<Vec<T>, Halt> {
    budget.check_time()?;
    budget.enforce(|| map_slices(items, (items.len() / 16).clamp(8, STATES_PER_TASK), task))
}
