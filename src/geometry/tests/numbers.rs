use std::f64::consts::TAU;
use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::FromPrimitive;

use super::*;
use crate::testing::seeded;

const PRECISION: usize = 700;

/// The cosine to `PRECISION` bits by another method than the product's: Newton's, on zⁿ = 1.
fn precise_cosine(step: i64, steps: i64) -> BigRational {
    type Complex = (BigInt, BigInt);
    let times = |(a, b): &Complex, (c, d): &Complex| ((a * c - b * d) >> PRECISION, (a * d + b * c) >> PRECISION);
    let power = |base: &Complex, exponent: i64| {
        (0..10).rev().fold((BigInt::from(1) << PRECISION, BigInt::ZERO), |power, bit| {
            let square = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
        })
    };
    let fixed = |value: f64| BigInt::from_f64(value * 2f64.powi(60)).unwrap() << (PRECISION - 60);
    let angle = TAU / steps as f64;
    let mut root = (fixed(angle.cos()), fixed(angle.sin()));
    for _ in 0..5 {
        let next = power(&root, steps + 1);
        root = (&root.0 - (next.0 - &root.0) / steps, &root.1 - (next.1 - &root.1) / steps);
    }
    BigRational::new(power(&root, step % steps).0, BigInt::from(1) << PRECISION)
}

fn power(base: &Number, exponent: u32) -> Number {
    (0..exponent).fold(Number::ONE, |power, _| power * base)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_field_laws_hold(steps in steps(&STEPS), a in wide_recipe(), b in wide_recipe(), c in wide_recipe()) {
        let [a, b, c] = [a, b, c].map(|recipe| recipe.number(steps));
        prop_assert_eq!(&a + &b, &b + &a);
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!((&a + &b) + &c, &a + (&b + &c));
        prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
        prop_assert_eq!(&a * (&b - &c), &a * &b - &a * &c);
        prop_assert!((&a + -&a).is_zero());
        if !b.is_zero() {
            prop_assert_eq!(&a / &b * &b, a);
        }
    }

    #[test]
    fn a_number_has_one_form_whatever_fields_it_passed_through(
        own in steps(&STEPS), other in steps(&FEW_STEPS), a in wide_recipe(), b in recipe(),
    ) {
        let (a, b) = (a.number(own), b.number(other));
        let back = if b.is_zero() { &a + &b } else { (&a * &b + &b) / &b - Number::ONE };
        let hasher = RandomState::new();
        prop_assert_eq!(hasher.hash_one(&back), hasher.hash_one(&a));
        prop_assert_eq!(Number::degree([&back]), Number::degree([&a]));
        prop_assert_eq!(back, a);
    }

    /// Rationals on either side of the number, far nearer to it than floats can tell.
    #[test]
    fn order_agrees_with_precise_evaluation(steps in steps(&STEPS), recipe in wide_recipe(), bits in 1..500u32) {
        let value = recipe.number(steps);
        let term = |(multiple, step): &(Number, i64)| multiple.to_big() * precise_cosine(*step, steps);
        let precise = Number::from_big(recipe.0.iter().map(term).sum());
        let scale = power(&Number::integer(2), bits);
        let below = (&precise * &scale).floor();
        if value.is_rational() {
            prop_assert!((value - precise).abs() * scale < Number::ONE);
            return Ok(());
        }
        prop_assert_eq!(&(&value * &scale).floor(), &below);
        prop_assert!(&below / &scale < value && value < (&below + Number::ONE) / &scale);
        let (gap, precise_gap) = (&value - &below / &scale, &precise - &below / &scale);
        prop_assert!(gap.is_positive() && !(-&gap).is_positive() && !gap.is_integer());
        prop_assert!((gap.to_f64() / precise_gap.to_f64() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn squares_have_their_roots(steps in steps(&STEPS[..14]), a in wide_recipe(), radicand in 1..4i64) {
        let root = a.number(steps).abs() * Number::integer(radicand).sqrt().unwrap();
        prop_assert_eq!((&root * &root).sqrt(), Some(root));
    }

    #[test]
    fn a_root_that_is_found_is_right(steps in steps(&STEPS), a in recipe()) {
        let square = a.number(steps);
        if let Some(root) = square.sqrt() {
            prop_assert!(root >= Number::ZERO);
            prop_assert_eq!(&root * &root, square);
        }
    }
}

#[test]
fn every_angle_within_the_limit_is_where_floats_put_it() {
    for steps in (1..=132).filter(|steps| *steps <= 66 || steps % 2 == 0).chain([81, 240, 256, 340, 420]) {
        let (first, mut reached) = (corner(1, steps), Point::new(1, 0));
        for step in 0..4 {
            let angle = TAU * step as f64 / steps as f64;
            assert_eq!(reached, corner(step - steps, steps), "{step}/{steps}");
            assert!((reached.x.to_f64() - angle.cos()).hypot(reached.y.to_f64() - angle.sin()) < 1e-11);
            reached = reached.times(&first);
        }
    }
    for steps in [67, 77 * 3, 125, 512, 9973, i64::MAX] {
        assert!(Number::new(2, steps).cos_pi().is_err(), "{steps}");
    }
}

#[test]
fn rational_results_are_plain_rationals() {
    assert_eq!(std::mem::size_of::<Number>(), 16);
    assert_eq!(number("cos(pi/7)*cos(2*pi/7)*cos(3*pi/7)").parts(), Some((1, 8)));
    assert_eq!(number("sqrt(2)*sqrt(3)*sqrt(6)").to_i64(), Some(6));
    assert_eq!(number("(1e30+sqrt(5))-sqrt(5)"), number("1e30"));
}

#[test]
fn the_sign_of_a_tiny_unit_is_exact() {
    for unit in ["1-sqrt(2)", "2*cos(pi*4/7)", "2*cos(pi*6/11)"].map(number) {
        let tiny = power(&unit, 901);
        assert!(tiny < Number::ZERO && &tiny * &unit > Number::ZERO && tiny < &tiny * &unit * &unit);
        assert_eq!(tiny.floor(), Number::integer(-1));
    }
}

#[test]
fn every_side_and_diagonal_of_a_polygon_has_an_exact_length() {
    for corners in (3..=16).chain([27, 49, 59, 63]) {
        for step in (1..=corners / 2).take(if corners > 16 { 1 } else { 8 }) {
            let length = Number::new(step, corners).sin_pi().unwrap() * Number::integer(2);
            assert_eq!(corner(0, corners).distance_squared(&corner(step, corners)).sqrt(), Some(length));
        }
    }
    for square in (0..=66).map(Number::integer) {
        assert_eq!(square.sqrt().map(|root| power(&root, 2)), Some(square));
    }
    let mixed = number("3+cos(pi/7)+5*cos(pi/9)");
    assert_eq!((&mixed * &mixed).sqrt(), Some(mixed));
    for none in ["-1", "67", "91", "1000003", "sqrt(2)", "1+sqrt(2)", "3+sqrt(2)", "3+cos(pi/7)"] {
        assert_eq!(number(none).sqrt(), None, "{none}");
    }
}

#[test]
fn a_set_of_numbers_fits_the_limit_or_not() {
    let fits =
        |sizes: &[i64]| Point::check_one_field(&sizes.iter().flat_map(|&n| polygon(n)).collect::<Vec<_>>()).is_ok();
    assert!((3..=12).all(|outer| (3..=12).all(|inner| fits(&[outer, inner]))));
    assert!(!fits(&[5, 7, 11]));
    // Arithmetic goes on past the limit.
    let past = corner(1, 5).y + corner(1, 7).y + corner(1, 11).x;
    assert_eq!(&past * &past - (&past + Number::ONE) * (&past - Number::ONE), Number::ONE);
    assert!(past.to_string().contains("cos(pi*2/11)"));
}
