//! The command line: arguments, progress and exit status.

mod arguments;
mod certificate;
mod check;
mod init;
mod interrupt;
mod list;
mod misplaced;
mod monitor;
mod outputs;
mod replay;
mod suite;
mod sweep;
mod synthesize;
mod terminal;

use std::process::ExitCode;

use clap::CommandFactory;

use crate::budget::check_room_to_start;
use crate::check::Status;
use crate::error::Result;
use arguments::{Cli, Command};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    match check_room_to_start().and_then(|()| misplaced::parse()).and_then(|cli| run(cli.command)) {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Failure) => ExitCode::from(1),
        Ok(Status::Inconclusive) => ExitCode::from(3),
        Err(error) => {
            terminal::warn(&format!("{}: {error}", console::style("error").for_stderr().red().bold()));
            ExitCode::from(if error.limit().is_some() { 3 } else { 2 })
        }
    }
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Check(arguments) => check::check(arguments),
        Command::Replay(arguments) => replay::replay(arguments),
        Command::Synthesize(arguments) => synthesize::synthesize(&arguments),
        Command::Suite(arguments) => suite::suite(&arguments),
        Command::Sweep(arguments) => sweep::sweep(&arguments),
        Command::List => terminal::print(&list::catalogue()).map(|()| Status::Success),
        Command::Init { folder, from } => init::init(&folder, from.as_deref()).map(|()| Status::Success),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "gathercheck", &mut script);
            terminal::print(&String::from_utf8_lossy(&script)).map(|()| Status::Success)
        }
    }
}
