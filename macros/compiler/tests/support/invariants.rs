//! A check of what `consfree_ir` promises about a program, which shares no code with the compiler.

use consfree_ir::*;

/// Panics unless `program` is well typed, well scoped and, if it has a class, builds no data.
pub fn assert_invariants(program: &Program) {
    for function in program.functions.iter() {
        let (parameters, result) = program.types.split(function.ty, function.arity);
        assert!(!function.clauses.is_empty());
        for clause in &function.clauses {
            let states = clause.variables.iter().map(|_| State::Unbound).collect();
            let mut checker = Checker { program, clause, states, in_scope: Vec::new(), outside: 0 };
            checker.patterns(&clause.patterns, &parameters, 1);
            // The terms of a sum may be integers of any type.
            let is_sum = function.origin == Origin::Operand(Aggregate::Sum);
            checker.expr(&clause.body, if is_sum { clause.body.ty } else { result }, 1);
            assert!(!checker.states.contains(&State::Unbound));
        }
    }
    for &entry in &program.entries {
        let (parameters, result) = program.signature(entry);
        assert!(parameters.into_iter().chain([result]).all(|ty| program.types.order(ty) == 0));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Unbound,
    InScope,
    OutOfScope,
}

struct Checker<'a> {
    program: &'a Program,
    clause: &'a Clause,
    states: IdVec<VariableId, State>,
    in_scope: Vec<VariableId>,
    /// How many of those are bound outside the current pattern.
    outside: usize,
}

impl Checker<'_> {
    fn patterns(&mut self, patterns: &[Pattern], types: &[TypeId], depth: usize) {
        assert_eq!(patterns.len(), types.len());
        patterns.iter().zip(types).for_each(|(pattern, &ty)| self.pattern(pattern, ty, depth));
    }

    fn pattern(&mut self, pattern: &Pattern, ty: TypeId, depth: usize) {
        assert!(depth <= MAX_PATTERN_DEPTH);
        let (program, below) = (self.program, depth + 1);
        match (pattern, &program.types[ty]) {
            (Pattern::Wildcard, _) => {}
            (&Pattern::Variable(variable), _) => self.bind(variable, ty),
            (Pattern::Alias(variable, inner), Type::List(_) | Type::Sort(_)) => {
                self.bind(*variable, ty);
                self.pattern(inner, ty, below);
            }
            (&Pattern::Pin(id), _) => {
                assert!(
                    self.in_scope[..self.outside].contains(&id) && program.types.order(ty) == 0
                );
                assert_eq!(self.clause.variables[id].ty, ty);
            }
            (&Pattern::Scalar(value), ty) => assert!(holds(ty, value)),
            (&Pattern::Range(low, high), ty) => assert!(holds(ty, low) && holds(ty, high)),
            (Pattern::Constructor(id, fields), _) => {
                assert_eq!(program.constructors[*id].ty, ty);
                self.patterns(fields, &program.constructors[*id].fields, below);
            }
            (Pattern::List(items, rest), &Type::List(item)) => {
                assert!(rest.is_none() || !items.is_empty());
                items.iter().for_each(|pattern| self.pattern(pattern, item, below));
                rest.iter().for_each(|rest| self.pattern(rest, ty, below));
            }
            (Pattern::Tuple(parts), Type::Tuple(types)) => self.patterns(parts, types, below),
            (Pattern::Either(alternatives), _) => {
                let bound = self.in_scope.len();
                alternatives.iter().for_each(|pattern| self.pattern(pattern, ty, below));
                assert_eq!(self.in_scope.len(), bound);
            }
            misfit => panic!("{misfit:?}"),
        }
    }

    fn bind(&mut self, variable: VariableId, ty: TypeId) {
        assert_eq!(self.clause.variables[variable].ty, ty);
        assert!(self.program.types.order(ty) <= self.program.profile.data_order);
        assert_eq!(std::mem::replace(&mut self.states[variable], State::InScope), State::Unbound);
        self.in_scope.push(variable);
    }

    fn exprs(&mut self, exprs: &[Expr], types: &[TypeId], depth: usize) {
        assert_eq!(exprs.len(), types.len());
        for (expr, &ty) in exprs.iter().zip(types) {
            self.expr(expr, ty, depth);
        }
    }

    fn expr(&mut self, expr: &Expr, ty: TypeId, depth: usize) {
        assert!(depth <= MAX_EXPR_DEPTH && expr.ty == ty);
        let (program, below) = (self.program, depth + 1);
        match (&expr.kind, &program.types[ty]) {
            (&ExprKind::Variable(id), _) => {
                assert_eq!((self.states[id], self.clause.variables[id].ty), (State::InScope, ty));
            }
            (&ExprKind::Scalar(value), ty) => assert!(holds(ty, value)),
            (ExprKind::Construct(id, fields), _) => {
                assert!(program.constructors[*id].ty == ty && self.may_build(expr));
                self.exprs(fields, &program.constructors[*id].fields, below);
            }
            (ExprKind::List(items, rest), &Type::List(item)) => {
                assert!(program.types.order(item) == 0 && self.may_build(expr));
                self.exprs(items, &vec![item; items.len()], below);
                rest.iter().for_each(|rest| self.expr(rest, ty, below));
            }
            (ExprKind::Tuple(parts), Type::Tuple(types)) => self.exprs(parts, types, below),
            (ExprKind::Call(id, arguments), _) => {
                self.arguments(program.functions[*id].ty, arguments, ty, below)
            }
            (ExprKind::Apply(head, arguments), _) => {
                assert!(!matches!(head.kind, ExprKind::Call(..) | ExprKind::Apply(..)));
                self.expr(head, head.ty, below);
                self.arguments(head.ty, arguments, ty, below);
            }
            (ExprKind::If(parts), _) => self.exprs(&parts[..], &[Types::BOOL, ty, ty], below),
            (ExprKind::Match(value, arms), _) => self.arms(value, value.ty, arms, ty, below),
            (ExprKind::Draw(list, arm), _) => {
                let Type::List(item) = program.types[list.ty] else { panic!("{list:?}") };
                assert!(!program.profile.deterministic);
                self.arms(list, item, std::slice::from_ref(arm), ty, below);
            }
            (&ExprKind::Input(id), _) => assert_eq!(program.inputs[id].ty, ty),
            (ExprKind::Test(aggregate, operand), _) if program.types.order(ty) == 0 => {
                let ExprKind::Call(id, held) = &operand.kind else { panic!("{operand:?}") };
                let function = &program.functions[*id];
                assert_eq!(
                    (&function.origin, function.arity),
                    (&Origin::Operand(*aggregate), held.len())
                );
                assert!(held.iter().all(|it| matches!(it.kind, ExprKind::Variable(_))));
                assert!(held.iter().all(|it| program.types.order(it.ty) == 0));
                assert!(!program.profile.deterministic && program.profile.class.is_some());
                self.expr(
                    operand,
                    if *aggregate == Aggregate::Any { Types::BOOL } else { ty },
                    below,
                );
            }
            (ExprKind::Cost(operands), _) => {
                let weight = &program.types[operands[0].ty];
                assert!(
                    holds(weight, Scalar(255))
                        && !holds(weight, Scalar(-1))
                        && *weight != Type::Char
                );
                self.exprs(&operands[..], &[operands[0].ty, ty], below);
            }
            (ExprKind::Emit(operands), _) => {
                self.exprs(&operands[..], &[program.output.unwrap(), ty], below);
            }
            (ExprKind::Primitive(_, operands), _) => {
                self.exprs(operands, &Vec::from_iter(operands.iter().map(|it| it.ty)), below);
            }
            (ExprKind::Choose(operands), _) => {
                assert!(!operands.is_empty() && !program.profile.deterministic);
                self.exprs(operands, &vec![ty; operands.len()], below);
            }
            (ExprKind::Compare(_, operands), Type::Bool) => {
                assert_eq!(program.types.order(operands[0].ty), 0);
                self.exprs(&operands[..], &[operands[0].ty; 2], below);
            }
            (ExprKind::Fail, _) => {}
            misfit => panic!("{misfit:?}"),
        }
    }

    fn arguments(&mut self, head: TypeId, arguments: &[Expr], ty: TypeId, depth: usize) {
        let (parameters, result) = self.program.types.split(head, arguments.len());
        assert_eq!(result, ty);
        self.exprs(arguments, &parameters, depth);
    }

    fn arms(&mut self, value: &Expr, matched: TypeId, arms: &[Arm], ty: TypeId, depth: usize) {
        self.expr(value, value.ty, depth);
        for arm in arms {
            let outer = self.in_scope.len();
            self.outside = outer;
            self.pattern(&arm.pattern, matched, 1);
            self.expr(&arm.body, ty, depth);
            self.in_scope.drain(outer..).for_each(|id| self.states[id] = State::OutOfScope);
        }
    }

    fn may_build(&self, expr: &Expr) -> bool {
        let is_around = |it: &Expr| {
            matches!(&it.kind, ExprKind::Emit(parts)
                if parts[0].descendants().any(|part| std::ptr::eq(part, expr)))
        };
        self.program.profile.class.is_none()
            || expr.is_constant()
            || self.clause.body.descendants().any(is_around)
    }
}

fn holds(ty: &Type, Scalar(value): Scalar) -> bool {
    match ty {
        Type::Bool => value == 0 || value == 1,
        Type::Char => u32::try_from(value).is_ok_and(|code| char::from_u32(code).is_some()),
        Type::Int(int) => int.range().contains(&value),
        _ => false,
    }
}
