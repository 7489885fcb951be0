//! Configurations of semi-synchronous robots, in two levels so that geometry is done once.
//!
//! A *shape* is a configuration in canonical form, and its move table says where each joint move
//! leads. A *state* is a shape with a tag for each robot: whether it has crashed, and its
//! scheduler counters.

mod choices;
mod expansion;
mod lift;
mod shape;
mod shapes;
mod successors;
mod table;

pub use shapes::Configurations;

use super::anchor::in_true_units;
use crate::budget::{Budget, Halt, map_slices};
use crate::geometry::{Canonical, Order};
use crate::model::{Configuration, Moment};
use crate::search::space::packing::{State, Tags};
use crate::search::space::{Exit, GEOMETRY_COST, Rules, Space, Start, StateFacts, Taken, Transition, Visitor};
use crate::search::store::{ABSENT, Keys, Successors};
use expansion::Expansion;
use shape::{Packer, Shape};

const MIN_CACHE_BYTES: usize = 64 << 20;

impl Configurations {
    /// The state of a start but for its shape, whose key goes to `shapes`, and the robot in each slot.
    fn pack_start(&self, start: Configuration, shapes: &mut Keys) -> (State, Order) {
        let Rules { model, reductions, .. } = &self.rules;
        let shape = Shape::of_start(model, *reductions, start);
        let Canonical { orders, run_starts, .. } =
            Packer::new(&shape, model, *reductions).pack(&shape.points(), &shape.labels(), shapes);
        let (fresh, mut state) = (self.layout.at_start(), State { shape: ABSENT, tags: Tags::default() });
        let order = self.layout.least(&fresh, orders[0], &orders[1..], run_starts, &mut state.tags);
        (state, self.layout.sorting(&fresh, order, run_starts))
    }

    /// How many bytes of move tables are worth keeping.
    fn cache_allowance(&self, graph_bytes: usize) -> usize {
        match () {
            // Each shape has one state, so a table is only needed again to examine a component.
            () if self.layout.width == 0 && graph_bytes > MIN_CACHE_BYTES / 4 => 0,
            // With names or counters, a shape keeps coming up. Without, its few states come together.
            () if !self.rules.reductions.symmetry || self.rules.model.scheduler.bound.is_some() => {
                MIN_CACHE_BYTES.max(graph_bytes / 2)
            }
            () => MIN_CACHE_BYTES.max(graph_bytes / 16),
        }
    }
}

impl Space for Configurations {
    fn rules(&self) -> &Rules {
        &self.rules
    }

    fn key_words(&self) -> usize {
        self.layout.key_words()
    }

    fn locate(&self, start: Configuration, key: &mut Vec<u64>, _: &Budget) -> Result<Order, Halt> {
        let mut shapes = Keys::of_any_width();
        let (state, robot_in) = self.pack_start(start, &mut shapes);
        self.layout.pack(&State { shape: self.shapes.find(shapes.get(0)).unwrap_or(ABSENT), ..state }, key);
        Ok(robot_in)
    }

    fn transitions(&self, key: &[u64], budget: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit> {
        let (state, mut next) = (self.layout.unpack(key), Vec::new());
        let table = self.table(state.shape, budget)?;
        let expansion = Expansion::new(self, &table, &state);
        if !expansion.is_final()? {
            expansion.with_offence_test(budget, |is_offence| {
                Ok(expansion.for_each_branch(|&branch, _, taken| {
                    next.clear();
                    self.layout.pack(taken.next, &mut next);
                    visit(&Transition {
                        branch,
                        next: &next,
                        order: expansion.order(taken),
                        active: taken.active,
                        is_crash: taken.active.is_empty(),
                        is_idle: taken.is_idle(),
                        offends: is_offence(taken)?,
                        comes_closer: false,
                    })
                }))
            })??;
        }
        Ok(StateFacts {
            live: expansion.live,
            correct: expansion.correct,
            twins: expansion.twins,
            is_goal: expansion.is_goal()?,
            meets_premise: expansion.meets_premise()?,
            invents_points: table.invents_points,
            cuts_moves: table.cuts_moves,
            obstacle: table.obstacle,
            ..StateFacts::default()
        })
    }

    fn lift(&self, state: &[u64], ordinal: u32, real: &Moment, budget: &Budget) -> Result<Taken, Halt> {
        Ok(self.lift_all(state, &[ordinal], real, budget)?.remove(0))
    }

    fn lift_all(&self, state: &[u64], ordinals: &[u32], real: &Moment, budget: &Budget) -> Result<Vec<Taken>, Halt> {
        lift::lift(self, state, ordinals, real, budget)
    }

    fn example(&self, key: &[u64]) -> Moment {
        let state = self.layout.unpack(key);
        let Shape { cell, configuration, .. } = self.shape(state.shape);
        in_true_units(&configuration.with_crashed(self.layout.crashed(&state.tags)), &cell, &self.rules.model)
    }

    fn pack_starts(&mut self, starts: &[Start], budget: &Budget) -> Result<Vec<Keys>, Halt> {
        let pack_slice = |slice: &[Start]| {
            let (mut shapes, mut states) = (Keys::of_any_width(), Keys::of_width(self.key_words()));
            for start in slice {
                let (state, _) = self.pack_start(start.configuration(&self.rules), &mut shapes);
                states.push_with(|words| self.layout.pack(&state, words));
            }
            Ok((states, self.shapes.look_up(&shapes)))
        };
        let mut packed = map_slices(starts, 256, pack_slice)?;
        for (states, shapes) in &mut packed {
            self.shapes.complete_all(shapes, budget)?;
            for (index, &shape) in shapes.numbers.iter().enumerate() {
                State::set_shape(states.get_mut(index), shape);
            }
        }
        Ok(packed.into_iter().map(|(states, _)| states).collect())
    }

    fn prepare(&mut self, batch: &Keys, graph_bytes: usize, budget: &Budget) -> Result<u64, Halt> {
        self.trim_cache(self.cache_allowance(graph_bytes));
        let unbuilt = map_slices(batch.words(0..batch.len()), 4096 * self.key_words(), |slice| {
            Ok(self.without_table(slice.chunks(self.key_words()).map(State::shape_in)))
        })?;
        Ok(self.build_tables(unbuilt.concat(), budget)? as u64 * GEOMETRY_COST)
    }

    fn drop_caches(&mut self) {
        self.trim_cache(0);
    }

    fn successors(&self, states: &[u64], first: u32, budget: &Budget) -> Result<Successors<Keys>, Halt> {
        successors::successors(self, states, first, budget)
    }
}
