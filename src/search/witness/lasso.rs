//! Picks a short fair loop in a bad component.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fxhash::FxHashMap;

use crate::budget::{self, Work};
use crate::geometry::Order;
use crate::model::{Fairness, MAX_ROBOTS, RobotSet};
use crate::search::analysis::Mdp;
use crate::search::explore::Explorer;
use crate::search::space::first_twin;

/// How many of the nodes nearest to a start are tried as the loop's first.
const ENTRIES_TRIED: usize = 4;
/// How many of such a node's edges are tried as the loop's first.
const OPENINGS_TRIED: usize = 8;
/// This many outcomes of an action cost a reader as much as one more active robot.
const MANY_OUTCOMES: usize = 32;

/// An edge of the component, taken from `node` after `shuffle` has swapped some twins.
#[derive(Clone, Copy)]
pub struct Hop {
    pub node: usize,
    pub shuffle: Order,
    pub action: usize,
    pub edge: usize,
}

impl Hop {
    /// How much it asks of a reader: each active robot, more for coins that change nothing, and more for so many
    /// coins at once that a strategy would be large.
    fn cost(&self, mdp: &Mdp) -> usize {
        let mut outcomes = mdp.outcomes_of(self.action);
        let is_idle_toss = outcomes.len() > 1
            && outcomes.any(|outcome| mdp.outcomes[outcome].is_idle && mdp.edges_of(outcome).contains(&self.edge));
        let of_robots = mdp.actions[self.action].active.len().max(1) * if is_idle_toss { 4 } else { 1 };
        of_robots + mdp.outcomes_of(self.action).len() / MANY_OUTCOMES
    }
}

/// A closed walk of the component. After `passes` times round, every robot is itself again and
/// has had what fairness owes it.
pub struct Lasso {
    pub hops: Vec<Hop>,
    pub passes: usize,
}

pub fn shortest_lasso(explorer: &Explorer, mdp: &Mdp, fairness: Fairness) -> Option<Lasso> {
    let robots = explorer.space.rules().model.robots;
    let off_goal = (0..mdp.nodes.len()).filter(|&node| !mdp.nodes[node].is_goal).take(1000);
    let mut entries: Vec<(usize, usize)> =
        off_goal.map(|node| (explorer.graph.path_to(mdp.nodes[node].state).len(), node)).collect();
    entries.sort_unstable();
    let candidates = entries.into_iter().take(ENTRIES_TRIED).flat_map(|(depth, entry)| {
        let widest = mdp.edges_with_actions(entry).max_by_key(|&(action, _)| mdp.actions[action].active.len());
        let openings = mdp.edges_with_actions(entry).take(OPENINGS_TRIED).chain(widest).map(Some).chain([None]);
        let lassos = openings.filter_map(move |opening| Tour::new(mdp, entry, robots, fairness).lasso(opening));
        lassos
            .map(move |lasso| (depth + lasso.hops.iter().map(|hop| hop.cost(mdp)).sum::<usize>() * lasso.passes, lasso))
    });
    candidates.min_by_key(|(cost, lasso)| (*cost, lasso.hops.len() * lasso.passes)).map(|(_, lasso)| lasso)
}

/// A walk under way. Robots are named by their slots at the entry.
#[derive(Clone)]
struct Tour<'a> {
    fairness: Fairness,
    mdp: &'a Mdp,
    robots: usize,
    entry: usize,
    node: usize,
    robot_in: Order,
    /// For each robot, the number of the last step that activated it, or 0.
    last_active: [usize; MAX_ROBOTS],
    hops: Vec<Hop>,
}

/// A node, and the slot of the robot that is being followed.
type Thread = (usize, usize);

impl<'a> Tour<'a> {
    fn new(mdp: &'a Mdp, entry: usize, robots: usize, fairness: Fairness) -> Self {
        let (robot_in, last_active) = (Order::IDENTITY, [0; MAX_ROBOTS]);
        Self { fairness, mdp, robots, entry, node: entry, robot_in, last_active, hops: Vec::new() }
    }

    /// With an `opening` action and edge, takes the shortest way home from it and hopes that
    /// repeating this is fair. Without, serves whom fairness requires first, which always works.
    fn lasso(mut self, opening: Option<(usize, usize)>) -> Option<Lasso> {
        let entry = self.entry;
        match opening {
            Some((action, edge)) => self.take_in_turn(action, edge, None),
            None => self.serve_all()?,
        }
        if self.node != entry {
            self.follow(None, |_, _, _, to| to == entry)?;
        }
        let hops = self.hops.clone();

        // Letting twins take turns often closes soonest.
        let mut turns = self.clone();
        for _ in 0..self.robots {
            if turns.is_closed() {
                return Some(Lasso { hops: turns.hops, passes: 1 });
            }
            hops.iter().for_each(|hop| turns.take_in_turn(hop.action, hop.edge, None));
        }
        // Repeating the very same hops permutes the robots, so it comes round in the end.
        while !self.is_closed() {
            if (0..self.robots).all(|slot| self.robot_in.source(slot) == slot) {
                return None;
            }
            hops.iter().for_each(|&hop| self.take(hop));
        }
        Some(Lasso { passes: self.hops.len() / hops.len(), hops })
    }

    fn serve_all(&mut self) -> Option<()> {
        let (mdp, home) = (self.mdp, self.mdp.nodes[self.entry]);
        let deserving = if self.fairness == Fairness::SomeCorrectRobot { home.correct } else { home.live };
        while !self.is_fair() {
            let owed = deserving - self.activated();
            let slots: Vec<usize> =
                (0..self.robots).filter(|&slot| owed.contains(self.robot_in.source(slot))).collect();
            self.follow(Some(&slots), |node, slot, action, _| {
                mdp.actions[action].active.contains(first_twin(mdp.nodes[node].twins, slot))
            })?;
        }
        Some(())
    }

    fn is_fair(&self) -> bool {
        let home = &self.mdp.nodes[self.entry];
        self.fairness.is_met(self.activated(), home.live, home.correct)
    }

    /// At the entry: whether the walk is fair, and every robot is in its own slot or a twin's.
    fn is_closed(&self) -> bool {
        let group = |slot: usize| first_twin(self.mdp.nodes[self.entry].twins, slot);
        self.is_fair() && (0..self.robots).all(|slot| group(self.robot_in.source(slot)) == group(slot))
    }

    fn activated(&self) -> RobotSet {
        (0..self.robots).filter(|&robot| self.last_active[robot] > 0).collect()
    }

    /// Walks a shortest path whose last edge passes `arrives(node, slot, action, to)`, where
    /// `slot` follows one of the robots now in `slots`.
    fn follow(&mut self, slots: Option<&[usize]>, arrives: impl Fn(usize, usize, usize, usize) -> bool) -> Option<()> {
        let mdp = self.mdp;
        let mut queue: VecDeque<Thread> = slots.unwrap_or(&[0]).iter().map(|&slot| (self.node, slot)).collect();
        // For each thread, the one before it, the twin's slot that it left from, and its action and edge.
        let mut came_by: FxHashMap<Thread, Option<(Thread, usize, usize, usize)>> =
            queue.iter().map(|&thread| (thread, None)).collect();
        while let Some(thread @ (node, slot)) = queue.pop_front() {
            let first = first_twin(mdp.nodes[node].twins, slot);
            for (action, edge) in mdp.edges_with_actions(node) {
                budget::charge_or_unwind(Work::units(4));
                let to = mdp.edges[edge].to as usize;
                if arrives(node, slot, action, to) {
                    let path: Vec<_> =
                        std::iter::successors(Some((thread, first, action, edge)), |(from, ..)| came_by[from])
                            .collect();
                    for ((_, slot), leaves_from, action, edge) in path.into_iter().rev() {
                        self.take_in_turn(action, edge, slots.map(|_| (slot, leaves_from)));
                    }
                    return Some(());
                }
                // An event that fairness does not count takes only the first twin on, which may have to be this one.
                for leaves_from in [slot, first] {
                    let next = (to, if slots.is_some() { mdp.edges[edge].order.destination(leaves_from) } else { 0 });
                    if let Entry::Vacant(vacant) = came_by.entry(next) {
                        vacant.insert(Some((thread, leaves_from, action, edge)));
                        queue.push_back(next);
                    }
                }
            }
        }
        None
    }

    /// Edges activate the first of twins, so this lines twins up by how long they have waited. A robot that
    /// is `followed` goes from its slot to a given twin's.
    fn take_in_turn(&mut self, action: usize, edge: usize, followed: Option<(usize, usize)>) {
        let mut slots: Vec<usize> = (0..self.robots).collect();
        slots.sort_by_key(|&slot| {
            (first_twin(self.mdp.nodes[self.node].twins, slot), self.last_active[self.robot_in.source(slot)])
        });
        if let Some((slot, leaves_from)) = followed {
            slots.retain(|&other| other != slot);
            slots.insert(leaves_from, slot);
        }
        self.take(Hop { node: self.node, shuffle: Order::from_sources(slots), action, edge });
    }

    fn take(&mut self, hop: Hop) {
        self.hops.push(hop);
        self.robot_in = self.robot_in.then(hop.shuffle, self.robots);
        self.mdp.actions[hop.action]
            .active
            .iter()
            .for_each(|slot| self.last_active[self.robot_in.source(slot)] = self.hops.len());
        self.robot_in = self.robot_in.then(self.mdp.edges[hop.edge].order, self.robots);
        self.node = self.mdp.edges[hop.edge].to as usize;
    }
}
