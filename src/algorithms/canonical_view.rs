//! A view up to similarity.

use smallvec::SmallVec;

use crate::geometry::{Agreement, Canonical, Group, Number, Order, Pattern, Point, Symmetries};
use crate::model::{Location, MAX_ROBOTS, View};

/// The one form shared by all similar views: the robot at the origin, whole coordinates, and the
/// locations in a fixed order.
pub(crate) struct CanonicalView {
    pub view: View,
    /// For each location of `view`, the location of the original. A symmetric view has several.
    pub orders: SmallVec<[Order; 2]>,
}

impl CanonicalView {
    pub fn of(original: &View) -> Self {
        Self::keeping(Agreement::None, original)
    }

    /// Up to the similarities that keep the agreement.
    pub fn keeping(agreement: Agreement, original: &View) -> Self {
        let locations = original.locations();
        let look = |index: usize| {
            (index != original.own, locations[index].count, u128::from_le_bytes(locations[index].colors))
        };
        let rank = |index: usize| (0..locations.len()).filter(|&other| look(other) < look(index)).count() as u8;
        let labels: SmallVec<[u8; MAX_ROBOTS]> = (0..locations.len()).map(rank).collect();
        let points: SmallVec<[&Point; MAX_ROBOTS]> = original.points().collect();
        let Canonical { bytes, orders, .. } = Pattern { points: &points, labels: &labels, cell: &Number::ZERO }
            .canonical(Symmetries { group: Group::Similarities, agreement });

        let mut sorted: Vec<Location> = Vec::with_capacity(points.len());
        Canonical::decode(&bytes, points.len(), |at, _| {
            sorted.push(Location { at, ..locations[orders[0].source(sorted.len())] })
        });
        let own = orders[0].destination(original.own);
        let me = sorted[own].at.clone();
        sorted.iter_mut().for_each(|location| location.at = &location.at - &me);
        Self { view: View { locations: sorted, own, color: original.color }, orders }
    }

    /// The locations of the original that location `index` of the canonical view can stand for.
    pub fn originals<'a>(&'a self, index: usize, original: &'a View) -> impl Iterator<Item = &'a Point> {
        self.orders.iter().map(move |order| original.locations()[order.source(index)].at())
    }
}
