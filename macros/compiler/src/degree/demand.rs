//! The `degree` attribute.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::measure::Cause;
use crate::say;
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
    let headline = say::steps_not_proved(BigO(wanted));
    let Some(degrees) = degrees else {
        let error = Error::new(Kind::Restriction, span, say::no_degree(headline));
        let explain = |error: Error, Cause { span, fact }: &Cause| {
            error
                .note(say::fact_on_line(sources.line(*span), fact))
                .help(say::degree_needs_flat_closures())
        };
        return errors.push(nesting.into_iter().fold(error, explain));
    };
    let mut over = Vec::from_iter(degrees.iter().filter(|degree| degree.exponent > wanted));
    over.sort_by_key(|degree| std::cmp::Reverse(degree.exponent));
    let Some(&worst) = over.first() else { return };
    let mut error = Error::new(Kind::Restriction, span, say::degree_too_high(headline, worst));
    for degree in over.into_iter().take(MOST_ENTRIES) {
        let Degree { entry, reason, .. } = degree;
        error = error.note(say::degree_of_entry(entry, degree, reason));
    }
    errors.push(degree::advice(worst).iter().map(say::advice_of_analysis).fold(error, Error::help));
}

/// The refusal of the attribute at `span` in a program that may build data.
pub fn unbounded(span: Span) -> Error {
    Error::new(Kind::Restriction, span, say::no_degree_under_allow_cons())
        .note(say::degree_bounds_decide())
}
