//! Memory that is charged to a budget for as long as it is held.

use super::{Budget, LOOK_PERIOD};
use crate::Error;
use std::ops::{Deref, DerefMut};

/// The items of one vector stay below this, so that their positions are ids with room for tags.
pub(crate) const MOST_ITEMS: usize = 1 << 30;
/// The first allocation is large enough that a small run seldom needs a second.
const FIRST_BYTES: usize = 128;

/// Some bytes that are held by something which is not [`Counted`].
pub(crate) struct Charge<'b> {
    budget: &'b Budget,
    bytes: usize,
}

impl<'b> Charge<'b> {
    pub fn new(budget: &'b Budget, bytes: usize) -> Self {
        budget.resize(0, bytes);
        Self { budget, bytes }
    }

    /// Changes the charge. If that passes the limit, the budget halts.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        self.budget.resize(std::mem::replace(&mut self.bytes, bytes), bytes);
    }

    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }

    #[inline]
    pub fn budget(&self) -> &'b Budget {
        self.budget
    }
}

impl Drop for Charge<'_> {
    #[inline]
    fn drop(&mut self) {
        self.set(0);
    }
}

/// A vector whose capacity is charged.
///
/// Pushing never fails. One that passes the limit halts the budget, having at most doubled this
/// vector, so a run that stops when it is next refused holds at most twice the limit.
pub(crate) struct Counted<'b, T> {
    items: Vec<T>,
    budget: &'b Budget,
}

impl<'b, T> Counted<'b, T> {
    #[inline]
    pub fn new(budget: &'b Budget) -> Self {
        Self { items: Vec::new(), budget }
    }

    /// An empty vector with room for `count` items, unless the budget refuses that.
    pub fn with_capacity(budget: &'b Budget, count: usize) -> Result<Self, Error> {
        budget.demand(count.saturating_mul(size_of::<T>()))?;
        let mut counted = Self::new(budget);
        counted.reallocate(count);
        Ok(counted)
    }

    #[inline]
    pub fn budget(&self) -> &'b Budget {
        self.budget
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.reserve(1);
        self.items.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    #[inline(always)]
    pub fn truncate(&mut self, count: usize) {
        self.items.truncate(count);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// The same vector, where `budget` is its own but borrowed for longer.
    pub fn moved_to(self, budget: &Budget) -> Counted<'_, T> {
        let moved = Counted { items: self.into_vec(), budget };
        budget.resize(0, moved.bytes());
        moved
    }

    /// The items, which are no longer charged.
    pub fn into_vec(mut self) -> Vec<T> {
        self.budget.resize(self.bytes(), 0);
        std::mem::take(&mut self.items)
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if self.items.capacity() - self.items.len() < more {
            self.grow(more);
        }
    }

    #[cold]
    fn grow(&mut self, more: usize) {
        let (needed, first) = (self.items.len() + more, FIRST_BYTES / size_of::<T>().max(1));
        self.reallocate(needed.max(2 * self.items.capacity()).max(first));
    }

    fn reallocate(&mut self, capacity: usize) {
        if capacity > MOST_ITEMS {
            self.budget.halt(Error::Capacity);
        }
        let before = self.bytes();
        self.items.reserve_exact(capacity - self.items.len());
        self.budget.resize(before, self.bytes());
    }

    fn bytes(&self) -> usize {
        self.items.capacity() * size_of::<T>()
    }
}

impl<'b, T: Copy> Counted<'b, T> {
    /// `count` copies of `item`, unless the budget refuses the memory or the work.
    pub fn filled(budget: &'b Budget, item: T, count: usize) -> Result<Self, Error> {
        let mut counted = Self::with_capacity(budget, count)?;
        while counted.len() < count {
            // Filling is far quicker than most work, for each item.
            let more = (count - counted.len()).min(LOOK_PERIOD);
            counted.items.resize(counted.len() + more, item);
            budget.work(more.div_ceil(16))?;
        }
        Ok(counted)
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.reserve(items.len());
        self.items.extend_from_slice(items);
    }

    /// Changes the length by an amount that the caller has counted.
    #[inline]
    pub fn resize(&mut self, count: usize, item: T) {
        self.reserve(count.saturating_sub(self.items.len()));
        self.items.resize(count, item);
    }
}

impl<T> Deref for Counted<'_, T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Counted<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> Drop for Counted<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.budget.resize(self.bytes(), 0);
    }
}
