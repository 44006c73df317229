//! The least class that the theorems give, and the `class` attribute.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::folds::Folds;
use crate::infer::Typing;
use crate::lower::Lowered;
use crate::measure::{Cause, Gauge, Measures};
use crate::say::{self, Text};
use crate::tokens::{Sources, Span};
use consfree_ir::tabulation::{Nesting, Tabulation};
use consfree_ir::{Class, Profile};

/// The proof that a cons-free program is in a class.
pub struct Proof<'a> {
    pub class: Class,
    reason: Text,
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
        let at_order = |property: &str| say::holds_at_order(property, order);
        let theorems = [
            (order == 0, Class::P, say::holds_only_data()),
            (deterministic, Class::time(order), at_order("deterministic")),
            (profile.unitary, Class::time(order), at_order("unitary")),
            (nesting.is_none(), Class::P, say::no_closure_nests()),
            (tail_recursive && deterministic, space, at_order("tail recursive and deterministic")),
            (tail_recursive && order == 0, Class::NL, at_order("tail recursive")),
        ];
        let mut best = (Class::time(depth), say::has_arrow_depth(depth));
        for (applies, class, reason) in theorems.into_iter().rev() {
            if applies && class.is_within(best.0) {
                best = (class, reason);
            }
        }
        Self { class: best.0, reason: best.1, sources, measures, nesting, folds: None }
    }

    /// Adds the row for primitive recursion, if it gives a lower class than the others.
    pub fn with_folds(self, folds: &'a Folds) -> Self {
        match folds.rank().zip(folds.class()) {
            Some((rank, class)) if !self.class.is_within(class) => {
                Self { class, reason: say::has_rank(rank), folds: Some(folds), ..self }
            }
            _ => self,
        }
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
            .map(|Cause { span, fact }| say::fact_on_line(self.sources.line(*span), fact));
        let headline = say::class_not_proved(wanted, proved);
        let error = Error::new(Kind::Restriction, span, headline)
            .note(say::class_because(proved, &self.reason));
        errors.push(notes.fold(error, Error::note).help(say::class_needs(wanted, condition)));
    }

    /// What stands between the program and the nearest theorem that gives `wanted`, and what that
    /// theorem asks.
    fn obstacles(&self, wanted: Class) -> (Vec<Option<Cause>>, Text) {
        let measures = self.measures;
        let order = measures.profile.data_order;
        let (choice, recursion) = (measures.choices().next(), measures.recursions().next());
        let of_order = measures.witness(Gauge::Order);
        if let Some(folds) = self.folds {
            return (vec![folds.witness()], say::lower_rank());
        }
        match wanted {
            Class::L => (vec![of_order, choice, recursion], say::deterministic_loops()),
            Class::NL => (vec![of_order, recursion], say::loops()),
            Class::P => (Vec::new(), say::flat_closures()),
            _ if Class::time(order).is_within(wanted) => (
                vec![choice, measures.witness(Gauge::Curried), measures.witness(Gauge::ArrowDepth)],
                say::cheaper_choice(),
            ),
            _ if Class::space(order.saturating_sub(1)).is_within(wanted) => {
                (vec![choice, recursion], say::deterministic_loops_at_order())
            }
            _ => (vec![of_order], say::lower_order()),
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
    let span = lowered.places[nesting.partial.function];
    let closure = match sources.is_generated(span) {
        true => say::generated_closure(measures.owner(span, "")),
        false => lowered.closure(nesting.partial),
    };
    let ty = typing.show(nesting.ty);
    Cause { span, fact: say::closure_nests(closure, ty) }
}
