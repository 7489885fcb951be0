//! The transitions of one state of towers.

use smallvec::SmallVec;

use super::keys::{Crowd, KeyLayout};
use super::outcomes::{Mover, outcomes};
use super::pattern::{Table, TowerPattern, example_point};
use crate::budget::{Budget, Halt, Limit};
use crate::model::{Condition, Configuration, MAX_ROBOTS, Moment, Property, Robot, RobotSet};
use crate::search::space::combinations::Combinations;
use crate::search::space::packing::Tags;
use crate::search::space::{Branch, Exit, Question, Rules, StateFacts, Transition, Visitor, each_scheduled_set};

pub struct Steps<'a> {
    rules: &'a Rules,
    layout: &'a KeyLayout,
    table: &'a Table,
    crowd: Crowd,
    facts: StateFacts,
    /// The twins that also share a tower, and so have the very same plans.
    mates: RobotSet,
    /// The safety property and the robots, if a step from here can break it.
    judged: Option<(&'a Property, Moment)>,
    max_branching: usize,
    branch: Branch,
    next: Vec<u64>,
}

impl<'a> Steps<'a> {
    pub fn new(rules: &'a Rules, layout: &'a KeyLayout, pattern: &TowerPattern, table: &'a Table, tags: Tags) -> Self {
        let (robots, crashed) = (rules.model.robots, layout.tags.crashed(&tags));
        let towers = std::array::from_fn(|slot| pattern.tower_of(slot) as u8);
        let is_like_previous =
            |&slot: &usize| (pattern.labels[slot], tags[slot]) == (pattern.labels[slot - 1], tags[slot - 1]);
        let alike: RobotSet = (1..robots).filter(is_like_previous).collect();
        // Lower towers come later, so a robot that follows a lone one is alone too.
        let after_a_lone_robot = pattern.bases & RobotSet(pattern.bases.0 << 1);
        let (mates, correct) = (alike - pattern.bases, table.correct - crashed);
        let is_goal = table.is_goal(correct);
        let judged = match &rules.question {
            Question::Safety(Property(Condition::Closure)) if !is_goal => None,
            Question::Safety(property) => Some((property, table.example.clone().with_crashed(crashed))),
            Question::Liveness { .. } => None,
        };
        let meets_premise = rules.question.asks_of_state(is_goal);
        let (live, twins) = (table.live - crashed, mates | (alike & after_a_lone_robot));
        let facts = StateFacts { live, correct, twins, is_goal, meets_premise, ..StateFacts::default() };
        let crowd = Crowd { towers, labels: pattern.labels, tags };
        Self {
            rules,
            layout,
            table,
            crowd,
            facts,
            mates,
            judged,
            max_branching: rules.max_branching,
            branch: Branch::default(),
            next: Vec::new(),
        }
    }

    pub fn at_most(self, max_branching: usize) -> Self {
        Self { max_branching, ..self }
    }

    pub fn visit(
        mut self,
        is_wanted: impl Fn(RobotSet) -> bool,
        budget: &Budget,
        visit: Visitor<'_>,
    ) -> Result<StateFacts, Exit> {
        let (StateFacts { live, correct, twins, is_goal, .. }, scheduler) = (self.facts, self.rules.model.scheduler);
        if is_goal && self.rules.question.ends_at_goal() {
            return Ok(self.facts);
        }
        let (layout, tags) = (self.layout.tags, self.crowd.tags);
        let cohorts = layout.cohorts(&tags, live);
        each_scheduled_set(scheduler, live, twins, |active| match layout.activate(&tags, &cohorts, live, active) {
            Some(tags) if is_wanted(active) => self.activate(active, tags, budget, visit),
            _ => Ok(()),
        })?;
        if (self.table.live - live).len() < self.rules.crashes {
            self.branch.probability = 1.0;
            for slot in (correct - twins).iter() {
                let after = Crowd { tags: layout.crash(&tags, &cohorts, live, slot), ..self.crowd };
                self.emit(&after, RobotSet::EMPTY, visit)?;
                (self.branch.action, self.branch.outcome) = (self.branch.action + 1, self.branch.outcome + 1);
            }
        }
        Ok(self.facts)
    }

    /// `tags` are those after the step.
    fn activate(&mut self, active: RobotSet, tags: Tags, budget: &Budget, visit: Visitor<'_>) -> Result<(), Exit> {
        let Table { plans, example, .. } = self.table;
        let kind = |slot: &usize| (example[*slot].role, tags[*slot]);
        let mut slots: SmallVec<[usize; MAX_ROBOTS]> = active.iter().collect();
        slots.sort_by_key(kind);
        Combinations::new(active, self.mates, |slot| 0..plans[slot].len() as u32).try_for_each(|picks| {
            let mover = |(turn, slot): (usize, &usize)| Mover {
                plan: &plans[*slot][picks[*slot] as usize],
                peers: slots[..turn].iter().filter(|other| kind(other) == kind(slot)).count(),
            };
            let movers: SmallVec<[Mover<'_>; MAX_ROBOTS]> = slots.iter().enumerate().map(mover).collect();
            let mut after = Crowd { tags, ..self.crowd };
            for outcome in outcomes(&movers, self.max_branching, budget)? {
                self.branch.probability = outcome.probability.to_f64();
                for arrivals in &outcome.picks {
                    for (&slot, ending) in slots.iter().zip(arrivals) {
                        after.towers[slot] = ending.stop;
                        after.labels[slot] = Robot::label_of(example[slot].role, ending.color);
                    }
                    self.emit(&after, active, visit)?;
                }
                self.branch.outcome += 1;
            }
            self.branch.action += 1;
            Ok(())
        })
    }

    fn emit(&mut self, after: &Crowd, active: RobotSet, visit: Visitor<'_>) -> Result<(), Exit> {
        if self.branch.ordinal as usize >= self.max_branching {
            return Err(Halt::Limit(Limit::Branching).into());
        }
        self.next.clear();
        let (order, offends) = (self.layout.pack(after, &mut self.next), self.offends(after)?);
        let (branch, is_crash) = (self.branch, active.is_empty());
        self.branch.ordinal += 1;
        let next = &self.next;
        visit(&Transition { branch, next, order, active, is_crash, is_idle: false, offends, comes_closer: false })
    }

    fn offends(&mut self, after: &Crowd) -> Result<bool, Halt> {
        let Some((property, before)) = &self.judged else { return Ok(false) };
        let robot = |slot: usize| Robot::labelled(example_point(after.towers[slot].into()), after.labels[slot]);
        let after =
            Configuration::from_iter((0..before.len()).map(robot)).with_crashed(self.layout.tags.crashed(&after.tags));
        if let Condition::Step(step) = &property.0 {
            self.facts.meets_premise = self.facts.meets_premise || step.applies(&before.towers(), &after.towers());
        }
        Ok(property.is_broken_by(&self.rules.model, before, &after)?)
    }
}
