//! Functions as tables: a *cell* for each argument in the *domain* of the type.
//!
//! The *content* of a cell is a word, which is 0 if it has no result. Otherwise it is the result
//! plus 1 where a cell has one at most, and elsewhere a list of results. Each content that occurs
//! in a type gets a small *code*, so a table is a vector of codes: a bit each for a set, two for a
//! function to one of four places. That vector is interned, and its id is the table.

mod domain;
mod drafts;
mod holes;
mod probes;
mod repeats;
mod rules;
mod shape;
mod terms;
mod vectors;

pub(super) use drafts::Ends;
pub(super) use rules::{Draft, Entry, Rule, Rules};
pub(super) use shape::Probed;
pub(super) use vectors::Packing;

use super::map::Map;
use super::pool::{Ids, Pool};
use crate::budget::{Budget, Counted};
use consfree_plan::thresholds::{CHEAP_CELLS, EARLY_TABLES, FEWEST_JUDGED_TABLES};
use consfree_plan::{Optimisation, Tuning};
use domain::Domain;
use holes::Holes;
use probes::{PROBES, Probes, Reads};
use vectors::Vectors;

/// What a table has for an argument.
pub(super) enum Lookup {
    /// The code in its cell.
    Cell(u32),
    /// The argument is outside the domain. It has been noted, so this round is not the last.
    Outside,
    /// The table is a probe that was not given this cell, so the cell that reads it is not finished.
    NotGiven,
}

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
    /// Equal tables must always get one id if other tables take or give them.
    pub ids: Ids,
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
    holes: Holes<'b>,
    /// How often it has gained a code or a hole.
    variety: u32,
    /// The lists of results, each as its first and then the rest.
    lists: Pool<'b>,
    probes: Probes<'b>,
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
            holes: Holes::none(budget),
            variety: 0,
            lists: Pool::new(budget, 2),
            probes: Probes::new(budget),
            made: 0,
            cells_run: 0,
            retired: 0,
            most_per_cell: 0,
        };
        tables.forget_tables();
        tables
    }

    #[inline(always)]
    pub fn look_up(&mut self, table: u32, argument: &[u32]) -> Lookup {
        match self.domain.position(argument) {
            Some(position) if !self.is_probe(table) => {
                Lookup::Cell(self.vectors.code(table, position))
            }
            Some(position) => {
                self.probes.read(table, position).map_or(Lookup::NotGiven, Lookup::Cell)
            }
            None => {
                self.domain.note(argument);
                Lookup::Outside
            }
        }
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

    /// Whether each table is its own id.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        self.vectors.is_short()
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
    pub fn seal(&mut self, cells: &mut [u32], ids: Ids) -> Option<u32> {
        for (position, cell) in (0..).zip(cells.iter_mut()) {
            self.contents.budget().goes_on_after(1).then_some(())?;
            self.note_content(position, *cell);
            *cell = self.code_of(*cell)?;
        }
        let packing = self.packing();
        for position in 0..cells.len() as u32 {
            // Each word is written only after the codes that lay there have been read.
            let code = std::mem::take(&mut cells[position as usize]);
            packing.put(cells, position, code);
        }
        self.cells_run += cells.len() as u64;
        let ids = if ids == Ids::Exact { ids } else { self.kind.ids };
        self.made += 1;
        Some(match self.is_short() {
            true => self.vectors.intern_short(cells[0]),
            false => self.vectors.intern_long(&cells[..packing.words()], ids, None).0,
        })
    }

    /// The table that has these words, where tables are not short, and whether it is unlikely to recur.
    #[inline(always)]
    pub fn intern_long(&mut self, words: &[u32], parent: Option<u32>) -> (u32, bool) {
        self.made += 1;
        self.vectors.intern_long(words, self.kind.ids, parent)
    }

    /// The id of the next table that is not short.
    #[inline(always)]
    pub fn next_id(&self) -> u32 {
        self.vectors.next_id()
    }

    /// Drops the tables from `id` on, but for those that are kept.
    #[inline(always)]
    pub fn drop_from(&mut self, id: u32) {
        self.vectors.drop_from(id);
    }

    /// Keeps every table that there is now.
    #[inline(always)]
    pub fn keep_all(&mut self) {
        self.vectors.keep_all();
    }

    /// The short table that is this word.
    #[inline(always)]
    pub fn intern_short(&mut self, word: u32) -> u32 {
        self.made += 1;
        self.vectors.intern_short(word)
    }

    #[inline(always)]
    pub fn packing(&self) -> Packing {
        self.vectors.packing()
    }

    #[inline(always)]
    pub fn words<'t>(&'t self, table: &'t u32) -> &'t [u32] {
        self.vectors.words(table)
    }

    /// The same where tables have `N` words, and are not short.
    #[inline(always)]
    pub fn long_words<const N: usize>(&self, table: u32) -> &[u32; N] {
        self.vectors.long_words(table)
    }

    #[inline(always)]
    pub fn code_count(&self) -> u32 {
        self.contents.len() as u32
    }

    /// A number that grows with each new code or hole. The rules of this type are then out of date.
    pub fn variety(&self) -> u32 {
        self.variety
    }

    /// Notes that some table has, or may get, `content` at `position`.
    #[inline]
    pub fn note_content(&mut self, position: u32, content: u32) {
        if content == 0 {
            self.variety += u32::from(self.holes.add(position, self.made > EARLY_TABLES));
        }
    }

    /// Whether it is sure that no table has `code` at `position`.
    pub fn rules_out(&self, position: u32, code: u32) -> bool {
        self.content_of_code(code) == 0 && !self.holes.include(position)
    }

    pub fn known_code(&self, content: u32) -> Option<u32> {
        self.codes.get(&[content]).checked_sub(1)
    }

    #[inline(always)]
    pub fn content_of_code(&self, code: u32) -> u32 {
        self.contents[code as usize]
    }

    /// The id of the first probe. They have only the `given` codes until [`end_probe`](Self::end_probe).
    /// It is a new id if the last one is `spoilt`, by having become a part of a memo's key.
    pub fn start_probe(&mut self, given: &[(u32, u32)], spoilt: bool) -> u32 {
        let first = self.probes.first().filter(|_| !spoilt);
        let first =
            first.unwrap_or_else(|| [(); PROBES as usize].map(|()| self.vectors.blank())[0]);
        self.probes.start(first, self.size(), given);
        first
    }

    #[inline(always)]
    pub fn is_probe(&self, table: u32) -> bool {
        self.probes.include(table)
    }

    pub fn end_probe(&mut self, given: &[(u32, u32)]) -> Reads {
        self.probes.end(given)
    }

    #[inline(always)]
    pub fn size(&self) -> u32 {
        self.domain.size()
    }

    #[inline(always)]
    pub fn argument(&self, position: u32, column: usize) -> u32 {
        self.domain.word(position, column)
    }

    pub fn position(&self, argument: &[u32]) -> Option<u32> {
        self.domain.position(argument)
    }

    pub fn note(&mut self, argument: &[u32]) {
        self.domain.note(argument);
    }

    /// Whether some table lacked a cell or a code that was wanted, so that results may be missing.
    pub fn has_notes(&self) -> bool {
        self.domain.has_notes() || self.vectors.is_cramped()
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
        self.holes = Holes::none(self.contents.budget());
        self.lists.clear();
        self.probes.forget_ids();
        (self.made, self.cells_run, self.variety) = (0, 0, 0);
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
            self.vectors.make_room_for(code)?;
            self.contents.push(content);
            self.variety += 1;
            *self.codes.entry(&[content]) = code + 1;
            Some(code)
        })
    }
}
