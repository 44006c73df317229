//! Patterns, as tests and loads.

use super::body::{Body, Words};
use crate::{Field, Label, Op, Operand, Source, encode_scalar};
use consfree_ir::Comparison::{Equal, Greater, Less, NotEqual};
use consfree_ir::{ConstructorId, Pattern, Scalar, TypeId};

impl Body<'_, '_> {
    /// Binds the variables of `pattern` if it matches `value`, and else goes to `otherwise`.
    pub fn pattern(&mut self, pattern: &Pattern, ty: TypeId, value: &[Operand], otherwise: Label) {
        let layout = self.lowering.layout;
        match pattern {
            &Pattern::Pin(variable) => {
                let value = self.canonical(ty, value.to_vec());
                if let Some(key) = &mut self.filed {
                    return key.extend(value);
                }
                let pinned = self.pinned(variable, ty);
                self.branch(&value, NotEqual, pinned, otherwise);
            }
            // It may hold pins, whose values a filer does not have.
            Pattern::Either(_) if self.filed.is_some() => {}
            Pattern::Wildcard => {}
            Pattern::Variable(variable) => self.variables[*variable] = value.to_vec(),
            Pattern::Alias(variable, inner) => {
                self.variables[*variable] = value.to_vec();
                self.pattern(inner, ty, value, otherwise);
            }
            &Pattern::Scalar(scalar) => {
                self.branch(value, NotEqual, self.scalar(ty, scalar), otherwise);
            }
            &Pattern::Range(low, high) => {
                self.branch(value, Less, self.scalar(ty, low), otherwise);
                self.branch(value, Greater, self.scalar(ty, high), otherwise);
            }
            Pattern::Constructor(id, fields) => self.constructor(*id, fields, value[0], otherwise),
            Pattern::List(items, rest) => {
                self.list(items, rest.as_deref(), ty, value[0], otherwise)
            }
            Pattern::Tuple(parts) => {
                for (part, field) in parts.iter().zip(layout.parts(ty)) {
                    let words = &value[field.offset..][..layout.width(field.ty)];
                    self.pattern(part, field.ty, words, otherwise);
                }
            }
            Pattern::Either(alternatives) => self.either(alternatives, ty, value, otherwise),
        }
    }

    fn either(
        &mut self,
        alternatives: &[Pattern],
        ty: TypeId,
        value: &[Operand],
        otherwise: Label,
    ) {
        let matched = self.label();
        for alternative in alternatives {
            if let &Pattern::Scalar(scalar) = alternative {
                self.branch(value, Equal, self.scalar(ty, scalar), matched);
            } else {
                let next = self.label();
                self.pattern(alternative, ty, value, next);
                self.emit(Op::Jump(matched));
                self.emit(Op::Label(next));
            }
        }
        self.emit(Op::Jump(otherwise));
        self.emit(Op::Label(matched));
    }

    fn constructor(
        &mut self,
        id: ConstructorId,
        fields: &[Pattern],
        row: Operand,
        otherwise: Label,
    ) {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        if let Some(unit) = layout.unit(id) {
            return self.branch(&[row], NotEqual, vec![Operand::Word(unit)], otherwise);
        }
        let constructor = &program.constructors[id];
        let tag = self.compute(Source::Load(constructor.ty, row, 0));
        self.branch(&[tag], NotEqual, vec![Operand::Word(constructor.variant)], otherwise);
        for (pattern, &field) in fields.iter().zip(layout.fields(id)) {
            self.field(pattern, constructor.ty, row, field, otherwise);
        }
    }

    fn list(
        &mut self,
        items: &[Pattern],
        rest: Option<&Pattern>,
        ty: TypeId,
        mut row: Operand,
        otherwise: Label,
    ) {
        let end = self.lowering.layout.end(ty);
        let end = || vec![Operand::Word(end)];
        for item in items {
            let first = self.compute(Source::Load(ty, row, 0));
            self.branch(&[first], Equal, end(), otherwise);
            self.field(item, ty, row, self.lowering.layout.parts(ty)[0], otherwise);
            row = self.compute(Source::Next(row));
        }
        if let Some(rest) = rest {
            return self.pattern(rest, ty, &[row], otherwise);
        }
        let first = self.compute(Source::Load(ty, row, 0));
        self.branch(&[first], NotEqual, end(), otherwise);
    }

    pub fn field(
        &mut self,
        pattern: &Pattern,
        ty: TypeId,
        row: Operand,
        field: Field,
        otherwise: Label,
    ) {
        let words = self.load(ty, row, field);
        self.pattern(pattern, field.ty, &words, otherwise);
    }

    pub fn load(&mut self, ty: TypeId, row: Operand, field: Field) -> Words {
        let columns = field.offset..field.offset + self.lowering.layout.width(field.ty);
        columns.map(|at| self.compute(Source::Load(ty, row, at))).collect()
    }

    fn scalar(&self, ty: TypeId, scalar: Scalar) -> Words {
        encode_scalar(&self.lowering.program.types[ty], scalar).map(Operand::Word).collect()
    }
}
