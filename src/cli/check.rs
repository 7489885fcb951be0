//! `check`.

use std::path::Path;
use std::time::Instant;

use super::arguments::{CheckArguments, reclaim_file};
use super::certificate::{prepare_certificate, save_certificate};
use super::monitor::Monitor;
use super::outputs::{TraceFiles, save, status_of_saving};
use super::terminal::print;
use crate::answer::time_left;
use crate::budget::{Budget, Options};
use crate::check::{Status, check_with, on_threads, way_to_failure};
use crate::error::{Error, Place, Result};
use crate::evidence::trace::Counterexample;
use crate::files;
use crate::methods::explored_graph;
use crate::problem::{Problem, Subject};
use crate::render::{dot, json, text};

pub(super) fn check(mut arguments: CheckArguments) -> Result<Status> {
    let started = Instant::now();
    reclaim_file(&mut arguments.problem.file, &mut arguments.trace, "toml");
    let problem =
        Problem::from_settings(&arguments.problem.settings()?)?.of_one_algorithm()?.for_method(arguments.method);
    let script = if let Subject::Script { file, .. } = &problem.subject { file.as_deref() } else { None };
    let inputs: Vec<&Path> = arguments.problem.file.as_deref().into_iter().chain(script).collect();
    let traces = TraceFiles::new(&arguments.trace, &arguments.figure, &inputs)?;
    if let Some(path) = &arguments.graph {
        let is_taken = arguments.trace.iter().any(|trace| files::is_same_file(trace, path));
        if is_taken || !["dot", "gv"].contains(&&*files::extension(path)) {
            return Err(Error::new("the graph needs a DOT file of its own")
                .at(&Place::file(path))
                .fix("name it like graph.dot"));
        }
        if problem.model.in_plane {
            return Err(Error::new("the whole plane has no one graph to draw")
                .at(&Place::file(path))
                .fix("give a grid such as 3x3, or draw the counterexample with --trace"));
        }
        files::ensure_writable(path, &inputs)?;
    }
    if let Some(path) = &arguments.certificate {
        prepare_certificate(path, &problem, &arguments, &inputs)?;
    }

    let CheckArguments { worst_steps, worst_epochs, method, verbose, .. } = arguments;
    problem.measures(worst_steps, worst_epochs)?;
    let mut options = Options { worst_steps, worst_epochs, method, looks_at_plane: true, ..arguments.limits.options() };
    let monitor = Monitor::watching(&mut options);
    if !arguments.json {
        print(&text::heading(&problem))?;
    }
    // Reading a problem with long numbers takes time too.
    let budget = Budget::new(&time_left(&options, started));
    let checked = check_with(&problem, &budget, &|result| {
        if arguments.json { Ok(()) } else { monitor.print(&text::result(&problem, result, verbose)) }
    });
    let report = match checked {
        Err(error) if error.is_of_script() => {
            let way = way_to_failure(&problem, &budget);
            drop(monitor);
            return Err(show_failure(&problem, error, way.as_ref(), &traces, &budget, arguments.json));
        }
        checked => checked?,
    };
    // A verdict that the checker refuses must not reach a program that reads the JSON. An undecided property may have
    // used up the timeout, so the others get its grace.
    let proofs = arguments.certificate.as_ref().map(|_| report.certify_within(&budget.for_last_look())).transpose()?;
    drop(monitor);
    print(&if arguments.json { report.to_json_within(&budget) } else { text::ending(&report) })?;
    let saved = match (report.counterexample(), report.counterexample_in_the_plane()) {
        (None, Some(found)) => traces.save(&problem.in_the_plane(), Some(found), &budget),
        (found, _) => traces.save(&problem, found, &budget),
    };
    let mut least_status = status_of_saving(saved)?;
    if let Some((path, proofs)) = arguments.certificate.as_ref().zip(proofs) {
        least_status = least_status.max(save_certificate(path, &proofs, &budget)?);
    }
    if let Some(path) = &arguments.graph {
        let property = report.counterexample().map_or(&problem.properties[0], Counterexample::property);
        let graph = on_threads(&options, || explored_graph(&problem.model, property, &budget))
            .map_err(|error| error.at(&Place::file(path)))?;
        save(path, &dot::explored(&problem, property, &graph), &format!("the graph for {property}"))?;
    }
    Ok(report.status().max(least_status))
}

/// Prints and saves the way to a script's error. Returns the error to end with, which is the one that the way leads to.
fn show_failure(
    problem: &Problem,
    first_error: Error,
    way: Option<&Counterexample>,
    traces: &TraceFiles<'_>,
    budget: &Budget,
    is_json: bool,
) -> Error {
    let error = match way.and_then(|found| found.failure.as_ref()) {
        Some(failure) => failure.error.clone(),
        None => first_error.note("the search for an execution that leads there ended without one"),
    };
    let text = match way {
        _ if is_json => json::failure(problem, &error, way),
        Some(found) => text::way_to_failure(problem, found),
        None => String::new(),
    };
    match print(&text).and_then(|()| traces.save(problem, way, budget)) {
        Ok(()) => error,
        Err(unsaved) => error.note(format!("the execution was not saved: {}", unsaved.cause())),
    }
}
