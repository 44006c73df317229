//! Finds the inputs that an edit cannot change in place.
//!
//! An edited list has an index by key, but its items are not side by side, and it is not found equal
//! to any other list. So the program may draw from it, take its length, and pass it to a function that
//! does no more. It may also search it for a first item, as `member` and `lookup` do, or choose from it as `each`
//! does. In `first = head jobs`, `head` takes `jobs` apart, so a change to that copies it.

use crate::searches::search_of;
use consfree_ir::graph::{Graph, reachable};
use consfree_ir::{
    Clause, Comparison, Expr, ExprKind, FunctionId, Id, IdVec, InputId, Origin, Pattern, Primitive,
    Program, Type, ids,
};

ids! {
    /// An input, a parameter or a variable, which may hold a list.
    struct Holder;
}

/// For each input, why a change to some of its rows copies them all.
pub fn reloads(written: &Program) -> IdVec<InputId, Option<String>> {
    let is_list = |input: InputId| matches!(written.types[written.inputs[input].ty], Type::List(_));
    let flows = [written, &*written.rewritten()].map(Flows::of);
    let reason = |input| flows.iter().find_map(|flows| flows.reason(input));
    written.inputs.ids().map(|input| reason(input).filter(|_| is_list(input))).collect()
}

/// Where each list may go, and what is done to it there.
struct Flows {
    passed_to: Graph<Holder>,
    /// Each use that needs more than a draw does.
    uses: Vec<(Holder, String)>,
}

impl Flows {
    fn of(program: &Program) -> Self {
        let mut flows = Self { passed_to: Graph::default(), uses: Vec::new() };
        flows.add_holders(program.inputs.len());
        if program.inputs.is_empty() {
            return flows;
        }
        let parameters: IdVec<FunctionId, usize> =
            program.functions.iter().map(|function| flows.add_holders(function.arity)).collect();
        for (id, function) in program.functions.enumerate() {
            let name = match function.origin {
                Origin::Written | Origin::Generated => format!("`{}`", function.name),
                Origin::Lambda { .. } => "a lambda".to_owned(),
                Origin::Operand(_) => "a test".to_owned(),
            };
            let harmless = searched_or_chosen_from(program, id);
            for clause in &function.clauses {
                let variables = flows.add_holders(clause.variables.len());
                let mut scan = Scan {
                    flows: &mut flows,
                    program,
                    parameters: &parameters,
                    variables,
                    name: &name,
                };
                for (at, pattern) in clause.patterns.iter().enumerate() {
                    let holder = Some(Holder::new(parameters[id] + at));
                    scan.pattern(pattern, holder.filter(|_| harmless != Some(at)));
                }
                scan.expr(&clause.body);
            }
        }
        flows
    }

    /// Gives the number of the first.
    fn add_holders(&mut self, count: usize) -> usize {
        (0..count).for_each(|_| _ = self.passed_to.push(Vec::new()));
        self.passed_to.len() - count
    }

    fn reason(&self, input: InputId) -> Option<String> {
        let holds_it = reachable(&self.passed_to, [Holder::new(input.index())]);
        self.uses.iter().find(|(holder, _)| holds_it[*holder]).map(|(_, reason)| reason.clone())
    }
}

/// Reads one clause.
struct Scan<'a> {
    flows: &'a mut Flows,
    program: &'a Program,
    /// The number of the first holder among the parameters of each function, and the clause's variables.
    parameters: &'a IdVec<FunctionId, usize>,
    variables: usize,
    name: &'a str,
}

impl Scan<'_> {
    fn holder(&self, expr: &Expr) -> Option<Holder> {
        match expr.kind {
            _ if !matches!(self.program.types[expr.ty], Type::List(_)) => None,
            ExprKind::Input(input) => Some(Holder::new(input.index())),
            ExprKind::Variable(variable) => Some(Holder::new(self.variables + variable.index())),
            _ => None,
        }
    }

    fn expr(&mut self, expr: &Expr) {
        if let Some(holder) = self.holder(expr) {
            return self.note(holder, "uses it as a value");
        }
        match &expr.kind {
            ExprKind::Draw(list, arm) => {
                self.operand(list);
                self.pattern(&arm.pattern, None);
                self.expr(&arm.body);
            }
            ExprKind::Match(value, arms) => {
                let holder = self.operand(value);
                for arm in arms {
                    self.pattern(&arm.pattern, holder);
                    self.expr(&arm.body);
                }
            }
            ExprKind::Call(callee, arguments) => {
                let (first, rest) =
                    arguments.split_at(arguments.len().min(self.program.functions[*callee].arity));
                for (at, argument) in first.iter().enumerate() {
                    if let Some(holder) = self.operand(argument) {
                        self.flows.passed_to[holder]
                            .push(Holder::new(self.parameters[*callee] + at));
                    }
                }
                rest.iter().for_each(|argument| self.expr(argument));
            }
            ExprKind::Primitive(Primitive::Length, list) => _ = self.operand(&list[0]),
            ExprKind::Compare(_, operands) => {
                for operand in operands.iter() {
                    if let Some(holder) = self.operand(operand) {
                        self.note(holder, "compares it");
                    }
                }
            }
            _ => expr.children().into_iter().for_each(|child| self.expr(child)),
        }
    }

    /// The holder that `expr` names, whose use is for the caller to judge. Any other is just read.
    fn operand(&mut self, expr: &Expr) -> Option<Holder> {
        self.holder(expr).or_else(|| {
            self.expr(expr);
            None
        })
    }

    /// Reads a pattern, which the value of `matched` may meet.
    fn pattern(&mut self, pattern: &Pattern, matched: Option<Holder>) {
        if let Pattern::Pin(variable) = pattern {
            self.note(Holder::new(self.variables + variable.index()), "compares it");
        }
        match (pattern, matched) {
            (Pattern::Wildcard, _) | (_, None) => {}
            (Pattern::Variable(variable), Some(holder)) => {
                self.flows.passed_to[holder].push(Holder::new(self.variables + variable.index()));
            }
            (Pattern::Pin(_), Some(holder)) => self.note(holder, "compares it"),
            (_, Some(holder)) => self.note(holder, "takes it apart"),
        }
        pattern.children().into_iter().for_each(|inner| self.pattern(inner, None));
    }

    fn note(&mut self, holder: Holder, action: &str) {
        self.flows.uses.push((holder, format!("{} {action}", self.name)));
    }
}

/// The position of the list, if `function` is written as `member`, `lookup` or `each` is.
fn searched_or_chosen_from(program: &Program, function: FunctionId) -> Option<usize> {
    let clauses = &program.functions[function].clauses;
    let (last, earlier) = clauses.split_last()?;
    let position = last.patterns.iter().position(|it| matches!(it, Pattern::List(..)))?;
    let Pattern::List(items, Some(rest)) = &last.patterns[position] else { return None };
    let ([_], &Pattern::Variable(rest)) = (&items[..], &**rest) else { return None };
    let is_rest = |expr: &Expr| expr.kind == ExprKind::Variable(rest);
    let is_variable = |expr: &Expr| matches!(expr.kind, ExprKind::Variable(_)) && !is_rest(expr);
    let goes_on = |expr: &Expr| {
        matches!(&expr.kind, ExprKind::Call(callee, arguments)
            if *callee == function && arguments.get(position).is_some_and(is_rest))
    };
    let is_for_the_end = |clause: &Clause| matches!(&clause.patterns[position], Pattern::List(it, None) if it.is_empty());
    let fits = match &last.body.kind {
        ExprKind::Choose(operands) => {
            matches!(&operands[..], [item, next] if is_variable(item) && goes_on(next))
                && search_of(program, function).is_none()
        }
        // The first item that the index finds ends the search, so its rest is never read.
        ExprKind::If(parts) => {
            let [condition, found, next] = &**parts;
            matches!(&condition.kind, ExprKind::Compare(Comparison::Equal, operands)
                if operands.iter().all(is_variable))
                && (is_variable(found) || matches!(found.kind, ExprKind::Scalar(_)))
                && goes_on(next)
                && only_binds(&items[0])
        }
        _ => false,
    };
    (fits && earlier.iter().all(is_for_the_end)).then_some(position)
}

fn only_binds(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Tuple(parts) => parts.iter().all(only_binds),
        _ => matches!(pattern, Pattern::Wildcard | Pattern::Variable(_)),
    }
}
