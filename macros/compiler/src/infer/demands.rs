//! What only finished types can show: that each form has the sort of operand that it needs, and
//! that numbers fit.

use super::Typing;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::resolved::{Constant, Expr, ExprKind, NodeId, Pattern, PatternKind, Program, Sort};
use crate::say::{self, Text};
use crate::syntax::Builtin;
use crate::tokens::{Sources, Span};
use consfree_ir::{Aggregate, Comparison, FunctionId, IntType, Scalar, Type, TypeId};
use std::collections::{BTreeMap, BTreeSet};

/// Adds to `errors`, and gives the further errors for a target whose pointers have 32 bits.
pub fn check(sources: &Sources, program: &Program, typing: &Typing, errors: &mut Errors) -> Errors {
    let (refused_lists, narrow_errors, partial_sorts) = Default::default();
    let mut demands =
        Demands { sources, program, typing, errors, narrow_errors, refused_lists, partial_sorts };
    for (_, clause) in program.clauses() {
        // A type error leaves unknowns whose defaults nobody asked for.
        let mut mistakes = typing.mistyped.iter().take(crate::limits::MAX_ERRORS);
        if !mistakes.any(|&mistake| clause.span.contains(mistake)) {
            clause.body.descendants().for_each(|expr| demands.expression(expr));
            clause.all_patterns().for_each(|pattern| demands.pattern(pattern));
        }
    }
    program.entries.iter().for_each(|&entry| demands.entry(entry));
    demands.narrow_errors
}

struct Demands<'a> {
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    errors: &'a mut Errors,
    narrow_errors: Errors,
    /// The lists of functions that have been reported.
    refused_lists: BTreeSet<TypeId>,
    /// What [`Program::partial_sort`] has said of each type.
    partial_sorts: BTreeMap<TypeId, Option<&'a Sort>>,
}

impl Demands<'_> {
    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            &ExprKind::Constant(Constant::Scalar(_, value)) => self.number(expr.id, value),
            ExprKind::List(..) => self.list(expr.id),
            ExprKind::Compare(comparison, operands) => {
                self.comparison(expr.id, *comparison, operands[0].id);
                // Whether a list is empty does not depend on its items.
                let is_empty =
                    |it: &Expr| matches!(&it.kind, ExprKind::List(items, None) if items.is_empty());
                if !operands.iter().any(is_empty) {
                    self.compared(expr.id, operands[0].id);
                }
            }
            ExprKind::Draw(list, _) => self.list(list.id),
            ExprKind::Test(Aggregate::Min | Aggregate::Max, operand) => self.ordered(operand.id),
            ExprKind::Builtin(Builtin::Distinct, operands) => self.ordered(operands[0].id),
            ExprKind::Builtin(Builtin::Length | Builtin::At, operands) => self.list(operands[0].id),
            ExprKind::Cost(operands) => {
                let advice = say::types_of_weights();
                self.operand(
                    operands[0].id,
                    say::weight_is_unsigned(),
                    advice,
                    |_, ty| matches!(ty, Type::Int(int) if *int.range().start() == 0 || *int == IntType::Int),
                );
            }
            ExprKind::Emit(operands) => {
                let advice = say::put_out_data();
                self.operand(operands[0].id, say::output_is_data(), advice, |order, _| order == 0);
                self.returned(
                    self.program.spans[operands[0].id],
                    self.typing.nodes[operands[0].id],
                );
            }
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            &PatternKind::Constant(Constant::Scalar(_, value)) => self.number(pattern.id, value),
            PatternKind::Range(ends) => {
                ends.iter().for_each(|&(_, end)| self.number(pattern.id, end))
            }
            PatternKind::List(..) => self.list(pattern.id),
            PatternKind::Pin(_) => {
                let advice = say::compare_results();
                self.operand(pattern.id, say::pin_is_data(), advice, |order, _| order == 0);
                self.compared(pattern.id, pattern.id);
            }
            _ => {}
        }
    }

    fn entry(&mut self, id: FunctionId) {
        let (function, types) = (&self.program.functions[id], &self.typing.types);
        let written = function.signature.iter().flatten().last();
        let result = self.typing.functions[id].map(|ty| types.split(ty, usize::MAX).1);
        self.returned(written.map_or(function.name.span, |it| it.span), result);
    }

    /// Refuses `node` if the values of `operand` that it compares are known only in part.
    fn compared(&mut self, node: NodeId, operand: NodeId) {
        let (span, ty) = (self.program.spans[node], self.typing.nodes[operand]);
        self.whole(span, ty, say::partial_compared, "compare");
    }

    fn returned(&mut self, span: Span, ty: Option<TypeId>) {
        self.whole(span, ty, say::partial_returned, "give");
    }

    /// Refuses `ty` if a declaration leaves out some part of it.
    fn whole(&mut self, span: Span, ty: Option<TypeId>, headline: fn(String) -> Text, verb: &str) {
        let Some(ty) = ty else { return };
        let find = || self.program.partial_sort(&self.typing.types, ty);
        if let Some(Sort { name, .. }) = *self.partial_sorts.entry(ty).or_insert_with(find) {
            let note = say::leaves_something_out(name, self.sources.line(name.span));
            let error = Error::new(Kind::Type, span, headline(self.typing.show(ty)));
            self.errors.push(error.note(note).help(say::use_a_field(verb)));
        }
    }

    /// Refuses `node` for breaking `rule`, unless its order and its type are `allowed`.
    fn operand(&mut self, node: NodeId, rule: Text, advice: Text, allowed: fn(u32, &Type) -> bool) {
        if let Some(ty) = self.typing.nodes[node]
            && !allowed(self.typing.types.order(ty), &self.typing.types[ty])
        {
            let (source, ty) = (self.sources.quote(self.program.spans[node]), self.typing.show(ty));
            let headline = say::operand_has_type(rule, source, ty);
            self.errors.push(self.error(node, headline).help(advice));
        }
    }

    fn number(&mut self, node: NodeId, Scalar(value): Scalar) {
        let Some(&Type::Int(int)) = self.typing.nodes[node].map(|ty| &self.typing.types[ty]) else {
            return;
        };
        let narrow = match int {
            IntType::Usize => IntType::U32,
            IntType::Isize => IntType::I32,
            fixed => fixed,
        };
        if !int.range().contains(&value) {
            let (name, (least, greatest)) = (int.name(), int.range().into_inner());
            let error = self.error(node, say::number_too_large(value, name));
            let advice = (name == "i32").then_some(say::default_integer());
            self.errors
                .push(error.note(say::range_of_integer(name, least, greatest)).help_if(advice));
        } else if !narrow.range().contains(&value) {
            let headline = say::number_too_wide(value, int.name());
            self.narrow_errors.push(self.error(node, headline).help(say::use_fixed_width()));
        }
    }

    fn list(&mut self, node: NodeId) {
        if let Some(ty) = self.typing.nodes[node]
            && let Type::List(item) = self.typing.types[ty]
            && self.typing.types.order(item) > 0
            && self.refused_lists.insert(ty)
        {
            let headline = say::list_of_functions(self.typing.show(ty));
            let advice = say::where_functions_stand();
            self.errors.push(self.error(node, headline).help(advice));
        }
    }

    fn comparison(&mut self, node: NodeId, comparison: Comparison, operand: NodeId) {
        let Some(ty) = self.typing.nodes[operand].filter(|&ty| self.typing.types.order(ty) > 0)
        else {
            return;
        };
        let (symbol, left) = (comparison.symbol(), self.sources.quote(self.program.spans[operand]));
        let headline = say::cannot_compare(symbol, left, self.typing.show(ty));
        self.errors.push(self.error(node, headline).help(say::compare_results()));
    }

    /// Demands that the results of `node` can be compared with each other.
    fn ordered(&mut self, node: NodeId) {
        self.operand(node, say::extremes_need_data(), say::compare_results(), |order, _| {
            order == 0
        });
        self.compared(node, node);
    }

    fn error(&self, node: NodeId, headline: Text) -> Error {
        Error::new(Kind::Type, self.program.spans[node], headline)
    }
}
