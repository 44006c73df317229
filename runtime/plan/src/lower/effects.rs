//! Which functions may choose, and which may pay, as far as the clauses show.

use consfree_ir::graph::{Graph, reachable, reversed};
use consfree_ir::tabulation::Tabulation;
use consfree_ir::{Aggregate, Expr, ExprKind, FunctionId, Id, IdVec, Program, Type, TypeId, ids};

ids! {
    /// A function, or after those the applying of a closure of some type.
    struct Runnable;
}

pub(super) struct FunctionEffects {
    functions: usize,
    chooses: IdVec<Runnable, bool>,
    pays: IdVec<Runnable, bool>,
    tests: IdVec<Runnable, bool>,
    has_extremes: bool,
}

impl FunctionEffects {
    pub fn of(program: &Program, tabulation: &Tabulation) -> Self {
        let functions = program.functions.len();
        let applying = |ty: TypeId| Runnable::new(functions + ty.index());
        let mut runs: Graph<Runnable> =
            vec![Vec::new(); functions + tabulation.partials.len()].into();
        for (ty, partials) in tabulation.partials.enumerate() {
            let full =
                partials.iter().filter(|it| it.held + 1 == program.functions[it.function].arity);
            runs[applying(ty)].extend(full.map(|partial| Runnable(partial.function.0)));
        }
        let (mut choosers, mut payers, mut testers) = (Vec::new(), Vec::new(), Vec::new());
        // A test's operand is reached through nothing else, and what it pays never counts.
        let is_operand = |id| super::aggregate_of(program, id).is_some();
        for (function, expr) in program.expressions() {
            let node = Runnable(function.0);
            match &expr.kind {
                ExprKind::Call(callee, _) if is_operand(*callee) => {}
                ExprKind::Call(callee, arguments) => {
                    let arity = program.functions[*callee].arity;
                    if let Some(further) = arguments.get(arity..) {
                        let head = super::signature(program, *callee).1;
                        runs[node].push(Runnable(callee.0));
                        runs[node].extend(applied(program, head, further).map(applying));
                    }
                }
                ExprKind::Apply(head, arguments) => {
                    runs[node].extend(applied(program, head.ty, arguments).map(applying));
                }
                ExprKind::Choose(_) | ExprKind::Draw(..) => choosers.push(node),
                ExprKind::Cost(_) | ExprKind::Emit(_) => payers.push(node),
                ExprKind::Test(..) => testers.push(node),
                ExprKind::Variable(_)
                | ExprKind::Scalar(_)
                | ExprKind::Construct(..)
                | ExprKind::List(..)
                | ExprKind::Tuple(_)
                | ExprKind::If(_)
                | ExprKind::Match(..)
                | ExprKind::Compare(..)
                | ExprKind::Fail
                | ExprKind::Primitive(..)
                | ExprKind::Input(_) => {}
            }
        }
        let callers = reversed(&runs);
        Self {
            functions,
            chooses: reachable(&callers, choosers),
            pays: reachable(&callers, payers),
            tests: reachable(&callers, testers),
            has_extremes: program.expressions().any(|(_, expr)| {
                matches!(expr.kind, ExprKind::Test(Aggregate::Min | Aggregate::Max, _))
                    && !program.types.holds_int(expr.ty)
            }),
        }
    }

    pub fn chooses(&self, function: FunctionId) -> bool {
        self.chooses[Runnable(function.0)]
    }

    pub fn chooses_or_tests(&self, function: FunctionId) -> bool {
        self.chooses(function) || self.tests[Runnable(function.0)]
    }

    /// Whether `expr` can have several results. In doubt, it can.
    pub fn can_choose(&self, program: &Program, expr: &Expr) -> bool {
        expr.descendants().any(|part| match &part.kind {
            ExprKind::Choose(_) | ExprKind::Draw(..) | ExprKind::Apply(..) => true,
            &ExprKind::Call(id, ref arguments) if super::aggregate_of(program, id).is_none() => {
                self.chooses(id) || arguments.len() > program.functions[id].arity
            }
            _ => false,
        })
    }

    /// Whether the program has a `min!` or a `max!` that is not strict.
    pub fn has_extremes(&self) -> bool {
        self.has_extremes
    }

    pub fn pays(&self, function: FunctionId) -> bool {
        self.pays[Runnable(function.0)]
    }

    pub fn applying_pays(&self, ty: TypeId) -> bool {
        self.pays[Runnable::new(self.functions + ty.index())]
    }
}

/// The type of the function that is applied to each of `arguments`.
fn applied(program: &Program, head: TypeId, arguments: &[Expr]) -> impl Iterator<Item = TypeId> {
    let result =
        |&ty: &TypeId| if let Type::Arrow(_, to) = program.types[ty] { Some(to) } else { None };
    std::iter::successors(Some(head), result).take(arguments.len())
}
