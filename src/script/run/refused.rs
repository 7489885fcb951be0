//! What to write instead of a name or a call that scripts do not have.

use super::{Builtin, Effect, Run, Stop};
use crate::script::value::{Kind, Value, misfit};
use crate::text::{counted, joined};

/// The rest of Rhai's standard packages, and what people reach for from mathematics and Python.
const INSTEAD: &[(&str, &str)] = &[
    ("hypot norm length magnitude dist", "write distance(a, b)"),
    ("sec SEC mec bounding_circle circumcircle", "write enclosing_circle(list)"),
    ("closest closest_to", "write nearest(p, list)"),
    ("furthest", "write farthest(p, list)"),
    ("center_of_gravity center_of_mass", "write view.barycenter, or barycenter(list)"),
    ("diameter", "write `2 * circle.radius`"),
    (
        "random rand rand_int randint choice shuffle coin",
        "return the odds, as in lottery([[1/2, view.me], [1/2, view.others]])",
    ),
    (
        "sin cos tan asin acos atan atan2 PI pi E exp ln log",
        "numbers are exact; write angle(a, b, c) or rotate(p, center, degrees), or use `dot` and `cross`",
    ),
    ("ceil ceiling", "write -floor(-x)"),
    ("round", "write floor(x + 1/2)"),
    ("int trunc div", "write floor(x)"),
    (
        "float to_float parse_float to_decimal parse_decimal Fraction",
        "every number is exact already; write 1/2 for a half",
    ),
    ("pow", "write a ** b"),
    ("intersect", "write intersection(a, b), of two lines or segments"),
    ("min max", "write list.reduce(|best, x| min(best, x), list[0]), or the same with `max`"),
    ("mean average centroid", "write barycenter(list)"),
    ("any", "write list.some(|x| …)"),
    ("sorted sort_by_key", "write list.order(|a, b| key(a) - key(b))"),
    ("reversed", "copy the list with `let`, and call `reverse()` on it"),
    ("enumerate", "write `for (item, index) in list`"),
    ("append extend", "write list.push(item) for one item, and list.append(other) for a list"),
    ("index", "write list.index_of(item)"),
    ("count", "write view.count(p) for robots, and list.filter(|x| …).len() for items"),
    ("first last", "write list[0] or list[-1]"),
    ("size", "write list.len()"),
    ("range", "write 0..n"),
    ("str", "write to_string(x)"),
    ("list copy clone iter collect", "leave it out; `let` copies a list, and `map` and `filter` give lists"),
    ("items", "write map.keys() or map.values()"),
    ("centre", "write `center`"),
    ("colour colours", "write view.color or view.colors(p)"),
    ("multiplicity", "write view.count(p)"),
    ("True", "write `true`"),
    ("False", "write `false`"),
    ("None pass", "write `()` for nothing; to stay, answer `view.me`"),
    ("inf infinity math", "there is no infinity and no `math`; start from `()`, or from the first item"),
    ("sleep", "a robot cannot sleep; to stay, answer `view.me`"),
    ("eval timestamp", "a script cannot run text or read the clock; write a function"),
    ("tag set_tag", "keep the two values in a map, as in #{ value: x, tag: 1 }"),
    ("is_shared is_def_var get_fn_metadata_list", "a script cannot inspect itself; pass `()` for a missing value"),
    ("parse_json to_json", "write a map, as in #{ a: 1 }, or to_string(map)"),
    ("bits get_bits set_bits", "write n.get_bit(i), or use `>>`, `&` and `|`"),
    (
        "blob to_blob as_string to_array parse_le_int parse_be_int write_le write_be write_utf8 write_ascii",
        "scripts have no bytes; use a list of numbers",
    ),
];

/// Those of the names above that stand for a value, not a function.
const FOREIGN_CONSTANTS: [&str; 9] = ["True", "False", "None", "pass", "inf", "infinity", "math", "PI", "pi"];

pub(crate) fn instead_of(name: &str) -> Option<&'static str> {
    INSTEAD.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, fix)| *fix)
}

/// The words of a name, in snake case or camel case.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (previous, character) in std::iter::once('_').chain(name.chars()).zip(name.chars()) {
        if character.is_uppercase() && previous.is_lowercase() {
            spaced.push('_');
        }
        spaced.extend(character.to_lowercase());
    }
    spaced.split('_').filter(|word| !word.is_empty()).map(String::from).collect()
}

fn did_you_mean<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    closest(name, known).map(|closest| format!("did you mean `{closest}`?"))
}

/// A name that is spelt nearly the same, or else the one that shares the most words with it.
fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // A script can catch some of these errors, so they must not take long to make.
    let known: Vec<&str> = known.filter(|&known| known != name && known.len().max(name.len()) <= 64).collect();
    let distance = |known: &str| strsim::damerau_levenshtein(&name.to_lowercase(), known);
    let misspelt = known.iter().min_by_key(|known| distance(known)).filter(|known| distance(known) <= known.len() / 3);
    let words = words_of(name);
    let shared_letters = |known: &str| {
        let theirs = words_of(known);
        let includes = |all: &[String], part: &[String]| part.iter().all(|word| all.contains(word));
        let shared = theirs.iter().filter(|word| words.contains(word)).map(String::len).sum();
        if includes(&words, &theirs) || includes(&theirs, &words) { shared } else { 0 }
    };
    let reworded =
        || known.iter().rev().max_by_key(|known| shared_letters(known)).filter(|known| shared_letters(known) >= 4);
    misspelt.or_else(reworded).copied()
}

fn usage(builtin: &Builtin) -> String {
    format!("{}({})", builtin.name, joined(builtin.parameters.iter().map(|kind| kind.word()), ", "))
}

const SEE_LIST: &str = "`gathercheck list` shows the vocabulary";

impl Run<'_> {
    fn builtins(&self) -> impl Iterator<Item = &'static Builtin> {
        self.vocabulary.all.iter().copied()
    }

    #[cold]
    pub(super) fn unknown_variable(&self, name: &str) -> Stop {
        let is_of_view = |builtin: &Builtin| matches!(builtin.parameters, [Kind::View | Kind::Scene]);
        let fix = match instead_of(name) {
            Some(fix) if FOREIGN_CONSTANTS.contains(&name) => fix.into(),
            _ if self.builtins().any(|builtin| builtin.name == name && is_of_view(builtin)) => {
                format!("write `view.{name}`")
            }
            _ => format!(
                "define it first, with `let {name} = …;`; a function sees only its parameters and the constants"
            ),
        };
        Stop::mistake(format!("there is no variable `{name}` here"), fix)
    }

    #[cold]
    pub(super) fn unknown_field(&self, name: &str, of: &Value) -> Stop {
        let takes_it = |kind: &Kind| *kind != Kind::Any && kind.admits(of);
        let own = || self.builtins().filter(|builtin| builtin.parameters.first().is_some_and(takes_it));
        let fix = if let Some(builtin) = own().find(|builtin| builtin.name == name) {
            let others = joined(builtin.parameters[1..builtin.counts.0].iter().map(|kind| kind.word()), ", ");
            format!("call it, as in `.{name}({others})`")
        } else if of.kind() == Kind::List && ["x", "y"].contains(&name) {
            "take one point of the list, as in `list[0]`".into()
        } else if name == "length" && own().any(|builtin| builtin.name == "len") {
            "did you mean `len`?".into()
        } else {
            let fields = own().filter(|builtin| builtin.effect == Effect::Gives && builtin.counts.1 == 1);
            let fields = joined(fields.map(|builtin| builtin.name), ", ");
            let of_lists =
                self.builtins().filter(|builtin| builtin.parameters == [Kind::List] && Kind::Scene.admits(of));
            let of_locations = || closest(name, of_lists.map(|builtin| builtin.name));
            let close = did_you_mean(name, own().map(|builtin| builtin.name))
                .or_else(|| Some(format!("did you mean `{}(view.locations)`?", of_locations()?)));
            let general = || if fields.is_empty() { SEE_LIST.into() } else { format!("it has {fields}; {SEE_LIST}") };
            instead_of(name).map(String::from).or(close).unwrap_or_else(general)
        };
        misfit(&[of], format!("{} has no `{name}`", of.kind()), fix)
    }

    #[cold]
    pub(super) fn unknown_call(&self, name: &str, arguments: &[Value], is_method: bool) -> Stop {
        let given =
            format!("`{name}` cannot take ({})", joined(arguments.iter().map(|value| value.kind().word()), ", "));
        if let Some(own) = self.program.functions.iter().find(|function| function.name == name) {
            let fix = if is_method && own.parameters == arguments.len() {
                format!("write `{name}(a, …)`; in `a.{name}(…)`, `a` is `this` and not a parameter")
            } else {
                format!("the function on line {} has {}", own.at.line, counted(own.parameters, "parameter"))
            };
            return Stop::mistake(given, fix);
        }
        if name == "length" && arguments.first().is_some_and(|first| first.kind() == Kind::List) {
            return Stop::mistake("there is no function `length`", "did you mean `len`?");
        }
        let usages = joined(self.builtins().filter(|builtin| builtin.name == name).map(usage), " or ");
        if !usages.is_empty() {
            let fix = instead_of(name)
                .map_or_else(|| format!("write {usages}"), |fix| format!("it takes {usages}; or {fix}"));
            return misfit(&Vec::from_iter(arguments), given, fix);
        }
        let known = self
            .program
            .functions
            .iter()
            .map(|function| &*function.name)
            .chain(self.builtins().map(|builtin| builtin.name));
        let fix = instead_of(name)
            .map(String::from)
            .or_else(|| did_you_mean(name, known))
            .unwrap_or_else(|| format!("{SEE_LIST}; or define it with `fn`; a closure is called as `{name}.call(…)`"));
        Stop::mistake(format!("there is no function `{name}`"), fix)
    }
}
