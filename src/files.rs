//! The one place that reads and writes files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::budget::{self, Limit};
use crate::error::{Error, Place, Result};

/// The largest problem file or script, in bytes.
pub(crate) const MAX_INPUT_BYTES: u64 = 1 << 20;
/// The largest saved trace, certificate or sweep cell, in bytes.
pub(crate) const MAX_SAVED_BYTES: u64 = 1 << 28;

const PIPE_PIECE_BYTES: u64 = 1 << 16;
const MAX_LINKS: usize = 40;

pub(crate) fn io_error(action: &str, path: &Path, error: &io::Error) -> Error {
    let fix = match error.kind() {
        io::ErrorKind::NotFound => "check the path, and that its folder exists",
        io::ErrorKind::PermissionDenied => "check the permissions, or choose another path",
        io::ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "check the path and the free space on its disk",
    };
    Error::new(format!("cannot {action}: {error}")).at(&Place::file(path)).fix(fix)
}

/// Reads text in UTF-8 or UTF-16, with any line ending, and without what pasting leaves around it.
pub(crate) fn read_text(path: &Path, max_bytes: u64) -> Result<String> {
    let mut text = decode(read_bytes(path, max_bytes)?).map_err(|error| error.at(&Place::file(path)))?;
    // A saved trace can be large, so a clean text is never copied.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        budget::admit(2 * text.len())?;
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    if text.contains('\u{1b}') {
        budget::admit(2 * text.len())?;
        text = console::strip_ansi_codes(&text).into_owned();
    }
    if text.trim_start().starts_with(['`', '~']) {
        budget::admit(2 * text.len())?;
        text = unfenced(&text).unwrap_or(text);
    }
    Ok(text)
}

fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| io_error("read", path, &error);
    let mut file = File::open(path).map_err(unreadable)?;
    // A pipe has no size, so it is read a piece at a time.
    let mut piece = file.metadata().map_err(unreadable)?.len();
    let too_large = || {
        Error::new(format!("past the file-size limit of {} MiB", max_bytes >> 20))
            .at(&Place::file(path))
            .fix("check that this is the right file, or shorten it")
    };
    if piece > max_bytes {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    loop {
        let room = piece as usize + 1;
        budget::admit(room)?;
        bytes.try_reserve_exact(room).map_err(|_| Limit::Memory)?;
        let read = (&mut file).take(room as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > max_bytes {
            return Err(too_large());
        }
        if read < room {
            return Ok(bytes);
        }
        piece = (bytes.len() as u64 / 4).max(PIPE_PIECE_BYTES);
    }
}

/// The text inside a Markdown fence that is around all of it. Lines keep their numbers.
fn unfenced(text: &str) -> Option<String> {
    let fence = ["```", "~~~"].into_iter().find(|fence| text.trim_start().starts_with(fence))?;
    let (before, opened) = text.split_once(fence)?;
    let body = opened[opened.find('\n')?..].trim_end();
    let (inside, last_line) = body.rsplit_once('\n').unwrap_or((body, ""));
    Some(format!("{before}{}\n", if last_line.trim_start().starts_with(fence) { inside } else { body }))
}

fn decode(bytes: Vec<u8>) -> Result<String> {
    let not_unicode = |cause: String| Error::new(cause).fix("save the file as UTF-8");
    // Without a byte-order mark, UTF-16 shows by the zero byte of its first ASCII character.
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => return Err(not_unicode("this is UTF-32 or not text".into())),
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
                not_unicode(format!("line {line} is not UTF-8, and the code page cannot be told"))
            });
        }
    };
    budget::admit(3 * bytes.len())?;
    let (pairs, rest) = bytes.as_chunks::<2>();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| not_unicode("this starts as UTF-16 but is cut short or damaged".into()))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The extension in lower case, or the empty string.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|error| io_error("create the folder", path, &error))
}

/// Fails now for an output that would fail after a long search, or would replace an input.
pub(crate) fn ensure_writable(path: &Path, inputs: &[&Path]) -> Result<()> {
    if let Ok(existing) = path.canonicalize() {
        if existing.is_dir() {
            return Err(io_error("write", path, &io::ErrorKind::IsADirectory.into()));
        }
        if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == existing)) {
            return Err(Error::new("this output would overwrite an input")
                .at(&Place::file(path))
                .fix("choose another name for the output"));
        }
        if !existing.is_file() {
            return Ok(());
        }
        // Replacing a file needs no right to write it, but a write-protected one is meant to stay.
        File::options().write(true).open(&existing).map_err(|error| io_error("write", path, &error))?;
    }
    tempfile::tempfile_in(folder_of(&link_target(path)))
        .map(drop)
        .map_err(|error| io_error("write", path, &error.kind().into()))
}

/// Whether two outputs would be one file, whether or not it is there yet.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        let path = link_target(path);
        Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?))
    };
    resolved(a).is_some_and(|a| Some(a) == resolved(b))
}

/// Where symbolic links lead, whether or not a file is there yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

/// Replaces the file in one step, so that no reader and no kill ever sees half of it. It keeps its
/// mode and, where that is allowed, its owner. A pipe or a device is written to instead.
pub(crate) fn write(path: &Path, contents: &str) -> Result<()> {
    let replace = || -> io::Result<()> {
        let (destination, existing) = (link_target(path), fs::metadata(path).ok());
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return File::options().write(true).open(path)?.write_all(contents.as_bytes());
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder_of(&destination))?;
        if let Some(existing) = existing {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(file.as_file(), Some(existing.uid()), Some(existing.gid()));
            }
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.write_all(contents.as_bytes())?;
        file.as_file().sync_data()?;
        file.persist(destination).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| io_error("write", path, &error))
}
