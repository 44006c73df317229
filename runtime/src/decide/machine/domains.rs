//! Grows the domains from one round to the next.

use super::state::Machine;
use crate::budget::Counted;
use crate::decide::seeds::{Names, Survey};
use consfree_ir::{IdVec, Type, TypeId};
use consfree_plan::{Functions, Optimisation};

impl Machine<'_> {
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
                (_, Some(Functions::Tables { .. })) => {
                    if self.tables[ty].has_notes() {
                        self.seed(ty, rounds_done);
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

    /// Notes every argument of `ty`, if there are few. A domain may otherwise gain one argument in a
    /// round, so the more rounds there have been, the more values count as few.
    fn seed(&mut self, ty: TypeId, rounds_done: usize) -> Option<()> {
        let &mut Self { program, layout, store, budget, .. } = self;
        let survey = Survey { program, layout, store, budget };
        (self.plan.tuning.has(Optimisation::Seeds) && survey.is_paid_for()).then_some(())?;
        let (parts, _) = self.plan.split(&program.types, ty);
        let (few, mut argument) = ((2 * rounds_done).saturating_pow(2), Counted::new(budget));
        for names in [Names::Whole, Names::WithSuffixes] {
            let seeds = survey.seeds(&parts, few, names)?;
            for number in (0..seeds.count()).take_while(|_| budget.goes_on_after(1)) {
                seeds.spell(number, &mut argument);
                self.tables[ty].note(&argument);
            }
            // Suffixes would make a set of names many times as wide, so they wait until one is asked for.
            if self.tables[ty].size_with_notes() as usize <= seeds.count() {
                break;
            }
        }
        Some(())
    }
}
