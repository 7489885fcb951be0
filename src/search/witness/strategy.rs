//! Cuts a small strategy out of an end component: one fair loop, and a way back to it from
//! wherever the coins lead instead.

use fxhash::FxHashMap;

use super::lasso::Lasso;
use super::walker::Walker;
use crate::budget::{self, Budget, Halt, Work};
use crate::evidence::trace::{
    PlacedRobot, RobotNumber, Step, Strategy, StrategyAction, StrategyOutcome, StrategyState,
};
use crate::geometry::Order;
use crate::search::analysis::Mdp;

/// `entry` stands on the lasso's first node.
pub fn strategy(
    mdp: &Mdp,
    lasso: &Lasso,
    mut entry: Walker<'_>,
    lights: bool,
    budget: &Budget,
) -> Result<Strategy, Halt> {
    let mut builder = Builder {
        mdp,
        lights,
        distances: distances_to(lasso, mdp, budget)?,
        index: FxHashMap::default(),
        places: Vec::new(),
        states: Vec::new(),
    };
    entry.shuffle(lasso.hops[0].shuffle);
    builder.state_for(lasso.hops[0].node, &entry);
    for (hop, following) in lasso.hops.iter().zip(lasso.hops.iter().cycle().skip(1)) {
        builder.add_action(builder.index[&hop.node], hop.action, Some((hop.edge, following.shuffle)))?;
    }
    let mut state = 0;
    while let Some(&(node, _)) = builder.places.get(state) {
        let homeward = |&action: &usize| {
            mdp.edges_of_action(action).any(|edge| builder.distance_after(edge) < builder.distances[node])
        };
        if let Some(action) = mdp.actions_of(node).filter(homeward).min_by_key(|&action| mdp.outcomes_of(action).len())
        {
            builder.add_action(state, action, None)?;
        }
        state += 1;
    }
    Ok(Strategy { states: builder.states })
}

/// For each node, the fewest steps in which it can get to the loop.
fn distances_to(lasso: &Lasso, mdp: &Mdp, budget: &Budget) -> Result<Vec<u32>, Halt> {
    let mut distances = budget.filled(mdp.nodes.len(), || u32::MAX - 1)?;
    lasso.hops.iter().for_each(|hop| distances[hop.node] = 0);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        budget.check_time()?;
        for node in 0..mdp.nodes.len() {
            let through =
                mdp.successors(node as u32).map(|next| distances[next as usize] + 1).min().unwrap_or(u32::MAX);
            changed |= through < distances[node];
            distances[node] = distances[node].min(through);
        }
    }
    Ok(distances)
}

struct Builder<'a> {
    mdp: &'a Mdp,
    lights: bool,
    distances: Vec<u32>,
    /// The strategy's state for each node that it has reached.
    index: FxHashMap<usize, usize>,
    /// Each state's node, and the real configuration that shows it.
    places: Vec<(usize, Walker<'a>)>,
    states: Vec<StrategyState>,
}

impl<'a> Builder<'a> {
    fn distance_after(&self, edge: usize) -> u32 {
        self.distances[self.mdp.edges[edge].to as usize]
    }

    fn state_for(&mut self, node: usize, walker: &Walker<'a>) -> usize {
        *self.index.entry(node).or_insert_with(|| {
            self.places.push((node, walker.clone()));
            self.states.push(StrategyState {
                robots: PlacedRobot::with_pending(&walker.configuration, self.lights),
                actions: Vec::new(),
            });
            self.states.len() - 1
        })
    }

    /// Answers each outcome with the edge nearest to the loop. If the action is on the loop,
    /// `on_loop` has the loop's own edge, and the shuffle of twins that follows it.
    fn add_action(&mut self, state: usize, action: usize, on_loop: Option<(usize, Order)>) -> Result<(), Halt> {
        let answer = |outcome: usize| {
            let edges = self.mdp.edges_of(outcome);
            let nearest = edges.clone().min_by_key(|&edge| self.distance_after(edge)).unwrap_or(edges.start);
            on_loop.filter(|(edge, _)| edges.contains(edge)).unwrap_or((nearest, Order::IDENTITY))
        };
        let (edges, shuffles): (Vec<usize>, Vec<Order>) = self.mdp.outcomes_of(action).map(answer).unzip();
        let forks = self.places[state].1.fork(self.mdp, &edges)?;
        budget::admit(edges.len() * size_of::<StrategyOutcome>())?;
        let mut outcomes = Vec::with_capacity(edges.len());
        for (((taken, mut walker), edge), shuffle) in forks.into_iter().zip(edges).zip(shuffles) {
            budget::charge(Work::items(16 * walker.configuration.len()))?;
            walker.shuffle(shuffle);
            let next = self.state_for(self.mdp.edges[edge].to as usize, &walker);
            let becomes =
                |robot| RobotNumber::of(self.places[next].1.robot_in.source(walker.robot_in.destination(robot)));
            let (deciding, then): (Vec<Step>, _) = taken.steps.into_iter().partition(|step| !step.moves().is_empty());
            outcomes.push(StrategyOutcome {
                probability: taken.probability,
                moves: deciding.iter().map(Step::moves).collect::<Vec<_>>().concat(),
                then,
                next,
                renaming: (0..walker.configuration.len()).map(becomes).collect(),
            });
        }
        let action = StrategyAction { outcomes };
        if !self.states[state].actions.contains(&action) {
            self.states[state].actions.push(action);
        }
        Ok(())
    }
}
