//! The words of the errors about numbers.

use super::Error;
use consfree_ir::{FunctionId, Line, Operator, Program};

/// The most calls of a cycle that a message shows.
const SHOWN_CALLS: usize = 12;

impl Error {
    /// The error of an `operator` that has no result on `operands`, at `line` of `function`.
    pub(crate) fn arithmetic(
        program: &Program,
        function: Option<FunctionId>,
        line: Line,
        operator: Operator,
        [left, right]: [i128; 2],
    ) -> Self {
        let symbol = operator.symbol();
        let fault = match operator {
            Operator::Weight => format!("the cost {left} is negative"),
            Operator::Divide | Operator::Remainder if right == 0 => {
                format!("`{left} {symbol} 0` divides by zero")
            }
            _ if operator.is_binary() => {
                format!("`{left} {symbol} {right}` is outside the range of `int`")
            }
            _ => format!("`{symbol} ({left})` is outside the range of `int`"),
        };
        let function = function.map(|id| format!(" in `{}`", program.functions[id].name));
        let place = program.place(line).map(|place| format!(" on {place}"));
        let message =
            format!("{fault},{}{}", function.unwrap_or_default(), place.unwrap_or_default());
        Self::Arithmetic { message, line: (line.number > 0).then_some(line.number) }
    }

    /// The error of the sum whose operand is `function`.
    pub(crate) fn total_overflow(
        program: &Program,
        function: Option<FunctionId>,
        total: i128,
    ) -> Self {
        let function = function.map(|id| &program.functions[id]);
        let line = function.map(|it| it.clauses[0].body.line).unwrap_or_default();
        let (name, place) =
            (function.map_or("", |it| &it.name), program.place(line).map(|it| format!(" on {it}")));
        let message = format!(
            "`{name}`{} is {total}, which is outside the range of `int`",
            place.unwrap_or_default()
        );
        Self::Arithmetic { message, line: (line.number > 0).then_some(line.number) }
    }

    /// The error of a `subject` whose `calls` are a cycle, or else depend on an undecided test.
    pub(crate) fn circular(
        subject: &str,
        calls: Vec<String>,
        is_cycle: bool,
        is_least: bool,
    ) -> Self {
        let mut shown =
            Vec::from_iter(calls.iter().take(SHOWN_CALLS).map(|call| format!("`{call}`")));
        if calls.len() > SHOWN_CALLS {
            shown.push(format!("{} more", calls.len() - SHOWN_CALLS));
        }
        let first = shown.first().cloned().unwrap_or_default();
        let mut message = match is_cycle {
            true => format!("`{subject}` depends on itself: {} -> {first}", shown.join(" -> ")),
            false => format!("`{subject}` depends on a test that cannot be decided, in {first}"),
        };
        if is_cycle && is_least {
            message +=
                "; for shortest paths through cycles, pay with `cost!` and ask for `cheapest`";
        }
        Self::Circular { message, calls }
    }
}
