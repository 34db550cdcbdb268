//! Memoisation: a one-entry cache that keeps a result until its inputs change.

use std::ops::Deref;
use std::sync::Arc;

use anyhow::Result;

/// An `Arc` that compares by pointer, so that large values are cheap as cache keys.
#[derive(Debug)]
pub struct Shared<T>(pub Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// The last computed value, with its key.
#[derive(Clone)]
pub struct Memo<K, V>(Option<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn holds(&self, key: &K) -> bool {
        self.0.as_ref().is_some_and(|(last, _)| last == key)
    }

    /// The last value, whatever its key.
    pub fn value_mut(&mut self) -> Option<&mut V> {
        self.0.as_mut().map(|(_, value)| value)
    }

    /// [`Self::get_or_try_insert_with`] for a computation that cannot fail.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let entry = self.0.take().filter(|(last, _)| *last == key).unwrap_or_else(|| {
            let value = make(&key);
            (key, value)
        });
        &mut self.0.insert(entry).1
    }

    /// The value for `key`, which is recomputed unless `key` equals the cached one.
    pub fn get_or_try_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> Result<V>) -> Result<&mut V> {
        let entry = match self.0.take().filter(|(last, _)| *last == key) {
            Some(entry) => entry,
            None => make(&key).map(|value| (key, value))?,
        };
        Ok(&mut self.0.insert(entry).1)
    }
}
