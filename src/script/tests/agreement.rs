//! A user's algorithm commutes with the similarities that keep the agreement, and with no others.

use std::sync::Arc;

use itertools::Itertools;
use proptest::prelude::*;

use super::super::Script;
use super::swarm;
use crate::algorithms::Disoriented;
use crate::error::Result;
use crate::geometry::{Agreement, Point, Similarity};
use crate::keyword::Keyword;
use crate::model::{Algorithm, Decision, Lights, Multiplicity, Sensing, View};
use crate::testing::{points, seeded, similarity};

/// Each goes to a point that shows all that it is granted. `v` is not zero.
const PROBES: [(Agreement, &str); 4] = [
    (Agreement::None, "me + v / 3"),
    (Agreement::Chirality, "rotate(me + v, me, 90)"),
    (Agreement::Axis, "me + point(0, abs(v.x) + abs(v.y))"),
    (Agreement::Compass, "me + point(abs(v.x) + abs(v.y), 0) + point(0, abs(v.x) + abs(v.y)) * 2"),
];

const OTHER_ANSWERS: [&str; 5] = [
    "view.others[0]",
    "view.leaders",
    "convex_hull(view.locations)[0]",
    "if distance2(me, me + v) > 4 { me } else { me + v }",
    "if v.y > 0 { me } else { clockwise(view.locations, me, me + v)[-1] }",
];

struct Rightmost;

impl Algorithm for Rightmost {
    fn decide(&self, view: &View) -> Result<Decision> {
        Ok(Decision::go(view.points().max().unwrap().clone()))
    }
}

fn sensing(agreement: Agreement) -> Sensing {
    Sensing { multiplicity: Multiplicity::Strong, lights: Lights::Full, colors: 1, agreement }
}

fn scripted(answer: &str, agreement: Agreement) -> Disoriented {
    let source = format!(
        "fn decide(view) {{ let me = view.me; farthest(me, view.others).map(|p| {{ let v = p - me; {answer} }}) }}"
    );
    Disoriented::of_script(Arc::new(Script::compile("test.rhai", source).unwrap()), sensing(agreement))
}

fn view(points: &[Point]) -> View {
    sensing(Agreement::None).view(&swarm(points), 0)
}

fn targets(algorithm: &dyn Algorithm, view: &View, map: &Similarity) -> Vec<Point> {
    algorithm.decide(view).unwrap().targets().map(|target| map.apply(&target.at)).sorted().dedup().collect()
}

fn commutes(algorithm: &dyn Algorithm, view: &View, map: &Similarity) -> bool {
    let identity = Similarity::linear(Point::new(1, 0), false);
    targets(algorithm, view, map) == targets(algorithm, &view.transformed(map), &identity)
}

/// Half of them keep the line of each axis.
fn maps() -> impl Strategy<Value = Similarity> {
    (similarity(), any::<bool>()).prop_map(|(mut map, is_level)| {
        if is_level && !map.factor.x.is_zero() {
            map.factor.y = 0.into();
        }
        map
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_probe_commutes_with_exactly_the_maps_that_keep_its_agreement(
        (agreement, probe) in prop::sample::select(&PROBES[..]), points in points(2..3), map in maps(),
    ) {
        prop_assume!(points[0] != points[1]);
        let algorithm = scripted(probe, agreement);
        // One vector is also fixed by the mirror along it.
        let is_along_probe = agreement == Agreement::Compass && map.mirrored && {
            let along = Point::new(1, 2);
            let image = map.apply(&along) - &map.shift;
            image.cross(&along).is_zero() && image.dot(&along).is_positive()
        };
        prop_assume!(!is_along_probe);
        prop_assert_eq!(commutes(&algorithm, &view(&points), &map), agreement.is_kept_by(&map));
        let observed = algorithm.observations();
        prop_assert!(observed.caveats.is_empty() && observed.advice.is_none() && !observed.depended_on_frame);
    }

    #[test]
    fn a_probe_gives_what_it_would_in_the_true_frame(points in points(2..3)) {
        prop_assume!(points[0] != points[1]);
        let (v, identity) = (&points[1] - &points[0], Similarity::linear(Point::new(1, 0), false));
        let size = v.x.abs() + v.y.abs();
        let offsets = [v.times(&Point::new(0, 1)), Point::new(0, 1) * &size, Point::new(1, 2) * &size];
        for ((agreement, probe), offset) in PROBES[1..].iter().zip(offsets) {
            prop_assert_eq!(targets(&scripted(probe, *agreement), &view(&points), &identity), [&points[0] + offset]);
        }
    }

    #[test]
    fn every_algorithm_commutes_with_the_maps_that_keep_the_agreement(
        agreement in prop::sample::select(Agreement::ALL),
        answer in prop::sample::select([&PROBES.map(|(_, probe)| probe)[..], &OTHER_ANSWERS].concat()),
        points in points(2..5),
        maps in prop::collection::vec(maps(), 8),
    ) {
        prop_assume!(points[0] != points[1]);
        let algorithms = [scripted(answer, agreement), Disoriented::of_rust(Arc::new(Rightmost), sensing(agreement))];
        for map in maps.iter().filter(|map| agreement.is_kept_by(map)) {
            prop_assert!(algorithms.iter().all(|algorithm| commutes(algorithm, &view(&points), map)));
        }
    }
}

#[test]
fn an_algorithm_in_rust_gets_the_shared_axes() {
    let (view, identity) = (view(&[Point::new(0, 0), Point::new(3, 1)]), Similarity::linear(Point::new(1, 0), false));
    let count = |agreement| targets(&Disoriented::of_rust(Arc::new(Rightmost), sensing(agreement)), &view, &identity);
    assert_eq!(count(Agreement::Compass), [Point::new(3, 1)]);
    assert_eq!(count(Agreement::Axis).len(), 2);
}
