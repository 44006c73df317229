//! The words for the busiest place, in the program's own names.

use super::body::Factor;
use super::product;
use super::routines::{Routine, RoutineId, Routines};
use super::shape::Shape;
use super::work::{Busiest, Work};
use consfree_ir::degree::BigO;
use consfree_ir::{Clause, Function, Origin, Pattern, TypeId};

/// How many arguments or factors a reason names.
const MOST_NAMED: usize = 6;

const FEWER_CALLS: &str = "let fewer arguments vary: pass one on unchanged, walk two lists in \
    step, or replace a search down a list by a draw with a pin, such as `let ^x <- list in`";
const NO_RECURSION: &str =
    "only a program that neither recurs nor draws from its input has degree 0";
const FEWER_ITEMS: &str = "pin a draw to the arguments that vary, so that each item fits only one \
    call; put an inner draw in a function or in `has!`, so that it runs once for each key";
const FEWER_RESULTS: &str = "the code after a call runs once for each result: give fewer results, \
    ask `any!` about them, or move that code into a function of only the values that it needs";
const FEWER_TESTS: &str = "recur outside the test, so that it is decided once";

pub fn reason(routines: &Routines, Busiest { work, caller, tests }: &Busiest) -> String {
    let Work { exponent, routine, calls, factors } = work;
    if *exponent == 0 && *tests == 0 {
        return "no part of its work grows with the input".into();
    }
    let mut text = subject(routines, *routine);
    if let Some(caller) = caller {
        text += &format!(", under {},", subject(routines, *caller));
    }
    let plain = product(factors.iter().map(Factor::exponent).chain([calls.calls]));
    if plain == 0 && *tests == 0 {
        return text + " is recursive, and no recursion is given a degree below 1";
    }
    text += &format!(" has {} calls{}", BigO(calls.calls), variation(routines, *routine, calls));
    if !factors.is_empty() {
        let factors = factors.iter().map(|it| factor(routines, it)).collect();
        text += &format!("; the work in each is multiplied by {}", listed(factors));
    }
    if *exponent < plain {
        let distinct = BigO(*exponent);
        text += &format!(", but only {distinct} of those combinations can occur");
    }
    if *tests > 0 {
        let tests = BigO(*tests);
        text += &format!("; recursion through tests may repeat that for each of {tests} tests");
    }
    text
}

pub fn advice(Busiest { work, tests, .. }: &Busiest) -> Vec<&'static str> {
    let has = |is_kind: fn(&Factor) -> bool| work.exponent > 1 && work.factors.iter().any(is_kind);
    let remedies = [
        (work.exponent == 1 && *tests == 0, NO_RECURSION),
        (work.calls.calls > 1, FEWER_CALLS),
        (has(|it| matches!(it, Factor::Draw(_))), FEWER_ITEMS),
        (has(|it| matches!(it, Factor::Results(..))), FEWER_RESULTS),
        (*tests > 0, FEWER_TESTS),
    ];
    remedies.into_iter().filter(|it| it.0).map(|it| it.1).collect()
}

fn subject(routines: &Routines, routine: RoutineId) -> String {
    let (Routine::Function(id) | Routine::Entry(id)) = routines.get(routine) else {
        return "a function value".into();
    };
    let Function { name, origin, .. } = &routines.program.functions[id];
    match origin {
        Origin::Written | Origin::Generated => code(name),
        Origin::Lambda { .. } => format!("the closure {}", code(name)),
        Origin::Operand(_) => format!("the test {}", code(name)),
    }
}

fn factor(routines: &Routines, factor: &Factor) -> String {
    match factor {
        Factor::Draw(Some(list)) => format!("the O(n) items drawn from {}", code(list)),
        Factor::Draw(None) => "the O(n) items of a draw".into(),
        &Factor::Results(callee, exponent) => {
            format!("the {} results of {}", BigO(exponent), subject(routines, callee))
        }
    }
}

/// The clause that says which arguments make the calls many.
fn variation(routines: &Routines, routine: RoutineId, shape: &Shape) -> String {
    let columns = column_names(routines, routine).into_iter().zip(&shape.columns);
    let names = Vec::from_iter(columns.filter(|it| it.1.exponent() > 0).map(|it| it.0));
    let verb = match names.len() {
        0 => return String::new(),
        1 => "varies",
        _ if shape.calls < product(shape.columns.iter().map(|it| it.exponent())) => "vary together",
        _ => "vary",
    };
    let argument = |parts: &[String]| match parts {
        [whole] => whole.clone(),
        _ => format!("{} parts of {}", parts.len(), parts[0]),
    };
    format!(", as {} {verb}", listed(names.chunk_by(String::eq).map(argument).collect()))
}

/// For each column, the first name that a clause has for it, or else its position.
fn column_names(routines: &Routines, routine: RoutineId) -> Vec<String> {
    let clauses = match routines.get(routine) {
        Routine::Function(id) | Routine::Entry(id) => &routines.program.functions[id].clauses[..],
        Routine::Apply(_) => &[],
    };
    let mut all = Vec::new();
    for (position, ty) in routines.signature(routine).0.into_iter().enumerate() {
        let mut names = vec![None; routines.ranges.columns(ty).len()];
        for clause in clauses.iter().filter(|clause| position < clause.patterns.len()) {
            name_columns(routines, clause, &clause.patterns[position], ty, &mut names);
        }
        let unnamed = match routines.get(routine) {
            Routine::Apply(_) => ["what it holds", "its argument"][position].into(),
            Routine::Function(_) | Routine::Entry(_) => format!("argument {}", position + 1),
        };
        all.extend(names.into_iter().map(|name| name.map_or_else(|| unnamed.clone(), code)));
    }
    all
}

fn name_columns<'p>(
    routines: &Routines,
    clause: &'p Clause,
    pattern: &Pattern,
    ty: TypeId,
    mut names: &mut [Option<&'p str>],
) {
    match pattern {
        Pattern::Variable(variable) => {
            names.iter_mut().for_each(|it| _ = it.get_or_insert(&clause.variables[*variable].name));
        }
        // A list goes by the name of its tail.
        Pattern::Alias(_, inner) | Pattern::List(_, Some(inner)) => {
            name_columns(routines, clause, inner, ty, names);
        }
        Pattern::Tuple(parts) => {
            for (part, ty) in parts.iter().zip(routines.program.types.parts(ty)) {
                let own;
                (own, names) = names.split_at_mut(routines.ranges.columns(ty).len());
                name_columns(routines, clause, part, ty, own);
            }
        }
        Pattern::Wildcard
        | Pattern::Pin(_)
        | Pattern::Scalar(_)
        | Pattern::Range(..)
        | Pattern::Constructor(..)
        | Pattern::List(_, None)
        | Pattern::Either(_) => {}
    }
}

/// "a, b and c".
fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_NAMED {
        let more = items.split_off(MOST_NAMED - 1).len();
        items.push(format!("{more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// `text` as a span of code on one line, which nothing in it can end.
fn code(text: &str) -> String {
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{gap}{}{gap}{fence}", text.replace(char::is_control, " "))
}
