//! The checked program on the wire.

use super::Wire;
use crate::*;

wire_ids!(TypeId SortId ConstructorId FunctionId InputId VariableId);

wire_as! {
    Scalar as u128: |scalar| scalar.0 as u128, |n| Some(Scalar(n as i128));
    IntType as usize: |&int| int as usize, |n| IntType::ALL.get(n).copied();
}

impl Wire for Types {
    fn put(&self, out: &mut Vec<u8>) {
        self.ids().count().put(out);
        self.ids().for_each(|id| self[id].put(out));
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        let mut types = Self::default();
        for _ in 0..usize::take(input)? {
            types.intern(Type::take(input)?);
        }
        Some(types)
    }
}

wire_structs! {
    Program {
        name, types, sorts, constructors, inputs, output, functions, externs, entries, rewriting, files, profile
    }
    Rewriting { replaced, added }
    Profile {
        data_order, arrow_depth, unitary, deterministic, tail_recursive, class, primitive_recursive,
        degree, extern_fns
    }
    Externs { declared, code }
    ExternFn { name, parameters, result }
    Input { name, ty }
    Sort { name, constructors }
    Constructor { name, ty, variant, fields, labels }
    Function { name, origin, ty, arity, clauses }
    Clause { variables, patterns, body, line }
    Variable { name, ty }
    Expr { ty, kind, line }
    Line { number, file }
    Arm { pattern, body }
}

wire_enums! {
    Type {
        0 Bool, 1 Char, 2 Int(int), 3 Sort(sort), 4 List(item), 5 Tuple(parts), 6 Arrow(from, to),
        7 Extern(sort)
    }
    Class { 0 L, 1 NL, 2 P, 3 PSpace, 4 ExpTime(height), 5 ExpSpace(height), 6 Elementary }
    Origin { 0 Written, 1 Lambda { captures }, 2 Generated, 3 Operand(aggregate) }
    Aggregate { 0 Any, 1 Min, 2 Max, 3 Sum }
    Operator { 0 Add, 1 Subtract, 2 Multiply, 3 Divide, 4 Remainder, 5 Negate, 6 Abs, 7 Int, 8 Weight }
    Primitive {
        0 Arithmetic(operator), 1 Compare(comparison), 2 Convert, 3 UpTo, 4 Length, 5 At,
        6 Range { inclusive }, 7 Distinct, 8 Extern(position)
    }
    Comparison { 0 Equal, 1 NotEqual, 2 Less, 3 LessOrEqual, 4 Greater, 5 GreaterOrEqual }
    Pattern {
        0 Wildcard, 1 Variable(variable), 2 Alias(variable, pattern), 3 Scalar(scalar),
        4 Range(low, high), 5 Constructor(constructor, fields), 6 List(items, rest),
        7 Tuple(parts), 8 Either(options), 9 Pin(variable)
    }
    ExprKind {
        0 Variable(variable), 1 Scalar(scalar), 2 Construct(constructor, fields),
        3 List(items, rest), 4 Tuple(parts), 5 Call(function, arguments), 6 Apply(head, arguments),
        7 If(parts), 8 Match(value, arms), 9 Choose(options), 10 Compare(comparison, operands),
        11 Fail, 12 Input(input), 13 Draw(list, arm), 14 Test(aggregate, operand),
        15 Cost(operands), 16 Emit(operands), 17 Primitive(primitive, operands)
    }
}
