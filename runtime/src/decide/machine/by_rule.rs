//! Applies the rules that stand in for code which reads one table.

use super::state::Machine;
use crate::decide::tables::{Entry, Rule, Tables};
use consfree_ir::TypeId;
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

type Change = fn(Rule, &[Rule], &mut Tables, u32) -> (u32, bool);

/// The usual widths have code of their own.
static CHANGES: [Change; 9] = [
    change_of::<0>,
    change_of::<1>,
    change_of::<2>,
    change_of::<3>,
    change_of::<4>,
    change_of::<5>,
    change_of::<6>,
    change_of::<7>,
    change_of::<8>,
];

impl Machine<'_> {
    /// The table of type `ty` that is made from `parent`, if a rule has all its cells.
    #[inline(always)]
    pub fn make_by_rule(&mut self, ty: u32, parent: &Parent<'_>) -> Option<u32> {
        let (ty, entry) = (TypeId(ty), self.rule_entry(parent));
        let parents = (parent.table, parent.other);
        if let Some(rule) = self.rules.complete(entry) {
            if self.tables[ty].is_short() {
                let mut words = [0];
                fill(rule, &self.tables[TypeId(parent.ty)], parents, &mut words);
                return Some(self.tables[ty].intern_short(words[0]));
            } else if parent.other.is_none()
                && ty.0 == parent.ty
                && let Some(change) = CHANGES.get(self.tables[ty].packing().words())
            {
                let made = change(rule, &[], &mut self.tables[ty], parent.table);
                return Some(self.noted(made));
            }
        }
        self.make_by_any_rule(entry, [ty, TypeId(parent.ty)], parents)
    }

    /// The last table of a [chain](consfree_plan::Link), if each link has a rule and tables are neither short nor
    /// very long. Only
    /// the first link's table is read.
    #[inline(always)]
    pub fn make_by_rules<const N: usize>(&mut self, links: &[Parent<'_>; N]) -> Option<u32> {
        let ty = TypeId(links[0].ty);
        (!self.tables[ty].is_short()).then_some(())?;
        let change = CHANGES.get(self.tables[ty].packing().words())?;
        let mut rules = [self.rules.complete(self.rule_entry(&links[0]))?; N];
        for at in 1..N {
            rules[at] = self.rules.complete(self.rule_entry(&links[at]))?;
        }
        let made = change(rules[0], &rules[1..], &mut self.tables[ty], links[0].table);
        Some(self.noted(made))
    }

    /// The id of the next table of `ty`, unless those are short.
    #[inline(always)]
    pub fn next_table(&self, ty: u32) -> u32 {
        self.tables[TypeId(ty)].next_id()
    }

    /// Frees the tables from `first` on, which no path holds any more, unless a memo may.
    #[inline(always)]
    pub fn drop_tables(&mut self, ty: u32, first: u32) {
        match self.memos.take_growth() {
            true => self.tables[TypeId(ty)].keep_all(),
            false => self.tables[TypeId(ty)].drop_from(first),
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

    /// The general case of [`make_by_rule`](Self::make_by_rule).
    #[inline(never)]
    fn make_by_any_rule(
        &mut self,
        entry: Entry,
        [ty, parent_ty]: Types,
        parents: Sources,
    ) -> Option<u32> {
        let (mut words, source) = ([0; MOST_RULE_WORDS], &self.tables[parent_ty]);
        let words = words.get_mut(..self.tables[ty].packing().words())?;
        match (self.rules.complete(entry), parents) {
            (Some(rule), (parent, None)) => rule.make_any(source.words(&parent), words),
            (Some(rule), _) => fill(rule, source, parents, words),
            (None, (parent, _)) => {
                self.rules.make_in_stages(entry, source.words(&parent), words)?
            }
        }
        if self.tables[ty].is_short() {
            return Some(self.tables[ty].intern_short(words[0]));
        }
        let made = self.tables[ty].intern_long(words, (ty == parent_ty).then_some(parents.0));
        Some(self.noted(made))
    }

    #[inline(always)]
    fn noted(&mut self, (table, is_fresh): (u32, bool)) -> u32 {
        self.memos.note_table(table, is_fresh);
        table
    }

    #[inline(always)]
    fn rule_entry(&self, parent: &Parent<'_>) -> Entry {
        Entry(self.memos.real(MemoId(parent.rules)).get(parent.key))
    }
}

/// A table that is not short, from another of its type, by `rule` and then by each of `more`.
fn change_of<const N: usize>(
    rule: Rule,
    more: &[Rule],
    tables: &mut Tables,
    parent: u32,
) -> (u32, bool) {
    let mut words = [0; N];
    rule.make(tables.long_words::<N>(parent), &mut words);
    for rule in more {
        rule.make(&words.clone(), &mut words);
    }
    tables.intern_long(&words, Some(parent))
}

#[inline(always)]
fn fill(rule: Rule, tables: &Tables, (first, second): Sources, words: &mut [u32]) {
    match second {
        None => rule.make(tables.words(&first), words),
        Some(second) => rule.combine(tables.words(&first), tables.words(&second), words),
    }
}
