//! How robots and moves look, and the key that explains them.

use super::font::{Font, NORMAL, SMALL};
use super::marks::{Curve, Figure, Ink, Mark, Spot, Style, light, spot};
use super::scene::{Actor, Leg, Scene};
use crate::model::{Color, Role};

pub(super) const RADIUS: f64 = 6.5;
/// The width of a robot with a badge on each side.
pub(super) const LIT_PITCH: f64 = 30.0;
const BADGE: Spot = Spot { x: 10.3, y: -2.5 };

/// Shape tells the role, and a thick outline an active robot, so that neither needs colour.
pub(super) fn robot(center: Spot, actor: &Actor) -> Vec<Mark> {
    let outline = if actor.is_active { Style::line(Ink::ACCENT, 1.8) } else { Style::line(Ink::BLACK, 0.7) };
    let polygon =
        |Spot { x, y }, fill| Mark::polygon(center, &[(x, y), (y, -x), (-x, -y), (-y, x)], outline.filled(fill));
    let (body, ink) = match actor.role {
        Role::Correct => {
            let style = outline.filled(actor.color.map_or(Ink::WHITE, light));
            (Mark::Circle { center, radius: RADIUS, style }, Ink::BLACK)
        }
        Role::Crashed => (polygon(spot(RADIUS - 0.3, RADIUS - 0.3), Ink::PALE), Ink::BLACK),
        Role::Byzantine => (polygon(spot(RADIUS + 1.3, 0.0), Ink::BLACK), Ink::WHITE),
    };
    let size = if actor.name.chars().count() > 1 { SMALL } else { NORMAL };
    let mut marks = vec![body, Mark::text(center, &actor.name, Font::new(size, ink).centered())];
    let shown = actor.color.map(|color| badge(center + spot(-BADGE.x, BADGE.y), color, Style::line(Ink::BLACK, 0.5)));
    marks.extend(shown.into_iter().chain(actor.unshown.map(|color| unshown(center + BADGE, color))).flatten());
    marks
}

fn badge(center: Spot, color: Color, outline: Style) -> [Mark; 2] {
    [
        Mark::Circle { center, radius: 4.2, style: outline.filled(light(color)) },
        Mark::text(center, color, Font::new(SMALL, Ink::BLACK).centered()),
    ]
}

fn unshown(center: Spot, color: Color) -> [Mark; 2] {
    badge(center, color, Style::line(Ink::BLUE, 0.8).dashed())
}

/// Where a robot will be.
pub(super) fn ghost(center: Spot, leg: Leg) -> Vec<Mark> {
    let ring = |ink| vec![Mark::Circle { center, radius: RADIUS, style: Style::line(ink, 0.7).dashed() }];
    match leg {
        Leg::Made => ring(Ink::GREY),
        Leg::Pending => ring(Ink::BLUE),
        Leg::Missed => cross(center),
    }
}

pub(super) fn cross(center: Spot) -> Vec<Mark> {
    let stroke = |arm: Spot| Mark::line(center - arm, center + arm, Style::line(Ink::BLACK, 1.0));
    vec![stroke(spot(2.5, 2.5)), stroke(spot(2.5, -2.5))]
}

pub(super) fn way(curve: Curve, leg: Leg) -> Vec<Mark> {
    let (ink, style) = match leg {
        Leg::Made => (Ink::BLACK, Style::line(Ink::BLACK, 1.0)),
        Leg::Pending => (Ink::BLUE, Style::line(Ink::BLUE, 1.0).dashed()),
        Leg::Missed => return vec![Mark::Curve { curve, style: Style::line(Ink::GREY, 0.7).dashed() }],
    };
    let (tip, head) = (curve.to, 4.5);
    let neck = curve.shares().rev().find(|&share| (curve.at(share) - tip).length() >= head - 0.5).unwrap_or(0.0);
    let base = tip.towards(curve.at(neck), head);
    let wing = (tip - base).turned_left() * 0.45;
    vec![
        Mark::Curve { curve: curve.part(0.0, neck), style },
        Mark::Polygon { corners: vec![tip, base + wing, base - wing], style: Style::solid(ink) },
    ]
}

/// Ties a tower that was set aside to its point.
pub(super) fn tether(point: Spot, tower: Spot) -> Vec<Mark> {
    vec![Mark::line(point, tower, Style::line(Ink::GREY, 0.5)), Mark::dot(point, 1.2, Ink::BLACK)]
}

/// Explains the symbols that these scenes use, in rows of at most this width.
pub(super) fn key<'a>(scenes: impl Iterator<Item = &'a Scene> + Clone, has_tethers: bool, width: f64) -> Figure {
    let center = spot(9.0, 9.0);
    let any = |test: &dyn Fn(&Actor) -> bool| scenes.clone().flat_map(|scene| &scene.actors).any(test);
    let plain = |role, is_active| robot(center, &Actor::new("", role, is_active));
    let of_role = |role, meaning| (any(&|actor| actor.role == role), meaning, plain(role, false));
    let has = |leg| scenes.clone().flat_map(|scene| &scene.routes).any(|route| route.leg == leg);
    let (left, right) = (center - spot(7.0, 0.0), center + spot(7.0, 0.0));
    let lit = badge(center, Color(1), Style::line(Ink::BLACK, 0.5));
    let entries = [
        of_role(Role::Correct, "correct"),
        (any(&|actor| actor.is_active), "active", plain(Role::Correct, true)),
        of_role(Role::Crashed, "crashed"),
        of_role(Role::Byzantine, "Byzantine"),
        (any(&|actor| actor.color.is_some()), "light of colour 1", lit.to_vec()),
        (has(Leg::Made), "move", way(Curve::straight(left, right), Leg::Made)),
        (has(Leg::Pending), "move yet to come", way(Curve::straight(left, right), Leg::Pending)),
        (any(&|actor| actor.unshown.is_some()), "colour yet to show", unshown(center, Color(1)).to_vec()),
        (has(Leg::Missed), "target not reached", cross(center)),
        (has_tethers, "true position", tether(right, left)),
    ];
    let (font, mut at) = (Font::new(SMALL, Ink::GREY), Spot::default());
    let mut key = Figure { size: Spot::default(), marks: Vec::new() };
    for (_, meaning, mut marks) in entries.into_iter().filter(|(is_used, ..)| *is_used) {
        let length = 20.0 + font.width(meaning);
        if at.x > 0.0 && at.x + length > width {
            at = spot(0.0, at.y + 17.0);
        }
        marks.push(Mark::text(center + spot(11.0, 0.0), meaning, font));
        key.marks.push(Mark::Group { shift: at, marks });
        key.size = spot(key.size.x.max(at.x + length), at.y + 18.0);
        at.x += length + 5.0;
    }
    key
}
