//! A suite shows the strongest result that it knows, and tells a test from a proof.

use crate::Desk;

const CASTLE: &str = "algorithm = 'castle'\nrobots = 4\nbyzantine = 1\nproperties = ['convergence']";

fn texts(svg: &str) -> String {
    let document = roxmltree::Document::parse(svg).unwrap();
    document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_line_says_what_its_result_rests_on() {
    let desk = Desk::new();
    let impossible = "robots = 2\nexpect = { outcome = 'impossible' }";
    desk.write("in/tested.toml", "algorithm = 'circle-target'\nrobots = 3\ngrid = '2x2'\nproperties = ['convergence']")
        .write("in/proved.toml", "algorithm = 'nearest'\nrobots = 2\ngrid = '2x1'\nscheduler = 'round-robin'")
        .write("in/empty.toml", "algorithm = 'stay'\nrobots = 1\ngrid = '2x1'\nproperties = ['convergence']")
        .write("in/found.toml", "class = 'locations'\nrobots = 3\ngrid = '2x1'\nmultiplicity = 'strong'")
        .write("in/all.toml", format!("class = 'deterministic'\n{impossible}"));
    desk.run("suite in --out out")
        .exits(0)
        .says("tested convergence holds, tested on the 2x2 grid")
        .says("proved convergence holds, proved for the plane")
        .says("empty convergence holds vacuously")
        .says("found found, tested on the 2x1 grid")
        .says("all impossible, if frames can change")
        .says("a test, not a proof");
    let readme = desk.read("out/README.md");
    assert!(readme.contains("| ⛔ | impossible if frames can change, proved for the plane | 1 |"), "{readme}");
    assert!(readme.contains("| ! | holds vacuously or with a caveat | 1 |"), "{readme}");
}

#[test]
fn a_problem_that_names_no_grid_gets_a_look_at_the_plane() {
    let desk = Desk::new();
    let keys = "algorithm = 'timid.rhai'\nrobots = 3\nmultiplicity = 'strong'\nscheduler = 'round-robin'";
    desk.write("in/timid.rhai", include_str!("../../faults/timid.rhai"));
    desk.write("in/p.toml", format!("{keys}\nproperties = ['convergence']"));
    desk.run("suite in --out out").exits(0).says("holds on the 3x3 grid, but violated in the plane");
    assert!(!desk.read("out/README.md").contains('○'));
    desk.run("replay out/p.plane.convergence.json").exits(0);
}

#[test]
fn a_counterexample_of_one_run_beats_a_test_of_another() {
    let desk = Desk::new();
    let table = |name: &str, more: &str, expected: &str| {
        format!(
            "[[table]]\nname = '{name}'\n{more}\ncolumns = [{{ label = 'c' }}]\n[[table.row]]\nlabel = 'r'\n\
             expect = ['{expected}']\n[table.keys]\n{CASTLE}\ngrid = '2x1'\nscheduler = 'bounded-centralized'\n"
        )
    };
    let tables =
        [table("cell", "", "holds") + "bound = 1\n", table("least", "least-bound = true", "2") + "bound = 3\n"];
    desk.write("in/suite.layout", tables.concat()).run("suite in --out out").exits(0);
    assert!(desk.read("out/table-cell.md").contains("○&nbsp;holds"));
    assert!(desk.read("out/table-least.md").contains("[2, tested on the 2x1 grid]"));

    let in_plane = "scheduler = 'round-robin'\ngrid = 'plane'\nexpect = { convergence = 'violated' }";
    desk.write("in/plane.toml", format!("{CASTLE}\n{in_plane}")).run("suite in --out out").exits(0);
    assert!(desk.read("out/table-cell.md").contains("✕&nbsp;[holds on the 2x1 grid, but violated in the plane]"));
    assert!(desk.read("out/table-least.md").contains("[2 on the 2x1 grid, but violated in the plane at bound 1]"));
    desk.run("replay out/tables/least/r-1.plane.convergence.json").exits(0).says("bound 1");

    // Without the fault the same trace is illegal, so it says nothing of that cell.
    desk.write("in/suite.layout", tables[0].replace("byzantine = 1", "byzantine = 0"));
    desk.run("suite in --out out").exits(0);
    assert!(!desk.read("out/table-cell.md").contains('✕'));
}

#[test]
fn a_game_that_contradicts_a_claim_gives_its_cell_a_box_and_a_second_sign() {
    let desk = Desk::new();
    let layout = |game: &str| {
        format!(
            "[[table]]\nname = 't'\noverview = true\nkeys = {{ algorithm = 'circle-target', robots = 3, grid = '2x2' }}\n\
             columns = [{{ keys = {{ multiplicity = 'strong' }}, game = {{ class = 'deterministic', robots = [3] }} }}]\n\
             [[table.row]]\nlabel = 'r'\npaper = ['OK']\nexpect = ['holds']\n{game}"
        )
    };
    desk.write("in/suite.layout", layout("")).run("suite in --out out").exits(0);
    assert!(!texts(&desk.read("out/overview.svg")).contains("differs"));
    desk.write("in/suite.layout", layout("game = [[4]]")).run("suite in --out out").exits(0);
    let key = texts(&desk.read("out/overview.svg"));
    assert!(["differs", "two signs", "if frames can change"].iter().all(|words| key.contains(words)), "{key}");
    assert!(desk.read("out/table-t.md").contains("**≠**&nbsp;OK<br>○&nbsp;holds"));
}

#[test]
fn a_plot_says_that_it_is_a_test() {
    let desk = Desk::new();
    let series = "{ label = 's', keys = { algorithm = 'nearest', scheduler = 'round-robin', grid = '2x1' } }";
    let plot = format!("[[plot]]\nname = 'p'\nmeasure = 'epochs'\nkey = 'robots'\nvalues = [2]\nseries = [{series}]");
    desk.write("in/suite.layout", plot).run("suite in --out out").exits(0);
    assert!(texts(&desk.read("out/plot-p.svg")).contains("tested on the 2x1 grid. That is no proof"));
}

#[test]
fn a_long_name_makes_no_file_name_too_long() {
    let desk = Desk::new();
    let layout = format!(
        "[[table]]\ntitle = '{}'\nkeys = {{ algorithm = 'stay', robots = 2 }}\ncolumns = [{{ label = 'c' }}]\n\
         [[table.row]]\nlabel = '{}'\nexpect = ['violated']",
        "t".repeat(300),
        "r".repeat(300)
    );
    desk.write("in/suite.layout", layout).run("suite in --out out").exits(0);
    assert!(desk.read("out/.generated").contains(".convergence.svg"));
}

#[test]
fn only_a_proof_of_gathering_from_a_class_of_starts_says_that_an_algorithm_works() {
    let desk = Desk::new();
    desk.write(
        "p/one-start.toml",
        "algorithm = 'nearest'\nscheduler = 'round-robin'\ngrid = 'plane'\nstart = [[0, 0], [1, 0]]",
    );
    desk.write("p/closure.toml", "algorithm = 'stay'\nrobots = 3\ngrid = 'plane'\nproperties = ['closure']");
    desk.run("suite p --out out").exits(0);
    let page = desk.read("out/README.md");
    assert!(!page.contains("works") && page.contains("a property of steps, proved for the plane | 1 |"), "{page}");
}

#[test]
fn a_long_property_makes_no_file_name_too_long() {
    let (desk, name) = (Desk::new(), "a".repeat(260));
    desk.write("p/a.rhai", format!("fn decide(view) {{ view.me }} fn step_{name}(before, after) {{ false }}"));
    desk.write("p/a.toml", format!("algorithm = 'a.rhai'\nrobots = 2\nexpect = {{ {name} = 'violated' }}"));
    desk.run("suite p --out out").exits(0);
    desk.run("sweep p/a.toml --out swept").exits(0);
}
