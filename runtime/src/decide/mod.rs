//! The engine behind `decide`: tabled evaluation, which computes the paper's least fixed point from
//! the query outwards. The manual's page on the engine follows one query through it.
//!
//! Each *part* owns one kind of state, and knows only the parts listed before it:
//!
//! | part | owns |
//! |---|---|
//! | `map`, `interner`, `sampler` | The hash table, ids for tuples, and when to skip a probe. |
//! | `heap` | The closures and the boxed values of a run. |
//! | `finder` | Lookups in the input's lists. |
//! | `memos` | The memo tables. |
//! | `stack` | The frames of deterministic calls. |
//! | `scheduler` | Goals, their consumers, strongly connected components and tasks. |
//! | `tables`, `seeds` | Functions as tables, and their domains. |
//! | `costs` | The priority queue, and the cost and the outputs of each result. |
//! | `trace` | How each result was first derived. |
//! | `graph` | Searches after partial evaluation. |
//!
//! The `machine` holds one of each, and is what the code of a procedure calls. That code is Rust
//! from the macro, or else `interpret`. Above those, `unfold` makes the graph, and `turns` shares
//! the steps between a machine on closures and one on tables.

mod answer;
mod code;
mod costs;
mod counters;
mod cursor;
mod finder;
mod interner;
mod sampler;
mod thresholds;

mod graph;
mod heap;
mod interpret;
mod machine;
mod map;
mod memos;

mod question;
mod registers;
mod scheduler;
mod seeds;
mod stack;
mod tables;
mod totals;
mod trace;
mod turns;
mod unfold;

pub(crate) use answer::{Answer, Answers};
pub use code::{Native, Planned};
pub(crate) use code::{Plans, decode};
pub use consfree_plan::{Optimisation, Tuning};
pub use cursor::Cursor;
pub(crate) use cursor::{GoalId, ROOT};
pub use interpret::interpret_direct;
pub use machine::{Machine, Onward, Routine, STOP};
pub use memos::{Recalled, Width};
pub use question::Strategy;
pub(crate) use question::{Question, Root, Wanted};
pub(crate) use trace::Fact;
pub(crate) use turns::{decide, decide_each};
