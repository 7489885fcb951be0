//! Leaves an asynchronous counterexample only the asynchrony that it needs. Every candidate is replayed.

use super::{Counterexample, Step};
use crate::error::Result;
use crate::model::Model;

impl Counterexample {
    pub(super) fn tidy_events(&mut self, model: &Model) -> Result<()> {
        if !model.scheduler.is_asynchronous() {
            return Ok(());
        }
        self.drop_needless_events(model)?;
        self.draw_cycles_together(model)?;
        self.drop_needless_events(model)
    }

    /// The robot's event before step `index`, in the same cycle.
    fn previous_event(&self, index: usize) -> Option<usize> {
        let step = Some(&self.trace.steps[index]).filter(|step| matches!(step, Step::Show(_) | Step::Advance(_)))?;
        self.trace.steps[..index].iter().rposition(|earlier| earlier.robots().meets(step.robots()))
    }

    /// Drops pauses, and cycles that show the colour that was there.
    fn drop_needless_events(&mut self, model: &Model) -> Result<()> {
        let mut index = self.changeable();
        while let Some(last) = index.checked_sub(1) {
            let (before, after) = (&self.execution.configurations[last], &self.execution.configurations[index]);
            let dropped = match &self.trace.steps[last] {
                Step::Advance(advance) if after.pending(advance.robot.index()).is_some() => vec![last],
                Step::Show(robot)
                    if before.configuration == after.configuration && after.pending(robot.index()).is_none() =>
                {
                    [last].into_iter().chain(self.previous_event(last)).collect()
                }
                _ => Vec::new(),
            };
            let mut trace = self.trace.clone();
            for &step in &dropped {
                trace.steps.remove(step);
                trace.loop_from = trace.loop_from.map(|from| from - usize::from(step < from));
            }
            let is_shorter = !dropped.is_empty() && self.try_trace(model, trace)?;
            index -= if is_shorter { dropped.len() } else { 1 };
        }
        Ok(())
    }

    /// Moves each event up to the robot's previous one, or else the robot's earlier events down to it.
    fn draw_cycles_together(&mut self, model: &Model) -> Result<()> {
        for index in 0..self.changeable() {
            let part_begins = self.trace.loop_from.filter(|&from| from <= index).unwrap_or(0);
            let Some(previous) =
                self.previous_event(index).filter(|&previous| (part_begins..index - 1).contains(&previous))
            else {
                continue;
            };
            let joined = |&step: &usize| {
                self.previous_event(step).filter(|&earlier| earlier + 1 == step && earlier >= part_begins)
            };
            let first = std::iter::successors(Some(previous), joined).last().unwrap_or(previous);
            let (mut sooner, mut later) = (self.trace.clone(), self.trace.clone());
            sooner.steps[previous + 1..=index].rotate_right(1);
            later.steps[first..index].rotate_left(previous + 1 - first);
            if !self.try_trace(model, sooner)? {
                self.try_trace(model, later)?;
            }
        }
        Ok(())
    }
}
