//! Finds why a value is not a result.

use super::run::{Order, Run};
use crate::refute::{Wanted, refute};
use crate::{Error, Query, Refutation};

impl<T, O> Query<T, O> {
    /// Why `result` is not a result, or `None` if it is one.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub first : [char] -> char; first (c :: _) = c; } }
    ///
    /// let refutation = texts::first("").why_not(&'a')?.expect("it has no first");
    /// assert!(refutation.to_string().ends_with("no clause matches: they take `_ :: _`"));
    /// assert!(texts::first("ab").why_not(&'a')?.is_none());
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`decide`](Self::decide).
    pub fn why_not(&self, result: &T) -> Result<Option<Refutation>, Error> {
        self.call.run(|run| {
            let wanted = match self.sought(run, result)? {
                Some(sought) if run.find(&sought, Order::Any, false)?.is_some() => return Ok(None),
                Some(sought) => Wanted::Value(sought),
                None => run.no_result::<()>().map(|_| Wanted::OfAnotherType)?,
            };
            run.refute(&wanted)
        })
    }

    /// Why there is no result at all, or `None` if there is one.
    ///
    /// ```
    /// consfree::consfree! { mod texts { pub first : [char] -> char; first (c :: _) = c; } }
    ///
    /// assert!(texts::first("").why_none()?.unwrap().to_string().starts_with("first \"\" has no"));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`decide`](Self::decide).
    pub fn why_none(&self) -> Result<Option<Refutation>, Error> {
        self.call.run(|run| if run.decide()?.1 > 0 { Ok(None) } else { run.refute(&Wanted::Any) })
    }
}

impl Run<'_> {
    fn refute(&self, wanted: &Wanted) -> Result<Option<Refutation>, Error> {
        refute(self.call.given(&self.store), wanted, self.budget).map(Some)
    }
}
