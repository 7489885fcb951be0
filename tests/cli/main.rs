//! The binary, used as people use it.

mod asynchrony;
mod browser;
mod certificates;
mod check;
mod compatibility;
mod figures;
mod honesty;
mod input;
mod layers;
mod limits;
mod manual;
mod proofs;
mod replay;
mod scripts;
mod suite;
mod sweep;
mod synthesize;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// An empty folder to run commands in.
struct Desk(tempfile::TempDir);

struct Output {
    status: i32,
    stdout: String,
    stderr: String,
}

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `arguments` are split as a shell would. `@/` stands for the project's folder.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gathercheck"));
        let resolved = |word: String| word.strip_prefix("@/").map_or_else(|| word.clone().into(), project_file);
        command.current_dir(self.0.path()).args(shlex::split(arguments).unwrap().into_iter().map(resolved));
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap().into()
    }

    /// The command under `ulimit -v`.
    #[cfg(target_os = "linux")]
    fn capped(&self, kilobytes: u32, arguments: &str) -> Command {
        let (command, mut shell) = (self.command(arguments), Command::new("sh"));
        shell.current_dir(self.0.path()).args(["-c", &format!("ulimit -v {kilobytes}; exec \"$0\" \"$@\"")]);
        shell.arg(command.get_program()).args(command.get_args());
        shell
    }

    #[cfg(target_os = "linux")]
    fn run_capped(&self, kilobytes: u32, arguments: &str) -> Output {
        self.capped(kilobytes, arguments).output().unwrap().into()
    }
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Output {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn says(self, text: &str) -> Self {
        let flowing = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            flowing(&format!("{}{}", self.stdout, self.stderr)).contains(&flowing(text)),
            "no {text:?} in:\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Bad input: status 2, with a fix.
    #[track_caller]
    fn refuses(self, cause: &str) -> Self {
        self.exits(2).says(cause).says("help: ")
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}:\n{}{}", self.stdout, self.stderr))
    }
}
