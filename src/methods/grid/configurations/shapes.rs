//! The stored shapes of one search, and the cache of move tables.

use std::borrow::Cow;

use rayon::prelude::*;

use super::shape::Shape;
use super::table::MoveTable;
use crate::budget::{Budget, Halt, lifted, map_slices};
use crate::search::space::Rules;
use crate::search::space::tags::TagLayout;
use crate::search::store::{Keys, Lookup, Store};

/// Shapes that one task builds tables for, at most.
const SHAPES_PER_TASK: usize = 64;
/// A table that is given up still took work: it counts as this many moves.
const ABANDONED_MOVES: usize = 256;

pub struct Configurations {
    pub rules: Rules,
    pub layout: TagLayout,
    pub shapes: Store,
    tables: Vec<Option<Box<MoveTable>>>,
    cached_shapes: Vec<u32>,
    cached_bytes: usize,
}

impl Configurations {
    pub fn new(rules: Rules) -> Self {
        Self {
            layout: TagLayout::new(&rules.model, !rules.reductions.symmetry),
            rules,
            shapes: Store::new(Keys::of_any_width()),
            tables: Vec::new(),
            cached_shapes: Vec::new(),
            cached_bytes: 0,
        }
    }

    pub fn shape(&self, number: u32) -> Shape {
        Shape::unpack(self.shapes.key(number), self.rules.model.robots)
    }

    pub fn without_table(&self, shapes: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut shapes: Vec<u32> = shapes.filter(|&shape| self.cached_table(shape).is_none()).collect();
        shapes.dedup();
        shapes
    }

    #[inline]
    pub fn cached_table(&self, shape: u32) -> Option<&MoveTable> {
        self.tables.get(shape as usize)?.as_deref()
    }

    /// The table of a shape that has been expanded before, from the cache or rebuilt for the occasion.
    #[inline]
    pub fn table(&self, shape: u32, budget: &Budget) -> Result<Cow<'_, Box<MoveTable>>, Halt> {
        match self.tables.get(shape as usize) {
            Some(Some(table)) => Ok(Cow::Borrowed(table)),
            _ => self.rebuild_table(shape, budget).map(Cow::Owned),
        }
    }

    fn build_table(&self, shape: u32, keys: &mut Keys, budget: &Budget) -> Result<Box<MoveTable>, Halt> {
        MoveTable::build(&self.shape(shape), &self.rules, self.layout, budget, keys).map(Box::new)
    }

    fn rebuild_table(&self, shape: u32, budget: &Budget) -> Result<Box<MoveTable>, Halt> {
        let mut keys = Keys::of_any_width();
        let mut table = self.build_table(shape, &mut keys, budget)?;
        let numbers = self.shapes.look_up_within(&keys, budget)?.numbers;
        table.moves.iter_mut().zip(numbers).for_each(|(joint, shape)| joint.shape = shape);
        Ok(table)
    }

    /// Builds and caches the tables of these shapes. Returns how many moves they have.
    pub fn build_tables(&mut self, mut shapes: Vec<u32>, budget: &Budget) -> Result<usize, Halt> {
        shapes.sort_unstable();
        shapes.dedup();
        let mut built = map_slices(&shapes, (shapes.len() / 32).clamp(8, SHAPES_PER_TASK), |slice| {
            let mut keys = Keys::of_any_width();
            let mut build = |&shape: &u32| {
                budget.check_time()?;
                Ok((shape, self.build_table(shape, &mut keys, budget)?))
            };
            let tables = slice.iter().map(&mut build).collect::<Result<Vec<_>, Halt>>()?;
            if shapes.len() > SHAPES_PER_TASK {
                budget.check(0)?;
            }
            Ok((tables, self.shapes.look_up_within(&keys, budget)?))
        })?;
        let missing = self.shapes.len() - self.tables.len();
        budget.reserve(&mut self.tables, missing)?;
        self.tables.resize_with(self.shapes.len(), || None);

        built.iter_mut().try_for_each(|(_, lookup)| self.shapes.complete_all(lookup, budget))?;
        let link = |(tables, lookup): &mut (Vec<(u32, Box<MoveTable>)>, Lookup)| {
            let moves = tables.iter_mut().flat_map(|(_, table)| &mut table.moves);
            moves.zip(&lookup.numbers).for_each(|(joint, &shape)| joint.shape = shape);
            tables.iter().map(|(_, table)| table.bytes()).sum::<usize>()
        };
        self.cached_bytes += if built.len() > 1 {
            lifted(|| built.par_iter_mut().map(link).sum::<usize>())
        } else {
            built.iter_mut().map(link).sum()
        };
        let tables = built.iter().flat_map(|(tables, _)| tables);
        let moves =
            tables.map(|(_, table)| if table.obstacle.is_some() { ABANDONED_MOVES } else { table.moves.len() }).sum();
        for (shape, table) in built.into_iter().flat_map(|(tables, _)| tables) {
            self.tables[shape as usize] = Some(table);
        }
        self.cached_shapes.extend(shapes);
        Ok(moves)
    }

    /// Empties the cache if it has more than `bytes`.
    pub fn trim_cache(&mut self, bytes: usize) {
        if self.cached_bytes > bytes {
            let dropped: Vec<_> =
                self.cached_shapes.drain(..).map(|shape| self.tables[shape as usize].take()).collect();
            lifted(|| dropped.into_par_iter().with_min_len(1024).for_each(drop));
            self.cached_bytes = 0;
        }
    }
}
