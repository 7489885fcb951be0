//! The canonical form of robots in towers, and its key.

use std::cmp::Reverse;

use super::pattern::TowerPattern;
use crate::geometry::Order;
use crate::model::{MAX_ROBOTS, Model, RobotSet, Starts};
use crate::search::space::packing::{State, Tags};
use crate::search::space::tags::TagLayout;

/// Robots in any order, each with a number for its tower.
#[derive(Clone, Copy)]
pub struct Crowd {
    pub towers: [u8; MAX_ROBOTS],
    pub labels: [u8; MAX_ROBOTS],
    pub tags: Tags,
}

/// A key is a packed [`State`] with the towers' bases for its shape, and then the labels if they can differ.
pub struct KeyLayout {
    pub tags: TagLayout,
    label_words: usize,
}

impl KeyLayout {
    pub fn new(model: &Model) -> Self {
        let has_labels = model.has_lights() || model.byzantine > 0 || matches!(model.starts, Starts::Given { .. });
        Self { tags: TagLayout::new(model, false), label_words: if has_labels { model.robots.div_ceil(8) } else { 0 } }
    }

    pub fn words(&self) -> usize {
        self.tags.key_words() + self.label_words
    }

    pub fn unpack(&self, key: &[u64]) -> (TowerPattern, Tags) {
        let (state, words) = key.split_at(self.tags.key_words());
        let (State { shape, tags }, mut labels) = (self.tags.unpack(state), [0; MAX_ROBOTS]);
        labels.chunks_mut(8).zip(words).for_each(|(labels, word)| labels.copy_from_slice(&word.to_le_bytes()));
        (TowerPattern { bases: RobotSet(shape as u16), labels }, tags)
    }

    /// Appends the key, and returns the robot in each slot. Tall towers come first, and labels decide
    /// before tags, so that states share patterns.
    pub fn pack(&self, crowd: &Crowd, key: &mut Vec<u64>) -> Order {
        let robots = self.tags.robots;
        let mut sorted: [u8; MAX_ROBOTS] = std::array::from_fn(|robot| robot as u8);
        let (tower, label, tag) = (
            |robot: &u8| crowd.towers[usize::from(*robot)],
            |robot: &u8| crowd.labels[usize::from(*robot)],
            |robot: &u8| crowd.tags[usize::from(*robot)],
        );
        sorted[..robots].sort_unstable_by_key(|robot| (tower(robot), label(robot), tag(robot)));
        let (mut towers, mut valence): ([&[u8]; MAX_ROBOTS], _) = ([&[]; MAX_ROBOTS], 0);
        for members in sorted[..robots].chunk_by(|a, b| tower(a) == tower(b)) {
            (towers[valence], valence) = (members, valence + 1);
        }
        towers[..valence].sort_unstable_by(|a, b| {
            let by_height = Reverse(a.len()).cmp(&Reverse(b.len()));
            by_height
                .then_with(|| a.iter().map(label).cmp(b.iter().map(label)))
                .then_with(|| a.iter().map(tag).cmp(b.iter().map(tag)))
        });

        let (mut state, mut labels, mut slot) = (State { shape: 0, tags: Tags::default() }, [[0; 8]; 2], 0);
        for members in &towers[..valence] {
            state.shape |= 1 << slot;
            for robot in *members {
                (state.tags[slot], labels[slot / 8][slot % 8]) = (tag(robot), label(robot));
                slot += 1;
            }
        }
        self.tags.pack(&state, key);
        key.extend(labels[..self.label_words].iter().map(|&labels| u64::from_le_bytes(labels)));
        Order::from_sources(towers[..valence].iter().flat_map(|members| members.iter().map(|&robot| robot.into())))
    }
}
