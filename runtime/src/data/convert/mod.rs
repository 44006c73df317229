//! Between Rust values and a program's values. Nothing here recurses on the depth of a value.

mod arg;
mod free;
mod reader;
mod scalars;
mod tuples;
mod writer;

pub use arg::{Arg, Item};
pub use free::{Free, Held, free};
pub use reader::{Builder, Data, Encoded, Reader, build};
pub use writer::{Fields, Sort, Writer};
