//! Counts the tables of rules that work.
//!
//! Tables are listed in order. Those that share the rules behind a known counterexample are
//! skipped, and of those that differ only in the names of colours, one stands for all.

use rayon::prelude::*;

use super::rulings::{Family, Rulings, Situation};
use super::{Refutation, Trial, try_candidate};
use crate::algorithms::{Rendezvous, Rule};
use crate::error::Result;
use crate::model::{Color, Goal, Starts};
use crate::search::{Budget, Limit};

/// Tables that are checked side by side before their counterexamples are learnt.
const WAVE: usize = 24;
/// With more colours, listing their renamings would cost more than it saves.
const MAX_RENAMED_COLORS: u8 = 4;

/// Each position's rule, by its index among all rules.
type Table = Vec<usize>;

pub(super) fn count(family: Family<'_>, known: &[Refutation], budget: &Budget) -> Result<Result<u64, Limit>> {
    let reduce = !budget.options.no_reduction;
    let (mut tables, renamings) = (Tables::new(family), renamings(family, reduce));
    known.iter().filter(|_| reduce).for_each(|refutation| tables.forbid(refutation));
    let (mut working, mut checked, quiet) = (0, 0, budget.without_progress());
    loop {
        let mut wave = Vec::new();
        while wave.len() < WAVE {
            if let Err(halt) = budget.check_time() {
                return halt.into_limit().map(Err);
            }
            let Some(table) = tables.next() else { break };
            wave.extend(orbit_size(&table, &renamings).map(|size| (table, size)));
        }
        if wave.is_empty() {
            return Ok(Ok(working));
        }
        checked += wave.len();
        if budget.options.max_candidates.is_some_and(|most| checked as u64 > most) {
            return Ok(Err(Limit::Candidates));
        }
        budget.report("tables", checked);
        let rulings = |table: &Table| {
            table.iter().enumerate().map(|(position, &rule)| (Situation::Colors(position), rule)).collect::<Rulings>()
        };
        let trials: Vec<Result<Trial>> =
            wave.par_iter().map(|(table, _)| try_candidate(family, &rulings(table), &quiet)).collect();
        for (trial, (_, size)) in trials.into_iter().zip(wave) {
            match trial? {
                Trial::Passed => working += size,
                Trial::Refuted(refutation) if reduce => tables.forbid(&refutation),
                Trial::Refuted(_) => {}
                Trial::Stopped(limit) => return Ok(Err(limit)),
            }
        }
    }
}

/// What renaming the colours does to positions and to rules.
struct Renaming {
    positions: Vec<usize>,
    rules: Vec<usize>,
}

/// The renamings that keep the problem: all of them, unless its start names colours.
fn renamings(family: Family<'_>, reduce: bool) -> Vec<Renaming> {
    let (sensing, model) = (family.sensing, &family.problem.model);
    let names_colors =
        matches!(model.starts, Starts::Given { colored: true, .. }) || matches!(model.goal, Goal::Own(_));
    let mut permutations: Vec<Vec<Color>> = vec![Vec::new()];
    for color in 0..sensing.colors {
        let first = if reduce && !names_colors && sensing.colors <= MAX_RENAMED_COLORS { 0 } else { color.into() };
        let inserted = |shorter: &[Color], at: usize| [&shorter[..at], &[Color(color)], &shorter[at..]].concat();
        permutations =
            permutations.iter().flat_map(|shorter| (first..=shorter.len()).map(|at| inserted(shorter, at))).collect();
    }
    let renaming = |new: &Vec<Color>| {
        let mut positions = vec![0; Rendezvous::size(sensing)];
        for (own, other) in (0..sensing.colors).flat_map(|own| (0..sensing.colors).map(move |other| (own, other))) {
            positions[Rendezvous::index_of(sensing, Color(own), Color(other))] =
                Rendezvous::index_of(sensing, new[usize::from(own)], new[usize::from(other)]);
        }
        let rules = Rule::all(sensing.colors)
            .map(|rule| rule.recolored(new[usize::from(rule.color.0)]).index(sensing.colors))
            .collect();
        Renaming { positions, rules }
    };
    permutations.iter().map(renaming).collect()
}

/// How many tables this one stands for, if it is the least of its renamings.
fn orbit_size(table: &Table, renamings: &[Renaming]) -> Option<u64> {
    let (mut unchanged, mut image) = (0, table.clone());
    for renaming in renamings {
        table.iter().zip(&renaming.positions).for_each(|(&rule, &position)| image[position] = renaming.rules[rule]);
        if image < *table {
            return None;
        }
        unchanged += u64::from(image == *table);
    }
    Some(renamings.len() as u64 / unchanged)
}

/// The tables that no counterexample rules out, in lexicographic order.
struct Tables {
    next: Option<Table>,
    rules: usize,
    /// For each position and rule, the sets of (position, rule) that end with it and are refuted.
    forbidden: Vec<Vec<Vec<(usize, usize)>>>,
    /// The positions before this one are known to complete no forbidden set.
    cleared: usize,
}

impl Tables {
    fn new(family: Family<'_>) -> Self {
        let (size, rules) = (Rendezvous::size(family.sensing), family.answers(&Situation::Colors(0)));
        Self { next: Some(vec![0; size]), rules, forbidden: vec![Vec::new(); size * rules], cleared: 0 }
    }

    fn forbid(&mut self, refutation: &Refutation) {
        let entry = |ruling: &super::Ruling| {
            if let Situation::Colors(position) = ruling.situation { Some((position, ruling.answer)) } else { None }
        };
        let set: Vec<(usize, usize)> = refutation.rulings.iter().filter_map(entry).collect();
        match set.iter().max() {
            Some(&(last, rule)) => {
                self.forbidden[last * self.rules + rule].push(set);
                self.cleared = self.cleared.min(last);
            }
            None => self.next = None,
        }
    }
}

impl Iterator for Tables {
    type Item = Table;

    fn next(&mut self) -> Option<Table> {
        loop {
            let mut table = self.next.take()?;
            let is_refuted = |&last: &usize| {
                self.forbidden[last * self.rules + table[last]]
                    .iter()
                    .any(|set| set.iter().all(|&(position, rule)| table[position] == rule))
            };
            let refuted_at = (self.cleared..table.len()).find(is_refuted);
            let found = refuted_at.is_none().then(|| table.clone());
            if let Some(position) =
                table[..=refuted_at.unwrap_or(table.len() - 1)].iter().rposition(|&rule| rule + 1 < self.rules)
            {
                table[position] += 1;
                table[position + 1..].fill(0);
                (self.next, self.cleared) = (Some(table), position);
            }
            if found.is_some() {
                return found;
            }
        }
    }
}
