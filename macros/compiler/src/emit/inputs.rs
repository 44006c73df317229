//! `Inputs`, which the caller fills in, and `Loaded`, whose methods are the entries.

use super::docs::documented;
use super::edits;
use super::types::RustTypes;
use crate::Module;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::HashSet;

pub(super) fn emit(types: &RustTypes<'_>, methods: &TokenStream) -> TokenStream {
    let inputs = &types.module.inputs;
    let fields = Vec::from_iter(inputs.iter().map(|input| &input.ident));
    let docs = inputs.iter().map(|input| documented(&input.docs, " An input of the program."));
    let wanted = Vec::from_iter(inputs.iter().map(|input| types.wanted(input.ty)));
    let given = type_parameters(types.module);
    let bounds = quote!(#(#given: __consfree::Arg<#wanted>),*);
    let ids = inputs.iter().flat_map(|input| input.ty).map(|ty| ty.0);
    let body = match types.module.program {
        Some(_) => quote! {
            let writer = __consfree::Writer::inputs(&PROGRAM);
            #(let writer = writer.argument::<#wanted, _>(#ids, &self.#fields);)*
            let program = writer.load();
            #(__consfree::free_argument::<#wanted, _>(self.#fields);)*
            Loaded { program }
        },
        None => quote!(__consfree::refused()),
    };
    let edits = edits::emit(types);
    quote! {
        /// The data that the program is given once, for any number of queries.
        ///
        /// A field takes whatever an argument of its type takes.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub struct Inputs<#bounds> { #(#docs pub #fields: #given),* }

        impl<#bounds> Inputs<#(#given),*> {
            /// Copies the data into the form that queries read.
            #[must_use]
            pub fn load(self) -> Loaded { #body }
        }

        /// The program with its inputs. Its methods are the entries.
        ///
        /// It owns its data, a clone shares that, and any number of threads may query it.
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        pub struct Loaded { program: __consfree::Program }

        impl Loaded { #methods }

        #edits

        /// The program with these inputs, for queries from text.
        impl ::core::convert::AsRef<__consfree::Program> for Loaded {
            fn as_ref(&self) -> &__consfree::Program { &self.program }
        }
    }
}

/// A name for the type of each field, such as `Roads` for `roads`, which hides no other type.
fn type_parameters(module: &Module) -> Vec<Ident> {
    let mut taken = HashSet::<_>::from_iter(edits::type_names(module).map(Ident::to_string));
    taken.extend(["Inputs", "Loaded", "Self"].map(String::from));
    let parameter = |input: &crate::InputItem| {
        let field = input.ident.to_string();
        let words = field.trim_start_matches("r#").split(|c: char| !c.is_ascii_alphanumeric());
        let words = words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()));
        let stem = String::from_iter(words.map(|word| word[..1].to_uppercase() + &word[1..]));
        let mut names = [stem.clone()].into_iter().chain((1..).map(|n| format!("{stem}T{n}")));
        let name = names.find(|name| !name.is_empty() && taken.insert(name.clone()));
        Ident::new(&name.unwrap_or_default(), Span::call_site())
    };
    module.inputs.iter().map(parameter).collect()
}
