//! Reads the gauges, and the distances of pairs, off a real step, to test what the checker says of them.

use itertools::Itertools;

use super::claims::RealStep;
use crate::evidence::holds::{Gauge, Pair, Shift, State, Trend};
use crate::geometry::{Circle, Number, Point, mean, nearest_to, squared_diameter};
use crate::model::{LocationSet, Moment, Role};

/// Where a real step ends, and the real point of each place there.
pub(super) struct After<'a> {
    pub moment: &'a Moment,
    pub points: &'a [Point],
}

impl RealStep<'_> {
    /// The first thing that the checker would wrongly conclude of this step.
    pub fn misreading(&self, shift: &Shift, state: &State, after: &After<'_>) -> Option<String> {
        let targets: LocationSet = shift.moves().filter_map(|leg| leg.course.toward).collect();
        let tops =
            self.before.towers().tops().filter_map(|top| self.points.iter().position(|at| at == top.at)).collect();
        let of_places = [targets, tops].into_iter().filter_map(|places| Some([places, shift.all_kept(places)?]));
        let gauges = of_places.flat_map(|places| [places.map(Gauge::Nearness), places.map(Gauge::Blocked)]);
        let mut gauges = gauges.chain([Gauge::Diameter, Gauge::Spread, Gauge::Radius].map(|gauge| [gauge; 2]));
        let is_misread = |&[gauge, next]: &[Gauge; 2]| match gauge.trend(next, shift, state, self.model) {
            Trend::Unknown => false,
            claimed => ![claimed, Trend::Falls].contains(&self.trend(gauge, after.moment)),
        };
        let mut pairs = (0..self.points.len()).array_combinations().filter_map(|[a, b]| Pair::of(a, b));
        let has_strayed = |&pair: &Pair| {
            shift.pairs_within(pair).any(|(later, is_nearer)| {
                let (old, new) = (length(pair, self.points), length(later, after.points));
                new > old || (is_nearer && !self.has_fallen(&old, &new))
            })
        };
        let gauge = gauges.find(is_misread).map(|[gauge, _]| format!("the gauge {gauge:?}"));
        let follows_pairs = !self.model.scheduler.is_asynchronous();
        gauge.or_else(|| pairs.find(|pair| follows_pairs && has_strayed(pair)).map(|pair| format!("the {pair:?}")))
    }

    fn trend(&self, gauge: Gauge, after: &Moment) -> Trend {
        let (least_fall, reading): (Number, &dyn Fn(&Moment) -> Number) = match gauge {
            Gauge::Nearness(places) => return self.nearness(places, after),
            Gauge::Blocked(tops) => (Number::ONE, &move |robots| self.blocked(tops, robots)),
            Gauge::Diameter => {
                (self.delta() * self.delta(), &|robots| squared_diameter(&robots.points().collect_vec()))
            }
            Gauge::Spread => (self.delta() * self.delta(), &spread),
            Gauge::Radius | Gauge::Innermost(_) => {
                (Number::ZERO, &|robots| Circle::enclosing(robots.points()).radius_squared)
            }
        };
        let fall = reading(self.before) - reading(after);
        Trend::of(fall >= Number::ZERO, fall >= least_fall)
    }

    /// A sum of roots is hard to compare, so each of its terms is. A crash can undo a move, but there are few.
    fn nearness(&self, places: LocationSet, after: &Moment) -> Trend {
        let distance =
            |robots: &Moment, robot: usize| self.of(places).map(|to| robots.stop(robot).distance_squared(to)).min();
        let robots = after.with_role(Role::Correct).iter();
        let terms = robots.filter_map(|robot| distance(self.before, robot).zip(distance(after, robot))).collect_vec();
        Trend::of(terms.iter().all(|(old, new)| new <= old), terms.iter().any(|(old, new)| self.has_fallen(old, new)))
    }

    fn blocked(&self, tops: LocationSet, robots: &Moment) -> Number {
        let is_blocked = |at: &&Point| {
            let has_one_in_front = |top: &Point| robots.points().any(|other| other.is_strictly_between(at, top));
            nearest_to(at, self.of(tops)).into_iter().any(has_one_in_front)
        };
        Number::integer(robots.points().filter(is_blocked).count() as i64)
    }
}

fn length(Pair([a, b]): Pair, points: &[Point]) -> Number {
    points[usize::from(a)].distance_squared(&points[usize::from(b)])
}

fn spread(robots: &Moment) -> Number {
    let barycenter = mean(robots.points()).unwrap_or(Point::ORIGIN);
    robots.points().map(|at| at.distance_squared(&barycenter)).sum()
}
