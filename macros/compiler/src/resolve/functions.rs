//! Gathers the signatures and clauses of each function, and finds the entries.

use super::Resolver;
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::MAX_ARITY;
use crate::resolved::{Clause, Function, WrittenType};
use crate::say;
use crate::syntax::{self, Definition, DefinitionKind, Name, PatternKind, TypeKind};
use crate::tokens::Span;
use crate::wording::{count, did_you_mean};
use consfree_ir::{FunctionId, IdVec};
use std::cmp::Reverse;

/// The definitions that share a name.
#[derive(Default)]
struct Parts<'a> {
    signature: Option<&'a Definition>,
    /// Those that could not be read too.
    clauses: Vec<&'a Definition>,
}

impl<'a> Resolver<'a> {
    pub(super) fn define_functions(&mut self) {
        let mut all_parts: IdVec<FunctionId, Parts<'a>> = IdVec::default();
        for definition in &self.module.definitions {
            use DefinitionKind::{Alias, Data, ExternType, Input};
            if !matches!(definition.kind, Data(..) | ExternType(_) | Alias(_) | Input(_)) {
                self.gather(definition, &mut all_parts);
            }
        }
        for parts in all_parts.iter() {
            self.check_has_clauses(parts, &all_parts);
            if let Some(function) = self.function(parts) {
                self.program.functions.push(function);
            }
        }
        if self.program.entries.is_empty() && !self.module.doubts.everything {
            self.choose_default_entry();
        }
    }

    fn gather(&mut self, definition: &'a Definition, all_parts: &mut IdVec<FunctionId, Parts<'a>>) {
        let name = &definition.name;
        let new = || all_parts.push(Parts::default());
        let id = *self.functions.entry(name.text.clone()).or_insert_with(new);
        let parts = &mut all_parts[id];
        // A machine's definitions come last, with its signature first.
        let earlier = parts.signature.or(parts.clauses.first().copied());
        let is_generated = |name: &Name| self.sources.is_generated(name.span);
        let clash = earlier.filter(|earlier| is_generated(&earlier.name) != is_generated(name));
        match (&definition.kind, clash.or(parts.signature)) {
            (
                DefinitionKind::Signature { ty: Some(_), .. } | DefinitionKind::ExternFunction(..),
                Some(first),
            ) => {
                let what = if clash.is_some() { "function" } else { "signature of" };
                // A machine's definitions come last, wherever it is written.
                let mut both = [&first.name, name];
                both.sort_by_key(|name| self.sources.written(name.span));
                self.errors.push(Error::twice(self.sources, what, both[1], both[0].span));
            }
            (DefinitionKind::Signature { .. }, Some(_)) => {}
            (&DefinitionKind::Signature { is_entry, .. }, None) => {
                parts.signature = Some(definition);
                self.program.entries.extend(is_entry.then_some(id));
            }
            (DefinitionKind::ExternFunction(..), None) => parts.signature = Some(definition),
            _ if clash.is_some() => {}
            _ => parts.clauses.push(definition),
        }
    }

    fn check_has_clauses(&mut self, parts: &Parts, all_parts: &[Parts]) {
        let Some(Definition { name, kind, .. }) = parts.signature else { return };
        if let DefinitionKind::ExternFunction(..) = kind {
            if let Some(Definition { name, .. }) = parts.clauses.first() {
                self.errors.push(Error::new(Kind::Name, name.span, say::extern_has_clause(name)));
            }
        } else if parts.clauses.is_empty() && self.is_worth_an_error(name) {
            let unsigned = all_parts.iter().filter(|other| other.signature.is_none());
            let near = did_you_mean(
                &name.text,
                unsigned.flat_map(|other| other.clauses.first()).map(|clause| &*clause.name.text),
            );
            let advice = near.unwrap_or_else(|| say::add_a_clause(name));
            let headline = say::no_clause(name);
            self.errors.push(Error::new(Kind::Name, name.span, headline).help(advice));
        }
    }

    fn function(&mut self, parts: &Parts) -> Option<Function> {
        let Definition { name, .. } = parts.signature.or(parts.clauses.first().copied())?;
        self.check_is_no_constructor(name, "a function");
        self.check_is_no_input(name);
        if let Some(Definition { docs, kind: DefinitionKind::ExternFunction(ty, path), .. }) =
            parts.signature
        {
            self.check_sees_rust(name);
            let signature = self.signature(ty);
            self.check_extern_signature(&signature);
            return Some(Function {
                name: name.clone(),
                docs: docs.clone(),
                arity: signature.len() - 1,
                signature: Some(signature),
                generic: None,
                clauses: Vec::new(),
                path: Some(*path),
                is_incomplete: false,
            });
        }
        let written = parts.signature.map(|signature| match &signature.kind {
            DefinitionKind::Signature { is_entry: true, parameters, .. }
                if !parameters.is_empty() =>
            {
                self.refuse_generic_entry(name);
                None
            }
            DefinitionKind::Signature { parameters, ty, .. } => Some((parameters, ty.as_ref()?)),
            _ => None,
        });
        let generic = written.flatten().filter(|(parameters, _)| !parameters.is_empty());
        let generic = generic.map(|(parameters, ty)| self.generic(parameters, ty));
        let plain = written.flatten().filter(|_| generic.is_none());
        let signature = plain.map(|(_, ty)| self.signature(ty));
        let readable = parts.clauses.iter().filter_map(|clause| match &clause.kind {
            DefinitionKind::Clause(patterns, body) => Some((&clause.name, &patterns[..], body)),
            _ => None,
        });
        let clauses: Vec<_> = readable
            .filter_map(|(name, patterns, body)| self.clause(name, patterns, body))
            .collect();
        let is_incomplete =
            clauses.len() < parts.clauses.len().max(1) || matches!(written, Some(None));
        let guesses = parts.clauses.iter().filter_map(|clause| match clause.kind {
            DefinitionKind::BrokenClause { arity } => Some(arity),
            _ => None,
        });
        let arity = self.arity(name, &clauses).or(guesses.max()).unwrap_or(0);
        let documented = parts.signature.into_iter().chain(parts.clauses.first().copied());
        let mut docs = Vec::from_iter(documented.flat_map(|it| &it.docs).copied());
        // What is salvaged of one broken item has its docs twice.
        docs.sort_unstable();
        docs.dedup();
        Some(Function {
            name: name.clone(),
            docs,
            signature,
            generic,
            arity,
            clauses,
            path: None,
            is_incomplete,
        })
    }

    /// The types between the arrows of `ty`.
    fn signature(&mut self, ty: &syntax::Type) -> Vec<WrittenType> {
        match &ty.kind {
            TypeKind::Arrows(parts) => parts.iter().map(|part| self.written_type(part)).collect(),
            _ => vec![self.written_type(ty)],
        }
    }

    pub(super) fn check_is_no_constructor(&mut self, name: &Name, what: &str) {
        if let Some(&Some(constructor)) = self.constructors.get(&name.text) {
            let line = self.sources.line(self.program.constructors[constructor].name.span);
            let headline = say::name_is_constructor(name, what);
            let error = Error::new(Kind::Name, name.span, headline);
            self.errors.push(error.note(say::constructor_declared(line)));
            self.constructors.insert(name.text.clone(), None);
        }
    }

    /// The clause, unless there is no telling how many patterns it was meant to have.
    fn clause(
        &mut self,
        name: &Name,
        patterns: &[syntax::Pattern],
        body: &syntax::Expr,
    ) -> Option<Clause> {
        let lacks_brackets = patterns.iter().any(|pattern| match &pattern.kind {
            PatternKind::Name(name, fields) if fields.is_empty() => {
                let constructor = self.constructor(name).flatten();
                constructor.is_some_and(|id| !self.is_saturated(id, 0, None, name.span))
            }
            _ => false,
        });
        if lacks_brackets {
            return None;
        }
        let span = name.span.to(body.span);
        let (patterns, body) = self.under_patterns(patterns, body);
        Some(Clause { span, patterns, body })
    }

    /// The number of patterns that most of the clauses have. Each other clause is an error.
    fn arity(&mut self, name: &Name, clauses: &[Clause]) -> Option<usize> {
        let mut votes = [0; MAX_ARITY + 1];
        clauses.iter().for_each(|clause| votes[clause.patterns.len()] += 1);
        let usual = clauses.iter().min_by_key(|clause| Reverse(votes[clause.patterns.len()]))?;
        let arity = usual.patterns.len();
        for clause in clauses.iter().filter(|clause| clause.patterns.len() != arity) {
            let (found, line) = (clause.patterns.len(), self.sources.line(usual.span));
            let headline = say::arities_differ(name, count(found, "pattern"), line, arity);
            let error = Error::new(Kind::Form, Span::at(clause.span.first), headline);
            self.errors.push(error.note(say::one_arity()));
        }
        Some(arity)
    }

    /// With nothing marked `pub`, the first clause that is not generic names the entry. A machine's
    /// come last.
    fn choose_default_entry(&mut self) {
        let first = self.module.definitions.iter().find(|definition| {
            matches!(
                definition.kind,
                DefinitionKind::Clause(..) | DefinitionKind::BrokenClause { .. }
            ) && !definition.name.text.contains('.')
                && self.program.functions[self.functions[&definition.name.text]].generic.is_none()
        });
        self.program.entries.extend(first.map(|clause| self.functions[&clause.name.text]));
    }
}
