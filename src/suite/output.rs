//! Keeps a results folder in step with a suite, and never touches a file that it did not write.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path};

use crate::answer::Artifact;
use crate::error::{Error, Place, Result};
use crate::files::{self, MAX_SAVED_BYTES};

/// Lists the files that the suite wrote.
const MANIFEST: &str = ".generated";

pub(super) fn is_results(folder: &Path) -> bool {
    folder.join(MANIFEST).is_file()
}

pub(super) fn save(folder: &Path, artifacts: &[Artifact]) -> Result<()> {
    let manifest = folder.join(MANIFEST);
    let listed = if is_results(folder) { files::read_text(&manifest, MAX_SAVED_BYTES)? } else { String::new() };
    let is_inside =
        |path: &&str| !path.is_empty() && Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    let earlier: BTreeSet<&str> = listed.lines().filter(is_inside).collect();
    let present: BTreeSet<&str> = artifacts.iter().map(|artifact| artifact.path.as_str()).collect();

    let is_current = |artifact: &Artifact| {
        fs::read(folder.join(&artifact.path)).is_ok_and(|bytes| bytes == artifact.contents.as_bytes())
    };
    let outdated: Vec<&Artifact> = artifacts.iter().filter(|artifact| !is_current(artifact)).collect();
    if let Some(foreign) = outdated
        .iter()
        .find(|artifact| !earlier.contains(artifact.path.as_str()) && folder.join(&artifact.path).exists())
    {
        let error = Error::new("the results would overwrite a file that no suite wrote")
            .at(&Place::file(&folder.join(&foreign.path)));
        return Err(error.fix("move the file, or choose another folder for --out"));
    }

    let list = |paths: &BTreeSet<&str>| {
        files::write(&manifest, &paths.iter().map(|path| format!("{path}\n")).collect::<String>())
    };
    files::create_folder(folder)?;
    // Listing both sets first lets a run that is killed halfway be repeated.
    list(&(&earlier | &present))?;
    for artifact in outdated {
        let path = folder.join(&artifact.path);
        files::create_folder(files::folder_of(&path))?;
        files::write(&path, &artifact.contents)?;
    }
    for path in earlier.difference(&present).map(|stale| folder.join(stale)).filter(|path| path.is_file()) {
        fs::remove_file(&path).map_err(|error| files::io_error("remove", &path, &error))?;
    }
    list(&present)
}
