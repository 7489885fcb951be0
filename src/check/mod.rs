//! Checks every property of a problem.

mod certificate;
mod certificate_size;
mod failure;
mod look;
mod report;

pub use certificate::Proofs;
pub(crate) use certificate::verify;
pub(crate) use certificate_size::{check_configurations, needs_configurations};
pub(crate) use failure::way_to_failure;
pub(crate) use look::off_the_grid;
pub use report::{PropertyResult, Report, Status};

use crate::budget::{Budget, Method, Options, in_pool, lifted};
use crate::error::Result;
use crate::methods::{self, Approach, Portfolio};
use crate::model::{Measure, Model};
use crate::problem::Problem;

/// The work that each property gets before any gets more, so that a search that never ends does
/// not hide another's short counterexample.
const FIRST_ROUND: u64 = 1 << 18;

/// Told of each result as soon as it is known.
type Show<'a> = &'a (dyn Fn(&PropertyResult) -> Result<()> + Sync);

/// Decides every property of the problem.
///
/// Reaching a limit is not an error: it gives [`Verdict::Inconclusive`](crate::Verdict::Inconclusive). Errors come
/// from an algorithm that fails, or from a problem that is about a class.
pub fn check(problem: &Problem, options: &Options) -> Result<Report> {
    check_with(problem, &Budget::new(options), &|_| Ok(()))
}

/// As [`check`], and shows each result as soon as it is known.
pub(crate) fn check_with(problem: &Problem, budget: &Budget, show: Show<'_>) -> Result<Report> {
    let options = &budget.options;
    let problem = &problem.afresh().of_one_algorithm()?.for_method(options.method);
    let wanted = problem.measures(options.worst_steps, options.worst_epochs)?;
    let looks = options.looks_at_plane && problem.has_default_grid;
    let awaits_look = |result: &PropertyResult| looks && look::is_due(problem, result);
    let finish = |result: &mut PropertyResult| {
        if awaits_look(result) {
            look::follow_up(problem, result, budget)?;
        }
        show(result)
    };
    // Under a timeout the looks come last, so that they never use up the time of a verdict.
    let is_put_off = |result: &PropertyResult| options.timeout.is_some() && awaits_look(result);

    on_threads(options, || {
        let mut results =
            decide_all(problem, budget, |result| if is_put_off(result) { Ok(()) } else { finish(result) })?;
        let worst = |measure| {
            wanted.contains(&measure).then(|| methods::worst_case(&problem.model, measure, budget)).transpose()
        };
        let (worst_steps, worst_epochs) = (worst(Measure::Steps)?, worst(Measure::Epochs)?);
        results.iter_mut().filter(|result| is_put_off(result)).try_for_each(finish)?;
        let observations = problem.subject.observations();
        Ok(Report {
            problem: problem.clone(),
            results,
            worst_steps,
            worst_epochs,
            depended_on_frame: observations.depended_on_frame,
            advice: observations.advice,
            unreached: observations.unreached,
            unreached_branches: observations.unreached_branches,
            unheld: observations.unheld,
            caveats: observations.caveats,
        })
    })
}

/// Gives the properties their turns, and hands each result to `on_result` as soon as it is known.
fn decide_all(
    problem: &Problem,
    budget: &Budget,
    on_result: impl Fn(&mut PropertyResult) -> Result<()>,
) -> Result<Vec<PropertyResult>> {
    let approach = Approach { method: budget.options.method, is_brief: false };
    // A proof for the plane covers every grid.
    let model: &Model =
        if approach.method == Some(Method::Proof) { &problem.model.in_the_plane() } else { &problem.model };
    let mut portfolios: Vec<Portfolio> =
        problem.properties.iter().map(|property| Portfolio::new(model, property, approach, budget)).collect();
    let mut results: Vec<Option<PropertyResult>> = vec![None; portfolios.len()];
    // In the plane a search may go on until the timeout, and holds little memory, so rounds keep doubling.
    let doublings = if model.in_plane { 40 } else { 1 };
    for work in (0..doublings).map(|round| FIRST_ROUND << round).chain([u64::MAX]) {
        for ((portfolio, result), property) in portfolios.iter_mut().zip(&mut results).zip(&problem.properties) {
            if result.is_none()
                && let Some(conclusion) = portfolio.run_for(work, budget)?
            {
                on_result(result.insert(PropertyResult::new(problem, model, property, approach, conclusion)))?;
            }
        }
    }
    Ok(results.into_iter().flatten().collect())
}

/// Runs `work` in a pool of the options' threads, or in the current one if they name no number.
pub(crate) fn on_threads<T: Send>(options: &Options, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    // A thread that waits may pick up this work in the middle of another problem's.
    let work = || lifted(work);
    match options.threads {
        Some(threads) => in_pool(threads, work),
        None => work(),
    }
}
