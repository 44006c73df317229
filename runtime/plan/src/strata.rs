//! The calls whose goals are sure to be complete, and exact, when their callers go on.

use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{ExprKind, FunctionId, IdVec, Origin, Program};

pub(crate) struct Strata {
    components: Components<FunctionId>,
    /// The functions that may have more results, or other ones, while a test is assumed false.
    is_uncertain: IdVec<FunctionId, bool>,
}

impl Strata {
    pub fn of(program: &Program) -> Self {
        // One more node stands for the applying of any closure.
        let closures = program.functions.next_id();
        let mut callees: Graph<FunctionId> = vec![Vec::new(); program.functions.len() + 1].into();
        for (function, expr) in program.expressions() {
            if let ExprKind::Call(callee, arguments) = &expr.kind {
                let arity = program.functions[*callee].arity;
                callees[function].push(*callee);
                callees[function].extend((arguments.len() > arity).then_some(closures));
                callees[closures].extend((arguments.len() < arity).then_some(*callee));
            } else if let ExprKind::Apply(..) = expr.kind {
                callees[function].push(closures);
            }
        }
        let is_operand =
            |&id: &FunctionId| matches!(program.functions[id].origin, Origin::Operand(_));
        let (components, operands) =
            (Components::of(&callees), Vec::from_iter(program.functions.ids().filter(is_operand)));
        let may_assume = operands.iter().any(|&it| components.on_cycle(&callees, it));
        let testers = callees.ids().filter(|&id| {
            may_assume && callees[id].iter().any(|it| operands.binary_search(it).is_ok())
        });
        Self { is_uncertain: reachable(&reversed(&callees), testers), components }
    }

    /// Whether the results of `function` never rest on an assumption.
    pub fn is_certain(&self, function: FunctionId) -> bool {
        !self.is_uncertain[function]
    }

    /// Whether `callee` has all its results, for certain, before `caller` sees any.
    pub fn is_below(&self, callee: FunctionId, caller: FunctionId) -> bool {
        self.is_certain(callee) && !self.components.together(callee, caller)
    }
}
