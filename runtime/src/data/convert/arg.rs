//! The Rust types that an entry takes.

use super::{FlatRow, Held, Writer};
use crate::data::store::Slot;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::mem::needs_drop;
use std::sync::Arc;

/// A Rust value that can be passed where a program expects a `T`.
///
/// | `T` | may be given as |
/// |---|---|
/// | a scalar | itself |
/// | a sort | its enum or struct, which after `for` is your own |
/// | an extern type | itself |
/// | a tuple | a tuple of arguments |
/// | `Vec<U>`, for `[U]` | a slice, an array, a `Vec`, a `VecDeque`, a `BTreeSet`, a `HashSet` or an `Option` |
/// | `Vec<(K, V)>` | those, a `BTreeMap` or a `HashMap` |
/// | `String`, for `[char]` | a list of `char`, a `str` or a `String` |
///
/// Any of these may sit behind `&`, `Box`, `Rc`, `Arc` or `Cow`. A hashed set or map is sorted, so
/// that runs repeat. The trait is not for implementing.
///
/// ```
/// consfree::consfree! {
///     mod lists {
///         pub first : [u8] -> u8;
///         first (x :: _) = x;
///     }
/// }
///
/// fn first(list: impl consfree::Arg<Vec<u8>>) -> Vec<u8> {
///     lists::first(list).decide().unwrap()
/// }
/// assert_eq!(first([3, 1]), [3]);
/// assert_eq!(first(std::collections::HashSet::from([3, 1])), [1]);
/// ```
#[diagnostic::on_unimplemented(
    message = "the program expects `{T}`, and `{Self}` cannot stand for one",
    note = "an argument is a scalar, a type that the program declares, or a tuple or a list of those",
    note = "a list may be a slice, an array, a `Vec`, a set or a map, and a `[char]` also a `&str`",
    note = "a type of your own is declared with `data Name for path = ...;` or `extern type Name = path;`"
)]
pub trait Arg<T> {
    /// Whether it is a recursive sort, whose nodes an arena may share by reference.
    #[doc(hidden)]
    const IS_RECURSIVE: bool = false;

    #[doc(hidden)]
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot);

    /// Writes a value that is made of scalars alone, or the row of a constructor that holds those.
    #[doc(hidden)]
    fn put(&self, _row: &mut FlatRow<'_>) {}

    /// As [`Free::hold`](super::Free::hold), which the user's own types cannot have.
    #[doc(hidden)]
    fn hold(&self, _held: &mut Held) {}

    /// [`hold`](Self::hold) for a value in an `Arc`.
    #[doc(hidden)]
    fn hold_shared(this: &Arc<Self>, held: &mut Held) {
        Self::hold(this, held);
    }
}

/// A type that may be given as `A` inside a list.
///
/// It reads the other way round from [`Arg`], and a scalar has one impl, so that Rust can infer
/// the items of `&[]`.
#[diagnostic::on_unimplemented(message = "the program expects a list of `{Self}`, not of `{A}`")]
pub trait Item<A> {
    /// The number of its words, if it is made of scalars alone.
    const FLAT_WIDTH: Option<usize> = None;

    /// Writes a flat item to the start of `words`.
    fn put(_item: &A, _words: &mut [u32]) {}

    /// Writes one item.
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot);

    /// As [`Arg::hold`].
    fn hold_item(_item: &A, _held: &mut Held) {}

    /// Writes a whole list.
    fn write_list<'a>(
        items: impl ExactSizeIterator<Item = &'a A>,
        writer: &mut Writer<'a>,
        slot: Slot,
    ) where
        A: 'a,
    {
        match Self::FLAT_WIDTH {
            Some(_) => writer.flat_list(slot, items, Self::put),
            None => writer.list(slot, items, Self::write_item),
        }
    }
}

/// Implements [`Arg`] for collections of `A`, as lists of any items and as texts.
macro_rules! lists {
    ($([$($generics:tt)*] $list:ty, $text:ty $(where A: $bound:ident)?: |$this:ident| $items:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Item<A>, A $(: $bound)?, $($generics)*> Arg<Vec<T>> for $list {
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                let $this = self;
                T::write_list($items, writer, slot);
            }

            fn hold(&self, held: &mut Held) {
                hold_items::<T, A>(self.iter(), held);
            }
        }

        impl<$($generics)*> Arg<String> for $text {
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                let $this = self;
                char::write_list($items, writer, slot);
            }
        }
    )*};
}

lists! {
    [] [A], [char]: |list| list.iter();
    [const N: usize] [A; N], [char; N]: |list| list.iter();
    [] Vec<A>, Vec<char>: |list| list.iter();
    [] VecDeque<A>, VecDeque<char>: |list| list.iter();
    [] Option<A>, Option<char>: |option| option.iter();
    [] BTreeSet<A>, BTreeSet<char>: |set| set.iter();
    [S] HashSet<A, S>, HashSet<char, S> where A: Ord: |set| sorted(set.iter(), |item| *item);
}

#[diagnostic::do_not_recommend]
impl<K: Item<A>, V: Item<B>, A, B> Arg<Vec<(K, V)>> for BTreeMap<A, B> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
        writer.list(slot, self.iter(), write_pair::<K, V, A, B>);
    }

    fn hold(&self, held: &mut Held) {
        hold_items::<K, A>(self.keys(), held);
        hold_items::<V, B>(self.values(), held);
    }
}

#[diagnostic::do_not_recommend]
impl<K: Item<A>, V: Item<B>, A: Ord, B, S> Arg<Vec<(K, V)>> for HashMap<A, B, S> {
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
        writer.list(slot, sorted(self.iter(), |pair| pair.0), write_pair::<K, V, A, B>);
    }

    fn hold(&self, held: &mut Held) {
        hold_items::<K, A>(self.keys(), held);
        hold_items::<V, B>(self.values(), held);
    }
}

fn hold_items<'a, T: Item<A>, A: 'a>(items: impl Iterator<Item = &'a A>, held: &mut Held) {
    if needs_drop::<A>() {
        items.for_each(|item| T::hold_item(item, held));
    }
}

fn write_pair<'a, K: Item<A>, V: Item<B>, A, B>(
    (key, value): (&'a A, &'a B),
    writer: &mut Writer<'a>,
    slot: Slot,
) {
    K::write_item(key, writer, writer.part(slot, 0));
    V::write_item(value, writer, writer.part(slot, 1));
}

fn sorted<T, K: Ord>(items: impl Iterator<Item = T>, key: fn(&T) -> K) -> std::vec::IntoIter<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable_by_key(key);
    items.into_iter()
}

impl Arg<String> for str {
    #[inline]
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
        writer.text(slot, self);
    }
}

impl Arg<String> for String {
    #[inline]
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
        writer.text(slot, self);
    }
}

impl<T, A: Arg<Vec<T>>> Item<A> for Vec<T> {
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot) {
        item.write(writer, slot);
    }

    fn hold_item(item: &A, held: &mut Held) {
        item.hold(held);
    }
}

impl<A: Arg<String>> Item<A> for String {
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot) {
        item.write(writer, slot);
    }
}
