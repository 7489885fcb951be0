//! Follows transitions between stored states with real robots, which keep their identities.

use crate::budget::{self, Budget, Halt, Work};
use crate::geometry::Order;
use crate::model::Moment;
use crate::search::analysis::Mdp;
use crate::search::explore::Explorer;
use crate::search::space::{Exit, Taken, Transition, lost};

/// A real configuration, and the stored state that stands for it.
#[derive(Clone)]
pub struct Walker<'a> {
    explorer: &'a Explorer,
    budget: &'a Budget,
    pub configuration: Moment,
    /// The robot in each slot of the state.
    pub robot_in: Order,
    state: u32,
}

impl<'a> Walker<'a> {
    /// Stands on a real start of the state `root`. Starts are not stored, so they are listed again.
    pub fn at_start(explorer: &'a Explorer, root: u32, budget: &'a Budget) -> Result<Self, Halt> {
        let (space, mut key) = (&explorer.space, Vec::new());
        for start in space.starts().map(|start| start.configuration(space.rules())) {
            budget::charge(Work::items(16 * start.len()))?;
            key.clear();
            let robot_in = space.locate(start.clone(), &mut key, budget)?;
            if key == explorer.key(root) {
                return Ok(Self { explorer, budget, configuration: start.into(), robot_in, state: root });
            }
        }
        Err(lost("the start"))
    }

    pub fn shuffle(&mut self, shuffle: Order) {
        self.robot_in = self.robot_in.then(shuffle, self.configuration.len());
    }

    pub fn step_to(&mut self, state: u32) -> Result<Taken, Halt> {
        let next = self.explorer.key(state);
        self.step(|taken| taken.next == next, state)
    }

    pub fn step_along(&mut self, mdp: &Mdp, edge: usize) -> Result<Taken, Halt> {
        let edge = mdp.edges[edge];
        let taken = self.lift(&[edge.ordinal])?.remove(0);
        Ok(self.take(taken, edge.order, mdp.nodes[edge.to as usize].state))
    }

    /// The step along each of these edges, which must be in order, and a walker that has taken it.
    pub fn fork(&self, mdp: &Mdp, edges: &[usize]) -> Result<Vec<(Taken, Self)>, Halt> {
        let ordinals: Vec<u32> = edges.iter().map(|&edge| mdp.edges[edge].ordinal).collect();
        let forked = |(taken, &edge): (Taken, &usize)| {
            budget::admit(size_of::<Self>() + size_of_val(&self.configuration[..]))?;
            let (edge, mut walker) = (mdp.edges[edge], self.clone());
            Ok((walker.take(taken, edge.order, mdp.nodes[edge.to as usize].state), walker))
        };
        self.lift(&ordinals)?.into_iter().zip(edges).map(forked).collect()
    }

    /// Takes a step that breaks the safety property. The walk ends there.
    pub fn offend(mut self) -> Result<Taken, Halt> {
        self.step(|taken| taken.offends, self.state)
    }

    /// Takes the first transition that is `wanted`. Small active sets tend to come first.
    fn step(&mut self, wanted: impl Fn(&Transition<'_>) -> bool, next: u32) -> Result<Taken, Halt> {
        self.budget.check_time()?;
        let (space, key, mut found) = (&self.explorer.space, self.explorer.key(self.state), None);
        let exit = space.transitions(key, self.budget, &mut |taken| {
            found = wanted(taken).then_some((taken.branch.ordinal, taken.order));
            if found.is_some() { Err(Exit::Found) } else { Ok(()) }
        });
        if let Err(Exit::Halt(halt)) = exit {
            return Err(halt);
        }
        let (ordinal, order) = found.ok_or_else(|| lost("a step"))?;
        let taken = self.lift(&[ordinal])?.remove(0);
        Ok(self.take(taken, order, next))
    }

    /// The real steps of these transitions, with robots numbered by slot.
    fn lift(&self, ordinals: &[u32]) -> Result<Vec<Taken>, Halt> {
        self.budget.check_time()?;
        let by_slot =
            self.configuration.reordered((0..self.configuration.len()).map(|slot| self.robot_in.source(slot)));
        self.explorer.space.lift_all(self.explorer.key(self.state), ordinals, &by_slot, self.budget)
    }

    /// Takes steps that were lifted here, and returns them with the robots' own numbers.
    fn take(&mut self, mut taken: Taken, order: Order, next: u32) -> Taken {
        for step in &mut taken.steps {
            step.rename(self.configuration.len(), |slot| self.robot_in.source(slot));
            step.apply(&self.explorer.space.rules().model, &mut self.configuration);
        }
        self.shuffle(order);
        self.state = next;
        taken
    }
}
