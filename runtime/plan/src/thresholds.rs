//! The numbers by which the planner and the engine choose between ways of working.
//!
//! None changes a result. Each trades a constant factor in one kind of program for one in another.

// The planner.

/// How deep direct calls may nest. They do not look at the native stack, so they must fit on any.
pub const MOST_HEIGHT: u32 = 8;
/// How many tables may be under construction inside each other on the native stack.
pub const MOST_TABLE_LAYERS: usize = 3;
/// How many steps a call without an entry may repeat. An entry costs about ten, and memory.
pub const MOST_REPEATED_STEPS: u64 = 256;
/// A direct call that makes no more calls than this is no step: counting would cost as much again.
pub const MOST_UNCOUNTED_CALLS: u64 = 4;
/// The laps between two looks at the memo, so that looking is a small part of a loop's time.
pub const LAPS: u32 = 64;
/// The same for a loop inside a recursion, which is more likely to be entered midway.
pub const RECURSIVE_LAPS: u32 = 16;
/// So many laps of a small loop run in its caller. They cost about as much as a call.
pub const FIRST_LAPS: u32 = 4;
/// Such a loop has at most this many ops, since each caller gets a copy.
pub const MOST_OPS_IN_CALLER: usize = 40;
/// A shorter run of clauses is as quick to try one by one as by a jump on their tag.
pub const SHORTEST_SWITCH: usize = 6;
/// How many comparisons of a search are tried as parts of its key. Each costs the planner a pass.
pub const MOST_KEY_CANDIDATES: usize = 8;
/// A copy of a function has at most this many expressions, and as many in place of calls. More would soon be
/// too long to become Rust.
pub const MOST_COPIED_EXPRESSIONS: usize = 100;
/// A guard has about this many ops and registers at most. It is a copy, which adds to a build.
pub const MOST_GUARD_OPS: usize = 96;

// Calls and memos.

/// The native stack that stacked calls may use before they go on in the heap.
pub const NATIVE_STACK_BYTES: usize = 32 << 10;
/// A sampled memo is asked on every call until it has missed this often, so small runs are exact.
pub const FIRST_CREDIT: i32 = 1 << 10;
/// Each hit earns this many more misses. A hit spares a whole call, and a miss costs only a look.
pub const CREDIT_PER_HIT: i32 = 16;
/// Without credit, one call in this many looks. It is prime, so that it falls in with no pattern.
pub const SAMPLE_PERIOD: i32 = 61;
/// An array may have this many spots for each key. A hash table takes about as much room.
pub const MOST_SPOTS_PER_KEY: usize = 8;
/// Or it may have this many for each time that a key was hashed, which costs as much as to clear them.
pub const SPOTS_PER_PROBE: usize = 16;
/// That holds up to 4 MiB, which is about one core's share of the last cache.
pub const MOST_BUSY_SPOTS: usize = 1 << 20;
/// A larger one may have so many, up to so many times the room of the hash table, which misses the cache too.
pub const LARGE_SPOTS_PER_PROBE: usize = 4;
/// Such an array is a luxury, so under a limit on memory it may take only this fraction of what is left.
pub const BUSY_FRACTION: usize = 8;
/// An array is made anew once this fraction of its size lies outside it, which pays for the copy.
pub const OUTSIDE_FRACTION: usize = 32;
/// A goal searches this many results one by one. More get a set beside their list.
pub const MOST_LISTED_RESULTS: usize = 32;
/// Results that lie in this many blocks of 64 are quicker as bits, even beside a short list.
pub const DENSE_BLOCKS: usize = 2;
/// But a list of no more than this is not worth the allocation.
pub const MOST_LISTED_DENSE_RESULTS: usize = 5;
/// To compare this many blocks of two goals' results is a part of a step.
pub const MOST_COMPARED_BLOCKS: usize = 32;
/// This many rows of a lookup are fetched at once, which is about what a core can wait for together.
pub const WARMED_ROWS: usize = 8;
/// This many items are as quick to try one by one as to look up in an index.
pub const SHORT_LIST: u32 = 8;

// Tables.

/// A domain of plain scalars is filled at once if it has no more values than this.
pub const SMALL_DOMAIN: usize = 256;
/// Seeding reads the whole input, so it waits until the run has taken a step for this many words.
pub const SEEDED_WORDS_PER_STEP: u64 = 256;
/// A rule costs a few runs to find, so it waits for this many calls with one key.
pub const CALLS_BEFORE_RULE: u32 = 4;
/// The search for a rule may read this many cells for each run that the rule would have spared.
pub const PROBED_CELLS_PER_RUN: u64 = 8;
/// That for a sieve may read fewer for each call, since a loop often ends at its first item.
pub const PROBED_CELLS_PER_SIFT: u64 = 2;
/// Where several codes of a cell read on, each way must be tried. Code with more than this is just run.
pub const MOST_PROBED_WAYS: usize = 1 << 10;
/// A memo of rules is an array if that takes no more words than this, however few its keys are.
pub const SMALL_RULE_MEMO: usize = 1 << 13;
/// Fewer alternatives than this are as quick to try as to sift.
pub const SHORTEST_SIFTED: u32 = 2;
/// A guard of no known shape may still rule an item out by the first few cells that it reads.
pub const FIRST_CELLS_OF_GUARD: usize = 3;
/// A cell of no known shape may read this many. Its ways double with each, and soon cost more than to run it.
pub const MOST_CELLS_IN_TERM: usize = 6;
/// A rule's lookup tables grow as the square of a table, so they stop at tables of so many words.
pub const MOST_RULE_WORDS: usize = 32;
/// While a type has made no more tables than this, it has few rules to lose.
pub const EARLY_TABLES: u64 = 64;
/// A trial without looks may make each table this often on average. A look costs more than the rest.
pub const MOST_REPEATS: u64 = 3;
/// It looks up one table in so many.
pub const TABLE_SAMPLE: u64 = 256;
/// And it first allows this many tables, so that it does not end by the chance of the sample.
pub const FIRST_ALLOWANCE: u64 = 16 * TABLE_SAMPLE;
/// Short tables need no interning, so past this many their number is only estimated.
pub const COUNTED_TABLES: u64 = 1 << 10;
/// The estimate looks at one table in so many.
pub const ESTIMATE_FRACTION: u32 = 64;

// Closures and tables.

/// So many closures of each kind for each word of the input are no sign that they multiply.
pub const CLOSURES_PER_WORD: usize = 2;
/// A tiny input counts as this many words more, so that a tiny run ends on closures.
pub const SPARE_WORDS: usize = 32;
/// Fewer closures than this nest so little that it costs nothing much to apply them.
pub const FEWEST_JUDGED_CLOSURES: usize = 128;
/// To apply a closure takes a call and a memo, which costs about as much as to run this many cells.
pub const CELLS_PER_APPLICATION: u64 = 4;
/// The steps on tables before closures are tried again. A shorter run ends soon anyway.
pub const FIRST_RETRY: u64 = 1 << 20;
/// Closures are tried again each time that the steps on tables have grown this many times.
pub const RETRY_GROWTH: u64 = 4;
/// They get one step in so many while every type's tables pay: they often recur, or rules make them.
pub const SHARE_IF_TABLES_PAY: u64 = 128;
/// And one in so many while some type's do not.
pub const SHARE_OTHERWISE: u64 = 8;
/// Tables do not pay if each runs more cells than this, where a closure would run none.
pub const CHEAP_CELLS: u64 = 64;
/// A type with fewer tables than this has had no chance to repeat one, and is not judged.
pub const FEWEST_JUDGED_TABLES: u64 = 16;
