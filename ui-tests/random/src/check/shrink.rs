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
        edit(&|it| drop(it.calls.remove(index)));
        for (position, argument) in call.arguments.iter().enumerate() {
            for rest in shorter(argument) {
                edit(&|it| it.calls[index].arguments[position] = rest.clone());
            }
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

/// Some tails of a list: after 64, 8 and 1 items.
fn shorter(list: &Data) -> impl Iterator<Item = &Data> {
    let rest = |list: &&Data| list.0 == crate::ast::Tag::Cons;
    let tails = move || std::iter::successors(Some(list), move |it| rest(it).then(|| &it.1[1]));
    [64, 8, 1].into_iter().filter_map(move |dropped| tails().nth(dropped))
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
        Expr::Variable(_) | Expr::Function(_) | Expr::Fail => Vec::new(),
        Expr::Node(_, parts) | Expr::Choose(parts) => parts.iter_mut().collect(),
        Expr::Apply(head, arguments) => [&mut **head].into_iter().chain(arguments).collect(),
        Expr::Lambda(lambda) => vec![&mut lambda.body],
        Expr::If(parts) => parts.iter_mut().collect(),
        Expr::Not(operand) => vec![operand],
        Expr::Binary(_, sides) => sides.iter_mut().collect(),
        Expr::Match(value, arms) => {
            [&mut **value].into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
        }
    }
}
