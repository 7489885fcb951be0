//! The certificate of everything in a report that holds.

use super::{PropertyResult, Report, check_configurations, on_threads};
use crate::budget::{Budget, Limit, Options};
use crate::certify::certify;
use crate::error::{Error, Result};
use crate::evidence::holds::{Basis, Claim, ProofKind, Proved, SavedProof};
use crate::methods::Scope;
use crate::problem::{Problem, Verdict};
use crate::search::Steps;

/// The evidence for each `holds` of a report, and for an upper bound on each finite worst case.
///
/// The checker has accepted all that is in it.
#[derive(Clone, Debug)]
pub struct Proofs {
    pub(crate) problem: Problem,
    pub(crate) saved: Vec<SavedProof>,
    proved: Vec<Proved>,
    left_out: Vec<Error>,
}

impl Proofs {
    /// What it proves.
    pub fn proved(&self) -> &[Proved] {
        &self.proved
    }

    /// For each result that a [`limit`](Error::limit) kept out, an error that names it.
    pub fn left_out(&self) -> &[Error] {
        &self.left_out
    }

    pub(crate) fn of(problem: &Problem) -> Self {
        Self { problem: problem.clone(), saved: Vec::new(), proved: Vec::new(), left_out: Vec::new() }
    }

    pub(crate) fn add_result(&mut self, result: &PropertyResult, budget: &Budget) -> Result<()> {
        if result.verdict != Verdict::Holds {
            return Ok(());
        }
        let problem = result.problem(&self.problem).into_owned();
        self.add(&problem, &Claim::Holds(result.property.clone()), result.effort.scope, budget)
    }

    fn add(&mut self, problem: &Problem, claim: &Claim, scope: Scope, budget: &Budget) -> Result<()> {
        let basis = basis_of(scope);
        let fits =
            if basis.method == ProofKind::Configurations { check_configurations(&problem.model) } else { Ok(()) };
        let made = fits
            .map_err(|error| error.with_limit(Some(Limit::States)))
            .and_then(|()| certify(&problem.afresh().model, claim, basis, budget));
        let verified = made.and_then(|saved| Ok((verify_afresh(&self.problem, &saved, budget)?, saved)));
        let what = match claim {
            Claim::Holds(property) if problem.model.in_plane => format!("{property} in the plane"),
            Claim::Holds(property) => property.to_string(),
            Claim::UpperBound(measure) => format!("the worst {measure}"),
        };
        match verified {
            Ok((proved, saved)) => {
                self.proved.push(proved);
                self.saved.push(saved);
            }
            Err(error) if error.limit().is_some() => {
                let error = error.prefixed(format!("no certificate for {what}"));
                let is_late = error.limit() == Some(Limit::Time);
                self.left_out.push(if is_late {
                    error.fix("raise --timeout, or check this property alone")
                } else {
                    error
                });
            }
            Err(error) => {
                let error = Error::internal(format!("the checker does not confirm {what}: {}", error.cause()));
                return Err(error.note("the search and the checker disagree, so do not rely on that result"));
            }
        }
        Ok(())
    }
}

/// Checks one proof of a certificate. What a script reads on a grid is left in the problem's observations.
pub(crate) fn verify(problem: &Problem, saved: &SavedProof, budget: &Budget) -> Result<Proved> {
    if saved.claim.is_for_the_plane() {
        return verify_afresh(problem, saved, budget);
    }
    Proved::verify(&problem.model, |name| problem.property_named(name), saved, budget)
}

/// The same with an algorithm that has not been run, so that the checker sees only what it makes it do.
fn verify_afresh(problem: &Problem, saved: &SavedProof, budget: &Budget) -> Result<Proved> {
    let problem = problem.afresh();
    Proved::verify(&problem.model, |name| problem.property_named(name), saved, budget)
}

/// What the states of the deciding search stood for.
fn basis_of(scope: Scope) -> Basis {
    let method = match scope {
        Scope::FromGoal => ProofKind::GatheredRobotsStay,
        Scope::Towers | Scope::TowersUnbounded => ProofKind::TowerPatterns,
        Scope::Distances | Scope::DistancesUnbounded => ProofKind::TowerDistances,
        Scope::PairAbstraction => ProofKind::Pair,
        _ => ProofKind::Configurations,
    };
    Basis {
        method,
        without_counters: matches!(scope, Scope::Unbounded | Scope::TowersUnbounded | Scope::DistancesUnbounded),
        small_doublings: None,
    }
}

impl Report {
    /// Makes and verifies a certificate for each `holds`, those of a look at the plane included, and for an upper
    /// bound on each finite worst case. The options give the threads and the limits.
    ///
    /// It fails only if the checker disagrees with the search, which is a bug.
    ///
    /// ```
    /// use gathercheck::{Evidence, Options, Problem, check, replay};
    ///
    /// let problem = Problem::from_toml("algorithm = 'nearest'\nrobots = 2\nscheduler = 'round-robin'\ngrid = 'plane'")?;
    /// let proofs = check(&problem, &Options::default())?.certify(&Options::default())?;
    /// let Evidence::Proofs(proved) = replay(&proofs.to_json())?.evidence else { panic!("it has proofs") };
    /// assert!(proved.len() == 2 && proved[0].is_for_the_plane());
    /// # Ok::<(), gathercheck::Error>(())
    /// ```
    pub fn certify(&self, options: &Options) -> Result<Proofs> {
        self.certify_within(&Budget::new(options))
    }

    pub(crate) fn certify_within(&self, budget: &Budget) -> Result<Proofs> {
        on_threads(&budget.options, || {
            let mut proofs = Proofs::of(&self.problem);
            for result in &self.results {
                proofs.add_result(result, budget)?;
                result.plane.iter().try_for_each(|look| proofs.add_result(look, budget))?;
            }
            for (measure, worst) in self.worst_cases().filter(|(_, worst)| matches!(worst.steps, Steps::Finite { .. }))
            {
                proofs.add(&self.problem, &Claim::UpperBound(measure), worst.effort.scope, budget)?;
            }
            Ok(proofs)
        })
    }
}
