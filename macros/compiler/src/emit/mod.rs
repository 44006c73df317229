//! The Rust for a checked module. All logic stays in the runtime: this only names it.
//!
//! The expansion reaches everything through one import, `__consfree`, so no name in the user's
//! scope or program can change its meaning. It allows no lint of rustc's, since a user's `forbid`
//! would refuse that. Every token counts as the macro's own, and few lints apply to those.

mod conversions;
pub(crate) mod deprecations;
mod docs;
mod edits;
mod entries;
mod externs;
mod inputs;
mod native;
mod routine;
mod sorts;
mod types;

use crate::{Checked, Module, Report, degree};
use consfree_ir::Program;
use consfree_ir::degree::Degree;
use consfree_ir::wire::{self, Wire};
use consfree_plan::Layout;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use types::RustTypes;

/// The modules, and the errors. A module with errors keeps its items, so that its users add none.
pub(crate) fn emit(checked: &Checked) -> TokenStream {
    let mut errors = Vec::from_iter(checked.diagnostics.iter().map(Report::to_compile_error));
    let modules = Vec::from_iter(checked.modules.iter().map(|module| {
        let own = errors[module.errors.clone()].iter_mut().map(std::mem::take);
        emit_module(module, &Vec::from_iter(own))
    }));
    quote!(#(#errors)* #(#modules)*)
}

/// The `errors` go inside the module, so that a `cfg` which leaves it out silences them too.
fn emit_module(module: &Module, errors: &[TokenStream]) -> TokenStream {
    let Module { ident, visibility, attributes, .. } = module;
    let (types, runtime) = (RustTypes::of(module), runtime_path(module));
    let bounded = module.program.as_ref().filter(|program| program.profile.degree.is_some());
    let degrees = bounded.and_then(degree::of_entries).unwrap_or_default();
    let (sorts, entries) = (sorts::emit(&types), entries::emit(&types, &degrees));
    let entries = if module.inputs.is_empty() { entries } else { inputs::emit(&types, &entries) };
    let items = deprecations::wrap(quote!(#sorts #entries));
    let included = module.included.iter().filter_map(|path| path.to_str());
    let narrow_errors = module.narrow_errors.iter().map(Report::to_compile_error);
    let warnings = module.warnings.iter().map(Report::to_warning);
    let summary = docs::of_module(module, &degrees);
    let (code, program) = match &module.program {
        Some(program) => {
            let layout = Layout::of(program);
            (native::emit(program, &layout), load(program, &layout, &degrees, &types))
        }
        None => (unknown_type(&types, errors.first()), quote!(__consfree::refused())),
    };
    quote! {
        #attributes
        #summary
        #visibility mod #ident {
            use #runtime::__private as __consfree;

            #(#errors)*
            #(#[cfg(not(target_pointer_width = "64"))] #narrow_errors)*

            // These make Cargo build the module again when a file changes.
            #(const _: &[u8] = ::core::include_bytes!(#included);)*

            /// The program: its profile, and queries from text.
            pub static PROGRAM: __consfree::Lazy<__consfree::Program> =
                __consfree::Lazy::new(|| #program);

            #(#warnings)*
            #items
            #code
        }
    }
}

/// rustc says nothing more of a type with an error in it, and prints a repeated error only once.
fn unknown_type(types: &RustTypes<'_>, error: Option<&TokenStream>) -> TokenStream {
    let error = error.filter(|_| types.has_unknown()).into_iter();
    quote!(#(type __ConsfreeUnknown = [(); #error];)*)
}

/// The path of the runtime crate, as seen from inside the module.
fn runtime_path(module: &Module) -> TokenStream {
    let Some(path) = &module.crate_path else { return quote!(::consfree) };
    let mut tokens = path.clone().into_iter();
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => quote!(super #(#tokens)*),
        Some(TokenTree::Ident(first)) if first == "super" => quote!(super::#path),
        _ => path.clone(),
    }
}

fn bytes(value: &impl Wire) -> Literal {
    Literal::byte_string(&wire::encode(value))
}

fn load(
    program: &Program,
    layout: &Layout,
    degrees: &[Degree],
    types: &RustTypes<'_>,
) -> TokenStream {
    let degrees = bytes(&degrees.to_vec());
    let (bytes, layout, depth) = (bytes(program), bytes(layout), program.depth());
    let builders = conversions::builders(types);
    let names = program.externs.declared.iter().map(|function| &function.name);
    let code = externs::code(program, types);
    quote! {
        __consfree::load(#bytes, #depth, __consfree::Native {
            layout: #layout,
            degrees: #degrees,
            plans: __CONSFREE_PLANS,
            builders: const { &[#(#builders),*] },
            extern_names: &[#(#names),*],
            extern_code: const { &[#(#code),*] },
        })
    }
}
