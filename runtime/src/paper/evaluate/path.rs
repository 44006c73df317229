//! One way through the choices so far: a stack of activations, whose lower part paths share.

use crate::Error;
use crate::budget::{Budget, Charge};
use crate::paper::walk::Activation;
use std::rc::Rc;

pub(super) struct Path<'p, 'b> {
    pub top: Activation<'p, 'b>,
    callers: Callers<'p, 'b>,
}

#[derive(Clone, Default)]
struct Callers<'p, 'b>(Option<Rc<Caller<'p, 'b>>>);

struct Caller<'p, 'b> {
    path: Path<'p, 'b>,
    _own_bytes: Charge<'b>,
}

/// A caller, and the two counts of its `Rc`.
const CALLER_BYTES: usize = size_of::<Caller>() + 2 * size_of::<usize>();

impl<'p, 'b> Path<'p, 'b> {
    pub fn new(top: Activation<'p, 'b>) -> Self {
        Self { top, callers: Callers::default() }
    }

    pub fn copy(&self) -> Result<Self, Error> {
        Ok(Self { top: self.top.copy()?, callers: self.callers.clone() })
    }

    /// Puts `callee` on top. A tail call takes its caller's place.
    pub fn call(&mut self, callee: Activation<'p, 'b>, budget: &'b Budget) {
        let top = std::mem::replace(&mut self.top, callee);
        if !top.is_in_tail_position() {
            let path = Self { top, callers: std::mem::take(&mut self.callers) };
            let caller = Caller { path, _own_bytes: Charge::new(budget, CALLER_BYTES) };
            self.callers = Callers(Some(Rc::new(caller)));
        }
    }

    /// Takes the top off, and tells whether there was a caller under it.
    pub fn return_to_caller(&mut self) -> Result<bool, Error> {
        let Some(caller) = self.callers.0.take() else { return Ok(false) };
        *self = match Rc::try_unwrap(caller) {
            Ok(unshared) => unshared.path,
            Err(shared) => shared.path.copy()?,
        };
        Ok(true)
    }
}

impl Drop for Callers<'_, '_> {
    /// Unlinks them one by one, since there may be millions.
    fn drop(&mut self) {
        while let Some(mut caller) = self.0.take().and_then(Rc::into_inner) {
            self.0 = caller.path.callers.0.take();
        }
    }
}
