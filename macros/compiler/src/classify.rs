//! The least class that the theorems give, and the `class` attribute.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::folds::Folds;
use crate::infer::Typing;
use crate::lower::Lowered;
use crate::measure::{Cause, Gauge, Measures};
use crate::syntax::{Attributes, Demand};
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::tabulation::{Nesting, Tabulation};
use consfree_ir::{Class, Origin, Profile};

/// The proof that a cons-free program is in a class.
pub struct Proof<'a> {
    pub class: Class,
    reason: String,
    sources: &'a Sources,
    measures: &'a Measures<'a>,
    /// A closure that can hold another of its own type.
    pub nesting: Option<Cause>,
    /// The folds, if it is their rank that gives the class.
    folds: Option<&'a Folds<'a>>,
}

impl<'a> Proof<'a> {
    pub fn of(
        sources: &'a Sources,
        lowered: &Lowered,
        typing: &Typing,
        measures: &'a Measures,
    ) -> Self {
        let profile = measures.profile;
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
        Self { class: best.0, reason: best.1, sources, measures, nesting, folds: None }
    }

    /// Adds the row for primitive recursion, if the module asks for that, or for a class that only
    /// this row proves. A module that does neither keeps the class that the other rows give.
    pub fn with_folds(self, folds: &'a Folds, attributes: &Attributes) -> Self {
        let Some((rank, class)) = folds.rank().zip(folds.class()) else { return self };
        let asks = |&(demand, _): &(Demand, Span)| match demand {
            Demand::Class(wanted) => !self.class.is_within(wanted),
            _ => demand == Demand::PrimitiveRecursive,
        };
        // Where even this row falls short of the class, the refusal should still say how near it is.
        if self.class.is_within(class) || !attributes.demands.iter().any(asks) {
            return self;
        }
        let reason = format!("it is primitive recursive at rank {rank}");
        Self { class, reason, folds: Some(folds), ..self }
    }

    /// Refuses the attribute at `span`, unless the proved class is within `wanted`.
    pub fn enforce(&self, wanted: Class, span: Span, errors: &mut Errors) {
        let proved = self.class;
        if proved.is_within(wanted) || errors.is_full() {
            return;
        }
        let (causes, condition) = self.obstacles(wanted);
        let nesting =
            self.nesting.as_ref().filter(|_| self.folds.is_none() && Class::P.is_within(wanted));
        let notes = causes
            .iter()
            .flatten()
            .chain(nesting)
            .map(|Cause { span, fact }| format!("on {}, {fact}", self.sources.line(*span)));
        let headline = format!("the program is not proved to be in {wanted}, only in {proved}");
        let error = Error::new(Kind::Restriction, span, headline)
            .note(format!("it is in {proved} because {}", self.reason));
        errors.push(notes.fold(error, Error::note).help(format!("{wanted} needs {condition}")));
    }

    /// What stands between the program and the nearest theorem that gives `wanted`, and what that
    /// theorem asks.
    fn obstacles(&self, wanted: Class) -> (Vec<Option<Cause>>, &'static str) {
        let measures = self.measures;
        let order = measures.profile.data_order;
        let (choice, recursion) = (measures.choices().next(), measures.recursions().next());
        let of_order = measures.witness(Gauge::Order);
        if let Some(folds) = self.folds {
            return (vec![folds.witness()], "folds of a lower rank");
        }
        match wanted {
            Class::L => (
                vec![of_order, choice, recursion],
                "tail recursion without `choose`, at data order 0",
            ),
            Class::NL => (vec![of_order, recursion], "tail recursion at data order 0"),
            Class::P => {
                (Vec::new(), "closures that cannot nest; carry a suffix or a tuple in their place")
            }
            _ if Class::time(order).is_within(wanted) => (
                vec![choice, measures.witness(Gauge::Curried), measures.witness(Gauge::ArrowDepth)],
                "no `choose` at this data order, or unitary variables, or a lower arrow depth",
            ),
            _ if Class::space(order.saturating_sub(1)).is_within(wanted) => {
                (vec![choice, recursion], "tail recursion without `choose` at this data order")
            }
            _ => (vec![of_order], "a lower data order"),
        }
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
