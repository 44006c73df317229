//! Between Rust values and a program's values. No depth of a value overflows the stack.
//!
//! [`Arg<T>`] writes a Rust value as a value of the program's type `T`, and [`Data<T>`] reads one
//! back. `T` is the Rust type that the program's type comes back as, with one exception: for a type
//! of the user's it is an empty enum that the macro declares. So the macro may implement the traits
//! for a type of any crate, and two programs may read one type in two ways.

mod arg;
mod data;
mod externs;
mod fields;
mod free;
mod gate;
mod iterables;
mod nodes;
mod pointers;
mod reader;
mod scalars;
mod tuples;
mod writer;

pub use arg::{Arg, Item};
pub use data::Data;
pub use externs::{Answer, ExternType};
pub use fields::{Fields, FlatRow, Sort};
pub use free::{Free, Held, free, free_argument};
pub use gate::{Checked, checked};
pub use nodes::{Build, Builder, build};
pub use reader::{Encoded, Reader};
pub use writer::Writer;
