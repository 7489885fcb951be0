//! Progress and Ctrl-C during a long search.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use super::interrupt;
use super::terminal::{note, print};
use crate::budget::{Options, Progress};
use crate::error::Result;
use crate::text::{grouped, printable};

/// A log gets its first line after this long. The wait then doubles, up to the longest.
const FIRST_WAIT: Duration = Duration::from_secs(5);
const LONGEST_WAIT: Duration = Duration::from_secs(60);
const INFINITE: &str = "note: the graph looks infinite, since the robots keep going to new points. The search can \
    still find a violation, but will not end in `holds`. Press Ctrl-C for what is known, or give it a --timeout.";

/// On a terminal, a progress line that goes away when this is dropped. In a log, a line now and then.
pub(super) struct Monitor {
    bar: ProgressBar,
    reporter: Arc<Mutex<Reporter>>,
    interrupt: Arc<AtomicBool>,
}

struct Reporter {
    bar: ProgressBar,
    rates: Rates,
    /// The time since the start at which the log's next line is due.
    next_line: Duration,
    has_warned: bool,
}

/// The mean rate of each task since it began. Tasks take turns, and each resumes with its old count.
struct Rates {
    began: HashMap<String, Duration>,
    /// A task that is new began after this.
    last_report: Duration,
}

impl Rates {
    fn starting_at(now: Duration) -> Self {
        Self { began: HashMap::new(), last_report: now }
    }

    /// For each second, once the task has run long enough to have one.
    fn rate(&mut self, task: &str, count: u64, now: Duration) -> Option<u64> {
        let before = std::mem::replace(&mut self.last_report, now);
        let elapsed = now.saturating_sub(*self.began.entry(task.into()).or_insert(before));
        (elapsed >= Duration::from_secs(1)).then(|| (count as f64 / elapsed.as_secs_f64()) as u64)
    }
}

fn locked(reporter: &Mutex<Reporter>) -> MutexGuard<'_, Reporter> {
    reporter.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Reporter {
    fn show(&mut self, Progress { task, states, memory, looks_infinite, .. }: Progress<'_>) {
        let rate = self.rates.rate(task, states, self.bar.elapsed());
        let rate = rate.map(|rate| format!("{}/s, ", grouped(rate))).unwrap_or_default();
        let unit = if ["candidates", "tables"].contains(&task) { "checked" } else { "states" };
        let message = format!("{task}: {} {unit}, {rate}{}", grouped(states), HumanBytes(memory));
        let (elapsed, warns) = (self.bar.elapsed(), looks_infinite && !self.has_warned);
        if !self.bar.is_hidden() {
            self.bar.set_message(message);
            self.bar.tick();
        } else if elapsed >= self.next_line || warns {
            self.next_line = elapsed + elapsed.clamp(FIRST_WAIT, LONGEST_WAIT);
            note(&format!("after {} s, {}{message}", elapsed.as_secs(), self.bar.prefix()));
        }
        if warns {
            self.has_warned = true;
            self.bar.suspend(|| note(INFINITE));
        }
    }
}

impl Monitor {
    /// Also makes Ctrl-C stop the search. A second Ctrl-C ends the process at once.
    pub fn watching(options: &mut Options) -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix}{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = if io::stderr().is_terminal() { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
        let (bar, interrupt) = (bar.with_style(style), options.interrupt.clone());
        interrupt::catch(&interrupt);
        let rates = Rates::starting_at(Duration::ZERO);
        let reporter =
            Arc::new(Mutex::new(Reporter { bar: bar.clone(), rates, next_line: FIRST_WAIT, has_warned: false }));
        let shared = reporter.clone();
        options.progress = Some(Arc::new(move |progress| locked(&shared).show(progress)));
        Self { bar, reporter, interrupt }
    }

    /// Says which of several problems is being worked on.
    pub fn set_stage(&self, stage: &str) {
        locked(&self.reporter).rates = Rates::starting_at(self.bar.elapsed());
        self.bar.set_prefix(format!("{} ", printable(stage)));
        self.bar.set_message("");
        self.bar.tick();
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.bar.suspend(|| print(text))
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        interrupt::guard_the_output(&self.interrupt);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_task_that_resumes_keeps_its_own_clock() {
        let (mut rates, at) = (Rates::starting_at(Duration::ZERO), Duration::from_millis);
        assert_eq!(rates.rate("convergence", 100, at(10)), None);
        assert_eq!(rates.rate("convergence", 8000, at(2000)), Some(4000));
        assert_eq!(rates.rate("closure", 3000, at(4000)), Some(1500));
        assert_eq!(rates.rate("convergence", 10_000, at(5000)), Some(2000));
        assert_eq!(rates.rate("closure", 4000, at(6000)), Some(1000));
    }
}
