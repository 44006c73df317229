//! What the expansion of the macro needs. Any release may change it.

#[cfg(feature = "text")]
pub use crate::data::call::plain_name;
pub use crate::data::convert::{
    Answer, Arg, Build, Builder, Checked, Data, Encoded, ExternType, Fields, FlatRow, Free, Held,
    Item, Reader, Sort, Writer, build, checked, free_argument,
};
#[cfg(feature = "text")]
pub use crate::data::load::{BadRow, Loader, Table};
pub use crate::data::store::{Arena, Change, Slot};
pub use crate::decide::{
    Cursor, Machine, Native, Onward, Optimisation, Planned, Recalled, Routine, STOP, Strategy,
    Tuning, Width, interpret_direct,
};
pub use crate::{Edit, Program, Query};
pub use consfree_ir::{Aggregate, IntType, Line, Operator};
pub use consfree_plan::{Asks, Encoding};
pub use once_cell::sync::Lazy;
pub use std::option::Option::{self, None, Some};
pub use std::string::String;
pub use std::sync::Arc;
pub use std::vec::Vec;

/// The program that the macro wrote as `bytes`, which nests `depth` deep.
pub fn load(bytes: &[u8], depth: usize, native: Native) -> Program {
    Program::expanded(bytes, depth, native)
}

/// Stands for whatever a module with errors could not define. Such a module never runs.
pub fn refused<T>() -> T {
    unreachable!("the module has a compile error")
}

/// The checked form of `program`.
pub fn ir_of(program: &Program) -> &consfree_ir::Program {
    program.ir()
}
