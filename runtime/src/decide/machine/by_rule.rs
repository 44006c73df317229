//! Applies the rules that stand in for code which reads one table.

use super::state::Machine;
use crate::decide::tables::{Entry, Rule, Tables};
use consfree_ir::TypeId;
use consfree_plan::thresholds::MOST_RULE_WORDS;
use consfree_plan::{MemoId, ahead};

/// The table that a procedure reads.
pub struct Parent<'k> {
    /// Its type.
    pub ty: u32,
    /// The table.
    pub table: u32,
    /// A second set, if it makes a set from two.
    pub other: Option<u32>,
    /// The memo that finds the rule.
    pub rules: u32,
    /// Whatever else the procedure depends on.
    pub key: &'k [u32],
}

/// What the rules say of a call of a reader.
pub enum Ruling {
    /// It has this outcome.
    Gives(Option<u32>),
    /// No rule can say.
    Run,
    /// There may be a rule, which has not been looked for.
    Untried,
}

/// The type of a table, and that of its parent.
type Types = [TypeId; 2];
/// The parent, and any second one.
type Sources = (u32, Option<u32>);

impl Machine<'_> {
    /// The table of type `ty` that is made from `parent`, if a rule has all its cells.
    #[inline(always)]
    pub fn make_by_rule(&mut self, ty: u32, parent: &Parent<'_>) -> Option<u32> {
        let (types, entry) = ([TypeId(ty), TypeId(parent.ty)], self.rule_entry(parent));
        let (tables, sources) = (&self.tables[types[0]], (parent.table, parent.other));
        // The usual widths get code of their own.
        match (tables.is_short(), tables.packing().words(), parent.other) {
            (true, ..) => self.make_short(types, sources, entry),
            (false, 2, None) => self.make_of::<2>(types, parent.table, entry),
            (false, 3, None) => self.make_of::<3>(types, parent.table, entry),
            (false, 4, None) => self.make_of::<4>(types, parent.table, entry),
            (false, ..) => self.make_long(types, sources, entry),
        }
    }

    /// What a reader gives on `parent`.
    #[inline(always)]
    pub fn read_by_rule(&mut self, parent: &Parent<'_>) -> Ruling {
        let (ty, entry) = (TypeId(parent.ty), self.rule_entry(parent));
        let (tables, table) = (&self.tables[ty], parent.table);
        if tables.is_probe(table) {
            return Ruling::Run;
        }
        match self.rules.complete(entry).and_then(|rule| rule.read(tables.words(&table))) {
            Some(content) => Ruling::Gives(content.checked_sub(1)),
            None if entry.is_settled() => Ruling::Run,
            None => Ruling::Untried,
        }
    }

    /// The bits of a sieve for the items [`ahead`], unless no rule has been found.
    #[inline(always)]
    pub fn sift(&mut self, parent: &Parent<'_>) -> Option<u32> {
        let (tables, table, mut bits) = (&self.tables[TypeId(parent.ty)], parent.table, [0]);
        if tables.is_probe(table) {
            return Some(ahead::ANY);
        }
        self.rules.complete(self.rule_entry(parent))?.make(tables.words(&table), &mut bits);
        Some(bits[0])
    }

    /// If there is a rule, pushes the content of each cell and then the positions of those that
    /// it lacks. Tells how many it lacks.
    pub(super) fn push_cells_by_rule(&mut self, ty: TypeId, parent: &Parent<'_>) -> Option<usize> {
        let entry = self.rule_entry(parent);
        let (rule, unruly) = self.rules.partial(entry)?;
        let (tables, packing) = (&self.tables[ty], self.tables[ty].packing());
        let words = &mut [0; MOST_RULE_WORDS][..packing.words()];
        fill(rule, &self.tables[TypeId(parent.ty)], (parent.table, parent.other), words);
        for position in 0..tables.size() {
            self.stack.push(&[tables.content_of_code(packing.get(words, position))]);
        }
        self.stack.push(unruly);
        Some(unruly.len())
    }

    #[inline(always)]
    fn rule_entry(&self, parent: &Parent<'_>) -> Entry {
        Entry(self.memos.real(MemoId(parent.rules)).get(parent.key))
    }

    #[inline(always)]
    fn make_short(&mut self, types: Types, parents: Sources, entry: Entry) -> Option<u32> {
        let mut words = [0];
        fill(self.rules.complete(entry)?, &self.tables[types[1]], parents, &mut words);
        Some(self.tables[types[0]].intern_short(words[0]))
    }

    #[inline(never)]
    fn make_of<const N: usize>(&mut self, types: Types, parent: u32, entry: Entry) -> Option<u32> {
        self.make(types, (parent, None), entry, &mut [0; N])
    }

    #[inline(never)]
    fn make_long(&mut self, types: Types, parents: Sources, entry: Entry) -> Option<u32> {
        let width = self.tables[types[0]].packing().words();
        self.make(types, parents, entry, [0; MOST_RULE_WORDS].get_mut(..width)?)
    }

    #[inline(always)]
    fn make(
        &mut self,
        types: Types,
        parents: Sources,
        entry: Entry,
        words: &mut [u32],
    ) -> Option<u32> {
        let rule = self.rules.complete(entry)?;
        fill(rule, &self.tables[types[1]], parents, words);
        let tables = &mut self.tables[types[0]];
        let table = tables.intern_long(words);
        self.memos.note_table(table, tables.is_sampling());
        Some(table)
    }
}

#[inline(always)]
fn fill(rule: Rule, tables: &Tables, (first, second): Sources, words: &mut [u32]) {
    match second {
        None => rule.make(tables.words(&first), words),
        Some(second) => rule.combine(tables.words(&first), tables.words(&second), words),
    }
}
