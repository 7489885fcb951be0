//! `check --certificate`.

use std::path::Path;

use super::arguments::CheckArguments;
use super::outputs::{mention_of_older, note_unwritten, save};
use super::terminal::note;
use crate::budget::{Budget, Method};
use crate::check::{Proofs, Status, check_configurations, needs_configurations};
use crate::error::{Error, Place, Result};
use crate::evidence::holds::check_starts;
use crate::files;
use crate::model::Property;
use crate::problem::Problem;
use crate::text::counted;

/// Refuses, before the search, a certificate that could not be made or saved.
pub(super) fn prepare_certificate(
    path: &Path,
    problem: &Problem,
    arguments: &CheckArguments,
    inputs: &[&Path],
) -> Result<()> {
    if files::extension(path) != "json" || arguments.trace.iter().any(|trace| files::is_same_file(trace, path)) {
        let error = Error::new("the certificate needs a JSON file of its own");
        return Err(error.at(&Place::file(path)).fix("name it like proof.json"));
    }
    check_size(problem, arguments).map_err(|error| error.at(&Place::Named("--certificate".into())))?;
    files::ensure_writable(path, inputs)
}

fn check_size(problem: &Problem, arguments: &CheckArguments) -> Result<()> {
    let on_grid = problem.properties.iter().filter(|_| arguments.method != Some(Method::Proof));
    let timed = (arguments.worst_steps || arguments.worst_epochs).then_some(Property::CONVERGENCE);
    let claims: Vec<&Property> = on_grid.chain(&timed).collect();
    if claims.iter().any(|property| needs_configurations(&problem.model, property)) {
        check_configurations(&problem.model)
    } else if claims.is_empty() {
        Ok(())
    } else {
        check_starts(&problem.model)
    }
}

/// A verdict stands without its certificate, but the run is then no success.
pub(super) fn save_certificate(path: &Path, proofs: &Proofs, budget: &Budget) -> Result<Status> {
    proofs.left_out().iter().for_each(|error| error.to_string().lines().for_each(note));
    if proofs.proved().is_empty() {
        note(&format!("there is no proof to save, so {} was not written{}", path.display(), mention_of_older(path)));
    } else {
        match proofs.to_json_within(budget) {
            Ok(text) => save(path, &text, &format!("a certificate with {}", counted(proofs.proved().len(), "proof")))?,
            Err(error) => {
                note_unwritten(path, &error);
                return Ok(Status::Inconclusive);
            }
        }
    }
    Ok(Status::of(proofs.left_out().is_empty(), true))
}
