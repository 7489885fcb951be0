//! What one panel shows, before it has a size: points, the robots at them, and moves between them.

use super::labeller::Labeller;
use super::marks::{Area, Spot, spot};
use crate::geometry::{Number, Point};
use crate::model::{Color, Role};

#[derive(Clone, Default)]
pub(in crate::render) struct Scene {
    pub(super) sites: Vec<Site>,
    pub(super) actors: Vec<Actor>,
    pub(super) routes: Vec<Route>,
}

/// A point with robots on it, or one that a move leads to.
#[derive(Clone)]
pub(super) struct Site {
    pub at: Point,
    /// From the scene's first site. It is subtracted exactly, so no zoom is too deep for it.
    pub offset: Spot,
    pub label: Label,
    /// Its coordinates as a panel shows them: on a line, and in the plane.
    on_a_line: String,
    in_the_plane: String,
    /// Its actors, from the bottom up.
    pub tower: Vec<usize>,
}

#[derive(Clone, PartialEq)]
pub(in crate::render) enum Label {
    Coordinates,
    /// For a view, which has a shape but no coordinates. It may be empty.
    Text(String),
    /// For a tower of a strategy, whose place means nothing.
    Anywhere,
}

#[derive(Clone)]
pub(in crate::render) struct Actor {
    pub name: String,
    pub role: Role,
    pub color: Option<Color>,
    /// The colour that it has yet to show.
    pub unshown: Option<Color>,
    pub is_active: bool,
}

impl Actor {
    pub fn new(name: impl ToString, role: Role, is_active: bool) -> Self {
        Self { name: name.to_string(), role, color: None, unshown: None, is_active }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::render) enum Leg {
    Made,
    /// Decided, and not yet made.
    Pending,
    /// From where a move is cut short on to its target.
    Missed,
}

/// Between two sites.
#[derive(Clone)]
pub(super) struct Route {
    pub from: usize,
    pub to: usize,
    pub leg: Leg,
    pub actors: Vec<usize>,
}

/// The way from one point to another as on a page, where y runs down.
pub(super) fn offset(from: &Point, to: &Point) -> Spot {
    let [x, y] = [&to.x - &from.x, &from.y - &to.y].map(|length| length.to_f64().clamp(-1e300, 1e300));
    spot(x, y)
}

impl Scene {
    fn site(&mut self, at: &Point, label: Label) -> usize {
        self.sites.iter().position(|site| site.at == *at).unwrap_or_else(|| {
            let offset = self.sites.first().map(|first| offset(&first.at, at)).unwrap_or_default();
            let (on_a_line, in_the_plane) = Default::default();
            self.sites.push(Site { at: at.clone(), offset, label, on_a_line, in_the_plane, tower: Vec::new() });
            self.sites.len() - 1
        })
    }

    /// Actors are numbered as they are added. In a tower, the crashed are lowest and the active highest.
    pub fn add(&mut self, actor: Actor, at: &Point, label: Label) {
        let site = self.site(at, label);
        self.sites[site].tower.push(self.actors.len());
        self.actors.push(actor);
        let actors = &self.actors;
        self.sites[site].tower.sort_by_key(|&actor| (actors[actor].is_active, actors[actor].role != Role::Crashed));
    }

    /// Robots that go the same way share an arrow.
    pub fn lead(&mut self, actor: usize, from: &Point, to: &Point, leg: Leg) {
        let label = if self.has_coordinates() { Label::Coordinates } else { Label::Anywhere };
        let (from, to) = (self.site(from, label.clone()), self.site(to, label));
        match self.routes.iter_mut().find(|route| (route.from, route.to, route.leg) == (from, to, leg)) {
            Some(route) => route.actors.push(actor),
            None if from != to => self.routes.push(Route { from, to, leg, actors: vec![actor] }),
            None => {}
        }
    }

    /// Writes out the coordinates of its sites, once it has them all.
    pub(super) fn labelled(mut self, labeller: &Labeller) -> Self {
        for site in &mut self.sites {
            (site.on_a_line, site.in_the_plane) = (labeller.x.brief(&site.at.x), labeller.brief(&site.at));
        }
        self
    }

    pub(super) fn has_coordinates(&self) -> bool {
        self.sites.iter().any(|site| site.label == Label::Coordinates)
    }

    pub(super) fn has_shape(&self) -> bool {
        self.sites.iter().all(|site| site.label != Label::Anywhere)
    }

    pub(super) fn bounds(&self) -> Area {
        Area::around(self.sites.iter().map(|site| site.offset))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.sites.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
    }

    pub(super) fn is_arrived_at(&self, site: usize) -> bool {
        self.routes.iter().any(|route| route.to == site)
    }

    /// These sites alone, with the moves among them.
    pub(super) fn cropped(&self, kept: &[usize]) -> Self {
        let mut part = Self { actors: self.actors.clone(), ..Self::default() };
        for site in kept.iter().map(|&site| &self.sites[site]) {
            let index = part.site(&site.at, site.label.clone());
            part.sites[index] = Site { offset: part.sites[index].offset, ..site.clone() };
        }
        let renumbered = |site: usize| kept.iter().position(|&other| other == site);
        let inside =
            |route: &Route| Some(Route { from: renumbered(route.from)?, to: renumbered(route.to)?, ..route.clone() });
        part.routes = self.routes.iter().filter_map(inside).collect();
        part
    }
}

impl Site {
    pub fn text(&self, is_flat: bool) -> String {
        match &self.label {
            Label::Text(text) => text.clone(),
            Label::Coordinates if is_flat => self.on_a_line.clone(),
            Label::Coordinates => self.in_the_plane.clone(),
            Label::Anywhere => String::new(),
        }
    }
}

/// The integers from `low` to `high`, unless they span more than `max_span`.
pub(in crate::render) fn whole_numbers(low: &Number, high: &Number, max_span: i64) -> Option<Vec<Number>> {
    let (first, last) = ((-(-low).floor()).to_i64()?, high.floor().to_i64()?);
    (last.saturating_sub(first) <= max_span).then(|| (first..=last).map(Number::from).collect())
}
