//! The views that stand in for a real one, one for each order of its locations.

use std::cmp::Ordering;

use crate::geometry::Point;
use crate::model::{Location, View};

/// Fifteen points of one circle about the origin.
const RIM: [(i64, i64); 15] = [
    (25, 0),
    (24, 7),
    (20, 15),
    (15, 20),
    (7, 24),
    (0, 25),
    (-7, 24),
    (-15, 20),
    (-20, 15),
    (-24, 7),
    (-25, 0),
    (-24, -7),
    (-20, -15),
    (-15, -20),
    (-7, -24),
];

/// The kind of each location of a view. Locations that look alike are of one kind, named after the first of them.
#[derive(Clone)]
pub struct Kinds(pub Vec<usize>);

impl Kinds {
    pub fn of(view: &View) -> Self {
        let look = |index: usize| (index == view.own, view.locations[index].count, view.locations[index].colors);
        Self::by(&(0..view.valence()).map(look).collect::<Vec<_>>())
    }

    pub fn by<T: PartialEq>(looks: &[T]) -> Self {
        Self(looks.iter().map(|look| looks.iter().take_while(|&earlier| earlier != look).count()).collect())
    }

    /// One order of the locations for each arrangement of their kinds.
    pub fn into_orders(self) -> impl Iterator<Item = Vec<usize>> {
        let mut sorted = self.0.clone();
        sorted.sort_unstable();
        std::iter::successors(Some(sorted), |kinds| rearranged(kinds.clone())).map(move |kinds| self.order(&kinds))
    }

    /// The locations with their kinds so arranged. Those of one kind keep their order.
    fn order(&self, arrangement: &[usize]) -> Vec<usize> {
        let location = |(position, &kind): (usize, &usize)| {
            let earlier = arrangement[..position].iter().filter(|&&other| other == kind).count();
            (0..self.0.len()).filter(|&index| self.0[index] == kind).nth(earlier)
        };
        arrangement.iter().enumerate().filter_map(location).collect()
    }
}

/// The next arrangement in lexicographic order, if there is one.
fn rearranged(mut kinds: Vec<usize>) -> Option<Vec<usize>> {
    let pivot = kinds.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let larger = kinds.iter().rposition(|&kind| kind > kinds[pivot])?;
    kinds.swap(pivot, larger);
    kinds[pivot + 1..].reverse();
    Some(kinds)
}

/// The view with its locations in this order, the robot at the origin and the others on the rim.
pub fn stand_in(view: &View, order: &[usize]) -> View {
    let own = order.iter().take_while(|&&index| index != view.own).count();
    let place = |position: usize| match position.cmp(&own) {
        Ordering::Equal => (0, 0),
        before_or_after => RIM[position - usize::from(before_or_after.is_gt())],
    };
    let location = |(position, &index): (usize, &usize)| Location {
        at: Point::new(place(position).0, place(position).1),
        ..view.locations[index]
    };
    View { locations: order.iter().enumerate().map(location).collect(), own, color: view.color }
}
