//! The functions that a program leaves to Rust.

use crate::TypeId;
use std::any::Any;

/// An `extern fn`. The program also has a function of this name, whose one clause is a
/// [`Primitive::Extern`](crate::Primitive::Extern), so every pass takes a call for any other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExternFn {
    /// The declared name.
    pub name: String,
    /// The types of the arguments: scalars, extern types, and lists of `char` or `u8`.
    pub parameters: Vec<TypeId>,
    /// The type of the result: `bool`, `int`, or a sort without fields.
    pub result: TypeId,
}

/// The `extern fn`s of a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Externs {
    /// Their declarations.
    pub declared: Vec<ExternFn>,
    /// The Rust of each. Only the crate that holds the expansion has any.
    pub code: &'static [ExternCode],
}

/// Calls an `extern fn`. It gives a `bool` as 0 or 1, and a constructor as its position in its sort.
pub type ExternCode = fn(&dyn Operands) -> i64;

/// The arguments of one call of an `extern fn`, each at its position.
pub trait Operands {
    /// A scalar, as in [`Scalar`](crate::Scalar).
    fn scalar(&self, at: usize) -> i128;
    /// A value of an extern type.
    fn erased(&self, at: usize) -> &dyn Any;
    /// A list of `char`.
    fn text(&self, at: usize) -> String;
    /// A list of `u8`.
    fn bytes(&self, at: usize) -> Vec<u8>;
}

const WELL_TYPED: &str = "the macro knows the type of each argument";

impl dyn Operands + '_ {
    /// A `bool`.
    pub fn boolean(&self, at: usize) -> bool {
        self.scalar(at) != 0
    }

    /// A `char`.
    pub fn character(&self, at: usize) -> char {
        char::from_u32(self.integer(at)).expect(WELL_TYPED)
    }

    /// An integer.
    pub fn integer<T: TryFrom<i128>>(&self, at: usize) -> T {
        self.scalar(at).try_into().ok().expect(WELL_TYPED)
    }

    /// A value of the extern type `T`.
    pub fn value<T: Any>(&self, at: usize) -> &T {
        self.erased(at).downcast_ref().expect(WELL_TYPED)
    }
}
