//! On fractions and large numbers, a script gives the mathematical answer or an error.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;

use super::evaluate;
use crate::testing::seeded;
use crate::text::joined;

/// Small enough to tie often, but some of them past 64 bits.
fn number() -> impl Strategy<Value = BigRational> {
    (-4..5i64, 1..4i64, prop::sample::select(vec![0, 0, 0, 62, 70]))
        .prop_map(|(top, bottom, shift)| BigRational::new(BigInt::from(top) << shift, bottom.into()))
}

fn written(number: &BigRational) -> String {
    let shift = number.numer().trailing_zeros().unwrap_or(0);
    format!("({} * 2 ** {shift} / {})", number.numer() >> shift, number.denom())
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", joined(items.into_iter().map(|item| item.to_string()), ", "))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn operators_are_exact(a in number(), b in number(), power in -3..4i32) {
        let value = |expression: &str| evaluate(&format!("let a = {}; let b = {}; {expression}", written(&a), written(&b))).ok();
        let (low, high) = (a.clone().min(b.clone()), a.clone().max(b.clone()));
        let numbers = [&a + &b, &a - &b, &a * &b, -&a, a.abs(), a.floor(), a.signum(), low, high, &a * &b + &b];
        prop_assert_eq!(
            value("[a + b, a - b, a * b, -a, abs(a), floor(a), sign(a), min(a, b), max(a, b), { a *= b; a += b; a }]"),
            Some(list(numbers))
        );
        let in_range = a >= BigRational::zero() && a < b;
        let truths = [a == b, a != b, a < b, a <= b, a > b, a >= b, a.is_zero(), in_range, a == b, a.is_positive() || a.is_zero()];
        prop_assert_eq!(
            value("[a == b, a != b, a < b, a <= b, a > b, a >= b, a.is_zero, a in 0..b, #{k: [a]} == #{k: [b]}, \
                   switch a / (abs(a) + 1) { 0..1 => true, _ => false }]"),
            Some(list(truths))
        );
        let quotients = (!b.is_zero()).then(|| list([&a / &b, &a - (&a / &b).floor() * &b]));
        prop_assert_eq!(value("[a / b, a % b]"), quotients);
        prop_assert_eq!(value(&format!("a ** {power}")), (power >= 0 || !a.is_zero()).then(|| a.pow(power).to_string()));
        prop_assert_eq!(value("a.is_even"), a.is_integer().then(|| (a.to_integer() % 2u8).is_zero().to_string()));
    }

    #[test]
    fn lists_of_fractions_sort_and_search(items in prop::collection::vec(number(), 0..8), wanted in number()) {
        let value = |expression: &str| {
            evaluate(&format!("let a = {}; let x = {}; {expression}", list(items.iter().map(written)), written(&wanted))).unwrap()
        };
        let mut rising = items.clone();
        rising.sort();
        for form in ["a.sort(); a", "a.sort(|x, y| x - y); a", "a.order()", "a.order_by(|x, y| x < y)"] {
            prop_assert_eq!(value(form), list(&rising), "{}", form);
        }
        for form in ["a.sort_desc(); a", "a.order_desc()", "a.sort_by(|x, y| (y - x) / 7); a"] {
            prop_assert_eq!(value(form), list(rising.iter().rev()), "{}", form);
        }
        let mut by_size = items.clone();
        by_size.sort_by_key(Signed::abs);
        prop_assert_eq!(value("a.order(|x, y| abs(x) - abs(y))"), list(by_size));
        rising.dedup();
        prop_assert_eq!(value("a.sort(); a.dedup(); a"), list(rising));
        let position = items.iter().position(|item| *item == wanted);
        let found = [position.map_or(-1, |index| index as i64).to_string(), position.is_some().to_string()];
        prop_assert_eq!(value("[a.index_of(x), x in a]"), list(found));
        prop_assert_eq!(value("a.without(x)"), list(items.iter().filter(|item| **item != wanted)));
    }
}

#[test]
fn every_function_that_calls_a_closure_passes_its_error_on() {
    let mut tried = 0;
    for builtin in super::super::library::builtins().filter(|builtin| builtin.calls_back()) {
        let calls = ["[1, 2].NAME(F)", "#{a: 1}.NAME(F)", "[1, 2].NAME([1, 2], F)"].into_iter().flat_map(|call| {
            ["|| BODY", "|x| BODY", "|x, y| BODY"]
                .map(|closure| call.replace("NAME", builtin.name).replace('F', closure))
        });
        for call in calls.filter(|_| builtin.name != "curry") {
            let (receiver, rest) = call.split_once('.').unwrap();
            let with = |body| evaluate(&format!("let a = {receiver}; a.{}", rest.replace("BODY", body)));
            if with("true").is_ok() {
                assert_eq!(with("throw \"passed on\"").unwrap_err().cause(), "passed on", "{call}");
                tried += 1;
            }
        }
    }
    assert!(tried > 40, "{tried}");
}
