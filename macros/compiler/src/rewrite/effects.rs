//! What each function may do besides giving results, and whether it is sure to give one.

use super::terms::is_irrefutable;
use consfree_ir::graph::{Components, Graph, reachable, reversed};
use consfree_ir::{
    Aggregate, Clause, Expr, ExprKind, FunctionId, IdVec, Origin, Pattern, Program, VariableId,
};

/// Something that evaluating an expression may do.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// It has several results.
    Chooses,
    /// It chooses, or asks a test that does.
    Searches,
    /// It pays a cost or puts something out.
    Pays,
    /// It puts something out, so its place among others that do matters.
    Emits,
    /// It ends the run with an error, so it must run on just the values that the program gives it.
    Raises,
}

const EFFECTS: [Effect; 5] =
    [Effect::Chooses, Effect::Searches, Effect::Pays, Effect::Emits, Effect::Raises];

pub struct Effects<'p> {
    program: &'p Program,
    /// For each effect, the functions that have it. One more stands for the applying of any closure.
    holders: [IdVec<FunctionId, bool>; EFFECTS.len()],
    callees: Graph<FunctionId>,
    components: Components<FunctionId>,
    /// The functions that reach a recursion through a test, which may then be undecided.
    is_open: IdVec<FunctionId, bool>,
    is_total: IdVec<FunctionId, bool>,
}

impl Effect {
    /// Whether a test has it if its operand does.
    pub fn leaves_tests(self) -> bool {
        matches!(self, Self::Searches | Self::Raises)
    }

    /// Whether `expr` has it itself, whatever its parts and its callee do.
    fn is_own(self, program: &Program, expr: &Expr) -> bool {
        use ExprKind::*;
        match &expr.kind {
            Choose(_) | Draw(..) => matches!(self, Self::Chooses | Self::Searches),
            Cost(_) => self == Self::Pays,
            Emit(_) => matches!(self, Self::Pays | Self::Emits),
            Test(aggregate, _) => {
                self == Self::Raises && aggregate.is_strict(&program.types, expr.ty)
            }
            Primitive(primitive, _) => self == Self::Raises && primitive.can_raise(),
            Variable(_) | Scalar(_) | Construct(..) | List(..) | Tuple(_) | Call(..)
            | Apply(..) | If(_) | Match(..) | Compare(..) | Fail | Input(_) => false,
        }
    }
}

impl<'p> Effects<'p> {
    pub fn of(program: &'p Program) -> Self {
        let closures = program.functions.next_id();
        let mut callees: Graph<FunctionId> = vec![Vec::new(); program.functions.len() + 1].into();
        for (function, expr) in program.expressions() {
            callees[function].extend(run_by(program, expr));
            if let ExprKind::Call(callee, arguments) = &expr.kind
                && arguments.len() < program.functions[*callee].arity
            {
                callees[closures].push(*callee);
            }
        }
        let (callers, components) = (reversed(&callees), Components::of(&callees));
        let mut outside_tests = callers.clone();
        let operands = || program.functions.ids().filter(|&id| is_operand(program, id));
        operands().for_each(|operand| outside_tests[operand].clear());
        let holders = EFFECTS.map(|effect| {
            let own = program.expressions().filter(|(_, expr)| effect.is_own(program, expr));
            reachable(
                if effect.leaves_tests() { &callers } else { &outside_tests },
                own.map(|it| it.0),
            )
        });
        let is_open =
            reachable(&callers, operands().filter(|&it| components.on_cycle(&callees, it)));
        let is_total = vec![false; callees.len()].into();
        let mut effects = Self { program, holders, callees, components, is_open, is_total };
        for position in 0..effects.components.groups.len() {
            if let [only] = effects.components.groups[position][..]
                && only != closures
            {
                effects.is_total[only] = effects.covers_every_call(only);
            }
        }
        effects
    }

    /// Whether the body of `function` has `effect`.
    pub fn of_function(&self, function: FunctionId, effect: Effect) -> bool {
        self.holders[effect as usize][function]
    }

    /// Whether a call of `function`, which is a test if that is an operand, has `effect`.
    pub fn of_call(&self, function: FunctionId, effect: Effect) -> bool {
        self.of_function(function, effect)
            && (effect.leaves_tests() || !is_operand(self.program, function))
    }

    pub fn of_expr(&self, expr: &Expr, effect: Effect) -> bool {
        expr.descendants().any(|part| {
            effect.is_own(self.program, part)
                || run_by(self.program, part).any(|it| self.of_call(it, effect))
        })
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.components.on_cycle(&self.callees, function)
    }

    /// Whether the program recurs through a test, so that some results may rest on assumptions.
    pub fn has_open_tests(&self) -> bool {
        self.is_open.contains(&true)
    }

    /// Whether each of the two reaches the other, or they are one.
    pub fn together(&self, a: FunctionId, b: FunctionId) -> bool {
        self.components.together(a, b)
    }

    /// Whether `expr`, which stands in `function`, may lead back to it.
    pub fn leads_to(&self, function: FunctionId, expr: &Expr) -> bool {
        let mut run = expr.descendants().flat_map(|part| run_by(self.program, part));
        run.any(|callee| self.together(function, callee))
    }

    /// The functions that `roots` reach, themselves included.
    pub fn beneath(
        &self,
        roots: impl Iterator<Item = FunctionId>,
    ) -> impl Iterator<Item = FunctionId> {
        let is_reached = reachable(&self.callees, roots);
        self.program.functions.ids().filter(move |&id| is_reached[id])
    }

    /// Whether `expr` is sure to have a result, and to do nothing else.
    pub fn is_harmless(&self, expr: &Expr) -> bool {
        !self.of_expr(expr, Effect::Pays)
            && !self.of_expr(expr, Effect::Raises)
            && self.has_a_result(expr, &|_, _| false)
    }

    /// Whether `expr` has a result, where each call that `is_smaller` has one.
    fn has_a_result(&self, expr: &Expr, is_smaller: &dyn Fn(FunctionId, &[Expr]) -> bool) -> bool {
        use ExprKind::*;
        expr.descendants().all(|part| match &part.kind {
            Variable(_)
            | Scalar(_)
            | Input(_)
            | Construct(..)
            | List(..)
            | Tuple(_)
            | If(_)
            | Compare(..)
            | Choose(_)
            | Cost(_)
            | Emit(_)
            | Test(Aggregate::Any, _) => true,
            Match(_, arms) => arms.iter().any(|arm| is_irrefutable(&arm.pattern)),
            &Call(callee, _) if is_operand(self.program, callee) => !self.is_open[callee],
            Call(callee, arguments) => {
                arguments.len() == self.program.functions[*callee].arity
                    && (self.is_total[*callee] || is_smaller(*callee, arguments))
            }
            Fail | Draw(..) | Apply(..) | Test(..) | Primitive(..) => false,
        })
    }

    /// Whether `id` has a result for all arguments: it has one clause, or walks down one list.
    fn covers_every_call(&self, id: FunctionId) -> bool {
        let function = &self.program.functions[id];
        let is_general = |clause: &Clause, list: Option<usize>| {
            clause
                .patterns
                .iter()
                .enumerate()
                .all(|(at, it)| Some(at) == list || is_irrefutable(it))
        };
        let walks = |[end, step]: [&Clause; 2], list: usize| {
            let Some(tail) = tail_of(&step.patterns[list]) else { return false };
            let is_smaller = |callee, arguments: &[Expr]| {
                callee == id && arguments[list].kind == ExprKind::Variable(tail)
            };
            let ends = &end.patterns[list];
            (*ends == Pattern::List(Vec::new(), None) || is_irrefutable(ends))
                && is_general(end, Some(list))
                && is_general(step, Some(list))
                && self.has_a_result(&end.body, &|_, _| false)
                && self.has_a_result(&step.body, &is_smaller)
        };
        match &function.clauses[..] {
            [only] => is_general(only, None) && self.has_a_result(&only.body, &|_, _| false),
            [a, b] => (0..function.arity).any(|list| walks([a, b], list) || walks([b, a], list)),
            _ => false,
        }
    }
}

pub fn is_operand(program: &Program, function: FunctionId) -> bool {
    program
        .functions
        .get(function.0 as usize)
        .is_some_and(|it| matches!(it.origin, Origin::Operand(_)))
}

/// What `expr` itself runs: a function, and the applying of closures.
fn run_by(program: &Program, expr: &Expr) -> impl Iterator<Item = FunctionId> {
    let (callee, applies) = match &expr.kind {
        ExprKind::Call(id, arguments) => {
            (Some(*id), arguments.len() > program.functions[*id].arity)
        }
        kind => (None, matches!(kind, ExprKind::Apply(..))),
    };
    callee.into_iter().chain(applies.then(|| program.functions.next_id()))
}

/// The name of the rest, if `pattern` matches every list that has an item.
fn tail_of(pattern: &Pattern) -> Option<VariableId> {
    let Pattern::List(items, Some(rest)) = pattern else { return None };
    let ([item], &Pattern::Variable(tail)) = (&items[..], &**rest) else { return None };
    is_irrefutable(item).then_some(tail)
}
