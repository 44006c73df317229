//! The rewritten program as text, with how each function finds the items of its lists.

use super::names::Names;
use super::{is_operand, text};
use consfree_ir::{Clause, Expr, ExprKind, FunctionId, Pattern, Program, TypeId};
use consfree_plan::{Layout, is_indexed, searched_list};

/// The functions that `decide` runs, each below a comment for each of its draws and searches.
pub(crate) fn plan(written: &Program, layout: &Layout) -> String {
    let program = &*written.rewritten();
    let is_reached = program.reached();
    text(program, &|names, id| {
        let mut notes = Notes { program, layout, names, lines: Vec::new() };
        is_reached[id].then(|| {
            notes.function(id);
            notes.lines.concat()
        })
    })
}

struct Notes<'a> {
    program: &'a Program,
    layout: &'a Layout,
    names: &'a Names,
    lines: Vec<String>,
}

impl Notes<'_> {
    fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id];
        if let Some((position, item)) = searched_list(self.program, id) {
            let ty = self.program.types.split(function.ty, function.arity).0[position];
            self.access(&format!("argument {}", position + 1), ty, &item);
        }
        for clause in &function.clauses {
            for expr in clause.body.descendants() {
                if let ExprKind::Draw(list, arm) = &expr.kind {
                    self.access(&self.name(clause, list), list.ty, &arm.pattern);
                } else if let ExprKind::Call(callee, _) = expr.kind
                    && is_operand(&self.program.functions[callee])
                {
                    self.function(callee);
                }
            }
        }
    }

    fn name(&self, clause: &Clause, list: &Expr) -> String {
        match list.kind {
            ExprKind::Input(input) => self.names.inputs[input].clone(),
            ExprKind::Variable(variable) => clause.variables[variable].name.clone(),
            _ => "a list".into(),
        }
    }

    fn access(&mut self, list: &str, ty: TypeId, item: &Pattern) {
        let is_key = |pattern: &Pattern| is_indexed(self.program, self.layout, ty, pattern);
        let line = match is_key(item) {
            true => format!("// index: {list}, by {}\n", self.key(item)),
            false => format!("// scan: {list}\n"),
        };
        if !self.lines.contains(&line) {
            self.lines.push(line);
        }
    }

    /// The parts of an item that `pattern` says something of.
    fn key(&self, pattern: &Pattern) -> String {
        let labels = match pattern {
            Pattern::Alias(_, inner) => return self.key(inner),
            Pattern::Constructor(id, _) => &self.program.constructors[*id].labels[..],
            Pattern::Tuple(_) => &[],
            _ => return "the whole item".into(),
        };
        let name =
            |at: usize| labels.get(at).cloned().unwrap_or_else(|| format!("part {}", at + 1));
        let fixed = pattern.children().into_iter().enumerate().filter(|(_, part)| fixes(part));
        let names = Vec::from_iter(fixed.map(|(at, _)| name(at)));
        if names.is_empty() { "its constructor".into() } else { names.join(" and ") }
    }
}

fn fixes(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Pin(_)
        | Pattern::Scalar(_)
        | Pattern::Constructor(..)
        | Pattern::List(_, None) => true,
        Pattern::Wildcard | Pattern::Variable(_) | Pattern::Range(..) | Pattern::Either(_) => false,
        Pattern::Alias(..) | Pattern::Tuple(_) | Pattern::List(..) => {
            pattern.children().into_iter().any(fixes)
        }
    }
}
