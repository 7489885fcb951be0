//! On whole numbers, a script means what it means in Rhai.

use proptest::prelude::*;
use rhai::{Dynamic, Engine, Scope};

use super::super::library::builtins;
use super::super::run::instead_of;
use super::super::value::Operator;
use super::{evaluate, evaluate_main};
use crate::testing::seeded;

thread_local!(static RHAI: Engine = {
    let mut engine = Engine::new();
    engine.set_max_expr_depths(64, 64).set_max_call_levels(16);
    engine
});

fn in_rhai(source: &str) -> Option<String> {
    let source = format!("{source} fn shown() {{ to_debug(main()) }}");
    RHAI.with(|engine| {
        let ast = engine.compile(source).ok()?;
        engine.call_fn::<Dynamic>(&mut Scope::new(), &ast, "shown", ()).ok().map(|value| value.to_string())
    })
}

#[test]
fn every_name_in_rhai_is_ours_or_refused() {
    let names = RHAI.with(|engine| engine.collect_fn_metadata(None, |info| Some(info.metadata.name.to_string()), true));
    assert!(names.len() > 200, "{names:?}");
    let is_known = |name: &str| {
        builtins().any(|builtin| builtin.name == name)
            || instead_of(name).is_some()
            || name == "!"
            || [name, name.trim_end_matches('=')].into_iter().any(|symbol| Operator::written(symbol).is_some())
    };
    let plain = names.iter().map(|name| name.trim_start_matches("get$").trim_start_matches("set$"));
    assert_eq!(plain.filter(|name| !is_known(name)).collect::<Vec<_>>(), [""; 0]);
}

const HELPERS: &str = r#"
    fn double(x) { x * 2 }
    fn double(x, y) { x * 2 + y }
    fn grow(by) { this += by; }
    fn int.kind() { "whole" }
    fn kind() { "other" }
    private fn clobber(list) { list.push(1); list.len() }
    fn factorial(n) { if n < 2 { return 1; } n * factorial(n - 1) }
"#;

#[test]
fn every_form_of_the_language_agrees_with_rhai() {
    let bodies = include_str!("language.txt").lines().filter(|line| !line.is_empty());
    let difference = |body: &str| {
        let source = format!("{HELPERS} fn main() {{ {body} }}");
        let (ours, theirs) = (evaluate_main(&source).map_err(|error| error.to_string()), in_rhai(&source));
        (theirs.is_none() || ours.as_ref().ok() != theirs.as_ref()).then(|| format!("{body}\n{ours:?}\n{theirs:?}\n"))
    };
    let differences: String = bodies.filter_map(difference).collect();
    assert!(differences.is_empty(), "{differences}");
}

/// `I` and `J` stand for any whole number, `N` and `M` for one that is not negative, and `P` for a positive one.
const LIST_CALLS: &str = "len(); is_empty(); get(N); push(I); append([I, J]); insert(I, 9); pad(I, 7); pop(); shift(); \
    remove(I); clear(); truncate(I); chop(I); reverse(); splice(I, J, [8, 9]); splice(N..M, [8]); extract(I); \
    extract(I, J); extract(N..M); split(I); drain(I, J); drain(N..M); drain(|x| x > I); retain(|x, i| x + i > I); \
    contains(I); index_of(I); index_of(I, J); index_of(|x| x > I); index_of(|x| x > I, J); find(|x| x > I); \
    find(|x| x > I, J); find_map(|x| if x > I { x * 2 }); some(|x| x == I); all(|x| x > I); map(|x, i| x * i); \
    map(|| this + I); filter(|x| x != I); dedup(); dedup(|x, y| x < y); reduce(|s, x| s * 2 + x, I); \
    reduce_rev(|s, x, i| s * 2 + x * i, I); zip([I, J], |x, y| x - y); zip([I, J], |x, y, i| x - y * i); sort(); \
    sort_desc(); sort(|x, y| y - x); sort_by(|x, y| x < y); order(); order_desc(); order_by(|x, y| x * x - y * y); \
    for_each(|| this += I); for_each(|i| this *= i)";

const TEXT_CALLS: &str = r#"len(); bytes(); is_empty(); contains("ab"); contains('é'); starts_with("a"); ends_with("b"); \
    index_of("b"); index_of('a', N); sub_string(I); sub_string(I, J); sub_string(N..M); crop(N, P); to_upper(); \
    make_upper(); to_lower(); trim(); clear(); append(I); remove("a"); replace("a", "bb"); truncate(I); pad(N, 'x'); \
    pad(N, "xy"); pop(I); split(); split("a"); split("a", P); split_rev("b"); split_rev("b", P); split(P)"#;

fn calls(table: &'static str) -> impl Strategy<Value = String> {
    let calls: Vec<&str> = table.split(';').map(|call| call.trim_matches([' ', '\\', '\n'])).collect();
    (prop::sample::select(calls), -6..7i64, -6..7i64).prop_map(|(call, i, j)| {
        let values = [('I', i), ('J', j), ('N', i.abs()), ('M', j.abs()), ('P', j.abs() + 1)];
        values.iter().fold(call.to_owned(), |call, (letter, value)| call.replace(*letter, &value.to_string()))
    })
}

fn texts() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(vec!['a', 'b', 'é', 'C', ' ']), 1..7).prop_map(String::from_iter)
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn list_functions_agree_with_rhai(list in prop::collection::vec(-3..4i64, 0..6), call in calls(LIST_CALLS)) {
        let body = format!("let a = {list:?}; let r = a.{call}; [a, r]");
        prop_assert_eq!(evaluate(&body).ok(), in_rhai(&format!("fn main() {{ {body} }}")), "{}", body);
    }

    #[test]
    fn text_functions_agree_with_rhai(text in texts(), call in calls(TEXT_CALLS)) {
        let body = format!("let a = {text:?}; let r = a.{call}; [a, r]");
        prop_assert_eq!(evaluate(&body).ok(), in_rhai(&format!("fn main() {{ {body} }}")), "{}", body);
    }
}

#[test]
fn the_silent_differences_are_those_that_the_manual_lists() {
    let differences = [
        ("let all = []; for i in 0..3 { all.push(|| i); } all.map(|f| f.call())", "[0, 1, 2]", "[2, 2, 2]"),
        ("let m = #{ l: [1] }; push(m.l, 4); m.l", "[1, 4]", "[1]"),
        ("try { throw 1; } catch { 6 }", "6", "()"),
    ];
    for (body, ours, theirs) in differences {
        assert_eq!(evaluate(body).unwrap(), ours);
        assert_eq!(in_rhai(&format!("fn main() {{ {body} }}")).unwrap(), theirs);
    }
}

#[test]
fn the_deepest_script_runs_on_a_small_stack() {
    let nested = |inner: &str| format!("{}{inner}{}", "1 + (".repeat(30), ")".repeat(30));
    let source = format!(
        "fn down(n) {{ if n == 0 {{ let a = []; for i in 0..62 {{ a = [a]; }} (a == a).to_string().len() + `${{a}}`.len() }} \
         else {{ {} }} }} fn main() {{ down(62) }}",
        nested("down(n - 1)")
    );
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(move || evaluate_main(&source));
    assert_eq!(thread.unwrap().join().unwrap().unwrap(), (62 * 30 + 4 + 126).to_string());
}
