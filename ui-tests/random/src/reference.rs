//! The paper's call-by-value rules, read as a function from an expression to its results.
//!
//! There is no table and no cycle check. A call that is nested too deep, or made when the work has
//! run out, gives no result, and the run is marked as cut off.

use crate::ast::{Call, Clause, Data, Expr, Name, Operator, Pattern, Program, Tag};
use std::collections::BTreeSet;

pub struct Outcome {
    pub results: BTreeSet<Data>,
    /// Whether every derivation was followed to its end, so that there are no other results.
    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    pub is_exact: bool,
}

#[cfg(feature = "check")]
pub fn run(program: &Program, call: &Call, patience: usize) -> Outcome {
    // Shallow runs come first, since a deep one may spend all its work inside one loop.
    const DEPTHS: [usize; 4] = [4, 9, 24, 700];
    let mut results = BTreeSet::new();
    for depth in DEPTHS {
        let outcome = run_within(program, call, depth, 10_000 * patience);
        results.extend(outcome.results);
        if outcome.is_exact {
            return Outcome { results, is_exact: true };
        }
    }
    Outcome { results, is_exact: false }
}

/// A run with calls nested at most `depth` deep, and at most `work` expressions evaluated.
pub fn run_within(program: &Program, call: &Call, depth: usize, work: usize) -> Outcome {
    let names = (0..call.arguments.len()).map(Name);
    let env = names.clone().zip(call.arguments.iter().cloned().map(Value::Data)).collect();
    let root = Expr::Apply(Expr::Function(call.entry).into(), names.map(Expr::Variable).collect());
    let mut run = Run { program, depth, work, is_cut: false };
    let results = run.eval(&root, &env).into_iter().filter_map(Value::into_data).collect();
    Outcome { results, is_exact: !run.is_cut }
}

#[derive(Clone)]
enum Value<'a> {
    Data(Data),
    /// A tuple that holds a function.
    Tuple(Vec<Value<'a>>),
    Closure(std::rc::Rc<Closure<'a>>),
}

/// A function or a lambda, with fewer arguments than its arity.
#[derive(Clone)]
struct Closure<'a> {
    clauses: &'a [Clause],
    environment: Environment<'a>,
    arguments: Vec<Value<'a>>,
}

/// Later bindings shadow earlier ones.
type Environment<'a> = Vec<(Name, Value<'a>)>;
type Results<'a> = Vec<Value<'a>>;

struct Run<'a> {
    program: &'a Program,
    depth: usize,
    work: usize,
    is_cut: bool,
}

impl<'a> Run<'a> {
    fn eval(&mut self, expr: &'a Expr, env: &Environment<'a>) -> Results<'a> {
        if !self.spend() {
            return Vec::new();
        }
        let results = match expr {
            Expr::Variable(name) => {
                Vec::from_iter(env.iter().rfind(|(bound, _)| bound == name).map(|it| it.1.clone()))
            }
            Expr::Function(index) => {
                self.close(&self.program.functions[*index].clauses, Vec::new())
            }
            Expr::Lambda(lambda) => self.close(std::slice::from_ref(lambda), env.clone()),
            Expr::Node(tag, parts) => {
                self.all(parts, env).into_iter().map(|parts| Value::node(*tag, parts)).collect()
            }
            Expr::Apply(head, arguments) => {
                let head = self.eval(head, env);
                arguments.iter().fold(head, |functions, it| self.apply(functions, it, env))
            }
            Expr::If(parts) => self.branch(&parts[0], env, |run, holds| {
                run.eval(&parts[if holds { 1 } else { 2 }], env)
            }),
            Expr::Not(operand) => self.branch(operand, env, |_, holds| vec![Value::bool(!holds)]),
            Expr::Binary(operator, sides) => self.binary(*operator, sides, env),
            Expr::Match(value, arms) => {
                let values = self.eval(value, env).into_iter();
                values.flat_map(|value| self.first_match(arms, &[value], env)).collect()
            }
            Expr::Choose(options) => options.iter().flat_map(|it| self.eval(it, env)).collect(),
            Expr::Fail => Vec::new(),
        };
        without_repeated_data(results)
    }

    /// The rule [Appl].
    fn apply(
        &mut self,
        heads: Results<'a>,
        operand: &'a Expr,
        env: &Environment<'a>,
    ) -> Results<'a> {
        let arguments = if heads.is_empty() { Vec::new() } else { self.eval(operand, env) };
        let mut results = Vec::new();
        for (head, argument) in heads.iter().flat_map(|f| arguments.iter().map(move |x| (f, x))) {
            let Value::Closure(closure) = head else { unreachable!("the program is well typed") };
            if !self.spend() {
                break;
            }
            let mut closure = Closure::clone(closure);
            closure.arguments.push(argument.clone());
            results.extend(self.call(closure));
        }
        results
    }

    fn close(&mut self, clauses: &'a [Clause], environment: Environment<'a>) -> Results<'a> {
        self.call(Closure { clauses, environment, arguments: Vec::new() })
    }

    /// The rules [Closure] and [Call].
    fn call(&mut self, closure: Closure<'a>) -> Results<'a> {
        if closure.arguments.len() < closure.clauses[0].patterns.len() {
            return vec![Value::Closure(closure.into())];
        }
        if self.depth == 0 {
            self.is_cut = true;
            return Vec::new();
        }
        self.depth -= 1;
        let results = self.first_match(closure.clauses, &closure.arguments, &closure.environment);
        self.depth += 1;
        results
    }

    fn first_match(
        &mut self,
        clauses: &'a [Clause],
        values: &[Value<'a>],
        env: &Environment<'a>,
    ) -> Results<'a> {
        for clause in clauses {
            let mut env = env.clone();
            if clause.patterns.iter().zip(values).all(|(it, value)| matches(it, value, &mut env)) {
                return self.eval(&clause.body, &env);
            }
        }
        Vec::new()
    }

    /// The rule [Conditional].
    fn branch(
        &mut self,
        condition: &'a Expr,
        env: &Environment<'a>,
        then: impl Fn(&mut Self, bool) -> Results<'a>,
    ) -> Results<'a> {
        let conditions = self.eval(condition, env).into_iter().filter_map(Value::into_data);
        conditions.flat_map(|data| then(self, data.0 == Tag::Bool(true))).collect()
    }

    fn binary(&mut self, op: Operator, sides: &'a [Expr; 2], env: &Environment<'a>) -> Results<'a> {
        let holds = match op {
            Operator::And | Operator::Or => {
                return self.branch(&sides[0], env, |run, left| match (op, left) {
                    (Operator::And, true) | (Operator::Or, false) => run.eval(&sides[1], env),
                    _ => vec![Value::bool(left)],
                });
            }
            Operator::Equal => PartialEq::eq,
            Operator::NotEqual => PartialEq::ne,
            Operator::Less => PartialOrd::lt,
            Operator::LessOrEqual => PartialOrd::le,
            Operator::Greater => PartialOrd::gt,
            Operator::GreaterOrEqual => PartialOrd::ge,
        };
        let pairs = self.all(sides, env).into_iter();
        let data = |value: &Value| value.clone().into_data();
        pairs.map(|pair| Value::bool(holds(&data(&pair[0]), &data(&pair[1])))).collect()
    }

    /// Every way to take one result of each of `exprs`.
    fn all(&mut self, exprs: &'a [Expr], env: &Environment<'a>) -> Vec<Vec<Value<'a>>> {
        let mut rows = vec![Vec::new()];
        for expr in exprs {
            let values = if rows.is_empty() { Vec::new() } else { self.eval(expr, env) };
            let longer = rows.iter().flat_map(|row| {
                values.iter().map(|value| row.iter().chain([value]).cloned().collect())
            });
            rows = longer.take_while(|_| self.spend()).collect();
        }
        rows
    }

    fn spend(&mut self) -> bool {
        self.is_cut |= self.work == 0;
        self.work.checked_sub(1).map(|left| self.work = left).is_some()
    }
}

impl<'a> Value<'a> {
    fn bool(value: bool) -> Self {
        Self::Data(Data::leaf(Tag::Bool(value)))
    }

    fn node(tag: Tag, parts: Vec<Self>) -> Self {
        match parts.iter().cloned().map(Self::into_data).collect() {
            Some(fields) => Self::Data(Data(tag, fields)),
            None => Self::Tuple(parts),
        }
    }

    fn into_data(self) -> Option<Data> {
        if let Self::Data(data) = self { Some(data) } else { None }
    }
}

fn matches<'a>(pattern: &Pattern, value: &Value<'a>, env: &mut Environment<'a>) -> bool {
    match (pattern, value) {
        (Pattern::Wildcard, _) => true,
        (Pattern::Variable(name), _) => {
            env.push((*name, value.clone()));
            true
        }
        (Pattern::Either(options), _) => options.iter().any(|option| matches(option, value, env)),
        (Pattern::Range(low, high), Value::Data(data)) => (low..=high).contains(&&data.0),
        (Pattern::Node(tag, patterns), Value::Data(Data(root, fields))) => {
            let mut pairs = patterns.iter().zip(fields.iter().cloned().map(Value::Data));
            tag == root && pairs.all(|(pattern, field)| matches(pattern, &field, env))
        }
        (Pattern::Node(_, patterns), Value::Tuple(parts)) => {
            patterns.iter().zip(parts).all(|(pattern, part)| matches(pattern, part, env))
        }
        _ => unreachable!("the program is well typed"),
    }
}

/// Closures may repeat, since comparing two can take exponential time.
fn without_repeated_data(mut results: Results) -> Results {
    let mut seen = BTreeSet::new();
    if results.len() > 1 {
        results.retain(|value| value.clone().into_data().is_none_or(|data| seen.insert(data)));
    }
    results
}
