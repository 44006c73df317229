//! A checked consfree program as plain data: what the compiler hands to the runtime.
//!
//! This crate is an implementation detail of `consfree`, and any release may change it.

pub mod basis;
pub mod degree;
mod externs;
pub mod graph;
mod ids;
mod line;
pub mod measure;
mod numbers;
mod profile;
mod program;
mod records;
mod rewriting;
pub mod spelling;
pub mod tabulation;
mod types;
pub mod wire;

pub use externs::{ExternCode, ExternFn, Externs, Operands};
pub use ids::{ConstructorId, FunctionId, Id, IdVec, InputId, SortId, TypeId, VariableId};
pub use line::Line;
pub use numbers::{Operator, Primitive};
pub use profile::{Class, Profile};
pub use program::{
    Aggregate, Arm, Clause, Comparison, Constructor, Expr, ExprKind, Function, Input,
    MAX_EXPR_DEPTH, MAX_PATTERN_DEPTH, Origin, Pattern, Program, Scalar, Sort, Variable,
};
pub use rewriting::Rewriting;
pub use types::{IntType, Type, Types};
