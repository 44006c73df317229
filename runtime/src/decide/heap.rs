//! The values that a run makes: closures, and data that must be boxed to fit in one word.

use super::pool::Pool;
use crate::budget::{Budget, Counted};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Functions, Layout, Optimisation, Plan};

pub(super) struct Heap<'b> {
    pools: IdVec<TypeId, Pool<'b>>,
}

impl<'b> Heap<'b> {
    pub fn new(plan: &Plan, layout: &Layout, budget: &'b Budget) -> Self {
        let pool = |(ty, functions): (TypeId, &Option<Functions>)| {
            let width = match functions {
                &Some(Functions::Closures { width, .. }) => width,
                Some(Functions::Tables { .. }) | None => layout.width(ty),
            };
            Pool::new(budget, width, plan.tuning.has(Optimisation::Arrays))
        };
        Self { pools: plan.functions.enumerate().map(pool).collect() }
    }

    #[inline(always)]
    pub fn pack(&mut self, ty: TypeId, words: &[u32]) -> u32 {
        self.pools[ty].intern(words)
    }

    #[inline(always)]
    pub fn word(&self, ty: TypeId, id: u32, column: usize) -> u32 {
        self.pools[ty].word(id, column)
    }

    pub fn words(&self, ty: TypeId, id: u32) -> &[u32] {
        self.pools[ty].tuple(id)
    }

    /// How many distinct values of `ty` there are.
    pub fn count(&self, ty: TypeId) -> usize {
        self.pools[ty].count()
    }

    pub fn forget(&mut self, ty: TypeId) {
        self.pools[ty].clear();
    }

    /// For each type, the words of its values in the order of their ids.
    pub fn into_words(self) -> IdVec<TypeId, Counted<'b, u32>> {
        self.pools.into_iter().map(Pool::into_words).collect()
    }
}
