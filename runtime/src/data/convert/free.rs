//! Drops a value in a loop.
//!
//! Before a node is dropped, a second pointer is taken to each of its children. So the drop stops at
//! them, and they are dropped in their turn.

use super::{Arg, Fields, Sort};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::sync::Arc;

/// Drops `value` without recursion, however deep it is.
///
/// Rust's own drop of an enum recurses, and so overflows the stack on a tree that is some tens of
/// thousands deep. Nodes that something else still shares stay as they are.
///
/// ```
/// use std::sync::Arc;
///
/// consfree::consfree! {
///     mod numbers {
///         data Nat = Zero | Next Nat;
///         pub before : Nat -> Nat;
///         before (Next n) = n;
///     }
/// }
///
/// use numbers::Nat::{Next, Zero};
/// let deep = (0..100_000).fold(Zero, |n, _| Next(Arc::new(n)));
/// let results = numbers::before(deep).decide()?;
/// assert!(matches!(results[..], [Next(_)]));
/// consfree::free(results);
/// # Ok::<(), consfree::Error>(())
/// ```
pub fn free(value: impl Free) {
    let mut held = Held(Vec::new());
    value.hold(&mut held);
    drop(value);
    held.release();
}

/// [`free`] for an argument, which may have the user's own types in it.
pub fn free_argument<T, A: Arg<T>>(value: A) {
    let mut held = Held(Vec::new());
    value.hold(&mut held);
    drop(value);
    held.release();
}

/// What [`free`] takes: any argument or result that is made of the program's own types, or an
/// `Option` of one. It is not for implementing.
pub trait Free {
    /// Adds a pointer to each outermost `Arc` that this value owns.
    #[doc(hidden)]
    fn hold(&self, _held: &mut Held) {}
}

/// The nodes that are still to be dropped.
pub struct Held(Vec<Arc<dyn Node>>);

impl Held {
    /// Holds what the fields of a constructor own.
    pub fn fields<A: Sort>(&mut self, value: &A) {
        A::FIELDS(value, &mut Fields::holding(self));
    }

    fn release(mut self) {
        while let Some(node) = self.0.pop() {
            node.release(&mut self);
        }
    }
}

trait Node {
    fn release(self: Arc<Self>, held: &mut Held);
}

impl<T: Sort> Node for T {
    fn release(self: Arc<Self>, held: &mut Held) {
        if let Some(last) = Arc::into_inner(self) {
            held.fields(&last);
        }
    }
}

impl<T: Sort + 'static> Free for Arc<T> {
    fn hold(&self, held: &mut Held) {
        held.0.push(Arc::<T>::clone(self));
    }
}

impl<A: ?Sized> Free for &A {}
impl<A: ?Sized> Free for &mut A {}
impl Free for str {}
impl Free for String {}

/// Implements [`Free`] for collections of each `$part`, which `$this.$parts()` goes through.
macro_rules! collections {
    ($([$($generics:tt)*] $ty:ty: $($parts:ident as $part:ident),*;)*) => {$(
        impl<$($part: Free,)* $($generics)*> Free for $ty {
            fn hold(&self, held: &mut Held) {
                $(if std::mem::needs_drop::<$part>() {
                    self.$parts().for_each(|part| $part::hold(part, held));
                })*
            }
        }
    )*};
}

collections! {
    [] [A]: iter as A;
    [const N: usize] [A; N]: iter as A;
    [] Vec<A>: iter as A;
    [] VecDeque<A>: iter as A;
    [] Option<A>: iter as A;
    [] BTreeSet<A>: iter as A;
    [S] HashSet<A, S>: iter as A;
    [] BTreeMap<A, B>: keys as A, values as B;
    [S] HashMap<A, B, S>: keys as A, values as B;
}
