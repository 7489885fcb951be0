//! Plays one case's strategy from its start, against all that the algorithm can do.

use std::collections::BTreeSet;

use fxhash::FxHashMap;

use super::outcomes::{product, replies, view};
use super::position::{Company, Position, robot_set};
use super::{Edge, Node, Play, Question, rules_for};
use crate::budget::{Halt, charge, charge_or_unwind};
use crate::error::{Error, Result};
use crate::evidence::game::certificate::{Aim, Case, Entry, Motion};
use crate::model::{RobotSet, Role};

/// The motions of the active correct robots, group by group. Empty unless they see two locations.
type Draw = Vec<Motion>;

pub(super) struct Walk<'a> {
    question: &'a Question<'a>,
    case: &'a Case,
    /// The index of the entry for each sorted position, and the entry's name for each robot in it.
    entries: FxHashMap<Position, (usize, Vec<usize>)>,
    /// The entries in the order in which the play meets them, each with the first position that did.
    reached: Vec<(usize, Position)>,
    /// Each entry's index in `reached`.
    numbers: Vec<Option<usize>>,
}

impl<'a> Walk<'a> {
    pub fn verify(question: &'a Question<'a>, case: &'a Case, start: Company) -> Result<Vec<Node>, Halt> {
        let in_state = |index: usize, error: Error| error.prefixed(format!("state {}", index + 1));
        let mut entries = FxHashMap::default();
        for (index, entry) in case.strategy.iter().enumerate() {
            charge(question.work_of_a_position())?;
            question.budget.make_room(&mut entries)?;
            let (sorted, names) =
                Position::read(entry, question.model).map_err(|error| in_state(index, error))?.sorted();
            if entries.insert(sorted, (index, names)).is_some() {
                return Err(in_state(index, Error::new("it is listed twice")).into());
            }
        }
        let mut walk = Self { question, case, entries, reached: Vec::new(), numbers: vec![None; case.strategy.len()] };
        let start = Position::start(start, question.model);
        let first = walk.entry_for(&start).ok_or_else(|| Error::new("the strategy has no move for its start"))?;
        walk.number(first, &start);
        let mut nodes = Vec::new();
        while let Some((index, position)) = walk.reached.get(nodes.len()).cloned() {
            if nodes.len() % 256 == 255 {
                question.budget.report("certificate", nodes.len());
            }
            charge(question.work_of_a_position())?;
            question.budget.reserve(&mut nodes, 1)?;
            nodes.push(walk.step(&case.strategy[index], &position).map_err(|halt| match halt {
                Halt::Failed(error) => in_state(index, error).into(),
                halt => halt,
            })?);
        }
        match walk.numbers.iter().position(Option::is_none) {
            Some(index) => Err(in_state(index, Error::new("no play reaches it")).into()),
            None => Ok(nodes),
        }
    }

    fn entry_for(&self, position: &Position) -> Option<usize> {
        charge_or_unwind(self.question.work_of_a_position());
        self.entries.get(&position.sorted().0).map(|(index, _)| *index)
    }

    fn number(&mut self, entry: usize, position: &Position) -> usize {
        *self.numbers[entry].get_or_insert_with(|| {
            self.reached.push((entry, position.clone()));
            self.reached.len() - 1
        })
    }

    /// The entry's move in the names of `position`, the position that it gives, and whether an epoch ends.
    fn play(&self, entry: &Entry, position: &Position) -> Result<(Play, Position, bool)> {
        let (model, (sorted, names)) = (self.question.model, position.sorted());
        let mut name_of = vec![0; model.robots];
        self.entries[&sorted].1.iter().zip(names).for_each(|(&in_entry, name)| name_of[in_entry] = name);
        let renamed = |numbers: &[usize]| -> Result<RobotSet> {
            Ok(robot_set(numbers, model.robots)?.iter().map(|robot| name_of[robot]).collect())
        };
        let (active, mut after) = (renamed(&entry.activate)?, position.clone());
        if let Some(robot) = renamed(entry.crash.as_slice())?.iter().next() {
            if !entry.activate.is_empty() || !entry.send.is_empty() {
                return Err(Error::new("a crash cannot share a step with an activation"));
            }
            return after.crash(robot, model).map(|()| (Play::Crash(robot), after, false));
        }
        let ends_epoch = after.activate(active, model)?;
        let (places, mut jumps) = (&position.company.places, Vec::new());
        for jump in &entry.send {
            let robot = (renamed(&[jump.robot])? & active & position.company.with_role(Role::Byzantine)).iter().next();
            let Some(robot) = robot.filter(|_| (1..=2 * model.robots).contains(&jump.to)) else {
                return Err(Error::new(format!("the adversary cannot send robot {} to place {}", jump.robot, jump.to)));
            };
            let host = entry.state.towers.get(jump.to - 1).map(|tower| name_of[tower[0] - 1]);
            let unused = places.iter().max().unwrap_or(&0) + jump.to;
            after.company.places[robot] = host.map_or(unused, |host| places[host]);
            jumps.push((robot, host));
        }
        Ok((Play::Activate { active, jumps }, after, ends_epoch))
    }

    /// For each table of the case, as far as it matters to these groups, the draws that it permits.
    fn lotteries(&self, company: &Company, groups: &[RobotSet]) -> Result<Vec<Vec<Draw>>, Halt> {
        if company.towers().len() != 2 {
            return Ok(vec![vec![Draw::new()]]);
        }
        let first_robots = groups.iter().filter_map(|group| group.iter().next());
        let seen: Vec<_> = first_robots.map(|robot| view(self.question.model, company.tower_of(robot).len())).collect();
        let views: Vec<_> = BTreeSet::from_iter(seen.iter().copied()).into_iter().collect();
        let rules: Vec<_> = views.iter().map(|&view| rules_for(self.question, self.case, view)).collect();
        let draws = |table: Vec<Vec<Motion>>| {
            let rule = |seen| table[usize::from(seen != views[0])].clone();
            let options: Vec<Vec<Motion>> = seen.iter().copied().map(rule).collect();
            let count: usize = options.iter().map(Vec::len).product();
            if count > 1 << 10 {
                self.question.budget.check(count << 8)?;
            }
            Ok(product(&options).collect())
        };
        product(&rules).map(draws).collect()
    }

    fn step(&mut self, entry: &Entry, position: &Position) -> Result<Node, Halt> {
        let (question, company) = (self.question, &position.company);
        let is_goal = company.is_goal(question.model);
        let is_asked = match entry.aim {
            Aim::Leave => question.asks("closure"),
            Aim::Avoid => question.asks("stabilization") || (question.asks("convergence") && !is_goal),
        };
        if !is_asked {
            return Err(Error::new(format!("the aim `{}` breaks no property of the problem here", entry.aim)).into());
        }
        let (play, after, ends_epoch) = self.play(entry, position)?;
        let deciding = play.active() & company.with_role(Role::Correct);
        let groups: Vec<RobotSet> = match company.towers() {
            towers if towers.len() == 1 => Vec::new(),
            _ if question.has_coins => deciding.iter().map(RobotSet::only).collect(),
            towers => towers.into_iter().map(|tower| tower & deciding).filter(|group| !group.is_empty()).collect(),
        };
        let lotteries = self.lotteries(company, &groups)?;
        let (mut edges, mut advancing) = (Vec::new(), BTreeSet::new());
        for draw in BTreeSet::from_iter(lotteries.iter().flatten()) {
            question.budget.check_time()?;
            let outcomes = replies(company, &after, &groups, draw, question.budget)?;
            let exits = |next: &Position| entry.aim == Aim::Leave && is_goal && !next.company.is_goal(question.model);
            let sequels: Vec<Option<usize>> = outcomes.iter().map(|next| self.entry_for(next)).collect();
            let is_nearer = |sequel: usize| {
                let sequel = &self.case.strategy[sequel];
                match entry.aim {
                    Aim::Leave => sequel.aim == Aim::Leave && sequel.rank < entry.rank,
                    Aim::Avoid => ends_epoch || sequel.aim == Aim::Leave || sequel.rank < entry.rank,
                }
            };
            if outcomes.iter().zip(&sequels).all(|(next, sequel)| exits(next) || sequel.is_some_and(is_nearer)) {
                advancing.insert(draw);
            } else if entry.aim == Aim::Leave {
                continue;
            }
            question.budget.reserve(&mut edges, outcomes.len())?;
            for (next, sequel) in outcomes.iter().zip(sequels) {
                charge(question.work_of_a_position())?;
                let to = match sequel {
                    _ if exits(next) => None,
                    Some(sequel) => Some(self.number(sequel, next)),
                    None => return Err(Error::new("its move can lead to a state that the strategy lacks").into()),
                };
                let each = |(group, &motion): (&RobotSet, &Motion)| group.iter().map(move |robot| (robot, motion));
                let motions = groups.iter().zip(draw).flat_map(each).collect();
                let renames = to.is_some_and(|to| !next.has_the_names_of(&self.reached[to].1));
                edges.push(Edge { motions, company: next.company.clone(), to, renames });
            }
        }
        if !lotteries.iter().all(|draws| draws.iter().any(|draw| advancing.contains(draw))) {
            return Err(Error::new(match entry.aim {
                Aim::Leave => "its move need not come nearer to a step out of the goal",
                Aim::Avoid => "its move need not come nearer to the end of an epoch, so the play may be unfair",
            })
            .into());
        }
        Ok(Node { company: company.clone(), is_goal, aim: entry.aim, play, edges })
    }
}
