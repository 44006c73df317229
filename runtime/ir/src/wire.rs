//! A program as bytes, which is how an expansion carries it.
//!
//! rustc reads one byte string far faster than the expression that would build the same tree. The
//! format is private to one version: the crates that write and read it are pinned to each other.

use crate::*;

/// The bytes of `program`.
pub fn encode(program: &Program) -> Vec<u8> {
    let mut bytes = Vec::new();
    program.put(&mut bytes);
    bytes
}

/// The program that [`encode`] made `bytes` from, or `None` if it made no such bytes.
pub fn decode(mut bytes: &[u8]) -> Option<Program> {
    Program::take(&mut bytes).filter(|_| bytes.is_empty())
}

trait Wire: Sized {
    fn put(&self, out: &mut Vec<u8>);
    fn take(input: &mut &[u8]) -> Option<Self>;
}

/// Seven bits a byte, low bits first; the top bit says that more follow.
impl Wire for u128 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        let length = input.iter().position(|byte| byte & 0x80 == 0)? + 1;
        let digits = input.split_off(..length)?;
        Some(digits.iter().rfold(0, |number, byte| number << 7 | u128::from(byte & 0x7f)))
    }
}

/// Writes a type as another that is already on the wire.
macro_rules! by_way_of {
    ($($ty:ty as $other:ty: $there:expr, $back:expr;)*) => {$(
        impl Wire for $ty {
            fn put(&self, out: &mut Vec<u8>) {
                let there: fn(&Self) -> $other = $there;
                there(self).put(out);
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                let back: fn($other) -> Option<Self> = $back;
                back(Wire::take(input)?)
            }
        }
    )*};
}

by_way_of! {
    u32 as u128: |&n| n.into(), |n| n.try_into().ok();
    usize as u128: |&n| n as u128, |n| n.try_into().ok();
    bool as u32: |&b| b.into(), |n| Some(n != 0);
    char as u32: |&c| c.into(), char::from_u32;
    String as Vec<char>: |text| text.chars().collect(), |chars| Some(String::from_iter(chars));
    Scalar as u128: |scalar| scalar.0 as u128, |n| Some(Scalar(n as i128));
    IntType as usize: |&int| int as usize, |n| IntType::ALL.get(n).copied();
    TypeId as u32: |id| id.0, |n| Some(TypeId(n));
    SortId as u32: |id| id.0, |n| Some(SortId(n));
    ConstructorId as u32: |id| id.0, |n| Some(ConstructorId(n));
    FunctionId as u32: |id| id.0, |n| Some(FunctionId(n));
    VariableId as u32: |id| id.0, |n| Some(VariableId(n));
    Types as Vec<Type>: |types| types.ids().map(|id| types[id].clone()).collect(), |list| {
        let mut types = Types::default();
        for ty in list {
            types.intern(ty);
        }
        Some(types)
    };
}

fn put_all<T: Wire>(items: &[T], out: &mut Vec<u8>) {
    items.len().put(out);
    items.iter().for_each(|item| item.put(out));
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        let mut items = Vec::new();
        for _ in 0..usize::take(input)? {
            items.push(T::take(input)?);
        }
        Some(items)
    }
}

impl<I, T: Wire> Wire for IdVec<I, T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Vec::take(input).map(Self::from)
    }
}

impl<T: Wire, const N: usize> Wire for [T; N] {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Vec::take(input)?.try_into().ok()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self.as_slice(), out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Some(Vec::take(input)?.pop())
    }
}

impl<T: Wire> Wire for Box<T> {
    fn put(&self, out: &mut Vec<u8>) {
        (**self).put(out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        T::take(input).map(Box::new)
    }
}

macro_rules! structs {
    ($($ty:ident { $($field:ident),* })*) => {$(
        impl Wire for $ty {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Wire::take(input)?),* })
            }
        }
    )*};
}

structs! {
    Program { name, types, sorts, constructors, functions, entries, profile }
    Profile { data_order, arrow_depth, unitary, deterministic, tail_recursive, class }
    Sort { name, constructors }
    Constructor { name, ty, variant, fields }
    Function { name, origin, ty, arity, clauses }
    Clause { variables, patterns, body }
    Variable { name, ty }
    Expr { ty, kind }
    Arm { pattern, body }
}

macro_rules! enums {
    ($($ty:ident { $($tag:literal $variant:ident $(($($item:ident),*))? $({$field:ident})?),* })*) => {$(
        impl Wire for $ty {
            fn put(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($item),*))? $({$field})? => {
                        out.push($tag);
                        $($($item.put(out);)*)?
                        $($field.put(out);)?
                    }
                )*}
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($tag => {
                        $($(let $item = Wire::take(input)?;)*)?
                        $(let $field = Wire::take(input)?;)?
                        Some(Self::$variant $(($($item),*))? $({$field})?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

enums! {
    Type { 0 Bool, 1 Char, 2 Int(int), 3 Sort(sort), 4 List(item), 5 Tuple(parts), 6 Arrow(from, to) }
    Class { 0 L, 1 NL, 2 P, 3 PSpace, 4 ExpTime(height), 5 ExpSpace(height), 6 Elementary }
    Origin { 0 Written, 1 Lambda { captures }, 2 Generated }
    Comparison { 0 Equal, 1 NotEqual, 2 Less, 3 LessOrEqual, 4 Greater, 5 GreaterOrEqual }
    Pattern {
        0 Wildcard, 1 Variable(variable), 2 Alias(variable, pattern), 3 Scalar(scalar),
        4 Range(low, high), 5 Constructor(constructor, fields), 6 List(items, rest),
        7 Tuple(parts), 8 Either(options)
    }
    ExprKind {
        0 Variable(variable), 1 Scalar(scalar), 2 Construct(constructor, fields),
        3 List(items, rest), 4 Tuple(parts), 5 Call(function, arguments), 6 Apply(head, arguments),
        7 If(parts), 8 Match(value, arms), 9 Choose(options), 10 Compare(comparison, operands),
        11 Fail
    }
}
