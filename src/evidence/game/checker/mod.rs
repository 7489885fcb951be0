//! Verifies a certificate of the game: that each strategy wins, and that the cases leave no table.
//!
//! It uses nothing of the solver. Robots have names here, counters are a plain matrix, and a SAT
//! solver judges the coverage.

mod outcomes;
mod position;
mod strategy;

use std::collections::{BTreeMap, BTreeSet};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use super::certificate::{Aim, Case, Motion, Premise};
use crate::budget::{Budget, Halt, Work, charge};
use crate::error::{Error, Result};
use crate::model::{Model, RobotSet, Role, Starts};
use crate::problem::{Class, Problem};
use crate::text::joined;
pub(crate) use position::Company;

const FIX: &str = "the certificate was altered; save it again from a new run";

/// A strategy as the checker played it. Node 0 is the start.
#[derive(Clone, Debug)]
pub(crate) struct VerifiedCase {
    pub premises: Vec<Premise>,
    pub nodes: Vec<Node>,
}

/// A state, with the robots named as in the first play that reached it.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub company: Company,
    pub is_goal: bool,
    pub aim: Aim,
    pub play: Play,
    /// Every outcome; with the aim to leave the goal, those of the draws that serve it.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub(crate) enum Play {
    Crash(usize),
    Activate {
        active: RobotSet,
        /// Each Byzantine robot that moves, and a robot at its target unless that is a new point.
        jumps: Vec<(usize, Option<usize>)>,
    },
}

impl Play {
    pub fn active(&self) -> RobotSet {
        match self {
            Self::Crash(_) => RobotSet::EMPTY,
            Self::Activate { active, .. } => *active,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// What each active correct robot does, if it sees two locations.
    pub motions: Vec<(usize, Motion)>,
    /// The result, in the names of the node that the edge leaves.
    pub company: Company,
    /// The node that is a renaming of the result. There is none after a step out of the goal.
    pub to: Option<usize>,
    /// Whether that node has other names for the robots, in its towers or in the scheduler's memory.
    pub renames: bool,
}

struct Question<'a> {
    problem: &'a Problem,
    model: &'a Model,
    has_coins: bool,
    budget: &'a Budget,
}

impl Question<'_> {
    fn asks(&self, property: &str) -> bool {
        self.problem.properties.iter().any(|asked| asked.name() == property)
    }

    /// To read, copy or sort one, with its matrix of counters.
    fn work_of_a_position(&self) -> Work {
        Work::items(self.model.robots.pow(2))
    }

    fn views(&self) -> BTreeSet<(usize, usize)> {
        (1..self.model.robots).map(|height| outcomes::view(self.model, height)).collect()
    }

    fn rules(&self) -> Vec<Vec<Motion>> {
        use Motion::*;
        let mixed: [&[Motion]; 4] =
            [&[Stay, Other], &[Stay, Elsewhere], &[Other, Elsewhere], &[Stay, Other, Elsewhere]];
        let mixed = mixed.into_iter().filter(|_| self.has_coins).map(<[Motion]>::to_vec);
        [vec![Stay], vec![Other], vec![Elsewhere]].into_iter().chain(mixed).collect()
    }
}

/// The rules of the class that the case claims to defeat on this view.
fn rules_for(question: &Question<'_>, case: &Case, view: (usize, usize)) -> Vec<Vec<Motion>> {
    let premise = case.premises.iter().find(|premise| (premise.own, premise.other) == view);
    question.rules().into_iter().filter(|rule| premise.is_none_or(|premise| premise.rules.contains(rule))).collect()
}

pub(crate) fn verify(problem: &Problem, cases: &[Case], budget: &Budget) -> Result<Vec<VerifiedCase>, Halt> {
    let has_coins = problem.subject.class() == Some(Class::Randomized);
    let question = Question { problem, model: &problem.model, has_coins, budget };
    let verified = |case: &Case| {
        check_premises(&question, case)?;
        let start = Company::read(&case.start, question.model.robots).map_err(|error| error.prefixed("the start"))?;
        if !is_start(question.model, &start) {
            return Err(Error::new("the problem does not allow its start").into());
        }
        Ok(VerifiedCase { premises: case.premises.clone(), nodes: strategy::Walk::verify(&question, case, start)? })
    };
    let numbered = |(index, case): (usize, &Case)| {
        verified(case).map_err(|halt| match halt {
            Halt::Failed(error) => Halt::Failed(error.prefixed(format!("case {}", index + 1)).fix(FIX)),
            halt => halt,
        })
    };
    let verified = cases.iter().enumerate().map(numbered).collect::<Result<_, _>>()?;
    check_coverage(&question, cases)?;
    Ok(verified)
}

fn check_premises(question: &Question<'_>, case: &Case) -> Result<()> {
    let (mut unused, rules) = (question.views(), question.rules());
    for Premise { own, other, rules: listed } in &case.premises {
        if !unused.remove(&(*own, *other)) {
            return Err(Error::new(format!("the view with counts {own} and {other} is repeated, or cannot occur")));
        }
        if listed.is_empty() || !listed.iter().all(|rule| rules.contains(rule)) {
            return Err(Error::new(format!("the view with counts {own} and {other} needs rules of the class")));
        }
    }
    Ok(())
}

fn is_start(model: &Model, start: &Company) -> bool {
    let fits = match &model.starts {
        Starts::Class(initial) => {
            let heights: Vec<usize> = start.towers().iter().map(|tower| tower.len()).collect();
            initial.admits(&heights) && start.with_role(Role::Crashed).is_empty()
        }
        Starts::Given { configuration, .. } => configuration.iter().enumerate().all(|(index, robot)| {
            let tower: RobotSet = (0..model.robots).filter(|&other| configuration[other].at == robot.at).collect();
            let role = start.roles[index];
            tower == start.tower_of(index)
                && (role == robot.role || (robot.role, role) == (Role::Correct, Role::Byzantine))
        }),
    };
    fits && start.with_role(Role::Byzantine).len() <= model.byzantine
}

/// Looks for a rule for each view such that every case has a premise that fails.
fn check_coverage(question: &Question<'_>, cases: &[Case]) -> Result<()> {
    let (mut sat, rules) = (BasicSolver::default(), question.rules());
    let mut choices = BTreeMap::new();
    for view in question.views() {
        let literals: Vec<Lit> = rules.iter().map(|_| Lit::new(sat.new_var_default(), true)).collect();
        sat.add_clause_reuse(&mut literals.clone());
        for (index, &one) in literals.iter().enumerate() {
            for &another in &literals[..index] {
                sat.add_clause_reuse(&mut vec![!one, !another]);
            }
        }
        choices.insert(view, literals);
    }
    for case in cases {
        charge(Work::items(choices.len() * rules.len()) * 16)?;
        let mut escapes = Vec::new();
        for (&view, literals) in &choices {
            let defeated = rules_for(question, case, view);
            escapes.extend(
                rules.iter().zip(literals).filter(|(rule, _)| !defeated.contains(rule)).map(|(_, &literal)| literal),
            );
        }
        sat.add_clause_reuse(&mut escapes);
    }
    if sat.solve_limited(&[]) == lbool::FALSE {
        return Ok(());
    }
    let chosen = choices.iter().map(|((own, other), literals)| {
        let rule = rules.iter().zip(literals).filter(|&(_, &literal)| sat.value_lit(literal) == lbool::TRUE);
        format!("{} on counts {own} and {other}", joined(rule.flat_map(|(rule, _)| rule), " or "))
    });
    let error = Error::new(format!("the cases do not rule out the whole class `{}`", question.problem.subject.name()));
    Err(error.note(format!("none covers these rules: {}", joined(chosen, "; "))).fix(FIX))
}
