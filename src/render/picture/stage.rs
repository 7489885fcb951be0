//! Gives the panels of a picture one size and one scale, and zooms those that need it.

use super::font::{Font, SMALL};
use super::marks::{Area, Ink, Spot, spot};
use super::scene::{Label, Scene, offset};
use super::seating::{LIFT, PITCH, Stacking};
use super::symbols::LIT_PITCH;
use crate::geometry::Point;

/// Between a panel's frame and anything in it.
pub(super) const PADDING: f64 = 2.5;
/// Above the towers on a line, for arrows.
const HEADROOM: f64 = 11.0;
/// The room for an arrow between two towers.
const AIR: f64 = 15.0;
/// The width of a panel whose towers no width would keep apart.
const CROWDED_WIDTH: f64 = 150.0;
/// Wider panels in the plane would make a figure long and mostly empty.
const WIDEST_PLANE: f64 = 185.0;
/// Points that are drawn closer than this look like one, and get a panel of their own.
const BLUR: f64 = 5.0;

/// What the scenes of a picture have in common, whatever its size.
#[derive(Clone)]
pub(super) struct Cast<'a> {
    scenes: Vec<&'a Scene>,
    stacking: Stacking,
    /// Around every site, from `origin`.
    bounds: Area,
    origin: Point,
}

impl<'a> Cast<'a> {
    pub fn of(scenes: impl IntoIterator<Item = &'a Scene>) -> Self {
        let scenes: Vec<&Scene> = scenes.into_iter().collect();
        let sites = scenes.iter().flat_map(|scene| &scene.sites);
        let origin = sites.clone().next().map_or(Point::ORIGIN, |site| site.at.clone());
        let offsets: Vec<Spot> = sites.clone().map(|site| offset(&origin, &site.at)).collect();
        let is_lit = scenes.iter().flat_map(|scene| &scene.actors).any(|actor| actor.color.is_some());
        let stacking = Stacking {
            is_flat: sites.clone().all(|site| site.at.y.is_zero()),
            cell: spot(if is_lit { LIT_PITCH } else { PITCH }, PITCH),
            most_across: usize::MAX,
        };
        Self { bounds: Area::around(offsets.into_iter()), scenes, stacking, origin }
    }

    pub fn is_flat(&self) -> bool {
        self.stacking.is_flat
    }

    fn largest_tower(&self) -> Spot {
        let each = |scene: &&'a Scene| {
            let (scene, stacking) = (*scene, self.stacking);
            (0..scene.sites.len()).map(move |site| stacking.footprint(scene, site))
        };
        self.scenes.iter().flat_map(each).fold(Spot::default(), |a, b| spot(a.x.max(b.x), a.y.max(b.y)))
    }

    fn widest_label(&self) -> f64 {
        let sites = self.scenes.iter().flat_map(|scene| &scene.sites);
        sites.map(|site| Font::new(SMALL, Ink::GREY).width(&site.text(self.stacking.is_flat))).fold(0.0, f64::max)
    }

    /// From the outermost points to the frame.
    fn margin(&self) -> Spot {
        let tower = self.largest_tower() * 0.5 + spot(PADDING, PADDING);
        if self.stacking.is_flat {
            tower
        } else {
            spot((tower.x + 3.0).max(self.widest_label() * 0.25), tower.y + 10.0)
        }
    }

    /// The least scale that keeps the scene's towers apart, with `air` between those that an arrow joins.
    fn scale_for(&self, scene: &Scene, air: f64) -> f64 {
        let needed = |(a, b): (usize, usize)| {
            let is_joined = scene.routes.iter().any(|route| [(a, b), (b, a)].contains(&(route.from, route.to)));
            let air = if is_joined { air } else { air / 3.0 };
            let reach = (self.stacking.footprint(scene, a) + self.stacking.footprint(scene, b)) * 0.5;
            let apart = scene.sites[a].offset - scene.sites[b].offset;
            ((reach.x + air) / apart.x.abs()).min((reach.y + air) / apart.y.abs())
        };
        scene.pairs().map(needed).fold(0.0, f64::max).min(1e300)
    }

    /// The least width of a panel in which few towers are zoomed or set aside, up to `limit`.
    pub fn wanted_width(&self, limit: f64) -> f64 {
        let (margins, limit) =
            (2.0 * self.margin().x, if self.stacking.is_flat { limit } else { limit.min(WIDEST_PLANE) });
        let width =
            |extent: Spot, scene: &Scene, air| extent.x.max(extent.y * 0.7) * self.scale_for(scene, air) + margins;
        let own = |scene: &&Scene| match [AIR, 0.0].map(|air| width(scene.bounds().size, scene, air)) {
            [_, tight] if tight > limit => CROWDED_WIDTH,
            [airy, _] => airy,
        };
        let zoomed = self.scenes.iter().map(own).fold(self.widest_label() + 4.0 * PADDING, f64::max);
        let shared = self.scenes.iter().map(|scene| width(self.bounds.size, scene, AIR)).fold(zoomed, f64::max);
        if shared <= 1.3 * zoomed { shared } else { zoomed }.min(limit)
    }

    /// Panels of this width. They are at most `tallest` high, unless the robots would not fit.
    pub fn stage(&self, width: f64, tallest: f64) -> Stage<'a> {
        let mut cast = self.clone();
        cast.stacking.most_across = (((width - 2.0 * PADDING - 2.0) / cast.stacking.cell.x) as usize).max(1);
        if cast.stacking.is_flat {
            let stage = cast.clone().on_a_line(width);
            if stage.seats_everyone() {
                return stage;
            }
            cast.stacking.is_flat = false;
        }
        let margin = cast.margin();
        let (inner, most) = ((width - 2.0 * margin.x).max(8.0), (tallest - 2.0 * margin.y).max(8.0));
        let height_of = |extent: Spot| if extent.y > 0.0 { (extent.y / extent.x * inner).min(most) } else { 0.0 };
        let wanted = |scene: &&Scene| {
            let extent = scene.bounds().size;
            let for_labels = scene.sites.len() as f64 * 11.0;
            height_of(extent).min((extent.y * cast.scale_for(scene, AIR)).max(for_labels))
        };
        let height = cast.scenes.iter().map(wanted).fold(height_of(cast.bounds.size).min(inner * 0.6), f64::max);
        let mut stage = Stage::new(cast, width, spot(inner, height), margin.y, margin.y);
        while !stage.seats_everyone() {
            stage.size.y += PITCH;
            stage.field.center.y += PITCH / 2.0;
        }
        stage
    }

    fn on_a_line(self, width: f64) -> Stage<'a> {
        let sites = || self.scenes.iter().flat_map(|scene| &scene.sites);
        let below = match () {
            () if sites().all(|site| site.label == Label::Anywhere) => 6.0,
            () if self.widest_label() > self.stacking.cell.x => 23.0,
            () => 14.0,
        };
        let least = self.margin().x;
        let airy = self.scenes.iter().map(|scene| self.scale_for(scene, AIR)).fold(0.0, f64::max) * self.bounds.size.x;
        let inner = (width - 2.0 * least).min(airy.max(width * 0.7 - least)).max(8.0);
        let above = HEADROOM + self.largest_tower().y + LIFT;
        Stage::new(self, width, spot(inner, 0.0), above, below)
    }
}

pub(super) struct Stage<'a> {
    cast: Cast<'a>,
    pub size: Spot,
    /// Where points may be drawn.
    field: Area,
    /// Points of the page for each unit of the plane, without zoom.
    scale: f64,
}

/// A scene on a stage.
pub(super) struct Shot {
    /// Where each site truly is, and the room that its tower takes.
    pub points: Vec<Spot>,
    pub areas: Vec<Area>,
    pub scale: f64,
    pub zoom: Option<f64>,
}

/// The scale at which this extent just fits.
fn fitting(extent: Spot, field: Area) -> f64 {
    let along = |room: f64, length: f64| if length > 0.0 { room / length } else { f64::INFINITY };
    let scale = along(field.size.x, extent.x).min(along(field.size.y, extent.y));
    if scale.is_finite() { scale } else { 1.0 }
}

/// 1.5, or a number with one digit that is not 0, at most `factor`.
fn round_zoom(factor: f64) -> Option<f64> {
    let power = std::iter::successors(Some(1.0), |power| Some(power * 10.0)).find(|power| factor < power * 10.0 - 1e-6);
    let whole = power.map(|power| (factor / power + 1e-6).floor() * power)?;
    (factor >= 1.5).then_some(whole.max(1.5))
}

impl<'a> Stage<'a> {
    fn new(cast: Cast<'a>, width: f64, inner: Spot, above: f64, below: f64) -> Self {
        let field = Area { center: spot(width / 2.0, above + inner.y / 2.0), size: inner };
        Self { scale: fitting(cast.bounds.size, field), size: spot(width, above + inner.y + below), field, cast }
    }

    pub fn stacking(&self) -> Stacking {
        self.cast.stacking
    }

    pub fn room(&self) -> Area {
        Area { center: self.size * 0.5, size: self.size }.grown(-PADDING)
    }

    fn seats_everyone(&self) -> bool {
        self.cast.scenes.iter().all(|scene| self.shoot(scene).is_some())
    }

    /// Zooms if the scene is crowded and has room to grow. Every scene of the cast has a shot.
    pub fn shoot(&self, scene: &Scene) -> Option<Shot> {
        let bounds = scene.bounds();
        let most = (fitting(bounds.size, self.field) / self.scale).min(1e300);
        let zoom = round_zoom(most).filter(|_| self.cast.scale_for(scene, AIR * 0.6) > self.scale);
        let scale = self.scale * zoom.unwrap_or(1.0);
        let center = match zoom {
            Some(_) => bounds.center,
            None => self.cast.bounds.center - offset(&self.cast.origin, &scene.sites.first()?.at),
        };
        let points: Vec<Spot> =
            scene.sites.iter().map(|site| self.field.center + (site.offset - center) * scale).collect();
        Some(Shot { areas: self.cast.stacking.arrange(scene, &points, self.room())?, points, scale, zoom })
    }

    /// The tightest cluster of the scene, if its points cannot be told apart even in its own panel.
    pub fn detail(&self, scene: &Scene) -> Option<Scene> {
        let points = self.shoot(scene)?.points;
        let apart = |a: usize, b: usize| (points[a] - points[b]).length();
        let (seed, nearest) = scene.pairs().min_by(|&(a, b), &(c, d)| apart(a, b).total_cmp(&apart(c, d)))?;
        let cluster: Vec<usize> = (0..points.len()).filter(|&site| apart(seed, site) < 2.0 * BLUR).collect();
        let part = (apart(seed, nearest) < BLUR).then(|| scene.cropped(&cluster))?;
        self.shoot(&part)?.zoom.map(|_| part)
    }
}
