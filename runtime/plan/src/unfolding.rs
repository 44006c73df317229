//! Marks which procedures the engine may *unfold*, and where it switches to the unfolded code.
//!
//! Unfolding is partial evaluation: the data arguments are known, and the function tables are not.
//! For `x = 3`, the test `Seen x` unfolds to a test of one bit of `Seen`. What remains is a *graph*
//! of operations on bits. The engine enters it at a [`Gate`], in two ways:
//!
//! - A *rule* makes one table, or answers one loop over cells, and returns.
//! - A *search* runs a whole recursion there.

use crate::styles::Facts;
use crate::{MemoId, Op, Operand, Optimisation, Over, Plan, Proc, ProcId, Reg, Role};
use crate::{Style, flow};
use consfree_ir::{IdVec, Types};

/// What the unfolder does with a call of a procedure that is not in tail position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolding {
    /// The call is evaluated at once, since it involves no table and no choice.
    Run,
    /// The procedure is unfolded as a part of its caller.
    Inline,
    /// The procedure recurses through tables. The call stays a call in the graph if it changes the
    /// tables or may close a cycle, and is inlined otherwise.
    Call,
    /// The call needs a goal of its own, so only a tail call of the procedure is unfolded.
    Ask,
    /// No call of the procedure is unfolded.
    Never,
}

/// The entrance from a procedure to the graph. It counts the calls that have equal data, as a JIT
/// compiler counts hot calls, and *opens* for that data after a few.
#[derive(Clone, Debug)]
pub struct Gate {
    /// Holds the count for each key, and then its place in the graph.
    pub memo: MemoId,
    /// The parameters of the memo key, without the tables.
    pub key: Vec<Reg>,
}

/// The registers that matter at one op, with a bit for each.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// The registers that the op reads.
    pub read: u128,
    /// The registers that are live before the op.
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
                None => gives_data && facts.iterations.is_some() && !facts.makes_tables,
            };
        let has_gate =
            (is_search || is_rule) && !tables.is_empty() && unfolding != Unfolding::Never;
        let is_data = |reg: &Reg| tables.iter().all(|(table, _)| table != reg);
        let key = Vec::from_iter(proc.key.iter().copied().filter(is_data));
        let gate = has_gate.then(|| Gate { memo: plan.add_memo(key.len()), key });
        let proc = &mut plan.procs[id];
        if has_gate && is_search {
            // The op follows the memo probe, which ends any cycle that enters and leaves the graph.
            proc.ops.insert(usize::from(!proc.style.is_goal()), Op::Search);
        }
        (proc.tables, proc.unfolding, proc.gate) = (tables, unfolding, gate);
    }
}

/// Whether a call may do enough work to be worth the cost of entering the graph.
fn does_much(proc: &Proc, facts: Facts) -> bool {
    let draws = |op: &Op| matches!(op, Op::Each { over: Over::Rows { .. }, .. });
    facts.makes_tables || facts.nests || facts.iterations.is_some() || proc.ops.iter().any(draws)
}

fn unfolding_of(plan: &Plan, proc: &Proc, facts: Facts, gives_data: bool) -> Unfolding {
    let needs_scheduler = |op: &Op| op.effects().needs_scheduler;
    let recurs = proc.style == Style::Stacked || facts.iterations.is_some();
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

impl Proc {
    /// Whether the procedure's gate leads to a search, and not to a rule.
    pub fn is_search(&self) -> bool {
        self.gate.is_some() && self.style != Style::Direct
    }

    /// Whether the unfolder can follow the procedure's ops, even if it mostly just evaluates a
    /// call.
    pub fn can_unfold(&self) -> bool {
        self.unfolding != Unfolding::Never && self.registers <= u128::BITS as usize
    }

    /// The uses of each op of a procedure that [can be unfolded](Self::can_unfold).
    pub fn uses(&self) -> Vec<Uses> {
        let bit = |word| if let Operand::Reg(Reg(reg)) = word { 1 << reg } else { 0 };
        let mut uses = vec![Uses::default(); self.ops.len()];
        for (at, op) in self.ops.iter().enumerate().rev() {
            let next = op.falls_through().then_some(at + 1);
            let onward = op.targets().into_iter().map(|label| self.labels[label]).chain(next);
            let later = onward.fold(0, |live, at| live | uses[at].live);
            let read = flow::read(op, self).into_iter().fold(0, |read, word| read | bit(word));
            let written = op.written().map(Operand::Reg).fold(0, |all, reg| all | bit(reg));
            uses[at] = Uses { read, live: read | later & !written };
        }
        uses
    }
}
