//! The transformation of the paper's Lemma 1, as its Appendix A gives it.
//!
//! For a program of data order K, a type is *proper* if its order is at most K. The result has the
//! same results, and only proper types as arguments, results and sub-expressions:
//!
//! 1. A clause whose body has an improper type takes one more argument, until it has not.
//! 2. Arguments move into the branches of an `if`, `choose` or `match` at the head.
//! 3. An application with an improper argument becomes `fail`: no variable could receive it.
//! 4. A function with an improper argument or result goes, since nothing mentions it any more.
//!
//! One pass over each clause does all four.

mod measure;

use consfree_ir::{
    Arm, Clause, Expr, ExprKind, Function, FunctionId, Id, IdVec, Pattern, Program, TypeId, Types,
    Variable, VariableId,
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
            Rewriter::new(proper, &new_ids, clause).clause(&arguments[function.arity..])
        });
        let (name, origin) = (function.name.clone(), function.origin.clone());
        Function { name, origin, ty: function.ty, arity, clauses: clauses.collect() }
    });
    let mut normal = Program {
        name: program.name.clone(),
        types: program.types.clone(),
        sorts: program.sorts.clone(),
        constructors: program.constructors.clone(),
        functions: functions.collect(),
        entries: program.entries.iter().map(|&entry| new_ids[entry]).collect(),
        profile: program.profile,
        inputs: program.inputs.clone(),
        output: program.output,
    };
    normal.profile = measure::profile(&normal);
    normal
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
    new_variables: IdVec<VariableId, VariableId>,
    variables: IdVec<VariableId, Variable>,
}

impl<'a> Rewriter<'a> {
    fn new(
        proper: Proper<'a>,
        new_functions: &'a IdVec<FunctionId, FunctionId>,
        source: &'a Clause,
    ) -> Self {
        let new_variables = source.variables.ids().collect();
        Self { proper, new_functions, source, new_variables, variables: IdVec::default() }
    }

    /// Step 1: the clause with a further variable for each of `extra`.
    fn clause(mut self, extra: &[TypeId]) -> Clause {
        let source = self.source;
        let mut patterns = self.patterns(&source.patterns);
        let (added, arguments): (Vec<_>, Vec<_>) = extra.iter().map(|&ty| self.fresh(ty)).unzip();
        patterns.extend(added);
        let body = self.applied(&source.body, arguments);
        Clause { variables: self.variables, patterns, body }
    }

    /// The normal form of `head` applied to `pending`, which are normal already. The whole has a
    /// proper type.
    fn applied(&mut self, head: &Expr, mut pending: Vec<Expr>) -> Expr {
        use ExprKind::*;
        let (_, ty) = self.proper.types.split(head.ty, pending.len());
        let copies = matches!(head.kind, If(_) | Match(..) | Choose(_) | Fail);
        if copies && let Some(large) = pending.iter_mut().find(|argument| !is_small(argument)) {
            let (pattern, variable) = self.fresh(large.ty);
            let value = std::mem::replace(large, variable);
            let body = self.applied(head, pending);
            return Expr { ty, kind: Match(Box::new(value), vec![Arm { pattern, body }]) };
        }
        let kind = match &head.kind {
            ExprKind::Input(_)
            | ExprKind::Draw(..)
            | ExprKind::Test(..)
            | ExprKind::Cost(_)
            | ExprKind::Emit(_) => todo!(),
            Call(_, arguments) | Apply(_, arguments) if !self.are_proper(arguments) => Fail,
            Match(value, _) if !self.proper.holds(value.ty) => Fail,
            Call(function, arguments) => {
                Call(self.new_functions[*function], self.followed_by(arguments, pending))
            }
            Apply(head, arguments) => {
                let arguments = self.followed_by(arguments, pending);
                return self.applied(head, arguments);
            }
            Variable(variable) => {
                let kind = Variable(self.new_variables[*variable]);
                let variable = Box::new(Expr { ty: head.ty, kind });
                if pending.is_empty() { variable.kind } else { Apply(variable, pending) }
            }
            If(_) | Match(..) | Choose(_) => self.branches(&head.kind, &pending),
            Construct(id, fields) => Construct(*id, self.followed_by(fields, pending)),
            Tuple(parts) => Tuple(self.followed_by(parts, pending)),
            List(items, rest) => {
                let items = self.followed_by(items, pending);
                List(items, rest.as_ref().map(|rest| Box::new(self.expr(rest))))
            }
            Compare(comparison, sides) => {
                Compare(*comparison, Box::new(sides.each_ref().map(|side| self.expr(side))))
            }
            Scalar(_) | Fail => head.kind.clone(),
        };
        Expr { ty, kind }
    }

    /// Step 2: `head` with each of its branches applied to `pending`.
    fn branches(&mut self, head: &ExprKind, pending: &[Expr]) -> ExprKind {
        match head {
            ExprKind::If(parts) => {
                let condition = self.expr(&parts[0]);
                let [yes, no] = [1, 2].map(|branch| self.applied(&parts[branch], pending.to_vec()));
                ExprKind::If(Box::new([condition, yes, no]))
            }
            ExprKind::Match(value, arms) => {
                let value = Box::new(self.expr(value));
                let arms = arms.iter().map(|arm| Arm {
                    pattern: self.pattern(&arm.pattern),
                    body: self.applied(&arm.body, pending.to_vec()),
                });
                ExprKind::Match(value, arms.collect())
            }
            ExprKind::Choose(options) => ExprKind::Choose(
                options.iter().map(|option| self.applied(option, pending.to_vec())).collect(),
            ),
            _ => unreachable!("only `if`, `match` and `choose` have branches"),
        }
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
            consfree_ir::Pattern::Pin(_) => todo!(),
            Variable(variable) => Variable(self.bind(*variable)),
            Alias(variable, inner) => Alias(self.bind(*variable), Box::new(self.pattern(inner))),
            Constructor(id, fields) => Constructor(*id, self.patterns(fields)),
            List(items, rest) => {
                List(self.patterns(items), rest.as_ref().map(|rest| Box::new(self.pattern(rest))))
            }
            Tuple(parts) => Tuple(self.patterns(parts)),
            Wildcard | Scalar(_) | Range(..) | Either(_) => pattern.clone(),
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
        (Pattern::Variable(variable), Expr { ty, kind: ExprKind::Variable(variable) })
    }
}

/// Whether `expr` may be copied. A copy of a `match` would bind its variables in two places.
fn is_small(expr: &Expr) -> bool {
    let mut nodes = expr.descendants().enumerate();
    nodes.all(|(seen, node)| seen < MAX_COPIED_NODES && !matches!(node.kind, ExprKind::Match(..)))
}
