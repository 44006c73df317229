//! Type errors: both types, where each came from, and the likely slip.

use super::Inference;
use super::terms::{Clash, Shape, Term, TermId};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, NodeId};
use crate::tokens::Span;
use crate::type_table::too_large;
use crate::wording::{count, show_layers};
use consfree_ir::spelling::Layer;
use consfree_ir::{FunctionId, Type};

const ONE_TUPLE: &str = "this function takes one tuple, as in `f (a, b)`";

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

/// The advice for `f(a, b)`.
pub fn without_commas(function: &str) -> String {
    format!(
        "arguments follow a function without brackets or commas: \
         `{function} a b`, not `{function}(a, b)`"
    )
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
                self.errors.push(error.help_if(self.likely_slip(wanted, got)));
            }
        }
        false
    }

    fn mismatch(&self, span: Span, expected: TermId, found: TermId) -> Error {
        let (expected, found, source) =
            (self.show(expected), self.show(found), self.sources.quote(span));
        Error::new(
            Kind::Type,
            span,
            format!("expected `{expected}`, but `{source}` has the type `{found}`"),
        )
    }

    fn infinite(&self, span: Span, expected: TermId, found: TermId) -> Error {
        let (expected, found, source) =
            (self.show(expected), self.show(found), self.sources.quote(span));
        Error::new(Kind::Type, span, format!("the type of `{source}` would have to contain itself"))
            .note(format!(
                "`{expected}` is expected and `{found}` is found, but one is a part of the other"
            ))
            .help("only a sort, declared with `data`, can be recursive")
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
        let remark = match call.function.map(|id| (id, &self.program.functions[id])) {
            Some((id, _)) if self.copying.is_open(id) => {
                " throughout its own recursion, where its parameters cannot change"
            }
            Some((_, function)) if function.signature.is_none() && function.generic.is_none() => {
                " at every use: only a signature such as `f<T> : T -> T;` makes a function generic"
            }
            _ => "",
        };
        let note =
            format!("this is argument {} of `{head}`, whose type is `{ty}`{remark}", index + 1);
        let advice = self.wants_tuple(call).then_some(ONE_TUPLE);
        self.errors.amend(span, |error| error.note(note).help_if(advice));
    }

    /// Adds to the mismatch at the first operand of an `emit!`, if there is one.
    pub(super) fn explain_output(&mut self, output: &Expr) {
        let span = self.program.spans[output.id];
        if self.mistyped.last() == Some(&span) {
            let note = "all outputs of a program have one type";
            let advice =
                "put out tuples, whose first part is a constructor that tells the cases apart";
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
            let headline =
                format!("`{head}` takes its arguments one by one, but this is one tuple");
            let note = format!("the type of `{head}` is `{}`", self.show(call.ty));
            self.report(
                span,
                Error::new(Kind::Type, span, headline).note(note).help(without_commas(&head)),
            );
        }
        is_slip
    }

    /// Adds to the error at the one operand of `choose(a, b)`, or at the first of `choose f a g b`.
    pub(super) fn explain_choice(&mut self, operands: &[Expr]) {
        if let [Expr { id, kind: ExprKind::Tuple(_) }] = operands {
            self.errors
                .amend(self.program.spans[*id], |error| error.help(without_commas("choose")));
        } else if let [Expr { id, kind: ExprKind::Call(_, arguments) }, ..] = operands
            && arguments.is_empty()
        {
            let advice = "an operand of `choose` that is a call has brackets: `choose (f a) (g b)`";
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
            0 => format!("`{head}` is not a function, but is given {given}"),
            _ => format!("`{head}` takes {}, but is given {given}", count(taken, "argument")),
        };
        let error = Error::new(Kind::Type, span, headline)
            .note(format!("its type is `{}`", self.show(call.ty)));
        let error = self.provenance(rest, span).into_iter().fold(error, Error::note);
        let advice = match &extra.kind {
            _ if self.wants_tuple(call) => ONE_TUPLE,
            ExprKind::List(items, None) if taken == 0 && items.len() == 1 => {
                "there is no indexing: take a list apart with the pattern `x :: xs`"
            }
            ExprKind::Tuple(parts) if parts.is_empty() => {
                "a function without patterns is called by its name alone"
            }
            _ => "look for a missing comma or `;`, or for missing brackets as in `f (g x)`",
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
            &Term::Known(Shape::Leaf(Type::Sort(sort)), _) => {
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
    fn provenance(&self, ty: TermId, here: Span) -> Option<String> {
        let (Term::Known(_, origin) | Term::Integer(origin)) = self.terms[ty] else { return None };
        let role =
            if self.sources.is_generated(origin.span) { "the declaration of" } else { origin.role };
        let source = self.sources.quote(self.sources.written(origin.span));
        let place =
            if origin.span == here { "here".into() } else { self.sources.whereabouts(origin.span) };
        Some(format!("`{}` comes from {role} `{source}` {place}", self.show(ty)))
    }

    fn likely_slip(&self, wanted: TermId, got: TermId) -> Option<&'static str> {
        use Shape::*;
        let (Term::Known(wanted, _), Term::Known(got, _)) = (&self.terms[wanted], &self.terms[got])
        else {
            return None;
        };
        let is_char = |&item: &TermId| matches!(self.terms[item], Term::Known(Leaf(Type::Char), _));
        match (wanted, got) {
            (_, Arrow(..)) => Some(
                "this function lacks an argument: look for `f(a, b)` in place of `f a b`, or \
                 `f g x` in place of `f (g x)`",
            ),
            (Arrow(..), _) => {
                Some("a function is wanted here: is a pattern missing, or an argument too many?")
            }
            (Leaf(Type::Char), List(item)) | (List(item), Leaf(Type::Char)) if is_char(item) => {
                Some("`'a'` is a character, and `\"a\"` is a list of them")
            }
            (Leaf(Type::Int(_)), Leaf(Type::Char)) => {
                Some("bytes are written `b'a'` and `b\"text\"`")
            }
            (Leaf(Type::Int(_)), Leaf(Type::Int(_))) => {
                Some("there is no conversion between integer types")
            }
            _ => None,
        }
    }
}
