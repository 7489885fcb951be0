//! The algorithms of a class as a SAT problem: one variable for each situation and answer.

use batsat::{BasicCallbacks, BasicSolver, Lit, SolverInterface, SolverOpts, lbool};
use fxhash::FxHashMap;

use super::rulings::{Family, Ruling, Rulings, Situation};
use crate::budget::{Budget, Halt, Limit};

/// Every situation needs an answer. It may get several: clauses only forbid, so any of them will do.
pub(super) struct Solver<'a> {
    family: Family<'a>,
    budget: &'a Budget,
    sat: BasicSolver,
    answers: FxHashMap<Situation, Vec<Lit>>,
}

impl<'a> Solver<'a> {
    pub fn new(family: Family<'a>, budget: &'a Budget) -> Self {
        let (mut callbacks, clock) = (BasicCallbacks::new(), budget.clone());
        callbacks.set_stop(move || clock.check_time().is_err());
        Self { family, budget, sat: BasicSolver::new(SolverOpts::default(), callbacks), answers: FxHashMap::default() }
    }

    fn literal(&mut self, ruling: &Ruling) -> Lit {
        if !self.answers.contains_key(&ruling.situation) {
            let answers: Vec<Lit> = (0..self.family.answers(&ruling.situation))
                .map(|_| Lit::new(self.sat.new_var_default(), true))
                .collect();
            self.sat.add_clause_reuse(&mut answers.clone());
            self.answers.insert(ruling.situation.clone(), answers);
        }
        self.answers[&ruling.situation][ruling.answer]
    }

    fn clause_against(&mut self, rulings: &[Ruling]) -> Vec<Lit> {
        rulings.iter().map(|ruling| !self.literal(ruling)).collect()
    }

    /// Rules out the algorithms that have all of these rulings.
    pub fn forbid(&mut self, rulings: &[Ruling]) {
        let mut clause = self.clause_against(rulings);
        self.sat.add_clause_reuse(&mut clause);
    }

    fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Result<bool, Limit> {
        let answer = self.sat.solve_limited(assumptions);
        match self.budget.check_time() {
            _ if answer != lbool::UNDEF => Ok(answer == lbool::TRUE),
            Err(Halt::Limit(limit)) => Err(limit),
            _ => Err(Limit::Time),
        }
    }

    /// An algorithm that nothing has ruled out, if there is one.
    pub fn propose(&mut self) -> Result<Option<Rulings>, Limit> {
        let is_satisfiable = self.is_satisfiable(&[])?;
        let answer = |literals: &[Lit]| {
            literals.iter().position(|&literal| self.sat.value_lit(literal) == lbool::TRUE).unwrap_or(0)
        };
        Ok(is_satisfiable
            .then(|| self.answers.iter().map(|(situation, literals)| (situation.clone(), answer(literals))).collect()))
    }

    /// Given sets of rulings that together rule out the class, the indices of some that still do,
    /// of which none can be spared. If time runs out, it returns what it has got down to.
    pub fn needed(mut self, sets: &[&[Ruling]]) -> Vec<usize> {
        let mut switches = Vec::new();
        for rulings in sets {
            let (switch, mut clause) = (Lit::new(self.sat.new_var_default(), true), self.clause_against(rulings));
            clause.push(!switch);
            self.sat.add_clause_reuse(&mut clause);
            switches.push(switch);
        }
        let (mut needed, mut doubtful): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..sets.len()).collect());
        while let Some(spared) = doubtful.pop() {
            let assumptions: Vec<Lit> = needed.iter().chain(&doubtful).map(|&index| switches[index]).collect();
            match self.is_satisfiable(&assumptions) {
                Ok(true) => needed.push(spared),
                Ok(false) => doubtful.retain(|&index| self.sat.unsat_core_contains_var(switches[index].var())),
                Err(_) => needed.extend(doubtful.drain(..).chain([spared])),
            }
        }
        needed.sort_unstable();
        needed
    }
}
