//! Arithmetic, ranges and sums. What only changes the type of an integer is not written.

use super::{ClausePrinter, Level, Text, application};
use consfree_ir::{Arm, Expr, ExprKind, Operator, Pattern, Primitive};

impl ClausePrinter<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> Text {
        let mut texts = self.exprs(operands);
        let (symbol, [level, left, right]) = match primitive {
            Primitive::Convert | Primitive::Distinct | Primitive::Arithmetic(Operator::Weight) => {
                return texts.remove(0);
            }
            Primitive::Extern(at) => {
                return application(self.names.extern_fn(self.program, at).to_owned(), texts);
            }
            Primitive::UpTo => return application("upto".to_owned(), texts),
            Primitive::Length => return application("length".to_owned(), texts),
            Primitive::At => return application("at".to_owned(), texts),
            Primitive::Arithmetic(Operator::Negate) => {
                // A sign before a literal would make one literal of it, and not an `int`.
                return Text(Level::Sum, format!("0 - {}", texts.remove(0).at(Level::Product)));
            }
            Primitive::Arithmetic(operator) if !operator.is_binary() => {
                return application(operator.symbol().to_owned(), texts);
            }
            Primitive::Arithmetic(operator @ (Operator::Add | Operator::Subtract)) => {
                (operator.symbol(), [Level::Sum, Level::Sum, Level::Product])
            }
            Primitive::Arithmetic(operator) => {
                (operator.symbol(), [Level::Product, Level::Product, Level::Application])
            }
            Primitive::Compare(comparison) => {
                (comparison.symbol(), [Level::Comparison, Level::Sum, Level::Sum])
            }
            Primitive::Range { inclusive } => {
                (if inclusive { "..=" } else { ".." }, [Level::Open, Level::Sum, Level::Sum])
            }
        };
        let (right, left) = (texts.remove(1).at(right), texts.remove(0).at(left));
        Text(level, format!("{left} {symbol} {right}"))
    }

    /// `expr` without each `let` that converts a variable for a pin, which then has the old name.
    pub(super) fn past_conversions<'e>(&mut self, mut expr: &'e Expr) -> &'e Expr {
        while let ExprKind::Match(value, arms) = &expr.kind
            && let ExprKind::Primitive(Primitive::Convert, operands) = &value.kind
            && let ExprKind::Variable(old) = operands[0].kind
            && let [Arm { pattern: Pattern::Variable(new), body }] = &arms[..]
        {
            self.variables.insert((self.function, *new), self.variable(old));
            expr = body;
        }
        expr
    }

    /// The operand of a sum, as its binders and its term.
    pub(super) fn binders(&mut self, mut operand: &Expr) -> String {
        let mut text = String::new();
        loop {
            operand = self.past_conversions(operand);
            let (value, sign, ty, Arm { pattern, body }) = match &operand.kind {
                ExprKind::Draw(list, arm) => {
                    (list, "<-", self.program.types.parts(list.ty)[0], &**arm)
                }
                ExprKind::Match(value, arms) if arms.len() == 1 && has_binder(operand) => {
                    (value, "=", value.ty, &arms[0])
                }
                _ => return text + &self.expr(operand).1,
            };
            text += &format!("{} {sign} {}, ", self.pattern(pattern, ty).1, self.expr(value).1);
            operand = body;
        }
    }
}

/// Whether `expr` is a binder, or a `let` for a pin of one.
fn has_binder(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Match(value, arms) if arms.len() == 1 => {
            matches!(value.kind, ExprKind::Primitive(Primitive::Distinct, _))
                || has_binder(&arms[0].body)
        }
        kind => matches!(kind, ExprKind::Draw(..)),
    }
}
