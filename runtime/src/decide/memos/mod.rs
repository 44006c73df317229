//! The memo tables of a run, one for each procedure that needs one.
//!
//! For a deterministic call such as `odd xs`, the entry is its outcome. For a call that can choose,
//! it is the id of its goal.
//!
//! While tests are [assumed false](super::machine), goals are looked up in a second set of tables,
//! which is then thrown away. Deterministic calls meet no test, so what they find holds either way.

mod all;
mod memo;
mod shelf;

pub(super) use all::{Memos, World};
pub(super) use memo::MemoTable;
pub use memo::{Recalled, Width};
pub(super) use shelf::Shelf;
