//! Lists every argument that a function could be given, where there are few.
//!
//! A cons-free program builds no data, so those are among the values of its input. For a set of
//! `u8` and the edges `[(1, 2), (2, 5)]`, the *seeds* are 1, 2 and 5. To put them all in the domain
//! at once saves a round for each.

use super::interner::{Ids, Interner};
use super::question::Question;
use super::thresholds::{SEEDED_WORDS_PER_STEP, SMALL_DOMAIN};
use crate::budget::{Budget, Counted};
use crate::data::store::Store;
use consfree_ir::{self as ir, Type, TypeId};
use consfree_plan::Layout;

/// Reads the values of a query's input.
#[derive(Clone, Copy)]
pub(super) struct Seeder<'a> {
    pub program: &'a ir::Program,
    pub layout: &'a Layout,
    pub store: &'a Store,
    pub budget: &'a Budget,
}

/// Which values are listed for a *name*: a list type that the program compares, such as `[char]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    Whole,
    /// The suffixes too, if the program can take the tail of a name.
    WithSuffixes,
}

/// The values of a tuple type: the product of the values of its leaves.
pub(super) struct Seeds<'a> {
    leaves: Vec<Interner<'a>>,
    count: usize,
}

impl<'a> Seeder<'a> {
    pub fn of(&Question { program, store, .. }: &Question<'a>, budget: &'a Budget) -> Self {
        Self { program: program.ir(), layout: program.layout(), store, budget }
    }

    /// The steps that one reading of the input counts as.
    pub fn cost(self) -> u64 {
        (self.store.size() / SEEDED_WORDS_PER_STEP) as u64
    }

    /// The values of `parts` side by side, if they are data and there are at most `few`. Scalars
    /// and whole names may also be as many as [`SMALL_DOMAIN`].
    pub fn seeds(self, parts: &[TypeId], few: usize, names: Names) -> Option<Seeds<'a>> {
        let (layout, types) = (self.layout, &self.program.types);
        if parts.iter().any(|&part| types.order(part) > 0) {
            return None;
        }
        self.budget.spend(self.cost() as usize).ok()?;
        let leaves = Vec::from_iter(parts.iter().flat_map(|&part| types.leaves(part)));
        // Most rows of an arena are parts of something, and never an argument.
        let is_plain = |&leaf: &TypeId| layout.is_plain(leaf) || self.is_whole(leaf, names);
        let few = if leaves.iter().all(is_plain) { few.max(SMALL_DOMAIN) } else { few };
        let leaves: Vec<_> =
            leaves.iter().map(|&leaf| self.values_of(leaf, few, names)).collect::<Option<_>>()?;
        let count = leaves.iter().try_fold(1, |count: usize, it| count.checked_mul(it.count()))?;
        (count <= few).then_some(Seeds { leaves, count })
    }

    fn is_whole(self, leaf: TypeId, names: Names) -> bool {
        let is_name = self.layout.is_list(leaf) && self.layout.is_compared(leaf);
        is_name && (names == Names::Whole || !self.layout.compares_suffixes(leaf))
    }

    /// Each value of `leaf` that the query can meet, unless they are more than a `few`.
    fn values_of(self, leaf: TypeId, few: usize, names: Names) -> Option<Interner<'a>> {
        let mut values = Interner::new(self.budget, self.layout.width(leaf));
        let mut add = |words: &[u32]| {
            values.intern(words, Ids::Exact);
            values.count() <= few && self.budget.goes_on_after(1)
        };
        let are_few = match self.program.types[leaf] {
            Type::Bool => (0..2).all(|word| add(&[word])),
            _ if self.is_whole(leaf, names) => self.store.whole_lists(leaf).all(|row| add(&[row])),
            Type::List(_) | Type::Sort(_) | Type::Extern(_) => {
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

impl Seeds<'_> {
    pub fn count(&self) -> usize {
        self.count
    }

    /// Overwrites `words` with the value that has this `number`.
    pub fn spell(&self, mut number: usize, words: &mut Counted<'_, u32>) {
        words.clear();
        for leaf in &self.leaves {
            words.extend_from_slice(leaf.tuple((number % leaf.count()) as u32));
            number /= leaf.count();
        }
    }
}
