//! Every argument that a function could be given, where there are few.

use super::pool::{Ids, Pool};
use crate::budget::{Budget, Counted};
use crate::data::store::Store;
use consfree_ir::{self as ir, Type, TypeId};
use consfree_plan::Layout;
use consfree_plan::thresholds::{SEEDED_WORDS_PER_STEP, SMALL_DOMAIN};

/// Where the values of a query come from.
#[derive(Clone, Copy)]
pub(super) struct Survey<'a> {
    pub program: &'a ir::Program,
    pub layout: &'a Layout,
    pub store: &'a Store,
    pub budget: &'a Budget,
}

/// Which values a *name* has, that is, a list that the program compares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    Whole,
    /// Its suffixes too, if the program can take the rest of one.
    WithSuffixes,
}

/// The values of one type, as those of each of its leaves.
pub(super) struct Seeds<'a> {
    leaves: Vec<Pool<'a>>,
    count: usize,
}

impl<'a> Survey<'a> {
    /// Whether the run has taken enough steps to read the whole input.
    pub fn is_paid_for(self) -> bool {
        self.store.size() as u64 <= SEEDED_WORDS_PER_STEP * self.budget.steps()
    }

    /// The values of `parts` side by side, if they are data and have a `few` at most, or are small,
    /// and are scalars or whole names.
    pub fn seeds(self, parts: &[TypeId], few: usize, names: Names) -> Option<Seeds<'a>> {
        let (layout, types) = (self.layout, &self.program.types);
        parts.iter().all(|&part| types.order(part) == 0).then_some(())?;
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
    fn values_of(self, leaf: TypeId, few: usize, names: Names) -> Option<Pool<'a>> {
        let mut values = Pool::new(self.budget, self.layout.width(leaf));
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

    /// Makes `words` those of the value with this `number`.
    pub fn spell(&self, mut number: usize, words: &mut Counted<'_, u32>) {
        words.clear();
        for leaf in &self.leaves {
            words.extend_from_slice(leaf.tuple((number % leaf.count()) as u32));
            number /= leaf.count();
        }
    }
}
