//! The types of a module: an enum or a struct for each `data`, and an alias for each `type`.

use super::conversions;
use super::docs::documented;
use super::types::RustTypes;
use crate::{Member, SortForm, SortItem, VariantItem};
use consfree_ir::SortId;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn emit(types: &RustTypes<'_>) -> TokenStream {
    let visible = || types.module.sorts.enumerate().filter(|(_, sort)| sort.ident.is_some());
    let sorts = visible().map(|(id, sort)| {
        let declaration = sort.path.is_none().then(|| declaration(types, id, sort));
        let conversions = conversions::emit(types, id, sort);
        quote!(#declaration #conversions)
    });
    let markers = visible().filter(|(_, sort)| sort.path.is_some()).map(|(_, sort)| &sort.ident);
    let markers = Vec::from_iter(markers);
    let markers = (!markers.is_empty()).then(|| {
        quote! {
            #[doc(hidden)]
            pub mod __consfree_types {
                #(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)] pub enum #markers {})*
            }
        }
    });
    let aliases = types.module.aliases.iter().map(|alias| {
        let (ident, ty) = (&alias.ident, types.plain(alias.ty));
        let docs = documented(&alias.docs, " An alias of the program.");
        quote!(#docs pub type #ident = #ty;)
    });
    quote!(#markers #(#sorts)* #(#aliases)*)
}

fn declaration(types: &RustTypes<'_>, id: SortId, sort: &SortItem) -> TokenStream {
    let (ident, docs) = (&sort.ident, documented(&sort.docs, " A sort of the program."));
    let parameters = types.parameters(id);
    let body = match &sort.variants[..] {
        [only] if sort.form == SortForm::Struct => {
            let fields = fields(types, id, only, &quote!(pub));
            quote!(struct #ident #parameters #fields)
        }
        variants => {
            let variants = variants.iter().map(|variant| {
                let (ident, docs) = (&variant.ident, documented(&variant.docs, " A constructor."));
                let fields = fields(types, id, variant, &quote!());
                quote!(#docs #ident #fields)
            });
            quote!(enum #ident #parameters { #(#variants),* })
        }
    };
    let is_plain = sort.variants.iter().all(|variant| variant.fields.is_empty());
    let copy = is_plain.then(|| quote!(::core::marker::Copy,));
    quote! {
        #docs
        #[derive(
            ::core::clone::Clone, #copy ::core::fmt::Debug, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
        )]
        pub #body
    }
}

fn fields(
    types: &RustTypes<'_>,
    owner: SortId,
    variant: &VariantItem,
    visibility: &TokenStream,
) -> TokenStream {
    let fields = variant.fields.iter().map(|field| {
        let ty = types.within(field.ty, owner);
        match &field.member {
            Member::Position(_) => ty,
            Member::Name(name) | Member::Method(name) => {
                let docs = documented(&field.docs, " A field.");
                quote!(#docs #visibility #name: #ty)
            }
        }
    });
    match variant.has_names {
        true => quote!({ #(#fields),* }),
        false if variant.fields.is_empty() => quote!(),
        false => quote!((#(#fields),*)),
    }
}
