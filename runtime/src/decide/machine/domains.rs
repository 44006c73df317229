//! Grows the domains of the function tables from one round to the next.
//!
//! If a round has applied a set of `u8` to 7 and found no cell, the next round's sets have one.
//! Every old table of that type is then too short, and is forgotten.

use super::state::Machine;
use crate::budget::Counted;
use crate::decide::seeds::{Names, Seeder};
use consfree_ir::{IdVec, Type, TypeId};
use consfree_plan::{Functions, Optimisation};

impl Machine<'_> {
    /// Adds the misses to the domains, and forgets whatever mentions a table that has changed its
    /// size.
    pub(super) fn grow_domains(&mut self, rounds_done: usize) {
        let (plan, types) = (self.plan, &self.program.types);
        let mut changed: IdVec<TypeId, bool> = IdVec::default();
        for ty in types.ids() {
            let mut change = types.parts(ty).into_iter().any(|part| changed[part]);
            match (&types[ty], &plan.functions[ty]) {
                (&Type::Arrow(from, _), Some(Functions::Tables { .. })) if changed[from] => {
                    self.tables[ty].forget_domain();
                }
                (_, Some(Functions::Tables { .. })) => {
                    if self.tables[ty].has_misses() {
                        self.seed(ty, rounds_done);
                        self.tables[ty].admit_misses();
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

    /// Adds every possible argument of `ty` as a miss, if there are few. Otherwise a domain may
    /// gain just one argument a round, so the more rounds there have been, the more values count as
    /// few.
    fn seed(&mut self, ty: TypeId, rounds_done: usize) -> Option<()> {
        let &mut Self { program, layout, store, budget, .. } = self;
        let seeder = Seeder { program, layout, store, budget };
        // Seeding takes no more steps than the rest of the run.
        let is_paid_for = 2 * self.seeding_steps + seeder.cost() <= self.fuel.steps();
        if !self.plan.tuning.has(Optimisation::Seeds) || !is_paid_for {
            return None;
        }
        let (parts, _) = self.plan.split(&program.types, ty);
        let (few, mut argument) = ((2 * rounds_done).saturating_pow(2), Counted::new(budget));
        for names in [Names::Whole, Names::WithSuffixes] {
            self.seeding_steps += seeder.cost();
            let seeds = seeder.seeds(&parts, few, names)?;
            for number in (0..seeds.count()).take_while(|_| budget.goes_on_after(1)) {
                seeds.spell(number, &mut argument);
                self.tables[ty].add_miss(&argument);
            }
            // Suffixes would make a set of names many times as wide, so they wait until one is
            // missed.
            if self.tables[ty].size_with_misses() as usize <= seeds.count() {
                break;
            }
        }
        Some(())
    }
}
