//! Rules for the views of two locations, and sets of them.

use crate::evidence::game::{Motion, Premise};
use crate::keyword::Keyword;

/// A set of motions, as bits. A rule is a non-empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Motions(u8);

impl Motions {
    pub fn with(self, motion: Motion) -> Self {
        Self(self.0 | 1 << motion as u8)
    }

    fn listed(self) -> Vec<Motion> {
        Motion::ALL.iter().copied().filter(|&motion| self.with(motion) == self).collect()
    }
}

/// A set of rules, as bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RuleSet(u8);

impl RuleSet {
    pub const DETERMINISTIC: Self = Self(1 << 1 | 1 << 2 | 1 << 4);
    pub const RANDOMIZED: Self = Self(!1);

    pub fn only(rule: Motions) -> Self {
        Self(1 << rule.0)
    }

    pub fn with(self, rule: Motions) -> Self {
        Self(self.0 | 1 << rule.0)
    }

    pub fn contains(self, rule: Motions) -> bool {
        self.with(rule) == self
    }

    /// The simplest first.
    pub fn iter(self) -> impl Iterator<Item = Motions> {
        [1, 2, 4, 3, 5, 6, 7].into_iter().map(Motions).filter(move |&rule| self.contains(rule))
    }
}

/// The counts that a robot sees at its own location and at the only other one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Counts {
    pub own: usize,
    pub other: usize,
}

impl Counts {
    pub fn premise(self, rules: RuleSet) -> Premise {
        Premise { own: self.own, other: self.other, rules: rules.iter().map(Motions::listed).collect() }
    }
}

/// A set of rules for each view. It stands for every table that takes one rule from each.
pub(super) type Tables = Vec<RuleSet>;

/// A set of pairs of rules, one for each of two towers, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RulePairs(u64);

impl RulePairs {
    /// Where no rule applies, any one pair will do.
    pub const IRRELEVANT: Self = Self(1 << 63);

    /// The pairs that the tables allow for two towers with these views.
    pub fn allowed(tables: &[RuleSet], [first, second]: [u8; 2]) -> Self {
        let seconds = |rule| if first == second { RuleSet::only(rule) } else { tables[usize::from(second)] };
        Self(tables[usize::from(first)].iter().map(|rule| u64::from(seconds(rule).0) << (8 * rule.0)).sum())
    }

    /// The pairs under which the robots of two towers can make these motions.
    pub fn permitting([first, second]: [Motions; 2]) -> Self {
        /// For each set of motions, a bit for each rule that has them all.
        const RULES_WITH: [u64; 8] = [0xfe, 0xaa, 0xcc, 0x88, 0xf0, 0xa0, 0xc0, 0x80];
        /// The same bits, eight places apart.
        const SPREAD: [u64; 8] = {
            let (mut spread, mut index) = ([0; 8], 0);
            while index < 64 {
                spread[index / 8] |= (RULES_WITH[index / 8] >> (index % 8) & 1) << (8 * (index % 8));
                index += 1;
            }
            spread
        };
        Self(SPREAD[usize::from(first.0)] * RULES_WITH[usize::from(second.0)])
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
