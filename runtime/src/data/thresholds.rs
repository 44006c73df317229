//! The numbers that tune the store and the ways to run a query. None changes a result.

/// The steps of the first search for a shortest derivation, in a program whose closures nest.
pub(crate) const FIRST_STEPS_FOR_SHORTEST: u64 = 1 << 17;

/// An index is an array if its keys span at most this many cells for each row. It is then about as
/// large as a hash table would be.
pub(crate) const MOST_CELLS_PER_ROW: usize = 8;

/// The end of a list is looked for in this many rows before the table of ends is searched. Among
/// many lists most are short, and the search would miss the cache.
pub(crate) const NEARBY_ROWS: u32 = 16;

/// Edits are merged once the base takes less than this many times their memory. A merge then costs
/// about what they have, and they hold less memory than the data does.
pub(crate) const BASE_PER_EDITS: usize = 2;

/// Edits that take no more memory than this are never merged, however small the base.
pub(crate) const FEW_EDITED_BYTES: usize = 1 << 16;

/// A list is changed in place if it has this many items for each that changes. Otherwise it is
/// about as quick to copy.
pub(crate) const ITEMS_PER_CHANGE_IN_PLACE: usize = 32;
