//! The functions that are built in: `int`, `abs`, `upto`, `length` and `at`.

use super::Resolver;
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind};
use crate::say;
use crate::syntax::{Builtin, Name};
use crate::tokens::Span;
use crate::wording::count;
use consfree_ir::Operator;

/// The name, the operation and the parameters of each. A program may hide any.
pub const BUILTINS: [(&str, Builtin, &[&str]); 5] = [
    ("int", Builtin::Arithmetic(Operator::Int), &["x"]),
    ("abs", Builtin::Arithmetic(Operator::Abs), &["x"]),
    ("upto", Builtin::UpTo, &["n", "k"]),
    ("length", Builtin::Length, &["xs"]),
    ("at", Builtin::At, &["xs", "i"]),
];

impl Resolver<'_> {
    /// The use at `span` of a `name` that the program does not declare.
    pub(super) fn builtin(&mut self, name: &Name, arguments: Vec<Expr>, span: Span) -> ExprKind {
        let found = BUILTINS.iter().find(|builtin| *builtin.0 == *name.text);
        let Some(&(_, builtin, parameters)) = found.filter(|_| self.is_worth_an_error(name)) else {
            self.unknown_name(name);
            return ExprKind::Error(arguments);
        };
        if arguments.len() == parameters.len() {
            return ExprKind::Builtin(builtin, arguments);
        }
        let headline =
            say::builtin_arity(name, count(parameters.len(), "argument"), arguments.len());
        let advice = say::call_the_builtin(name, parameters.join(" "));
        self.errors.push(Error::new(Kind::Form, span, headline).help(advice));
        ExprKind::Error(arguments)
    }
}
