//! The components of an explored graph that have a cycle.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rayon::prelude::*;

use super::components::for_each_component;
use crate::budget::{Budget, Halt, Work, charge, lifted};
use crate::search::store::{Edges, prefetch};

const UNKNOWN: u8 = 0;
const LEADS_TO_NO_CYCLE: u8 = 1;
const LEADS_TO_A_CYCLE: u8 = 2;
const ROOTS_PER_TASK: usize = 1 << 12;

/// The components of the explored graph that have a cycle, each sorted, in order of first state.
pub fn cyclic_components(edges: &Edges, budget: &Budget) -> Result<Vec<Vec<u32>>, Halt> {
    let marks = budget.filled(edges.len(), || AtomicU8::new(UNKNOWN))?;
    let mark_block = |block: usize| {
        budget.check_time()?;
        let mut path = Vec::new();
        let mut roots = block * ROOTS_PER_TASK..edges.len().min((block + 1) * ROOTS_PER_TASK);
        let mark = |found, root| Ok::<_, Halt>(mark_from(root as u32, edges, &marks, &mut path, budget)? | found);
        budget.enforce(|| roots.try_fold(false, mark))
    };
    let blocks = edges.len().div_ceil(ROOTS_PER_TASK);
    // Blocks are handed out in order, so that threads find most successors already marked.
    let any_cycle = if blocks == 1 {
        mark_block(0)?
    } else {
        lifted(|| (0..blocks).par_bridge().map(mark_block).try_reduce(|| false, |a, b| Ok(a | b)))?
    };
    let mut components: Vec<Vec<u32>> = Vec::new();
    if any_cycle {
        let is_left =
            |state: &u32| marks.get(*state as usize).is_some_and(|mark| mark.load(Relaxed) == LEADS_TO_A_CYCLE);
        let successors = |state: u32| edges.from(state).iter().copied().filter(is_left);
        for_each_component(edges.len(), (0..edges.len() as u32).filter(is_left), successors, budget, |component| {
            if component.len() > 1 || edges.from(component[0]).contains(&component[0]) {
                budget.reserve(&mut components, 1)?;
                budget.admit(size_of_val(component))?;
                component.sort_unstable();
                components.push(component.iter().map(|state| edges.first + state).collect());
            }
            Ok(())
        })?;
    }
    components.sort_unstable();
    Ok(components)
}

/// Marks whether `root` can reach a cycle, and returns that. A mark is a fact about the graph, so
/// threads can share marks with no locks. The walk notices that it has closed a cycle by Brent's
/// method, which needs no set of the states on its path.
fn mark_from<'a>(
    root: u32,
    edges: &'a Edges,
    marks: &[AtomicU8],
    path: &mut Vec<(u32, std::slice::Iter<'a, u32>)>,
    budget: &Budget,
) -> Result<bool, Halt> {
    let mark = |state: u32| marks.get(state as usize).map_or(LEADS_TO_NO_CYCLE, |mark| mark.load(Relaxed));
    if mark(root) == UNKNOWN {
        // The marks and edges that the next few roots will need.
        let ahead = (root + 8 < edges.len() as u32).then(|| edges.from(root + 8));
        for &next in ahead.unwrap_or_default() {
            prefetch(marks.get(next as usize));
            edges.prefetch(next);
        }
        path.push((root, edges.from(root).iter()));
    }
    while let Some((state, successors)) = path.last_mut() {
        match successors.find(|&&next| mark(next) != LEADS_TO_NO_CYCLE) {
            None => {
                marks[*state as usize].store(LEADS_TO_NO_CYCLE, Relaxed);
                path.pop();
            }
            Some(&next) if mark(next) == LEADS_TO_A_CYCLE || path[(1 << path.len().ilog2()) - 1].0 == next => {
                path.drain(..).for_each(|(state, _)| marks[state as usize].store(LEADS_TO_A_CYCLE, Relaxed));
            }
            Some(&next) => {
                charge(Work::items(1 + edges.from(next).len()))?;
                budget.push(path, (next, edges.from(next).iter()))?;
            }
        }
    }
    Ok(mark(root) == LEADS_TO_A_CYCLE)
}
