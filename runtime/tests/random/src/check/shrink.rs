//! Making a failing sample small enough to read.
//!
//! An edit need not keep the program well typed: the test of a candidate compiles it first.

use crate::Sample;
use crate::ast::{Data, Expr};

/// Applies edits to `sample` for as long as some edit leaves it `failing`.
pub fn shrink(mut sample: Sample, mut failing: impl FnMut(&Sample) -> bool) -> Sample {
    let mut tried = 0;
    let mut has_shrunk = false;
    loop {
        match edits(&sample).into_iter().enumerate().skip(tried).find(|(_, it)| failing(it)) {
            Some((position, smaller)) => (sample, tried, has_shrunk) = (smaller, position, true),
            None if has_shrunk => (tried, has_shrunk) = (0, false),
            None => return sample,
        }
    }
}

fn edits(sample: &Sample) -> Vec<Sample> {
    let mut edits = Vec::new();
    let mut edit = |change: &dyn Fn(&mut Sample)| {
        edits.push(sample.clone());
        edits.last_mut().map(change);
    };
    for (index, call) in sample.calls.iter().enumerate() {
        if sample.calls.len() > 1 {
            edit(&|it| it.calls = vec![call.clone()]);
            edit(&|it| drop(it.calls.remove(index)));
        }
        for (position, argument) in call.arguments.iter().enumerate() {
            for rest in shorter(argument) {
                edit(&|it| it.calls[index].arguments[position] = rest.clone());
            }
        }
    }
    for (index, (_, input)) in sample.program.inputs.iter().enumerate() {
        for rest in shorter(input) {
            edit(&|it| it.program.inputs[index].1 = rest.clone());
        }
    }
    for (index, function) in sample.program.functions.iter().enumerate() {
        let is_called = sample.calls.iter().any(|call| call.entry == index);
        if !is_called && function.clauses.len() > 1 {
            edit(&|it| it.program.functions[index].clauses.clear());
        }
        for (number, clause) in function.clauses.iter().enumerate() {
            if !is_called || function.clauses.len() > 1 {
                edit(&|it| drop(it.program.functions[index].clauses.remove(number)));
            }
            for body in simpler(&clause.body) {
                edit(&|it| it.program.functions[index].clauses[number].body = body.clone());
            }
        }
    }
    edits
}

/// A list without some stretch of its items: long stretches first.
fn shorter(list: &Data) -> Vec<Data> {
    let items = Vec::from_iter(list.items().cloned());
    let mut widths = Vec::from_iter([1, 2, 4, 8, 24].map(|parts| items.len().div_ceil(parts)));
    widths.dedup();
    let gaps = widths
        .into_iter()
        .filter(|&width| width > 0)
        .flat_map(|width| (0..items.len()).step_by(width).map(move |start| (start, start + width)));
    let without = |(start, end)| [&items[..start], items.get(end..).unwrap_or_default()].concat();
    gaps.map(without).map(Data::list).collect()
}

/// `expr` with one sub-expression replaced by `fail` or by one of its own parts.
fn simpler(expr: &Expr) -> Vec<Expr> {
    let mut copy = expr.clone();
    let parts = Vec::from_iter(parts_of(&mut copy).into_iter().map(|part| part.clone()));
    let mut simpler = Vec::from_iter((!matches!(expr, Expr::Fail)).then_some(Expr::Fail));
    simpler.extend(parts.iter().cloned());
    for (position, part) in parts.iter().enumerate() {
        for replacement in self::simpler(part) {
            let mut whole = expr.clone();
            *parts_of(&mut whole)[position] = replacement;
            simpler.push(whole);
        }
    }
    simpler
}

fn parts_of(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Variable(_) | Expr::Function(_) | Expr::Generic(_) | Expr::Input(_) | Expr::Fail => {
            Vec::new()
        }
        Expr::Draw(list, arm) => vec![list, &mut arm.body],
        Expr::Node(_, parts) | Expr::Choose(parts) => parts.iter_mut().collect(),
        Expr::Apply(head, arguments) => [&mut **head].into_iter().chain(arguments).collect(),
        Expr::Lambda(clause) | Expr::Test(_, clause) => vec![&mut clause.body],
        Expr::If(parts) => parts.iter_mut().collect(),
        Expr::Not(operand) | Expr::Graph(_, operand) => vec![operand],
        Expr::Binary(_, parts) | Expr::Cost(parts) | Expr::Emit(parts) => {
            parts.iter_mut().collect()
        }
        Expr::Match(value, arms) => {
            [&mut **value].into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
        }
    }
}
