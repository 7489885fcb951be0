//! Standard output, standard error, the progress line and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use crate::error::{Error, Result};
use crate::search::{Options, Progress};
use crate::text::{grouped, printable};

/// A reader that has gone away, as `head` does, is not an error.
pub(super) fn print(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {error}")).fix("check where it is sent"))
        }
        _ => Ok(()),
    }
}

pub(super) fn warn(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub(super) fn note(text: &str) {
    warn(&printable(text));
}

/// The progress line, which shows only on a terminal and goes away when this is dropped.
pub(super) struct Monitor(ProgressBar);

impl Monitor {
    /// Also makes Ctrl-C stop the search. A second Ctrl-C ends the process at once.
    pub fn watching(options: &mut Options) -> Self {
        let interrupt = options.interrupt.clone();
        // Without the handler Ctrl-C still ends the process, so a failure here can pass.
        let _ = ctrlc::set_handler(move || {
            if interrupt.swap(true, Ordering::Relaxed) {
                std::process::exit(3);
            }
        });
        if !io::stderr().is_terminal() {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix}{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::new_spinner().with_style(style);
        let (line, latest) = (bar.clone(), std::sync::Mutex::new((Instant::now(), 0)));
        options.progress = Some(Arc::new(move |Progress { task, states, memory }: Progress<'_>| {
            let Ok(mut latest) = latest.lock() else { return };
            // A lower count means that another search has begun.
            *latest = (if states < latest.1 { Instant::now() } else { latest.0 }, states);
            let rate = grouped((states as f64 / latest.0.elapsed().as_secs_f64().max(0.01)) as u64);
            let unit = if ["candidates", "tables"].contains(&task) { "checked" } else { "states" };
            line.set_message(format!("{task}: {} {unit}, {rate}/s, {}", grouped(states), HumanBytes(memory)));
            line.tick();
        }));
        Self(bar)
    }

    /// Says which of several problems is being worked on.
    pub fn set_stage(&self, stage: &str) {
        self.0.set_prefix(format!("{} ", printable(stage)));
        self.0.set_message("");
        self.0.tick();
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.0.suspend(|| print(text))
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
