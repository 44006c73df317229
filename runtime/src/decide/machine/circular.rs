//! Names the calls of a computed number that depends on itself.
//!
//! `depth v = max!(choose 0 (1 + depth (next v)))` has no value on a cycle of the graph. There the
//! goals of the aggregate wait for each other, and their component gets stuck.

use super::state::Machine;
use crate::Error;
use crate::data::show::Shown;
use crate::data::store::Exporter;
use crate::data::terms::TermBuilder;
use consfree_ir::{Aggregate, Clause, ExprKind, FunctionId, Pattern, VariableId};
use consfree_plan::ProcId;

/// The most characters of one argument that are shown.
const VALUE_WIDTH: usize = 60;

impl Machine<'_> {
    /// The error for the stuck component, if an aggregate in it is open.
    pub(super) fn circular_aggregate(&self) -> Option<Error> {
        let (positions, is_cycle) = self.scheduler.stuck_aggregates()?;
        let call = |position| {
            let (goal, arguments) = self.scheduler.open_test(position)?;
            Some((self.scheduler.proc(goal), arguments))
        };
        let calls = Vec::from_iter(positions.into_iter().filter_map(call));
        Some(self.circular(&calls, is_cycle))
    }

    /// The error for `calls`, which are a cycle, or else one call that needs an undecided test.
    pub(super) fn circular(&self, calls: &[(ProcId, &[u32])], is_cycle: bool) -> Error {
        let shown =
            calls.iter().map_while(|&(proc, arguments)| self.show_call(proc, arguments).ok());
        let (proc, _) = calls[0];
        let subject =
            self.plan.procs[proc].function.map_or("", |id| &self.program.functions[id].name);
        Error::circular(
            subject,
            shown.collect(),
            is_cycle,
            self.aggregate_of(proc) == Some(Aggregate::Min),
        )
    }

    /// A call of `proc` as the user would write it. That of an aggregate is the call of the function
    /// which it stands in, with `_` for each argument that it does not use.
    fn show_call(&self, proc: ProcId, mut words: &[u32]) -> Result<String, Error> {
        let Some(id) = self.plan.procs[proc].function else { return Ok(String::new()) };
        let (function, mut terms) = (&self.program.functions[id], TermBuilder::new(self.budget));
        let mut exporter = Exporter::new(self.whole_program, self.store, self.budget);
        let mut values = Vec::new();
        for ty in self.program.types.split(function.ty, function.arity).0 {
            let Some(own) = words.split_off(..self.layout.width(ty)) else { break };
            values.push(match self.program.types.order(ty) {
                0 => {
                    let term = exporter.value(ty, own, &mut terms)?;
                    Shown::new(self.program, &terms, term)
                        .in_argument_place()
                        .shortened(VALUE_WIDTH)
                }
                _ => "_".to_owned(),
            });
        }
        let Some((name, clause, outer)) = self.home_of(id) else {
            return Ok([function.name.clone()]
                .into_iter()
                .chain(values)
                .collect::<Vec<_>>()
                .join(" "));
        };
        let mut left = Vec::from_iter(outer.into_iter().zip(values));
        let mut text = name.to_owned();
        for pattern in &clause.patterns {
            let found = left.iter().position(|it| *pattern == Pattern::Variable(it.0));
            text += &format!(" {}", found.map_or("_".to_owned(), |at| left.remove(at).1));
        }
        for (at, (variable, value)) in left.iter().enumerate() {
            let start = if at == 0 { " where" } else { "," };
            text += &format!("{start} {} = {value}", clause.variables[*variable].name);
        }
        Ok(text)
    }

    /// The function and the clause in which the aggregate of `operand` stands, and its outer variables.
    fn home_of(&self, operand: FunctionId) -> Option<(&str, &Clause, Vec<VariableId>)> {
        let functions = self.program.functions.iter();
        let mut clauses =
            functions.flat_map(|it| it.clauses.iter().map(move |clause| (&*it.name, clause)));
        self.program.functions[operand].origin.aggregate()?;
        clauses.find_map(|(name, clause)| {
            let outer = clause.body.descendants().find_map(|expr| match &expr.kind {
                ExprKind::Call(id, outer) if *id == operand => Some(outer),
                _ => None,
            })?;
            let variable = |it: &consfree_ir::Expr| {
                if let ExprKind::Variable(id) = it.kind { Some(id) } else { None }
            };
            Some((name, clause, outer.iter().map(variable).collect::<Option<_>>()?))
        })
    }
}
