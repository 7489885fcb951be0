//! The first screen of the results: the picture, and a row for each main claim.

use crate::Desk;

const GRID: &str = "algorithm = 'circle-target'\nrobots = 3\ngrid = '2x2'";
const PAIR: &str = "algorithm = 'nearest'\nrobots = 2\nscheduler = 'round-robin'\ngrid = 'plane'";
const GAME: &str = "class = 'deterministic'\nrobots = 2\nexpect = { outcome = 'impossible' }";
const PROVED: &str = "✔&nbsp;**Works**, proved for the plane";
const TESTED: &str = "○&nbsp;**Works on a grid**, which is no proof";

fn claim(name: &str, problem: &str) -> String {
    format!("[[claim]]\nname = '{name}'\nsays = 'Words of {name}.'\nproblems = ['{problem}']\n")
}

/// The lines of the last cell in the claim's row.
fn shown(desk: &Desk, name: &str) -> Vec<String> {
    let readme = desk.read("out/README.md");
    let row = readme.lines().find(|line| line.contains(&format!("| [{name}](claims.md#"))).expect(&readme);
    row.trim_end_matches(" |").rsplit(" | ").next().unwrap().split("<br>").map(String::from).collect()
}

/// What the row says of a claim that has all these problems.
fn shown_of(problems: &[String]) -> Vec<String> {
    let desk = Desk::new();
    for (number, problem) in problems.iter().enumerate() {
        desk.write(&format!("in/p-{number}.toml"), problem);
    }
    desk.write("in/suite.layout", claim("Claim", "p-*")).run("suite in --out out").exits(0);
    shown(&desk, "Claim")
}

#[test]
fn a_row_keeps_proofs_apart_from_evidence() {
    let desk = Desk::new();
    desk.write("in/grid.toml", GRID).write("in/pair.toml", PAIR).write("in/all.toml", GAME);
    desk.write("in/few.toml", GAME.replace("deterministic", "locations"));
    let claims = [("Tested", "grid"), ("Shown", "pair"), ("Theorem", "all"), ("Restricted", "few")];
    desk.write("in/suite.layout", claims.map(|(name, problem)| claim(name, problem)).concat());
    desk.run("suite in --out out").exits(0);
    assert_eq!(shown(&desk, "Tested"), [TESTED, "**3 robots**: rigid moves only"]);
    assert_eq!(shown(&desk, "Shown"), [PROVED, "**2 robots**: rigid moves only"]);
    let impossible = "⛔&nbsp;**Impossible** if frames can change, certified";
    assert_eq!(shown(&desk, "Theorem"), [impossible, "**2 robots**: even with rigid moves"]);
    assert!(shown(&desk, "Restricted")[0].ends_with("says nothing of other algorithms"));

    desk.run("suite in --out out --certify").exits(0);
    assert_eq!(shown(&desk, "Shown")[0], format!("{PROVED}, certified"));
    assert_eq!(shown(&desk, "Tested")[0], TESTED);
}

#[test]
fn sizes_with_different_results_each_get_their_own() {
    let fails = PAIR.replace("robots = 2", "robots = 3") + "\nexpect = { convergence = 'violated' }";
    assert_eq!(
        shown_of(&[PAIR.into(), fails]),
        [
            PROVED,
            "**2 robots**: rigid moves only",
            "✕&nbsp;**One algorithm fails**",
            "**3 robots**: even with rigid moves, convergence is violated"
        ]
    );
}

#[test]
fn a_proof_for_non_rigid_moves_covers_rigid_ones_of_its_size_only() {
    let coins = |robots: usize, movement: &str| {
        format!(
            "algorithm = 'random-location'\nrobots = {robots}\nscheduler = 'bounded'\nbound = 2\ngrid = 'plane'\n\
             movement = '{movement}'"
        )
    };
    assert_eq!(
        shown_of(&[coins(2, "non-rigid"), coins(2, "rigid"), coins(3, "rigid"), coins(4, "rigid")]),
        [PROVED, "**2 robots**: non-rigid moves, bound 2", "**3 and 4 robots**: rigid moves only, bound 2"]
    );
}

#[test]
fn a_narrower_problem_does_not_pass_for_the_whole_claim() {
    let coins = |keys: &str| format!("algorithm = 'random-location'\ngrid = 'plane'\ngoal = 'strong'\n{keys}");
    let lines = shown_of(&[
        coins("robots = 2\nscheduler = 'fair'\ncrashes = 1"),
        coins("robots = 3\nscheduler = 'round-robin'\ninitial = 'distinct'\nproperties = ['convergence']"),
    ]);
    assert_eq!(
        lines[1..],
        [
            "**2 robots**: rigid moves only, up to 1 crash, fair scheduler",
            "**3 robots**: rigid moves only, round-robin scheduler, no faults, distinct starts, convergence only"
        ]
    );
}

#[test]
fn without_faults_the_weak_and_the_strong_goal_are_one() {
    let strong = format!("{PAIR}\ngoal = 'strong'\nmovement = 'non-rigid'");
    assert_eq!(shown_of(&[PAIR.into(), strong]), [PROVED, "**2 robots**: non-rigid moves"]);
}

#[test]
fn sizes_share_a_line_if_all_robots_but_one_may_crash() {
    let game = |robots: usize, crashes: usize| {
        GAME.replace("robots = 2", &format!("robots = {robots}\ncrashes = {crashes}\ngoal = 'strong'"))
    };
    assert_eq!(
        shown_of(&[game(3, 2), game(4, 3), game(5, 2)])[1..],
        [
            "**3 and 4 robots**: even with rigid moves, all but one may crash",
            "**5 robots**: even with rigid moves, up to 2 crashes"
        ]
    );
    assert_eq!(
        shown_of(&[game(3, 2), game(4, 2)])[1..],
        ["**3 and 4 robots**: even with rigid moves, up to 2 crashes"]
    );
}

#[test]
fn a_row_says_so_if_a_run_is_not_as_expected() {
    let desk = Desk::new();
    desk.write("in/p.toml", PAIR.replace("round-robin", "fair")).write("in/suite.layout", claim("Claim", "p"));
    desk.run("suite in --out out").exits(1);
    assert_eq!(shown(&desk, "Claim")[0], "✕&nbsp;**One algorithm fails**, **not as expected**");
}

#[test]
fn only_claims_with_words_get_a_row_unless_none_has_any() {
    let desk = Desk::new();
    let minor = "[[claim]]\nname = 'Minor'\nproblems = ['pair']\n";
    desk.write("in/pair.toml", PAIR).write("in/suite.layout", minor).run("suite in --out out").exits(0);
    assert_eq!(shown(&desk, "Minor")[0], PROVED);

    let main = "[[claim]]\nname = 'minor!'\ntopic = '<i>'\nsays = '''a | <b>\nc'''\nproblems = ['pair']";
    desk.write("in/suite.layout", format!("{minor}{main}")).run("suite in --out out").exits(0);
    let readme = desk.read("out/README.md");
    assert!(!readme.contains("Minor") && readme.contains(r"## \<i\>"), "{readme}");
    assert!(readme.contains(r"| a \| \<b\> c | [minor\!](claims.md#minor--2) |"), "{readme}");
    assert!(desk.read("out/claims.md").contains("<a id=\"minor--2\"></a>**minor\\!**"));

    for (key, cause) in [("topic = 't'", "only a main claim"), ("marks = ['pair']", "no difference to mark")] {
        desk.write("in/suite.layout", format!("{minor}{key}")).run("suite in").refuses(cause);
    }
}

const TABLE: &str = "[[table]]\nname = 't'\noverview = true\nkeys = { robots = 2 }\n\
                     columns = [{ keys = { algorithm = 'nearest', scheduler = 'round-robin' } },\
                     { keys = { class = 'deterministic' } }]\n\
                     [[table.row]]\nlabel = 'r'\npaper = ['OK', 'NO']\nexpect = ['holds', 'impossible']\n";

#[test]
fn the_picture_comes_first_and_tells_impossible_from_works_without_colour() {
    let desk = Desk::new();
    let prose = "introduction = 'Hello.'\ncaption = 'Caption.'\nterms = 'Meanings.'\n";
    desk.write("in/suite.layout", format!("{prose}{TABLE}{}", claim("Claim", "tables/t/*")));
    desk.run("suite in --out out").exits(0);
    let readme = desk.read("out/README.md");
    let places = ["Hello.", "](overview.svg)", "Caption.", "Words of Claim.", "Meanings.", "## Details"];
    assert!(places.map(|words| readme.find(words).expect(words)).is_sorted(), "{readme}");

    let svg = desk.read("out/overview.svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    // In the key, each sample is drawn between the words of the one above and its own.
    let shapes_of = |meaning: &str| {
        let words = picture.descendants().find(|node| node.text().is_some_and(|text| text.starts_with(meaning)));
        let earlier = words.unwrap().prev_siblings().filter(|node| node.is_element()).skip(1);
        earlier.map(|node| node.tag_name().name()).take_while(|&tag| tag != "text").collect::<Vec<_>>()
    };
    assert!(shapes_of("impossible").contains(&"circle") && !shapes_of("works").contains(&"circle"));
    assert!(shapes_of("claimed to be impossible").len() > shapes_of("claimed to be solvable").len());
}

#[test]
fn a_difference_can_mark_other_cells_than_its_own() {
    let desk = Desk::new();
    let differing = claim("Claim", "tables/t/r-1") + "differs = 'has a gap.'\nmarks = ['tables/t/r-2']";
    desk.write("in/suite.layout", format!("{TABLE}{differing}")).run("suite in --out out").exits(0);
    let page = desk.read("out/table-t.md");
    assert!(page.contains("| OK<br>✔") && page.contains("| **≠**&nbsp;NO<br>⛔"), "{page}");
    assert_eq!(shown(&desk, "Claim")[1..], [PROVED, "**2 robots**: rigid moves only"]);
    assert!(desk.read("out/README.md").contains("- [Claim](claims.md#claim) has a gap."));
}
