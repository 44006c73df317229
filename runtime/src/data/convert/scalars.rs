//! The conversions of scalars.

use super::{Arg, Data, Encoded, FlatRow, Free, Item, Reader, Writer};
use crate::data::store::Slot;
use consfree_ir::IntType;
use consfree_plan::Encoding;

/// Implements the traits for scalars that are encoded as `$int`. `$back` makes one from its number.
macro_rules! scalars {
    ($($ty:ident as $int:ident $(by $back:expr)?;)*) => {$(const _: () = {
        const ENCODING: Encoding = Encoding::of(IntType::$int);

        impl Free for $ty {}

        impl Arg<$ty> for $ty {
            #[inline]
            fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
                writer.set(slot, &ENCODING.encode(*self as i128)[..ENCODING.width]);
            }

            #[inline]
            fn put(&self, row: &mut FlatRow<'_>) {
                row.push(&ENCODING.encode(*self as i128)[..ENCODING.width]);
            }
        }

        impl Item<$ty> for $ty {
            const FLAT_WIDTH: Option<usize> = Some(ENCODING.width);

            #[inline]
            fn put(item: &$ty, words: &mut [u32]) {
                let encoded = ENCODING.encode(*item as i128);
                words[..ENCODING.width].copy_from_slice(&encoded[..ENCODING.width]);
            }

            #[inline]
            fn write_item<'a>(item: &'a $ty, writer: &mut Writer<'a>, slot: Slot) {
                <$ty as Arg<$ty>>::write(item, writer, slot);
            }

            fn write_list<'a>(
                items: impl ExactSizeIterator<Item = &'a $ty>,
                writer: &mut Writer<'a>,
                slot: Slot,
            ) {
                match writer.has_one_word_rows(slot) {
                    true => writer.words(slot, items.map(|&it| ENCODING.encode(it as i128)[0])),
                    false => writer.flat_list(slot, items, <$ty as Item<$ty>>::put),
                }
            }
        }

        impl Data<$ty> for $ty {
            const FLAT_WIDTH: Option<usize> = Some(ENCODING.width);

            #[inline]
            fn read(_: &Reader<'_>, value: Encoded<'_>) -> Self {
                scalars!(@back $ty, ENCODING.decode(value.words) $(, $back)?)
            }
        }
    };)*};
    (@back $ty:ident, $number:expr) => { $number as $ty };
    (@back $ty:ident, $number:expr, $back:expr) => { $back($number) };
}

scalars! {
    bool as U32 by boolean;
    char as U32 by character;
    u8 as U8;
    u16 as U16;
    u32 as U32;
    u64 as U64;
    usize as Usize;
    i8 as I8;
    i16 as I16;
    i32 as I32;
    i64 as I64;
    isize as Isize;
}

#[inline]
fn boolean(number: i128) -> bool {
    number != 0
}

#[inline]
fn character(number: i128) -> char {
    char::from_u32(number as u32).expect("every `char` of a query began as one")
}
