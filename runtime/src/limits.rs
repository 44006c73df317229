//! The bounds that a user sets on a run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Stops queries from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    ///
    /// ```
    /// assert!(!consfree::CancelToken::new().is_cancelled());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every run that has this token end with [`Error::Cancelled`](crate::Error::Cancelled),
    /// now and later.
    ///
    /// ```
    /// # consfree::consfree! { mod endless { pub spin : bool; spin = spin; } }
    /// let token = consfree::CancelToken::new();
    /// token.cancel();
    /// assert_eq!(endless::spin().cancel_on(&token).evaluate(), Err(consfree::Error::Cancelled));
    /// ```
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    ///
    /// ```
    /// let token = consfree::CancelToken::new();
    /// token.clone().cancel();
    /// assert!(token.is_cancelled());
    /// ```
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps so far.
    pub steps: u64,
    /// The bytes that the run holds.
    pub memory: usize,
}

pub(crate) type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub memory: Option<usize>,
    pub deadline: Option<Instant>,
    pub timeout: Option<Duration>,
    /// A query has one at most, and a batch those of its queries.
    pub cancel: Vec<CancelToken>,
    pub observer: Option<Observer>,
    /// Is told, at each look at the limits, the steps and work since the last. It is for tests.
    pub watcher: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Limits {
    /// Makes these at least as tight as `other`.
    pub fn tighten(&mut self, other: &Self) {
        fn least<T: Ord + Copy>(own: &mut Option<T>, other: Option<T>) {
            *own = own.iter().copied().chain(other).min();
        }
        least(&mut self.steps, other.steps);
        least(&mut self.memory, other.memory);
        least(&mut self.deadline, other.deadline);
        least(&mut self.timeout, other.timeout);
        for token in &other.cancel {
            if !self.cancel.last().is_some_and(|last| Arc::ptr_eq(&last.0, &token.0)) {
                self.cancel.push(token.clone());
            }
        }
        self.observer = self.observer.take().or_else(|| other.observer.clone());
        self.watcher = self.watcher.take().or_else(|| other.watcher.clone());
    }
}
