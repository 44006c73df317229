//! Finds [rules](Rules), by running code on the answers that its parent could give.

use super::by_rule::Parent;
use super::state::Machine;
use crate::decide::cursor::Cursor;
use crate::decide::tables::{Draft, Ends, Entry, Packing, Probed, Rules};
use consfree_ir::TypeId;
use consfree_plan::thresholds::{
    CALLS_BEFORE_RULE, MOST_RULE_WORDS, PROBED_CELLS_PER_RUN, PROBED_CELLS_PER_SIFT,
    SMALL_RULE_MEMO,
};
use consfree_plan::{MemoId, ProcId, ahead};

/// Runs a reader, the cell at a position or the guard of an item, on this table in place of the
/// parent if there is one. The next id then stands for any second parent.
pub(super) type Cell<'c, 'a> = &'c mut dyn FnMut(&mut Machine<'a>, Option<u32>, u32) -> Option<u32>;

/// What a rule stands in for.
#[derive(Clone, Copy)]
enum Subject<'s> {
    /// The making of a table of this type.
    Table(TypeId),
    Reader,
    /// A guard, on each of these items.
    Sieve(&'s [u32]),
}

impl<'a> Machine<'a> {
    /// Counts a call of `proc` that had no rule, and looks for one whenever the count has doubled.
    #[inline(never)]
    pub fn count_towards_rule(&mut self, proc: u32, parent: &Parent<'_>, cell: Cell<'_, 'a>) {
        let own = &self.plan.procs[ProcId(proc)];
        let subject = own.cell_proc().map_or(Subject::Reader, |_| Subject::Table(own.result));
        if let Some(calls) = self.calls_if_due(subject, parent) {
            self.look_for_rule(proc, subject, parent, calls, cell);
        }
    }

    /// The same for the sieve of `guard`, on the first `items`. Gives the bits to go on with.
    #[inline(never)]
    pub fn count_towards_sieve(
        &mut self,
        guard: u32,
        parent: &Parent<'_>,
        mut items: Cursor<'a>,
        run: Cell<'_, 'a>,
    ) -> u32 {
        if let Some(calls) = self.calls_if_due(Subject::Sieve(&[]), parent) {
            let items = std::iter::from_fn(|| self.advance(&mut items)).take(ahead::MOST_ITEMS);
            let items = Vec::from_iter(items);
            self.look_for_rule(guard, Subject::Sieve(&items), parent, calls, run);
        }
        ahead::ANY
    }

    /// Forgets the rules that read or make tables of `ty`, which has gained a code or a hole.
    pub(super) fn forget_rules(&mut self, ty: TypeId) {
        for proc in self.plan.procs.iter().take_while(|_| self.budget.goes_on_after(1)) {
            let parents = proc.parent.iter().chain(proc.sieves.iter().map(|sieve| &sieve.parent));
            for parent in parents.filter(|parent| parent.ty == ty || proc.result == ty) {
                self.memos.real_mut(parent.rules).clear();
            }
        }
    }

    /// Counts a call, and tells how many there have been if it is time to look for their rule.
    fn calls_if_due(&mut self, subject: Subject<'_>, parent: &Parent<'_>) -> Option<u32> {
        self.ends(subject, parent)?;
        let count = self.memos.real_mut(MemoId(parent.rules)).entry(parent.key);
        *count = Entry(*count).counted()?;
        (*count >= CALLS_BEFORE_RULE && count.is_power_of_two()).then_some(*count)
    }

    /// The search may cost a fixed multiple of what the `calls` so far did.
    fn look_for_rule(
        &mut self,
        proc: u32,
        subject: Subject<'_>,
        parent: &Parent<'_>,
        calls: u32,
        cell: Cell<'_, 'a>,
    ) -> Option<()> {
        let (ends, parent_ty) = (self.ends(subject, parent)?, TypeId(parent.ty));
        let (calls, cells) = (u64::from(calls), u64::from(ends.cells));
        let allowance = match subject {
            Subject::Table(_) => calls * cells * PROBED_CELLS_PER_RUN,
            Subject::Reader => calls * PROBED_CELLS_PER_RUN,
            Subject::Sieve(_) => calls * PROBED_CELLS_PER_SIFT,
        };
        // A search that could not even read one cell for each item is not begun.
        (allowance >= cells * (1 + 2 * u64::from(ends.codes))).then_some(())?;
        let mut left = Some(allowance);
        let (budget, mut entries) = (self.budget, None);
        let probed = self.plan.procs[ProcId(proc)].cell_proc().unwrap_or(ProcId(proc));
        let is_forgetful = self.plan.procs[probed].is_forgetful;
        let made = if let Subject::Table(ty) = subject { Some(ty) } else { None };
        let variety = made.map(|ty| self.tables[ty].variety());
        let mut probe = |position: u32, given: &[(u32, u32)]| {
            let steps = 1 + given.len() as u32;
            left = left.and_then(|left| left.checked_sub(steps.into()));
            if left.is_none() || !self.step(proc, steps) {
                return (Probed::Unknown, false);
            }
            let spoilt = entries.replace(self.gauge.calls()) != Some(self.gauge.calls());
            let probe = self.tables[parent_ty].start_probe(given, spoilt);
            let item = if let Subject::Sieve(items) = subject {
                items[position as usize]
            } else {
                position
            };
            let result = cell(self, Some(probe), item);
            let reads = self.tables[parent_ty].end_probe(given);
            // To read a cell without a result ends the code, so only the last can be one.
            let occurs =
                given.last().is_none_or(|&(at, code)| !self.tables[parent_ty].rules_out(at, code));
            let outcome = match reads.missed {
                Some(position) => Probed::Reads(position),
                None => self.outcome(subject, position, result, occurs),
            };
            // A cell that is read twice is remembered, if only by the table.
            (outcome, is_forgetful && reads.given == given.len())
        };
        let rule = match subject {
            Subject::Table(_) if parent.other.is_some() => {
                Draft::for_pair(budget, ends, &mut probe)
            }
            Subject::Table(_) => Draft::for_table(budget, ends, &mut probe),
            Subject::Reader => Draft::for_reader(budget, ends, &mut |given| probe(0, given)),
            Subject::Sieve(_) => Draft::for_sieve(budget, ends, &mut probe),
        };
        if let Some(ty) = made.filter(|&ty| Some(self.tables[ty].variety()) > variety) {
            self.forget_rules(ty);
            return None;
        }
        left?;
        let rules = self.memos.real_mut(MemoId(parent.rules));
        *rules.entry(parent.key) = self.rules.add(&rule).0;
        (rules.size() <= SMALL_RULE_MEMO).then(|| rules.settle(SMALL_RULE_MEMO))
    }

    /// What `result` means to the rule for `subject`, where some table may have what was read if that `occurs`.
    fn outcome(
        &mut self,
        subject: Subject<'_>,
        position: u32,
        result: Option<u32>,
        occurs: bool,
    ) -> Probed {
        let content = result.map_or(Some(0), |result| result.checked_add(1));
        let bits = match subject {
            // Its rule copies a cell only if it does so whatever the code.
            Subject::Table(ty) => content.and_then(|content| {
                if occurs {
                    self.tables[ty].note_content(position, content);
                }
                self.tables[ty].known_code(content)
            }),
            _ if !occurs => return Probed::Never,
            Subject::Reader => content,
            Subject::Sieve(_) => result,
        };
        bits.map_or(Probed::Unknown, Probed::Gives)
    }

    /// What a rule must know, unless its tables can have none.
    fn ends(&self, subject: Subject<'_>, parent: &Parent<'_>) -> Option<Ends> {
        let source = &self.tables[TypeId(parent.ty)];
        let (table, cells) = match subject {
            Subject::Table(ty) if self.tables[ty].code_count() == 0 => return None,
            Subject::Table(ty) => (self.tables[ty].packing(), self.tables[ty].size()),
            Subject::Reader => (Packing::BITS, 0),
            Subject::Sieve(items) => (Packing::BITS, items.len() as u32),
        };
        let are_one_type = matches!(subject, Subject::Table(ty) if ty.0 == parent.ty);
        let (codes, packing) = (source.code_count(), source.packing());
        let is_small = table.words().max(packing.words()) <= MOST_RULE_WORDS;
        // Two sets are combined bit by bit, so each cell must have a result.
        let suits = Rules::can_read(codes) && (parent.other.is_none() || packing.mask() == 1);
        (is_small && suits).then_some(Ends { parent: packing, codes, table, cells, are_one_type })
    }
}
