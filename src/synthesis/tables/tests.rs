//! Families of tables, and sets of rules under renaming, against plain lists.

use proptest::prelude::*;

use super::{Refuted, Tables};
use crate::algorithms::{Rendezvous, Rule};
use crate::budget::{Budget, Options};
use crate::geometry::Agreement;
use crate::model::{Color, Lights, Multiplicity, Sensing};
use crate::testing::seeded;

fn classes() -> impl Strategy<Value = (Sensing, usize, bool)> {
    let sizes =
        vec![(Lights::Full, 2, 4), (Lights::External, 3, 3), (Lights::Internal, 2, 4), (Lights::External, 1, 2)];
    (prop::sample::select(sizes), any::<bool>()).prop_map(|((lights, colors, length), is_symmetric)| {
        (Sensing { multiplicity: Multiplicity::None, lights, colors, agreement: Agreement::None }, length, is_symmetric)
    })
}

fn every_table(sensing: Sensing, length: usize) -> Vec<Vec<Rule>> {
    (0..length).fold(vec![Vec::new()], |tables, position| {
        let longer =
            |table: Vec<Rule>| Rendezvous::rules_at(sensing, position).map(move |rule| [&table[..], &[rule]].concat());
        tables.into_iter().flat_map(longer).collect()
    })
}

fn renamings(colors: u8) -> Vec<[u8; 3]> {
    let all = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    all[..(1..=usize::from(colors)).product()].to_vec()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn families_stand_for_each_table_once((sensing, length, is_symmetric) in classes(), splits in prop::collection::vec(any::<prop::sample::Index>(), 0..40)) {
        let tables = Tables::new(sensing, length, is_symmetric);
        let mut families = vec![tables.with(&[])];
        for index in splits {
            let index = index.index(families.len());
            let parts = tables.split(&families[index]);
            if !parts.is_empty() {
                families.splice(index..=index, parts);
            }
        }
        let mut members = Vec::new();
        for family in &families {
            prop_assert_eq!(tables.size_of(family), Some(tables.members(family).len() as u64));
            members.extend(tables.members(family));
        }
        members.sort();
        prop_assert_eq!(members, every_table(sensing, length));
    }

    #[test]
    fn sets_rule_out_their_renamings(
        (sensing, length, is_symmetric) in classes(),
        picks in prop::collection::vec(prop::collection::btree_map(0..4usize, 0..9usize, 1..4), 1..30),
    ) {
        let rule_at = |(&position, &pick): (&usize, &usize)| Some((position, Rendezvous::rules_at(sensing, position).collect::<Vec<_>>().into_iter().cycle().nth(pick)?));
        let sets: Vec<Vec<(usize, Rule)>> = picks.iter().map(|set| set.range(..length).filter_map(rule_at).collect()).collect();
        let includes = |table: &[Rule], set: &[(usize, Rule)]| {
            renamings(if is_symmetric { sensing.colors } else { 1 }).iter().any(|new| {
                let renamed = |color: Color| Color(new[usize::from(color.0)]);
                set.iter().all(|&(position, rule)| {
                    let ([own, other], together) = (Rendezvous::colors_at(sensing, position).map(renamed), position >= Rendezvous::size(sensing));
                    table[Rendezvous::position(sensing, length, own, other, together)] == rule.recolored(renamed(rule.color))
                })
            })
        };
        let (tables, budget) = (Tables::new(sensing, length, is_symmetric), Budget::new(&Options::default()));
        let refuted = Refuted::of(&tables, sets.clone());
        let (needed, mut covers_all) = (refuted.clone().needed(&budget), true);
        for table in every_table(sensing, length) {
            let expected = sets.iter().any(|set| includes(&table, set));
            prop_assert_eq!(refuted.includes(&tables.with(&table.iter().copied().enumerate().collect::<Vec<_>>())), expected);
            prop_assert_eq!(needed.iter().any(|&index| includes(&table, &sets[index])), expected);
            covers_all &= expected;
        }
        prop_assert_eq!(refuted.covers(&[], &budget).ok(), Some(covers_all));
    }
}
