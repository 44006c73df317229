//! The `degree` attribute. The analysis is in `consfree_ir::degree`.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::measure::Cause;
use crate::tokens::{Sources, Span};
use consfree_ir::degree::{self, BigO, Degree};

/// How many entries one refusal explains.
const MOST_ENTRIES: usize = 3;

/// Refuses the attribute at `span`, unless all `degrees` are within `wanted`. Where there are none,
/// `nesting` is the cause.
pub fn enforce(
    sources: &Sources,
    degrees: Option<&[Degree]>,
    nesting: Option<&Cause>,
    (wanted, span): (u32, Span),
    errors: &mut Errors,
) {
    let headline = format!("the program is not proved to take {} steps", BigO(wanted));
    let Some(degrees) = degrees else {
        let error = Error::new(Kind::Restriction, span, format!("{headline}: it has no degree"));
        let explain = |error: Error, Cause { span, fact }: &Cause| {
            error.note(format!("on {}, {fact}", sources.line(*span))).help(
                "a degree needs closures that cannot nest; carry a suffix or a tuple in their place",
            )
        };
        return errors.push(nesting.into_iter().fold(error, explain));
    };
    let mut over = Vec::from_iter(degrees.iter().filter(|degree| degree.exponent > wanted));
    over.sort_by_key(|degree| std::cmp::Reverse(degree.exponent));
    let Some(&worst) = over.first() else { return };
    let mut error = Error::new(Kind::Restriction, span, format!("{headline}, only {worst}"));
    for degree in over.into_iter().take(MOST_ENTRIES) {
        let Degree { entry, reason, .. } = degree;
        error = error.note(format!("the entry `{entry}` takes {degree} steps: {reason}"));
    }
    errors.push(degree::advice(worst).iter().fold(error, Error::help));
}

/// The refusal of the attribute at `span` in a program that may build data.
pub fn unbounded(span: Span) -> Error {
    Error::new(Kind::Restriction, span, "a program with `allow_cons` has no degree")
        .note("a degree bounds the steps of `decide`, which runs only programs that build no data")
}
