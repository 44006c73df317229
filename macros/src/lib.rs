//! The `consfree!` macro. Use it through the `consfree` crate.

use proc_macro::TokenStream;

#[doc = include_str!("consfree.md")]
#[proc_macro]
pub fn consfree(input: TokenStream) -> TokenStream {
    consfree_compiler::expand(input.into()).into()
}

/// Gives the items in its attribute, where a use of what is deprecated raises no warning.
#[doc(hidden)]
#[proc_macro_derive(Unwarned, attributes(__consfree_items))]
pub fn unwarned(input: TokenStream) -> TokenStream {
    consfree_compiler::expand_unwarned(input.into()).into()
}
