//! Configurations in canonical form, under the largest group that is sound for them.

use smallvec::SmallVec;

use super::store::Keys;
use crate::geometry::{Canonical, Group, Pattern, Point, Rational, Similarity};
use crate::model::{Configuration, MAX_ROBOTS, Model, Movement, Robot, Role};

/// What ties a configuration to the plane, and so which symmetries keep its futures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Frame {
    /// No reduction.
    Fixed,
    /// A Byzantine robot can go to the grid's points.
    Grid,
    /// Moves can be cut on the lattice.
    Lattice,
    /// No wider than `delta`, so every move completes, for as long as no step widens it.
    Small,
    /// Nothing: moves are rigid and the grid plays no part.
    Free,
}

const FRAMES: [Frame; 5] = [Frame::Fixed, Frame::Grid, Frame::Lattice, Frame::Small, Frame::Free];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reductions {
    /// Rename robots and move configurations.
    pub symmetry: bool,
    /// Use [`Frame::Small`].
    pub small: bool,
    /// Byzantine robots only stay or go to occupied locations. This loses executions.
    pub ignore_grid: bool,
}

impl Reductions {
    pub fn sound(enabled: bool) -> Self {
        Self { symmetry: enabled, small: enabled, ignore_grid: false }
    }
}

/// A configuration with whole coordinates, and the side of a lattice cell in them. Its robots are
/// sorted, and an index into them is a *slot*. Robots that crashed on the way are still correct
/// here: the state's tags mark them.
pub(super) struct Shape {
    pub frame: Frame,
    pub cell: Rational,
    pub configuration: Configuration,
}

pub(super) type Points<'a> = SmallVec<[&'a Point; MAX_ROBOTS]>;
pub(super) type Labels = SmallVec<[u8; MAX_ROBOTS]>;

impl Shape {
    /// A start, in true coordinates and not yet sorted.
    pub fn of_start(model: &Model, reductions: Reductions, configuration: Configuration) -> Self {
        let frame = match model.movement {
            _ if !reductions.symmetry => Frame::Fixed,
            _ if !reductions.ignore_grid && !configuration.with_role(Role::Byzantine).is_empty() => Frame::Grid,
            Movement::NonRigid { .. } => Frame::Lattice,
            Movement::Rigid => Frame::Free,
        };
        Self { frame, cell: model.movement.cell(), configuration }
    }

    pub fn unpack(key: &[u64], robots: usize) -> Self {
        let bytes: SmallVec<[u8; 64]> = key.iter().flat_map(|word| word.to_le_bytes()).collect();
        let mut configuration = Vec::with_capacity(robots);
        let cell = Canonical::decode(&bytes[1..], robots, |at, label| configuration.push(Robot::labelled(at, label)));
        Self { frame: FRAMES[usize::from(bytes[0])], cell, configuration: Configuration(configuration) }
    }

    pub fn points(&self) -> Points<'_> {
        self.configuration.points().collect()
    }

    pub fn labels(&self) -> Labels {
        self.configuration.iter().map(Robot::label).collect()
    }

    /// The model's movement, in this shape's coordinates.
    pub fn movement(&self, model: &Model) -> Movement {
        if matches!(self.frame, Frame::Small | Frame::Free) {
            Movement::Rigid
        } else {
            model.movement.with_cell(&self.cell)
        }
    }

    /// Every similarity of this shape's group that takes `configuration`, in true coordinates,
    /// onto the shape.
    pub fn placements(&self, model: &Model, configuration: &Configuration) -> Vec<Similarity> {
        let labels: Labels = configuration.iter().map(Robot::label).collect();
        let pattern = Pattern {
            points: &configuration.points().collect::<Points<'_>>(),
            labels: &labels,
            cell: &model.movement.cell(),
        };
        pattern.placed(group(self.frame, model)).1
    }
}

/// Puts the successors of one shape into canonical form.
pub(super) struct Packer<'a> {
    frame: Frame,
    group: Group,
    cell: &'a Rational,
    /// The squared diameter up to which a successor is small.
    small_up_to: Option<Rational>,
}

impl<'a> Packer<'a> {
    pub fn new(shape: &'a Shape, model: &Model, reductions: Reductions) -> Self {
        let small_up_to = match shape.movement(model) {
            Movement::NonRigid { delta, .. } if reductions.small && shape.frame == Frame::Lattice => {
                Some(&delta * &delta)
            }
            _ => None,
        };
        Self { frame: shape.frame, group: group(shape.frame, model), cell: &shape.cell, small_up_to }
    }

    /// Adds the key of the shape of these robots to `keys`.
    pub fn pack(&self, points: &[&Point], labels: &[u8], keys: &mut Keys) -> Canonical {
        let is_small = self.small_up_to.as_ref().is_some_and(|limit| squared_gaps(points).all(|gap| gap <= *limit));
        let (frame, group) = if is_small { (Frame::Small, Group::Similarities) } else { (self.frame, self.group) };
        let canonical = Pattern { points, labels, cell: self.cell }.canonical(group);
        keys.push_with(|words| {
            let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let (head, tail) = canonical.bytes.split_at(canonical.bytes.len().min(7));
            words.push(word(head) << 8 | frame as u64);
            words.extend(tail.chunks(8).map(word));
        });
        canonical
    }
}

/// The squared distance of every pair. In sorted points, wide pairs come first.
pub(super) fn squared_gaps<'a>(points: &'a [&Point]) -> impl Iterator<Item = Rational> + 'a {
    (0..points.len()).rev().flat_map(move |i| (0..i).map(move |j| points[i].distance_squared(points[j])))
}

fn group(frame: Frame, model: &Model) -> Group {
    match frame {
        Frame::Fixed => Group::Identity,
        Frame::Grid => {
            let subdivision = model.movement.cell().parts().map_or(1, |(_, denominator)| denominator);
            let cells = |points: u32| (i64::from(points) - 1) * subdivision;
            Group::Rectangle { width: cells(model.grid.width), height: cells(model.grid.height) }
        }
        Frame::Lattice => Group::Lattice,
        Frame::Small | Frame::Free => Group::Similarities,
    }
}
