//! `check`, `replay` and `synthesize`.

use std::path::{Path, PathBuf};

use super::arguments::{CheckArguments, ReplayArguments, SynthesizeArguments, reclaim_file};
use super::terminal::{Monitor, note, print};
use crate::answer::Artifact;
use crate::check::{Status, check_with};
use crate::error::{Error, Place, Result};
use crate::files;
use crate::problem::{Key, Problem, Subject};
use crate::render::{TraceFormat, dot, text};
use crate::saved::{Evidence, replay_file};
use crate::search::{Options, explored_graph};
use crate::synthesis::synthesize_and_count;
use crate::text::counted;
use crate::trace::Counterexample;

/// Trace files whose formats and folders have been checked, before any long work.
struct TraceFiles<'a>(Vec<(&'a Path, TraceFormat)>);

impl<'a> TraceFiles<'a> {
    fn new(paths: &'a [PathBuf], inputs: &[&Path]) -> Result<Self> {
        let checked = |path: &'a PathBuf| {
            Ok((
                path.as_path(),
                TraceFormat::of(path).and_then(|format| files::ensure_writable(path, inputs).map(|()| format))?,
            ))
        };
        paths.iter().map(checked).collect::<Result<_>>().map(Self)
    }

    fn save(&self, problem: &Problem, counterexample: Option<&Counterexample>) -> Result<()> {
        for (path, format) in &self.0 {
            match counterexample {
                Some(found) => {
                    save(path, &format.render(problem, found), &format!("the counterexample to {}", found.property))?
                }
                None => note(&format!("there is no counterexample, so {} was not written", path.display())),
            }
        }
        Ok(())
    }
}

fn save(path: &Path, contents: &str, what: &str) -> Result<()> {
    files::write(path, contents)?;
    note(&format!("saved {what} as {}", path.display()));
    Ok(())
}

pub(super) fn check(mut arguments: CheckArguments) -> Result<Status> {
    reclaim_file(&mut arguments.problem.file, &mut arguments.trace, "toml");
    let problem = Problem::from_settings(&arguments.problem.settings()?)?.of_one_algorithm()?;
    let script = if let Subject::Script { file, .. } = &problem.subject { file.as_deref() } else { None };
    let inputs: Vec<&Path> = arguments.problem.file.as_deref().into_iter().chain(script).collect();
    let traces = TraceFiles::new(&arguments.trace, &inputs)?;
    if let Some(path) = &arguments.graph {
        if !["dot", "gv"].contains(&&*files::extension(path)) || arguments.trace.contains(path) {
            return Err(Error::new("the graph needs a DOT file of its own")
                .at(&Place::file(path))
                .fix("name it like graph.dot"));
        }
        files::ensure_writable(path, &inputs)?;
    }

    let mut options = Options { worst_steps: arguments.worst_steps, ..arguments.limits.options() };
    let monitor = Monitor::watching(&mut options);
    if !arguments.json {
        print(&text::heading(&problem))?;
    }
    let report = check_with(&problem, &options, &|result| {
        if arguments.json { Ok(()) } else { monitor.print(&text::result(&problem, result)) }
    })?;
    drop(monitor);
    print(&if arguments.json { report.to_json() } else { text::ending(&report) })?;
    traces.save(&problem, report.counterexample())?;
    if let Some(path) = &arguments.graph {
        let property = report.counterexample().map_or(&problem.properties[0], Counterexample::property);
        let graph = explored_graph(&problem.model, property, &options).map_err(|error| error.at(&Place::file(path)))?;
        save(path, &dot::explored(&problem, property, &graph), &format!("the graph for {property}"))?;
    }
    Ok(report.status())
}

pub(super) fn replay(mut arguments: ReplayArguments) -> Result<Status> {
    reclaim_file(&mut arguments.file, &mut arguments.trace, "json");
    let file = arguments
        .file
        .ok_or_else(|| Error::new("there is no file to replay").fix("name it first: gathercheck replay TRACE.json"))?;
    let traces = TraceFiles::new(&arguments.trace, &[&file])?;
    let replayed = replay_file(&file)?;
    let (index, count) = (arguments.pick as usize - 1, replayed.evidence.counterexamples().len());
    if index >= count {
        return Err(Error::new(format!("the file has only {}", counted(count, "counterexample")))
            .at(&Place::Named("--pick".into()))
            .fix("pick a lower number"));
    }
    print(&text::replayed(&replayed))?;
    let problem = match &replayed.evidence {
        Evidence::Certificate(certificate) => certificate.problem_refuted_by(index, &replayed.problem)?,
        Evidence::Counterexamples(_) => replayed.problem.clone(),
    };
    traces.save(&problem, replayed.evidence.counterexamples().get(index))?;
    Ok(Status::Success)
}

pub(super) fn synthesize(arguments: &SynthesizeArguments) -> Result<Status> {
    let settings = arguments.problem.settings()?;
    if settings.get(Key::Class).or(settings.get(Key::Algorithm)).is_none() {
        return Err(settings.missing(Key::Class, "\"locations\""));
    }
    let problem = Problem::from_settings(&settings)?;
    if let Some(folder) = &arguments.out {
        files::create_folder(folder)?;
        files::ensure_writable(&folder.join("algorithm.toml"), arguments.problem.file.as_deref().as_slice())?;
    }
    let mut options = arguments.limits.options();
    let monitor = Monitor::watching(&mut options);
    let synthesis = synthesize_and_count(&problem, &options, arguments.count)?;
    drop(monitor);
    print(&if arguments.json { synthesis.to_json() } else { text::synthesis(&synthesis) })?;
    match (Artifact::of_synthesis("", &synthesis), &arguments.out) {
        (Some(artifact), Some(folder)) => save(&folder.join(&artifact.path), &artifact.contents, "it")?,
        (Some(artifact), None) if !arguments.json => note(&format!("\npass --out DIR to save {}", artifact.path)),
        _ => {}
    }
    Ok(synthesis.status())
}
