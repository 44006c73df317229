//! `record.field` becomes a pattern.
//!
//! Where a pattern binds the record, that pattern binds its fields too, and the read is a variable.
//! So `let d <- docs in d.id == id` is planned as `let Doc { id: x, .. } <- docs in x == id` is.

use super::{Lowering, known};
use crate::resolved;
use crate::syntax::Name;
use consfree_ir::{
    Arm, ConstructorId, Expr, ExprKind, MAX_PATTERN_DEPTH, Pattern, Type, Variable, VariableId,
};
use std::collections::HashMap;

/// The variables whose patterns may still be taken apart, each with what is known of its fields.
#[derive(Default)]
pub(super) struct Records(HashMap<VariableId, Option<(ConstructorId, Vec<VariableId>)>>);

impl Records {
    /// Notes a variable that a pattern binds.
    pub fn add(&mut self, variable: VariableId) {
        self.0.insert(variable, None);
    }

    /// Keeps a whole parameter a plain variable, so that a call can be seen to pass it on.
    pub fn keep_whole(&mut self, parameter: &Pattern) {
        if let Pattern::Variable(variable) = parameter {
            self.0.remove(variable);
        }
    }

    /// Makes `pattern` bind the fields that its body has read.
    pub fn take_apart(&mut self, pattern: &mut Pattern) {
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            if let Pattern::Variable(variable) = *pattern
                && let Some(Some((constructor, fields))) = self.0.remove(&variable)
            {
                let fields = fields.into_iter().map(Pattern::Variable).collect();
                *pattern =
                    Pattern::Alias(variable, Pattern::Constructor(constructor, fields).into());
            }
            pending.extend(pattern.children_mut());
        }
    }
}

/// Each field that is taken apart nests a pattern two levels deeper.
const MOST_NESTED_READS: usize = 8;
/// A variable that stands deeper in its pattern has no room for that.
pub(super) const MOST_LEVELS_TAKEN_APART: usize = MAX_PATTERN_DEPTH - 2 * MOST_NESTED_READS;

impl Lowering<'_> {
    pub(super) fn field(&mut self, record: &resolved::Expr, field: &Name) -> ExprKind {
        let (written, record) = (record, self.expression(record));
        let Type::Sort(sort) = self.types[record.ty] else { unreachable!("a record is a sort") };
        let id = self.source.sorts[sort].constructors[0];
        let constructor = &self.source.constructors[id];
        let position = constructor.form.position(&field.text).expect("inference found the field");
        let variable = |name: &Name, position: usize| Variable {
            name: name.to_string(),
            ty: known(constructor.fields[position].ty),
        };
        let (variables, records) = (&mut self.frame.variables, &mut self.frame.records);
        if let ExprKind::Variable(whole) = record.kind
            && nested_reads(written) < MOST_NESTED_READS
            && let Some(parts) = records.0.get_mut(&whole)
        {
            let names = constructor.form.names().zip(0..);
            let fresh =
                || (id, names.map(|(name, at)| variables.push(variable(name, at))).collect());
            let read = parts.get_or_insert_with(fresh).1[position];
            records.0.entry(read).or_default();
            return ExprKind::Variable(read);
        }
        let read = variables.push(variable(field, position));
        let mut fields = vec![Pattern::Wildcard; constructor.fields.len()];
        fields[position] = Pattern::Variable(read);
        let body = Expr::new(variables[read].ty, ExprKind::Variable(read));
        ExprKind::Match(
            record.into(),
            vec![Arm { pattern: Pattern::Constructor(id, fields), body }],
        )
    }
}

fn nested_reads(expr: &resolved::Expr) -> usize {
    let inner = |expr: &&resolved::Expr| matches!(expr.kind, resolved::ExprKind::Field(..));
    expr.descendants().take_while(inner).count()
}
