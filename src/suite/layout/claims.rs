//! The claims of a source, each with the problems that bear on it.

use super::{EXAMPLE, is_set, required, text};
use crate::error::Result;
use crate::problem::Value;
use crate::suite::Job;

pub(in crate::suite) struct Claim {
    /// Where it is in the source.
    pub name: String,
    /// What it says, in plain words. Only a main claim has them.
    pub says: String,
    /// The heading under which the summary lists it.
    pub topic: String,
    /// How the results differ from the source, if they do.
    pub differs: Option<String>,
    /// Whether its row in the summary gives the difference in full.
    pub is_major: bool,
    pub note: String,
    pub jobs: Vec<usize>,
    /// The jobs whose cells its difference marks.
    pub marked_jobs: Vec<usize>,
}

pub(super) fn read(claim: &Value, jobs: &[Job]) -> Result<Claim> {
    let [name, says, topic, differs, major, note, problems, marks] =
        claim.named(["name", "says", "topic", "differs", "major", "note", "problems", "marks"], EXAMPLE)?;
    let own_jobs = named_jobs(required(claim, problems, "problems", "[\"crash/four-castles*\"]")?, jobs)?;
    if own_jobs.is_empty() {
        return Err(claim.error("no problem bears on this claim", "name some, or list it under [[unchecked]]"));
    }
    if let (Some(marks), None) = (marks, differs) {
        return Err(marks.error("this claim has no difference to mark", "add `differs`, or remove `marks`"));
    }
    if let (Some(topic), None) = (topic, says) {
        return Err(topic.error("only a main claim is listed under a topic", "add `says`, or remove `topic`"));
    }
    Ok(Claim {
        name: text(Some(required(claim, name, "name", "\"Theorem 1\"")?))?,
        says: text(says)?,
        topic: text(topic)?,
        differs: differs.map(|words| text(Some(words))).transpose()?,
        is_major: is_set(major)?,
        note: text(note)?,
        marked_jobs: match marks {
            Some(marks) => named_jobs(marks, jobs)?,
            None => own_jobs.clone(),
        },
        jobs: own_jobs,
    })
}

/// Each pattern is a path without the extension, and may end in `*`.
fn named_jobs(patterns: &Value, jobs: &[Job]) -> Result<Vec<usize>> {
    let mut indices = Vec::new();
    for pattern in patterns.items() {
        let path = pattern.text()?;
        let matches = |stem: &str| path.strip_suffix('*').map_or(stem == path, |start| stem.starts_with(start));
        let found: Vec<usize> = (0..jobs.len()).filter(|&index| matches(&jobs[index].stem)).collect();
        if found.is_empty() {
            let fix = "give its path in the results without `.toml`, or the start of that and `*`";
            return Err(pattern.error(format!("`{path}` names no problem of the suite"), fix));
        }
        indices.extend(found);
    }
    indices.sort_unstable();
    indices.dedup();
    Ok(indices)
}
