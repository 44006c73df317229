//! The Rust types that an entry takes.

use super::{Sort, Writer};
use crate::store::Slot;
use std::sync::Arc;

/// A Rust value that can be passed where a program expects a `T`.
///
/// | `T` | may be given as |
/// |---|---|
/// | a scalar | itself |
/// | a sort | its enum, or an `Arc` of that |
/// | a tuple | a tuple of arguments |
/// | `Vec<U>`, for `[U]` | a slice, an array or a `Vec` |
/// | `String`, for `[char]` | those, a `str` or a `String` |
///
/// A reference to any of these will do as well. The trait is not for implementing.
#[diagnostic::on_unimplemented(
    message = "this entry expects `{T}`, and `{Self}` cannot stand for one",
    note = "a list may be a slice, an array or a `Vec`, and a `[char]` also a `&str`"
)]
pub trait Arg<T> {
    #[doc(hidden)]
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot);
}

/// A type that may be given as `A` inside a list.
///
/// It reads the other way round from [`Arg`], and most types have one impl, so that Rust can infer
/// the items of `&[]`.
#[diagnostic::on_unimplemented(message = "this entry expects a list of `{Self}`, not of `{A}`")]
pub trait Item<A> {
    /// Writes one item.
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot);

    /// Writes a whole list.
    fn write_list<'a>(items: &'a [A], writer: &mut Writer<'a>, slot: Slot) {
        for (item, slot) in items.iter().zip(writer.list(slot, items.len())) {
            Self::write_item(item, writer, slot);
        }
    }
}

/// Implements both traits for scalars. A `narrow` one is a whole row of its list.
macro_rules! scalars {
    ($($ty:ty: |$value:ident| $words:expr $(, $narrow:ident)?;)*) => {$(
        impl Arg<$ty> for $ty {
            #[inline]
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                let $value = *self;
                writer.words(slot, $words);
            }
        }

        impl Item<$ty> for $ty {
            #[inline]
            fn write_item<'a>(item: &'a $ty, writer: &mut Writer<'a>, slot: Slot) {
                <$ty as Arg<$ty>>::write(item, writer, slot);
            }

            $(fn write_list<'a>($narrow: &'a [$ty], writer: &mut Writer<'a>, slot: Slot) {
                writer.rows(slot, $narrow.iter().map(|&$value| $words[0]));
            })?
        }
    )*};
}

scalars! {
    bool: |value| [u32::from(value)], narrow;
    char: |value| [u32::from(value)], narrow;
    u8: |value| [u32::from(value)], narrow;
    u16: |value| [u32::from(value)], narrow;
    i8: |value| [u32::from(value.abs_diff(i8::MIN))], narrow;
    i16: |value| [u32::from(value.abs_diff(i16::MIN))], narrow;
    u32: |value| [value];
    i32: |value| [value.abs_diff(i32::MIN)];
    u64: |value| halves(value);
    i64: |value| halves(value.abs_diff(i64::MIN));
    usize: |value| halves(value as u64);
    isize: |value| halves((value as i64).abs_diff(i64::MIN));
}

fn halves(value: u64) -> [u32; 2] {
    [(value >> 32) as u32, value as u32]
}

/// Implements [`Arg`] by a call on `$this`, which is the argument.
macro_rules! args {
    ($([$($generics:tt)*] $given:ty as $ty:ty: |$this:ident| $write:path, $value:expr;)*) => {$(
        impl<$($generics)*> Arg<$ty> for $given {
            #[inline]
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                let $this = self;
                $write($value, writer, slot);
            }
        }
    )*};
}

args! {
    [T, A: Arg<T> + ?Sized] &A as T: |it| A::write, it;
    [T, A: Arg<T> + ?Sized] &mut A as T: |it| A::write, it;
    [T: Item<A>, A] [A] as Vec<T>: |it| T::write_list, it;
    [T: Item<A>, A] Vec<A> as Vec<T>: |it| T::write_list, it;
    [T: Item<A>, A, const N: usize] [A; N] as Vec<T>: |it| T::write_list, it;
    [] [char] as String: |it| char::write_list, it;
    [] Vec<char> as String: |it| char::write_list, it;
    [const N: usize] [char; N] as String: |it| char::write_list, it;
    [] str as String: |it| write_text, it;
    [] String as String: |it| write_text, it;
}

fn write_text(text: &str, writer: &mut Writer<'_>, slot: Slot) {
    if text.is_ascii() {
        writer.rows(slot, text.bytes().map(u32::from));
    } else {
        writer.rows(slot, text.chars().map(u32::from));
    }
}

impl<T: Sort> Arg<T> for Arc<T> {
    #[inline]
    fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
        writer.shared(slot, self);
    }
}

impl<T, A: Arg<Vec<T>>> Item<A> for Vec<T> {
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot) {
        item.write(writer, slot);
    }
}

impl<A: Arg<String>> Item<A> for String {
    fn write_item<'a>(item: &'a A, writer: &mut Writer<'a>, slot: Slot) {
        item.write(writer, slot);
    }
}

impl Arg<()> for () {
    fn write<'a>(&'a self, _: &mut Writer<'a>, _: Slot) {}
}

impl Item<()> for () {
    fn write_item<'a>((): &'a (), _: &mut Writer<'a>, _: Slot) {}
}

/// Implements the traits for a tuple of the parts so far and the next, and so on for the rest.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $next);
        tuples!([$($done)* $next] $($rest)*);
    };
    (@one $(($index:tt $T:ident $A:ident))*) => {
        impl<$($T, $A: Arg<$T>),*> Arg<($($T,)*)> for ($($A,)*) {
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                $(self.$index.write(writer, writer.part(slot, $index));)*
            }
        }

        impl<$($T: Item<$A>, $A),*> Item<($($A,)*)> for ($($T,)*) {
            fn write_item<'a>(item: &'a ($($A,)*), writer: &mut Writer<'a>, slot: Slot) {
                $($T::write_item(&item.$index, writer, writer.part(slot, $index));)*
            }
        }

        impl<$($T: super::Data),*> super::Data for ($($T,)*) {
            fn read(reader: &super::Reader<'_>, term: crate::terms::Term) -> Self {
                ($(reader.field::<$T>(term, $index),)*)
            }
        }
    };
}

tuples!([] (0 T0 A0) (1 T1 A1) (2 T2 A2) (3 T3 A3) (4 T4 A4) (5 T5 A5) (6 T6 A6) (7 T7 A7)
    (8 T8 A8) (9 T9 A9) (10 T10 A10) (11 T11 A11));
