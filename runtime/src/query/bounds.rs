//! The settings of a query, which hold for each of its runs.

use crate::decide::{Strategy, Tuning};
use crate::{CancelToken, Progress, Query};
use std::sync::Arc;
use std::time::{Duration, Instant};

impl<T, O> Query<T, O> {
    /// Bounds each run to this many steps. A step is about one call, or one result passed on.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub last : [char] -> char; last [c] = c; last (_ :: s) = last s; } }
    ///
    /// let outcome = texts::last("a".repeat(1_000)).max_steps(10).decide();
    /// assert!(matches!(outcome, Err(consfree::Error::StepLimit { steps: 10, .. })));
    /// ```
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.call.limits.steps = Some(steps);
        self
    }

    /// Bounds the memory of each run, with its copy of the arguments and its results, but without
    /// the loaded inputs and a fixed amount for the program, of about a kilobyte for each of its
    /// types. Arrays grow by doubling, so leave room for twice this.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub ending : [char] -> [char]; ending s = suffix s; } }
    ///
    /// let outcome = texts::ending("a".repeat(10_000)).max_memory(1 << 20).decide();
    /// assert!(matches!(outcome, Err(consfree::Error::MemoryLimit { .. })));
    /// ```
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.call.limits.memory = Some(bytes);
        self
    }

    /// Ends any run that is still going at `deadline`.
    ///
    /// ```
    /// # consfree::consfree! { mod texts { pub ending : [char] -> [char]; ending s = suffix s; } }
    /// let query = texts::ending("a".repeat(10_000)).deadline(std::time::Instant::now());
    /// assert_eq!(query.decide(), Err(consfree::Error::Deadline));
    /// ```
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.call.limits.deadline = Some(deadline);
        self
    }

    /// Gives each run a deadline this long after its start.
    ///
    /// ```
    /// consfree::consfree! { mod endless { pub spin : bool; spin = spin; } }
    ///
    /// let query = endless::spin().timeout(std::time::Duration::from_millis(5));
    /// assert_eq!(query.evaluate(), Err(consfree::Error::Deadline));
    /// ```
    pub fn timeout(mut self, duration: Duration) -> Self {
        self.call.limits.timeout = Some(duration);
        self
    }

    /// Ends any run once `token` is cancelled.
    ///
    /// ```
    /// # consfree::consfree! { mod endless { pub spin : bool; spin = spin; } }
    /// let token = consfree::CancelToken::new();
    /// let query = endless::spin().cancel_on(&token);
    /// let run = std::thread::spawn(move || query.evaluate());
    /// token.cancel();
    /// assert_eq!(run.join().unwrap(), Err(consfree::Error::Cancelled));
    /// ```
    pub fn cancel_on(mut self, token: &CancelToken) -> Self {
        self.call.limits.cancel = vec![token.clone()];
        self
    }

    /// Has `report` called about every 65,000 steps.
    ///
    /// ```
    /// # consfree::consfree! { mod endless { pub spin : bool; spin = spin; } }
    /// let (sender, reports) = std::sync::mpsc::channel();
    /// let query = endless::spin().on_progress(move |now| sender.send(now.steps).unwrap());
    /// assert!(query.max_steps(100_000).evaluate().is_err());
    /// assert!(reports.recv().unwrap() > 60_000);
    /// ```
    pub fn on_progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.call.limits.observer = Some(Arc::new(report));
        self
    }

    /// Runs only one of the two strategies of `decide`, so that tests can hold them together.
    #[doc(hidden)]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.call.strategy = Some(strategy);
        self
    }

    /// Runs with only some optimisations, so that tests can hold each against the plain path.
    #[cfg(feature = "planner")]
    #[doc(hidden)]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.call.tuning = Some(tuning);
        self
    }

    /// Has `watch` told, at each look at the limits, the steps and work since the last.
    #[doc(hidden)]
    pub fn on_look(mut self, watch: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.call.limits.watcher = Some(Arc::new(watch));
        self
    }
}
