//! Plays a trace in headless Chromium: `cargo test --test cli -- --ignored browser`.
//! Set `CHROMIUM` if the program has another name. Screenshots land in `target/tmp`.

use std::process::Command;

use crate::Desk;

/// Presses keys and buttons, and writes the frame that shows after each into the title.
const DRIVER: &str = r##"<script>
const seen = [];
const look = () => seen.push([...document.querySelectorAll(".frame")].flatMap((frame, i) => (frame.offsetHeight ? [i] : [])).join("+"));
const press = (key) => (document.dispatchEvent(new KeyboardEvent("keydown", { key })), look());
const click = (selector) => (document.querySelector(selector).click(), look());
look();
["ArrowRight", "ArrowRight", "ArrowLeft", "End", "ArrowRight", "Home", "ArrowLeft"].forEach(press);
["#next", "#back", ".marked .tick"].forEach(click);
press(" ");
setTimeout(() => click('#play'), 2600);
setTimeout(() => (look(), (document.title = "seen " + seen.join(" "))), 6000);
</script>"##;

fn chromium(desk: &Desk, action: &str) -> String {
    let mut command = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&desk.path("").metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command.arg(format!("--user-data-dir={}", desk.path("profile").display()));
    command.args(["--virtual-time-budget=8000", "--window-size=1100,760", action]).arg(desk.path("driven.html"));
    String::from_utf8(command.output().expect("Chromium must be installed").stdout).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_player_steps_plays_and_loops() {
    for (name, problem) in [
        ("castles", "crash/four-castles-naive"),
        ("crash", "crash/two-crashes-strong"),
        ("byzantine", "byzantine/two-groups-odd"),
    ] {
        let desk = Desk::new();
        desk.run(&format!("check @/properties/{problem}.toml --trace t.html t.json")).exits(0);
        let trace = &desk.json("t.json")["trace"];
        let (last, from) = (trace["steps"].as_array().unwrap().len() as u64, trace["loop_from"].as_u64().unwrap());
        let played = from + 2 % (last - from + 1);
        desk.write("driven.html", desk.read("t.html").replace("</body>", &format!("{DRIVER}</body>")));
        let page = chromium(&desk, "--dump-dom");
        let expected = format!("<title>seen 0 1 2 1 {last} {from} 0 0 1 0 {from} {from} {played} {played}</title>");
        assert!(
            page.contains(&expected),
            "{name}: no {expected} in {}",
            page.lines().find(|line| line.contains("<title>")).unwrap_or(&page)
        );
        chromium(&desk, &format!("--screenshot={}/{name}.png", env!("CARGO_TARGET_TMPDIR")));
    }
}
