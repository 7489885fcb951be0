//! Strongly connected components, without recursion.
//!
//! This is the path-based algorithm of Gabow, with Couvreur's marks: O(nodes + edges). It merges strongly connected
//! sets as soon as a step closes a cycle, so a search for one kind of loop can stop long before it has seen the graph.

use crate::budget::{Budget, Halt};
use crate::model::RobotSet;

const UNMET: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// What steps carry, and cycles collect.
pub trait Marks: Copy + Default {
    fn with(self, other: Self) -> Self;
}

impl Marks for () {
    fn with(self, (): ()) {}
}

impl Marks for RobotSet {
    #[inline]
    fn with(self, other: Self) -> Self {
        self | other
    }
}

/// A graph that is unfolded as the search goes, and is told what the search finds.
pub trait Unfolding {
    type Node: Copy;
    type Marks: Marks;
    /// The steps from one node that have yet to be taken.
    type Steps;
    /// Why the search ends early.
    type Stop;

    /// A node's number. A graph of unknown size must count from 0, in the order in which nodes are met.
    fn number(&mut self, node: Self::Node) -> u32;

    /// It is asked once for each node.
    fn steps_from(&mut self, node: Self::Node) -> Result<Self::Steps, Self::Stop>;

    fn next_step(&mut self, steps: &mut Self::Steps) -> Option<(Self::Node, Self::Marks)>;

    /// A step to `node` has closed a cycle. One loop through it can collect all of `marks`.
    fn on_cycle(&mut self, _node: Self::Node, _marks: Self::Marks) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// Each component comes after all that it leads to, as the numbers of its nodes.
    fn on_component(&mut self, _members: &mut [u32]) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// Adds to one of the search's stacks, which a large graph must keep within a limit.
    #[inline]
    fn push<T>(&self, stack: &mut Vec<T>, item: T) -> Result<(), Self::Stop> {
        stack.push(item);
        Ok(())
    }
}

/// The first node of a set that is known to be strongly connected.
#[derive(Clone, Copy)]
struct Root<M> {
    height: u32,
    /// The marks inside the set, and on the step into it.
    inside: M,
    entering: M,
}

/// It can be cleared and used again, which saves small searches their allocations.
#[derive(Clone)]
pub struct ComponentSearch<Steps, M> {
    /// By number, a node's height on `open` from 1, unless it is unmet or finished.
    heights: Vec<u32>,
    /// The nodes whose components are not complete.
    open: Vec<u32>,
    roots: Vec<Root<M>>,
    /// The height of each node on the path, and its steps.
    path: Vec<(u32, Steps)>,
}

impl<Steps, M> Default for ComponentSearch<Steps, M> {
    fn default() -> Self {
        Self { heights: Vec::new(), open: Vec::new(), roots: Vec::new(), path: Vec::new() }
    }
}

impl<Steps, M: Marks> ComponentSearch<Steps, M> {
    pub fn clear(&mut self) {
        self.heights.clear();
        self.open.clear();
        self.roots.clear();
        self.path.clear();
    }

    /// Goes through all that `start` reaches and no earlier start did. After a stop it must be cleared.
    #[inline]
    pub fn run_from<G: Unfolding<Steps = Steps, Marks = M>>(
        &mut self,
        start: G::Node,
        graph: &mut G,
    ) -> Result<(), G::Stop> {
        let (mut node, mut marks) = (start, M::default());
        loop {
            let number = graph.number(node);
            match self.heights.get(number as usize) {
                None | Some(&UNMET) => self.enter(node, number, marks, graph)?,
                Some(&FINISHED) => {}
                Some(&height) => graph.on_cycle(node, self.merge(height, marks))?,
            }
            (node, marks) = loop {
                let Some((height, steps)) = self.path.last_mut() else { return Ok(()) };
                let height = *height;
                match graph.next_step(steps) {
                    Some(step) => break step,
                    None => self.leave(height, graph)?,
                }
            };
        }
    }

    #[inline]
    fn enter<G: Unfolding<Steps = Steps>>(
        &mut self,
        node: G::Node,
        number: u32,
        entering: M,
        graph: &mut G,
    ) -> Result<(), G::Stop> {
        graph.push(&mut self.open, number)?;
        let height = self.open.len() as u32;
        match self.heights.get_mut(number as usize) {
            Some(unmet) => *unmet = height,
            None => graph.push(&mut self.heights, height)?,
        }
        graph.push(&mut self.roots, Root { height, inside: M::default(), entering })?;
        let steps = graph.steps_from(node)?;
        graph.push(&mut self.path, (height, steps))
    }

    /// Takes a step back to the node at this height. Returns the marks of the set that this closes.
    #[inline]
    fn merge(&mut self, height: u32, mut marks: M) -> M {
        while let Some(root) = self.roots.last_mut() {
            marks = marks.with(root.inside);
            if root.height <= height {
                root.inside = marks;
                break;
            }
            marks = marks.with(root.entering);
            self.roots.pop();
        }
        marks
    }

    #[inline]
    fn leave<G: Unfolding>(&mut self, height: u32, graph: &mut G) -> Result<(), G::Stop> {
        self.path.pop();
        if self.roots.pop_if(|root| root.height == height).is_some() {
            let members = &mut self.open[height as usize - 1..];
            members.iter().for_each(|&member| self.heights[member as usize] = FINISHED);
            graph.on_component(members)?;
            self.open.truncate(height as usize - 1);
        }
        Ok(())
    }
}

/// A graph whose nodes are numbers, searched within a budget.
struct Numbered<'a, Successors, Visit> {
    successors: Successors,
    visit: Visit,
    budget: &'a Budget,
    /// The steps since the last look at the budget.
    unchecked: usize,
}

impl<Successors, I, Visit> Unfolding for Numbered<'_, Successors, Visit>
where
    Successors: Fn(u32) -> I,
    I: Iterator<Item = u32>,
    Visit: FnMut(&mut [u32]) -> Result<(), Halt>,
{
    type Node = u32;
    type Marks = ();
    type Steps = I;
    type Stop = Halt;

    fn number(&mut self, node: u32) -> u32 {
        node
    }

    #[inline]
    fn steps_from(&mut self, node: u32) -> Result<I, Halt> {
        self.check_now_and_then()?;
        Ok((self.successors)(node))
    }

    #[inline]
    fn next_step(&mut self, steps: &mut I) -> Option<(u32, ())> {
        self.unchecked += 1;
        Some((steps.next()?, ()))
    }

    #[inline]
    fn on_cycle(&mut self, _: u32, (): ()) -> Result<(), Halt> {
        self.check_now_and_then()
    }

    #[inline]
    fn on_component(&mut self, members: &mut [u32]) -> Result<(), Halt> {
        self.check_now_and_then()?;
        (self.visit)(members)
    }

    #[inline]
    fn push<T>(&self, stack: &mut Vec<T>, item: T) -> Result<(), Halt> {
        self.budget.push(stack, item)
    }
}

impl<Successors, Visit> Numbered<'_, Successors, Visit> {
    #[inline]
    fn check_now_and_then(&mut self) -> Result<(), Halt> {
        if self.unchecked < 1 << 18 {
            return Ok(());
        }
        self.unchecked = 0;
        self.budget.check(0)
    }
}

/// Visits the components that `roots` reach, each after all that it leads to.
pub fn for_each_component<I: Iterator<Item = u32>>(
    nodes: usize,
    mut roots: impl Iterator<Item = u32>,
    successors: impl Fn(u32) -> I,
    budget: &Budget,
    visit: impl FnMut(&mut [u32]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut search = ComponentSearch { heights: budget.filled(nodes, || UNMET)?, ..ComponentSearch::default() };
    let mut graph = Numbered { successors, visit, budget, unchecked: 0 };
    roots.try_for_each(|root| search.run_from(root, &mut graph))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Options;

    #[test]
    fn a_cycle_of_a_million_nodes_needs_no_stack() {
        let (nodes, mut sizes) = (1_000_000, Vec::new());
        let next = |node: u32| std::iter::once(if node + 1 == nodes { 1 } else { node + 1 });
        let record = |component: &mut [u32]| {
            sizes.push(component.len());
            Ok(())
        };
        for_each_component(nodes as usize, 0..nodes, next, &Budget::new(&Options::default()), record).unwrap();
        assert_eq!(sizes, [999_999, 1]);
    }
}
