//! Reads and makes function tables.
//!
//! To make the table of `insert 3 Seen` is to run `insert 3 Seen x` for each `x` in the domain. If
//! that code is deterministic, the cells run in a loop. Otherwise each cell is a goal, and the
//! table is *published* again whenever a cell has gained a result.

use super::state::{Machine, STOP};
use crate::decide::cursor::Cursor;
use crate::decide::scheduler::{Continuation, Request};
use consfree_ir::TypeId;
use consfree_plan::ProcId;

impl<'a> Machine<'a> {
    /// The result in a cell that has at most one. A missing cell ends the path, as one without a
    /// result does, and is recorded as a miss.
    #[inline(always)]
    pub fn cell(&mut self, ty: u32, table: u32, argument: &[u32]) -> Option<u32> {
        let tables = &mut self.tables[TypeId(ty)];
        tables.look_up(table, argument).and_then(|code| tables.content_of_code(code).checked_sub(1))
    }

    /// As [`cell`](Self::cell), for a set, where `false` and `true` are their own codes.
    #[inline(always)]
    pub fn member(&mut self, ty: u32, table: u32, argument: &[u32]) -> Option<u32> {
        self.tables[TypeId(ty)].look_up(table, argument).filter(|&code| code <= 1)
    }

    /// The results in a cell that can have many.
    #[inline]
    pub fn results_in_cell(&mut self, ty: u32, table: u32, argument: &[u32]) -> Cursor<'a> {
        let (ty, tables) = (TypeId(ty), &mut self.tables[TypeId(ty)]);
        match tables.look_up(table, argument) {
            Some(code) => Cursor::over_set(ty, tables.content_of_code(code)),
            None => Cursor::EMPTY,
        }
    }

    /// A word of the argument at `position` in the domain of `ty`.
    #[inline(always)]
    pub fn argument(&self, ty: u32, position: u32, column: usize) -> u32 {
        self.tables[TypeId(ty)].argument(position, column)
    }

    /// The position of an argument that a cell has been found for.
    pub(in crate::decide) fn position(&self, ty: TypeId, argument: &[u32]) -> u32 {
        self.tables[ty].position(argument).unwrap_or_default()
    }

    /// Makes the table that the direct procedure `proc` stands for, by running the `cell` at each position.
    pub fn tabulate(
        &mut self,
        proc: u32,
        cell: &mut dyn FnMut(&mut Self, u32) -> Option<u32>,
    ) -> Option<u32> {
        let (ty, height) = (self.plan.procs[ProcId(proc)].result, self.stack.height());
        for position in 0..self.tables[ty].size() {
            let mut result = cell(self, position);
            let content = self.tables[ty].content_of(result.as_mut_slice());
            self.stack.push(&[content]);
            if !self.step(proc, 1) {
                self.stack.cut_to(height);
                return None;
            }
        }
        self.seal(ty, height)
    }

    /// Pops the contents of a table's cells, which start at `height`, and gives that table.
    pub(super) fn seal(&mut self, ty: TypeId, height: usize) -> Option<u32> {
        let tables = &mut self.tables[ty];
        let (codes, table) = (tables.code_count(), tables.make(self.stack.above(height)));
        if tables.has_overflowed() {
            self.end_overflowed_round();
        } else if let Some(graph) =
            self.graph.as_mut().filter(|_| tables.is_single() && tables.code_count() > codes)
        {
            graph.forget_nodes();
        }
        self.stack.cut_to(height);
        table
    }

    /// Has the running goal make a table, each cell of which is a goal too.
    pub fn tabulate_by_goals(&mut self, held: &[u32]) {
        self.scheduler.mark_stale();
        self.stack.push(held);
        self.scheduler.leave_request(Request::Cell(0), &self.stack);
    }

    /// Calls the goal of one cell of the running goal's table, and leaves a request for the next.
    pub(super) fn ask_for_cell(&mut self, position: u32) -> u32 {
        let table = self.scheduler.owner();
        let proc = &self.plan.procs[self.scheduler.proc(table)];
        let (Some(cell), true) = (proc.cell_proc(), position < self.tables[proc.result].size())
        else {
            return STOP;
        };
        let held = proc.parameters.len();
        self.transfer.arguments[..held]
            .copy_from_slice(self.stack.above(self.stack.height() - held));
        self.transfer.arguments[held] = position;
        self.scheduler.leave_request(Request::Cell(position + 1), &self.stack);
        let (goal, point) = self.ask(cell, Continuation::Watch);
        self.trace.set_cell(table, position, goal);
        point
    }

    /// Makes the cells found so far the result of the running goal.
    pub(super) fn publish_table(&mut self) {
        let (goal, height) = (self.scheduler.owner(), self.stack.height());
        let proc = self.scheduler.proc(goal);
        let ty = self.plan.procs[proc].result;
        for position in 0..self.tables[ty].size() {
            let start = self.stack.height();
            self.stack.push(self.scheduler.results(self.trace.cell(goal, position)));
            let count = self.stack.height() - start;
            let content = self.tables[ty].content_of(self.stack.above(start));
            self.stack.cut_to(start);
            self.stack.push(&[content]);
            if !self.step(proc.0, count.max(1) as u32) {
                return;
            }
        }
        if let Some(table) = self.seal(ty, height) {
            self.scheduler.replace_result(table, &self.stack);
        }
    }
}
