//! The configurations of an execution. Equal ones are stored once, since long traces repeat themselves.

use std::hash::Hash;
use std::ops::{Deref, Index, Range, RangeFrom};
use std::sync::Arc;

use fxhash::FxHashSet;

use crate::budget;
use crate::error::Result;
use crate::model::Moment;

/// The start, then the robots after each step.
#[derive(Clone, Debug)]
pub(crate) struct Moments(pub(super) Vec<Arc<Moment>>);

type Iter<'a> = std::iter::Map<std::slice::Iter<'a, Arc<Moment>>, fn(&Arc<Moment>) -> &Moment>;

impl Moments {
    pub fn iter(&self) -> Iter<'_> {
        self.0.iter().map(Arc::deref)
    }

    pub fn last(&self) -> Option<&Moment> {
        self.iter().next_back()
    }
}

impl<'a> IntoIterator for &'a Moments {
    type Item = &'a Moment;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl Deref for Moments {
    type Target = [Arc<Moment>];

    fn deref(&self) -> &[Arc<Moment>] {
        &self.0
    }
}

impl Index<usize> for Moments {
    type Output = Moment;

    fn index(&self, steps: usize) -> &Moment {
        &self.0[steps]
    }
}

impl Index<Range<usize>> for Moments {
    type Output = [Arc<Moment>];

    fn index(&self, steps: Range<usize>) -> &[Arc<Moment>] {
        &self.0[steps]
    }
}

impl Index<RangeFrom<usize>> for Moments {
    type Output = [Arc<Moment>];

    fn index(&self, steps: RangeFrom<usize>) -> &[Arc<Moment>] {
        &self.0[steps]
    }
}

/// Keeps one copy of each value that it is shown.
pub(super) struct Pool<T: ?Sized>(FxHashSet<Arc<T>>);

impl<T: ?Sized + Eq + Hash + ToOwned> Pool<T>
where
    Arc<T>: From<T::Owned>,
{
    pub fn new() -> Self {
        Self(FxHashSet::default())
    }

    /// A new copy takes about `bytes`.
    pub fn shared(&mut self, value: &T, bytes: usize) -> Result<Arc<T>> {
        if let Some(known) = self.0.get(value) {
            return Ok(known.clone());
        }
        let is_full = self.0.len() == self.0.capacity();
        budget::admit(bytes + if is_full { 3 * self.0.len() * size_of::<Arc<T>>() } else { 0 })?;
        let copy = Arc::from(value.to_owned());
        self.0.insert(Arc::clone(&copy));
        Ok(copy)
    }
}
