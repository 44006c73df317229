//! A value may sit behind a pointer. One that is shared is converted once, in either direction.

use super::{Arg, Data, Encoded, FlatRow, Held, Reader, Writer};
use crate::data::store::Slot;
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

/// Implements [`Arg`] for each pointer to an `A`. `$extra` has the methods in which they differ.
macro_rules! pointers {
    ($($pointer:ty $(where $bound:ident)? { $($extra:tt)* })*) => {$(
        // With `do_not_recommend`, all that is wrong inside an argument is one error, about the whole.
        #[diagnostic::do_not_recommend]
        impl<T, A: Arg<T> $(+ $bound)? + ?Sized> Arg<T> for $pointer {
            #[inline]
            fn put(&self, row: &mut FlatRow<'_>) {
                A::put(self, row);
            }

            $($extra)*
        }
    )*};
}

macro_rules! write_through {
    () => {
        #[inline]
        fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
            A::write(self, writer, slot);
        }
    };
    (counted) => {
        #[inline]
        fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
            match Self::strong_count(self) {
                1 => A::write(self, writer, slot),
                _ => writer.shared(slot, &**self),
            }
        }
    };
}

pointers! {
    &A {
        #[inline]
        fn write<'a>(&'a self, writer: &mut Writer<'a>, slot: Slot) {
            match A::IS_RECURSIVE && !slot.is_root() {
                true => writer.shared(slot, *self),
                false => A::write(self, writer, slot),
            }
        }
    }
    &mut A { write_through!(); }
    Cow<'_, A> where ToOwned { write_through!(); }
    Box<A> {
        write_through!();
        fn hold(&self, held: &mut Held) { A::hold(self, held) }
    }
    Rc<A> {
        write_through!(counted);
        fn hold(&self, held: &mut Held) { A::hold(self, held) }
    }
    Arc<A> {
        write_through!(counted);
        fn hold(&self, held: &mut Held) { A::hold_shared(self, held) }
    }
}

#[diagnostic::do_not_recommend]
impl<T, A: Data<T>> Data<T> for Box<A> {
    fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
        Self::new(A::read(reader, value))
    }
}

/// Implements [`Data`] for pointers with a count, to a value and to a slice.
macro_rules! counted {
    ($($pointer:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, A: Data<T> + 'static> Data<T> for $pointer<A> {
            fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
                reader.shared(value, || Self::new(A::read(reader, value)))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T, A: Data<T> + 'static> Data<Vec<T>> for $pointer<[A]> {
            fn read(reader: &Reader<'_>, value: Encoded<'_>) -> Self {
                reader.shared(value, || reader.items::<T, A>(value).into())
            }
        }
    )*};
}

counted!(Rc Arc);
