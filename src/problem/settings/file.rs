//! Reads the file that a command is given, which is not always a problem file.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::{Key, Layer, Settings};
use crate::error::{Error, Place, Result};
use crate::files::{self, MAX_INPUT_BYTES};
use crate::problem::value::{Source, Value};

/// What tells a saved trace, report, certificate or sweep cell from a problem.
#[derive(Deserialize)]
struct Saved<'a> {
    format: u64,
    #[serde(borrow)]
    problem: &'a RawValue,
    trace: Option<IgnoredAny>,
    certificate: Option<IgnoredAny>,
    results: Option<IgnoredAny>,
}

impl Settings {
    /// Reads a problem in TOML or JSON, the problem that a saved file carries, or the name of a script.
    pub fn from_file(path: &Path) -> Result<Self> {
        let (name, extension) = (path.display().to_string(), files::extension(path));
        let refuse = |what: &str, fix: String| {
            Err(Error::new(format!("this is {what}, not a problem file")).at(&Place::file(path)).fix(fix))
        };
        let is_too_long = path.metadata().is_ok_and(|file| file.len() > MAX_INPUT_BYTES);
        match &*extension {
            _ if path.is_dir() => return refuse("a folder", format!("run `gathercheck suite {}`", quoted(&name))),
            "svg" | "dot" | "gv" | "tex" | "html" => {
                return refuse("a picture", "give the problem, or a trace saved as .json".into());
            }
            "rhai" => return Ok(Self::of_script(&name)),
            _ => {}
        }
        let replay = || format!("if it is a saved trace or report, run `gathercheck replay {}`", quoted(&name));
        let text = files::read_text(path, MAX_INPUT_BYTES)
            .map_err(|error| if is_too_long && extension == "json" { error.fix(replay()) } else { error })?;
        // No TOML document opens with a brace.
        if extension != "json" && !text.trim_start().starts_with('{') {
            let source = Source::of_text(&name, text, Some(files::folder_of(path)));
            return Self::from_toml(&source).or_else(|error| match is_printed_report(&source.text) {
                true => refuse("a printed report", "give the problem, or save the report with --json".into()),
                false => Err(error),
            });
        }
        // A saved file has the text of its script, and names no file that should be opened.
        let source = Source::of_text(&name, text, None);
        match serde_json::from_str(&source.text) {
            Ok(saved) => Self::of_saved(&source, &saved),
            Err(_) => Self::from_json(&Source::of_text(&name, source.text.clone(), Some(files::folder_of(path)))),
        }
    }

    fn of_script(path: &str) -> Self {
        let mut settings = Self::default();
        settings.set(Key::Algorithm, Value::of_flag(path, path), Layer::File);
        settings
    }

    fn of_saved(source: &Arc<Source>, saved: &Saved) -> Result<Self> {
        source.check_format(saved.format)?;
        let kinds = [(&saved.trace, "trace"), (&saved.certificate, "certificate"), (&saved.results, "report")];
        let name = &source.name;
        let note = match kinds.into_iter().find(|(field, _)| field.is_some()) {
            Some((_, kind)) => format!(
                "note: {name} is a saved {kind}, so only its problem is read; to verify what it shows, run \
                 `gathercheck replay {}`",
                quoted(name)
            ),
            None => format!("note: {name} is a saved result, so only its problem is read"),
        };
        Ok(Self { note: Some(note), ..Self::from_table(&Value::from_json(source, saved.problem)?)? })
    }
}

/// For a shell.
fn quoted(path: &str) -> String {
    shlex::try_quote(path).map_or_else(|_| path.into(), String::from)
}

fn is_printed_report(text: &str) -> bool {
    let is_verdict = |line: &str| [": holds", ": violated", ": inconclusive"].iter().any(|word| line.contains(word));
    !text.lines().take(2).any(|line| line.contains(['=', '#'])) && text.lines().any(is_verdict)
}
