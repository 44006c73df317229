//! Keeps a declaration that does not fit its Rust type to one error.
//!
//! A gate is the type `[(); 0]`, where the length is a constant that mentions the code which takes
//! the type apart. If that code has an error, so has every type that passes the gate, and rustc says
//! nothing more about code that uses such a type.

/// `T`, by way of the gate `G`.
pub type Checked<G, T> = <G as Gate<T>>::Passed;

/// `value`, by way of the gate `G`.
#[inline(always)]
pub fn checked<G: Gate<T>, T>(value: T) -> Checked<G, T> {
    G::pass(value)
}

pub trait Gate<T> {
    type Passed;
    fn pass(value: T) -> Self::Passed;
}

impl<T> Gate<T> for [(); 0] {
    type Passed = T;

    #[inline(always)]
    fn pass(value: T) -> T {
        value
    }
}
