//! Keeps the expansion's own uses of deprecated items from warning.
//!
//! An `allow` would break a crate that has `forbid(deprecated)`. But rustc never warns of a use in
//! the output of a derive, so the items go through one that gives them back as its own.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;

/// `items`, by way of the derive if any of their attributes may deprecate something.
pub(super) fn wrap(items: TokenStream) -> TokenStream {
    if !mentions_deprecation(items.clone()) {
        return items;
    }
    quote! {
        #[derive(__consfree::Unwarned)]
        #[__consfree_items { #items }]
        struct __ConsfreeItems;
    }
}

/// The items that [`wrap`] gave to the derive.
pub(crate) fn unwrap(input: TokenStream) -> TokenStream {
    let groups = |tokens: TokenStream| {
        tokens.into_iter().filter_map(|tree| match tree {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        })
    };
    groups(input).flat_map(groups).map(adopt).collect()
}

fn mentions_deprecation(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => mentions_deprecation(group.stream()),
        TokenTree::Ident(ident) => ident == "deprecated",
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// Makes the tokens the derive's own, apart from attributes, whose paths must resolve as they did.
fn adopt(tokens: TokenStream) -> TokenStream {
    let mut follows_hash = false;
    let adopted = tokens.into_iter().map(|mut tree| {
        let is_hash = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '#');
        if !std::mem::replace(&mut follows_hash, is_hash) {
            let span = tree.span().resolved_at(Span::call_site());
            if let TokenTree::Group(group) = &tree {
                tree = Group::new(group.delimiter(), adopt(group.stream())).into();
            }
            tree.set_span(span);
        }
        tree
    });
    adopted.collect()
}
