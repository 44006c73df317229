//! The word in which a [`Sieve`](crate::Sieve) keeps what it knows of the items ahead.
//!
//! Each item has a bit, from the lowest up, which is set if the item may matter. One more set bit
//! follows, for an item of which nothing is known. Once that is taken, it is time to sift again.

/// Is set if every item whose bit is set is sure to matter, but for that last one.
pub const SURE: u32 = 1 << 31;
/// The most items that are sifted at once.
pub const MOST_ITEMS: usize = 30;
/// Any of the next items may matter.
pub const ANY: u32 = !SURE;
/// The next item may, and nothing is said of the others.
pub const ONE: u32 = 1;

/// Whether it is time to sift.
#[inline(always)]
pub fn is_spent(bits: u32) -> bool {
    bits & !SURE == 0
}

/// How many items can be passed over.
#[inline(always)]
pub fn gap(bits: u32) -> u32 {
    (bits & !SURE).trailing_zeros() % u32::BITS
}

/// The bits without those of the first `count` items.
#[inline(always)]
pub fn without(bits: u32, count: u32) -> u32 {
    (bits & !SURE) >> count | bits & SURE
}

/// The bits for the items after the first that may matter.
#[inline(always)]
pub fn after_first(bits: u32) -> u32 {
    without(bits, gap(bits) + 1)
}
