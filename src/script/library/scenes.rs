//! What a view or a swarm tells.

use std::sync::Arc;

use super::{Builtin, Fallible, Run, Stop, gives};
use crate::error::Error;
use crate::geometry;
use crate::model::{Decision, Lights, Location, Multiplicity, Robot, Role};
use crate::script::coverage::Lack;
use crate::script::tracked::admit_point;
use crate::script::value::Kind::{Point, Scene, Segment, Swarm, View};
use crate::script::value::Reads::{Ruler, Towers};
use crate::script::value::{self, List, Map, Text, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("me", &[View], Towers, |_, a| Ok(Value::location(a[0].scene()?.view.me()))),
    gives("others", &[View], Towers, |run, a| locations(run, a[0].scene()?.view.others())),
    gives("locations", &[Scene], Towers, |run, a| locations(run, a[0].scene()?.view.points())),
    gives("positions", &[Scene], Towers, |run, a| {
        let scene = counting(run, &a[0], true)?;
        locations(run, scene.view.positions())
    }),
    gives("valence", &[Scene], Towers, |_, a| Ok(a[0].scene()?.view.valence().into())),
    gives("barycenter", &[Scene], Ruler, |run, a| {
        Ok(Value::location(&run.watch.ruler().barycenter(&a[0].scene()?.view)?))
    }),
    gives("tops", &[Scene], Towers, |run, a| {
        let scene = counting(run, &a[0], false)?;
        locations(run, scene.view.tops())
    }),
    gives("max_count", &[Scene], Towers, |run, a| Ok(counting(run, &a[0], false)?.view.max_count().into())),
    gives("count", &[Scene, Point], Towers, |run, a| {
        let at = a[1].point()?.read_location(&mut run.watch)?;
        let scene = counting(run, &a[0], at != a[0].scene()?.view.me())?;
        Ok(location(scene, at).map_or(0, Location::count).into())
    }),
    gives("count", &[Scene, Segment], Ruler, |run, a| {
        let [from, to] = a[1].segment()?.each_ref().map(|end| end.read_location(&mut run.watch));
        let (from, to) = (from?, to?);
        let scene = counting(run, &a[0], true)?;
        Ok(run.watch.ruler().count_on_segment(&scene.view, from, to)?.into())
    }),
    gives("between", &[Scene, Point, Point], Ruler, |run, a| {
        let [from, to] = [a[1].point()?, a[2].point()?].map(|end| end.read_location(&mut run.watch));
        let (from, to) = (from?, to?);
        let between = run.watch.ruler().between(&a[0].scene()?.view, from, to)?;
        locations(run, between.into_iter().map(Location::at))
    }),
    gives("side_move", &[View, Point], Ruler, |run, a| {
        let (view, to) = (&counting(run, &a[0], true)?.view, a[1].point()?.read_location(&mut run.watch)?);
        if !view.others().any(|other| other == to) {
            let error = Error::new("a side move is made towards another location, and this point is none");
            return Err(Stop::Failure(error.fix("give it one of `view.others`")));
        }
        run.watch.spend(8 * view.valence().pow(2))?;
        let targets = run.watch.ruler().side_moves(view, to)?;
        targets.iter().try_for_each(|target| admit_point(target, &mut run.watch))?;
        Ok(Value::Decision(Arc::new(Decision::any_of(targets))))
    }),
    gives("color", &[View], Towers, |run, a| {
        let scene = a[0].scene()?;
        if scene.sensing.colors == 1 {
            run.note_lack(Lack::Colors);
        }
        let unseen = || {
            let error = Error::new("with external lights, a robot does not see its own colour");
            Stop::Failure(error.fix("set `lights` to \"full\" or \"internal\""))
        };
        Ok(i64::from(scene.view.color().ok_or_else(unseen)?.0).into())
    }),
    gives("colors", &[Scene, Point], Towers, |run, a| {
        let scene = a[0].scene()?;
        if scene.sensing.colors == 1 {
            run.note_lack(Lack::Colors);
        } else if scene.sensing.lights == Lights::Internal {
            run.note_lack(Lack::OthersColors);
        }
        let lights =
            location(scene, a[1].point()?.read_location(&mut run.watch)?).into_iter().flat_map(Location::colors);
        List::value(lights.map(|color| i64::from(color.0).into()).collect(), &mut run.watch)
    }),
    gives("correct", &[Swarm], Towers, |run, a| {
        locations(run, robots(&a[0])?.filter(|robot| robot.role == Role::Correct).map(|robot| &robot.at))
    }),
    gives("robots", &[Swarm], Towers, |run, a| {
        let records = robots(&a[0])?.map(|robot| {
            let fields = [
                ("at", Value::location(&robot.at)),
                ("role", Text::literal(&robot.role.to_string())),
                ("color", i64::from(robot.color.0).into()),
            ];
            Map::value(fields.map(|(key, value)| (key.into(), value)).into(), &mut run.watch)
        });
        List::value(records.collect::<Fallible<_>>()?, &mut run.watch)
    }),
];

pub(super) fn locations<'a>(run: &mut Run<'_>, points: impl Iterator<Item = &'a geometry::Point>) -> Fallible<Value> {
    let mut items = Vec::with_capacity(points.size_hint().1.unwrap_or(0));
    items.extend(points.map(Value::location));
    List::value(items, &mut run.watch)
}

fn location<'a>(scene: &'a value::Scene, at: &geometry::Point) -> Option<&'a Location> {
    scene.view.locations().iter().find(|location| location.at() == at)
}

fn robots(swarm: &Value) -> Fallible<impl Iterator<Item = &Robot>> {
    Ok(swarm.scene()?.swarm.iter().flat_map(|configuration| configuration.iter()))
}

/// The scene, for a use of its counts, which the robot may not be able to see.
fn counting<'a>(run: &mut Run<'_>, scene: &'a Value, is_of_others: bool) -> Fallible<&'a value::Scene> {
    let scene = scene.scene()?;
    match scene.sensing.multiplicity {
        Multiplicity::None => run.note_lack(Lack::Counts),
        Multiplicity::LocalWeak | Multiplicity::LocalStrong if is_of_others => run.note_lack(Lack::OthersCounts),
        _ => {}
    }
    Ok(scene)
}
