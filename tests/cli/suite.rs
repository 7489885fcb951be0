//! `suite`, and the committed results.

mod layout;
mod library;
mod main_claims;
mod standing;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::{Desk, project_file};

fn contents(folder: &Path) -> BTreeMap<String, String> {
    let files =
        walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    files
        .map(|file| {
            (
                file.path().strip_prefix(folder).unwrap().display().to_string(),
                std::fs::read_to_string(file.path()).unwrap(),
            )
        })
        .collect()
}

#[test]
fn the_committed_results_are_current_and_their_links_work() {
    let desk = Desk::new();
    desk.run("suite @/properties --certify --out fresh --threads 3").exits(0);
    let (fresh, committed) = (contents(&desk.path("fresh")), contents(&project_file("results")));
    let stale: Vec<&String> =
        fresh.keys().chain(committed.keys()).filter(|path| fresh.get(*path) != committed.get(*path)).take(10).collect();
    assert!(
        stale.is_empty(),
        "run `cargo run --release -- suite properties --certify --out results`; stale: {stale:?}"
    );
    let pages = fresh.iter().filter(|(path, _)| path.ends_with(".md"));
    let links = pages.flat_map(|(_, page)| page.split("](").skip(1)).map(|rest| rest.split([')', '#']).next().unwrap());
    let linked: BTreeSet<&str> = links.filter(|link| !link.is_empty()).chain([".generated"]).collect();
    assert_eq!(linked, fresh.keys().map(String::as_str).collect());
    for (path, text) in fresh.iter().filter(|(path, _)| path.ends_with(".json")) {
        gathercheck::replay(text).unwrap_or_else(|error| panic!("{path}: {error}"));
    }
}

#[test]
fn a_mismatch_fails_and_only_the_suites_own_files_are_replaced() {
    let desk = Desk::new();
    let problem = |verdict: &str| {
        format!("description = 'a | <b>'\nalgorithm = 'nearest'\nrobots = 3\nexpect = {{ convergence = '{verdict}' }}")
    };
    desk.write("in/a b.toml", problem("holds")).run("suite in --out out").exits(1).says("MISMATCH");
    assert!(desk.read("out/README.md").contains(r"[a b](a%20b.toml) | a \| \<b\>"));

    std::fs::remove_file(desk.path("in/a b.toml")).unwrap();
    desk.write("in/c.toml", problem("violated")).write("out/notes.txt", "mine").run("suite in --out out").exits(0);
    assert!(!desk.path("out/a b.convergence.json").exists() && desk.read("out/notes.txt") == "mine");
    desk.write("README.md", "mine").run("suite in --out .").refuses("no suite wrote");
    assert_eq!(desk.read("README.md"), "mine");
    desk.write("empty/notes.txt", "").run("suite empty").refuses("no .toml problem file");
}

#[cfg(unix)]
#[test]
fn an_interrupted_suite_is_never_as_expected() {
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    let endless = "algorithm = 'barycenter', robots = 3, multiplicity = 'strong', scheduler = 'round-robin'";
    let row = "label = 'row'\npaper = ['']\nexpect = ['inconclusive']";
    desk.write(
        "in/suite.layout",
        format!("[[table]]\nname = 't'\ncolumns = [{{ keys = {{ {endless} }} }}]\n[[table.row]]\n{row}"),
    );
    // The suite reads its problems after it has set up Ctrl-C, and a FIFO says when it does.
    std::fs::rename(desk.path("in/suite.layout"), desk.path("layout")).unwrap();
    assert!(Command::new("mkfifo").arg(desk.path("in/suite.layout")).status().unwrap().success());
    let child = desk.command("suite in --timeout 60s").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    std::fs::write(desk.path("in/suite.layout"), desk.read("layout")).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    crate::Output::from(child.wait_with_output().unwrap()).exits(3).says("0 as expected");
}
