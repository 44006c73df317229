//! The abstract machine of one run: the parts put together, and what the code of a procedure may
//! ask of them.
//!
//! The Rust that the macro emits and the interpreter call the same methods. Ids are plain numbers
//! in those, because the expansion spells them as literals. Control passes by *points*: a routine
//! runs until it must wait or is done, and returns the point that runs next. For `let y = f x in
//! ..` it saves its registers, calls [`Machine::pass`] with `x`, and returns what [`Machine::call`]
//! gives.
//!
//! Each file uses only those listed before it: `state`, `values`, `numbers`, `externs`, `circular`, `calls`,
//! `paying`, `goals`, `gates`, `searches`, `tabling`, `joins`, `tasks`, `undecided`, `domains`, `rounds`, `batches`.

mod batches;
mod calls;
mod circular;
mod domains;
mod externs;
mod gates;
mod goals;
mod joins;
mod loops;
mod numbers;
mod paying;
mod rounds;
mod searches;
mod state;
mod tabling;
mod tasks;
mod undecided;
mod values;

pub(super) use batches::run as run_batch;
pub use goals::Onward;
pub(super) use rounds::run;
pub(super) use searches::SearchOrigin;
pub(super) use state::{Code, Monitor, Usage};
pub use state::{Machine, Routine, STOP};
