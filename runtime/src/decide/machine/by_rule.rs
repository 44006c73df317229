//! Applies the rules that stand in for code which reads one table.

use super::state::Machine;
use crate::decide::tables::{Entry, Rule, Tables};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::MemoId;
use consfree_plan::thresholds::MOST_RULE_WORDS;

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
        let rule = self.rules.complete(self.rule_entry(parent))?;
        let (ty, source) = (TypeId(ty), &self.tables[TypeId(parent.ty)]);
        if self.tables[ty].is_short() {
            let mut words = [0];
            fill(rule, source, (parent.table, parent.other), &mut words);
            return Some(self.tables[ty].intern_short(words[0]));
        }
        let (table, is_fresh) = match parent.other {
            None if ty.0 == parent.ty => change(rule, &mut self.tables[ty], parent.table),
            other => {
                make_long(rule, &mut self.tables, [ty, TypeId(parent.ty)], (parent.table, other))
            }
        };
        self.memos.note_table(table, is_fresh);
        Some(table)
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

    /// Whether `table` stands for a parent while a rule is found. Only a direct procedure meets one.
    #[inline(always)]
    pub fn is_probe(&self, ty: u32, table: u32) -> bool {
        self.tables[TypeId(ty)].is_probe(table)
    }

    /// The bits of a sieve for the items [ahead](consfree_plan::ahead), unless no rule has been found.
    /// The parent is no probe.
    #[inline(always)]
    pub fn sift(&mut self, parent: &Parent<'_>) -> Option<u32> {
        let (tables, table, mut bits) = (&self.tables[TypeId(parent.ty)], parent.table, [0]);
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
}

/// A table that is not short, from another of its type. The usual widths get code of their own.
#[inline(never)]
fn change(rule: Rule, tables: &mut Tables, parent: u32) -> (u32, bool) {
    let of_its_width = match tables.packing().words() {
        1 => change_of::<1>,
        2 => change_of::<2>,
        3 => change_of::<3>,
        4 => change_of::<4>,
        5 => change_of::<5>,
        6 => change_of::<6>,
        7 => change_of::<7>,
        8 => change_of::<8>,
        _ => change_of_any,
    };
    of_its_width(rule, tables, parent)
}

fn change_of_any(rule: Rule, tables: &mut Tables, parent: u32) -> (u32, bool) {
    let words = &mut [0; MOST_RULE_WORDS][..tables.packing().words()];
    rule.make(tables.words(&parent), words);
    tables.intern_long(words, Some(parent))
}

fn change_of<const N: usize>(rule: Rule, tables: &mut Tables, parent: u32) -> (u32, bool) {
    let mut words = [0; N];
    rule.make(tables.long_words::<N>(parent), &mut words);
    tables.intern_long(&words, Some(parent))
}

#[inline(never)]
fn make_long(
    rule: Rule,
    all: &mut IdVec<TypeId, Tables>,
    types: Types,
    parents: Sources,
) -> (u32, bool) {
    let words = &mut [0; MOST_RULE_WORDS][..all[types[0]].packing().words()];
    fill(rule, &all[types[1]], parents, words);
    all[types[0]].intern_long(words, (types[0] == types[1]).then_some(parents.0))
}

#[inline(always)]
fn fill(rule: Rule, tables: &Tables, (first, second): Sources, words: &mut [u32]) {
    match second {
        None => rule.make(tables.words(&first), words),
        Some(second) => rule.combine(tables.words(&first), tables.words(&second), words),
    }
}
