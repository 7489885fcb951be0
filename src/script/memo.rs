//! A bounded cache that threads share.

use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use fxhash::FxHashMap;

use crate::budget::{self, Work};
use crate::error::Result;

const SHARDS: usize = 64;
/// A full shard is emptied, which bounds the cache at about a hundred thousand answers.
const SHARD_CAPACITY: usize = 1792;

pub(crate) struct Memo<K, V>(Vec<Mutex<FxHashMap<K, V>>>);

impl<K: Hash + Eq + Clone, V: Clone> Memo<K, V> {
    pub fn new() -> Self {
        Self((0..SHARDS).map(|_| Mutex::default()).collect())
    }

    pub fn get_or_try(&self, key: &K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        let shard = &self.0[(fxhash::hash64(key) >> 32) as usize % SHARDS];
        let lock = || shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = lock().get(key) {
            return Ok(value.clone());
        }
        let value = compute()?;
        // This fails if any charge failed meanwhile, so an answer that a limit cut short is never kept.
        budget::charge(Work::units(1))?;
        let mut shard = lock();
        if shard.len() >= SHARD_CAPACITY {
            shard.clear();
        }
        shard.insert(key.clone(), value.clone());
        Ok(value)
    }
}
