//! The decision procedure: the paper's least fixed point, computed from the query outwards.
//!
//! Each *part* owns one kind of state, and knows only the parts beneath it:
//!
//! | part | owns |
//! |---|---|
//! | `map`, `pool` | Keys to words, and tuples to ids. |
//! | `heap` | The closures and the boxed values of a run. |
//! | `finder` | How items are looked up in the store. |
//! | `memos` | What is known of each call. |
//! | `stack` | The frames of depth-first calls. |
//! | `scheduler` | Goals, waiters, groups and tasks. |
//! | `tables` | Domains, and functions as vectors of codes. |
//! | `graph` | What is left of code once its data is known, and the searches that run on that. |
//! | `costs` | The agenda, and what each result has cost and put out. |
//! | `trace` | How each result was first found. |
//!
//! The `machine` holds one of each, and is what the code of a procedure calls: that is Rust from
//! the macro, or else `interpret`. Above those, `unfold` makes the graph, and `turns` shares the
//! time between a machine on closures and one on tables.

mod answer;
mod code;
mod costs;
mod credit;
mod cursor;
mod finder;
mod gauge;
mod graph;
mod heap;
mod interpret;
mod machine;
mod map;
mod memos;
mod pool;
mod question;
mod registers;
mod scheduler;
mod seeds;
mod stack;
mod tables;
mod trace;
mod turns;
mod unfold;

pub(crate) use answer::Answer;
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
pub(crate) use turns::decide;
