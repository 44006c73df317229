//! Well-typed cons-free programs.
//!
//! Each program draws a [`Style`] and a few types, so that its functions fit together. A function
//! calls those after it freely. It calls itself and those before it with a smaller argument, or, as
//! often as the style says, with any: that is where loops come from.

mod expr;
mod generics;
mod nesting;
mod pattern;
mod relations;
mod types;

use crate::ast::{Call, Clause, Data, Expr, Function, Name, Pattern, Program, Tag, Type};
use crate::reference;
use crate::{Rng, Sample};
use std::collections::BTreeSet;
use types::Palette;

const CALLS_PER_ENTRY: usize = 3;

/// The liveliest of a few samples. Most random programs ignore their input, and those would hide
/// most faults.
pub fn sample(mut rng: Rng) -> Sample {
    let style = Style::draw(&mut rng);
    let candidates = (0..rng.pick(&[1, 4, 8, 8])).map(|_| candidate(rng.fork(), style));
    candidates.max_by_key(liveliness).expect("there is at least one candidate")
}

/// How many different sets of results a brief run finds. Those of the first entry count double,
/// since it is the one that calls the rest.
fn liveliness(Sample { program, calls, .. }: &Sample) -> usize {
    let outcomes = calls.iter().map(|it| (it.entry, reference::glimpse(program, it)));
    BTreeSet::from_iter(outcomes).iter().map(|(entry, _)| if *entry == 0 { 2 } else { 1 }).sum()
}

fn candidate(mut rng: Rng, style: Style) -> Sample {
    let palette = Palette::draw(&mut rng, style);
    let count = rng.within(if style.is_tiny { 2..=3 } else { 3..=7 });
    let inputs = palette.inputs(&mut rng, style);
    let output = (style.costs > 0).then(|| rng.pick(&palette.data));
    let payers = if style.costs > 0 { rng.within(count / 2..=count) } else { 0 };
    let (plans, current, names) = Default::default();
    let mut generator =
        Generator { rng, style, palette, inputs, output, payers, plans, current, names };
    generator.plans = (0..count).map(|index| generator.plan(index)).collect();
    let functions = Vec::from_iter((0..count).map(|index| generator.function(index)));
    let entries = functions.iter().enumerate().filter(|(_, function)| function.is_entry);
    let entries = entries.flat_map(|(index, _)| [index; CALLS_PER_ENTRY]).take(2 * CALLS_PER_ENTRY);
    let calls = entries.map(|entry| generator.call(entry)).collect();
    let Generator { palette: Palette { sorts, .. }, inputs, output, .. } = generator;
    Sample {
        program: Program { sorts, inputs, output, functions },
        calls,
        patience: 1,
        is_long: false,
    }
}

#[derive(Clone, Copy)]
struct Style {
    /// The greatest order of a variable's type.
    order: usize,
    /// Whether types and inputs are so small that the tableau is likely to fit.
    is_tiny: bool,
    /// Whether closures are wrapped in closures without end, so that only tables can decide.
    is_nesting: bool,
    /// The weight of `choose`, which is 0 in a deterministic program.
    choice: usize,
    /// The percentage of places where recursion need not descend.
    looping: usize,
    /// The percentage of case distinctions that may leave a case out.
    partiality: usize,
    /// The weight of draws, pins and generic functions. With any, there may be inputs.
    relations: usize,
    /// The weight of tests.
    tests: usize,
    /// The weight of `cost!` and `emit!`.
    costs: usize,
}

impl Style {
    fn draw(rng: &mut Rng) -> Self {
        let (is_tiny, is_nesting) = (rng.chance(25), rng.chance(30));
        let first_order = if is_nesting { 0 } else { 4 };
        let choice = rng.pick(if is_nesting { &[0, 5, 12, 12] } else { &[0, 0, 3, 8] });
        Self {
            order: rng.weighted(&[(first_order, 0), (5, 1), (if is_tiny { 1 } else { 3 }, 2)]),
            is_tiny,
            is_nesting,
            choice,
            looping: if is_nesting { 15 } else { rng.pick(&[0, 0, 10, 30, 60]) },
            partiality: rng.pick(&[0, 5, 20]),
            relations: rng.pick(&[0, 4, 9]),
            tests: if choice > 0 { rng.pick(&[0, 5, 14]) } else { 0 },
            costs: rng.pick(&[0, 0, 10]),
        }
    }
}

/// What the other functions know of a function.
#[derive(Clone)]
struct Plan {
    ty: Type,
    arity: usize,
    /// The position of the list or tree that it walks down.
    descends: Option<usize>,
}

struct Generator {
    rng: Rng,
    style: Style,
    palette: Palette,
    inputs: Vec<(Type, Data)>,
    output: Option<Type>,
    /// This many functions, from the first, may reach a cost or an output.
    payers: usize,
    plans: Vec<Plan>,
    /// The function whose clauses are being made.
    current: usize,
    /// How many variables the clause has so far.
    names: usize,
}

/// What an expression can name without building it.
#[derive(Clone, Default)]
struct Scope {
    known: Vec<Known>,
    /// For each argument of the clause, the expression that passes it on unchanged.
    parameters: Vec<Option<Expr>>,
    /// Whether a cost or an output may be reached from here. A closure that might be tabulated
    /// must not reach one.
    may_pay: bool,
}

/// A variable, an input, or a pattern that may be repeated.
#[derive(Clone)]
struct Known {
    expr: Expr,
    ty: Type,
    /// Whether it is a proper part of some matched value.
    is_smaller: bool,
}

impl Generator {
    fn plan(&mut self, index: usize) -> Plan {
        let Self { rng, palette, .. } = self;
        let most = if self.style.is_tiny { 1 } else { 2 };
        let count = rng.within(0..=most);
        if index == 0 {
            let mut arguments = vec![palette.walked.clone()];
            arguments.extend((0..count.min(most - 1)).map(|_| rng.pick(&palette.data)));
            let arity = if rng.chance(90) { arguments.len() } else { arguments.len() - 1 };
            let ty = Type::function(&arguments, palette.result(rng));
            return Plan { ty, arity, descends: (arity > 0 && rng.chance(25)).then_some(0) };
        }
        let mut arguments = Vec::from_iter((0..count).map(|_| palette.any(rng)));
        if self.style.is_nesting && rng.chance(70) {
            return palette.closure_plan(rng);
        }
        let descends = rng.chance(55).then(|| rng.within(0..=count));
        if let Some(position) = descends {
            arguments.insert(position, palette.walked.clone());
        }
        let result = if rng.chance(45) { palette.any(rng) } else { palette.result(rng) };
        if !result.is_data() && rng.chance(50) {
            // A function from a type to itself is what lets closures nest.
            arguments.push(result.clone());
        }
        let ty = Type::function(&arguments, result);
        let (fewest, most) = (descends.map_or(0, |it| it + 1), ty.split(usize::MAX).0.len());
        let arity = rng.weighted(&[(5, most), (3, arguments.len()), (1, fewest)]);
        Plan { ty, arity, descends }
    }

    fn function(&mut self, index: usize) -> Function {
        self.current = index;
        let Plan { ty, arity, descends } = self.plans[index].clone();
        let mut shapes = Vec::new();
        if arity > 0 && self.rng.chance(if descends.is_some() { 25 } else { 45 }) {
            shapes.push(Shape::Refutable);
        }
        match descends {
            Some(_) => shapes.extend(self.palette.roots().into_iter().map(Shape::Root)),
            None if shapes.is_empty() || !self.is_partial() => shapes.push(Shape::CatchAll),
            None => {}
        }
        let clauses = shapes.into_iter().map(|shape| self.clause(shape)).collect();
        let (arguments, result) = ty.split(usize::MAX);
        let takes_data = arguments.iter().all(Type::is_data) && result.is_data();
        let is_entry = index == 0 || takes_data && self.rng.chance(50);
        Function { signature: (is_entry || self.rng.chance(80)).then_some(ty), is_entry, clauses }
    }

    fn clause(&mut self, shape: Shape) -> Clause {
        self.names = 0;
        let plan = self.plans[self.current].clone();
        let (types, result) = plan.ty.split(plan.arity);
        let inputs = self.inputs.iter().enumerate().map(|(index, (ty, _))| Known {
            expr: Expr::Input(index),
            ty: ty.clone(),
            is_smaller: false,
        });
        let may_pay = self.current < self.payers;
        let mut scope = Scope { known: inputs.collect(), parameters: Vec::new(), may_pay };
        let tested = self.rng.below(types.len().max(1));
        let patterns = types.iter().enumerate().map(|(position, ty)| match &shape {
            Shape::Root((tag, fields)) if plan.descends == Some(position) => {
                self.node_pattern(*tag, fields, ty, 0, &mut scope)
            }
            Shape::Refutable if position == tested => self.refutable(ty, 2, &mut scope),
            _ => self.irrefutable(ty, &mut scope),
        });
        let patterns = Vec::from_iter(patterns);
        scope.parameters = patterns.iter().map(Pattern::to_expr).collect();
        let depth = if self.style.is_tiny { 2 } else { self.rng.within(2..=3) };
        let body = if let Some(body) = self.nesting_body(result, depth, &scope) {
            body
        } else if self.may_recur(&scope) && self.rng.chance(75) {
            self.recursive_body(result, depth, &scope)
        } else if self.current == 0 {
            self.entry_body(result, depth, &scope)
        } else {
            self.expr(result, depth, &scope)
        };
        let is_priced = may_pay && self.rng.chance(50);
        let body = if is_priced { self.priced(body, &scope) } else { body };
        Clause { patterns, body }
    }

    fn call(&mut self, entry: usize) -> Call {
        let (types, _) = self.plans[entry].ty.split(usize::MAX);
        let is_long = !self.style.is_tiny && self.rng.chance(20);
        let arguments = types.iter().map(|ty| match ty {
            Type::List(item) if is_long && *ty == self.palette.walked => {
                let length = self.rng.within(70..=200);
                self.palette.list(&mut self.rng, item, length, 1)
            }
            _ => self.palette.datum(&mut self.rng, ty, if self.style.is_tiny { 2 } else { 5 }),
        });
        Call { entry, arguments: arguments.collect() }
    }

    /// Whether `function` may be named here, with this many arguments.
    fn may_name(&self, function: usize, arguments: usize, scope: &Scope) -> bool {
        let is_called = arguments >= self.plans[function].arity;
        function >= self.payers || scope.may_pay && (is_called || self.closures_may_pay())
    }

    /// The scope inside a lambda.
    fn under_lambda(&self, scope: &Scope) -> Scope {
        Scope { may_pay: scope.may_pay && self.closures_may_pay(), ..scope.clone() }
    }

    /// Whether no closure can hold another. A walk that gives a function may name its own result.
    fn closures_may_pay(&self) -> bool {
        let may_nest =
            |plan: &Plan| plan.descends.is_some() && !plan.ty.split(plan.arity).1.is_data();
        self.style.order == 0 && !self.plans.iter().any(may_nest)
    }

    fn is_partial(&mut self) -> bool {
        self.rng.chance(self.style.partiality)
    }

    fn fresh_name(&mut self) -> Name {
        self.names += 1;
        Name(self.names)
    }
}

/// The left-hand side of a clause.
enum Shape {
    /// One argument has a pattern that may fail.
    Refutable,
    /// The argument that the function walks down has this constructor, with these fields.
    Root((Tag, Vec<Type>)),
    CatchAll,
}
