//! The symmetries of a view or a swarm, and the ranks of its locations. They count what is seen at each
//! location, and not which is the robot's own.

use std::sync::Arc;

use super::scenes::locations;
use super::{Builtin, Fallible, Run, Stop, Vector, gives};
use crate::geometry::{self, Agreement, Figure};
use crate::model::MAX_COLORS;
use crate::script::frames::Aspects;
use crate::script::value::Kind::{Point, Scene};
use crate::script::value::Reads::Geometry;
use crate::script::value::{List, Value};

pub(super) static ALL: &[Builtin] = &[
    gives("symmetricity", &[Scene], Geometry, |run, a| Ok(figure(run, &a[0])?.symmetries(false).len().into())),
    gives("mirror_lines", &[Scene], Geometry, |run, a| {
        let figure = figure(run, &a[0])?;
        // A line never shows the two points that it is given by, so any two will do.
        let lines = figure.symmetries(true).into_iter().map(|mirror| {
            let bisector = Some(&mirror.factor + geometry::Point::new(1, 0));
            let along =
                bisector.filter(|along| *along != geometry::Point::ORIGIN).unwrap_or(geometry::Point::new(0, 1));
            Value::Line(Arc::new([&figure.center, &(&figure.center + along)].map(Vector::location)))
        });
        List::value(lines.collect(), &mut run.watch)
    }),
    gives("rank", &[Scene, Point], Geometry, |run, a| {
        let (scene, at) = (a[0].scene()?, a[1].point()?.read_location(&mut run.watch)?);
        let index = scene.view.points().position(|point| point == at);
        let index = index.ok_or_else(|| Stop::failure("no robot is at this point, so it has no rank"))?;
        Ok(ranks(run, &a[0])?[index].into())
    }),
    gives("leaders", &[Scene], Geometry, |run, a| {
        let scene = a[0].scene()?;
        let ranks = ranks(run, &a[0])?;
        locations(run, scene.view.points().zip(ranks).filter(|(_, rank)| *rank == 0).map(|(point, _)| point))
    }),
];

fn ranks(run: &mut Run<'_>, scene: &Value) -> Fallible<Vec<usize>> {
    // Ranks use all that is granted, which a proof that forgets the agreement must be told.
    let agreement = scene.scene()?.sensing.agreement;
    let used = if agreement == Agreement::Axis { Aspects::AXES } else { Aspects::granted_by(agreement) };
    run.watch.read_needing(agreement, used);
    Ok(figure(run, scene)?.ranks(agreement))
}

/// The count and the lights at a location.
type Look = (u8, [u8; MAX_COLORS]);

fn figure<'a>(run: &mut Run<'_>, scene: &'a Value) -> Fallible<Figure<'a, Look>> {
    let seen = scene.scene()?.view.locations();
    run.watch.spend(seen.len().pow(2))?;
    Ok(Figure::new(seen.iter().map(|location| (&location.at, (location.count, location.colors))).collect()))
}
