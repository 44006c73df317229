//! Arithmetic, ranges, and the other operations that are built in.
//!
//! Only [`Op::Compute`] can raise an error. The rest are comparisons and changes of encoding: `upto
//! n k` becomes "fail if `k < 0`, fail if `k > n`, and else give `k` as one word".

use super::body::{Body, Value, Words};
use crate::{Condition, Encoding, Integer, Op, Operand, Over, Source};
use consfree_ir::Comparison::{Greater, GreaterOrEqual, Less};
use consfree_ir::{Comparison, Expr, IntType, Primitive, Type, TypeId};

impl Body<'_, '_> {
    /// The value of `expr`, which is `primitive` applied to `operands`.
    pub fn primitive(&mut self, expr: &Expr, primitive: Primitive, operands: &[Expr]) -> Value {
        Value::Spread(match primitive {
            Primitive::Arithmetic(operator) => {
                let left = self.integer(&operands[0]);
                let right = operands.get(1).map_or(constant(0), |it| self.integer(it));
                let (to, low) = (self.register(), self.register());
                self.emit(Op::Compute { to, operator, operands: [left, right], line: expr.line });
                vec![Operand::Reg(to), Operand::Reg(low)]
            }
            Primitive::Compare(comparison) => {
                let sides = [0, 1].map(|side| self.integer(&operands[side]));
                let condition = self.order_is(comparison, Source::Order(sides));
                vec![self.compute(Source::Holds(condition))]
            }
            Primitive::Convert => {
                let (value, ty) = (self.integer(&operands[0]), self.integer_type(expr.ty));
                let (least, greatest) = ty.range().into_inner();
                self.fail_if(&value, Less, &constant(least));
                self.fail_if(&value, Greater, &constant(greatest));
                self.converted(&value, ty)
            }
            Primitive::UpTo => {
                let [most, value] = [0, 1].map(|side| self.integer(&operands[side]));
                self.fail_if(&value, Less, &constant(0));
                self.fail_if(&value, Greater, &most);
                self.converted(&value, IntType::Nat)
            }
            Primitive::Length => {
                let list = self.words(&operands[0])[0];
                vec![self.compute(Source::Length(operands[0].ty, list))]
            }
            Primitive::At => {
                let (ty, list) = (operands[0].ty, self.words(&operands[0])[0]);
                let position = self.integer(&operands[1]);
                let length = self.compute(Source::Length(ty, list));
                self.fail_if(&position, Less, &constant(0));
                self.fail_if(&position, GreaterOrEqual, &nat(length));
                let position = self.converted(&position, IntType::Nat)[0];
                let row = self.compute(Source::Offset([list, position]));
                self.load(ty, row, self.lowering.layout.parts(ty)[0])
            }
            Primitive::Extern(position) => {
                let words = self.each(operands).concat();
                return Value::Packed(self.compute(Source::Extern(position, words)));
            }
            Primitive::Distinct => return self.value(&operands[0]),
            Primitive::Range { .. } => unreachable!("a range is only drawn from"),
        })
    }

    /// Goes on once for each number of a range. Gives the number, and the first of them.
    pub fn each_number(&mut self, ends: &[Expr], inclusive: bool) -> (Operand, Operand) {
        let [low, high] = [0, 1].map(|side| self.integer(&ends[side]));
        let beyond = if inclusive { Greater } else { GreaterOrEqual };
        self.fail_if(&low, beyond, &high);
        let (first, is_negative) = (self.register(), self.label());
        self.emit(Op::Set(first, Source::Copy(Operand::Word(0))));
        let condition = self.order_is(Less, Source::Order([low.clone(), constant(0)]));
        self.emit(Op::Branch(condition, is_negative));
        self.emit(Op::Set(first, Source::Convert(low, IntType::Nat, 0)));
        self.emit(Op::Label(is_negative));
        let (first, last) = (Operand::Reg(first), high.words[0]);
        self.fail_if(&nat(first), beyond, &high);
        let end = if inclusive { self.compute(Source::Next(last)) } else { last };
        (self.each_of(Over::Numbers([first, end])), first)
    }

    /// The condition that two values of type `ty` are in this order.
    pub fn ordered(
        &mut self,
        comparison: Comparison,
        ty: TypeId,
        left: Words,
        right: Words,
    ) -> Condition {
        match self.lowering.layout.references(ty).is_empty() {
            true => Condition { comparison, left, right },
            false => self.order_is(comparison, Source::OrderOfData(ty, [left, right])),
        }
    }

    /// The words of a value of the integer type `ty`, as the operand of an op.
    pub fn as_integer(&self, ty: TypeId, words: Words) -> Integer {
        Integer { ty: self.integer_type(ty), words }
    }

    fn integer(&mut self, expr: &Expr) -> Integer {
        let words = self.words(expr);
        self.as_integer(expr.ty, words)
    }

    fn integer_type(&self, ty: TypeId) -> IntType {
        let Type::Int(int) = self.lowering.program.types[ty] else {
            unreachable!("the program is well typed")
        };
        int
    }

    /// The condition that `order`, which is 0 for less, 1 for equal and 2 for greater, is so.
    fn order_is(&mut self, comparison: Comparison, order: Source) -> Condition {
        Condition { comparison, left: vec![self.compute(order)], right: vec![Operand::Word(1)] }
    }

    fn fail_if(&mut self, left: &Integer, comparison: Comparison, right: &Integer) {
        let goes_on = self.label();
        let condition =
            self.order_is(comparison.opposite(), Source::Order([left.clone(), right.clone()]));
        self.emit(Op::Branch(condition, goes_on));
        self.emit(Op::Fail);
        self.emit(Op::Label(goes_on));
    }

    /// The words of `value` as one of type `ty`, which holds it.
    fn converted(&mut self, value: &Integer, ty: IntType) -> Words {
        let columns = 0..Encoding::of(ty).width;
        columns.map(|column| self.compute(Source::Convert(value.clone(), ty, column))).collect()
    }
}

fn constant(value: i128) -> Integer {
    let ty = if value < 0 { IntType::I64 } else { IntType::U64 };
    Integer { ty, words: Encoding::of(ty).encode(value).map(Operand::Word).into() }
}

pub(super) fn nat(word: Operand) -> Integer {
    Integer { ty: IntType::Nat, words: vec![word] }
}
