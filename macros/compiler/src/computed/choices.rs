//! Which expressions can have several results, outside any test.
//!
//! To apply a function value counts as a choice if any lambda or partial application of that type
//! can choose.

use crate::infer::Typing;
use crate::resolved::{Expr, ExprKind, Program};
use consfree_ir::graph::{Graph, reachable, reversed};
use consfree_ir::{FunctionId, Id, IdVec, Type, TypeId, ids};

ids! {
    /// A function, or after those the applying of a value of some type.
    struct RunId;
}

pub struct Choices<'a> {
    program: &'a Program,
    typing: &'a Typing,
    chooses: IdVec<RunId, bool>,
}

impl<'a> Choices<'a> {
    pub fn of(program: &'a Program, typing: &'a Typing) -> Self {
        let mut choices = Self { program, typing, chooses: IdVec::default() };
        let count = program.functions.len() + typing.types.ids().count();
        let (mut runs, mut choosers): (Graph<RunId>, _) =
            (vec![Vec::new(); count].into(), Vec::new());
        let mut bodies =
            Vec::from_iter(program.clauses().map(|(id, it)| (of_function(id), &it.body)));
        for expr in program.expressions() {
            let Some(ty) = typing.nodes[expr.id] else { continue };
            match &expr.kind {
                ExprKind::Lambda(patterns, body) => {
                    bodies.extend(
                        choices.applied(ty, patterns.len()).last().map(|run| (run, &**body)),
                    );
                }
                &ExprKind::Call(id, ref arguments) => {
                    let missing = program.functions[id].arity.saturating_sub(arguments.len());
                    choices
                        .applied(ty, missing)
                        .last()
                        .inspect(|&run| runs[run].push(of_function(id)));
                }
                _ => {}
            }
        }
        for (run, body) in bodies {
            for expr in evaluated(body) {
                choosers.extend(is_choice(expr).then_some(run));
                runs[run].extend(choices.run_by(expr));
            }
        }
        choices.chooses = reachable(&reversed(&runs), choosers);
        choices
    }

    /// Each `choose` and draw in `expr`, and then each call, that can give it several results.
    pub fn within<'e>(&self, expr: &'e Expr) -> impl Iterator<Item = &'e Expr> {
        let calls =
            evaluated(expr).filter(|it| self.run_by(it).iter().any(|&run| self.chooses[run]));
        evaluated(expr).filter(|it| is_choice(it)).chain(calls)
    }

    /// What `expr` itself calls or applies.
    fn run_by(&self, expr: &Expr) -> Vec<RunId> {
        match &expr.kind {
            &ExprKind::Call(id, ref arguments) => {
                let arity = self.program.functions[id].arity;
                let Some(further) = arguments.len().checked_sub(arity) else { return Vec::new() };
                let result =
                    self.typing.functions[id].map(|ty| self.typing.types.split(ty, arity).1);
                result
                    .into_iter()
                    .flat_map(|ty| self.applied(ty, further))
                    .chain([of_function(id)])
                    .collect()
            }
            ExprKind::Apply(head, arguments) => self.typing.nodes[head.id]
                .into_iter()
                .flat_map(|ty| self.applied(ty, arguments.len()))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The applications that give a value of type `ty` so many arguments.
    fn applied(&self, ty: TypeId, count: usize) -> impl Iterator<Item = RunId> + use<'a> {
        let (types, functions) = (&self.typing.types, self.program.functions.len());
        let result =
            move |&ty: &TypeId| if let Type::Arrow(_, to) = types[ty] { Some(to) } else { None };
        std::iter::successors(Some(ty), result)
            .take(count)
            .map(move |ty| RunId::new(functions + ty.index()))
    }
}

fn of_function(function: FunctionId) -> RunId {
    RunId::new(function.index())
}

fn is_choice(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Choose(operands) => operands.len() > 1,
        kind => matches!(kind, ExprKind::Draw(..)),
    }
}

/// `root` and the expressions in it that are in no test.
pub fn outside_tests(root: &Expr) -> impl Iterator<Item = &Expr> {
    root.descendants_unless(|expr| matches!(expr.kind, ExprKind::Test(..)))
}

/// `root` and the expressions in it that are in no test and no lambda.
fn evaluated(root: &Expr) -> impl Iterator<Item = &Expr> {
    root.descendants_unless(|expr| matches!(expr.kind, ExprKind::Test(..) | ExprKind::Lambda(..)))
}
