//! The numbers by which the engine chooses between ways of working.
//!
//! None changes a result. Each trades a constant factor in one kind of program for one in another.
//! The planner's are in [`consfree_plan::thresholds`].

// Memory.

/// The native stack that deterministic calls may use before they continue on a stack in the heap.
pub const NATIVE_STACK_BYTES: usize = 32 << 10;
/// The largest structure that exists only to be fast: a sparse array, or the lookup tables of one
/// rule. A larger one would miss the cache on every access.
pub const CACHE_BYTES: usize = 8 << 20;

// Memo tables and sets of results.

/// A sampled table is probed on every call until it has missed this often, so small runs are exact.
pub const FIRST_CREDIT: i32 = 1 << 8;
/// The misses that one hit in a memo pays for. A hit spares a whole call, and a miss costs a probe.
pub const CREDIT_PER_HIT: i32 = 16;
/// Without credit, one call in this many probes. It is prime, so that it matches no input's period.
pub const SAMPLE_PERIOD: i32 = 61;
/// The entries that a dense array may have for each key, or for each probe of the hash table that
/// it replaces. A key takes about that much room there, and a probe as long as clearing them.
pub const ENTRIES_PER_KEY: usize = 8;
/// A dense array is rebuilt once the keys outside it are one in this many of its entries, which
/// pays for the copy.
pub const OUTSIDE_SHARE: usize = 32;
/// This many words are scanned as quickly as one is looked up in a hash table.
pub const SHORT_SCAN: usize = 32;
/// To copy this many results from goal to goal costs about as much as one step of a search.
pub const COPIES_PER_STEP: u64 = 16;

// Speculation: a second strategy, unfolding and seeding.

/// The steps that unfolding may take before the run has earned any: a fraction of a millisecond.
pub const FREE_STEPS: u64 = 1 << 14;
/// Speculation that is likely to pay gets one step for this many of the run.
pub const LIKELY_SHARE: u64 = 2;
/// Speculation that may pay gets one step for this many. Likewise a sparse array may take one byte
/// in this many of the memory that is left.
pub const POSSIBLE_SHARE: u64 = 8;
/// Speculation that is unlikely to pay gets one step for this many.
pub const UNLIKELY_SHARE: u64 = 128;
/// The other strategy is tried again each time that the steps have grown this many times.
pub const RETRY_GROWTH: u64 = 3;
/// A run on closures is linear while it takes at most this many steps for each word of the input,
/// and applies each closure at most this often. With so many closures to a memo entry, they are no
/// keys.
pub const LINEAR_FACTOR: u64 = 16;
/// More closures than this of each kind, for each word of the input, are taken to multiply.
pub const CLOSURES_PER_WORD: u64 = 2;
/// Applying a closure again takes a call and a memo probe, which cost as much as this many cells.
pub const CELLS_PER_APPLICATION: u64 = 16;
/// A domain of scalars or names is seeded if it has no more values than this.
pub const SMALL_DOMAIN: usize = 256;
/// The words of the input that seeding reads for one step.
pub const SEEDED_WORDS_PER_STEP: usize = 256;

// The graph.

/// A search's state has at most this many words of 64 bits, since each node reads them all.
pub const MOST_STATE_WORDS: usize = 16;
/// A gate opens after this many calls with equal data. Unfolding a call costs a few runs of it.
pub const CALLS_BEFORE_GRAPH: u32 = 4;
/// The ops that are unfolded for one step.
pub const OPS_PER_STEP: u64 = 4;
/// The unfolder stops looking ahead once it has spent this many steps on one node.
pub const MOST_STEPS_PER_NODE: u64 = 1 << 18;
/// The most ops between two configurations, since code may never end, and the most cases of one
/// node, since each state is matched against them all.
pub const MOST_LOOKAHEAD: usize = 1 << 12;
/// The longest chain of inlined calls, of literals or of nodes. A longer one is taken for a cycle.
pub const LONGEST_CHAIN: usize = 256;
/// How deep a call that chooses or recurses is inlined. It has a copy for each chain of callers.
pub const MOST_COPIED_DEPTH: u32 = 4;
/// How many thunks may nest in one value. Reading a cell of it runs each of them.
pub const MOST_NESTED_THUNKS: u32 = 32;
/// How many terms of several literals one cell of a rule may have. More are slower than a walk.
pub const MOST_PRODUCTS: usize = 32;

/// The least steps that closures get, to show whether a path really reaches an error that a run on
/// tables has met. It is a fraction of a second, and a longer run on tables raises it.
pub(super) const CONFIRMING_STEPS: u64 = 1 << 24;
