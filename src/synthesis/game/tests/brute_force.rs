//! The game by its definition: named robots, every table, every move, and no shortcut.
//!
//! Fairness is a pointer that goes round the robots' names, so it owes nothing to epochs.

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use crate::model::{Fairness, Model, Multiplicity, RobotSet, Role, Starts};
use crate::problem::{Class, Problem};

const STAY: u8 = 1;
const OTHER: u8 = 2;
const ELSEWHERE: u8 = 4;

/// For each view, the motions that have positive probability.
pub(super) type Table = FxHashMap<(usize, usize), u8>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The first robot at each robot's location.
    places: Vec<usize>,
    roles: Vec<Role>,
    waits: Vec<Vec<u8>>,
    /// The robot that fairness waits for; past the last, a visit outside the goal.
    awaited: usize,
}

struct Action {
    completes_round: bool,
    /// For each fall of the coins, the states that the algorithm can pick.
    draws: Vec<Vec<usize>>,
}

fn lists<T: Clone>(options: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    options.into_iter().fold(vec![Vec::new()], |lists, items| {
        lists
            .iter()
            .flat_map(|list| items.iter().map(|item| [&list[..], std::slice::from_ref(item)].concat()))
            .collect()
    })
}

fn tidy(places: &[usize]) -> Vec<usize> {
    places.iter().map(|place| places.iter().position(|other| other == place).unwrap()).collect()
}

fn view(model: &Model, own: usize) -> (usize, usize) {
    use Multiplicity::*;
    let seen = |count: usize, weak, strong| match model.sensing.multiplicity {
        multiplicity if multiplicity == Strong || multiplicity == strong => count,
        multiplicity if multiplicity == Weak || multiplicity == weak => count.min(2),
        _ => 1,
    };
    (seen(own, LocalWeak, LocalStrong), seen(model.robots - own, Weak, Strong))
}

impl State {
    fn height(&self, place: usize) -> usize {
        self.places.iter().filter(|&&other| other == place).count()
    }

    fn with(&self, role: Role) -> RobotSet {
        (0..self.roles.len()).filter(|&robot| self.roles[robot] == role).collect()
    }

    fn is_goal(&self, model: &Model) -> bool {
        let correct = self.with(Role::Correct);
        let home = self.places[correct.iter().next().unwrap()];
        self.places.iter().enumerate().filter(|&(_, &place)| place != home).all(|(robot, &place)| {
            model.goal.name() == "weak" && !correct.contains(robot) && self.height(place) < self.height(home)
        })
    }

    /// The state after the scheduler's part of a step, and whether the pointer has gone round.
    fn activated(&self, model: &Model, active: RobotSet, live: RobotSet) -> Option<(Self, bool)> {
        let (mut next, robots) = (self.clone(), model.robots);
        for waiting in live.iter().filter(|_| model.scheduler.bound.is_some()) {
            for hasty in 0..robots {
                let count = self.waits[waiting][hasty] + u8::from(active.contains(hasty));
                next.waits[waiting][hasty] = if active.contains(waiting) { 0 } else { count };
                if Some(next.waits[waiting][hasty]) > model.scheduler.bound {
                    return None;
                }
            }
        }
        let is_served = |robot| match model.scheduler.fairness() {
            Fairness::Free => true,
            Fairness::SomeCorrectRobot => active.meets(self.with(Role::Correct)),
            Fairness::EveryLiveRobot => active.contains(robot) || !live.contains(robot),
        };
        next.awaited = (self.awaited..robots).find(|&robot| !is_served(robot)).unwrap_or(robots);
        let completes_round = next.awaited == robots && !self.is_goal(model);
        next.awaited *= usize::from(!completes_round);
        Some((next, completes_round))
    }
}

struct Graph<'a> {
    model: &'a Model,
    has_coins: bool,
    table: &'a Table,
    states: Vec<State>,
    numbers: FxHashMap<State, usize>,
}

impl Graph<'_> {
    fn number(&mut self, state: State) -> usize {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len() - 1
        })
    }

    fn actions(&mut self, state: &State) -> Vec<Action> {
        let (model, robots, mut actions) = (self.model, self.model.robots, Vec::new());
        let live = RobotSet::first(robots) - state.with(Role::Crashed);
        for robot in state.with(Role::Correct).iter().filter(|_| robots - live.len() < model.crashes) {
            let mut next = state.clone();
            next.roles[robot] = Role::Crashed;
            next.waits[robot].fill(0);
            next.waits.iter_mut().for_each(|row| row[robot] = 0);
            actions.push(Action { completes_round: false, draws: vec![vec![self.number(next)]] });
        }
        let towers: Vec<usize> = BTreeSet::from_iter(state.places.clone()).into_iter().collect();
        for active in (1..1 << robots).map(RobotSet).filter(|&active| model.scheduler.allows(active, live)) {
            let Some((next, completes_round)) = state.activated(model, active, live) else { continue };
            let (jumpers, deciders) = (active & state.with(Role::Byzantine), active & state.with(Role::Correct));
            let own_points = |set: RobotSet, first: usize| (first..first + set.len()).collect::<Vec<_>>();
            let jumps = (0..robots).map(|robot| match jumpers.contains(robot) {
                true => [towers.clone(), own_points(jumpers, robots)].concat(),
                false => vec![state.places[robot]],
            });
            // A motion of 0 leaves the target to the algorithm.
            let motions = lists((0..robots).map(|robot| match towers.len() {
                _ if !deciders.contains(robot) => vec![STAY],
                1 => vec![STAY],
                2 => {
                    let rule = self.table[&view(model, state.height(state.places[robot]))];
                    [STAY, OTHER, ELSEWHERE].into_iter().filter(|motion| rule & motion != 0).collect()
                }
                _ => vec![0],
            }));
            for places in lists(jumps) {
                let mut draw = |motions: &Vec<u8>| {
                    let mut replies = lists(motions.iter().zip(&places).map(|(&motion, &place)| match motion {
                        STAY => vec![place],
                        OTHER => towers.iter().copied().filter(|&tower| tower != place).collect(),
                        ELSEWHERE => own_points(deciders, 2 * robots),
                        _ => [towers.clone(), own_points(deciders, 2 * robots)].concat(),
                    }));
                    let is_split = |reply: &Vec<usize>| {
                        deciders.iter().any(|a| deciders.iter().any(|b| places[a] == places[b] && reply[a] != reply[b]))
                    };
                    replies.retain(|reply| self.has_coins || !is_split(reply));
                    let replies = BTreeSet::from_iter(replies.iter().map(|reply| tidy(reply)));
                    replies.into_iter().map(|places| self.number(State { places, ..next.clone() })).collect()
                };
                actions.push(Action { completes_round, draws: motions.iter().map(&mut draw).collect() });
            }
        }
        actions
    }
}

fn starts(model: &Model) -> Vec<State> {
    let robots = model.robots;
    let (all_places, marked) = match &model.starts {
        Starts::Class(_) => (lists(vec![(0..robots).collect(); robots]), vec![Role::Correct; robots]),
        Starts::Given { configuration, .. } => {
            let place = |at| configuration.points().position(|point| point == at).unwrap();
            (vec![configuration.points().map(place).collect()], configuration.iter().map(|robot| robot.role).collect())
        }
    };
    let all_roles =
        lists(marked.iter().map(|&role| if role == Role::Correct { vec![role, Role::Byzantine] } else { vec![role] }));
    let state = |places: &Vec<usize>, roles: &Vec<Role>| State {
        places: places.clone(),
        roles: roles.clone(),
        waits: vec![vec![0; robots]; robots],
        awaited: 0,
    };
    let is_allowed = |state: &State| {
        let heights: Vec<usize> = (0..robots).map(|place| state.height(place)).filter(|&height| height > 0).collect();
        let fits = if let Starts::Class(initial) = model.starts { initial.admits(&heights) } else { true };
        fits && state.with(Role::Byzantine).len() <= model.byzantine
    };
    let tidy_places = all_places.iter().filter(|places| tidy(places) == **places);
    tidy_places.flat_map(|places| all_roles.iter().map(move |roles| state(places, roles))).filter(is_allowed).collect()
}

/// The least set that has `set` and every state that `joins` it.
fn closed(mut set: Vec<bool>, joins: impl Fn(usize, &[bool]) -> bool) -> Vec<bool> {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for state in (0..set.len()).rev() {
            if !set[state] && joins(state, &set) {
                (set[state], has_grown) = (true, true);
            }
        }
    }
    set
}

pub(super) fn is_defeated(problem: &Problem, table: &Table) -> bool {
    let (model, has_coins) = (&problem.model, problem.subject.class() == Some(Class::Randomized));
    let asks = |name: &str| problem.properties.iter().any(|property| property.name() == name);
    let mut graph = Graph { model, has_coins, table, states: Vec::new(), numbers: FxHashMap::default() };
    let starts: Vec<usize> = starts(model).into_iter().map(|start| graph.number(start)).collect();
    let mut actions = Vec::new();
    while let Some(state) = graph.states.get(actions.len()).cloned() {
        actions.push(graph.actions(&state));
    }
    let is_goal: Vec<bool> = graph.states.iter().map(|state| state.is_goal(model)).collect();
    let breaks_closure = closed(vec![false; actions.len()], |state, set| {
        let is_good = |&next: &usize| set[next] || (is_goal[state] && !is_goal[next]);
        asks("closure") && actions[state].iter().flat_map(|action| &action.draws).any(|draw| draw.iter().all(is_good))
    });
    let mut kept: Vec<bool> = (0..actions.len())
        .map(|state| breaks_closure[state] || asks("stabilization") || (asks("convergence") && !is_goal[state]))
        .collect();
    loop {
        let won = closed(breaks_closure.clone(), |state, set| {
            let wins = |action: &Action| {
                action.draws.iter().flatten().all(|&next| kept[next])
                    && (action.completes_round || action.draws.iter().any(|draw| draw.iter().all(|&next| set[next])))
            };
            kept[state] && actions[state].iter().any(wins)
        });
        if won == kept {
            return starts.iter().any(|&start| won[start]);
        }
        kept = won;
    }
}

pub(super) fn tables(problem: &Problem) -> Vec<Table> {
    let has_coins = problem.subject.class() == Some(Class::Randomized);
    let views = BTreeSet::from_iter((1..problem.model.robots).map(|own| view(&problem.model, own)));
    let rules = || (1..8u8).filter(|rule| has_coins || rule.count_ones() == 1);
    let tables = lists(views.into_iter().map(|view| rules().map(|rule| (view, rule)).collect()));
    tables.into_iter().map(Table::from_iter).collect()
}
