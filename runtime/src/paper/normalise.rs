//! The transformation of the paper's Lemma 1, as its Appendix A gives it.
//!
//! For a program of data order K, a type is *proper* if its order is at most K. The result has the
//! same results, and only proper types as arguments, results and sub-expressions:
//!
//! 1. A clause whose body has an improper type takes one more argument, until it has not.
//! 2. Arguments move into the branches of an `if`, `choose` or `match` at the head, and likewise
//!    into the body of a draw, `cost!` or `emit!`.
//! 3. An application with an improper argument becomes `fail`: no variable could receive it.
//! 4. A function with an improper argument or result goes, since nothing mentions it any more.
//!
//! One pass over each clause does all four.

use consfree_ir::measure;
use consfree_ir::{
    Arm, Clause, Expr, ExprKind, Function, FunctionId, Id, IdVec, Origin, Pattern, Program, TypeId,
    Types, Variable, VariableId,
};

/// Step 2 names a larger argument with `let` rather than copy it into each branch, since copies of
/// copies would grow exponentially.
const MAX_COPIED_NODES: usize = 16;

/// The normal form of `program`. Types, sorts and constructors keep their ids, and entries their
/// order.
pub(crate) fn normalise(program: &Program) -> Program {
    let proper = Proper { types: &program.types, order: program.profile.data_order };
    let mut kept = Vec::new();
    let mut new_ids = IdVec::default();
    for function in program.functions.iter() {
        new_ids.push(FunctionId::new(kept.len()));
        kept.extend(proper.arity(function).map(|arity| (function, arity)));
    }
    let functions = kept.into_iter().map(|(function, arity)| {
        let (arguments, _) = program.types.split(function.ty, arity);
        let clauses = function.clauses.iter().map(|clause| {
            Rewriter::new(proper, &new_ids, clause, program.output.is_some())
                .clause(&arguments[function.arity..])
        });
        let (name, origin) = (function.name.clone(), function.origin.clone());
        Function { name, origin, ty: function.ty, arity, clauses: clauses.collect() }
    });
    let mut normal = Program {
        files: program.files.clone(),
        name: program.name.clone(),
        types: program.types.clone(),
        sorts: program.sorts.clone(),
        constructors: program.constructors.clone(),
        functions: functions.collect(),
        entries: program.entries.iter().map(|&entry| new_ids[entry]).collect(),
        rewriting: Default::default(),
        externs: program.externs.clone(),
        profile: program.profile,
        inputs: program.inputs.clone(),
        output: program.output,
    };
    release_operands(&mut normal);
    normal.profile = measure::profile(&normal);
    let degrees = normal.profile.class.and_then(|_| crate::degree::prove(&normal));
    normal.profile.degree = degrees.as_deref().map(consfree_ir::degree::exponent);
    normal
}

/// Makes an ordinary function of each operand whose test has gone, in step 3 or 4.
fn release_operands(program: &mut Program) {
    let mut is_called: IdVec<FunctionId, bool> = vec![false; program.functions.len()].into();
    for (_, expr) in program.expressions() {
        if let ExprKind::Call(function, _) = expr.kind {
            is_called[function] = true;
        }
    }
    for id in program.functions.ids().filter(|&id| !is_called[id]) {
        let function = &mut program.functions[id];
        if let Origin::Operand(_) = function.origin {
            (function.origin, function.name) = (Origin::Generated, "operand".to_owned());
        }
    }
}

#[derive(Clone, Copy)]
struct Proper<'a> {
    types: &'a Types,
    order: u32,
}

impl Proper<'_> {
    fn holds(self, ty: TypeId) -> bool {
        self.types.order(ty) <= self.order
    }

    /// The arity after step 1, or `None` if step 4 removes the function.
    fn arity(self, function: &Function) -> Option<usize> {
        let (arguments, _) = self.types.split(function.ty, usize::MAX);
        arguments.iter().all(|&argument| self.holds(argument)).then_some(())?;
        (function.arity..=arguments.len())
            .find(|&arity| self.holds(self.types.split(function.ty, arity).1))
    }
}

/// Rewrites one clause. Variables are numbered anew, since step 3 drops some.
struct Rewriter<'a> {
    proper: Proper<'a>,
    new_functions: &'a IdVec<FunctionId, FunctionId>,
    source: &'a Clause,
    has_outputs: bool,
    new_variables: IdVec<VariableId, VariableId>,
    variables: IdVec<VariableId, Variable>,
}

impl<'a> Rewriter<'a> {
    fn new(
        proper: Proper<'a>,
        new_functions: &'a IdVec<FunctionId, FunctionId>,
        source: &'a Clause,
        has_outputs: bool,
    ) -> Self {
        let new_variables = source.variables.ids().collect();
        Self {
            proper,
            new_functions,
            source,
            has_outputs,
            new_variables,
            variables: IdVec::default(),
        }
    }

    /// Step 1: the clause with a further variable for each of `extra`.
    fn clause(mut self, extra: &[TypeId]) -> Clause {
        let source = self.source;
        let mut patterns = self.patterns(&source.patterns);
        let (added, arguments): (Vec<_>, Vec<_>) = extra.iter().map(|&ty| self.fresh(ty)).unzip();
        patterns.extend(added);
        let body = self.applied(&source.body, arguments);
        Clause { variables: self.variables, patterns, body, line: Default::default() }
    }

    /// The normal form of `head` applied to `pending`, which are normal already. The whole has a
    /// proper type.
    fn applied(&mut self, head: &Expr, mut pending: Vec<Expr>) -> Expr {
        use ExprKind::*;
        let (_, ty) = self.proper.types.split(head.ty, pending.len());
        if let Some(position) = self.argument_to_name(head, &pending) {
            let (pattern, variable) = self.fresh(pending[position].ty);
            let value = std::mem::replace(&mut pending[position], variable);
            return binding(pattern, value, self.applied(head, pending));
        }
        let kind = match &head.kind {
            Call(_, arguments) | Apply(_, arguments) if !self.are_proper(arguments) => Fail,
            Match(value, _) if !self.proper.holds(value.ty) => Fail,
            Call(function, arguments) => {
                Call(self.new_functions[*function], self.followed_by(arguments, pending))
            }
            Apply(head, arguments) if self.must_come_first(head, arguments) => {
                let (value, (pattern, variable)) = (self.expr(head), self.fresh(head.ty));
                let kind = Apply(Box::new(variable), self.followed_by(arguments, pending));
                return binding(pattern, value, Expr::new(ty, kind));
            }
            Apply(head, arguments) => {
                let arguments = self.followed_by(arguments, pending);
                return self.applied(head, arguments);
            }
            Variable(variable) => {
                let kind = Variable(self.new_variables[*variable]);
                let variable = Box::new(Expr::new(head.ty, kind));
                if pending.is_empty() { variable.kind } else { Apply(variable, pending) }
            }
            // Step 2.
            If(parts) => {
                let condition = self.expr(&parts[0]);
                let [yes, no] = [1, 2].map(|branch| self.applied(&parts[branch], pending.clone()));
                If(Box::new([condition, yes, no]))
            }
            Match(value, arms) => {
                let value = Box::new(self.expr(value));
                Match(value, arms.iter().map(|arm| self.arm(arm, pending.clone())).collect())
            }
            Choose(options) => {
                Choose(options.iter().map(|option| self.applied(option, pending.clone())).collect())
            }
            Draw(list, arm) => Draw(Box::new(self.expr(list)), Box::new(self.arm(arm, pending))),
            Cost(parts) => Cost(Box::new([self.expr(&parts[0]), self.applied(&parts[1], pending)])),
            Emit(parts) => Emit(Box::new([self.expr(&parts[0]), self.applied(&parts[1], pending)])),
            // The rest are data, so nothing is pending.
            Construct(id, fields) => Construct(*id, self.followed_by(fields, pending)),
            Tuple(parts) => Tuple(self.followed_by(parts, pending)),
            Primitive(primitive, operands) => {
                Primitive(*primitive, self.followed_by(operands, pending))
            }
            List(items, rest) => {
                let items = self.followed_by(items, pending);
                List(items, rest.as_ref().map(|rest| Box::new(self.expr(rest))))
            }
            Compare(comparison, sides) => {
                Compare(*comparison, Box::new(sides.each_ref().map(|side| self.expr(side))))
            }
            Test(aggregate, operand) => Test(*aggregate, Box::new(self.expr(operand))),
            Scalar(_) | Input(_) | Fail => head.kind.clone(),
        };
        Expr::new(ty, kind)
    }

    /// The next of `pending` that gets a `let` before step 2 moves them into `head`.
    fn argument_to_name(&self, head: &Expr, pending: &[Expr]) -> Option<usize> {
        use ExprKind::*;
        let large = pending.iter().position(|argument| !is_small(argument))?;
        let copies = match &head.kind {
            If(_) | Choose(_) | Fail => true,
            // A `let` would put the argument's outputs before those of the head.
            Match(_, arms) => arms.len() > 1 || !self.may_emit(head),
            Draw(..) | Cost(_) | Emit(_) => !self.may_emit(head),
            Variable(_) | Call(..) | Apply(..) | Scalar(_) | Construct(..) | List(..)
            | Tuple(_) | Compare(..) | Input(_) | Test(..) | Primitive(..) => false,
        };
        // Outputs keep their order among the arguments.
        copies.then(|| pending[..large].iter().position(|it| self.may_emit(it)).unwrap_or(large))
    }

    /// Whether a `let` is to name `head`, so that its outputs stay before those of its arguments.
    /// No variable can hold an improper head.
    fn must_come_first(&self, head: &Expr, arguments: &[Expr]) -> bool {
        self.proper.holds(head.ty)
            && self.may_emit(head)
            && arguments.iter().any(|it| self.may_emit(it))
    }

    fn may_emit(&self, expr: &Expr) -> bool {
        use ExprKind::{Apply, Call, Emit};
        self.has_outputs
            && expr.descendants().any(|it| matches!(it.kind, Emit(_) | Call(..) | Apply(..)))
    }

    fn arm(&mut self, arm: &Arm, pending: Vec<Expr>) -> Arm {
        Arm { pattern: self.pattern(&arm.pattern), body: self.applied(&arm.body, pending) }
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        self.applied(expr, Vec::new())
    }

    fn followed_by(&mut self, exprs: &[Expr], normal: Vec<Expr>) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).chain(normal).collect()
    }

    fn are_proper(&self, exprs: &[Expr]) -> bool {
        exprs.iter().all(|expr| self.proper.holds(expr.ty))
    }

    fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        use Pattern::*;
        match pattern {
            Pin(variable) => Pin(self.new_variables[*variable]),
            Variable(variable) => Variable(self.bind(*variable)),
            Alias(variable, inner) => Alias(self.bind(*variable), Box::new(self.pattern(inner))),
            Constructor(id, fields) => Constructor(*id, self.patterns(fields)),
            List(items, rest) => {
                List(self.patterns(items), rest.as_ref().map(|rest| Box::new(self.pattern(rest))))
            }
            Tuple(parts) => Tuple(self.patterns(parts)),
            Either(options) => Either(self.patterns(options)),
            Wildcard | Scalar(_) | Range(..) => pattern.clone(),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn bind(&mut self, old: VariableId) -> VariableId {
        self.new_variables[old] = self.variables.push(self.source.variables[old].clone());
        self.new_variables[old]
    }

    /// A new variable, as a pattern and as an expression.
    fn fresh(&mut self, ty: TypeId) -> (Pattern, Expr) {
        let variable = self.variables.push(Variable { name: "x".to_owned(), ty });
        (Pattern::Variable(variable), Expr::new(ty, ExprKind::Variable(variable)))
    }
}

fn binding(pattern: Pattern, value: Expr, body: Expr) -> Expr {
    Expr::new(body.ty, ExprKind::Match(Box::new(value), vec![Arm { pattern, body }]))
}

/// Whether `expr` may be copied. A variable is bound in one place, and an operand has one test.
fn is_small(expr: &Expr) -> bool {
    use ExprKind::{Draw, Match, Test};
    let mut nodes = expr.descendants().enumerate();
    nodes.all(|(seen, it)| {
        seen < MAX_COPIED_NODES && !matches!(it.kind, Match(..) | Draw(..) | Test(..))
    })
}
