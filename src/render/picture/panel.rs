//! Draws one scene.

use itertools::Itertools;

use super::labels::Labels;
use super::marks::{Area, Curve, Figure, Ink, Mark, Spot, Style, spot};
use super::scene::{Leg, Route, Scene, offset};
use super::seating::LIFT;
use super::stage::{PADDING, Shot, Stage};
use super::symbols::{self, RADIUS};
use crate::geometry::{Number, Point};
use crate::text::joined;

/// Whole coordinates are marked while they are at least this far apart, and not too many.
const LEAST_TICK_GAP: f64 = 9.0;
const MAX_TICKS: f64 = 40.0;

pub(super) struct Drawing {
    pub figure: Figure,
    /// Such as `zoom ×4`.
    pub zoom: Option<String>,
    /// Where the robots are whose labels found no room, unless whole coordinates show it.
    pub unlabelled: Vec<String>,
    pub has_tethers: bool,
}

pub(super) fn draw(stage: &Stage, scene: &Scene) -> Drawing {
    let shot = stage.shoot(scene).expect("a stage is made large enough for its scenes");
    Painter { stage, scene, is_flat: stage.stacking().is_flat, shot }.paint()
}

struct Painter<'a> {
    stage: &'a Stage<'a>,
    scene: &'a Scene,
    shot: Shot,
    is_flat: bool,
}

impl Painter<'_> {
    fn paint(&self) -> Drawing {
        let (scene, mut marks) = (self.scene, Vec::new());
        let tethers: Vec<Curve> = (0..scene.sites.len()).filter_map(|site| self.tether(site)).collect();
        marks.extend(tethers.iter().flat_map(|tether| symbols::tether(tether.from, tether.to)));
        for (site, &area) in self.shot.areas.iter().enumerate() {
            let height = scene.sites[site].tower.len();
            if height > 1 && !self.is_flat {
                marks.push(Mark::Border { area, style: Style::line(Ink::FAINT, 0.7).filled(Ink::WHITE) });
            }
            let arriving = |leg: &Leg| scene.routes.iter().any(|route| route.to == site && route.leg == *leg);
            let leg = [Leg::Made, Leg::Pending, Leg::Missed].into_iter().find(arriving);
            let leg = leg.filter(|_| self.is_flat || height == 0);
            marks.extend(leg.into_iter().flat_map(|leg| symbols::ghost(self.landing(site), leg)));
        }
        let curves: Vec<Curve> = scene.routes.iter().map(|route| self.curve(route)).collect();
        for (route, &curve) in scene.routes.iter().zip(&curves) {
            marks.extend(symbols::way(curve, route.leg));
            if route.leg == Leg::Missed && !self.is_flat && !scene.sites[route.to].tower.is_empty() {
                marks.extend(symbols::cross(curve.to.towards(curve.control, 2.5)));
            }
        }
        let mut labels = Labels::new(self.stage.room(), &self.shot.areas, &[&curves[..], &tethers].concat());
        tethers.iter().filter(|_| !self.is_flat).for_each(|tether| labels.keep_away_from(tether.from));
        let unlabelled = self.label(&mut labels);
        let mut marks = [self.backdrop(&labels), marks, labels.marks].concat();
        for (site, tower) in scene.sites.iter().map(|site| &site.tower).enumerate() {
            for (rank, &index) in tower.iter().enumerate() {
                let center = self.seat(site, rank);
                marks.push(Mark::Robot { index, center, marks: symbols::robot(center, &scene.actors[index]) });
            }
        }
        let zoom = self.shot.zoom.filter(|_| scene.has_coordinates());
        let zoom = zoom.map(|zoom| if zoom < 1e6 { format!("zoom ×{zoom}") } else { format!("zoom ×{zoom:.0e}") });
        Drawing { figure: Figure { size: self.stage.size, marks }, zoom, unlabelled, has_tethers: !tethers.is_empty() }
    }

    fn seat(&self, site: usize, rank: usize) -> Spot {
        self.stage.stacking().seat(self.scene, site, self.shot.areas[site], rank)
    }

    /// Where an arrow to this site heads.
    fn landing(&self, site: usize) -> Spot {
        if self.is_flat { self.seat(site, self.scene.sites[site].tower.len()) } else { self.shot.areas[site].center }
    }

    fn tether(&self, site: usize) -> Option<Curve> {
        let (point, area) = (self.shot.points[site], self.shot.areas[site]);
        let foot = if self.is_flat { spot(area.center.x, point.y - LIFT - 1.0) } else { area.center };
        let is_aside = (foot.x - point.x).abs() > 1.0 || (!self.is_flat && (foot.y - point.y).abs() > 1.0);
        let end = if self.is_flat { foot } else { foot.towards(point, RADIUS) };
        (is_aside && self.scene.has_shape()).then(|| Curve::straight(point, end))
    }

    /// The whole coordinates in sight, along each axis.
    fn ticks(&self) -> [Vec<(Number, f64)>; 2] {
        let (first, room, scale) = (&self.scene.sites[0].at, self.stage.room().grown(-PADDING), self.shot.scale);
        if !self.scene.has_coordinates() || scale < LEAST_TICK_GAP.max(room.size.x / MAX_TICKS) {
            return Default::default();
        }
        let base = Point::new(first.x.floor(), first.y.floor());
        let at = self.shot.points[0] + offset(first, &base) * scale;
        let along = |base: &Number, at: f64, step: f64, middle: f64, length: f64| {
            let (nearest, reach) = (((middle - at) / step) as i64, (length / scale) as i64 + 1);
            let ticks = (nearest - reach..=nearest + reach).map(|count| (count, at + step * count as f64));
            let seen = ticks.filter(|(_, place)| (place - middle).abs() <= length / 2.0);
            seen.map(|(count, place)| (base + &Number::from(count), place)).collect()
        };
        [
            along(&base.x, at.x, scale, room.center.x, room.size.x),
            along(&base.y, at.y, -scale, room.center.y, room.size.y),
        ]
    }

    fn backdrop(&self, labels: &Labels) -> Vec<Mark> {
        let [columns, rows] = self.ticks();
        if !self.is_flat {
            let dots = rows.iter().flat_map(|&(_, y)| columns.iter().map(move |&(_, x)| spot(x, y)));
            return dots.filter(|&dot| labels.is_clear(dot)).map(|dot| Mark::dot(dot, 0.8, Ink::FAINT)).collect();
        }
        let (room, y) = (self.stage.room(), self.shot.points[0].y);
        if !self.scene.has_shape() {
            // A strategy's towers are not on one line, so each gets its own ground.
            let ground = |area: &Area| {
                let (middle, half) = (spot(area.center.x, y - LIFT + 1.0), spot(area.size.x / 2.0 - 1.0, 0.0));
                Mark::line(middle - half, middle + half, Style::line(Ink::GREY, 0.7))
            };
            return self.shot.areas.iter().map(ground).collect();
        }
        let tick = |x: f64, ink| Mark::line(spot(x, y - 2.0), spot(x, y + 2.0), Style::line(ink, 0.6));
        let [left, right] = [0.0, room.size.x].map(|along| spot(room.corner().x + along, y));
        let mut marks = vec![Mark::line(left, right, Style::line(Ink::FAINT, 0.7))];
        marks.extend(columns.iter().map(|&(_, x)| tick(x, Ink::FAINT)));
        marks.extend(self.shot.points.iter().map(|point| tick(point.x, Ink::GREY)));
        marks
    }

    /// From rim to rim. On a line it arches over the towers between; in the plane it keeps to the left.
    fn curve(&self, route: &Route) -> Curve {
        let (tower, to) = (&self.scene.sites[route.from].tower, self.landing(route.to));
        let ranks = (0..tower.len()).filter(|&rank| route.actors.contains(&tower[rank]));
        let seats = ranks.map(|rank| self.seat(route.from, rank));
        let cost = |seat: &Spot| (*seat - to).length() + if self.is_flat { 4.0 * seat.y } else { 0.0 };
        let from = seats.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or_else(|| self.landing(route.from));
        let curve = if self.is_flat { self.arch(from, to) } else { self.bow(from, to, route) };
        let has_robots = !self.is_flat && self.scene.sites[route.to].tower.len() > 1;
        let rim = if route.leg == Leg::Missed && self.is_flat { 4.0 } else { RADIUS + 1.2 };
        let is_there = |at: Spot| (at - to).length() < rim || (has_robots && self.shot.areas[route.to].holds(at));
        let start = curve.shares().find(|&share| (curve.at(share) - from).length() > RADIUS + 0.8).unwrap_or(0.0);
        let end = curve.shares().rev().find(|&share| !is_there(curve.at(share))).unwrap_or(1.0);
        if start < end { curve.part(start, end) } else { curve.part(0.4, 0.6) }
    }

    fn arch(&self, from: Spot, to: Spot) -> Curve {
        let straight = Curve::straight(from, to);
        let rise_over = |area: &Area| {
            let share = (area.center.x - from.x) / (to.x - from.x);
            let is_between = (area.center.x - from.x).abs().min((area.center.x - to.x).abs()) > area.size.x / 2.0;
            (is_between && (0.0..1.0).contains(&share))
                .then(|| (straight.at(share).y - area.corner().y + 3.0) / (2.0 * share * (1.0 - share)))
        };
        let least = if (to.x - from.x).abs() < 30.0 { 24.0 } else { 13.0 };
        let rise = self.shot.areas.iter().filter_map(rise_over).fold(least, f64::max);
        // A curve's top is the ceiling when its control is this far above it.
        let ceiling = PADDING + 1.5;
        let highest = ceiling - ((from.y - ceiling) * (to.y - ceiling)).sqrt();
        Curve { control: spot(straight.control.x, (straight.control.y - rise).max(highest)), ..straight }
    }

    /// The gentlest bend that misses the most towers and stays in the panel.
    fn bow(&self, from: Spot, to: Spot, route: &Route) -> Curve {
        let (straight, room) = (Curve::straight(from, to), self.stage.room());
        let left = Spot::default().towards((to - from).turned_left(), 1.0);
        let gentle = if (to - from).length() < 26.0 { 20.0 } else { ((to - from).length() * 0.14).min(12.0) };
        let curves = [gentle, 26.0, -26.0, 40.0, -40.0, 0.0]
            .map(|bend| Curve { control: straight.control + left * bend, ..straight });
        let others = || self.shot.areas.iter().enumerate().filter(|(site, _)| ![route.from, route.to].contains(site));
        let faults = |curve: &Curve| {
            let spots = curve.shares().step_by(2).map(|share| curve.at(share));
            let is_covered = |at: &Spot| others().any(|(_, area)| area.grown(-1.0).holds(*at));
            (spots.clone().any(|at| !room.holds(at)), spots.filter(is_covered).count().div_ceil(3))
        };
        curves.into_iter().min_by_key(faults).unwrap_or(straight)
    }

    /// Robots come before targets, and fractions before whole numbers.
    fn label(&self, labels: &mut Labels) -> Vec<String> {
        let sites = &self.scene.sites;
        let is_whole = |site: usize| sites[site].at.x.is_integer() && sites[site].at.y.is_integer();
        let mut unlabelled = Vec::new();
        for site in (0..sites.len()).sorted_by_key(|&site| (sites[site].tower.is_empty(), is_whole(site))) {
            let (text, area) = (sites[site].text(self.is_flat), self.shot.areas[site]);
            let foot = spot(area.center.x, self.shot.points[site].y);
            let fits =
                text.is_empty() || if self.is_flat { labels.beneath(&text, foot) } else { labels.beside(&text, area) };
            if !fits && !is_whole(site) && !sites[site].tower.is_empty() {
                let names = joined(sites[site].tower.iter().map(|&actor| &self.scene.actors[actor].name), ", ");
                unlabelled.push(format!("{names} at {text}"));
            }
        }
        unlabelled
    }
}
