//! Data flows one way through `src/`: outside tests, a module names only those before it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::project_file;

/// A module, and the order of the modules inside it. Those in one entry may name one another.
const ORDERS: [(&[&str], &str); 2] = [
    (
        &[],
        "error text keyword json files budget, geometry, model, script, algorithms, problem, evidence, search, \
         certify, methods, check, synthesis, saved, render, answer, suite, sweep, cli",
    ),
    (
        &["script"],
        "memo, unheld, unobserved, stop, frames, tracked, value, syntax, coverage, run, library, compiled, judge",
    ),
];

/// The checker of `holds`, and all that it may name outside itself.
const CHECKER: [&str; 2] = ["evidence", "holds"];
const TRUSTED_BY_CHECKER: [&str; 6] = ["error", "text", "json", "budget", "geometry", "model"];

/// From the root of the crate.
type Path = Vec<String>;

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Group(group) => group.stream().to_string().replace(' ', "") == text,
        other => other.to_string() == text,
    }
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The paths that these tokens begin with, each relative to `path`. `a::{b, c}` is two.
fn paths(tokens: &[TokenTree], mut path: Path) -> Vec<Path> {
    match tokens {
        [TokenTree::Ident(name), rest @ ..] => {
            match &*name.to_string() {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                "self" => {}
                name => path.push(name.into()),
            }
            match rest {
                [first, second, rest @ ..] if is(first, ":") && is(second, ":") => paths(rest, path),
                _ => vec![path],
            }
        }
        [TokenTree::Group(group), ..] => {
            let inner = Vec::from_iter(group.stream());
            let parts = inner.split(|token| is(token, ",")).filter(|part| !part.is_empty());
            parts.flat_map(|part| paths(part, path.clone())).collect()
        }
        _ => vec![path],
    }
}

/// A name that is in no order, such as one that a parent exports again, could stand for anything.
fn is_allowed(module: &Path, named: &Path) -> bool {
    let is_in_checker = |path: &Path| path.iter().take(CHECKER.len()).eq(CHECKER);
    if is_in_checker(module) {
        return is_in_checker(named) || named.first().is_some_and(|name| TRUSTED_BY_CHECKER.contains(&&**name));
    }
    ORDERS.iter().all(|&(parent, order)| {
        let is_inside = |path: &Path| path.iter().take(parent.len()).eq(parent);
        let rank = |path: &Path| {
            let name = path.get(parent.len())?;
            order.split(',').position(|entry| entry.split_whitespace().any(|known| known == name))
        };
        let applies = module.len() > parent.len() && is_inside(module) && is_inside(named);
        !applies || rank(named).zip(rank(module)).is_some_and(|(theirs, own)| theirs <= own)
    })
}

fn source_of(module: &Path) -> TokenStream {
    let read = |ending| std::fs::read_to_string(project_file(&format!("src/{}{ending}", module.join("/"))));
    read(".rs").or_else(|_| read("/mod.rs")).unwrap().parse().unwrap()
}

/// What this code of a module, or a module that it declares, names against the order.
fn breaches(code: TokenStream, module: &Path) -> Vec<String> {
    let tokens = Vec::from_iter(code);
    let (mut found, mut rest) = (Vec::new(), &tokens[..]);
    while !rest.is_empty() {
        let mut taken = 1;
        match rest {
            [hash, attribute, item @ ..] if is(hash, "#") && is(attribute, "cfg(test)") => {
                taken = 3 + item.iter().position(|token| is_block(token) || is(token, ";")).unwrap();
            }
            [TokenTree::Ident(word), TokenTree::Group(_visibility), ..] if word == "pub" => taken = 2,
            [TokenTree::Ident(word), name, body, ..] if word == "mod" => {
                let inner = [module.clone(), vec![name.to_string()]].concat();
                let code = if let TokenTree::Group(body) = body { body.stream() } else { source_of(&inner) };
                found.extend(breaches(code, &inner));
                taken = 3;
            }
            [TokenTree::Ident(word), ..] if word == "crate" || word == "super" => {
                let wrong = paths(rest, module.clone()).into_iter().filter(|named| !is_allowed(module, named));
                found.extend(wrong.map(|named| format!("{} names crate::{}", module.join("::"), named.join("::"))));
                taken +=
                    3 * rest[1..].chunks_exact(3).take_while(|next| is(&next[0], ":") && is(&next[1], ":")).count();
            }
            [TokenTree::Group(group), ..] => found.extend(breaches(group.stream(), module)),
            _ => {}
        }
        rest = &rest[taken..];
    }
    found
}

#[test]
fn a_module_names_only_those_before_it() {
    for (code, expected) in [
        ("use crate::{error::Error, model::{self, View}}; use super::super::stop::Stop; use super::Run;", 0),
        ("pub(in crate::script) fn f() { \"crate::cli\" } /* crate::cli */ #[cfg(test)] mod t { use crate::cli; }", 0),
        ("#[cfg(test)] use crate::cli; use crate::render::text;", 1),
        ("use crate::{model::View, search::{Graph, Steps}, script::library};", 3),
        ("fn f() { println!(\"{}\", crate::check::check()) }", 1),
        ("use super::super::library::builtins; use super::super::super::problem::Problem;", 2),
        ("mod inner { use super::super::super::judge; }", 1),
        ("use crate::Problem; use crate::script::Script; use crate::*;", 3),
    ] {
        let found = breaches(code.parse().unwrap(), &["script", "run", "calls"].map(String::from).to_vec());
        assert_eq!(found.len(), expected, "{code}: {found:#?}");
    }
    let found = breaches(source_of(&vec!["lib".into()]), &Path::new());
    assert!(found.is_empty(), "each module needs a place in ORDERS, after all that it names: {found:#?}");
}

#[test]
fn the_checker_of_holds_uses_the_model_and_nothing_of_the_engine() {
    let (checker, file) =
        (CHECKER.map(String::from).to_vec(), ["evidence", "holds", "steps"].map(String::from).to_vec());
    let engine =
        "use crate::{search::store::Keys, methods::Scope, certify, model::Model}; use super::super::trace::Step;";
    assert_eq!(breaches(engine.parse().unwrap(), &file).len(), 4);
    assert_eq!(breaches(source_of(&checker), &checker), [""; 0]);
}
