//! Labels for the points of one table or picture, such that different points never share one.
//!
//! A coordinate with no short exact form is rounded to a unit no larger than its distance from the next
//! coordinate on its axis. Rounding then moves it by at most half of that, so no two meet or change places.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::geometry::{Number, Point};
use crate::text::joined;

/// A coordinate that needs more digits than this gets a name. A point then fits a row of 80 columns.
const MAX_DIGITS: i64 = 13;
/// In a panel, a longer exact coordinate is rounded.
const MAX_BRIEF_CHARACTERS: usize = 11;
/// In a panel, a longer point with roots or sines reads better in decimals.
const MAX_IRRATIONAL_CHARACTERS: usize = 15;

pub(in crate::render) struct Labeller {
    pub x: AxisLabels,
    pub y: AxisLabels,
}

/// The coordinates that occur on one axis.
pub(in crate::render) struct AxisLabels {
    coordinates: BTreeMap<Number, Coordinate>,
    /// Such as `x2 ≈ x1 + 1e-30`, for each coordinate that has a name.
    definitions: Vec<String>,
}

struct Coordinate {
    /// Exact, rounded after `≈`, or a name.
    label: String,
    /// The fewest decimal places that tell it from the others, unless that takes too many digits.
    places: Option<i64>,
}

/// The fewest decimal places that tell a value from its neighbour, unless that takes too many digits.
fn places_against(value: &Number, neighbour: Option<&Number>) -> Option<i64> {
    let Some(neighbour) = neighbour else { return Some(i64::MIN) };
    let places = -(value - neighbour).magnitude();
    (value.is_zero() || value.magnitude() + places < MAX_DIGITS).then_some(places)
}

impl AxisLabels {
    fn of<'a>(letter: char, values: impl Iterator<Item = &'a Number>) -> Self {
        let values: Vec<&Number> = values.unique().sorted().collect();
        let exact: Vec<Option<String>> = values.iter().map(|value| value.exact_label()).collect();
        let mut axis = Self { coordinates: BTreeMap::new(), definitions: Vec::new() };
        for (index, &value) in values.iter().enumerate() {
            let (below, above) = (index.checked_sub(1).map(|index| values[index]), values.get(index + 1).copied());
            let (from_below, from_above) = (places_against(value, below), places_against(value, above));
            let places = from_below.zip(from_above).map(|(below, above)| below.max(above));
            let label = match (&exact[index], places) {
                (Some(exact), _) => exact.clone(),
                (None, Some(places)) => format!("≈{}", value.rounded(places.max(value.usual_places())).text()),
                (None, None) => {
                    // It is given by a close neighbour, which must not in turn be given by it.
                    let exact_above = above.zip(exact.get(index + 1).cloned().flatten());
                    let labelled_below = below.map(|below| (below, axis.label(below)));
                    let base = labelled_below.filter(|_| from_below.is_none()).or(exact_above);
                    axis.name(letter, value, base)
                }
            };
            axis.coordinates.insert(value.clone(), Coordinate { label, places });
        }
        axis
    }

    fn name(&mut self, letter: char, value: &Number, base: Option<(&Number, String)>) -> String {
        let name = format!("{letter}{}", self.definitions.len() + 1);
        let about = match base {
            Some((base, label)) => value.as_offset_from(label.trim_start_matches('≈'), base, " "),
            None => value.rounded(value.usual_places()).text(),
        };
        self.definitions.push(format!("{name} ≈ {about}"));
        name
    }

    /// A value that the labeller was not given, such as a whole number on a ruler, is written exactly.
    pub fn label(&self, value: &Number) -> String {
        self.coordinates.get(value).map_or_else(|| value.to_string(), |known| known.label.clone())
    }

    /// With at least these places, and without `≈`.
    fn decimal(&self, value: &Number, least_places: i64) -> Option<String> {
        let places = self.coordinates.get(value)?.places?.max(least_places);
        Some(value.rounded(places).trimmed().text())
    }

    /// For a panel, where a long fraction has no room.
    pub fn brief(&self, value: &Number) -> String {
        let label = self.label(value);
        let length = label.chars().count();
        let rounded = (length > MAX_BRIEF_CHARACTERS).then(|| self.decimal(value, value.usual_places())).flatten();
        rounded.filter(|rounded| rounded.len() + 1 < length).map_or(label, |rounded| format!("≈{rounded}"))
    }

    /// With three places near 1.
    fn rough(&self, value: &Number) -> Option<String> {
        let is_moderate = (-2..3).contains(&value.magnitude());
        self.decimal(value, if is_moderate { 3 } else { value.usual_places() })
    }
}

impl Labeller {
    /// For an output that shows no other points than these.
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let points: Vec<&Point> = points.into_iter().collect();
        Self {
            x: AxisLabels::of('x', points.iter().map(|point| &point.x)),
            y: AxisLabels::of('y', points.iter().map(|point| &point.y)),
        }
    }

    pub fn point(&self, point: &Point) -> String {
        format!("({}, {})", self.x.label(&point.x), self.y.label(&point.y))
    }

    /// For a panel.
    pub fn brief(&self, point: &Point) -> String {
        let label = format!("({}, {})", self.x.brief(&point.x), self.y.brief(&point.y));
        let length = label.chars().count();
        if point.is_rational() || length <= MAX_IRRATIONAL_CHARACTERS {
            return label;
        }
        let rough = self.x.rough(&point.x).zip(self.y.rough(&point.y)).map(|(x, y)| format!("≈({x}, {y})"));
        rough.filter(|rough| rough.chars().count() <= length + 2).unwrap_or(label)
    }

    /// Says what the names stand for, if there are any.
    pub fn key(&self) -> Option<String> {
        let definitions = joined(self.x.definitions.iter().chain(&self.y.definitions), "; ");
        (!definitions.is_empty()).then(|| format!("Too close to tell apart by digits: {definitions}."))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn on_the_line(xs: &[&str]) -> Vec<Point> {
        xs.iter().map(|x| Point::new(x.parse::<Number>().unwrap(), 0)).collect()
    }

    #[test]
    fn only_close_coordinates_get_more_digits() {
        let points = on_the_line(&["cos(2pi/7)+1e-6", "cos(2pi/7)+2e-6", "2+cos(2pi/7)", "1", "1+sqrt(2)/1e9"]);
        let labeller = Labeller::of(&points);
        let labels: Vec<String> = points.iter().map(|point| labeller.x.label(&point.x)).collect();
        assert_eq!(labels, ["≈0.623491", "≈0.623492", "≈2.623", "1", "≈1.000000001"]);
        assert_eq!(labeller.key(), None);
    }

    #[test]
    fn coordinates_that_no_few_digits_tell_apart_get_names() {
        let points = on_the_line(&["cos(2pi/7)+1e-40", "cos(2pi/7)+3e-40", "1-1e-50", "1", "1+1e-60"]);
        let key = Labeller::of(&points).key().unwrap();
        assert!(key.ends_with(": x1 ≈ 0.6235; x2 ≈ x1 + 2e-40; x3 ≈ 1 - 1e-50; x4 ≈ 1 + 1e-60."), "{key}");
    }

    /// A few bases, each with offsets of any smallness.
    fn coordinate() -> impl Strategy<Value = Number> {
        let base = prop::sample::select(vec!["0", "1", "-1/3", "sqrt(3)/2", "999.9995", "cos(pi/7)*1e9", "1e40"]);
        (base, -15..15, 0..30)
            .prop_map(|(base, units, places)| format!("{base}+({units})*1e-{places}").parse().unwrap())
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn different_points_never_share_a_label(coordinates in prop::collection::vec(coordinate(), 2..12)) {
            let mut points: Vec<Point> = coordinates.into_iter().map(|x| Point::new(x, Number::new(1, 3))).collect();
            points.sort();
            points.dedup();
            let labeller = Labeller::of(&points);
            // However the styles are mixed, what the labels say rises as the coordinates do.
            let said = |Point { x, .. }: &Point| -> Vec<Number> {
                let labels = [Some(labeller.x.label(x)), Some(labeller.x.brief(x)), labeller.x.rough(x)];
                labels.iter().flatten().filter_map(|label| label.trim_start_matches('≈').parse().ok()).collect()
            };
            for pair in points.windows(2) {
                prop_assert_ne!(labeller.point(&pair[0]), labeller.point(&pair[1]));
                prop_assert_ne!(labeller.brief(&pair[0]), labeller.brief(&pair[1]));
                let (highest, lowest) = (said(&pair[0]).into_iter().max(), said(&pair[1]).into_iter().min());
                prop_assert!(highest.zip(lowest).is_none_or(|(highest, lowest)| highest < lowest), "{:?}", pair);
            }
            prop_assert!(points.iter().all(|point| labeller.x.label(&point.x).chars().count() <= 20));
        }
    }
}
