//! The numbers by which the planner chooses between ways of working.
//!
//! None changes a result. Each trades a constant factor in one kind of program for one in another.

/// How deep direct calls may nest. They do not look at the native stack, so they must fit on any.
pub const MOST_HEIGHT: u32 = 8;
/// How many tables may be under construction inside each other on the native stack.
pub const MOST_TABLE_LAYERS: usize = 3;
/// How many steps a call without an entry may repeat. An entry costs about ten, and memory.
pub const MOST_REPEATED_STEPS: u64 = 256;
/// A call costs about as much as this many trivial calls or iterations of a small loop. So that many
/// are not counted as steps, or run in their caller.
pub const TRIVIAL_STEPS: u32 = 4;
/// The iterations between two probes of a loop's memo, so that probing is a small part of its time.
pub const MEMO_PERIOD: u32 = 64;
/// A loop that runs in its caller has at most this many ops, since each caller gets a copy.
pub const MOST_OPS_IN_CALLER: usize = 40;
/// A shorter run of clauses is as quick to try one by one as by a jump on their tag.
pub const SHORTEST_SWITCH: usize = 6;
/// How many comparisons of a search are tried as parts of its key. Each costs the planner a pass.
pub const MOST_KEY_CANDIDATES: usize = 8;
/// The most expressions in a specialised copy of a function, and the most that are inlined into one
/// procedure. More would soon be too long to become Rust.
pub const MOST_COPIED_EXPRESSIONS: usize = 100;

/// This many rows of a lookup are prefetched at once: about what a core can wait for together.
pub const WARMED_ROWS: usize = 8;
/// This many items are as quick to try one by one as to look up in an index.
pub const SHORT_LIST: u32 = 8;
