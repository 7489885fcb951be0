//! An example of what exact numbers could not hold.

use std::sync::{Mutex, PoisonError};

use crate::budget::Limit;
use crate::error::Error;

/// One of the values that exact numbers could not hold. It is the same whichever thread met which first.
#[derive(Default)]
pub(crate) struct Unheld(Mutex<Option<Error>>);

impl Unheld {
    /// Other errors are passed over.
    pub fn note(&self, error: &Error) {
        if error.limit() != Some(Limit::Numbers) {
            return;
        }
        // The shortest is that of the plainest view.
        let rank = |error: &Error| {
            let text = error.to_string();
            (text.len(), text)
        };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.as_ref().is_none_or(|known| rank(error) < rank(known)) {
            *known = Some(error.clone());
        }
    }

    pub fn example(&self) -> Option<Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
