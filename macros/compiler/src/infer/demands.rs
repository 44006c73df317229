//! What only finished types can show: that each form has the sort of operand that it needs, and
//! that numbers fit.

use super::Typing;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::resolved::{Constant, Expr, ExprKind, NodeId, Pattern, PatternKind, Program};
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
                let advice =
                    "`bool`, `char` and the integers are ordered; other data has `==` and `!=`";
                self.operand(operand.id, "`min!` and `max!` compare scalars", advice, |_, ty| {
                    matches!(ty, Type::Bool | Type::Char | Type::Int(_))
                });
            }
            ExprKind::Cost(operands) => {
                let advice =
                    "a cost never falls, so a weight is one of `u8` to `u64`, or a `usize`";
                self.operand(
                    operands[0].id,
                    "a weight is an unsigned integer",
                    advice,
                    |_, ty| matches!(ty, Type::Int(int) if *int.range().start() == 0),
                );
            }
            ExprKind::Emit(operands) => {
                let advice = "put out what the function is made from, or one of its results";
                self.operand(operands[0].id, "an output is data", advice, |order, _| order == 0);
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
                let advice = "functions cannot be compared: apply them, and compare the results";
                self.operand(pattern.id, "a pin compares data", advice, |order, _| order == 0);
            }
            _ => {}
        }
    }

    /// Refuses `node` for breaking `rule`, unless its order and its type are `allowed`.
    fn operand(&mut self, node: NodeId, rule: &str, advice: &str, allowed: fn(u32, &Type) -> bool) {
        if let Some(ty) = self.typing.nodes[node]
            && !allowed(self.typing.types.order(ty), &self.typing.types[ty])
        {
            let (source, ty) = (self.sources.quote(self.program.spans[node]), self.typing.show(ty));
            let headline = format!("{rule}, but `{source}` has the type `{ty}`");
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
            let error = self.error(node, format!("{value} does not fit in `{name}`"));
            let advice = (name == "i32").then_some(
                "a number that nothing constrains is an `i32`; add a suffix, as in `7u64`",
            );
            self.errors.push(
                error.note(format!("`{name}` goes from {least} to {greatest}")).help_if(advice),
            );
        } else if !narrow.range().contains(&value) {
            let headline = format!("{value} does not fit in `{}` on a 32-bit target", int.name());
            self.narrow_errors.push(self.error(node, headline).help("use `u64` or `i64`"));
        }
    }

    fn list(&mut self, node: NodeId) {
        if let Some(ty) = self.typing.nodes[node]
            && let Type::List(item) = self.typing.types[ty]
            && self.typing.types.order(item) > 0
            && self.refused_lists.insert(ty)
        {
            let headline =
                format!("a list holds data, but this one has the type `{}`", self.typing.show(ty));
            let advice = "a function can be an argument, a result or a part of a tuple";
            self.errors.push(self.error(node, headline).help(advice));
        }
    }

    fn comparison(&mut self, node: NodeId, comparison: Comparison, operand: NodeId) {
        let Some(ty) = self.typing.nodes[operand] else { return };
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let (what, advice) = match self.typing.types[ty] {
            Type::Bool | Type::Char | Type::Int(_) => return,
            _ if !is_equality => (
                "scalars",
                "`bool`, `char` and the integers are ordered; other data has `==` and `!=`",
            ),
            _ if self.typing.types.order(ty) > 0 => {
                ("data", "functions cannot be compared: apply them, and compare the results")
            }
            _ => return,
        };
        let (symbol, left) = (comparison.symbol(), self.sources.quote(self.program.spans[operand]));
        let headline = format!(
            "`{symbol}` compares {what}, but `{left}` has the type `{}`",
            self.typing.show(ty)
        );
        self.errors.push(self.error(node, headline).help(advice));
    }

    fn error(&self, node: NodeId, headline: String) -> Error {
        Error::new(Kind::Type, self.program.spans[node], headline)
    }
}
