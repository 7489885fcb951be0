//! The symmetries of labelled points, and the order of their views.

use itertools::Itertools;

use super::{Agreement, Circle, Number, Point, Similarity};
use crate::budget::{Work, charge_or_unwind};

/// Different points, each with a label.
pub(crate) struct Figure<'a, L> {
    points: Vec<(&'a Point, L)>,
    /// Of the smallest enclosing circle, which every symmetry fixes.
    pub center: Point,
}

impl<'a, L: Ord + Copy> Figure<'a, L> {
    pub fn new(points: Vec<(&'a Point, L)>) -> Self {
        Self { center: Circle::enclosing(points.iter().map(|(point, _)| *point)).center, points }
    }

    /// The rotations and reflections that keep the figure. A single point is given only the identity.
    /// Their order depends on that of the points alone.
    pub fn symmetries(&self, mirrored: bool) -> Vec<Similarity> {
        let offsets = || self.points.iter().map(|(point, _)| *point - &self.center);
        let Some(first) = offsets().find(|offset| *offset != Point::ORIGIN) else {
            return (!mirrored).then(|| Similarity::linear(Point::new(1, 0), false)).into_iter().collect();
        };
        let from = if mirrored { first.conjugate() } else { first };
        let images = offsets().filter(|offset| offset.dot(offset) == from.dot(&from));
        let maps = images.map(|to| Similarity::linear(to.over(&from), mirrored).taking(&self.center, &self.center));
        let keeps_the_figure = |map: &Similarity| {
            charge_or_unwind(Work::items(self.points.len().pow(2)));
            self.points.iter().all(|(point, label)| self.points.contains(&(&map.apply(point), *label)))
        };
        maps.filter(keeps_the_figure).collect()
    }

    /// For each point, the number of different views that come before its own. Two points have one
    /// rank exactly when a symmetry that keeps the agreement takes one to the other.
    pub fn ranks(&self, agreement: Agreement) -> Vec<usize> {
        let views: Vec<_> = self.points.iter().map(|(point, _)| self.view_from(point, agreement)).collect();
        let sorted = views.iter().sorted().dedup().collect_vec();
        views.iter().map(|view| sorted.partition_point(|other| *other < view)).collect()
    }

    /// The squared distance to the centre, and the least sorted list of the points over the frames at
    /// `origin`. Without a shared axis, the x axis points to the centre.
    fn view_from(&self, origin: &Point, agreement: Agreement) -> (Number, Option<Vec<(Point, L)>>) {
        charge_or_unwind(Work::items(self.points.len()) * 64);
        let inward = &self.center - origin;
        let frames = match agreement {
            Agreement::None | Agreement::Chirality => [(inward.conjugate(), false), (inward.clone(), true)],
            Agreement::Axis | Agreement::Compass => [(Point::new(1, 0), false), (Point::new(-1, 0), true)],
        };
        let frames = frames.map(|(factor, mirrored)| Similarity::linear(factor, mirrored));
        let lists = frames.iter().filter(|frame| agreement.is_kept_by(frame)).map(|frame| {
            self.points.iter().map(|(at, label)| (frame.apply(&(*at - origin)), *label)).sorted().collect()
        });
        (inward.dot(&inward), lists.min())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::keyword::Keyword;
    use crate::testing::seeded;

    /// Every similarity that keeps the points, by trying all images of the first two.
    fn by_trial(points: &[(&Point, bool)]) -> Vec<Similarity> {
        let pairs = points.iter().flat_map(|a| points.iter().map(move |b| [a.0, b.0]));
        let from = [points[0].0, points[1].0];
        let maps = pairs.flat_map(|to| Similarity::between(&from, &to).collect::<Vec<_>>());
        maps.filter(|map| points.iter().all(|(at, label)| points.contains(&(&map.apply(at), *label)))).collect()
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn symmetries_and_ranks_agree_with_trying_every_map(
            cells in prop::collection::btree_map(0..9i64, prop::bool::weighted(0.1), 2..9),
            agreement in prop::sample::select(Agreement::ALL),
        ) {
            let places: Vec<Point> = cells.keys().map(|cell| Point::new(cell % 3, cell / 3)).collect();
            let points: Vec<(&Point, bool)> = places.iter().zip(cells.values().copied()).collect();
            let (figure, expected) = (Figure::new(points.clone()), by_trial(&points));
            let found = [figure.symmetries(false), figure.symmetries(true)].concat();
            prop_assert!(found.len() == expected.len() && expected.iter().all(|map| found.contains(map)));
            let ranks = figure.ranks(agreement);
            for (a, b) in (0..places.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let swaps = |map: &Similarity| agreement.is_kept_by(map) && map.apply(&places[a]) == places[b];
                prop_assert_eq!(ranks[a] == ranks[b], expected.iter().any(swaps));
            }
        }
    }
}
