//! The words of a scalar.

use consfree_ir::{IntType, Scalar, Type};

/// How the scalars of one type are spelled: as the distance from the least of them, in one word or
/// in two with the high half first. So words order as values do.
#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    least: i128,
    /// The number of words.
    pub width: usize,
}

impl Encoding {
    /// The encoding of an integer type. A `bool` and a `char` are spelled as a `u32` is.
    pub const fn of(int: IntType) -> Self {
        Self { least: *int.range().start(), width: int.bits().div_ceil(32) as usize }
    }

    /// The words of `value` are the first [`width`](Self::width) of these.
    #[inline(always)]
    pub const fn encode(self, value: i128) -> [u32; 2] {
        let distance = (value as u64).wrapping_sub(self.least as u64);
        if self.width == 1 {
            [distance as u32, 0]
        } else {
            [(distance >> 32) as u32, distance as u32]
        }
    }

    /// The value at the start of `words`.
    #[inline(always)]
    pub const fn decode(self, words: &[u32]) -> i128 {
        let first = words[0] as u64;
        let distance = if self.width == 1 { first } else { first << 32 | words[1] as u64 };
        // To stay within 64 bits lets arithmetic on the value do so too.
        let bits = distance.wrapping_add(self.least as u64);
        if self.least < 0 { bits as i64 as i128 } else { bits as i128 }
    }

    fn of_type(ty: &Type) -> Self {
        Self::of(if let &Type::Int(int) = ty { int } else { IntType::U32 })
    }
}

/// The words of a scalar of type `ty`.
pub fn encode_scalar(ty: &Type, Scalar(value): Scalar) -> impl Iterator<Item = u32> + use<> {
    let encoding = Encoding::of_type(ty);
    encoding.encode(value).into_iter().take(encoding.width)
}

/// The scalar of type `ty` at the start of `words`.
pub fn decode_scalar(ty: &Type, words: &[u32]) -> Scalar {
    Scalar(Encoding::of_type(ty).decode(words))
}
