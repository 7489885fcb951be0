//! The answers that questions about the geometry could have, tried in turn.
//!
//! A *place* is a location of the stand-in, or a point that the run has made. Its coordinates are only a name.

use std::cmp::Ordering;

use itertools::Itertools;

use super::{LocationSet, Mix, Recipe, Shared};
use crate::geometry::{MAX_POINTS, Number, Point};

/// Made-up points lie on this line, far from every stand-in.
const FAR_OFF: i64 = 1 << 20;

/// The candidates `among` which are at the least, or the greatest, distance `from` a place.
#[derive(Clone, Copy)]
struct Extreme {
    wanted: Ordering,
    from: usize,
    among: LocationSet,
    answer: LocationSet,
}

/// All that one run has been told.
#[derive(Default)]
struct Told {
    /// The places after the locations.
    new_points: Vec<Point>,
    /// Each point that was made, with its place.
    made: Vec<(Recipe, usize)>,
    /// The sums of locations that are no points.
    vectors: Vec<(Point, Mix)>,
    extremes: Vec<Extreme>,
    /// Two places, and the locations strictly between them.
    betweens: Vec<(LocationSet, LocationSet)>,
    /// Some locations, and the corners of their convex hull.
    hulls: Vec<(LocationSet, LocationSet)>,
    /// The target of each side move, with the location that it is made towards.
    side_moves: Vec<(Point, usize)>,
    choices: usize,
    is_impossible: bool,
}

#[derive(Clone, Copy)]
struct Choice {
    taken: usize,
    ways: usize,
}

/// The answers that one run gets. A question that gives `None` is beyond them.
#[derive(Default)]
pub struct Guesses {
    locations: Vec<Point>,
    told: Told,
    /// Those past the ones that this run has made are planned for it.
    choices: Vec<Choice>,
    /// Whether some run got several candidates at once, of which a real view may have fewer.
    pub(super) has_ties: bool,
}

impl Guesses {
    pub(super) fn about(locations: Vec<Point>) -> Self {
        Self { locations, ..Self::default() }
    }

    /// One or two locations have only one shape, so the stand-in is the real view.
    pub(crate) fn is_real(&self) -> bool {
        self.locations.len() <= 2
    }

    /// Whether the answers so far contradict each other, so that no real run goes this way.
    pub(super) fn is_impossible(&self) -> bool {
        self.told.is_impossible
    }

    /// Plans the next run, if some answers have not been tried: the last choice goes its next way.
    pub(super) fn advance(&mut self) -> bool {
        self.told = Told::default();
        while let Some(Choice { taken, ways }) = self.choices.pop() {
            if taken + 1 < ways {
                self.choices.push(Choice { taken: taken + 1, ways });
                return true;
            }
        }
        false
    }

    fn choose(&mut self, ways: usize) -> usize {
        if self.told.choices == self.choices.len() {
            self.choices.push(Choice { taken: 0, ways });
        }
        self.told.choices += 1;
        self.choices[self.told.choices - 1].taken
    }

    /// The whole set comes first. A part with fewer than the `least` members makes the run impossible.
    fn choose_part(&mut self, of: LocationSet, least: usize) -> LocationSet {
        let left_out = self.choose((1 << of.len()) - least.min(1));
        let part: LocationSet =
            of.iter().enumerate().filter(|(bit, _)| left_out >> bit & 1 == 0).map(|(_, place)| place).collect();
        self.told.is_impossible |= part.len() < least;
        part
    }

    pub(super) fn all_locations(&self) -> LocationSet {
        LocationSet::first(self.locations.len())
    }

    pub(super) fn place(&self, point: &Point) -> Option<usize> {
        self.locations.iter().chain(&self.told.new_points).position(|place| place == point)
    }

    pub(super) fn location(&self, point: &Point) -> Option<usize> {
        self.locations.iter().position(|location| location == point)
    }

    pub(super) fn point(&self, place: usize) -> &Point {
        self.locations.get(place).unwrap_or_else(|| &self.told.new_points[place - self.locations.len()])
    }

    fn made_up(&self) -> Point {
        let Told { new_points, vectors, side_moves, .. } = &self.told;
        Point::new(FAR_OFF, (new_points.len() + vectors.len() + side_moves.len()) as i64)
    }

    /// With `all_tie`, every candidate that could be among them is. That includes every other answer, for an
    /// algorithm that leaves the adversary all of them.
    pub(super) fn extremes(&mut self, wanted: Ordering, from: usize, all: LocationSet, all_tie: bool) -> LocationSet {
        let others = all - LocationSet::only(from);
        let among =
            if others.is_empty() || (wanted == Ordering::Less && all.contains(from)) { all - others } else { others };
        let is_same = |known: &&Extreme| (known.wanted, known.from, known.among) == (wanted, from, among);
        if let Some(known) = self.told.extremes.iter().find(is_same) {
            return known.answer;
        }
        let answer = if among.len() <= 1 || all_tie { among } else { self.choose_part(among, 1) };
        self.has_ties |= all_tie && among.len() > 1;
        self.told.extremes.push(Extreme { wanted, from, among, answer });
        // A candidate that is in front of another is nearer.
        let has_rival_in_front = |to| self.known_between(from, to).is_some_and(|way| way.meets(self.rivals(from, to)));
        self.told.is_impossible |= !all_tie && answer.iter().any(has_rival_in_front);
        answer
    }

    /// The places that are known to be no nearer to `from` than `to` is.
    pub(super) fn rivals(&self, from: usize, to: usize) -> LocationSet {
        let is_won =
            |known: &&Extreme| (known.wanted, known.from) == (Ordering::Less, from) && known.answer.contains(to);
        let rivals = self.told.extremes.iter().filter(is_won).fold(LocationSet::EMPTY, |all, known| all | known.among);
        rivals - LocationSet::only(to)
    }

    pub(super) fn known_between(&self, from: usize, to: usize) -> Option<LocationSet> {
        let ends = LocationSet::only(from) | LocationSet::only(to);
        self.told.betweens.iter().find(|(known, _)| *known == ends).map(|&(_, answer)| answer)
    }

    /// The locations that the answers so far allow strictly between two different places.
    pub(super) fn may_be_between(&self, from: usize, to: usize) -> LocationSet {
        let mut possible = self.all_locations() - LocationSet::only(from) - LocationSet::only(to);
        for (end, far_end) in [(from, to), (to, from)] {
            let rivals = self.rivals(end, far_end);
            possible = possible - rivals;
            // Two places at one distance lie in different directions.
            for tied in rivals.iter().filter(|&rival| self.rivals(end, rival).contains(far_end)) {
                possible = possible - self.known_between(end, tied).unwrap_or_default();
            }
        }
        self.known_between(from, to).unwrap_or(possible)
    }

    pub(super) fn between(&mut self, from: usize, to: usize) -> LocationSet {
        if from == to {
            return LocationSet::EMPTY;
        }
        self.known_between(from, to).unwrap_or_else(|| {
            let answer = self.choose_part(self.may_be_between(from, to), 0);
            self.told.betweens.push((LocationSet::only(from) | LocationSet::only(to), answer));
            answer
        })
    }

    /// The corners of the convex hull of these locations.
    pub(super) fn corners(&mut self, of: LocationSet) -> LocationSet {
        if let Some(&(_, corners)) = self.told.hulls.iter().find(|&&(known, _)| known == of) {
            return corners;
        }
        let corners = if of.len() <= 2 { of } else { self.choose_part(of, 2) };
        self.told.hulls.push((of, corners));
        corners
    }

    /// How a place was first made, unless it is a location.
    pub(super) fn recipe(&self, place: usize) -> Option<&Recipe> {
        let made = self.told.made.iter().find(|&&(_, at)| at == place && place >= self.locations.len());
        made.map(|(recipe, _)| recipe)
    }

    /// The answers that every robot of this configuration would get too, sorted.
    pub(super) fn shared(&self) -> Vec<Shared> {
        let on_location = |place: usize| (place < self.locations.len()).then_some(place);
        let made = self.told.made.iter().map(|(recipe, place)| Shared::Made(recipe.clone(), on_location(*place)));
        made.chain(self.told.hulls.iter().map(|&(of, corners)| Shared::Hull { of, corners })).sorted().collect()
    }

    /// The point may fall on any place that its recipe does not rule out, or be new.
    pub(super) fn make(&mut self, recipe: Recipe) -> Option<Point> {
        let ingredients = recipe.ingredients();
        let known = self.told.made.iter().find(|(known, _)| *known == recipe).map(|&(_, place)| place);
        if let Some(place) = known.or(ingredients.iter().next().filter(|_| ingredients.len() == 1)) {
            return Some(self.point(place).clone());
        }
        let count = self.locations.len() + self.told.new_points.len();
        let is_ruled_out = |&place: &usize| {
            let differs = |(known, at): &(Recipe, usize)| *at == place && known.differs_from(&recipe);
            (ingredients.len() == 2 && ingredients.contains(place)) || self.told.made.iter().any(differs)
        };
        let old: Vec<usize> = (0..count).filter(|place| !is_ruled_out(place)).collect();
        let place = old.get(self.choose(old.len() + 1)).copied().unwrap_or(count);
        if place == count {
            (count < MAX_POINTS).then_some(())?;
            self.told.new_points.push(self.made_up());
        }
        self.told.made.push((recipe, place));
        Some(self.point(place).clone())
    }

    pub(super) fn mix_of(&self, point: &Point) -> Option<Mix> {
        let Some(place) = self.place(point) else {
            return self.told.vectors.iter().find(|(name, _)| name == point).map(|(_, mix)| mix.clone());
        };
        match self.recipe(place) {
            None => Some(Mix::mean(&[place])),
            Some(Recipe::Mix(mix)) => Some(mix.clone()),
            Some(Recipe::Center(_)) => None,
        }
    }

    /// A sum of multiples of places and of earlier sums, and its weight. Only one of weight 1 is a place, so only
    /// that can be compared with others.
    pub(crate) fn sum(&mut self, terms: &[(&Point, Number)]) -> Option<(Point, Number)> {
        let mut factors = Vec::new();
        for (point, factor) in terms {
            factors.extend(self.mix_of(point)?.terms().map(|(location, share)| (location, share * factor)));
        }
        let mix = Mix::of(factors);
        // Long numbers would slip past the limits that a real run has.
        mix.terms().all(|(_, factor)| factor.parts().is_some()).then_some(())?;
        let weight = mix.weight();
        if weight == Number::ONE {
            return Some((self.make(Recipe::Mix(mix))?, weight));
        }
        let name = self.made_up();
        (self.told.vectors.len() < MAX_POINTS * MAX_POINTS).then_some(())?;
        self.told.vectors.push((name.clone(), mix));
        Some((name, weight))
    }

    /// `real` are the targets, if the stand-in is the real view. Otherwise one point stands for both sides.
    pub(super) fn side_moves(&mut self, toward: usize, real: Option<[Point; 2]>) -> [Point; 2] {
        let known = self.told.side_moves.iter().find(|&&(_, known)| known == toward);
        let name = known.map_or_else(|| self.made_up(), |(target, _)| target.clone());
        let targets = real.unwrap_or_else(|| [name.clone(), name]);
        self.told.side_moves.extend(targets.iter().map(|target| (target.clone(), toward)));
        targets
    }

    /// The location that a side move to this target is made towards.
    pub(super) fn side_move_to(&self, target: &Point) -> Option<usize> {
        self.told.side_moves.iter().find(|(known, _)| known == target).map(|&(_, toward)| toward)
    }
}
