//! Arithmetic and its kin. Each change from one integer type to another becomes explicit.

use super::Lowering;
use crate::cons_free::Site;
use crate::syntax::Builtin;
use consfree_ir::{
    Arm, Comparison, Expr, ExprKind, IntType, Line, Operator, Pattern, Primitive, Type, TypeId,
    Variable, VariableId,
};

impl Lowering<'_> {
    pub(super) fn builtin(
        &mut self,
        (ty, line): (TypeId, Line),
        builtin: Builtin,
        operands: Vec<Expr>,
    ) -> ExprKind {
        let primitive = match builtin {
            Builtin::Arithmetic(operator) if !self.types.is_int(ty) => {
                return self.shrunk((ty, line), operator, operands);
            }
            Builtin::Arithmetic(operator) => Primitive::Arithmetic(operator),
            Builtin::UpTo => Primitive::UpTo,
            Builtin::Length => Primitive::Length,
            Builtin::At => Primitive::At,
            Builtin::Range { inclusive } => Primitive::Range { inclusive },
            Builtin::Distinct => Primitive::Distinct,
        };
        ExprKind::Primitive(primitive, operands)
    }

    pub(super) fn comparison(comparison: Comparison, sides: Box<[Expr; 2]>) -> ExprKind {
        match sides[0].ty == sides[1].ty {
            true => ExprKind::Compare(comparison, sides),
            false => ExprKind::Primitive(Primitive::Compare(comparison), Vec::from(*sides)),
        }
    }

    /// The `weight` of a `cost!`, as an unsigned integer.
    pub(super) fn weight(&mut self, weight: Expr) -> Expr {
        if !self.types.is_int(weight.ty) {
            return weight;
        }
        let checked = self.arithmetic(weight.line, Operator::Weight, vec![weight]);
        let ty = self.types.intern(Type::Int(IntType::U64));
        Expr::new(ty, ExprKind::Primitive(Primitive::Convert, vec![checked]))
    }

    /// The variable to pin where the one at `site` meets a value of type `ty`. If that is of
    /// another integer type, it is a new one, which [`Self::with_conversions`] binds.
    pub(super) fn pinned(&mut self, site: Site, ty: TypeId) -> VariableId {
        let variable = self.variable(site);
        let own = self.frame.variables[variable].ty;
        if own == ty {
            return variable;
        }
        let name = self.frame.variables[variable].name.clone();
        let converted = self.frame.variables.push(Variable { name, ty });
        let value = Expr::new(own, ExprKind::Variable(variable));
        let value = Expr::new(ty, ExprKind::Primitive(Primitive::Convert, vec![value]));
        self.frame.conversions.push((converted, value));
        converted
    }

    /// Puts `expr` inside a `let` for each conversion that its own pins need. The first `outer`
    /// conversions belong to the expressions around it.
    pub(super) fn with_conversions(&mut self, outer: usize, expr: Expr) -> Expr {
        let conversions = self.frame.conversions.split_off(outer);
        conversions.into_iter().fold(expr, |body, (variable, value)| binding(variable, value, body))
    }

    fn arithmetic(&mut self, line: Line, operator: Operator, operands: Vec<Expr>) -> Expr {
        let ty = self.types.intern(Type::Int(IntType::Int));
        Expr { ty, kind: ExprKind::Primitive(Primitive::Arithmetic(operator), operands), line }
    }

    /// `upto a (a - b)`, or the like for another `operator`, where `a` is evaluated once.
    fn shrunk(
        &mut self,
        (ty, line): (TypeId, Line),
        operator: Operator,
        mut operands: Vec<Expr>,
    ) -> ExprKind {
        let mut named = None;
        if !matches!(operands[0].kind, ExprKind::Variable(_) | ExprKind::Scalar(_)) {
            let variable = self.frame.variables.push(Variable { name: "most".into(), ty });
            let value =
                std::mem::replace(&mut operands[0], Expr::new(ty, ExprKind::Variable(variable)));
            named = Some((variable, value));
        }
        let operands = vec![operands[0].clone(), self.arithmetic(line, operator, operands)];
        let bounded = Expr { ty, kind: ExprKind::Primitive(Primitive::UpTo, operands), line };
        named
            .into_iter()
            .fold(bounded, |body, (variable, value)| binding(variable, value, body))
            .kind
    }
}

/// `let variable = value in body`.
fn binding(variable: VariableId, value: Expr, body: Expr) -> Expr {
    let (ty, line, pattern) = (body.ty, body.line, Pattern::Variable(variable));
    Expr { ty, kind: ExprKind::Match(value.into(), vec![Arm { pattern, body }]), line }
}
