//! The limits on programs. Each keeps some pass, ours or rustc's, within its stack and its time.

/// The bytes in one text or file.
pub const MAX_TEXT_BYTES: usize = 4 << 20;
/// The tokens in one compilation, included and generated ones too.
pub const MAX_TOKENS: usize = 2_000_000;
/// Brackets inside brackets.
pub const MAX_BRACKET_DEPTH: usize = 256;
/// Expressions inside expressions, as written. Each `else if` and each `let` is one level.
pub const MAX_NESTING: usize = 400;
/// The items in one list or string literal.
pub const MAX_LITERAL_ITEMS: usize = 100_000;
/// The patterns of a clause or lambda, the fields of a constructor, and the parts of a tuple.
pub const MAX_ARITY: usize = 64;
/// The free variables of a lambda or a test.
pub const MAX_CAPTURES: usize = 48;
/// Types inside types. Each arrow is one level.
pub const MAX_TYPE_DEPTH: usize = 80;
/// The names, brackets and arrows in a type that is written out in full.
pub const MAX_TYPE_SIZE: usize = 1000;
/// The sizes of the types in all signatures and fields together, with aliases written out.
pub const MAX_DECLARED_TYPE_PARTS: usize = 1_000_000;
/// The bytes of source in all copies of generic functions, and the parts of the type at each use.
pub const MAX_COPIED_SIZE: usize = 1 << 20;
/// The parts of a tuple that Rust sees. The standard traits end there.
pub const MAX_RUST_TUPLE: usize = 12;
/// Lists, tuples and sorts inside each other, in a type that Rust sees.
pub const MAX_RUST_DEPTH: usize = 60;
/// The same through recursive fields, where an `Arc` is a level too. rustc's drop check overflows
/// past 128, and the caller needs a few levels for such types as `Result<Vec<T>, Error>`.
pub const MAX_RECURSIVE_DEPTH: usize = 120;
/// The scalars and pointers that a value of a sort holds directly.
pub const MAX_SORT_WIDTH: usize = 4096;
/// Included files inside included files.
pub const MAX_INCLUDE_DEPTH: usize = 32;
/// The factor `a` of `poly(a, b)`.
pub const MAX_POLY_FACTOR: usize = 10_000;
/// The degree `b` of `poly(a, b)`.
pub const MAX_POLY_DEGREE: usize = 32;
/// Counters inside counters.
pub const MAX_COUNTER_DEPTH: usize = 32;
/// The errors that are shown for one module.
pub const MAX_ERRORS: usize = 100;

// A lifted lambda's type has an arrow for each capture.
const _: () = assert!(MAX_TYPE_DEPTH + MAX_CAPTURES <= consfree_ir::MAX_PATTERN_DEPTH);
