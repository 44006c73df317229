//! Between Rust values and a program's values. Nothing here recurses on the depth of a value.

mod addresses;
mod arg;
mod reader;
mod writer;

pub use arg::{Arg, Item};
pub use reader::{Builder, Data, Reader, build};
pub use writer::{Fields, Sort, Writer};
