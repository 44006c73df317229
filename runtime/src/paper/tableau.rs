//! The paper's Algorithms 7 and 13: list every statement, then confirm until nothing changes.
//!
//! This is the independent check on `decide`, and shares no evaluation logic with it. The two
//! algorithms differ only in the extensional values of a function type, which `values` lists.
//! Tests, which the paper does not have, get their meaning by running the algorithm repeatedly.

mod confirm;
mod count;
mod matching;
mod outputs;
mod statements;
mod values;

use crate::Error;
use crate::budget::{Budget, Charge, Counted};
use crate::data::store::Exporter;
use crate::data::terms::{Compound, Term, TermBuilder, Terms};
use crate::given::Given;
use crate::paper::normalise::normalise;
use confirm::Tableau;
use consfree_ir::{
    Clause, Expr, ExprKind, Function, FunctionId, IdVec, Origin, Pattern, Program, Type, Variable,
};
use statements::Statements;
use values::Universe;

/// The most statements that a table may have. Each takes one byte, or two if there are tests.
const MAX_STATEMENTS: u64 = 10_000_000;

/// Every result of the query, in order.
pub(crate) fn solve(given: Given, budget: &mut Budget) -> Result<(Terms, Vec<Term>), Error> {
    // The budget is `&mut` only so that it may move to another thread.
    given.program.with_room(move || solve_here(given, budget))
}

fn solve_here(given: Given, budget: &Budget) -> Result<(Terms, Vec<Term>), Error> {
    let program = given.program.ir();
    if program.profile.class.is_none() {
        return Err(Error::NotConsFree);
    }
    if program.expressions().any(|(_, expr)| is_beyond_the_paper(program, expr)) {
        return Err(Error::NotInThePaper);
    }
    // Step 1a.
    let clauses = program.functions.iter().flat_map(|function| &function.clauses);
    let _normal_form = Charge::new(budget, clauses.map(|clause| bytes(&clause.body)).sum());
    budget.look()?;
    let mut normal = normalise(program);
    outputs::build_nothing(&mut normal);
    // K is the order that the lemma was applied for, even if the normal form has a lower one.
    normal.profile.data_order = program.profile.data_order;
    let start = add_start(&mut normal, given.entry);
    let (_, result_type) = normal.signature(start);

    // Step 1b.
    let mut terms = TermBuilder::new(budget);
    let mut exporter = Exporter::new(given.program, given.store, budget);
    let arguments = exporter.arguments(&mut terms)?;
    let inputs = program.inputs.ids().map(|input| exporter.input(input, &mut terms));
    let inputs = inputs.collect::<Result<_, _>>()?;
    drop(exporter);
    let mut universe = Universe::new(program, &arguments, inputs, terms)?;
    let count = statements::count(&normal, &universe)?;
    if count.exceeds(MAX_STATEMENTS) {
        return Err(Error::TableTooLarge { statements: count.to_string(), limit: MAX_STATEMENTS });
    }
    budget.demand(count.saturated())?;
    let statements = Statements::list(&normal, &mut universe)?;
    debug_assert_eq!(statements.len(), count.saturated());

    // Steps 1c and 2.
    let has_tests = normal.expressions().any(|(_, expr)| matches!(expr.kind, ExprKind::Test(..)));
    let mut tableau = Tableau::new(&statements, &universe)?;
    if has_tests { tableau.alternate() } else { tableau.saturate() }?;

    // Step 3.
    let arguments = Vec::from_iter(arguments.iter().map(|&term| universe.value(term)));
    let values = tableau.results(start, &arguments)?;
    drop(tableau);
    let mut results = Counted::with_capacity(budget, values.len())?;
    for &value in values.iter() {
        budget.work(1)?;
        results.push(universe.term(result_type, value));
    }
    universe.terms.sort(&mut results, budget)?;
    Ok((universe.terms.finish(), results.into_vec()))
}

/// Whether `expr` computes a number, calls Rust, or orders more than scalars.
fn is_beyond_the_paper(program: &Program, expr: &Expr) -> bool {
    let is_scalar = |ty| matches!(program.types[ty], Type::Bool | Type::Char | Type::Int(_));
    match &expr.kind {
        ExprKind::Primitive(..) => true,
        ExprKind::Test(aggregate, _) => {
            !is_scalar(expr.ty) || aggregate.is_strict(&program.types, expr.ty)
        }
        ExprKind::Compare(comparison, sides) => {
            !comparison.is_equality() && !is_scalar(sides[0].ty)
        }
        _ => false,
    }
}

/// The memory of a copy of `expr`. Finding it takes none, even for a long constant.
fn bytes(expr: &Expr) -> usize {
    let inside: usize = match Compound::of(expr) {
        Some(compound) => compound.operands().map(bytes).sum(),
        None => expr.children().into_iter().map(bytes).sum(),
    };
    size_of::<Expr>() + inside
}

/// Adds `start x1 ... xM = f x1 ... xM`, since the entry `f` may have a smaller arity than M.
fn add_start(program: &mut Program, entry: usize) -> FunctionId {
    let entry = program.entries[entry];
    let (arguments, result) = program.signature(entry);
    let variables: IdVec<_, _> =
        arguments.iter().map(|&ty| Variable { name: "x".to_owned(), ty }).collect();
    let patterns = variables.ids().map(Pattern::Variable).collect();
    let passed = variables.enumerate().map(|(id, x)| Expr::new(x.ty, ExprKind::Variable(id)));
    let body = Expr::new(result, ExprKind::Call(entry, passed.collect()));
    program.functions.push(Function {
        name: "start".to_owned(),
        origin: Origin::Generated,
        ty: program.functions[entry].ty,
        arity: arguments.len(),
        clauses: vec![Clause { variables, patterns, body, line: Default::default() }],
    })
}
