//! The compiler behind `consfree!`.

mod diagnostic;
mod module;

pub use diagnostic::{Diagnostic, Kind, Location, Report};
pub use module::{AliasItem, Checked, EntryItem, Module, SortItem, VariantItem};
