use super::*;
use crate::testing::seeded;

fn rational() -> impl Strategy<Value = Number> {
    let part = || prop_oneof![-9..9i64, any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
    (part(), part()).prop_map(|(top, bottom)| Number::new(top, if bottom == 0 { 1 } else { bottom }))
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn machine_arithmetic_agrees_with_big_arithmetic(a in rational(), b in rational()) {
        let (x, y) = (a.to_big(), b.to_big());
        prop_assert_eq!(&a + &b, Number::from_big(&x + &y));
        prop_assert_eq!(&a - &b, Number::from_big(&x - &y));
        prop_assert_eq!(&a * &b, Number::from_big(&x * &y));
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        prop_assert_eq!(a.floor(), Number::from_big(x.floor()));
        if !b.is_zero() {
            prop_assert_eq!(&a * &b / &b, a.clone());
        }
        prop_assert_eq!(a.to_string().parse::<Number>().unwrap(), a);
    }
}
