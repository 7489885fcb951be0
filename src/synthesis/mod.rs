//! Searches a whole class of algorithms.
//!
//! A SAT solver proposes an algorithm, and the checker tries it. A counterexample relies on only a
//! few of its decisions, so it rules out every algorithm that shares them: that is the next clause.
//! Small tables of rules are filled in order instead, which lets `tables` use the symmetry of colours.
//! The classes of every algorithm have no such list of decisions, and go to `game`.

mod certificate;
mod every_algorithm;
mod game;
mod rulings;
mod solver;
mod tables;

pub use certificate::Certificate;
pub(crate) use certificate::SavedCertificate;
pub(crate) use tables::MAX_LISTED;

use crate::budget::{Budget, Halt, Limit, Options};
use crate::check::{Status, on_threads};
use crate::error::{Error, Result};
use crate::evidence::trace::Counterexample;
use crate::methods::{Approach, Finding, Portfolio};
use crate::problem::{Outcome, Problem};
use crate::synthesis::game::Survivor;
use rulings::{Family, Ruling, Rulings};
use solver::Solver;
use tables::{Examiner, Tally};

/// How much a synthesis is to find out. Each includes the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wanted {
    Outcome,
    Count,
    List,
}

/// What [`synthesize`] found. It speaks of the problem's class and instance, and of nothing else.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// The problem.
    pub problem: Problem,
    /// The answer.
    pub outcome: Outcome,
    /// If one was found, the problem about that algorithm, which [`check`](crate::check) confirms.
    pub algorithm: Option<Problem>,
    /// If none exists, the proof.
    pub certificate: Option<Certificate>,
    /// How many tables of rules work, if they were counted.
    pub count: Option<u64>,
    /// How many algorithms, or sets of rules, were tried on the way to the outcome.
    pub candidates: u64,
    /// The limit that left the outcome or the count open.
    pub limit: Option<Limit>,
    /// The rules behind [`Outcome::Open`]. There are none if a proof for `fair` does not carry over.
    pub(crate) survivor: Option<Survivor>,
    /// What a count that went through the whole class came to.
    pub(crate) tally: Option<Tally>,
}

impl Synthesis {
    /// How the answer compares with what the problem expects; without `expect`, with `found`.
    /// An outcome that is open, and was not expected to be, counts as inconclusive.
    pub fn status(&self) -> Status {
        let expect = &self.problem.expect;
        let wanted =
            expect.outcome.unwrap_or(if expect.count == Some(0) { Outcome::Impossible } else { Outcome::Found });
        let is_wanted = self.outcome == wanted && (self.limit != Some(Limit::Interrupted));
        let is_undecided = matches!(self.outcome, Outcome::Inconclusive | Outcome::Open) || self.outcome == wanted;
        let outcome = Status::of(is_wanted, is_undecided);
        let count_is_open = self.limit.is_some() && self.outcome != Outcome::Inconclusive;
        let count_differs = expect.count.zip(self.count).is_some_and(|(expected, count)| expected != count);
        outcome.max(Status::of(!count_is_open && !count_differs, count_is_open))
    }
}

/// Finds an algorithm of the problem's `class` that has all its properties, or proves that there
/// is none. It also counts them if `expect` has a `count`.
///
/// For the classes `deterministic` and `randomized` it finds no algorithm: the outcome is a proof
/// that there is none if frames can change between activations, or [`Outcome::Open`].
pub fn synthesize(problem: &Problem, options: &Options) -> Result<Synthesis> {
    synthesize_and_count(problem, options, false)
}

pub(crate) fn synthesize_and_count(problem: &Problem, options: &Options, count: bool) -> Result<Synthesis> {
    synthesize_as_wanted(problem, &Budget::new(options), if count { Wanted::Count } else { Wanted::Outcome })
}

pub(crate) fn synthesize_as_wanted(problem: &Problem, budget: &Budget, wanted: Wanted) -> Result<Synthesis> {
    let family = Family::of(problem)?;
    let wanted = if problem.expect.count.is_some() { wanted.max(Wanted::Count) } else { wanted };
    if wanted > Wanted::Outcome && !family.is_rendezvous() {
        return Err(Error::new("only the class `rendezvous`, or `rendezvous-together`, can be counted or listed")
            .fix("remove --count and --list, and `count` from `expect`"));
    }
    on_threads(&budget.options, || {
        let mut synthesis = Synthesis {
            problem: problem.clone(),
            outcome: Outcome::Inconclusive,
            algorithm: None,
            certificate: None,
            count: None,
            candidates: 0,
            limit: None,
            survivor: None,
            tally: None,
        };
        if problem.subject.is_every_algorithm() {
            return every_algorithm::play(synthesis, budget);
        }
        if let Err(halt) = search(family, wanted, &mut synthesis, budget) {
            synthesis.limit = Some(halt.into_limit()?);
        }
        Ok(synthesis)
    })
}

/// A counterexample, and the decisions that it relies on.
#[derive(Clone, Debug)]
struct Refutation {
    rulings: Vec<Ruling>,
    counterexample: Counterexample,
}

enum Trial {
    Passed,
    /// A count needs no trace.
    Refuted(Option<Box<Refutation>>),
    Stopped(Limit),
}

/// In the plane, the work after which a table of rules is left undecided, so that the others get their turn.
const MAX_TABLE_WORK: u64 = 1 << 19;

fn try_candidate(family: Family<'_>, candidate: &Rulings, budget: &Budget) -> Result<Trial> {
    let model = family.model(candidate)?;
    let mut trial = Trial::Passed;
    for property in &family.problem.properties {
        let mut portfolio = Portfolio::new(&model, property, Approach::default(), budget);
        let conclusion = match model.in_plane && family.is_rendezvous() {
            true => portfolio.run_for(MAX_TABLE_WORK, budget)?,
            false => Some(portfolio.run(budget)?),
        };
        match conclusion.map_or(Finding::Inconclusive(Limit::Unproved), |conclusion| conclusion.finding) {
            Finding::Holds => {}
            Finding::Inconclusive(limit) => trial = Trial::Stopped(limit),
            Finding::Violated(counterexample) => {
                let rulings = family.relied_on(&counterexample, candidate);
                return Ok(Trial::Refuted(Some(Box::new(Refutation { rulings, counterexample: *counterexample }))));
            }
        }
    }
    Ok(trial)
}

/// How a search of a class ended, unless by a limit.
enum ClassEnd {
    Found(Rulings),
    /// The refutations rule out every algorithm, perhaps only with their colours renamed in every way.
    Exhausted {
        renames_colors: bool,
    },
}

/// Lets the SAT solver propose algorithms, and adds to `refutations` what it learns on the way.
fn search_by_solver(
    family: Family<'_>,
    refutations: &mut Vec<Refutation>,
    candidates: &mut u64,
    budget: &Budget,
) -> Result<ClassEnd, Halt> {
    let quiet = budget.without_progress();
    let (mut solver, mut examiner) = (Solver::new(family, budget), Examiner::new(family, &quiet));
    while let Some(candidate) = solver.propose().map_err(Halt::Limit)? {
        tables::admit_candidate(*candidates, "candidates", budget)?;
        *candidates += 1;
        match examiner.try_whole(&candidate)? {
            Trial::Passed => return Ok(ClassEnd::Found(candidate)),
            Trial::Stopped(limit) => return Err(Halt::Limit(limit)),
            Trial::Refuted(refutation) => {
                let refutation = refutation.ok_or_else(|| Error::internal("a candidate fails without a trace"))?;
                solver.forbid(&refutation.rulings);
                refutations.push(*refutation);
            }
        }
    }
    Ok(ClassEnd::Exhausted { renames_colors: false })
}

/// Fills in the outcome, and the count if it is wanted.
fn search(family: Family<'_>, wanted: Wanted, synthesis: &mut Synthesis, budget: &Budget) -> Result<(), Halt> {
    let mut refutations = Vec::new();
    let search =
        if family.is_filled_in_order() && !budget.options.no_reduction { tables::search } else { search_by_solver };
    // Each stage is enforced alone, so that nothing is filled in from one that a limit cut short.
    let in_force = budget.for_last_look();
    let tally = match in_force.enforce(|| search(family, &mut refutations, &mut synthesis.candidates, budget))? {
        ClassEnd::Found(rulings) => {
            synthesis.algorithm = Some(family.problem.about(family.subject(&rulings)?));
            synthesis.outcome = Outcome::Found;
            (wanted > Wanted::Outcome)
                .then(|| in_force.enforce(|| tables::count(family, &refutations, wanted == Wanted::List, budget)))
                .transpose()?
        }
        ClassEnd::Exhausted { renames_colors } => {
            synthesis.certificate =
                Some(in_force.enforce(|| Certificate::smallest(family, refutations, renames_colors, budget))?);
            synthesis.outcome = Outcome::Impossible;
            (wanted > Wanted::Outcome)
                .then(|| Tally { listed: (wanted == Wanted::List).then(Vec::new), ..Tally::default() })
        }
    };
    synthesis.count = tally.as_ref().filter(|tally| tally.undecided == 0).map(|tally| tally.working);
    synthesis.limit = tally.as_ref().filter(|tally| tally.undecided > 0).map(|_| Limit::Unproved);
    synthesis.tally = tally;
    Ok(())
}
