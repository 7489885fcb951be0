//! The field's words, for scripts: views, points, segments, hulls and circles.

use std::cmp::Ordering;
use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::Fallible;
use super::answer::kind_of;
use super::numbers::{number, sized_point};
use super::sandbox::of_the_frame;
use crate::geometry::{Circle, Point, convex_hull, extreme_by, in_convex_hull, mean};
use crate::model::{Configuration, Lights, Location, Multiplicity, Role, Sensing, View};

/// The most points that a geometric function takes, since some are cubic.
const MAX_POINTS: usize = 128;

/// The `view` of `decide`.
#[derive(Clone)]
pub(super) struct Seen(Arc<View>);

/// A whole configuration, for goals and step properties: true counts, roles and colours.
#[derive(Clone)]
pub(super) struct Swarm(Arc<(View, Configuration)>);

#[derive(Clone)]
struct Segment(Point, Point);

trait Scene: Clone + Send + Sync + 'static {
    fn view(&self) -> &View;

    fn location(&self, point: &Point) -> Option<&Location> {
        self.view().locations().iter().find(|location| location.at() == point)
    }
}

impl Seen {
    pub fn new(view: View) -> Self {
        Self(Arc::new(view))
    }
}

impl Scene for Seen {
    fn view(&self) -> &View {
        &self.0
    }
}

impl Swarm {
    pub fn new(configuration: Configuration) -> Self {
        let sensing = Sensing {
            multiplicity: Multiplicity::Strong,
            lights: Lights::Full,
            colors: crate::model::MAX_COLORS as u8,
        };
        Self(Arc::new((sensing.view(&configuration, 0), configuration)))
    }

    fn configuration(&self) -> &Configuration {
        &self.0.1
    }
}

impl Scene for Swarm {
    fn view(&self) -> &View {
        &self.0.0
    }
}

fn list<'a>(points: impl IntoIterator<Item = &'a Point>) -> Array {
    points.into_iter().cloned().map(Dynamic::from).collect()
}

fn points(list: &Array) -> Fallible<Vec<Point>> {
    if list.len() > MAX_POINTS {
        return Err(format!("a list is past the limit of {MAX_POINTS} points").into());
    }
    let point = |item: &Dynamic| {
        item.read_lock::<Point>()
            .map(|point| point.clone())
            .ok_or_else(|| format!("expected a list of points, but it has {}", kind_of(item)).into())
    };
    list.iter().map(point).collect()
}

fn some_points(list: &Array) -> Fallible<Vec<Point>> {
    if list.is_empty() { Err("the list of points is empty".into()) } else { points(list) }
}

fn at_extreme_distance(from: &Point, candidates: &Array, wanted: Ordering) -> Fallible<Array> {
    Ok(list(extreme_by(&points(candidates)?, wanted, |candidate| candidate.distance_squared(from))))
}

pub(super) fn register(engine: &mut Engine) {
    register_points(engine);
    register_figures(engine);
    register_scene::<Seen>(engine);
    register_scene::<Swarm>(engine);
    engine
        .register_type_with_name::<Seen>("view")
        .register_get("me", |seen: &mut Seen| seen.0.me().clone())
        .register_get("others", |seen: &mut Seen| list(seen.0.others()))
        .register_get("color", |seen: &mut Seen| -> Fallible<i64> {
            Ok(seen.0.color().ok_or("with external lights, a robot does not see its own colour")?.0.into())
        })
        .register_fn("to_string", |seen: &mut Seen| of_the_frame(seen.0.to_string()));
    engine
        .register_type_with_name::<Swarm>("swarm")
        .register_get("correct", |swarm: &mut Swarm| {
            list(swarm.configuration().iter().filter(|robot| robot.role == Role::Correct).map(|robot| &robot.at))
        })
        .register_get("robots", |swarm: &mut Swarm| -> Array {
            let fields = swarm.configuration().iter().map(|robot| {
                [
                    ("at", Dynamic::from(robot.at.clone())),
                    ("role", robot.role.to_string().into()),
                    ("color", i64::from(robot.color.0).into()),
                ]
            });
            fields
                .map(|fields| Dynamic::from_map(fields.into_iter().map(|(name, value)| (name.into(), value)).collect()))
                .collect()
        });
}

/// Rhai locks a variable for a whole chain of calls, so `view.tops.filter(|p| view.count(p) > 1)`
/// would find `view` locked. Views never change, so each use of a captured one can get a copy.
pub(super) fn copy_if_captured(variable: &Dynamic) -> Option<Dynamic> {
    (variable.is_shared() && (variable.is::<Seen>() || variable.is::<Swarm>())).then(|| variable.flatten_clone())
}

fn register_scene<S: Scene>(engine: &mut Engine) {
    engine
        .register_get("locations", |scene: &mut S| list(scene.view().points()))
        .register_get("tops", |scene: &mut S| list(scene.view().tops()))
        .register_get("valence", |scene: &mut S| scene.view().valence() as i64)
        .register_get("max_count", |scene: &mut S| scene.view().max_count() as i64)
        .register_get("barycenter", |scene: &mut S| scene.view().barycenter())
        .register_fn("count", |scene: &mut S, at: Point| scene.location(&at).map_or(0, Location::count) as i64)
        .register_fn("count", |scene: &mut S, Segment(a, b): Segment| {
            scene.view().count_where(|point| point.is_on_segment(&a, &b)) as i64
        })
        .register_fn("between", |scene: &mut S, a: Point, b: Point| {
            list(scene.view().points().filter(|point| point.is_strictly_between(&a, &b)))
        })
        .register_fn("colors", |scene: &mut S, at: Point| -> Array {
            scene.location(&at).into_iter().flat_map(Location::colors).map(|color| i64::from(color.0).into()).collect()
        });
}

fn register_points(engine: &mut Engine) {
    engine
        .register_type_with_name::<Point>("point")
        .register_fn("==", |a: &mut Point, b: Point| *a == b)
        .register_fn("!=", |a: &mut Point, b: Point| *a != b)
        .register_fn("+", |a: Point, b: Point| sized_point(a + b))
        .register_fn("-", |a: Point, b: Point| sized_point(a - b))
        .register_fn("-", |a: Point| Point::ORIGIN - a)
        .register_fn("midpoint", |a: Point, b: Point| sized_point(a.midpoint(&b)))
        .register_fn("barycenter", |list: Array| sized_point(mean(&some_points(&list)?).unwrap_or(Point::ORIGIN)))
        .register_fn("nearest", |from: Point, candidates: Array| {
            at_extreme_distance(&from, &candidates, Ordering::Less)
        })
        .register_fn("farthest", |from: Point, candidates: Array| {
            at_extreme_distance(&from, &candidates, Ordering::Greater)
        })
        .register_fn("without", |mut list: Array, unwanted: Point| {
            list.retain(|item| item.read_lock::<Point>().is_none_or(|point| *point != unwanted));
            list
        })
        .register_get("x", |point: &mut Point| of_the_frame(number(point.x.clone())))
        .register_get("y", |point: &mut Point| of_the_frame(number(point.y.clone())))
        .register_fn("distance2", |a: Point, b: Point| of_the_frame(number(a.distance_squared(&b))))
        .register_fn("dot", |a: Point, b: Point| of_the_frame(number(a.dot(&b))))
        .register_fn("cross", |a: Point, b: Point| of_the_frame(number(a.cross(&b))))
        .register_fn("to_string", |point: Point| of_the_frame(point.to_string()))
        .register_fn("to_debug", |point: Point| of_the_frame(point.to_string()));
    // Rhai would answer `false`, which hides the mistake.
    for symbol in ["<", "<=", ">", ">="] {
        engine.register_fn(symbol, |_: Point, _: Dynamic| -> Fallible<bool> {
            Err("points have no order; compare counts or distances".into())
        });
    }
}

fn register_figures(engine: &mut Engine) {
    engine
        .register_type_with_name::<Segment>("segment")
        .register_fn("segment", Segment)
        .register_fn("contains", |segment: &mut Segment, point: Point| point.is_on_segment(&segment.0, &segment.1))
        .register_fn("convex_hull", |all: Array| points(&all).map(|points| of_the_frame(list(&convex_hull(&points)))))
        .register_fn("in_convex_hull", |point: Point, all: Array| {
            points(&all).map(|points| in_convex_hull(&point, &convex_hull(&points)))
        })
        .register_type_with_name::<Circle>("circle")
        .register_fn("enclosing_circle", |all: Array| some_points(&all).map(|points| Circle::enclosing(&points)))
        .register_get("center", |circle: &mut Circle| sized_point(circle.center.clone()))
        .register_get("radius2", |circle: &mut Circle| of_the_frame(number(circle.radius_squared.clone())))
        .register_fn("contains", |circle: &mut Circle, point: Point| circle.contains(&point))
        .register_fn("passes_through", |circle: &mut Circle, point: Point| circle.passes_through(&point));
}
