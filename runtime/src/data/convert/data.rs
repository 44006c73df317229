//! The Rust types that a value comes back as.

use super::{Encoded, Reader};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

/// A Rust type that a value of the program's type `T` can come back as.
#[diagnostic::on_unimplemented(
    message = "the program hands this field back, and `{Self}` cannot be made from `{T}`",
    note = "a field that is handed back owns its value, and a list is one of std's collections"
)]
pub trait Data<T>: Sized {
    /// The number of its words, if it is made of scalars alone.
    const FLAT_WIDTH: Option<usize> = None;

    /// The Rust value of `value`, which has the matching type. Once the run has hit a limit, lists
    /// come out short, and the caller must throw the value away.
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self;
}

/// Implements [`Data`] for types that are made from the `Vec` of a list's items, of type `$item`.
macro_rules! lists {
    ($([$($generics:tt)*] $list:ty: $wanted:ty as $item:ty, $make:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Data<Vec<$wanted>> for $list {
            fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
                $make(reader.items::<$wanted, $item>(value))
            }
        }
    )*};
}

lists! {
    [T, A: Data<T>] Vec<A>: T as A, Self::from;
    [T, A: Data<T>] Box<[A]>: T as A, Self::from;
    [T, A: Data<T>] VecDeque<A>: T as A, Self::from;
    [T, A: Data<T> + Ord] BTreeSet<A>: T as A, Self::from_iter;
    [T, A: Data<T> + Eq + Hash, S: BuildHasher + Default] HashSet<A, S>: T as A, Self::from_iter;
    [K, V, A: Data<K> + Ord, B: Data<V>] BTreeMap<A, B>: (K, V) as (A, B), Self::from_iter;
    [K, V, A: Data<K> + Eq + Hash, B: Data<V>, S: BuildHasher + Default]
        HashMap<A, B, S>: (K, V) as (A, B), Self::from_iter;
}

#[diagnostic::do_not_recommend]
impl<T, A: Data<T>> Data<Vec<T>> for Option<A> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        reader.demand_length::<Self>(value, 0..=1);
        reader.items::<T, A>(value).pop()
    }
}

#[diagnostic::do_not_recommend]
impl<T, A: Data<T> + Default, const N: usize> Data<Vec<T>> for [A; N] {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        reader.demand_length::<Self>(value, N..=N);
        let mut items = reader.items::<T, A>(value).into_iter();
        std::array::from_fn(|_| items.next().unwrap_or_default())
    }
}

/// Implements [`Data`] for types that are made from a `String`.
macro_rules! texts {
    ($($text:ty),*) => {$(
        impl Data<String> for $text {
            fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
                reader.text(value).into()
            }
        }
    )*};
}

texts!(String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

impl Data<String> for Vec<char> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        reader.items::<char, char>(value)
    }
}

impl Data<String> for Option<char> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        <Self as Data<Vec<char>>>::read(reader, value)
    }
}
