//! The one place that reads and writes files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::error::{Error, Place, Result};

/// The largest problem file or script, in bytes.
pub(crate) const MAX_INPUT_BYTES: u64 = 1 << 20;
/// The largest saved trace, certificate or sweep cell, in bytes.
pub(crate) const MAX_SAVED_BYTES: u64 = 1 << 28;

pub(crate) fn io_error(action: &str, path: &Path, error: &io::Error) -> Error {
    let fix = match error.kind() {
        io::ErrorKind::NotFound => "check the path, and that its folder exists",
        io::ErrorKind::PermissionDenied => "check the permissions, or choose another path",
        io::ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "check the path and the free space on its disk",
    };
    Error::new(format!("cannot {action}: {error}")).at(&Place::file(path)).fix(fix)
}

/// Reads text in UTF-8 or UTF-16, with any line ending.
pub(crate) fn read_text(path: &Path, max_bytes: u64) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(max_bytes + 1).read_to_end(&mut bytes))
        .map_err(|error| io_error("read", path, &error))?;
    if bytes.len() as u64 > max_bytes {
        return Err(Error::new(format!("past the file-size limit of {} MiB", max_bytes >> 20))
            .at(&Place::file(path))
            .fix("check that this is the right file, or shorten it"));
    }
    let text = decode(&bytes).map_err(|error| error.at(&Place::file(path)))?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode(bytes: &[u8]) -> Result<String> {
    let not_unicode = |cause: String| Error::new(cause).fix("save the file as UTF-8");
    // Without a byte-order mark, UTF-16 shows by the zero byte of its first ASCII character.
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => return Err(not_unicode("this is UTF-32 or not text".into())),
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            return std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                not_unicode(format!("line {line} is not UTF-8, and the code page cannot be told"))
            });
        }
    };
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
    }
    tempfile::tempfile_in(folder_of(path)).map(drop).map_err(|error| io_error("write", path, &error.kind().into()))
}

/// Replaces the file in one step, so that no reader and no kill ever sees half of it.
pub(crate) fn write(path: &Path, contents: &str) -> Result<()> {
    let replace = || -> io::Result<()> {
        let destination = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder_of(&destination))?;
        file.write_all(contents.as_bytes())?;
        file.as_file().sync_data()?;
        file.persist(destination).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| io_error("write", path, &error))
}
