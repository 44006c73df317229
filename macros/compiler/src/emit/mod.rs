//! The Rust for a checked module. All logic stays in the runtime: this only names it.
//!
//! The expansion reaches everything through one import, `__consfree`, so no name in the user's
//! scope or program can change its meaning.

mod entries;
mod native;
mod routine;
mod sorts;
mod spelling;
mod types;

use crate::{Checked, Module, Report};
use consfree_ir::Program;
use consfree_ir::wire::{self, Wire};
use consfree_plan::Layout;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use types::RustTypes;

/// The modules, and the errors. A module with errors keeps its items, so that its users add none.
pub(crate) fn emit(checked: &Checked) -> TokenStream {
    let errors: Vec<_> = checked.diagnostics.iter().map(|it| it.to_compile_error()).collect();
    let modules = checked.modules.iter().map(|module| emit_module(module, errors.first()));
    quote!(#(#errors)* #(#modules)*)
}

fn emit_module(module: &Module, error: Option<&TokenStream>) -> TokenStream {
    let Module { ident, visibility, attributes, .. } = module;
    let (types, runtime) = (RustTypes::of(module), runtime_path(module));
    let (sorts, entries) = (sorts::emit(&types), entries::emit(&types));
    let included = module.included.iter().filter_map(|path| path.to_str());
    let warnings = module.warnings.iter().map(Report::to_warning);
    let summary = module.program.as_ref().map_or("This program has errors.".into(), summary);
    let (code, program) = match &module.program {
        Some(program) => {
            let layout = Layout::of(program);
            (native::emit(program, &layout), load(program, &layout, &types))
        }
        None => (unknown_type(&types, error), quote!(__consfree::refused())),
    };
    quote! {
        #attributes
        #[doc = ""]
        #[doc = #summary]
        #[allow(dead_code, non_snake_case, non_camel_case_types, unreachable_pub)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #ident {
            use #runtime::__private as __consfree;

            // These make Cargo build the module again when a file changes.
            #(const _: &[u8] = ::core::include_bytes!(#included);)*

            /// The program: its profile, and queries from text.
            pub static PROGRAM: __consfree::Lazy<__consfree::Program> =
                __consfree::Lazy::new(|| #program);

            #(#warnings)*
            #sorts
            #entries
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

fn load(program: &Program, layout: &Layout, types: &RustTypes<'_>) -> TokenStream {
    let (bytes, layout, depth) = (bytes(program), bytes(layout), program.depth());
    let builders = sorts::builders(types);
    quote! {
        __consfree::load(#bytes, #depth, __consfree::Native {
            layout: #layout,
            closures: __consfree_closures::PLANNED,
            tables: __consfree_tables::PLANNED,
            builders: const { &[#(#builders),*] },
        })
    }
}

/// The paragraph of rustdoc that states the class and the measures.
fn summary(program: &Program) -> String {
    let profile = program.profile;
    let class = match profile.class {
        Some(class) => format!("A cons-free program, proved to be in **{class}**"),
        None => "A program that may build data, and so has no class".to_owned(),
    };
    let properties = [
        (profile.unitary, ", unitary"),
        (profile.deterministic, ", deterministic"),
        (!profile.deterministic, ", non-deterministic"),
        (profile.tail_recursive, ", tail recursive"),
    ];
    let properties: String = properties.iter().filter(|it| it.0).map(|it| it.1).collect();
    let (order, depth) = (profile.data_order, profile.arrow_depth);
    format!(" {class}: data order {order}, arrow depth {depth}{properties}.")
}

/// The user's `docs`, or else `fallback`, so that `missing_docs` has nothing to say.
fn documented(docs: &TokenStream, fallback: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #fallback]) } else { docs.clone() }
}
