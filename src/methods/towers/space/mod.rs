//! Tower patterns: which robots share a location, with the geometry forgotten.
//!
//! With rigid moves to occupied locations, every real execution is a path here. A path need not be a
//! real execution, so this space only proves. `docs/arguments/tower-patterns.md` has the argument.

mod keys;
mod mapping;
mod outcomes;
mod pattern;
mod steps;

use fxhash::FxHashMap;

pub use mapping::ByTowers;
pub use pattern::RUN_COST;

use crate::budget::{Budget, Halt};
use crate::geometry::Order;
use crate::model::{Configuration, MAX_ROBOTS, Moment};
use crate::search::space::{Excerpt, Exit, Rules, Space, StartStream, StateFacts, Taken, Visitor, lost, starts};
use crate::search::store::Keys;
use keys::{Crowd, KeyLayout};
use pattern::{Planner, Table, TowerPattern};
use steps::Steps;

pub struct TowerPatterns {
    rules: Rules,
    layout: KeyLayout,
    planner: Planner,
    /// Those of every state that was prepared.
    tables: FxHashMap<TowerPattern, Table>,
}

impl TowerPatterns {
    /// A space for proofs. Its search fails, with a sentence that says why, on an algorithm that needs geometry.
    pub fn new(rules: Rules) -> Self {
        Self { layout: KeyLayout::new(&rules.model), rules, planner: Planner::default(), tables: FxHashMap::default() }
    }

    /// A space for values. Its search also fails if some path may be no real execution.
    pub fn exact(rules: Rules) -> Self {
        let mut space = Self::new(rules);
        space.planner.needs_exact = true;
        space
    }

    fn steps(&self, key: &[u64]) -> Result<Steps<'_>, Halt> {
        let (pattern, tags) = self.layout.unpack(key);
        let table = self.tables.get(&pattern).ok_or_else(|| lost("a tower pattern"))?;
        Ok(Steps::new(&self.rules, &self.layout, &pattern, table, tags))
    }
}

impl Space for TowerPatterns {
    fn rules(&self) -> &Rules {
        &self.rules
    }

    fn key_words(&self) -> usize {
        self.layout.words()
    }

    fn starts(&self) -> StartStream {
        starts::tower_starts(&self.rules)
    }

    fn locate(&self, start: Configuration, key: &mut Vec<u64>, _: &Budget) -> Result<Order, Halt> {
        let mut crowd = Crowd { towers: [0; MAX_ROBOTS], labels: [0; MAX_ROBOTS], tags: self.layout.tags.at_start() };
        for (tower, number) in start.towers().iter().zip(0..) {
            tower
                .robots
                .iter()
                .for_each(|robot| (crowd.towers[robot], crowd.labels[robot]) = (number, start[robot].label()));
        }
        Ok(self.layout.pack(&crowd, key))
    }

    fn prepare(&mut self, batch: &Keys, _: usize, budget: &Budget) -> Result<u64, Halt> {
        let (model, work_before) = (&self.rules.model, self.planner.work);
        for index in 0..batch.len() {
            let (pattern, tags) = self.layout.unpack(batch.get(index));
            let table = self.tables.entry(pattern).or_insert_with(|| Table::new(&pattern, model));
            let is_final =
                || self.rules.question.ends_at_goal() && table.is_goal(table.correct - self.layout.tags.crashed(&tags));
            if table.plans.is_empty() && !is_final() {
                budget.check(0)?;
                table.plans = self.planner.plans(&pattern, &table.example, model)?;
            }
        }
        Ok(self.planner.work - work_before)
    }

    fn transitions(&self, key: &[u64], budget: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit> {
        self.steps(key)?.visit(|_| true, budget, visit)
    }

    fn some_transitions(
        &self,
        key: &[u64],
        excerpt: Excerpt,
        budget: &Budget,
        visit: Visitor<'_>,
    ) -> Result<StateFacts, Exit> {
        self.steps(key)?.at_most(excerpt.most).visit(|active| active.len() == excerpt.robots, budget, visit)
    }

    fn lift(&self, _: &[u64], _: u32, _: &Moment, _: &Budget) -> Result<Taken, Halt> {
        Err(lost("the geometry"))
    }

    fn example(&self, key: &[u64]) -> Moment {
        let (pattern, tags) = self.layout.unpack(key);
        pattern.example(self.rules.model.robots).with_crashed(self.layout.tags.crashed(&tags))
    }
}
