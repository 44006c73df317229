//! Functions as tables: a *cell* for each argument in the domain of the type.
//!
//! The *content* of a cell is a word, which is 0 if it has no result. Otherwise it is the result
//! plus 1 where a cell has at most one, and elsewhere the id of a list of results. Each content
//! that occurs in a type gets a small *code*, and a table is an interned vector of codes. So over
//! the domain 3, 5, 8, both `insert 8 (insert 3 empty)` and `insert 3 (insert 8 empty)` are the
//! bits 101, and have one id.

mod domain;
mod packing;

use super::interner::{Ids, Interner};
use super::map::Map;
use crate::budget::{Budget, Counted};
use consfree_plan::{Optimisation, Tuning};
use domain::Domain;
use packing::Packing;

/// What is known of a function type before a run.
#[derive(Clone, Copy)]
pub(super) struct TableType {
    /// The number of words in an argument.
    pub width: usize,
    /// Whether a cell has at most one result.
    pub single: bool,
    pub into_bool: bool,
    /// The number of results if they are the variants of a small enumeration, and else 0. Room is
    /// made for all at once, since each widening of the codes starts the round again.
    pub variants: u32,
}

/// The tables of one type.
pub(super) struct Tables<'b> {
    kind: TableType,
    domain: Domain<'b>,
    packing: Packing,
    /// The packed codes of each table.
    vectors: Interner<'b>,
    /// Whether a content has found no room for its code. The next round then has wider codes.
    has_overflowed: bool,
    /// Room for one vector on its way to the interner.
    scratch: Counted<'b, u32>,
    /// The content of each code.
    contents: Counted<'b, u32>,
    /// The code of each content, plus 1.
    codes: Map<'b>,
    /// The lists of results, each as its first and then the rest.
    lists: Interner<'b>,

    /// The distinct tables of earlier rounds.
    retired: u64,
    most_per_cell: usize,
}

impl<'b> Tables<'b> {
    pub fn new(budget: &'b Budget, kind: TableType, tuning: Tuning) -> Self {
        let may_use_array = tuning.has(Optimisation::Arrays);
        let mut tables = Self {
            kind,
            domain: Domain::new(budget, kind.width, may_use_array),
            packing: Packing::default(),
            vectors: Interner::new(budget, 0),
            has_overflowed: false,
            scratch: Counted::new(budget),
            contents: Counted::new(budget),
            codes: Map::new(budget, 1, may_use_array),
            lists: Interner::new(budget, 2),

            retired: 0,
            most_per_cell: 0,
        };
        tables.forget_tables();
        tables
    }

    /// The code in the cell of `table` for `argument`, if it has one.
    #[inline(always)]
    pub fn look_up(&mut self, table: u32, argument: &[u32]) -> Option<u32> {
        self.position_or_miss(argument).map(|position| self.code(table, position))
    }

    /// The position of `argument`. One outside the domain is a miss, so this round is not the last.
    #[inline(always)]
    pub fn position_or_miss(&mut self, argument: &[u32]) -> Option<u32> {
        let position = self.domain.position(argument);
        if position.is_none() {
            self.domain.add_miss(argument);
        }
        position
    }

    #[inline(always)]
    pub fn content(&self, table: u32, position: u32) -> u32 {
        self.content_of_code(self.code(table, position))
    }

    #[inline(always)]
    fn code(&self, table: u32, position: u32) -> u32 {
        self.packing.get(|column| self.vectors.word(table, column), position)
    }

    /// The first result in a list and the rest of it, unless it is empty.
    #[inline]
    pub fn split_list(&self, list: u32) -> Option<(u32, u32)> {
        list.checked_sub(1).map(|id| (self.lists.word(id, 0), self.lists.word(id, 1)))
    }

    pub fn is_single(&self) -> bool {
        self.kind.single
    }

    /// The content of a cell with these `results`, which are left sorted.
    pub fn content_of(&mut self, results: &mut [u32]) -> u32 {
        if self.kind.single {
            return results.first().map_or(0, |result| result + 1);
        }
        results.sort_unstable();
        let distinct = || results.chunk_by(|a, b| a == b).map(|run| run[0]);
        self.most_per_cell = self.most_per_cell.max(distinct().count());
        distinct().rev().fold(0, |rest, result| self.lists.intern(&[result, rest], Ids::Exact) + 1)
    }

    /// Interns the table whose cells have these `contents`, unless the codes overflow.
    pub fn make(&mut self, contents: &[u32]) -> Option<u32> {
        self.scratch.clear();
        self.scratch.resize(self.packing.words(), 0);
        for (position, &content) in (0..).zip(contents) {
            let code = self.code_of(content).filter(|_| self.scratch.budget().goes_on_after(1))?;
            self.packing.put(&mut self.scratch, position, code);
        }
        Some(self.vectors.find_or_add(&self.scratch, Ids::Exact))
    }

    /// Interns the table that has these packed `words`.
    #[inline(always)]
    pub fn intern(&mut self, words: impl Iterator<Item = u32>) -> u32 {
        self.scratch.clear();
        words.for_each(|word| self.scratch.push(word));
        self.vectors.find_or_add(&self.scratch, Ids::Exact)
    }

    #[inline(always)]
    pub fn packing(&self) -> Packing {
        self.packing
    }

    #[inline(always)]
    pub fn words(&self, table: u32) -> &[u32] {
        self.vectors.tuple(table)
    }

    #[inline(always)]
    pub fn code_count(&self) -> u32 {
        self.contents.len() as u32
    }

    pub fn known_code(&self, content: u32) -> Option<u32> {
        self.codes.get(&[content]).checked_sub(1)
    }

    #[inline(always)]
    pub fn content_of_code(&self, code: u32) -> u32 {
        self.contents[code as usize]
    }

    #[inline(always)]
    pub fn size(&self) -> u32 {
        self.domain.size()
    }

    #[inline(always)]
    pub fn argument(&self, position: u32, column: usize) -> u32 {
        self.domain.word(position, column)
    }

    pub fn whole_argument(&self, position: u32) -> &[u32] {
        self.domain.words(position)
    }

    pub fn position(&self, argument: &[u32]) -> Option<u32> {
        self.domain.position(argument)
    }

    pub fn add_miss(&mut self, argument: &[u32]) {
        self.domain.add_miss(argument);
    }

    /// The size of the next round's domain, so far.
    pub fn size_with_misses(&self) -> u32 {
        self.domain.size_with_misses()
    }

    /// Whether some table lacked a cell or a code that was wanted, so that results may be missing.
    pub fn has_misses(&self) -> bool {
        self.domain.has_misses() || self.has_overflowed
    }

    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    pub fn admit_misses(&mut self) {
        self.domain.admit_misses();
    }

    pub fn forget_domain(&mut self) {
        self.domain.clear();
    }

    /// Forgets every table, and fits the next ones to the domain.
    pub fn forget_tables(&mut self) {
        let mut codes = self.packing.capacity();
        if std::mem::take(&mut self.has_overflowed) {
            codes = u64::max(codes + 1, self.kind.variants.into());
        }
        (self.retired, self.packing) = (self.count(), Packing::new(self.size(), codes));
        self.vectors = Interner::new(self.contents.budget(), self.packing.words());
        self.contents.clear();
        self.codes.clear();
        self.lists.clear();

        // `false` and `true` get the codes 0 and 1, so that a set is its bit mask.
        let first: &[u32] = if self.kind.single && self.kind.into_bool { &[1, 2] } else { &[] };
        first.iter().for_each(|&content| _ = self.code_of(content));
    }

    /// How many distinct tables there have been, in all rounds.
    pub fn count(&self) -> u64 {
        self.retired + self.vectors.count() as u64
    }

    pub fn most_per_cell(&self) -> usize {
        let has_result =
            self.vectors.count() > 0 && self.size() > 0 && self.contents.iter().any(|&it| it != 0);
        self.most_per_cell.max(has_result.into())
    }

    fn code_of(&mut self, content: u32) -> Option<u32> {
        self.known_code(content).or_else(|| {
            let code = self.code_count();
            if u64::from(code) == self.packing.capacity() {
                self.has_overflowed = true;
                return None;
            }
            self.contents.push(content);
            *self.codes.entry(&[content]) = code + 1;
            Some(code)
        })
    }
}
