//! The conversions of an `extern type`.

use super::{Encoded, Reader, Writer};
use crate::data::externs::Extern;
use crate::data::store::Slot;

/// Writes and reads a `T`. Only [`new`](Self::new) asks anything of `T`, so a type that lacks a
/// trait gets one error.
pub struct ExternType<T> {
    /// As [`Arg::write`](super::Arg::write).
    pub write: fn(&T, &mut Writer<'_>, Slot),
    /// As [`Data::read`](super::Data::read).
    pub read: fn(&Reader<'_>, Encoded<'_>) -> T,
}

impl<T> ExternType<T> {
    /// The conversions of `T`.
    #[expect(clippy::new_without_default, reason = "it is made only in constants")]
    pub const fn new() -> Self
    where
        T: Extern,
    {
        Self {
            write: |value, writer, slot| {
                let row = writer.draft.add_extern(slot.ty, value);
                writer.draft.set(slot, [row]);
            },
            read: |reader, value| {
                reader.store.extern_value(value.ty, value.words[0]).typed::<T>().clone()
            },
        }
    }
}

/// A Rust type that an `extern fn` gives for the sort `T`, which has no fields.
pub trait Answer<T> {
    /// The position of a value's constructor in the sort.
    const POSITION: fn(&Self) -> i64;
}
