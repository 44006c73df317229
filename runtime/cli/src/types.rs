//! What the command needs to know of a program's types.

use consfree_ir::{Constructor, IntType, Program, Type, TypeId};

pub fn is_text(program: &Program, ty: TypeId) -> bool {
    matches!(program.types[ty], Type::List(item) if program.types[item] == Type::Char)
}

pub fn is_bytes(program: &Program, ty: TypeId) -> bool {
    matches!(program.types[ty], Type::List(item) if program.types[item] == Type::Int(IntType::U8))
}

pub fn record(program: &Program, ty: TypeId) -> Option<&Constructor> {
    program.record(ty).map(|id| &program.constructors[id])
}

pub fn name(program: &Program, ty: TypeId) -> String {
    program.types.show(ty, &|sort| &program.sorts[sort].name)
}
