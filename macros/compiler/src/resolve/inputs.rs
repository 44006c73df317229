//! Inputs, and pins, which may name one.

use super::{Resolver, plain_names};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, Input, Pattern, PatternKind};
use crate::say;
use crate::syntax::{Definition, DefinitionKind, Name};
use crate::tokens::Span;
use crate::wording::did_you_mean;

impl Resolver<'_> {
    pub(super) fn declare_inputs(&mut self) {
        for Definition { name, docs, kind } in &self.module.definitions {
            let DefinitionKind::Input(ty) = kind else { continue };
            let ty = self.data_type(ty, "an input");
            if let Some(&first) = self.inputs.get(&name.text) {
                let first = self.program.inputs[first].name.span;
                self.errors.push(Error::twice(self.sources, "input", name, first));
                continue;
            }
            self.check_is_no_constructor(name, "an input");
            let id = self.program.inputs.push(Input { name: name.clone(), docs: docs.clone(), ty });
            self.inputs.insert(name.text.clone(), id);
        }
    }

    pub(super) fn check_is_no_input(&mut self, name: &Name) {
        if let Some(&input) = self.inputs.get(&name.text) {
            let line = self.sources.line(self.program.inputs[input].name.span);
            let headline = say::name_is_input(name);
            let error = Error::new(Kind::Name, self.sources.written(name.span), headline);
            self.errors.push(error.note(say::input_declared(line)));
        }
    }

    /// Resolves `^name`.
    pub(super) fn pin(&mut self, name: &Name) -> PatternKind {
        if let Some(binding) = self.scope.find_outside(&name.text) {
            return binding.pattern.map_or(PatternKind::Error, PatternKind::Pin);
        }
        if let Some(&input) = self.inputs.get(&name.text) {
            let holder = self.program.spans.push(name.span);
            self.pinned_inputs.push((input, holder));
            return PatternKind::Pin(holder);
        }
        if self.is_worth_an_error(name) {
            let advice = if self.scope.find(&name.text).is_some() {
                Some(say::compare_two_parts())
            } else if self.constructor(name).is_some() {
                Some(say::pinned_constructor())
            } else if self.functions.contains_key(&name.text) {
                Some(say::pinned_function(name))
            } else {
                let known = plain_names(&self.scope.visible).chain(plain_names(&self.inputs));
                did_you_mean(&name.text, known)
            };
            let headline = say::unknown_pin(name);
            self.errors.push(Error::new(Kind::Name, name.span, headline).help_if(advice));
        }
        PatternKind::Error
    }

    /// Puts the `let` at `span` inside one that names the inputs which it pins. The first `outer`
    /// of the pinned inputs belong to other `let`s.
    pub(super) fn holding_inputs(&mut self, outer: usize, span: Span, kind: ExprKind) -> ExprKind {
        let (mut values, mut holders) = (Vec::new(), Vec::new());
        for (input, id) in self.pinned_inputs.split_off(outer) {
            values.push(self.node(self.program.spans[id], ExprKind::Input(input)));
            holders.push(Pattern { id, kind: PatternKind::Variable });
        }
        let (value, holder): (Expr, Pattern) = match values.len() {
            0 => return kind,
            1 => (values.remove(0), holders.remove(0)),
            _ => (
                self.node(span, ExprKind::Tuple(values)),
                Pattern { id: self.program.spans.push(span), kind: PatternKind::Tuple(holders) },
            ),
        };
        ExprKind::Match(value.into(), vec![(holder, self.node(span, kind))])
    }
}
