//! Grows the domains from one round to the next.

use super::state::Machine;
use crate::budget::Counted;
use crate::decide::pool::{Ids, Pool};
use consfree_ir::{IdVec, Type, TypeId};
use consfree_plan::thresholds::{SEEDED_WORDS_PER_STEP, SMALL_DOMAIN};
use consfree_plan::{Functions, Optimisation};

impl<'a> Machine<'a> {
    /// Admits what was noted, and forgets whatever mentions a table that has changed its shape.
    pub(super) fn grow_domains(&mut self, rounds_done: usize) {
        let (plan, types) = (self.plan, &self.program.types);
        let mut changed: IdVec<TypeId, bool> = IdVec::default();
        for ty in types.ids() {
            let mut change = types.parts(ty).into_iter().any(|part| changed[part]);
            match (&types[ty], &plan.functions[ty]) {
                (&Type::Arrow(from, _), Some(Functions::Tables { .. })) if changed[from] => {
                    self.tables[ty].forget_domain();
                }
                (&Type::Arrow(from, _), Some(Functions::Tables { .. })) => {
                    if self.tables[ty].has_notes() {
                        self.seed(ty, from, rounds_done);
                        self.tables[ty].admit_notes();
                        change = true;
                    }
                }
                // What a closure holds does not show in its type.
                (_, functions) => change |= functions.is_some(),
            }
            if change {
                self.tables[ty].forget_tables();
                self.heap.forget(ty);
            }
            changed.push(change);
        }
    }

    /// Notes every value of `from`, if there are few. A domain may otherwise gain one argument in a
    /// round, so the more rounds there have been, the more values count as few.
    fn seed(&mut self, ty: TypeId, from: TypeId, rounds_done: usize) -> Option<()> {
        let (layout, types) = (self.layout, &self.program.types);
        let is_paid_for = self.store.size() as u64 <= SEEDED_WORDS_PER_STEP * self.budget.steps();
        (self.plan.tuning.has(Optimisation::Seeds) && types.order(from) == 0 && is_paid_for)
            .then_some(())?;
        let leaves = types.leaves(from);
        // Most rows of an arena are parts of something, and never an argument.
        let is_plain = |&leaf: &TypeId| layout.stride(leaf) <= usize::from(!layout.is_list(leaf));
        let least = if leaves.iter().all(is_plain) { SMALL_DOMAIN } else { 0 };
        let few = (2 * rounds_done).saturating_pow(2).max(least);
        let values: Vec<_> =
            leaves.iter().map(|&leaf| self.values_of(leaf, few)).collect::<Option<_>>()?;
        let count = values.iter().try_fold(1, |count: usize, it| count.checked_mul(it.count()))?;
        let mut argument = Counted::new(self.budget);
        for mut number in (0..count).take_while(|_| count <= few && self.budget.goes_on_after(1)) {
            argument.clear();
            for leaf in &values {
                argument.extend_from_slice(leaf.tuple((number % leaf.count()) as u32));
                number /= leaf.count();
            }
            self.tables[ty].note(&argument);
        }
        Some(())
    }

    /// Each value of `leaf` that the query can meet, unless they are more than a `few`.
    fn values_of(&self, leaf: TypeId, few: usize) -> Option<Pool<'a>> {
        let mut values = Pool::new(self.budget, self.layout.width(leaf));
        let mut add = |words: &[u32]| {
            values.intern(words, Ids::Exact);
            values.count() <= few && self.budget.goes_on_after(1)
        };
        let are_few = match self.program.types[leaf] {
            Type::Bool => (0..2).all(|word| add(&[word])),
            Type::List(_) | Type::Sort(_) => {
                (0..self.store.rows(leaf) as u32).all(|row| add(&[row]))
            }
            Type::Char | Type::Int(_) => {
                self.store.all_scalars(self.program, self.layout, leaf, self.budget, add)
            }
            Type::Tuple(_) | Type::Arrow(..) => false,
        };
        are_few.then_some(values)
    }
}
