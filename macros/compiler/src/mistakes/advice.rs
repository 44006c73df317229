//! What to say of a truth that is read as a yes or a no, though it has a result for each choice.

use super::Subject;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, NodeId};
use crate::say::{self, Text};
use crate::tokens::Span;
use consfree_ir::{FunctionId, Types};

/// A use of a truth that is right only if it has exactly one result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    /// `!e` or `a != b`.
    Negation,
    /// `e || b`, or `if e then a else b`.
    Fallback,
}

/// How a choice comes to the place that reads it.
#[derive(Clone, Copy)]
pub enum Route<'a> {
    /// It is made in an operand of this expression, which is the place.
    Direct(&'a Expr),
    /// It is made in this expression, which a variable holds.
    Variable(&'a Expr),
    /// The operand is an argument of this function.
    Argument(FunctionId),
}

#[derive(Clone, Copy)]
pub struct Finding<'a> {
    pub reading: Reading,
    /// The `!`, `!=`, `||` or `if`.
    pub place: NodeId,
    pub operand: &'a Expr,
    pub route: Route<'a>,
    /// The draw, `each` or `choose`.
    pub choice: NodeId,
}

pub fn refusal(subject: Subject, finding: &Finding) -> Error {
    let &Finding { reading, place, operand, route, choice } = finding;
    let (error, chooser) = match route {
        Route::Direct(place) => (direct(subject, place, operand), operand),
        Route::Variable(source) => {
            let (whole, value) = (subject.quote(place), subject.quote(source.id));
            let error = subject.mistake(place, indirect(reading, &whole, &value));
            let advice =
                tested(subject, source).map(|it| say::test_the_value(it, subject.line(source.id)));
            (error.help_if(advice).help(say::match_each_result()), source)
        }
        Route::Argument(function) => {
            let name = &subject.program.functions[function].name.text;
            let error =
                subject.mistake(operand.id, indirect(reading, name, &subject.quote(operand.id)));
            let at = subject.sources.whereabouts(subject.span(place));
            let error = error.note(say::read_at(subject.quote(place), at));
            let advice = tested(subject, operand).map(say::pass_a_test);
            let has_users_place = subject.is_users(subject.span(place));
            (error.help_if(advice).help_if(has_users_place.then(say::match_each_result)), operand)
        }
    };
    let at = subject.sources.whereabouts(subject.span(choice));
    let is_choose = subject.sources[subject.span(choice).first].is("choose");
    let chooser = subject.quote(chooser.id);
    error.note(if is_choose { say::chooses_at(chooser, at) } else { say::draws_at(chooser, at) })
}

fn indirect(reading: Reading, reader: &str, value: &str) -> Text {
    match reading {
        Reading::Negation => say::negates_each_of(reader, value),
        Reading::Fallback => say::branches_on_each_of(reader, value),
    }
}

fn direct(subject: Subject, place: &Expr, operand: &Expr) -> Error {
    let code = subject.sources.quote_code(subject.span(operand.id));
    let (shown, test) = (subject.quote(operand.id), can_test(subject, operand));
    match &place.kind {
        ExprKind::Compare(_, sides) => inequality(subject, place, sides),
        ExprKind::Not(_) => subject
            .mistake(place.id, say::negated_choice(subject.quote(place.id), shown))
            .help_if(test.then(|| say::negate_a_test(&code)))
            .help(say::negate_each_result(code)),
        ExprKind::If(_) => subject
            .mistake(operand.id, say::else_for_each(shown))
            .help_if(test.then(|| say::branch_on_a_test(&code)))
            .help(say::branch_on_each(code)),
        _ => subject
            .mistake(operand.id, say::or_is_never_asked(shown))
            .help_if(test.then(|| say::or_after_a_test(&code)))
            .help(say::or_by_choose(subject.sources.quote_atom(subject.span(operand.id)))),
    }
}

fn inequality(subject: Subject, place: &Expr, sides: &[Expr; 2]) -> Error {
    let (sources, Span { first, last }) = (subject.sources, subject.span(place.id));
    let sign =
        (subject.span(sides[0].id).last..last).find(|&at| sources[at].is("!=")).unwrap_or(last);
    let left = sources.quote_code(Span { first, last: sign - 1 });
    let right = sources.quote_code(Span { first: sign + 1, last });
    subject
        .mistake(place.id, say::unequal_choice(subject.quote(place.id)))
        .help_if(can_test(subject, place).then(|| say::test_for_equality(&left, &right)))
        .help(say::compare_each_result(left, right))
}

/// `value` with its choices inside a test, if it is a truth or a function that gives one.
fn tested(subject: Subject, value: &Expr) -> Option<String> {
    let (sources, typing, span) = (subject.sources, subject.typing, subject.span(value.id));
    let (parameters, result) = typing.types.split(typing.nodes[value.id]?, usize::MAX);
    let takes_data = parameters.iter().all(|&ty| typing.types.order(ty) == 0);
    if result != Types::BOOL || !takes_data || !can_test(subject, value) {
        return None;
    }
    if parameters.is_empty() {
        return Some(format!("any!({})", sources.quote_code(span)));
    }
    if let ExprKind::Lambda(patterns, body) = &value.kind
        && patterns.len() == parameters.len()
    {
        let patterns =
            Vec::from_iter(patterns.iter().map(|it| sources.quote_code(subject.span(it.id))));
        return Some(format!(
            "|{}| any!({})",
            patterns.join(", "),
            sources.quote_code(subject.span(body.id))
        ));
    }
    let is_free = |name: &String| !(span.first..=span.last).any(|at| sources[at].is(name));
    let names = ["x", "y", "z"].map(String::from).into_iter().chain((1..).map(|n| format!("x{n}")));
    let names = Vec::from_iter(names.filter(is_free).take(parameters.len()));
    let is_call = matches!(value.kind, ExprKind::Call(..));
    let head = if is_call { sources.quote_code(span) } else { sources.quote_atom(span) };
    Some(format!("|{}| any!({head} {})", names.join(", "), names.join(" ")))
}

/// Whether `operand` may stand in a test, which takes only data from outside.
fn can_test(subject: Subject, operand: &Expr) -> bool {
    let (spans, typing) = (&subject.program.spans, subject.typing);
    let is_outer_function = |expr: &Expr| {
        matches!(expr.kind, ExprKind::Variable(binder) if !spans[operand.id].contains(spans[binder])
            && typing.nodes[binder].is_some_and(|ty| typing.types.order(ty) > 0))
    };
    subject.has_tests && !operand.descendants().any(is_outer_function)
}
