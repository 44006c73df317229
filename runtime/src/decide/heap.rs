//! The values that a run makes: closures, and *boxes*, which are data of several words.
//!
//! Each is interned, so that it fits in one word. The result `(3, 5)` is the id of the tuple `[3,
//! 5]`.

use super::interner::{Ids, Interner};
use crate::budget::{Budget, Counted};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Functions, Layout, Plan};

pub(super) struct Heap<'b> {
    interners: IdVec<TypeId, (Interner<'b>, Ids)>,
}

impl<'b> Heap<'b> {
    pub fn new(plan: &Plan, layout: &Layout, budget: &'b Budget) -> Self {
        let interner = |(ty, functions): (TypeId, &Option<Functions>)| {
            let width = match functions {
                &Some(Functions::Closures { width, .. }) => width,
                Some(Functions::Tables { .. }) | None => layout.width(ty),
            };
            (
                Interner::new(budget, width),
                if plan.is_sampled[ty] { Ids::Sampled } else { Ids::Exact },
            )
        };
        Self { interners: plan.functions.enumerate().map(interner).collect() }
    }

    /// The id of a value. It `is_final` if it is made for the root goal.
    #[inline(always)]
    pub fn pack(&mut self, ty: TypeId, words: &[u32], is_final: bool) -> u32 {
        let (interner, ids) = &mut self.interners[ty];
        interner.intern(words, if is_final && *ids == Ids::Sampled { Ids::Final } else { *ids })
    }

    #[inline(always)]
    pub fn word(&self, ty: TypeId, id: u32, column: usize) -> u32 {
        self.interners[ty].0.word(id, column)
    }

    pub fn words(&self, ty: TypeId, id: u32) -> &[u32] {
        self.interners[ty].0.tuple(id)
    }

    /// How many distinct values of `ty` there are.
    pub fn count(&self, ty: TypeId) -> usize {
        self.interners[ty].0.count()
    }

    pub fn forget(&mut self, ty: TypeId) {
        self.interners[ty].0.clear();
    }

    /// For each type, the words of its values in the order of their ids.
    pub fn into_words(self) -> IdVec<TypeId, Counted<'b, u32>> {
        self.interners.into_iter().map(|(interner, _)| interner.into_words()).collect()
    }
}
