//! Sets of rules that no working table has, under any renaming of the colours that keeps the problem.

use super::partial::{Partial, Tables};
use crate::algorithms::{Rendezvous, Rule};
use crate::budget::{Budget, Halt, Work, charge_or_unwind};
use crate::model::{Color, MAX_COLORS};

/// Rules, each after its position.
pub type RuleSet = Vec<(usize, Rule)>;

/// A position, in a set's own names for the colours.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    together: bool,
    colors: [Color; 2],
}

/// A node of a prefix tree, so that sets which begin alike are matched together.
#[derive(Clone, Default)]
struct Node {
    /// The sets that end here.
    sets: Vec<usize>,
    children: Vec<(Place, Vec<(Rule, usize)>)>,
}

/// The colours that the first few names stand for.
#[derive(Clone, Copy)]
struct Names {
    colors: [Color; MAX_COLORS],
    count: u8,
}

impl Names {
    /// The name of a colour. If it has none, it gets the next.
    fn name(&mut self, color: Color) -> Color {
        let known = self.name_if_known(color);
        self.colors[usize::from(known.map_or(self.count, |name| name.0))] = color;
        self.count += u8::from(known.is_none());
        known.unwrap_or(Color(self.count - 1))
    }

    fn name_if_known(&self, color: Color) -> Option<Color> {
        (0..self.count).find(|&name| self.colors[usize::from(name)] == color).map(Color)
    }
}

#[derive(Clone)]
pub struct Refuted<'a> {
    tables: &'a Tables,
    nodes: Vec<Node>,
    /// `None` for a set that has been spared.
    sets: Vec<Option<RuleSet>>,
}

impl<'a> Refuted<'a> {
    pub fn of(tables: &'a Tables, sets: impl IntoIterator<Item = RuleSet>) -> Self {
        let mut refuted = Self { tables, nodes: vec![Node::default()], sets: Vec::new() };
        sets.into_iter().for_each(|set| refuted.add(set));
        refuted
    }

    /// Without symmetry, each colour is its own name from the beginning.
    fn first_names(&self) -> Names {
        let count = if self.tables.is_symmetric { 0 } else { self.tables.sensing.colors };
        Names { colors: std::array::from_fn(|color| Color(color as u8)), count }
    }

    pub fn add(&mut self, set: RuleSet) {
        let (sensing, mut names, mut left, mut node) = (self.tables.sensing, self.first_names(), set.clone(), 0);
        // A position whose colours are known needs no guess when the set is matched.
        let urgency = |position: usize, names: &Names| {
            let known = Rendezvous::colors_at(sensing, position).map(|color| names.name_if_known(color));
            (known.iter().filter(|name| name.is_none()).count(), known, position)
        };
        while let Some(next) = (0..left.len()).min_by_key(|&index| urgency(left[index].0, &names)) {
            let (position, rule) = left.swap_remove(next);
            let colors = Rendezvous::colors_at(sensing, position).map(|color| names.name(color));
            let place = Place { together: position >= Rendezvous::size(sensing), colors };
            node = self.child(node, place, rule.recolored(names.name(rule.color)));
        }
        self.nodes[node].sets.push(self.sets.len());
        self.sets.push(Some(set));
    }

    fn child(&mut self, node: usize, place: Place, rule: Rule) -> usize {
        let (fresh, children) = (self.nodes.len(), &mut self.nodes[node].children);
        let index = children.iter().position(|(known, _)| *known == place).unwrap_or_else(|| {
            children.push((place, Vec::new()));
            children.len() - 1
        });
        if let Some(&(_, child)) = children[index].1.iter().find(|(known, _)| *known == rule) {
            return child;
        }
        children[index].1.push((rule, fresh));
        self.nodes.push(Node::default());
        fresh
    }

    /// Whether the rules that the table has so far include one of the sets.
    pub fn includes(&self, partial: &Partial) -> bool {
        self.matches(0, self.first_names(), &partial.entries)
    }

    fn matches(&self, node: usize, names: Names, entries: &[Option<Rule>]) -> bool {
        let Node { sets, children } = &self.nodes[node];
        charge_or_unwind(Work::items(1 + children.len()));
        sets.iter().any(|&set| self.sets[set].is_some())
            || children.iter().any(|(place, rules)| self.matches_at(*place, rules, names, entries))
    }

    fn matches_at(&self, place: Place, rules: &[(Rule, usize)], mut names: Names, entries: &[Option<Rule>]) -> bool {
        let sensing = self.tables.sensing;
        if place.colors.iter().any(|name| name.0 >= names.count) {
            return (0..sensing.colors).map(Color).filter(|&color| names.name_if_known(color).is_none()).any(|color| {
                let mut guessed = names;
                guessed.name(color);
                self.matches_at(place, rules, guessed, entries)
            });
        }
        let [own, other] = place.colors.map(|name| names.colors[usize::from(name.0)]);
        let Some(rule) = entries[Rendezvous::position(sensing, entries.len(), own, other, place.together)] else {
            return false;
        };
        let rule = rule.recolored(names.name(rule.color));
        rules.iter().any(|&(known, child)| known == rule && self.matches(child, names, entries))
    }

    /// Whether every table that has these rules includes one of the sets.
    pub fn covers(&self, rules: &[(usize, Rule)], budget: &Budget) -> Result<bool, Halt> {
        let mut open = vec![self.tables.with(rules)];
        while let Some(partial) = open.pop() {
            budget.check_time()?;
            if !self.includes(&partial) {
                let families = self.tables.split(&partial);
                if families.is_empty() {
                    return Ok(false);
                }
                open.extend(families.into_iter().rev());
            }
        }
        Ok(true)
    }

    /// The indices of some sets that rule out as much, of which none can be spared. If time runs out, it returns
    /// what it has got down to.
    pub fn needed(mut self, budget: &Budget) -> Vec<usize> {
        let mut longest_first: Vec<usize> = (0..self.sets.len()).collect();
        longest_first.sort_by_key(|&index| std::cmp::Reverse(self.sets[index].as_ref().map(Vec::len)));
        for index in longest_first {
            let set = self.sets[index].take();
            self.sets[index] = set.filter(|set| !budget.enforce(|| self.covers(set, budget)).unwrap_or(false));
        }
        (0..self.sets.len()).filter(|&index| self.sets[index].is_some()).collect()
    }
}
