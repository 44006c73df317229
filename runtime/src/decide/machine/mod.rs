//! One run: the parts put together, and what the code of a procedure may ask of them.
//!
//! The Rust that the macro emits and the interpreter call the same methods. Ids are plain numbers
//! in those, because the expansion spells them as literals. Each file uses only those listed before
//! it: `state`, `values`, `calls`, `paying`, `goals`, `gates`, `searches`, `tabling`,
//! `joins`, `tasks`, `undecided`, `domains`, `rounds`.

mod calls;
mod domains;
mod gates;
mod goals;
mod joins;
mod paying;
mod rounds;
mod searches;
mod state;
mod tabling;
mod tasks;
mod undecided;
mod values;

pub use goals::Onward;
pub(super) use rounds::run;
pub(super) use searches::Origin;
pub(super) use state::{Census, Code, Referee};
pub use state::{Machine, Routine, STOP};
