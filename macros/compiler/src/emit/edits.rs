//! `Edit`, with a method for each way to change each input.

use super::types::RustTypes;
use crate::{InputItem, Module};
use consfree_ir::Type;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub(super) fn emit(types: &RustTypes<'_>) -> TokenStream {
    let module = types.module;
    let name = free_name("Edit", type_names(module));
    let start = free_name("edit", module.entries.iter().map(|entry| &entry.ident));
    let reloads = module.program.as_ref().map(consfree_plan::reloads).unwrap_or_default();
    let methods = module.inputs.iter().enumerate().map(|(position, input)| {
        methods(types, position, input, reloads.get(position).and_then(Option::as_deref))
    });
    quote! {
        impl Loaded {
            /// Starts to change the inputs. This `Loaded` stays as it is.
            pub fn #start(&self) -> #name { #name { edit: self.program.edit() } }
        }

        /// Changes to the inputs, which apply in order when they are committed.
        #[derive(::core::fmt::Debug)]
        #[must_use = "an edit changes nothing until `commit` gives the new `Loaded`"]
        pub struct #name { edit: __consfree::Edit }

        impl #name {
            #(#methods)*

            /// The program with the changed inputs.
            #[must_use]
            pub fn commit(self) -> Loaded { Loaded { program: self.edit.commit() } }
        }
    }
}

/// The names of the types that the module exports for the program.
pub(super) fn type_names(module: &Module) -> impl Iterator<Item = &Ident> + Clone {
    let sorts = module.sorts.iter().flat_map(|sort| &sort.ident);
    sorts.chain(module.aliases.iter().map(|alias| &alias.ident))
}

fn methods(
    types: &RustTypes<'_>,
    position: usize,
    input: &InputItem,
    reload: Option<&str>,
) -> TokenStream {
    let (field, wanted) = (input.ident.to_string(), types.wanted(input.ty));
    let field = field.trim_start_matches("r#");
    let cost = match reload {
        Some(reason) => format!("The commit copies the whole list, since {reason}."),
        None => "The commit costs about as much as these rows do.".to_owned(),
    };
    let changes = [
        ("Set", "value", format!(" Replaces `{field}`.")),
        ("Insert", "rows", format!(" Appends `rows` to `{field}`. {cost}")),
        ("Remove", "rows", format!(" Removes each row of `{field}` that is in `rows`. {cost}")),
    ];
    let is_list = input.ty.is_none_or(|ty| matches!(types.module.types[ty], Type::List(_)));
    let method = |(change, value, doc): &(&str, &str, String)| {
        let name = Ident::new(&format!("{}_{field}", change.to_lowercase()), input.ident.span());
        let (change, value) =
            (Ident::new(change, Span::call_site()), Ident::new(value, Span::mixed_site()));
        quote! {
            #[doc = #doc]
            pub fn #name(self, #value: impl __consfree::Arg<#wanted>) -> Self {
                let __edit = self.edit.change::<#wanted, _>(#position, __consfree::Change::#change, &#value);
                __consfree::free_argument::<#wanted, _>(#value);
                Self { edit: __edit }
            }
        }
    };
    changes[..if is_list { changes.len() } else { 1 }].iter().map(method).collect()
}

/// `name`, with underscores after it until the program has none such of its own.
fn free_name<'m>(name: &str, taken: impl Iterator<Item = &'m Ident> + Clone) -> Ident {
    let mut name = name.to_owned();
    while taken.clone().any(|ident| ident.to_string().trim_start_matches("r#") == name) {
        name.push('_');
    }
    Ident::new(&name, Span::call_site())
}
