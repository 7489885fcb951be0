//! The bare successors of many states: the explorer's inner loop.

use super::Configurations;
use super::expansion::{Expansion, Successor};
use crate::budget::{Budget, Halt, Work, charge};
use crate::model::Fairness;
use crate::search::space::Question;
use crate::search::space::packing::State;
use crate::search::store::{Findings, Keys, SuccessorEnds, Successors, prefetch};

/// How many states ahead their tables are fetched.
const LOOKAHEAD: usize = 6;

pub fn successors(
    space: &Configurations,
    states: &[u64],
    first: u32,
    budget: &Budget,
) -> Result<Successors<Keys>, Halt> {
    let width = space.layout.key_words();
    let (mut keys, mut ends, mut findings) =
        (Keys::of_width(width), Vec::with_capacity(states.len() / width), Findings::default());
    let table_ahead =
        |index: usize| space.cached_table(State::shape_in(states.get(index * width..(index + 1) * width)?));
    for (index, key) in states.chunks(width).enumerate() {
        if index % 32 == 0 {
            budget.check_time()?;
        }
        table_ahead(index + 2 * LOOKAHEAD).into_iter().for_each(|table| table.prefetch());
        table_ahead(index + LOOKAHEAD)
            .into_iter()
            .flat_map(|table| table.moves.iter().step_by(2).take(6))
            .for_each(|joint| prefetch(Some(joint)));
        let state = space.layout.unpack(key);
        let table = space.table(state.shape, budget)?;
        let expansion = Expansion::new(space, &table, &state);
        let mut activations = keys.len();
        findings.invents_points |= table.invents_points;
        findings.met_premise = findings.met_premise || expansion.meets_premise()?;
        if !(space.rules.question.ends_at_goal() && expansion.is_goal()?) {
            findings.cuts_moves |= table.cuts_moves;
            findings.passed_over += usize::from(table.obstacle.is_some());
            findings.obstacle = findings.obstacle.or(table.obstacle);
            if table.obstacle.is_none() && list_successors(space, &expansion, budget, &mut keys, &mut activations)? {
                findings.offender = findings.offender.or(Some(first + index as u32));
            }
        }
        ends.push(SuccessorEnds { activations, all: keys.len() });
    }
    Ok(Successors { keys, ends, findings })
}

/// Returns whether some step breaks the safety property.
#[inline]
fn list_successors(
    space: &Configurations,
    expansion: &Expansion<'_>,
    budget: &Budget,
    keys: &mut Keys,
    activations: &mut usize,
) -> Result<bool, Halt> {
    let mut list = |taken: &Successor<'_>| {
        keys.push_with(|words| space.layout.pack(taken.next, words));
        if !taken.active.is_empty() {
            *activations = keys.len();
        }
        if keys.len().is_multiple_of(1 << 10) {
            charge(Work::units(1 << 10))?;
            keys.keep_room(budget)?;
        }
        Ok(())
    };
    let Question::Liveness { fairness, .. } = space.rules.question else {
        let mut offends = false;
        expansion.with_offence_test(budget, |is_offence| {
            expansion.for_each_transition(true, |taken| {
                offends = offends || is_offence(taken)?;
                list(taken)
            })
        })?;
        return Ok(offends);
    };
    // Steps that change nothing matter here only if they alone make a fair loop. Larger
    // components get all their steps back when they are examined.
    let resting = expansion.table.restful & expansion.live;
    let with_rests = space.rules.model.scheduler.fairness() == Fairness::Free
        || fairness.is_met(resting, expansion.live, expansion.correct);
    expansion.for_each_transition(with_rests, list).map(|()| false)
}
