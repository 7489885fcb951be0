//! Runs the commands that the manual shows, and follows its links.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::{Desk, project_file};

/// The pages in a folder and its subfolders, in the order of their names.
fn pages_under(folder: &str) -> Vec<PathBuf> {
    let entries = WalkDir::new(project_file(folder)).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// The file that a block stands for, if it opens with `// NAME.rhai` or `# NAME.toml`.
fn file_name(block: &str) -> Option<&str> {
    let line = block.lines().next()?;
    let script = line.strip_prefix("// ").filter(|name| name.ends_with(".rhai"));
    script.or(line.strip_prefix("# ").filter(|name| name.ends_with(".toml")))
}

/// Saves the page's files and runs each `$` line of its `console` blocks. The lines beneath a command must be in its
/// output. Returns the number of commands.
fn follow(page: &Path, desk: &Desk) -> usize {
    let text = fs::read_to_string(page).unwrap();
    let mut commands = 0;
    for (language, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        if let Some(name) = file_name(block) {
            desk.write(name, block);
        }
        for exchange in format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let arguments =
                command.strip_prefix("gathercheck ").or(command.strip_prefix("cargo run --release -- ")).unwrap();
            let output =
                desk.run(&arguments.replace(" properties/", " @/properties/").replace(" examples/", " @/examples/"));
            assert!(matches!(output.status, 0 | 1 | 3), "{}: {command}\n{}", page.display(), output.stderr);
            shown.lines().filter(|line| line.trim() != "...").fold(output, |output, line| output.says(line));
            commands += 1;
        }
    }
    commands
}

/// A page without its fenced blocks.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The targets of a page's links within the project.
fn links(page: &Path) -> Vec<String> {
    let text = prose(page);
    let targets = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
    targets.filter(|target| !target.contains(':')).map(String::from).collect()
}

/// The anchor that GitHub gives to a heading.
fn anchor_of(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || letter == '-' || letter == '_').collect()
}

fn has_anchor(page: &Path, anchor: &str) -> bool {
    prose(page).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn the_guide_works_when_followed_in_order_in_one_folder() {
    let desk = Desk::new();
    let commands: usize = pages_under("docs/guide").iter().map(|page| follow(page, &desk)).sum();
    assert!(commands >= 25);
}

#[test]
fn the_other_pages_show_real_output() {
    let guide = project_file("docs/guide");
    let pages = pages_under("docs").into_iter().filter(|page| !page.starts_with(&guide));
    let commands: usize = pages.map(|page| follow(&page, &Desk::new())).sum();
    assert!(commands >= 3);
    assert!(follow(&project_file("README.md"), &Desk::new()) >= 3);
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    for page in pages_under("docs").into_iter().chain([project_file("README.md")]) {
        for link in links(&page) {
            let (path, anchor) = link.split_once('#').unwrap_or((link.as_str(), ""));
            let target = if path.is_empty() { page.clone() } else { page.parent().unwrap().join(path) };
            assert!(target.exists(), "{}: no file for {link}", page.display());
            assert!(anchor.is_empty() || has_anchor(&target, anchor), "{}: no heading for {link}", page.display());
        }
    }
}

#[test]
fn the_contents_list_every_page() {
    let contents = project_file("docs/README.md");
    let listed: Vec<PathBuf> = links(&contents).iter().map(|link| project_file("docs").join(link)).collect();
    for page in pages_under("docs") {
        assert!(page == contents || listed.contains(&page), "docs/README.md does not list {}", page.display());
    }
}
