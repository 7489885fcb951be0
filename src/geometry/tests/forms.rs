use super::*;
use crate::geometry::{Canonical, Circle, Group, Lattice, Pattern, convex_hull, in_convex_hull, mean};
use crate::testing::{lattice_isometry, points, seeded, similarity};

/// The bytes of the form, after checking all else that it says. Point i has the label i / `run`.
pub(super) fn form(points: &[Point], run: usize, cell: &Number, group: Group) -> Vec<u8> {
    let labels: Vec<u8> = (0..points.len()).map(|index| (index / run) as u8).collect();
    let pattern = Pattern { points: &points.iter().collect::<Vec<_>>(), labels: &labels, cell };
    let (canonical, placements) = pattern.placed(group);
    let mut decoded = Vec::new();
    let padded = [&canonical.bytes[..], &[0; 7]].concat();
    let new_cell = Canonical::decode(&padded, points.len(), |point, label| decoded.push((point, label)));
    assert!(decoded.is_sorted() && !placements.is_empty());
    for (position, pair) in decoded.windows(2).enumerate() {
        assert_eq!(canonical.run_starts >> (position + 1) & 1 == 1, pair[0] != pair[1]);
    }
    let mut orders = canonical.orders.to_vec();
    for placement in placements {
        let sorts = |order: &crate::geometry::Order| {
            let source = |position| (placement.apply(&points[order.source(position)]), labels[order.source(position)]);
            (0..points.len()).map(source).eq(decoded.iter().cloned())
        };
        let order = canonical.orders.iter().find(|order| sorts(order)).expect("an order fits each placement");
        orders.retain(|other| other != order);
        assert!(group == Group::Similarities || placement.scale_squared() * cell * cell == &new_cell * &new_cell);
    }
    assert!(orders.is_empty());
    canonical.bytes.to_vec()
}

pub(super) fn image(points: &[Point], map: &Similarity) -> Vec<Point> {
    points.iter().map(|point| map.apply(point)).collect()
}

fn shape(points: &[Point], run: usize) -> Vec<u8> {
    form(points, run, &Number::ONE, Group::Similarities)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn similar_patterns_share_a_form((points, map) in scene(1..6), run in 1..6usize) {
        let mut moved = image(&points, &map);
        moved.chunks_mut(run).for_each(<[Point]>::reverse);
        prop_assert_eq!(shape(&points, run), shape(&moved, run));
    }

    #[test]
    fn a_rational_pattern_keeps_its_form_under_an_irrational_map(points in points(1..6), (_, map) in scene(0..1)) {
        prop_assert_eq!(shape(&points, 3), shape(&image(&points, &map), 3));
    }

    #[test]
    fn square_lattice_images_share_a_form((points, _) in scene(1..5), map in lattice_isometry(), cells in 1..4i64) {
        let form = |points: &[Point], group| form(points, 2, &Number::new(1, cells), group);
        let moved = image(&points, &map);
        prop_assert_eq!(form(&points, Lattice::Square.group()), form(&moved, Lattice::Square.group()));
        prop_assert_eq!(form(&points, Group::Identity) == form(&moved, Group::Identity), points == moved);
        let shifted: Vec<Point> = points.iter().map(|point| point + Point::new(number("sqrt(2)/1000"), 0)).collect();
        prop_assert_ne!(form(&points, Lattice::Square.group()), form(&shifted, Lattice::Square.group()));
    }

    #[test]
    fn circles_hulls_and_similarities_follow_a_map((points, map) in scene(1..6)) {
        let moved = image(&points, &map);
        let circle = Circle::enclosing(&points);
        prop_assert!(points.iter().all(|point| circle.contains(point)));
        prop_assert!(in_convex_hull(&circle.center, &convex_hull(points.iter().filter(|p| circle.passes_through(p)))));
        prop_assert_eq!(Circle::enclosing(&moved).center, map.apply(&circle.center));
        prop_assert_eq!(convex_hull(&image(&convex_hull(&points), &map)), convex_hull(&moved));
        prop_assert_eq!(&image(&moved, &map.inverse()), &points);
        prop_assert_eq!(map.inverse_through(&points.iter().collect::<Vec<_>>()), map.inverse());
        let (from, to) = (Vec::from_iter(&points), Vec::from_iter(&moved));
        prop_assert!(convex_hull(&points).len() == 1 || Similarity::between(&from, &to).any(|found| found == map));
    }
}

#[test]
fn floats_do_not_decide_which_diagonal_is_longest() {
    let turn = |shift: &str| Similarity { mirrored: true, factor: corner(1, 20), shift: Point::new(number(shift), 0) };
    for nudge in ["1+1e-9", "1+1e-16", "1+1e-40"] {
        let mut points = polygon(5);
        points[1] = &points[1] * number(nudge);
        assert_ne!(shape(&points, 16), shape(&polygon(5), 16));
        for shift in ["0", "1e9*sqrt(5)", "1e200", "1e300"] {
            assert_eq!(shape(&points, 16), shape(&image(&points, &turn(shift)), 16));
        }
    }
}

#[test]
fn regular_polygons_have_their_centre_and_all_their_symmetries() {
    for corners in 3..=16 {
        let points = polygon(corners);
        assert_eq!(mean(&points), Some(Point::ORIGIN));
        assert_eq!(Circle::enclosing(&points), Circle { center: Point::ORIGIN, radius_squared: Number::ONE });
        assert_eq!(convex_hull(points.iter().chain([&Point::ORIGIN])).len(), points.len());
        let pattern = Pattern { points: &Vec::from_iter(&points), labels: &[0; 16], cell: &Number::ZERO };
        assert_eq!(pattern.canonical(Group::Similarities).orders.len(), 2 * points.len());
        let next = points.iter().cycle().skip(1);
        let midpoints: Vec<Point> = points.iter().zip(next).map(|(a, b)| a.midpoint(b)).collect();
        assert_eq!(shape(&points, 16), shape(&midpoints, 16));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn similar_patterns_share_a_form_in_every_integer_width(
        points in points(1..7), map in similarity(), growth in 0..4usize,
    ) {
        let scale = (0..growth).fold(Number::ONE, |scale, _| scale * Number::new(1 << 30, 3));
        let image: Vec<Point> = points.iter().rev().map(|point| map.apply(point) * &scale).collect();
        prop_assert_eq!(shape(&points, 16), shape(&image, 16));
    }

    #[test]
    fn lattice_images_share_a_form_but_half_cell_shifts_do_not(points in points(1..7), map in lattice_isometry()) {
        let form = |points: &[Point]| form(points, 16, &Number::ONE, Lattice::Square.group());
        let image: Vec<Point> = points.iter().rev().map(|point| map.apply(point)).collect();
        prop_assert_eq!(form(&points), form(&image));
        let shifted: Vec<Point> = points.iter().map(|point| point + Point::new(Number::new(1, 7), 0)).collect();
        prop_assert_ne!(form(&points), form(&shifted));
    }
}

#[test]
fn a_rectangle_keeps_only_its_own_symmetries() {
    let group = Lattice::Square.patch_group(2, 1);
    let single = |x: i64, y: i64| form(&[Point::new(x, y)], 1, &Number::ONE, group);
    assert_eq!(single(0, 0), single(2, 1));
    assert_ne!(single(0, 0), single(1, 0));
    assert_ne!(single(0, 1), single(1, 0));
}
