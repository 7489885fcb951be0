//! A proof that no algorithm of a class works: counterexamples, or strategies in the game for every
//! algorithm, that between them rule out all.

use serde::{Deserialize, Serialize};

use super::rulings::{Family, Ruling, Rulings, SavedRuling};
use super::solver::Solver;
use super::tables::{Refuted, rule_set};
use super::{Refutation, every_algorithm};
use crate::budget::{self, Budget, Halt, Work};
use crate::error::{Error, Result};
use crate::evidence::game::{Case, Proof};
use crate::evidence::trace::{Counterexample, Trace, check_picked_points, within};
use crate::problem::Problem;

/// Counterexamples that have been replayed, each under the decisions that it relies on, and that
/// have been shown to leave no algorithm of the class.
///
/// For the classes `deterministic` and `randomized` it has verified strategies of the adversary instead.
#[derive(Clone, Debug)]
pub struct Certificate {
    counterexamples: Vec<Counterexample>,
    pub(crate) proof: Option<Proof>,
    pub(crate) saved: SavedCertificate,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedCertificate {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    counterexamples: Vec<SavedRefutation>,
    /// Whether each counterexample also stands for those that differ from it only in the names of the colours.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub renames_colors: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cases: Vec<Case>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedRefutation {
    property: String,
    decisions: Vec<SavedRuling>,
    trace: Trace,
}

impl Certificate {
    /// The counterexamples. A certificate that is made of strategies has none.
    pub fn counterexamples(&self) -> &[Counterexample] {
        &self.counterexamples
    }

    pub(super) fn of_game(cases: Vec<Case>, proof: Proof) -> Self {
        let saved = SavedCertificate { counterexamples: Vec::new(), renames_colors: false, cases };
        Self { counterexamples: Vec::new(), proof: Some(proof), saved }
    }

    /// How many parts it has, and what one is called.
    pub(crate) fn parts(&self) -> (usize, &'static str) {
        self.proof.as_ref().map_or((self.counterexamples.len(), "counterexample"), |proof| (proof.cases.len(), "case"))
    }

    /// A measure of its size: the moves of its counterexamples, or the adversary's moves in its strategies.
    pub(crate) fn move_count(&self) -> usize {
        let of_strategies = self.saved.cases.iter().map(|case| case.strategy.len());
        self.counterexamples.iter().map(Counterexample::move_count).chain(of_strategies).sum()
    }

    /// The problem about one algorithm that counterexample `index` refutes.
    pub(crate) fn problem_refuted_by(&self, index: usize, problem: &Problem) -> Result<Problem> {
        let family = Family::of(problem)?;
        let rulings = replay(family, &self.saved.counterexamples[index])?.rulings;
        Ok(problem
            .about(family.subject(&rulings.into_iter().map(|ruling| (ruling.situation, ruling.answer)).collect())?))
    }

    /// Keeps only the refutations that are needed, and verifies the result as `replay` would.
    pub(super) fn smallest(
        family: Family<'_>,
        refutations: Vec<Refutation>,
        renames_colors: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let sets: Vec<&[Ruling]> = refutations.iter().map(|refutation| &refutation.rulings[..]).collect();
        let save = |index: usize| {
            let Refutation { rulings, counterexample } = &refutations[index];
            let decisions = rulings.iter().map(|ruling| family.save(ruling)).collect();
            SavedRefutation {
                property: counterexample.property.to_string(),
                decisions,
                trace: counterexample.trace.clone(),
            }
        };
        let needed = if renames_colors {
            let tables = family.tables(budget);
            Refuted::of(&tables, sets.iter().map(|rulings| rule_set(family, rulings))).needed(budget)
        } else {
            Solver::new(family, budget).needed(&sets)
        };
        let counterexamples = needed.into_iter().map(save).collect();
        let (saved, budget) =
            (SavedCertificate { counterexamples, renames_colors, cases: Vec::new() }, budget.for_last_look());
        budget.enforce(|| Self::verify(family.problem, saved, &budget)).map_err(|error| match error.limit() {
            Some(_) => error,
            None => Error::internal(format!("a certificate does not verify: {error}")),
        })
    }

    /// `budget` must be in force.
    pub(crate) fn verify(problem: &Problem, saved: SavedCertificate, budget: &Budget) -> Result<Self> {
        if problem.subject.is_every_algorithm() {
            return every_algorithm::verify(problem, &saved.cases, budget)
                .map(|proof| Self::of_game(saved.cases, proof));
        }
        let family = Family::of(problem)?;
        let (mut sets, mut counterexamples) = (Vec::new(), Vec::new());
        for (index, refutation) in saved.counterexamples.iter().enumerate() {
            let Refutation { rulings, counterexample } = replay(family, refutation)
                .map_err(|error| within(format_args!("counterexample {}", index + 1), error))?;
            sets.push(rulings);
            counterexamples.push(counterexample);
        }
        match cover_class(family, &sets, saved.renames_colors, budget) {
            Err(halt) => Err(halt.into_limit()?.into()),
            Ok(true) => Ok(Self { counterexamples, proof: None, saved }),
            Ok(false) => Err(Error::new(format!(
                "the counterexamples replay, but do not rule out the whole class `{}`",
                problem.subject.name()
            ))
            .fix("a counterexample is missing or altered; save the certificate again from a new run")),
        }
    }
}

/// Whether every algorithm of the class has all the rulings of some set.
fn cover_class(family: Family<'_>, sets: &[Vec<Ruling>], renames_colors: bool, budget: &Budget) -> Result<bool, Halt> {
    // Where a start names colours, these tables rename none.
    if renames_colors && family.is_rendezvous() {
        let tables = family.tables(budget);
        return Refuted::of(&tables, sets.iter().map(|rulings| rule_set(family, rulings))).covers(&[], budget);
    }
    let mut solver = Solver::new(family, budget);
    for rulings in sets {
        budget::charge(Work::items(64 * rulings.len()))?;
        solver.forbid(rulings);
    }
    Ok(solver.propose().map_err(Halt::Limit)?.is_none())
}

fn replay(family: Family<'_>, saved: &SavedRefutation) -> Result<Refutation> {
    let mismatch = |cause: String| Error::new(cause).fix("save the certificate again from a new run");
    let property = family.problem.properties.iter().find(|property| property.name() == saved.property);
    let property = property.ok_or_else(|| mismatch(format!("the problem does not ask for `{}`", saved.property)))?;
    let rulings = saved.decisions.iter().map(|decision| read(family, decision)).collect::<Result<Vec<_>>>()?;
    let algorithm: Rulings = rulings.iter().map(|ruling| (ruling.situation.clone(), ruling.answer)).collect();
    if algorithm.len() < rulings.len() {
        return Err(mismatch("it lists two decisions for one view".into()));
    }
    let counterexample = Counterexample::replay_saved(&family.model(&algorithm)?, property, saved.trace.clone(), None)?;
    let is_listed = |ruling: &Ruling| algorithm.get(&ruling.situation) == Some(&ruling.answer);
    if !family.relied_on(&counterexample, &algorithm).iter().all(is_listed) {
        return Err(mismatch("it relies on a decision that it does not list".into()));
    }
    Ok(Refutation { rulings, counterexample })
}

fn read(family: Family<'_>, decision: &SavedRuling) -> Result<Ruling> {
    budget::charge(Work::units(1024))?;
    if let SavedRuling::Row(row) = decision {
        let points = row.view.iter().map(|seen| &seen.at).chain([&row.go]);
        check_picked_points(points).map_err(|error| within("a decision", error))?;
    }
    family.read(decision)
}
