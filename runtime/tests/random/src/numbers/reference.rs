//! What a call means, from the definitions. Each operand of an aggregate is a least fixed point of
//! its own, and every integer is exact.

use super::ast::{Binder, Expr, Operation, Pattern, Sample, Source, Value};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    Arithmetic,
    Circular,
}

pub struct Meaning {
    pub results: Values,
    /// Whether some path that the results need has a fault.
    pub fails: bool,
    /// Those on any path, which includes the rest of an `any!` that is true.
    pub faults: BTreeSet<Fault>,
}

type Values = BTreeSet<Value>;
/// An expression, with the values of the variables in scope.
type Aggregate = (*const Expr, Vec<Value>);
type Call = (usize, Vec<Value>);

pub fn meaning(sample: &Sample, call: &Call) -> Meaning {
    let mut known = Known { sample, aggregates: BTreeMap::new(), faults: BTreeSet::new() };
    let (results, fails) = known.solve(|run| run.call(call.clone()));
    Meaning { results, fails, faults: known.faults }
}

struct Known<'s> {
    sample: &'s Sample,
    /// The results of each and whether it fails, or `None` while it is open.
    aggregates: BTreeMap<Aggregate, Option<(Values, bool)>>,
    faults: BTreeSet<Fault>,
}

/// The way to one least fixed point.
struct Run<'r, 's> {
    known: &'r mut Known<'s>,
    calls: BTreeMap<Call, Values>,
    fails: bool,
}

impl<'s> Known<'s> {
    /// What `question` gives once no call has more to find, and whether that met a fault.
    fn solve<T>(&mut self, question: impl Fn(&mut Run<'_, 's>) -> T) -> (T, bool) {
        let functions = &self.sample.program.functions;
        let mut run = Run { known: self, calls: BTreeMap::new(), fails: false };
        loop {
            let before = run.calls.clone();
            let answer = question(&mut run);
            for call in before.keys() {
                let results = run.values(&functions[call.0].body, &call.1);
                run.calls.insert(call.clone(), results);
            }
            if run.calls == before {
                return (answer, run.fails);
            }
        }
    }
}

impl Value {
    fn number(&self) -> i128 {
        let &Self::Number(number) = self else { panic!("the program is well typed") };
        number
    }

    fn parts(&self) -> &[Self] {
        if let Self::Tuple(parts) | Self::List(parts) = self {
            parts
        } else {
            std::slice::from_ref(self)
        }
    }
}

impl Run<'_, '_> {
    fn call(&mut self, call: Call) -> Values {
        self.calls.entry(call).or_default().clone()
    }

    fn fault(&mut self, fault: Fault) -> Values {
        self.known.faults.insert(fault);
        self.fails = true;
        Values::new()
    }

    fn int(&mut self, exact: Option<i128>) -> Values {
        match exact.filter(|&it| i64::try_from(it).is_ok()) {
            Some(number) => [Value::Number(number)].into(),
            None => self.fault(Fault::Arithmetic),
        }
    }

    fn then(
        &mut self,
        expr: &Expr,
        scope: &[Value],
        mut next: impl FnMut(&mut Self, Value) -> Values,
    ) -> Values {
        self.values(expr, scope).into_iter().flat_map(|value| next(self, value)).collect()
    }

    fn values(&mut self, expr: &Expr, scope: &[Value]) -> Values {
        match expr {
            Expr::Literal(number) => [Value::Number(*number)].into(),
            Expr::Variable(id) => [scope[*id].clone()].into(),
            Expr::Input(id) => [self.known.sample.inputs[*id].clone()].into(),
            Expr::Fail => Values::new(),
            Expr::Apply(operation, operands) => {
                let all = self.combinations(operands, scope);
                all.into_iter().flat_map(|operands| self.apply(*operation, operands)).collect()
            }
            Expr::If(parts) => self.then(&parts[0], scope, |run, truth| {
                run.values(&parts[if truth == Value::Bool(true) { 1 } else { 2 }], scope)
            }),
            Expr::Choose(parts) => parts.iter().flat_map(|part| self.values(part, scope)).collect(),
            Expr::Split(_, parts) => self.then(&parts[0], scope, |run, list| match list.parts() {
                [] => run.values(&parts[1], scope),
                [first, rest @ ..] => run.values(
                    &parts[2],
                    &[scope, &[first.clone(), Value::List(rest.into())]].concat(),
                ),
            }),
            Expr::Let(binder, body) => {
                self.ways(binder, scope).iter().flat_map(|scope| self.values(body, scope)).collect()
            }
            Expr::Any(operand) => self.any(operand, scope),
            Expr::Extreme(name, operand) => self.aggregate(expr, scope, |run| {
                let (all, fails) = run.known.solve(|run| run.values(operand, scope));
                run.fails = fails;
                (if *name == "min" { all.first() } else { all.last() })
                    .cloned()
                    .into_iter()
                    .collect()
            }),
            Expr::Count(binders, condition) => self.total(expr, binders, scope, |run, scope| {
                let holds = condition
                    .as_ref()
                    .is_none_or(|it| run.any(it, scope).contains(&Value::Bool(true)));
                holds.into()
            }),
            Expr::Sum(binders, term) => self.total(expr, binders, scope, |run, scope| {
                run.values(term, scope).iter().map(Value::number).sum()
            }),
        }
    }

    /// Each way to give values to `exprs`. One is evaluated only if those before it have values.
    fn combinations<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        scope: &[Value],
    ) -> Vec<Vec<Value>> {
        exprs.into_iter().fold(vec![Vec::new()], |starts, expr| {
            let values = if starts.is_empty() { Values::new() } else { self.values(expr, scope) };
            let longer = |start: &Vec<Value>| {
                Vec::from_iter(values.iter().map(|it| [start, std::slice::from_ref(it)].concat()))
            };
            starts.iter().flat_map(longer).collect()
        })
    }

    fn apply(&mut self, operation: Operation, operands: Vec<Value>) -> Values {
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        let upto = |most: &Value, it: &Value| (0..=most.number()).contains(&it.number());
        let name = match operation {
            Operation::Call(id) => return self.call((id, operands)),
            Operation::Tuple => return [Value::Tuple(operands)].into(),
            Operation::Shrink(symbol) => {
                let exact = self.apply(Operation::Infix(symbol), operands.clone());
                return exact.into_iter().filter(|it| upto(first, it)).collect();
            }
            Operation::Prefix("-") => return self.int(first.number().checked_neg()),
            Operation::Infix(name) | Operation::Prefix(name) => name,
        };
        let value = match name {
            "+" => return self.int(first.number().checked_add(last.number())),
            "-" => return self.int(first.number().checked_sub(last.number())),
            "*" => return self.int(first.number().checked_mul(last.number())),
            "/" => return self.int(first.number().checked_div(last.number())),
            "%" => return self.int(first.number().checked_rem(last.number())),
            "abs" => return self.int(first.number().checked_abs()),
            "int" => return self.int(Some(first.number())),
            "min" => Some(first.min(last).clone()),
            "max" => Some(first.max(last).clone()),
            "upto" => upto(first, last).then(|| last.clone()),
            "length" => Some(Value::Number(first.parts().len() as i128)),
            "at" => {
                usize::try_from(last.number()).ok().and_then(|at| first.parts().get(at)).cloned()
            }
            "!=" => Some(Value::Bool(first != last)),
            _ => Some(Value::Bool(
                name.contains(['<', '=', '>'][(first.cmp(last) as isize + 1) as usize]),
            )),
        };
        value.into_iter().collect()
    }

    /// `scope` with the variables of `binder`, once for each way through it.
    fn ways(&mut self, binder: &Binder, scope: &[Value]) -> Vec<Vec<Value>> {
        let pinned = binder
            .patterns
            .iter()
            .filter_map(|it| if let Pattern::Pin(it) = it { Some(it) } else { None });
        let mut ways = Vec::new();
        for pins in self.combinations(pinned, scope) {
            let items: Vec<Value> = match &binder.source {
                Source::Results(value) => self.values(value, scope).into_iter().collect(),
                Source::List(list) => {
                    self.values(list, scope).iter().flat_map(Value::parts).cloned().collect()
                }
                Source::Range(low, dots, high) => {
                    let ends = self.combinations([low, high], scope);
                    let range = |it: &Vec<Value>| {
                        it[0].number().max(0)..it[1].number() + i128::from(*dots == "..=")
                    };
                    ends.iter().flat_map(range).map(Value::Number).collect()
                }
            };
            // The generator puts pins first.
            let fitting = items.iter().filter_map(|item| item.parts().strip_prefix(&pins[..]));
            ways.extend(fitting.map(|bound| [scope, bound].concat()));
        }
        ways
    }

    fn any(&mut self, operand: &Expr, scope: &[Value]) -> Values {
        let (results, fails) = self.known.solve(|run| run.values(operand, scope));
        let holds = results.contains(&Value::Bool(true));
        self.fails |= fails && !holds;
        (holds || !fails).then_some(Value::Bool(holds)).into_iter().collect()
    }

    fn total(
        &mut self,
        expr: &Expr,
        binders: &[Binder],
        scope: &[Value],
        term: impl Fn(&mut Run, &[Value]) -> i128,
    ) -> Values {
        self.aggregate(expr, scope, |run| {
            let total;
            (total, run.fails) = run.known.solve(|run| {
                let scopes = binders.iter().fold(vec![scope.to_vec()], |scopes, binder| {
                    scopes.iter().flat_map(|scope| run.ways(binder, scope)).collect()
                });
                scopes.iter().map(|scope| term(run, scope)).sum()
            });
            if run.fails { Values::new() } else { run.int(Some(total)) }
        })
    }

    /// What `work` gives for the aggregate `expr`, unless that has a fault or leads back here.
    fn aggregate(
        &mut self,
        expr: &Expr,
        scope: &[Value],
        work: impl FnOnce(&mut Run) -> Values,
    ) -> Values {
        let key = (std::ptr::from_ref(expr), scope.to_vec());
        if !self.known.aggregates.contains_key(&key) {
            self.known.aggregates.insert(key.clone(), None);
            let mut inner = Run { known: self.known, calls: BTreeMap::new(), fails: false };
            let outcome = (work(&mut inner), inner.fails);
            self.known.aggregates.insert(key.clone(), Some(outcome));
        }
        match self.known.aggregates[&key].clone() {
            None => self.fault(Fault::Circular),
            Some((results, fails)) => {
                self.fails |= fails;
                if fails { Values::new() } else { results }
            }
        }
    }
}
