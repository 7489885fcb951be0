//! Sums of roots against the cyclotomic numbers, which hold small roots in another way, and against floats.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn root(whole: i64) -> Real {
    Real::root_of(&whole.into())
}

/// The same number in both forms. Some factors are irrational themselves.
fn number() -> impl Strategy<Value = (Real, Number)> {
    let radicands = prop::sample::select(vec!["1", "2", "3", "6", "8", "12", "1/2", "9/4", "2+sqrt(3)"]);
    let factors = prop::sample::select(vec!["1", "-1", "2", "-2", "1/2", "-sqrt(3)"]);
    prop::collection::vec((factors, radicands), 1..4).prop_map(|terms| {
        terms.into_iter().fold((Real::ZERO, Number::ZERO), |(real, plain), (factor, radicand)| {
            let [factor, radicand] = [factor, radicand].map(|text| text.parse::<Number>().unwrap());
            let term = Real::root_of(&radicand).times(&factor.clone().into());
            (real.plus(&term), plain + factor * radicand.sqrt().unwrap())
        })
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn arithmetic_agrees_with_cyclotomic_numbers((a, x) in number(), (b, y) in number()) {
        prop_assert_eq!(a.plus(&b).held(), Some(&x + &y));
        prop_assert_eq!(a.times(&b).held(), Some(&x * &y));
        prop_assert_eq!(a.plus(&b.negated()).sign(), Some(x.cmp(&y)));
        prop_assert_eq!(a.floor().held(), Some(x.floor()));
        prop_assert!(a == x.clone().into());
        if !y.is_zero() {
            prop_assert_eq!(b.inverse().held(), Some(Number::ONE / y));
        }
    }

    #[test]
    fn large_roots_agree_with_floats(wholes in prop::collection::vec(1..100_000i64, 1..5)) {
        let sum = wholes.iter().fold(Real::ZERO, |sum, &whole| sum.plus(&root(whole)));
        let float: f64 = wholes.iter().map(|&whole| (whole as f64).sqrt()).sum();
        prop_assert_eq!(sum.floor().to_i64(), Some(float.floor() as i64));
        prop_assert!(sum.times(&sum.inverse()) == Real::ONE);
    }
}

#[test]
fn a_difference_that_floats_miss_has_its_sign() {
    // The root is strictly concave, and this gap is about 10⁻²⁸.
    let n = 10i64.pow(18) + 7;
    let gap = root(n - 1).plus(&root(n + 1)).plus(&root(4 * n).negated());
    assert_eq!((gap.sign(), gap.negated().sign()), (Some(Ordering::Less), Some(Ordering::Greater)));
}

#[test]
fn what_is_past_a_limit_is_marked() {
    assert_eq!(root(101).held(), None);
    assert_eq!(root(7).plus(&root(11)).plus(&root(13)).held(), None);
    let sum = [2, 3, 5, 7, 11, 13].into_iter().fold(Real::ZERO, |sum, prime| sum.plus(&root(prime)));
    assert_eq!(sum.inverse().sign(), None);
}
