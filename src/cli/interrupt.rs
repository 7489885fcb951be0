//! Ctrl-C. It needs no thread during a search, since `ulimit -v` may leave room for none.
//!
//! Without a handler Ctrl-C still ends the process, so a failure to set one can pass.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::terminal::note;
use crate::budget::threads_that_fit;

const EXIT_STATUS: i32 = 3;
/// How long the output may still take after a Ctrl-C that comes when the search is over.
const TIME_TO_FINISH: Duration = Duration::from_secs(2);
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Makes Ctrl-C set the flag. A second Ctrl-C ends the process at once.
pub(super) fn catch(interrupt: &Arc<AtomicBool>) {
    let _ = flag::register_conditional_shutdown(SIGINT, EXIT_STATUS, interrupt.clone())
        .and_then(|_| flag::register(SIGINT, interrupt.clone()));
}

/// Makes a Ctrl-C from now on end the process soon. Output that waits for its reader never looks at the flag.
pub(super) fn guard_the_output(interrupt: &Arc<AtomicBool>) {
    if interrupt.load(Ordering::Relaxed) {
        return;
    }
    let interrupt = interrupt.clone();
    let watch = move || {
        while !interrupt.load(Ordering::Relaxed) {
            thread::sleep(TIME_BETWEEN_LOOKS);
        }
        thread::sleep(TIME_TO_FINISH);
        note("interrupted before everything was written");
        std::process::exit(EXIT_STATUS);
    };
    if threads_that_fit(1) == 0 || thread::Builder::new().spawn(watch).is_err() {
        let _ = flag::register_conditional_shutdown(SIGINT, EXIT_STATUS, Arc::new(AtomicBool::new(true)));
    }
}
