//! A brute-force checker on the plain model. It shares no code with the search: named robots, true
//! coordinates, the bound's full matrix, and the textbook algorithms.

use fxhash::FxHashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::oracle_events::{Event, events};
use crate::geometry::Point;
use crate::model::{
    Color, Condition, Configuration, Fairness, Model, Moment, Property, Robot, RobotSet, Role, Starts, Waits,
};

struct Outcome {
    probability: f64,
    successors: Vec<usize>,
}

struct Action {
    active: RobotSet,
    is_crash: bool,
    outcomes: Vec<Outcome>,
}

pub struct Oracle<'a> {
    model: &'a Model,
    states: Vec<(Moment, Waits)>,
    numbers: FxHashMap<(Moment, Waits), usize>,
    actions: Vec<Vec<Action>>,
    starts: usize,
}

/// A lottery: each outcome's probability, and what the adversary then picks from.
pub type Draw<T> = Vec<(f64, Vec<T>)>;

pub fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |prefixes, list| {
        prefixes
            .iter()
            .flat_map(|prefix| list.iter().map(move |item| [&prefix[..], std::slice::from_ref(item)].concat()))
            .collect()
    })
}

fn lit(model: &Model, robots: impl Iterator<Item = Robot>) -> Vec<Robot> {
    robots
        .flat_map(|robot| (0..model.sensing.colors).map(move |color| Robot { color: Color(color), ..robot.clone() }))
        .collect()
}

impl<'a> Oracle<'a> {
    /// `None` if the graph has more than `max_states` states, or numbers that keep growing.
    pub fn explore(model: &'a Model, max_states: usize) -> Option<Self> {
        let mut oracle =
            Self { model, states: Vec::new(), numbers: FxHashMap::default(), actions: Vec::new(), starts: 0 };
        let choices: Vec<Vec<Robot>> = match &model.starts {
            Starts::Given { configuration, .. } => {
                let roles = |robot: &Robot| [robot.clone(), Robot { role: Role::Byzantine, ..robot.clone() }];
                configuration.iter().map(|robot| lit(model, roles(robot).into_iter())).collect()
            }
            Starts::Class(_) => {
                let robots = model.grid_points().flat_map(|at| {
                    [Role::Correct, Role::Byzantine].map(|role| Robot { at: at.clone(), role, color: Color(0) })
                });
                vec![
                    lit(model, robots.filter(|robot| robot.role == Role::Correct || model.byzantine > 0));
                    model.robots
                ]
            }
        };
        for start in
            product(&choices).into_iter().map(Configuration).filter(|start| model.objection_to_start(start).is_none())
        {
            oracle.number(start.into(), Waits::default());
        }
        oracle.starts = oracle.states.len();
        while let Some((configuration, waits)) = oracle.states.get(oracle.actions.len()).cloned() {
            if oracle.states.len() > max_states
                || configuration.points().any(|point| point.x.bits().max(point.y.bits()) > 64)
            {
                return None;
            }
            let actions = oracle.actions_of(&configuration, &waits);
            oracle.actions.push(actions);
        }
        Some(oracle)
    }

    fn number(&mut self, configuration: Moment, waits: Waits) -> usize {
        *self.numbers.entry((configuration, waits)).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len() - 1
        })
    }

    fn draws(&self, before: &Configuration, index: usize) -> Vec<Draw<Robot>> {
        let (model, robot) = (self.model, &before[index]);
        if robot.role == Role::Byzantine {
            let stops = model.grid_points().chain(before.points().filter(|point| !model.is_on_grid(point)).cloned());
            return lit(model, stops.map(|at| Robot { at, ..robot.clone() }))
                .into_iter()
                .map(|after| vec![(1.0, vec![after])])
                .collect();
        }
        let endings = |target: &crate::model::Target| {
            let stops: Vec<Point> =
                model.movement.cuts(&robot.at, &target.at, before).chain([target.at.clone()]).collect();
            let color = target.color.unwrap_or(robot.color);
            stops.into_iter().map(move |at| Robot { at, role: Role::Correct, color })
        };
        let lotteries = model.decide(before, index).unwrap().lotteries;
        let draw = |lottery: &crate::model::Lottery| {
            lottery
                .iter()
                .map(|outcome| (outcome.probability.to_f64(), outcome.targets.iter().flat_map(endings).collect()))
                .collect()
        };
        lotteries.iter().map(draw).collect()
    }

    fn events_of(&mut self, before: &Moment) -> Vec<Action> {
        let model = self.model;
        let mut outcome = |(probability, moments): (f64, Vec<Moment>)| Outcome {
            probability,
            successors: moments.into_iter().map(|after| self.number(after, Waits::default())).collect(),
        };
        let action = |(active, draw): Event| Action {
            active,
            is_crash: false,
            outcomes: draw.into_iter().map(&mut outcome).collect(),
        };
        events(model, before).into_iter().map(action).collect()
    }

    fn activations_of(&mut self, before: &Moment, waits: &Waits) -> Vec<Action> {
        let (model, live, mut actions) = (self.model, before.live(), Vec::new());
        let draws: Vec<Vec<Draw<Robot>>> = (0..model.robots)
            .map(|robot| if live.contains(robot) { self.draws(before, robot) } else { Vec::new() })
            .collect();
        for active in (1..1 << model.robots).map(RobotSet).filter(|&active| model.scheduler.allows(active, live)) {
            let mut waits = waits.clone();
            if waits.record(model.scheduler, active, live).is_err() {
                continue;
            }
            for plan in product(&active.iter().map(|robot| draws[robot].clone()).collect::<Vec<_>>()) {
                let mut outcome = |coins: Vec<(f64, Vec<Robot>)>| {
                    let (probabilities, endings): (Vec<f64>, Vec<Vec<Robot>>) = coins.into_iter().unzip();
                    let successor = |moved: Vec<Robot>| {
                        let mut after = before.clone();
                        active.iter().zip(moved).for_each(|(robot, moved)| after[robot] = moved);
                        self.number(after, waits.clone())
                    };
                    Outcome {
                        probability: probabilities.iter().product(),
                        successors: product(&endings).into_iter().map(successor).collect(),
                    }
                };
                actions.push(Action {
                    active,
                    is_crash: false,
                    outcomes: product(&plan).into_iter().map(&mut outcome).collect(),
                });
            }
        }
        actions
    }

    fn actions_of(&mut self, before: &Moment, waits: &Waits) -> Vec<Action> {
        let model = self.model;
        let mut actions =
            if model.scheduler.is_asynchronous() { self.events_of(before) } else { self.activations_of(before, waits) };
        for robot in
            before.with_role(Role::Correct).iter().filter(|_| before.with_role(Role::Crashed).len() < model.crashes)
        {
            let mut after = before.clone();
            after.crash(robot);
            let successors = vec![self.number(after, waits.clone())];
            actions.push(Action {
                active: RobotSet::EMPTY,
                is_crash: true,
                outcomes: vec![Outcome { probability: 1.0, successors }],
            });
        }
        actions
    }

    fn is_goal(&self, state: usize) -> bool {
        self.model.is_goal(&self.states[state].0).unwrap()
    }

    fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        self.actions[state]
            .iter()
            .flat_map(|action| &action.outcomes)
            .flat_map(|outcome| outcome.successors.iter().copied())
    }

    /// The states that some execution reaches before the goal.
    fn before_goal(&self) -> Vec<usize> {
        let (mut seen, mut pending, mut found) =
            (vec![false; self.states.len()], (0..self.starts).collect::<Vec<_>>(), Vec::new());
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state], true) && !self.is_goal(state) {
                found.push(state);
                pending.extend(self.successors(state));
            }
        }
        found
    }

    fn has_bad_end_component(&self, states: Vec<usize>, fairness: Fairness) -> bool {
        let mut pending = vec![states];
        while let Some(states) = pending.pop() {
            let index: FxHashMap<usize, u32> = states.iter().copied().zip(0..).collect();
            let stays = |action: &&Action| {
                action.outcomes.iter().all(|outcome| outcome.successors.iter().any(|next| index.contains_key(next)))
            };
            let (mut edges, mut activated) = (Vec::new(), RobotSet::EMPTY);
            for (state, action) in states
                .iter()
                .flat_map(|&state| self.actions[state].iter().filter(stays).map(move |action| (state, action)))
            {
                activated = activated | action.active;
                edges.extend(
                    action
                        .outcomes
                        .iter()
                        .flat_map(|outcome| &outcome.successors)
                        .filter_map(|next| Some((index[&state], *index.get(next)?))),
                );
            }
            let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
            if components.first().is_some_and(|component| component.len() == states.len()) {
                let robots = &self.states[states[0]].0;
                if fairness.is_met(activated, robots.live(), robots.with_role(Role::Correct))
                    && !states.iter().all(|&state| self.is_goal(state))
                {
                    return true;
                }
            } else {
                pending.extend(
                    components
                        .iter()
                        .map(|component| component.iter().map(|node| states[node.index()]).collect::<Vec<_>>()),
                );
            }
        }
        false
    }

    pub fn holds(&self, property: &Property) -> bool {
        let (all, fairness) = (0..self.states.len(), self.model.scheduler.fairness());
        let breaks = |state: usize, next: usize| {
            property.is_broken_by(self.model, &self.states[state].0, &self.states[next].0).unwrap()
        };
        match property.0 {
            Condition::Convergence => !self.has_bad_end_component(self.before_goal(), fairness),
            Condition::Stabilization => !self.has_bad_end_component(all.collect(), fairness),
            _ => !all.into_iter().any(|state| self.successors(state).any(|next| breaks(state, next))),
        }
    }

    /// By plain value iteration from zero, on states paired with the robots that have looked in the
    /// present epoch, and those that have also finished.
    pub fn worst_epochs(&self) -> f64 {
        if !self.holds(&Property::CONVERGENCE) {
            return f64::INFINITY;
        }
        type Pair = (usize, RobotSet, RobotSet);
        let after = |(_, looked, done): Pair, action: &Action, next: usize| {
            let (moment, looked) = (&self.states[next].0, looked | action.active);
            let done = done | looked.iter().filter(|&robot| moment.pending(robot).is_none()).collect();
            if moment.live().is_subset(done) { (next, RobotSet::EMPTY, RobotSet::EMPTY) } else { (next, looked, done) }
        };
        let starts = (0..self.starts).map(|state| (state, RobotSet::EMPTY, RobotSet::EMPTY));
        let (mut values, mut pairs) = (FxHashMap::<Pair, f64>::default(), Vec::new());
        let mut pending: Vec<Pair> = starts.clone().collect();
        while let Some(pair) = pending.pop() {
            if values.insert(pair, 0.0).is_none() && !self.is_goal(pair.0) {
                pairs.push(pair);
                for action in &self.actions[pair.0] {
                    pending.extend(
                        action
                            .outcomes
                            .iter()
                            .flat_map(|outcome| &outcome.successors)
                            .map(|&next| after(pair, action, next)),
                    );
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &pair in pairs.iter().rev() {
                let worth = |action: &Action| {
                    let worst = |outcome: &Outcome| {
                        outcome.probability
                            * outcome
                                .successors
                                .iter()
                                .map(|&next| values[&after(pair, action, next)])
                                .fold(0.0, f64::max)
                    };
                    f64::from(u8::from(pair.1.is_empty() && !action.active.is_empty()))
                        + action.outcomes.iter().map(worst).sum::<f64>()
                };
                let value = self.actions[pair.0].iter().map(worth).fold(0.0, f64::max);
                changed |= value > values.insert(pair, value).unwrap() + 1e-10;
            }
        }
        starts.map(|pair| values[&pair]).fold(0.0, f64::max)
    }

    /// By plain value iteration, run until nothing changes.
    pub fn worst_steps(&self) -> f64 {
        let states = self.before_goal();
        if self.has_bad_end_component(states.clone(), Fairness::Free) {
            return f64::INFINITY;
        }
        let (mut values, mut changed) = (vec![0.0f64; self.states.len()], true);
        while std::mem::take(&mut changed) {
            for &state in &states {
                let worst = |outcome: &Outcome| {
                    outcome.probability * outcome.successors.iter().map(|&next| values[next]).fold(0.0, f64::max)
                };
                let worth = |action: &Action| {
                    f64::from(u8::from(!action.is_crash)) + action.outcomes.iter().map(worst).sum::<f64>()
                };
                let value = self.actions[state].iter().map(worth).fold(0.0, f64::max);
                changed |= value > values[state] + 1e-10;
                values[state] = value;
            }
        }
        values[..self.starts].iter().copied().fold(0.0, f64::max)
    }
}
