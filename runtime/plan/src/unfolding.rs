//! Says which procedures a run may *unfold* into a graph, and where that graph is entered.
//!
//! To unfold code is to run it on known data and unknown tables, down each way that their cells could
//! lead. What is left does no work on data at all.

use crate::styles::Facts;
use crate::{MemoId, Op, Operand, Optimisation, Over, Plan, Proc, ProcId, Reg, Role};
use crate::{Source, Style, flow};
use consfree_ir::{IdVec, Types};

/// What becomes of a call that is no tail call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolding {
    /// It is run there and then, since no table or choice has a part in it.
    Run,
    /// The procedure is unfolded as a part of its caller.
    Inline,
    /// It goes through tables without bound. So it stays a call, with a state of its own, if it changes the
    /// tables or may close a cycle.
    Call,
    /// It needs a goal of its own. Only a tail call of it is unfolded.
    Ask,
    /// Not even that.
    Never,
}

/// Where calls with equal data are counted, and then find their graph.
#[derive(Clone, Debug)]
pub struct Gate {
    /// The memo.
    pub memo: MemoId,
    /// The parameters that tell calls apart, but for the tables.
    pub key: Vec<Reg>,
}

/// What one op does with registers, with a bit for each.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// Those that it reads.
    pub read: u128,
    /// Those that it or a later op may read before they are written.
    pub live: u128,
}

pub(crate) fn mark(plan: &mut Plan, types: &Types, facts: &IdVec<ProcId, Facts>) {
    let may_search = plan.tuning.has(Optimisation::Searches) && !plan.mode.is_traced();
    let may_read = plan.tuning.has(Optimisation::Rules);
    for id in plan.procs.ids() {
        let mut tables = std::mem::take(&mut plan.procs[id].tables);
        tables.retain(|&(_, ty)| plan.has_single_cells(ty));
        let (proc, facts) = (&plan.procs[id], facts[id]);
        let gives_data = types.order(proc.result) == 0;
        let unfolding = unfolding_of(plan, proc, facts, gives_data);
        let is_search = may_search
            && gives_data
            && facts.entry
            && does_much(proc, facts)
            && proc.style != Style::Direct;
        let is_rule = may_read
            && proc.style == Style::Direct
            && match proc.cell_proc() {
                Some(_) => types.order(plan.split(types, proc.result).1) == 0,
                None => gives_data && facts.laps.is_some() && !facts.makes_tables,
            };
        let has_gate =
            (is_search || is_rule) && !tables.is_empty() && unfolding != Unfolding::Never;
        let is_data = |reg: &Reg| tables.iter().all(|(table, _)| table != reg);
        let key = Vec::from_iter(proc.key.iter().copied().filter(is_data));
        let gate = has_gate.then(|| Gate { memo: plan.add_memo(key.len()), key });
        let proc = &mut plan.procs[id];
        if has_gate && is_search {
            // A memo has been asked by then, which ends any cycle that goes in and out of the graph.
            proc.ops.insert(usize::from(!proc.style.is_goal()), Op::Search);
        }
        (proc.tables, proc.unfolding, proc.gate) = (tables, unfolding, gate);
    }
}

/// Whether a call may do enough to pay for the way into the graph.
fn does_much(proc: &Proc, facts: Facts) -> bool {
    let draws = |op: &Op| matches!(op, Op::Each { over: Over::Rows { .. }, .. });
    facts.makes_tables || facts.nests || facts.laps.is_some() || proc.ops.iter().any(draws)
}

fn unfolding_of(plan: &Plan, proc: &Proc, facts: Facts, gives_data: bool) -> Unfolding {
    let recurs = proc.style == Style::Stacked || facts.laps.is_some();
    match proc.style {
        _ if facts.lasting => Unfolding::Run,
        _ if plan.mode.is_traced() => Unfolding::Never,
        _ if proc.registers > u128::BITS as usize || proc.ops.iter().any(needs_scheduler) => {
            Unfolding::Never
        }
        Style::Direct if proc.cell_proc().is_some() && plan.has_single_cells(proc.result) => {
            Unfolding::Inline
        }
        _ if proc.cell_proc().is_some() => Unfolding::Never,
        Style::Goal(Role::Test) => Unfolding::Never,
        Style::Goal(_) if !proc.joins_caller => Unfolding::Never,
        Style::Goal(Role::Paying) => Unfolding::Ask,
        Style::Goal(_) if facts.nests => Unfolding::Ask,
        Style::Direct | Style::Stacked if recurs && facts.makes_tables && gives_data => {
            Unfolding::Call
        }
        Style::Goal(_) | Style::Direct | Style::Stacked => Unfolding::Inline,
    }
}

/// Whether `op` depends on the goal that it works for, or on the one that it last heard from.
fn needs_scheduler(op: &Op) -> bool {
    matches!(
        op,
        Op::File { .. }
            | Op::Extreme { .. }
            | Op::Each { over: Over::Filed { .. }, .. }
            | Op::Set(_, Source::Giver)
    )
}

impl Proc {
    /// Whether its gate leads to a search, and not to a rule.
    pub fn is_search(&self) -> bool {
        self.gate.is_some() && self.style != Style::Direct
    }

    /// Whether its ops can be unfolded, even if it is mostly just run.
    pub fn can_unfold(&self) -> bool {
        self.unfolding != Unfolding::Never && self.registers <= u128::BITS as usize
    }

    /// The uses of each op, if so.
    pub fn uses(&self) -> Vec<Uses> {
        let bit = |word| if let Operand::Reg(Reg(reg)) = word { 1 << reg } else { 0 };
        let mut uses = vec![Uses::default(); self.ops.len()];
        for (at, op) in self.ops.iter().enumerate().rev() {
            let next = op.falls_through().then_some(at + 1);
            let onward = op.targets().into_iter().map(|label| self.labels[label]).chain(next);
            let later = onward.fold(0, |live, at| live | uses[at].live);
            let read = flow::read(op, self).into_iter().fold(0, |read, word| read | bit(word));
            let written = op.written().map(Operand::Reg).map_or(0, bit);
            uses[at] = Uses { read, live: read | later & !written };
        }
        uses
    }
}
