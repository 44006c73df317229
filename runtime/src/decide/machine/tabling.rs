//! Reading tables, and making them: cell by cell, by a rule, or from goals.

use super::by_rule::Parent;
use super::probing::Cell;
use super::state::{Machine, STOP};
use crate::decide::cursor::Cursor;
use crate::decide::pool::Ids;
use crate::decide::scheduler::{Errand, Then};
use crate::decide::tables::Lookup;
use consfree_ir::TypeId;
use consfree_plan::ProcId;

impl<'a> Machine<'a> {
    /// The result in a cell that has one at most. A path ends where a cell is missing, as it does
    /// where there is no result; the table has noted that the path is not done with.
    #[inline(always)]
    pub fn cell(&mut self, ty: u32, table: u32, argument: &[u32]) -> Option<u32> {
        let tables = &mut self.tables[TypeId(ty)];
        match tables.look_up(table, argument) {
            Lookup::Cell(code) => tables.content_of_code(code).checked_sub(1),
            Lookup::Outside | Lookup::NotGiven => None,
        }
    }

    /// The same in a set, where `false` and `true` are their own codes.
    #[inline(always)]
    pub fn member(&mut self, ty: u32, table: u32, argument: &[u32]) -> Option<u32> {
        match self.tables[TypeId(ty)].look_up(table, argument) {
            Lookup::Cell(code) => (code <= 1).then_some(code),
            Lookup::Outside | Lookup::NotGiven => None,
        }
    }

    /// The same for a cell that can have many.
    #[inline]
    pub fn results_in_cell(&mut self, ty: u32, table: u32, argument: &[u32]) -> Cursor<'a> {
        let (ty, tables) = (TypeId(ty), &mut self.tables[TypeId(ty)]);
        match tables.look_up(table, argument) {
            Lookup::Cell(code) => Cursor::over_set(ty, tables.content_of_code(code)),
            Lookup::Outside | Lookup::NotGiven => Cursor::EMPTY,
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

    /// Makes the table that the direct procedure `proc` stands for, by running each `cell`.
    pub fn tabulate(
        &mut self,
        proc: u32,
        parent: Option<&Parent<'_>>,
        cell: Cell<'_, 'a>,
    ) -> Option<u32> {
        let (ty, height) = (self.plan.procs[ProcId(proc)].result, self.stack.height());
        let (size, mut unruly) = (self.tables[ty].size(), None);
        if let Some(parent) = parent {
            self.count_towards_rule(proc, parent, cell);
            unruly = self.push_cells_by_rule(ty, parent);
        }
        for at in 0..unruly.unwrap_or(size as usize) {
            let position =
                unruly.map_or(at as u32, |_| self.stack.above(height)[size as usize + at]);
            let mut result = cell(self, None, position);
            let content = self.tables[ty].content_of(result.as_mut_slice());
            match unruly {
                Some(_) => self.stack.above(height)[position as usize] = content,
                None => self.stack.push(&[content]),
            }
            if !self.step(proc, 1) {
                self.stack.cut_to(height);
                return None;
            }
        }
        self.seal(ty, height, Ids::Sampled)
    }

    /// Pops the contents of a table's cells, which start at `height`, and gives that table.
    fn seal(&mut self, ty: TypeId, height: usize, ids: Ids) -> Option<u32> {
        let (tables, cells) = (&mut self.tables[ty], self.stack.above(height));
        let (variety, size) = (tables.variety(), tables.size() as usize);
        let table = tables.seal(&mut cells[..size], ids);
        if tables.variety() > variety {
            self.forget_rules(ty);
        }
        self.stack.cut_to(height);
        table
    }

    /// Makes the running goal that of a table, each cell of which is a goal too.
    pub fn tabulate_by_goals(&mut self, held: &[u32]) {
        self.scheduler.mark_stale();
        self.stack.push(held);
        self.scheduler.leave_errand(Errand::Cell(0), &self.stack);
    }

    /// Asks for a cell of the running goal's table, and leaves an errand for the next.
    pub(super) fn ask_for_cell(&mut self, position: u32) -> u32 {
        let table = self.scheduler.owner();
        let proc = &self.plan.procs[self.scheduler.proc(table)];
        let (Some(cell), true) = (proc.cell_proc(), position < self.tables[proc.result].size())
        else {
            return STOP;
        };
        let held = proc.parameters.len();
        self.handed.arguments[..held].copy_from_slice(self.stack.above(self.stack.height() - held));
        self.handed.arguments[held] = position;
        self.scheduler.leave_errand(Errand::Cell(position + 1), &self.stack);
        let (goal, point) = self.ask(cell, Then::Watch);
        self.trace.set_cell(table, position, goal);
        point
    }

    /// Makes the cells found so far the result of the running goal.
    pub(super) fn hand_over_table(&mut self) {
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
        if let Some(table) = self.seal(ty, height, Ids::Exact) {
            self.scheduler.replace_result(table, &self.stack);
        }
    }
}
