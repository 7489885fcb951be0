//! Finds a table of rules that no case has yet defeated.

use super::game::Game;
use super::rules::{Motions, RuleSet, Tables};
use crate::budget::{Budget, Halt};
use crate::evidence::game::Motion;

/// A table that is in none of `cases`, as a set of one.
pub(super) fn uncovered(game: &Game<'_>, cases: &[&Tables], budget: &Budget) -> Result<Option<Tables>, Halt> {
    let mut chosen = vec![None; game.views.len()];
    let is_found = escape(game, cases, &mut chosen, budget)?;
    let rule = |(view, rule): (usize, Option<Motions>)| RuleSet::only(rule.unwrap_or(likeliest(game, view)));
    Ok(is_found.then(|| chosen.into_iter().enumerate().map(rule).collect()))
}

/// Robots join a tower that is no lower than theirs. Survivors near this table make the best hints.
fn likeliest(game: &Game<'_>, view: usize) -> Motions {
    let counts = game.views[view];
    Motions::default().with(if counts.own <= counts.other { Motion::Other } else { Motion::Stay })
}

/// Extends `chosen` so that it leaves all of `cases`, each of which has the rules chosen so far.
fn escape(game: &Game<'_>, cases: &[&Tables], chosen: &mut [Option<Motions>], budget: &Budget) -> Result<bool, Halt> {
    budget.check_time()?;
    let ways_out = |case: &&Tables| -> Vec<usize> {
        (0..chosen.len()).filter(|&view| chosen[view].is_none() && case[view] != game.all_rules()).collect()
    };
    let Some(fewest) = cases.iter().map(ways_out).min_by_key(Vec::len) else { return Ok(true) };
    let Some(&view) = fewest.first() else { return Ok(false) };
    let mut failed: Vec<Vec<&Tables>> = Vec::new();
    for rule in std::iter::once(likeliest(game, view)).chain(game.all_rules().iter()) {
        let remaining: Vec<&Tables> = cases.iter().copied().filter(|case| case[view].contains(rule)).collect();
        if !failed.contains(&remaining) {
            chosen[view] = Some(rule);
            if escape(game, &remaining, chosen, budget)? {
                return Ok(true);
            }
            failed.push(remaining);
        }
    }
    chosen[view] = None;
    Ok(false)
}
