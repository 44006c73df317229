//! What the checks hand to the emitter: each `mod` with the items that Rust will see.

use crate::diagnostic::Report;
use consfree_ir::{IdVec, Program, SortId, TypeId, Types};
use proc_macro2::{Ident, Span, TokenStream};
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
    /// The `extern fn`s, in the order of [`Program::externs`].
    pub externs: Vec<ExternItem>,
    /// Which of [`Checked::diagnostics`] are its own.
    pub errors: Range<usize>,
    /// The further errors on a target whose pointers have 32 bits.
    pub narrow_errors: Vec<Report>,
    /// What is allowed, but is probably a mistake.
    pub warnings: Vec<Report>,
    /// The program, unless the module has an error.
    pub program: Option<Program>,
}

/// A `data` declaration, or an `extern type`.
#[derive(Debug)]
pub struct SortItem {
    /// The name, or `None` for a sort that a machine made, which Rust never sees.
    pub ident: Option<Ident>,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The Rust type that it stands for, unless the module exports one.
    pub path: Option<RustPath>,
    /// What kind of type Rust sees.
    pub form: SortForm,
    /// The constructors. There is none if `ident` is `None`.
    pub variants: Vec<VariantItem>,
}

/// The path of one of the user's types.
#[derive(Debug)]
pub struct RustPath {
    /// With `'_` for each lifetime that is not `'static`.
    pub borrowed: TokenStream,
    /// With `'static` for every lifetime.
    pub owned: TokenStream,
    /// Without generic arguments, if a variant can follow it.
    pub bare: Option<TokenStream>,
}

/// What kind of Rust type a sort is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortForm {
    /// An enum with a variant for each constructor.
    Enum,
    /// A struct, which is the one constructor.
    Struct,
    /// Any type. It has no constructors.
    Extern,
}

/// A constructor.
#[derive(Debug)]
pub struct VariantItem {
    /// The name in Rust, or `None` for the constructor that stands for the variants left out.
    pub ident: Option<Ident>,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The place of its name, as the user's own token.
    pub span: Span,
    /// The fields that the program sees.
    pub fields: Vec<FieldItem>,
    /// Whether the fields are in braces.
    pub has_names: bool,
    /// The number of positional fields, those that `_` leaves out included.
    pub positions: usize,
    /// Whether the Rust type may have further fields.
    pub has_rest: bool,
}

/// A field of a constructor.
#[derive(Debug)]
pub struct FieldItem {
    /// How Rust gets at it.
    pub member: Member,
    /// The doc comments, as outer attributes.
    pub docs: TokenStream,
    /// The type, or `None` if it has an error.
    pub ty: Option<TypeId>,
    /// Where rustc should point if the Rust type differs.
    pub span: Span,
}

/// How Rust gets at a field.
#[derive(Debug)]
pub enum Member {
    /// By its position.
    Position(usize),
    /// By its name.
    Name(Ident),
    /// By calling a method.
    Method(Ident),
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

/// An `extern fn`.
#[derive(Debug)]
pub struct ExternItem {
    /// The path of the Rust function.
    pub path: TokenStream,
    /// The place of its name.
    pub span: Span,
}
