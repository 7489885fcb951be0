//! Picks a short fair loop in a bad component.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fxhash::FxHashMap;

use super::explorer::Explorer;
use super::mdp::Mdp;
use crate::geometry::Order;
use crate::model::{Fairness, MAX_ROBOTS, RobotSet};

/// How many of the nodes nearest to a start are tried as the loop's first.
const ENTRIES_TRIED: usize = 6;

/// An edge of the component, taken from `node` after `shuffle` has swapped some twins.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub node: usize,
    pub shuffle: Order,
    pub action: usize,
    pub edge: usize,
}

/// A closed walk of the component. After `passes` times round, every robot is itself again and
/// has had what fairness owes it.
pub(super) struct Lasso {
    pub hops: Vec<Hop>,
    pub passes: usize,
}

pub(super) fn shortest_lasso(explorer: &Explorer, mdp: &Mdp, fairness: Fairness) -> Option<Lasso> {
    let robots = explorer.space.rules.model.robots;
    let off_goal = (0..mdp.nodes.len()).filter(|&node| !mdp.nodes[node].is_goal).take(1000);
    let mut entries: Vec<(usize, usize)> =
        off_goal.map(|node| (explorer.path_to(mdp.nodes[node].state).len(), node)).collect();
    entries.sort_unstable();
    let candidates = entries.into_iter().take(ENTRIES_TRIED).flat_map(|(depth, entry)| {
        let lassos = [false, true].map(|serve_first| Tour::new(mdp, entry, robots).lasso(fairness, serve_first));
        lassos.into_iter().flatten().map(move |lasso| (depth + lasso.hops.len() * lasso.passes, lasso))
    });
    candidates.min_by_key(|(length, _)| *length).map(|(_, lasso)| lasso)
}

/// A walk under way. Robots are named by their slots at the entry.
struct Tour<'a> {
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
    fn new(mdp: &'a Mdp, entry: usize, robots: usize) -> Self {
        Self {
            mdp,
            robots,
            entry,
            node: entry,
            robot_in: Order::IDENTITY,
            last_active: [0; MAX_ROBOTS],
            hops: Vec::new(),
        }
    }

    /// With `serve_first`, activates whom fairness requires before turning home, which always
    /// works. Without, takes the shortest cycle and hopes that repeating it is fair.
    fn lasso(mut self, fairness: Fairness, serve_first: bool) -> Option<Lasso> {
        let (mdp, entry) = (self.mdp, self.entry);
        let home = &mdp.nodes[entry];
        let is_fair = |tour: &Self| fairness.is_met(tour.activated(), home.live, home.correct);
        while serve_first && !is_fair(&self) {
            let owed = if fairness == Fairness::SomeCorrectRobot { home.correct } else { home.live } - self.activated();
            let slots: Vec<usize> =
                (0..self.robots).filter(|&slot| owed.contains(self.robot_in.source(slot))).collect();
            self.follow(Some(&slots), |node, slot, action, _| {
                mdp.actions[action].active.contains(first_twin(mdp.nodes[node].twins, slot))
            })?;
        }
        if self.hops.is_empty() || self.node != entry {
            self.follow(None, |_, _, _, to| to == entry)?;
        }

        let hops = self.hops.clone();
        let is_home = |tour: &Self| {
            (0..tour.robots)
                .all(|slot| first_twin(home.twins, tour.robot_in.source(slot)) == first_twin(home.twins, slot))
        };
        let is_identity = |tour: &Self| (0..tour.robots).all(|slot| tour.robot_in.source(slot) == slot);
        while !(is_home(&self) && is_fair(&self)) {
            if is_identity(&self) {
                return None;
            }
            hops.iter().for_each(|&hop| self.take(hop));
        }
        Some(Lasso { passes: self.hops.len() / hops.len(), hops })
    }

    fn activated(&self) -> RobotSet {
        (0..self.robots).filter(|&robot| self.last_active[robot] > 0).collect()
    }

    /// Walks a shortest path whose last edge passes `arrives(node, slot, action, to)`, where
    /// `slot` follows one of the robots now in `slots`.
    fn follow(&mut self, slots: Option<&[usize]>, arrives: impl Fn(usize, usize, usize, usize) -> bool) -> Option<()> {
        let mdp = self.mdp;
        let mut queue: VecDeque<Thread> = slots.unwrap_or(&[0]).iter().map(|&slot| (self.node, slot)).collect();
        let mut came_by: FxHashMap<Thread, Option<(Thread, usize, usize)>> =
            queue.iter().map(|&thread| (thread, None)).collect();
        while let Some(thread @ (node, slot)) = queue.pop_front() {
            for (action, edge) in
                mdp.actions_of(node).flat_map(|action| mdp.edges_of_action(action).map(move |edge| (action, edge)))
            {
                let to = mdp.edges[edge].to as usize;
                if arrives(node, slot, action, to) {
                    let path: Vec<_> =
                        std::iter::successors(Some((thread, action, edge)), |(from, ..)| came_by[from]).collect();
                    for ((node, _), action, edge) in path.into_iter().rev() {
                        self.take(Hop { node, shuffle: self.longest_waiting_first(), action, edge });
                    }
                    return Some(());
                }
                let next = (to, if slots.is_some() { mdp.edges[edge].order.destination(slot) } else { 0 });
                if let Entry::Vacant(vacant) = came_by.entry(next) {
                    vacant.insert(Some((thread, action, edge)));
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// Edges activate the first of twins, so this lines twins up by how long they have waited.
    fn longest_waiting_first(&self) -> Order {
        let mut slots: Vec<usize> = (0..self.robots).collect();
        slots.sort_by_key(|&slot| {
            (first_twin(self.mdp.nodes[self.node].twins, slot), self.last_active[self.robot_in.source(slot)])
        });
        Order::from_sources(slots)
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

fn first_twin(twins: RobotSet, slot: usize) -> usize {
    (RobotSet::first(slot + 1) - twins).0.ilog2() as usize
}
