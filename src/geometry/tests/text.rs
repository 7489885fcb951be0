use super::*;
use crate::testing::seeded;

/// Whether the text keeps to the grammar that other programs are promised.
fn is_strict(text: &str) -> bool {
    let mut shape: Vec<char> = text.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    shape.dedup_by(|a, b| (*a, *b) == ('0', '0'));
    let calls = ["sqrt(0)", "cos(pi*0/0)", "sin(pi*0/0)"];
    let shape = calls.iter().fold(String::from_iter(shape), |shape, call| shape.replace(call, "0"));
    shape.chars().all(|c| "0+-*/()".contains(c)) && !shape.contains("00")
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn what_is_written_reads_back(steps in steps(&STEPS), a in wide_recipe(), b in recipe()) {
        let divisor = Some(b.number(steps)).filter(|divisor| !divisor.is_zero());
        let value = a.number(steps) / divisor.unwrap_or(Number::ONE);
        let json = serde_json::to_string(&value).unwrap();
        prop_assert!(is_strict(json.trim_matches('"')), "{}", json);
        prop_assert_eq!(serde_json::from_str::<Number>(&json).unwrap(), value);
    }

    #[test]
    fn any_string_of_words_gives_a_number_or_an_error(words in prop::collection::vec(prop::sample::select(vec![
        "0", "1", "2", "7", ".", "e", "+", "-", "*", "/", "(", ")", ")", "sqrt(", "cos(", "sin(", "pi", "π", "√", "°", " ",
    ]), 0..8)) {
        match words.concat().parse::<Number>() {
            Ok(value) => prop_assert_eq!(number(&value.to_string()), value),
            Err(error) => prop_assert!(error.cause().contains("is not")),
        }
    }
}

#[test]
fn the_plainest_form_is_written() {
    for (text, plain, label) in [
        ("sin(pi/3)", "sqrt(3)/2", "√3/2"),
        ("cos(pi/5)", "(1+sqrt(5))/4", "(1+√5)/4"),
        ("COS( 2 * PI / 5 )", "(sqrt(5)-1)/4", "(√5-1)/4"),
        ("cos(2π/7)", "cos(pi*2/7)", "cos(2π/7)"),
        ("cos(pi*6/7)", "-cos(pi*1/7)", "-cos(π/7)"),
        ("3 - 2sin(pi/5)", "3-2*sin(pi*1/5)", "≈1.824"),
        ("cos(15°)", "(sqrt(2)+sqrt(6))/4", "(√2+√6)/4"),
        ("cos(pi/15)", "cos(pi*1/15)", "cos(π/15)"),
        ("cos(pi/24)/2", "cos(pi*1/24)/2", "≈0.4957"),
        ("sqrt(2+sqrt(2))", "2*cos(pi*1/8)", "2cos(π/8)"),
        ("−1.5√12", "-3*sqrt(3)", "-3√3"),
        ("1/(1+sqrt(61))", "(sqrt(61)-1)/60", "≈0.1135"),
        ("sqrt(0.75e-10)+sin(0)", "sqrt(3)/200000", "√3/200000"),
        ("cos(pi/7)*1e9", "1000000000*cos(pi*1/7)", "≈9.010e8"),
        ("1/2/3 - -1 + cos(-pi/2 + pi)", "7/6", "7/6"),
    ] {
        let value = number(text);
        assert_eq!((&*value.to_string(), &*value.label()), (plain, label));
    }
}

#[test]
fn decimals_are_read_as_written() {
    for (text, top, bottom) in [("0.1", 1, 10), ("-2.5e-1", -1, 4), ("1_000", 1000, 1), (" +.5 / -2. ", -1, 4)] {
        assert_eq!(number(text), Number::new(top, bottom));
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    let wide = "cos(pi/61)*1e900+sin(pi/61)*7e899+1";
    for (text, cause) in [
        ("", "a number is missing"),
        ("1,5", "not a rational number"),
        (".-5", "`.` is not understood"),
        ("3..5", "not understood"),
        ("3x3", "`x` is not understood"),
        ("1 2", "an operator is missing"),
        ("inf", "`inf` is not understood"),
        ("1/0", "division by zero"),
        ("1/(sqrt(2)*sqrt(2)-2)", "division by zero"),
        ("1/2√3", "needs brackets"),
        ("sqrt 3", "need brackets"),
        ("sqrt(3", "a `)` is missing"),
        ("sqrt(-1)", "negative"),
        ("sqrt(1000003)", "degree limit of 64"),
        ("cos(pi/9973)", "degree limit of 64"),
        ("sqrt(59)+sqrt(61)", "degree limit of 64"),
        ("cos(1)", "rational multiple of pi"),
        ("cos(pi*sqrt(2))", "rational multiple of pi"),
        ("pi", "pi can only"),
        ("cos(pi*pi)", "pi can only"),
        ("cos(1+pi)", "pi can only"),
        (&"(".repeat(100_000), "levels of nesting"),
        (&"√".repeat(10_000), "levels of nesting"),
        (&"1".repeat(4001), "limit of 4000 digits"),
        (&"1+".repeat(100_000), "characters"),
        (&["1e4000"; 5000].join("*"), "limit of work"),
        (&format!("1/({wide})"), "limit of work"),
        (&format!("sqrt({wide})"), "limit of work"),
    ] {
        let error = text.parse::<Number>().unwrap_err();
        assert!(error.cause().contains(cause) && error.cause().len() < 400, "{error}");
    }
}
