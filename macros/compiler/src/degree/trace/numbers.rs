//! The operations that are built in. Each result follows from the operands.

use super::super::place::{Depth, Place};
use super::{Tracer, Value};
use consfree_ir::{Expr, Operator, Primitive, TypeId};

impl Tracer<'_> {
    /// The value of `primitive` on `operands`, which has the type `ty`.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Expr],
        ty: TypeId,
    ) -> Value {
        let mut operands = self.values(operands);
        let place = match primitive {
            Primitive::Distinct => return operands.remove(0),
            Primitive::At => self.body.nodes[operands[0][0]].place.inside(Depth::Below),
            _ => Place::Anywhere,
        };
        // The bound of an `upto` only says whether there is a result.
        let operands = &operands[usize::from(primitive == Primitive::UpTo)..];
        let value = self.computed_value(ty, place, &operands.concat());
        let can_be_undone = matches!(
            primitive,
            Primitive::Convert
                | Primitive::UpTo
                | Primitive::Arithmetic(
                    Operator::Add | Operator::Subtract | Operator::Negate | Operator::Int
                )
        );
        for (position, operand) in operands.iter().enumerate().filter(|_| can_be_undone) {
            let other = operands.get(1 - position).map_or(&[][..], |it| it);
            operand.iter().for_each(|&node| self.learn([&value[..], other].concat(), node));
        }
        value
    }
}
