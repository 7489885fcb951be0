//! The transitions of a stored state, and which of them activate the robots of a real step.

use smallvec::SmallVec;

use crate::budget::{Budget, Halt, Limit};
use crate::evidence::trace::Step;
use crate::geometry::Order;
use crate::model::{MAX_ROBOTS, RobotSet};
use crate::search::explore::Explorer;
use crate::search::space::{Branch, Excerpt, Exit, StateFacts, Transition, first_twin};

/// A [`Transition`] that is kept.
pub struct Offer {
    pub branch: Branch,
    /// `None` if the search never stored it.
    pub next: Option<u32>,
    pub order: Order,
    active: RobotSet,
    is_crash: bool,
}

pub struct Offers {
    pub facts: StateFacts,
    all: Vec<Offer>,
}

impl Offers {
    /// `None` if there are more than the `excerpt` may have.
    pub fn of(
        explorer: &Explorer,
        state: u32,
        excerpt: Option<Excerpt>,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let (space, key, mut all) = (&explorer.space, explorer.key(state), Vec::new());
        let mut keep = |&Transition { branch, next, order, active, is_crash, .. }: &Transition<'_>| {
            let next = explorer.graph.states.find(next);
            Ok(budget.push(&mut all, Offer { branch, next, order, active, is_crash })?)
        };
        let listed = match excerpt {
            Some(excerpt) => space.some_transitions(key, excerpt, budget, &mut keep),
            None => space.transitions(key, budget, &mut keep),
        };
        match listed {
            Ok(facts) => Ok(Some(Self { facts, all })),
            Err(Exit::Found | Exit::Halt(Halt::Limit(Limit::Branching))) => Ok(None),
            Err(Exit::Halt(halt)) => Err(halt),
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// The actions that are of the step's kind and activate its robots, each with all its transitions.
    pub fn actions(&self, casting: &Casting, names_active_robots: bool) -> impl Iterator<Item = &[Offer]> {
        let (active, is_crash) = (if names_active_robots { casting.active } else { RobotSet::EMPTY }, casting.is_crash);
        let is_alike = move |offer: &Offer| (offer.active, offer.is_crash) == (active, is_crash);
        self.all.chunk_by(|a, b| a.branch.action == b.branch.action).filter(move |action| action.iter().any(is_alike))
    }
}

/// A real step in the slots of a state. Of twins only the first act, so the robots that take part are seated first.
pub struct Casting {
    pub seats: Order,
    /// The slots that the step serves, as fairness counts.
    pub active: RobotSet,
    is_crash: bool,
    /// For each slot, its robot and the twins that take part if it does. A transition may exchange those.
    peers: SmallVec<[RobotSet; MAX_ROBOTS]>,
}

impl Casting {
    pub fn new(step: &Step, seats: Order, twins: RobotSet, robots: usize) -> Self {
        let taking_part = step.robots();
        let kind = |slot: usize| (first_twin(twins, slot), !taking_part.contains(seats.source(slot)));
        let mut slots: SmallVec<[usize; MAX_ROBOTS]> = (0..robots).collect();
        slots.sort_by_key(|&slot| kind(slot));
        let peers_of = |&slot: &usize| {
            (0..robots).filter(|&other| kind(other) == kind(slot)).map(|other| seats.source(other)).collect()
        };
        let peers = slots.iter().map(peers_of).collect();
        let seats = Order::from_sources(slots.iter().map(|&slot| seats.source(slot)));
        let is_served = |&slot: &usize| !step.moves().is_empty() && taking_part.contains(seats.source(slot));
        Self { seats, active: (0..robots).filter(is_served).collect(), is_crash: matches!(step, Step::Crash(_)), peers }
    }

    /// For each slot after a transition with this order, the robots that can be in it.
    pub fn candidates(&self, order: Order) -> SmallVec<[RobotSet; MAX_ROBOTS]> {
        (0..self.peers.len()).map(|slot| self.peers[order.source(slot)]).collect()
    }
}
