//! Functions as tables: a *cell* for each argument in the *domain* of the type.
//!
//! The *content* of a cell is a word, which is 0 if it has no result. Otherwise it is the result
//! plus 1 where a cell has one at most, and elsewhere a list of results. Each content that occurs
//! in a type gets a small *code*, so a table is a vector of codes: a bit each for a set, two for a
//! function to one of four places. That vector is interned, and its id is the table.

mod domain;
mod vectors;

use super::map::Map;
use super::pool::{Ids, Pool};
use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{CHEAP_CELLS, FEWEST_JUDGED_TABLES};
use consfree_plan::{Optimisation, Tuning};
use domain::Domain;
use vectors::{Packing, Vectors};

/// What is known of a type before a run.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// The number of words in an argument.
    pub width: usize,
    pub single: bool,
    pub into_bool: bool,
    /// The number of results, if they are the variants of a small enumeration, and else 0. Each round that
    /// lacks room for one may be most of a search.
    pub variants: u32,
}

/// The tables of one type.
pub(super) struct Tables<'b> {
    kind: Kind,
    domain: Domain<'b>,
    vectors: Vectors<'b>,
    /// The content of each code.
    contents: Counted<'b, u32>,
    /// The code of each content, plus 1.
    codes: Map<'b>,
    /// The lists of results, each as its first and then the rest.
    lists: Pool<'b>,
    /// The tables that have been made since the domain last grew, repeats included.
    made: u64,
    /// The cells of those that no rule has made.
    cells_run: u64,
    /// The distinct tables of earlier rounds.
    retired: u64,
    most_per_cell: usize,
}

impl<'b> Tables<'b> {
    pub fn new(budget: &'b Budget, kind: Kind, tuning: Tuning) -> Self {
        let may_use_array = tuning.has(Optimisation::Arrays);
        let mut tables = Self {
            kind,
            domain: Domain::new(budget, kind.width, may_use_array),
            vectors: Vectors::new(budget, tuning),
            contents: Counted::new(budget),
            codes: Map::new(budget, 1, may_use_array),
            lists: Pool::new(budget, 2),
            made: 0,
            cells_run: 0,
            retired: 0,
            most_per_cell: 0,
        };
        tables.forget_tables();
        tables
    }

    /// The code in the cell of `table` for `argument`, if it has one.
    #[inline(always)]
    pub fn look_up(&mut self, table: u32, argument: &[u32]) -> Option<u32> {
        self.position_or_note(argument).map(|position| self.vectors.code(table, position))
    }

    /// An argument outside the domain is noted, so this round is not the last.
    #[inline(always)]
    pub fn position_or_note(&mut self, argument: &[u32]) -> Option<u32> {
        let position = self.domain.position(argument);
        if position.is_none() {
            self.domain.note(argument);
        }
        position
    }

    #[inline(always)]
    pub fn content(&self, table: u32, position: u32) -> u32 {
        self.content_of_code(self.vectors.code(table, position))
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

    /// The table whose cells have these contents, which are overwritten. If a code has no room, there
    /// is none in this round, and that has been noted.
    pub fn seal(&mut self, cells: &mut [u32]) -> Option<u32> {
        for cell in cells.iter_mut() {
            self.contents.budget().goes_on_after(1).then_some(())?;
            *cell = self.code_of(*cell)?;
        }
        let packing = self.packing();
        for position in 0..cells.len() as u32 {
            // Each word is written only after the codes that lay there have been read.
            let code = std::mem::take(&mut cells[position as usize]);
            packing.put(cells, position, code);
        }
        self.cells_run += cells.len() as u64;
        Some(self.intern(&cells[..packing.words()]))
    }

    /// The table that has these words.
    #[inline(always)]
    pub fn intern(&mut self, words: &[u32]) -> u32 {
        self.made += 1;
        self.vectors.intern(words)
    }

    #[inline(always)]
    pub fn packing(&self) -> Packing {
        self.vectors.packing()
    }

    #[inline(always)]
    pub fn words<'t>(&'t self, table: &'t u32) -> &'t [u32] {
        self.vectors.words(table)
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

    pub fn note(&mut self, argument: &[u32]) {
        self.domain.note(argument);
    }

    /// The size of the next round's domain, so far.
    pub fn size_with_notes(&self) -> u32 {
        self.domain.size_with_notes()
    }

    /// Whether some table lacked a cell or a code that was wanted, so that results may be missing.
    pub fn has_notes(&self) -> bool {
        self.domain.has_notes() || self.vectors.is_cramped()
    }

    pub fn is_cramped(&self) -> bool {
        self.vectors.is_cramped()
    }

    pub fn admit_notes(&mut self) {
        self.domain.admit_notes();
    }

    pub fn forget_domain(&mut self) {
        self.domain.clear();
    }

    /// Forgets every table, and fits the next ones to the domain.
    pub fn forget_tables(&mut self) {
        self.retired += self.vectors.count();
        self.vectors = self.vectors.anew(self.size(), self.kind.variants);
        self.contents.clear();
        self.codes.clear();
        self.lists.clear();
        (self.made, self.cells_run) = (0, 0);
        // `false` and `true` get the codes 0 and 1, so that a set is its bit mask.
        let first: &[u32] = if self.kind.single && self.kind.into_bool { &[1, 2] } else { &[] };
        first.iter().for_each(|&content| _ = self.code_of(content));
    }

    /// How many distinct tables there have been, in all rounds.
    pub fn count(&self) -> u64 {
        self.retired + self.vectors.count()
    }

    /// Whether a table of the present shape costs about what a closure does, or is cheap and often
    /// turns out to equal an earlier one, if there have been enough to tell.
    pub fn pay(&self) -> Option<bool> {
        let (distinct, is_cheap) =
            (self.vectors.count(), self.cells_run <= CHEAP_CELLS * self.made);
        let pays = self.cells_run <= self.made || is_cheap && 2 * self.made > 3 * distinct;
        (distinct >= FEWEST_JUDGED_TABLES).then_some(pays)
    }

    pub fn most_per_cell(&self) -> usize {
        let has_result =
            self.vectors.count() > 0 && self.size() > 0 && self.contents.iter().any(|&it| it != 0);
        self.most_per_cell.max(has_result.into())
    }

    fn code_of(&mut self, content: u32) -> Option<u32> {
        self.known_code(content).or_else(|| {
            let code = self.code_count();
            self.vectors.check_room_for(code)?;
            self.contents.push(content);
            *self.codes.entry(&[content]) = code + 1;
            Some(code)
        })
    }
}
