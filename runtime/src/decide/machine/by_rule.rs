//! Finds and applies the [rules](Rules) by which one table is made from another.

use super::state::Machine;
use crate::decide::tables::{Ends, Probed, Rule, Rules, Tables};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::thresholds::{MOST_RULE_WORDS, TABLES_BEFORE_RULE};
use consfree_plan::{MemoId, ProcId};

/// The one table that the cells of another read.
pub struct Parent<'k> {
    /// Its type.
    pub ty: u32,
    /// The table.
    pub table: u32,
    /// The memo that finds the rule. It counts the tables of a key until that has one, and then
    /// holds where the rule starts, plus that count.
    pub rules: u32,
    /// Whatever else the cells depend on.
    pub key: &'k [u32],
}

/// Runs the cell at a position, on this table in place of the parent if there is one.
pub(super) type Cell<'c, 'a> = &'c mut dyn FnMut(&mut Machine<'a>, Option<u32>, u32) -> Option<u32>;

/// The type of a table, and that of its parent.
type Types = [TypeId; 2];

impl<'a> Machine<'a> {
    /// The table of type `ty` that is made from `parent`, if a rule has all its cells.
    #[inline(always)]
    pub fn by_rule(&mut self, ty: u32, parent: &Parent<'_>) -> Option<u32> {
        let start = self.memos.real_map(MemoId(parent.rules)).get(parent.key);
        self.apply_rule(TypeId(ty), TypeId(parent.ty), parent.table, start)
    }

    #[inline(never)]
    fn apply_rule(
        &mut self,
        ty: TypeId,
        parent_ty: TypeId,
        parent: u32,
        start: u32,
    ) -> Option<u32> {
        let rule = rule_at(&self.rules, &self.tables, [ty, parent_ty], start)?;
        rule.is_complete().then_some(())?;
        // The usual widths get code of their own.
        Some(match self.tables[ty].packing().words() {
            1 => apply(rule, &mut self.tables, [ty, parent_ty], parent, &mut [0; 1]),
            2 => apply(rule, &mut self.tables, [ty, parent_ty], parent, &mut [0; 2]),
            3 => apply(rule, &mut self.tables, [ty, parent_ty], parent, &mut [0; 3]),
            width => {
                let words = &mut [0; MOST_RULE_WORDS][..width];
                apply(rule, &mut self.tables, [ty, parent_ty], parent, words)
            }
        })
    }

    /// If there is a rule, pushes the content of each cell and then the positions of those that
    /// it lacks. Tells how many it lacks.
    pub(super) fn push_cells_by_rule(&mut self, ty: TypeId, parent: &Parent<'_>) -> Option<usize> {
        let start = self.memos.real_map(MemoId(parent.rules)).get(parent.key);
        let rule = rule_at(&self.rules, &self.tables, [ty, TypeId(parent.ty)], start)?;
        let (tables, packing) = (&self.tables[ty], self.tables[ty].packing());
        let words = &mut [0; MOST_RULE_WORDS][..packing.words()];
        rule.apply(self.tables[TypeId(parent.ty)].words(parent.table), words);
        for position in 0..tables.size() {
            self.stack.push(&[tables.content_of_code(packing.get(words, position))]);
        }
        self.stack.push(rule.unruly(words.len()));
        Some(rule.unruly(words.len()).len())
    }

    /// Finds the rule for the key of `parent`, once it has been wanted often enough.
    pub(super) fn count_towards_rule(
        &mut self,
        proc: u32,
        parent: &Parent<'_>,
        cell: Cell<'_, 'a>,
    ) {
        let types @ [ty, parent_ty] = [self.plan.procs[ProcId(proc)].result, TypeId(parent.ty)];
        let (memo, [table, source]) = (MemoId(parent.rules), types.map(|ty| &self.tables[ty]));
        let ends = Ends {
            parent: source.packing(),
            codes: source.code_count(),
            table: table.packing(),
            cells: table.size(),
            are_one_type: ty == parent_ty,
            stamp: stamp(&self.tables, types),
        };
        let is_small = ends.table.words().max(ends.parent.words()) <= MOST_RULE_WORDS;
        if !is_small || !Rules::can_read(ends.codes) || table.code_count() == 0 {
            return;
        }
        let count = self.memos.real_map(memo).entry(parent.key);
        if rule_at(&self.rules, &self.tables, types, *count).is_some() {
            return;
        }
        *count = if *count < TABLES_BEFORE_RULE { *count + 1 } else { 1 };
        if *count == TABLES_BEFORE_RULE {
            let (budget, mut calls) = (self.budget, None);
            let rule = Rules::find(budget, ends, &mut |position, given| {
                let spoilt = calls.replace(self.gauge.calls()) != Some(self.gauge.calls());
                self.probe(proc, types, given, spoilt, position, cell)
            });
            *self.memos.real_map(memo).entry(parent.key) += self.rules.add(&rule);
        }
    }

    /// Runs one cell on a parent that has only the `given` codes.
    fn probe(
        &mut self,
        proc: u32,
        [ty, parent_ty]: Types,
        given: &[(u32, u32)],
        spoilt: bool,
        position: u32,
        cell: Cell<'_, 'a>,
    ) -> Probed {
        if !self.step(proc, 1 + given.len() as u32) {
            return Probed::Unknown;
        }
        let probe = self.tables[parent_ty].start_probe(given, spoilt);
        let content = cell(self, Some(probe), position).map_or(0, |result| result + 1);
        match self.tables[parent_ty].end_probe(given) {
            Some(missed) => Probed::Reads(missed),
            None => self.tables[ty].known_code(content).map_or(Probed::Unknown, Probed::Gives),
        }
    }
}

/// The rule that a memo's `value` stands for, unless there is none or it is out of date.
#[inline(always)]
fn rule_at<'r>(
    rules: &'r Rules,
    tables: &IdVec<TypeId, Tables>,
    types: Types,
    value: u32,
) -> Option<Rule<'r>> {
    rules.get(value.checked_sub(TABLES_BEFORE_RULE)?, stamp(tables, types))
}

#[inline(always)]
fn stamp(tables: &IdVec<TypeId, Tables>, [ty, parent_ty]: Types) -> u32 {
    tables[ty].code_count() + tables[parent_ty].code_count()
}

#[inline(always)]
fn apply(
    rule: Rule,
    tables: &mut IdVec<TypeId, Tables>,
    types: Types,
    parent: u32,
    words: &mut [u32],
) -> u32 {
    rule.apply(tables[types[1]].words(parent), words);
    tables[types[0]].intern(words)
}
