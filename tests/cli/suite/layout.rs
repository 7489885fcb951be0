//! What a `suite.layout` adds to the results.

use crate::Desk;

const PAIR: &str = "algorithm = 'nearest'\nrobots = 2\nscheduler = 'round-robin'\nproperties = ['convergence']";

fn claim(name: &str, problem: &str) -> String {
    format!("[[claim]]\nname = '{name}'\nproblems = ['{problem}']\n")
}

#[test]
fn a_search_of_the_plane_that_finds_nothing_is_neither_proof_nor_holds() {
    let desk = Desk::new();
    desk.write("in/p.toml", "algorithm = 'circle-target'\nrobots = 3\ngrid = 'plane'\nproperties = ['convergence']");
    desk.run("suite in --out out --timeout 50ms").exits(3);
    let readme = desk.read("out/README.md");
    assert!(readme.contains("| ◌ | nothing found in these families | 1 |"), "{readme}");
    assert!(!readme.contains(['✔', '○']), "{readme}");
}

#[test]
fn a_difference_is_told_only_while_the_runs_bear_it_out() {
    let desk = Desk::new();
    desk.write("in/suite.layout", claim("Lemma 1", "pair") + "differs = 'is false.'\nmajor = true");
    desk.write("in/pair.toml", PAIR).run("suite in --out out").exits(0);
    assert!(desk.read("out/README.md").contains("**≠ Lemma 1** is false.<br>✔"));
    desk.write("in/pair.toml", PAIR.replace("round-robin", "fair")).run("suite in --out out").exits(1);
    for page in ["README.md", "claims.md"].map(|page| desk.read(&format!("out/{page}"))) {
        assert!(!page.contains("is false") && page.contains("did not come out as expected"), "{page}");
    }
}

#[test]
fn a_table_of_the_first_release_gets_its_page() {
    let desk = Desk::new();
    let layout = "title = 'T'\nintroduction = 'Hello.'\n[[table]]\nname = 'one'\ntitle = 'One'\nnote = 'A note.'\n\
                  keys = { algorithm = 'nearest', robots = 2 }\ncolumns = [{ label = 'c', keys = { grid = '2x1' } }]\n\
                  [[table.row]]\nlabel = 'r'\nkeys = { scheduler = 'fair' }\npaper = ['OK']\nexpect = ['violated']\n\
                  [[unchecked]]\nclaim = 'Theorem 9: time'\nreason = 'No reason.'";
    desk.write("in/suite.layout", layout).run("suite in --out out").exits(0);
    let (readme, page) = (desk.read("out/README.md"), desk.read("out/table-one.md"));
    assert!(["Hello.", "[One](table-one.md)", "No reason."].iter().all(|words| readme.contains(words)), "{readme}");
    assert!(page.contains("**≠**&nbsp;OK<br>✕&nbsp;[violated](tables/one/r-1.convergence.svg)"), "{page}");
}

#[test]
fn a_plot_measures_each_value_and_checks_what_it_expects() {
    let desk = Desk::new();
    let layout = |expect: &str| {
        format!(
            "[[plot]]\nname = 'p'\nmeasure = 'epochs'\nkey = 'robots'\nvalues = [2, 3, 4]\n\
             series = [{{ label = '<b>', keys = {{ algorithm = 'nearest', scheduler = 'round-robin' }}, expect = {expect} }}]"
        )
    };
    desk.write("in/suite.layout", layout("[1, 'infinite', '-']")).run("suite in --out out").exits(0);
    assert!(desk.read("out/plot-p.md").contains("| [1](plots/p/b-1.toml) | [infinite](plots/p/b-2.toml) |  |"));
    assert!(
        roxmltree::Document::parse(&desk.read("out/plot-p.svg"))
            .unwrap()
            .descendants()
            .any(|it| it.text() == Some("<b>"))
    );
    desk.write("in/suite.layout", layout("[2, '-', '-']")).run("suite in").exits(1).says("worst epochs 1");
    desk.write("in/suite.layout", layout("[1]")).run("suite in").refuses("each of the 3 values");
}

#[test]
fn a_recorded_result_is_listed_and_not_run() {
    let desk = Desk::new();
    desk.write("in/pair.toml", PAIR)
        .write("in/suite.layout", "[[recorded]]\nproblem = 'long/run.toml'\nnote = 'An hour.'");
    // This would be a mismatch if it were run.
    desk.write("in/long/run.toml", format!("{PAIR}\nexpect = {{ convergence = 'violated' }}"));
    desk.run("suite in --out out").exits(0).says("1 problem:");
    let page = desk.read("out/recorded.md");
    assert!(["did not repeat", "convergence: violated", "An hour."].iter().all(|words| page.contains(words)), "{page}");
    desk.write("in/long/run.toml", PAIR).run("suite in").refuses("records no result");
    desk.write("in/suite.layout", claim("Lemma 1", "piar")).run("suite in").refuses("names no problem");
}
