//! Inputs, and pins, which may name one or hold an expression.

use super::{Resolver, plain_names};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, ExprKind, Input, Pattern, PatternKind};
use crate::say;
use crate::syntax::{self, Definition, DefinitionKind, Name};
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
            let value = self.node(name.span, ExprKind::Input(input));
            return self.pin_of(value);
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

    /// Resolves `^(value)`, which does not see the variables of its own pattern.
    pub(super) fn pin_value(&mut self, value: &syntax::Expr) -> PatternKind {
        let outside = self.scope.outside;
        let own = Vec::from_iter(
            self.scope.bindings[outside..].iter().map(|it| (it.name.clone(), it.pattern)),
        );
        self.scope.truncate(outside);
        let value = self.expression(value);
        own.into_iter().for_each(|(name, pattern)| self.scope.bind(name, pattern));
        self.scope.outside = outside;
        if let ExprKind::Variable(binder) = value.kind {
            PatternKind::Pin(binder)
        } else {
            self.pin_of(value)
        }
    }

    fn pin_of(&mut self, value: Expr) -> PatternKind {
        let holder = self.program.spans.push(self.program.spans[value.id]);
        self.pinned.push((value, holder));
        PatternKind::Pin(holder)
    }

    /// Puts the `let` at `span` inside one that names the values which it pins. The first `outer`
    /// of the pinned values belong to other `let`s.
    pub(super) fn holding_pins(&mut self, outer: usize, span: Span, kind: ExprKind) -> ExprKind {
        let (mut values, mut holders) = (Vec::new(), Vec::new());
        for (value, id) in self.pinned.split_off(outer) {
            values.push(value);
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
