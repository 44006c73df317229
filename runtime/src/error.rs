//! Why a query has no answer.

mod numbers;

use std::fmt;

/// Why a query or a program was refused, or a run was cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The run needed more steps than `max_steps` allows.
    #[non_exhaustive]
    StepLimit {
        /// The limit.
        steps: u64,
    },
    /// The run needed more memory than `max_memory` allows.
    #[non_exhaustive]
    MemoryLimit {
        /// The limit.
        bytes: usize,
    },
    /// The deadline passed.
    Deadline,
    /// The query has a time limit, on a target that has no clock.
    NoClock,
    /// A least cost is more than `u64::MAX`.
    CostOverflow,
    /// `accepts` cannot say yes or no: `true` is not a result, but would be if each undecided test
    /// gave both answers. A test is undecided if it depends on its own negation.
    Undecided,
    /// An operation that the query reached has no result: it is outside `i64`, divides by zero, or
    /// is a negative cost.
    #[non_exhaustive]
    Arithmetic {
        /// The operation, its operands and its place.
        message: String,
        /// The line on which it is written, if that is known.
        line: Option<u32>,
    },
    /// A count, a sum or another computed number depends on itself, or on an undecided test.
    #[non_exhaustive]
    Circular {
        /// What is wrong, with the first few calls.
        message: String,
        /// The calls on the cycle, each of which needs the next, and the last the first.
        calls: Vec<String>,
    },
    /// `tableau` was asked of a program that computes with numbers, orders more than scalars, or
    /// has an `extern fn`.
    NotInThePaper,
    /// The query's [`CancelToken`](crate::CancelToken) was cancelled.
    Cancelled,
    /// The input or the run needs more values than 32-bit ids can name.
    Capacity,
    /// The program has `allow_cons`, so only `evaluate` runs it.
    NotConsFree,
    /// `accepts` was asked of an entry whose result is not a `bool`.
    #[non_exhaustive]
    NotBoolean {
        /// The type of the result.
        found: String,
    },
    /// The program has spelled out or put out a list that does not fit the `Option` or the array in
    /// a field of your own type.
    #[non_exhaustive]
    Length {
        /// The number of items in the list.
        length: usize,
        /// The type of the field.
        rust_type: &'static str,
    },
    /// The table of `tableau` would be too large.
    #[non_exhaustive]
    TableTooLarge {
        /// How many statements it would have: in digits, or as a power when those are too many.
        statements: String,
        /// The most that a table may have.
        limit: u64,
    },
    /// The text given to `call` is not a call of an entry.
    #[non_exhaustive]
    Call {
        /// What is wrong.
        message: String,
        /// The position in the text, in characters, from 1.
        column: usize,
    },
    /// An input is missing, unknown or given twice, or its text is not a value of its type.
    #[non_exhaustive]
    Input {
        /// The name of the input.
        name: String,
        /// What is wrong, with that name.
        message: String,
    },
    /// The text given to `Program::parse` is not a program.
    #[non_exhaustive]
    Parse {
        /// Each mistake, with its line and column.
        messages: Vec<String>,
        /// The same mistakes, as data.
        diagnostics: Vec<crate::Diagnostic>,
        /// The warnings, which may explain them.
        warnings: Vec<crate::Diagnostic>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StepLimit { steps } => {
                write!(f, "no answer within the step limit (max_steps = {steps})")
            }
            Self::MemoryLimit { bytes } => {
                write!(f, "no answer within the memory limit (max_memory = {bytes} bytes)")
            }
            Self::Deadline => f.write_str("no answer before the deadline"),
            Self::NoClock => f.write_str("this target has no clock; use `max_steps` instead"),
            Self::CostOverflow => f.write_str("a least cost is more than `u64::MAX`"),
            Self::Undecided => f.write_str(
                "the answer is undecided: it rests on a test that depends on its own negation",
            ),
            Self::Arithmetic { message, .. } | Self::Circular { message, .. } => f.write_str(message),
            Self::NotInThePaper => f.write_str(
                "the tableau has no arithmetic, ranges, totals or `extern fn`, and orders only scalars; use `decide`",
            ),
            Self::Cancelled => f.write_str("the query was cancelled"),
            Self::Capacity => f.write_str("the query needs more values than 32-bit ids can name"),
            Self::NotConsFree => f.write_str(
                "the program has `allow_cons`, so it may never end; only `evaluate` runs it",
            ),
            Self::NotBoolean { found } => {
                write!(f, "`accepts` needs a `bool` result, not `{found}`; use `decide`")
            }
            Self::Length { length, rust_type } => {
                write!(f, "a list of {length} items cannot be handed back as `{rust_type}`")
            }
            Self::TableTooLarge { statements, limit } => write!(
                f,
                "the tableau is too large: it would have {statements} statements, and the limit \
                 is {limit}; use `decide`"
            ),
            Self::Call { message, column } => write!(f, "{message} (at column {column})"),
            Self::Input { message, .. } => f.write_str(message),
            Self::Parse { messages, .. } => f.write_str(&messages.join("\n")),
        }
    }
}

impl std::error::Error for Error {}
