use crate::geometry::Number;
use crate::geometry::tests::number;

#[test]
fn signs_and_tex_mean_what_they_say() {
    for (written, plain) in [
        ("\u{a0}—.5\u{200b}", "-1/2"),
        ("1e−3", "1/1000"),
        ("‑3 ÷ 4 × 1⁄2", "-3/8"),
        ("-1½", "-3/2"),
        ("⅝√3", "5*sqrt(3)/8"),
        ("2×10⁻³", "1/500"),
        ("-2^2 + 2**-1 + 1/2^3 + 7^0", "-19/8"),
        ("(1+√2)²", "3+2*sqrt(2)"),
        ("10^{-6}", "1e-6"),
        (r"\frac{\sqrt{3}}{2}", "sqrt(3)/2"),
        (r"$-\tfrac12\sqrt3$", "-sqrt(3)/2"),
        (r"2\dfrac{\sqrt 2}4 \cdot \left(1+2\right)", "3*sqrt(2)/2"),
        ("\u{c}rac{1}{2} \times \tfrac{1}{3}", "1/6"),
        (r"\cos\frac{2\pi}{5}", "cos(pi*2/5)"),
        (r"\sin 72^\circ + cos(72 deg) + cos(72º)", "sin(pi*2/5)+2*cos(pi*2/5)"),
    ] {
        assert_eq!(number(written), number(plain), "{written}");
    }
}

#[test]
fn what_is_not_plain_gets_its_place_and_its_own_fix() {
    for (text, told) in [
        ("cos(72)", "write cos(72°), cos(72deg) or cos(pi*2/5)"),
        (r"\cos\pi/5", "need brackets"),
        (r"2\frac{1}{2}", "put `+` or `*` between"),
        ("2^3^2", "(2^3)^2"),
        ("3^(1/2)", "sqrt(3)"),
        ("≈0.6235", "rounded label"),
        ("0.333...", "rounded label"),
        ("x2", "rounded label"),
        ("1,5", "`,` is not understood at character 2"),
        ("1\u{202f}000", "delete the space U+202F"),
        ("１", "replace `１` (U+FF11) with a plain `1`"),
        ("cоs(0)", "(U+043E) with a plain `o`"),
        ("√2\u{7}", "the invisible character U+0007 is not understood at character 3"),
        (r"\farc{1}{2}", r"did you mean `\frac`?"),
        (r"\sqrt{2)", "a `}` is missing"),
    ] {
        let error = text.parse::<Number>().unwrap_err().to_string();
        assert!(error.contains(told), "{error}");
    }
}

#[test]
fn a_costly_number_is_refused_by_a_limit_that_it_names() {
    // The division by zero would be reported if anything were evaluated first.
    for (text, limit) in [
        ("1/0+1e999999999", "4000 for an exponent"),
        ("1/0+1e-99999999999999999999", "4000 for an exponent"),
        (&format!("1/0+{}1", "{".repeat(33)), "32 levels of nesting"),
        (&r"\frac".repeat(10_000), "32 levels of nesting"),
        ("2^999999999", "4000 for an exponent"),
        ("2^(10^400)", "4000 for an exponent"),
        ("(1e76*cos(pi/61))^4000", "16384 bits for a power"),
        ("(10^4000)^2", "16384 bits for a power"),
        (&format!("1/0+{}", ["cos(pi/61)"; 5000].join("*")), "1000 products"),
        ("(1+cos(pi/61)+sin(pi/61))^-300", "limit of work"),
    ] {
        let error = text.parse::<Number>().unwrap_err();
        assert!(error.cause().contains(limit), "{error}");
    }
}

#[test]
fn a_label_is_exact_or_says_that_it_is_not_and_never_passes_for_one() {
    for (text, label) in [
        ("500000.123", "500000.123"),
        ("1e-70", "1e-70"),
        ("-25e999", "-2.5e1000"),
        ("1/3+1e-30", "≈0.3333"),
        ("1e-400/3", "≈3.333e-401"),
        ("-500000*cos(pi/7)", "≈-450484"),
        ("1-cos(pi/7)/200", "≈0.9955"),
        ("1+cos(pi/7)/1e6", "≈1.00000090"),
        ("1-cos(pi/7)/1e70", "≈1-9.01e-71"),
    ] {
        assert_eq!(number(text).label(), label);
    }
}
