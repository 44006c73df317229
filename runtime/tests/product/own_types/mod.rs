//! Programs that read the user's own Rust types.

mod extern_fns;
mod extern_types;
mod indexes;
mod pointers;
mod shapes;
mod trees;
