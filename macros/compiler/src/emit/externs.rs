//! What the runtime calls for each `extern fn`.

use super::types::RustTypes;
use crate::ExternItem;
use consfree_ir::{ExternFn, Program, Type, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

/// An `ExternCode` for each function.
pub(super) fn code(program: &Program, types: &RustTypes<'_>) -> Vec<TokenStream> {
    let functions = program.externs.declared.iter().zip(&types.module.externs);
    functions.map(|(function, item)| call(types, function, item)).collect()
}

/// A function that does not fit the declaration gets one error, which shows both types.
fn call(types: &RustTypes<'_>, function: &ExternFn, item: &ExternItem) -> TokenStream {
    let ExternItem { path, span } = item;
    let parameters = function.parameters.iter().enumerate();
    let (parameters, arguments): (Vec<_>, Vec<_>) =
        parameters.map(|(at, &ty)| parameter(types, at, ty)).unzip();
    let result = types.plain(Some(function.result));
    let pointer = quote!(fn(#(#parameters),*) -> #result).into_iter().map(|mut tree| {
        tree.set_span(tree.span().located_at(*span));
        tree
    });
    let answer = match types.module.types[function.result] {
        Type::Sort(sort) => {
            let wanted = types.wanted_sort(sort);
            quote!(<#result as __consfree::Answer<#wanted>>::POSITION(&__answer))
        }
        Type::Bool => quote!(::core::convert::From::from(__answer)),
        _ => quote!(__answer),
    };
    quote! {
        |__operands| {
            let __function: #(#pointer)* = #path;
            let __answer = __function(#(#arguments),*);
            #answer
        }
    }
}

/// The Rust type of a parameter, and its argument.
fn parameter(types: &RustTypes<'_>, at: usize, ty: TypeId) -> (TokenStream, TokenStream) {
    let (all, plain) = (&types.module.types, types.plain(Some(ty)));
    match all[ty] {
        Type::Bool => (plain, quote!(__operands.boolean(#at))),
        Type::Char => (plain, quote!(__operands.character(#at))),
        Type::Int(_) => (plain, quote!(__operands.integer(#at))),
        Type::List(item) if all[item] == Type::Char => {
            (quote!(&::core::primitive::str), quote!(&__operands.text(#at)))
        }
        Type::List(_) => (quote!(&[u8]), quote!(&__operands.bytes(#at))),
        _ => (quote!(&#plain), quote!(__operands.value(#at))),
    }
}
