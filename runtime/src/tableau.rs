//! The paper's Algorithms 7 and 13: list every statement, then confirm until nothing changes.
//!
//! This is the independent check on `decide`, and shares no evaluation logic with it. The two
//! algorithms differ only in the extensional values of a function type, which `values` lists.

mod confirm;
mod count;
mod matching;
mod statements;
mod values;

use crate::Error;
use crate::limits::Meter;
use crate::normalise::normalise;
use crate::terms::{Term, Terms};
use confirm::Tableau;
use consfree_ir::{
    Clause, Expr, ExprKind, Function, FunctionId, IdVec, Origin, Pattern, Program, Variable,
};
use statements::Statements;
use values::Universe;

/// The most statements that a table may have. Each takes one byte.
const MAX_STATEMENTS: u64 = 10_000_000;

/// Every result of the entry at position `entry` on `arguments`, in order.
pub(crate) fn solve(
    program: &Program,
    entry: usize,
    arguments: &[Term],
    terms: &mut Terms,
    budget: &mut crate::budget::Budget,
) -> Result<Vec<Term>, Error> {
    let meter = &mut Meter::new(budget);
    if program.profile.class.is_none() {
        return Err(Error::NotConsFree);
    }
    // Step 1a.
    let mut normal = normalise(program);
    // K is the order that the lemma was applied for, even if the normal form has a lower one.
    normal.profile.data_order = program.profile.data_order;
    let start = add_start(&mut normal, entry);
    let (_, result_type) = normal.signature(start);

    // Step 1b.
    let mut universe = Universe::new(program, arguments, terms);
    meter.poll(|| universe.bytes())?;
    let count = statements::count(&normal, &universe, meter)?;
    if count.exceeds(MAX_STATEMENTS) {
        return Err(Error::TableTooLarge { statements: count.to_string(), limit: MAX_STATEMENTS });
    }
    meter.poll(|| universe.bytes() + count.saturated())?;
    let statements = Statements::list(&normal, &mut universe, meter)?;
    debug_assert_eq!(statements.len(), count.saturated());

    // Steps 1c and 2.
    let mut tableau = Tableau::prepare(&statements, &universe, Meter::new(budget))?;
    while tableau.iterate()? {}

    // Step 3.
    let arguments = Vec::from_iter(arguments.iter().map(|&term| universe.value(term)));
    let results = tableau.results(start, &arguments)?;
    drop(tableau);
    let mut results = Vec::from_iter(results.into_iter().map(|it| universe.term(result_type, it)));
    results.sort_by(|&left, &right| terms.compare(left, right));
    Ok(results)
}

/// Adds `start x1 ... xM = f x1 ... xM`, since the entry `f` may have a smaller arity than M.
fn add_start(program: &mut Program, entry: usize) -> FunctionId {
    let entry = program.entries[entry];
    let (arguments, result) = program.signature(entry);
    let variables: IdVec<_, _> =
        arguments.iter().map(|&ty| Variable { name: "x".to_owned(), ty }).collect();
    let patterns = variables.ids().map(Pattern::Variable).collect();
    let passed =
        variables.enumerate().map(|(id, x)| Expr { ty: x.ty, kind: ExprKind::Variable(id) });
    let body = Expr { ty: result, kind: ExprKind::Call(entry, passed.collect()) };
    program.functions.push(Function {
        name: "start".to_owned(),
        origin: Origin::Generated,
        ty: program.functions[entry].ty,
        arity: arguments.len(),
        clauses: vec![Clause { variables, patterns, body }],
    })
}
