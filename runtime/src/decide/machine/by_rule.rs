//! Finds and applies the [rules](Rules) that stand in for code which reads one table.

use super::state::Machine;
use crate::decide::tables::{Ends, Probed, Rule, Rules, Tables};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::thresholds::{
    CALLS_BEFORE_RULE, MOST_RULE_WORDS, PROBED_CELLS_PER_RUN, SMALL_RULE_MEMO,
};
use consfree_plan::{MemoId, ProcId};

/// A memo of rules counts the calls with a key until that has a rule. Then it holds where the rule
/// starts, with this bit.
const FOUND: u32 = 1 << 31;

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

/// Runs a reader, or the cell at a position, on this table in place of the parent if there is one.
/// The next id then stands for any second parent.
pub(super) type Cell<'c, 'a> = &'c mut dyn FnMut(&mut Machine<'a>, Option<u32>, u32) -> Option<u32>;

/// The type of a table, and that of its parent. For a reader, both are the parent's.
type Types = [TypeId; 2];
/// The parent, and any second one.
type Sources = (u32, Option<u32>);

impl<'a> Machine<'a> {
    /// The table of type `ty` that is made from `parent`, if a rule has all its cells.
    #[inline(always)]
    pub fn make_by_rule(&mut self, ty: u32, parent: &Parent<'_>) -> Option<u32> {
        let (types, entry) = ([TypeId(ty), TypeId(parent.ty)], self.rule_entry(parent));
        match self.tables[types[0]].is_short() {
            true => self.make(types, (parent.table, parent.other), entry, &mut [0]),
            false => self.make_long(types, (parent.table, parent.other), entry),
        }
    }

    /// What a reader gives on `parent`.
    #[inline(always)]
    pub fn read_by_rule(&mut self, parent: &Parent<'_>) -> Ruling {
        let (ty, entry) = (TypeId(parent.ty), self.rule_entry(parent));
        let tables = &self.tables[ty];
        if tables.is_probe(parent.table) {
            return Ruling::Run;
        }
        let Some(rule) = rule_at(&self.rules, &self.tables, [ty; 2], entry) else {
            return Ruling::Untried;
        };
        let content = rule.read(|column| tables.word(parent.table, column));
        content.map_or(Ruling::Run, |content| Ruling::Gives(content.checked_sub(1)))
    }

    /// Counts a call of `proc` that had no rule, and looks for one whenever the count has doubled.
    /// The search may cost a fixed multiple of what those calls did.
    #[inline(never)]
    pub fn count_towards_rule(&mut self, proc: u32, parent: &Parent<'_>, cell: Cell<'_, 'a>) {
        let (own, parent_ty) = (&self.plan.procs[ProcId(proc)], TypeId(parent.ty));
        let made = own.cell_proc().map(|_| own.result);
        let (types, memo) = ([made.unwrap_or(parent_ty), parent_ty], MemoId(parent.rules));
        // Two sets are combined bit by bit, so each cell must have a result.
        let suits = |ends: &Ends| parent.other.is_none() || ends.parent.mask() == 1;
        let Some(ends) = self.ends(types).filter(suits) else { return };
        let count = self.memos.real_map(memo).entry(parent.key);
        if rule_at(&self.rules, &self.tables, types, *count).is_some() {
            return;
        }
        *count = if *count < FOUND - 1 { *count + 1 } else { 1 };
        if *count < CALLS_BEFORE_RULE || !count.is_power_of_two() {
            return;
        }
        let runs = u64::from(*count) * made.map_or(1, |_| u64::from(ends.cells));
        let (budget, mut calls, mut left) = (self.budget, None, Some(runs * PROBED_CELLS_PER_RUN));
        let mut probe = |position, given: &[(u32, u32)]| {
            let steps = 1 + given.len() as u32;
            left = left.and_then(|left| left.checked_sub(steps.into()));
            if left.is_none() || !self.step(proc, steps) {
                return Probed::Unknown;
            }
            let spoilt = calls.replace(self.gauge.calls()) != Some(self.gauge.calls());
            let probe = self.tables[parent_ty].start_probe(given, spoilt);
            let content = cell(self, Some(probe), position).map_or(Some(0), |it| it.checked_add(1));
            let bits = made.map_or(content, |ty| self.tables[ty].known_code(content?));
            let missed = self.tables[parent_ty].end_probe(given);
            missed.map(Probed::Reads).or(bits.map(Probed::Gives)).unwrap_or(Probed::Unknown)
        };
        let rule = match made {
            Some(_) if parent.other.is_some() => Rules::for_pair(budget, ends, &mut probe),
            Some(_) => Rules::for_table(budget, ends, &mut probe),
            None => Rules::for_reader(budget, ends, &mut |given| probe(0, given)),
        };
        if left.is_some() {
            let rules = self.memos.real_map(memo);
            *rules.entry(parent.key) = FOUND | self.rules.add(&rule);
            if rules.size() <= SMALL_RULE_MEMO {
                rules.settle();
            }
        }
    }

    /// If there is a rule, pushes the content of each cell and then the positions of those that
    /// it lacks. Tells how many it lacks.
    pub(super) fn push_cells_by_rule(&mut self, ty: TypeId, parent: &Parent<'_>) -> Option<usize> {
        let entry = self.rule_entry(parent);
        let rule = rule_at(&self.rules, &self.tables, [ty, TypeId(parent.ty)], entry)?;
        let (tables, packing) = (&self.tables[ty], self.tables[ty].packing());
        let words = &mut [0; MOST_RULE_WORDS][..packing.words()];
        fill(rule, &self.tables[TypeId(parent.ty)], (parent.table, parent.other), words);
        for position in 0..tables.size() {
            self.stack.push(&[tables.content_of_code(packing.get(words, position))]);
        }
        self.stack.push(rule.unruly());
        Some(rule.unruly().len())
    }

    #[inline(always)]
    fn rule_entry(&mut self, parent: &Parent<'_>) -> u32 {
        self.memos.real_map(MemoId(parent.rules)).get(parent.key)
    }

    #[inline(never)]
    fn make_long(&mut self, types: Types, parents: Sources, entry: u32) -> Option<u32> {
        // The usual widths get code of their own.
        match self.tables[types[0]].packing().words() {
            2 => self.make(types, parents, entry, &mut [0; 2]),
            3 => self.make(types, parents, entry, &mut [0; 3]),
            4 => self.make(types, parents, entry, &mut [0; 4]),
            width => self.make(types, parents, entry, [0; MOST_RULE_WORDS].get_mut(..width)?),
        }
    }

    #[inline(always)]
    fn make(
        &mut self,
        types: Types,
        parents: Sources,
        entry: u32,
        words: &mut [u32],
    ) -> Option<u32> {
        let rule =
            rule_at(&self.rules, &self.tables, types, entry).filter(|it| it.is_complete())?;
        fill(rule, &self.tables[types[1]], parents, words);
        Some(self.tables[types[0]].intern(words))
    }

    /// What a rule between these types must know, unless their tables are too large to have one.
    fn ends(&self, types: Types) -> Option<Ends> {
        let [table, source] = types.map(|ty| &self.tables[ty]);
        let ends = Ends {
            parent: source.packing(),
            codes: source.code_count(),
            table: table.packing(),
            cells: table.size(),
            are_one_type: types[0] == types[1],
            stamp: stamp(&self.tables, types),
        };
        let is_small = ends.table.words().max(ends.parent.words()) <= MOST_RULE_WORDS;
        (is_small && Rules::can_read(ends.codes) && table.code_count() > 0).then_some(ends)
    }
}

#[inline(always)]
fn fill(rule: Rule, tables: &Tables, (first, second): Sources, words: &mut [u32]) {
    match second {
        None => rule.make(tables.words(&first), words),
        Some(second) => rule.combine(tables.words(&first), tables.words(&second), words),
    }
}

/// The rule that a memo's `entry` stands for, unless there is none or it is out of date.
#[inline(always)]
fn rule_at<'r>(
    rules: &'r Rules,
    tables: &IdVec<TypeId, Tables>,
    types: Types,
    entry: u32,
) -> Option<Rule<'r>> {
    // Without the bit, this is past the end of any vector.
    rules.get(entry ^ FOUND, stamp(tables, types))
}

#[inline(always)]
fn stamp(tables: &IdVec<TypeId, Tables>, [ty, parent_ty]: Types) -> u32 {
    tables[ty].code_count() + tables[parent_ty].code_count()
}
