//! What the checks hand to the emitter: each `mod` with the items that Rust will see.

use crate::diagnostic::Report;
use consfree_ir::{IdVec, Program, SortId, TypeId, Types};
use proc_macro2::{Ident, TokenStream};
use std::ops::Range;
use std::path::PathBuf;

/// The outcome of checking the input of one `consfree!`.
#[derive(Debug)]
pub struct Checked {
    /// Every `mod` that has a name, with or without errors.
    pub modules: Vec<Module>,
    /// The errors of all modules, in source order.
    pub diagnostics: Vec<Report>,
}

/// One `mod`. Its identifiers are ready for Rust: raw where they are keywords, distinct within
/// each of Rust's namespaces, and at the user's tokens.
#[derive(Debug)]
pub struct Module {
    /// The name.
    pub ident: Ident,
    /// The visibility as written, which may be empty.
    pub visibility: TokenStream,
    /// Doc comments and the attributes that are not ours, all as outer attributes.
    pub attributes: TokenStream,
    /// The path given by `#[crate_path(path)]`.
    pub crate_path: Option<TokenStream>,
    /// The absolute path of each included file.
    pub included: Vec<PathBuf>,
    /// The types that the items mention. They equal those of `program`, if there is one.
    pub types: Types,
    /// The `data` declarations, numbered as in `program`.
    pub sorts: IdVec<SortId, SortItem>,
    /// The aliases for types of order 0.
    pub aliases: Vec<AliasItem>,
    /// The `input` declarations, in order.
    pub inputs: Vec<InputItem>,
    /// The type of the outputs, if there are any. It is `Some(None)` if it has an error.
    pub output: Option<Option<TypeId>>,
    /// The entries, in the order of [`Program::entries`].
    pub entries: Vec<EntryItem>,
    /// Which of [`Checked::diagnostics`] are its own.
    pub errors: Range<usize>,
    /// The further errors on a target whose pointers have 32 bits.
    pub narrow_errors: Vec<Report>,
    /// What is allowed, but is probably a mistake.
    pub warnings: Vec<Report>,
    /// The program, unless the module has an error.
    pub program: Option<Program>,
}

/// A `data` declaration.
#[derive(Debug)]
pub struct SortItem {
    /// The name, or `None` for a sort that a machine made, which Rust never sees.
    pub ident: Option<Ident>,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The constructors. There is none if `ident` is `None`.
    pub variants: Vec<VariantItem>,
}

/// A constructor.
#[derive(Debug)]
pub struct VariantItem {
    /// The name.
    pub ident: Ident,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The type of each field, or `None` where it has an error.
    pub fields: Vec<Option<TypeId>>,
}

/// A `type` declaration.
#[derive(Debug)]
pub struct AliasItem {
    /// The name.
    pub ident: Ident,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The type that it stands for, or `None` if that has an error.
    pub ty: Option<TypeId>,
}

/// An `input` declaration.
#[derive(Debug)]
pub struct InputItem {
    /// The name.
    pub ident: Ident,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The type, or `None` if it has an error.
    pub ty: Option<TypeId>,
}

/// A function that Rust may call.
#[derive(Debug)]
pub struct EntryItem {
    /// The name.
    pub ident: Ident,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The type of each argument, or `None` where it has an error.
    pub parameters: Vec<Option<TypeId>>,
    /// The type of the result, or `None` if it has an error.
    pub result: Option<TypeId>,
}
