//! Values as bytes, which is how an expansion carries a program and its plans.
//!
//! rustc reads one byte string far faster than the expression that would build the same tree. The
//! format is private to one version: the crates that write and read it are pinned to each other.

mod program;

use crate::IdVec;

/// The bytes of `value`.
pub fn encode(value: &impl Wire) -> Vec<u8> {
    let mut bytes = Vec::new();
    value.put(&mut bytes);
    bytes
}

/// The value that [`encode`] made `bytes` from, or `None` if it made no such bytes.
pub fn decode<T: Wire>(mut bytes: &[u8]) -> Option<T> {
    T::take(&mut bytes).filter(|_| bytes.is_empty())
}

/// A type that has a form as bytes.
pub trait Wire: Sized {
    /// Appends the bytes. Only the macro does so, and `#[inline]` keeps it out of other builds.
    fn put(&self, out: &mut Vec<u8>);
    /// Reads a value off the front of `input`.
    fn take(input: &mut &[u8]) -> Option<Self>;
}

/// Writes a type as another that is already on the wire.
#[macro_export]
macro_rules! wire_as {
    ($($ty:ty as $other:ty: $there:expr, $back:expr;)*) => {$(
        impl Wire for $ty {
            #[inline]
            fn put(&self, out: &mut Vec<u8>) {
                let there: fn(&Self) -> $other = $there;
                there(self).put(out);
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                let back: fn($other) -> Option<Self> = $back;
                back(Wire::take(input)?)
            }
        }
    )*};
}

/// Writes ids as their numbers.
#[macro_export]
macro_rules! wire_ids {
    ($($id:ident)*) => {
        $crate::wire_as!($($id as u32: |id| id.0, |n| Some($id(n));)*);
    };
}

/// Writes structs as their fields in turn.
#[macro_export]
macro_rules! wire_structs {
    ($($ty:ident { $($field:ident),* })*) => {$(
        impl Wire for $ty {
            #[inline]
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Wire::take(input)?),* })
            }
        }
    )*};
}

/// Writes enums as a tag and then the fields.
#[macro_export]
macro_rules! wire_enums {
    ($($ty:ident {
        $($tag:literal $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?),*
    })*) => {$(
        impl Wire for $ty {
            #[inline]
            fn put(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($item),*))? $({$($field),*})? => {
                        out.push($tag);
                        $($($item.put(out);)*)?
                        $($($field.put(out);)*)?
                    }
                )*}
            }
            fn take(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($tag => {
                        $($(let $item = Wire::take(input)?;)*)?
                        $($(let $field = Wire::take(input)?;)*)?
                        Some(Self::$variant $(($($item),*))? $({$($field),*})?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

/// Seven bits a byte, low bits first; the top bit says that more follow.
impl Wire for u128 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }
    #[inline(never)]
    fn take(input: &mut &[u8]) -> Option<Self> {
        let length = input.iter().position(|byte| byte & 0x80 == 0)? + 1;
        let digits = input.split_off(..length)?;
        Some(digits.iter().rfold(0, |number, byte| number << 7 | u128::from(byte & 0x7f)))
    }
}

wire_as! {
    u32 as u128: |&n| n.into(), |n| n.try_into().ok();
    usize as u128: |&n| n as u128, |n| n.try_into().ok();
    bool as u32: |&b| b.into(), |n| Some(n != 0);
}

impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        out.extend_from_slice(self.as_bytes());
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        let length = usize::take(input)?;
        str::from_utf8(input.split_off(..length)?).ok().map(str::to_owned)
    }
}

fn put_all<T: Wire>(items: &[T], out: &mut Vec<u8>) {
    items.len().put(out);
    items.iter().for_each(|item| item.put(out));
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        let mut items = Vec::new();
        for _ in 0..usize::take(input)? {
            items.push(T::take(input)?);
        }
        Some(items)
    }
}

impl<I, T: Wire> Wire for IdVec<I, T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Vec::take(input).map(Self::from)
    }
}

impl<T: Wire, const N: usize> Wire for [T; N] {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Vec::take(input)?.try_into().ok()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self.as_slice(), out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        if bool::take(input)? { T::take(input).map(Some) } else { Some(None) }
    }
}

/// What lies in the crate that holds the expansion is not on the wire. Loading puts it in place.
impl<T> Wire for &'static [T] {
    fn put(&self, _: &mut Vec<u8>) {}
    fn take(_: &mut &[u8]) -> Option<Self> {
        Some(&[])
    }
}

impl<T: Wire> Wire for Box<T> {
    fn put(&self, out: &mut Vec<u8>) {
        (**self).put(out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        T::take(input).map(Box::new)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
        self.1.put(out);
    }
    fn take(input: &mut &[u8]) -> Option<Self> {
        Some((A::take(input)?, B::take(input)?))
    }
}
