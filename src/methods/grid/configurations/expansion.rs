//! The transitions of one state, read off its shape's move table.

use smallvec::SmallVec;

use super::Configurations;
use super::choices::Choices;
use super::shape::Shape;
use super::table::{Move, MoveTable};
use crate::budget::{Budget, Halt, Work, charge_or_unwind};
use crate::geometry::Order;
use crate::model::{Condition, Goal, MAX_ROBOTS, Moment, Property, RobotSet, Role};
use crate::search::space::combinations::{Combinations, Picks};
use crate::search::space::packing::{State, Tags};
use crate::search::space::tags::Cohorts;
use crate::search::space::{Branch, Question, Rules, each_scheduled_set};

/// What the adversary and the coins chose in one transition, by the slots before it.
#[derive(Clone, Copy)]
pub struct Selection {
    pub active: RobotSet,
    pub crash: Option<usize>,
    pub picks: Picks,
    /// Each robot's plan and how its coins fell, if any robot of the shape tosses coins.
    pub coins: Option<Coins>,
}

#[derive(Clone, Copy)]
pub struct Coins {
    pub plans: Picks,
    pub tosses: Picks,
}

pub struct Successor<'a> {
    pub next: &'a State,
    /// Empty for a crash.
    pub active: RobotSet,
    crash: Option<usize>,
    picks: &'a Picks,
    joint: &'a Move,
    /// How the robots line up for the move.
    line_up: Order,
    /// Their tags after it, and how they go into the next shape before twins are sorted by tag.
    tags: &'a Tags,
    placing: Order,
}

impl Successor<'_> {
    pub fn selection(&self, coins: Option<Coins>) -> Selection {
        Selection { active: self.active, crash: self.crash, picks: *self.picks, coins }
    }

    pub fn is_idle(&self) -> bool {
        self.active.iter().all(|slot| self.picks[slot] == 0)
    }
}

pub struct Expansion<'a> {
    space: &'a Configurations,
    rules: &'a Rules,
    pub table: &'a MoveTable,
    state: &'a State,
    pub live: RobotSet,
    pub correct: RobotSet,
    /// The slots whose robot is interchangeable with the one before.
    pub twins: RobotSet,
    cohorts: Cohorts,
}

impl<'a> Expansion<'a> {
    #[inline]
    pub fn new(space: &'a Configurations, table: &'a MoveTable, state: &'a State) -> Self {
        let (rules, tags) = (&space.rules, &state.tags);
        let crashed = space.layout.crashed(tags);
        let live = table.live - crashed;
        let same_site = RobotSet::first(rules.model.robots) - RobotSet(table.run_starts | 1);
        let twins = same_site.iter().filter(|&slot| tags[slot] == tags[slot - 1]).collect();
        Self {
            space,
            rules,
            table,
            state,
            live,
            correct: table.correct - crashed,
            twins,
            cohorts: space.layout.cohorts(tags, live),
        }
    }

    /// The shape's robots with their real roles.
    fn robots_of(&self, shape: &Shape) -> Moment {
        shape.configuration.clone().with_crashed(self.table.live - self.live)
    }

    #[inline]
    pub fn is_goal(&self) -> Result<bool, Halt> {
        match &self.rules.model.goal {
            Goal::BuiltIn(_) => Ok(self.correct.is_subset(self.table.gathered)),
            _ => {
                let shape = self.space.shape(self.state.shape);
                Ok(shape.anchor.is_goal(&self.robots_of(&shape), &shape.cell, &self.rules.model)?)
            }
        }
    }

    /// Whether the property asks anything of this state: that it reach the goal, stay at the goal, or
    /// take only some steps.
    pub fn meets_premise(&self) -> Result<bool, Halt> {
        match &self.rules.question {
            Question::Liveness { .. } => Ok(!self.is_goal()?),
            Question::Safety(Property(Condition::Closure)) => self.is_goal(),
            Question::Safety(Property(Condition::Step(_))) => Ok(self.table.meets_step_premise),
            // The goal is part of the script too.
            Question::Safety(Property(Condition::NoFailure { .. })) => self.is_goal().map(|_| true),
            Question::Safety(_) => Ok(true),
        }
    }

    /// Whether the state has no transitions in this search.
    #[inline]
    pub fn is_final(&self) -> Result<bool, Halt> {
        Ok(self.table.obstacle.is_some() || (self.rules.question.ends_at_goal() && self.is_goal()?))
    }

    /// Every transition, with coins taken as one more choice. Unless `with_rests`, it leaves out
    /// the activations that change nothing, which takes idle robots and no counters.
    #[inline]
    pub fn for_each_transition<E: From<Halt>>(
        &self,
        with_rests: bool,
        mut visit: impl FnMut(&Successor<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.for_each_active_set(|active, tags| {
            let mut combinations = Combinations::new(active, self.twins, |slot| self.table.active_picks(slot));
            // The first combination is all zeros exactly when every active robot can rest.
            if !with_rests && active.iter().all(|slot| combinations.picks[slot] == 0) && !combinations.advance() {
                return Ok(());
            }
            combinations.try_for_each(|picks| self.take(active, None, picks, tags, &mut visit))
        })?;
        self.for_each_crash(&mut visit)
    }

    /// Every transition, grouped by action and outcome.
    pub fn for_each_branch<E: From<Halt>>(
        &self,
        mut visit: impl FnMut(&Branch, Option<Coins>, &Successor<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut branch = Branch { probability: 1.0, ..Branch::default() };
        let mut emit = |branch: &mut Branch, coins: Option<Coins>, transition: &Successor<'_>| -> Result<(), E> {
            charge_or_unwind(Work::units(4));
            visit(branch, coins, transition)?;
            branch.ordinal += 1;
            Ok(())
        };
        let table = self.table;
        self.for_each_active_set(|active, tags| {
            if !table.tosses_coins() {
                let moves = Combinations::new(active, self.twins, |slot| table.active_picks(slot));
                moves.try_for_each(|picks| {
                    self.take(active, None, picks, tags, &mut |taken| emit(&mut branch, None, taken))
                })?;
                (branch.action, branch.outcome) = (branch.action + 1, branch.outcome + 1);
                return Ok::<_, E>(());
            }
            Combinations::new(active, self.twins, |slot| 0..table.plans(slot).len() as u32).try_for_each(|plans| {
                let plan = |slot: usize| &table.plans(slot)[plans[slot] as usize];
                Combinations::new(active, RobotSet::EMPTY, |slot| 0..plan(slot).len() as u32).try_for_each(
                    |tosses| {
                        let toss = |slot: usize| &plan(slot)[tosses[slot] as usize];
                        branch.probability = active.iter().map(|slot| toss(slot).probability).product();
                        let coins = Some(Coins { plans: *plans, tosses: *tosses });
                        Combinations::new(active, RobotSet::EMPTY, |slot| 0..toss(slot).picks.len() as u32)
                            .try_for_each(|ties| {
                                let mut picks = Picks::default();
                                active.iter().for_each(|slot| picks[slot] = toss(slot).picks[ties[slot] as usize]);
                                self.take(active, None, &picks, tags, &mut |taken| emit(&mut branch, coins, taken))
                            })?;
                        branch.outcome += 1;
                        Ok::<_, E>(())
                    },
                )?;
                branch.action += 1;
                Ok::<_, E>(())
            })
        })?;
        branch.probability = 1.0;
        self.for_each_crash(&mut |taken| {
            emit(&mut branch, None, taken)?;
            (branch.action, branch.outcome) = (branch.action + 1, branch.outcome + 1);
            Ok(())
        })
    }

    /// The sets that the scheduler allows, with the tags after each. Of twins, the first are taken.
    #[inline]
    fn for_each_active_set<E: From<Halt>>(
        &self,
        mut visit: impl FnMut(RobotSet, &Tags) -> Result<(), E>,
    ) -> Result<(), E> {
        let scheduler = self.rules.model.scheduler;
        each_scheduled_set(scheduler, self.live, self.twins, |active| {
            if scheduler.bound.is_none() {
                return visit(active, &self.state.tags);
            }
            let after = self.space.layout.activate(&self.state.tags, &self.cohorts, self.live, active);
            after.map_or(Ok(()), |tags| visit(active, &tags))
        })
    }

    #[inline]
    fn for_each_crash<E: From<Halt>>(&self, visit: &mut impl FnMut(&Successor<'_>) -> Result<(), E>) -> Result<(), E> {
        if (self.table.live - self.live).len() >= self.rules.crashes {
            return Ok(());
        }
        (self.correct - self.twins).iter().try_for_each(|slot| {
            let tags = self.space.layout.crash(&self.state.tags, &self.cohorts, self.live, slot);
            self.take(RobotSet::EMPTY, Some(slot), &[0; MAX_ROBOTS], &tags, visit)
        })
    }

    #[inline(always)]
    fn take<E: From<Halt>>(
        &self,
        active: RobotSet,
        crash: Option<usize>,
        picks: &Picks,
        tags: &Tags,
        visit: &mut impl FnMut(&Successor<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut line_up = Order::IDENTITY;
        let mut swap = |a: usize, b: usize| line_up = line_up.swapped(a, b);
        let joint = if self.rules.model.scheduler.is_centralized() {
            let slot = active.iter().next().unwrap_or(0);
            let (joint, from) = self.table.single_move(slot, picks[slot]);
            swap(slot, from);
            joint
        } else {
            let mut rising = *picks;
            for mut slot in (RobotSet::first(self.rules.model.robots) - RobotSet(self.table.run_starts)).iter() {
                while self.table.run_starts >> slot & 1 == 0 && rising[slot] < rising[slot - 1] {
                    rising.swap(slot, slot - 1);
                    swap(slot, slot - 1);
                    slot -= 1;
                }
            }
            self.table.joint_move(&rising)
        };
        if joint.outgrows {
            return Err(Halt::Outgrown.into());
        }
        let (layout, mut next) = (&self.space.layout, State { shape: joint.shape, tags: Tags::default() });
        let placed = |order: Order| if line_up == Order::IDENTITY { order } else { line_up.then(order, layout.robots) };
        let placing = match self.table.other_orders(joint) {
            [] => layout.least(tags, placed(joint.order), &[], joint.run_starts, &mut next.tags),
            others => {
                let others: SmallVec<[Order; 8]> = others.iter().copied().map(placed).collect();
                layout.least(tags, placed(joint.order), &others, joint.run_starts, &mut next.tags)
            }
        };
        visit(&Successor { next: &next, active, crash, picks, joint, line_up, tags, placing })
    }

    /// For each slot after the transition, the slot before it.
    pub fn order(&self, transition: &Successor<'_>) -> Order {
        self.space.layout.sorting(transition.tags, transition.placing, transition.joint.run_starts)
    }

    /// Runs `work` with a test for whether a transition breaks the search's safety property.
    #[inline]
    pub fn with_offence_test<R>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&dyn Fn(&Successor<'_>) -> Result<bool, Halt>) -> Result<R, Halt>,
    ) -> Result<R, Halt> {
        let Some(property @ Property(condition)) = self.rules.question.step_test() else {
            return work(&|_| Ok(false));
        };
        match (condition, &self.rules.model.goal) {
            (Condition::Step(_), _) => work(&|taken| Ok(taken.joint.breaks_step_property)),
            (Condition::Closure, _) if !self.is_goal()? => work(&|_| Ok(false)),
            (Condition::Closure, Goal::BuiltIn(_)) => work(&|taken| {
                let gathered: RobotSet = taken.joint.gathered.iter().map(|slot| taken.line_up.source(slot)).collect();
                Ok(!self.correct.is_subset(gathered))
            }),
            // The other tests need the whole configurations.
            _ => {
                let (shape, model) = (self.space.shape(self.state.shape), &self.rules.model);
                let before = self.robots_of(&shape);
                let choices = Choices::new(&shape, self.rules, budget)?;
                work(&|taken| {
                    let mut after = before.clone();
                    for slot in taken.active.iter() {
                        let ending = choices.ending(slot, taken.picks[slot]);
                        (after[slot].at, after[slot].color) = (ending.stop.clone(), ending.color);
                    }
                    taken.crash.into_iter().for_each(|slot| after[slot].role = Role::Crashed);
                    Ok(match condition {
                        Condition::Closure => !shape.anchor.is_goal(&after, &shape.cell, model)?,
                        _ => property.is_broken_by(model, &before, &after)?,
                    })
                })
            }
        }
    }
}
