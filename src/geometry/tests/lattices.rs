use super::forms::{form, image};
use super::*;
use crate::geometry::Lattice;
use crate::testing::{points, seeded};

const LATTICES: [Lattice; 2] = [Lattice::Square, Lattice::Triangular];

/// The turns and reflections of the lattice about the origin.
fn point_symmetries(lattice: Lattice) -> impl Iterator<Item = Similarity> {
    let turns = polygon(if lattice == Lattice::Square { 4 } else { 6 }).into_iter();
    turns.flat_map(|turn| [false, true].map(|mirrored| Similarity::linear(turn.clone(), mirrored)))
}

fn patch(lattice: Lattice, width: i64, height: i64) -> Vec<Point> {
    sorted((0..=width).flat_map(|i| (0..=height).map(move |j| lattice.point(i, j))).collect())
}

fn sorted(mut points: Vec<Point>) -> Vec<Point> {
    points.sort();
    points
}

/// Points that are rational in lattice coordinates, and sometimes one that is not.
fn pattern(lattice: Lattice, cells: &[Point], stray: Option<Recipe>) -> Vec<Point> {
    let on_lattice = cells.iter().map(|cell| lattice.point(cell.x.clone(), cell.y.clone()));
    on_lattice.chain(stray.map(|recipe| recipe.point(24))).collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    /// The segment runs through two points that are often on the lattice, and ends at irrational ones.
    #[test]
    fn segments_agree_with_trying_every_lattice_point(
        kind in 0..2usize, cells in points(1..3), stray in recipe(), ends in [recipe(), recipe()], parts in 1..3i64,
    ) {
        let (lattice, spacing) = (LATTICES[kind], Number::new(1, parts));
        let through = pattern(lattice, &cells, Some(stray));
        let [from, to] = ends.map(|end| &through[0] + (&through[1] - &through[0]) * (end.number(24) / Number::integer(3)));
        let [a, b] = [&from, &to].map(|end| lattice.coordinates(end) / &spacing);
        let range = |a: &Number, b: &Number| a.min(b).floor().to_i64().unwrap()..=a.max(b).floor().to_i64().unwrap();
        let all = range(&a.x, &b.x).flat_map(|i| range(&a.y, &b.y).map(move |j| lattice.point(i, j)));
        let mut expected: Vec<Point> =
            all.map(|point| point * &spacing).filter(|point| point.is_strictly_between(&from, &to)).collect();
        expected.sort_by_key(|point| point.distance_squared(&from));
        prop_assert!(expected.iter().all(|point| lattice.contains(point, &spacing)));
        prop_assert_eq!(lattice.points_between(&from, &to, &spacing).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn the_triangular_lattice_keeps_its_own_symmetries(
        cells in points(1..4), stray in prop::option::of(recipe()), which in 0..12usize, i in -3..3i64, j in -3..3i64,
    ) {
        let (lattice, cell) = (Lattice::Triangular, Number::new(1, 2));
        let points = pattern(lattice, &cells, stray);
        let form_after = |shift: Point| {
            let map = Similarity { shift, ..point_symmetries(lattice).nth(which).unwrap() };
            form(&image(&points, &map), 2, &cell, lattice.group())
        };
        let original = form(&points, 2, &cell, lattice.group());
        prop_assert_eq!(&form_after(lattice.point(i, j) * &cell), &original);
        prop_assert_ne!(&form_after(Point::new(0, 1)), &original);
    }

    #[test]
    fn a_patch_keeps_exactly_the_maps_that_fix_it(
        kind in 0..2usize, cells in points(1..3), stray in prop::option::of(recipe()), width in 0..3i64, height in 0..3i64,
    ) {
        let lattice = LATTICES[kind];
        let (points, grid) = (pattern(lattice, &cells, stray), patch(lattice, width, height));
        let center = lattice.point(width, height) / Number::integer(2);
        let maps: Vec<Similarity> = point_symmetries(lattice).map(|map| map.taking(&center, &center)).collect();
        let fixing = maps.iter().filter(|map| sorted(image(&grid, map)) == grid);
        let orbit: Vec<Vec<Point>> = fixing.map(|map| image(&points, map)).collect();
        let form = |points: &[Point]| form(points, 1, &Number::ONE, lattice.patch_group(width, height));
        for moved in maps.iter().map(|map| image(&points, map)) {
            prop_assert_eq!(form(&moved) == form(&points), orbit.contains(&moved));
        }
    }
}

#[test]
fn an_irrational_segment_meets_lattice_points() {
    let between = |from: [&str; 2], to: [&str; 2]| {
        let [from, to] = [from, to].map(|point| Point::from(point.map(number)));
        Lattice::Square.points_between(&from, &to, &Number::ONE).collect::<Vec<_>>()
    };
    assert_eq!(between(["√5", "√5"], ["-√2/2", "-√2/2"]), [2, 1, 0].map(|at| Point::new(at, at)));
    assert_eq!(between(["0", "2-√3"], ["2", "2+√3"]), [Point::new(1, 2)]);
    assert_eq!(Lattice::Triangular.point(1, 3).to_string(), "(5/2, 3*sqrt(3)/2)");
    assert!(!Lattice::Triangular.contains(&Point::new(0, 1), &Number::ONE));
}
