//! A state of the game with named robots, and the scheduler's rules by their definitions.

use crate::error::{Error, Result};
use crate::evidence::game::certificate::{Entry, Towers};
use crate::model::{Fairness, Model, RobotSet, Role};

/// Who is with whom, and who is faulty. Robots are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Company {
    /// Each robot's location, by a number that means nothing else.
    pub(super) places: Vec<usize>,
    pub roles: Vec<Role>,
}

pub(super) fn robot_set(numbers: &[usize], robots: usize) -> Result<RobotSet> {
    match numbers.iter().find(|number| !(1..=robots).contains(number)) {
        Some(number) => Err(Error::new(format!("there is no robot {number}"))),
        None => Ok(numbers.iter().map(|number| number - 1).collect()),
    }
}

impl Company {
    pub(super) fn read(saved: &Towers, robots: usize) -> Result<Self> {
        let all = saved.towers.concat();
        if all.len() != robots || robot_set(&all, robots)?.len() != robots || saved.towers.iter().any(Vec::is_empty) {
            return Err(Error::new(format!("its towers do not hold each of the {robots} robots once")));
        }
        let (crashed, byzantine) = (robot_set(&saved.crashed, robots)?, robot_set(&saved.byzantine, robots)?);
        let role = |robot| match (crashed.contains(robot), byzantine.contains(robot)) {
            (false, false) => Ok(Role::Correct),
            (true, false) => Ok(Role::Crashed),
            (false, true) => Ok(Role::Byzantine),
            (true, true) => Err(Error::new(format!("robot {} is both crashed and Byzantine", robot + 1))),
        };
        let place = |number| saved.towers.iter().take_while(|tower| !tower.contains(&number)).count();
        Ok(Self { places: (1..=robots).map(place).collect(), roles: (0..robots).map(role).collect::<Result<_>>()? })
    }

    pub fn with_role(&self, role: Role) -> RobotSet {
        (0..self.roles.len()).filter(|&robot| self.roles[robot] == role).collect()
    }

    pub fn live(&self) -> RobotSet {
        self.with_role(Role::Correct) | self.with_role(Role::Byzantine)
    }

    pub fn tower_of(&self, robot: usize) -> RobotSet {
        (0..self.places.len()).filter(|&other| self.places[other] == self.places[robot]).collect()
    }

    /// In the order of their first robots.
    pub fn towers(&self) -> Vec<RobotSet> {
        let firsts = (0..self.places.len()).filter(|&robot| !self.places[..robot].contains(&self.places[robot]));
        firsts.map(|robot| self.tower_of(robot)).collect()
    }

    pub fn is_goal(&self, model: &Model) -> bool {
        let (towers, correct) = (self.towers(), self.with_role(Role::Correct));
        let is_only_top = |top: &RobotSet| towers.iter().all(|tower| tower == top || tower.len() < top.len());
        (towers.len() == 1 || model.goal.name() == "weak")
            && towers.iter().any(|tower| correct.is_subset(*tower) && is_only_top(tower))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub company: Company,
    owed: RobotSet,
    /// At `i * robots + j`, the activations of j since the last of i.
    waits: Vec<u8>,
}

impl Position {
    pub fn start(company: Company, model: &Model) -> Self {
        Self { owed: owed_in_an_epoch(&company, model), waits: vec![0; model.robots.pow(2)], company }
    }

    pub fn read(entry: &Entry, model: &Model) -> Result<Self> {
        let mut position = Self::start(Company::read(&entry.state, model.robots)?, model);
        position.owed = robot_set(&entry.owed, model.robots)?;
        if !entry.waits.is_empty() {
            let digits = entry.waits.chars().filter(|&digit| digit != ' ').map(|digit| Some(digit.to_digit(16)? as u8));
            let waits = digits.collect::<Option<Vec<u8>>>().filter(|waits| waits.len() == position.waits.len());
            position.waits = waits.ok_or_else(|| Error::new("`waits` needs a digit for each pair of robots"))?;
        }
        Ok(position)
    }

    pub fn has_the_names_of(&self, other: &Self) -> bool {
        (self.company.towers(), &self.company.roles, self.owed, &self.waits)
            == (other.company.towers(), &other.company.roles, other.owed, &other.waits)
    }

    fn robots(&self) -> usize {
        self.company.roles.len()
    }

    fn wait(&self, waiting: usize, hasty: usize) -> u8 {
        self.waits[waiting * self.robots() + hasty]
    }

    pub fn crash(&mut self, robot: usize, model: &Model) -> Result<()> {
        if self.company.roles[robot] != Role::Correct || self.company.with_role(Role::Crashed).len() >= model.crashes {
            return Err(Error::new("the problem does not allow this crash"));
        }
        self.company.roles[robot] = Role::Crashed;
        self.owed = self.owed - RobotSet::only(robot);
        for other in 0..model.robots {
            (self.waits[robot * model.robots + other], self.waits[other * model.robots + robot]) = (0, 0);
        }
        Ok(())
    }

    /// Updates what the scheduler remembers. Returns whether an epoch ends, which it does in the
    /// first step from outside the goal after which nobody is owed an activation.
    pub fn activate(&mut self, active: RobotSet, model: &Model) -> Result<bool> {
        let (live, scheduler) = (self.company.live(), model.scheduler);
        if !scheduler.allows(active, live) {
            return Err(Error::new(format!("the {} scheduler cannot activate these robots", scheduler.kind)));
        }
        if let Some(bound) = scheduler.bound {
            for (index, wait) in self.waits.iter_mut().enumerate() {
                let (waiting, hasty) = (index / model.robots, index % model.robots);
                let counts = live.contains(waiting) && active.contains(hasty);
                *wait = if active.contains(waiting) { 0 } else { *wait + u8::from(counts) };
            }
            if self.waits.iter().any(|&wait| wait > bound) {
                return Err(Error::new(format!("the activation breaks the bound of {bound}")));
            }
        }
        let is_paid_at_once = scheduler.fairness() == Fairness::SomeCorrectRobot && active.meets(self.owed);
        self.owed = if is_paid_at_once { RobotSet::EMPTY } else { self.owed - active };
        let ends_epoch = self.owed.is_empty() && !self.company.is_goal(model);
        if ends_epoch {
            self.owed = owed_in_an_epoch(&self.company, model);
        }
        Ok(ends_epoch)
    }

    /// For each robot, the first with which it could swap names if their locations were left aside.
    pub fn twins(&self) -> Vec<usize> {
        let are_twins = |a: usize, b: usize| {
            let swapped = |robot| {
                if robot == a {
                    b
                } else if robot == b {
                    a
                } else {
                    robot
                }
            };
            let keeps = |other| {
                self.wait(a, other) == self.wait(b, swapped(other))
                    && self.wait(other, a) == self.wait(swapped(other), b)
            };
            self.company.roles[a] == self.company.roles[b]
                && self.owed.contains(a) == self.owed.contains(b)
                && (0..self.robots()).all(keeps)
        };
        (0..self.robots()).map(|robot| (0..robot).find(|&first| are_twins(first, robot)).unwrap_or(robot)).collect()
    }

    /// A renaming of this position, and the old name of each of its robots. Any renaming would be
    /// sound; this one is the same for all renamings of a position that a play can reach.
    pub fn sorted(&self) -> (Self, Vec<usize>) {
        let all = || 0..self.robots();
        let traits = |robot| {
            let mut ahead: Vec<u8> = all().map(|other| self.wait(other, robot)).collect();
            ahead.sort_unstable();
            (self.company.roles[robot], self.owed.contains(robot), ahead)
        };
        let traits: Vec<_> = all().map(traits).collect();
        let mut towers: Vec<Vec<usize>> = self.company.towers().iter().map(|tower| tower.iter().collect()).collect();
        towers.iter_mut().for_each(|tower| tower.sort_by_key(|&robot| &traits[robot]));
        towers.sort_by(|a, b| a.iter().map(|&robot| &traits[robot]).cmp(b.iter().map(|&robot| &traits[robot])));
        let order = towers.concat();
        let company = Company {
            places: towers.iter().enumerate().flat_map(|(place, tower)| tower.iter().map(move |_| place)).collect(),
            roles: order.iter().map(|&old| self.company.roles[old]).collect(),
        };
        let owed = all().filter(|&new| self.owed.contains(order[new])).collect();
        let waits =
            order.iter().flat_map(|&waiting| order.iter().map(move |&hasty| self.wait(waiting, hasty))).collect();
        (Self { company, owed, waits }, order)
    }
}

fn owed_in_an_epoch(company: &Company, model: &Model) -> RobotSet {
    match model.scheduler.fairness() {
        Fairness::EveryLiveRobot => company.live(),
        Fairness::SomeCorrectRobot => company.with_role(Role::Correct),
        Fairness::Free => RobotSet::EMPTY,
    }
}
