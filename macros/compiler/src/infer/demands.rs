//! What only finished types can show: that each form has the sort of operand that it needs, and
//! that numbers fit.

use super::Typing;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::resolved::{Constant, Expr, ExprKind, NodeId, Pattern, PatternKind, Program};
use crate::say::{self, Text};
use crate::tokens::Sources;
use consfree_ir::{Aggregate, Comparison, IntType, Scalar, Type, TypeId};
use std::collections::BTreeSet;

/// Adds to `errors`, and gives the further errors for a target whose pointers have 32 bits.
pub fn check(sources: &Sources, program: &Program, typing: &Typing, errors: &mut Errors) -> Errors {
    let (refused_lists, narrow_errors) = Default::default();
    let mut demands = Demands { sources, program, typing, errors, narrow_errors, refused_lists };
    for (_, clause) in program.clauses() {
        // A type error leaves unknowns whose defaults nobody asked for.
        let mut mistakes = typing.mistyped.iter().take(crate::limits::MAX_ERRORS);
        if !mistakes.any(|&mistake| clause.span.contains(mistake)) {
            clause.body.descendants().for_each(|expr| demands.expression(expr));
            clause.all_patterns().for_each(|pattern| demands.pattern(pattern));
        }
    }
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
}

impl Demands<'_> {
    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            &ExprKind::Constant(Constant::Scalar(_, value)) => self.number(expr.id, value),
            ExprKind::List(..) => self.list(expr.id),
            ExprKind::Compare(comparison, operands) => {
                self.comparison(expr.id, *comparison, operands[0].id)
            }
            ExprKind::Draw(list, _) => self.list(list.id),
            ExprKind::Test(Aggregate::Min | Aggregate::Max, operand) => {
                let advice = say::what_is_ordered();
                self.operand(operand.id, say::extremes_need_scalars(), advice, |_, ty| {
                    matches!(ty, Type::Bool | Type::Char | Type::Int(_))
                });
            }
            ExprKind::Cost(operands) => {
                let advice = say::types_of_weights();
                self.operand(
                    operands[0].id,
                    say::weight_is_unsigned(),
                    advice,
                    |_, ty| matches!(ty, Type::Int(int) if *int.range().start() == 0),
                );
            }
            ExprKind::Emit(operands) => {
                let advice = say::put_out_data();
                self.operand(operands[0].id, say::output_is_data(), advice, |order, _| order == 0);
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
            }
            _ => {}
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
        let Some(ty) = self.typing.nodes[operand] else { return };
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let (what, advice) = match self.typing.types[ty] {
            Type::Bool | Type::Char | Type::Int(_) => return,
            _ if !is_equality => ("scalars", say::what_is_ordered()),
            _ if self.typing.types.order(ty) > 0 => ("data", say::compare_results()),
            _ => return,
        };
        let (symbol, left) = (comparison.symbol(), self.sources.quote(self.program.spans[operand]));
        let headline = say::cannot_compare(symbol, what, left, self.typing.show(ty));
        self.errors.push(self.error(node, headline).help(advice));
    }

    fn error(&self, node: NodeId, headline: Text) -> Error {
        Error::new(Kind::Type, self.program.spans[node], headline)
    }
}
