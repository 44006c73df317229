//! The compiler behind `consfree!`.
//!
//! This crate is an implementation detail of `consfree`, and any release may change it.
//!
//! Data flows one way, and no stage knows a later one:
//!
//! | stage | makes |
//! |---|---|
//! | `tokens` | one table of tokens, from the macro's input or from text |
//! | `parse` | the `syntax` tree |
//! | `expand` | plain definitions for includes, counters, machines and the prelude |
//! | `resolve` | the `resolved` tree, with names looked up and form checked |
//! | `infer` | a type for every node |
//! | `specialise` | a copy of each generic function for the types at which it is used |
//! | `exports` | the items that Rust sees |
//! | `cons_free` | the pattern that each constructor application repeats |
//! | `restrictions` | the errors for tests, costs and outputs that stand where they may not |
//! | `computed` | the errors for computed numbers that could multiply the calls or the results |
//! | `measure` | the profile, and the places that set it |
//! | `folds` | whether every recursion is a fold, and the rank |
//! | `lower` | a [`consfree_ir::Program`] |
//! | `classify` | the proved class |
//! | `rewrite` | quicker functions with the same results: pins, ordered joins, and calls in other modes |
//! | `degree` | the degree of each entry |
//! | `mistakes` | the errors for what is allowed, but is unlikely to be meant |
//! | `emit` | Rust |
//!
//! Every stage takes the words of its errors from `say`.

extern crate proc_macro;

mod classify;
mod computed;
mod cons_free;
mod degree;
mod diagnostic;
mod emit;
mod errors;
mod expand;
mod exports;
mod folds;
mod infer;
mod limits;
mod lower;
mod measure;
mod mistakes;
mod module;
mod parse;
mod pipeline;
mod resolve;
mod resolved;
mod restrictions;
mod rewrite;
mod say;
mod specialise;
mod substitutes;
mod syntax;
mod tokens;
mod type_table;
mod wording;

pub use degree::of_entries as degrees;
pub use diagnostic::{Diagnostic, Kind, Location, Report};
pub use module::{
    AliasItem, Checked, EntryItem, ExternItem, FieldItem, InputItem, Member, Module, RustPath,
    SortForm, SortItem, VariantItem,
};
pub use pipeline::{Compiled, check, check_file, check_text, compile_file, compile_text};
pub use say::Message;

/// The expansion of `consfree!`: a Rust module for each program, and an error for each mistake.
pub fn expand(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    emit::emit(&check(input))
}

/// The expansion of the hidden derive through which [`expand`] passes items that are deprecated.
pub fn expand_unwarned(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    emit::deprecations::unwrap(input)
}
