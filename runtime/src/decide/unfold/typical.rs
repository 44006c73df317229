//! Finds at once what a new table has in most of its cells, so that they need not be unfolded one
//! by one.
//!
//! Most new tables are like `|x| if x == y then c else Of x`: they only compare their argument with
//! a few known values, and read the old cell for the same argument. So their procedure is run on
//! a *typical* argument, which differs from every value that it is compared with, once for each code
//! that the old cell can hold.

use super::activations::Unfolder;
use super::stops::Stop;
use crate::decide::graph::{ConfigKind, Location, StateSize, StateTable, Symbolic, Thunk};
use crate::decide::thresholds::MOST_LOOKAHEAD;
use consfree_ir::{Comparison, TypeId};
use consfree_plan::{Condition, Op, Operand, Source, Unfolding};

/// What a table has for a typical argument.
#[derive(Default)]
pub(super) struct Typical {
    /// The table whose cell for the same argument is read, if any is.
    pub source: Option<StateTable>,
    /// The new code for each old one.
    pub codes: Vec<u32>,
    /// The words that the procedure compares its argument with, each after its position in the
    /// argument, and sorted. An argument that has one is not typical.
    singled_out: Vec<(u32, u32)>,
}

impl Typical {
    /// The typical cell of a table that is copied unchanged.
    pub fn copy(slot: StateTable, codes: u32) -> Self {
        Self { source: Some(slot), codes: (0..codes).collect(), singled_out: Vec::new() }
    }

    /// Whether `argument` is typical.
    pub fn includes(&self, argument: &[u32]) -> bool {
        (0..)
            .zip(argument)
            .all(|(column, &word)| self.singled_out.binary_search(&(column, word)).is_err())
    }
}

impl Unfolder<'_, '_> {
    /// The typical cell of the table that `thunk` makes, unless its procedure does more with its
    /// argument than to compare it.
    pub fn typical(&mut self, ty: TypeId, thunk: Thunk) -> Option<Typical> {
        let ((proc, arguments), mut typical) =
            (self.cell_of(thunk, Symbolic::Typical(None)), Typical::default());
        let location =
            Location { is_in_cell: true, ..Location::start(proc, StateSize { bits: 0, words: 1 }) };
        for code in 0..self.machine.tables()[ty].code_count() {
            self.start(location, &arguments);
            let content = self.typical_content(
                ty,
                self.machine.tables()[ty].content_of_code(code),
                &mut typical,
            )?;
            typical.codes.push(self.machine.tables()[ty].known_code(content)?);
            typical.singled_out.sort_unstable();
            typical.singled_out.dedup();
        }
        Some(typical).filter(|typical| !typical.codes.is_empty())
    }

    /// The new content of the cell, where the old one is `old`. A content is the result plus 1, or 0
    /// for none.
    fn typical_content(&mut self, ty: TypeId, old: u32, typical: &mut Typical) -> Option<u32> {
        let start = self.ops;
        while self.ops - start < MOST_LOOKAHEAD as u64 && self.has_room_after(1) {
            match self.run().0 {
                Stop::End(ConfigKind::Return(result)) => return result.checked_add(1),
                Stop::End(_) => return Some(0),
                Stop::Leave => {}
                _ => return None,
            }
            match *self.top().next_op() {
                Op::Cell { ty: read, table, ref argument, .. }
                    if read == ty && self.is_own(argument) =>
                {
                    match self.get(table) {
                        Symbolic::Table(slot) if *typical.source.get_or_insert(slot) == slot => {
                            match old.checked_sub(1) {
                                Some(result) => self.finish_op(Symbolic::Known(result)),
                                None => return Some(0),
                            }
                        }
                        Symbolic::Delayed(thunk) => {
                            let (cell, arguments) = self.cell_of(thunk, Symbolic::Typical(None));
                            self.enter(cell, &arguments).continue_value()?;
                        }
                        _ => return None,
                    }
                }
                ref op => self.perform_on_typical(op, typical)?,
            }
        }
        None
    }

    /// Runs an op that reads the typical argument, if its outcome is the same for every such
    /// argument.
    fn perform_on_typical(&mut self, op: &Op, typical: &mut Typical) -> Option<()> {
        let (plan, own) = (self.machine.plan(), self.top().id);
        // Whether the unfolder performs the ops of a call itself.
        let is_run = |id| plan.procs[id].unfolding == Unfolding::Run && plan.procs[id].can_unfold();
        match *op {
            Op::Set(_, Source::Argument(_, _, column)) => {
                self.finish_op(Symbolic::Typical(Some(column as u32)))
            }
            // A seek only skips items that cannot match, so it may skip none.
            Op::Set(_, Source::Seek(_, list, _)) => {
                let list = self.get(list);
                self.finish_op(list);
            }
            Op::Set(_, Source::Holds(ref condition)) => {
                let holds = self.holds_of_typical(condition, typical)?;
                self.finish_op(Symbolic::Known(holds.into()));
            }
            Op::Branch(ref condition, label) => {
                let (holds, top) = (self.holds_of_typical(condition, typical)?, self.top());
                top.op = if holds { top.proc.labels[label] } else { top.op + 1 };
            }
            Op::Call { proc, ref arguments, .. } if is_run(proc) => {
                let arguments = self.values(arguments);
                self.enter(proc, &arguments).continue_value()?;
            }
            Op::Repeat(ref arguments) if is_run(own) => {
                // The last operand only counts iterations.
                let arguments = self.values(&arguments[..arguments.len() - 1]);
                self.replace(own, &arguments);
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether these are the words of the typical argument.
    fn is_own(&mut self, argument: &[Operand]) -> bool {
        (0..).zip(argument).all(|(column, &word)| self.get(word) == Symbolic::Typical(Some(column)))
    }

    fn holds_of_typical(
        &mut self,
        Condition { comparison, left, right }: &Condition,
        typical: &mut Typical,
    ) -> Option<bool> {
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            return None;
        }
        let differs = left.iter().zip(right).find_map(|(&left, &right)| {
            match [self.get(left), self.get(right)] {
                [Symbolic::Typical(Some(column)), Symbolic::Known(word)]
                | [Symbolic::Known(word), Symbolic::Typical(Some(column))] => Some((column, word)),
                _ => None,
            }
        })?;
        typical.singled_out.push(differs);
        Some(*comparison == Comparison::NotEqual)
    }
}
