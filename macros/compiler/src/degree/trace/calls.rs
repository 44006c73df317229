//! Calls, closures and tests.

use super::super::body::{Bundle, End, Factor, NodeId, Site};
use super::super::place::{Depth, Place};
use super::super::routines::RoutineId;
use super::{Tracer, Value};
use consfree_ir::tabulation::Partial;
use consfree_ir::{Aggregate, Expr, ExprKind, FunctionId, TypeId};

/// What callers know of the results of a routine.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Results {
    /// Where each column of a result lies.
    pub places: Vec<Place>,
    /// Take all the calls that agree in these columns.
    pub given: Vec<usize>,
    /// Write each of their results beside these columns of its call.
    pub keys: Vec<usize>,
    /// This is the exponent of the number of different rows.
    pub exponent: u32,
}

impl Tracer<'_> {
    /// `function` with any number of arguments.
    pub(super) fn mention(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let program = self.routines.program;
        let callee = &program.functions[function];
        let (first, further) = arguments.split_at(callee.arity.min(arguments.len()));
        let ty = program.types.split(callee.ty, first.len()).1;
        let value = if first.len() == callee.arity {
            self.call(self.routines.function(function), first.concat(), ty)
        } else {
            self.computed_value(ty, Place::Anywhere, &first.concat())
        };
        self.apply(ty, value, further)
    }

    /// Gives `value`, of type `ty`, each of `arguments` in turn.
    pub(super) fn apply(&mut self, mut ty: TypeId, mut value: Value, arguments: &[Value]) -> Value {
        for argument in arguments {
            let result = self.routines.program.types.split(ty, 1).1;
            value = self.call(self.routines.apply(ty), [&value[..], argument].concat(), result);
            ty = result;
        }
        value
    }

    /// The cases of the routine that applies a closure of type `ty`.
    pub(super) fn closure_cases(&mut self, ty: TypeId, arguments: &[Value], ends: &mut Vec<End>) {
        let program = self.routines.program;
        self.one_of(self.routines.partials[ty].iter(), |tracer, &Partial { function, held }| {
            let held = program.types.split(program.functions[function].ty, held).0.into_iter();
            let unpack = |ty| tracer.computed_value(ty, Place::Anywhere, &arguments[0]);
            let all = Vec::from_iter(held.map(unpack).chain([arguments[1].clone()]));
            let value = tracer.mention(function, &all);
            ends.push(tracer.end(value));
        });
    }

    /// A test, whose result has the type `ty`.
    pub(super) fn test(&mut self, aggregate: Aggregate, operand: &Expr, ty: TypeId) -> Value {
        let ExprKind::Call(function, arguments) = &operand.kind else {
            unreachable!("the operand of a test is a call")
        };
        let (callee, arguments) =
            (self.routines.function(*function), self.values(arguments).concat());
        if aggregate.is_strict(&self.routines.program.types, ty) {
            // An open test that needs its total has to wait for it, and then starts again.
            let tests = self.routines.is_under_open_test(self.routine).then_some(0);
            self.note_recursion(callee);
            self.body.sites.push(Site {
                callee,
                arguments: arguments.clone(),
                path: self.path,
                tests,
            });
            return self.computed_value(ty, Place::Anywhere, &arguments);
        }
        let before = self.path;
        let value = self.call(callee, arguments.clone(), operand.ty);
        if !self.routines.components[self.routines.component(callee)].opens_tests {
            self.path = before;
            return self.computed_value(ty, Place::Anywhere, &arguments);
        }
        // While the test is open it may give any of its operand's results.
        self.path.is_repeated = true;
        let site = self.body.sites.len() - 1;
        self.body.sites[site].tests = Some(match aggregate {
            Aggregate::Any | Aggregate::Sum => 0,
            // Each result is put to a test of its own, against each other result.
            Aggregate::Min | Aggregate::Max => {
                let after = self.path;
                self.call(callee, arguments, operand.ty);
                self.path = after;
                self.results[callee].exponent
            }
        });
        value
    }

    fn note_recursion(&mut self, callee: RoutineId) {
        if self.routines.together(self.routine, callee) {
            self.body.recurs_twice |= self.has_recurred || self.path.is_repeated;
            self.has_recurred = true;
        }
    }

    fn call(&mut self, callee: RoutineId, arguments: Vec<NodeId>, ty: TypeId) -> Value {
        self.note_recursion(callee);
        let (path, Results { places, given, keys, exponent }) = (self.path, &self.results[callee]);
        let mut sources = Vec::from_iter(given.iter().map(|&column| arguments[column]));
        if *exponent > 0 {
            sources.push(self.chosen(*exponent, Place::Anywhere));
        }
        keys.iter().for_each(|&column| self.learn(sources.clone(), arguments[column]));
        let (routines, start) = (self.routines, self.body.nodes.next_id());
        let column = |(&ty, &place): (&TypeId, &Place)| match place {
            Place::Never => NodeId::NEVER,
            Place::Literal => NodeId::LITERAL,
            Place::Within(column, Depth::SAME) => arguments[column],
            Place::Within(column, depth) => {
                let place = self.body.nodes[arguments[column]].place.inside(depth);
                self.computed(ty, place, sources.clone())
            }
            Place::Anywhere => self.computed(ty, place, sources.clone()),
        };
        let value = Vec::from_iter(routines.ranges.columns(ty).iter().zip(places).map(column));
        self.bundle(Bundle::Results(callee), start, &value);
        if *exponent > 0 {
            self.multiply(value.clone(), vec![Factor::Results(callee, *exponent)], false);
        }
        self.path.is_repeated |= routines.components[routines.component(callee)].chooses;
        self.body.sites.push(Site { callee, arguments, path, tests: None });
        value
    }
}
