//! Algorithms that stay or go to an observed location, as a table from views to moves.

use fxhash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::canonical_view::CanonicalView;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{
    Algorithm, Color, ColorCounts, Decision, Frameless, Insight, Location, MAX_ROBOTS, Ruler, Towers, View,
};

/// A view up to similarity, with the moves that an algorithm can tell apart in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sight {
    /// In canonical form, so the robot is at the origin.
    pub view: View,
    /// Staying, then one location for each class of locations that the view's symmetries swap.
    pub moves: Vec<Point>,
}

impl Sight {
    pub fn of(view: &View) -> Self {
        let CanonicalView { view, .. } = CanonicalView::of(view);
        let symmetric = CanonicalView::of(&view);
        let is_least =
            |index: &usize| symmetric.originals(*index, &view).all(|twin| twin >= view.locations[*index].at());
        let others = (0..view.valence()).filter(|&index| index != view.own).filter(is_least);
        let moves = std::iter::once(view.own).chain(others).map(|index| view.locations[index].at.clone()).collect();
        Self { view, moves }
    }

    /// The index in `moves` of going to `target`, a location of `view`, which this is the sight of.
    fn move_to(&self, view: &View, target: &Point) -> Option<usize> {
        let canonical = CanonicalView::of(view);
        let stands_for_target = |at: &Point| {
            let index = canonical.view.points().position(|point| point == at);
            index.is_some_and(|index| canonical.originals(index, view).any(|point| point == target))
        };
        self.moves.iter().position(stands_for_target)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SeenLocation {
    pub at: Point,
    pub count: u8,
}

/// A decision as files hold it. The robot is at the view's first location.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TableRow {
    pub view: Vec<SeenLocation>,
    pub go: Point,
}

impl TableRow {
    pub fn of(sight: &Sight, choice: usize) -> Self {
        let mut view: Vec<_> =
            sight.view.locations().iter().map(|seen| SeenLocation { at: seen.at.clone(), count: seen.count }).collect();
        view[..=sight.view.own].rotate_right(1);
        Self { view, go: sight.moves[choice].clone() }
    }

    /// The sight, and the index of the move among its moves.
    pub fn read(&self) -> Result<(Sight, usize)> {
        if !(1..=MAX_ROBOTS).contains(&self.view.len())
            || Towers::of(self.view.iter().map(|seen| &seen.at)).valence() < self.view.len()
        {
            return Err(Error::new(format!("a view must have 1 to {MAX_ROBOTS} different locations"))
                .fix("list each location once, the robot's own first"));
        }
        let location =
            |seen: &SeenLocation| Location { at: seen.at.clone(), count: seen.count, colors: ColorCounts::default() };
        let view = View { locations: self.view.iter().map(location).collect(), own: 0, color: Some(Color(0)) };
        let sight = Sight::of(&view);
        let choice = sight.move_to(&view, &self.go).ok_or_else(|| {
            Error::new(format!("{} is not a location of its view", self.go)).fix("go to one of the view's locations")
        })?;
        Ok((sight, choice))
    }
}

/// A robot whose view is not listed stays.
#[derive(Clone, Debug, Default)]
pub(crate) struct LocationTable(FxHashMap<View, usize>);

impl LocationTable {
    /// Lists `sight.moves[choice]` for the sight.
    pub fn insert(&mut self, sight: &Sight, choice: usize) -> Result<()> {
        let index = sight.view.points().take_while(|&point| *point != sight.moves[choice]).count();
        if *self.0.entry(sight.view.clone()).or_insert(index) != index {
            return Err(Error::new("similar views are given different moves")
                .note(format!("the view: {}", sight.view))
                .fix("keep one of them"));
        }
        Ok(())
    }
}

impl Algorithm for LocationTable {
    fn decide(&self, view: &View) -> Result<Decision> {
        let canonical = CanonicalView::of(view);
        let Some(&index) = self.0.get(&canonical.view) else { return Ok(Decision::stay(view)) };
        Ok(Decision::either([Decision::any_or_stay(view, canonical.originals(index, view))]))
    }

    fn insight(&self) -> Option<&dyn Insight> {
        Some(self)
    }
}

impl Frameless for LocationTable {
    fn decide_with(&self, view: &View, ruler: &mut Ruler<'_>) -> Result<Decision> {
        ruler
            .put_aside()
            .map_err(|_| Error::new("A table of views reads the whole shape of three locations or more."))?;
        self.decide(view)
    }
}
