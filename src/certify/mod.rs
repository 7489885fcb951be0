//! Makes the certificate of a `holds` or of an upper bound.
//!
//! It takes no states from the search that gave the verdict. It explores again, by the checker's own steps, so a
//! certificate is also a second opinion. Nothing here has to be trusted.

pub(crate) mod distances;
mod exploration;
mod ranks;
mod values;

use crate::budget::{Budget, Halt};
use crate::error::{Error, Result};
use crate::evidence::holds::{Basis, Claim, Entry, Extent, Heading, Layout, ProofKind, SavedProof, System};
use crate::model::Model;
use exploration::Exploration;

/// The ways to take configurations as small, from the one that leaves the fewest states.
const SMALL_DOUBLINGS: [Option<u8>; 3] = [Some(0), Some(2), None];

/// An error has a limit, or else says that the claim is false by the checker's steps.
pub(crate) fn certify(model: &Model, claim: &Claim, basis: Basis, budget: &Budget) -> Result<SavedProof> {
    let has_scale = basis.method == ProofKind::Configurations && (model.scale().is_some() || !model.ignores_scale());
    for small_doublings in SMALL_DOUBLINGS.into_iter().filter(|doublings| has_scale || doublings.is_none()) {
        let system = System::new(model, claim.clone(), Basis { small_doublings, ..basis })?;
        match budget.enforce(|| write_out(system, budget)) {
            Ok(proof) => return Ok(proof),
            Err(Halt::Outgrown) => {}
            Err(Halt::Limit(limit)) => return Err(limit.into()),
            Err(Halt::Failed(error)) => return Err(error),
        }
    }
    Err(Error::new("configurations that are not small have outgrown their size"))
}

fn write_out(system: System, budget: &Budget) -> Result<SavedProof, Halt> {
    if system.basis.method == ProofKind::TowerDistances {
        return distances::certify(system, budget);
    }
    let explored = Exploration::of(&system, budget)?;
    let (mut entries, mut unit) = (budget.filled(explored.states.len(), Entry::default)?, None);
    match &system.claim {
        Claim::Holds(property) if property.is_liveness() => ranks::enter_ranks(&explored, &mut entries, budget)?,
        Claim::Holds(_) => {}
        Claim::UpperBound(_) => unit = Some(values::enter_values(&explored, &mut entries, budget)?),
    }
    let Exploration { layouts, states, .. } = explored;
    for (entry, mut state) in entries.iter_mut().zip(states) {
        state.layout = layouts.get_index_of(&state.layout).unwrap_or_default() as u32;
        entry.state = state;
    }
    Ok(saved(&system, unit, layouts.into_iter().map(|number| system.layout(number)).collect(), entries))
}

fn saved(system: &System, unit: Option<u64>, layouts: Vec<Layout>, states: Vec<Entry>) -> SavedProof {
    let scope = if system.model.in_plane { Extent::Plane } else { Extent::Grid };
    let claim = match &system.claim {
        Claim::Holds(property) => Heading::Holds { property: property.name().into(), scope },
        Claim::UpperBound(measure) => Heading::UpperBound { worst: *measure },
    };
    SavedProof { claim, basis: system.basis, unit, layouts, states }
}
