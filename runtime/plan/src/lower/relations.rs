//! Inputs, and the three ways to look something up: a draw, a search, and a pinned `let` on a call.

use super::body::{Body, Value, Words};
use super::expr::Destination;
use super::{Costs, Filing, Job, signature};
use crate::lookups::{Fixed, Lookup};
use crate::searches::{ArgumentPart, Selector, search_of};
use crate::{KeyId, Op, Operand, Optimisation, Over, Source};
use consfree_ir::{
    Arm, Expr, ExprKind, FunctionId, Id, InputId, Pattern, TypeId, Types, VariableId,
};

impl Body<'_, '_> {
    pub fn input(&mut self, id: InputId) -> Words {
        let (inputs, layout) = (&self.lowering.program.inputs, self.lowering.layout);
        let start: usize = inputs.iter().take(id.index()).map(|it| layout.width(it.ty)).sum();
        let words = start..start + layout.width(inputs[id].ty);
        words.map(|at| self.compute(Source::Input(at))).collect()
    }

    pub fn draw(&mut self, list: &Expr, arm: &Arm, destination: Destination) {
        let (ty, is_range) = (list.ty, list.as_range().is_some());
        let (row, first) = if let Some((ends, inclusive)) = list.as_range() {
            self.each_number(ends, inclusive)
        } else {
            let (first, key) = (self.words(list)[0], self.key(ty, &arm.pattern));
            (self.each_of(Over::Rows { ty, list: first, key }), first)
        };
        self.note(row, first);
        let (item, otherwise) = (self.lowering.layout.parts(ty)[0], self.label());
        match is_range {
            true => self.pattern(&arm.pattern, item.ty, &[row], otherwise),
            false => self.field(&arm.pattern, ty, row, item, otherwise),
        }
        if takes_one_column(&arm.pattern) {
            self.emit(Op::Merge);
        }
        self.on_way(&[row], |body| body.deliver(&arm.body, destination));
        self.emit(Op::Label(otherwise));
        self.emit(Op::Fail);
    }

    /// If `function` searches a list, advances that list to the first item that can matter.
    pub fn skip_ahead(&mut self, function: FunctionId, types: &[TypeId], arguments: &mut [Words]) {
        // A derivation has a step for each item.
        let search = search_of(self.lowering.program, function).filter(|_| !self.is_traced());
        let Some(search) = search else { return };
        self.variables = search.pinned.iter().map(|it| self.part(it, types, arguments)).collect();
        if let Some((shape, key)) = self.key(types[search.list], &search.item) {
            let list = &mut arguments[search.list][0];
            *list = self.compute(Source::Seek(shape, *list, key));
        }
    }

    /// The results of `value` that can match `pattern`, if it pins parts of a call that chooses.
    pub fn filed_results(&mut self, value: &Expr, pattern: &Pattern) -> Option<Value> {
        if let Some(member) = self.require_member(value, pattern) {
            return Some(Value::Packed(member));
        }
        let (program, effects) = (self.lowering.program, &self.lowering.effects);
        let ExprKind::Call(function, ref arguments) = value.kind else { return None };
        let pins = pins_of(self.lowering, pattern, value.ty);
        let suits = self.may(Optimisation::Filing)
            && !self.is_traced()
            && !pins.is_empty()
            && arguments.len() == program.functions[function].arity
            && program.types.order(value.ty) == 0
            && effects.chooses(function)
            && self.costs_if(effects.pays(function)) == Costs::Ignored;
        if !suits {
            return None;
        }
        let arguments = self.each(arguments).concat();
        let key: Words = pins.into_iter().flat_map(|(pin, ty)| self.pinned(pin, ty)).collect();
        let (memo, variables) = (self.lowering.plan.add_memo(1 + key.len()), self.variables.len());
        self.lowering.filings.push(Filing { function, pattern: pattern.clone(), variables, memo });
        self.consult(Job::File(self.lowering.filings.len() - 1), arguments);
        let filer = self.compute(Source::Producer);
        Some(Value::Packed(self.each_of(Over::Filed { memo, filer, key })))
    }

    /// Emits the goal that files each result of a call. Its own single result only lets its callers
    /// go on to read the index.
    pub fn filer(&mut self, filing: usize) -> (FunctionId, TypeId) {
        let Filing { function, pattern, variables, memo } = self.lowering.filings[filing].clone();
        let (types, ty) = signature(self.lowering.program, function);
        let arguments = self.declare(&types, None).concat();
        let (other, otherwise) = (self.label(), self.label());
        self.emit(Op::Fork { other, resume: None });
        self.emit(Op::Return(Operand::Word(0)));
        self.emit(Op::Label(other));
        let result = self.consult(Job::Function(function, Costs::Ignored), arguments);
        let words = self.spread(ty, Value::Packed(result));
        (self.variables, self.filed) = (vec![Vec::new(); variables].into(), Some(Vec::new()));
        self.pattern(&pattern, ty, &words, otherwise);
        let key = self.filed.take().unwrap_or_default();
        self.emit(Op::File { memo, key, result });
        self.emit(Op::Label(otherwise));
        self.emit(Op::Fail);
        (function, Types::BOOL)
    }

    pub fn pinned(&mut self, variable: VariableId, ty: TypeId) -> Words {
        self.canonical(ty, self.variables[variable].clone())
    }

    fn key(&mut self, list: TypeId, item: &Pattern) -> Option<(KeyId, Words)> {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        let lookup = Lookup::of(program, layout, list, item)?;
        let id = layout.keys.ids().find(|&id| layout.keys[id] == lookup.shape)?;
        let indexes = self.may(Optimisation::Indexes);
        let words = lookup.key.into_iter().flat_map(|fixed| match fixed {
            Fixed::Word(word) => vec![Operand::Word(word)],
            Fixed::Pin(variable, ty) => self.pinned(variable, ty),
        });
        indexes.then(|| (id, words.collect()))
    }

    /// The words at `place`, which is reached through tuples alone.
    fn part(&self, place: &ArgumentPart, types: &[TypeId], arguments: &[Words]) -> Words {
        let (layout, mut ty, mut offset) = (self.lowering.layout, types[place.argument], 0);
        for &step in &place.path {
            if let Selector::Part(at) = step {
                offset += layout.parts(ty)[at].offset;
                ty = layout.parts(ty)[at].ty;
            }
        }
        arguments[place.argument][offset..][..layout.width(ty)].to_vec()
    }
}

/// Whether `pattern` names one part of a tuple and ignores the rest, so that many items are alike.
fn takes_one_column(pattern: &Pattern) -> bool {
    let Pattern::Tuple(parts) = pattern else { return false };
    let mut named = parts.iter().filter(|part| !matches!(part, Pattern::Wildcard));
    parts.len() > 1 && matches!((named.next(), named.next()), (Some(Pattern::Variable(_)), None))
}

/// The pins that every match of `pattern` must meet, from left to right, with their types.
fn pins_of(
    lowering: &super::Lowering<'_>,
    pattern: &Pattern,
    ty: TypeId,
) -> Vec<(VariableId, TypeId)> {
    let types = match pattern {
        &Pattern::Pin(variable) => return vec![(variable, ty)],
        Pattern::Wildcard
        | Pattern::Variable(_)
        | Pattern::Scalar(_)
        | Pattern::Range(..)
        | Pattern::Either(_) => return Vec::new(),
        Pattern::Alias(..) => vec![ty],
        Pattern::Tuple(_) => lowering.program.types.parts(ty),
        Pattern::Constructor(id, _) => lowering.program.constructors[*id].fields.clone(),
        Pattern::List(items, _) => {
            let item = lowering.layout.parts(ty)[0].ty;
            items.iter().map(|_| item).chain([ty]).collect()
        }
    };
    let parts = pattern.children().into_iter().zip(types);
    parts.flat_map(|(part, ty)| pins_of(lowering, part, ty)).collect()
}
