//! What was tried, and the sentences that say so.

use std::collections::{BTreeMap, BTreeSet};

use super::adversary::Adversary;
use super::grids::Patch;
use super::shapes::Family;
use super::starts::Start;
use crate::geometry::Lattice;
use crate::model::{Model, Starts};
use crate::text::{counted, grouped, joined};

/// Descriptions, in their order.
type Kinds = BTreeSet<(u8, &'static str)>;

#[derive(Clone, Default)]
pub struct Ledger {
    pub work: u64,
    pub states: u64,
    pub transitions: u64,
    pub searches: u64,
    pub complete_searches: u64,
    pub walks: u64,
    starts: BTreeMap<Option<Family>, u64>,
    starts_with_towers: u64,
    cuts: Kinds,
    pauses: Kinds,
    jumps: Kinds,
    /// The largest grid of each lattice that was searched to the end, and the largest that was searched in part.
    patches: Vec<(Patch, bool)>,
}

impl Ledger {
    pub fn note_start(&mut self, start: &Start) {
        *self.starts.entry(start.family).or_default() += 1;
        self.starts_with_towers += u64::from(start.robots.towers().valence() < start.robots.len());
    }

    pub fn note_adversary(&mut self, adversary: &Adversary) {
        self.cuts.extend(adversary.cuts.iter().map(|stops| stops.description()));
        self.pauses.extend(adversary.pauses.iter().map(|stops| stops.description()));
        self.jumps.extend(adversary.jumps.iter().map(|jumps| jumps.description()));
    }

    pub fn note_patch(&mut self, patch: Patch, is_complete: bool) {
        self.patches.retain(|(old, was_complete)| old.lattice != patch.lattice || (*was_complete && !is_complete));
        self.patches.push((patch, is_complete));
    }

    pub fn add(&mut self, other: &Self) {
        self.work += other.work;
        self.states += other.states;
        self.transitions += other.transitions;
        self.searches += other.searches;
        self.complete_searches += other.complete_searches;
        self.walks += other.walks;
        other.starts.iter().for_each(|(&family, count)| *self.starts.entry(family).or_default() += count);
        self.starts_with_towers += other.starts_with_towers;
        self.cuts.extend(&other.cuts);
        self.pauses.extend(&other.pauses);
        self.jumps.extend(&other.jumps);
        self.patches.extend(&other.patches);
    }

    pub fn starts(&self) -> u64 {
        self.starts.values().sum()
    }

    pub fn account(&self, model: &Model) -> Vec<String> {
        let families = self.starts.iter().filter_map(|(family, &count)| Some((family.as_ref()?.description(), count)));
        let families = joined(families.map(|(family, count)| format!("{} {family}", grouped(count))), ", ");
        let mut sentences = vec![match (&model.starts, self.starts()) {
            (_, 0) => return vec!["No start was tried.".into()],
            (Starts::Given { .. }, 1) => "Tried the given start.".into(),
            (Starts::Given { .. }, count) => {
                format!("Tried the given start with {count} choices of roles and colours.")
            }
            (Starts::Class(_), count) => {
                let towers = grouped(self.starts_with_towers);
                format!("Took a first look at {}, {towers} with towers: {families}.", counted(count, "start"))
            }
        }];
        let searches =
            if self.searches == 1 { "1 search".into() } else { format!("{} searches", grouped(self.searches)) };
        let walks = if self.walks > 0 {
            format!(", or in {}", counted(self.walks, "sampled execution"))
        } else {
            String::new()
        };
        sentences
            .push(format!("No violation in {searches} ({} run to the end){walks}.", grouped(self.complete_searches)));
        let freedoms = [
            ("Moves could be cut", &self.cuts),
            ("Robots could be seen", &self.pauses),
            ("Byzantine robots could go", &self.jumps),
        ];
        for (deed, kinds) in freedoms.into_iter().filter(|(_, kinds)| !kinds.is_empty()) {
            sentences.push(format!("{deed} {}.", joined(kinds.iter().map(|(_, kind)| kind), ", ")));
        }
        let mut patches = self.patches.clone();
        patches.sort_by_key(|&(patch, is_complete)| (!is_complete, patch.lattice != Lattice::Square));
        let grid = |(Patch { lattice, side, subdivision }, is_complete): (Patch, bool)| {
            let lattice = if lattice == Lattice::Square { "square" } else { "triangular" };
            let subdivided = if subdivision > 1 { format!(" with subdivision {subdivision}") } else { String::new() };
            format!("{} of the {lattice} {side}x{side}{subdivided}", if is_complete { "all" } else { "part" })
        };
        if !patches.is_empty() {
            sentences.push(format!("Grids searched: {}.", joined(patches.into_iter().map(grid), ", ")));
        }
        sentences
    }
}
