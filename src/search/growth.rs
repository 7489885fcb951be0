//! Guesses whether a graph is infinite, by following the executions whose coordinates grow fastest.
//!
//! A search goes breadth first, so its own coordinates grow too slowly to tell. The guess only chooses the advice
//! that goes with an `inconclusive`.

use std::collections::BinaryHeap;

use fxhash::FxHashSet;
use ordered_float::OrderedFloat;

use crate::budget::{Budget, Halt};
use crate::geometry::{Number, Size};
use crate::model::Moment;
use crate::search::explore::Explorer;
use crate::search::space::GEOMETRY_COST;
use crate::search::store::Keys;

/// The dive begins at this many of the newest states.
const FIRST_STATES: usize = 32;
/// The graph looks infinite once the dive has beaten its longest coordinate this many times.
const RECORDS: u32 = 64;

/// The binary digits of the longest numerator or denominator. It grows as robots spread and as points get finer.
fn length(moment: &Moment) -> OrderedFloat<f64> {
    let digits = |number: &Number| match number.parts() {
        Some((numerator, denominator)) => (numerator as f64).abs().max(denominator as f64).log2(),
        None => number.bits() as f64,
    };
    let coordinates = moment.points_and_stops().flat_map(|point| [&point.x, &point.y]);
    OrderedFloat(coordinates.map(digits).fold(0.0, f64::max))
}

/// How many times longer work on these robots takes than on small whole coordinates.
fn price(moment: &Moment) -> u64 {
    let coordinates: Vec<&Number> = moment.points_and_stops().flat_map(|point| [&point.x, &point.y]).collect();
    Size::of(coordinates).mean_operation().in_units()
}

/// Whether coordinates keep growing within about `allowance` work, in transitions on small numbers. It adds no state to the graph.
pub fn keeps_growing(explorer: &mut Explorer, allowance: u64, budget: &Budget) -> Result<bool, Halt> {
    let Explorer { space, graph, .. } = explorer;
    let newest = (0..graph.states.len() as u32).rev().take(FIRST_STATES);
    let mut unranked: Vec<Vec<u64>> = newest.map(|state| graph.states.key(state).to_vec()).collect();
    // Among states with coordinates of one length, the latest comes first.
    let (mut waiting, mut met) = (BinaryHeap::new(), FxHashSet::default());
    let (mut longest, mut records, mut spent) = (OrderedFloat(0.0), 0, 0);
    while records < RECORDS && spent < allowance {
        for key in unranked.drain(..) {
            if met.insert(key.clone()) {
                waiting.push((length(&space.example(&key)), met.len(), key));
            }
        }
        let Some((length, _, key)) = waiting.pop() else { break };
        records += u32::from(length > longest);
        longest = longest.max(length);

        let mut batch = Keys::of_width(key.len());
        batch.push(&key);
        let price = price(&space.example(&key));
        spent += price * space.prepare(&batch, 0, budget)?;
        space.each_transition(&key, budget, &mut |taken| {
            spent += price * GEOMETRY_COST;
            unranked.extend((spent <= allowance).then(|| taken.next.to_vec()));
            Ok(())
        })?;
    }
    Ok(records >= RECORDS)
}
