//! The conversions of tuples, of up to twelve parts.

use super::{Arg, Data, Encoded, FlatRow, Free, Held, Item, Reader, Writer};
use crate::data::store::Slot;

impl Free for () {}

impl Arg<()> for () {
    fn write<'a>(&'a self, _: &mut Writer<'a>, _: Slot) {}
}

impl Item<()> for () {
    const FLAT_WIDTH: Option<usize> = Some(0);

    fn write_item<'a>((): &'a (), _: &mut Writer<'a>, _: Slot) {}
}

impl Data<()> for () {
    const FLAT_WIDTH: Option<usize> = Some(0);

    fn read(_: &Reader<'_>, _: Encoded<'_>) {}
}

/// The width of some parts together, if all are flat.
const fn total(widths: &[Option<usize>]) -> Option<usize> {
    match widths {
        [] => Some(0),
        [first, rest @ ..] => match (first, total(rest)) {
            (Some(first), Some(rest)) => Some(*first + rest),
            _ => None,
        },
    }
}

/// Moves `offset` past a flat part, and gives where that part starts.
#[inline(always)]
fn advance(offset: &mut usize, width: Option<usize>) -> usize {
    std::mem::replace(offset, *offset + width.unwrap_or(0))
}

/// Implements the traits for a tuple of the parts so far and the next, and so on for the rest.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $next);
        tuples!([$($done)* $next] $($rest)*);
    };
    (@one $(($index:tt $T:ident $A:ident))*) => {
        impl<$($A: Free),*> Free for ($($A,)*) {
            fn hold(&self, held: &mut Held) {
                $(self.$index.hold(held);)*
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($T, $A: Arg<$T>),*> Arg<($($T,)*)> for ($($A,)*) {
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                $(self.$index.write(writer, writer.part(slot, $index));)*
            }

            #[inline]
            fn put(&self, row: &mut FlatRow<'_>) {
                $(self.$index.put(row);)*
            }

            fn hold(&self, held: &mut Held) {
                $(self.$index.hold(held);)*
            }
        }

        impl<$($T: Item<$A>, $A),*> Item<($($A,)*)> for ($($T,)*) {
            const FLAT_WIDTH: Option<usize> = total(&[$($T::FLAT_WIDTH),*]);

            #[inline]
            fn put(item: &($($A,)*), words: &mut [u32]) {
                let mut offset = 0;
                $($T::put(&item.$index, &mut words[advance(&mut offset, $T::FLAT_WIDTH)..]);)*
            }

            fn write_item<'a>(item: &'a ($($A,)*), writer: &mut Writer<'a>, slot: Slot) {
                $($T::write_item(&item.$index, writer, writer.part(slot, $index));)*
            }

            fn hold_item(item: &($($A,)*), held: &mut Held) {
                $($T::hold_item(&item.$index, held);)*
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($T, $A: Data<$T>),*> Data<($($T,)*)> for ($($A,)*) {
            const FLAT_WIDTH: Option<usize> = total(&[$($A::FLAT_WIDTH),*]);

            #[inline]
            fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
                if <Self as Data<($($T,)*)>>::FLAT_WIDTH.is_none() {
                    return ($(reader.field::<$T, $A>(value, $index),)*);
                }
                let mut offset = 0;
                ($($A::read(reader, value.flat_part(advance(&mut offset, $A::FLAT_WIDTH))),)*)
            }
        }
    };
}

tuples!([] (0 T0 A0) (1 T1 A1) (2 T2 A2) (3 T3 A3) (4 T4 A4) (5 T5 A5) (6 T6 A6) (7 T7 A7)
    (8 T8 A8) (9 T9 A9) (10 T10 A10) (11 T11 A11));
