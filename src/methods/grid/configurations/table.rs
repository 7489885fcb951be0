//! A shape's move table: where every joint move leads. All states of the shape share it.

use std::ops::Range;

use smallvec::SmallVec;

use super::choices::Choices;
use super::shape::{Labels, Packer, Points, Shape};
use crate::budget::{Budget, Halt, Limit};
use crate::geometry::{Number, Order, squared_gaps};
use crate::model::{Condition, Goal, Plan, Property, Robot, RobotSet, Role, Towers};
use crate::search::space::combinations::{Combinations, Picks, multiset_rank, multisets};
use crate::search::space::tags::TagLayout;
use crate::search::space::{Question, Rules};
use crate::search::store::{ABSENT, Keys, prefetch};

/// Where one joint move leads. Within a site, the robots are taken in order of rising pick.
#[derive(Clone, Copy)]
pub struct Move {
    /// How the robots sort into the next shape.
    pub order: Order,
    pub shape: u32,
    /// The other ways to sort them, if that shape is symmetric, are this many of the table's
    /// `other_orders` from `first_other`.
    first_other: u32,
    others: u8,
    pub run_starts: u16,
    /// The robots, by their slots before the move, that are then at the gathering point.
    pub gathered: RobotSet,
    pub breaks_step_property: bool,
    /// The move is too long, or widens a small shape too much, for it to be small still.
    pub outgrows: bool,
}

/// The picks of the robot in one slot, and what they are worth in an index of moves.
#[derive(Clone, Copy)]
struct SlotIndex {
    picks: u32,
    /// Centralized: the index before the site's first move. Otherwise: the site's stride.
    weight: u32,
    first_active: u8,
    site: u8,
    site_end: u8,
}

#[derive(Clone, Default)]
pub struct MoveTable {
    indices: SmallVec<[SlotIndex; 8]>,
    /// If robots can be idle, move 0 is that of nobody.
    pub moves: Vec<Move>,
    other_orders: Vec<Order>,
    /// Without tags, every way to sort the robots gives the same state.
    keeps_other_orders: bool,
    /// For each site, if any robot tosses a coin.
    plans: Vec<Vec<Plan<u32, f64>>>,
    pub run_starts: u16,
    pub live: RobotSet,
    pub correct: RobotSet,
    /// The robots at the gathering point of a built-in goal.
    pub gathered: RobotSet,
    /// The robots that the adversary can activate to no effect, whatever the coins.
    pub restful: RobotSet,
    pub invents_points: bool,
    pub cuts_moves: bool,
    /// Whether some move is one that the step property speaks of.
    pub meets_step_premise: bool,
    /// The limit that kept the moves from being listed.
    pub obstacle: Option<Limit>,
}

impl MoveTable {
    /// Adds the key of each move's shape to `keys`; the caller fills in their numbers.
    pub fn build(
        shape: &Shape,
        rules: &Rules,
        layout: TagLayout,
        budget: &Budget,
        keys: &mut Keys,
    ) -> Result<Self, Halt> {
        let configuration = &shape.configuration;
        let mut table = Self {
            keeps_other_orders: layout.width > 0,
            live: configuration.live(),
            correct: configuration.with_role(Role::Correct),
            ..Self::default()
        };
        if let Goal::BuiltIn(goal) = rules.model.goal {
            table.gathered = goal.gathered(&configuration.towers());
            if rules.question.ends_at_goal() && table.correct.is_subset(table.gathered) {
                return Ok(table);
            }
        }
        // A crash only leaves fewer correct robots, so they are together in every state of this shape.
        let goal = &rules.model.goal;
        if matches!(goal, Goal::Together) && rules.question.ends_at_goal() && goal.is_reached(configuration)? {
            return Ok(table);
        }
        match Choices::new(shape, rules, budget).and_then(|choices| table.list_moves(&choices, rules, budget, keys)) {
            Err(Halt::Limit(limit @ (Limit::Branching | Limit::Precision | Limit::Numbers))) => {
                table.obstacle = Some(limit)
            }
            outcome => outcome?,
        }
        Ok(table)
    }

    fn list_moves(
        &mut self,
        choices: &Choices<'_>,
        rules: &Rules,
        budget: &Budget,
        keys: &mut Keys,
    ) -> Result<(), Halt> {
        let centralized = rules.model.scheduler.is_centralized();
        let count = self.set_indices(choices, centralized, rules.max_branching)?;
        self.set_coins(choices);
        self.invents_points = choices.invents_points();
        self.cuts_moves = choices.cuts_moves();
        budget.admit(count * size_of::<Move>())?;
        self.moves.reserve_exact(count);

        let mut mover = Mover::new(choices, rules);
        if centralized {
            mover.add_move(self, keys);
            for site in &choices.sites {
                let slot = site.slots.end - 1;
                for pick in 1..site.endings.len() as u32 {
                    keys.keep_room(budget)?;
                    mover.set(slot, pick);
                    mover.add_move(self, keys);
                }
                mover.set(slot, 0);
            }
            return Ok(());
        }
        let everyone = RobotSet::first(rules.model.robots);
        let indices = self.indices.clone();
        Combinations::new(everyone, everyone - RobotSet(self.run_starts), |slot| 0..indices[slot].picks).try_for_each(
            |picks| {
                everyone.iter().for_each(|slot| mover.set(slot, picks[slot]));
                mover.add_move(self, keys);
                keys.keep_room(budget)
            },
        )
    }

    /// Returns the number of moves.
    fn set_indices(&mut self, choices: &Choices<'_>, centralized: bool, most: usize) -> Result<usize, Halt> {
        let mut count = 1usize;
        for (index, site) in choices.sites.iter().enumerate() {
            let picks = site.endings.len() as u32;
            let weight = if centralized { count - 1 } else { count } as u32;
            let entry = SlotIndex {
                picks,
                weight,
                first_active: site.first_active as u8,
                site: index as u8,
                site_end: site.slots.end as u8,
            };
            self.indices.extend(site.slots.clone().map(|_| entry));
            self.run_starts |= 1 << site.slots.start;
            count = if centralized {
                count + picks as usize - 1
            } else {
                count.saturating_mul(multisets(picks, site.slots.len()))
            };
            if count > most {
                return Err(Halt::Limit(Limit::Branching));
            }
        }
        Ok(count)
    }

    fn set_coins(&mut self, choices: &Choices<'_>) {
        if choices.tosses_coins() {
            self.plans = choices.sites.iter().map(|site| choices.plans(site)).collect();
        }
        let always_offers_rest = |plan: &Plan<u32, f64>| plan.iter().all(|toss| toss.picks.contains(&0));
        let is_restful = |&slot: &usize| {
            self.indices[slot].first_active == 0
                && (!self.tosses_coins() || self.plans(slot).iter().any(always_offers_rest))
        };
        self.restful = self.live.iter().filter(is_restful).collect();
    }

    #[inline]
    pub fn prefetch(&self) {
        prefetch(Some(&self.indices));
        prefetch(Some(&self.moves));
        prefetch(Some(&self.run_starts));
    }

    pub fn tosses_coins(&self) -> bool {
        !self.plans.is_empty()
    }

    pub fn plans(&self, slot: usize) -> &[Plan<u32, f64>] {
        &self.plans[usize::from(self.indices[slot].site)]
    }

    #[inline]
    pub fn active_picks(&self, slot: usize) -> Range<u32> {
        self.indices[slot].first_active.into()..self.indices[slot].picks
    }

    #[inline]
    pub fn other_orders(&self, chosen: &Move) -> &[Order] {
        &self.other_orders[chosen.first_other as usize..][..chosen.others.into()]
    }

    /// The move of one robot under a centralized scheduler, and the slot that it moves from.
    #[inline]
    pub fn single_move(&self, slot: usize, pick: u32) -> (&Move, usize) {
        let entry = self.indices[slot];
        (&self.moves[if pick == 0 { 0 } else { (entry.weight + pick) as usize }], usize::from(entry.site_end) - 1)
    }

    /// The move with these picks, which rise within each site.
    #[inline]
    pub fn joint_move(&self, picks: &Picks) -> &Move {
        let worth = |first: usize| {
            let entry = self.indices[first];
            entry.weight as usize * multiset_rank(&picks[first..entry.site_end.into()])
        };
        &self.moves[RobotSet(self.run_starts).iter().map(worth).sum::<usize>()]
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.moves[..]) + size_of_val(&self.other_orders[..]) + 256 * self.plans.len()
    }
}

/// The robots of a shape, part-way through trying its moves.
struct Mover<'a> {
    choices: &'a Choices<'a>,
    rules: &'a Rules,
    packer: Packer<'a>,
    points: Points<'a>,
    labels: Labels,
    small_length: Option<Number>,
}

impl<'a> Mover<'a> {
    fn new(choices: &'a Choices<'a>, rules: &'a Rules) -> Self {
        let (shape, points) = (choices.shape, choices.shape.points());
        Self {
            choices,
            rules,
            packer: Packer::new(shape, &rules.model, rules.reductions),
            points,
            labels: shape.labels(),
            small_length: shape.small_length(),
        }
    }

    fn set(&mut self, slot: usize, pick: u32) {
        let ending = self.choices.ending(slot, pick);
        self.points[slot] = &ending.stop;
        self.labels[slot] = Robot::label_of(self.choices.shape.configuration[slot].role, ending.color);
    }

    fn add_move(&self, table: &mut MoveTable, keys: &mut Keys) {
        let before = &self.choices.shape.configuration;
        let canonical = self.packer.pack(&self.points, &self.labels, keys);
        let after = || Towers::of(self.points.iter().copied());
        let (mut gathered, mut breaks_step_property) = (RobotSet::EMPTY, false);
        match (&self.rules.question, &self.rules.model.goal) {
            (Question::Safety(Property(Condition::Closure)), Goal::BuiltIn(goal)) => gathered = goal.gathered(&after()),
            (Question::Safety(Property(Condition::Step(property))), _) => {
                let (before, after) = (before.towers(), after());
                table.meets_step_premise = table.meets_step_premise || property.applies(&before, &after);
                breaks_step_property = !property.holds(&before, &after);
            }
            _ => {}
        }
        let outgrows = self.small_length.as_ref().is_some_and(|small| {
            let lengths = before.points().zip(&self.points).map(|(from, to)| from.distance_squared(to));
            lengths.chain(squared_gaps(&self.points)).any(|length| length > *small)
        });
        let others = if table.keeps_other_orders { &canonical.orders[1..] } else { &[] };
        table.moves.push(Move {
            order: canonical.orders[0],
            shape: ABSENT,
            first_other: table.other_orders.len() as u32,
            others: others.len() as u8,
            run_starts: canonical.run_starts,
            gathered,
            breaks_step_property,
            outgrows,
        });
        table.other_orders.extend_from_slice(others);
    }
}
