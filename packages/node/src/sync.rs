//! Sharing work and state between threads.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

/// Each item's work on a thread of its own. The results are in the items' order.
pub(crate) fn at_once<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    thread::scope(|scope| {
        let threads = Vec::from_iter(items.into_iter().map(|item| scope.spawn(|| work(item))));
        threads.into_iter().map(joined).collect()
    })
}

/// The thread's panic becomes this one's.
pub(crate) fn joined<T>(thread: thread::ScopedJoinHandle<T>) -> T {
    (thread.join()).unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// Another thread's panic does not stop this one.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A value whose changes can be waited for.
#[derive(Default)]
pub(crate) struct Watched<T> {
    value: Mutex<T>,
    changed: Condvar,
}

impl<T> Watched<T> {
    pub fn new(value: T) -> Self {
        Self {
            value: Mutex::new(value),
            changed: Condvar::new(),
        }
    }

    pub fn read<U>(&self, look: impl FnOnce(&T) -> U) -> U {
        look(&lock(&self.value))
    }

    pub fn change<U>(&self, change: impl FnOnce(&mut T) -> U) -> U {
        let outcome = change(&mut lock(&self.value));
        self.changed.notify_all();
        outcome
    }

    /// What `find` first finds, or `None` after `timeout`.
    pub fn wait<U>(&self, timeout: Duration, find: impl Fn(&T) -> Option<U>) -> Option<U> {
        let (start, mut value) = (Instant::now(), lock(&self.value));
        loop {
            if let Some(found) = find(&value) {
                return Some(found);
            }
            let left = timeout.checked_sub(start.elapsed())?;
            let woken = self.changed.wait_timeout(value, left);
            value = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}
