//! Follows every path through a routine once, and writes down its [`Body`].

mod calls;
mod numbers;
mod patterns;

use super::body::{Body, Bundle, Choice, End, Fact, Factor, Node, NodeId, Path, Provenance};
use super::place::Place;
use super::product;
use super::routines::{Routine, RoutineId, Routines};
use super::rows::Rows;
pub use calls::Results;
use consfree_ir::{Clause, Expr, ExprKind, FunctionId, IdVec, TypeId, VariableId};
use rustc_hash::FxHashSet;

/// A node for each column of a type.
type Value = Vec<NodeId>;

/// The body of `routine`, given what is known of the `results` of its callees, and of the
/// `rows` that columns come from.
pub fn trace(
    routines: &Routines,
    rows: &Rows,
    results: &IdVec<RoutineId, Results>,
    routine: RoutineId,
) -> Body {
    let (ranges, parameters) = (&routines.ranges, routines.signature(routine).0);
    let columns = parameters.iter().flat_map(|&ty| ranges.columns(ty));
    let body = Body::new(columns.map(|&ty| ranges.exponent(ty)));
    let mut nodes = body.arguments();
    let argument = |&ty| nodes.by_ref().take(ranges.columns(ty).len()).collect();
    let arguments: Vec<Value> = parameters.iter().map(argument).collect();
    let (clause, variables, path, has_recurred) = Default::default();
    let mut tracer =
        Tracer { routines, rows, results, routine, body, clause, variables, path, has_recurred };
    tracer.bundle(Bundle::Arguments(routine), NodeId::column(0), &arguments.concat());
    let mut ends = Vec::new();
    match routines.get(routine) {
        Routine::Function(id) => tracer.clauses(id, &parameters, &arguments, &mut ends),
        Routine::Apply(ty) => tracer.closure_cases(ty, &arguments, &mut ends),
        Routine::Entry(id) => {
            let value = tracer.mention(id, &arguments);
            ends.push(tracer.end(value));
        }
    }
    Body { ends, ..tracer.body }
}

struct Tracer<'a> {
    routines: &'a Routines<'a>,
    rows: &'a Rows,
    results: &'a IdVec<RoutineId, Results>,
    routine: RoutineId,
    body: Body,
    clause: Option<&'a Clause>,
    variables: IdVec<VariableId, Value>,
    path: Path,
    /// Whether the call may already have made a call of its own component, on this path or in an
    /// earlier operand of `choose`.
    has_recurred: bool,
}

impl<'a> Tracer<'a> {
    fn clauses(&mut self, id: FunctionId, types: &[TypeId], values: &[Value], ends: &mut Vec<End>) {
        self.one_of(self.routines.program.functions[id].clauses.iter(), |tracer, clause| {
            tracer.clause = Some(clause);
            tracer.variables = vec![Vec::new(); clause.variables.len()].into();
            for ((pattern, &ty), value) in clause.patterns.iter().zip(types).zip(values) {
                tracer.bind(pattern, ty, value);
            }
            tracer.branches(&clause.body, ends);
        });
    }

    /// Follows each of some cases, of which a path takes only one.
    fn one_of<T>(&mut self, cases: impl Iterator<Item = T>, mut follow: impl FnMut(&mut Self, T)) {
        let (before, mut has_recurred) = ((self.path, self.has_recurred), self.has_recurred);
        for case in cases {
            (self.path, self.has_recurred) = before;
            follow(self, case);
            has_recurred |= self.has_recurred;
        }
        self.has_recurred = has_recurred;
    }

    /// Adds the ways in which `expr` gives a value to `ends`.
    fn branches(&mut self, expr: &Expr, ends: &mut Vec<End>) {
        use ExprKind::*;
        match &expr.kind {
            If(parts) => {
                self.value(&parts[0]);
                self.one_of(
                    [true, false].into_iter().zip(&parts[1..]),
                    |tracer, (truth, branch)| {
                        tracer.assume(&parts[0], truth);
                        tracer.branches(branch, ends);
                    },
                );
            }
            Match(matched, arms) => {
                let value = self.value(matched);
                self.one_of(arms.iter(), |tracer, arm| {
                    tracer.bind(&arm.pattern, matched.ty, &value);
                    tracer.branches(&arm.body, ends);
                });
            }
            Choose(operands) => {
                let (path, first) = (self.path, ends.len());
                for operand in operands {
                    self.path = path;
                    self.branches(operand, ends);
                }
                ends[first..].iter_mut().for_each(|end| end.path.is_repeated |= operands.len() > 1);
            }
            Draw(list, arm) => {
                self.draw(list, &arm.pattern);
                self.branches(&arm.body, ends);
            }
            Cost(operands) | Emit(operands) => {
                self.value(&operands[0]);
                self.branches(&operands[1], ends);
            }
            Fail => {}
            Call(function, arguments) => {
                let value = self.value(expr);
                let is_full = arguments.len() == self.routines.program.functions[*function].arity;
                let tail_call = is_full.then(|| self.body.sites.len() - 1);
                ends.push(End { tail_call, ..self.end(value) });
            }
            Variable(_) | Scalar(_) | Construct(..) | List(..) | Tuple(_) | Apply(..)
            | Compare(..) | Input(_) | Test(..) | Primitive(..) => {
                let value = self.value(expr);
                ends.push(self.end(value));
            }
        }
    }

    fn value(&mut self, expr: &Expr) -> Value {
        use ExprKind::*;
        match &expr.kind {
            Variable(variable) => self.variables[*variable].clone(),
            Scalar(_) | Construct(..) | List(..) => {
                // What builds is an output. Nothing reads it, but its parts take steps.
                if expr.builds() {
                    expr.children().into_iter().for_each(|part| drop(self.value(part)));
                }
                self.filled(expr.ty, NodeId::LITERAL)
            }
            Input(_) => self.filled(expr.ty, NodeId::INPUT),
            Tuple(parts) => self.values(parts).concat(),
            Compare(_, operands) => {
                self.values(&**operands);
                Vec::new()
            }
            Call(function, arguments) => {
                let arguments = self.values(arguments);
                self.mention(*function, &arguments)
            }
            Apply(head, arguments) => {
                let (closure, arguments) = (self.value(head), self.values(arguments));
                self.apply(head.ty, closure, &arguments)
            }
            Primitive(primitive, operands) => self.primitive(*primitive, operands, expr.ty),
            Test(aggregate, operand) => self.test(*aggregate, operand, expr.ty),
            If(_) | Match(..) | Choose(_) | Draw(..) | Cost(_) | Emit(_) | Fail => {
                let (start, first_own, mut ends) = (self.path, self.body.nodes.next_id(), vec![]);
                self.branches(expr, &mut ends);
                self.join(expr.ty, start, first_own, ends)
            }
        }
    }

    fn values(&mut self, exprs: &[Expr]) -> Vec<Value> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.value(expr));
        }
        values
    }

    /// Goes on from all of `ends` at once. They parted at `start`, when the next node was
    /// `first_own`. One new node stands for all that was chosen on the way.
    fn join(&mut self, ty: TypeId, start: Path, first_own: NodeId, mut ends: Vec<End>) -> Value {
        if ends.len() == 1 {
            self.path = ends[0].path;
            return ends.remove(0).value;
        }
        self.path = Path { is_repeated: ends.iter().any(|end| end.path.is_repeated), ..start };
        let mut chosen = None;
        let busiest = ends.iter().map(|end| end.path).max_by_key(|&path| self.body.times(path));
        if let Some(busiest) = busiest.filter(|&path| path.choice != start.choice) {
            let own =
                self.body.choices_to(busiest.choice).take_while(|&it| Some(it) != start.choice);
            let mut factors = Vec::from_iter(
                own.flat_map(|id| self.body.choices[id].factors.iter().rev().cloned()),
            );
            factors.reverse();
            let exponent = product(factors.iter().map(Factor::exponent));
            let node = self.chosen(exponent, Place::Anywhere);
            self.multiply(vec![node], factors, true);
            chosen = Some(node);
        }
        let first_joined = self.body.nodes.next_id();
        let columns = self.routines.ranges.columns(ty).iter().enumerate();
        let column = |(column, &ty): (usize, &TypeId)| {
            let mut options = Vec::from_iter(ends.iter().map(|end| end.value[column]));
            options.retain(|&node| node != NodeId::NEVER);
            options.dedup();
            match options[..] {
                [] => NodeId::NEVER,
                [only] if only < first_own => only,
                _ => {
                    let places = options.iter().map(|&node| self.body.nodes[node].place);
                    let place = places.fold(Place::Never, Place::or);
                    let mut sources = self.sources_before(first_own, options);
                    sources.extend(chosen);
                    self.computed(ty, place, sources)
                }
            }
        };
        let value = Value::from_iter(columns.map(column));
        self.bundle(Bundle::Join(self.routine, self.body.joins.len()), first_joined, &value);
        self.body.joins.push(ends.into_iter().map(|end| end.value).collect());
        value
    }

    /// Notes that `value` is a copy of `bundle`, whose own nodes begin at `start`. Columns that come
    /// from one row get a node for that row.
    fn bundle(&mut self, bundle: Bundle, start: NodeId, value: &[NodeId]) {
        for (column, &node) in value.iter().enumerate().filter(|&(_, &node)| node >= start) {
            self.body.nodes[node].provenance = Provenance::Column { bundle, start, column };
        }
        let mut rows = vec![None; value.len()];
        for (column, &node) in value.iter().enumerate() {
            let first = self.rows.class(bundle, column);
            if first != column {
                let row = *rows[first].get_or_insert_with(|| self.chosen(1, Place::Anywhere));
                for node in [value[first], node].into_iter().filter(|&node| node >= start) {
                    self.body.nodes[node].row = Some(row);
                }
            }
        }
    }

    /// A new value of type `ty` that lies in `row`, which has O(n) values.
    fn value_in(&mut self, row: NodeId, ty: TypeId, place: Place) -> Value {
        let value = self.computed_value(ty, place, &[row]);
        value.iter().for_each(|&node| self.body.nodes[node].provenance = Provenance::Row(row));
        value
    }

    /// The nodes older than `first_own` from which `pending` follow, together with later choices.
    fn sources_before(&self, first_own: NodeId, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let (mut seen, mut sources) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            if node < first_own {
                sources.push(node);
            } else {
                pending.extend(self.body.nodes[node].sources.iter().flatten());
            }
        }
        sources
    }

    fn end(&self, value: Value) -> End {
        End { path: self.path, value, tail_call: None }
    }

    fn filled(&self, ty: TypeId, node: NodeId) -> Value {
        vec![node; self.routines.ranges.columns(ty).len()]
    }

    /// A new node of type `ty` that follows from `sources`.
    fn computed(&mut self, ty: TypeId, place: Place, sources: Vec<NodeId>) -> NodeId {
        let exponent = self.routines.ranges.exponent(ty);
        self.body.nodes.push(Node::new(exponent, place, Some(sources)))
    }

    /// A new value of type `ty`, each column of which follows from `sources`.
    fn computed_value(&mut self, ty: TypeId, place: Place, sources: &[NodeId]) -> Value {
        let columns = self.routines.ranges.columns(ty).iter();
        columns.map(|&column| self.computed(column, place, sources.to_vec())).collect()
    }

    /// A new node that follows from nothing.
    fn chosen(&mut self, exponent: u32, place: Place) -> NodeId {
        self.body.nodes.push(Node::new(exponent, place, None))
    }

    /// From here on, the code runs once for each value of `nodes`.
    fn multiply(&mut self, nodes: Vec<NodeId>, factors: Vec<Factor>, is_join: bool) {
        let total =
            product(factors.iter().map(Factor::exponent).chain([self.body.times(self.path)]));
        let Path { choice: previous, fact: facts, .. } = self.path;
        let choice = Choice { nodes, total, factors, is_join, facts, previous };
        self.path.choice = Some(self.body.choices.push(choice));
        self.path.is_repeated = true;
    }

    /// From here on, `gives` follows from `needs`.
    fn learn(&mut self, needs: Vec<NodeId>, gives: NodeId) {
        let previous = self.path.fact;
        self.path.fact = Some(self.body.facts.push(Fact { needs, gives, previous }));
    }
}
