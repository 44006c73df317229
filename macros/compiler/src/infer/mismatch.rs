//! Type errors: both types, where each came from, and the likely slip.

use super::Inference;
use super::terms::{Clash, Shape, Term, TermId};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, NodeId};
use crate::say::{self, Text};
use crate::tokens::Span;
use crate::type_table::too_large;
use crate::wording::{count, show_layers};
use consfree_ir::spelling::Layer;
use consfree_ir::{FunctionId, Type};

/// An application that is being checked.
pub struct Call<'a> {
    pub id: NodeId,
    /// The head, if it is a named function.
    pub function: Option<FunctionId>,
    /// The place of the head, if it is not.
    pub head: Span,
    /// The type of the head.
    pub ty: TermId,
    pub arguments: &'a [Expr],
}

impl Inference<'_> {
    /// Makes the type `found` at `node` the `expected` one, or reports why it cannot be.
    pub(super) fn fit(&mut self, node: NodeId, expected: TermId, found: TermId) -> bool {
        let Err(clash) = self.terms.unify(expected, found) else { return true };
        let span = self.program.spans[node];
        self.mistyped.push(span);
        match clash {
            Clash::TooLarge => {
                self.overflow(span);
                // What is built on this type would only be too large again.
                _ = self.terms.unify(expected, super::Terms::ERROR);
            }
            _ if self.errors.is_full() => {}
            Clash::Infinite => self.errors.push(self.infinite(span, expected, found)),
            Clash::Different(wanted, got) => {
                let notes =
                    [wanted, got].into_iter().filter_map(|part| self.provenance(part, span));
                let error = notes.fold(self.mismatch(span, expected, found), Error::note);
                let advice = self.advice_for_numbers(node, expected, found).into_iter();
                self.errors
                    .push(advice.chain(self.likely_slip(wanted, got)).fold(error, Error::help));
            }
        }
        false
    }

    fn mismatch(&self, span: Span, expected: TermId, found: TermId) -> Error {
        let (expected, found, source) =
            (self.show(expected), self.show(found), self.sources.quote(span));
        Error::new(Kind::Type, span, say::mismatch(expected, source, found))
    }

    fn infinite(&self, span: Span, expected: TermId, found: TermId) -> Error {
        let (expected, found, source) =
            (self.show(expected), self.show(found), self.sources.quote(span));
        Error::new(Kind::Type, span, say::infinite_type(source))
            .note(say::type_inside_itself(expected, found))
            .help(say::only_sorts_recur())
    }

    pub(super) fn overflow(&mut self, span: Span) {
        if !std::mem::replace(&mut self.has_overflowed, true) {
            self.errors.push(too_large(span));
        }
    }

    /// Adds to the error at an argument what the call wants.
    pub(super) fn explain_argument(&mut self, call: &Call, index: usize) {
        let span = self.program.spans[call.arguments[index].id];
        let (head, ty) = (self.head(call), self.show(call.ty));
        let argument = say::argument_of(index + 1, head, ty);
        let note = match call.function.map(|id| (id, &self.program.functions[id])) {
            Some((id, _)) if self.copying.is_open(id) => say::throughout_recursion(argument),
            Some((_, function)) if function.signature.is_none() && function.generic.is_none() => {
                say::at_every_use(argument)
            }
            _ => argument,
        };
        let advice = self.wants_tuple(call).then_some(say::takes_one_tuple());
        self.errors.amend(span, |error| error.note(note).help_if(advice));
    }

    /// Adds to the mismatch at the first operand of an `emit!`, if there is one.
    pub(super) fn explain_output(&mut self, output: &Expr) {
        let span = self.program.spans[output.id];
        if self.mistyped.last() == Some(&span) {
            let note = say::one_output_type();
            let advice = say::put_out_tuples();
            self.errors.amend(span, |error| error.note(note).help(advice));
        }
    }

    /// Refuses `f(a, b)` where it cannot be a tuple that is meant.
    pub(super) fn is_rust_call(&mut self, call: &Call, expected: TermId) -> bool {
        let [Expr { id, kind: ExprKind::Tuple(parts) }] = call.arguments else { return false };
        let Term::Known(Shape::Arrow(from, to), _) = self.terms[call.ty] else { return false };
        let is_open = |ty| matches!(self.terms[ty], Term::Unknown | Term::Error);
        let may_be_partial = is_open(expected) || self.is_arrow(expected);
        let may_take_tuple = self.is_tuple(from) || is_open(from) && may_be_partial;
        let is_slip = parts.len() > 1 && self.is_arrow(to) && !may_take_tuple;
        if is_slip {
            let (head, span) = (self.head(call), self.program.spans[*id]);
            let headline = say::tuple_for_arguments(&head);
            let note = say::type_of_head(&head, self.show(call.ty));
            self.report(
                span,
                Error::new(Kind::Type, span, headline)
                    .note(note)
                    .help(say::arguments_without_commas(&head)),
            );
        }
        is_slip
    }

    /// Adds to the error at the one operand of `choose(a, b)`, or at the first of `choose f a g b`.
    pub(super) fn explain_choice(&mut self, operands: &[Expr]) {
        if let [Expr { id, kind: ExprKind::Tuple(_) }] = operands {
            self.errors.amend(self.program.spans[*id], |error| {
                error.help(say::arguments_without_commas("choose"))
            });
        } else if let [Expr { id, kind: ExprKind::Call(_, arguments) }, ..] = operands
            && arguments.is_empty()
        {
            let advice = say::bracket_the_operands();
            self.errors.amend(self.program.spans[*id], |error| error.help(advice));
        }
    }

    /// Reports that after `taken` arguments `call` has the type `rest`, which is no function.
    pub(super) fn too_many_arguments(&mut self, call: &Call, taken: usize, rest: TermId) {
        let extra = &call.arguments[taken];
        if matches!(&extra.kind, ExprKind::Error(inside) if inside.is_empty()) {
            // An unknown word after a whole expression, such as `and`, has its own error.
            return;
        }
        let (head, span) = (self.head(call), self.program.spans[extra.id]);
        let given = count(call.arguments.len(), "argument");
        let headline = match taken {
            0 => say::not_a_function(head, given),
            _ => say::too_many_arguments(head, count(taken, "argument"), given),
        };
        let error = Error::new(Kind::Type, span, headline).note(say::its_type(self.show(call.ty)));
        let error = self.provenance(rest, span).into_iter().fold(error, Error::note);
        let advice = match &extra.kind {
            _ if self.wants_tuple(call) => say::takes_one_tuple(),
            ExprKind::List(items, None) if taken == 0 && items.len() == 1 => say::no_indexing(),
            ExprKind::Tuple(parts) if parts.is_empty() => say::no_empty_brackets(),
            _ => say::look_for_missing_marks(),
        };
        self.report(span, error.help(advice));
    }

    /// A type in the language's syntax, with `_` for what is not known.
    pub(super) fn show(&self, ty: TermId) -> String {
        let name = |name: &str| Layer::Name(name.into());
        show_layers(ty, &|ty| match &self.terms[ty] {
            &Term::Known(Shape::List(item), _) => Layer::List(item),
            Term::Known(Shape::Tuple(parts), _) => Layer::Tuple(parts.to_vec()),
            &Term::Known(Shape::Arrow(from, to), _) => Layer::Arrow(from, to),
            Term::Known(Shape::Leaf(Type::Bool), _) => name("bool"),
            Term::Known(Shape::Leaf(Type::Char), _) => name("char"),
            Term::Known(Shape::Leaf(Type::Int(int)), _) => name(int.name()),
            &Term::Known(Shape::Leaf(Type::Sort(sort) | Type::Extern(sort)), _) => {
                name(&self.program.sorts[sort].name.text)
            }
            Term::Integer(_) => name("{integer}"),
            _ => name("_"),
        })
    }

    pub(super) fn is_arrow(&self, ty: TermId) -> bool {
        matches!(self.terms[ty], Term::Known(Shape::Arrow(..), _))
    }

    /// Whether `call` gives several arguments to a function of one tuple.
    fn wants_tuple(&self, call: &Call) -> bool {
        let Term::Known(Shape::Arrow(from, to), _) = self.terms[call.ty] else { return false };
        call.arguments.len() > 1 && self.is_tuple(from) && !self.is_arrow(to)
    }

    fn is_tuple(&self, ty: TermId) -> bool {
        matches!(self.terms[ty], Term::Known(Shape::Tuple(_), _))
    }

    fn head(&self, call: &Call) -> String {
        match call.function {
            Some(function) => self.program.functions[function].name.to_string(),
            None => self.sources.quote(call.head),
        }
    }

    /// Where the outermost layer of `ty` came from, in a note for an error at `here`.
    fn provenance(&self, ty: TermId, here: Span) -> Option<Text> {
        let (Term::Known(_, origin) | Term::Integer(origin)) = self.terms[ty] else { return None };
        let role =
            if self.sources.is_generated(origin.span) { "the declaration of" } else { origin.role };
        let source = self.sources.quote(self.sources.written(origin.span));
        let place =
            if origin.span == here { "here".into() } else { self.sources.whereabouts(origin.span) };
        Some(say::type_comes_from(self.show(ty), role, source, place))
    }

    fn likely_slip(&self, wanted: TermId, got: TermId) -> Option<Text> {
        use Shape::*;
        let (Term::Known(wanted, _), Term::Known(got, _)) = (&self.terms[wanted], &self.terms[got])
        else {
            return None;
        };
        let is_char = |&item: &TermId| matches!(self.terms[item], Term::Known(Leaf(Type::Char), _));
        match (wanted, got) {
            (_, Arrow(..)) => Some(say::lacks_an_argument()),
            (Arrow(..), _) => Some(say::function_wanted()),
            (Leaf(Type::Char), List(item)) | (List(item), Leaf(Type::Char)) if is_char(item) => {
                Some(say::char_or_text())
            }
            (Leaf(Type::Int(_)), Leaf(Type::Char)) => Some(say::byte_literals()),
            (Leaf(Type::Int(a)), Leaf(Type::Int(b))) if *a == a.in_rust() && *b == b.in_rust() => {
                Some(say::no_conversion())
            }
            _ => None,
        }
    }
}
