//! Where one way ended, and why.

use super::patterns::WIDTH;
use crate::Value;
use std::fmt;

/// The most patterns that the text of a stop lists.
const SHOWN_PATTERNS: usize = 4;

/// A place at which a way to the wanted result ended. It displays as one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stop {
    /// The name of the function that it is in, or the text of the lambda or the test.
    pub function: String,
    /// The arguments of that function's call. Those of a lambda or a test start with its outer variables.
    pub arguments: Vec<Value>,
    /// Its line in the file that it is written in, unless it is in the prelude.
    pub line: Option<u32>,
    /// The variables in scope, with their values.
    pub values: Vec<(String, Value)>,
    /// The last eight items that were drawn on the way from the query, latest first, each after the
    /// name of its list. The stops of [`Furthest`](super::Furthest) have none.
    pub drawn: Vec<(String, Value)>,
    /// What happened.
    pub reason: Reason,
    pub(super) place: String,
    /// How many of the values come from the clause's own patterns.
    pub(super) parameters: usize,
}

/// Why a way ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reason {
    /// A draw, `member`, `lookup` or `each` found no item.
    NoRow {
        /// The name of the input, or else the start of the list.
        list: String,
        /// The pattern, with the value of each pin.
        key: String,
    },
    /// No clause matches the arguments.
    NoClause {
        /// The patterns of the first 64 clauses.
        patterns: Vec<String>,
    },
    /// No arm of a `match`, or the pattern of a `let`, matches.
    NoMatch {
        /// The value that was matched.
        value: Value,
        /// The first 64 patterns.
        patterns: Vec<String>,
    },
    /// The way came to `fail`.
    Fail,
    /// A number was no `nat` within its bound, no position of its list, or beyond computing.
    OutOfRange,
    /// A comparison came out the other way.
    Comparison {
        /// Its left side.
        left: Value,
        /// Its operator, as it is written.
        operator: &'static str,
        /// Its right side.
        right: Value,
        /// How it came out.
        holds: bool,
    },
    /// A test came out the other way, or has no result.
    Test {
        /// Its text, with its outer variables.
        test: String,
        /// How it came out.
        holds: Option<bool>,
        /// Where a derivation decided it, the items that this drew, each after the name of its list.
        rows: Vec<(String, Value)>,
    },
    /// A function of the prelude gave another result, or none.
    Prelude {
        /// The function with its arguments.
        call: String,
        /// Its first result.
        result: Option<Value>,
    },
    /// The way only led back to a call above it.
    Cycle {
        /// That call.
        call: String,
    },
    /// The way gave another result.
    OtherResult(Value),
}

impl Stop {
    /// The value of a variable in scope.
    ///
    /// ```
    /// consfree::consfree! { mod ages { pub adult : u8 -> bool; adult age = age >= 18; } }
    ///
    /// let refutation = ages::adult(7).why_not(&true)?.unwrap();
    /// assert_eq!(refutation.stops()[0].value("age").unwrap().to_string(), "7");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn value(&self, variable: &str) -> Option<&Value> {
        self.values.iter().rfind(|(name, _)| name == variable).map(|(_, value)| value)
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        let texts = match &self.reason {
            Reason::NoClause { patterns } | Reason::NoMatch { patterns, .. } => patterns.len(),
            Reason::Test { rows, .. } => rows.len(),
            _ => 0,
        };
        2 * size_of::<Self>()
            + (self.values.len() + self.arguments.len() + self.drawn.len() + texts + 3) * 2 * WIDTH
    }

    /// The line for a tree. It names its `call` if the tree does not show that right above it.
    pub(super) fn text(&self, call: Option<&str>) -> String {
        let mut text = format!("{}: {}", self.place, self.reason);
        let sides = match &self.reason {
            Reason::Comparison { left, right, .. } => vec![left, right],
            Reason::NoMatch { value, .. } | Reason::OtherResult(value) => vec![value],
            // These show their variables.
            Reason::Test { .. } | Reason::Cycle { .. } => return text,
            _ => Vec::new(),
        };
        // A row is known by its key.
        if let Some(call) = call.filter(|_| !matches!(self.reason, Reason::NoRow { .. })) {
            text += &format!(", in {call}");
        }
        let locals = self.values[self.parameters..]
            .iter()
            .filter(|(_, value)| !sides.iter().any(|it| it.is(value)));
        for (at, (name, value)) in locals.enumerate() {
            text += &format!(
                "{} {name} = {}",
                if at == 0 { ", where" } else { "," },
                value.shortened(WIDTH)
            );
        }
        text
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Some(&self.function)))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRow { list, key } => write!(f, "no row of {list} matches {key}"),
            Self::NoClause { patterns } => {
                write!(f, "no clause matches: they take {}", listed(patterns))
            }
            Self::NoMatch { value, patterns } => {
                write!(f, "{} does not match {}", value.shortened(WIDTH), listed(patterns))
            }
            Self::OutOfRange => f.write_str("a number is out of range"),
            Self::Fail => f.write_str("it fails"),
            Self::Comparison { left, operator, right, holds } => {
                write!(
                    f,
                    "{} {operator} {} is {holds}",
                    left.shortened(WIDTH),
                    right.shortened(WIDTH)
                )
            }
            Self::Test { test, holds: Some(holds), .. } => write!(f, "{test} is {holds}"),
            Self::Test { test: call, holds: None, .. } | Self::Prelude { call, result: None } => {
                write!(f, "{call} has no result")
            }
            Self::Prelude { call, result: Some(result) } => {
                write!(f, "{call} gives {}", result.shortened(WIDTH))
            }
            Self::Cycle { call } => write!(f, "it only leads back to {call}"),
            Self::OtherResult(value) => write!(f, "it gives {}", value.shortened(WIDTH)),
        }
    }
}

/// The first few of some patterns.
pub(super) fn listed(patterns: &[String]) -> String {
    let shown = patterns.iter().take(SHOWN_PATTERNS).map(|it| format!("`{it}`"));
    let more = (patterns.len() > SHOWN_PATTERNS).then(|| "…".into());
    Vec::from_iter(shown.chain(more)).join(" or ")
}
