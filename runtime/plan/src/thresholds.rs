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
/// The iterations between two looks at the memo, so that looking is a small part of a loop's time.
pub const MEMO_PERIOD: u32 = 64;
/// The same for a loop inside a recursion, which is more likely to be entered midway.
pub const RECURSIVE_MEMO_PERIOD: u32 = 16;
/// So many iterations of a small loop run in its caller. They cost about as much as a call.
pub const PEELED_ITERATIONS: u32 = 4;
/// Such a loop has at most this many ops, since each caller gets a copy.
pub const MOST_OPS_IN_CALLER: usize = 40;
/// A shorter run of clauses is as quick to try one by one as by a jump on their tag.
pub const SHORTEST_SWITCH: usize = 6;
/// How many comparisons of a search are tried as parts of its key. Each costs the planner a pass.
pub const MOST_KEY_CANDIDATES: usize = 8;
/// A copy of a function has at most this many expressions, and as many in place of calls. More would soon be
/// too long to become Rust.
pub const MOST_COPIED_EXPRESSIONS: usize = 100;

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

/// A domain of plain scalars or of names is filled at once if it has no more values than this.
pub const SMALL_DOMAIN: usize = 256;
/// Seeding reads the whole input, so it waits until the run has taken a step for this many words.
pub const SEEDED_WORDS_PER_STEP: u64 = 256;
/// Short tables need no interning, so past this many their number is only estimated.
pub const COUNTED_TABLES: u64 = 1 << 10;
/// The estimate looks at one table in so many.
pub const ESTIMATE_FRACTION: u32 = 64;

// Graphs.

/// A state that goes from node to node has at most this many words of 64 bits, since each node reads them all.
pub const MOST_STATE_WORDS: usize = 16;
/// One that only passes a rule has fewer bits than this, so that the tables of any call have fewer than 2^32.
pub const MOST_RULE_BITS: u64 = 1 << 24;
/// The lookups of a rule take at most this many bytes. With more, each would miss the cache.
pub const MOST_RULE_BYTES: usize = 16 << 20;
/// A gate opens after this many calls with one key. To unfold a call costs as much as a few runs of it.
pub const CALLS_BEFORE_GRAPH: u32 = 4;
/// So many ops may be unfolded before a run has paid for any, which takes about a millisecond.
pub const FIRST_UNFOLDED_OPS: u64 = 1 << 16;
/// Each step of the run pays for this many more, so a graph that is never used costs a constant factor.
pub const UNFOLDED_OPS_PER_STEP: u64 = 2;
/// But first the run must pay so many for each key that has been called so often, which is about what its nodes cost.
pub const OPS_PER_KEY: u64 = 512;
/// Until then so many steps pay for one op, which is enough for a few busy keys among many.
pub const STEPS_PER_SPARE_OP: u64 = 8;
/// A step that is taken while unfolding costs this many, which is more than it pays for.
pub const OPS_PER_STEP: u64 = 2 * UNFOLDED_OPS_PER_STEP;
/// To make a node costs this many more, whatever it is.
pub const OPS_PER_NODE: u64 = 96;
/// And to number a scene this many, since that soon misses the cache.
pub const OPS_PER_SCENE: u64 = 12;
/// To leave a search costs about as much as to unfold this many ops.
pub const OPS_PER_LEAVING: u64 = 128;
/// Under a limit on memory, no node is made once less than this many bytes are left.
pub const ROOM_TO_UNFOLD: usize = 1 << 20;
/// One node looks no further ahead than this many ops, whatever has been paid.
pub const MOST_OPS_PER_NODE: u64 = 1 << 20;
/// Code that reads no cell for this many ops gets a node anyway, since it may never end.
pub const MOST_OPS_PER_SCENE: u64 = 1 << 12;
/// Calls that only read tables are unfolded this deep inside each other.
pub const MOST_UNFOLDED_DEPTH: u32 = 256;
/// A choice, or a call of a search, has a copy for each chain of callers. So those chains are shorter.
pub const MOST_COPIED_DEPTH: u32 = 4;
/// A table may stand unmade as so many nested changes. To read it takes each of them.
pub const MOST_NESTED_CHANGES: u32 = 32;
/// A choice has about this many alternatives at most. Each state is tested against all of them.
pub const MOST_ALTERNATIVES: usize = 1 << 12;
/// A term has at most this many cells, since each is compared with those before it.
pub const MOST_CELLS_IN_TERM: usize = 256;
/// A cell of a rule has at most this many terms of several cells. More take longer than to walk its graph.
pub const MOST_TERMS_IN_CELL: usize = 32;
/// A path that passes this many nodes without a choice or a call may be a cycle, and is left to the memos.
pub const MOST_STRAIGHT_NODES: u32 = 256;
/// A second goal has no use for the marks of the first, so it may search only while the graph has
/// taken at most this many steps for each of ordinary code, which shares their work.
pub const GRAPH_STEPS_PER_STEP: u64 = 16;
/// The marks of a node become an array once that is at most so many times as large, since a look then costs far less.
pub const ARRAY_OVER_SLOTS: u64 = 16;
/// That holds up to so many words, which stay in the cache. A larger array may be twice as large at most.
pub const MOST_SPARSE_WORDS: u64 = 1 << 18;
/// A node looks every state up until it has missed this often.
pub const FIRST_MARKS: i32 = 1 << 8;
/// Each hit earns this many more misses. A look soon misses the cache, and then costs several states.
pub const MARKS_PER_HIT: i32 = 1;
/// A path with more open choices and calls than this is no backtracking. It wanders through states that recur.
pub const MOST_SAMPLED_FRAMES: usize = 256;
/// Without credit, it looks up one state in so many, picked by its words.
pub const STATE_SAMPLE: i32 = 64;
/// And one in so many, whatever its words, so that it notices any cycle.
pub const SAMPLED_IN_TURN: u64 = 256;

// Closures and tables.

/// So many closures of each kind for each word of the input are no sign that they multiply.
pub const CLOSURES_PER_WORD: usize = 2;
/// A tiny input counts as this many words more, so that a tiny run ends on closures.
pub const SPARE_WORDS: usize = 32;
/// Fewer closures than this nest so little that it costs nothing much to apply them.
pub const FEWEST_JUDGED_CLOSURES: u64 = 128;
/// A closure that is applied fewer times than this is a continuation, which a table could not improve on.
pub const FEWEST_APPLICATIONS: u64 = 2;
/// Where a run has an entry for so many closures, they are the states of a search, and no mere continuations.
pub const CLOSURES_PER_ENTRY: u64 = 4;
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
