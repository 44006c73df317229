//! What the compiler's rewriting stage has made of a program's functions.

use crate::graph::{Graph, reachable};
use crate::{ExprKind, Function, FunctionId, Id, IdVec, Program};
use std::borrow::Cow;

/// Functions that do the work of the written ones more quickly. Each is paired with the written
/// function that it comes from. They may have types that no written function has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewriting {
    /// Each takes the place of its written function, and has the same results.
    pub replaced: Vec<(FunctionId, Function)>,
    /// Their ids follow those of the written functions.
    pub added: Vec<(FunctionId, Function)>,
}

impl Program {
    /// The program as it runs.
    pub fn rewritten(&self) -> Cow<'_, Self> {
        if self.rewriting.replaced.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut program = self.clone();
        let Rewriting { replaced, added } = std::mem::take(&mut program.rewriting);
        replaced.into_iter().for_each(|(id, function)| program.functions[id] = function);
        added.into_iter().for_each(|(_, function)| _ = program.functions.push(function));
        Cow::Owned(program)
    }

    /// The [rewritten](Self::rewritten) program, and after its functions those that it has replaced.
    /// So it has all the code that any plan may run.
    pub fn with_all_code(&self) -> Cow<'_, Self> {
        let mut program = self.rewritten();
        for &(id, _) in &self.rewriting.replaced {
            program.to_mut().functions.push(self.functions[id].clone());
        }
        program
    }

    /// Marks the functions that an entry can reach. A rewritten program may no longer need all.
    pub fn reached(&self) -> IdVec<FunctionId, bool> {
        let mut callees: Graph<FunctionId> = vec![Vec::new(); self.functions.len()].into();
        for (function, expr) in self.expressions() {
            if let ExprKind::Call(callee, _) = expr.kind {
                callees[function].push(callee);
            }
        }
        reachable(&callees, self.entries.iter().copied())
    }

    /// The written function that a function of the [rewritten](Self::rewritten) program comes from.
    pub fn source_of(&self, function: FunctionId) -> FunctionId {
        let position = function.index().checked_sub(self.functions.len());
        position.map_or(function, |position| self.rewriting.added[position].0)
    }
}
