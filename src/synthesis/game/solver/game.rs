//! The game that a problem poses: its views, starts and goal, and what the adversary may do.

use fxhash::FxHashSet;

use super::rules::{Counts, RuleSet};
use super::state::{Placed, Robot, Robots, State};
use crate::budget::{Work, charge_or_unwind};
use crate::model::{Fairness, Model, Multiplicity, Role, Starts};
use crate::problem::{Class, Problem};

pub(super) struct Game<'a> {
    pub model: &'a Model,
    pub has_coins: bool,
    pub convergence: bool,
    pub closure: bool,
    pub stabilization: bool,
    pub views: Vec<Counts>,
    /// One start of each pattern, with the robots in the problem's order. The simplest come first.
    pub starts: Vec<Robots>,
}

/// The problem's scheduler, or one that is cheaper to solve for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Adversary {
    pub is_centralized: bool,
    pub fairness: Fairness,
    pub bounds: Option<Bounds>,
    /// Whether the algorithm picks how its coins fall, when it is to reach the goal.
    pub concedes_coins: bool,
}

/// How often a robot of each role may be activated while another waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub correct: u8,
    pub byzantine: u8,
}

impl<'a> Game<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let model = &problem.model;
        let asks = |name: &str| problem.properties.iter().any(|property| property.name() == name);
        let mut views: Vec<Counts> = (1..model.robots).map(|height| counts(model, height)).collect();
        views.dedup();
        Self {
            model,
            has_coins: problem.subject.class() == Some(Class::Randomized),
            convergence: asks("convergence"),
            closure: asks("closure"),
            stabilization: asks("stabilization"),
            views,
            starts: starts(model),
        }
    }

    pub fn all_rules(&self) -> RuleSet {
        if self.has_coins { RuleSet::RANDOMIZED } else { RuleSet::DETERMINISTIC }
    }

    /// The views from the two towers, if there are two.
    pub fn views_in(&self, state: &State) -> Option<[u8; 2]> {
        let view = |place| {
            let seen = counts(self.model, state.placed_from(0).filter(|placed| placed.place == place).count());
            self.views.iter().take_while(|&&view| view != seen).count() as u8
        };
        (state.valence() == 2).then(|| [view(0), view(1)])
    }

    pub fn is_goal(&self, state: &State) -> bool {
        let height = |place| state.placed_from(0).filter(|placed| placed.place == place).count();
        let may_be_apart = |robot: Robot| robot.role() != Role::Correct && self.model.goal.name() == "weak";
        state.placed_from(0).all(|placed| placed.place == 0 || may_be_apart(placed.robot)) && height(0) > height(1)
    }

    pub fn adversary(&self) -> Adversary {
        let scheduler = self.model.scheduler;
        Adversary {
            is_centralized: scheduler.is_centralized(),
            fairness: scheduler.fairness(),
            bounds: scheduler.bound.map(|bound| Bounds { correct: bound, byzantine: bound }),
            concedes_coins: false,
        }
    }

    /// An adversary without counters that wins wherever the bounded one does. That one is fair
    /// however the coins fall, so to keep from the goal with probability 1 is to do so surely.
    pub fn unbounded_adversary(&self) -> Option<Adversary> {
        let bounded = self.adversary();
        bounded.bounds.map(|_| Adversary {
            fairness: Fairness::EveryLiveRobot,
            bounds: None,
            concedes_coins: !self.stabilization,
            ..bounded
        })
    }

    /// Adversaries whose moves are all legal, from the one with the fewest states to the problem's.
    pub fn adversaries(&self) -> Vec<Adversary> {
        let full = self.adversary();
        let mut all_bounds = vec![None];
        if let Some(most) = self.model.scheduler.bound {
            // A Byzantine robot often needs many turns while the correct ones can keep their order.
            let hasty = (1..=if self.model.byzantine > 0 { most } else { 1 }).map(|bound| (1, bound));
            let pairs = hasty.chain((2..=most).map(|bound| (bound, bound)));
            all_bounds = pairs.map(|(correct, byzantine)| Some(Bounds { correct, byzantine })).collect();
        }
        let can_centralize = !full.is_centralized && !self.model.scheduler.is_synchronous();
        let variants = |bounds| {
            let centralized = can_centralize.then_some(Adversary { bounds, is_centralized: true, ..full });
            centralized.into_iter().chain([Adversary { bounds, ..full }])
        };
        all_bounds.into_iter().flat_map(variants).collect()
    }
}

/// What a robot in a tower of this height sees, when all others are in one more tower.
fn counts(model: &Model, height: usize) -> Counts {
    let (own_cap, other_cap) = match model.sensing.multiplicity {
        Multiplicity::None => (1, 1),
        Multiplicity::Weak => (2, 2),
        Multiplicity::Strong => (usize::MAX, usize::MAX),
        Multiplicity::LocalWeak => (2, 1),
        Multiplicity::LocalStrong => (usize::MAX, 1),
    };
    Counts { own: height.min(own_cap), other: (model.robots - height).min(other_cap) }
}

fn starts(model: &Model) -> Vec<Robots> {
    let placed = |place: usize, role| Placed { place: place as u8, robot: Robot::new(role) };
    let mut starts: Vec<Robots> = match &model.starts {
        Starts::Given { configuration, .. } => {
            let first_at = |at| configuration.points().take_while(|&point| point != at).count();
            vec![configuration.iter().map(|robot| placed(first_at(&robot.at), robot.role)).collect()]
        }
        Starts::Class(initial) => {
            let mut all = partitions(model.robots, model.robots);
            all.retain(|heights| initial.admits(heights));
            all.sort_by_key(Vec::len);
            let tower = |(place, height)| std::iter::repeat_n(placed(place, Role::Correct), height);
            all.into_iter().map(|heights| heights.into_iter().enumerate().flat_map(tower).collect()).collect()
        }
    };
    let (mut seen, mut next) = (FxHashSet::default(), 0);
    while let Some(start) = starts.get(next).cloned() {
        charge_or_unwind(Work::items(start.len().pow(2)));
        next += 1;
        let with_role = |role| (0..start.len()).rev().filter(|&index| start[index].robot.role() == role).collect();
        let (correct, byzantine): (Vec<usize>, Vec<usize>) = (with_role(Role::Correct), with_role(Role::Byzantine));
        for index in correct.into_iter().filter(|_| byzantine.len() < model.byzantine) {
            let mut faulty = start.clone();
            faulty[index].robot = Robot::new(Role::Byzantine);
            if seen.insert(State::of(faulty.clone())) {
                starts.push(faulty);
            }
        }
    }
    starts
}

/// The ways to write `total` as a falling sum of parts up to `largest`.
fn partitions(total: usize, largest: usize) -> Vec<Vec<usize>> {
    if total == 0 {
        return vec![Vec::new()];
    }
    let beginning = |part| partitions(total - part, part).into_iter().map(move |rest| [vec![part], rest].concat());
    (1..=largest.min(total)).rev().flat_map(beginning).collect()
}
