//! An enum for each `data`, with its conversions, and an alias for each `type`.

use super::docs::documented;
use super::types::RustTypes;
use crate::{SortItem, VariantItem};
use consfree_ir::SortId;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) fn emit(types: &RustTypes<'_>) -> TokenStream {
    let visible = types.module.sorts.enumerate().filter(|(_, sort)| sort.ident.is_some());
    let sorts = visible.map(|(id, sort)| {
        let parts = [declaration, writing, reading].map(|part| part(types, id, sort));
        quote!(#(#parts)*)
    });
    let aliases = types.module.aliases.iter().map(|alias| {
        let (ident, ty) = (&alias.ident, types.plain(alias.ty));
        let docs = documented(&alias.docs, " An alias of the program.");
        quote!(#docs pub type #ident = #ty;)
    });
    quote!(#(#sorts)* #(#aliases)*)
}

/// For each sort, what makes its `Arc`s, if it has any.
pub(super) fn builders(types: &RustTypes<'_>) -> Vec<TokenStream> {
    let builder = |(id, sort): (SortId, &SortItem)| match &sort.ident {
        Some(ident) if types.is_recursive(id) => {
            quote!(__consfree::Some(__consfree::build::<#ident> as __consfree::Builder))
        }
        _ => quote!(__consfree::None),
    };
    types.module.sorts.enumerate().map(builder).collect()
}

fn declaration(types: &RustTypes<'_>, id: SortId, sort: &SortItem) -> TokenStream {
    let (ident, docs) = (&sort.ident, documented(&sort.docs, " A sort of the program."));
    let variants = sort.variants.iter().map(|variant| {
        let (ident, docs) = (&variant.ident, documented(&variant.docs, " A constructor."));
        let fields = bracketed(variant, |at| types.within(variant.fields[at].ty, Some(id)));
        if variant.has_names {
            let fields = variant.fields.iter().map(|field| {
                let (crate::Member::Name(name) | crate::Member::Method(name)) = &field.member
                else {
                    return quote!();
                };
                let (docs, ty) =
                    (documented(&field.docs, " A field."), types.within(field.ty, Some(id)));
                quote!(#docs #name: #ty)
            });
            return quote!(#docs #ident { #(#fields),* });
        }
        quote!(#docs #ident #fields)
    });
    let is_plain = sort.variants.iter().all(|variant| variant.fields.is_empty());
    let copy = is_plain.then(|| quote!(::core::marker::Copy,));
    quote! {
        #docs
        #[derive(
            ::core::clone::Clone, #copy ::core::fmt::Debug, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        pub enum #ident { #(#variants),* }
    }
}

fn writing(types: &RustTypes<'_>, _: SortId, sort: &SortItem) -> TokenStream {
    let ident = &sort.ident;
    let numbers = sort.variants.iter().zip(0_u32..).map(|(variant, number)| {
        let ident = &variant.ident;
        quote!(Self::#ident { .. } => #number,)
    });
    let fields = sort.variants.iter().map(|variant| {
        let (ident, name) = (&variant.ident, |at| format_ident!("field{at}"));
        let bindings = bracketed(variant, name);
        let names = (0..variant.fields.len()).map(name);
        let types = variant.fields.iter().map(|field| types.plain(field.ty));
        quote!(Self::#ident #bindings => { #(_fields.write::<#types, _>(#names);)* })
    });
    let context = quote!(writer: &mut __consfree::Writer<'a>, slot: __consfree::Slot);
    quote! {
        #[doc(hidden)]
        impl __consfree::Sort for #ident {
            fn variant(&self) -> u32 {
                match self { #(#numbers)* }
            }

            fn write_fields<'a>(&'a self, _fields: &mut __consfree::Fields<'_, 'a>) {
                match self { #(#fields)* }
            }
        }

        impl __consfree::Free for #ident {
            fn hold(&self, held: &mut __consfree::Held) {
                held.fields(self);
            }
        }

        impl __consfree::Arg<#ident> for #ident {
            fn write<'a>(&'a self, #context) {
                writer.sort(slot, self);
            }
        }

        #[doc(hidden)]
        impl<__ConsfreeItem: __consfree::Arg<#ident>> __consfree::Item<__ConsfreeItem> for #ident {
            fn write_item<'a>(item: &'a __ConsfreeItem, #context) {
                __consfree::Arg::<#ident>::write(item, writer, slot);
            }
        }
    }
}

fn reading(_: &RustTypes<'_>, _: SortId, sort: &SortItem) -> TokenStream {
    let ident = &sort.ident;
    let arms = sort.variants.iter().zip(0_u32..).map(|(variant, number)| {
        let (ident, fields) =
            (&variant.ident, bracketed(variant, |at| quote!(reader.field(term, #at))));
        let is_last = number as usize + 1 == sort.variants.len();
        if is_last {
            quote!(_ => Self::#ident #fields,)
        } else {
            quote!(#number => Self::#ident #fields,)
        }
    });
    quote! {
        #[doc(hidden)]
        impl __consfree::Data for #ident {
            fn read(reader: &__consfree::Reader<'_>, term: __consfree::Encoded<'_>) -> Self {
                match reader.variant(term) { #(#arms)* }
            }
        }
    }
}

/// Something for each field, in brackets, unless there are no fields.
fn bracketed<T: quote::ToTokens>(variant: &VariantItem, field: impl Fn(usize) -> T) -> TokenStream {
    let fields = (0..variant.fields.len()).map(field);
    if variant.has_names {
        let names = variant.fields.iter().map(|it| match &it.member {
            crate::module::Member::Name(name) | crate::module::Member::Method(name) => Some(name),
            _ => None,
        });
        return quote!({ #(#names: #fields),* });
    }
    if variant.fields.is_empty() { quote!() } else { quote!((#(#fields),*)) }
}
