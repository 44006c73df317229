//! The least class that the theorems give, and the `class` attribute.

use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::infer::Typing;
use crate::lower::Lowered;
use crate::measure::{Cause, Gauge, Measures};
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::tabulation::{Nesting, Tabulation};
use consfree_ir::{Class, Origin, Profile};

/// The proof that a cons-free program is in a class.
pub struct Proof {
    pub class: Class,
    reason: String,
    profile: Profile,
    /// A closure that can hold another of its own type.
    nesting: Option<Cause>,
}

impl Proof {
    pub fn of(sources: &Sources, lowered: &Lowered, typing: &Typing, measures: &Measures) -> Self {
        let profile = measures.profile();
        let nestings = Tabulation::of(&lowered.program).nestings;
        let nesting =
            nestings.first().map(|nesting| describe(nesting, sources, lowered, typing, measures));
        let Profile {
            data_order: order, arrow_depth: depth, deterministic, tail_recursive, ..
        } = profile;
        let space = order.checked_sub(1).map_or(Class::L, Class::space);
        let at_order = |property: &str| format!("it is {property} at data order {order}");
        let theorems = [
            (order == 0, Class::P, "it builds no data, and no variable holds a function".into()),
            (deterministic, Class::time(order), at_order("deterministic")),
            (profile.unitary, Class::time(order), at_order("unitary")),
            (nesting.is_none(), Class::P, "no closure can hold another of its own type".into()),
            (tail_recursive && deterministic, space, at_order("tail recursive and deterministic")),
            (tail_recursive && order == 0, Class::NL, at_order("tail recursive")),
        ];
        let mut best = (Class::time(depth), format!("its arrow depth is {depth}"));
        for (applies, class, reason) in theorems.into_iter().rev() {
            if applies && class.is_within(best.0) {
                best = (class, reason);
            }
        }
        Self { class: best.0, reason: best.1, profile, nesting }
    }

    /// The error for the attribute at `span`, unless the proved class is within `wanted`.
    pub fn refusal(
        &self,
        wanted: Class,
        span: Span,
        sources: &Sources,
        measures: &Measures,
    ) -> Option<Error> {
        if self.class.is_within(wanted) {
            return None;
        }
        let headline =
            format!("the program is not proved to be in {wanted}, only in {}", self.class);
        let mut error = Error::new(Kind::Restriction, span, headline)
            .note(format!("it is in {} because {}", self.class, self.reason));
        let (causes, advice) = self.obstacles(wanted, measures);
        for Cause { span, fact } in causes.into_iter().flatten() {
            error = error.note(format!("on {}, {fact}", sources.line(span)));
        }
        if let Some(Cause { span, fact }) =
            self.nesting.as_ref().filter(|_| Class::P.is_within(wanted))
        {
            error = error.note(format!("on {}, {fact}", sources.line(*span)));
        }
        Some(error.help(advice))
    }

    /// What stands between the program and the nearest theorem that gives `wanted`.
    fn obstacles(&self, wanted: Class, measures: &Measures) -> (Vec<Option<Cause>>, String) {
        let order = self.profile.data_order;
        let (choice, recursion) = (measures.choices().next(), measures.recursions().next());
        let of_order = measures.witness(Gauge::Order);
        let (causes, condition) = match wanted {
            Class::L => (vec![of_order, choice, recursion], "tail recursion without `choose`, at data order 0".into()),
            Class::NL => (vec![of_order, recursion], "tail recursion at data order 0".into()),
            Class::P => (Vec::new(), "closures that cannot nest; carry data, such as a suffix or a tuple, in their place".into()),
            _ if Class::time(order).is_within(wanted) => (
                vec![choice, measures.witness(Gauge::Curried), measures.witness(Gauge::ArrowDepth)],
                format!("a program of data order {order} to be deterministic or unitary, or of a lower arrow depth"),
            ),
            _ if Class::space(order.saturating_sub(1)).is_within(wanted) => {
                (vec![choice, recursion], format!("a program of data order {order} to be tail recursive, without `choose`"))
            }
            _ => (vec![of_order], "a lower data order".into()),
        };
        (causes, format!("{wanted} needs {condition}"))
    }
}

fn describe(
    nesting: &Nesting,
    sources: &Sources,
    lowered: &Lowered,
    typing: &Typing,
    measures: &Measures,
) -> Cause {
    let function = &lowered.program.functions[nesting.partial.function];
    let span = lowered.places[nesting.partial.function];
    let closure = match function.origin {
        _ if sources.is_generated(span) => format!("a closure in {}", measures.owner(span, "")),
        Origin::Lambda { .. } => format!("the closure `{}`", function.name),
        _ => format!(
            "the closure of `{}` with {}",
            function.name,
            count(nesting.partial.held, "argument")
        ),
    };
    let ty = typing.show(nesting.ty);
    Cause { span, fact: format!("{closure} has the type `{ty}` and can hold another of that type") }
}
