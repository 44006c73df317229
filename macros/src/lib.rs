//! The `consfree!` macro. Use it through the `consfree` crate.

use proc_macro::TokenStream;

#[doc = include_str!("consfree.md")]
#[proc_macro]
pub fn consfree(input: TokenStream) -> TokenStream {
    consfree_compiler::expand(input.into()).into()
}
