//! Configurations in canonical form, under the largest group that is sound for them.

use smallvec::SmallVec;

use crate::geometry::{
    Canonical, Group, Number, Pattern, Point, Similarity, Symmetries, squared_diameter, squared_gaps,
};
use crate::methods::grid::anchor::Anchor;
use crate::model::{Configuration, MAX_ROBOTS, Model, Robot};
use crate::search::space::Reductions;
use crate::search::store::Keys;

/// A configuration with whole coordinates, and the side of a lattice cell in them. Its robots are
/// sorted, and an index into them is a *slot*. Robots that crashed on the way are still correct
/// here: the state's tags mark them.
pub struct Shape {
    pub anchor: Anchor,
    /// How often a [`Anchor::Small`] shape's squared diameter could double, and it still be small.
    pub doublings: u8,
    pub cell: Number,
    pub configuration: Configuration,
}

pub type Points<'a> = SmallVec<[&'a Point; MAX_ROBOTS]>;
pub type Labels = SmallVec<[u8; MAX_ROBOTS]>;

impl Shape {
    /// A start, in true coordinates and not yet sorted.
    pub fn of_start(model: &Model, reductions: Reductions, configuration: Configuration) -> Self {
        let anchor = Anchor::of_start(model, reductions, &configuration);
        Self { anchor, doublings: 0, cell: model.cell(), configuration }
    }

    pub fn unpack(key: &[u64], robots: usize) -> Self {
        let bytes: SmallVec<[u8; 64]> = key.iter().flat_map(|word| word.to_le_bytes()).collect();
        let mut configuration = Vec::with_capacity(robots);
        let cell = Canonical::decode(&bytes[1..], robots, |at, label| configuration.push(Robot::labelled(at, label)));
        let (anchor, doublings) = (Anchor::ALL[usize::from(bytes[0] & 15)], bytes[0] >> 4);
        Self { anchor, doublings, cell, configuration: Configuration(configuration) }
    }

    /// In a [`Anchor::Small`] shape, a squared length that is surely no more than `delta` and `epsilon`.
    pub fn small_length(&self) -> Option<Number> {
        (self.anchor == Anchor::Small).then(|| doubled(&squared_diameter(&self.points()), self.doublings))
    }

    pub fn points(&self) -> Points<'_> {
        self.configuration.points().collect()
    }

    pub fn labels(&self) -> Labels {
        self.configuration.iter().map(Robot::label).collect()
    }

    /// Every similarity of this shape's group that takes `configuration`, in true coordinates,
    /// onto the shape.
    pub fn placements(&self, model: &Model, configuration: &Configuration) -> Vec<Similarity> {
        let labels: Labels = configuration.iter().map(Robot::label).collect();
        let pattern =
            Pattern { points: &configuration.points().collect::<Points<'_>>(), labels: &labels, cell: &model.cell() };
        pattern.placed(self.anchor.group(model)).1
    }
}

fn doubled(value: &Number, times: u8) -> Number {
    value * Number::integer(1 << times)
}

/// Puts the successors of one shape into canonical form.
pub struct Packer<'a> {
    anchor: Anchor,
    group: Symmetries,
    cell: &'a Number,
    /// The squared diameter up to which a successor is small.
    small_up_to: Option<Number>,
    most_doublings: u8,
    /// The shape's [`small_length`](Shape::small_length), if doublings can differ.
    small_length: Option<Number>,
}

impl<'a> Packer<'a> {
    pub fn new(shape: &'a Shape, model: &Model, reductions: Reductions) -> Self {
        let (anchor, most_doublings) = (shape.anchor, reductions.doublings);
        let small_up_to = anchor.small_up_to(&shape.cell, model, reductions);
        Self {
            anchor,
            group: anchor.group(model),
            cell: &shape.cell,
            small_up_to: small_up_to.map(|limit| limit / Number::integer(1 << most_doublings)),
            most_doublings,
            small_length: (most_doublings > 0).then(|| shape.small_length()).flatten(),
        }
    }

    /// Adds the key of the shape of these robots to `keys`.
    pub fn pack(&self, points: &[&Point], labels: &[u8], keys: &mut Keys) -> Canonical {
        let is_small = self.small_up_to.as_ref().is_some_and(|limit| squared_gaps(points).all(|gap| gap <= *limit));
        let (anchor, group) = if is_small {
            (Anchor::Small, Symmetries { group: Group::Similarities, ..self.group })
        } else {
            (self.anchor, self.group)
        };
        let doublings = match &self.small_length {
            Some(length) => {
                let diameter = squared_diameter(points);
                (1..=self.most_doublings).filter(|&doublings| doubled(&diameter, doublings) <= *length).count() as u8
            }
            None => self.most_doublings * u8::from(is_small),
        };
        let canonical = Pattern { points, labels, cell: self.cell }.canonical(group);
        keys.push_with(|words| {
            let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let (head, tail) = canonical.bytes.split_at(canonical.bytes.len().min(7));
            words.push(word(head) << 8 | u64::from(doublings << 4) | anchor as u64);
            words.extend(tail.chunks(8).map(word));
        });
        canonical
    }
}
